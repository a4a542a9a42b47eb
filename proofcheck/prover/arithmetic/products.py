"""Finds the instances of three ring lemmas that let a linear solver close a goal with products.

Each model of the linear problem is wrong about some product. So in each round we read off the case that the model is
in, and add instances that hold it to what products really do in that case.
"""

from __future__ import annotations

import itertools
import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from proofcheck.kernel.kernel import Instance, premise
from proofcheck.kernel.terms import COMPARISONS, TRUE, Sort, Term, applications, make, subterms, variable
from proofcheck.prover.aids import plain_lemma
from proofcheck.prover.arithmetic.linear import Linearised, has_reals, is_nonlinear, is_product
from proofcheck.prover.arithmetic.lowering import lowered
from proofcheck.prover.arithmetic.polynomials import (
    Monomial,
    Number,
    Polynomial,
    Unknowns,
    factors,
    tightened,
    times,
    unknown,
    without,
)
from proofcheck.prover.arithmetic.remainders import ZERO_FACTOR, remainder_facts
from proofcheck.prover.attempt import Attempt, Budget

LEMMAS = {
    "signs": "0 <= a and 0 <= b => 0 <= a*b",
    "zero factor": ZERO_FACTOR,
    "no zero divisors": "a*b = 0 => a = 0 or b = 0",
}
_AS_TEXT = {
    "signs": "(=> (and (<= 0 {a}) (<= 0 {b})) (<= 0 {product}))",
    "zero factor": "(=> (= {a} 0) (= {product} 0))",
    "no zero divisors": "(=> (= {product} 0) (or (= {a} 0) (= {b} 0)))",
}
ROUND = 40  # what a round costs of a budget, besides its instances
STEPS = 2000  # of z3's, for one unit of a budget
MOST_SIGNS = 30  # instances a round
MOST_FORMS = 120
MOST_MODULUS = 24  # up to this divisor, each remainder is a case of its own
FEW_PREMISES = 40  # of more, only those with products are looked into


class RingFact(NamedTuple):
    lemma: str
    a: Polynomial
    b: Polynomial


def multiplied(goal: Term, instances: Sequence[Instance], budget: Budget, context: Any = None) -> list[Instance] | None:
    """Some of the instances, and some of the ring lemmas, that imply the goal in linear arithmetic."""
    whole = [term for term in (goal, *(premise(*instance) for instance in instances)) if not has_reals(term)]
    attempt = Attempt(goal, [*remainder_facts(*filter(is_nonlinear, whole)), *instances], linear=True, context=context)
    if not (are_many := len(instances) > FEW_PREMISES):
        attempt.solver.set("arith.solver", 6)  # slower, but the other gives up on some problems with remainders
    translation = attempt.translation
    assert isinstance(translation, Linearised)
    problem = _bearing(make("not", goal), [premise(*instance) for instance in attempt.instances], are_many)
    _name_unknowns(problem, translation)
    new = _orders(problem[0], translation) if are_many else []
    found = dict(zip(new, attempt.extend([_as_text(fact, translation) for fact in new]), strict=True))  # with switches
    work = attempt.work()
    while (answer := attempt.check()) == "sat" and budget.left > 0:
        case = _Case(_Model(attempt.model_text(), translation), problem)
        new = case.objections(found)
        if not new:
            return None
        budget.left -= ROUND + len(new) + (attempt.work() - work) // STEPS
        work = attempt.work()
        found |= zip(new, attempt.extend([_as_text(fact, translation) for fact in new]), strict=True)
    if answer != "unsat":
        return None
    core, term = attempt.small_core(), translation.unknowns.term
    ring = [
        (plain_lemma(f.lemma, LEMMAS[f.lemma]), {variable("a"): term(f.a), variable("b"): term(f.b)})
        for f in found
        if found[f] in core
    ]
    return [*(instance for place, instance in enumerate(attempt.instances) if place in core), *ring]


