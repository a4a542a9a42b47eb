"""Finds the passages of Lozano's paper in a document, and tells which of them are still as published."""

from __future__ import annotations

import bisect
import itertools
import re
from dataclasses import dataclass, field
from difflib import SequenceMatcher

from proofcheck.latex.digests import Sentence, formula_digest, picture_digests, sentences_of
from proofcheck.latex.directives import vouches
from proofcheck.latex.document import Directive, Document
from proofcheck.latex.prose import alters, explained
from proofcheck.latex.tokens import source, tokenize
from proofcheck.notation.scope import Scope
from proofcheck.notation.tokens import symbol
from proofcheck.theory.theory import Passage, Reading, Theory

LEAST_SHARE = 1 / 5  # of the published sentences, for a document to be the paper
ADDED = Passage("the added text", 0)


@dataclass(eq=False)
class Found:
    """A passage as it stands in the document."""

    passage: Passage
    published: list[str]  # the digests of its formulas
    sentences: list[Sentence] = field(default_factory=list)
    changed_at: int = 0  # the line of the first change, if there is one
    governs_from: int | None = None  # the place of new words that may alter all that comes after them
    vouched: bool = False  # a comment says that it still means the same
    numbers: dict[int, int] = field(default_factory=dict)  # by a formula's place, the number of its published twin

    @property
    def in_doubt(self) -> bool:
        return bool(self.changed_at) and not self.vouched

    def mark(self, line: int) -> None:
        self.changed_at = min(self.changed_at or line, line)

    def reading(self, at: int) -> Reading | None:
        return self.passage.judged.get(self.numbers.get(at, 0))


def passages_in(document: Document, theory: Theory) -> list[Found]:
    """Empty if the document is not the paper."""
    lines = iter(line.split() for line in theory.digests)
    passages, published, homes = [], [], []
    for passage in theory.passages:
        own = list(itertools.islice(lines, passage.sentences))
        passages.append(Found(passage, [digest for line in own for digest in line[1:]]))
        published += [line[0] for line in own]
        homes += [passages[-1]] * len(own)
    sentences = sentences_of(document)
    if len(set(published) & {sentence.digest for sentence in sentences}) < LEAST_SHARE * len(published):
        return []
    added: list[Found] = []
    matcher = SequenceMatcher(None, published, [sentence.digest for sentence in sentences], autojunk=False)
    for tag, first, last, start, stop in matcher.get_opcodes():
        if tag == "equal":
            for home, sentence in zip(homes[first:last], sentences[start:stop], strict=True):
                home.sentences.append(sentence)
        else:
            in_proof = sum(bool(home.passage.defines) for home in homes[: first + 1]) > 1  # past the introduction
            before = (homes[first - 1], sentences[start - 1]) if first and start else None
            after = (homes[last], sentences[stop]) if last < len(homes) and stop < len(sentences) else None
            added += _Gap(homes[first:last], before, after, in_proof, theory.scope).fill(sentences[start:stop])
    for found in passages:
        _pair_formulas(found)
        if found.passage.figure and found.sentences and theory.digests[-1] not in picture_digests(document):
            found.mark(found.sentences[0].words[0].line)
    for directive in filter(vouches, document.directives):
        _vouch(directive, passages + added)
    return passages + added


