"""Defined functions in Coq, each with the equation through which proofs use it."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping

from proofcheck.coq.certificates import equal
from proofcheck.coq.printing import Names, Printer, Stated, filled, proposition, type_of
from proofcheck.kernel.kernel import is_recursive
from proofcheck.kernel.terms import Function, Sort, Term, applications, make
from proofcheck.prover.arithmetic.lowering import ZERO, lowered


class Definitions:
    def __init__(self, bodies: Mapping[Function, Term], names: Names, hidden: Collection[Function] = ()) -> None:
        """Coq is not told the bodies of the `hidden` functions."""
        self.bodies, self.names, self._hidden = bodies, names, hidden
        self._equations: dict[Function, str] = {}

    def __contains__(self, function: object) -> bool:
        return function in self.bodies and function not in self._hidden

    def under(self, terms: Iterable[Term]) -> list[Function]:
        """The defined functions that the terms need, each after those that it is defined by."""
        done: dict[Function, None] = {}

        def visit(term: Term, within: Function | None) -> None:
            for function in (application.function for application in applications(term)):
                if function is not within and function not in done and function in self:
                    visit(self.bodies[function], function)
                    done[function] = None

        for term in terms:
            visit(term, None)
        return list(done)

    def text(self, function: Function) -> str:
        known, body = self.names.variables(function.params), self._body(function)
        binders = f" ({' '.join(known.values())} : Z)" if known else ""
        head = f"Definition {self.names[function]}{binders} : {type_of(function).split()[-1]} :="
        recurs = is_recursive(function, body)
        value = f"recursion {self._recursion(function)}" if recurs else Printer(self.names, known)(body)
        return f"{head}\n{filled(value + '.', '  ', '  ')}"

    def _body(self, function: Function) -> Term:
        """A recursion keeps its shape: its start and its step are each rounded down on their own."""
        body = self.bodies[function]
        return make("if", *map(lowered, body.args)) if is_recursive(function, body) else lowered(body)

    def _recursion(self, function: Function) -> str:
        """The arguments of `recursion` in Base.v."""
        test, start, step = self._body(function).args
        known = self.names.variables(function.params)
        previous = next(term for term in applications(step) if term.function is function)
        show, n = Printer(self.names, known | {previous: "previous"}), known[test.args[0]]
        return f"(fun {n} => {show(start)}) (fun {n} previous => {show(step)}) {n}"

    def equation(self, function: Function) -> Stated:
        """It holds without the function's domain, so it gives all that the kernel's equation does."""
        if function not in self._equations:
            self._equations[function] = self.names.fresh(f"{self.names[function]}_equation")
        body = self._body(function)
        condition = equal(function(*function.params), body)
        if is_recursive(function, body):
            condition = make("=>", make("<=", ZERO, body.args[0].args[0]), condition)
        return Stated(self._equations[function], function.params, condition)

    def equation_lemma(self, function: Function) -> str:
        equation, variables = self.equation(function), function.params
        known, is_truth = self.names.variables(variables), function.sort is Sort.BOOL
        proof = f"{'eqb_reflx' if is_truth else 'Z.eqb_refl'} {Printer(self.names, known)(function(*variables), 0)}"
        if is_recursive(function, self.bodies[function]):
            proof = f"recursion_{'bool' if is_truth else 'Z'} {self._recursion(function)}"
        intros = f"intros {' '.join(known.values())}. " if known else ""
        statement = filled(f"Lemma {equation.name} : {proposition(equation, self.names)}.")
        return f"{statement}\n{filled(f'Proof. {intros}exact ({proof}). Qed.')}\nGlobal Opaque {self.names[function]}."
