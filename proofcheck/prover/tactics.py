"""Ways to find the instances that close a lemma, the cheapest first. The kernel checks whatever they find."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import partial

from proofcheck.kernel.kernel import Instance, goal, induction_goals, is_recursive, mentioned, premise
from proofcheck.kernel.ranges import ranges, well_defined
from proofcheck.kernel.terms import (
    TRUE,
    Sort,
    Term,
    applications,
    conjunction,
    implication,
    linear_form,
    make,
    split,
    substitute,
)
from proofcheck.notation.forms import ONE, ZERO, N, form_of, opened, with_insides
from proofcheck.prover.aids import Aid, Sketch
from proofcheck.prover.arithmetic.linear import has_reals, is_nonlinear
from proofcheck.prover.arithmetic.polynomials import TooHard
from proofcheck.prover.arithmetic.sums import Sums, closed_form_instances
from proofcheck.prover.attempt import Attempt, Budget
from proofcheck.prover.expansion import UPPER, Expansion, bounds_needed, spoken_of
from proofcheck.prover.guesses import Oracle, add_witnesses
from proofcheck.prover.instances import Source, pick
from proofcheck.prover.selection import select
from proofcheck.prover.series import Comparer, Comparison, defined_series, remainders, series_of
from proofcheck.theory.claims import Lemma
from proofcheck.theory.theory import Theory

MOST_BOUNDS = 3
HANDFUL = 12
MOST_PARTS = 8
EFFORT = 5000  # instances, for a proof without induction; half as many go to those with it


def goals(statement: Term, induction: Term | None) -> dict[str, Term]:
    return {"": goal(statement)} if induction is None else induction_goals(statement, induction)


def parts(statement: Term) -> list[Term]:
    """Each conjunct of its conclusion and each direction of an equivalence, under the hypotheses."""
    hypotheses, conclusion = split(statement)
    if conclusion.op == "<=>":
        smaller = [make("=>", *conclusion.args), make("=>", *reversed(conclusion.args))]
    elif conclusion.op == "and":
        # A conjunct may have a value only where those before it hold.
        before = (
            conclusion.args[:place] if well_defined(c) is not TRUE else () for place, c in enumerate(conclusion.args)
        )
        smaller = [implication(conjunction(*guards), c) for guards, c in zip(before, conclusion.args, strict=True)]
    else:
        return [implication(conjunction(*hypotheses), conclusion)]
    return [part for each in smaller for part in parts(implication(conjunction(*hypotheses), each))]


class Tactics:
    def __init__(self, theory: Theory, oracle: Oracle) -> None:
        self.theory, self.oracle = theory, oracle
        self._parts: dict[tuple[object, ...], Sketch | None] = {}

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
        if sketch := _by_arithmetic(lemma.statement):
            return sketch
        tried = [lemma.induction, *(self.inductive(lemma.statement) if inductions and not lemma.induction else ())]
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

    def part_by_part(self, lemma: Lemma, sources: list[Source]) -> Sketch | None:
        """A search for each part, which has a budget, witnesses and an induction of its own."""
        smaller, lemmas = parts(lemma.statement), list[Instance]()
        if lemma.induction or not 1 < len(smaller) <= MOST_PARTS:
            return None
        for part in smaller:
            if (sketch := self.search_part(lemma, part, sources)) is None:
                return None
            lemmas.append((Aid("part", part, sketch=sketch), {}))
        term = goal(lemma.statement)
        glue = select(term, sources, [lemmas], Budget(EFFORT // 2))
        return None if glue is None else Sketch(None, {term: glue})

    def search_part(self, lemma: Lemma, part: Term, sources: list[Source]) -> Sketch | None:
        """The advice asks again for what the search has tried, so it is remembered."""
        key = part, *(source.fact for source in sources)
        if key not in self._parts:
            self._parts[key] = self.search(replace(lemma, statement=part, induction=None), sources, effort=EFFORT // 2)
        return self._parts[key]

    def linearised(self, sketch: Sketch) -> Sketch | None:
        """The same proof by linear steps, if it has products. The solvers may not follow it otherwise."""
        if not any(is_nonlinear(spoken_of(*step)) and not has_reals(step[0]) for step in sketch.instances.items()):
            return None
        with contextlib.suppress(TooHard):
            steps = {term: Sums().closing(term, given) for term, given in sketch.instances.items()}
            if None not in steps.values():
                return Sketch(sketch.induction, {term: found or [] for term, found in steps.items()})
        return None

    def closes(self, statement: Term, term: Term, sources: list[Source]) -> bool:
        """Whether a search closes one goal of an induction."""
        return self._searched(statement, term, sources, Budget(EFFORT // 2), guessing=False) is not None

    def _searched(
        self, statement: Term, term: Term, sources: list[Source], budget: Budget, guessing: bool = True
    ) -> list[Instance] | None:
        expansions = self._expansions(statement, term, sources, is_cited=False, guessing=guessing)
        return select(term, sources, expansions, budget)

    def inductive(self, statement: Term) -> list[Term]:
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
        closed = closed_form_instances(term, sources)
        start = partial(_started, term, sources, known, closed)
        if closed.keys() >= {form for form, _ in bounds_needed(term)} and closed:
            yield list(closed.values())
        if is_cited or not guessing:
            yield start().finished()
        if guessing:
            yield from map(Expansion.finished, _Guesser(self, statement, sources, known, start).expansions())


def _by_arithmetic(statement: Term) -> Sketch | None:
    """For products and sums of formulas, where no fact of the library is needed."""
    is_plain = all(map(form_of, applications(*with_insides(statement)))) and ranges(*statement.variables) is TRUE
    if is_plain and (is_nonlinear(statement) or _has_forms(statement)) and not has_reals(statement):
        with contextlib.suppress(TooHard):
            return Sums().proof(statement)
    return None


class _Guesser:
    """Expansions that compare the statement's sums and counts with known series, as small runs suggest."""

    def __init__(
        self,
        tactics: Tactics,
        statement: Term,
        sources: list[Source],
        known: list[Term],
        start: Callable[..., Expansion],
    ) -> None:
        self.theory, self.oracle, self.statement = tactics.theory, tactics.oracle, statement
        self.start = start
        forms = dict.fromkeys(form for form, _ in bounds_needed(make("and", statement, *known[:2])))
        self.forms = [f for f in forms if f.name in ("sum", "count") and set(f.variables) <= set(statement.variables)]
        self.defined = [source.defines for source in sources if source.defines and source.at is None]
        self.comparer = Comparer(
            statement, defined_series(self.defined, statement, self.theory), self.theory, self.oracle
        )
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
        yield from self._under_foralls(fitted)
        for form, bound in self._bounds()[:MOST_BOUNDS]:
            expansion = self._with_witnesses({other: fitted[other] for other in fitted if other is not form})
            bound.add_to(expansion)
            yield expansion
            yield from self._at_one_term(form, bound, expansion)

    def _under_foralls(self, fitted: Mapping[Term, list[Comparison]]) -> Iterator[Expansion]:
        """A `forall` in a hypothesis may settle a known series. It is then needed where that series would go astray."""
        for comparison in self.comparer.under_foralls()[:MOST_BOUNDS]:
            expansion = self._settling(fitted)
            place = comparison.add_to(expansion)
            expansion.places |= dict.fromkeys([make("-", place, ONE), place] if comparison.start.op == "+" else [place])
            yield expansion

    def _settling(self, comparisons: Mapping[Term, list[Comparison]]) -> Expansion:
        expansion = self.start(comparisons)
        for form, comparison in ((each, found) for each in comparisons for found in comparisons[each]):
            bound, low, _, _ = opened(form)
            place = comparison.add_to(expansion)
            for inner in self._inner(form):
                inner.at({bound: place if low is ZERO else make("+", low, place)}).add_to(expansion)
        return expansion

    def _inner(self, form: Term) -> list[Comparison]:
        """For the sums within a sum, at any value of its letter."""
        bound, low, high, inside = opened(form)
        sums = [part for part in applications(inside) if form_of(part) and part.name == "sum" and not bound.opaque]
        statement = make("=>", make("and", make("<=", low, bound), make("<=", bound, high)), self.statement)
        comparer = (
            Comparer(statement, defined_series(self.defined, statement, self.theory), self.theory, self.oracle)
            if sums
            else None
        )
        return [comparison for part in sums if comparer for comparison in comparer.exact(part, [])]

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


