"""What is known of the hypotheses under which each formula is stated.

They come from `% proofcheck:` comments or, in Lozano's paper, from the anchors in claims/. Where neither speaks, the
words around a formula only ever make us more careful.
"""

from __future__ import annotations

import bisect
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from proofcheck.checks.declarations import one_example
from proofcheck.checks.latex.document import FORMULA, Document, Formula, Word
from proofcheck.checks.latex.links import has_relation
from proofcheck.checks.latex.tokens import Mistake, Token, source
from proofcheck.checks.theory import Anchor, Example, Theory
from proofcheck.errors import BadInput, clipped, nearest
from proofcheck.logic.parser import parse_term
from proofcheck.logic.scope import Scope
from proofcheck.logic.terms import INTEGER, REAL, TRUE, Term, variable
from proofcheck.logic.tokens import key

_SUPPOSES = {"if", "for", "with", "where", "when", "whenever", "let", "suppose", "assume", "unless", "provided", "take"}
_SUPPOSES |= {"such that", "suppose that", "assume that", "provided that", "set", "put", "fix", "choose", "given"}
_SUPPOSES |= {"for all", "for any", "for every", "for each", "for some", "the case", "integer", "integers"}
_STANDING = {"let", "suppose", "assume", "throughout", "fix", "henceforth"}
_RESTRICTS = re.compile(
    r"if|when(ever)?|suppos\w+|assum\w+|unless|provided|otherwise|cases?|even|odd|(non)?(positive|negative|zero)"
    r"|natural|prime|multiple|divi(sible|des)|least|most|greater|larger?|smaller|less|distinct|example|instance"
)
_OUR_NAMES = re.compile(r"[kn]_\{?[12lh]\b|\\vec|_\{?P")
_KEYWORDS = ("integers", "reals", "given", "let", "on", "skip")
NEAR = 300  # words; no sentence is longer


@dataclass(frozen=True)
class Context:
    scope: Scope
    given: Term = TRUE
    aliases: dict[str, str] = field(default_factory=dict)
    example: Example | None = None
    stated: bool = False  # we were told the hypotheses, all of them
    hinted: bool = False  # the words suggest one
    skip: str = ""  # why the formula is no claim
    means: str = ""  # the statement that a formula without a relation stands for, with @ for itself


def is_the_paper(document: Document, theory: Theory) -> bool:
    """Most of the places that the anchors name are there."""
    places = set[str]().union(*{word.place for word in document.words})
    own = {options[0] for anchor in theory.anchors for options in anchor.place if not options[0].startswith("item")}
    return 2 * len(own & places) >= len(own) > 0


def contexts(document: Document, theory: Theory) -> Iterator[tuple[Formula, Context]]:
    words, known = document.words, is_the_paper(document, theory)
    about_us = any(word.text.startswith("caterpillar") for word in words)
    about_us = about_us or any(_OUR_NAMES.search(source(formula.tokens)) for formula in document.formulas)
    # In a document about something else, k and m are not ours.
    directives = _Directives(theory, theory.scope if known or about_us else Scope(), document.directives)
    supposed = {f.at: _supposition(words, f) for f in document.formulas if has_relation(f) and not f.aside}
    hints, anchors = _hints(words, supposed), _Anchors(theory, words) if known else None
    for formula in document.formulas:
        context = directives.context(formula, words[formula.at].paragraph)
        if not context.stated and not context.skip and anchors:
            context = anchors.context(formula, context)
        if not (context.skip or context.means or formula.aside):
            reason = supposed.get(formula.at, "")
            context = replace(context, skip="" if context.stated and reason == "a definition" else reason)
        yield formula, replace(context, hinted=formula.at in hints)
    directives.context(Formula([], 10**9, False, 0), -1)  # a mistake after the last formula is still one


def _supposition(words: list[Word], formula: Formula) -> str:
    """Why the words before a formula make it no claim, if they do."""
    before = [word.text for word in words[max(formula.at - NEAR, 0) : formula.at]]
    sentence = " ".join(before).rpartition(".")[2].split()
    if {"define", "defined", "denote", "denotes", "write"}.intersection(sentence[-20:]):
        return "a definition"
    while sentence[-2:] in ([FORMULA, "and"], [FORMULA, "or"]):
        del sentence[-2:]
    if not formula.display and _SUPPOSES.intersection([*sentence[-1:], " ".join(sentence[-2:])]):
        return "a hypothesis or a definition" if sentence[-1] in ("where", "let", "set", "put") else "a hypothesis"
    return ""


