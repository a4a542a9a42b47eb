"""Writes each proof obligation as an SMT-LIB file."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from proofcheck.errors import clipped
from proofcheck.kernel.kernel import Fact
from proofcheck.kernel.smtlib import Obligation, standalone
from proofcheck.notation.printer import show
from proofcheck.textfiles import write_whole


def write_obligations(obligations: Iterable[tuple[Obligation, str]], folder: Path) -> int:
    """Each comes with the statement that it serves. Returns the number of files."""
    taken: set[str] = set()
    for obligation, statement in obligations:
        name = re.sub(r"[^\w.-]+", "-", obligation.title.replace("'", "-prime"), flags=re.ASCII)
        while name.lower() in taken:  # some file systems ignore case
            name += "-2"
        taken.add(name.lower())
        write_whole(folder / f"{name}.smt2", [standalone(obligation, statement)])
    return len(taken)


def under(facts: Iterable[Fact]) -> Iterator[tuple[Obligation, str]]:
    """The obligations of these facts and of all that they use."""
    found = list(dict.fromkeys(facts))
    seen = set(found)
    for fact in found:
        found += [used for used in fact.uses if used not in seen]
        seen.update(fact.uses)
        yield from ((obligation, clipped(show(fact.statement), 2000)) for obligation in fact.obligations)
