(* What the generated files are written in. A condition is a bool, and all numbers are integers. *)
From Coq Require Export ZArith Bool List Lia.
Export ListNotations.
Open Scope Z_scope.
Global Unset Lia Cache.
Global Unset Nia Cache.

Infix "==>" := implb (at level 90, right associativity).
Infix "<==>" := eqb (at level 85, no associativity).
Notation absolute a := (if a <? 0 then - a else a%Z) (only parsing).
Notation smaller a b := (if a <? b then a%Z else b%Z) (only parsing).
Notation larger a b := (if a <? b then b%Z else a%Z) (only parsing).
Notation divide_up a c := (- (- a / c)) (only parsing).
Notation remainder a c := (a - c * (a / c)) (only parsing).

(** * All that a certificate knows of if-then-else, of division and of signs *)

Lemma conditional_spec (c : bool) a b :
  let x := if c then a else b in (if c then x =? a else x =? b) = true.
Proof. destruct c; apply Z.eqb_refl. Qed.

Lemma quotient_spec a c :
  let q := a / Zpos c in (Zpos c * q <=? a) && (a <? Zpos c * q + Zpos c) = true.
Proof.
  intro q. pose proof (Z.mul_div_le a (Zpos c)). pose proof (Z.mul_succ_div_gt a (Zpos c)).
  rewrite andb_true_iff, Z.leb_le, Z.ltb_lt. unfold q. lia.
Qed.

Lemma product_spec a b :
  (if (a =? 0) || (b =? 0) then a * b =? 0 else if 0 <? a <==> 0 <? b then 0 <? a * b else a * b <? 0) = true.
Proof. now destruct a, b. Qed.

(** * Tactics for facts of the form h1 ==> h2 ==> ... ==> false *)

Lemma if_true P a b : reflect P a -> (P -> b = true) -> (a ==> b) = true.
Proof. destruct 1; auto. Qed.

Lemma if_false P a b : reflect P a -> (~ P -> b = true) -> (negb a ==> b) = true.
Proof. destruct 1; auto. Qed.

Ltac hypotheses :=
  repeat lazymatch goal with
  | |- (negb (?x =? ?y) ==> ?b) = true => refine (if_false _ _ b (Z.eqb_spec x y) _); intro
  | |- (negb (?x <=? ?y) ==> ?b) = true => refine (if_false _ _ b (Z.leb_spec0 x y) _); intro
  | |- (negb (?x <? ?y) ==> ?b) = true => refine (if_false _ _ b (Z.ltb_spec0 x y) _); intro
  | |- (?x =? ?y ==> ?b) = true => refine (if_true _ _ b (Z.eqb_spec x y) _); intro
  | |- (?x <=? ?y ==> ?b) = true => refine (if_true _ _ b (Z.leb_spec0 x y) _); intro
  | |- (?x <? ?y ==> ?b) = true => refine (if_true _ _ b (Z.ltb_spec0 x y) _); intro
  end.

Ltac linear := hypotheses; exfalso; lia.
(* nia does not see that a factor is 0, as it is in the base of an induction, unless it is told. *)
Ltac nonlinear :=
  hypotheses; exfalso;
  repeat match goal with x : Z |- _ => assert (x = 0) by lia; subst x end;
  nia.
Ltac congruent := hypotheses; subst; first [apply Z.eqb_refl | apply eqb_reflx].

(** * Recursion and induction *)

Definition recursion {V} (start : Z -> V) (step : Z -> V -> V) (n : Z) : V :=
  nat_rect (fun _ => V) (start 0) (fun p => step (Z.of_nat (S p))) (Z.to_nat n).

Lemma recursion_spec {V} start step n : 0 <= n ->
  @recursion V start step n = if n =? 0 then start n else step n (recursion start step (n - 1)).
Proof.
  intro natural. destruct (Z.eqb_spec n 0) as [-> | positive]; [reflexivity |].
  unfold recursion. replace (Z.to_nat n) with (S (Z.to_nat (n - 1))) by lia.
  cbn [nat_rect]. f_equal. lia.
Qed.

Lemma recursion_Z start step n :
  (0 <=? n ==> recursion start step n =? (if n =? 0 then start n else step n (recursion start step (n - 1)))) = true.
Proof. hypotheses. rewrite <- recursion_spec by assumption. apply Z.eqb_refl. Qed.

Lemma recursion_bool start step n :
  (0 <=? n ==> recursion start step n <==> (if n =? 0 then start n else step n (recursion start step (n - 1)))) = true.
Proof. hypotheses. rewrite <- recursion_spec by assumption. apply eqb_reflx. Qed.

(* The base covers every n <= 0, so the conclusion is about all integers. *)
Lemma induction_on_Z (P : Z -> bool) :
  (forall n, (n <=? 0 ==> P n) = true) ->
  (forall n, (0 <=? n ==> P n ==> P (n + 1)) = true) ->
  forall n, P n = true.
Proof.
  intros base step.
  assert (below : forall n, n <= 0 -> P n = true).
  { intros n low%Z.leb_le. specialize (base n). now rewrite low in base. }
  intro n. destruct (Z.le_ge_cases n 0) as [low | natural]; [now apply below |].
  revert n natural. apply natlike_ind; [now apply below |].
  intros n natural%Z.leb_le before. specialize (step n). now rewrite natural, before in step.
Qed.
