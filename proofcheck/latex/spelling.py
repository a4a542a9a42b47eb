"""Spells LaTeX maths in our notation, the way TeX would read it: ab is a product, and \\frac12 is a half."""

import re
from collections.abc import Mapping

from proofcheck.errors import BadInput
from proofcheck.latex.document import TEXT
from proofcheck.latex.tokens import Stream, Token, source
from proofcheck.notation.tokens import MAX_LENGTH, key

_GREEK = "alpha beta gamma delta epsilon varepsilon eta theta kappa lambda mu nu xi rho sigma tau chi psi omega"
_NAMES = {r"\phi", r"\varphi", r"\ell", r"\deg"} | {"\\" + letter for letter in _GREEK.split()}
_UPRIGHT = {r"\mathrm", r"\mathit", r"\mathsf", r"\operatorname", *TEXT}
_SIZE = re.compile(r"\\(?:left|right|[Bb]igg?[lrm]?|q?quad|ensuremath)")
_TAKES_A_GROUP = re.compile(r"\\(?:floor|ceil|abs|min|max)(?: \*)?$")
_CONNECTIVES = ("and", "or", "not", "mod")


def spelled(tokens: list[Token], aliases: Mapping[str, str]) -> str:
    """`aliases` has, by key, what a name stands for. The alias of i_ is a function of whatever subscript i has."""
    if len(tokens) > MAX_LENGTH:
        raise BadInput(f"It is longer than the limit of {MAX_LENGTH} tokens.")
    stream, after_name = Stream([token for token in tokens if token.text != " "]), False
    parts: list[str] = []
    while stream:
        text, is_name = stream.pop().text, False
        if _SIZE.fullmatch(text):
            stream.accept(".")
            continue
        if text == "{" and not _TAKES_A_GROUP.search(" ".join(parts[-2:])):
            stream.push(stream.until("}"))  # braces print nothing, so they are no brackets
            continue
        if text in ("!", "&", "\\%"):  # the notation would give these another meaning
            raise BadInput(f"{text} is not part of the notation.")
        if text.isdigit():
            while stream.peek().isdigit() or stream.peek() == ".":
                text += stream.pop().text
        elif text in (r"\frac", r"\dfrac", r"\tfrac", "^"):
            text += "".join(f"{{{spelled(stream.argument(), aliases)}}}" for _ in range(1 if text == "^" else 2))
            if parts and re.fullmatch(r"[0-9]+\\.?frac\{[0-9]+\}\{[0-9]+\}", parts[-1] + text):
                raise BadInput("A number before a fraction may be added to it or multiply it.")
        elif text.isalpha() or text in _NAMES or text in _UPRIGHT or text == r"\vec":
            text = _name(text, stream, aliases)
            is_name = text not in _CONNECTIVES
        parts += ["*", text] if is_name and after_name else [text]
        after_name = is_name
    return " ".join(parts)


def _name(start: str, stream: Stream, aliases: Mapping[str, str]) -> str:
    base = start.removeprefix("\\") if start[1:] in _GREEK.split() else start
    if start in _UPRIGHT:
        base = source(stream.argument()).replace("\\_", "_")
    elif start == r"\vec":
        base = rf"\vec{{{source(stream.argument())}}}"
    index: list[Token] = []
    primes = ""
    while stream.peek() == "'" or (stream.peek() == "_" and not index):
        if stream.pop().text == "'":
            primes += "'"
        else:
            index = stream.argument()
    plain = f"{base}_{{{source(index)}}}{primes}" if index else base + primes
    if key(plain) in aliases and stream.peek() != "(":
        return aliases[key(plain)]
    if plain in aliases.values():
        raise BadInput(f"The hypotheses that we know here are not about {plain}.")
    if index and f"{base}_" in aliases:
        return f"{aliases[base + '_']}({spelled(index, aliases)})"
    return f"u_{{{spelled(index, aliases)}}}" if base == "u" and index and not primes else plain
