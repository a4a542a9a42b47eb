"""`whatif`: whether a changed construction is antimagic, what breaks first, and what still stands."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from proofcheck.crosscheck.changed_steps import steps_of
from proofcheck.crosscheck.sample import Sample, has_nothing_to_compare
from proofcheck.crosscheck.smallest import smallest
from proofcheck.crosscheck.trials import Plan, Trials, Witness
from proofcheck.display import Shown
from proofcheck.errors import BadInput
from proofcheck.graphs.labeling import one_of
from proofcheck.graphs.own_steps import with_steps
from proofcheck.graphs.run import Run
from proofcheck.graphs.steps import Step
from proofcheck.judge.examiner import Examiner
from proofcheck.judge.verdicts import Result, Verdict
from proofcheck.parallel import one_at_a_time, started
from proofcheck.theory.changes import DECIDING
from proofcheck.theory.claims import Claim, Lemma, Role
from proofcheck.theory.loader import ChangeName, paper
from proofcheck.theory.theory import Theory

USUAL_EDGES, MOST_EDGES = 14, 18
EVERY_CHOICE, EVERY_CHOICE_BELOW_A_COLLISION = 10, 12
MOST_ADVISED = 2
WEIGHTS, SUMS = "weights-distinct", "theorem-1"


@dataclass(frozen=True, repr=False)
class Consequences(Shown):
    """Each witness is the first among the labelings tried. A collision's `smallest` says that none is smaller."""

    change: str
    about: str
    departures: dict[str, Witness]  # the paper's definitions and rules that the changed run does not follow
    broken: dict[str, Witness]  # claims, each after those it uses
    weights_collide: Witness | None
    sums_collide: Witness | None
    searched_edges: int
    searched: str
    verdicts: dict[str, str]
    open: tuple[Result, ...]  # the lemmas at which the proof stops, if the answer is undecided
    theory: Theory = field(repr=False)

    def __bool__(self) -> bool:
        return self.antimagic == Verdict.PROVED

    @property
    def antimagic(self) -> str:
        found = {self.verdicts[id] for id in DECIDING}
        return "refuted" if "refuted" in found else "proved" if found == {"proved"} else "undecided"


@one_at_a_time
def whatif(
    change: ChangeName | Mapping[int, Step], *, max_edges: int = USUAL_EDGES, jobs: int = 1, brief: bool = False
) -> Consequences:
    """`change` is the name of a built-in change, a file that declares one, or functions by step, as in {5: my_step}.

    Functions are only searched. `brief` tries only the main claims, and stops once oriented sums collide.
    """
    if isinstance(max_edges, bool) or not isinstance(max_edges, int) or not 2 <= max_edges <= MOST_EDGES:
        raise BadInput(f"The search can go from 2 up to {MOST_EDGES} edges, not {max_edges!r}.")
    own_steps = with_steps(change) if isinstance(change, Mapping) else None
    theory, name, about = _described(change)
    order = [claim.id for claim in theory.closure(theory.claims) if claim.id in theory.own or _is_general(claim)]
    search = _Breakage(theory, own_steps or steps_of(theory), jobs)
    searched = search.up_to(max_edges, brief)
    every_choice = EVERY_CHOICE if brief else EVERY_CHOICE_BELOW_A_COLLISION
    search.shrink_collisions(replace(searched, shapes=min(searched.shapes, every_choice)), own_steps)
    results = {} if own_steps or (brief and SUMS in search.found) else _proved(theory, order, search.found, jobs)
    found = {id: result.witness for id, result in results.items() if result.witness} | search.found
    order = [id for id in order if not theory.claims[id].is_premise]
    verdicts = {
        id: str(Verdict.REFUTED if id in found else results[id].verdict if id in results else Verdict.UNDECIDED)
        for id in order
    }
    # A shorter search is asked for to see what collides within it.
    collisions = found if max_edges >= USUAL_EDGES else search.found
    return Consequences(
        name,
        about,
        search.departures,
        {id: found[id] for id in order if id in found},
        collisions.get(WEIGHTS),
        collisions.get(SUMS),
        searched.shapes,
        str(searched) + f"; supporting claims up to {EVERY_CHOICE} edges" * (searched.shapes > EVERY_CHOICE),
        verdicts,
        tuple(result for result in results.values() if result.advice),
        theory,
    )


