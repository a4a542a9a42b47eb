"""Cuts LaTeX into tokens that know their lines. TeX is never run."""

import itertools
import re
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from proofcheck.errors import BadInput

PARAGRAPH = r"\par"
MAX_NESTING = 100
VERBATIM = r"\verb"  # stands for text that is printed as it was typed
_DIRECTIVE = re.compile(r"%+\s*proofcheck\s*:(.*)", re.IGNORECASE)
_TOKEN = re.compile(
    r"(?P<blank>\s+)|(?P<comment>%[^\n]*)"
    r"|(?P<verbatim>\\(?:verb\*?|lstinline)(?P<bar>[^A-Za-z\s*{\[])[^\n]*?(?P=bar)|\\(?:url|href|lstinline)\{[^{}\n]*\})"
    r"|(?P<column>[<>]\{[^{}$\n]*\$[^{}$\n]*\})"  # as in the column type >{$}
    r"|\\begin\s*\{(?P<raw>(?:[Vv]erbatim|lstlisting|minted|comment|filecontents)\*?)\}.*?(?:\\end\s*\{(?P=raw)\}|\Z)"
    r"|(?P<edge>\\(?:begin|end)\s*\{\s*[^{}\\#\s]{1,60}\s*\})|\\[A-Za-z]+|\\[^\n]|.",
    re.DOTALL,
)


class Line(NamedTuple):
    """Lines sort in the order of reading."""

    route: tuple[int, ...] = (0, 1)  # a file's number and a line in it, for each \input on the way and then for itself
    file: str = ""

    @property
    def number(self) -> int:
        return self.route[-1]

    def seen_from(self, other: "Line") -> str:
        return f"line {self.number}" if self.file == other.file else str(self)

    def __str__(self) -> str:
        return f"{self.file}:{self.number}"


class TexToken(NamedTuple):
    """A character, a command, a whole \\begin{...} or \\end{...}, a space, or % and the text of a directive."""

    text: str
    line: Line = Line()


class Mistake(BadInput):
    def __init__(self, line: Line, problem: str) -> None:
        super().__init__(f"{line}: {problem}")


def tokenize(text: str, file: str = "", route: tuple[int, ...] = (0,)) -> list[TexToken]:
    """Up to \\end{document}, without comments and verbatim text."""
    tokens: list[TexToken] = []
    line = Line((*route, 1), file)
    for match in _TOKEN.finditer(text):
        word, kind, breaks = match[0], match.lastgroup, match[0].count("\n")
        if kind == "blank":
            word = PARAGRAPH if breaks > (match.start() > 0) else " "
        elif kind == "comment":
            word = f"%{directive[1].strip()}" if (directive := _DIRECTIVE.match(word)) else ""
        elif kind == "edge":
            word = "".join(word.split())
        elif kind:
            word = " " if kind == "column" or (match["raw"] or "").startswith(("comment", "file")) else VERBATIM
        if word == r"\end{document}":  # a file that begins a document of its own ends only itself
            return tokens + [TexToken(word, line)] * all(token.text != r"\begin{document}" for token in tokens)
        if word:
            tokens.append(TexToken("\\ " if word == "\\" else word, line))
        if breaks:
            line = Line((*route, line.number + breaks), file)
    return tokens


def commands(names: str) -> set[str]:
    return {"\\" + name for name in names.split()}


def source(tokens: Iterable[TexToken]) -> str:
    """The tokens as LaTeX again, on one line."""
    text = "".join(t.text + "\0" if t.text[:1] == "\\" and t.text[1:].isalpha() else t.text for t in tokens)
    return " ".join(re.sub(r"\0(?=[A-Za-z])", " ", text).replace("\0", "").split())


class Stream:
    """Tokens to take from the front, and to put back there."""

    def __init__(self, tokens: list[TexToken]) -> None:
        self._rest = tokens[::-1]
        self.line = Line()

    def __bool__(self) -> bool:
        return bool(self._rest)

    def push(self, tokens: list[TexToken]) -> None:
        self._rest += reversed(tokens)

    def pop(self) -> TexToken:
        if not self._rest:
            raise Mistake(self.line, "The text ends in the middle of a command. Is an argument missing?")
        self.line = self._rest[-1].line
        return self._rest.pop()

    def peek(self) -> str:
        return self._rest[-1].text if self._rest else ""

    def ahead(self, most: int | None = None) -> Iterator[TexToken]:
        """The tokens to come, none of which is taken."""
        return itertools.islice(reversed(self._rest), most)

    def accept(self, text: str) -> bool:
        """Take this token, and any spaces before it, if it comes next."""
        found = next((token.text for token in self.ahead() if token.text != " "), "") == text
        while found and self.pop().text != text:
            pass
        return found

    def until(self, closing: str) -> list[TexToken]:
        """Everything before the next `closing` outside braces, which is taken too."""
        tokens, depth, line = [], 0, self.line
        while self._rest and (depth or self.peek() != closing) and depth >= 0:
            tokens.append(self.pop())
            depth += (tokens[-1].text == "{") - (tokens[-1].text == "}")
        if depth or not self._rest:
            raise Mistake(line, f"Something opened here is never closed. Add its {closing}.")
        self.pop()
        return tokens

    def argument(self) -> list[TexToken]:
        self.take_while(lambda token: token.text[0] in " %")
        return [] if self.peek() == "}" else self.until("}") if self.accept("{") else [self.pop()]

    def take_while(self, holds: Callable[[TexToken], object]) -> list[TexToken]:
        return [self.pop() for _ in list(itertools.takewhile(holds, self.ahead()))]

    def skip(self, pattern: re.Pattern[str]) -> None:
        """Takes the characters that come next, if they match."""
        found = pattern.match("".join(token.text[0] for token in self.ahead(20)))
        del self._rest[len(self._rest) - (found.end() if found else 0) :]

    def option(self) -> list[TexToken] | None:
        return self.until("]") if self.accept("[") else None
