"""Declarations that only the paper's own claims need: its vocabulary, its choices, its errata."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from proofcheck.errors import BadInput
from proofcheck.graphs.choices import Choices
from proofcheck.kernel.kernel import Refused, demands
from proofcheck.kernel.terms import Function, Kind, variable
from proofcheck.notation.parser import parse_declaration, parse_definition, parse_term
from proofcheck.theory.claims import Citation, Claim, Origin, Role, Search
from proofcheck.theory.declarations import defined, one_example, parsed
from proofcheck.theory.draft import draft
from proofcheck.theory.theory import Bound, Erratum, Exercise, Passage, Reading


def section(title: str, offered: bool = True) -> None:
    """Where the next claims stand. Searches for a proof pass over a section that is not `offered`."""
    draft().section, draft().offered = title, offered


def declare(head: str, on: str = "", tex: str = "") -> None:
    """An input, or an outcome of a free choice."""
    theory = draft().theory
    function = parse_declaration(head, on, theory.scope, tex)
    theory.scope.add(function)
    draft().extend(functions=[function])


def variables(names: str, kind: str, low: str, high: str, numbered_by: str = "", subscripted: str = "") -> None:
    """Variables that need no `forall`. A number may stand for one only within the range of `numbered_by`."""
    scope = draft().theory.scope
    bounds = (parse_term(low, scope), parse_term(high, scope))
    made = Kind(kind, bounds=bounds, numbered_by=scope.variables[numbered_by].kind if numbered_by else None)
    scope.variables |= {name: variable(name, made) for name in names.split()}
    scope.subscripted |= set(subscripted)


def define_member(definition: str, about: str, *, on: str, of: str) -> str:
    """A function whose values are of the same kind as the variable `of`, such as a vertex."""
    scope = draft().theory.scope
    function, body = parse_definition(definition, on, scope)
    return defined(replace(function, gives=scope.variables[of].kind), body, about, "")


def notable(*places: str) -> None:
    """Where a search looks for a witness to `exists`. A t stands for any number that the question mentions."""
    draft().extend(notable=[parse_term(place, draft().theory.scope, (variable("t"),)) for place in places])


def describe_input(*conditions: tuple[str, str, str], where: str) -> None:
    """What the input is, each as (id, about, statement). Only the first description counts; others are assumptions."""
    role = Role.ASSUMPTION if draft().theory.having(Role.GIVEN) else Role.GIVEN
    for id, about, statement in conditions:
        draft().add(id, role, about, where, statement=parsed(statement))


def rule(id: str, about: str, statement: str, where: str) -> str:
    """What a free choice must obey. It is a mere assumption until `choose` shows that it can be obeyed."""
    return draft().add(id, Role.RULE, about, where, statement=parsed(statement))


def _function(signature: str) -> Function:
    name, _, arity = signature.partition("/")
    found = [f for f in draft().theory.functions if f.name == name and arity in ("", str(len(f.params)))]
    if len(found) != 1:
        raise BadInput(f"'{signature}' does not name one function. Write name or name/arguments, as in phi/2.")
    return found[0]


def choose(id: str, about: str, witnesses: Mapping[str, str], by: Mapping[str, Iterable[str]], where: str) -> str:
    """The witnesses obey all rules stated so far. `by` has the facts to cite for each demand of the kernel."""
    current = draft()
    theory = current.theory
    rules = {claim.id: claim.statement for claim in theory.having(Role.RULE) if claim.statement and not claim.by}
    standing = {_function(unknown): _function(witness) for unknown, witness in witnesses.items()}
    parts = []
    for name, statement in demands(rules, standing, theory.bodies).items():
        if name not in by:
            raise Refused(f"{id} must say how its witnesses obey {name}.")
        cited, said = current.citations(by[name], statement.variables), f"The witnesses obey {name}."
        parts.append(Citation(current.add(f"{id}.{name}", Role.LEMMA, said, statement=statement, by=cited, part_of=id)))
    for name in rules:
        current.amend(name, by=(Citation(id),))
    return current.add(id, Role.CHOICE, about, where, tacit=True, by=tuple(parts), witnesses=standing, main=True)


def computed(id: str, about: str, search: Search, where: str) -> str:
    """A finite fact outside the notation: it holds if `search` finds no counterexample."""
    return draft().add(id, Role.COMPUTED, about, where, search=search)


def as_printed(statement: str, on: str = "", choices: Choices | None = None) -> Claim:
    """What the text says, of all caterpillars or of the one it is `on`."""
    if on:
        return draft().claim("printed", Role.EXAMPLE, "", statement=parsed(statement), example=one_example(on, choices))
    return draft().claim("printed", Role.TESTED, "", statement=parsed(statement))


def as_searched(about: str, search: Search) -> Claim:
    """What the text says, where that is outside the notation."""
    return draft().claim("printed", Role.COMPUTED, about, search=search)


def erratum(id: str, where: str, about: str, *printed: Claim, repair: str, repaired: Iterable[str]) -> None:
    ids = tuple(draft().theory.claim(name).id for name in repaired)
    draft().extend(errata=[Erratum(id, where, about, tuple(replace(claim, id=id) for claim in printed), repair, ids)])


def corrected(*ids: str) -> None:
    """These claims say what the paper means, not what it prints."""
    for id in ids:
        draft().amend(id, place=replace(draft().theory.claims[id].place, origin=Origin.REPAIRED))


def attained(of: str, *conditions: str) -> None:
    """Each condition says that a bound of the claim is met exactly. The check finds where."""
    draft().extend(bounds=[Bound(draft().theory.claim(of).id, parsed(condition)) for condition in conditions])


def titles(by_id: Mapping[str, str]) -> None:
    """What the companion page calls these examples."""
    draft().extend(titles={draft().theory.claim(id).id: title for id, title in by_id.items()})


def only_cited(result: str, where: str) -> None:
    draft().extend(cited={result: where})


def wording(remark: str, where: str) -> None:
    draft().extend(wording={remark: where})


def exercise(question: str, command: str, argument: str, expected: str, lesson: str) -> None:
    draft().extend(exercises=[Exercise(question, command, argument, expected, lesson)])


def passage(name: str, sentences: int, judged: Mapping[int, Reading] | None = None, **more: Any) -> None:
    """The next sentences of the paper's source. `more` are the other fields of a Passage."""
    draft().extend(passages=[Passage(name, sentences, judged or {}, **more)])


def published(path: Path) -> None:
    """The file of digests that docs/digests.py writes."""
    draft().extend(digests=[line for line in path.read_text(encoding="ascii").splitlines() if line[0] != "#"])
