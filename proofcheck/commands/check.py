"""`check`, for any kind of target."""

import os
from pathlib import Path

from proofcheck.commands.check_claims import Report, check_claims
from proofcheck.errors import BadInput
from proofcheck.latex.check import check_latex
from proofcheck.latex.link_judge import LinkJudge
from proofcheck.latex.report import LatexReport
from proofcheck.parallel import one_at_a_time
from proofcheck.theory.loader import ChangeName, paper


def is_latex(target: str | os.PathLike[str]) -> bool:
    return os.fspath(target).lower().endswith(".tex")


@one_at_a_time
def check(*targets: str | os.PathLike[str], jobs: int = 1, change: ChangeName | None = None) -> Report | LatexReport:
    """Check claims, given by id or as claims files, or else LaTeX files. With no target, the whole paper."""
    if not any(map(is_latex, targets)):
        return check_claims(*targets, jobs=jobs, change=change)
    if not all(map(is_latex, targets)):
        raise BadInput("LaTeX files and claims have different reports. Check them with two commands.")
    return check_latex([Path(target) for target in targets], LinkJudge(paper(change)))
