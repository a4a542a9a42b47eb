"""Works out a recursive definition for all runs at once, one step at a time."""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction

import numpy as np

from proofcheck.evaluator.values import SAFE, Array, CannotEvaluate, Value, constant, if_any, magnitude, taken, whole
from proofcheck.kernel.ranges import domain
from proofcheck.kernel.terms import Function, Sort, Term, conjuncts, make, number

MOST_CELLS = 20_000_000
MOST_STEPS = 20_000
Evaluate = Callable[[Term, Array, dict[Term, Value]], Value]  # a term, on these runs, with these values known


class Recursion:
    """A recursive function, tabulated on a box of arguments that grows when a wider one is asked for."""

    def __init__(self, function: Function, body: Term) -> None:
        self.function, self.body = function, body
        self.n = body.args[0].args[0]
        self.axis = function.params.index(self.n)
        self.previous = function(*(make("-", p, number(1)) if p is self.n else p for p in function.params))
        # A cell past an upper bound on n stays past it. Dropping it keeps a mix of short and long runs cheap.
        self.lasting = make("and", *filter(self._stays_false, conjuncts(domain(function))))
        self.box: list[tuple[int, int]] = []
        self.values = Value(np.empty(0))

    def read(self, evaluate: Evaluate, sizes: Array, runs: Array, args: list[Array]) -> Value:
        wanted = [(int(arg.min(initial=0)), int(arg.max(initial=0))) for arg in args]
        box = [(min(a, c), max(b, d)) for (a, b), (c, d) in zip(wanted, self.box or wanted, strict=True)]
        if box != self.box:
            # Runs come smallest first and arguments grow with them, so room is made for the largest run at once.
            to_come = int(sizes[-1] - sizes[runs.max(initial=0)])
            roomy = [(low, high + min(high, to_come)) for low, high in box]
            try:
                self.values, self.box = self._tabulate(evaluate, len(sizes), roomy), roomy
            except CannotEvaluate:
                if roomy == box:
                    raise
                self.values, self.box = self._tabulate(evaluate, len(sizes), box), box
        index = [arg - low if low else arg for arg, (low, _) in zip(args, box, strict=True)]
        where = (index.pop(self.axis), runs, *index)
        data, bound, _, undefined = self.values
        cells = where[0]
        for at, length in zip(where[1:], data.shape[1:], strict=True):
            cells = cells * length + at
        return Value(data.take(cells), bound, 1, None if undefined is None else if_any(undefined.take(cells)))

    def _stays_false(self, condition: Term) -> bool:
        bounded = condition.op in ("<", "<=") and condition.args[0] is self.n
        return self.n not in (condition.args[1] if bounded else condition).variables

    def _tabulate(self, evaluate: Evaluate, run_count: int, box: list[tuple[int, int]]) -> Value:
        others = [(param, span) for param, span in zip(self.function.params, box, strict=True) if param is not self.n]
        shape = (run_count, *(high - low + 1 for _, (low, high) in others))
        steps = box[self.axis][1] + 1
        if steps > MOST_STEPS or steps * math.prod(shape) > MOST_CELLS:
            raise CannotEvaluate(f"{self.function.name} would take too many steps to evaluate")
        runs, *grid = np.indices(shape).reshape(len(shape), -1)
        known = {p: Value(at + low, max(-low, high, 1)) for (p, (low, high)), at in zip(others, grid, strict=True)}
        table = self._stepped(evaluate, steps, runs, known)
        return table._replace(data=table.data.reshape(steps, *shape))

    def _stepped(self, evaluate: Evaluate, steps: int, runs: Array, known: dict[Term, Value]) -> Value:
        """One line of values for each n, with a cell for each of the rows given."""
        dtype = bool if self.function.sort is Sort.BOOL else np.int64
        data, undefined = np.zeros((steps, len(runs)), dtype), np.ones((steps, len(runs)), bool)
        cells, bound = np.arange(len(runs)), 1
        for n in range(steps):
            now = {self.n: constant(Fraction(n))}
            alive = np.flatnonzero(np.broadcast_to(evaluate(self.lasting, runs, known | now).data, runs.shape))
            if len(alive) < len(cells):
                runs, cells, known = runs[alive], cells[alive], {p: taken(at, alive) for p, at in known.items()}
            if n:
                now[self.previous] = Value(data[n - 1].take(cells), bound, 1, if_any(undefined[n - 1].take(cells)))
            value = whole(evaluate(self.body.args[2 if n else 1], runs, known | now))
            bound = max(bound, magnitude(value.data))
            if bound >= SAFE:
                if bound.bit_length() > 4096:
                    raise CannotEvaluate(f"{self.function.name} grows too fast to evaluate")
                data = data.astype(object, copy=False)
            data[n][cells], undefined[n][cells] = value.data, False if value.undefined is None else value.undefined
        return Value(data, bound, 1, undefined)
