"""The paper's theory as the setting of a replay."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from pathlib import Path

from proofcheck.coq.definitions import Definitions
from proofcheck.coq.printing import Names, Stated, comment, filled, stated
from proofcheck.coq.setting import BASICS, Extras, Setting
from proofcheck.kernel.kernel import Fact
from proofcheck.kernel.terms import Function
from proofcheck.prover.prover import Prover
from proofcheck.theory.changes import DECIDING
from proofcheck.theory.claims import Choice, Claim, Definition, Role

THEORIES = Path(__file__).with_name("theories")
THEOREMS = ("lozano", "construction")


class Construction(Setting):
    has_rules = True
    context, hypotheses = "\nContext {input : Input} {choice : Choice}.", "\nContext {givens : Givens} {rules : Rules}."

    def __init__(self, prover: Prover) -> None:
        self.theory = theory = prover.theory.extended(claims=prover.library.claims)
        self.names, self.defines, self.facts = Names(), prover.defines(), prover.facts
        (self.choice,), change = theory.every(Choice), theory.change
        ending = f", under the change {change.id}: {change.about}" if change else "."
        self.about = f"Antoni Lozano's construction{ending}"
        self.claims: dict[Fact | Function, Claim] = {claim.function: claim for claim in theory.every(Definition)}
        # The witnesses agree with early_sum and w' only on their domains, so these two stay unknown, under rules.
        self.definitions = Definitions(theory.bodies, self.names, hidden=self.choice.witnesses)
        self.rules = [*theory.having(Role.RULE), *(self.claims[f] for f in self.choice.witnesses if f in self.claims)]
        self.claims |= {self.facts[id]: claim for id, claim in theory.claims.items() if id in self.facts}
        self.ids = self._named()
        self.first = self._in_the_steps()

    def _named(self) -> dict[str, str]:
        """By id, each claim's name in Coq. A user's begin with own_, and so clash with nothing."""
        theory, ids = self.theory, {}
        for function in sorted(theory.functions, key=lambda f: len(f.params)):
            is_own = function in self.claims and self.claims[function].id in theory.own
            self.names.give(function, f"own_{function.name}" if is_own else function.name)
        for id, claim in theory.claims.items():
            if not isinstance(claim, Definition):
                ids[id] = self.names.give(self.facts.get(id), f"own_{id}" if id in theory.own else id)
            elif claim in self.rules:
                ids[id] = self.names.give(self.facts[id], f"{self.names[claim.function]}_rule")
        return ids

    def _in_the_steps(self) -> list[Function]:
        """The functions that it takes to say what a run is, and what its labels and sums are."""
        heads = [f(*f.params) for f in (self.theory.function("edge_label", 1), self.theory.function("os", 1))]
        statements = [c.statement for c in (*self.theory.having(Role.GIVEN), *self.rules) if c.statement]
        needed = self.definitions.under([*statements, *heads])
        return self.definitions.under(f(*f.params) for f in self.theory.functions if f in needed)

    def heading(self, key: Fact | Function) -> str:
        if key in self.claims:
            return _heading(self.claims[key])
        of_fact = "A general fact about a sum, a count or a product."
        return comment(of_fact if isinstance(key, Fact) else "Part of a sum, a count or the like.")

    def text(self) -> Iterator[str]:
        inputs = [f for f in self.theory.functions if f not in self.claims and f not in self.choice.witnesses]
        yield comment("A caterpillar: m edges, r leaves, and d(i) edges that hang from the path vertex u_i.")
        yield self.unknowns("Input", inputs)
        yield comment("What steps 6 and 7 choose.")
        yield self.unknowns("Choice", self.choice.witnesses)
        yield f"Section Steps.{self.context}"
        yield from map(self.definition, self.first)
        yield comment("What it takes for m, r and d to describe a caterpillar.")
        yield self.conditions("Givens", map(self._headed, self.theory.having(Role.GIVEN)))
        yield comment("Steps 6 and 7. A run is any choice that obeys these rules.")
        yield self.conditions("Rules", map(self._headed, self.rules))
        yield "End Steps."

    def _headed(self, claim: Claim) -> tuple[str, Stated]:
        assert claim.statement is not None
        return _heading(claim, "  ") + "\n", stated(self.ids[claim.id], claim.statement)

    def extras(self, replayed: Collection[Fact]) -> Extras:
        by_hand = [THEORIES / "Statement.v", THEORIES / "Examples.v", *BASICS]
        run = [(fact, self._run_exists())] if (fact := self.facts.get(self.choice.id)) and fact in replayed else []
        if not all(self.facts.get(id) in replayed for id in DECIDING):
            return Extras(by_hand, run)
        bridge = [THEORIES / name for name in ("Ranges.v", "Model.v", "Bridge.v", "Lozano.v")]
        return Extras([*by_hand, *bridge], run, THEOREMS)

    def _run_exists(self) -> str:
        choice, names = self.choice, self.names
        fields = "; ".join(f"{names[unknown]} := {names[witness]}" for unknown, witness in choice.witnesses.items())
        parts = {part.id.removeprefix(f"{choice.id}."): self.ids[part.id] for part in choice.by or ()}
        lines = [
            _heading(choice),
            filled(f"Definition witnesses {{input : Input}} : Choice := {{| {fields} |}}."),
            f"\nTheorem {self.ids[choice.id]} {{input : Input}} {{givens : Givens}} : Rules (choice := witnesses).",
            "Proof.\n  constructor.",
            *(f"  - exact {parts[rule.id]}." for rule in self.rules),
        ]
        return "\n".join([*lines, "Qed."])


def _heading(claim: Claim, indent: str = "") -> str:
    return comment(f"{claim.id}. {claim.about}", claim.text if claim.statement else "", indent=indent)
