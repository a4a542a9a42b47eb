(* The numbered caterpillar of Construction.v, and a run on it, as a graph with labeled arcs.
   Vertices 0..k are the path. The leaves k + 1..m follow, in the order of the vertices that they hang from. *)
From Coq Require Import ZifyBool.
From Proofcheck Require Import Base Construction Equations Statement Ranges.

Section Caterpillar.
Context {input : Input}.

Lemma edges_before_0 : edges_before 0 = 0.
Proof. pose proof (edges_before_equation 0). cases. Qed.

Lemma edges_before_next n : 0 <= n -> edges_before (n + 1) = edges_before n + d n.
Proof. pose proof (edges_before_equation (n + 1)). rewrite Z.add_simpl_r in *. cases. Qed.

Lemma k_is : k = if (m - r) mod 2 =? 0 then m - r + 2 else m - r + 1.
Proof. rewrite Z.mod_eq by easy. apply Z.eqb_eq, k_equation. Qed.

Lemma on_path_is v : on_path v = (v <=? k).
Proof. apply eqb_prop, on_path_equation. Qed.

Context {givens : Givens}.

Lemma k_fits : 2 <= k <= m.
Proof. pose proof size. rewrite k_is. Z.div_mod_to_equations. cases. Qed.

Lemma d_natural i : 0 <= i <= k -> 0 <= d i.
Proof. pose proof (non_path_edges i). lia. Qed.

Lemma edges_before_grows i n : 0 <= i <= n -> n <= k + 1 -> edges_before i <= edges_before n.
Proof.
  intros [? below]. assert (natural : 0 <= n) by lia.
  revert below. pattern n. revert n natural. apply upwards.
  - intros. now replace i with 0 by lia.
  - intros n ? IH ? ?. destruct (Z.eq_dec i (n + 1)) as [-> |]; [lia |].
    pose proof (edges_before_next n). pose proof (d_natural n). lia.
Qed.

(** * Each vertex off the path is the leaf at one slot of one host *)

Lemma host_is_found v n : k < v -> 0 <= n -> v <= k + edges_before n ->
  0 <= host_among v n < n /\ 0 < v - k - edges_before (host_among v n) <= d (host_among v n).
Proof.
  intros off_path natural. pattern n. revert n natural. apply upwards.
  - rewrite edges_before_0. lia.
  - intros n natural IH. rewrite edges_before_next by assumption.
    assert (host_among v (n + 1) = if k + edges_before n <? v then n else host_among v n) as ->.
    { pose proof (host_among_equation v (n + 1)). rewrite Z.add_simpl_r in *. cases. }
    cases.
Qed.

Lemma hosted v : k < v <= m ->
  0 <= host v <= k /\ 0 <= slot v < d (host v) /\ v = k + 1 + edges_before (host v) + slot v.
Proof.
  pose proof k_fits. pose proof all_edges. pose proof (slot_equation v). pose proof (host_is_found v (k + 1)) as found.
  rewrite <- (proj1 (Z.eqb_eq _ _) (host_equation v)) in found. lia.
Qed.

Lemma address i a (v := k + 1 + edges_before i + a) : 0 <= i <= k -> 0 <= a < d i -> host v = i /\ slot v = a.
Proof.
  intros. pose proof edges_before_0. pose proof (edges_before_next i). pose proof all_edges.
  pose proof (edges_before_grows 0 i). pose proof (edges_before_grows (i + 1) (k + 1)).
  destruct (hosted v) as (? & ? & ?); [lia |].
  assert (same : host v = i); [| rewrite same in *; lia].
  pose proof (edges_before_next (host v)).
  pose proof (edges_before_grows (host v + 1) i). pose proof (edges_before_grows (i + 1) (host v)). lia.
Qed.

Lemma leaves_by_host {V} (g : Z -> Z -> V) :
  map (fun v => g (host v) (slot v)) (range (k + 1) (m - k))
  = flat_map (fun i => map (g i) (range 0 (d i))) (range 0 (k + 1)).
Proof.
  pose proof k_fits. replace (m - k) with (edges_before (k + 1)) by (pose proof all_edges; lia).
  apply (upwards (fun n => n <= k + 1 -> map _ (range (k + 1) (edges_before n)) = flat_map _ (range 0 n))); try lia.
  - now rewrite edges_before_0.
  - intros n ? IH ?. pose proof edges_before_0. pose proof (edges_before_grows 0 n). pose proof (d_natural n).
    rewrite edges_before_next, range_app, range_snoc, map_app, flat_map_app, IH by lia.
    f_equal. cbn. rewrite app_nil_r, range_shift, map_map.
    apply map_ext_in. intros a ?%in_range. destruct (address n a) as [-> ->]; auto; lia.
Qed.

(** * Each vertex v from 1 to m names the edge to its parent *)

Definition parent v := if v <=? k then v - 1 else host v.

Lemma path_then_leaves : range 1 m = range 1 k ++ range (k + 1) (m - k).
Proof. pose proof k_fits. rewrite (Z.add_comm k), <- range_app by lia. f_equal. lia. Qed.

Context {choice : Choice}.

(* Whether that edge points at v. *)
Definition into v := if v <=? k then forward (v - 1) else negb (inward (host v) (slot v)).

(* The labeled arcs of a run, with any names for the vertices. *)
Definition arcs (name : Z -> Z) : list (edge * Z) :=
  map (fun v => (if into v then (name (parent v), name v) else (name v, name (parent v)), edge_label v)) (range 1 m).

(* What the edge adds to the oriented sum of v. *)
Definition flow v := if into v then edge_label v else - edge_label v.
Definition leg_flow i a := if inward i a then - phi2 i a else phi2 i a.

