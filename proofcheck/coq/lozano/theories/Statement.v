(* All that a reader has to trust: what a caterpillar is, and what an antimagic orientation is. *)
From Coq Require Export ZArith List Permutation.
Export ListNotations.
Open Scope Z_scope.

Definition edge := (Z * Z)%type.
Definition same_ends (e f : edge) : Prop := f = e \/ f = (snd e, fst e).

(* The edges between neighbours in a list of vertices. *)
Fixpoint path (p : list Z) : list edge :=
  match p with
  | a :: (b :: _) as rest => (a, b) :: path rest
  | _ => []
  end.

(* A path, and legs that each join a vertex of the path to a new vertex.
   The edges may be listed in any order, and each from either end. *)
Definition caterpillar (vertices : list Z) (edges : list edge) : Prop :=
  exists spine legs listed,
    NoDup vertices /\
    Permutation vertices (spine ++ map snd legs) /\
    (forall leg, In leg legs -> In (fst leg) spine) /\
    Forall2 same_ends edges listed /\
    Permutation listed (path spine ++ legs).

(* first, first + 1, ..., first + count - 1 *)
Definition range (first count : Z) : list Z :=
  map (fun j => first + Z.of_nat j) (seq 0 (Z.to_nat count)).
Definition sum : list Z -> Z := fold_right Z.add 0.

(* An arc is ((tail, head), label). The oriented sum is what enters x, less what leaves it. *)
Definition oriented_sum (arcs : list (edge * Z)) (x : Z) : Z :=
  sum (map (fun '((tail, head), label) =>
              (if head =? x then label else 0) - (if tail =? x then label else 0)) arcs).

(* Each edge gets a direction, the labels are 1, 2, ... once each, and no two oriented sums are equal. *)
Definition has_antimagic_orientation (vertices : list Z) (edges : list edge) : Prop :=
  exists arcs : list (edge * Z),
    Forall2 (fun e arc => same_ends e (fst arc)) edges arcs /\
    Permutation (map snd arcs) (range 1 (Z.of_nat (length edges))) /\
    NoDup (map (oriented_sum arcs) vertices).
