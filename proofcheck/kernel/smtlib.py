"""Translates obligations to SMT-LIB 2.6. Both solvers read this text, and it is what gets exported.

A fraction is carried as a numerator over a fixed denominator, so only real variables bring in real arithmetic.
floor(x/c) becomes a new integer q with c*q <= x < c*q + c: the standard linear logics have no `div`.
"""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from proofcheck.kernel.terms import COMPARISONS, Sort, Term, make

_SORTS = {Sort.BOOL: "Bool", Sort.INT: "Int", Sort.REAL: "Real"}
_MACROS = {"abs": "(ite (< x 0) (- x) x)", "min": "(ite (< x y) x y)", "max": "(ite (< x y) y x)"}
# Solvers reserve many plain words (exp, select, set, ...). Other names get a suffix, so none can be one of those.
_SAFE = re.compile(r"[A-Za-z][0-9]*|[A-Za-z]{1,2}_[A-Za-z]|phi|deg|os|light|heavy|leaf|bare|loaded|rank")


@dataclass(frozen=True)
class Obligation:
    """The premises imply the goal. Free variables stand for arbitrary numbers.

    With `opaque_rounding` the solvers know nothing of floor and ceil beyond the premises.
    """

    title: str
    premises: tuple[tuple[str, Term], ...]  # each with the name of the fact it comes from
    goal: Term
    opaque_rounding: bool = False
    instances: tuple[Mapping[Term, Term], ...] = field(default=(), compare=False)  # what each premise put for variables


class _Number(NamedTuple):
    numerator: str
    denominator: int = 1
    real: bool = False


def _numeral(value: int, real: bool = False) -> str:
    digits = f"{abs(value)}.0" if real else str(abs(value))
    return f"(- {digits})" if value < 0 else digits


def _times(factor: int, text: str, real: bool) -> str:
    return text if factor == 1 else f"(* {_numeral(factor, real)} {text})"


