(* Every caterpillar, given as a list of edges, is one of the numbered ones of Model.v, or is tiny. *)
From Coq Require Import ZifyBool.
From Proofcheck Require Import Base Construction Equations Statement Examples Ranges Model.

Local Notation antimagic := has_antimagic_orientation.

(** * The order and the direction in which edges are listed do not matter *)

Lemma reordered vs vs' es es' : antimagic vs es -> Permutation vs vs' -> Permutation es es' -> antimagic vs' es'.
Proof.
  intros (labeled & oriented & labels & sums) vertices edges.
  destruct (Permutation_Forall2 edges oriented) as (labeled' & shuffled & oriented').
  exists labeled'. split; [easy | split].
  - now rewrite <- shuffled, <- (Permutation_length edges).
  - rewrite <- vertices, (map_ext _ (oriented_sum labeled)); auto.
    intro x. unfold oriented_sum, sum. clear - shuffled. induction shuffled; cbn; lia.
Qed.

Lemma redirected vs es es' : antimagic vs es' -> Forall2 same_ends es es' -> antimagic vs es.
Proof.
  intros (labeled & oriented & labels & sums) alike. exists labeled. split; [| split; auto].
  - clear labels sums. revert labeled oriented.
    induction alike as [| [a b] ? ? ? first]; inversion 1 as [| ? ? ? ? second]; subst; constructor; auto.
    unfold same_ends in *. destruct first, second; subst; auto.
  - replace (length es) with (length es'); auto. clear - alike. induction alike; cbn; auto.
Qed.

(** * Paths and legs *)

Definition proper (spine : list Z) (legs : list edge) :=
  NoDup (spine ++ map snd legs) /\ forall leg, In leg legs -> In (fst leg) spine.
Definition good spine legs := antimagic (spine ++ map snd legs) (path spine ++ legs).
Definition legless x (legs : list edge) := forall leg, In leg legs -> fst leg <> x.
Definition legs_at (legs : list edge) x := filter (fun leg => fst leg =? x) legs.

Lemma path_by_items a t :
  map (fun v => (item (a :: t) 0 (v - 1), item (a :: t) 0 v)) (range 1 (count t)) = path (a :: t).
Proof.
  unfold range, count, item. rewrite map_map, Nat2Z.id.
  rewrite (map_ext _ (fun j => (nth j (a :: t) 0, nth (S j) (a :: t) 0))) by (intro; do 2 f_equal; lia).
  revert a. induction t as [| b t IH]; intro; [easy |].
  cbn [length seq map]. rewrite <- seq_shift, map_map. apply (f_equal (cons (a, b))), IH.
Qed.

Lemma path_snoc p y z : path ((p ++ [y]) ++ [z]) = path (p ++ [y]) ++ [(y, z)].
Proof. induction p as [| a [| b p] IH]; auto. cbn in *. now rewrite IH. Qed.

Lemma legs_by_vertex spine legs :
  NoDup spine -> (forall leg, In leg legs -> In (fst leg) spine) -> Permutation (flat_map (legs_at legs) spine) legs.
Proof.
  intro distinct. revert legs. induction distinct as [| a t fresh distinct IH]; intros legs attached; cbn.
  - destruct legs as [| leg]; auto. destruct (attached leg). now left.
  - set (others := filter (fun leg : edge => negb (fst leg =? a)) legs).
    replace (flat_map (legs_at legs) t) with (flat_map (legs_at others) t).
    + rewrite IH by (intros leg [[]%attached ?]%filter_In; auto; lia).
      subst others. clear. induction legs as [| leg]; cbn; auto.
      destruct (fst leg =? a); cbn; [| rewrite <- Permutation_middle]; auto.
    + rewrite !flat_map_concat_map. f_equal. apply map_ext_in. intros x ?.
      assert (other : x <> a) by congruence.
      subst others. clear - other. induction legs as [| leg]; cbn; auto.
      destruct (fst leg =? a) eqn:?; cbn; destruct (fst leg =? x) eqn:?; try lia; auto. now f_equal.
Qed.

Lemma no_legs legs x : count legs = 0 -> count (legs_at legs x) = 0.
Proof. now destruct legs. Qed.

Lemma legless_or_not x (legs : list edge) : legless x legs \/ exists y rest, Permutation legs ((x, y) :: rest).
Proof.
  destruct (find (fun leg => fst leg =? x) legs) as [[a y] |] eqn:search.
  - right. apply find_some in search as [(p & q & ->)%in_split same%Z.eqb_eq]. cbn in same. subst.
    exists y, (p ++ q). now rewrite Permutation_middle.
  - left. intros leg ?%(find_none _ _ search). lia.
Qed.

Lemma leg_to_the_front spine legs leg rest : proper spine legs -> Permutation legs (leg :: rest) ->
  proper spine (leg :: rest) /\ (good spine (leg :: rest) -> good spine legs).
Proof.
  intros [distinct attached] shuffled. split.
  - split; [now rewrite <- shuffled | intros ?; rewrite <- shuffled; auto].
  - intro is_good. apply (reordered _ _ _ _ is_good); now rewrite shuffled.
Qed.

(* The last edge of the path may as well be called a leg. *)
Lemma good_snoc p y z legs : good ((p ++ [y]) ++ [z]) legs <-> good (p ++ [y]) ((y, z) :: legs).
Proof. unfold good. now rewrite path_snoc, <- !(app_assoc _ [_] legs), <- (app_assoc _ [z]). Qed.

(* The claims come in only through this hypothesis, which Lozano.v discharges. *)
Section EveryCaterpillar.
Hypothesis some_run_succeeds : forall input : Input, Givens -> exists choice : Choice, succeeds.

(** * A path of even length that starts at a leaf is the paper's P *)

Section EvenPath.
Variables (a : Z) (t : list Z) (legs : list edge) (half : Z).
Let spine := a :: t.
Hypotheses (is_proper : proper spine legs) (starts_at_leaf : legless a legs).
Hypotheses (is_even : count t = 2 * half) (is_long : 0 < half).

Let hanging i := legs_at legs (item spine 0 i).

Local Instance numbered : Input := {|
  m := count t + count legs;
  r := count legs + (if count (hanging (count t)) =? 0 then 2 else 1);
  d i := count (hanging i)
|}.

Lemma k_counts_the_path : k = count t.
Proof. rewrite k_is. cbn [m r numbered]. Z.div_mod_to_equations. cases. Qed.

Lemma spine_by_items : map (item spine 0) (range 0 (k + 1)) = spine.
Proof.
  replace (k + 1) with (count spine); [apply all_items |].
  rewrite k_counts_the_path. unfold count. cbn [spine length]. lia.
Qed.

Lemma all_legs_hang : Permutation (flat_map hanging (range 0 (k + 1))) legs.
Proof.
  unfold hanging. rewrite flat_map_concat_map, <- map_map, spine_by_items, <- flat_map_concat_map.
  destruct is_proper. apply legs_by_vertex; eauto using NoDup_front.
Qed.

Lemma edges_before_counts n : 0 <= n -> edges_before n = count (flat_map hanging (range 0 n)).
Proof.
  revert n. apply upwards; [apply edges_before_0 |]. intros n ? IH.
  rewrite edges_before_next, IH, range_snoc, flat_map_app by lia.
  cbn. unfold count. rewrite app_nil_r, app_length. lia.
Qed.

Local Instance numbered_is_a_caterpillar : Givens.
Proof.
  pose proof k_counts_the_path as k_is_t. pose proof (Permutation_length all_legs_hang) as all_hang.
  constructor; rewrite ?edges_before_counts by lia; cbn [m r d numbered].
  - assert (count legs = 0 -> count (hanging (count t)) = 0) by apply no_legs.
    unfold count in *. cases.
  - unfold count. lia.
  - change (hanging 0) with (legs_at legs a). destruct (legs_at legs a) as [| leg] eqn:at_a; auto.
    assert (In leg (legs_at legs a)) as [?%starts_at_leaf ?]%filter_In by (rewrite at_a; now left). lia.
  - rewrite k_is_t. Z.div_mod_to_equations. cases.
  - unfold count, edge in *. lia.
Qed.

Let leg_of v := item (hanging (host v)) (0, 0) (slot v).
Let name v := if v <=? k then item spine 0 v else snd (leg_of v).

Lemma leaves_name_the_legs : Permutation (map leg_of (range (k + 1) (m - k))) legs.
Proof.
  unfold leg_of. rewrite (leaves_by_host (fun i => item (hanging i) (0, 0))), (flat_map_ext _ hanging).
  - apply all_legs_hang.
  - intro. apply all_items.
Qed.

Lemma same_vertices : Permutation (map name (range 0 (m + 1))) (spine ++ map snd legs).
Proof.
  pose proof k_fits. replace (m + 1) with (k + 1 + (m - k)) by lia.
  rewrite range_app, map_app, Z.add_0_l by lia. apply Permutation_app.
  - rewrite (map_ext_in _ (item spine 0)), spine_by_items; auto. intros v ?%in_range. unfold name. cases.
  - etransitivity; [| apply Permutation_map, leaves_name_the_legs].
    rewrite map_map. erewrite map_ext_in; [reflexivity |]. intros v ?%in_range. unfold name. cases.
Qed.

Lemma same_edges : Permutation (map (fun v => (name (parent v), name v)) (range 1 m)) (path spine ++ legs).
Proof.
  pose proof k_fits. rewrite path_then_leaves, map_app. apply Permutation_app.
  - unfold spine. rewrite <- path_by_items, <- k_counts_the_path.
    erewrite map_ext_in; [reflexivity |]. intros v ?%in_range. unfold name, parent.
    replace (v <=? k) with true by lia. now replace (v - 1 <=? k) with true by lia.
  - etransitivity; [| apply leaves_name_the_legs].
    erewrite map_ext_in; [reflexivity |]. intros v ?%in_range.
    destruct (hosted v) as (? & slot_fits & _); [lia |]. unfold name, parent.
    replace (v <=? k) with false by lia. replace (host v <=? k) with true by lia.
    assert (In (leg_of v) (hanging (host v))) as [_ <-%Z.eqb_eq]%filter_In.
    { apply nth_In. cbn [d numbered] in slot_fits. unfold count in slot_fits. lia. }
    now destruct (leg_of v).
Qed.

Lemma even_path : good spine legs.
Proof.
  destruct (some_run_succeeds numbered _) as [choice success].
  refine (reordered _ _ _ _ (model_is_antimagic name success _) same_vertices same_edges).
  rewrite same_vertices. apply is_proper.
Qed.

End EvenPath.

(** * An odd path loses its last edge, or takes up a leg *)

Lemma one_edge a z legs : proper [a; z] legs -> legless a legs -> legless z legs -> good [a; z] legs.
Proof.
  intros [distinct attached] none_at_a none_at_z. destruct legs as [| leg].
  - assert (a <> z) by (inversion distinct; cbn in *; intuition).
    exists [((a, z), 1)]. repeat split; [repeat constructor .. |]. repeat constructor; cbn; cases.
  - exfalso. specialize (attached leg). specialize (none_at_a leg). specialize (none_at_z leg). cbn in *. intuition.
Qed.

Lemma shortened a t y z legs half (spine := a :: (t ++ [y]) ++ [z]) :
  proper spine legs -> legless a legs -> legless z legs -> count (t ++ [y]) = 2 * half -> good spine legs.
Proof.
  intros [distinct attached] none_at_a none_at_z is_even.
  apply (good_snoc (a :: t)), even_path with half; auto.
  - split; [cbn in *; now rewrite <- (app_assoc _ [z]) in distinct |].
    intros leg [<- | listed]; [right; apply in_elt |].
    specialize (attached leg listed). specialize (none_at_z leg listed).
    cbn in *. rewrite in_app_iff in attached. cbn in attached. intuition congruence.
  - intros leg [<- | listed]; auto. cbn. intros ->.
    inversion distinct as [| ? ? fresh]. apply fresh. rewrite !in_app_iff. cbn. auto.
  - rewrite count_snoc in is_even. unfold count in is_even. lia.
Qed.

Lemma lengthened a t z y legs half (spine := a :: t ++ [z]) :
  proper spine ((z, y) :: legs) -> legless a legs -> count t = 2 * half -> good spine ((z, y) :: legs).
Proof.
  intros [distinct attached] none_at_a is_even.
  apply (good_snoc (a :: t)), (even_path a ((t ++ [z]) ++ [y])) with (half + 1); auto.
  - split; [cbn in *; now rewrite <- (app_assoc _ [y]) |].
    intros leg listed. apply (in_or_app spine). left. apply attached. now right.
  - rewrite !count_snoc. lia.
  - unfold count in is_even. lia.
Qed.

Lemma from_a_leaf a t legs : proper (a :: t) legs -> legless a legs -> good (a :: t) legs.
Proof.
  intros is_proper none_at_a. destruct t as [| z t _] using rev_ind.
  { destruct legs as [| leg]; [exists []; repeat constructor; easy |].
    exfalso. destruct (proj2 is_proper leg) as [? | []]; [now left | apply (none_at_a leg); cbn; auto]. }
  destruct (Z.Even_or_Odd (count t)) as [[half parity] | [half parity]].
  - destruct (legless_or_not z legs) as [none_at_z | (y & rest & shuffled)].
    + destruct t as [| y t _] using rev_ind; [now apply one_edge | now apply shortened with half].
    + destruct (leg_to_the_front _ _ _ _ is_proper shuffled) as [still_proper suffices].
      apply suffices, lengthened with half; auto.
      intros leg listed. apply none_at_a. rewrite shuffled. now right.
  - apply even_path with (half + 1); rewrite ?count_snoc; auto; unfold count in *; lia.
Qed.

(** * If the first vertex has a leg, the path can start there *)

Lemma all_are_good spine legs : proper spine legs -> good spine legs.
Proof.
  intro is_proper. destruct spine as [| a t].
  { destruct legs as [| leg]; [exists []; repeat constructor | destruct (proj2 is_proper leg); now left]. }
  destruct (legless_or_not a legs) as [none_at_a | (x & rest & shuffled)]; [now apply from_a_leaf |].
  destruct (leg_to_the_front _ _ _ _ is_proper shuffled) as [[distinct attached] suffices]. apply suffices.
  cbn [map snd] in distinct. rewrite <- Permutation_middle in distinct.
  apply reordered with ((x :: a :: t) ++ map snd rest) ((a, x) :: path (a :: t) ++ rest);
    [| apply Permutation_middle ..].
  apply redirected with (path (x :: a :: t) ++ rest); [| constructor; [now right | apply same_ends_refl]].
  apply from_a_leaf.
  - split; auto. intros leg ?. right. apply attached. now right.
  - intros leg ? <-. inversion distinct as [| ? ? fresh].
    apply fresh, (in_or_app (a :: t)). left. apply attached. now right.
Qed.

Theorem every_caterpillar vertices edges : caterpillar vertices edges -> antimagic vertices edges.
Proof.
  intros (spine & legs & listed & distinct & same_vertices & attached & alike & same_edges).
  apply redirected with listed; auto.
  assert (is_proper : proper spine legs) by (split; [now rewrite <- same_vertices | assumption]).
  apply (reordered _ _ _ _ (all_are_good spine legs is_proper)); now symmetry.
Qed.

End EveryCaterpillar.
