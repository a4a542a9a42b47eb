"""Compares a document with Lozano's paper, by digests of sentences that the layout of the source does not change."""

import hashlib
import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from functools import cached_property

from proofcheck.latex.tex.document import Directive, Document, Formula, Word
from proofcheck.latex.tex.layout import cleaned
from proofcheck.latex.tex.signs import GAPS, SIZES, notes_in, only_cites
from proofcheck.latex.tex.tokens import Line, TexToken, tokenize
from proofcheck.notation.tokens import SYMBOLS
from proofcheck.theory.theory import Passage, Reading, Theory

LEAST_SHARE = 1 / 5  # of the published sentences, for a document with another title to be the paper
ADDED = Passage("the added text", 0)
_SAME = {r"\ldots": r"\dots", r"\cdots": r"\dots", r"\mbox": r"\text", r"\textrm": r"\text", r"\varphi": r"\phi"}
_SAME |= {r"\lvert": "|", r"\rvert": "|", r"\lbrace": r"\{", r"\rbrace": r"\}", r"\ell": "l"}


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


@dataclass(eq=False)
class Doubt:
    """One place that is not as published, or a printed definition that is not ours. It gets one message."""

    what: str
    problem: str
    line: Line
    advice: str = "If the theorem and its proof stand as they were, write '% proofcheck: as published' above this line."
    vouched: bool = False


@dataclass(eq=False)
class Found:
    """A passage as it stands in the document."""

    passage: Passage
    published: list[str] = field(default_factory=list)  # the digests of its formulas
    sentences: list[Sentence] = field(default_factory=list)
    changes: list[Line] = field(default_factory=list)
    doubt: Doubt | None = None  # the place that those changes belong to
    governs_from: int | None = None  # the place of words added to the construction, on which all below rests
    numbers: dict[int, int] = field(default_factory=dict)  # by a formula's place, the number of its published twin

    def reading(self, at: int) -> Reading | None:
        return self.passage.judged.get(self.numbers.get(at, 0))


def passages_in(document: Document, theory: Theory) -> list[Found]:
    """Empty if the document is not the paper."""
    *lines, figures = (line.split() for line in theory.digests)
    passages, published = [Found(passage) for passage in theory.passages], [line[0] for line in lines]
    homes = [found for found in passages for _ in range(found.passage.sentences)]  # of each published sentence
    for home, line in zip(homes, lines, strict=True):
        home.published += line[1:]
    sentences = sentences_of(document)
    present, title = {s.digest for s in sentences}, published[[h.passage.name for h in homes].index("the title")]
    if title not in present and len(present.intersection(published)) < LEAST_SHARE * len(published):
        return []
    bereft = [found for found in passages if any(figures[n] not in present for n in found.passage.figures)]
    for gap in _gaps(published, homes, [s for s in sentences if s.digest not in figures]):  # those may float anywhere
        passages += gap.fill(bereft)
    skipped = {comment.paragraph for comment in document.directives if comment.keyword == "skip"}
    for found in passages:
        _pair_formulas(found, is_skipped=any(sentence.words[-1].paragraph in skipped for sentence in found.sentences))
        if found in bereft and not found.changes:
            found.changes.append(found.sentences[0].words[0].line)
    _name_places(passages)
    for comment in (comment for comment in document.directives if comment.vouches):
        _vouch(comment, passages, document)
    return passages


def _gaps(published: list[str], homes: list[Found], sentences: list[Sentence]) -> Iterator["_Gap"]:
    """The one diff. Sentences that are as published go to their passages on the way."""
    matcher = SequenceMatcher(None, published, [sentence.digest for sentence in sentences], autojunk=False)
    for tag, first, last, start, stop in matcher.get_opcodes():
        if tag == "equal":
            for home, sentence in zip(homes[first:last], sentences[start:stop], strict=True):
                home.sentences.append(sentence)
        else:
            before = (homes[first - 1], sentences[start - 1]) if first and start else None
            after = (homes[last], sentences[stop]) if last < len(homes) and stop < len(sentences) else None
            end = after[1].words[0].line if after else sentences[-1].words[-1].line
            is_late = all(home.passage.free for home in homes[first:])
            yield _Gap(homes[first:last], sentences[start:stop], before, after, end, is_late)


