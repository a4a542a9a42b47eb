"""The reduction is trusted, so here it stands alone: no member is built before an obligation is proved."""

import os
import random
from collections import Counter

import pytest

from proofcheck.families import reduction
from proofcheck.families.family import assertions
from proofcheck.families.proving import Arithmetic
from proofcheck.families.reader import parse_families
from proofcheck.families.search import Family, Search
from proofcheck.kernel.terms import number
from tests.families.conftest import PATH, SPOKES, WHEEL

SEEDS = int(os.environ.get("PROOFCHECK_SEEDS", 12))


def reduces(assertion, possible=None, arithmetic=None):
    """Whether its obligations are proved."""
    arithmetic = arithmetic or Arithmetic("claim")
    made = reduction.Reduction(assertion.claim, assertion.reads, possible or arithmetic.cases.possible)
    return not any(arithmetic.unproved(made.obligations(assertion)))


def last(text):
    return assertions(parse_families(text, "a.family")[0])[-1]


def holds_at(assertion, parameters):
    search = Search(assertion, Family(assertion.claim))
    search.try_at(parameters)
    return search.held == 1 and not search.doubt


def random_family(rng):
    """A labeled graph that is mostly sound. Each choice of `slip` may spoil it, for some n."""

    def slip(right, *wrong):
        return rng.choice(wrong) if rng.random() < 0.025 else right

    arrow = rng.choice(["--", "->"])

    def joined(a, b):
        return f"{a} {arrow} {b}" if rng.random() < 0.5 else f"{b} {arrow} {a}"

    def value(*letters):
        a, b = rng.choice(letters), rng.choice([*letters, "n"])
        return slip(rng.choice([f"{a} + 2{b}", f"{a}*{b}", f"n - {a}", f"floor({a}/2)", f"{a} % 3"]), f"{a}/2")

    def cases(item):
        """Lines that label item(i) for 1 <= i <= n."""
        split = rng.randrange(4)
        if split == 0:
            return [f"f({item('i')}) = {value('i')} for {slip('1', '0', '2')} <= i <= n"]
        if split == 1:
            odd, even = slip("(n + 1)/2", "n/2"), slip("n/2", "(n + 1)/2")
            return [
                f"f({item('2i - 1')}) = {value('i')} for 1 <= i <= {odd}",
                f"f({item('2i')}) = {value('i')} for 1 <= i <= {even}",
            ]
        if split == 2:
            return [
                f"f({item('n + 1 - i')}) = {value('i')} for i = 1, ..., {slip('2', '1', '3')}",
                f"f({item('i')}) = {value('i')} for 1 <= i <= n - 2",
            ]
        return [f"f({item('3i + j')}) = {value('i', 'j')} for 0 <= i, 1 <= j <= {slip('3', '2', '4')}, 3i + j <= n"]

    shift = rng.choice([1, 1, 2])
    graph = [
        "vertices c",
        f"vertices u(i), v(i) for 1 <= i <= {slip('n', 'n - 1')}",
        f"where u(n + i) = u({slip('i', 'i + 1', '1')}) for {slip('1', '0')} <= i <= {shift}",
        f"edges u(i) -- u(i + {shift}) for 1 <= i <= n",
    ]
    labels = cases(lambda i: joined(f"u({i})", f"u({i} + {shift})"))
    for other in [rng.choice(["u(I)", "u(ceil((I)/2))", "u(n + 1 - (I))"]), rng.choice(["c", None])]:
        if other:
            graph.append(f"edges v(i) -- {other.replace('I', 'i')} for 1 <= i <= n")
            labels += cases(lambda i, other=other: joined(f"v({i})", other.replace("I", i)))
    if rng.random() < 0.3:
        graph.append(f"edges v(i) -- v(j) for 1 <= i {slip('<', '<=')} j <= n")
        labels.append(f"f({joined('v(i)', 'v(j)')}) = {value('i', 'j')} for 1 <= i < j <= n")
    labels += ["f(c) = n", *cases(lambda i: f"u({i})"), *cases(lambda i: f"v({i})")]
    return graph, labels, "os" if arrow == "->" else "s"


def random_statement(rng, total):
    at_vertex = rng.choice([f"{total}(x)", "f(x)", "deg(x)", f"f(x) + {total}(x)"])
    at_edge = rng.choice(["f(x -- y)", "f(x) + f(y)", "|f(x) - f(y)|", "f(x -- y) + deg(x)*deg(y)", "f(x) - f(y)"])
    bound, relation = rng.randint(0, 14), rng.choice(["<=", ">=", "!=", "!="])
    return rng.choice(
        [
            f"forall vertex x: {at_vertex} {relation} {bound}",
            f"forall edge x -- y: {at_edge} {relation} {bound}",
            f"forall vertex x, vertex y: x != y => {at_vertex} != {bound} + f(y)",
            f"distinct(vertex x: {at_vertex})",
            f"distinct(edge x -- y: {at_edge})",
            f"not distinct(vertex x: f(x)) or |E| < {bound}",
            f"count(vertex x: f(x) {relation} {bound}) % 2 = 0",
            f"sum(edge x -- y: {at_edge}) % 2 = 0",
            f"exists edge x -- y: {at_edge} = {bound}",
            f"({total}(u({rng.choice(['1', 'n', 'n + 1', '0'])})) + {total}(c) + f(v(2))) % 2 = 0",
            f"sum(i in [1, n]: {total}(u(i))) % 2 = 0",
        ]
    )