Lemma flow_is v : flow v =
  if v <=? k then if forward (v - 1) then phi (v - 1) else - phi (v - 1) else leg_flow (host v) (slot v).
Proof. pose proof (edge_label_equation v). rewrite on_path_is in *. unfold flow, into, leg_flow. cases. Qed.

Lemma sum_of_legs i n : 0 <= n -> sum (map (leg_flow i) (range 0 n)) = - signed_sum i n.
Proof.
  revert n. apply upwards.
  - pose proof (signed_sum_equation i 0). cbn in *. lia.
  - intros n ? IH. pose proof (signed_sum_equation i (n + 1)). rewrite Z.add_simpl_r in *.
    rewrite range_snoc, map_app, sum_app, IH by lia. unfold leg_flow. cbn. cases.
Qed.

Lemma flow_to_children x : 0 <= x <= m ->
  sum (map (fun v => if parent v =? x then flow v else 0) (range 1 m))
  = (if x <? k then flow (x + 1) else 0) - (if x <=? k then signed_sum x (d x) else 0).
Proof.
  intro. pose proof k_fits. rewrite path_then_leaves, map_app, sum_app.
  rewrite (sum_of_one _ (x + 1) (flow (x + 1))); [| lia | intros v ?; unfold parent; cases; f_equal; lia].
  rewrite (map_ext_in _ (fun v => if host v =? x then leg_flow (host v) (slot v) else 0))
    by (intros v ?%in_range; rewrite flow_is; unfold parent; cases).
  rewrite (leaves_by_host (fun i a => if i =? x then leg_flow i a else 0)), sum_flat_map.
  rewrite (sum_of_one _ x (- signed_sum x (d x))); [cases | lia |].
  intros i ?. destruct (Z.eqb_spec i x) as [-> |]; [apply sum_of_legs, d_natural; lia | apply sum_of_zeros].
Qed.

Lemma os_is_the_net_flow x : 0 <= x <= m ->
  sum (map (fun v => (if v =? x then flow v else 0) - (if parent v =? x then flow v else 0)) (range 1 m)) = os x.
Proof.
  intro. pose proof k_fits. rewrite sum_sub, flow_to_children by assumption.
  rewrite (sum_of_one _ x (flow x)); [| lia | intros v ?; now destruct (Z.eqb_spec v x) as [-> |]].
  pose proof (os_equation x) as ->%Z.eqb_eq. pose proof (os_P_equation x) as ->%Z.eqb_eq.
  rewrite on_path_is, !flow_is, Z.add_simpl_r. unfold leg_flow. cases.
Qed.

Lemma os_is_the_oriented_sum name x :
  NoDup (map name (range 0 (m + 1))) -> 0 <= x <= m -> oriented_sum (arcs name) (name x) = os x.
Proof.
  intros names_differ ?. pose proof k_fits.
  assert (same_name : forall v, 0 <= v <= m -> (name v =? name x) = (v =? x)).
  { intros v ?. destruct (Z.eqb_spec v x) as [-> | other]; [lia |].
    apply Z.eqb_neq. contradict other.
    apply (NoDup_map_injective _ _ _ _ names_differ); auto; apply in_range; lia. }
  rewrite <- os_is_the_net_flow by assumption. unfold oriented_sum, arcs. rewrite map_map. f_equal.
  apply map_ext_in. intros v ?%in_range.
  assert (0 <= parent v <= m) by (pose proof (hosted v); unfold parent; cases).
  unfold flow. destruct (into v); rewrite !same_name by lia; cases.
Qed.

(** * From the claims to the graph *)

(* What the claims labels-bijective and theorem-1 say of a run. *)
Record succeeds : Prop := {
  labels_fit : forall v, 1 <= v <= m -> 1 <= edge_label v <= m;
  labels_differ : forall u v, 1 <= u <= m -> 1 <= v <= m -> edge_label u = edge_label v -> u = v;
  sums_differ : forall u v, 0 <= u <= m -> 0 <= v <= m -> os u = os v -> u = v
}.

Lemma arcs_are_antimagic name : succeeds -> NoDup (map name (range 0 (m + 1))) ->
  Permutation (map snd (arcs name)) (range 1 m) /\
  NoDup (map (oriented_sum (arcs name)) (map name (range 0 (m + 1)))).
Proof.
  intros [fit labels sums] names_differ. split.
  - unfold arcs. rewrite map_map. cbn [snd]. apply NoDup_Permutation_bis.
    + apply NoDup_map_on; [apply range_NoDup |]. intros u v ?%in_range ?%in_range. apply labels; lia.
    + now rewrite map_length.
    + intros ? (v & <- & ?%in_range)%in_map_iff. apply in_range. specialize (fit v). lia.
  - rewrite map_map, (map_ext_in _ os).
    + apply NoDup_map_on; [apply range_NoDup |]. intros u v ?%in_range ?%in_range. apply sums; lia.
    + intros x ?%in_range. apply os_is_the_oriented_sum; [assumption | lia].
Qed.

Theorem model_is_antimagic name : succeeds -> NoDup (map name (range 0 (m + 1))) ->
  has_antimagic_orientation (map name (range 0 (m + 1))) (map (fun v => (name (parent v), name v)) (range 1 m)).
Proof.
  intros success names_differ. pose proof k_fits. exists (arcs name). split.
  - unfold arcs. induction (range 1 m); constructor; auto. unfold same_ends. cbn. destruct into; auto.
  - rewrite map_length, range_length, Z2Nat.id by lia. now apply arcs_are_antimagic.
Qed.

End Caterpillar.
