"""Turns a counterexample into a line for a claims file, which fails for as long as the counterexample does."""

import json
import re
from dataclasses import replace
from fractions import Fraction

from proofcheck.crosscheck.changed_steps import steps_of
from proofcheck.crosscheck.trials import Trials, Witness
from proofcheck.graphs.choices import Choices, spelled_out
from proofcheck.graphs.labeling import start_of
from proofcheck.kernel.terms import number, substitute
from proofcheck.notation.printer import show_statement
from proofcheck.theory.claims import Claim, Role
from proofcheck.theory.theory import Theory


def example_line(claim: Claim, witness: Witness, theory: Theory) -> str:
    """Empty if no example can say it. Few choices are spelled out, as fewer stay valid when the steps are mended."""
    if claim.statement is None or witness.out_of_range:
        return ""
    own = [v for v in claim.statement.variables if not v.ranged]
    statement = substitute(claim.statement, {v: number(Fraction(witness.bindings[v.name])) for v in own})
    caterpillar, steps, full = witness.labeling.caterpillar, steps_of(theory), spelled_out(witness.labeling.run)
    for choices in (Choices(), Choices(tie_order=full.tie_order), replace(full, tie_order=()), full):
        start = start_of(caterpillar, choices=choices, steps=steps)
        if Trials.on(theory.bodies, start, steps=steps).run(statement).witness:
            name = "question" if claim.role is Role.QUESTION else re.sub(r"[^\w'./-]+", "-", claim.id)[:60]
            texts = [f"{name}-regression", "It once failed here.", show_statement(statement)]
            spelled = ", ".join(f"{key}={value}" for key, value in vars(choices).items() if value)
            quoted = ", ".join(json.dumps(text, ensure_ascii=False) for text in texts)
            return f'example({quoted}, on="{caterpillar}", choices=Choices({spelled}))'
    return ""
