"""A change to the construction: other definitions for steps 1 to 5, or other sort keys for steps 6 and 7."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from proofcheck.errors import BadInput
from proofcheck.kernel.kernel import check_definition, is_recursive, mentioned
from proofcheck.kernel.ranges import domain, equation
from proofcheck.kernel.terms import Function, Sort, Term, applications, conjuncts, make, rename, substitute
from proofcheck.notation.forms import Defined, rebound, recurs_inside_a_form, with_insides
from proofcheck.notation.grammar import Parser
from proofcheck.notation.parser import parse_term
from proofcheck.notation.printer import show
from proofcheck.notation.tokens import NotationError
from proofcheck.theory.claims import Choice, Citation, Claim, Definition, Role
from proofcheck.theory.declarations import parsed
from proofcheck.theory.draft import draft, text
from proofcheck.theory.theory import Change, Theory

# The construction is antimagic if these hold: distinct sums, a bijective labeling, and a run that exists.
DECIDING = ("theorem-1", "labels-bijective", "run-exists")
STEP_OF = {("k1", 0): 1, ("k2", 0): 1, ("phi", 1): 2, ("light", 1): 3, ("forward", 1): 4, ("inward", 2): 5}
_NAMES = "k1, k2, phi(i), light(v), forward(i) or inward(i, a)"


class _Sorting(NamedTuple):
    """How the paper orders the vertices in step 6 or 7."""

    members: str
    key: str
    rule: str


_SORTS = {6: _Sorting("light(i)", "w_P(i)", "light-order"), 7: _Sorting("loaded(i)", "w'(i)", "heavy-order")}


def change(id: str, about: str, *definitions: str, light_order: str = "w_P(i)", heavy_order: str = "w'(i)") -> str:
    """Replace some of the paper's definitions or sort keys. The rest of the file is about the result."""
    current = draft()
    before, source = current.theory, current.claim(id, Role.TESTED, about).place.source
    if before.change:
        raise BadInput(f"The construction is already changed, by {before.change.id}. Put all into one change(...).")
    bodies = _bodies(definitions, before)
    _require_description(about, bodies, before)
    for function, body in bodies.items():
        _redefine(function, body)
    keys = {6: _key(light_order, before), 7: _key(heavy_order, before)}
    keys = {step: key for step, key in keys.items() if key is not parse_term(_SORTS[step].key, before.scope)}
    if not bodies and not keys:
        raise BadInput(f"This change replaces nothing. After its description, define {_NAMES}, or give a new sort key.")
    for step, key in keys.items():
        _reorder(step, key)
    if before.function("light", 1) in bodies:
        one_edge = parsed("light(v) => on_path(v) and d(v) = 1")
        _demand("light-edge", "A light vertex has one edge for step 6 to label.", one_edge, "light")
    for step, key in keys.items():
        has_value = make("=>", parsed(_SORTS[step].members), make("=", key, key))
        _demand(f"key-{step}", f"The key of step {step} has a value.", has_value)
    after = current.theory
    premises = {c.id: c.statement for c in before.claims.values() if c.is_premise and c.offered and c.statement}
    published = {name: old for name, old in premises.items() if old is not after.claims[name].statement}
    made = Change(id, about, source, tuple(bodies), keys, published)
    current.theory = replace(after, functions=_in_order(after), errata=(), bounds=(), change=made)
    return id


def _bodies(definitions: Iterable[str], theory: Theory) -> dict[Function, Term]:
    bodies: dict[Function, Term] = {}
    for definition in definitions:
        function, body = _parsed(text(definition, "A definition"), theory)
        if function in bodies:
            raise NotationError(definition, 0, f"This defines {function.name} a second time. Leave one out.")
        bodies[function] = body
    return bodies


def _require_description(about: str, bodies: dict[Function, Term], theory: Theory) -> None:
    """Were a definition taken for the description, a construction without it would be judged."""
    try:
        parser = Parser(about.rstrip(". "), theory.scope)
        function, _ = _head(parser, theory)
        parser.finish(parser.expression(), function.sort is Sort.BOOL)
    except BadInput:
        return
    if function not in bodies or _parsed(parser.text, theory)[1] is not bodies[function]:
        raise BadInput(
            f"A definition of {function.name} stands in the place of the description."
            ' Put some words before it, as in change("my-change", "What it does.", "phi(i) = ...").'
        )


def _demand(name: str, about: str, statement: Term, *by: str) -> None:
    """One more thing that must be proved for a run to exist."""
    (choice,) = draft().theory.every(Choice)
    id = draft().add(
        f"{choice.id}.{name}", Role.LEMMA, about, statement=statement, by=tuple(map(Citation, by)), part_of=choice.id
    )
    draft().amend(choice.id, by=(*(choice.by or ()), Citation(id)))


def changed_steps(change: Change) -> list[int]:
    return sorted({*(STEP_OF[f.name, len(f.params)] for f in change.functions), *change.keys})