def _bearing(denied: Term, premises: Sequence[Term], are_many: bool) -> list[Term]:
    """The denied goal and the premises, lowered. Of many, just those about products or their factors alone."""
    problem = [lowered(term) for term in (denied, *premises) if not has_reals(term)]
    if not are_many:
        return problem
    inside = set(subterms(*filter(is_product, subterms(*problem))))
    return [
        term for term in problem if term is problem[0] or is_nonlinear(term) or inside.issuperset(applications(term))
    ]


def _orders(goal: Term, translation: Linearised) -> list[RingFact]:
    """That x <= y gives x*c <= y*c, for the goal's products. Among many premises, a round is too slow."""
    pairs = [(unknown(x), without(m, x)) for m in translation.monomials if m[1:] for x in m]
    own = [(unknown(x), without(m, x)) for m in _monomials(goal, translation.unknowns) for x in m]
    gaps = [(x - y, Polynomial({c: 1})) for x, c in own for y, same in pairs if c == same and x != y]
    return list(dict.fromkeys(RingFact("signs", gap * sign, c) for gap, c in gaps[:MOST_SIGNS] for sign in (1, -1)))


def _monomials(term: Term, unknowns: Unknowns) -> list[Monomial]:
    return [m for part in subterms(term) if is_product(part) for m in unknowns.polynomial(part) if m[1:]]


def _as_text(fact: RingFact, translation: Linearised) -> str:
    a, b, product = map(translation.text, (fact.a, fact.b, fact.a * fact.b))
    return _AS_TEXT[fact.lemma].format(a=a, b=b, product=product)


def _name_unknowns(problem: Sequence[Term], translation: Linearised) -> None:
    """So that a model gives each a value."""
    unknowns = translation.unknowns
    for term in subterms(*problem):
        if term.op in ("var", "app", "floor") or (term.op == "if" and term.sort is not Sort.BOOL):
            translation.text(unknowns.polynomial(term))


class _Model:
    def __init__(self, text: str, translation: Linearised) -> None:
        self.unknowns = translation.unknowns
        given = dict(re.findall(r"\(define-fun (x![0-9!]+) \(\) Int\s+((?:\(- )?[0-9]+)", text))
        self.values = {m: int(given.get(name, "0").replace("(- ", "-")) for m, name in translation.monomials.items()}
        self._truths: dict[Term, bool] = {}

    def true_value(self, monomial: Monomial) -> int:
        return math.prod(self.values.get((x,), 0) for x in monomial)

    def monomial(self, monomial: Monomial) -> int:
        """One that the solver has not seen yet gets its true value."""
        return self.values[monomial] if monomial in self.values else self.true_value(monomial)

    def value(self, polynomial: Polynomial) -> Number:
        return sum(c * self.monomial(monomial) for monomial, c in polynomial.items())

    def gap(self, comparison: Term) -> Polynomial:
        return self.unknowns.polynomial(make("-", comparison.args[1], comparison.args[0]))

    def holds(self, condition: Term) -> bool:
        if condition not in self._truths:
            self._truths[condition] = self._holds(condition)
        return self._truths[condition]

    def _holds(self, condition: Term) -> bool:
        op, args = condition.op, condition.args
        if op in COMPARISONS:
            return bool(COMPARISONS[op](0, self.value(self.gap(condition))))
        if op == "app":
            return bool(self.value(self.unknowns.polynomial(condition)))
        if op in ("and", "or"):
            return (all if op == "and" else any)(map(self.holds, args))
        if op in ("not", "=>"):
            return not self.holds(args[0]) or (op == "=>" and self.holds(args[1]))
        if op == "if":
            return self.holds(args[1 if self.holds(args[0]) else 2])
        return self.holds(args[0]) == self.holds(args[1]) if op == "<=>" else condition is TRUE

    def deciding(self, condition: Term) -> Sequence[Term]:
        """The parts that give a condition its truth value."""
        op, args = condition.op, condition.args
        if op == "if":
            return args[0], args[1 if self.holds(args[0]) else 2]
        settling = {"and": [False] * len(args), "or": [True] * len(args), "=>": [False, True]}.get(op, [])
        return [arg for arg, truth in zip(args, settling, strict=False) if self.holds(arg) == truth][:1] or args


