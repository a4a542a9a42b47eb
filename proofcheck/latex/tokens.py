"""Cuts LaTeX into tokens that know their lines. TeX is never run."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from proofcheck.errors import BadInput

PARAGRAPH = r"\par"
MAX_NESTING = 100
_DIRECTIVE = re.compile(r"%+\s*proofcheck\s*:(.*)", re.IGNORECASE)
_ENVIRONMENT = re.compile(r"\\(begin|end)\s*\{\s*([^{}\\#\s]{1,60})\s*\}")
_UNPRINTED = re.compile(
    r"\\((?:ex|in)clude(?:comment|version)|lstnewenvironment|DefineVerbatimEnvironment)\s*\{([^{}\s]{1,60})\}"
)
# Verbatim text, and the >{$} of a column type.
_VERBATIM = re.compile(
    r"\\(?:verb\*?|lstinline)([^A-Za-z\s*{\[])[^\n]*?\1|\\(?:url|href|lstinline)\{[^{}\n]*\}|[<>]\{[^{}$\n]*\$[^{}$\n]*\}"
    r"|\\begin\s*\{((?:[Vv]erbatim|comment|lstlisting|minted|filecontents)\*?)\}.*?(?:\\end\s*\{\2\}|\Z)",
    re.DOTALL,
)


class Token(NamedTuple):
    """A character, a command, a whole \\begin{...} or \\end{...}, a space, or % and the text of a directive."""

    text: str
    line: int


class Mistake(BadInput):
    def __init__(self, line: int, problem: str) -> None:
        super().__init__(f"{line}: {problem}")


def tokenize(text: str) -> list[Token]:
    """Up to \\end{document}, without comments and verbatim text. Braces are sure to balance."""
    tokens, opened = list(_tokens(text)), []
    for token in tokens:
        if token.text == "{":
            opened.append(token.line)
            if len(opened) > MAX_NESTING:
                raise Mistake(token.line, f"Braces may nest {MAX_NESTING} deep. Is a }} missing?")
        elif token.text == "}":
            if not opened:
                raise Mistake(token.line, "This } closes nothing. Remove it, or add its {.")
            opened.pop()
    if opened:
        raise Mistake(opened[-1], "A { on this line is never closed. Add its }.")
    return tokens


def _tokens(text: str) -> Iterator[Token]:
    from pylatexenc import latexwalker, macrospec

    walker = latexwalker.LatexWalker(text + "\n.", latex_context=macrospec.LatexContextDb())
    at, line, blank = 0, 1, re.compile(r"\s*")
    unprinted: set[str] = set()  # environments whose text is no part of the document
    while at < len(text):
        end = blank.match(text, at).end()  # type: ignore[union-attr]
        if end > at:
            words = [PARAGRAPH if text.count("\n", at, end) > 1 else " "]
        elif text[at] not in "\\%$<>":
            words, end = [text[at]], at + 1
        elif match := _VERBATIM.match(text, at):
            words, end = [" "], match.end()
        elif match := _ENVIRONMENT.match(text, at):
            words, end = [rf"\{match[1]}{{{match[2]}}}"], match.end()
            if match[1] == "begin" and match[2] in unprinted:
                closing = re.compile(rf"\\end\s*\{{{re.escape(match[2])}\}}").search(text, end)
                if closing is None:
                    raise Mistake(line, rf"This {match[2]} is never closed. Add its \end.")
                words, end = [" "], closing.end()
        elif match := _UNPRINTED.match(text, at):
            (unprinted.discard if match[1].startswith("include") else unprinted.add)(match[2])
            words, end = [" "], match.end()
        else:
            token = walker.get_token(at, environments=False)
            end = at + token.len - len(token.post_space or "")
            words = ["$", "$"] if text[at:end] == "$$" else [text[at:end].replace("\n", " ")]
            if token.tok == "comment":
                words = [f"%{directive[1].strip()}"] if (directive := _DIRECTIVE.match(words[0])) else []
        if words == [r"\end{document}"]:
            return
        yield from (Token(word, line) for word in words)
        at, line = end, line + text.count("\n", at, end)


def commands(names: str) -> set[str]:
    return {"\\" + name for name in names.split()}


def source(tokens: Iterable[Token]) -> str:
    """The tokens as LaTeX again, on one line."""
    text = "".join(t.text + "\0" if t.text[:1] == "\\" and t.text[1:].isalpha() else t.text for t in tokens)
    return " ".join(re.sub(r"\0(?=[A-Za-z])", " ", text).replace("\0", "").split())


class Stream:
    """Tokens to take from the front, and to put back there."""

    def __init__(self, tokens: list[Token]) -> None:
        self._rest = tokens[::-1]
        self.line = 1

    def __bool__(self) -> bool:
        return bool(self._rest)

    def push(self, tokens: list[Token]) -> None:
        self._rest += reversed(tokens)

    def pop(self) -> Token:
        if not self._rest:
            raise Mistake(self.line, "The text ends in the middle of a command. Is an argument missing?")
        self.line = self._rest[-1].line
        return self._rest.pop()

    def peek(self) -> str:
        return self._rest[-1].text if self._rest else ""

    def ahead(self) -> Iterator[Token]:
        """The tokens to come, none of which is taken."""
        return reversed(self._rest)

    def accept(self, text: str) -> bool:
        """Take this token, and any spaces before it, if it comes next."""
        ahead = 1
        while ahead < len(self._rest) and self._rest[-ahead].text == " ":
            ahead += 1
        found = bool(self._rest) and self._rest[-ahead].text == text
        if found:
            del self._rest[-ahead:]
        return found

    def until(self, closing: str) -> list[Token]:
        """Everything before the next `closing` outside braces, which is taken too."""
        tokens, depth, line = [], 0, self.line
        while self._rest and (depth or self.peek() != closing) and depth >= 0:
            tokens.append(self.pop())
            depth += (tokens[-1].text == "{") - (tokens[-1].text == "}")
        if depth or not self._rest:
            raise Mistake(line, f"Something opened here is never closed. Add its {closing}.")
        self.pop()
        return tokens

    def argument(self) -> list[Token]:
        while self.peek() == " " or self.peek().startswith("%"):
            self.pop()
        if self.peek() == "}":
            return []
        token = self.pop()
        return self.until("}") if token.text == "{" else [token]

    def option(self) -> list[Token] | None:
        return self.until("]") if self.accept("[") else None
