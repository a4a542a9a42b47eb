"""`check`: the whole paper with its errata, some of its claims, or a user's claims files."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from proofcheck.crosscheck.trials import Plan, Witness
from proofcheck.display import Shown
from proofcheck.errors import BadInput, clipped, nearest
from proofcheck.graphs.verifier import LabeledDigraph
from proofcheck.judge.examiner import Examiner
from proofcheck.judge.values import refuse_out_of_range
from proofcheck.judge.verdicts import Result, Verdict
from proofcheck.judge.vetting import vet
from proofcheck.kernel.terms import FALSE, make
from proofcheck.notation.printer import show
from proofcheck.theory.changes import DECIDING
from proofcheck.theory.claims import Role
from proofcheck.theory.loader import ChangeName, change_file, load, paper
from proofcheck.theory.theory import Erratum, Theory

TRUSTED = (
    "The solvers: z3 and cvc5 would both have to be wrong.",
    "Our kernel, parser and translation to SMT-LIB.",
    "That the givens on m, r and d(i) describe caterpillars along a longest path (tested against networkx).",
    "That the definitions, rules and theorem in claims/ say what the paper says.",
    "To put Coq in the place of the first three, run 'proofcheck check --coq DIR'.",
)
MOST_ADVISED = 8


@dataclass(frozen=True)
class ErratumResult:
    erratum: Erratum
    printed: tuple[Result, ...]
    repaired: tuple[Result, ...]

    @property
    def ok(self) -> bool:
        refuted = all(r.counterexamples and not (r.witness and r.witness.out_of_range) for r in self.printed)
        return refuted and all(r.verdict in (Verdict.PROVED, Verdict.COMPUTED) for r in self.repaired)

    @property
    def failed(self) -> bool:
        """Not as recorded, and not merely because something under a repair is undecided."""
        open_only = all(r.counterexamples for r in self.printed) and all(r.holds or r.blocked_by for r in self.repaired)
        return not self.ok and not (open_only and any(r.blocked_by for r in self.repaired))

    @property
    def witnesses(self) -> list[LabeledDigraph]:
        return [graph for result in self.printed for graph in result.counterexamples]


@dataclass(frozen=True)
class Tightness:
    of: str
    condition: str
    witness: Witness | None  # the smallest caterpillar that attains the bound


@dataclass(frozen=True, repr=False)
class Report(Shown):
    """`ok` says whether everything holds. `verdicts` has each claim's verdict by id."""

    results: dict[str, Result] = field(repr=False)
    targets: tuple[str, ...]  # empty for the whole paper
    errata: tuple[ErratumResult, ...] = field(repr=False)
    bounds: tuple[Tightness, ...] = field(repr=False)
    examiner: Examiner = field(repr=False)
    own: tuple[str, ...] = ()  # the ids that the user's files declare

    def __bool__(self) -> bool:
        return self.ok

    @property
    def theory(self) -> Theory:
        return self.examiner.theory

    @property
    def plan(self) -> Plan:
        return self.examiner.plan

    @property
    def verdicts(self) -> dict[str, str]:
        return {id: str(result.verdict) for id, result in self.results.items() if not result.claim.is_premise}

    @property
    def _judged(self) -> list[Result]:
        """Under a change, a broken lemma of the paper's proof leaves a target undecided, and is no failure itself."""
        return [r for id, r in self.results.items() if not self.theory.change or id in self.targets]

    @property
    def failed(self) -> bool:
        parts: list[Result | ErratumResult] = [*self._judged, *self.errata]
        return any(part.failed for part in parts) or any(bound.witness is None for bound in self.bounds)

    @property
    def ok(self) -> bool:
        return not self.failed and all(r.holds for r in self._judged) and all(e.ok for e in self.errata)

    def claims_used(self, id: str) -> list[str]:
        """The claims that a proof uses directly. A rule stands for the proof that it can be obeyed."""
        ids: list[str] = []
        for used in (self.results[name] for name in self.results[id].uses):
            ids += used.uses if used.claim.is_premise else [used.claim.id]
        return list(dict.fromkeys(ids))


def check_claims(*targets: str | os.PathLike[str], jobs: int = 1, change: ChangeName | None = None) -> Report:
    """Prove and cross-check claims, given by id or as claims files; with no target, the whole paper."""
    theory = paper(change)
    names = list(dict.fromkeys(os.fspath(target) for target in targets))
    files = {Path(name).resolve(): Path(name) for name in names if name.lower().endswith(".py")}
    named = [name for name in names if not name.lower().endswith(".py")]
    ids = [] if named else list(theory.own)
    for path in files.values():
        ids += theory.own if change and path.resolve() == change_file(change).resolve() else _declared(path, theory)
    errata = [erratum for erratum in theory.errata if erratum.id in names or not names]
    ids += [known(name, theory) for name in named if name not in {e.id for e in errata}]
    ids += [id for erratum in errata for id in erratum.repaired]
    if theory.change and not named:
        names = ids = [*DECIDING, *ids]
    examiner = Examiner(theory, jobs=jobs)
    vet(examiner, ids)
    results = {result.claim.id: result for result in examiner.examine(ids if names else list(theory.claims))}
    own = [theory.claims[id] for id in theory.own if id in results]
    for claim in own:
        refuse_out_of_range(claim, results[claim.id].witness)
    stuck = [id for id, result in results.items() if result.verdict is Verdict.UNDECIDED and not result.blocked_by]
    results |= {id: examiner.advised(results[id]) for id in stuck[:MOST_ADVISED]}
    slips = tuple(
        ErratumResult(
            erratum, tuple(map(examiner.tried, erratum.printed)), tuple(results[id] for id in erratum.repaired)
        )
        for erratum in errata
    )
    bounds = tuple(
        Tightness(b.of, show(b.hypothesis), examiner.trials.run(make("=>", b.hypothesis, FALSE)).witness)
        for b in theory.bounds
        if not names or b.of in ids
    )
    return Report(
        results, tuple(dict.fromkeys(ids)) if names else (), slips, bounds, examiner, tuple(c.id for c in own)
    )


def _declared(path: Path, theory: Theory) -> Iterable[str]:
    before, ids = theory.change, load(path, theory)
    if theory.change is before and all(theory.claims[id].role is Role.DEFINITION for id in ids):
        raise BadInput(
            f"{path}: There is no claim in this file. Declare one with proofcheck.lemma(id, about, statement)."
        )
    return ids


def known(name: str, theory: Theory) -> str:
    if name in theory.claims:
        return name
    if os.path.exists(name) or ("." in name and not name.rpartition(".")[2].isdigit()):
        raise BadInput(f"{clipped(name)} is no claim id. A file to check must end in .py (claims) or .tex (LaTeX).")
    main = theory.main_ids()
    hint = nearest(name, [*theory.claims, *(e.id for e in theory.errata)]) or f" The main ones are {', '.join(main)}."
    raise BadInput(f"There is no claim called '{clipped(name)}'.{hint}")