def _head(parser: Parser, theory: Theory) -> tuple[Function, tuple[Term, ...]]:
    """Reads a step's definition up to its body."""
    name, params = parser.head()
    function = theory.scope.functions.get(theory.scope.resolve(name), {}).get(len(params))
    if function is None or (function.name, len(params)) not in STEP_OF:
        raise NotationError(parser.text, 0, f"A change defines {_NAMES}. For anything else, use define(...) above it.")
    truth = function.sort is Sort.BOOL
    parser.expect("<=>" if truth else "=", "'<=>', as this is a condition" if truth else "'='")
    return function, params


def _parsed(definition: str, theory: Theory) -> tuple[Function, Term]:
    """The paper's function, and its new body in that function's own parameters."""
    parser = Parser(definition, theory.scope)
    function, params = _head(parser, theory)
    name, body = function.name, parser.finish(parser.expression(), function.sort is Sort.BOOL)
    if len(set(params)) < len(params) or any(
        p.opaque and not q.opaque for p, q in zip(params, function.params, strict=True)
    ):
        raise NotationError(definition, 0, f"Write the left-hand side as {show(function(*function.params))}.")
    if stray := [v.name for v in body.variables if v not in params]:
        raise NotationError(definition, 0, f"{stray[0]} is not on the left-hand side, so it has no value here.")
    values = {
        p: make("index", q) if q.opaque and not p.opaque else q for p, q in zip(params, function.params, strict=True)
    }
    body = rebound(substitute(body, values))
    if any(value.op == "index" for value in values.values()):  # light(i) speaks of the path alone
        body = make("and", theory.function("on_path", 1)(*function.params), body)
    if recurs_inside_a_form(function, body):
        raise NotationError(definition, 0, f"{function.name} stands inside a sum or the like in its own definition.")
    if not params and is_recursive(function, body):
        raise NotationError(definition, 0, f"{name} is defined by itself. Write the paper's formula out in its place.")
    check_definition(function, body)
    _require_settled(body, theory, function.name)
    return function, body


def _require_settled(term: Term, theory: Theory, what: str) -> None:
    chosen = theory.chosen()
    if late := [show(f(*f.params)) for f in mentioned([term], theory.bodies) if f in chosen]:
        raise BadInput(f"{what} depends on {late[0]}, which steps 6 and 7 have yet to settle. Use what comes before.")


def _redefine(function: Function, body: Term) -> None:
    draft().extend(bodies={function: body})
    _restate(next(c for c in draft().theory.every(Definition) if c.function is function), equation(function, body))


def _restate(claim: Claim, statement: Term) -> None:
    place = replace(claim.place, file=draft().file, line=draft().line())
    draft().amend(claim.id, statement=statement, about=f"{claim.where}, as changed.", place=place)


def _key(order: str, theory: Theory) -> Term:
    key = parse_term(text(order, "A sort key"), theory.scope)
    if stray := [v.name for v in key.variables if v is not theory.scope.variables["i"]]:
        raise NotationError(order, 0, f"A sort key speaks of the vertex i alone, and this has {stray[0]}.")
    return key


def _reorder(step: int, key: Term) -> None:
    """Put the key into the step's rule, and into the witness that counts who is ahead."""
    theory, sorting = draft().theory, _SORTS[step]
    i, partial, ahead = theory.scope.variables["i"], theory.function("w'", 1), theory.function("ahead", 2)
    usual, members = parse_term(sorting.key, theory.scope).function, parsed(sorting.members).function
    (choice,), rule = theory.every(Choice), theory.claims[sorting.rule]
    # In step 7, w' is known by then. Its argument is all that counts.
    _require_settled(_put(key, partial, i, i) if usual is partial else key, theory, f"The key of step {step}")
    assert rule.statement is not None
    statement = _put(rule.statement, usual, i, key)
    _restate(rule, statement)
    draft().amend(f"{choice.id}.{rule.id}", statement=rename(statement, choice.witnesses))
    # `ahead` speaks of the witnesses, and has a case for the members of each step.
    usual, key = choice.witnesses.get(usual, usual), rename(key, choice.witnesses)
    cases = [
        _put(case, usual, i, key) if any(part.data is members for part in conjuncts(case)) else case
        for case in theory.bodies[ahead].args
    ]
    _redefine(ahead, make("or", *cases))


def _put(term: Term, function: Function, variable: Term, body: Term) -> Term:
    """The term with the body in place of each application of a function of one variable."""
    if term.data is function:
        return rebound(substitute(body, {variable: _put(term.args[0], function, variable, body)}))
    return make(term.op, *(_put(arg, function, variable, body) for arg in term.args), data=term.data)


def _in_order(theory: Theory) -> tuple[Function, ...]:
    """Each function after those that it is defined by."""
    done: dict[Function, None] = {}

    def visit(function: Function, trail: list[Function]) -> None:
        if function in trail:
            circle = " -> ".join(f.name for f in [*trail[trail.index(function) :], function])
            raise BadInput(f"These definitions go in a circle: {circle}. Define each by what comes before it.")
        if function not in done:
            parts = with_insides(domain(function), *([theory.bodies[function]] if function in theory.bodies else []))
            for used in applications(*parts):
                if used.function is not function and not isinstance(used.function, Defined):
                    visit(used.function, [*trail, function])
            done[function] = None

    for function in theory.functions:
        visit(function, [])
    return tuple(done)
