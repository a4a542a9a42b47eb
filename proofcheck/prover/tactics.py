"""Ways to find the instances that close a lemma, the cheapest first. The kernel checks whatever they find."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial

from proofcheck.kernel.kernel import Instance, goal, induction_goals, is_recursive, mentioned, premise
from proofcheck.kernel.terms import Sort, Term, applications, linear_form, make, substitute
from proofcheck.notation.forms import ONE, N, form_of, opened
from proofcheck.prover.attempt import Attempt
from proofcheck.prover.expansion import UPPER, Expansion, bounds_needed, spoken_of
from proofcheck.prover.guesses import Oracle, add_witnesses
from proofcheck.prover.instances import Source, pick
from proofcheck.prover.selection import Budget, select
from proofcheck.prover.series import Comparer, Comparison, defined_series, remainders, series_of
from proofcheck.theory.claims import Lemma
from proofcheck.theory.theory import Theory

MOST_BOUNDS = 3
HANDFUL = 12
EFFORT = 5000  # instances, for a proof without induction; half as many go to those with it


@dataclass(frozen=True)
class Sketch:
    """A proof as it was guessed: for each goal, instances of facts that no kernel has made."""

    induction: Term | None
    instances: dict[Term, list[Instance]]


def goals(statement: Term, induction: Term | None) -> dict[str, Term]:
    return {"": goal(statement)} if induction is None else induction_goals(statement, induction)


class Tactics:
    def __init__(self, theory: Theory, oracle: Oracle) -> None:
        self.theory, self.oracle = theory, oracle

    def as_matched(self, lemma: Lemma, sources: list[Source]) -> Sketch | None:
        """The instances that the citations match, if they are so few that sifting them costs more than it saves."""
        if _involves_forms(lemma.statement, sources):
            return None
        found = {term: pick(term, sources) for term in goals(lemma.statement, lemma.induction).values()}
        return Sketch(lemma.induction, found) if max(map(len, found.values())) <= HANDFUL else None

    def as_cited(
        self, lemma: Lemma, sources: list[Source], thorough: bool = True, keep_all: bool = True
    ) -> tuple[Sketch, bool]:
        """From just these facts, and whether that closes it.

        thorough: search among their instances if need be. keep_all: cite each of them, needed or not.
        """
        found: dict[Term, list[Instance]] = {}
        closed = True
        for term in goals(lemma.statement, lemma.induction).values():
            for given in self._expansions(lemma.statement, term, sources, is_cited=True):
                instances = given + pick(spoken_of(term, given), sources)
                found.setdefault(term, instances)
                attempt = Attempt(term, instances, lemma.opaque_rounding)
                if (core := attempt.core_of_each() if keep_all else attempt.core()) is not None:
                    found[term] = core
                    break
            else:
                can_search = thorough and closed and not lemma.opaque_rounding
                if (
                    can_search
                    and (core := self._searched(lemma.statement, term, sources, Budget(EFFORT // 2))) is not None
                ):
                    found[term] = core
                else:
                    closed = False
        return Sketch(lemma.induction, found), closed

    def search(
        self, lemma: Lemma, sources: list[Source], inductions: bool = True, effort: int = EFFORT
    ) -> Sketch | None:
        """From any of these facts. Unless the lemma names a variable, induction is tried on each likely one."""
        tried = [lemma.induction, *(self._inductive(lemma.statement) if inductions and not lemma.induction else ())]
        # A sum up to one of the statement's variables asks for induction, so that comes first.
        tried.sort(key=lambda n: n is None or n not in _upper_ends(lemma.statement))
        direct, inductive = Budget(effort), Budget(effort // 2 if lemma.induction is None else effort)
        for n in tried:
            budget = direct if n is None else inductive
            found = {}
            for term in reversed(goals(lemma.statement, n).values()):  # the step is the likelier to fail
                if (instances := self._searched(lemma.statement, term, sources, budget, guessing=n is None)) is None:
                    break
                found[term] = instances
            else:
                return Sketch(n, found)
        return None

    def closes(self, statement: Term, term: Term, sources: list[Source]) -> bool:
        """Whether a search closes one goal of an induction."""
        return self._searched(statement, term, sources, Budget(EFFORT // 2), guessing=False) is not None

    def _searched(
        self, statement: Term, term: Term, sources: list[Source], budget: Budget, guessing: bool = True
    ) -> list[Instance] | None:
        expansions = self._expansions(statement, term, sources, is_cited=False, guessing=guessing)
        return select(term, sources, expansions, budget)

    def _inductive(self, statement: Term) -> list[Term]:
        """The integer variables that a recursion depends on."""
        bodies = self.theory.bodies
        found: list[Term] = []
        for application in applications(statement):
            below = mentioned([application.function(*application.function.params)], bodies)
            if any(f in bodies and is_recursive(f, bodies[f]) for f in below):
                found += [v for v in application.variables if v.sort is Sort.INT and not v.opaque]
        return list(dict.fromkeys(found))[:2]

    def _expansions(
        self, statement: Term, term: Term, sources: list[Source], is_cited: bool, guessing: bool = True
    ) -> Iterator[list[Instance]]:
        """Ever bolder sets of instances about the goal's forms. Without forms, just the empty one."""
        known = _known_of_forms(term, sources, is_cited) if _involves_forms(term, sources) else []
        if not known and not _has_forms(term):
            yield []
            return
        if is_cited or not guessing:
            yield _started(term, sources, known).finished()
        if guessing:
            yield from map(Expansion.finished, _Guesser(self, statement, term, sources, known).expansions())


