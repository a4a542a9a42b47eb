"""`check`, for any kind of target."""

from __future__ import annotations

import os
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from proofcheck.commands.check_claims import Report, check_claims
from proofcheck.errors import BadInput
from proofcheck.latex.check import check_latex
from proofcheck.latex.link_judge import LinkJudge
from proofcheck.latex.report import LatexReport
from proofcheck.parallel import one_at_a_time
from proofcheck.theory.loader import SHIPPED_FAMILIES, ChangeName, is_family_file, paper

if TYPE_CHECKING:
    from proofcheck.families.results import FamilyReport


def is_latex(target: str | os.PathLike[str]) -> bool:
    return os.fspath(target).lower().endswith(".tex")


def is_about_families(targets: Sequence[str], change: ChangeName | None) -> bool:
    """A claims file or a change may declare the id `families`, and then that is meant."""
    if any(map(is_family_file, targets)) and change is not None:
        raise BadInput("A change is to Lozano's steps, and has no bearing on a family file. Leave it out.")
    may_be_own = change is not None or any(target.lower().endswith(".py") for target in targets)
    return any(map(is_family_file, targets)) or (SHIPPED_FAMILIES in targets and not may_be_own)


@one_at_a_time
def check(
    *targets: str | os.PathLike[str], jobs: int = 1, change: ChangeName | None = None
) -> Report | LatexReport | FamilyReport:
    """Check claims, by id or as claims files; or LaTeX files; or family files. With no target, the whole paper."""
    if is_about_families(names := [os.fspath(target) for target in targets], change):
        from proofcheck.commands.check_families import check_families, chosen

        return check_families(chosen(names), jobs)
    if not any(map(is_latex, targets)):
        return check_claims(*targets, jobs=jobs, change=change)
    if not all(map(is_latex, targets)):
        raise BadInput("LaTeX files and claims have different reports. Check them with two commands.")
    return check_latex([Path(target) for target in targets], LinkJudge(paper(change)))
