"""A change to the construction: other definitions for steps 1 to 5, or other sort keys for steps 6 and 7."""

from __future__ import annotations

from dataclasses import replace

from proofcheck.errors import BadInput
from proofcheck.kernel.kernel import check_definition, is_recursive, mentioned
from proofcheck.kernel.ranges import domain, equation
from proofcheck.kernel.terms import Function, Sort, Term, applications, make, rename, substitute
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


def change(id: str, about: str, *definitions: str, light_order: str = "w_P(i)", heavy_order: str = "w'(i)") -> str:
    """Replace some of the paper's definitions or sort keys. The rest of the file is about the result."""
    current = draft()
    theory, named = current.theory, current.claim(id, Role.TESTED, about)
    if theory.change:
        raise BadInput(f"The construction is already changed, by {theory.change.id}. Put all into one change(...).")
    before = {claim.id: claim.statement for claim in theory.claims.values() if claim.is_premise and claim.offered}
    bodies: dict[Function, Term] = {}
    for definition in definitions:
        function, body = _parsed(text(definition, "A definition"), theory)
        if function in bodies:
            raise NotationError(definition, 0, f"This defines {function.name} a second time. Leave one out.")
        bodies[function] = body
    _require_description(about, bodies, theory)
    for function, body in bodies.items():
        _redefine(theory, function, body, named.place.source)
    keys = {6: _key(light_order, theory), 7: _key(heavy_order, theory)}
    keys = {step: key for step, key in keys.items() if _reorder(theory, step, key, named.place.source)}
    if not bodies and not keys:
        raise BadInput(f"This change replaces nothing. After its description, define {_NAMES}, or give a new sort key.")
    theory.functions = _in_order(theory)
    if theory.function("light", 1) in bodies:
        _demand(
            "light-edge",
            "A light vertex has one edge for step 6 to label.",
            parsed("light(v) => on_path(v) and d(v) = 1"),
            "light",
        )
    for step, key in keys.items():
        members = parsed("light(i)" if step == 6 else "loaded(i)")
        _demand(f"key-{step}", f"The key of step {step} has a value.", make("=>", members, make("=", key, key)))
    theory.errata, theory.bounds = [], []
    published = {name: old for name, old in before.items() if old and old is not theory.claims[name].statement}
    theory.change = Change(id, about, named.place.source, tuple(bodies), keys, published)
    return id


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
    theory = draft().theory
    (choice,) = theory.every(Choice)
    id = draft().add(
        f"{choice.id}.{name}", Role.LEMMA, about, statement=statement, by=tuple(map(Citation, by)), part_of=choice.id
    )
    theory.claims[choice.id] = replace(choice, by=(*(choice.by or ()), Citation(id)))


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


def _redefine(theory: Theory, function: Function, body: Term, source: str) -> None:
    theory.bodies[function] = body
    _restate(
        theory, next(c for c in theory.every(Definition) if c.function is function), equation(function, body), source
    )


def _restate(theory: Theory, claim: Claim, statement: Term, source: str) -> None:
    place = replace(claim.place, source=source)
    theory.claims[claim.id] = replace(claim, statement=statement, about=f"{claim.where}, as changed.", place=place)


def _key(order: str, theory: Theory) -> Term:
    key = parse_term(text(order, "A sort key"), theory.scope)
    if stray := [v.name for v in key.variables if v is not theory.scope.variables["i"]]:
        raise NotationError(order, 0, f"A sort key speaks of the vertex i alone, and this has {stray[0]}.")
    return key


def _reorder(theory: Theory, step: int, key: Term, source: str) -> bool:
    """Put the key into the step's rule, and into the witness that counts who is ahead. False if it is the paper's."""
    i, partial, witness = theory.scope.variables["i"], theory.function("w'", 1), theory.function("w0'", 1)
    usual = theory.function("w_P", 1) if step == 6 else partial
    if key is usual(i):
        return False
    # In step 7, w' is known by then. Its argument is all that counts.
    _require_settled(key if step == 6 else _put(key, partial, i, i), theory, f"The key of step {step}")
    rule = theory.claims["light-order" if step == 6 else "heavy-order"]
    assert rule.statement is not None
    statement = _put(rule.statement, usual, i, key)
    _restate(theory, rule, statement, source)
    (choice,) = theory.every(Choice)
    part = theory.claims[f"{choice.id}.{rule.id}"]
    theory.claims[part.id] = replace(part, statement=rename(statement, choice.witnesses))
    # `ahead` has one case for each of the two steps.
    ahead = theory.function("ahead", 2)
    cases = list(theory.bodies[ahead].args)
    cases[step - 6] = _put(cases[step - 6], usual if step == 6 else witness, i, rename(key, {partial: witness}))
    _redefine(theory, ahead, make("or", *cases), source)
    return True


def _put(term: Term, function: Function, variable: Term, body: Term) -> Term:
    """The term with the body in place of each application of a function of one variable."""
    if term.data is function:
        return rebound(substitute(body, {variable: _put(term.args[0], function, variable, body)}))
    return make(term.op, *(_put(arg, function, variable, body) for arg in term.args), data=term.data)


def _in_order(theory: Theory) -> list[Function]:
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
    return list(done)
