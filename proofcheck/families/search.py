"""Tries an assertion on real members: in order from the smallest, or wherever a solver suggests."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from proofcheck.evaluator.values import CannotEvaluate
from proofcheck.families.family import Assertion, FamilyClaim, Reads
from proofcheck.families.indices import lowest
from proofcheck.families.inspection import Doubt, Inspection
from proofcheck.families.members import MOST_ROWS, Flaw, Members, Parameters

LARGEST_BATCH = 150_000  # rows; batches double until they come near this
KEPT_BATCH = 50_000  # smaller ones are built once for a claim and its `so` lines
CANDIDATES = 2000  # values of the parameters that are held against the condition at a time
CANDIDATE_ROWS = 4  # what each costs


@dataclass(frozen=True)
class Finding:
    parameters: Parameters
    flaw: Flaw


def order(parameters: Parameters) -> tuple[int, Parameters]:
    return sum(parameters), parameters


def _adding_up_to(total: int, count: int) -> Iterator[Parameters]:
    if count == 1:
        yield (total,)
    for first in range(total + 1) if count > 1 else ():
        yield from ((first, *rest) for rest in _adding_up_to(total - first, count - 1))


class Family:
    """The members of one claim, in order of the sum of their parameters, and then of the first."""

    def __init__(self, claim: FamilyClaim) -> None:
        self.claim, self.members = claim, list[Parameters]()
        lows = [max(0, lowest(parameter, claim.condition)) for parameter in claim.graph.parameters]
        steps = (
            (each for total in itertools.count() for each in _adding_up_to(total, len(lows))) if lows else iter([()])
        )
        self._candidates = (tuple(map(sum, zip(lows, step, strict=True))) for step in steps)
        self._built: dict[tuple[tuple[Parameters, ...], Reads], Inspection] = {}

    def meeting(self, candidates: Sequence[Parameters]) -> list[Parameters]:
        rows = Members(self.claim, candidates).start()
        met = rows.value(self.claim.condition)
        kept = met.data if met.undefined is None else met.data & ~met.undefined
        return [candidates[place] for place in np.flatnonzero(rows.full(kept)).tolist()]

    def extend(self) -> None:
        if candidates := list(itertools.islice(self._candidates, CANDIDATES)):
            self.members += self.meeting(candidates)

    def built(self, batch: Sequence[Parameters], needed: Reads, most_rows: int) -> Inspection:
        key = tuple(batch), needed
        if key in self._built:
            return self._built[key]
        members = Members(self.claim, batch, most_rows)
        with members.naming_strays():
            members.build()
            members.label(needed)
        inspection = Inspection(members, most_rows - members.rows_left)
        if inspection.size < KEPT_BATCH:
            self._built[key] = inspection
        return inspection


class Search:
    def __init__(self, assertion: Assertion, family: Family) -> None:
        self.assertion, self.family, self.reads = assertion, family, assertion.reads
        self.failure: Finding | None = None  # the least that is known
        self.doubt: Finding | None = None  # what keeps it from being proved, and refutes nothing
        self.in_order = 0  # so many of the first members hold
        self.held = self.instances = 0
        self.has_edge = False
        self.limit = ""  # why the next member in order was not built
        self._batch = 4

    @property
    def last_in_order(self) -> Parameters | None:
        return self.family.members[self.in_order - 1] if self.in_order else None

    @property
    def is_least(self) -> bool:
        """Whether every member before the failure was built, and holds."""
        return self.failure is not None and self.family.members[self.in_order :][:1] == [self.failure.parameters]

    def advance(self, rows: int) -> None:
        """Goes on in order, for about so much work."""
        while rows > 0 and not self.limit and not self.is_least:
            try:
                if len(self.family.members) < self.in_order + self._batch:
                    self.family.extend()
                    rows -= CANDIDATES * CANDIDATE_ROWS
                if batch := self.family.members[self.in_order :][: self._batch]:
                    held, work = self._tried(
                        batch, max(4 * rows, 4 * LARGEST_BATCH) if self.in_order or batch[1:] else MOST_ROWS
                    )
                    self.in_order, rows = self.in_order + held, rows - work
                    self._batch = max(1, min(2 * self._batch, self._batch * LARGEST_BATCH // max(work, 1)))
                    if held < len(batch):
                        return
            except CannotEvaluate as error:
                self.limit, self._batch = ("" if self._batch > 1 else str(error)), 1

    def try_at(self, parameters: Parameters) -> None:
        """Raises CannotEvaluate if the member is too large."""
        if self.family.meeting([parameters]):
            self._tried([parameters], MOST_ROWS)

    def _tried(self, batch: Sequence[Parameters], most_rows: int) -> tuple[int, int]:
        """How many of the first members hold, and the work that it took."""
        while batch:
            try:
                inspection = self.family.built(batch, self.reads, most_rows)
                members = inspection.members
                members.rows_left, before = most_rows, inspection.instances
                with members.naming_strays():
                    for line in self.assertion.lines:
                        inspection.check(line)
            except Flaw as flaw:
                self._note(flaw, batch)
                batch = batch[: flaw.member]  # an earlier member may have a flaw that comes later in the checks
                continue
            for doubt in [*members.doubts, *(() if self.assertion.is_lemma else members.strays.values())]:
                self._note(Doubt(**vars(doubt)), batch)
            self.held, self.instances = self.held + len(batch), self.instances + inspection.instances - before
            self.has_edge |= bool(members.edges)
            return len(batch), inspection.size + most_rows - members.rows_left
        return 0, 0

    def _note(self, flaw: Flaw, batch: Sequence[Parameters]) -> None:
        """A `so` line is judged on its own, and so is not refuted by a fault of the graph or its labels."""
        finding = Finding(batch[flaw.member], flaw)
        if isinstance(flaw, Doubt) or (self.assertion.is_lemma and flaw.statement is None):
            self.doubt = min(filter(None, (self.doubt, finding)), key=lambda each: order(each.parameters))
        else:
            self.failure = min(filter(None, (self.failure, finding)), key=lambda each: order(each.parameters))
