"""Facts of a kernel that has no theory."""

import pytest

from proofcheck.coq import checking
from proofcheck.coq.checking import replay_in_coq
from proofcheck.kernel.kernel import Kernel
from proofcheck.kernel.terms import make, variable
from proofcheck.notation.forms import ONE, ZERO, N, recursive
from proofcheck.notation.parser import parse, parse_term
from proofcheck.notation.scope import Scope
from proofcheck.views.coq_text import coq_lines

LETTERS = {name: variable(name) for name in "abnpqs"}


def term(text):
    return parse_term(text, Scope(), tuple(LETTERS.values()))


def statement(text):
    return parse(f"forall {', '.join(LETTERS)}: {text}", Scope())


def at(fact, **values):
    return fact, {LETTERS[name]: term(value) for name, value in values.items()}


def prove(kernel, name, text, *instances):
    return kernel.prove(name, statement(text), lambda goal: instances)


def products(kernel):
    """Each from a linear lemma, at the real monomials, and from ring lemmas."""
    signs = prove(kernel, "Lemma", "0 <= a and 0 <= b => 0 <= a*b")
    zero = prove(kernel, "*) Axiom bad : False. (*", "a = 0 => a*b = 0")
    factor = prove(kernel, "ζ", "a*b = 0 => a = 0 or b = 0")
    grows = prove(kernel, "1", "s = p - n and (0 <= n and 0 <= n - 1 => 0 <= s) => (1 <= n => n <= p)")
    same = prove(kernel, "", "(a - b = 0 => s = 0) and s = p - q => (a = b => p = q)")
    apart = prove(kernel, "1 ", "(s = 0 => a - b = 0 or n = 0) and s = p - q => (0 < n and p = q => a = b)")
    monomials = {"s": "(a - b)*n", "p": "a*n", "q": "n*b"}
    return [
        prove(kernel, "S", "1 <= n => n <= n*n", at(grows, s="n*(n - 1)", p="n*n"), at(signs, a="n", b="n - 1")),
        prove(kernel, "O", "a = b => a*n = n*b", at(same, **monomials), at(zero, a="a - b", b="n")),
        prove(kernel, "Z", "0 < n and a*n = n*b => a = b", at(apart, **monomials), at(factor, a="a - b", b="n")),
    ]


def odd_numbers(kernel):
    """The first n of them add up to a square. Gives that fact, and the definition."""
    total = recursive("fix", (), ZERO, lambda before, t: make("+", before, make("+", make("+", t, t), ONE)))
    equation = kernel.define("total", total, total.body)
    claim = make("=>", make("<=", ZERO, N), make("=", total(N), make("*", N, N)))
    instances = [(equation, {N: N}), (equation, {N: make("+", N, ONE)})]
    return kernel.induct("square", claim, N, lambda goal: instances), {equation: total}


@pytest.fixture
def no_coq(monkeypatch):
    monkeypatch.setenv("PATH", "")


@pytest.mark.slow
def test_products_and_an_induction_replay_with_no_clock(coq, tmp_path, monkeypatch):
    monkeypatch.setattr(checking, "closed_by_nia", lambda lemmas: pytest.fail("nia was asked"))
    kernel = Kernel()
    square, defines = odd_numbers(kernel)
    claims = {"a b": products(kernel), "a-b": [square, prove(kernel, "nil", "floor(1/2)*a = 0")], "open": []}
    found = replay_in_coq(claims, defines, tmp_path, headings={"a b": 'Ends *) a "comment'})
    assert found.ok and found.replayed == ["a b", "a-b"]
    assert list(coq_lines(found, verbose=False))[1:] == [
        "  Print Assumptions: Closed under the global context",
        "  Not replayed: open, as it is undecided, not proved.",
    ]
    assert "(* a b\n   Ends * ) a ''comment" in (tmp_path / "Claims.v").read_text()


def test_a_claim_is_left_out_if_any_of_its_facts_is(no_coq, tmp_path):
    kernel = Kernel()
    plain, hard = prove(kernel, "plain", "a <= a"), prove(kernel, "hard", "2 <= a and 2 <= b => 4 <= a*b")
    above = prove(kernel, "above", "2 <= a => 4 <= a*a", at(hard, b="a"))
    top = prove(kernel, "top", "2 <= a => 3 <= a*a", at(above))
    assumed = prove(kernel, "false", "a < a", at(kernel.assume("wish", statement("a < a"))))
    square, _ = odd_numbers(kernel)
    claims = {"fine": [plain], "half": [plain, above], "top": [top], "wished": [assumed], "untold": [square]}
    found = replay_in_coq(claims, {}, tmp_path, unproved={"wrong": "refuted"})
    assert found.replayed == ["fine"] and not found.ok
    assert found.left_out == {
        "half": "it has a non-linear step that Coq's nia was not seen to close",
        "top": "it rests on half",
        "wished": "it rests on the assumption wish",
        "untold": "it needs total, a choice or a definition that Coq was not told of",
        "wrong": "it is refuted, not proved",
    }


@pytest.mark.slow
def test_a_rejected_helper_is_laid_to_its_claim(coq, tmp_path, monkeypatch):
    def falsified(replay, development=checking.development):
        made = development(replay)
        made.files["Claims.v"] = made.files["Claims.v"].replace("a =? 0 ==>", "a =? 1 ==>", 1)
        return made

    monkeypatch.setattr(checking, "development", falsified)
    grows, same, _ = products(Kernel())
    found = replay_in_coq({"grows": [grows], "same": [same]}, {}, tmp_path)
    assert found.failed and found.rejected_claim == "same"
