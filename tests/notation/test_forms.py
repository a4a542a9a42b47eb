"""Quantifiers, counts, sums and extremes: how they are read, printed and evaluated."""

import functools
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from proofcheck import BadInput, Caterpillar, check, label
from proofcheck.crosscheck.sample import Sample
from proofcheck.evaluator.rows import Evaluator
from proofcheck.graphs.run import Run
from proofcheck.notation.forms import Defined
from proofcheck.notation.parser import parse, parse_term
from proofcheck.notation.printer import show, show_statement
from proofcheck.theory.loader import paper
from tests.conftest import examples
from tests.terms import exactly

THEORY = paper()
COUNTS = [2, 0, 1, 0, 1, 2]
LABELING = label(Caterpillar(COUNTS))
M, K = len(LABELING.arcs), len(LABELING.path) - 1
FOLDS = {"sum": sum, "max": max, "min": min}


def evaluated(term):
    return Evaluator(Sample([Run.start(np.array([COUNTS]))]), THEORY.bodies).rows().first(term)


@st.composite
def sums(draw, letters=(), depth=2):
    """A number in the notation, with the same in plain Python. Inner letters may shadow outer ones."""
    kind = draw(st.sampled_from(["+", *FOLDS, "count", "exists", "forall", "atom"])) if depth else "atom"
    if kind == "atom":
        atom = draw(st.sampled_from(["m", "k", "1", "0", "3", *letters, *letters]))
        return atom, lambda at: {"m": M, "k": K, **at}[atom] if atom.isalpha() else int(atom)
    (a, first), (b, second) = (draw(sums(letters, depth - 1 if kind == "+" else 0)) for _ in range(2))
    if kind == "+":
        return f"({a} - 2*{b})", lambda at: first(at) - 2 * second(at)
    letter = draw(st.sampled_from(["a", "b", "i"]))
    text, inside = draw(sums((*letters, letter), depth - 1))
    head = f"{letter} in [{a}, {b}]"

    def terms(at):
        return [inside({**at, letter: value}) for value in range(first(at), second(at) + 1)]

    if kind == "sum":
        return f"sum({head}: {text})", lambda at: sum(terms(at))
    if kind in FOLDS:
        return f"(if {a} <= {b} then {kind}({head}: {text}) else 7)", lambda at: FOLDS[kind](terms(at) or [7])
    if kind == "count":
        return f"count({head}: {text} > 2)", lambda at: sum(term > 2 for term in terms(at))
    some = any if kind == "exists" else all
    return f"(if ({kind} {head}: {text} > 2) then 1 else 0)", lambda at: int(some(term > 2 for term in terms(at)))


def as_recursion(term):
    """The value that the kernel's definitions give."""

    @functools.cache
    def apply(function, *args):
        if isinstance(function, Defined):
            return exactly(function.body, dict(zip(function.params, args, strict=True)), apply, named=False)
        return Fraction({"m": M, "k": K}[function.name])

    return exactly(term, {}, apply, named=False)


@examples(1.5)
@given(sums())
def test_the_evaluator_the_recursion_and_the_printer_agree_with_plain_python(case):
    text, naive = case
    term = parse_term(text, THEORY.scope)
    assert evaluated(term) == as_recursion(term) == naive({})
    assert evaluated(parse_term(show(term), THEORY.scope)) == naive({})


def test_forms_over_vertices_read_the_labeling():
    sums = list(LABELING.sums.values())
    expected = {"sum(u: w(u))": sum(map(abs, sums)), "min(u: os(u))": min(sums), "count(u: leaf(u))": sum(COUNTS)}
    assert {text: evaluated(parse_term(text, THEORY.scope)) for text in expected} == expected


@pytest.mark.parametrize(
    ("spelled", "plain"),
    [
        (r"\sum_{i=0}^{k} d(i) = m - k", "sum(i in [0, k]: d(i)) = m - k"),
        ("∃ u: w(u) = k1", "exists u: w(u) = k1"),
        (r"\exists u: w(u) = k_1", "exists u: w(u) = k1"),
        (r"\#\{u : leaf(u)\} = r", "count(u: leaf(u)) = r"),
        (r"max(\#\{u : leaf(u)\}, 1) = r", "max(count(u: leaf(u)), 1) = r"),
        (r"min(m, |\{i : light(i)\}|) = n_l", "min(m, count(i: light(i))) = n_l"),
        (r"\sum_i \#\{j : j % 2 = i\} > 0", "sum(i: count(j: j % 2 = i)) > 0"),
    ],
)
def test_other_spellings(spelled, plain):
    assert show_statement(parse(spelled, THEORY.scope)) == show_statement(parse(plain, THEORY.scope))


@pytest.mark.parametrize(
    "text",
    [
        "forall heaviest in [0, heaviest]: heaviest <= k",
        "forall i in [0, i]: i <= k",
        "forall k' in [0, k]: sum(m' in [1, 2]: m') > k'",
        "count(j': w(j') < w(j)) < sum(u': deg(u'))",
        r"forall exists, sum: (∃ u: w(u) = exists) or \sum_i d(i) = sum",
    ],
)
def test_letters_that_shadow_or_have_primes_are_printed_so_that_they_read_back(text):
    term = parse(text, THEORY.scope)
    assert parse(show_statement(term), THEORY.scope) is term


def test_an_example_may_begin_with_a_range(claims_file):
    source = """
example("all", "", "forall n in [0, k]: d(n) <= 1", on="2,1")
example("not-all", "", "forall n in [-40, 40]: n != 39", on="2,1")
"""
    assert check(claims_file(source)).verdicts == {"all": "computed", "not-all": "refuted"}


def test_equal_bodies_share_one_recursion():
    first, second = (parse_term(text, THEORY.scope) for text in ("sum(i: d(i))", "sum(j: d(j))"))
    assert first.data.body is second.data.body


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("exists i: light(i) => n_l > 0", "unclear how far"),
        ("sum(a in [1, m]: sum(b in [1, m]: sum(c in [1, m]: sum(e in [1, m]: 1)))) > 0", "3"),
        ("count(u: w(u)) > 0", "condition"),
        ("exists i, j in [1, 2]: i = 0", "Give each its own"),
        ("exists i: i = 0 <=> m > 0 <=> m < 0", "chain of <=>"),
        (r"\sum_{n=1}^{3} n \bmod 2 = 2", "each term"),
        (r"\sum_{n=1}^23n = 9", "braces"),
        ("sum(m) > 0", "needs a range"),
    ],
)
def test_refused(text, words):
    with pytest.raises(BadInput, match=words):
        parse(text, THEORY.scope)
