"""What is known of the hypotheses under which a formula is stated."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from proofcheck.errors import BadInput, clipped
from proofcheck.kernel.terms import INTEGER, REAL, TRUE, Term, variable
from proofcheck.notation.scope import Scope
from proofcheck.notation.tokens import KEYWORDS, symbol
from proofcheck.theory.claims import Example


@dataclass(frozen=True)
class Context:
    scope: Scope
    given: Term = TRUE
    aliases: Mapping[str, str] = field(default_factory=dict)
    example: Example | None = None
    stated: bool = False  # a comment gives all the hypotheses
    skip: bool = False  # a comment says to pass over the formula
    means: str = ""  # the statement that a formula without a relation stands for, with @ for itself
    knows_d: bool = False  # a comment uses d, which the paper lacks, in our sense


def declared(scope: Scope, names: str, real: bool) -> Scope:
    """The scope with these variables, which hide any names of ours."""
    scope = scope.copy()
    for name in map(symbol, names.replace(",", " ").split()):
        if not re.fullmatch(r"(?:[A-Za-z]|\\math..\{\w\})[A-Za-z0-9_]*'*", name) or name in KEYWORDS:
            raise BadInput(f"'{clipped(name, 20)}' cannot name a variable. List names, as in 'integers a, b'.")
        scope.functions.pop(scope.resolve(name), None)
        scope.variables[name] = variable(name, REAL if real else INTEGER)
        scope.subscripted -= {name}
    return scope
