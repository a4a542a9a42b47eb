"""What the words around a formula suggest. They never supply a hypothesis, and only make us more careful."""

from __future__ import annotations

import re

from proofcheck.latex.document import FORMULA, Formula, Word

_SUPPOSES = {"if", "for", "with", "where", "when", "whenever", "let", "suppose", "assume", "unless", "provided", "take"}
_SUPPOSES |= {"such that", "suppose that", "assume that", "provided that", "set", "put", "fix", "choose", "given"}
_SUPPOSES |= {"for all", "for any", "for every", "for each", "for some", "the case", "integer", "integers"}
_STANDING = {"let", "suppose", "assume", "throughout", "fix", "henceforth"}
_RESTRICTS = re.compile(
    r"if|when(ever)?|suppos\w+|assum\w+|unless|provided|otherwise|cases?|even|odd|(non)?(positive|negative|zero)"
    r"|natural|prime|multiple|divi(sible|des)|least|most|greater|larger?|smaller|less|distinct|example|instance"
    r"|since|because|either|or|implies|equation|inequality|solution|solve|roots?|contradiction|exists?|some|false|fails?"
)
CONDITIONS = {"if", "when", "whenever", "unless", "suppose", "assume", "provided", "even", "odd", "otherwise"}
GENERAL = {"every", "all", "general"}
_JUST_NUMBERS = {"let", "be", "a", "an", "any", "and", "arbitrary", "integer", "integers", "real", "number", "numbers"}
NEAR = 300  # words; no sentence is longer


def supposition(words: list[Word], formula: Formula) -> str:
    """Why the words before a formula make it no claim, if they do."""
    before = [word.text for word in words[max(formula.at - NEAR, 0) : formula.at]]
    sentence = " ".join(before).rpartition(".")[2].split()
    defining = {"define", "defined", "denote", "denotes", "write"}.intersection(sentence[-20:])
    while sentence[-2:] in ([FORMULA, "and"], [FORMULA, "or"]):
        del sentence[-2:]
    supposing = {"let", "suppose that", "assume that"} if formula.display else _SUPPOSES
    if supposing.intersection([*sentence[-1:], " ".join(sentence[-2:])]):
        return "a hypothesis or a definition" if sentence[-1] in ("where", "let", "set", "put") else "a hypothesis"
    return "a definition" if defining else ""


def hints(words: list[Word], supposed: dict[int, str]) -> set[int]:
    """The places that a hypothesis may reach: its paragraph, its theorem and proof and, after 'let', its section."""
    paragraphs, blocks, start = set(), set(), 0
    sections: dict[int, int] = {}  # from which word on
    for end, last in enumerate(words, 1):
        if last.text != "." and end < len(words) and words[end].paragraph == last.paragraph:
            continue
        sentence = {word.text for word in words[start:end]}
        standing = sentence & _STANDING and sentence - _JUST_NUMBERS - {FORMULA, "."}
        if standing or any(map(_RESTRICTS.fullmatch, sentence)) or any(map(supposed.get, range(start, end))):
            paragraphs.add(last.paragraph)
            blocks.add(last.block or -1)
            if sentence & _STANDING and not last.block:
                sections.setdefault(-1 if "throughout" in sentence else last.section, start)
        start = end
    return {
        at
        for at, word in enumerate(words)
        if word.paragraph in paragraphs
        or word.block in blocks
        or at >= min(sections.get(-1, len(words)), sections.get(word.section, len(words)))
    }
