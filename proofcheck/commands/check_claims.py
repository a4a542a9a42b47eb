"""`check`: the whole paper with its errata, some of its claims, or a user's claims files."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from proofcheck.crosscheck.trials import Plan, Witness
from proofcheck.display import Shown
from proofcheck.errors import BadInput, clipped, nearest
from proofcheck.graphs.verifier import LabeledDigraph
from proofcheck.judge.examiner import Examiner
from proofcheck.judge.values import refuse_out_of_range
from proofcheck.judge.verdicts import Result, Verdict
from proofcheck.kernel.terms import FALSE, make
from proofcheck.notation.printer import show
from proofcheck.theory.changes import DECIDING
from proofcheck.theory.claims import Role
from proofcheck.theory.loader import ChangeName, change_file, loaded, paper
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
    judged: dict[str, Result] = field(repr=False)  # the results that `ok` depends on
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
    def in_proof_order(self) -> list[Result]:
        return [self.results[claim.id] for claim in self.examiner.library.closure(self.results)]

    @property
    def failed(self) -> bool:
        parts: list[Result | ErratumResult] = [*self.judged.values(), *self.errata]
        return any(part.failed for part in parts) or any(bound.witness is None for bound in self.bounds)

    @property
    def ok(self) -> bool:
        return not self.failed and all(r.holds for r in self.judged.values()) and all(e.ok for e in self.errata)

    def claims_used(self, id: str) -> list[str]:
        """The claims that a proof uses directly. A rule stands for the proof that it can be obeyed."""
        ids: list[str] = []
        for used in (self.results[name] for name in self.results[id].uses):
            ids += used.uses if used.claim.is_premise else [used.claim.id]
        return list(dict.fromkeys(ids))


def check_claims(
    *targets: str | os.PathLike[str],
    jobs: int = 1,
    change: ChangeName | None = None,
    on_result: Callable[[Result], object] = lambda result: None,
) -> Report:
    """Prove and cross-check claims, given by id or as claims files; with no target, the whole paper.

    `on_result` is told of each claim that was asked for, as soon as it has a verdict.
    """
    names = list(dict.fromkeys(os.fspath(target) for target in targets))
    named = [name for name in names if not name.lower().endswith(".py")]
    theory, ids = _with_files([Path(name) for name in names if name not in named], change, with_change=not named)
    errata = [erratum for erratum in theory.errata if erratum.id in names or not names]
    ids += [known(name, theory) for name in named if name not in {e.id for e in errata}]
    ids += [id for erratum in errata for id in erratum.repaired]
    examiner = Examiner(theory, jobs=jobs)
    is_changed = not examiner.mode.as_published
    asked = tuple(dict.fromkeys([*DECIDING, *ids] if is_changed and not named else ids if names else ()))
    examiner.on_result = lambda result: (result.claim.id in asked or not asked) and on_result(result)
    results = _examined(asked or list(theory.claims), examiner)
    slips = tuple(
        ErratumResult(e, tuple(map(examiner.tried, e.printed)), tuple(results[id] for id in e.repaired)) for e in errata
    )
    bounds = tuple(
        Tightness(b.of, show(b.hypothesis), examiner.trials.run(make("=>", b.hypothesis, FALSE)).witness)
        for b in theory.bounds
        if not asked or b.of in asked
    )
    own = tuple(id for id in theory.own if id in results)
    # Under a change, a broken lemma of the paper's proof leaves a target undecided, and is no failure itself.
    judged = {id: results[id] for id in asked} if is_changed else results
    return Report(results, asked, slips, bounds, examiner, judged, own)


def _with_files(paths: list[Path], change: ChangeName | None, with_change: bool) -> tuple[Theory, list[str]]:
    """The theory, and the ids that the files declare. `with_change` counts the file of the change among them."""
    theory = paper(change)
    ids = list(theory.own if with_change else ())
    for place, path in {path.resolve(): path for path in paths}.items():
        if change and place == change_file(change).resolve():
            ids += theory.own
            continue
        before, theory = theory, loaded(path, theory)
        added = theory.own[len(before.own) :]
        if theory.change is before.change and all(theory.claims[id].role is Role.DEFINITION for id in added):
            raise BadInput(
                f"{path}: There is no claim in this file. Declare one with proofcheck.lemma(id, about, statement)."
            )
        ids += added
    return theory, ids


def _examined(ids: Sequence[str], examiner: Examiner) -> dict[str, Result]:
    results = {result.claim.id: result for result in examiner.examine(ids)}
    for result in (results[id] for id in examiner.theory.own if id in results):
        refuse_out_of_range(result.claim, result.witness)
    stuck = [id for id, result in results.items() if result.verdict is Verdict.UNDECIDED and not result.blocked_by]
    return results | {id: examiner.advised(results[id]) for id in stuck[:MOST_ADVISED]}


def known(name: str, theory: Theory) -> str:
    if name in theory.claims:
        return name
    if os.path.exists(name) or ("." in name and not name.rpartition(".")[2].isdigit()):
        raise BadInput(
            f"{clipped(name)} is no claim id. A file to check must end in .py (claims), .tex (LaTeX) or .family."
        )
    main = theory.main_ids()
    hint = nearest(name, [*theory.claims, *(e.id for e in theory.errata)]) or f" The main ones are {', '.join(main)}."
    raise BadInput(f"There is no claim called '{clipped(name)}'.{hint}")