class Translation:
    """Collects the declarations that the formulas translated so far need."""

    def __init__(self, opaque_rounding: bool = False) -> None:
        self.opaque_rounding = opaque_rounding
        self.declarations: list[str] = []
        self.real = self.nonlinear = False
        self._names: dict[object, str] = {}
        self._taken: set[str] = set()
        self._formulas: dict[Term, str] = {}
        self._numbers: dict[Term, _Number] = {}

    @property
    def logic(self) -> str:
        if self.real:
            return "AUFNIRA" if self.nonlinear else "AUFLIRA"
        return "QF_UFNIA" if self.nonlinear else "QF_UFLIA"

    def _declare(self, owner: object, wish: str, signature: str, command: str = "declare-fun") -> str:
        if owner not in self._names:
            stem = re.sub(r"[^A-Za-z0-9_]", "_", wish.replace("'", "_prime"))
            name = stem if _SAFE.fullmatch(stem) else f"{stem}_"
            while name in self._taken:
                name = f"{stem}_{len(self._taken)}" if name in (stem, f"{stem}_") else name + "_"
            self._names[owner] = name
            self._taken.add(name)
            self.declarations.append(f"({command} {name} {signature})")
        return self._names[owner]

    def _symbol(self, term: Term) -> str:
        if term.op == "var":
            return self._declare(term, term.name, f"() {_SORTS[term.sort]}")
        function = term.function
        # A fractional argument is in range only where it is whole, and there it equals its floor.
        args = [self.number(arg if arg.sort is Sort.INT else make("floor", arg)).numerator for arg in term.args]
        name = self._declare(function, function.name, f"({' '.join(['Int'] * len(args))}) {_SORTS[function.sort]}")
        return f"({name} {' '.join(args)})" if args else name

    def formula(self, term: Term) -> str:
        if term not in self._formulas:
            if term.op == "app":
                text = self._symbol(term)
            elif term.op in COMPARISONS:
                (left, right), _, _ = self._aligned(*term.args)
                text = f"({'distinct' if term.op == '!=' else term.op} {left} {right})"
            elif term.args:
                op = {"<=>": "=", "if": "ite"}.get(term.op, term.op)
                text = f"({op} {' '.join(map(self.formula, term.args))})"
            else:
                text = {"true": "true", "false": "false"}[term.op]
            self._formulas[term] = text
        return self._formulas[term]

    def number(self, term: Term) -> _Number:
        if term not in self._numbers:
            self._numbers[term] = self._translate(term)
        return self._numbers[term]

    def _aligned(self, *terms: Term) -> tuple[list[str], int, bool]:
        """Numerators over one denominator, all of one sort."""
        numbers = [self.number(term) for term in terms]
        denominator = math.lcm(*[n.denominator for n in numbers])
        real = any(n.real for n in numbers)
        texts = [n.numerator if n.real == real else f"(to_real {n.numerator})" for n in numbers]
        scaled = [_times(denominator // n.denominator, text, real) for n, text in zip(numbers, texts, strict=True)]
        return scaled, denominator, real

    def _scaled(self, term: Term, factor: Fraction) -> _Number:
        text, denominator, real = self.number(term)
        return _Number(_times(factor.numerator, text, real), denominator * factor.denominator, real)

    def _translate(self, term: Term) -> _Number:
        op, args = term.op, term.args
        if term.value is not None:
            return _Number(_numeral(term.value.numerator), term.value.denominator)
        if op in ("var", "app"):
            self.real |= term.sort is Sort.REAL
            return _Number(self._symbol(term), 1, term.sort is Sort.REAL)
        if op == "index":
            return self.number(args[0])
        if op in ("floor", "ceil"):
            return self._rounded(op, self.number(args[0]))
        if op == "%":
            return self.number(make("-", args[0], make("*", args[1], make("floor", make("/", *args)))))
        if op in ("*", "/") and args[1].value is not None:
            return self._scaled(args[0], args[1].value if op == "*" else 1 / args[1].value)
        if op == "*" and args[0].value is not None:
            return self._scaled(args[1], args[0].value)
        if op == "if":
            (then, otherwise), denominator, real = self._aligned(*args[1:])
            return _Number(f"(ite {self.formula(args[0])} {then} {otherwise})", denominator, real)
        texts, denominator, real = self._aligned(*args)
        if op == "*":
            self.nonlinear = True
            denominator *= denominator
        if op in _MACROS:
            sort = "Real" if real else "Int"
            params = " ".join(f"({name} {sort})" for name in "xy"[: len(args)])
            body = _MACROS[op].replace("0", _numeral(0, real))
            op = self._declare((op, real), op, f"({params}) {sort} {body}", "define-fun")
        return _Number(f"({'-' if op == 'neg' else op} {' '.join(texts)})", denominator, real)

    def _rounded(self, op: str, inner: _Number) -> _Number:
        text, denominator, real = inner
        if denominator == 1 and not real:
            return inner
        if self.opaque_rounding:
            signature = f"({'Real' if real else 'Int'}) Int"
            return _Number(f"({self._declare((op, denominator, real), f'{op}_over_{denominator}', signature)} {text})")
        is_new = (op, inner) not in self._names
        name = self._declare((op, inner), op, "() Int")
        if is_new:
            multiple = _times(denominator, f"(to_real {name})" if real else name, real)
            gap = f"(- {text} {multiple})" if op == "floor" else f"(- {multiple} {text})"
            bounds = f"(<= {_numeral(0, real)} {gap}) (< {gap} {_numeral(denominator, real)})"
            self.declarations.append(f"(assert (and {bounds}))")
        return _Number(name)


def comment(text: str) -> str:
    """One line of printable ASCII, so that no text can end the comment early."""
    return "; " + re.sub(r"[^ -~]", " ", text)


class Script(NamedTuple):
    logic: str
    body: str  # declarations and assertions; unsatisfiable exactly when the obligation holds


def translate(obligation: Obligation) -> Script:
    translation = Translation(obligation.opaque_rounding)
    lines, previous = [], None
    for source, premise in obligation.premises:
        if source != previous:
            lines.append(comment(previous := source))
        lines.append(f"(assert {translation.formula(premise)})")
    lines += ["; the goal, denied", f"(assert (not {translation.formula(obligation.goal)}))"]
    return Script(translation.logic, "\n".join([*translation.declarations, *lines]))


def standalone(obligation: Obligation, statement: str) -> str:
    """A whole file that any solver can read."""
    logic, body = translate(obligation)
    head = [comment(f"Proves {obligation.title}"), comment(statement), "(set-info :smt-lib-version 2.6)"]
    return "\n".join([*head, f"(set-logic {logic})", "(set-info :status unsat)", body, "(check-sat)", "(exit)", ""])
