"""Immutable, shared, well-sorted terms. Two terms are equal exactly when they are the same object."""

from __future__ import annotations

import math
import operator
import threading
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from enum import Enum
from fractions import Fraction
from functools import lru_cache
from typing import Any
from weakref import WeakValueDictionary

from proofcheck.errors import BadInput


class Sort(Enum):
    BOOL = "a truth value"
    INT = "a whole number"
    REAL = "a number"


@dataclass(frozen=True, eq=False)
class Kind:
    """What a variable ranges over.

    A kind with `numbered_by` is opaque: its members are integers only internally, and a plain number may stand
    for one only if it lies in the range of `numbered_by`.
    """

    name: str
    sort: Sort = Sort.INT
    bounds: tuple[Term, Term] | None = None
    numbered_by: Kind | None = None


INTEGER = Kind("integer")
REAL = Kind("real number", Sort.REAL)


@dataclass(frozen=True, eq=False)
class Function:
    """A function or constant. It has a value where its parameters are in range and `where` holds."""

    name: str
    params: tuple[Term, ...]
    sort: Sort
    where: Term
    tex: str = ""
    letter: str = ""  # typeset its argument i as letter_i
    needs: Term | None = None  # what each use must show besides, though its definition holds without it
    gives: Kind | None = None  # its values are members of this kind

    def __call__(self, *args: Term) -> Term:
        return make("app", *args, data=self)


@dataclass(frozen=True, eq=False, repr=False, slots=True, weakref_slot=True)
class Term:
    """Made by `make`. `data` is a number's value, a variable's (name, kind) or an application's function."""

    op: str
    args: tuple[Term, ...]
    data: Any
    sort: Sort
    variables: tuple[Term, ...]
    value: Fraction | None  # set for arithmetic on numerals alone
    size: int
    depth: int

    @property
    def function(self) -> Function:
        assert isinstance(self.data, Function)
        return self.data

    @property
    def name(self) -> str:
        return str(self.data.name if self.op == "app" else self.data[0])

    @property
    def kind(self) -> Kind | None:
        return self.data[1] if self.op == "var" else self.data.gives if self.op == "app" else None

    @property
    def ranged(self) -> bool:
        return self.kind is not None and self.kind.bounds is not None

    @property
    def opaque(self) -> bool:
        return self.kind is not None and self.kind.numbered_by is not None

    def __repr__(self) -> str:
        return f"{self.op}({', '.join(map(repr, self.args))})" if self.data is None else f"{self.data}{self.args}"


COMPARISONS: dict[str, Callable[[Any, Any], Any]] = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_ARITHMETIC: dict[str, tuple[int, Callable[..., Any]]] = {
    "+": (2, operator.add),
    "-": (2, operator.sub),
    "*": (2, operator.mul),
    "/": (2, operator.truediv),
    "%": (2, operator.mod),
    "min": (2, min),
    "max": (2, max),
    "neg": (1, operator.neg),
    "abs": (1, abs),
    "floor": (1, math.floor),
    "ceil": (1, math.ceil),
    "index": (1, operator.pos),
}
_CONNECTIVES = {"true": 0, "false": 0, "not": 1, "=>": 2, "<=>": 2, "and": None, "or": None}
_shared: WeakValueDictionary[tuple[Any, ...], Term] = WeakValueDictionary()
_sharing = threading.RLock()


def make(op: str, *args: Term, data: Any = None) -> Term:
    """The term `op(args)`, or BadInput if it is ill-sorted or divides by anything but a non-zero constant."""
    if op in ("and", "or"):
        args = tuple(part for arg in args for part in (arg.args if arg.op == op else (arg,)))
        if len(args) < 2:
            return args[0] if args else make("true" if op == "and" else "false")
    key = (op, args, data)
    term = _shared.get(key)
    if term is None:
        sort = _sort(op, args, data)
        variables = tuple(dict.fromkeys([v for arg in args for v in arg.variables]))
        size = 1 + sum([arg.size for arg in args])
        depth = 1 + max([arg.depth for arg in args], default=0)
        term = Term(op, args, data, sort, variables, _value(op, args, data), size, depth)
        if op == "var":
            object.__setattr__(term, "variables", (term,))
        with _sharing:  # another thread may have made the same term meanwhile
            term = _shared.setdefault(key, term)
    return term


def _value(op: str, args: tuple[Term, ...], data: Any) -> Fraction | None:
    if op == "num":
        return Fraction(data)
    if op in _ARITHMETIC and all(arg.value is not None for arg in args):
        return Fraction(_ARITHMETIC[op][1](*(arg.value for arg in args)))
    return None


def _expect(op: str, args: tuple[Term, ...], count: int | None, truth: bool) -> None:
    if count is not None and len(args) != count:
        raise BadInput(f"'{op}' takes {count} argument{'' if count == 1 else 's'}, not {len(args)}.")
    for arg in args:
        if (arg.sort is Sort.BOOL) != truth:
            wanted, found = ("conditions", "a number") if truth else ("numbers", "a condition")
            raise BadInput(f"'{op}' works on {wanted}, but here it is given {found}.")


