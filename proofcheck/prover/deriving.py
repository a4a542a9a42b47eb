"""Turns guessed instances into instances of a kernel's own facts. It needs no theory."""

from __future__ import annotations

import itertools
from collections.abc import Iterable

from proofcheck.kernel.kernel import Fact, Instance, Kernel
from proofcheck.kernel.terms import TRUE, Function, Term, applications
from proofcheck.notation.forms import Defined, N
from proofcheck.prover.aids import Aid, Sketch, definition
from proofcheck.prover.instances import Source, pick


class Deriver:
    """A kernel, which is given the definition of each form and each general lemma when a proof first needs it."""

    def __init__(self) -> None:
        self.kernel = Kernel()
        self.facts: dict[str, Fact] = {}  # what a guess may cite, by name
        self.aids: dict[Aid, Fact] = {}
        self.definitions: dict[Function, str] = {}  # the name of the fact that has each function's equation
        self._numbers = itertools.count(1)

    def numbered(self, name: str) -> str:
        """A name that no other fact has."""
        return f"{name} {next(self._numbers)}"

    def define(self, name: str, function: Function, body: Term) -> None:
        self.definitions[function] = name
        self.define_forms(body)
        self.facts[name] = self.kernel.define(name, function, body)

    def define_forms(self, *terms: Term, besides: Function | None = None) -> None:
        """Make the sums, counts and the like in these terms known to the kernel."""
        for function in (application.function for application in applications(*terms)):
            if isinstance(function, Defined) and function is not besides and definition(function) not in self.aids:
                self.define_forms(function.body, function.needs or TRUE, besides=function)
                name = self.numbered(function.name)
                self.aids[definition(function)] = self.kernel.define(name, function, function.body)

    def defines(self) -> dict[Fact, Function]:
        """The facts that are definitions, each with its function."""
        named = {self.facts[name]: function for function, name in self.definitions.items()}
        return named | {fact: aid.defines for aid, fact in self.aids.items() if aid.defines}

    def made(self, instances: Iterable[Instance]) -> list[Instance]:
        """The same instances, of the kernel's own facts. Raises Unproved if a general lemma does not close."""
        made = []
        for fact, values in instances:
            self.define_forms(fact.statement, *values.values())
            if isinstance(fact, Aid) and fact not in self.aids:
                self.aids[fact] = self._general(fact)
            made.append((self.aids[fact] if isinstance(fact, Aid) else self.facts[fact.name], values))
        return made

    def derive(self, name: str, statement: Term, sketch: Sketch, opaque_rounding: bool = False) -> Fact:
        """Raises Unproved unless the kernel accepts the proof."""
        self.define_forms(statement)
        instances = {goal: self.made(guessed) for goal, guessed in sketch.instances.items()}
        if sketch.induction is None:
            return self.kernel.prove(name, statement, instances.__getitem__, opaque_rounding)
        return self.kernel.induct(name, statement, sketch.induction, instances.__getitem__)

    def _general(self, aid: Aid) -> Fact:
        if aid.sketch:
            return self.derive(self.numbered(aid.name), aid.statement, aid.sketch)
        sources = [Source(definition(f), f) for f in aid.unfolds if isinstance(f, Defined)]
        sources += [Source(self.facts[self.definitions[f]], f) for f in aid.unfolds if f in self.definitions]
        name = self.numbered(aid.name)
        if N not in aid.statement.variables:
            return self.kernel.prove(name, aid.statement, lambda goal: [])
        return self.kernel.induct(name, aid.statement, N, lambda goal: self.made(pick(goal, sources)))