def _started(
    term: Term, sources: list[Source], known: list[Term], closed: Mapping[Term, Instance], settled: Iterable[Term] = ()
) -> Expansion:
    expansion = Expansion(term, *(premise(source.fact, source.at) for source in sources if source.at is not None))
    expansion.settled.update(settled, closed)
    for instance in closed.values():
        expansion.add(instance)
    expansion.meet(term)
    for fact in known[:8]:
        expansion.meet(fact, UPPER, depth=1)
    return expansion


def _shares_a_term(lemma: Term, term: Term) -> bool:
    """Whether a lemma has a form over the same term as one of the goal's, or says that something exists."""
    own = {application.data.term for application in applications(term) if form_of(application)}
    forms, concluded = (list(filter(form_of, applications(part))) for part in (lemma, split(lemma)[1]))
    return any(form.data.term in own for form in forms) or any(form.name not in ("sum", "count") for form in concluded)


def _has_forms(term: Term) -> bool:
    return any(map(form_of, applications(term)))


def _involves_forms(term: Term, sources: list[Source]) -> bool:
    return _has_forms(term) or any(_has_forms(source.fact.statement) for source in sources)


def _upper_ends(statement: Term) -> set[Term]:
    forms = (form for form in applications(statement) if form_of(form) and form.name in ("sum", "count"))
    return {v for form in forms for v in linear_form(opened(form)[2]) if v and v.op == "var"}
