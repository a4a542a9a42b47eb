import re

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from proofcheck import BadInput
from proofcheck.kernel.terms import REAL, variable
from proofcheck.notation.parser import parse, parse_term
from proofcheck.notation.printer import show_statement
from proofcheck.notation.scope import Scope
from proofcheck.theory.loader import paper
from tests.conftest import examples
from tests.terms import conditions, numbers

SCOPE = paper().scope
ATOMS = [
    variable("n"),
    variable("x", REAL),
    *(parse_term(text, SCOPE) for text in ["m", "i", "w(u)", "phi(i, 0)", "w'(j)"]),
]


def read(text):
    return parse(text, SCOPE)


@examples(3)
@given(conditions(numbers(ATOMS, st.integers(-9, 2**64)), [read("light(i)"), read("u != v"), read("true")]))
def test_printing_and_parsing_round_trip(term):
    assert read(show_statement(term)) is term


def test_every_claim_round_trips(theory):
    for claim in theory.claims.values():
        assert claim.statement is None or parse(claim.text, theory.scope) is claim.statement


@pytest.mark.parametrize(
    ("spelled", "plain"),
    [
        ("k_1 + k₂ == m", "k1 + k2 = m"),
        ("2k1 ≤ k_{2} − 1", "2*k1 <= k2 - 1"),
        ("0 <= i < k", "0 <= i and i < k"),
        ("||m| - |r|| > 0", "abs(abs(m) - abs(r)) > 0"),
        ("light(i) || heavy(i) && !leaf(i)", "light(i) or (heavy(i) and not leaf(i))"),
        (r"$\Bigl\lceil \frac{m+r}{2} \Bigr\rceil \ge \floor{m/2}$", "ceil((m + r)/2) >= floor(m/2)"),
        (r"w_{\vec{P}}(u_i) \ne \vec{s}(u_{i+1})", "w_P(i) != os(i + 1)"),
        (r"\phi(\{u_{i+1},u_i\}) \in [1, m]", "1 <= phi(i) <= m"),
        ("∀ n: ⌊n/2⌋ · 2 ≤ n ⇒ w′(u₆) > n_l", "forall n: floor(n/2)*2 <= n => w'(6) > n_l"),
        ("m² ≥ 2^3", "m*m >= 8"),
        ("-m^2 < 1.5", "-(m*m) < 3/2"),
        ("m mod 2 = m // 2", "m % 2 = floor(m/2)"),
        ("m > 0 => r > 0 => k > 0", "m > 0 => (r > 0 => k > 0)"),
        ("\ufeffm\u00a0>\t0\r\n", "m > 0"),
    ],
)
def test_spellings_mean_the_same(spelled, plain):
    assert read(spelled) is read(plain)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("m + > 2", "column 5"),
        ("(m > 2", r"Expected '\)'"),
        ("lihgt(i)", "Did you mean light"),
        ("degree(i) > 0", "Did you mean deg"),
        ("reverse > 0", r"Unknown name reverse\.\n"),
        ("weight(i) > 0", r"Unknown name weight\.\n"),
        ("n_l = n_l(reverse)", r"Wrong number of arguments\. Write n_l\."),
        ("exists run: w(1) = 1", "runs over each vertex u, each path vertex i, or whole numbers"),
        ("x > 0", "forall x"),
        ("m/0 = 1", "divides by zero"),
        ("m % (1 - 1) = 1", "divides by zero"),
        ("m/k > 1", "not a constant"),
        ("m/2k > 1", "Add brackets"),
        ("m + 1", "not a statement"),
        ("light(i) + 1 > 0", "works on numbers"),
        ("u + 1 > 0", "not a number"),
        ("w(i, j) > 0", r"Write w\(v\)"),
        ("m > 0 => forall n: n > 0", "only at the front"),
        ("forall m: m > 0", "already has a meaning"),
        ("__import__('os')", "column 1"),
        ("m > " + "9" * 101, "100 digits"),
        ("m > 10^200", "100 digits"),
        ("(" * 100 + "m" + ")" * 100 + " > 0", "Nested too deeply"),
        ("-" * 500 + "m > 0", "Nested too deeply"),
        ("((((m^8)^8)^8)^8)^8 > 0", "Too large"),
        ("m" + "+1" * 500 + " > 0", "Too large"),
        ("k = 0 mod 2", "congruence"),
        ("m > 0 <=> m < 0 <=> m < 1", "two ways"),
        (r"m \ge 2 \Rightarrow~ m < 0", "is a space"),
        (r"\phi(u_1, u_2) <= k_2", "This is a vertex"),
        ("u_1 + u_2 = u_3", "This is a vertex"),
        ("u_{k+1} != u_0", "Compare the indices"),
        ("[m/2]*2 = m", "Write floor"),
        ("m" + "/10^99" * 50 + " > 0", "digits in all"),
        ("m > 0" + " " * 3000, "the limit is 2000"),
    ],
)
def test_mistakes_are_named(text, message):
    with pytest.raises(BadInput, match=message):
        read(text)


@pytest.mark.parametrize("text", ["sum > 0", "exists t: t > 0", "sum(t in [1]: t) > 0", "t > 0"])
def test_messages_name_nothing_that_the_scope_lacks(text):
    with pytest.raises(BadInput) as error:
        parse(text, Scope())
    assert not re.search(r"\b([muvijk]|vertex|vertices)\b", str(error.value))


PIECES = "m k1 i u u_ n w phi light ( ) | , : + - * / % ^ = < => <=> not and if then else "
PIECES += r"0 2 1.5 forall real min \frac { } \{ \} ⌊ ⌋ in [ ] even index"


@examples(6)
@given(st.lists(st.sampled_from(PIECES.split()), max_size=12).map(" ".join) | st.text(max_size=20))
@example("not light(i) => phi(i) < m")
def test_any_text_is_read_or_refused(text):
    try:
        term = read(text)
    except BadInput:
        return
    assert read(show_statement(term)) is term
