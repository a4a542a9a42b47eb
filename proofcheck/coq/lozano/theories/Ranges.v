(* Plain facts about ranges, sums and lists. *)
From Coq Require Import ZifyBool.
From Proofcheck Require Import Base Statement.

(* Splits every if-then-else, and closes the cases that are arithmetic. *)
Ltac cases :=
  repeat match goal with
  | |- context [if ?c then _ else _] => destruct c eqn:?
  | H : context [if ?c then _ else _] |- _ => destruct c eqn:?
  end;
  try lia.

Lemma upwards (P : Z -> Prop) :
  P 0 -> (forall n, 0 <= n -> P n -> P (n + 1)) -> forall n, 0 <= n -> P n.
Proof. apply natlike_ind. Qed.

(** * Lists without repeats *)

Lemma NoDup_map_on {U V} (f : U -> V) l :
  NoDup l -> (forall x y, In x l -> In y l -> f x = f y -> x = y) -> NoDup (map f l).
Proof.
  induction 1 as [| a l fresh]; cbn; intro injective; constructor; auto.
  intros (y & same & listed)%in_map_iff. apply injective in same; auto. congruence.
Qed.

Lemma NoDup_map_injective {U V} (f : U -> V) l x y :
  NoDup (map f l) -> In x l -> In y l -> f x = f y -> x = y.
Proof.
  induction l; cbn; [tauto |].
  inversion 1 as [| ? ? fresh]; subst.
  intros [-> | x_listed] [-> | y_listed] same; auto; destruct fresh.
  - rewrite same. now apply in_map.
  - rewrite <- same. now apply in_map.
Qed.

Lemma NoDup_front {V} (p q : list V) : NoDup (p ++ q) -> NoDup p.
Proof.
  induction p; cbn; [constructor |].
  inversion 1; subst. rewrite in_app_iff in *. constructor; tauto.
Qed.

(** * Ranges *)

Lemma in_range a n x : In x (range a n) <-> a <= x < a + n.
Proof.
  unfold range. rewrite in_map_iff. split.
  - intros (j & <- & listed%in_seq). lia.
  - exists (Z.to_nat (x - a)). rewrite in_seq. lia.
Qed.

Lemma range_snoc a n : 0 <= n -> range a (n + 1) = range a n ++ [a + n].
Proof.
  intro. unfold range. replace (Z.to_nat (n + 1)) with (S (Z.to_nat n)) by lia.
  rewrite seq_S, map_app. cbn. do 2 f_equal. lia.
Qed.

Lemma range_app a p q : 0 <= p -> 0 <= q -> range a (p + q) = range a p ++ range (a + p) q.
Proof.
  intro. revert q. apply upwards.
  - now rewrite Z.add_0_r, app_nil_r.
  - intros n ? IH. now rewrite Z.add_assoc, !range_snoc, IH, app_assoc, Z.add_assoc by lia.
Qed.

Lemma range_shift a n : range a n = map (Z.add a) (range 0 n).
Proof. unfold range. now rewrite map_map. Qed.

Lemma range_length a n : length (range a n) = Z.to_nat n.
Proof. unfold range. now rewrite map_length, seq_length. Qed.

Lemma range_NoDup a n : NoDup (range a n).
Proof. apply NoDup_map_on; [apply seq_NoDup | lia]. Qed.

(** * Sums *)

Lemma sum_app p q : sum (p ++ q) = sum p + sum q.
Proof. unfold sum. induction p; cbn; lia. Qed.

Lemma sum_sub {U} (f g : U -> Z) l : sum (map (fun v => f v - g v) l) = sum (map f l) - sum (map g l).
Proof. unfold sum. induction l; cbn; lia. Qed.

Lemma sum_flat_map {U} (f : U -> list Z) l : sum (flat_map f l) = sum (map (fun i => sum (f i)) l).
Proof. induction l as [| a l IH]; [easy |]. cbn [flat_map]. now rewrite sum_app, IH. Qed.

Lemma sum_of_zeros {U} (l : list U) : sum (map (fun _ => 0) l) = 0.
Proof. now induction l. Qed.

(* A sum whose terms are 0, except for y at the place x. *)
Lemma sum_of_one f x y a n :
  0 <= n -> (forall v, a <= v < a + n -> f v = if v =? x then y else 0) ->
  sum (map f (range a n)) = if (a <=? x) && (x <? a + n) then y else 0.
Proof.
  intro natural. pattern n. revert n natural. apply upwards; [cbn; cases |].
  intros n ? IH terms.
  rewrite range_snoc, map_app, sum_app, IH by (auto; intros; apply terms; lia).
  cbn. rewrite terms by lia. cases.
Qed.

(** * Lists, counted in Z *)

Definition item {V} (l : list V) (default : V) (i : Z) : V := nth (Z.to_nat i) l default.
Definition count {V} (l : list V) : Z := Z.of_nat (length l).

Lemma all_items {V} (l : list V) default : map (item l default) (range 0 (count l)) = l.
Proof.
  unfold range, count, item. rewrite map_map, Nat2Z.id.
  erewrite map_ext by (intro; now rewrite Z.add_0_l, Nat2Z.id).
  induction l; cbn; f_equal. now rewrite <- seq_shift, map_map.
Qed.

Lemma count_snoc {V} (l : list V) z : count (l ++ [z]) = count l + 1.
Proof. unfold count. rewrite app_length. cbn. lia. Qed.
