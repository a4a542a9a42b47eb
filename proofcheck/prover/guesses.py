"""What the guesses from real runs have in common."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from numpy.typing import NDArray

from proofcheck.kernel.terms import Sort, Term, applications, make, split
from proofcheck.notation.forms import ONE, ZERO, form_of

# Given hypotheses and terms, the terms' values in each small case that meets the hypotheses.
Oracle = Callable[[Sequence[Term], Sequence[Term]], NDArray[Any]]


def plain_hypotheses(statement: Term) -> list[Term]:
    return [hypothesis for hypothesis in split(statement)[0] if not any(map(form_of, applications(hypothesis)))]


def as_number(term: Term) -> Term:
    return make("if", term, ONE, ZERO) if term.sort is Sort.BOOL else term
