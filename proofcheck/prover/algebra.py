"""Derives algebraic statements with SymPy, sharing nothing with the translation to SMT.

A hypothesis x >= e becomes the change of variable x = e + t with t >= 0, so signs can be read off coefficients.
Floors and remainders go by splitting a variable on its residue. SymPy may prove, and never refutes.
"""

from __future__ import annotations

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from proofcheck.kernel.kernel import is_recursive
from proofcheck.kernel.ranges import meaning
from proofcheck.kernel.terms import COMPARISONS, Function, Sort, Term, applications, conjuncts, split, substitute

MOST_CASES = 400


class _Stuck(Exception):
    pass


class _NeedsResidues(Exception):
    def __init__(self, symbol: Any, modulus: int) -> None:
        self.symbol, self.modulus = symbol, modulus


def derive(statement: Term, givens: Sequence[Term], bodies: Mapping[Function, Term]) -> bool:
    """Whether the statement follows from the givens by unfolding definitions and splitting on parity."""
    hypotheses, conclusion = split(meaning(statement))
    known = [part for given in givens if not given.variables for part in conjuncts(given)]
    cases = [_Branch(bodies, (*known, *hypotheses), {}, ())]
    for _ in range(MOST_CASES):
        case = cases.pop()
        try:
            if not case.settle(conclusion):
                return False
        except _NeedsResidues as need:
            cases += [case.residue(need.symbol, need.modulus, residue) for residue in range(need.modulus)]
        except _Stuck:
            return False
        if not cases:
            return True
    return False


