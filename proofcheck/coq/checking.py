"""From a kernel's facts to what Coq says of them."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from proofcheck.coq.building import CoqFault, Rejection, build, closed_by_nia, compiler, write
from proofcheck.coq.development import Development, development
from proofcheck.coq.replay import Replay
from proofcheck.coq.setting import Claims, Setting
from proofcheck.kernel.kernel import Fact
from proofcheck.kernel.terms import Function

NO_AXIOM = "Closed under the global context"
Progress = Callable[[str, int, int], None]  # the stage, how much of it is done, and of how much


@dataclass(frozen=True)
class CoqReport:
    folder: Path
    compiler: list[str]  # empty if there is no Coq
    replayed: list[str]  # ids of the claims in the development
    left_out: dict[str, str]  # by id, why a claim is not
    unproved: Mapping[str, str]  # by id, the verdict of each that is left out for want of a proof
    misses_the_point: bool  # none of the claims that were asked for is among those replayed
    theorems: Sequence[str]
    wants_theorem: bool = False  # the subject has one
    lacks_theorem: bool = False  # the solvers proved it, and yet it is not in the development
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


def replay_in_coq(
    claims: Claims,
    defines: Mapping[Fact, Function],
    folder: Path,
    *,
    headings: Mapping[str, str] | None = None,
    unproved: Mapping[str, str] | None = None,
    jobs: int = 1,
    progress: Progress = lambda *_: None,
) -> CoqReport:
    """A claim is replayed if all its facts are. One without facts is listed, with its verdict from `unproved`.

    `defines` has the facts that `Kernel.define` made, and `headings` a comment for each claim.
    """
    return replay_within(Setting(claims, defines, headings or {}), claims, unproved or {}, folder, jobs, progress)


def replay_within(
    setting: Setting, claims: Claims, unproved: Mapping[str, str], folder: Path, jobs: int, progress: Progress
) -> CoqReport:
    replay = Replay(setting, claims)
    replay.certify(jobs, partial(progress, "Finding certificates"), closed_by_nia)
    made = development(replay)
    write(made.files, folder)
    unproved = {id: "undecided" for id, facts in claims.items() if not facts} | dict(unproved)
    why = {id: f"it is {verdict}, not proved" for id, verdict in unproved.items()}
    why |= {id: replay.problems[fact] for id, facts in claims.items() for fact in facts if fact in replay.problems}
    left_out = {id: why[id] for id in (*claims, *why) if id in why}
    replayed = [id for id in claims if id not in why]
    report = CoqReport(folder, compiler(), replayed, left_out, unproved, not replayed, made.theorems)
    return _built(report, made, jobs, progress) if report.compiler else report


def _built(report: CoqReport, made: Development, jobs: int, progress: Progress) -> CoqReport:
    try:
        printed = build(made.files, report.folder, jobs, partial(progress, "Running Coq"))
    except CoqFault as fault:
        return replace(report, fault=str(fault))
    if not isinstance(printed, Rejection):
        said = printed["Assumptions.v"].strip()
        return replace(report, assumptions=NO_AXIOM if NO_AXIOM in said.splitlines() else said)
    if made.never_changes(printed.file):
        return replace(report, fault=f"It fails on {printed.file}, which has none of the claims. {printed.message}")
    return replace(report, rejection=printed, rejected_claim=made.claim_at(printed.file, printed.line))
