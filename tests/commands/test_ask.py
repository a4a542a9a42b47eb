import subprocess
import sys
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from proofcheck import BadInput, Caterpillar, ask, label, verify
from proofcheck.kernel.terms import make
from proofcheck.notation.parser import parse, parse_term
from proofcheck.notation.printer import show_statement
from proofcheck.theory.loader import paper
from tests.conftest import examples, slow
from tests.terms import conditions, exactly, numbers

SCOPE = paper().scope


@pytest.mark.parametrize(
    "statement",
    [
        "light(i) and i % 2 = 0 => w_P(i) = k2 + 1",
        "i + 2 < k => phi(i + 2) = phi(i) - 1",
        "i < k and bare(i) and bare(i + 1) => w(i) = w(i + 1) + 1",
        "w(1) >= m + k1",
        "os(0) = -k1",
        "light(i) and light(j) and i != j => n_l >= 2",
        "n_l + n_h <= m - k",
        "m > k => n_l + n_h >= 1",
        "w(u) <= s(u)",
        "forall a: 0 <= a < d(i) => phi(i, a) > k1",
        "forall real x: x - 1 < floor(x) <= x",
        "m*4611686018427387904 > 0",
    ],
)
def test_proved(statement):
    answer = ask(statement)
    assert (answer.verdict, answer.vacuous) == ("proved", False)
    assert len(answer.uses) <= 12


def test_a_proof_names_just_what_it_needed():
    assert ask("light(i) => w_P(i) >= k2").uses == ("claim-2",)


def test_the_smallest_counterexample_comes_with_bindings_and_values():
    witness = ask("light(i) => w(i) > 0").counterexample
    assert (str(witness.labeling.caterpillar), witness.bindings, witness.values) == ("1,0,0,0,2", {"i": 5}, {"w(i)": 0})


@pytest.mark.parametrize(
    ("statement", "fails"),
    [
        ("m < 5000", lambda found: len(found.labeling.arcs) >= 5000),
        slow("n_l < 20", lambda found: list(found.labeling.classes.values()).count("light") >= 20),
        slow("heavy(i) => w(i) != 400", lambda found: abs(found.labeling.sums[f"u{found.bindings['i']}"]) == 400),
        ("forall real x: x != 22/7", lambda found: found.bindings == {"x": Fraction(22, 7)}),
        ("m^8*m^8*m^4 < 2^63", lambda found: len(found.labeling.arcs) == 9),
        ("d(i) >= 2 => phi(i, 0) != k2 or last(i) = 0", lambda found: len(found.labeling.arcs) == 4),
    ],
)
def test_refuted_by_a_real_labeling(statement, fails):
    witness = ask(statement).counterexample
    assert verify(witness.labeling).antimagic
    assert fails(witness)


def test_choices_are_tried_only_where_they_matter():
    readings = 2**11 - 1  # up to 12 edges
    assert readings < ask("k1 <= k2").instances < readings + 200
    assert ask("w(0) >= 0").instances > 5 * readings


def test_ask_loads_neither_latex_nor_coq_nor_the_readers():
    program = "import sys; from proofcheck.cli import main; main(['ask', 'm > 1', '--json']); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout.split()
    assert "proofcheck.commands.ask" in loaded
    assert not {"proofcheck.latex", "proofcheck.coq", "proofcheck.formats.edge_lists", "sympy"}.intersection(loaded)


def test_a_solvers_model_alone_refutes_nothing():
    answer = ask("m < 10^12")
    assert (answer.verdict, answer.counterexample) == ("undecided", None)
    assert "12 edges" in answer.tested


def test_vacuous_truth_is_pointed_out():
    assert ask("light(i) and heavy(i) => m = 0").vacuous
    assert not ask("m > 300 => m > 2").vacuous


@pytest.mark.parametrize(
    ("statement", "guard"),
    [
        ("phi(i) > 1", "i < k"),
        ("phi(k) = 1", "i < k"),
        ("heavy(i + 1)", r"i \+ 1 <= k"),
        slow("m > 900 => rank(0) > 0", "light"),
    ],
)
def test_an_argument_out_of_range_names_its_guard(statement, guard):
    with pytest.raises(BadInput, match=guard):
        ask(statement)


@pytest.mark.usefixtures("nearby")
def test_an_argument_that_may_be_out_of_range_is_undecided():
    assert ask("m > 10^12 => phi(k) = phi(k)").verdict == "undecided"


def holds(term, labeling, i):
    """Reads the labeling's arcs and names, and nothing of the evaluator."""
    sums, classes, m = labeling.sums, labeling.classes, len(labeling.arcs)
    values = {
        "m": m,
        "r": labeling.caterpillar.r,
        "k": len(labeling.path) - 1,
        "n_l": list(classes.values()).count("light"),
    }

    def apply(name, *args):
        if not args:
            return Fraction(values[name])
        vertex = f"u{args[0]}"
        return {"os": Fraction(sums[vertex]), "w": Fraction(abs(sums[vertex]))}.get(name, classes[vertex] == name)

    return exactly(term, {SCOPE.variables["i"]: i}, apply)


ATOMS = [parse_term(text, SCOPE) for text in ["m", "r", "k", "n_l", "i", "w(i)", "os(i)"]]
CLASSES = [parse(f"{name}(i)", SCOPE) for name in ("light", "leaf", "bare", "loaded")]
OTHERS = [
    label(Caterpillar(counts), seed=1) for counts in ([30], [1, *[0] * 20, *[1] * 15], [5, 0, 7, 1, 1, 0, 2, 1, 9])
]


@examples(0.25)
@given(st.sampled_from(CLASSES), conditions(numbers(ATOMS, st.integers(-2, 5), products=False), CLASSES))
def test_random_statements(hypothesis, conclusion):
    term = make("=>", hypothesis, conclusion)
    answer = ask(show_statement(term))
    if answer.verdict == "refuted":
        assert not holds(term, answer.counterexample.labeling, answer.counterexample.bindings["i"])
    else:
        assert all(holds(term, labeling, i) for labeling in OTHERS for i in range(len(labeling.path)))
