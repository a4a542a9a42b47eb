"""Finds a document's formulas, each with its place in the structure and among the words."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from proofcheck.latex.macros import expanded
from proofcheck.latex.tokens import MAX_NESTING, PARAGRAPH, Mistake, Stream, Token, source, tokenize

FORMULA = "$"
TEXT = {r"\text", r"\mbox", r"\hbox", r"\textrm", r"\textnormal", r"\textit", r"\intertext", r"\shortintertext"}
_DISPLAY = re.compile(
    r"\\begin\{(?:equation|(?:fl|x)?align(?:at)?|gather|multline|(?:IEEE)?eqnarray|(?:display|d)?math|empheq)\*?\}"
)
_HEADINGS = [r"\chapter", r"\section", r"\subsection", r"\subsubsection", r"\paragraph"]
_LISTS = ("enumerate", "itemize", "description")
_LAYOUT = (*_LISTS, "document", "center", "figure", "table", "tabular", "tikzpicture", "minipage", "quote")


class Word(NamedTuple):
    text: str  # in lower case; FORMULA for a formula, and "." for the end of a sentence
    paragraph: int
    section: int
    block: int  # a theorem or the like, with its proof; 0 outside any
    place: frozenset[str]  # the headings, labels, environments ("claim 2") and items ("item 1") around it


class Formula(NamedTuple):
    tokens: list[Token]
    line: int
    display: bool
    at: int  # its place among the words
    aside: bool = False  # inside the text of a display
    unbroken: bool = False  # its rows are all one formula


@dataclass
class Document:
    words: list[Word] = field(default_factory=list)
    formulas: list[Formula] = field(default_factory=list)
    directives: list[tuple[Token, int]] = field(default_factory=list)  # each with its paragraph
    inputs: list[Token] = field(default_factory=list)  # other files, which are not followed


@dataclass
class _Frame:
    name: str
    line: int
    names: set[str]
    block: int
    item: int = 0


def read(text: str) -> Document:
    return _Reader(Stream(list(expanded(tokenize(text))))).document()


class _Reader:
    def __init__(self, stream: Stream) -> None:
        self.stream, self.out = stream, Document()
        self.frames: list[_Frame] = []
        self.closed: _Frame | None = None  # the statement that a proof would belong to
        self.headings: dict[int, str] = {}
        self.counts = Counter[str]()
        self.paragraph = self.section = 0
        self.place: frozenset[str] = frozenset()

    def document(self) -> Document:
        letters = ""
        while self.stream:
            token = self.stream.pop()
            if token.text.isalnum():
                letters += token.text
                continue
            if letters:
                self.word(letters.lower())
            letters = ""
            self.take(token)
        if unclosed := [frame for frame in self.frames if frame.name != "document"]:
            raise Mistake(unclosed[-1].line, rf"This {unclosed[-1].name} is never closed. Add its \end.")
        return self.out

    def word(self, text: str) -> None:
        block = self.frames[-1].block if self.frames else 0
        self.out.words.append(Word(text, self.paragraph, self.section, block, self.place))

    def take(self, token: Token) -> None:
        text, stream = token.text, self.stream
        if text in (".", "?", "!"):
            self.word(".")
        elif text == PARAGRAPH:
            self.paragraph += 1
        elif text.startswith("%"):
            self.out.directives.append((token, self.paragraph))
        elif text in ("$", r"\(", r"\[", r"\ensuremath") or _DISPLAY.fullmatch(text):
            self.formula(token)
        elif text in (r"\]", r"\)"):
            raise Mistake(token.line, f"This {text} closes nothing. Remove it, or add its opening.")
        elif text in (r"\input", r"\include"):
            self.out.inputs.append(token._replace(text=f"{text}{{{source(stream.argument())}}}"))
        elif text in (r"\ref", r"\eqref", r"\cite", r"\usepackage", r"\documentclass", r"\newtheorem"):
            stream.option()
            stream.argument()
        elif text in (r"\label", r"\item", *_HEADINGS) or text.startswith((r"\begin{", r"\end{")):
            self.structure(token)
            items = [f"item {frame.item}" for frame in self.frames if frame.item]
            self.place = frozenset(self.headings.values()).union(items, *(frame.names for frame in self.frames))

    def structure(self, token: Token) -> None:
        text, name = token.text, token.text.partition("{")[2].removesuffix("}")
        if text in _HEADINGS:
            self.stream.accept("*")
            self.stream.option()
            level, title = _HEADINGS.index(text), self.stream.argument()
            self.headings = {up: t for up, t in self.headings.items() if up < level} | {level: source(title).lower()}
            self.paragraph, self.section = self.paragraph + 1, self.section + 1
            self.stream.push([*title, token._replace(text=PARAGRAPH)])
        elif text == r"\label" and self.frames:
            self.frames[-1].names.add(source(self.stream.argument()))
        elif text == r"\item" and self.frames:
            self.frames[-1].item += 1
            self.word(".")
        elif text.startswith(r"\begin"):
            if len(self.frames) > MAX_NESTING:
                raise Mistake(token.line, rf"Environments may nest {MAX_NESTING} deep. Is an \end missing?")
            self.counts[name] += 1
            frame = _Frame(name, token.line, {f"{name} {self.counts[name]}"}, self.counts.total())
            if name == "proof" and self.closed:
                frame.names, frame.block = set(self.closed.names), self.closed.block
            elif name.rstrip("*") in _LAYOUT:
                frame.block = self.frames[-1].block if self.frames else 0
            self.frames.append(frame)
        elif text.startswith(r"\end"):
            if not self.frames or self.frames[-1].name != name:
                opened = f"line {self.frames[-1].line} opens {self.frames[-1].name}" if self.frames else "none is open"
                raise Mistake(token.line, f"This ends {name}, but {opened}. Make the two agree.")
            frame = self.frames.pop()
            self.closed = None if name == "proof" else self.closed if name.rstrip("*") in _LAYOUT else frame

    def formula(self, opening: Token) -> None:
        stream, text = self.stream, opening.text
        doubled = text == "$" and stream.peek() == "$" and stream.accept("$")
        closing = {"$": "$", r"\(": r"\)", r"\[": r"\]"}.get(text) or text.replace(r"\begin", r"\end")
        tokens = stream.argument() if text == r"\ensuremath" else stream.until(closing)
        if any(token.text == PARAGRAPH for token in tokens) or (doubled and not stream.accept("$")):
            raise Mistake(opening.line, f"The formula that starts here is not closed in its paragraph. Add {closing}.")
        if re.search("alignat|IEEE|empheq", text):  # these take an argument
            tokens = tokens[next((n + 1 for n, token in enumerate(tokens) if token.text == "}"), 0) :]
        self.out.directives += [(token, self.paragraph) for token in tokens if token.text.startswith("%")]
        tokens = [token for token in tokens if not token.text.startswith("%")]
        display = doubled or text not in ("$", r"\(", r"\ensuremath", r"\begin{math}")
        self.out.formulas.append(
            Formula(tokens, opening.line, display, len(self.out.words), unbroken="multline" in text)
        )
        self.asides(Stream(tokens))
        self.word(FORMULA)
        if [token.text for token in tokens if token.text != " "][-1:] == ["."]:
            self.word(".")

    def asides(self, stream: Stream) -> None:
        """Formulas inside the text of a formula, such as the reason beside a line."""
        while stream:
            text = stream.pop().text
            if text.startswith(r"\begin{") and "cases" in text:
                stream.until(text.replace(r"\begin", r"\end"))  # its conditions are read with it
            elif text in ("$", r"\("):
                line, tokens = stream.line, stream.until("$" if text == "$" else r"\)")
                self.out.formulas.append(Formula(tokens, line, False, len(self.out.words), aside=True))
