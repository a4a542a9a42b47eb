"""Works out the table that an author would print: |V|, |E|, and the sums or differences case by case.

Each row is the text of a `so` line. Nothing here is trusted: a row is shown only once that text is proved.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from proofcheck.families.family import (
    ORDER,
    READINGS,
    SIZE,
    Line,
    Over,
    X,
    Y,
    all_applications,
    inside_of,
    over,
)
from proofcheck.families.proving import Arithmetic
from proofcheck.families.reduction import Piece, Reduction, Setting
from proofcheck.kernel.terms import (
    Sort,
    Term,
    applications,
    conjunction,
    conjuncts,
    make,
    number,
    substitute,
    variable,
)
from proofcheck.notation.printer import show
from proofcheck.prover.arithmetic.linear import is_nonlinear
from proofcheck.prover.arithmetic.lowering import fraction, lowered
from proofcheck.prover.arithmetic.polynomials import (
    Polynomial,
    TooHard,
    Unknowns,
    floors_in,
    replaced,
    tightened,
    unknown,
)
from proofcheck.prover.arithmetic.remainders import leaves

Derivation = Callable[[Reduction, Arithmetic], Iterator[str]]
Conditions = tuple[Term, ...]
MOST_ROWS = 120  # for one line
MOST_DIVISOR = 12
FEW_CASES = 3
_OUTSIDE = variable("#outside")


class Row(NamedTuple):
    conditions: Conditions
    value: Polynomial


def counts(reduction: Reduction, arithmetic: Arithmetic) -> Iterator[str]:
    line = Line(0, "")
    for count in (ORDER(), SIZE()):
        table = _Table(reduction, arithmetic, line)
        yield from table.texts(
            count, table.rows(Piece(line, (), line.condition, ()), reduction.term(count, Setting(line)))
        )


def table(reduction: Reduction, arithmetic: Arithmetic) -> Iterator[str]:
    forms = (part for line in reduction.claim.property.lines for part in all_applications(line.formula))
    quantities = (q for form in forms if isinstance(form.data, Over) for q in _quantities(form))
    for quantity in dict.fromkeys(quantities):
        form = over("sum", (X, Y) if Y in quantity.variables else (X,), quantity)
        for line, pieces in itertools.groupby(reduction.pieces_under(form, 0), lambda piece: piece.line):
            own, rows = _Table(reduction, arithmetic, line), []
            for piece in pieces:
                piece = piece.at(dict(zip(piece.indices, line.indices, strict=True)))
                rows += own.rows(piece, reduction.term(quantity, Setting(line).within(form.data.bound, piece)))
            yield from own.texts(quantity, rows)


def _quantities(form: Term) -> Iterator[Term]:
    """The numbers that a form reads off one vertex or edge, but for the labels themselves."""
    bound = form.data.bound

    def largest(term: Term) -> Iterator[Term]:
        is_number = term.sort is not Sort.BOOL and not term.opaque and term.op not in ("%", "if")
        if is_number and term.variables and set(term.variables) <= set(bound):
            if term.op != "app" or term.name != "f":
                yield substitute(term, dict(zip([v for v in bound if v in term.variables], (X, Y), strict=False)))
        else:
            for part in (
                (inside_of(term),) if isinstance(term.data, Over) else term.args[: 1 if term.op == "if" else None]
            ):
                yield from largest(part)

    return (
        term
        for term in largest(inside_of(form))
        if all(part.data in (*READINGS, ORDER, SIZE) for part in applications(term))
    )


class _Table:
    """The rows for the vertices or edges of one line."""

    def __init__(self, reduction: Reduction, arithmetic: Arithmetic, line: Line) -> None:
        self.arithmetic, self.cases, self.line, self.unknowns = arithmetic, arithmetic.cases, line, Unknowns()
        self.given = conjuncts(lowered(reduction.claim.condition))
        self.letters = (*reduction.claim.graph.parameters, *line.indices)
        numbers = [self.unknowns.number(letter) for letter in self.letters]  # so the letters come first
        self.indices = numbers[len(numbers) - len(line.indices) :]
        self._fixed, self._joined, self._rows_left = cache(self._fix), cache(self._join), MOST_ROWS

    def rows(self, piece: Piece, value: Term) -> list[Row]:
        value = self.arithmetic.in_closed_form(value, [*self.given, *conjuncts(piece.condition)])
        if applications(value):
            return []
        numerator, denominator = fraction(value)
        rows = []
        for conditions, term in self._branches(make("if", lowered(piece.condition), numerator, _OUTSIDE), (), ()):
            fixed = self._fixed(Row(conditions, Polynomial()))[0].items()
            term = substitute(term, {self.unknowns.terms[x]: self._term(at) for x, at in fixed if at.denominator == 1})
            row = Row(conditions, self.unknowns.polynomial(self.unknowns.tidied(term)) * Fraction(1, denominator))
            for case in self._by_remainders(row):
                rows.append(self._without_floors(case))
                self._rows_left -= 1
                if self._rows_left < 0:
                    raise TooHard
        return rows

    def _branches(self, term: Term, chosen: Conditions, implied: Conditions) -> Iterator[tuple[Conditions, Term]]:
        known = (*self.given, *chosen, *implied)
        branches = self.cases.branches(term, known, self.line.indices)
        if any(is_nonlinear(c) for more, _ in branches for c in more):  # as in |x|, where x is a product
            branches = [each for each in branches if not self.arithmetic.never(conjunction(*known, *each[0]))]
        elif not branches and term is not _OUTSIDE:
            yield chosen, term
        for more, rest in branches:
            yield from self._branches(rest, *((chosen + more, implied) if branches[1:] else (chosen, implied + more)))

    def _floors(self, row: Row) -> list[Term]:
        floors = floors_in(*row.conditions, *(self.unknowns.terms[x] for x in row.value.unknowns))
        return sorted((floor for floor in floors if floor.variables), key=lambda floor: floor.depth)

    def _remainders(self, floor: Term, row: Row) -> list[int]:
        a, c = floor.args[0].args
        options = range(c.data if c.data <= MOST_DIVISOR else 0)
        return [r for r in options if self.cases.possible(*self.given, *row.conditions, leaves(a, c.data, r))]

    def _by_remainders(self, row: Row) -> Iterator[Row]:
        """Authors write a case for odd n and one for even n, and no floor."""
        of_indices = (floor for floor in self._floors(row) if set(floor.variables) & set(self.line.indices))
        for floor in (*self._floors(Row((), row.value)), *of_indices):
            if 1 < len(remainders := self._remainders(floor, row)) <= FEW_CASES and not is_nonlinear(floor):
                a, c = floor.args[0].args
                for r in remainders:
                    yield from self._by_remainders(Row((*row.conditions, lowered(leaves(a, c.data, r))), row.value))
                return
        yield row

    def _without_floors(self, row: Row) -> Row:
        """Where the remainder is known, a floor becomes a fraction, and that remainder a condition."""
        value, exact, known = row.value, dict[Term, Term](), []
        for floor in self._floors(row):
            if len(remainders := self._remainders(floor, row)) == 1:
                a, c = replaced(floor.args[0].args[0], exact), floor.args[0].args[1]
                exact[floor] = make("/", make("-", a, number(remainders[0])), c)
                value = value.put(self.unknowns.number(floor), self._polynomial(exact[floor]))
                known.append(self._is_whole(self._polynomial(exact[floor])))
        return Row((*known, *(replaced(condition, exact) for condition in row.conditions)), value)

    def _is_whole(self, quotient: Polynomial) -> Term:
        """As a remainder, such as i % 4 = 3."""
        modulus = quotient.denominator
        numerator = quotient * (modulus if next((c for m, c in quotient.items() if m), 1) > 0 else -modulus)
        letters = Polynomial.of((monomial, c % modulus) for monomial, c in numerator.items() if monomial)
        return leaves(self.unknowns.term(letters), modulus, int(-numerator.get((), 0) % modulus))

    def _polynomial(self, term: Term) -> Polynomial:
        numerator, denominator = fraction(term)
        return self.unknowns.polynomial(numerator) * Fraction(1, denominator)

    def _fix(self, row: Row, parameters_too: bool = False) -> tuple[dict[int, Polynomial], list[Term]]:
        """The indices that have just one value on a row, and the conditions that are left."""
        values: dict[int, Polynomial] = {}
        xs = range(len(self.letters)) if parameters_too else self.indices
        for condition in (
            c
            for c in row.conditions
            if c.op == "<=" and not self.cases.possible(*self.given, *row.conditions, make("<", *c.args))
        ):
            gap = _put(self._polynomial(make("-", *condition.args)), values)
            for x in [x for x in xs if [m for m in gap if x in m] == [(x,)]][-1:]:
                value = unknown(x) - gap * Fraction(1, gap[x,])
                values = {y: other.put(x, value) for y, other in values.items()} | {x: value}
        at = {self.unknowns.terms[x]: self._term(value) for x, value in values.items()}
        return values, [substitute(condition, at) for condition in row.conditions]

    def _join(self, first: Row, *others: Row) -> Row | None:
        """One row for several, if the first formula serves all and some of their conditions describe all."""
        if not others or any(
            _put(first.value - other.value, self._fixed(other, parameters_too=True)[0]) for other in others
        ):
            return None
        either = make("or", *(conjunction(*row.conditions) for row in (first, *others)))
        stated = dict.fromkeys(condition for row in (first, *others) for condition in row.conditions)
        common = tuple(c for c in stated if not self.cases.possible(*self.given, either, make("not", c)))
        return None if self.cases.possible(*self.given, *common, make("not", either)) else Row(common, first.value)

    def _fewer(self, rows: list[Row]) -> list[Row]:
        alike = (tuple(row for row in rows if row.value == value) for value in dict.fromkeys(r.value for r in rows))
        for group in itertools.chain(alike, itertools.permutations(rows, 2)):
            if joined := self._joined(*group):
                return self._fewer([joined, *(row for row in rows if row not in group)])
        return rows

    def texts(self, quantity: Term, rows: list[Row]) -> Iterator[str]:
        for row in sorted(self._fewer(rows), key=self._place):
            values, conditions = self._fixed(row)
            ends = dict(zip((X, Y), (self._name(name, values) for name in self.line.names), strict=False))
            said = {
                part: variable(f"{part.name}({' -- '.join(ends[x] for x in part.args)})")
                for part in applications(quantity)
                if part.args
            }
            where = self._conditions(self.cases.pruned(conditions, self.given) or [])
            yield f"{show(replaced(quantity, said))} = {self._text(_put(row.value, values))}{where and ' for '}{where}"

    def _place(self, row: Row) -> tuple[list[tuple[int, Fraction]], list[str]]:
        """Rows go by where they start, and then by their remainders."""
        gaps = [self._polynomial(make("-", *reversed(c.args))) for c in row.conditions if c.op == "<="]
        starts = [
            [(len(gap) - (() in gap), -Fraction(gap.get((), 0)) / gap[x,]) for gap in gaps if gap.get((x,), 0) > 0]
            for x in self.indices
        ]
        remainders = [show(c) for c in row.conditions if c.op == "="]
        return [max(options, default=(0, Fraction(0))) for options in starts], remainders

    def _name(self, name: Term, values: dict[int, Polynomial]) -> str:
        indices = [self._text(_put(self._polynomial(index), values)) for index in name.args]
        return f"{name.name}({', '.join(indices)})" if indices else name.name

    def _conditions(self, conditions: Sequence[Term]) -> str:
        """Each comparison as a bound on its last letter, and the two bounds of a letter as one range."""
        sides: dict[tuple[int, bool], list[str]] = {}
        others = []
        for condition in conditions:
            if condition.op == "=" and condition.args[0].op == "%":
                others.append(self._remainder_text(condition))
                continue
            gap = self._polynomial(make("-", *reversed(condition.args))) if condition.op == "<=" else Polynomial()
            gap = gap and tightened(gap)
            alone = [x for x in gap.unknowns if x < len(self.letters) and [m for m in gap if x in m] == [(x,)]]
            if not alone:
                others.append(show(condition))
                continue
            x = alone[-1]
            sides.setdefault((x, gap[x,] > 0), []).append(self._text(unknown(x) - gap * Fraction(1, gap[x,])))
        ranges = []
        for x in sorted({x for x, _ in sides}, key=lambda x: (x not in self.indices, x)):
            letter = self.letters[x].name
            for low, high in itertools.zip_longest(sides.get((x, True), []), sides.get((x, False), [])):
                both = f"{letter} = {low}" if low == high else f"{low} <= {letter} <= {high}"
                ranges.append(both if low and high else f"{letter} >= {low}" if low else f"{letter} <= {high}")
        return ", ".join([*ranges, *others])

    def _remainder_text(self, condition: Term) -> str:
        (a, divisor), remainder = condition.args[0].args, condition.args[1]
        tidy = self._is_whole(self._polynomial(make("/", make("-", a, remainder), divisor)))
        (a, divisor), remainder = tidy.args[0].args, tidy.args[1]
        parity = "odd" if remainder.data else "even"
        return f"{parity}({self._text(self._polynomial(a))})" if divisor.data == 2 else show(tidy)

    def _term(self, polynomial: Polynomial) -> Term:
        term = self.unknowns.term(polynomial * polynomial.denominator)
        return term if polynomial.denominator == 1 else make("/", term, number(polynomial.denominator))

    def _text(self, polynomial: Polynomial) -> str:
        """As in (3n^2 + n)/2."""
        for x, floor in ((x, self.unknowns.terms[x]) for x in polynomial.unknowns):
            if floor.op == "floor" and all(c < 0 for m, c in self._polynomial(floor.args[0]).items() if m):
                polynomial = polynomial.put(x, -self.unknowns.polynomial(make("ceil", make("neg", floor.args[0]))))
        whole, text = polynomial * polynomial.denominator, ""
        order = sorted(whole, key=lambda monomial: (-len(monomial), monomial))
        first = next((monomial for monomial in order if whole[monomial] > 0), None)
        for monomial in sorted(order, key=lambda monomial: monomial != first):
            powers = (
                self._unknown(x) + (f"^{n}" if (n := len(list(same))) > 1 else "")
                for x, same in itertools.groupby(monomial)
            )
            sign, size = " - " if whole[monomial] < 0 else " + ", abs(whole[monomial])
            text += f"{sign}{size if size != 1 or not monomial else ''}{'*'.join(powers)}"
        text = text.removeprefix(" + ") if first is not None else "-" + text[3:] if text else "0"
        if polynomial.denominator == 1:
            return text
        return f"({text})/{polynomial.denominator}" if len(whole) > 1 else f"{text}/{polynomial.denominator}"

    def _unknown(self, x: int) -> str:
        term = self.unknowns.terms[x]
        if term.op in ("floor", "ceil"):
            return f"{term.op}({self._text(self._polynomial(term.args[0]))})"
        return term.name if term.op == "var" else f"({show(term)})"


def _put(polynomial: Polynomial, values: dict[int, Polynomial]) -> Polynomial:
    for x, value in values.items():
        polynomial = polynomial.put(x, value)
    return polynomial