def _described(change: ChangeName | Mapping[int, Step]) -> tuple[Theory, str, str]:
    """The theory to judge it by, its name, and what it does."""
    if isinstance(change, Mapping):
        return paper(), "your own", f"Step {' and step '.join(map(str, change)) or 'none'} replaced."
    theory = paper(change)
    assert theory.change is not None
    return theory, theory.change.id, theory.change.about


def _is_general(claim: Claim) -> bool:
    return claim.role in (Role.LEMMA, Role.CHOICE)


def _proved(theory: Theory, ids: list[str], refuted: dict[str, Witness], jobs: int) -> dict[str, Result]:
    examiner = Examiner(theory, jobs=jobs)
    examiner.refute(refuted)
    results = {result.claim.id: result for result in examiner.examine(ids, theory.main_ids())}
    if not any(results[id].failed for id in DECIDING):
        under = [claim.id for claim in examiner.library.closure([*DECIDING, *theory.own])]
        stops = list(filter(examiner.prover.found_no_proof, under))
        results |= {id: examiner.advised(results[id]) for id in stops[:MOST_ADVISED]}
    return results


class _Breakage:
    """Tries claims on the changed runs, size by size."""

    def __init__(self, theory: Theory, steps: Mapping[int, Step], jobs: int) -> None:
        self.theory, self.steps, self.jobs = theory, steps, jobs
        self.found: dict[str, Witness] = {}
        self.departures: dict[str, Witness] = {}

    def up_to(self, max_edges: int, brief: bool) -> Plan:
        """Returns the plan as far as it was carried out."""
        plan, small = Plan(max_edges, EVERY_CHOICE, seeds=16, larger=()), min(max_edges, EVERY_CHOICE)
        lemmas = [lemma for lemma in self.theory.every(Lemma) if lemma.offered]
        main = [lemma for lemma in lemmas if lemma.main or lemma.id == WEIGHTS]
        starts = [start for m in range(2, small + 1) for start in plan.starts(m, self.steps, twins=False)]
        self._try(starts, main if brief else lemmas, departures=True)
        for m in range(small + 1, max_edges + 1):
            if brief and SUMS in self.found:
                return replace(plan, shapes=m - 1)
            later = self._try(list(plan.starts(m, self.steps)), main)
            if later and not brief:  # see which supporting claims fail there too
                self._try([one_of(witness.labeling.run, 0) for witness in later], lemmas, departures=True)
        return plan

    def shrink_collisions(self, tried: Plan, own_steps: Mapping[int, Step] | None) -> None:
        for lemma in self.theory.every(Lemma):
            if lemma.id in (WEIGHTS, SUMS) and (found := self.found.get(lemma.id)):
                self.found[lemma.id] = smallest(lemma.statement, found, self.theory, tried, own_steps) or found

    def _try(self, starts: list[Run], lemmas: list[Lemma], departures: bool = False) -> list[Witness]:
        sample = Sample(starts, self.steps)
        if departures:
            published = paper()
            premises = [c for c in published.having(Role.RULE, Role.DEFINITION) if not has_nothing_to_compare(c)]
            self.departures |= self._failures(published, sample, [c for c in premises if c.id not in self.departures])
        new = self._failures(self.theory, sample, [lemma for lemma in lemmas if lemma.id not in self.found])
        self.found |= new
        return list(new.values())

    def _failures(self, theory: Theory, sample: Sample, claims: Sequence[Claim]) -> dict[str, Witness]:
        trials = Trials(theory.bodies, [lambda: sample])
        with started([partial(trials.run, claim.statement) for claim in claims if claim.statement], self.jobs) as tried:
            return {claim.id: trial.witness for claim, trial in zip(claims, tried, strict=True) if trial.witness}
