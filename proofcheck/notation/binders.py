"""The grammar of the forms that bind a variable: `exists u: P`, `sum(i in [a, b]: E)`, and their LaTeX spellings."""

from __future__ import annotations

import itertools
import math
import re
from typing import TYPE_CHECKING, NamedTuple

from proofcheck.kernel.terms import INTEGER, Sort, Term, make, number, variable
from proofcheck.notation.forms import bind
from proofcheck.notation.precedence import IFF, OR, PRODUCT, SUM
from proofcheck.notation.tokens import Token, symbol

if TYPE_CHECKING:
    from proofcheck.notation.grammar import Parser

MAX_NESTING = 3
WORDS = ("exists", "count", "sum")  # they are names like any other to a user who has taken them
_DEPTHS = dict.fromkeys(["(", "[", "{", "\\{"], 1) | dict.fromkeys([")", "]", "}", "\\}"], -1)


class Binder(NamedTuple):
    token: Token
    bound: Term
    low: Term
    high: Term


def form_ahead(parser: Parser) -> Term | None:
    """The form that begins here, if one does."""
    token, kinds = parser.next, parser.kinds_ahead(4)
    word = token.kind
    if word == "name":
        name = symbol(token.text)
        is_taken = name in parser.variables or name in parser.scope.functions
        binds = kinds[1] == "name" if name == "exists" else _binds(parser)
        word = name if name in WORDS and (binds or not is_taken) else ""
    is_call = word in ("count", "sum") or (word in ("max", "min") and _binds(parser))
    if word in ("exists", "forall"):
        parser.at += 1
        return _quantified(parser, word)
    if is_call and kinds[1:2] == ["("]:
        parser.at += 2
        return _enclosed(parser, word, ")")
    if word in ("sum", "max", "min") and kinds[1:2] == ["_"]:
        parser.at += 2
        return _subscripted(parser, word)
    if kinds[:2] in (["#", "\\{"], ["|", "\\{"]):
        parser.at += 2
        count = _enclosed(parser, "count", "\\}")
        if kinds[0] == "|":
            parser.expect("|")
        return count
    if is_call:
        raise parser.error(token, f"Write {word}(...: ...). A form runs over {_runs_over(parser)}.")
    return None


def _binds(parser: Parser) -> bool:
    """Tells max(u: ...) from max(a, b)."""
    ahead = " ".join(parser.kinds_ahead(4 + 2 * MAX_NESTING)[1:])
    return re.match(r"\( (name , )*name (:|mid|in)( |$)", ahead) is not None


def _quantified(parser: Parser, word: str) -> Term:
    outer, binders = _opened(parser)
    if not parser.accept(":", ","):
        parser.unexpected("':' after the variables")
    inside = parser.expression(IFF if word == "forall" else OR)
    if parser.next.kind == "=>":
        raise parser.error(
            parser.next,
            "It is unclear how far 'exists' reaches. Write (exists i: A) => B, or exists i: (A => B).",
        )
    if token := parser.accept("<=>"):
        inside = parser.build(token, "<=>", inside, parser.expression(IFF + 1))
        if parser.next.kind == "<=>":
            raise parser.error(parser.next, "A chain of <=> can be read in two ways. Add brackets.")
    if word == "exists":
        return _closed(parser, "exists", outer, binders, inside)
    return make("not", _closed(parser, "exists", outer, binders, parser.build(binders[0].token, "not", inside)))


def _enclosed(parser: Parser, op: str, closing: str) -> Term:
    outer, binders = _opened(parser)
    if not parser.accept(":", "mid"):
        parser.unexpected("':' after the variables")
    first, *more = parser.listed(parser.expression, closing)
    if more:
        raise parser.error(binders[0].token, "This form holds a list, where one value is wanted.")
    return _closed(parser, op, outer, binders, first)


def _subscripted(parser: Parser, op: str) -> Term:
    r"""\sum_{i=0}^{k}, \sum_{0 \le i < k}, \sum_{u \in V} or \sum_u, and then one product."""
    braced = parser.accept("{")
    if parser.kinds_ahead(2) == ["name", "="] and braced:
        token, _, low = parser.expect("name"), parser.expect("="), parser.expression(SUM)
        for kind in ("}", "^"):
            parser.expect(kind)
        if parser.next.text.isdigit() and len(parser.next.text) > 1:
            raise parser.error(parser.next, "TeX raises only the first digit here. Put the upper end in braces.")
        binder = _ranged(parser, token, low, parser.atom())
    elif braced and parser.kinds_ahead(2)[-1] not in ("}", "in"):
        low, above = parser.expression(SUM), parser.accept("<") or parser.expect("<=")
        token, below = parser.expect("name", "a variable"), parser.accept("<") or parser.expect("<=")
        high = parser.expression(SUM)
        low = low if above.kind == "<=" else parser.build(above, "+", _whole(parser, above, "floor", low), number(1))
        high = high if below.kind == "<=" else parser.build(below, "-", _whole(parser, below, "ceil", high), number(1))
        binder = _ranged(parser, token, low, high)
        parser.expect("}")
    else:
        binder = _binder(parser)
        if braced:
            parser.expect("}")
    outer = _entered(parser, [binder])
    parser.summed.append(binder.token)
    start, inside = parser.at, parser.expression(PRODUCT)
    depths = itertools.accumulate(_DEPTHS.get(token.kind, 0) for token in parser.tokens[start : parser.at])
    if mods := [
        t for t, depth in zip(parser.tokens[start:], depths, strict=False) if t.kind in ("%", "//") and not depth
    ]:
        raise parser.error(mods[0], "It is unclear whether this applies to each term or to the whole. Add brackets.")
    return _closed(parser, op, outer, [binder], inside)