@dataclass
class _Case:
    """The polynomials that are zero, and those that are at least zero, which make the problem true in a model."""

    model: _Model
    problem: Sequence[Term]

    def __post_init__(self) -> None:
        self.zero: list[Polynomial] = []
        self.positive: list[Polynomial] = []
        self._met: dict[Term, None] = {}
        for condition in self.problem:
            self._meet(condition)
        self._add_congruences()
        self.positive = list(map(tightened, self.positive))
        bounds = set(self.positive)
        self.zero += [p for p in self.positive if -p in bounds]

    def _add_congruences(self) -> None:
        polynomial, firsts = self.model.unknowns.polynomial, dict[object, Term]()
        for term in (term for term in self._met if term.op == "app" and term.sort is not Sort.BOOL):
            first = firsts.setdefault((term.function, *(self.model.value(polynomial(x)) for x in term.args)), term)
            self.zero += [] if first is term else [polynomial(term) - polynomial(first)]

    def _meet(self, term: Term) -> None:
        if term in self._met:
            return
        self._met[term] = None
        model, polynomial = self.model, self.model.unknowns.polynomial
        parts: Sequence[Term] = () if term.op == "app" else model.deciding(term)
        if term.op in COMPARISONS:
            gap = model.gap(term) - (term.op == "<")
            value = model.value(gap)
            if term.op == "=" and not value:
                self.zero.append(gap)
            else:
                self.positive.append(-gap - 1 if value < 0 else gap - (term.op == "="))
        elif term.op == "if" and term.sort is not Sort.BOOL:
            self.zero.append(polynomial(term) - polynomial(parts[1]))
        elif term.op == "floor":
            parts, divisor = term.args[0].args[:1], term.args[0].args[1].data
            remainder = polynomial(parts[0]) - polynomial(term) * divisor
            if divisor <= MOST_MODULUS:
                self.zero.append(remainder - model.value(remainder))
            else:
                self.positive += [remainder, -remainder + divisor - 1]
        for part in parts:
            self._meet(part)

    def objections(self, known: dict[RingFact, int]) -> list[RingFact]:
        """New instances, the likeliest to be needed first. Bolder ones come only if there are no others."""
        found = [*self._substitutions(), *self._zero_products()]
        plain, bold = self._signs(known)
        for facts in ([*found, *plain], bold, self._tangents()):
            if new := [fact for fact in dict.fromkeys(facts) if fact not in known]:
                return new
        return []

    def _substitutions(self) -> Iterator[RingFact]:
        """Uses each equation to get rid of an unknown. Within a product, that takes the equation times the rest."""
        divisible: list[Polynomial] = []  # an equation with 2x in it still says, once x is gone, that the rest is even
        while solved := self._solved():
            equation, x = solved
            value = unknown(x) - equation * Fraction(1, equation[x,])
            pending = [m for p in (*self.zero, *self.positive, *divisible) for m in p if x in m and m[1:]]
            divisible = [p.put(x, value) for p in divisible] + ([value] if value.denominator > 1 else [])
            for monomial in pending:
                rest = Polynomial({without(monomial, x): 1})
                yield RingFact("zero factor", equation, rest)
                pending += [m for m in value * rest if x in m and m[1:] and m not in pending]
            self.zero = list(dict.fromkeys(q.primitive() for p in self.zero if (q := p.put(x, value)).degree))
            self.positive = list(dict.fromkeys(tightened(q) for p in self.positive if (q := p.put(x, value)).degree))

    def _solved(self) -> tuple[Polynomial, int] | None:
        """An equation, and an unknown to solve it for. What stands for something else goes first, parameters last."""
        terms, options = self.model.unknowns.terms, []
        for equation in self.zero:
            multiplied = {x for monomial in equation if monomial[1:] for x in monomial}
            for x in equation.unknowns:
                stands_for = terms[x].op == "if" or is_nonlinear(terms[x]) or (terms[x].op == "app" and terms[x].args)
                if x not in multiplied and (stands_for or not multiplied):
                    rank = (not stands_for, abs(equation[x,]) != 1, terms[x].op == "floor", -x)
                    options.append((rank, equation, x))
        return min(options, key=lambda option: option[0])[1:] if options else None

    def _zero_products(self) -> Iterator[RingFact]:
        for parts in (factors(p) for p in self.zero if p.degree > 1):
            for place, factor in enumerate(parts[:-1]):
                yield RingFact("no zero divisors", factor, math.prod(parts[place + 2 :], start=parts[place + 1]))

    def _forms(self, hard: list[Polynomial]) -> Iterator[Polynomial]:
        """Polynomials that are at least zero in the model, and whose products may bear on the hard ones."""
        multiplied = sorted({x for p in hard for monomial in p if monomial[1:] for x in monomial})
        yield from (p for p in self.positive if not set(p.unknowns).isdisjoint(multiplied))
        pivots = [unknown(x) for x in multiplied]
        for p in hard:
            pivots += factors(p) if factors(p)[1:] else []
            # Read as x*A + B, it may be a quotient with its remainder.
            cofactors = [p.cofactor(x) for x in multiplied]
            cofactors += [a.cofactor(x) for a in cofactors if a.degree > 1 for x in multiplied]
            pivots += [b.primitive() for a in cofactors if a.degree for b in (a, a - a.get((), 0))]
        pivots += [unknown(x) - unknown(y) for x, y in itertools.combinations(multiplied, 2)]
        for pivot in dict.fromkeys(pivots):
            value = self.model.value(pivot)
            yield from map(tightened, [pivot * (1 if value > 0 else -1) - 1] if value else [pivot, -pivot])

    def _signs(self, known: dict[RingFact, int]) -> tuple[list[RingFact], list[RingFact]]:
        """Products that the model makes negative: those within the problem's own monomials, and the others."""
        hard = [p for p in (*self.zero, *self.positive) if p.degree > 1]
        own = {part for p in hard for m in p for size in range(len(m) + 1) for part in itertools.combinations(m, size)}
        top = max(map(len, own), default=0)
        forms = [form for form in dict.fromkeys(self._forms(hard)) if 0 < form.degree < top][:MOST_FORMS]
        monomials = {m for form in forms for m in form}
        by_novelty: dict[int, list[RingFact]] = defaultdict(list)
        for place, a in enumerate(forms):
            with_a = {m: sum(c * self.model.monomial(times(n, m)) for n, c in a.items()) for m in monomials}
            for b in forms[place:]:
                if sum(c * with_a[m] for m, c in b.items()) < 0 and a.degree + b.degree <= top:
                    fact = RingFact("signs", a, b)
                    if fact not in known:
                        by_novelty[sum(m not in own for m in a * b if m[1:])].append(fact)
        bold = [fact for novelty in sorted(by_novelty) if novelty for fact in by_novelty[novelty]]
        wanted = set(_monomials(self.problem[0], self.model.unknowns))
        plain = sorted(by_novelty[0], key=lambda fact: wanted.isdisjoint(fact.a * fact.b))
        return plain[:MOST_SIGNS], bold[:MOST_SIGNS]

    def _tangents(self) -> list[RingFact]:
        """The last resort, for what holds from some size on: a product is right where a factor is as now, and grows."""
        model, facts = self.model, []
        for monomial, value in model.values.items():
            for x in monomial if monomial[1:] and value != model.true_value(monomial) else ():
                rest = Polynomial({without(monomial, x): 1})
                gap = unknown(x) - model.monomial((x,))
                facts += [RingFact("zero factor", gap, rest), RingFact("signs", gap, rest)]
        return facts
