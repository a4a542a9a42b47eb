"""Writes each proof obligation as an SMT-LIB file."""

import re
from pathlib import Path

from proofcheck.commands.check_claims import Report
from proofcheck.kernel.smtlib import standalone
from proofcheck.textfiles import write_whole


def write_obligations(report: Report, folder: Path) -> int:
    """Returns the number of files. Those of a claim that does not hold are left out."""
    taken: set[str] = set()
    for result in report.results.values():
        for obligation in result.obligations if result.holds else ():
            name = re.sub(r"[^\w.-]+", "-", obligation.title.replace("'", "-prime"), flags=re.ASCII)
            while name.lower() in taken:  # some file systems ignore case
                name += "-2"
            taken.add(name.lower())
            write_whole(folder / f"{name}.smt2", [standalone(obligation, result.claim.text)])
    return len(taken)
