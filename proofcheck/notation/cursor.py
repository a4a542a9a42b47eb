"""A parser's place in a text, and the moves that every part of the grammar makes from there."""

from collections.abc import Callable
from typing import Any

from proofcheck.errors import BadInput
from proofcheck.kernel.terms import Term, make
from proofcheck.notation.scope import Scope
from proofcheck.notation.tokens import MAX_DIGITS, NotationError, Token, tokenize

MAX_DEPTH = 120
MAX_SIZE = 3000


class Cursor:
    def __init__(self, text: str, scope: Scope, variables: tuple[Term, ...] = ()) -> None:
        self.text, self.scope = text, scope
        self.tokens = tokenize(text, scope.subscripted)
        self.variables = scope.variables | {v.name: v for v in variables}
        self.at = 0
        self.nesting = self.binding = 0  # how many expressions, and how many bound variables, are open
        self.summed: list[Token] = []  # the letters under a \sum, whose reach no bracket shows
        self.in_bars = False
        self.spellings: dict[str, str] = {}  # how each variable was typed where it was declared

    @property
    def next(self) -> Token:
        return self.tokens[self.at]

    def kinds_ahead(self, count: int) -> list[str]:
        return [token.kind for token in self.tokens[self.at : self.at + count]]

    def error(self, token: Token, problem: str) -> NotationError:
        return NotationError(self.text, token.column, problem)

    def accept(self, *kinds: str) -> Token | None:
        if self.next.kind not in kinds:
            return None
        self.at += 1
        return self.tokens[self.at - 1]

    def expect(self, kind: str, wanted: str = "") -> Token:
        return self.accept(kind) or self.unexpected(wanted or f"'{kind}'")

    def unexpected(self, wanted: str) -> Any:
        found = self.next.text if self.next.kind == "end" else f"'{self.next.text}'"
        raise self.error(self.next, f"Expected {wanted}, but found {found}.")

    def listed(self, item: Callable[[], Term], closing: str) -> list[Term]:
        outer, self.in_bars = self.in_bars, closing == "|"
        items = [item()]
        while self.accept(","):
            items.append(item())
        self.expect(closing)
        self.in_bars = outer
        return items

    def build(self, token: Token, op: str, *args: Term, data: Any = None) -> Term:
        for arg in args:
            if arg.opaque and arg.kind and op not in ("app", "=", "!=", "index"):
                problem = f"{arg.name} is a {arg.kind.name}, not a number: compare it with = or !=, or pass it on."
                raise self.error(token, problem)
        try:
            term = make(op, *args, data=data)
        except BadInput as error:
            raise self.error(token, str(error)) from None
        if term.depth > MAX_DEPTH or term.size > MAX_SIZE:
            raise self.error(token, f"Too large: the limits are {MAX_DEPTH} operations deep and {MAX_SIZE} in all.")
        if term.value and max(abs(term.value.numerator), term.value.denominator) >= 10**MAX_DIGITS:
            raise self.error(token, f"Numbers may have at most {MAX_DIGITS} digits.")
        return term
