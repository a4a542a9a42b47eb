"""Cuts a document into sentences, and gives each a digest that the layout of the source does not change."""

import hashlib
import re
from dataclasses import dataclass
from functools import cached_property

from proofcheck.latex.tex.document import Document, Formula, Word
from proofcheck.latex.tex.layout import cleaned
from proofcheck.latex.tex.signs import GAPS, SIZES, notes_in, only_cites
from proofcheck.latex.tex.tokens import TexToken
from proofcheck.notation.tokens import SYMBOLS

_SAME = {r"\ldots": r"\dots", r"\cdots": r"\dots", r"\mbox": r"\text", r"\textrm": r"\text", r"\varphi": r"\phi"}
_SAME |= {r"\lvert": "|", r"\rvert": "|", r"\lbrace": r"\{", r"\rbrace": r"\}", r"\overrightarrow": r"\vec"}


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:12]


def formula_digest(tokens: list[TexToken]) -> str:
    texts = [token.text for token in cleaned(tokens) if token.text not in {" ", "&", "\\\\", *GAPS, *SIZES}]
    text, count = " ".join(_SAME.get(text) or SYMBOLS.get(text, text) for text in texts).rstrip(" .,;"), 1
    while count:  # braces round one symbol change nothing
        text, count = re.subn(r"(?<!\\)\{ ([^\s{}]+) \}", r"\1", text)
    return _digest(text)


@dataclass(eq=False)
class Sentence:
    """Or a heading, a drawing, a caption, or an edge of a theorem or the like."""

    at: int  # the place of its first word in the document
    words: list[Word]
    formulas: list[Formula]

    @cached_property
    def digest(self) -> str:
        """Of its words, with a $ for each formula, and of any words in a formula that do more than cite."""
        texts = [word.edge or word.text for word in self.words]
        texts += [formula_digest(note) for f in self.formulas for note in notes_in(f.tokens) if not only_cites(note)]
        return _digest("".join(texts + (self.formula_digests if self.words[0].floating else [])))

    @cached_property
    def formula_digests(self) -> list[str]:
        return [formula_digest(formula.tokens) for formula in self.formulas]


def sentences_of(document: Document) -> list[Sentence]:
    """A figure may stand in the middle of a sentence, which then goes on after it."""
    formulas = {formula.at: formula for formula in document.formulas if not formula.aside}
    sentences: list[Sentence] = []
    unended: dict[int | None, Sentence] = {}  # that of the running text, and one for each part of a figure
    for at, word in enumerate(document.words):
        key = word.part if word.floating else None
        if word.text == ".":
            if not word.floating:
                unended.pop(key, None)
            sentences += [Sentence(at, [word], [])] if word.edge else []
            continue
        if key not in unended or unended[key].words[0].heading != word.heading:
            unended[key] = Sentence(at, [], [])
            sentences.append(unended[key])
        unended[key].words.append(word)
        unended[key].formulas += [formulas[at]] if at in formulas else []
    return sentences