class _Guesser:
    """Expansions that compare the statement's sums and counts with known series, as small runs suggest."""

    def __init__(self, tactics: Tactics, statement: Term, term: Term, sources: list[Source], known: list[Term]) -> None:
        self.theory, self.oracle, self.statement = tactics.theory, tactics.oracle, statement
        self.start = partial(_started, term, sources, known)
        forms = dict.fromkeys(form for form, _ in bounds_needed(make("and", statement, *known[:2])))
        self.forms = [f for f in forms if f.name in ("sum", "count") and set(f.variables) <= set(statement.variables)]
        defined = [source.defines for source in sources if source.defines and source.at is None]
        self.comparer = Comparer(statement, defined_series(defined, statement, self.theory), self.theory, self.oracle)
        self.exact = {form: self.comparer.exact(form, self.forms[at + 1 :]) for at, form in enumerate(self.forms)}

    def expansions(self) -> Iterator[Expansion]:
        if congruences := self._congruences():
            yield from (self._settling({form: [comparison]}) for form, comparison in congruences)
            return
        fitted = {form: comparisons for form, comparisons in self.exact.items() if comparisons}
        yield self._with_witnesses(fitted)
        # An equation that fits all small runs may still be false, so it is also left out, or a bound tried instead.
        if fitted:
            yield self._with_witnesses({})
        for form, bound in self._bounds()[:MOST_BOUNDS]:
            expansion = self._with_witnesses({other: fitted[other] for other in fitted if other is not form})
            bound.add_to(expansion)
            yield expansion
            yield from self._at_one_term(form, bound, expansion)

    def _settling(self, comparisons: Mapping[Term, list[Comparison]]) -> Expansion:
        expansion = self.start(comparisons)
        for comparison in itertools.chain(*comparisons.values()):
            comparison.add_to(expansion)
        return expansion

    def _with_witnesses(self, comparisons: Mapping[Term, list[Comparison]]) -> Expansion:
        expansion = self._settling(comparisons)
        add_witnesses(self.statement, expansion, self.theory, self.oracle)
        return expansion

    def _congruences(self) -> list[tuple[Term, Comparison]]:
        """For the forms that no equation fits, and of which the statement takes a remainder."""
        unfitted = [(form, modulus) for form, modulus in remainders(self.statement) if self.exact.get(form) == []]
        return [(form, c) for form, modulus in unfitted for c in self.comparer.congruent(form, modulus)[:2]]

    def _bounds(self) -> list[tuple[Term, Comparison]]:
        """For the forms that no equation fits, or for which a bound on one side will do."""
        needed = [(form, side) for form, side in dict.fromkeys(bounds_needed(self.statement)) if form in self.exact]
        return [
            (form, comparison)
            for form, side in needed
            if not self.exact[form] or (form, -side) not in needed
            for comparison in self.comparer.bounds(form, side, [other for other in self.forms if other is not form])[:2]
        ]

    def _at_one_term(self, form: Term, bound: Comparison, expansion: Expansion) -> Iterator[Expansion]:
        """With no step below 0, a sum is also at least any one of its terms."""
        for place in [v for v in self.statement.variables if v.kind and v.kind.bounds][:1] or [*expansion.places][-1:]:
            t = make("-", place, opened(form)[1])
            bound._replace(stop=t).add_to(expansion)
            bound._replace(start=make("+", t, ONE)).add_to(expansion)
            expansion.unfold(substitute(series_of(form).total, {N: make("+", t, ONE)}))
            yield expansion


def _known_of_forms(term: Term, sources: list[Source], is_cited: bool) -> list[Term]:
    """The instances near the goal that have a form in them."""
    seen = pick(term, [source for source in sources if is_cited or (source.defines and source.at is None)])
    if not is_cited:
        seen += pick(term, [s for s in sources if not s.defines and _shares_a_term(s.fact.statement, term)], rounds=1)
    return [premise(*instance) for instance in seen if _has_forms(instance[0].statement)]


def _started(term: Term, sources: list[Source], known: list[Term], settled: Iterable[Term] = ()) -> Expansion:
    expansion = Expansion(term, *(premise(source.fact, source.at) for source in sources if source.at is not None))
    expansion.settled.update(settled)
    expansion.meet(term)
    for fact in known[:8]:
        expansion.meet(fact, UPPER, depth=1)
    return expansion


def _shares_a_term(lemma: Term, term: Term) -> bool:
    """Whether a lemma has a form over the same term as one of the goal's, or says that something exists."""
    own = {application.data.term for application in applications(term) if form_of(application)}
    forms = [application for application in applications(lemma) if form_of(application)]
    return any(form.data.term in own or form.name not in ("sum", "count") for form in forms)


def _has_forms(term: Term) -> bool:
    return any(map(form_of, applications(term)))


def _involves_forms(term: Term, sources: list[Source]) -> bool:
    return _has_forms(term) or any(_has_forms(source.fact.statement) for source in sources)


def _upper_ends(statement: Term) -> set[Term]:
    forms = (form for form in applications(statement) if form_of(form) and form.name in ("sum", "count"))
    return {v for form in forms for v in linear_form(opened(form)[2]) if v and v.op == "var"}
