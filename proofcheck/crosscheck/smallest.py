"""Makes sure that a counterexample is a smallest one, where the planned trials only seeded the choices."""

from __future__ import annotations

from proofcheck.crosscheck.changed_steps import steps_of
from proofcheck.crosscheck.trials import Plan, Trials, Witness
from proofcheck.graphs.choices import every
from proofcheck.graphs.enumeration import readings
from proofcheck.graphs.run import Run
from proofcheck.kernel.kernel import mentioned
from proofcheck.kernel.terms import Term, applications, subterms
from proofcheck.notation.forms import with_insides
from proofcheck.theory.theory import Theory

TWINS_UP_TO = 8  # edges; beyond that, the orders of twin leaves are too many to try in full
FAR = 40  # edges; a statement that seeded choices do not break up to here is spared the longest search
MOST_ROWS = 20_000_000


def smallest(statement: Term, witness: Witness | None, theory: Theory, plan: Plan) -> Witness | None:
    """A smaller counterexample among the choices that were not tried, or else the one given."""
    chosen = theory.chosen()
    if chosen.isdisjoint(mentioned([statement], theory.bodies)):
        return witness
    # Swapping the leaves of one vertex changes nothing that is said of path vertices or of all vertices alike.
    used = applications(*with_insides(statement))
    tells_twins = any(len(app.args) > 1 or app.name in ("last", "slot", "vertex", "labeled") for app in used)
    tells_twins |= any(part.op == "index" for term in with_insides(statement) for part in subterms(term))
    steps = steps_of(theory)
    for m in range(2, min(witness.labeling.caterpillar.m, plan.shapes + 1) if witness else plan.shapes + 1):
        twins = tells_twins and m <= TWINS_UP_TO
        is_far = witness is None or witness.labeling.caterpillar.m > FAR
        if twins or (m > plan.choices and not (is_far and m == plan.shapes)):
            starts = [every(Run.start(counts), steps, twins) for counts in readings(m)]
            if found := Trials.on(theory.bodies, *starts, steps=steps).run(statement, most_rows=MOST_ROWS).witness:
                return found
    return witness