@dataclass
class _Gap:
    """A stretch between sentences that are as published."""

    missing: list[Found]  # for each published sentence that is not there, its passage
    before: tuple[Found, Sentence] | None
    after: tuple[Found, Sentence] | None
    in_proof: bool
    scope: Scope

    def fill(self, sentences: list[Sentence]) -> list[Found]:
        """Hand the new sentences to their passages. Returns the additions that belong to none, and yet matter."""
        added: dict[int, Found] = {}
        for place, sentence in enumerate(sentences):
            home = self._home(sentence, place, len(sentences))
            follows = home or (self.before[0] if self.before else None)
            # Anything that is put among the steps is one more step.
            is_step = not self.missing and not (home and home.passage.defines) and self._in_construction(follows)
            governs = is_step or (self.in_proof and self._alters(sentence))
            if home is None and governs:
                home = added.setdefault(sentence.words[0].part, Found(ADDED, []))
            if home is not None:
                home.sentences.append(sentence)
                home.mark(sentence.words[0].line)
                if governs and home.governs_from is None:
                    home.governs_from = sentence.at
        edge = self.after[1].words[0] if self.after else self.before[1].words[-1] if self.before else None
        for found in self.missing:
            found.changed_at = found.changed_at or (edge.line if edge else 1)
        return list(added.values())

    def _alters(self, sentence: Sentence) -> bool:
        is_added, is_apart = not self.missing, self._is_apart(sentence)
        renames = is_added and not is_apart and self._explains_a_name(sentence)
        return renames or alters(sentence.text, is_added, is_apart)

    def _explains_a_name(self, sentence: Sentence) -> bool:
        places = explained(sentence.text)
        named = (source(formula.tokens) for place, formula in enumerate(sentence.formulas) if place in places)
        return any(self.scope.resolve(symbol(re.sub(r"\(.*\)$", "", text))) in self.scope.functions for text in named)

    def _is_apart(self, sentence: Sentence) -> bool:
        """Whether it stands under a heading of its own. The example has no heading in the published text."""
        section = sentence.words[0].section
        if self.missing or (self.before and self.before[1].words[0].section == section):
            return False
        return not self.after or self.after[1].words[0].section != section or self.after[0].passage.figure

    def _in_construction(self, follows: Found | None) -> bool:
        return any(found and found.passage.construction for found in (follows, self.before and self.before[0]))

    def _home(self, sentence: Sentence, place: int, count: int) -> Found | None:
        """The passage that it shares a paragraph with, or else the missing one that it is most like."""
        near = []
        if self.before and self.before[1].words[-1].part == sentence.words[0].part:
            near.append(self.before[0])
        if self.after and self.after[1].words[0].part == sentence.words[-1].part:
            near.append(self.after[0])
        names = {found.passage.name for found in near}
        if options := [found for found in self.missing if not near or found.passage.name in names]:
            in_order = self.missing[place * len(self.missing) // count]
            formulas = set(sentence.formula_digests)
            return max(options, key=lambda found: (len(formulas.intersection(found.published)), found is in_order))
        if not near and self.before and self.after and self.before[0] is self.after[0]:
            return self.before[0]
        return near[0] if near else None


def _pair_formulas(found: Found) -> None:
    """Find each formula's published twin. A formula that is not judged is a change unless it is the same."""
    formulas = [formula for sentence in found.sentences for formula in sentence.formulas]
    digests = [digest for sentence in found.sentences for digest in sentence.formula_digests]
    pairs = [(place, place) for place in range(len(formulas))]
    if found.changed_at:
        pairs = []
        for _, first, last, start, stop in SequenceMatcher(None, found.published, digests, False).get_opcodes():
            if last - first == stop - start:
                pairs += zip(range(first, last), range(start, stop), strict=True)
    for twin, place in pairs:
        number = found.numbers[formulas[place].at] = twin + 1
        accepted = [found.published[twin]]
        if number in found.passage.repaired:
            accepted.append(formula_digest(tokenize(found.passage.repaired[number])))
        if number not in found.passage.judged and digests[place] not in accepted:
            found.mark(formulas[place].line)


def _vouch(directive: Directive, passages: list[Found]) -> None:
    """The comment is for one passage: that of the next sentence in its paragraph, or else of the one before."""
    owned = sorted(((s, found) for found in passages for s in found.sentences), key=lambda pair: pair[0].at)
    place = bisect.bisect_right(owned, directive.at, key=lambda pair: pair[0].at + len(pair[0].words))
    candidates = [*owned[place : place + 1], *owned[max(place - 1, 0) : place]]
    near = [found for s, found in candidates if directive.paragraph in {word.paragraph for word in s.words}]
    for meant in (near or [found for _, found in candidates])[:1]:
        for found in passages:
            if found is meant or (found.passage.name == meant.passage.name and found.passage is not ADDED):
                found.vouched = True
