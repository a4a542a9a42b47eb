(* A checker of case splits. A proof of a step is a decision tree that proofcheck found; Coq only runs the checker. *)
From Coq Require Import BinPos Bool List.

Inductive formula :=
  | Atom (number : positive)
  | Truth
  | Not (f : formula)
  | And (f g : formula)
  | Or (f g : formula)
  | Implies (f g : formula)
  | Iff (f g : formula)
  | If (c f g : formula).

(* A leaf says which hypothesis, counting from 1, is false in its case. *)
Inductive tree :=
  | Fails (hypothesis : positive)
  | Split (atom : positive) (yes no : tree).

(* The values of the atoms, by the binary digits of their numbers. *)
Inductive table :=
  | Empty
  | Node (here : bool) (even odd : table).

Fixpoint get (atoms : table) (number : positive) : bool :=
  match atoms with
  | Empty => false
  | Node here even odd =>
      match number with
      | xH => here
      | xO rest => get even rest
      | xI rest => get odd rest
      end
  end.

Fixpoint value (atoms : table) (f : formula) : bool :=
  match f with
  | Atom number => get atoms number
  | Truth => true
  | Not f => negb (value atoms f)
  | And f g => value atoms f && value atoms g
  | Or f g => value atoms f || value atoms g
  | Implies f g => implb (value atoms f) (value atoms g)
  | Iff f g => eqb (value atoms f) (value atoms g)
  | If c f g => if value atoms c then value atoms f else value atoms g
  end.

(* Part of the way down a tree, only some atoms have a value. None stands for an open one. *)
Definition cases := positive -> option bool.

Definition choose (c a b : option bool) : option bool :=
  match c with
  | Some true => a
  | Some false => b
  | None => None
  end.

Definition opposite (a : option bool) := option_map negb a.

Definition both (a b : option bool) : option bool :=
  match a with
  | Some true => b
  | Some false => a
  | None => match b with Some false => b | _ => None end
  end.

Definition either (a b : option bool) := opposite (both (opposite a) (opposite b)).

Fixpoint partly (known : cases) (f : formula) : option bool :=
  match f with
  | Atom number => known number
  | Truth => Some true
  | Not f => opposite (partly known f)
  | And f g => both (partly known f) (partly known g)
  | Or f g => either (partly known f) (partly known g)
  | Implies f g => either (opposite (partly known f)) (partly known g)
  | Iff f g => choose (partly known f) (partly known g) (opposite (partly known g))
  | If c f g => choose (partly known c) (partly known f) (partly known g)
  end.

Definition assume (known : cases) (atom : positive) (b : bool) : cases :=
  fun number => if Pos.eqb number atom then Some b else known number.

Fixpoint check (hypotheses : list formula) (known : cases) (t : tree) : bool :=
  match t with
  | Fails number =>
      match partly known (nth (pred (Pos.to_nat number)) hypotheses Truth) with
      | Some false => true
      | _ => false
      end
  | Split atom yes no =>
      check hypotheses (assume known atom true) yes && check hypotheses (assume known atom false) no
  end.

Definition agrees (partial : option bool) (b : bool) : Prop := partial = None \/ partial = Some b.

Lemma partly_agrees atoms known f :
  (forall number, agrees (known number) (get atoms number)) -> agrees (partly known f) (value atoms f).
Proof.
  intro on_atoms. induction f; cbn; [apply on_atoms | ..]; unfold agrees in *.
  all: repeat match goal with H : partly _ _ = None \/ _ |- _ => destruct H as [-> | ->] end.
  all: repeat destruct (value _ _); cbn; auto.
Qed.

Lemma check_is_sound atoms hypotheses t :
  Forall (fun f => value atoms f = true) hypotheses ->
  forall known, (forall number, agrees (known number) (get atoms number)) -> check hypotheses known t <> true.
Proof.
  intro all_hold. induction t as [number | atom yes IHyes no IHno]; cbn; intros known on_atoms checked.
  - set (f := nth _ _ _) in checked.
    assert (holds : value atoms f = true).
    { destruct (nth_in_or_default (pred (Pos.to_nat number)) hypotheses Truth) as [listed | default].
      - exact (proj1 (Forall_forall _ _) all_hold _ listed).
      - unfold f. now rewrite default. }
    destruct (partly_agrees atoms known f on_atoms) as [E | E]; rewrite E, ?holds in checked; discriminate.
  - apply andb_prop in checked as [checked_yes checked_no].
    assert (still : forall number, agrees (assume known atom (get atoms atom) number) (get atoms number)).
    { intro number. unfold assume. destruct (Pos.eqb_spec number atom) as [-> |]; [now right | apply on_atoms]. }
    destruct (get atoms atom); [exact (IHyes _ still checked_yes) | exact (IHno _ still checked_no)].
Qed.

(* h1 = true -> h2 = true -> ... -> conclusion *)
Fixpoint given (atoms : table) (hypotheses : list formula) (conclusion : Prop) : Prop :=
  match hypotheses with
  | nil => conclusion
  | f :: rest => value atoms f = true -> given atoms rest conclusion
  end.

Lemma given_all atoms hypotheses (conclusion : Prop) :
  (Forall (fun f => value atoms f = true) hypotheses -> conclusion) -> given atoms hypotheses conclusion.
Proof. induction hypotheses; cbn; auto. Qed.

Theorem by_cases atoms goal hypotheses t :
  check (Not goal :: hypotheses) (fun _ => None) t = true -> given atoms hypotheses (value atoms goal = true).
Proof.
  intro checked. apply given_all. intro all_hold.
  destruct (value atoms goal) eqn:denied; [reflexivity |].
  exfalso. revert checked. apply (check_is_sound atoms).
  - constructor; [cbn; now rewrite denied | exact all_hold].
  - now left.
Qed.

(* Unfold these first, so that a formula is quickly matched with the statement that it stands for. *)
Strategy expand [value get given].

(* Leaves the run of the checker to the kernel, which is far quicker at it than unification is. *)
Ltac run_the_checker := exact_no_check (@eq_refl bool true).