@dataclass
class _Branch:
    bodies: Mapping[Function, Term]
    hypotheses: tuple[Term, ...]  # those not yet used
    atoms: dict[Term, Any]  # each variable or input, as a SymPy expression
    facts: tuple[Any, ...]  # expressions known to be at least zero

    def residue(self, symbol: Any, modulus: int, residue: int) -> _Branch:
        case = replace(self)
        case.change(symbol, modulus * symbol + residue)
        return case

    def change(self, symbol: Any, value: Any) -> None:
        self.atoms = {atom: old.xreplace({symbol: value}) for atom, old in self.atoms.items()}
        self.facts = tuple(fact.xreplace({symbol: value}) for fact in self.facts)

    def settle(self, conclusion: Term) -> bool:
        while self.hypotheses:
            try:
                if not self.absorb(self.hypotheses[0]):
                    return True  # the hypotheses rule this case out
            except _Stuck:
                pass  # a hypothesis left unused can only lose a derivation
            self.hypotheses = self.hypotheses[1:]
        return self.truth(conclusion)

    def absorb(self, hypothesis: Term) -> bool:
        import sympy

        if hypothesis.op not in COMPARISONS or hypothesis.op == "!=":
            return self.truth(hypothesis)
        left, right = map(self.value, hypothesis.args)
        gap = right - left if "<" in hypothesis.op else left - right
        if gap.is_number:
            return self.truth(hypothesis)
        self.make_whole(gap)
        if hypothesis.op in ("<", ">"):
            gap -= 1 if gap.as_coeff_Add()[0].is_integer else 0
        # Solving for a variable whose sign is known would hide that sign, so those come last.
        for symbol, coefficient in sorted(gap.as_coefficients_dict().items(), key=lambda t: bool(t[0].is_nonnegative)):
            rest = gap - coefficient * symbol
            free = symbol.is_Symbol and abs(coefficient) == 1 and not rest.has(symbol)
            if free and gap.as_coeff_Add()[0].is_integer and (hypothesis.op == "=" or not symbol.is_nonnegative):
                slack = 0 if hypothesis.op == "=" else sympy.Dummy(integer=True, nonnegative=True)
                self.facts += (symbol,) if symbol.is_nonnegative else ()
                self.change(symbol, (slack - rest) * coefficient)
                return True
        self.facts += (gap, -gap) if hypothesis.op == "=" else (gap,)
        return True

    def make_whole(self, value: Any) -> None:
        """Split until only the constant term of the value can be a fraction."""
        for monomial, coefficient in value.as_coefficients_dict().items():
            if monomial != 1 and coefficient.q != 1:
                if coefficient.q > MOST_CASES:
                    raise _Stuck
                raise _NeedsResidues(min(monomial.free_symbols, key=lambda symbol: symbol.dummy_index), coefficient.q)

    def at_least_zero(self, value: Any, strictly: bool = False) -> bool:
        for fact in (0, *self.facts):
            constant, rest = (value - fact).as_coeff_Add()
            terms = rest.as_coefficients_dict().items() if rest != 0 else ()
            rising = all(c > 0 and all(s.is_nonnegative for s in monomial.free_symbols) for monomial, c in terms)
            if rising and (constant > 0 if strictly else constant >= 0):
                return True
        return False

    def compare(self, op: str, gap: Any) -> bool:
        """`gap op 0`, if it has one answer for every sign that the gap may have."""
        signs = {0} if gap == 0 else {-1, 0, 1}
        for sign, strictly in itertools.product((1, -1), (False, True)):
            if len(signs) > 1 and self.at_least_zero(sign * gap, strictly):
                signs &= {sign} if strictly else {sign, 0}
        answers = {bool(COMPARISONS[op](sign, 0)) for sign in signs}
        if len(answers) != 1:
            raise _Stuck
        return answers.pop()

    def unfolded(self, term: Term) -> Term | None:
        body = self.bodies.get(term.function) if term.op == "app" else None
        if body is None or any(self.recursive(inner.function) for inner in [term, *applications(body)]):
            return None
        return substitute(body, dict(zip(term.function.params, term.args, strict=True)))

    def recursive(self, function: Function) -> bool:
        return function in self.bodies and is_recursive(function, self.bodies[function])

    def truth(self, term: Term) -> bool:
        op, args = term.op, term.args
        if op in COMPARISONS:
            return self.compare(op, self.value(args[0]) - self.value(args[1]))
        if op in ("and", "or", "true", "false"):
            return (all if op in ("and", "true") else any)(map(self.truth, args))
        if op in ("not", "=>"):
            return not self.truth(args[0]) or (op == "=>" and self.truth(args[1]))
        if op == "<=>":
            return self.truth(args[0]) == self.truth(args[1])
        if op == "if":
            return self.truth(args[1 if self.truth(args[0]) else 2])
        if (body := self.unfolded(term)) is None:
            raise _Stuck
        return self.truth(body)

    def floor(self, value: Any) -> Any:
        self.make_whole(value)
        constant, rest = value.as_coeff_Add()
        return rest + constant.floor()

    def value(self, term: Term) -> Any:
        import sympy

        op = term.op
        if op == "num":
            return sympy.Integer(term.data)
        if op == "if":
            return self.value(term.args[1 if self.truth(term.args[0]) else 2])
        if (body := self.unfolded(term)) is not None:
            return self.value(body)
        if op in ("var", "app"):
            if term.sort is not Sort.INT:
                raise _Stuck
            if term not in self.atoms:
                self.atoms = {**self.atoms, term: sympy.Dummy(integer=True)}
            return self.atoms[term]
        a, b = self.value(term.args[0]), self.value(term.args[-1])
        operations = {
            "+": lambda: a + b,
            "-": lambda: a - b,
            "*": lambda: a * b if a.is_number or b.is_number else (a * b).expand(),
            "/": lambda: a / b,
            "%": lambda: a - b * self.floor(a / b),
            "neg": lambda: -a,
            "index": lambda: a,
            "floor": lambda: self.floor(a),
            "ceil": lambda: -self.floor(-a),
            "abs": lambda: self.larger(a, -a),
            "max": lambda: self.larger(a, b),
            "min": lambda: -self.larger(-a, -b),
        }
        return operations[op]()

    def larger(self, a: Any, b: Any) -> Any:
        if self.at_least_zero(a - b):
            return a
        if self.at_least_zero(b - a):
            return b
        raise _Stuck
