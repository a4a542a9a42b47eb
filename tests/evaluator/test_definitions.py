"""Seeded definitions, forms and changed steps: the evaluator and the printer against a plain interpreter."""

import functools
import os
import random
from fractions import Fraction

import numpy as np
import pytest

from proofcheck import BadInput, check
from proofcheck.crosscheck.changed_steps import steps_of
from proofcheck.crosscheck.sample import Sample
from proofcheck.evaluator.rows import Evaluator, Rows
from proofcheck.evaluator.values import Value
from proofcheck.graphs.run import Run
from proofcheck.graphs.steps import history
from proofcheck.kernel.terms import Sort
from proofcheck.notation.forms import form_of
from proofcheck.notation.parser import parse, parse_term
from proofcheck.notation.printer import show
from proofcheck.theory import change, define
from proofcheck.theory.draft import Draft
from proofcheck.theory.loader import paper
from tests.terms import MEANINGS

SEEDS = int(os.environ.get("PROOFCHECK_SEEDS", 40))
SHAPES = [[2], [1, 2], [1, 0, 0, 2], [2, 0, 1, 0, 1, 2]]
STARTS = [Run.start(np.array([counts])) for counts in SHAPES]
SAMPLE = Sample(STARTS)
LETTERS = ["n", "a", "n'", "i", "j", "k'", "heaviest", "count"]


class Writer:
    """Writes random text in the notation. Quotients are mostly whole, and arguments mostly in range."""

    def __init__(self, seed):
        self.random, self.numbers, self.conditions = random.Random(seed), [], []

    def fill(self, templates, letters, depth):
        """N is a number, W a whole one, E a small one, and C a condition. Within a form, L is its letter."""
        text, letter = "", self.random.choice(LETTERS)
        for mark in self.random.choice(templates):
            parts = {"N": self.number, "W": self.whole, "E": self.small, "C": self.condition}
            if mark == ":" and "L" in text:
                letters = [*letters, letter, letter]
            elif mark == ":":
                letters = [*letters, "j" if text[-1] == "j" else "index(u)"]
            text += f"({parts[mark](letters, depth - 1)})" if mark in parts else mark
        return text.replace("L", letter)

    def number(self, letters, depth):
        if depth <= 0:
            constants = [call for call in self.numbers if "(" not in call]
            return self.random.choice(["m", "k", "k/2", "0", "1", "3", *letters * 2, *constants * 2])
        forms = [f"{op}(L in [E, E]: N)" for op in ("sum", "sum", "max", "min")] + ["count(L in [E, E]: C)"]
        plain = ["N + N", "N - N", "N*N", "N/2", "N % (3/2)", "|N|", "max(N, N)", "if C then N else N", "W", "N*10^18"]
        return self.fill([*plain, *forms, "sum(j: N)", "max(u: N)", "d(E)", *self.numbers * 3], letters, depth)

    def whole(self, letters, depth):
        return self.fill(["floor(N)", "(2*ceil(N) + k)/2", "(3*floor(N))/3", "N"], letters, depth + 1)

    def small(self, letters, depth):
        return self.fill(["W % 3", "(2*(W % 4))/2", "k/2", "0", "1", *["min(max(W, -1), 4)"] * 2], letters, depth + 1)

    def condition(self, letters, depth):
        forms = ["exists L in [E, E]: C", "forall L in [E, E]: C", "forall j: C", "exists u: C"]
        more = ["C and C", "C or C", "C => C", "C <=> C", "not C", *forms, *self.conditions * 3]
        return self.fill(["N < N", "N = N", "N >= N", *(more if depth > 0 else [])], letters, depth)

    def declare(self, name):
        """One more definition in the open draft, which later text may call."""
        head, body, on, letters = self.random.choice(
            [
                ("@", "= W", "", []),
                ("@(n)", "= W", "", ["n"]),
                ("@(i, a)", "= W", "", ["i", "a"]),
                ("@(n)", "= n/2 + W", "n % 2 = 0", ["n"]),
                ("@(n)", "= W", "C", ["n"]),
                ("@(n)", "<=> C", "", ["n"]),
                ("@(n)", "= if n = 0 then W else @(n - 1) + W", "0 <= n", ["n"]),
                ("@(a, n)", "= if n = 0 then W else (4*@(a, n - 1))/2 - W", "0 <= n <= k", ["a", "n"]),
                ("@(n)", "<=> if n = 0 then C else (@(n - 1) <=> C)", "0 <= n", ["n"]),
            ]
        )
        define(self.fill([f"{head} {body}".replace("@", name)], letters, 2), on=self.fill([on], letters, 2))
        call = name + (f"({', '.join('E' * len(letters))})" if letters else "")
        (self.conditions if "<=>" in body else self.numbers).append(call)


class NoValue(Exception):
    pass


def need(condition):
    if not condition:
        raise NoValue


