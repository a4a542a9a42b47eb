"""General lemmas about sums, counts and the like. Each is one induction, which the kernel checks when it is used."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

from proofcheck.kernel.kernel import Fact, Instance
from proofcheck.kernel.ranges import domain, equation
from proofcheck.kernel.terms import Function, Term, applications, conjunction, make, number, substitute, variable
from proofcheck.notation.forms import ONE, ZERO, Defined, N, T, recursive
from proofcheck.notation.parser import parse
from proofcheck.notation.scope import Scope

START = variable("#s")
COMPARED_AT = "change"


@dataclass(frozen=True)
class Sketch:
    """A proof as it was guessed: for each goal, instances of facts that no kernel has made."""

    induction: Term | None
    instances: dict[Term, list[Instance]]


@dataclass(frozen=True, eq=False)
class Aid(Fact):
    """Stands for a definition that a form carries, or for a general lemma.

    A lemma that comes without a sketch is proved by unfolding, with induction if it speaks of N.
    """

    defines: Defined | None = None
    unfolds: tuple[Function, ...] = ()
    sketch: Sketch | None = None


@cache
def definition(function: Defined) -> Aid:
    return Aid(function.name, equation(function, function.body), defines=function)


def unfolded(application: Term) -> Instance:
    return definition(application.data), dict(zip(application.function.params, application.args, strict=True))


@cache
def plain_lemma(name: str, text: str) -> Aid:
    """About the integers a and b, or the reals x and y. The solvers prove it as it stands."""
    return Aid(name, parse(f"forall a, b, real x, y: {text}", Scope()))


def _lemma(name: str, hypothesis: Term, conclusion: Term, *unfolds: Function) -> Aid:
    return Aid(name, make("=>", hypothesis, conclusion), unfolds=unfolds)


def _within(low: Term, place: Term, stop: Term) -> Term:
    return make("and", make("<=", low, place), make("<", place, stop))


def last_place(term: Defined, wanted: Term, name: str = "place") -> Defined:
    """The last t below n for which `wanted` holds. It speaks of T and of the other parameters of `term`."""
    return _last_place(term.params[:-1], wanted, name)


@cache
def _last_place(params: tuple[Term, ...], wanted: Term, name: str) -> Defined:
    return recursive(name, params, ZERO, lambda before, t: make("if", substitute(wanted, {T: t}), t, before))


@cache
def witness(op: str, prefix: Defined, term: Defined) -> tuple[Aid, Defined]:
    """What exists, is counted or is extreme has a place. Gives the lemma, and the function that finds the place."""
    params, whole, here = term.params[:-1], prefix(*prefix.params), term(*term.params)
    if op in ("max", "min"):
        finder = last_place(term, make("=", here, prefix(*params, make("+", T, ONE))))
    else:
        finder = last_place(term, here)
    place = finder(*params, N)
    there = term(*params, place)
    hypothesis, conclusion = make("<", ZERO, N), there
    if op == "exists":
        hypothesis = make("and", make("<=", ZERO, N), whole)
    elif op == "count":
        hypothesis = make("and", make("<=", ZERO, N), make("<", ZERO, whole))
        conclusion = make("and", there, make("=", prefix(*params, place), make("-", whole, ONE)))
    else:
        conclusion = make("=", there, whole)
    return _lemma(
        f"{op}, attained", hypothesis, make("and", _within(ZERO, place, N), conclusion), prefix, finder
    ), finder


@cache
def each_term(op: str, prefix: Defined, term: Defined) -> Aid:
    """What holds at one place exists, and an extreme bounds the term at each place."""
    whole, here = prefix(*prefix.params), term(*term.params)
    conclusion = make("=>", here, whole) if op == "exists" else make("<=" if op == "max" else ">=", here, whole)
    return _lemma(f"{op}, each place", _within(ZERO, T, N), conclusion, prefix)


@cache
def count_grows(prefix: Defined) -> Aid:
    """From START to N a count grows, by at most one a place."""
    growth = make("-", prefix(*prefix.params), prefix(*prefix.params[:-1], START))
    bounds = make("and", make("<=", ZERO, growth), make("<=", growth, make("-", N, START)))
    return _lemma("count, growth", make("and", make("<=", ZERO, START), make("<=", START, N)), bounds, prefix)


@cache
def changes_somewhere(total: Term, step: Defined, relation: str, modulus: int = 0) -> tuple[Aid, Defined]:
    """If a total changes from START to N, or falls, then so does one of its steps. `total` speaks of N.

    With a modulus, only remainders are compared.
    """

    def related(a: Term, b: Term) -> Term:
        return make(relation, make("%", make("-", a, b), number(modulus)), ZERO) if modulus else make(relation, a, b)

    params = step.params[:-1]
    finder = last_place(step, related(step(*step.params), ZERO), COMPARED_AT)
    place, sums = finder(*params, N), [app for app in applications(total) if N in app.variables]
    valued = conjunction(
        *(substitute(domain(app.function), dict(zip(app.function.params, app.args, strict=True))) for app in sums)
    )
    span = make("and", make("<=", ZERO, START), make("<=", START, N))
    hypothesis = conjunction(
        span, valued, substitute(valued, {N: START}), related(total, substitute(total, {N: START}))
    )
    conclusion = make("and", _within(START, place, N), related(step(*params, place), ZERO))
    return _lemma("sums, compared", hypothesis, conclusion, step, finder, *(app.function for app in sums)), finder
