import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from proofcheck import BadInput
from tests.conftest import examples

IDENTITIES = Path(__file__).with_name("identities.tex")
OURS = "% proofcheck: caterpillar\n"


@pytest.fixture(autouse=True)
def endless_macros_end_soon(monkeypatch):
    monkeypatch.setattr("proofcheck.latex.tex.macros.MOST_TOKENS", 5_000)


def verdicts(report):
    return [link.verdict for link in report.links]


def test_the_planted_error_is_found(run):
    ran = run("check", IDENTITIES, "--json")
    lines = IDENTITIES.read_text().splitlines()
    (wrong,) = [link for link in ran.json["links"] if link["verdict"] != "proved"]
    assert (ran.status, wrong["verdict"], len(ran.json["links"])) == (1, "refuted", 9)
    assert "planted" in lines[wrong["line"] - 1]
    assert wrong["counterexample"]["bindings"]["n"] % 3 == 1
    assert f"identities.tex:{wrong['line']}: refuted" in run("check", IDENTITIES).out


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (OURS + r"$k_1 + k_2 = m$, \(k = 2k_1\) and $$k_1 + k_2 = m + 1$$", "proved proved refuted"),
        (r"$\frac12 + \tfrac{1}{2} = 1$$2^3 \not= 8$", "proved refuted"),
        (r"\def\be{\begin{equation}}\def\ee{\end{equation}}\be 1 < 2 \label{a=b} \ee", "proved"),
        (r"\newcommand{\half}[2][2]{\frac{#2}{#1}} $\half{4} = \half[3]{6}$", "proved"),
        (r"\let\old\le \renewcommand{\le}{\old} $1 \le 2$", "proved"),
        (r"\begin{eqnarray} 1 & < & 2 \\[2pt] & = & 1 \\ & & + 1 \end{eqnarray}", "proved proved"),
        (r"\begin{align} 1 &= 1 & 2 &= 2 \\ &< 2 & &< 2 \end{align}", "proved proved proved refuted"),
        (r"\[\begin{split} 1 &= 1 \\ &= 2 \end{split}\] so \[ < 3 \]", "proved refuted proved"),
        (r"\begin{align*} 3 &= 3 \\ &\quad + 5 \\ &= 4 + \\ & 4 \\ & {} - 1 \end{align*}", "refuted refuted"),
        (r"\begin{multline} 1 = 3 \\ - 2 = 1 \end{multline}", "proved proved"),
        (r"\[ 0 \le 5 \] and so \[ -1 > 0 \]", "proved refuted"),
        (r"$5 - {2 + 1} = 4$, \begin{dmath} 1 = 2 \end{dmath}", "proved refuted"),
        (r"\def\f{1}{\def\f{2}} $\f = 1$ \begin{tabular}{>{$}c<{$}}\end{tabular} \lstinline|$|", "proved"),
        (
            "% proofcheck: integers n\n% proofcheck: let t = n\n% proofcheck: given t > 0\n"
            "% proofcheck: given t < 2\n$n = 1$",
            "proved",
        ),
        (r"\def\f{1}{\global\def\f{2}} $\f = 1$ \begingroup\def\f{3}\endgroup $\f = 3$", "refuted refuted"),
        (r"\verb|$1=2$| \iffalse $1=2$ \fi \$ % $1=2$" "\n$1=1$" r"\end{document} $1=2$", "proved"),
        (OURS + r"$\mathrm{light}(u_i) \text{ and } i \bmod 2 = 0 \Rightarrow w_P(u_i) = k_2 + 1$", "proved"),
        ("% proofcheck: integers a, b\n$(a+b)^2 = a^2 + 2ab + b^2$ and $a - b = b - a$", "proved refuted"),
        ("% proofcheck: integers m, k\n$m + 0 \\ge 2$ on a caterpillar", "refuted"),
        (
            "% proofcheck: integers n\n% proofcheck: given even(n)\nIf $n$ is even, $2\\lfloor n/2 \\rfloor = n$.",
            "proved",
        ),
        ("% proofcheck: integers n\n% proofcheck: given n < n\n$n = 1$", "undecided"),
        ("caterpillar\n% proofcheck: given light(i)\n% proofcheck: let t = rank(i)\n$w(u_i) \\le t$", "proved"),
        ("$k_1$\n% proofcheck: on 2,0,3\n$m = 7$ and $r = 4$", "computed refuted"),
    ],
)
def test_links_are_judged_by_their_meaning(judged, text, expected):
    assert verdicts(judged(text)) == expected.split()


