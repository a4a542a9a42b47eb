"""Gives each formula its context: from comments, or in Lozano's paper from the anchors in claims/."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

from proofcheck.latex.anchors import Anchors, is_the_paper
from proofcheck.latex.context import Context
from proofcheck.latex.directives import Directives
from proofcheck.latex.document import Document, Formula
from proofcheck.latex.links import has_relation
from proofcheck.latex.prose import hints, supposition
from proofcheck.latex.tokens import source
from proofcheck.notation.scope import Scope
from proofcheck.theory.theory import Theory

_OUR_NAMES = re.compile(r"[kn]_\{?[12lh]\b|\\vec|_\{?P")


def contexts(document: Document, theory: Theory) -> Iterator[tuple[Formula, Context]]:
    words, known = document.words, is_the_paper(document, theory)
    about_us = any(word.text.startswith("caterpillar") for word in words)
    about_us = about_us or any(_OUR_NAMES.search(source(formula.tokens)) for formula in document.formulas)
    # In a document about something else, k and m are not ours.
    directives = Directives(theory, theory.scope if known or about_us else Scope(), document.directives)
    supposed = {f.at: supposition(words, f) for f in document.formulas if has_relation(f) and not f.aside}
    hinted, anchors = hints(words, supposed), Anchors(theory, document) if known else None
    for formula in document.formulas:
        context = directives.context(formula, words[formula.at].paragraph)
        if not context.stated and not context.skip and anchors:
            context = anchors.context(formula, context)
        if not (context.skip or context.means or formula.aside):
            reason = supposed.get(formula.at, "")
            context = replace(context, skip="" if context.stated and reason == "a definition" else reason)
        yield formula, replace(context, hinted=formula.at in hinted)
    directives.context(Formula([], 10**9, False, 0), -1)  # a mistake after the last formula is still one