@dataclass
class _Gap:
    """A stretch between sentences that are as published."""

    missing: list[Found]  # for each published sentence that is not there, its passage
    new: list[Sentence]
    before: tuple[Found, Sentence] | None
    after: tuple[Found, Sentence] | None
    end: Line
    is_late: bool  # the proof is over

    def fill(self, bereft: list[Found]) -> list[Found]:
        """Hands the new sentences to their passages, and returns the rest as one more, if they are in scope."""
        added, homes = Found(ADDED), self._homes()
        previous = self.before[0] if self.before else added
        for sentence in self.new:
            # A changed figure belongs to the passage that is bereft of it.
            home = previous if sentence.words[0].floating and previous in bereft else homes.get(sentence, added)
            home.sentences.append(sentence)
            home.changes.append(sentence.words[0].line)
            is_step = (previous if home is added else home).passage.construction and (home is added or not self.missing)
            if is_step and home.governs_from is None:
                home.governs_from = sentence.at
        for found in self.missing:
            found.changes = found.changes or [self.end]
        borders = [side[0] for side in (self.before, self.after) if side]
        is_inside = any(not a.passage.free and not b.passage.free for a, b in itertools.pairwise(borders))
        # A theorem above ours is the new Theorem 1, and ours may use a definition above it.
        states = not self.is_late and any(s.words[0].edge in ("{theorem", "{definition") for s in added.sentences)
        return [added] if added.sentences and (is_inside or states) else []

    def _homes(self) -> dict[Sentence, Found]:
        """A sentence belongs to the passage that it shares a paragraph with, or else to the likest missing one."""
        homes, rewordings = {}, []
        for place, sentence in enumerate(self.new):
            near = self._near(sentence)
            names = {found.passage.name for found in near}
            if options := [found for found in self.missing if not near or found.passage.name in names]:
                in_order = self.missing[place * len(self.missing) // len(self.new)]
                shared = {found: len(set(sentence.formula_digests) & set(found.published)) for found in options}
                home = max(options, key=lambda found: (shared[found], found is in_order))
                rewordings.append((bool(near), shared[home], sentence, home))
            elif near:
                homes[sentence] = near[0]
        # One missing sentence accounts for one paragraph at most. Any further ones are additions.
        taken: dict[Found, set[int]] = {found: set() for found in self.missing}
        for is_near, likeness, sentence, home in sorted(rewordings, key=lambda entry: entry[:2], reverse=True):
            has_room = len(taken[home]) < self.missing.count(home) and (likeness or not home.passage.free)
            if is_near or has_room or sentence.words[0].paragraph in taken[home]:
                homes[sentence] = home
                taken[home].add(sentence.words[0].paragraph)
        return homes

    def _near(self, sentence: Sentence) -> list[Found]:
        sides = [(self.before, -1, 0), (self.after, 0, -1)]
        near = [side[0] for side, a, b in sides if side and side[1].words[a].part == sentence.words[b].part]
        only_rewords_free = len(self.new) <= len(self.missing) and all(found.passage.free for found in self.missing)
        return [found for found in near if found.passage.free or not only_rewords_free]


def _pair_formulas(found: Found, is_skipped: bool) -> None:
    """Find each formula's published twin. A formula that is not judged is a change unless it is the same."""
    formulas = [formula for sentence in found.sentences for formula in sentence.formulas]
    digests = [digest for sentence in found.sentences for digest in sentence.formula_digests]
    pairs = [(place, place) for place in range(len(formulas))]
    if found.changes:
        pairs = []
        for _, first, last, start, stop in SequenceMatcher(None, found.published, digests, False).get_opcodes():
            if last - first == stop - start:
                pairs += zip(range(first, last), range(start, stop), strict=True)
    for twin, place in pairs:
        number = found.numbers[formulas[place].at] = twin + 1
        repaired = found.passage.repaired.get(number)
        is_same = digests[place] in (found.published[twin], repaired and formula_digest(tokenize(repaired)))
        if not is_same and (is_skipped or number not in found.passage.judged):
            found.changes.append(formulas[place].line)


def _name_places(passages: list[Found]) -> None:
    """A place is a passage that is reworded, a stretch that is added, or passages in a row that are missing."""
    doubts: dict[object, Doubt] = {}
    standing = {found.passage.name for found in passages if found.sentences}
    for found in (found for found in passages if found.changes):
        name, line = found.passage.name, min(found.changes)
        if found.passage is ADDED:
            found.doubt = Doubt(name, "is not in the published paper", line)
        elif name in standing:
            found.doubt = doubts.setdefault(name, Doubt(name, "is not as published", line))
        else:
            found.doubt = doubts.setdefault((line, found.passage.free), Doubt(name, "is missing", line))
            if not found.doubt.what.endswith(name):
                found.doubt.what = f"{found.doubt.what.partition(', up to ')[0]}, up to {name}"


def _vouch(comment: Directive, passages: list[Found], document: Document) -> None:
    """A comment is for one place: the one listed at the line that it is on or above, or else the passage beside it."""
    places = [(found, found.doubt) for found in passages if found.doubt and not found.doubt.vouched]
    at_line = [(found, doubt) for found, doubt in places if doubt.line in (comment.line, comment.above)]
    meant = [doubt for found, doubt in at_line if found.passage.judged or not found.passage.free]
    if home := _beside(comment, passages):
        meant += [doubt for found, doubt in places if found is home or doubt.what == home.passage.name != ADDED.name]
    following = next((word.line for word in document.words[comment.at :] if word.text != "." or word.edge), None)
    meant += [doubt for found, doubt in places if not found.sentences and doubt.line == following]
    if meant:
        meant[0].vouched = True


def _beside(comment: Directive, passages: list[Found]) -> Found | None:
    """The passage of the next sentence in its paragraph, or else of the one before."""
    homes = {s: found for found in passages for s in found.sentences if found.doubt or not s.words[0].heading}
    text = sorted(homes, key=lambda sentence: sentence.at)
    passed = sum(sentence.at + len(sentence.words) <= comment.at for sentence in text)
    beside = [*text[passed : passed + 1], *text[:passed][-1:]]
    near = [sentence for sentence in beside if comment.paragraph in {word.paragraph for word in sentence.words}]
    return next((homes[sentence] for sentence in near + beside), None)