class Plain:
    """Reads terms on one caterpillar, a value at a time. It substitutes nothing, and asks the kernel for no guard."""

    def __init__(self, theory, start):
        self.bodies, self.run = theory.bodies, start
        self.apply = functools.cache(self.apply)

    def attempt(self, term, at):
        try:
            return self.value(term, at)
        except NoValue:
            return None

    def value(self, term, at):
        op, args = term.op, term.args
        if op in ("num", "var"):
            return Fraction(term.data if op == "num" else at[term])
        if op in ("and", "or", "true", "false"):
            return (all if op in ("and", "true") else any)(self.value(arg, at) for arg in args)
        if op == "=>":
            return not self.value(args[0], at) or self.value(args[1], at)
        if op == "if":
            return self.value(args[1] if self.value(args[0], at) else args[2], at)
        values = [self.value(arg, at) for arg in args]
        if form := form_of(term):
            return self.fold(form, dict(zip(form.params, values, strict=True)))
        return self.apply(term.function, *values) if op == "app" else MEANINGS[op](*values)

    def fold(self, form, at):
        places = range(int(self.value(form.low, at)), int(self.value(form.high, at)) + 1)
        terms = [self.value(form.inside, at | {form.bound: place}) for place in places]
        need(terms or form.name not in ("max", "min"))
        return any(terms) if form.name == "exists" else Fraction({"max": max, "min": min}.get(form.name, sum)(terms))

    def apply(self, function, *args):
        at = dict(zip(function.params, args, strict=True))
        for param, arg in at.items():
            need(arg.denominator == 1 and (not param.kind.bounds or 0 <= arg <= self.run.k))
        need(self.value(function.where, at))
        if function.name in ("m", "r", "k", "d"):
            return Fraction(int(self.run.d[0, int(args[0])] if args else getattr(self.run, function.name)))
        result = self.value(self.bodies[function], at)
        need(function.sort is Sort.BOOL or result.denominator == 1)
        return result


def with_definitions(seed):
    draft, writer = Draft(paper(), "seeded"), Writer(seed)
    with draft.opened():
        for name in ("f", "g", "h", "p"):
            writer.declare(name)
    return draft.theory, writer


def with_change(theory, *definitions, **orders):
    draft = Draft(theory, "seeded")
    with draft.opened():
        change("seeded", "", *definitions, **orders)
    assert draft.theory.change
    return draft.theory


def evaluated(term, evaluator, i, cases):
    runs, places = np.array(cases).T
    rows = Rows(evaluator, runs, {i: Value(places, int(places.max()))})
    data, _, denominator, undefined = rows.value(term)
    lacking = rows.full(np.array([False]) if undefined is None else undefined)
    return [None if lacks else Fraction(int(x), denominator) for x, lacks in zip(rows.full(data), lacking, strict=True)]


def test_the_evaluator_agrees_with_a_plain_interpreter():
    cases, valued = [(run, place) for run, start in enumerate(STARTS) for place in range(start.k + 1)], 0
    for seed in range(SEEDS):
        theory, writer = with_definitions(seed)
        evaluator, plain = Evaluator(SAMPLE, theory.bodies), [Plain(theory, start) for start in STARTS]
        i = theory.scope.variables["i"]
        for _ in range(5):
            term = parse_term(text := writer.number(["i"], 2), theory.scope)
            expected = [plain[run].attempt(term, {i: place}) for run, place in cases]
            assert evaluated(term, evaluator, i, cases) == expected, (seed, text)
            valued += any(expected)
    assert valued > 2 * SEEDS


def test_changed_steps_agree_with_a_plain_interpreter():
    ran = 0
    for seed in range(SEEDS):
        theory, writer = with_definitions(seed)
        name, template = writer.random.choice([("phi", "= W % 50"), ("forward", "<=> C")])
        theory = with_change(theory, writer.fill([f"{name}(i) {template}"], ["i"], 3))
        function, start = theory.function(name, 1), STARTS[-1]
        (i,), plain = function.params, Plain(theory, start)
        expected = [plain.attempt(function(i), {i: place}) for place in range(start.k)]
        if None in expected:
            with pytest.raises(BadInput, match="cannot be run on the caterpillar"):
                history(start, steps_of(theory))
        else:
            assert getattr(history(start, steps_of(theory))[-1], name)[0].tolist() == expected, seed
            ran += 1
    assert SEEDS / 3 < ran < SEEDS


def test_what_is_printed_parses_back_to_the_same_term():
    for seed in range(SEEDS):
        theory, writer = with_definitions(seed)
        head, letter = writer.random.choice([("phi(j) = W", "j"), ("phi(n) = W", "n"), ("light(i) <=> C", "i")])
        theory = with_change(theory, writer.fill([head], [letter], 3), light_order=writer.number(["i"], 2))
        for claim in theory.claims.values():
            if claim.statement and (claim.place.source == "seeded" or claim.part_of == "run-exists"):
                assert parse(claim.text, theory.scope) is claim.statement, (seed, claim.text)
        for _ in range(5):
            term = parse_term(text := writer.condition(["i", "j"], 3), theory.scope, truth=True)
            assert parse_term(show(term), theory.scope, truth=True) is term, (seed, text)


@pytest.mark.usefixtures("nearby")
def test_a_whole_quotient_counts_as_its_value_in_a_form(claims_file):
    source = """
define("half = k/2")
define("at_m(n) <=> n = m", on="n != m + 1")
lemma("counted", "", "count(n in [1, half]: true) = half")
lemma("one-term", "", "sum(n in [1, 1]: half) = half")
example("doubled", "", "sum(n in [1, 1]: half) = 2", on="2")
example("last-vertex", "", "count(u: at_m(u)) = 1", on="3")
"""
    verdicts = check(claims_file(source)).verdicts
    assert "refuted" not in (verdicts["counted"], verdicts["one-term"])
    assert (verdicts["doubled"], verdicts["last-vertex"]) == ("refuted", "computed")


def test_a_whole_quotient_counts_as_its_value_in_a_step(claims_file, run):
    source = """
define("pairs(i) = i/2", on="i % 2 = 0")
change("same", "", "phi(i) = if i % 2 = 0 then k1 - count(n in [1, pairs(i)]: true) else m - (i - 1)/2")
"""
    changed = run("label", "1,0,0,1", "--change", claims_file(source), "--json")
    assert changed.json["arcs"] == run("label", "1,0,0,1", "--json").json["arcs"]
    run("label", "1,0,0,1", "--change", claims_file(source.replace("i/2", "(i + 1)/2"))).refused(
        "pairs(i) is a fraction"
    )
