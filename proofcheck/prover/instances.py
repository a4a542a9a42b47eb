"""Guesses which instances of the cited facts a proof needs. Nothing here is trusted."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from proofcheck.kernel.kernel import Fact, Instance, is_recursive, premise
from proofcheck.kernel.ranges import meaning
from proofcheck.kernel.terms import Function, Sort, Term, applications, linear_form, make, number, split
from proofcheck.notation.forms import Defined
from proofcheck.prover.aids import COMPARED_AT

MOST_PER_FACT = 200

Values = dict[Term, Term]


class Source(NamedTuple):
    """A cited fact: a definition to unfold, a lemma to match, or a lemma at stated values."""

    fact: Fact
    defines: Function | None = None
    at: Mapping[Term, Term] | None = None


def pick(
    goal: Term, sources: Sequence[Source], rounds: int = 2, indices: Sequence[Term] | None = None, lean: bool = False
) -> list[Instance]:
    """Unfold the cited definitions wherever they occur, and match lemmas against the terms seen so far.

    With `indices`, a lemma's variables that have a range take just those values. `lean` leaves out what is
    seldom needed among many facts.
    """
    definitions = {source.defines: source.fact for source in sources if source.defines and source.at is None}
    lemmas = [source.fact for source in sources if not source.defines and source.at is None]
    if lean:
        definitions, lemmas = _lean(goal, definitions, lemmas)
    search = _Matcher(goal, definitions, indices)
    search.meet(goal)
    for source in sources:
        if source.at is not None:
            search.add(source.fact, {variable: _whole(variable, value) for variable, value in source.at.items()})
    for _ in range(rounds):
        found = [(fact, values) for fact in lemmas for values in itertools.islice(search.matches(fact), MOST_PER_FACT)]
        for fact, values in found:
            search.add(fact, values)
    order = {source.fact: position for position, source in enumerate(sources)}
    return sorted(search.instances.values(), key=lambda instance: order[instance[0]])


def _lean(goal: Term, definitions: dict[Function, Fact], lemmas: list[Fact]) -> tuple[dict[Function, Fact], list[Fact]]:
    """Without the steps of recursions, and pairs of edges, that the goal does not lead to at once."""
    own = {application.function for application in applications(goal)}
    unfolded = [definitions[f].statement for f in own if f in definitions and f.params and not _is_ranged(f)]
    own |= {application.function for application in applications(*unfolded)}
    kept = {f: fact for f, fact in definitions.items() if f in own or not _recursion_variable(fact.statement, f)}
    has_pairs = any(len(function.params) >= 2 and not isinstance(function, Defined) for function in own)
    return kept, [fact for fact in lemmas if has_pairs or len(fact.statement.variables) < 4]


def index_terms(*terms: Term) -> list[Term]:
    """What stands where a function expects a variable with a range."""
    found = (
        _shifted(arg)
        for application in applications(*terms)
        for param, arg in zip(application.function.params, application.args, strict=True)
        if param.kind and param.kind.bounds
    )
    return list(dict.fromkeys(found))


def _is_ranged(function: Function) -> bool:
    return any(param.ranged for param in function.params)


@lru_cache(maxsize=8192)
def _stands_alone(index: Term) -> bool:
    """A place at which two sums are compared. Nothing is said of it together with another place."""
    return any(application.name == COMPARED_AT for application in applications(index))


def _whole(variable: Term, value: Term) -> Term:
    return make("floor", value) if variable.sort is Sort.INT and value.sort is Sort.REAL else value


@lru_cache(maxsize=8192)
def _shifted(term: Term, by: int = 0) -> Term:
    """term + by in a tidy form, so that n + 1 - 1 and n give one instance."""
    if term.sort is not Sort.INT:
        term = make("floor", term)
    form = linear_form(term)
    constant = form.pop(None, Fraction(0)) + by
    if (
        constant.denominator != 1
        or list(form.values()) not in ([], [1])
        or any(a and a.sort is Sort.REAL for a in form)
    ):
        return make("+", term, number(by)) if by else term
    atom = next(iter(form), None)
    if atom is None:
        return number(constant)
    return make("+" if constant > 0 else "-", atom, number(abs(constant))) if constant else atom


@lru_cache(maxsize=1024)
def _patterns(statement: Term) -> list[tuple[Function, dict[Term, tuple[int, int]]]]:
    """For each application in a lemma, the arguments of the form x + c: by x, their position and c."""
    patterns = []
    for application in applications(meaning(statement)):
        places = {}
        for position, arg in enumerate(application.args):
            form = linear_form(arg)
            offset = form.pop(None, Fraction(0))
            if len(arg.variables) == 1 and form == {arg.variables[0]: 1} and offset.denominator == 1:
                places[arg.variables[0]] = (position, int(offset))
        if places:
            patterns.append((application.function, places))
    return patterns


@lru_cache(maxsize=1024)
def _recursion_variable(definition: Term, function: Function) -> Term | None:
    body = split(definition)[1].args[1]
    return body.args[0].args[0] if is_recursive(function, body) else None


def _alike(x: Term, y: Term) -> bool:
    """Whether a goal's variable is worth trying for a lemma's, even if no application suggests it."""
    a, b = x.kind, y.kind
    return x is y or bool(a and b and a.bounds and (a is b or a.numbered_by is b or b.numbered_by is a))


class _Matcher:
    def __init__(self, goal: Term, definitions: Mapping[Function, Fact], indices: Sequence[Term] | None) -> None:
        self.variables, self.indices = goal.variables, indices
        self.definitions = definitions
        self.instances: dict[tuple[Fact, frozenset[tuple[Term, Term]]], Instance] = {}
        self.seen: dict[Function, dict[tuple[Term, ...], None]] = {}

    def meet(self, term: Term, unfolding: frozenset[Function] = frozenset()) -> None:
        """A recursion is unfolded one step only, and at its start. `unfolding` are those that led to this term."""
        for application in applications(term):
            function, args = application.function, tuple(map(_shifted, application.args))
            self.seen.setdefault(function, {})[args] = None
            if function in self.definitions and function not in unfolding:
                fact, values = self.definitions[function], dict(zip(function.params, args, strict=True))
                if n := _recursion_variable(fact.statement, function):
                    self.add(fact, values, unfolding | {function})
                    self.add(fact, values | {n: number(0)}, unfolding | {function})
                else:
                    self.add(fact, values, unfolding)

    def add(self, fact: Fact, values: Values, unfolding: frozenset[Function] = frozenset()) -> None:
        key = (fact, frozenset(values.items()))
        if key not in self.instances:
            self.instances[key] = (fact, values)
            self.meet(premise(fact, values), unfolding)

    def candidates(self, statement: Term, group: tuple[Term, ...]) -> list[tuple[Term, ...]]:
        found = [
            tuple(_shifted(args[places[x][0]], -places[x][1]) for x in group)
            for function, places in _patterns(statement)
            if all(x in places for x in group)
            for args in self.seen.get(function, ())
        ]
        own = itertools.product(*([y for y in self.variables if _alike(x, y)] for x in group))
        if self.indices is None:
            return list(dict.fromkeys([*own, *found]))
        ranged = [place for place, x in enumerate(group) if x.ranged]
        if len(ranged) == len(group):
            return list(itertools.product(self.indices, repeat=len(group)))
        return [values for values in dict.fromkeys([*own, *found]) if all(values[p] in self.indices for p in ranged)]

    def matches(self, fact: Fact) -> Iterator[Values]:
        """Variables that share an application, such as i and a in phi(i, a), are matched together."""
        groups: list[tuple[Term, ...]] = []
        left = list(fact.statement.variables)
        for _, places in sorted(_patterns(fact.statement), key=lambda pattern: -len(pattern[1])):
            if all(x in left for x in places):
                groups.append(tuple(places))
                left = [x for x in left if x not in places]
        groups += [(x,) for x in left]
        for choice in itertools.product(*(self.candidates(fact.statement, group) for group in groups)):
            values = dict(zip(itertools.chain(*groups), itertools.chain(*choice), strict=True))
            indices = {value for x, value in values.items() if x.ranged}
            if len(indices) < 2 or not any(map(_stands_alone, indices)):
                yield values
