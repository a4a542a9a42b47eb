"""Ways to find the instances that close a lemma, the cheapest first. The kernel checks whatever they find."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from proofcheck.kernel.kernel import Instance, goal, induction_goals, is_recursive, mentioned, premise
from proofcheck.kernel.terms import Sort, Term, applications, linear_form, make, substitute
from proofcheck.notation.forms import ONE, N, form_of, opened
from proofcheck.prover.attempt import Attempt
from proofcheck.prover.expansion import UPPER, Expansion, bounds_needed, spoken_of
from proofcheck.prover.guesses import Oracle
from proofcheck.prover.instances import Source, pick
from proofcheck.prover.selection import Budget, select
from proofcheck.prover.series import Comparer, defined_series, remainders, series_of
from proofcheck.prover.witnesses import add_witnesses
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
        if not _involves_forms(term, sources):
            yield []
            return
        definitions = [source for source in sources if source.defines and source.at is None]
        seen = pick(term, sources if is_cited else definitions)
        lemmas = [s for s in sources if not s.defines and self._shares_a_term(s.fact.statement, term)]
        seen += [] if is_cited else pick(term, lemmas, rounds=1)
        known = [premise(*instance) for instance in seen if _has_forms(instance[0].statement)]
        if not known and not _has_forms(term):
            yield []
            return
        stated = [premise(source.fact, source.at) for source in sources if source.at is not None]

        def started(settled: Sequence[Term] = ()) -> Expansion:
            expansion = Expansion(term, *stated)
            expansion.settled.update(settled)
            expansion.meet(term)
            for fact in known[:8]:
                expansion.meet(fact, UPPER, depth=1)
            return expansion

        if is_cited or not guessing:
            yield started().finished()
        if not guessing:
            return
        forms = list(dict.fromkeys(form for form, _ in bounds_needed(make("and", statement, *known[:2]))))
        forms = [f for f in forms if f.name in ("sum", "count") and set(f.variables) <= set(statement.variables)]
        series = defined_series([source.defines for source in definitions if source.defines], statement, self.theory)
        comparer = Comparer(statement, series, self.theory, self.oracle)
        exact = {form: comparer.exact(form, forms[place + 1 :]) for place, form in enumerate(forms)}

        def guessed(besides: Term | None = None) -> Expansion:
            fitted = [form for form in forms if exact[form] and form is not besides]
            expansion = started(fitted)
            for comparison in (comparison for form in fitted for comparison in exact[form]):
                comparison.add_to(expansion)
            add_witnesses(statement, expansion, self.theory, self.oracle)
            return expansion

        unfitted = [(form, modulus) for form, modulus in remainders(statement) if form in exact and not exact[form]]
        congruences = [(form, c) for form, modulus in unfitted for c in comparer.congruent(form, modulus)[:2]]
        for form, comparison in congruences:
            expansion = started([form])
            comparison.add_to(expansion)
            yield expansion.finished()
        if congruences:
            return
        yield guessed().finished()
        if any(exact.values()):
            plain = started()
            add_witnesses(statement, plain, self.theory, self.oracle)
            yield plain.finished()
        # An equation that fits all small runs may still be false, so where one bound will do, that is tried too.
        needed = [(form, bound) for form, bound in dict.fromkeys(bounds_needed(statement)) if form in exact]
        needed = [(form, bound) for form, bound in needed if not exact[form] or (form, -bound) not in needed]
        bounds = [
            (f, c) for f, bound in needed for c in comparer.bounds(f, bound, [o for o in forms if o is not f])[:2]
        ]
        for form, comparison in bounds[:MOST_BOUNDS]:
            expansion = guessed(form)
            comparison.add_to(expansion)
            yield expansion.finished()
            # With no step below 0, a sum is also at least any one of its terms.
            for place in [v for v in statement.variables if v.kind and v.kind.bounds][:1] or [*expansion.places][-1:]:
                t = make("-", place, opened(form)[1])
                comparison._replace(stop=t).add_to(expansion)
                comparison._replace(start=make("+", t, ONE)).add_to(expansion)
                expansion.unfold(substitute(series_of(form).total, {N: make("+", t, ONE)}))
                yield expansion.finished()

    def _shares_a_term(self, lemma: Term, term: Term) -> bool:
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
