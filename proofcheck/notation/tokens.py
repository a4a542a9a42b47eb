"""Cuts a statement into tokens, giving the ASCII, Unicode and LaTeX spellings of a symbol one form."""

import re
from collections.abc import Collection
from functools import lru_cache
from typing import NamedTuple

from proofcheck.errors import BadInput

MAX_LENGTH = 2000
MAX_DIGITS = 100

_SPELLINGS = {
    "=": r"==",
    "!=": r"≠ <> \ne \neq \not=",
    "<": r"\lt",
    ">": r"\gt",
    "<=": r"≤ ⩽ ≦ \le \leq \leqslant",
    ">=": r"≥ ⩾ ≧ \ge \geq \geqslant",
    "=>": r"==> -> ⇒ ⟹ → implies \Rightarrow \Longrightarrow \implies \to \rightarrow",
    "<=>": r"<-> ⇔ ⟺ ↔ iff \iff \Leftrightarrow \Longleftrightarrow \leftrightarrow",
    "and": r"&& & ∧ AND \land \wedge",
    "or": r"∨ OR \lor \vee",
    "not": r"! ¬ ~ NOT \neg \lnot",
    "forall": r"∀ \forall",
    "exists": r"∃ \exists",
    "sum": r"∑ \sum",
    "#": r"\#",
    "mid": r"\mid",
    "in": r"∈ \in",
    "true": r"True \top",
    "false": r"False \bot",
    "-": r"− –",
    "*": r"· ⋅ × \cdot \times",
    "/": r"÷ \div",
    "%": r"mod \% \bmod \mod",
    "^": r"**",
    "|": r"∣ \vert",
    "\\lvert": "",
    "\\rvert": "",
    "⌊": r"\lfloor",
    "⌋": r"\rfloor",
    "⌈": r"\lceil",
    "⌉": r"\rceil",
    "frac": r"\frac \dfrac \tfrac",
    "floor": r"\floor \floor*",
    "ceil": r"ceiling \ceil \ceil*",
    "abs": r"\abs \abs*",
    "min": r"\min",
    "max": r"\max",
    ":": r"\colon",
    **dict.fromkeys(["_", "+", "(", ")", "[", "]", "{", "}", "\\{", "\\}", ",", ":=", "//"], ""),
    **dict.fromkeys(["if", "then", "else", "real", "index", "even", "odd"], ""),
}
SYMBOLS = {spelling: symbol for symbol, others in _SPELLINGS.items() for spelling in [symbol, *others.split()]}
_LATER = ("exists", "sum", "mid")  # as plain words, users may have them for names of their own
KEYWORDS = {word for word in SYMBOLS if word.isalpha() and word not in _LATER}
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉ₗₕₚᵢⱼₖ′’", "0123456789lhPijk''")
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")

_GREEK = "alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta kappa lambda mu nu xi rho sigma tau"
GREEK = [*_GREEK.split(), "phi", "varphi", "chi", "psi", "omega"]
_FONT = r"\\(mathrm|mathit|mathsf|operatorname|text|textrm|mbox)"
_ARROW = r"\\vec\s*(?:\{\s*[A-Za-z]\s*\}|[A-Za-z])"
_UPRIGHT = r"\\(?:mathrm|mathit|mathsf|operatorname|text|mbox)\s*\{\s*[A-Za-z](?:[A-Za-z0-9]|\\?_)*\s*\}"
_PIECE = rf"(?:{_ARROW}|{_UPRIGHT}|\\(?:{'|'.join(GREEK)}|ell|deg)(?![A-Za-z])|[φϕ])"
NAME = (
    rf"(?:{_PIECE}|[A-Za-z][A-Za-z0-9]*)"
    rf"(?:_(?:{_PIECE}|[A-Za-z0-9]+|\{{\s*(?:{_PIECE}|[A-Za-z0-9]+)\s*\}})|[₀-₉ₗₕₚᵢⱼₖ'′’])*"
)
_BLANK = r"[\s$\ufeff\u200b]+|\\[,;:! ]|\\(?:q?quad|displaystyle|limits|left|right|[Bb]igg?[lrm]?)(?![A-Za-z])"
_MARKS = sorted((s for s in SYMBOLS if not s[-1].isalpha()), key=len, reverse=True)
_TOKEN = re.compile(
    rf"(?P<blank>{_BLANK})|(?P<number>[0-9]+(?:\.[0-9]+)?)|(?P<power>[⁰¹²³⁴-⁹]+)|(?P<name>{NAME})"
    rf"|(?P<mark>{'|'.join(map(re.escape, _MARKS))}|\\[A-Za-z]+)"
)