def outcomes_of(seed):
    """For some statements about one member of a seeded family: whether each holds there, and whether it reduces."""
    rng, arithmetic = random.Random(seed), Arithmetic("claim")
    (graph, labels, total), n = random_family(rng), rng.randint(4, 7)
    lines = [f"graph g(n) for n = {n}", *graph, "property none", "|V| >= 0", "claim a: g is none", *labels]
    lines += [f"so {random_statement(rng, total)}" for _ in range(5)]
    text = "\n".join([*lines, f"so f(c) + {total}(c) >= -n^4"])  # which reads every label and arrow
    for assertion in assertions(parse_families(text, "a.family")[0]):
        outcome = holds_at(assertion, (n,)), reduces(assertion, arithmetic=arithmetic)
        assert outcome != (False, True), f"{assertion.id} of\n{text}"
        yield outcome


@pytest.mark.parametrize("seeds", [range(2), pytest.param(range(2, SEEDS), marks=pytest.mark.slow)])
def test_it_agrees_with_real_members_on_seeded_families(seeds):
    outcomes = Counter(outcome for seed in seeds for outcome in outcomes_of(seed))
    assert min(outcomes[True, True], outcomes[False, False]) > outcomes.total() / 6
    assert outcomes[True, False] < outcomes[True, True] / 3


FAR = {
    "a collision": ("= 2n + 1 - i for 1 <= i <= n", "= (if i = 5000 then 1 else 2n + 1 - i) for 1 <= i <= n"),
    "a gap": ("= i for 1 <= i <= n", "= i for 1 <= i <= n, i != 5000"),
    "an overlap": (
        "claim spokes: wheel is antimagic",
        "claim spokes: wheel is antimagic\nf(c -- u(9)) = 1 for n > 5000",
    ),
    "a fraction": ("= i for", "= i + (if i = 5000 then 1/2 else 0) for"),
    "a stray label": (
        "claim spokes: wheel is antimagic",
        "claim spokes: wheel is antimagic\nf(u(1) -- u(3)) = 1 for n > 5000",
    ),
    "a double edge": ("vertices c", "vertices c\nedges u(2) -- c for n > 5000"),
    "a loop": ("vertices c", "vertices c\nedges c -- c for n > 5000"),
    "an end that is no vertex": ("vertices u(i) for 1 <= i <= n", "vertices u(i) for 1 <= i <= n, i != 5000"),
    "a vertex listed twice": ("vertices c", "vertices c\nvertices u(5000) for n >= 5000"),
    "two vertices without an edge": ("vertices c", "vertices c\nvertices a, b for n > 5000"),
    "another name that is a vertex": ("vertices c", "vertices c\nwhere u(5000) = c for n > 4000"),
    "two meanings of a name": ("vertices c", "vertices c\nwhere u(n + 1) = u(2) for n > 5000"),
}


def test_the_sound_wheel_reduces():
    assert reduces(last(SPOKES))


@pytest.mark.parametrize("fault", FAR)
def test_a_fault_that_begins_far_out(fault):
    assert FAR[fault][0] in SPOKES
    assert not reduces(last(SPOKES.replace(*FAR[fault], 1)))


@pytest.mark.parametrize(
    "lemma",
    [
        "s(u(i)) > 0 for 0 <= i <= n",
        "f(u(i) -- u(i + 2)) > 0 for 1 <= i <= n - 2",
        "distinct(edge x -- y: f(x -- y) + 3n*deg(x))",
        "sum(i in [1, n]: f(u(i) -- u(i + 1))) = n*i for 1 <= i <= n",
        "forall vertex x: deg(x) = 3 for 1 <= i <= n",
    ],
)
def test_a_lemma_that_names_nothing_or_captures_a_letter(lemma):
    assert not reduces(last(f"{SPOKES}so {lemma}"))


def test_arrows_both_ways_give_no_orientation():
    text = f"{WHEEL}claim a: wheel has an antimagic orientation\n"
    text += "f(u(i) -> u(i + 1)) = i for 1 <= i <= n\nf(c -> u(i)) = n + i for 1 <= i <= n\n"
    assert reduces(last(text))
    assert not reduces(last(text + "f(u(7) -> c) = n + 7 for n > 5000"))
    assert not reduces(last(text.replace("c -> u(i)", "c -- u(i)")))


FALSE = f"{PATH}claim a: path is antimagic for n >= 3\nf(u(i) -- u(i + 1)) = i for 1 <= i < n"


@pytest.mark.parametrize("seed", range(4))
def test_wrong_hints_prove_nothing_false(seed):
    rng = random.Random(seed)
    assert not reduces(last(FALSE), possible=lambda *conditions: rng.random() < seed / 3)


def test_wrong_guesses_prove_nothing_false(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(reduction, "solutions", lambda equations, indices, *_: dict.fromkeys(indices, number(1)))
        assert not reduces(last(f"{SPOKES}so deg(c) = 1"))
    monkeypatch.setattr(reduction, "ranges_of", lambda indices, _: [(x, [number(1)], [number(3)]) for x in indices])
    assert not reduces(last(f"{SPOKES}so |V| = 4"))
