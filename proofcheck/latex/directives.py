"""The hypotheses under which a formula is stated, and how `% proofcheck:` comments give them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from proofcheck.errors import BadInput, clipped, nearest
from proofcheck.kernel.terms import INTEGER, REAL, TRUE, Term, applications, conjunction, variable
from proofcheck.latex.tex.document import Directive, Document
from proofcheck.latex.tex.tokens import Line, Mistake
from proofcheck.notation.parser import parse_term
from proofcheck.notation.scope import Scope
from proofcheck.notation.tokens import KEYWORDS, NAME, symbol
from proofcheck.theory.claims import Example
from proofcheck.theory.declarations import one_example
from proofcheck.theory.theory import Theory


@dataclass(frozen=True)
class Context:
    scope: Scope
    given: Term = TRUE
    aliases: Mapping[str, str] = field(default_factory=dict)
    example: Example | None = None
    stated: bool = False  # a comment gives all the hypotheses
    skip: bool = False  # a comment says to pass over the formula
    means: str = ""  # the statement that a formula without a relation stands for, with @ for itself
    knows_d: bool = False  # a comment uses d, which the paper lacks, in our sense


def declared(scope: Scope, names: str, real: bool) -> Scope:
    """The scope with these variables, which hide any names of ours."""
    scope = scope.copy()
    for name in map(symbol, names.replace(",", " ").split()):
        if not re.fullmatch(r"(?:[A-Za-z]|\\math..\{\w\})[A-Za-z0-9_]*'*", name) or name in KEYWORDS:
            raise BadInput(f"'{clipped(name, 20)}' cannot name a variable. List names, as in 'integers a, b'.")
        scope.functions.pop(scope.resolve(name), None)
        scope.variables[name] = variable(name, REAL if real else INTEGER)
        scope.subscripted -= {name}
    return scope


_KEYWORDS = ("integers", "reals", "given", "let", "on", "skip", "caterpillar", "as published")
_FORMS = "'integers a, b', 'reals x', 'given CONDITION', 'let NAME = TERM', 'on CATERPILLAR', 'skip', 'caterpillar'"


class Directives:
    """Reads the comments in order. Variables last to the end of the file, and all else to the next blank line."""

    def __init__(self, theory: Theory, scope: Scope, document: Document) -> None:
        self.theory, self.words, self.pending = theory, document.words, document.directives[::-1]
        self.current, self.paragraph = Context(scope), -1
        self.fresh = True  # no `given` since the last formula
        self.opted_in = False  # a comment so far asks for our meanings, or uses one
        self.uses_d = False

    def at(self, place: int, line: Line, names: Mapping[str, str]) -> Context:
        """For the formula that has this place and ends on this line. A comment may use the paper's `names` there."""
        self.fresh = True
        while self.pending and (self.pending[-1].line <= line or self.pending[-1].at <= place):
            directive = self.pending.pop()
            self._enter(directive.paragraph)
            try:
                self.current = self._after(directive, names)
            except BadInput as error:
                raise Mistake(directive.line, f"In this proofcheck comment: {error}") from None
        self._enter(self.words[place].paragraph if place < len(self.words) else -1)
        return self.current

    def _enter(self, paragraph: int) -> None:
        if paragraph != self.paragraph:
            self.current, self.paragraph = Context(self.current.scope), paragraph

    def _after(self, directive: Directive, names: Mapping[str, str]) -> Context:
        now, keyword, rest = self.current, directive.keyword, directive.rest.strip()
        if keyword.removesuffix("s") in ("integer", "real") and rest:
            return replace(now, scope=declared(now.scope, rest, real=keyword.startswith("real")))
        if keyword == "given":
            try:
                condition = self._parsed(rest, now.aliases, truth=True)
            except BadInput:
                condition = self._parsed(rest, {**names, **now.aliases}, truth=True)
            given = conjunction(TRUE if self.fresh else now.given, condition)
            self.fresh = False
            return replace(now, given=given, stated=True, skip=False)
        if keyword == "let" and "=" in rest:
            name, _, value = rest.partition("=")
            self._parsed(value, {}, truth=False)
            return replace(now, aliases={**now.aliases, symbol(name): f"({value})"})
        if keyword == "on":
            self.opted_in = True
            example = self.theory.example(rest) if rest[:1].isalpha() else one_example(rest, None)
            return replace(now, example=example, stated=True, skip=False)
        if keyword == "skip":
            return replace(now, skip=True)
        if keyword.lower().rstrip("s.") == "caterpillar" and not rest:
            self.opted_in = True
            return now
        if directive.vouches:
            return now
        hint = "" if keyword in _KEYWORDS else nearest(f"{keyword} {rest}" if keyword == "as" else keyword, _KEYWORDS)
        raise BadInput(f"Write {_FORMS} or 'as published'.{hint}")

    def _parsed(self, text: str, aliases: Mapping[str, str], truth: bool) -> Term:
        scope = self.current.scope

        def meant(name: re.Match[str]) -> str:
            is_call = text[name.end() :].lstrip().startswith("(") and scope.resolve(name[0]) in scope.functions
            return name[0] if is_call else aliases.get(symbol(name[0]), name[0])

        term = parse_term(re.sub(NAME, meant, text), scope, truth=truth)
        functions = [application.function for application in applications(term)]
        self.opted_in |= bool(functions) or any(v.ranged for v in term.variables)
        self.uses_d |= any(function.name == "d" for function in functions)
        return term
