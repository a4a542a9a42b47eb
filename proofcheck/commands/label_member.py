"""`label FILE.family`: finds the claim and the member that the user means."""

import re
from collections.abc import Sequence

from proofcheck.commands.check_families import chosen
from proofcheck.errors import BadInput, clipped, nearest
from proofcheck.families.family import Assertion, FamilyClaim, assertions
from proofcheck.families.search import Family


def assertion_in(target: str, id: str | None) -> Assertion:
    claims = chosen([target])
    known = {assertion.id: assertion for claim in claims for assertion in assertions(claim)}
    ids = clipped(", ".join(claim.id for claim in claims), 300)
    if id is None and claims[1:]:
        raise BadInput(f"{target} has several claims. Pick one with --claim: {ids}.")
    if id is not None and id not in known:
        raise BadInput(f"{target} has no claim called '{clipped(id)}'.{nearest(id, known) or f' It has {ids}.'}")
    return known[id or claims[0].id]


def parameters_at(claim: FamilyClaim, at: Sequence[str]) -> dict[str, int]:
    """In the graph's order."""
    graph, given = claim.graph, dict[str, int]()
    names = [parameter.name for parameter in graph.parameters]
    if at and not names:
        raise BadInput(f"{graph.name} has no parameters. Leave out --at.")
    advice = f"Write --at {','.join(f'{name}=NUMBER' for name in names)}."
    for setting in (setting for each in at for setting in each.split(",")):
        name, equals, value = map(str.strip, setting.partition("="))
        if not equals:
            raise BadInput(f"--at: '{clipped(setting)}' gives no parameter a value. {advice}")
        if name not in names:
            raise BadInput(f"--at: {graph.name} has no parameter '{clipped(name)}'. {advice}")
        if name in given:
            raise BadInput(f"--at: {name} is given twice. {advice}")
        if not re.fullmatch(r"[0-9]{1,100}", value):
            raise BadInput(
                f"--at: {name} must be a whole number from 0 up, in at most 100 digits, not '{clipped(value)}'."
            )
        given[name] = int(value)
    if missing := [name for name in names if name not in given]:
        raise BadInput(f"{graph.name} needs a value for {' and '.join(missing)}. {advice}")
    values = {name: given[name] for name in names}
    if not Family(claim).meeting([tuple(values.values())]):
        said = f"the graph is {graph.text}, and the claim is that {claim.text.partition(':')[2].strip()}"
        raise BadInput(f"{member_name(claim, values)} is outside the family: {said}.")
    return values


def member_name(claim: FamilyClaim, values: dict[str, int]) -> str:
    at = ", ".join(f"{name} = {value}" for name, value in values.items())
    return f"{claim.graph.name} at {at}" if at else claim.graph.name
