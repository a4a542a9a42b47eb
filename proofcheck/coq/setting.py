"""What a kernel's facts are about: inputs, the givens on them, and definitions. It becomes Construction.v."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from proofcheck.coq.definitions import Definitions
from proofcheck.coq.printing import Names, Stated, comment, filled, proposition, stated, type_of
from proofcheck.kernel.kernel import Fact, mentioned
from proofcheck.kernel.terms import Function, split
from proofcheck.notation.forms import Bodies

BASICS = [Path(__file__).with_name("theories") / name for name in ("Trees.v", "Base.v")]
Claims = Mapping[str, Sequence[Fact]]  # by id, the facts that together are a claim
Block = str | tuple[Fact, str]  # some text, or a fact with its text


class Extras(NamedTuple):
    """What a development has besides the proofs of the facts."""

    by_hand: Sequence[Path] = BASICS
    after_claims: Sequence[Block] = ()
    theorems: Sequence[str] = ()  # their names, in the last of the files written by hand


class Setting:
    """That of any facts. A subject with a choice or a theorem of its own has a subclass."""

    about = "The inputs, what is given of them, and the definitions that the claims speak of."
    has_rules = False  # the rules of a choice are among the hypotheses

    def __init__(self, claims: Claims, defines: Mapping[Fact, Function], headings: Mapping[str, str]) -> None:
        self.names, self.defines, facts = Names(), defines, closure(claims)
        bodies = Bodies({function: split(fact.statement)[1].args[1] for fact, function in defines.items()})
        self.definitions = Definitions(bodies, self.names)
        terms = [fact.statement for fact in facts]
        terms += [term for fact in facts for o in fact.obligations for term in (o.goal, *(p for _, p in o.premises))]
        self._inputs = [function for function in mentioned(terms, bodies) if function not in bodies]
        self._givens = [fact for fact in facts if fact.name in fact.givens]
        claimed = {fact: id for id, own in claims.items() for fact in own}
        self._headings: dict[object, list[str]] = {fact: [id, headings.get(id, "")] for fact, id in claimed.items()}
        for function in self._inputs:
            self.names.give(function, f"own_{function.name}")
        for fact in (*self._givens, *claimed):
            self.names.give(fact, f"own_{claimed.get(fact, fact.name)}")
        self.first = self.definitions.under(fact.statement for fact in (*self._givens, *claimed))
        self.context = "\nContext {input : Input}." if self._inputs else ""
        self.hypotheses = "\nContext {givens : Givens}." if self._givens else ""

    def heading(self, key: Fact | Function) -> str:
        return comment(*dict.fromkeys([*self._headings.get(key, ()), key.name]))

    def text(self) -> Iterator[str]:
        if self._inputs:
            yield self.unknowns("Input", self._inputs)
        yield f"Section Steps.{self.context}"
        yield from map(self.definition, self.first)
        if self._givens:
            yield self.conditions("Givens", [("", stated(self.names[f], f.statement)) for f in self._givens])
        yield "End Steps."

    def extras(self, replayed: Collection[Fact]) -> Extras:
        return Extras()

    def definition(self, function: Function) -> str:
        return f"{self.heading(function)}\n{self.definitions.text(function)}"

    def unknowns(self, name: str, functions: Iterable[Function]) -> str:
        fields = ";\n".join(f"  {self.names[f]} : {type_of(f)}" for f in functions)
        return f"Class {name} := {{\n{fields}\n}}."

    def conditions(self, name: str, headed: Iterable[tuple[str, Stated]]) -> str:
        fields = (above + filled(f"{s.name} : {proposition(s, self.names)}", "  ") for above, s in headed)
        return f"Class {name} : Prop := {{\n" + ";\n\n".join(fields) + "\n}."


def closure(claims: Claims) -> dict[Fact, str]:
    """All that the claims rest on, each fact after those that it uses, with the first claim that needs it."""
    done: dict[Fact, str] = {}
    for id, facts in claims.items():
        pending = list(reversed(facts))  # no recursion, as a chain of lemmas may be long
        while pending:
            if missing := [used for used in pending[-1].uses if used not in done]:
                pending += reversed(missing)
            else:
                done.setdefault(pending.pop(), id)
    return done