def _hints(words: list[Word], supposed: dict[int, str]) -> set[int]:
    """The places that a hypothesis may reach: its paragraph or, after 'let' and the like, its theorem or section."""
    hinted: set[int] = set()
    standing: set[tuple[int, int]] = set()
    paragraph, start = -1, 0
    for end, last in enumerate(words, 1):
        if last.text != "." and end < len(words) and words[end].paragraph == last.paragraph:
            continue
        sentence = {word.text for word in words[start:end]}
        if any(map(_RESTRICTS.fullmatch, sentence)) or any(map(supposed.get, range(start, end))):
            paragraph = last.paragraph
            if sentence & _STANDING:
                standing.add((-1, 0) if "throughout" in sentence else (last.section, last.block))
        if paragraph == last.paragraph or standing & {(-1, 0), (last.section, 0), (last.section, last.block)}:
            hinted.update(range(start, end))
        start = end
    return hinted


def declared(scope: Scope, names: str, real: bool) -> Scope:
    """The scope with these variables, which hide any names of ours."""
    scope = scope.copy()
    for name in map(key, names.replace(",", " ").split()):
        if not re.fullmatch(r"[A-Za-z][A-Za-z0-9]*'*", name):
            raise BadInput(f"'{clipped(name, 20)}' cannot name a variable. List names, as in 'integers a, b'.")
        scope.functions.pop(name, None)
        scope.variables[name] = variable(name, REAL if real else INTEGER)
        scope.subscripted -= {name}
    return scope


class _Directives:
    """Variables last to the end of the document, and all else to the end of the paragraph."""

    def __init__(self, theory: Theory, scope: Scope, directives: list[tuple[Token, int]]) -> None:
        self.theory, self.pending = theory, directives[::-1]
        self.current, self.paragraph = Context(scope), -1

    def context(self, formula: Formula, paragraph: int) -> Context:
        last_line = max((token.line for token in formula.tokens), default=formula.line)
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
            return replace(now, given=parse_term(rest, now.scope, truth=True), stated=True, skip="")
        if keyword == "let" and "=" in rest:
            name, _, value = rest.partition("=")
            parse_term(value, now.scope)
            return replace(now, aliases=now.aliases | {key(name): f"({value})"})
        if keyword == "on":
            example = self.theory.claim(rest).example if rest[:1].isalpha() else one_example(rest, None)
            if example is None:
                raise BadInput(f"{rest} is no example. Give leaf counts, or an id such as case-figure-2.")
            return replace(now, example=example, stated=True, skip="")
        if keyword == "skip":
            return replace(now, skip="a proofcheck comment says so")
        forms = "'integers a, b', 'reals x', 'given CONDITION', 'let NAME = TERM', 'on CATERPILLAR' or 'skip'"
        raise BadInput(f"Write {forms}.{nearest(keyword, _KEYWORDS) * (keyword not in _KEYWORDS)}")


class _Anchors:
    def __init__(self, theory: Theory, words: list[Word]) -> None:
        self.theory, self.words = theory, words
        present = set[str]().union(*{word.place for word in words})
        self.places = {
            anchor: {next((name for name in options if name in present), options[0]) for options in anchor.place}
            for anchor in theory.anchors
        }
        self.matches = {anchor: list(self._matches(anchor)) for anchor in theory.anchors}

    def _matches(self, anchor: Anchor) -> Iterator[int]:
        """Where its cue starts or, if the cue has an @, the formula that it points at."""
        cue, place = anchor.cue.replace("@", FORMULA).split(), self.places[anchor]
        for at, word in enumerate(self.words):
            if place <= word.place and cue == [one.text for one in self.words[at : at + len(cue)]]:
                yield at + (anchor.cue.split().index("@") if "@" in anchor.cue else 0)
                if not cue:
                    return

    def context(self, formula: Formula, context: Context) -> Context:
        word, best, found = self.words[formula.at], (-1, False), None
        for anchor, matches in self.matches.items():
            at = matches[place - 1] if (place := bisect.bisect_right(matches, formula.at)) else -1
            if at < 0 or not self.places[anchor] <= word.place or ("@" in anchor.cue and at < formula.at):
                continue
            # A remark in a paragraph of its own is not under the hypotheses of the one before.
            near = self.words[at].paragraph == word.paragraph or formula.display or formula.aside or anchor.on
            if near and (at, "@" in anchor.cue) >= best:
                best, found = (at, "@" in anchor.cue), anchor
        if found is None:
            return context
        scope = declared(declared(context.scope, found.integers, real=False), found.reals, real=True)
        return Context(
            scope,
            parse_term(found.given, scope, truth=True),
            dict(found.aliases),
            self.theory.claim(found.on).example if found.on else None,
            stated=True,
            skip=found.skip,
            means=found.means or "@" * best[1],
        )