class Token(NamedTuple):
    kind: str  # "number", "name", "subscripted", "end", or the symbol itself
    text: str
    column: int


class NotationError(BadInput):
    """A mistake at one column of a statement."""

    def __init__(self, text: str, column: int, problem: str) -> None:
        start = max(0, column - 60)
        excerpt = re.sub(r"\s", " ", text[start : column + 40])
        super().__init__(f"column {column + 1}: {problem}\n  {excerpt}\n  {' ' * (column - start)}^")
        self.text, self.column, self.problem = text, column, problem


@lru_cache(maxsize=4096)
def symbol(name: str) -> str:
    r"""One form for all ways to type a symbol: x1, x_1, x_{1} and x₁ are x1. But xi, x_i and \mathsf{x} all differ."""
    name = re.sub("[₀-₉ₗₕₚᵢⱼₖ]+", r"_\g<0>", name).translate(_SUBSCRIPTS)
    name = re.sub(r"\s", "", name).replace("\\_", "_").replace("φ", "varphi").replace("ϕ", "phi")
    name = re.sub(r"\\vec\{?(\w)\}?", r"\\vec<\1>", name)
    if (font := re.match(rf"{_FONT}\{{([A-Za-z])\}}", name)) and font[1] != "mathit":
        name = rf"\{'mathsf' if font[1] == 'mathsf' else 'mathrm'}<{font[2]}>{name[font.end() :]}"
    name = re.sub(rf"{_FONT}(?=\{{)|\\(?!vec<|math..<)|[{{}}]", "", name)
    primes = "'" * name.count("'")
    name = re.sub(r"^([A-Za-z]+)_([0-9]+)$", r"\1\2", name.replace("'", ""))
    return name.replace("<", "{").replace(">", "}") + primes


@lru_cache(maxsize=4096)
def loosely(name: str) -> str:
    r"""What the spellings of one of the paper's names share, such as n_l, n_\ell and nl, or \phi and \varphi."""
    name = re.sub(
        r"\\math..|varphi|(?<![A-Za-z])ell", lambda m: {"varphi": "phi", "ell": "l"}.get(m[0], ""), symbol(name)
    )
    return re.sub(r"[\\_{}]", "", name)


def tokenize(text: str, subscripted: Collection[str] = ()) -> list[Token]:
    """`subscripted` are the letters whose subscript is an expression, as in u_{i+1}."""
    if len(text) > MAX_LENGTH:
        raise BadInput(f"The statement has {len(text)} characters; the limit is {MAX_LENGTH}. Split it up.")
    tokens: list[Token] = []
    at = 0
    while at < len(text):
        if text[at] in subscripted and (index := re.match("_|[₀-₉ᵢⱼₖ]+", text[at + 1 :])):
            tokens.append(Token("subscripted", text[at], at))
            if (plain := index.group().translate(_SUBSCRIPTS)) != "_":
                tokens.append(Token("number" if plain.isdigit() else "name", plain, at + 1))
            at += 1 + index.end()
            continue
        if text[at] == "~" and "\\" in text:
            raise NotationError(text, at, "In LaTeX ~ is a space, and elsewhere it means not. Write one or the other.")
        match = _TOKEN.match(text, at)
        if match is None:
            raise NotationError(text, at, f"{text[at]!r} is not part of the notation.")
        word, kind = match.group(), match.lastgroup
        if kind == "power":
            tokens += [Token("^", "^", at), Token("number", word.translate(_SUPERSCRIPTS), at)]
        elif kind == "number":
            tokens.append(Token("number", word, at))
        elif kind == "name":
            tokens.append(Token(SYMBOLS[symbol(word)] if symbol(word) in KEYWORDS else "name", word, at))
        elif kind == "mark":
            if word not in SYMBOLS:
                raise NotationError(text, at, f"{word} is not part of the notation.")
            tokens.append(Token(SYMBOLS[word], word, at))
        at = match.end()
    return [*tokens, Token("end", "the end", len(text))]
