"""The grammar of the forms that bind a variable: `exists u: P`, `sum(i in [a, b]: E)`, and their LaTeX spellings."""

import re
from abc import ABC, abstractmethod
from typing import NamedTuple

from proofcheck.kernel.terms import INTEGER, Sort, Term, make, number, variable
from proofcheck.notation.cursor import Cursor
from proofcheck.notation.forms import ONE, bind, scaled_up
from proofcheck.notation.precedence import IFF, OR, PRODUCT, SUM
from proofcheck.notation.tokens import Token, symbol

MAX_BOUND = 3
WORDS = ("exists", "count", "sum")  # they are names like any other to a user who has taken them
_DEPTHS = dict.fromkeys(["(", "[", "{", "\\{"], 1) | dict.fromkeys([")", "]", "}", "\\}"], -1)


class Binder(NamedTuple):
    token: Token
    bound: Term
    low: Term
    high: Term


class FormParser(Cursor, ABC):
    """The layer of the grammar that reads forms. The layer above says what may stand inside them."""

    @abstractmethod
    def expression(self, lowest: int = IFF) -> Term: ...

    @abstractmethod
    def atom(self) -> Term: ...

    def form_ahead(self) -> Term | None:
        """The form that begins here, if one does."""
        token, kinds = self.next, self.kinds_ahead(4)
        word = token.kind
        if word == "name":
            name = symbol(token.text)
            is_taken = name in self.variables or name in self.scope.functions
            binds = kinds[1] == "name" if name == "exists" else self._binds()
            word = name if name in WORDS and (binds or not is_taken) else ""
        is_call = word in ("count", "sum") or (word in ("max", "min") and self._binds())
        if word in ("exists", "forall"):
            self.at += 1
            return self._quantified(word)
        if is_call and kinds[1:2] == ["("]:
            self.at += 2
            return self._enclosed(word, ")")
        if word in ("sum", "max", "min") and kinds[1:2] == ["_"]:
            self.at += 2
            return self._subscripted(word)
        if kinds[:2] in (["#", "\\{"], ["|", "\\{"]):
            self.at += 2
            count = self._enclosed("count", "\\}")
            if kinds[0] == "|":
                self.expect("|")
            return count
        if is_call:
            raise self.error(token, f"Write {word}(...: ...). A form runs over {self._runs_over()}.")
        return None

    def _binds(self) -> bool:
        """Tells max(u: ...) from max(a, b)."""
        ahead = " ".join(self.kinds_ahead(4 + 2 * MAX_BOUND)[1:])
        return re.match(r"\( (name , )*name (:|mid|in)( |$)", ahead) is not None

    def _quantified(self, word: str) -> Term:
        outer, binders = self._binders()
        if not self.accept(":", ","):
            self.unexpected("':' after the variables")
        inside = self.expression(IFF if word == "forall" else OR)
        if self.next.kind == "=>":
            head = f"exists {binders[0].token.text}"
            problem = f"It is unclear how far 'exists' reaches. Write ({head}: A) => B, or {head}: (A => B)."
            raise self.error(self.next, problem)
        if token := self.accept("<=>"):
            inside = self.build(token, "<=>", inside, self.expression(IFF + 1))
            if self.next.kind == "<=>":
                raise self.error(self.next, "A chain of <=> can be read in two ways. Add brackets.")
        if word == "exists":
            return self._leave("exists", outer, binders, inside)
        return make("not", self._leave("exists", outer, binders, self.build(binders[0].token, "not", inside)))

    def _enclosed(self, op: str, closing: str) -> Term:
        outer, binders = self._binders()
        if not self.accept(":", "mid"):
            self.unexpected("':' after the variables")
        first, *more = self.listed(self.expression, closing)
        if more:
            raise self.error(binders[0].token, "This form holds a list, where one value is wanted.")
        return self._leave(op, outer, binders, first)

    def _subscripted(self, op: str) -> Term:
        r"""\sum_{i=0}^{k}, \sum_{0 \le i < k}, \sum_{u \in V} or \sum_u, and then one product."""
        if not self.accept("{"):
            binder = self._binder()
        elif self.kinds_ahead(2) == ["name", "="]:
            binder = self._from_to()
        else:
            binder = self._binder() if self.kinds_ahead(2)[-1] in ("}", "in") else self._inequalities()
            self.expect("}")
        outer = self._enter([binder])
        self.summed.append(binder.token)
        start, inside = self.at, self.expression(PRODUCT)
        depth = 0
        for token in self.tokens[start : self.at]:
            depth += _DEPTHS.get(token.kind, 0)
            if token.kind in ("%", "//") and not depth:
                raise self.error(
                    token, "It is unclear whether this applies to each term or to the whole. Add brackets."
                )
        return self._leave(op, outer, [binder], inside)

    def _from_to(self) -> Binder:
        token, _, low = self.expect("name"), self.expect("="), self.expression(SUM)
        for kind in ("}", "^"):
            self.expect(kind)
        if self.next.text.isdigit() and len(self.next.text) > 1:
            raise self.error(self.next, "TeX raises only the first digit here. Put the upper end in braces.")
        return self._ranged(token, low, self.atom())

    def _inequalities(self) -> Binder:
        low, above = self.expression(SUM), self.accept("<") or self.expect("<=")
        token, below = self.expect("name", "a variable"), self.accept("<") or self.expect("<=")
        high = self.expression(SUM)
        low = low if above.kind == "<=" else self.build(above, "+", self._rounded(above, "floor", low), ONE)
        high = high if below.kind == "<=" else self.build(below, "-", self._rounded(below, "ceil", high), ONE)
        return self._ranged(token, low, high)

    def _binders(self) -> tuple[dict[str, Term], list[Binder]]:
        """A list of variables, each in reach of the ranges after it. Also gives the variables from before."""
        binders = [self._binder()]
        outer = self._enter(binders)
        while self.kinds_ahead(3) in ([",", "name", ":"], [",", "name", ","], [",", "name", "in"]):
            self.at += 1
            binders.append(self._binder())
            if binders[-2].bound.kind is not INTEGER and binders[-1].bound.kind is INTEGER:
                first = binders[-2].token
                raise self.error(
                    first, f"It is unclear whether the range is that of {first.text} too. Give each its own."
                )
            self._enter(binders[-1:])
        return outer, binders

    def _binder(self) -> Binder:
        token = self.expect("name", "a variable")
        name = symbol(token.text)
        usual = self.scope.variables.get(name) or self.scope.variables.get(name.rstrip("'"))  # j' is like j
        kind = usual.kind if usual else None
        if self.accept("in"):
            if self.accept("["):
                ends = self.listed(lambda: self.expression(SUM), "]")
                if len(ends) != 2:
                    raise self.error(token, "A range has two ends, as in [1, 9].")
                return self._ranged(token, *ends)
            if self.next.text != "V" or not (usual and usual.opaque):
                self.unexpected("a range [a, b]")
            self.at += 1
            if [later.text for later in self.tokens[self.at : self.at + 3]] == ["(", "C", ")"]:
                self.at += 3
        if usual is None or kind is None or kind.bounds is None:
            problem = f"{token.text} needs a range. A form runs over {self._runs_over()}."
            raise self.error(token, f"{problem} Without a range, 'forall' may stand only at the front.")
        self._require_unused(token)
        return Binder(token, variable(name, kind), *kind.bounds)

    def _runs_over(self) -> str:
        kinds = {v.kind: name for name, v in reversed(self.scope.variables.items()) if v.kind and v.kind.bounds}
        usual = "".join(f"each {kind.name} {name}, " for kind, name in kinds.items())
        return f"{usual}{usual and 'or '}whole numbers, as in 'n in [1, 9]'"

    def _require_unused(self, token: Token) -> None:
        name = symbol(token.text)
        known = self.variables.get(name)
        if self.scope.is_constant(name) or (known and known.sort is Sort.REAL):
            raise self.error(token, f"{token.text} already has a meaning, and cannot run over integers. Take another.")

    def _ranged(self, token: Token, low: Term, high: Term) -> Binder:
        """With a range of its own, any letter is a plain integer."""
        self._require_unused(token)
        low, high = self._rounded(token, "ceil", low), self._rounded(token, "floor", high)
        return Binder(token, variable(symbol(token.text)), low, high)

    def _rounded(self, token: Token, rounding: str, end: Term) -> Term:
        rounded = self.build(token, rounding, end)  # this also refuses an opaque variable or a condition
        return end if end.sort is Sort.INT else rounded

    def _enter(self, binders: list[Binder]) -> dict[str, Term]:
        self.binding += len(binders)
        if self.binding > MAX_BOUND:
            raise self.error(binders[0].token, f"Forms such as exists and sum may nest {MAX_BOUND} deep.")
        outer = self.variables
        self.variables = outer | {binder.bound.name: binder.bound for binder in binders}
        return outer

    def _leave(self, op: str, outer: dict[str, Term], binders: list[Binder], inside: Term) -> Term:
        self.variables, self.binding = outer, self.binding - len(binders)
        token = binders[0].token
        if op in ("exists", "count"):
            if inside.sort is not Sort.BOOL:
                raise self.error(token, f"'{op}' works on a condition, but here it is given a number.")
        elif inside.sort is Sort.BOOL:
            raise self.error(token, f"'{op}' works on numbers, but here it is given a condition. Did you mean count?")
        else:
            self.build(token, "neg", inside)  # refuses an opaque variable
        inside, scale = scaled_up(inside)
        for binder in reversed(binders):
            if any(v.sort is Sort.REAL for part in (inside, binder.low, binder.high) for v in part.variables):
                raise self.error(token, f"A real variable cannot stand inside '{op}'. Use whole numbers.")
            inside = bind(op, binder.bound, binder.low, binder.high, inside)
            op = "sum" if op == "count" else op
        return inside if scale == 1 else self.build(token, "/", inside, number(scale))
