"""What is known of the hypotheses under which a formula is stated."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from proofcheck.errors import BadInput, clipped
from proofcheck.kernel.terms import INTEGER, REAL, TRUE, Term, variable
from proofcheck.notation.scope import Scope
from proofcheck.notation.tokens import key
from proofcheck.theory.claims import Example


@dataclass(frozen=True)
class Context:
    scope: Scope
    given: Term = TRUE
    aliases: dict[str, str] = field(default_factory=dict)
    example: Example | None = None
    stated: bool = False  # we were told the hypotheses, all of them
    hinted: bool = False  # the words suggest one
    skip: str = ""  # why the formula is no claim
    base: Term | None = None  # the part of `given` that is in words, where a formula states the rest
    means: str = ""  # the statement that a formula without a relation stands for, with @ for itself


def declared(scope: Scope, names: str, real: bool) -> Scope:
    """The scope with these variables, which hide any names of ours."""
    scope = scope.copy()
    for name in map(key, names.replace(",", " ").split()):
        if not re.fullmatch(r"[A-Za-z][A-Za-z0-9]*'*", name):
            raise BadInput(f"'{clipped(name, 20)}' cannot name a variable. List names, as in 'integers a, b'.")
        scope.functions.pop(name, None)
        scope.variables[name] = variable(name, REAL if real else INTEGER)
        scope.subscripted -= {name}
    return scope
