"""Products and sums, on a bare kernel."""

import random

import pytest

from proofcheck.kernel import solvers
from proofcheck.kernel.kernel import Unproved
from proofcheck.kernel.smtlib import translate
from proofcheck.kernel.terms import COMPARISONS, make, number, substitute, variable
from proofcheck.notation.parser import parse, parse_term
from proofcheck.notation.scope import Scope
from proofcheck.prover.arithmetic.polynomials import Polynomial, summed, unknown
from proofcheck.prover.arithmetic.sums import Sums
from proofcheck.prover.deriving import Deriver


def fact_for(text):
    statement = parse(f"forall a, b, c, d, n: {text}", Scope())
    sketch = Sums().proof(statement)
    try:
        return sketch and Deriver().derive("lemma", statement, sketch)
    except Unproved:
        return None


@pytest.mark.parametrize(
    "text",
    [
        "0 <= a < b => a^3 < b^3",
        "a^2 + b^2 >= 2*a*b",
        "odd(a*b) <=> odd(a) and odd(b)",
        "(n^5 - n) % 30 = 0",
        "(a^2 + b^2 + c^2) % 8 != 7",
        "odd(n) => (n^2 - 1) % 8 = 0",
        "0 <= b < n and 0 <= d < n and a*n + b = c*n + d => a = c and b = d",
        "n >= 3 and 1 <= a <= n => 6*n^2 != (if a = 1 then 7 else 12*a - 4)",
        "n >= 1 => ceil(n/2)*floor(n/2) = floor(n^2/4)",
        "n >= 0 => sum(t in [1, n]: t^3) = (n*(n + 1)/2)^2",
        "n >= 0 => sum(t in [1, 2*n]: min(t, 2*n + 1 - t)) = n*(n + 1)",
        "n >= 0 => count(t in [1, n]: t % 3 = 1) = floor((n + 2)/3)",
        "n >= 0 => sum(s in [1, n]: sum(t in [1, s]: t)) = n*(n + 1)*(n + 2)/6",
        "(exists t in [1, n]: 3*t = a) <=> a % 3 = 0 and 3 <= a <= 3*n",
    ],
)
def test_true_statements_are_proved(text):
    assert fact_for(text)


@pytest.mark.parametrize(
    "text",
    [
        "0 <= b <= n and 0 <= d < n and a*n + b = c*n + d => a = c",
        "(n^3 - n) % 12 = 0",
        "(a*b*(a + b)) % 4 = 0",
        "sum(t in [1, n]: t) = n*(n + 1)/2",
    ],
)
def test_false_ones_are_not(text):
    assert not fact_for(text)


def test_all_the_reasoning_is_in_linear_steps():
    """What is left to the solvers' non-linear mode needs no search, so it is done within a tiny budget."""
    fact = fact_for("0 <= b < n and 0 <= d < n and a*n + b = c*n + d => a = c")
    logics = {used.name.rpartition(" ")[0]: translate(used.obligations[0]).logic for used in fact.uses}
    assert logics["linear step"] == "QF_UFLIA"
    solver = solvers.z3_solver(translate(fact.obligations[0]))
    solver.set("rlimit", 20_000)
    assert str(solver.check()) == "unsat"


def test_a_limit_counts_only_cpu_time(monkeypatch):
    clock = {"wall": 0.0, "cpu": 0.0}
    monkeypatch.setattr(solvers.time, "monotonic", lambda: clock["wall"])
    monkeypatch.setattr(solvers.time, "process_time", lambda: clock["cpu"])

    def answer(needed, share):
        def ask(milliseconds):
            worked = min(needed, milliseconds / 1000 * share)
            clock["cpu"] += worked
            clock["wall"] += worked / share + 0.001
            return "unsat" if worked == needed else "unknown"

        return solvers.patiently(ask)

    assert [answer(1.0, share) for share in (1, 0.3, 0.01)] == ["unsat"] * 3
    assert [answer(3.0, share) for share in (1, 0.3, 0.01)] == ["unknown"] * 3


def test_summed_undoes_a_difference():
    x, y = unknown(0), unknown(1)
    polynomial = x * x * x * y - x * 3 + 7
    total = summed(polynomial, 0)
    assert total.put(0, x + 1) - total == polynomial
    assert total.put(0, Polynomial()) == {}


def summand(rng, letters):
    a, b = rng.choice(letters), rng.choice(["n", "t", "3"])
    plain = rng.choice([f"{a}*{b}", f"2*{a} - {b}", f"floor({a}/2)", f"|{a} - {b}|", f"{a} % 3", "1"])
    condition = rng.choice([f"odd({a})", f"2*{a} <= n + 1", f"{a} = n - 1", f"{a} != 2 and {a} < n"])
    return f"(if {condition} then {plain} else {rng.choice(['0', a])})"


@pytest.mark.parametrize("seed", range(8))
def test_a_closed_form_has_the_values_of_its_sum(seed):
    rng, n = random.Random(seed), variable("n")
    low, high, inside = rng.choice(["0", "1", "-n"]), rng.choice(["n", "2*n - 1"]), summand(rng, ["t"])
    form = parse_term(f"sum(t in [{low}, {high}]: {inside})", Scope(), (n,))
    (closed,) = Sums().closed_forms(form, ()).values()
    Deriver().made([closed.instance])

    def value(term, **at):
        term = substitute(term, {variable(name): number(x) for name, x in at.items()})
        return numeral(term)

    ends = [parse_term(end, Scope(), (n,)) for end in (low, high)]
    each = parse_term(inside, Scope(), (n, variable("t")))
    for size in range(-2, 8):
        first, last = (int(value(end, n=size)) for end in ends)
        assert value(closed.value, n=size) == sum(value(each, n=size, t=t) for t in range(first, last + 1))


def numeral(term):
    if term.op == "if":
        return numeral(term.args[1 if numeral(term.args[0]) else 2])
    values = [numeral(arg) for arg in term.args]
    if term.op in ("and", "not"):
        return all(values) if term.op == "and" else not values[0]
    if term.op in COMPARISONS:
        return COMPARISONS[term.op](*values)
    return make(term.op, *map(number, values), data=term.data).value
