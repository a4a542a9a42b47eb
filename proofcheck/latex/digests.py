"""Cuts a document into sentences, and gives each a digest that the layout of the source does not change."""

from __future__ import annotations

import hashlib
import itertools
import re
from dataclasses import dataclass
from functools import cached_property

from proofcheck.latex.document import Document, Formula, Word
from proofcheck.latex.layout import cleaned
from proofcheck.latex.signs import GAPS, SIZES
from proofcheck.latex.tokens import Token
from proofcheck.notation.tokens import SYMBOLS

_SAME = {r"\ldots": r"\dots", r"\cdots": r"\dots", r"\mbox": r"\text", r"\textrm": r"\text", r"\varphi": r"\phi"}
_SAME |= {r"\lvert": "|", r"\rvert": "|", r"\lbrace": r"\{", r"\rbrace": r"\}", r"\overrightarrow": r"\vec"}


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:12]


def formula_digest(tokens: list[Token]) -> str:
    texts = [token.text for token in cleaned(tokens) if token.text not in {" ", "&", "\\\\", *GAPS, *SIZES}]
    text, count = " ".join(_SAME.get(text) or SYMBOLS.get(text, text) for text in texts).rstrip(" .,;"), 1
    while count:  # braces round one symbol change nothing
        text, count = re.subn(r"(?<!\\)\{ ([^\s{}]+) \}", r"\1", text)
    return _digest(text)


@dataclass(eq=False)
class Sentence:
    at: int  # the place of its first word in the document
    words: list[Word]
    formulas: list[Formula]

    @cached_property
    def text(self) -> str:
        """Its words, with a $ for each formula."""
        return " ".join(word.text for word in self.words)

    @cached_property
    def digest(self) -> str:
        return _digest(self.text)

    @cached_property
    def formula_digests(self) -> list[str]:
        return [formula_digest(formula.tokens) for formula in self.formulas]


def picture_digests(document: Document) -> list[str]:
    """One for each stretch of a figure or a heading, the longest first."""
    apart = itertools.groupby((word for word in document.words if word.apart), key=lambda word: word.part)
    texts = [" ".join(word.text for word in words) for _, words in apart]
    return [_digest(text) for text in sorted(texts, key=len, reverse=True)]


def sentences_of(document: Document) -> list[Sentence]:
    """Those of the running text: headings and figures may be changed or moved at will."""
    formulas = {formula.at: formula for formula in document.formulas if not formula.aside}
    sentences: list[Sentence] = []
    ended = True
    for at, word in enumerate(document.words):
        if word.text == ".":
            ended = ended or not word.apart
        elif not word.apart:
            if ended:
                sentences.append(Sentence(at, [], []))
            ended = False
            sentences[-1].words.append(word)
            if at in formulas:
                sentences[-1].formulas.append(formulas[at])
    return sentences
