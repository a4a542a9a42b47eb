"""Hypotheses from `% proofcheck:` comments."""

from __future__ import annotations

import re
from dataclasses import replace

from proofcheck.errors import BadInput, nearest
from proofcheck.kernel.terms import TRUE, conjunction
from proofcheck.latex.context import Context, declared
from proofcheck.latex.document import Formula
from proofcheck.latex.tokens import Mistake, Token
from proofcheck.notation.parser import parse_term
from proofcheck.notation.scope import Scope
from proofcheck.notation.tokens import key
from proofcheck.theory.declarations import one_example
from proofcheck.theory.theory import Theory

_KEYWORDS = ("integers", "reals", "given", "let", "on", "skip")


class Directives:
    """Variables last to the end of the document, and all else to the end of the paragraph."""

    def __init__(self, theory: Theory, scope: Scope, directives: list[tuple[Token, int]]) -> None:
        self.theory, self.pending = theory, directives[::-1]
        self.current, self.paragraph = Context(scope), -1
        self.fresh = True  # no `given` since the last formula

    def context(self, formula: Formula, paragraph: int) -> Context:
        last_line = max((token.line for token in formula.tokens), default=formula.line)
        self.fresh = True
        while self.pending and self.pending[-1][0].line <= last_line:
            token, own = self.pending.pop()
            self._enter(own)
            try:
                self.current = self._after(*token.text[1:].partition(" ")[::2])
            except BadInput as error:
                raise Mistake(token.line, f"In this proofcheck comment: {error}") from None
        self._enter(paragraph)
        return self.current

    def _enter(self, paragraph: int) -> None:
        if paragraph != self.paragraph:
            self.current, self.paragraph = Context(self.current.scope), paragraph

    def _after(self, keyword: str, rest: str) -> Context:
        now, rest = self.current, rest.strip()
        if keyword.removesuffix("s") in ("integer", "real") and rest:
            return replace(now, scope=declared(now.scope, rest, real=keyword.startswith("real")))
        if keyword == "given":
            rest = re.sub(r"[A-Za-z][\w']*", lambda name: now.aliases.get(key(name[0]), name[0]), rest)
            given = conjunction(TRUE if self.fresh else now.given, parse_term(rest, now.scope, truth=True))
            self.fresh = False
            return replace(now, given=given, stated=True, skip="")
        if keyword == "let" and "=" in rest:
            name, _, value = rest.partition("=")
            parse_term(value, now.scope)
            return replace(now, aliases=now.aliases | {key(name): f"({value})"})
        if keyword == "on":
            example = self.theory.example(rest) if rest[:1].isalpha() else one_example(rest, None)
            return replace(now, example=example, stated=True, skip="")
        if keyword == "skip":
            return replace(now, skip="a proofcheck comment says so")
        forms = "'integers a, b', 'reals x', 'given CONDITION', 'let NAME = TERM', 'on CATERPILLAR' or 'skip'"
        raise BadInput(f"Write {forms}.{'' if keyword in _KEYWORDS else nearest(keyword, _KEYWORDS)}")
