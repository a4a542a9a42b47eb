"""Guesses from real runs how a sum or a count relates to totals that are known. Nothing here is trusted."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache
from math import lcm
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from proofcheck.kernel.kernel import is_recursive, mentioned
from proofcheck.kernel.terms import (
    Function,
    Sort,
    Term,
    applications,
    make,
    number,
    split,
    substitute,
    subterms,
    variable,
)
from proofcheck.notation.forms import ONE, ZERO, Defined, N, T, explicit, form_of, opened
from proofcheck.prover import aids
from proofcheck.prover.expansion import Expansion, recursion_of
from proofcheck.prover.guesses import Oracle, as_number, plain_hypotheses
from proofcheck.theory.theory import Theory


class Series(NamedTuple):
    """The sum of the first N steps, and step number T."""

    total: Term
    step: Term


def series_of(form: Term) -> Series:
    prefix, args, _ = recursion_of(form)
    return Series(prefix(*args, N), as_number(form.data.term(*args, T)))


def defined_series(functions: Sequence[Function], statement: Term, theory: Theory) -> list[Series]:
    """The definitions that add up a step, such as lights_before. A second argument is one that the statement has."""
    found = []
    for function in functions:
        body = theory.bodies[function]
        if function.sort is Sort.BOOL or not is_recursive(function, body) or len(function.params) > 2:
            continue
        n, rest = body.args[0].args[0], body.args[2]
        if rest.op == "+" and rest.args[0].data is function and not is_recursive(function, rest.args[1]):
            others = [param for param in function.params if param is not n]
            for value in [v for v in statement.variables if v.kind is others[0].kind] if others else [ZERO]:
                values = dict.fromkeys(others, value)
                total = substitute(function(*function.params), {**values, n: N})
                found.append(Series(total, substitute(rest.args[1], {**values, n: make("+", T, ONE)})))
    return found


def remainders(statement: Term) -> Iterator[tuple[Term, int]]:
    """Each form of which the statement takes a remainder, with the modulus."""
    for part in subterms(statement):
        if part.op == "%" and (modulus := part.args[1].value) and modulus.denominator == 1:
            yield from ((form, int(modulus)) for form in applications(part.args[0]) if form_of(form))


class Comparison(NamedTuple):
    """From `start` to `stop`, the steps of these series, each times its factor, add up to 0 or to at least 0."""

    parts: tuple[tuple[int, Series], ...]
    is_exact: bool
    start: Term
    stop: Term
    modulus: int = 0  # if not 0, they need only add up to a multiple of it

    def at(self, values: Mapping[Term, Term]) -> Comparison:
        parts = tuple((c, Series(*(substitute(term, values) for term in series))) for c, series in self.parts)
        return self._replace(parts=parts, start=substitute(self.start, values), stop=substitute(self.stop, values))

    def add_to(self, expansion: Expansion) -> Term:
        """Gives the place at which a step must be wrong, if the whole is."""
        free = [
            v for _, series in self.parts for v in series.total.variables + series.step.variables if v not in (N, T)
        ]
        params = {v: variable(f"#{place}") for place, v in enumerate(dict.fromkeys(free))}
        total, step = (
            substitute(_combined([(c, series[side]) for c, series in self.parts]), params) for side in (0, 1)
        )
        function = _step(tuple(params.values()), step)
        lemma, finder = aids.changes_somewhere(total, function, "!=" if self.is_exact else "<", self.modulus)
        values = {param: v for v, param in params.items()}
        expansion.add((lemma, {**values, aids.START: self.start, N: self.stop}))
        expansion.unfold(function(*params, finder(*params, self.stop)))
        return finder(*params, self.stop)


@cache
def _step(params: tuple[Term, ...], body: Term) -> Defined:
    return explicit("step", (*params, T), body)


def _combined(parts: list[tuple[int, Term]]) -> Term:
    total = ZERO
    for factor, term in parts:
        total = make("+", total, make("*", number(factor), term))
    return total


class Comparer:
    """Relates the steps of a sum or a count to those of known series."""

    def __init__(self, statement: Term, known: list[Series], theory: Theory, oracle: Oracle) -> None:
        self.hypotheses, self.oracle, self.statement = plain_hypotheses(statement), oracle, statement
        kinds = [v.kind for v in theory.scope.variables.values() if v.kind]
        self.ends = {kind: kind.numbered_by.bounds[1] for kind in kinds if kind.numbered_by and kind.numbered_by.bounds}
        # The plainest come first: a step of 1 everywhere, at the first place alone, and from the end of the path on.
        self.known = [Series(N, ONE), Series(make("min", N, ONE), as_number(make("=", T, ZERO)))]
        for end in dict.fromkeys(self.ends.values()):
            self.known.append(Series(make("max", ZERO, make("-", N, end)), as_number(make(">=", T, end))))
        # And the steps 0, 1, 0, 1, ... and 0, 2, 4, 6, ...
        self.known.append(Series(make("floor", make("/", N, number(2))), make("%", T, number(2))))
        self.known.append(Series(make("*", N, make("-", N, ONE)), make("*", number(2), T)))
        self.known += known
        self.defined, self.bodies = known, theory.bodies

    def exact(self, form: Term, others: Sequence[Term]) -> list[Comparison]:
        """One equation for the whole range or, over all vertices, one on the path and one off it."""
        length, kind = recursion_of(form)[2], opened(form)[0].kind
        cuts = [[ZERO, length]] + ([[ZERO, make("+", self.ends[kind], ONE), length]] if kind in self.ends else [])
        # A condition such as j < i starts or stops at a place that the statement names.
        named = [v for v in form.variables if v.kind is kind and kind and kind.bounds]
        cuts += [[ZERO, place, length] for v in named for place in (v, make("+", v, ONE))]
        for candidates in (self.known, [*map(series_of, others), *self.known]) if others else [self.known]:
            for cut in cuts:
                found = [self._fitted(series_of(form), candidates, *span) for span in itertools.pairwise(cut)]
                if all(found):
                    return [comparison for comparison in found if comparison]
        return []

    def bounds(self, form: Term, sign: int, others: Sequence[Term]) -> list[Comparison]:
        """Series whose steps are at most the form's, or with sign -1 at least. The closest come first."""
        own, length = series_of(form), recursion_of(form)[2]
        candidates, steps, table = self._table(
            own, [*map(series_of, others), Series(ZERO, ZERO), *self.known], ZERO, length
        )
        gaps = sign * (steps[:, None] - table)
        order = [c for c in np.argsort(gaps.sum(axis=0), kind="stable") if len(gaps) and gaps[:, c].min() >= 0]
        order.sort(key=lambda column: candidates[column] not in map(series_of, others))
        return [Comparison(((sign, own), (-sign, candidates[c])), False, ZERO, length) for c in order]

    def congruent(self, form: Term, modulus: int) -> list[Comparison]:
        """Series whose steps leave the same remainders as the form's."""
        own, length = series_of(form), recursion_of(form)[2]
        candidates, steps, table = self._table(own, [Series(ZERO, ZERO), *self.known], ZERO, length)
        agreeing = np.flatnonzero(((steps[:, None] - table) % modulus == 0).all(axis=0)) if len(steps) else ()
        return [Comparison(((1, own), (-1, candidates[c])), True, ZERO, length, modulus) for c in agreeing]

    def under_foralls(self) -> list[Comparison]:
        """Defined series whose steps are constant, or bounded, only because of a `forall` among the hypotheses."""
        about = mentioned([split(self.statement)[1]], self.bodies)
        foralls = (h for h in split(self.statement)[0] if h.op == "not" and form_of(h.args[0]))

        def rank(pair: tuple[Term, Comparison]) -> tuple[bool, ...]:
            forall, comparison = pair
            series = comparison.parts[0][1]
            words = {part.function for part in applications(opened(forall.args[0])[3])}
            is_far = words.isdisjoint(part.function for part in applications(series.step))
            return series.total.function not in about, is_far, not comparison.is_exact

        return [c for _, c in sorted(((forall, c) for forall in foralls for c in self._under(forall)), key=rank)]

    def _under(self, forall: Term) -> Iterator[Comparison]:
        bound, low, high, inside = opened(forall.args[0])
        reach = 1 + max((int(part.data) for part in subterms(inside) if part.op == "num"), default=0)
        spans = [(low, high), (make("+", low, ONE), high)]
        spans += [(low, self.ends[bound.kind])] if bound.kind in self.ends else []
        settled = set[Series]()
        for start, stop in ((first, make("+", last, ONE)) for first, last in spans):
            free, _, before = self._table(Series(N, ONE), self.defined, start, stop)
            held, _, steps = self._table(Series(N, ONE), free, start, stop, forall)
            for series, column in zip(held, steps.T, strict=True) if len(steps) and held == free else ():
                old, is_exact = before[:, free.index(series)], bool(column.min() == column.max())
                for sign, end, was in ((1, column.min(), old.min()), (-1, column.max(), old.max())):
                    if end != was and abs(end) <= reach and series not in settled:
                        yield Comparison(((sign, series), (-sign * int(end), Series(N, ONE))), is_exact, start, stop)
                        settled |= {series} if is_exact else set()

    def _table(
        self, own: Series, candidates: list[Series], start: Term, stop: Term, *more: Term
    ) -> tuple[list[Series], NDArray[Any], NDArray[Any]]:
        """The candidates that have a value all along, the steps of `own`, and theirs."""
        last = [substitute(series.total, {N: stop}) for series in candidates]
        span = [make("<=", start, T), make("<", T, stop)]
        table = self.oracle(
            [*self.hypotheses, *more, *span], [own.step, *(series.step for series in candidates), *last]
        )
        steps, ends = table[:, 1 : 1 + len(candidates)], table[:, 1 + len(candidates) :]
        valued = np.flatnonzero(~np.isnan(steps + ends).any(axis=0))
        return [candidates[column] for column in valued], table[:, 0], steps[:, valued]

    def _fitted(self, own: Series, candidates: list[Series], start: Term, stop: Term) -> Comparison | None:
        candidates, steps, table = self._table(own, candidates, start, stop)
        if not len(steps) or np.isnan(steps).any():
            return None
        rows = np.unique(np.column_stack([table, steps]), axis=0)
        table, steps = rows[:, :-1], rows[:, -1]

        def solution(columns: list[int]) -> NDArray[Any] | None:
            factors = np.linalg.lstsq(table[:, columns], steps)[0]
            return factors if np.abs(table[:, columns] @ factors - steps).max() < 1e-6 else None

        singles = ([column] for column in range(len(candidates)) if solution([column]) is not None)
        columns = next(singles, list(range(len(candidates))))
        for column in columns[::-1]:
            fewer = [other for other in columns if other != column]
            columns = fewer if solution(fewer) is not None else columns
        if (factors := solution(columns)) is None:
            return None
        exact = [Fraction(factor).limit_denominator(12) for factor in factors]
        scale = lcm(*(factor.denominator for factor in exact))
        parts = [(int(-factor * scale), candidates[column]) for factor, column in zip(exact, columns, strict=True)]
        return Comparison(((scale, own), *parts), True, start, stop)
