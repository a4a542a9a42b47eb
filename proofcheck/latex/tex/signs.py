"""The signs by which a formula is taken apart, and the notes that stand among them."""

import re
from collections.abc import Iterator

from proofcheck.latex.tex.tokens import Stream, TexToken, commands, source

TEXT = commands("text mbox hbox textrm textnormal textit intertext shortintertext")
IMPLICATIONS = commands("Rightarrow Longrightarrow implies Leftrightarrow Longleftrightarrow iff") | {"⇒", "⇔"}
RELATIONS = {*"=<>≤≥⩽⩾≦≧≠∈∉≡≈⊂⊆", *IMPLICATIONS} | commands(
    "le leq leqslant leqq ge geq geqslant geqq ne neq lt gt in notin ni equiv approx sim simeq cong ll gg mid nmid"
    " subset subseteq subsetneq supset supseteq prec preceq succ succeq propto coloneqq triangleq doteq nleq ngeq"
    " nless ngtr lesssim gtrsim Leftarrow impliedby stackrel overset lneq gneq lneqq gneqq nleqslant"
    " ngeqslant nsim ncong asymp subsetneqq supsetneq nsubseteq eqqcolon perp parallel nequiv"
)
OPERATORS = {*"+-−/*×·÷^"} | commands("cdot times div pm mp ast bmod")
# What takes up room or sets a size, and means nothing.
SPACES = commands(", ; : ! > enspace thinspace hfill") | {"\\ ", "~"}
GAPS = commands("quad qquad")
SIZES = commands("left right") | {rf"\{size}{side}" for size in ("big", "Big", "bigg", "Bigg") for side in ("", *"lrm")}
QUALIFIES = re.compile(r"\b(?:for|if|when|whenever|where|with|provided|unless)\b")  # words that add a hypothesis
_OPENING = {*"{(["} | commands("{ lfloor lceil langle")
_CLOSING = {*"})]"} | commands("} rfloor rceil rangle")


def _outermost(tokens: list[TexToken]) -> Iterator[tuple[TexToken, bool]]:
    depth = 0
    for token in tokens:
        depth -= token.text in _CLOSING or token.text.startswith(r"\end{")
        yield token, depth <= 0
        depth = max(depth, 0) + (token.text in _OPENING or token.text.startswith(r"\begin{"))


def split(tokens: list[TexToken], marks: set[str]) -> tuple[list[list[TexToken]], list[TexToken]]:
    """The parts between marks outside all brackets, and those marks."""
    parts: list[list[TexToken]] = [[]]
    found = []
    for token, outside in _outermost(tokens):
        if outside and token.text in marks:
            found.append(token)
            parts.append([])
        else:
            parts[-1].append(token)
    return parts, found


def relates(tokens: list[TexToken]) -> bool:
    """Whether a relation stands outside all brackets."""
    return bool(split(tokens, RELATIONS)[1])


def solid(tokens: list[TexToken]) -> list[str]:
    """The tokens that print something."""
    blank = {" ", "&", "\\\\", "{", "}", *SPACES, *GAPS, *commands("displaystyle textstyle nonumber notag")}
    return [token.text for token in tokens if token.text not in blank]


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
