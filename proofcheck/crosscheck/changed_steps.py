"""The steps of a changed construction, run by evaluating the changed definitions themselves."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from proofcheck.crosscheck.sample import Sample
from proofcheck.errors import BadInput, clipped
from proofcheck.evaluator.rows import Evaluator, Rows, Table
from proofcheck.evaluator.search import culprit
from proofcheck.evaluator.values import Array, CannotEvaluate, Value, magnitude
from proofcheck.graphs import steps
from proofcheck.graphs.caterpillar import Caterpillar
from proofcheck.graphs.run import Run
from proofcheck.graphs.steps import STEPS, Step
from proofcheck.kernel.ranges import guard
from proofcheck.kernel.terms import Function, Sort, Term
from proofcheck.notation.forms import form_of
from proofcheck.notation.printer import show
from proofcheck.theory.changes import changed_steps
from proofcheck.theory.theory import Change, Theory

MOST_LABEL = 2**40
# What a run holds by the time that each step starts. Anything else is worked out from its definition.
_NEW = {1: "m k d", 2: "k1 k2", 3: "phi s_P", 4: "light heavy bare loaded", 5: "forward os_P w_P", 6: "inward", 7: "w'"}


def steps_of(theory: Theory) -> Mapping[int, Step]:
    if (change := theory.change) is None:
        return STEPS
    own = _ChangedSteps(theory, change)
    changed = [own.cut, own.label_path, own.classify, own.orient_path, own.orient_leaves, own.light, own.heavy]
    return {**STEPS, **{number: changed[number - 1] for number in changed_steps(change)}}


class _SoFar(Sample):
    """A batch part of the way through the steps."""

    def __init__(self, run: Run, step: int) -> None:
        super().__init__([run], steps={})
        self.r, self.known = run.r, {name for number in range(1, step + 1) for name in _NEW[number].split()}

    def table(self, function: Function) -> Table | None:
        if (function.name, function.params) == ("r", ()):
            return Table(lambda runs: np.array([self.r]), self.r)
        return super().table(function) if function.name in self.known else None


@dataclass
class _ChangedSteps:
    theory: Theory
    change: Change

    def cut(self, run: Run) -> Run:
        cuts = [self._defined(run, 1, name, np.arange(len(run))) for name in ("k1", "k2")]
        if any(len(np.unique(values)) > 1 for values in cuts):
            raise BadInput(f"{self.change.source}: k1 and k2 may depend on m and r alone, and these depend on more.")
        k1, k2 = (int(values[0]) for values in cuts)
        if k1 < 0 or k2 - k1 < run.m - run.k:
            problem = f"L2 is [{k1 + 1}, {k2}], which has too few labels for the {run.m - run.k} edges off the path"
            raise self._refusal(run, 0, f"k1 is {k1}" if k1 < 0 else problem, "Keep 0 <= k1 and k2 - k1 >= m - k")
        return run.having(k1=k1, k2=k2)

    def label_path(self, run: Run) -> Run:
        return run.having(phi=self._along(run, 2, "phi", run.k))

    def classify(self, run: Run) -> Run:
        light = self._along(run, 3, "light", run.m + 1)
        has_one_edge = np.pad(run.d == 1, ((0, 0), (0, run.m - run.k)))
        if len(wrong := np.argwhere(light & ~has_one_edge)):
            row, v = wrong[0]
            what = f"u_{v} is light with d({v}) = {run.d[row, v]}" if v <= run.k else "a leaf off the path is light"
            raise self._refusal(run, row, what, "Step 6 labels one edge of each, so ask for on_path(v) and d(v) = 1")
        light = np.ascontiguousarray(light[:, : run.k + 1])
        return run.having(light=light, heavy=(run.degree >= 2) & ~light)

    def orient_path(self, run: Run) -> Run:
        return run.having(forward=self._along(run, 4, "forward", run.k))

    def orient_leaves(self, run: Run) -> Run:
        rows, hosts = np.repeat(np.indices(run.d.shape).reshape(2, -1), run.d.ravel(), axis=1)
        slots = np.arange(len(rows)) - run.on_edges(run.first).ravel()
        return run.having(inward=self._defined(run, 5, "inward", rows, hosts, slots).reshape(len(run), run.m - run.k))

    def light(self, run: Run) -> Run:
        return steps.label_light_edges_by(run, self._keys(run, 6, run.light))

    def heavy(self, run: Run) -> Run:
        run = steps.label_early_edges(run)
        return steps.label_last_edges_by(run, self._keys(run, 7, run.loaded))

    def _keys(self, run: Run, step: int, members: Array) -> Array:
        """Small whole numbers in the order of the sort key."""
        (rows, places), keys = np.nonzero(members), np.zeros_like(run.d)
        values = self._values(run, step, self.change.keys[step], rows, {self.theory.scope.variables["i"]: places})
        keys[members] = np.unique(values, return_inverse=True)[1]
        return keys

    def _along(self, run: Run, step: int, name: str, count: int) -> Array:
        rows, places = np.indices((len(run), count)).reshape(2, -1)
        return self._defined(run, step, name, rows, places).reshape(len(run), count)

    def _defined(self, run: Run, step: int, name: str, rows: Array, *args: Array) -> Array:
        function = self.theory.function(name, len(args))
        head = function(*function.params)
        values = self._values(run, step, head, rows, dict(zip(function.params, args, strict=True)))
        if function.sort is Sort.BOOL:
            return values.astype(bool)
        if len(large := np.flatnonzero(abs(values) > MOST_LABEL)):
            raise self._refusal(run, rows[large[0]], f"{show(head)} is past 2^40", "Keep labels between 1 and m")
        return values.astype(np.int64)

    def _values(self, run: Run, step: int, term: Term, rows: Array, at: Mapping[Term, Array]) -> Array:
        """The term's numerators in those rows of the batch. They share one denominator, which is 1 for a function."""
        if not len(rows):
            return np.zeros(0, np.int64)
        known = {variable: Value(values, magnitude(values)) for variable, values in at.items()}
        cases = Rows(Evaluator(_SoFar(run, step), self.theory.bodies), rows, known)
        try:
            value = cases.value(term)
        except CannotEvaluate as error:
            raise CannotEvaluate(
                f"{self.change.source}: Step {step} cannot be run on {run.m:,} edges, as {error}."
            ) from None
        if value.undefined is not None and value.undefined.any():
            first = np.flatnonzero(cases.full(value.undefined))[:1]
            place = ",".join(f" {variable.name} = {values[first[0]]}" for variable, values in at.items())
            row, part = culprit(cases.take(first), term)
            problem, remedy = "has no value", "Keep each argument in range, and each value whole"
            if part.op == "app" and not form_of(part) and row.first(guard(part)) and row.unfolded(part):
                problem, remedy = "is a fraction", "Round it with floor or ceil"
            raise self._refusal(run, rows[first[0]], f"{show(part)} {problem}{place and ' at'}{place}", remedy)
        return cases.full(value.data)

    def _refusal(self, run: Run, row: int, problem: str, remedy: str) -> BadInput:
        shape = clipped(str(Caterpillar(run.counts[row])))
        return BadInput(f"{self.change.source}: This cannot be run on the caterpillar {shape}: {problem}. {remedy}.")
