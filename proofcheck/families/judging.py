"""Weighs real members and proofs into a verdict on a claim, and on each of its `so` lines."""

from __future__ import annotations

import contextlib
import itertools
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial

from proofcheck.errors import BadInput, clipped
from proofcheck.evaluator.values import CannotEvaluate
from proofcheck.families import tables
from proofcheck.families.family import Assertion, FamilyClaim, Reads, assertions
from proofcheck.families.indices import Unbounded
from proofcheck.families.members import Flaw, Parameters
from proofcheck.families.proving import Arithmetic
from proofcheck.families.reader import parse_lemma
from proofcheck.families.reduction import Irreducible, Need, Reduction, added
from proofcheck.families.results import Counterexample, FamilyResult, Open
from proofcheck.families.search import Family, Search, order
from proofcheck.families.specimen import can_be_drawn
from proofcheck.judge.verdicts import Verdict
from proofcheck.kernel.kernel import Fact
from proofcheck.kernel.terms import FALSE, Term, conjunction, implication, make, number, split
from proofcheck.notation.printer import show
from proofcheck.prover.arithmetic.polynomials import TooHard

NEAR, FAR = 25_000, 8_000_000  # rows of members that are built before a proof is tried, and after it has failed
MOST_OPEN = 3  # obligations, after which no more are tried
MOST_SHRINKS = 12
FARTHEST = 10**40  # for the parameters that a solver suggests


