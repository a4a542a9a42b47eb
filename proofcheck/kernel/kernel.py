"""The only maker of facts.

    declare   a function about which nothing is known
    define    an explicit definition, or recursion on a natural number
    describe  what the input is; allowed once
    assume    anything else; whatever rests on it is never proved
    choose    rules for declared functions, once witnesses are proved to obey them
    prove     instances of facts imply a statement
    induct    the same, with a base and a step

A fact holds for all values of its variables within their ranges. Which instances to try is the caller's business:
a bad pick loses a proof and cannot make one.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from proofcheck.errors import BadInput
from proofcheck.kernel.ranges import domain, equation, meaning, ranges, well_defined
from proofcheck.kernel.smtlib import Obligation
from proofcheck.kernel.solvers import Solvers
from proofcheck.kernel.terms import (
    Function,
    Sort,
    Term,
    applications,
    conjunction,
    conjuncts,
    implication,
    make,
    number,
    rename,
    substitute,
)


class Refused(BadInput):
    """A step that the rules of the kernel do not allow."""


class Unproved(Exception):
    """An obligation on which the solvers did not both answer `unsat`."""

    def __init__(self, obligation: Obligation, answers: Mapping[str, str]) -> None:
        super().__init__(f"{obligation.title}: " + ", ".join(f"{name} says {a}" for name, a in answers.items()))
        self.obligation, self.answers = obligation, answers


@dataclass(frozen=True, eq=False)
class Fact:
    """Counts only if a kernel made it: see `Kernel.proved`."""

    name: str
    statement: Term = field(repr=False)
    uses: tuple[Fact, ...] = field(default=(), repr=False)
    obligations: tuple[Obligation, ...] = field(default=(), repr=False)
    givens: frozenset[str] = frozenset()
    assumptions: frozenset[str] = frozenset()


Instance = tuple[Fact, Mapping[Term, Term]]
Picker = Callable[[Term], Iterable[Instance]]


def is_recursive(function: Function, body: Term) -> bool:
    return any(term.function is function for term in applications(body))


def check_definition(function: Function, body: Term) -> None:
    """Refuse a definition that might have no solution. Whether its values are whole is settled by `define`."""
    params = function.params
    if any(p.op != "var" or p.sort is not Sort.INT for p in params) or len(set(params)) < len(params):
        raise Refused(f"The parameters of {function.name} must be different integer variables.")
    if stray := [v.name for v in (*body.variables, *function.where.variables) if v not in params]:
        raise Refused(f"{stray[0]} is not a parameter of {function.name}. Add it to the left-hand side.")
    if function.sort is Sort.REAL or (function.sort is Sort.BOOL) != (body.sort is Sort.BOOL):
        raise Refused(f"{function.name} must be a whole number or a condition, on both sides.")
    if not is_recursive(function, body):
        return
    for n in params:
        smaller = function(*(make("-", n, number(1)) if p is n else p for p in params))
        if (
            body.op == "if"
            and body.args[0] is make("=", n, number(0))
            and make("<=", number(0), n) in conjuncts(domain(function))
            and not is_recursive(function, body.args[1])
            and all(term is smaller for term in applications(body) if term.function is function)
        ):
            return
    raise Refused(
        f"{function.name} is defined by itself. A recursion must read 'f(n) = if n = 0 then ... else ... f(n - 1) ...',"
        ' with on="0 <= n" and its other arguments unchanged.'
    )


def mentioned(terms: Iterable[Term], bodies: Mapping[Function, Term]) -> list[Function]:
    """Every function that the terms depend on, through definitions, domains and ranges too."""
    found: dict[Function, None] = {}
    pending = [part for term in terms for part in (term, ranges(*term.variables))]
    while pending:
        for function in (term.function for term in applications(pending.pop())):
            if function not in found:
                found[function] = None
                pending.append(domain(function))
                if function in bodies:
                    pending.append(bodies[function])
    return list(found)


def constants_under(term: Term, bodies: Mapping[Function, Term]) -> list[Function]:
    """The defined constants that a term depends on."""
    return [function for function in mentioned([term], bodies) if function in bodies and not function.params]


def demands(
    rules: Mapping[str, Term], witnesses: Mapping[Function, Function], bodies: Mapping[Function, Term]
) -> dict[str, Term]:
    """What witnesses must be proved to obey: the rules, and each definition between the rules and the unknowns."""
    unknowns = {function for function in witnesses if function not in bodies}
    statements = dict(rules)
    needed = set(unknowns)
    for function in mentioned(rules.values(), bodies):
        if function in bodies and unknowns & set(mentioned([function(*function.params)], bodies)):
            if function not in witnesses:
                raise Refused(f"The rules mention {function.name}, which depends on the choice. Give it a witness.")
            if function.name in statements:
                raise Refused(f"{function.name} names two things that the witnesses must obey. Rename one.")
            needed.add(function)
            statements[function.name] = equation(function, bodies[function])
    for function, witness in witnesses.items():
        if function not in needed:
            raise Refused(f"{function.name} is fixed by its definition and takes no witness.")
        if (function.sort, len(function.params)) != (witness.sort, len(witness.params)):
            raise Refused(f"{witness.name} cannot stand for {function.name}: its arguments or values differ.")
        if unknowns & set(mentioned([witness(*witness.params)], bodies)):
            raise Refused(f"The witness {witness.name} depends on what is being chosen.")
    if unknowns & set(mentioned([ranges(*term.variables) for term in statements.values()], bodies)):
        raise Refused("The range of a variable in a rule may not depend on what is being chosen.")
    return {name: rename(statement, witnesses) for name, statement in statements.items()}


def goal(statement: Term) -> Term:
    """The statement holds and its arguments are in range, for all values of its variables."""
    return implication(ranges(*statement.variables), conjunction(well_defined(statement), statement))


def induction_goals(statement: Term, n: Term) -> dict[str, Term]:
    """The base covers every n <= 0, so together they give the statement for all integers."""
    if n not in statement.variables or n.sort is not Sort.INT:
        raise Refused("Induction needs an integer variable of the statement.")
    claim = goal(statement)
    following = substitute(claim, {n: make("+", n, number(1))})
    return {
        "base": make("=>", make("<=", n, number(0)), claim),
        "step": make("=>", make("and", make("<=", number(0), n), claim), following),
    }


def premise(fact: Fact, values: Mapping[Term, Term]) -> Term:
    """One instance of a fact, guarded by the ranges of its variables."""
    for variable, value in values.items():
        if variable.op != "var" or value.sort not in (Sort.INT, variable.sort):
            raise Refused(f"An instance of {fact.name} must put {variable.sort.value} for a variable.")
    return _instance(fact.statement, *values.items())


@lru_cache(maxsize=8192)
def _instance(statement: Term, *values: tuple[Term, Term]) -> Term:
    return substitute(meaning(statement), dict(values))


class Kernel:
    def __init__(self, solvers: Solvers | None = None) -> None:
        self._solvers = solvers or Solvers()
        self._functions: set[Function] = set()
        self._bodies: dict[Function, Term] = {}
        self._constrained: set[Function] = set()  # already spoken of by a given or a rule
        self.doubted: dict[Function, str] = {}
        self._facts: dict[str, Fact] = {}
        self._described = False

    def proved(self, fact: Fact) -> bool:
        """This kernel made the fact, and it rests on no assumption."""
        return self._facts.get(fact.name) is fact and not fact.assumptions

    def declare(self, function: Function) -> None:
        self._check_new(function)
        self._functions.add(function)

    def doubt(self, name: str, function: Function) -> None:
        """From now on, whatever speaks of the function rests on the assumption that it is well defined."""
        self.doubted[function] = name

    def define(self, name: str, function: Function, body: Term) -> Fact:
        check_definition(function, body)
        self._check_new(function)
        self._check_known(body, besides=function)
        obligations = []
        if body.sort is Sort.REAL:
            whole = implication(domain(function), make("=", body, make("floor", body)))
            premises = tuple((f.name, equation(f, self._bodies[f])) for f in constants_under(body, self._bodies))
            obligations.append(self._discharge(Obligation(f"{name}, whole values", premises, whole)))
        fact = self._record(name, equation(function, body), obligations=obligations)
        self.declare(function)
        self._bodies[function] = body
        return fact

    def describe(self, conditions: Mapping[str, Term]) -> list[Fact]:
        if self._described or self._constrained:
            raise Refused("The input is described once, before any choice. Anything more is an assumption.")
        self._check_statements(*conditions.values())
        self._described = True
        self._constrained.update(mentioned(conditions.values(), self._bodies))
        return [self._record(name, condition, givens={name}) for name, condition in conditions.items()]

    def assume(self, name: str, statement: Term) -> Fact:
        self._check_statements(statement)
        return self._record(name, statement, assumptions={name})

    def choose(
        self, name: str, rules: Mapping[str, Term], witnesses: Mapping[Function, Function], proofs: Sequence[Fact]
    ) -> tuple[Fact, list[Fact]]:
        """The fact that a choice exists, and the rules as facts resting on it."""
        self._check_statements(*rules.values())
        self._check_known(*(f(*f.params) for pair in witnesses.items() for f in pair))
        self._check_own(proofs)
        if taken := [function.name for function in witnesses if function in self._constrained]:
            raise Refused(f"{taken[0]} is already bound by a given or a rule, so it cannot be chosen.")
        demanded = demands(rules, witnesses, self._bodies)
        proven = {fact.statement for fact in proofs}
        if missing := [rule for rule, statement in demanded.items() if statement not in proven]:
            raise Refused(f"{name} has no proof that its witnesses obey {missing[0]}.")
        self._constrained.update(witnesses, mentioned([*rules.values(), *demanded.values()], self._bodies))
        exists = self._record(name, conjunction(*map(meaning, demanded.values())), proofs)
        return exists, [self._record(rule, statement, [exists]) for rule, statement in rules.items()]

    def prove(self, name: str, statement: Term, pick: Picker, opaque_rounding: bool = False) -> Fact:
        self._check_statements(statement)
        return self._derive(name, statement, {name: goal(statement)}, pick, opaque_rounding)

    def induct(self, name: str, statement: Term, n: Term, pick: Picker) -> Fact:
        self._check_statements(statement)
        goals = {f"{name}, {case}": term for case, term in induction_goals(statement, n).items()}
        return self._derive(name, statement, goals, pick, opaque_rounding=False)

    def _derive(
        self, name: str, statement: Term, goals: Mapping[str, Term], pick: Picker, opaque_rounding: bool
    ) -> Fact:
        obligations: list[Obligation] = []
        uses: list[Fact] = []
        for title, term in goals.items():
            instances = list(pick(term))
            uses += [fact for fact, _ in instances]
            self._check_own(uses)
            premises = tuple((fact.name, premise(fact, values)) for fact, values in instances)
            at = tuple(values for _, values in instances)
            obligations.append(self._discharge(Obligation(title, premises, term, opaque_rounding, at)))
        return self._record(name, statement, uses, obligations)

    def _discharge(self, obligation: Obligation) -> Obligation:
        answers = self._solvers.answers(obligation)
        if answers != {"z3": "unsat", "cvc5": "unsat"}:
            raise Unproved(obligation, answers)
        return obligation

    def _record(
        self,
        name: str,
        statement: Term,
        uses: Sequence[Fact] = (),
        obligations: Sequence[Obligation] = (),
        givens: Iterable[str] = (),
        assumptions: Iterable[str] = (),
    ) -> Fact:
        if name in self._facts:
            raise Refused(f"There is already a fact called {name}.")
        if self.doubted:
            doubts = [self.doubted[f] for f in mentioned([statement], self._bodies) if f in self.doubted]
            assumptions = [*assumptions, *doubts]
        fact = self._facts[name] = Fact(
            name,
            statement,
            tuple(dict.fromkeys(uses)),
            tuple(obligations),
            frozenset(givens).union(*(used.givens for used in uses)),
            frozenset(assumptions).union(*(used.assumptions for used in uses)),
        )
        return fact

    def _check_own(self, facts: Iterable[Fact]) -> None:
        for fact in facts:
            if self._facts.get(fact.name) is not fact:
                raise Refused(f"{fact.name} is not a fact of this kernel.")

    def _check_new(self, function: Function) -> None:
        if function in self._functions:
            raise Refused(f"{function.name} is already defined.")
        if function.sort is Sort.REAL or any(param.sort is not Sort.INT for param in function.params):
            raise Refused(f"{function.name} must take whole numbers, and give a whole number or a truth value.")
        self._check_known(domain(function))

    def _check_known(self, *terms: Term, besides: Function | None = None) -> None:
        for function in (term.function for term in applications(*terms)):
            if function is not besides and function not in self._functions:
                raise Refused(f"{function.name} is used before it is defined.")

    def _check_statements(self, *statements: Term) -> None:
        if any(statement.sort is not Sort.BOOL for statement in statements):
            raise Refused("A statement must be a condition, not a number.")
        self._check_known(*map(meaning, statements))
