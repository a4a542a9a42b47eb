"""What each formula rests on: hypotheses from comments or claims/passages.py, and passages that are in doubt."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

from proofcheck.kernel.kernel import mentioned
from proofcheck.kernel.terms import Function, Term
from proofcheck.latex.directives import Context, Directives, declared
from proofcheck.latex.paper import ADDED, Doubt, Found, passages_in
from proofcheck.latex.prose import Hints, Prose
from proofcheck.latex.tex.document import Document, Formula
from proofcheck.latex.tex.tokens import Line, source
from proofcheck.notation.parser import parse_term
from proofcheck.notation.scope import Scope
from proofcheck.notation.tokens import symbol
from proofcheck.theory.theory import Change, Reading, Theory

_OUR_NAMES = re.compile(r"(?<![A-Za-z])(?:k_\{?[12]|n_\{?(?:[lh]|\\ell))(?![A-Za-z0-9])\}?|k[₁₂]")


@dataclass(frozen=True, eq=False)
class Site:
    """A formula, with all that is known of it."""

    formula: Formula
    context: Context
    hints: Hints
    found: Found | None  # the passage of the paper that it stands in
    reading: Reading | None  # how its published twin is judged

    @property
    def is_fixed(self) -> bool:
        """Its published twin is not judged, but is part of the passage's digest."""
        return self.found is not None and self.formula.at in self.found.numbers and self.reading is None


@dataclass(frozen=True)
class Sites:
    formulas: list[Site]
    passages: list[Found]  # empty unless the document is Lozano's paper
    opted_in: bool  # our names have the paper's meanings
    wants_ours: Line | None  # if not, the line from which it plainly uses them


def sites_of(document: Document, theory: Theory) -> Sites:
    passages = passages_in(document, theory)
    homes = {f.at: found for found in passages for sentence in found.sentences for f in sentence.formulas}

    def contexts(scope: Scope) -> tuple[list[Context], Directives]:
        directives, listed = Directives(theory, scope, document), []
        for formula in document.formulas:
            last_line = max((token.line for token in formula.tokens), default=formula.line)
            listed.append(directives.at(formula.at, last_line, _names(homes.get(formula.at), formula.at)))
        directives.at(len(document.words), Line(), {})  # a mistake after the last formula is still one
        return [replace(context, knows_d=directives.uses_d) for context in listed], directives

    listed, directives = contexts(theory.scope)
    opted_in = directives.opted_in or bool(passages)
    prose, sites = Prose(document), []
    # In a document about something else, k and m are not ours.
    for formula, context in zip(document.formulas, listed if opted_in else contexts(Scope())[0], strict=True):
        found = homes.get(formula.at)
        if reading := found.reading(formula.at) if found else None:
            context = _as_published(context, reading, _names(found, formula.at), theory)
        sites.append(Site(formula, context, prose.hints(formula), found, reading))
    return Sites(sites, passages, opted_in, None if opted_in else _first_use(document, sites))


def _names(found: Found | None, at: int) -> dict[str, str]:
    """A comment above a paragraph is read at its first formula, so any names of the passage will do."""
    readings = [] if not found else [own] if (own := found.reading(at)) else list(found.passage.judged.values())
    pairs = (pair for reading in reversed(readings) for pair in reading.names.items())
    return {name if name.endswith("_") else symbol(name): value for name, value in pairs}


def _as_published(context: Context, reading: Reading, names: dict[str, str], theory: Theory) -> Context:
    """The table supplies whatever the comments do not."""
    scope = declared(declared(context.scope, reading.integers, real=False), reading.reals, real=True)
    if context.stated:
        # If the comment speaks of j and not of i, the j in the formula is its j and not the paper's name for our i.
        own = {variable.name for variable in context.given.variables}
        names = {name: value for name, value in names.items() if name not in own or value in own}
    else:
        example = theory.example(reading.on) if reading.on else None
        context = replace(context, given=parse_term(reading.given, theory.scope, truth=True), example=example)
    return replace(context, scope=scope, aliases={**names, **context.aliases}, means=reading.means)


def _first_use(document: Document, sites: list[Site]) -> Line | None:
    """The first line with k_1 or the like, undeclared, in a document that mentions caterpillars."""
    if any(word.text.startswith("caterpillar") for word in document.words):
        for site in sites:
            names = _OUR_NAMES.findall(source(site.formula.tokens))
            if any(symbol(name) not in site.context.scope.variables for name in names):
                return site.formula.line
    return None


def _names_of(functions: Iterable[Function]) -> set[str]:
    return {name for function in functions for name in (function.name, f"{function.name}/{len(function.params)}")}


def _speaks_for(change: Change, found: Found) -> bool:
    """Whether it says what this step now means. It does not speak for sentences that are only added."""
    names = _names_of(change.functions) | {"light_order" if step == 6 else "heavy_order" for step in change.keys}
    return bool(found.sentences) and found.governs_from is None and not names.isdisjoint(found.passage.defines)


class Doubts:
    def __init__(self, passages: list[Found], theory: Theory) -> None:
        self.theory = theory
        unread = {found: found.doubt for found in passages if found.doubt and not found.doubt.vouched}
        self.replaced = [found for found in unread if theory.change and _speaks_for(theory.change, found)]
        self.changed = {found: doubt for found, doubt in unread.items() if found not in self.replaced}
        self.definitions: list[tuple[Function, int, Doubt]] = []  # each with the place from which it holds

    def add_definition(self, function: Function, line: Line, start: int) -> None:
        advice = "Mend it: it must be an equation in names defined before it, for every case."
        doubt = Doubt(f"the definition of {function.name}", "is not proved equivalent to ours", line, advice)
        self.definitions.append((function, start, doubt))

    def on(self, site: Site, statement: Term | None, has_interval: bool) -> list[Doubt]:
        """The doubts that a link rests on. Without a statement, just those of its own words."""
        functions = mentioned([statement], self.theory.bodies) if statement else []
        names = _names_of(functions) | ({"[a, b]"} if has_interval and functions else set())
        # A comment that states the hypotheses takes the place of the words that gave them.
        home = None if site.context.stated else site.found
        under, at = set(home.passage.under if home else ()), site.formula.at
        doubts = []
        for found, doubt in self.changed.items():
            governs = bool(functions) and found.governs_from is not None and found.governs_from < at
            defines = not (names | under).isdisjoint(found.passage.defines)
            if governs or defines or found.passage.name in under or (found is home and found.passage is not ADDED):
                doubts.append(doubt)
        doubts += [doubt for function, start, doubt in self.definitions if function in functions and start < at]
        return list(dict.fromkeys(doubts))
