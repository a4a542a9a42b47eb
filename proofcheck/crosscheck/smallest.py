"""Settles whether a counterexample is a smallest one, where the planned trials left some choices out."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from proofcheck.crosscheck.changed_steps import steps_of
from proofcheck.crosscheck.trials import Plan, Trials, Witness
from proofcheck.evaluator.search import window
from proofcheck.graphs.choices import every
from proofcheck.graphs.enumeration import readings
from proofcheck.graphs.run import Run
from proofcheck.graphs.steps import Step
from proofcheck.kernel.terms import INTEGER, Function, Term, subterms
from proofcheck.notation.forms import form_of, with_insides
from proofcheck.theory.theory import Theory

TWINS_UP_TO = 9  # edges; beyond that, the orders of twin leaves are too many to try in full
FAR = 40  # edges; a statement that seeded choices do not break up to here is spared the longest search
ROWS_A_SIZE = 20_000_000
# Their definitions number the leaves, but swapping twin leaves only swaps their values. No user can take these names.
_BLIND_TO_TWINS = {(name, 1) for name in ("on_path", "host", "edge_label", "s", "os", "w'")}


def smallest(
    statement: Term, witness: Witness | None, theory: Theory, plan: Plan, own_steps: Mapping[int, Step] | None = None
) -> Witness | None:
    """A smaller counterexample among the choices that the plan left out, or else the one given.

    The plan must have been carried out up to the witness. `smallest` is set if nothing smaller is left untried.
    """
    size = witness.labeling.caterpillar.m if witness else FAR + 1
    is_complete, steps = not window(statement, theory.bodies), own_steps or steps_of(theory)
    twins = bool(own_steps) or _orients_twins_apart(theory) or _tells_twins(statement, theory, set())
    for m in range(2, min(size, plan.shapes + 1)) if theory.depends_on_choices(statement) else ():
        in_all_orders = twins and m <= TWINS_UP_TO
        if in_all_orders or (m > plan.choices and not (size > FAR and m == plan.shapes)):
            starts = [every(Run.start(counts), steps, in_all_orders) for counts in readings(m)]
            trial = Trials.on(theory.bodies, *starts, steps=steps).run(statement, most_rows=ROWS_A_SIZE)
            if trial.witness:
                return replace(trial.witness, smallest=is_complete or m == 2)
            is_complete &= not trial.cut_short
        is_complete &= in_all_orders or not twins
    return replace(witness, smallest=True) if witness and is_complete and size <= plan.shapes + 1 else witness


def _orients_twins_apart(theory: Theory) -> bool:
    """Step 5 is the one step in which a change can treat the edges of one vertex differently."""
    inward = theory.function("inward", 2)
    return inward.params[1] in theory.bodies[inward].variables


def _tells_twins(term: Term, theory: Theory, seen: set[Function]) -> bool:
    """Whether swapping two leaves of one vertex might change what is said, through any definition under it."""
    for part in subterms(*with_insides(term)):
        if part.op == "index" or (part.op == "app" and part.opaque):
            return True
        if part.op != "app" or form_of(part) or (part.name, len(part.args)) in _BLIND_TO_TWINS:
            continue
        function = part.function
        # A vertex that is passed for a plain number gives its index away.
        if any(arg.opaque and p.kind is INTEGER for p, arg in zip(function.params, part.args, strict=True)):
            return True
        if function in theory.chosen() and function not in theory.bodies and function.name != "rank":
            return True
        if function in theory.bodies and function not in seen:
            seen.add(function)
            if any(_tells_twins(inner, theory, seen) for inner in (function.where, theory.bodies[function])):
                return True
    return False
