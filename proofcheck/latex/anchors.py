"""Hypotheses for Lozano's paper: finds the anchors of claims/anchors.py in a document."""

import bisect
import re
from collections.abc import Iterator

from proofcheck.kernel.terms import conjunction
from proofcheck.latex.context import Context, declared
from proofcheck.latex.document import FORMULA, Document, Formula
from proofcheck.latex.prose import CONDITIONS, GENERAL, NEAR
from proofcheck.latex.tokens import source
from proofcheck.notation.parser import parse_term
from proofcheck.theory.theory import Anchor, Theory


def _places(document: Document, theory: Theory) -> dict[tuple[str, ...], str]:
    """For each place that the anchors name and the document has, what the document calls it."""
    present = sorted(set[str]().union(*{word.place for word in document.words}))
    found = {}
    for options in {options for anchor in theory.anchors for options in anchor.place}:
        reworded = [name for name in present if " " in options[0] and options[0] in name and name[-1].isalpha()]
        if names := [name for name in options if name in present] + reworded:
            found[options] = names[0]
    return found


def is_the_paper(document: Document, theory: Theory) -> bool:
    """At least half of the paper's own labels and headings are there."""
    own = {options for anchor in theory.anchors for options in anchor.place if not options[0].startswith("item")}
    return 2 * sum(options in own and options[0] in name for options, name in _places(document, theory).items()) >= len(
        own
    )


class Anchors:
    def __init__(self, theory: Theory, document: Document) -> None:
        self.theory, self.words = theory, document.words
        self.texts = {f.at: re.sub(r"[\s{}]", "", f"${source(f.tokens)}$") for f in document.formulas if not f.aside}
        self.inline = {f.at for f in document.formulas if not f.aside and not f.display}
        names = _places(document, theory)
        self.places = {anchor: {names.get(options, "") for options in anchor.place} for anchor in theory.anchors}
        self.matches = {anchor: list(self._matches(anchor)) for anchor in theory.anchors}

    def _matches(self, anchor: Anchor) -> Iterator[int]:
        """The first place after its cue or, if the cue has an @, the formula that it points at."""
        cue, place = anchor.cue.replace("@", FORMULA).split(), self.places[anchor]
        for at, word in enumerate(self.words):
            if place <= word.place and all(self._reads(at + ahead, wanted) for ahead, wanted in enumerate(cue)):
                yield at + (anchor.cue.split().index("@") if "@" in anchor.cue else len(cue))
                if not cue:
                    return

    def _reads(self, at: int, wanted: str) -> bool:
        return at < len(self.words) and wanted in (self.words[at].text, self.texts.get(at))

    def _sentence(self, at: int) -> range:
        start = next((p for p in range(at, max(at - NEAR, 0), -1) if self.words[p - 1].text == "."), max(at - NEAR, 0))
        return range(start, next((p for p in range(at, len(self.words)) if self.words[p].text == "."), len(self.words)))

    def _reaches(self, start: int, formula: Formula) -> bool:
        """A remark of its own, or one about every caterpillar, is not under the hypotheses before it."""
        sentence, paragraph = self._sentence(formula.at), self.words[formula.at].paragraph
        if start < sentence.start and GENERAL.intersection(self.words[at].text for at in sentence):
            return False
        own = (at for at in range(start, formula.at) if self.words[at].paragraph == paragraph)
        goes_on = (formula.display or formula.aside) and self.inline.isdisjoint(own)
        return self.words[start].paragraph == paragraph or goes_on

    def context(self, formula: Formula, context: Context) -> Context:
        word, best, found = self.words[formula.at], (-1, False), None
        for anchor, matches in self.matches.items():
            at = matches[place - 1] if (place := bisect.bisect_right(matches, formula.at)) else -1
            pointed = "@" in anchor.cue
            if at >= (formula.at if pointed else 0) and self.places[anchor] <= word.place and (at, pointed) >= best:
                best, found = (at, pointed), anchor
        if found is None or not (best[1] or self._reaches(best[0], formula)):
            return context
        scope = declared(declared(context.scope, found.integers, real=False), found.reals, real=True)
        base = parse_term(found.given, scope, truth=True)
        since = {word.text for word in self.words[best[0] : self._sentence(formula.at).stop]}
        return Context(
            scope,
            conjunction(base, parse_term(found.printed or "true", scope, truth=True)),
            dict(found.aliases),
            self.theory.example(found.on) if found.on else None,
            stated=best[1] or not since & CONDITIONS,  # else the prose has a condition that the table does not know
            skip=found.skip,
            base=base if found.printed else None,
            means=found.means or ("@" if best[1] else ""),
        )