def _sort(op: str, args: tuple[Term, ...], data: Any) -> Sort:
    if op == "num" and type(data) is int and data >= 0 and not args:
        return Sort.INT
    if op == "var" and not args:
        return Sort(data[1].sort)
    if op == "app":
        _expect(data.name, args, len(data.params), truth=False)
        return Sort(data.sort)
    if op in _CONNECTIVES:
        _expect(op, args, _CONNECTIVES[op], truth=True)
        return Sort.BOOL
    if op in COMPARISONS:
        _expect(op, args, 2, truth=False)
        return Sort.BOOL
    if op == "if":
        _expect(op, args[:1], 1, truth=True)
        _expect("else", args[1:], 2, truth=args[1].sort is Sort.BOOL)
        return args[1].sort if args[1].sort is args[2].sort else Sort.REAL
    if op not in _ARITHMETIC:
        raise BadInput(f"'{op}' is no operator.")
    _expect(op, args, _ARITHMETIC[op][0], truth=False)
    if op in ("/", "%") and not args[1].value:
        problem = "This divides by zero" if args[1].value == 0 else "This divisor is not a constant"
        raise BadInput(f"{problem}. Divide by a non-zero number, such as 2.")
    whole = op in ("floor", "ceil") or (op != "/" and all(arg.sort is Sort.INT for arg in args))
    return Sort.INT if whole else Sort.REAL


TRUE = make("true")
FALSE = make("false")


def number(value: int | Fraction) -> Term:
    if value.denominator != 1:
        return make("/", number(value.numerator), number(value.denominator))
    return make("num", data=int(value)) if value >= 0 else make("neg", number(-value))


def variable(name: str, kind: Kind = INTEGER) -> Term:
    return make("var", data=(name, kind))


def conjunction(*terms: Term) -> Term:
    return make("and", *dict.fromkeys(part for term in terms for part in conjuncts(term)))


def conjuncts(term: Term) -> tuple[Term, ...]:
    return () if term is TRUE else term.args if term.op == "and" else (term,)


def implication(hypothesis: Term, conclusion: Term) -> Term:
    return conclusion if hypothesis is TRUE or conclusion is TRUE else make("=>", hypothesis, conclusion)


def split(statement: Term) -> tuple[tuple[Term, ...], Term]:
    """A statement's hypotheses, left to right, and its conclusion."""
    hypotheses: tuple[Term, ...] = ()
    while statement.op == "=>":
        hypotheses += conjuncts(statement.args[0])
        statement = statement.args[1]
    return hypotheses, statement


def subterms(*terms: Term) -> Iterator[Term]:
    """Each distinct subterm once, in reading order."""
    seen: set[Term] = set()
    stack = list(reversed(terms))
    while stack:
        term = stack.pop()
        if term not in seen:
            seen.add(term)
            yield term
            stack.extend(reversed(term.args))


@lru_cache(maxsize=16384)
def applications(*terms: Term) -> tuple[Term, ...]:
    return tuple(term for term in subterms(*terms) if term.op == "app")


def substitute(term: Term, values: Mapping[Term, Term]) -> Term:
    """Put terms for variables, all at once. Terms bind no variables, so nothing can be captured."""
    done = dict(values)

    def visit(part: Term) -> Term:
        if not part.variables:
            return part
        if part not in done:
            done[part] = make(part.op, *map(visit, part.args), data=part.data)
        return done[part]

    return visit(term)


def rename(term: Term, functions: Mapping[Function, Function]) -> Term:
    """Put functions for functions."""
    data = functions.get(term.data, term.data) if term.op == "app" else term.data
    return make(term.op, *(rename(arg, functions) for arg in term.args), data=data)


def linear_form(term: Term) -> dict[Term | None, Fraction]:
    """The coefficient of each atom of a numeric term, with the constant under None."""
    if term.value is not None:
        return {None: term.value} if term.value else {}
    parts: list[tuple[Term, Fraction]]
    if term.op in ("+", "-"):
        parts = [(term.args[0], Fraction(1)), (term.args[1], Fraction(1 if term.op == "+" else -1))]
    elif term.op in ("neg", "index"):
        parts = [(term.args[0], Fraction(-1 if term.op == "neg" else 1))]
    elif term.op in ("*", "/") and (factor := term.args[1].value) is not None:
        parts = [(term.args[0], factor if term.op == "*" else 1 / factor)]
    elif term.op == "*" and (factor := term.args[0].value) is not None:
        parts = [(term.args[1], factor)]
    else:
        return {term: Fraction(1)}
    form: dict[Term | None, Fraction] = {}
    for part, scale in parts:
        for atom, coefficient in linear_form(part).items():
            form[atom] = form.get(atom, 0) + scale * coefficient
    return {atom: coefficient for atom, coefficient in form.items() if coefficient}
