"""Products of unknowns, for a search that stays linear. Nothing here is trusted: the kernel proves each lemma used."""

from __future__ import annotations

import itertools
from functools import cache, lru_cache
from typing import Any

from proofcheck.kernel.kernel import Instance
from proofcheck.kernel.smtlib import Translation
from proofcheck.kernel.terms import TRUE, Function, Sort, Term, linear_form, make, number, subterms, variable
from proofcheck.notation.forms import ONE
from proofcheck.notation.parser import parse
from proofcheck.notation.scope import Scope
from proofcheck.prover.aids import Aid

MOST_PAIRS = 12
_PRODUCT = Function("product", (variable("a"), variable("b")), Sort.INT, TRUE)
_LEMMAS = {
    "signs": "(a*b > 0 <=> a < 0 and b < 0 or a > 0 and b > 0) and (a*b < 0 <=> a < 0 and b > 0 or a > 0 and b < 0)",
    "size": "a >= 1 and b >= 1 => a*b >= max(a, b)",
    "times one": "(a = 1 => a*b = b) and (b = 1 => a*b = a)",
    "order": "a <= b and 0 <= c => a*c <= b*c",
}


class Linearised(Translation):
    """Multiplies products out, and takes each product of two unknowns for one more unknown.

    A solver then answers as quickly as on any linear problem, and what it proves is true of real products too.
    """

    def _translate(self, term: Term) -> Any:
        if not _is_product(term):
            return super()._translate(term)
        total = number(0)
        for (a, p), (b, q) in itertools.product(*(linear_form(arg).items() for arg in term.args)):
            factors = sorted(filter(None, (a, b)), key=lambda factor: self.number(factor).numerator)
            product = _PRODUCT(*factors) if len(factors) == 2 else factors[0] if factors else ONE
            total = make("+", total, make("*", number(p * q), product))
        return self.number(total)


def _is_product(term: Term) -> bool:
    return term.op == "*" and term.sort is Sort.INT and all(arg.value is None for arg in term.args)


@lru_cache(maxsize=8192)
def _products(term: Term) -> list[Term]:
    return list(filter(_is_product, subterms(term)))


@cache
def _lemma(name: str) -> Aid:
    return Aid(name, parse(f"forall a, b, c: {_LEMMAS[name]}", Scope()))


def _at(name: str, *values: Term) -> Instance:
    return _lemma(name), dict(zip(map(variable, "abc"), values, strict=False))


def product_facts(*terms: Term) -> list[Instance]:
    """What a linear search should know of the products in these terms."""
    products = list(dict.fromkeys(product for term in terms for product in _products(term)))
    found = [_at(name, *product.args) for product in products for name in ("signs", "size", "times one")]
    factors = [pair for product in products for pair in (product.args, product.args[::-1])]
    alike = ((x, y, c) for (x, c), (y, same) in itertools.permutations(factors, 2) if c is same and x is not y)
    return found + [_at("order", make("+", x, ONE), y, c) for x, y, c in itertools.islice(alike, MOST_PAIRS)]