@pytest.mark.parametrize(
    ("text", "why"),
    [
        (OURS + r"$w_P(u_i) = k_2 + 1$", "proofcheck: given"),
        (OURS + r"This caterpillar has $m = 16$ edges.", "proofcheck: given"),
        (OURS + r"$\phi(i) < k_1 + m$", "no value without"),
        (r"In this group $m \ge 2$.", "proofcheck: integers m"),
        (r"Let $k_1 = 0$.", "a hypothesis"),
        (r"$k_1 := 0$", "a definition"),
        ("% proofcheck: integers n\nIf $n$ is even, then $2\\lfloor n/2 \\rfloor = n$.", "proofcheck: given"),
        ("% proofcheck: integers n\n$2\\lfloor n/2 \\rfloor = n$ whenever $n$ is even.", "proofcheck: given"),
        ("% proofcheck: integers n\nLet $n$ be positive.\n\nThen $|n| + 0 = n + 0$.", "proofcheck: given"),
        ("% proofcheck: integers n\n\\[ |n| = n \\quad (n \\ge 0) \\]", "proofcheck: given"),
        ("% proofcheck: integers n\n\\[ |n| = n, \\qquad n \\ge 0 \\]", "proofcheck: given"),
        ("% proofcheck: integers n\n\\[ |n| = n \\text{ for $n \\ge 0$} \\]", "proofcheck: given"),
        ("% proofcheck: integers n\n\\[ 2n = 4 \\\\ \\Rightarrow n = 2 \\]", "proofcheck: given"),
        ("% proofcheck: integers n\n$n^2 = 1$. Here $n$ is odd.", "proofcheck: given"),
        (
            "% proofcheck: integers n\n\\begin{lemma}If $n > 1$.\\end{lemma}\n\n\\begin{proof}$2n > 2$\\end{proof}",
            "given",
        ),
        ("% proofcheck: integers n, a\nLet $T$ be a tree.\n\nThen \\[ a = n - 1. \\]", "proofcheck: given"),
        ("% proofcheck: integers n\nEither $2n > 0$ or $2n < 1$.", "proofcheck: given"),
        ("% proofcheck: integers n\n\\[ 3n > 2n, \\quad n = 2, 3, \\dots \\]", "proofcheck: given"),
        ("% proofcheck: reals x\n$[x] = x$", "cannot read"),
        (r"$0.33... < 1/3$ and $2\frac{1}{2} = 1$", "cannot read"),
        (r"\[ 1 = 1 \quad + 5 \] \[ 5 + \quad 1 = 1 \] $1 < 2, 0$ $3, 1 < 2$", "belongs to"),
        (r"\[ 1 = 1 \text{ plus } 5 \] \begin{align} 1 &= 1 && + 5 \end{align}", "belongs to"),
        (r"\iftrue\def\f{1}\else\def\f{2}\fi $\f = 2$", "cannot read"),
        (r"\def\f{1}\edef\g{\f}\def\f{2} $\g = 2$", "cannot read"),
        (r"\def\f{1}\RenewDocumentCommand{\f}{}{2} $\f = 1$", "cannot read"),
        (r"$7 \equiv 1$", "cannot read"),
        (r"$1 = 1 \Rightarrow 1 = 2 \Rightarrow 2 = 3$", "chain of implications"),
        (r"$\sum_{i=1}^n i$", "outside brackets"),
        (r"\input{more}", "no such file"),
        ("% proofcheck: skip\n$1 = 2$", "says so"),
    ],
)
def test_what_we_cannot_know_is_skipped_and_is_no_pass(judged, text, why):
    report = judged(text)
    assert (report.links, report.ok, report.failed) == ([], False, False)
    assert any(why in one.why for one in report.skipped), report.skipped


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("a\n$\\frac{1}{2$\n", ":2: A { on this line is never closed"),
        ("a\n\nb}", ":3: This } closes nothing"),
        ("$1 = 1\n\n$2$", ":1: The formula that starts here"),
        ("\n\\begin{align} 1 = 1", ":2: Something opened here is never closed"),
        ("\\begin{proof}\n\\end{claim}", ":2: This ends claim"),
        ("\\def\\a{\\a}\n\\a", ":2: \\a expands without end"),
        ("\\newcommand{\\a}[1]{\\a{#1#1}}\n\n$\\a{x}$", ":3: \\a expands without end"),
        ("{" * 500, "may nest"),
        ("\n% proofcheck: intgers n\n", ":2: In this proofcheck comment"),
        ("% proofcheck: given n > 0\n$1 = 1$", "Unknown name n"),
        ("x" * 1_000_001, "larger than the limit"),
    ],
    ids=lambda value: value[:20],
)
def test_a_mistake_is_reported_at_its_line(run, tmp_path, text, words):
    (tmp_path / "a.tex").write_text(text)
    run("check", tmp_path / "a.tex").refused("a.tex", words)


@pytest.mark.parametrize("ending", ["\r", "\r\n", "\r\r\n"])
def test_line_endings_change_nothing(run, tmp_path, ending):
    (tmp_path / "a.tex").write_bytes(ending.join(["% proofcheck: skip", "$1 = 2$", "", "$1 = 1$"]).encode())
    assert [link["line"] for link in run("check", tmp_path / "a.tex", "--json").json["links"]] == [4]


def test_nothing_checkable_is_undecided(run, tmp_path):
    (tmp_path / "a.tex").write_text("Words, and $x$.")
    assert run("check", tmp_path / "a.tex").status == 3


PIECES = re.split(
    " +",
    r"$ $ { } {} \[ \] \\ & = = < 1 2 k_1 m u_ ^ ' , . ( ) [ ] | \frac \text \text{if} \def\a \a #1 \newcommand \let"
    r" \begin{align} \end{align} \begin{cases} \end{cases} \item \section \label \iffalse \fi \Rightarrow \vec \ "
    r" \input \endinput \approx \underbrace \title",
)


@examples(2.5)
@given(pieces=st.lists(st.sampled_from([*PIECES, "\n", "\n\n", "% proofcheck:"]), max_size=14), inside=st.booleans())
def test_any_text_is_judged_or_refused(judged, pieces, inside):
    text = " ".join(pieces)
    try:
        report = judged(rf"\[ {text} \]" if inside else text)
    except BadInput as error:
        assert re.search(r"a\.tex:\d+: ", str(error))
    else:
        assert all(1 <= one.line <= text.count("\n") + 1 for one in [*report.links, *report.skipped])
