"""Lowered terms, names and comments as Coq text."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from proofcheck.kernel.kernel import Fact
from proofcheck.kernel.ranges import meaning
from proofcheck.kernel.terms import Function, Sort, Term, make
from proofcheck.prover.arithmetic.lowering import ZERO, lowered

WIDTH = 110
# Coq's own levels. An operand is put in brackets if its level is above what its side allows.
_INFIX = {
    "*": ("*", 40, 40, 39),
    "/": ("/", 40, 40, 39),
    "and": ("&&", 40, 10, 10),
    "or": ("||", 50, 10, 10),
    "+": ("+", 50, 50, 49),
    "-": ("-", 50, 50, 49),
    "=": ("=?", 70, 69, 69),
    "<=": ("<=?", 70, 69, 69),
    "<": ("<?", 70, 69, 69),
    "<=>": ("<==>", 85, 70, 70),
    "=>": ("==>", 90, 70, 90),
}


class Stated(NamedTuple):
    """A lowered condition that holds for all values of its variables, under its name in Coq."""

    name: str
    variables: tuple[Term, ...]
    condition: Term


def stated(name: str, statement: Term) -> Stated:
    return Stated(name, meaning(statement).variables, lowered(meaning(statement)))


class Names:
    """One Coq name for each function and fact."""

    def __init__(self) -> None:
        self._taken: set[str] = set()
        self._given: dict[object, str] = {}

    def give(self, key: object, wanted: str) -> str:
        name = self._given[key] = self.fresh(wanted)
        return name

    def fresh(self, wanted: str) -> str:
        stem = re.sub(r"[^A-Za-z0-9']+", "_", wanted).strip("_")
        name, count = stem, 1
        while name in self._taken:
            count += 1
            name = f"{stem}{count}"
        self._taken.add(name)
        return name

    def __getitem__(self, key: Function | Fact) -> str:
        """What a proof makes up on its way, such as the recursion behind a sum, is named when first asked for."""
        return self._given.get(key) or self.give(key, f"aid_{key.name}")

    def variables(self, variables: Sequence[Term]) -> dict[Term, str]:
        """A small letter stays, if it is free. No name of ours or Coq's is x and a number."""
        names: dict[Term, str] = {}
        for place, v in enumerate(variables):
            is_free = re.fullmatch("[a-z]'?", v.name) and v.name not in self._taken and v.name not in names.values()
            names[v] = v.name if is_free else f"x{place}"
        return names


@dataclass
class Printer:
    names: Names
    known: Mapping[Term, str]  # variables, and any terms that stand for themselves

    def __call__(self, term: Term, most: int = 200) -> str:
        text, level = (self.known[term], 0) if term in self.known else self._text(term)
        return f"({text})" if level > most else text

    def applied(self, head: str, args: Sequence[Term]) -> str:
        return " ".join([head, *(self(arg, 0) for arg in args)])

    def _text(self, term: Term) -> tuple[str, int]:
        op, args = term.op, term.args
        if op == "num":
            return str(term.data), 0
        if op in ("true", "false"):
            return op, 0
        if op == "app":
            return self.applied(self.names[term.function], args), 10 if args else 0
        hides_a_name = any(part in self.known for arg in args for part in (arg, *arg.args) if part.op == "floor")
        if not hides_a_name and (short := _abbreviation(term)):
            return self.applied(*short), 10
        if op == "floor":
            return self._text(args[0])
        if op == "if":
            return f"if {self(args[0], 90)} then {self(args[1], 90)} else {self(args[2])}", 200
        if op == "not":
            return self.applied("negb", args), 10
        if op == "neg":
            return f"- {self(args[0], 10)}", 35
        sign, level, left, right = _INFIX[op]
        return f" {sign} ".join([self(args[0], left), *(self(arg, right) for arg in args[1:])]), level


def _abbreviation(term: Term) -> tuple[str, Sequence[Term]] | None:
    """The notations of Base.v, which stand for just these terms."""
    args = term.args
    if term.op == "if" and term.sort is Sort.INT and args[0].op == "<":
        a, b = args[0].args
        if b is ZERO and args[1:] == (make("neg", a), a):
            return "absolute", [a]
        return {(a, b): ("smaller", [a, b]), (b, a): ("larger", [a, b])}.get((args[1], args[2]))
    if term.op == "neg" and args[0].op == "floor" and (division := args[0].args[0]).args[0].op == "neg":
        return "divide_up", [division.args[0].args[0], division.args[1]]
    if term.op == "-" and args[1].op == "*" and args[1].args[1].op == "floor":
        divisor, quotient = args[1].args
        return ("remainder", [args[0], divisor]) if quotient.args[0].args == (args[0], divisor) else None
    return None


def type_of(function: Function) -> str:
    return "Z -> " * len(function.params) + ("bool" if function.sort is Sort.BOOL else "Z")


def proposition(statement: Stated, names: Names) -> str:
    known = names.variables(statement.variables)
    holds = f"{Printer(names, known)(statement.condition, 50)} = true"
    return f"forall {' '.join(known.values())} : Z, {holds}" if known else holds


def filled(text: str, indent: str = "", hang: str = "    ") -> str:
    options = {"break_long_words": False, "break_on_hyphens": False}
    return textwrap.fill(text, WIDTH, initial_indent=indent, subsequent_indent=indent + hang, **options)  # type: ignore[arg-type]


def comment(*paragraphs: str, indent: str = "") -> str:
    """No text can end the comment, or open a string or another comment in it."""
    lines = []
    for paragraph in filter(None, paragraphs):
        plain = "".join(c if c.isprintable() else " " for c in paragraph)
        lines.append(filled(plain.replace("(*", "( *").replace("*)", "* )").replace('"', "''"), indent + "   ", "  "))
    return indent + "(* " + "\n".join(lines).lstrip() + " *)"
