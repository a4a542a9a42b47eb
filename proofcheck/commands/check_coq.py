"""`check --coq`: writes the proofs of a report as a Coq development, and has Coq check it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from proofcheck.commands.check_claims import Report
from proofcheck.coq.building import CoqFault, Rejection, build, closed_by_nia, compiler, write
from proofcheck.coq.development import development
from proofcheck.coq.replay import Replay
from proofcheck.judge.verdicts import Verdict
from proofcheck.theory.changes import DECIDING

NO_AXIOM = "Closed under the global context"


@dataclass(frozen=True)
class CoqReport:
    folder: Path
    replayed: list[str]  # ids of the claims in the development
    left_out: dict[str, str]  # by id, why a claim is not
    has_theorem: bool
    lacks_theorem: bool  # the solvers proved it, and yet it is not in the development
    misses_the_point: bool  # none of the claims that were asked for is among those replayed
    compiler: list[str]  # empty if there is no Coq
    fault: str | None = None  # what happened, if this Coq does not work
    assumptions: str | None = None  # what Print Assumptions said, if Coq came that far
    rejection: Rejection | None = None
    rejected_claim: str = ""

    @property
    def failed(self) -> bool:
        return self.rejection is not None or self.assumptions not in (None, NO_AXIOM)

    @property
    def ok(self) -> bool:
        return self.assumptions == NO_AXIOM and not self.lacks_theorem and not self.misses_the_point


def check_coq(
    report: Report, folder: Path, jobs: int = 1, progress: Callable[[str, int, int], None] = lambda *_: None
) -> CoqReport:
    results = {id: result for id, result in report.results.items() if not result.claim.is_premise}
    proved = [id for id, result in results.items() if result.verdict is Verdict.PROVED]
    replay = Replay(report.examiner.prover, proved)
    replay.certify(jobs, partial(progress, "Finding certificates"), closed_by_nia)
    made = development(replay)
    write(made.files, folder)
    replayed = [id for id in proved if id not in replay.problems]
    left_out = {
        id: replay.problems.get(id, f"it is {r.verdict}, not proved") for id, r in results.items() if id not in replayed
    }
    lacks_theorem = set(DECIDING) <= set(proved) and not made.has_theorem
    misses_the_point = set(replayed).isdisjoint(report.targets or results)
    found = partial(
        CoqReport, folder, replayed, left_out, made.has_theorem, lacks_theorem, misses_the_point, compiler()
    )
    if not compiler():
        return found()
    try:
        printed = build(made.files, folder, jobs, partial(progress, "Running Coq"))
    except CoqFault as fault:
        return found(fault=str(fault))
    if isinstance(printed, Rejection):
        return found(rejection=printed, rejected_claim=made.claim_at(printed.file, printed.line))
    said = printed["Assumptions.v"].strip()
    return found(assumptions=NO_AXIOM if NO_AXIOM in said.splitlines() else said)
