"""z3, cvc5, SymPy and the evaluator read a term alike."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from proofcheck.crosscheck.sample import Sample
from proofcheck.evaluator.rows import Evaluator, Rows
from proofcheck.evaluator.values import constant
from proofcheck.graphs.run import Run
from proofcheck.kernel.smtlib import Obligation
from proofcheck.kernel.solvers import Solvers
from proofcheck.kernel.terms import REAL, conjunction, make, number, variable
from proofcheck.notation.parser import parse
from proofcheck.prover.algebra import derive
from tests.conftest import examples
from tests.terms import NUMERALS, conditions, exactly, numbers

a, b, x = variable("a"), variable("b"), variable("x", REAL)
EVALUATOR = Evaluator(Sample([Run.start(np.array([[2]]))]), {})


def evaluated(term, values):
    return Rows(EVALUATOR, np.arange(1), {v: constant(Fraction(n)) for v, n in values.items()}).first(term)


def at(values, claim):
    return make("=>", conjunction(*(make("=", v, number(n)) for v, n in values.items())), claim)


def solved(goal):
    return set(Solvers().answers(Obligation("test", (), goal)).values())


@given(numbers([a, b]), NUMERALS, NUMERALS)
def test_on_numbers(term, first, second):
    values = {a: first, b: second}
    expected = exactly(term, values)
    right, wrong = (at(values, make("=", term, number(expected + error))) for error in (0, Fraction(1, 2)))
    assert evaluated(term, values) == expected
    assert solved(right) == {"unsat"}
    assert "unsat" not in solved(wrong)
    assert derive(right, [], {})
    assert not derive(wrong, [], {})


@given(conditions(numbers([a, x], products=False)), NUMERALS, st.fractions(max_denominator=50))
def test_on_conditions_with_reals(term, whole, real):
    values = {a: whole, x: real}
    expected = exactly(term, values)
    assert evaluated(term, values) == expected
    assert solved(at(values, term)) == {"unsat" if expected else "sat"}


@examples(2)
@given(conditions(numbers([a, b], st.integers(-3, 3), products=False)), st.integers(-3, 3))
@example(make("=", make("+", a, a), make("*", number(2), a)), 0)
def test_sympy_derives_nothing_that_a_solver_refutes(term, low):
    statement = make("=>", conjunction(make("<=", number(low), a), make("<", a, b)), term)
    assert not derive(statement, [], {}) or solved(statement) == {"unsat"}


@pytest.mark.parametrize(
    ("text", "derived"), [("k1 + k2 = m", True), ("k1 + k2 = m + 1", False), ("k = m - r + 2", False)]
)
def test_sympy_splits_on_parity(theory, text, derived):
    assert derive(parse(text, theory.scope), [], theory.bodies) == derived


@pytest.mark.parametrize("name", ["exp", "select", "distinct", "let", "div", "to_real", "ite", "xor", "Int"])
def test_a_name_that_solvers_reserve_is_just_a_name(name):
    v, twin = variable(name), variable(name + "_")
    assert solved(make("<", v, make("+", v, number(1)))) == {"unsat"}
    assert solved(make("=", v, twin)) == {"sat"}
