"""`check --coq`: writes the proofs of a report as a Coq development, and has Coq check it."""

from dataclasses import replace
from pathlib import Path

from proofcheck.commands.check_claims import Report
from proofcheck.coq.checking import CoqReport, Progress, replay_within
from proofcheck.coq.lozano.construction import Construction
from proofcheck.judge.verdicts import Verdict
from proofcheck.theory.changes import DECIDING


def check_coq(report: Report, folder: Path, jobs: int = 1, progress: Progress = lambda *_: None) -> CoqReport:
    prover = report.examiner.prover
    unproved = {id: verdict for id, verdict in report.verdicts.items() if verdict != Verdict.PROVED}
    claims = {id: [] if id in unproved else [prover.facts[id]] for id in report.verdicts}
    found = replay_within(Construction(prover), claims, unproved, folder, jobs, progress)
    return replace(
        found,
        misses_the_point=set(found.replayed).isdisjoint(report.targets or claims),
        wants_theorem=True,
        lacks_theorem=all(map(claims.get, DECIDING)) and not found.theorems,
    )
