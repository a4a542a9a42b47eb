"""Small edits of a term, each of which a sound check should notice."""

from collections.abc import Iterator

from proofcheck.errors import BadInput
from proofcheck.logic.terms import Term, make, number

# Each comparison is turned round, and an inequality also has its strictness changed.
FLIPS = {"=": ["!="], "!=": ["="], "<": [">", "<="], "<=": [">=", "<"], ">": ["<", ">="], ">=": ["<=", ">"]}


def mutants(term: Term) -> Iterator[Term]:
    """The term with one constant shifted by one, or with one comparison flipped."""
    if term.op == "num":
        yield from (number(term.data + 1), number(term.data - 1))
    yield from (make(op, *term.args) for op in FLIPS.get(term.op, ()))
    for place, arg in enumerate(term.args):
        for mutant in mutants(arg):
            try:
                yield make(term.op, *term.args[:place], mutant, *term.args[place + 1 :], data=term.data)
            except BadInput:
                continue  # a divisor became 0, which is no term
