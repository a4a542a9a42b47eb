"""Steps that a user writes in Python, to swap in for the paper's."""

from collections.abc import Mapping
from dataclasses import fields

import numpy as np

from proofcheck.errors import BadInput
from proofcheck.graphs.run import Run
from proofcheck.graphs.steps import STEPS, Step

_SET_BY = {2: ["phi"], 3: ["light", "heavy"], 4: ["forward"], 5: ["inward"], 6: ["labels", "rank"]}
_SET_BY[7] = ["labels", "rank", "last", "w_partial"]


def with_steps(changed: Mapping[int, Step]) -> Mapping[int, Step]:
    """The seven steps with some replaced. What a step returns is checked, so a slip in one is named at once."""
    if not isinstance(changed, Mapping) or not all(n in STEPS and callable(step) for n, step in changed.items()):
        raise BadInput("Give the name of a change, or step numbers from 1 to 7 with functions, as in {5: my_step}.")
    return {number: _guarded(number, step) for number, step in {**STEPS, **changed}.items()}


def _guarded(number: int, step: Step) -> Step:
    def guarded(before: Run) -> Run:
        try:
            run = step(before)
        except (ValueError, IndexError) as error:
            if step is not STEPS[number]:
                raise
            raise BadInput(f"Step {number} cannot work with what the changed step left it ({error}).") from None
        if not isinstance(run, Run):
            raise BadInput(f"Step {number} must return the next state, as in 'return run.having(inward=...)'.")
        changed = [f.name for f in fields(run) if getattr(run, f.name) is not getattr(before, f.name)]
        if fixed := {"counts", "m", "r", "k", "d", "decisions"}.intersection(changed):
            raise BadInput(f"Step {number} changes {min(fixed)}, which is fixed before step 1.")
        if not all(isinstance(cut, int | np.integer) and abs(int(cut)) <= 2**40 for cut in (run.k1, run.k2)):
            raise BadInput(f"Step {number} must set k1 and k2 to whole numbers below 2^40.")
        names = {*_SET_BY.get(number, ()), *changed} - {"k1", "k2"}
        return run.having(**{name: _shaped(number, run, name) for name in names})

    return guarded


def _shaped(number: int, run: Run, name: str) -> np.ndarray:
    width = run.k if name in ("phi", "forward") else run.m - run.k if name in ("inward", "labels") else run.k + 1
    kind = bool if name in ("light", "heavy", "forward", "inward") else np.int64
    value = np.asarray(getattr(run, name))
    if name in ("rank", "last", "w_partial") and value.shape == (0, 0):
        value = np.zeros(1, np.int64)  # a step of one's own need not work by ranks
    try:
        result = np.array(np.broadcast_to(value, (len(run), width)), kind, order="C")
    except (ValueError, TypeError, OverflowError):
        raise BadInput(f"Step {number} must set {name} to an array of shape (len(run), {width}).") from None
    if (result != value).any() or np.abs(result).max(initial=0) > 2**40:
        wanted = "truth values" if kind is bool else "whole numbers below 2^40"
        raise BadInput(f"Step {number} must set {name} to {wanted}.")
    return result