class Judge:
    def __init__(self, claim: FamilyClaim) -> None:
        self.claim, self.parameters = claim, claim.graph.parameters
        self.family, self.arithmetic = Family(claim), Arithmetic(claim.id)
        self.reduction = cache(partial(Reduction, claim, possible=self.arithmetic.cases.possible))
        self.proofs: dict[str, list[Fact]] = {}  # by id, the facts that make up what is proved

    def results(self, with_table: bool = False) -> list[FamilyResult]:
        main, *lemmas = map(self.result, assertions(self.claim))
        wanted, counts, table = self.claim.property, tuple[str, ...](), tuple[str, ...]()
        if main.members or not main.vacuous:
            counts = self._derived(tables.counts, Reads.NOTHING)
            counts += () if {row[:3] for row in counts} == {"|V|", "|E|"} else self._counts_of_one()
            table = self._derived(tables.table, assertions(self.claim)[0].reads) if with_table else ()
        main = replace(main, property=tuple(line.text for line in wanted.lines), property_line=wanted.number)
        return [replace(main, graph=self.claim.graph.text, counts=counts, table=table), *lemmas]

    def _counts_of_one(self) -> tuple[str, ...]:
        """For want of a formula, those of the first member."""
        for values in self.family.members[:1]:
            with contextlib.suppress(Flaw, CannotEvaluate):
                members = self.family.built([values], Reads.NOTHING, FAR).members
                at = f" for {self._values(values)}" if values else ""
                return f"|V| = {len(members.names)}{at}", f"|E| = {len(members.edges)}{at}"
        return ()

    def result(self, assertion: Assertion) -> FamilyResult:
        search, obligations, still_open = Search(assertion, self.family), dict[Term, Need](), list[Term]()
        search.advance(NEAR)
        if search.failure or search.doubt:
            return self._weighed(search)
        try:
            obligations = self.reduction(assertion.reads).obligations(assertion)
        except (Irreducible, TooHard, Unbounded) as error:
            search.advance(FAR)
            why = str(error) if isinstance(error, Irreducible) else "its cases are too many or too tangled"
            return self._weighed(search, problem=f"no proof was tried, as {why}")
        if still_open := list(itertools.islice(self.arithmetic.unproved(obligations), MOST_OPEN)):
            return self._hunted(search, obligations, still_open)
        suggested = None if _has_instance(search) else self._find_instance(search, obligations)
        if search.failure or search.doubt or not _has_instance(search):
            return self._weighed(search, suggested=suggested, is_closed=True)
        assert all(map(self.arithmetic.holds, obligations))
        self.proofs[assertion.id] = list(dict.fromkeys(self.arithmetic.facts[each] for each in obligations))
        return replace(self._weighed(search), verdict=Verdict.PROVED, problem="", obligations=len(obligations))

    def _derived(self, derive: tables.Derivation, needed: Reads) -> tuple[str, ...]:
        """Those of the derived lines that are proved, just as if the author had typed them."""
        proved = []
        with contextlib.suppress(Irreducible, TooHard, Unbounded):
            for text in derive(self.reduction(needed), self.arithmetic):
                with contextlib.suppress(BadInput):  # too long for a line
                    assertion = Assertion("derived", self.claim, (parse_lemma(text, self.claim.names),), True)
                    search = Search(assertion, self.family)
                    search.advance(NEAR // 4)
                    if not search.failure and not search.doubt:
                        obligations = self.reduction(assertion.reads).obligations(assertion)
                        if any(self.arithmetic.unproved(obligations)):
                            break  # each failure is slow
                        proved.append(text)
        return tuple(proved)

    def _follow(self, search: Search, doubted: Iterable[Term]) -> Parameters | None:
        """Builds members where a solver thinks that these fail. Gives the parameters of one that is too large."""
        too_large = None
        for obligation in doubted:
            if (suggested := self.arithmetic.suggestion(obligation, self.parameters, FARTHEST)) is not None:
                try:
                    search.try_at(suggested)
                except CannotEvaluate:
                    too_large = min(too_large or suggested, suggested, key=order)
        return too_large

    def _find_instance(self, search: Search, obligations: Mapping[Term, Need]) -> Parameters | None:
        edges = make("or", *(edge.marked("edge").condition for edge in self.reduction(Reads.NOTHING).listed_edges))
        own = [
            conjunction(*split(o)[0]) for o, need in obligations.items() if not need.what and search.assertion.is_lemma
        ]
        never = (
            implication(conjunction(self.claim.condition, edges, *given), FALSE) for given in [[o] for o in own] or [[]]
        )
        suggested = self._follow(search, itertools.takewhile(lambda _: not _has_instance(search), never))
        search.advance(0 if _has_instance(search) or suggested else FAR // 20)
        return suggested

    def _hunted(self, search: Search, obligations: Mapping[Term, Need], still_open: Sequence[Term]) -> FamilyResult:
        suggested = self._follow(search, still_open)
        is_least = search.failure is not None and self._shrink(search, obligations)
        search.advance(0 if is_least or search.doubt else FAR // 20 if suggested and not search.failure else FAR)
        need = obligations[still_open[0]]
        statement = need.line.text + (need.what and f" (that {need.what})")
        goal = re.sub(r"@([0-9]+|[a-z]+)", _primes, show(still_open[0]))
        result = self._weighed(search, is_least, "no proof was found", suggested)
        return (
            result
            if search.failure or search.doubt
            else replace(result, open=Open(need.line.number, statement, clipped(goal, 600)))
        )

    def _shrink(self, search: Search, obligations: Iterable[Term]) -> bool:
        """Looks for a failure before the known one, and tells whether there is proved to be none."""
        for _ in range(MOST_SHRINKS):
            failure = search.failure
            assert failure is not None
            before = self._before(failure.parameters)
            waiting = [o for o in obligations if not self.arithmetic.holds(o)]
            earlier = [implication(conjunction(*split(o)[0], before), split(o)[1]) for o in waiting]
            if not (still_open := list(itertools.islice(self.arithmetic.unproved(earlier), 1))):
                return True
            self._follow(search, still_open)
            if search.failure is failure:
                break
        return False

    def _before(self, values: Parameters) -> Term:
        before = FALSE
        for x, value in reversed([(added(self.parameters), sum(values)), *zip(self.parameters, values, strict=True)]):
            before = make("or", make("<", x, number(value)), make("and", make("=", x, number(value)), before))
        return before

    def _weighed(
        self,
        search: Search,
        is_least: bool = False,
        problem: str = "",
        suggested: Parameters | None = None,
        is_closed: bool = False,
    ) -> FamilyResult:
        """Refuted, or else undecided. `is_closed`: its obligations are proved."""
        assertion, claim = search.assertion, self.claim
        line = assertion.lines[0] if assertion.is_lemma else claim
        text = line.text if assertion.is_lemma else claim.text.partition(":")[2].strip()
        result = partial(FamilyResult, assertion.id, claim.id, claim.file, line.number, text)
        found = partial(result, members=search.held, tried=self._tried(search))
        if search.failure:
            return found(Verdict.REFUTED, counterexample=self._counterexample(search, is_least or search.is_least))
        is_vacuous = is_closed and not (search.doubt or suggested or search.limit)
        if search.doubt:
            problem = self._at(search.doubt.parameters, search.doubt.flaw.problem)
        elif is_vacuous:
            lacking = "has an instance of it" if search.has_edge else "has an edge" if search.held else "exists"
            problem = f"vacuous: no member was found that {lacking}".replace(" that exists", "")
        elif is_closed:
            problem = "its obligations are proved, but no member to try it on is small enough to build"
        at = None if suggested is None else self._named(suggested)
        return found(Verdict.UNDECIDED, problem=problem, vacuous=is_vacuous, suggested=at)

    def _counterexample(self, search: Search, smallest: bool) -> Counterexample:
        assert search.failure is not None
        parameters, flaw = search.failure.parameters, search.failure.flaw
        flaws = [flaw, *(() if search.assertion.is_lemma else flaw.besides)]
        problem = self._at(parameters, "; also, ".join(each.problem for each in flaws))
        lines = sorted({number for each in flaws for number in each.lines if number})
        statement = flaw.statement.text if flaw.statement else ""
        drawn = can_be_drawn(self.claim, parameters)
        return Counterexample(self._named(parameters), problem, smallest, statement, tuple(lines), drawn)

    def _named(self, values: Parameters) -> dict[str, int]:
        return {parameter.name: value for parameter, value in zip(self.parameters, values, strict=True)}

    def _values(self, values: Parameters) -> str:
        return ", ".join(f"{name} = {value}" for name, value in self._named(values).items())

    def _at(self, values: Parameters, problem: str) -> str:
        return f"at {self._values(values)}, {problem}" if values else problem

    def _tried(self, search: Search) -> str:
        last, others = search.last_in_order, search.held - search.in_order
        if not last:
            return f"{search.held} member{'' if search.held == 1 else 's'}" + (search.limit and f": {search.limit}")
        first = "the first member" if search.in_order == 1 else f"the first {search.in_order:,} members"
        return f"{first}, up to {self._values(last)}" + (f", and {others} more" if others else "")


def _has_instance(search: Search) -> bool:
    return search.has_edge and (search.instances > 0 or not search.assertion.is_lemma)


def _primes(mark: re.Match[str]) -> str:
    """The reduction marks an index with its depth, or with what it is for."""
    return "'" * int(mark[1]) if mark[1].isdigit() else "'" if mark[1] == "other" else "_"
