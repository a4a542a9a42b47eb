"""Instances of the general lemmas that turn a goal's forms into facts about a few places. Nothing here is trusted."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator

from proofcheck.kernel.kernel import Instance, premise
from proofcheck.kernel.terms import Sort, Term, applications, make, substitute
from proofcheck.notation.forms import ONE, ZERO, Defined, N, T, form_of, opened
from proofcheck.prover import aids
from proofcheck.prover.instances import index_terms

MOST_PLACES = 8
MOST_UNROLLED = 400
LOWER, UPPER = 1, -1  # the bound that a goal needs on a term; true is above false


def bounds_needed(term: Term, bound: int = LOWER) -> Iterator[tuple[Term, int]]:
    """Each form in a term, with each bound on it that may help."""
    op, args = term.op, term.args
    if form_of(term):
        yield term, bound
        return
    if op in ("*", "/") and (factors := [arg.value for arg in args if arg.value is not None]):
        signs = [[1 if factors[0] > 0 else -1]] * 2
    elif op == "if":
        signs = [[1, -1], [1], [1]]
    else:
        fixed = {"not": [-1], "neg": [-1], "=>": [-1, 1], "<": [-1, 1], "<=": [-1, 1], "-": [1, -1]}
        fixed |= {">": [1, -1], ">=": [1, -1]} | {o: [1] * len(args) for o in ("and", "or", "+", "floor", "ceil")}
        signs = [[sign] for sign in fixed[op]] if op in fixed else [[1, -1]] * len(args)
    for arg, options in zip(args, signs, strict=True):
        for sign in options:
            yield from bounds_needed(arg, bound * sign)


def recursion_of(form: Term) -> tuple[Defined, tuple[Term, ...], Term]:
    """The recursion behind a form: the function, its parameters here, and the number of terms."""
    whole = substitute(form.data.body, dict(zip(form.function.params, form.args, strict=True)))
    return whole.data, whole.args[:-1], whole.args[-1]


def needs_witness(form: Term, bound: int) -> bool:
    """Whether a place must be supplied. For the other bound, the form itself yields one."""
    return not form.data.is_check and form.name != "sum" and (bound == UPPER) == (form.name == "min")


class Expansion:
    def __init__(self, *terms: Term) -> None:
        """The places that the terms speak of are the first to be tried in each form."""
        self.instances: dict[tuple[object, ...], Instance] = {}
        self.bounds: dict[Term, set[int]] = {}
        variables = (v for term in terms for v in term.variables if v.sort is Sort.INT)
        self.places = dict.fromkeys([*variables, *index_terms(*terms)])
        self.settled: set[Term] = set()  # forms whose value other facts give, so that no place is needed

    def add(self, instance: Instance) -> None:
        self.instances.setdefault((instance[0], *instance[1].items()), instance)

    def unfold(self, application: Term, depth: int = 0, bounds: Iterable[int] = (LOWER, UPPER)) -> None:
        """The definition at these arguments, and those of the terms that it brings in."""
        self.add(instance := aids.unfolded(application))
        body = substitute(application.data.body, instance[1])
        for inner in applications(body):
            if isinstance(inner.data, Defined) and inner.name == "term":
                self.unfold(inner, depth)
        for bound in bounds:
            self.meet(body, bound, depth + 1)

    def meet(self, term: Term, bound: int = LOWER, depth: int = 0) -> None:
        for form, needed in bounds_needed(term, bound):
            if needed not in self.bounds.setdefault(form, set()) and depth < 3:
                self.bounds[form].add(needed)
                self._open(form, needed, depth)

    def _open(self, form: Term, bound: int, depth: int) -> None:
        op, term, (prefix, args, length) = form.name, form.data.term, recursion_of(form)
        self.add(aids.unfolded(form))
        self.add(aids.unfolded(prefix(*args, ZERO)))
        if form.data.is_check and bound == LOWER:
            return
        if length.value is not None and length.value <= (MOST_UNROLLED if not applications(term.body) else 4):
            for n in range(1, int(length.value) + 1):
                self.unfold(prefix(*args, make("num", data=n)), depth)
            return
        if op in ("sum", "count") and not opened(form)[0].kind.bounds:  # type: ignore[union-attr]
            self.unfold(prefix(*args, length), depth)  # as an induction on the upper end needs
        if op == "exists" and not form.data.is_check and length.variables:
            self.add(aids.unfolded(prefix(*args, length)))  # so that a forall up to n + 1 gives the one up to n
            self.places |= dict.fromkeys([make("-", opened(form)[2], ONE), opened(form)[2]] if bound == LOWER else [])
        if op == "count":
            self._grows(form, ZERO, length)
        if op != "sum" and not needs_witness(form, bound) and form not in self.settled:
            lemma, finder = aids.witness(op, prefix, term)
            for _ in range(2 if op == "count" else 1):
                self.add((lemma, dict(zip(prefix.params, (*args, length), strict=True))))
                length = finder(*args, length)
                self.unfold(term(*args, length), depth, [UPPER] if op == "exists" else [LOWER, UPPER])
                if not form.data.is_check:
                    low = opened(form)[1]
                    self.places[length if low is ZERO else make("+", low, length)] = None

    def _grows(self, form: Term, start: Term, stop: Term) -> None:
        prefix, args, _ = recursion_of(form)
        self.add((aids.count_grows(prefix), dict(zip((*prefix.params, aids.START), (*args, stop, start), strict=True))))

    def finished(self) -> list[Instance]:
        """All instances, once each form that needs a witness has been offered every place."""
        done: set[Term] = set()
        while pending := [form for form in self.bounds if form not in done]:
            for form in pending:
                done.add(form)
                if form not in self.settled and any(needs_witness(form, bound) for bound in self.bounds[form]):
                    self._offer_places(form)
        return list(self.instances.values())

    def _offer_places(self, form: Term) -> None:
        op, term, (prefix, args, length), low = form.name, form.data.term, recursion_of(form), opened(form)[1]
        offsets = [place if low is ZERO else make("-", place, low) for place in list(self.places)[-MOST_PLACES:]]
        for t in offsets:
            if op == "count":
                self.unfold(prefix(*args, make("+", t, ONE)), depth=1)
                for start, stop in [(ZERO, t), *itertools.product([make("+", t, ONE)], [length, *offsets])]:
                    self._grows(form, start, stop)
            else:
                values = {**dict(zip(term.params[:-1], args, strict=True)), T: t, N: length}
                self.add((aids.each_term(op, prefix, term), values))
                self.unfold(term(*args, t), 1, [LOWER] if op == "exists" else [LOWER, UPPER])


def spoken_of(goal: Term, instances: Iterable[Instance]) -> Term:
    """A term with everything that the goal and the instances mention, for matching lemmas against."""
    return make("and", goal, *(premise(*instance) for instance in instances))
