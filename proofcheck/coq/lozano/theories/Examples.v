(* The statement is neither empty nor trivial. *)
From Coq Require Import Lia.
From Proofcheck Require Import Statement.

Lemma same_ends_refl edges : Forall2 same_ends edges edges.
Proof. induction edges; constructor; [now left | assumption]. Qed.

Example a_star : caterpillar [0; 1; 2; 3] [(1, 0); (0, 2); (3, 0)].
Proof.
  exists [0], [(0, 1); (0, 2); (0, 3)], [(0, 1); (0, 2); (0, 3)].
  repeat split; try reflexivity.
  - repeat constructor; cbn; lia.
  - cbn. intuition (subst; auto).
  - repeat (constructor; [cbv; auto |]). constructor.
Qed.

(* Figure 2 of the paper: a spine of seven vertices, with 4, 0, 0, 2, 0, 1 and 3 leaves. *)
Definition spine_2 := [1; 2; 3; 4; 5; 6; 7].
Definition legs_2 := [(1, 8); (1, 9); (1, 10); (1, 11); (4, 12); (4, 13); (6, 14); (7, 15); (7, 16); (7, 17)].

Example figure_2 : caterpillar (range 1 17) (path spine_2 ++ legs_2).
Proof.
  exists spine_2, legs_2, (path spine_2 ++ legs_2).
  repeat split; try reflexivity.
  - change (NoDup (nodup Z.eq_dec (range 1 17))). apply NoDup_nodup.
  - apply Forall_forall. repeat (constructor; [cbn; tauto |]). constructor.
  - apply same_ends_refl.
Qed.

(* The conclusion can fail: two vertices without an edge both have the sum 0. *)
Example two_points : ~ has_antimagic_orientation [0; 1] [].
Proof.
  intros (arcs & oriented & _ & distinct).
  inversion oriented; subst.
  inversion distinct as [| ? ? fresh].
  apply fresh. now left.
Qed.
