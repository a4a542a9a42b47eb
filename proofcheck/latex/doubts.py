"""What a link in a LaTeX file rests on, and which of those things are not known to say what we take them to."""

from proofcheck.kernel.kernel import mentioned
from proofcheck.kernel.terms import Function, Term
from proofcheck.latex.paper import ADDED, Doubt, Found
from proofcheck.latex.settings import Setting
from proofcheck.latex.tex.tokens import Line
from proofcheck.theory.theory import Change, Theory


def _names_of(functions: list[Function] | tuple[Function, ...]) -> set[str]:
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

    def on(self, setting: Setting, statement: Term | None, has_interval: bool) -> list[Doubt]:
        """The doubts that a link rests on. Without a statement, just those of its own words."""
        functions = mentioned([statement], self.theory.bodies) if statement else []
        names = _names_of(functions) | ({"[a, b]"} if has_interval and functions else set())
        # A comment that states the hypotheses takes the place of the words that gave them.
        home = None if setting.context.stated else setting.found
        under, at = set(home.passage.under if home else ()), setting.formula.at
        doubts = []
        for found, doubt in self.changed.items():
            governs = bool(functions) and found.governs_from is not None and found.governs_from < at
            defines = not (names | under).isdisjoint(found.passage.defines)
            if governs or defines or found.passage.name in under or (found is home and found.passage is not ADDED):
                doubts.append(doubt)
        doubts += [doubt for function, start, doubt in self.definitions if function in functions and start < at]
        return list(dict.fromkeys(doubts))
