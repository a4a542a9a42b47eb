"""`whatif`: runs the algorithm with a step changed, and finds what breaks first."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import partial

from proofcheck.crosscheck.sample import Sample, is_observed
from proofcheck.crosscheck.trials import Plan, Trials, Witness
from proofcheck.errors import BadInput, clipped, nearest
from proofcheck.graphs.changes import CHANGES, with_steps
from proofcheck.graphs.labeling import one_of
from proofcheck.graphs.run import Run
from proofcheck.graphs.steps import Step
from proofcheck.parallel import started
from proofcheck.theory.claims import Claim, Definition, Role
from proofcheck.theory.loader import paper
from proofcheck.theory.theory import Theory

MOST_EDGES = 18
EVERY_CHOICE = 10
WEIGHTS, SUMS = "weights-distinct", "theorem-1"


@dataclass(frozen=True)
class Consequences:
    """Each witness is on a smallest caterpillar among those tried. That none was found proves nothing."""

    change: str
    about: str
    departures: dict[str, Witness]  # the definitions and rules that the changed run does not follow
    broken: dict[str, Witness]  # claims, each after those it uses
    weights_collide: Witness | None
    sums_collide: Witness | None
    searched_edges: int
    searched: str
    theory: Theory = field(repr=False)


def whatif(
    change: str | Mapping[int, Step], *, max_edges: int = 14, jobs: int = 1, brief: bool = False
) -> Consequences:
    """`change` is the name of a built-in change, or functions by step number, as in {5: my_step}.

    `brief` tries only the main claims, and stops once oriented sums collide.
    """
    if isinstance(max_edges, bool) or not isinstance(max_edges, int) or not 2 <= max_edges <= MOST_EDGES:
        raise BadInput(f"The search can go from 2 up to {MOST_EDGES} edges, not {max_edges!r}.")
    if isinstance(change, str):
        if change not in CHANGES:
            hint = nearest(change, CHANGES) or f" The changes are {', '.join(CHANGES)}."
            raise BadInput(f"There is no change called '{clipped(change)}'.{hint}")
        number, step, about = CHANGES[change]
        name, steps = change, with_steps({number: step})
    else:
        steps = with_steps(change)
        name, about = "your own", f"Step {' and step '.join(map(str, change)) or 'none'} replaced."
    theory, plan = paper(), Plan(max_edges, EVERY_CHOICE, seeds=16, larger=())
    claims = [claim for claim in theory.closure(theory.claims) if _speaks_of_the_run(claim)]
    main = [claim for claim in claims if claim.main or claim.id == WEIGHTS]
    claims = main if brief else claims

    def search(starts: list[Run], among: list[Claim]) -> dict[str, Witness]:
        sample = Sample(starts, steps)
        trials = Trials(theory.bodies, [lambda: sample])
        open_claims = [claim for claim in among if claim.id not in found and claim.statement]
        with started([partial(trials.run, claim.statement) for claim in open_claims if claim.statement], jobs) as tried:
            return {claim.id: t.witness for claim, t in zip(open_claims, tried, strict=True) if t.witness}

    found: dict[str, Witness] = {}
    small = min(max_edges, EVERY_CHOICE)
    found |= search([start for m in range(2, small + 1) for start in plan.starts(m, steps, twins=False)], claims)
    for m in range(small + 1, max_edges + 1):
        if brief and SUMS in found:
            max_edges, plan = m - 1, replace(plan, shapes=m - 1)
            break
        later = search(list(plan.starts(m, steps)), main)
        found |= later
        if later:  # see which supporting claims fail there too
            found |= search([one_of(witness.labeling.run, 0) for witness in later.values()], claims)
    ordered = [(claim, found[claim.id]) for claim in claims if claim.id in found]
    return Consequences(
        name,
        about,
        {claim.id: witness for claim, witness in ordered if claim.is_premise},
        {claim.id: witness for claim, witness in ordered if not claim.is_premise},
        found.get(WEIGHTS),
        found.get(SUMS),
        max_edges,
        f"{plan}; supporting claims up to {small} edges" if small < max_edges else str(plan),
        theory,
    )


def _speaks_of_the_run(claim: Claim) -> bool:
    if isinstance(claim, Definition):
        return is_observed(claim.function)
    return claim.role in (Role.RULE, Role.LEMMA) and claim.offered
