"""The theory's definitions, givens and rules in Coq."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from proofcheck.coq.certificates import equal
from proofcheck.coq.lowering import ZERO, lowered
from proofcheck.coq.printing import Names, Printer, comment, filled, proposition, type_of
from proofcheck.coq.steps import Stated
from proofcheck.kernel.kernel import is_recursive
from proofcheck.kernel.ranges import meaning
from proofcheck.kernel.terms import Function, Sort, Term, applications, make
from proofcheck.theory.claims import Choice, Claim, Definition, Role
from proofcheck.theory.theory import Theory

CONTEXT = "Context {input : Input} {choice : Choice}."


def stated(name: str, statement: Term) -> Stated:
    return Stated(name, meaning(statement).variables, lowered(meaning(statement)))


def heading(claim: Claim, indent: str = "") -> str:
    return comment(f"{claim.id}. {claim.about}", claim.text if claim.statement else "", indent=indent)


class Construction:
    def __init__(self, theory: Theory, names: Names) -> None:
        self.theory, self.names = theory, names
        (self.choice,) = theory.every(Choice)
        self.claims = {claim.function: claim for claim in theory.every(Definition)}
        # The witnesses agree with early_sum and w' only on their domains, so these two stay unknown, under rules.
        chosen = [self.claims[f] for f in self.choice.witnesses if f in self.claims]
        self.rules: list[Claim] = [*theory.having(Role.RULE), *chosen]
        self._equations: dict[Function, str] = {}

    def is_defined(self, function: Function) -> bool:
        return function in self.theory.bodies and function not in self.choice.witnesses

    def under(self, terms: Iterable[Term]) -> list[Function]:
        """The defined functions that the terms need, each after those that it is defined by."""
        done: dict[Function, None] = {}

        def visit(term: Term, within: Function | None) -> None:
            for function in (application.function for application in applications(term)):
                if function is not within and function not in done and self.is_defined(function):
                    visit(self.theory.bodies[function], function)
                    done[function] = None

        for term in terms:
            visit(term, None)
        return list(done)

    def in_the_steps(self) -> list[Function]:
        """Those that it takes to say what a run is, and what its labels and sums are."""
        heads = [f(*f.params) for f in (self.theory.function("edge_label", 1), self.theory.function("os", 1))]
        statements = [c.statement for c in (*self.theory.having(Role.GIVEN), *self.rules) if c.statement]
        needed = self.under([*statements, *heads])
        return self.under(f(*f.params) for f in self.theory.functions if f in needed)

    def premise(self, claim: Claim) -> Stated:
        assert claim.statement is not None
        name = f"{self.names[claim.function]}_rule" if isinstance(claim, Definition) else self.names[claim.id]
        return stated(name, claim.statement)

    def text(self) -> Iterator[str]:
        theory = self.theory
        yield comment("A caterpillar: m edges, r leaves, and d(i) edges that hang from the path vertex u_i.")
        yield self._unknowns(
            "Input", [f for f in theory.functions if f not in self.claims and f not in self.choice.witnesses]
        )
        yield comment("What steps 6 and 7 choose.")
        yield self._unknowns("Choice", list(self.choice.witnesses))
        yield f"Section Steps.\n{CONTEXT}"
        yield from map(self.definition, self.in_the_steps())
        yield comment("What it takes for m, r and d to describe a caterpillar.")
        yield self._conditions("Givens", theory.having(Role.GIVEN))
        yield comment("Steps 6 and 7. A run is any choice that obeys these rules.")
        yield self._conditions("Rules", self.rules)
        yield "End Steps."

    def _unknowns(self, name: str, functions: list[Function]) -> str:
        fields = ";\n".join(f"  {self.names[f]} : {type_of(f)}" for f in functions)
        return f"Class {name} := {{\n{fields}\n}}."

    def _conditions(self, name: str, claims: list[Claim]) -> str:
        fields = []
        for claim in claims:
            label, variables, condition = self.premise(claim)
            field = filled(f"{label} : {proposition(variables, condition, self.names)}", "  ")
            fields.append(f"{heading(claim, '  ')}\n{field}")
        return f"Class {name} : Prop := {{\n" + ";\n\n".join(fields) + "\n}."

    def definition(self, function: Function) -> str:
        known = self.names.variables(function.params)
        binders = f" ({' '.join(known.values())} : Z)" if known else ""
        body = self._body(function)
        value = (
            f"recursion {self._recursion(function)}"
            if is_recursive(function, body)
            else Printer(self.names, known)(body)
        )
        head = f"Definition {self.names[function]}{binders} : {type_of(function).split()[-1]} :="
        above = (
            heading(self.claims[function])
            if function in self.claims
            else comment("Part of a sum, a count or the like.")
        )
        return f"{above}\n{head}\n{filled(value + '.', '  ', '  ')}"

    def _body(self, function: Function) -> Term:
        """A recursion keeps its shape: its start and its step are each rounded down on their own."""
        body = self.theory.bodies[function]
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
        name, variables, condition = self.equation(function)
        known, is_truth = self.names.variables(variables), function.sort is Sort.BOOL
        proof = f"{'eqb_reflx' if is_truth else 'Z.eqb_refl'} {Printer(self.names, known)(function(*variables), 0)}"
        if is_recursive(function, self.theory.bodies[function]):
            proof = f"recursion_{'bool' if is_truth else 'Z'} {self._recursion(function)}"
        intros = f"intros {' '.join(known.values())}. " if known else ""
        statement = filled(f"Lemma {name} : {proposition(variables, condition, self.names)}.")
        return f"{statement}\n{filled(f'Proof. {intros}exact ({proof}). Qed.')}\nGlobal Opaque {self.names[function]}."