def _opened(parser: Parser) -> tuple[dict[str, Term], list[Binder]]:
    """A list of variables, each in reach of the ranges after it. Also gives the variables from before."""
    binders = [_binder(parser)]
    outer = _entered(parser, binders)
    while parser.kinds_ahead(3) in ([",", "name", ":"], [",", "name", ","], [",", "name", "in"]):
        parser.at += 1
        binders.append(_binder(parser))
        if binders[-2].bound.kind is not INTEGER and binders[-1].bound.kind is INTEGER:
            first = binders[-2].token
            raise parser.error(
                first, f"It is unclear whether the range is that of {first.text} too. Give each its own."
            )
        _entered(parser, binders[-1:])
    return outer, binders


def _binder(parser: Parser) -> Binder:
    token = parser.expect("name", "a variable")
    name = symbol(token.text)
    usual = parser.scope.variables.get(name.rstrip("'"))  # j' runs over what j does
    kind = usual.kind if usual else None
    if parser.accept("in"):
        if parser.accept("["):
            ends = parser.listed(lambda: parser.expression(SUM), "]")
            if len(ends) != 2:
                raise parser.error(token, "A range has two ends, as in [1, 9].")
            return _ranged(parser, token, *ends)
        if parser.next.text != "V" or not (usual and usual.opaque):
            parser.unexpected("a range [a, b]")
        parser.at += 1
        if [later.text for later in parser.tokens[parser.at : parser.at + 3]] == ["(", "C", ")"]:
            parser.at += 3
    if usual is None or kind is None or kind.bounds is None:
        problem = f"{token.text} needs a range. A form runs over {_runs_over(parser)}."
        raise parser.error(token, f"{problem} Without a range, 'forall' may stand only at the front.")
    _require_unused(parser, token)
    return Binder(token, variable(name, kind), *kind.bounds)


def _runs_over(parser: Parser) -> str:
    kinds = {v.kind: name for name, v in reversed(parser.scope.variables.items()) if v.kind and v.kind.bounds}
    usual = "".join(f"each {kind.name} {name}, " for kind, name in kinds.items())
    return f"{usual}{usual and 'or '}whole numbers, as in 'n in [1, 9]'"


def _require_unused(parser: Parser, token: Token) -> None:
    name = symbol(token.text)
    known = parser.variables.get(name)
    if parser.scope.is_constant(name) or (known and known.sort is Sort.REAL):
        raise parser.error(token, f"{token.text} already has a meaning, and cannot run over integers. Take another.")


def _ranged(parser: Parser, token: Token, low: Term, high: Term) -> Binder:
    """With a range of its own, any letter is a plain integer."""
    _require_unused(parser, token)
    low, high = _whole(parser, token, "ceil", low), _whole(parser, token, "floor", high)
    return Binder(token, variable(symbol(token.text)), low, high)


def _whole(parser: Parser, token: Token, rounding: str, end: Term) -> Term:
    rounded = parser.build(token, rounding, end)  # this also refuses a vertex or a condition
    return end if end.sort is Sort.INT else rounded


def _entered(parser: Parser, binders: list[Binder]) -> dict[str, Term]:
    parser.binding += len(binders)
    if parser.binding > MAX_NESTING:
        raise parser.error(binders[0].token, f"Forms such as exists and sum may nest {MAX_NESTING} deep.")
    outer = parser.variables
    parser.variables = outer | {binder.bound.name: binder.bound for binder in binders}
    return outer


def _closed(parser: Parser, op: str, outer: dict[str, Term], binders: list[Binder], inside: Term) -> Term:
    parser.variables, parser.binding = outer, parser.binding - len(binders)
    token = binders[0].token
    if op in ("exists", "count"):
        if inside.sort is not Sort.BOOL:
            raise parser.error(token, f"'{op}' works on a condition, but here it is given a number.")
    elif inside.sort is Sort.BOOL:
        raise parser.error(token, f"'{op}' works on numbers, but here it is given a condition. Did you mean count?")
    else:
        parser.build(token, "neg", inside)  # refuses a vertex
    # A function gives whole numbers, so a fraction is scaled up inside, and down again outside.
    scale = _denominator(inside) if inside.sort is Sort.REAL else 1
    if inside.sort is Sort.REAL:
        inside = parser.build(token, "floor", make("*", number(scale), inside))
    for binder in reversed(binders):
        if any(v.sort is Sort.REAL for part in (inside, binder.low, binder.high) for v in part.variables):
            raise parser.error(token, f"A real variable cannot stand inside '{op}'. Use whole numbers.")
        inside = bind(op, binder.bound, binder.low, binder.high, inside)
        op = "sum" if op == "count" else op
    return inside if scale == 1 else parser.build(token, "/", inside, number(scale))


def _denominator(term: Term) -> int:
    """A number whose product with the term is always whole."""
    if term.sort is not Sort.REAL or term.value is not None:
        return term.value.denominator if term.value else 1
    if term.op == "/":
        return _denominator(term.args[0]) * abs(term.args[1].value.numerator if term.args[1].value else 1)
    parts = map(_denominator, term.args)
    return math.prod(parts) if term.op == "*" else math.lcm(*parts)
