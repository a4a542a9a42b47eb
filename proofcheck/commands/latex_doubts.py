"""What a link in a LaTeX file rests on, and which of those things are not known to say what we take them to."""

from __future__ import annotations

from dataclasses import dataclass

from proofcheck.kernel.kernel import mentioned
from proofcheck.kernel.terms import Function, Term
from proofcheck.latex.contexts import Setting
from proofcheck.latex.paper import ADDED, Found
from proofcheck.theory.theory import Theory

_VOUCH = "'% proofcheck: as published' above it"


@dataclass(frozen=True)
class Doubt:
    """A changed passage, or a printed definition that is not ours."""

    what: str
    problem: str
    advice: str
    line: int


def names_of(function: Function) -> set[str]:
    return {function.name, f"{function.name}/{len(function.params)}"}


def is_replaced(found: Found, theory: Theory) -> bool:
    """Whether the theory's change says what this step now means."""
    says_more = found.governs_from is not None and len(found.sentences) > found.passage.sentences
    if theory.change is None or says_more:
        return False
    names = {name for function in theory.change.functions for name in names_of(function)}
    names |= {"light_order" if step == 6 else "heavy_order" for step in theory.change.keys}
    return not names.isdisjoint(found.passage.defines)


class Doubts:
    def __init__(self, passages: list[Found], theory: Theory) -> None:
        self.theory = theory
        self.changed = [found for found in passages if found.in_doubt and not is_replaced(found, theory)]
        self.definitions: list[tuple[Function, int, Doubt]] = []  # each with the place from which it holds

    def add_definition(self, function: Function, line: int, start: int) -> None:
        problem = "is not proved equivalent to ours"
        advice = "Mend it: it must be an equation in names defined before it, for every case."
        self.definitions.append((function, start, Doubt(f"the definition of {function.name}", problem, advice, line)))

    def on(self, setting: Setting, statement: Term | None, has_interval: bool) -> list[Doubt]:
        """The doubts that a link rests on. Without a statement, just those of its own words."""
        functions = mentioned([statement], self.theory.bodies) if statement else []
        names = {name for function in functions for name in names_of(function)}
        if has_interval and functions:
            names.add("[a, b]")
        home, at = setting.found, setting.formula.at
        # A comment that states the hypotheses takes the place of the words that gave them.
        worded = home is not None and not setting.context.stated
        under = set(home.passage.under) if home and worded else set()
        doubts = []
        for found in self.changed:
            governs = bool(functions) and found.governs_from is not None and found.governs_from < at
            defines = not (names | under).isdisjoint(found.passage.defines)
            if governs or defines or found.passage.name in under or (found is home and worded):
                doubts.append(self._of_passage(found))
        doubts += [doubt for function, start, doubt in self.definitions if function in functions and start < at]
        return list(dict.fromkeys(doubts))

    def _of_passage(self, found: Found) -> Doubt:
        name = found.passage.name
        if found.passage is ADDED:
            problem = "may change the construction or the meaning of a name"
            return Doubt(name, problem, f"If it changes neither, write {_VOUCH}.", found.changed_at)
        line = min(other.changed_at for other in self.changed if other.passage.name == name)
        if not found.sentences and found.passage.sentences > 1:
            return Doubt(name, "is missing", "Put it back.", line)
        advice = f"If it still says the same, write {_VOUCH}."
        if not found.passage.defines and found.governs_from is None:
            advice += " If not, state its hypotheses there: '% proofcheck: given CONDITION'."
        return Doubt(name, "is not as published", advice, line)
