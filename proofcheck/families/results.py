"""What checking a family file finds. It is all plain data, so that it can come from another process."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from proofcheck.display import Shown
from proofcheck.judge.verdicts import Verdict

TRUSTED = (
    "The solvers: z3 and cvc5 would both have to be wrong.",
    "Our kernel, parser and translation to SMT-LIB.",
    "Our step from the graph to the obligations, in families/reduction.py (tested against real members).",
    "That the property's definition, which --verbose prints, and the graph are what you mean. Compare |V| and |E|.",
)


@dataclass(frozen=True)
class Counterexample:
    """A member that was built, and fails."""

    parameters: dict[str, int]
    problem: str
    smallest: bool  # by the sum of its parameters, and then by the first
    statement: str  # the line of the property that fails; empty if the fault is in the graph or its labels
    lines: tuple[int, ...]  # those of the file that are at fault
    can_be_drawn: bool


class Open(NamedTuple):
    """An obligation that was not proved."""

    line: int  # 0 for a line of a property that we ship
    statement: str
    goal: str


@dataclass(frozen=True, repr=False)
class FamilyResult(Shown):
    id: str
    claim: str  # the id of the claim that it is, or is a `so` line of
    file: str
    line: int
    statement: str
    verdict: Verdict
    members: int  # so many were built, and hold
    tried: str  # how far, in words
    counterexample: Counterexample | None = None
    problem: str = ""  # why it is undecided
    vacuous: bool = False
    open: Open | None = None
    suggested: dict[str, int] | None = None  # by a solver, and too large to build
    obligations: int = 0
    graph: str = ""  # its name and parameters, and the condition on them
    property: tuple[str, ...] = ()  # its lines in full
    property_line: int = 0  # where the file defines it, if it does
    counts: tuple[str, ...] = ()  # |V| and |E|, as `so` lines that are proved
    table: tuple[str, ...] = ()  # likewise the sums or differences, if they were asked for

    def __bool__(self) -> bool:
        return self.verdict is Verdict.PROVED


@dataclass(frozen=True, repr=False)
class FamilyReport(Shown):
    """`ok` says whether everything is proved. `verdicts` has each verdict by id."""

    results: dict[str, FamilyResult] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return self.ok

    @property
    def verdicts(self) -> dict[str, str]:
        return {id: str(result.verdict) for id, result in self.results.items()}

    @property
    def ok(self) -> bool:
        return all(self.results.values())

    @property
    def failed(self) -> bool:
        return any(result.verdict is Verdict.REFUTED or result.vacuous for result in self.results.values())
