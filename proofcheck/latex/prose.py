"""What the words around a formula suggest. They never supply a hypothesis, and only make us more careful."""

import bisect
import itertools
import re
from dataclasses import dataclass
from enum import Enum

from proofcheck.latex.tex.document import FORMULA, Document, Formula, Word
from proofcheck.latex.tex.tokens import source

_SUPPOSES = re.compile(
    r"\b(?:if|for|with|when|whenever|unless|(?:suppose|assume|provided|such)(?: that)?"
    r"|for (?:all|any|every|some)|case)$"
)
_NAMES = re.compile(r"\b(?:let|set|put|take|where)$")
_DEFINES = re.compile(r"\b(?:(?:re)?defin(?:e|ing)|denot)")
_STANDING = re.compile(r"\b(?:let|suppose|assume|throughout)\b")
# The last part is a formula of which something is said, as in "$n$ is odd", but not "$n$ be an integer".
_RESTRICTS = re.compile(
    r"\b(?:if|when|suppos|assum|unless|case|even|odd|positive|negative|natural|since|because|either|sol[uv]|some|example"
    r"|equation|would|find all|large\b|small\b)|(?<!induction )\bon \$"
    r"|\$ (?:is|are|be) (?!(?:an? |any )?(?:arbitrary )?(?:integer|real))"
)
_DENIES = re.compile(
    r"\b(?:contradict|absurd|impossib|false|wrong|incorrect|mistake|dispro|inconsisten|no sol"
    r"|cannot|not (?:true|hold|correct|the case)|(?:common|the) error)"
)
_OTHER_ARITHMETIC = re.compile(
    r"\b(?:mod(?:ul\w+)?|field|ring|characteristic|binary|octal|hexadecimal|base(?! (?:case|step))|boolean"
    r"|legendre|jacobi|nearest|integer division)\b|(?:Z|F|GF)\}*[_/(]"
)
_OPERATES = {"of", "times", "twice", "plus", "minus"}


class Use(Enum):
    """What the words before a formula make of it."""

    CLAIM = "a claim"
    HYPOTHESIS = "a hypothesis"
    NAMING = "a hypothesis or a definition"
    DEFINITION = "a definition"


@dataclass(frozen=True)
class Hints:
    paragraph: int
    use: Use
    restricted: bool  # a hypothesis may reach it
    denied: bool  # the sentences beside it call something false
    indirect: bool  # its paragraph or proof does so
    other_arithmetic: bool  # its numbers may not be the usual ones
    operand: bool  # the word before it may work on its first number, as in "half of $18 = 9$"


class Prose:
    def __init__(self, document: Document) -> None:
        self.words = words = document.words
        pairs = enumerate(itertools.pairwise(words), 1)
        ends = [n for n, (a, b) in pairs if a.text == "." or a.paragraph != b.paragraph]
        spans = [(a, b) for a, b in itertools.pairwise([0, *ends, len(words)]) if b > a and words[a].text != "."]
        self.starts = [start for start, _ in spans]
        self.sentences = [" ".join(word.text for word in words[start:end]) for start, end in spans]
        maths = {f.at: source(f.tokens) for f in document.formulas if not f.aside}
        self.uses = {f.at: self._use(f) for f in document.formulas if f.has_relation and not f.aside}
        self.restricted, self.indirect, self.other_arithmetic = _Reach(), _Reach(), _Reach()
        for (start, end), sentence in zip(spans, self.sentences, strict=True):
            word, standing = words[start], bool(_STANDING.search(sentence))
            supposes = any(self.uses.get(at, Use.CLAIM) is not Use.CLAIM for at in range(start, end))
            if supposes or _RESTRICTS.search(sentence) or "throughout" in sentence:
                self.restricted.add(start, word, standing, everywhere="throughout" in sentence)
            if _DENIES.search(sentence) or " would " in sentence:
                self.indirect.add(start, word)
            if _OTHER_ARITHMETIC.search(" ".join([sentence, *(maths.get(at, "") for at in range(start, end))])):
                self.other_arithmetic.add(start, word, standing or word.heading or word.floating)

    def _sentence(self, at: int) -> int:
        return bisect.bisect_right(self.starts, at) - 1

    def _use(self, formula: Formula) -> Use:
        start = max(self.starts[self._sentence(formula.at)], formula.at - 30)
        before = " ".join(word.text for word in self.words[start : formula.at])
        lead = re.sub(rf"(?: {re.escape(FORMULA)}(?: and| or)?)+$", "", before)  # as in "if $a$, $b$ and"
        if lead != before and not before.endswith(("and", "or")):
            lead = before
        if _NAMES.search(lead) and (not formula.display or lead.endswith("let")):
            return Use.NAMING
        if _SUPPOSES.search(lead) and (not formula.display or re.search(r"(?:suppose|assume|such) that$", lead)):
            return Use.HYPOTHESIS
        return Use.DEFINITION if _DEFINES.search(before) else Use.CLAIM

    def hints(self, formula: Formula) -> Hints:
        at, word, place = formula.at, self.words[formula.at], self._sentence(formula.at)
        near = (n for n in (place - 1, place, place + 1) if 0 <= n < len(self.starts))
        beside = [self.sentences[n] for n in near if self.words[self.starts[n]].paragraph == word.paragraph]
        said = " ".join([*beside, source(formula.tokens)])
        return Hints(
            word.paragraph,
            Use.CLAIM if formula.aside else self.uses.get(at, Use.CLAIM),
            self.restricted.covers(at, word),
            bool(_DENIES.search(said)) or bool(re.search(r"\?|whether", self.sentences[place])),
            self.indirect.covers(at, word),
            self.other_arithmetic.covers(at, word),
            at > 0 and not formula.display and self.words[at - 1].text in _OPERATES,
        )


class _Reach:
    """Where some sentences reach: their paragraph, their theorem and proof and, if standing, their section."""

    def __init__(self) -> None:
        self.paragraphs: set[int] = set()
        self.blocks: set[int] = set()
        self.sections: dict[int | None, int] = {}  # from which word on; None stands for all sections

    def add(self, at: int, word: Word, standing: bool = False, everywhere: bool = False) -> None:
        self.paragraphs.add(word.paragraph)
        if word.block:
            self.blocks.add(word.block)
        elif standing:
            self.sections.setdefault(None if everywhere else word.section, at)

    def covers(self, at: int, word: Word) -> bool:
        standing = any(self.sections.get(section, at + 1) <= at for section in (None, word.section))
        return standing or word.paragraph in self.paragraphs or word.block in self.blocks
