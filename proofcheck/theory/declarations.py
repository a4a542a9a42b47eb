"""What any claims file can declare. Each declaration returns its id, for later ones to cite."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from proofcheck.errors import BadInput
from proofcheck.graphs.caterpillar import Caterpillar
from proofcheck.graphs.choices import Choices, effort
from proofcheck.graphs.labeling import start_of
from proofcheck.kernel.kernel import check_definition, induction_goals
from proofcheck.kernel.ranges import equation
from proofcheck.kernel.terms import Function, Term, implication, make
from proofcheck.notation.parser import parse, parse_context, parse_definition, parse_link, parse_term
from proofcheck.theory.claims import Citation, Example, Role
from proofcheck.theory.draft import draft, text

Cited = Iterable[str] | str | None
MOST_EXAMPLE_RUNS = 400_000


def parsed(statement: str) -> Term:
    return parse(text(statement, "A statement"), draft().theory.scope)


def define(definition: str, about: str = "", *, on: str = "", where: str = "", tex: str = "") -> str:
    """A whole-valued function, `f(n) = ...`, or a condition, `p(n) <=> ...`, where `on` holds. Its id is its name."""
    theory = draft().theory
    function, body = parse_definition(
        text(definition, "A definition"), text(on, "A domain"), theory.scope, text(tex, "TeX")
    )
    check_definition(function, body)
    return defined(function, body, about, where)


def defined(function: Function, body: Term, about: str, where: str) -> str:
    theory = draft().theory
    is_taken = function.name in theory.claims and function.name not in theory.hideable
    id = f"{function.name}/{len(function.params)}" if is_taken else function.name
    theory.scope.add(function)
    draft().extend(functions=[function], bodies={function: body})
    return draft().add(id, Role.DEFINITION, about, where, statement=equation(function, body), function=function)


def lemma(
    id: str,
    about: str,
    statement: str,
    by: Cited = None,
    *,
    induction: str = "",
    where: str = "",
    tacit: bool = False,
    main: bool = False,
    algebra: bool = False,
    opaque_rounding: bool = False,
) -> str:
    """A statement to prove from the facts in `by`, or from whatever a search finds if `by` is left out.

    induction: the variable to do induction on.
    where, tacit: its place in the paper, and whether the paper uses it without proof.
    main: show it in the short report.
    algebra: have SymPy derive it too.
    opaque_rounding: let the solvers know about floor and ceil only what the cited facts say.
    """
    term = parsed(statement)
    variable = parse_term(text(induction, "A variable"), draft().theory.scope, term.variables) if induction else None
    if variable is not None:
        induction_goals(term, variable)
    cited = draft().citations(by, term.variables)
    how = {"induction": variable, "algebra": algebra, "opaque_rounding": opaque_rounding}
    return draft().add(id, Role.LEMMA, about, where, tacit, statement=term, by=cited, main=main, **how)


@dataclass(frozen=True)
class _Link:
    step: str
    reason: str
    by: Cited
    algebra: bool
    opaque_rounding: bool


def link(
    step: str, reason: str = "", by: Cited = None, *, algebra: bool = False, opaque_rounding: bool = False
) -> _Link:
    """One line of a chain: a relation and the next expression, such as `<= k2 + 1`."""
    return _Link(text(step, "A link"), reason, by, algebra, opaque_rounding)


def chain(id: str, about: str, start: str, *links: _Link | str, given: str = "", where: str = "") -> str:
    """A calculation. Each link is proved on its own, and the relation between the two ends from the links."""
    current = draft()
    variables, hypothesis = parse_context(text(given, "A hypothesis"), current.theory.scope)
    first = previous = parse_term(text(start, "The start of a chain"), current.theory.scope, variables)
    relations, parts = set(), []
    for place, entry in enumerate(links, 1):
        line = entry if isinstance(entry, _Link) else link(entry)
        relation, following = parse_link(line.step, current.theory.scope, variables)
        statement = implication(hypothesis, make(relation, previous, following))
        how: dict[str, Any] = {
            "by": current.citations(line.by, variables),
            "algebra": line.algebra,
            "opaque_rounding": line.opaque_rounding,
        }
        spot = where and f"{where}, link {place}"
        parts.append(
            current.add(f"{id}.{place}", Role.LEMMA, line.reason, spot, statement=statement, part_of=id, **how)
        )
        relations.add(relation)
        previous = following
    if not relations or ({"<", "<="} & relations and {">", ">="} & relations):
        raise BadInput("A chain needs at least one link, and its inequalities must all point the same way.")
    overall = next(relation for relation in ("<", ">", "<=", ">=", "=") if relation in relations)
    statement = implication(hypothesis, make(overall, first, previous))
    return current.add(id, Role.LEMMA, about, where, statement=statement, by=tuple(Citation(part) for part in parts))


def assume(id: str, about: str, statement: str) -> str:
    """A statement taken on trust. It is tested, and nothing that rests on it is ever proved."""
    return draft().add(id, Role.ASSUMPTION, about, statement=parsed(statement))


def tested(id: str, about: str, statement: str) -> str:
    """A statement to try on real labelings, with no attempt at a proof."""
    return draft().add(id, Role.TESTED, about, statement=parsed(statement))


def one_example(caterpillar: str, choices: Choices | None, is_changed: bool = False) -> Example:
    shape = Caterpillar.parse(text(caterpillar, "A caterpillar"))
    if choices is not None and not isinstance(choices, Choices):
        raise BadInput("Give choices as Choices(...).")
    start = start_of(shape, choices=None if is_changed else choices)  # changed steps are run later
    if choices is None and effort(start) > MOST_EXAMPLE_RUNS:
        raise BadInput("This caterpillar has too many choices to try them all. Pass choices=Choices(...).")
    return Example(shape, choices)


def example(id: str, about: str, statement: str, *, on: str, choices: Choices | None = None, where: str = "") -> str:
    """A statement about one caterpillar, under the given choices or else under every choice."""
    term = parse(text(statement, "A statement"), draft().theory.scope, frees=False)
    if own := [variable.name for variable in term.variables if not variable.ranged]:
        remedy = f"Give it a range, as in 'forall {own[0]} in [0, k]:', or use i, j, u and v."
        raise BadInput(f"An example is settled in full, so {own[0]} cannot run over all numbers. {remedy}")
    case = one_example(on, choices, draft().theory.change is not None)
    return draft().add(id, Role.EXAMPLE, about, where, statement=term, example=case)
