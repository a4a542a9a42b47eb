(* Antoni Lozano's theorem: caterpillars have antimagic orientations. *)
From Coq Require Import ZifyBool.
From Proofcheck Require Import Base Construction Equations Claims Statement Ranges Model Bridge.

Lemma every_run_succeeds {input : Input} {choice : Choice} : Givens -> Rules -> succeeds.
Proof.
  intros givens rules. split.
  - intros v. pose proof (labels_bijective v v). lia.
  - intros u v. pose proof (labels_bijective u v). lia.
  - intros u v. pose proof (theorem_1 u v). lia.
Qed.

(* Every run that obeys the steps, as Construction.v has them, has bijective labels and distinct sums. *)
Theorem construction : forall (input : Input) (choice : Choice), Givens -> Rules ->
  let labeled := arcs (fun v => v) in
  Permutation (map snd labeled) (range 1 m) /\ NoDup (map (oriented_sum labeled) (range 0 (m + 1))).
Proof.
  intros input choice givens rules. rewrite <- (map_id (range 0 (m + 1))).
  apply arcs_are_antimagic.
  - now apply every_run_succeeds.
  - rewrite map_id. apply range_NoDup.
Qed.

Theorem lozano : forall vertices edges, caterpillar vertices edges -> has_antimagic_orientation vertices edges.
Proof.
  apply every_caterpillar. intros input givens.
  exists witnesses. apply every_run_succeeds; [exact givens | exact run_exists].
Qed.
