"""Tells the words in a display that only give a reason from those that may say more."""

import re
from collections.abc import Iterator

from proofcheck.latex.tex.signs import TEXT, relates, solid
from proofcheck.latex.tex.tokens import Stream, TexToken, source

_CITING = re.compile(
    "and|so|then|hence|thus|therefore|since|because|as|by|from|using|of|the"
    "|proof|theorem|claim|lemma|step|equation|definition|assumption"
)


def only_cites(note: list[TexToken]) -> bool:
    """As in 'since $a < b$ by Claim 2'. Without such a word, a formula may be a condition."""
    parts: list[list[TexToken]] = [[]]  # words and formulas in turn
    for token in note:
        if token.text in ("$", r"\(", r"\)"):
            parts.append([])
        else:
            parts[-1].append(token)
    text = " ".join(map(source, parts[::2]))
    words = re.findall(r"[^\W\d]{2,}", re.sub(r"\\\w*ref\{[^{}]*\}|\\[A-Za-z]+", " ", text).lower())
    formulas = [part for part in parts[1::2] if len(solid(part)) > 1]  # one sign is a mark, such as a star
    return all(map(_CITING.fullmatch, words)) and all(words and relates(formula) for formula in formulas)


def notes_in(formula: list[TexToken]) -> Iterator[list[TexToken]]:
    """Those of cases are left out, as they are read as conditions."""
    stream = Stream(formula)
    while stream:
        text = stream.pop().text
        if text.startswith(r"\begin{") and "cases" in text:
            stream.until(text.replace(r"\begin", r"\end"))
        elif (text in TEXT or text == r"\tag") and stream:
            stream.accept("*")
            yield stream.argument()
        elif text in (r"\underbrace", r"\overbrace") and stream:
            braced = stream.argument()
            if stream.accept("_") or stream.accept("^"):
                yield [TexToken("$"), *stream.argument(), TexToken("$")]
            stream.push(braced)
