"""Documents that are not Lozano's paper, as people write them."""

from pathlib import Path

import pytest

from proofcheck import BadInput, ask
from tests.latex.test_latex import OURS, verdicts

SAMPLES = Path(__file__).with_name("samples")
N = "% proofcheck: integers n, a, b\n"


@pytest.mark.parametrize(
    ("name", "expected", "suspects"),
    [
        *[(name, "", 0) for name in ("other-k1", "other-caterpillar", "degree", "function", "xi", "mixed-number")],
        ("solving", "", 0),
        ("contradiction", "", 0),
        ("condition-in-display", "", 0),
        ("own-environment", "proved refuted", 0),
        ("array", "refuted proved", 0),
        ("small-forms", "proved refuted refuted refuted refuted refuted refuted proved refuted", 0),
        ("let-before-bracket", "proved proved", 0),
        ("rounded", "computed", 0),
        ("excluded", "proved", 0),
        ("slip-under-hypothesis", "proved", 1),
    ],
)
def test_samples(judged, name, expected, suspects):
    report = judged((SAMPLES / f"{name}.tex").read_text())
    assert (verdicts(report), sum(skipped.suspect for skipped in report.skipped)) == (expected.split(), suspects)
    assert not any("integers f" in skipped.why for skipped in report.skipped)


@pytest.mark.parametrize(
    ("true", "false"),
    [
        (r"\frac{10!}{3!\,7!} = 120", r"2 \cdot 3! = 720"),
        (r"(2+1)! = 6", r"3!^2 = 9"),
        (r"{5 \choose 2} = \dbinom{5}{3}", r"2\binom{4}{2} = 6"),
        (r"\sqrt[3]{-27} + 2\sqrt{9/4} = 0", r"8^{2/3} = 2"),
        (r"2^{-2} = .25", r"-2^2 = 4"),
        (r"\gcd(12, 18) \operatorname{lcm}(12, 18) = 216", r"\gcd\left(4, 6\right) = 4"),
        (r"3 \mid 12", r"3 \nmid 12"),
        (r"3 | 12", r"3|7"),
        (r"|-3| = 3", r"|2 - 5| + |2.5| = 3"),
        (r"2^5 \equiv 2 \quad (\text{mod } 5)", r"7 \not\equiv 1 \mod 3"),
        (r"7 = 1 \pmod 3", r"-1 \equiv 1 \ (\bmod\ 3)"),
        (r"1\,000 \cdot 1,000,000 = 10^9", r"1/4 = 20\%"),
        (r"\log_2 8 + \textrm{gcd}(4, 6) = \min(5,200)", r"\frac{1}{3} = 0.4"),
        (r"3 \not> 5", r"\text{1,000,000} + 1 = 10^6"),
        (r"\boxed{2 + 2 = 4}", r"5 - \boxed{2 + 1} = 4"),
        (r"\underbrace{1 + 1}_{2} = \mathbf{2}", r"2/3 = 0.677"),
        (r"\begin{array}{rcll} 1 + 1 &=& 2 & \text{by counting} \end{array}", r"0.1 + 0.2 = 0.4"),
    ],
)
def test_closed_arithmetic(judged, true, false):
    assert verdicts(judged(f"${true}$ and ${false}$")) == ["proved", "refuted"]


@pytest.mark.parametrize(
    "text",
    [
        r"In the field $\mathbb{F}_2$ we have $1 + 1 = 0$.",
        r"In $\mathbb{Z}_7$, $3 \cdot 5 = 1$.",
        r"The statement $2 + 2 = 5$ is false.",
        r"$1.414^2 = 2$, $(12)(23) = (123)$, $[3] + [4] = [0]$, $7 = 2 \bmod 5$, $5 + 4 \bmod 7 = 2$",
        r"$1/2 \div 1/4 = 2$, $01 + 01 = 10$, $1 2 = 12$, $1,5 < 2$, $1,500 < 2$, $\sqrt{2} = 1.41$",
        r"So $2 + 2 = 4!$",
        r"The length of a bit string $x$ is written $|x|$, so that $|101| = 3$ and $\lvert 11 \rvert = 2$.",
        r"\[ \text{half of } 6 = 6 \] $5^{ \underline{2}} = 25$ and $2\underbrace{3}_{x} = 23$",
        r"$\underbrace{1 + 2}_{a} \cdot 3 = 9$ and \begin{align} 9 &= 7 - \\ &- 2 \end{align}",
        r"In base $2$, $1 + 1 = 10$.",
        r"$6^{-1} \bmod 17 = 3$, $5^{\underline{2}} = 20$, $17 \div 5 = 3$, \[ 60 \cdot 2 = 2 \text{ hours} \]",
        r"The last row says $0 = 1$, so there is no solution. Is $2 + 2 = 5$?",
        N + r"$a^2(n + b) = a^2(n) + a^2(b)$ and $(ab)(n + 1) = (ab)(n) + (ab)(1)$",
        r"$1/2 = 50$\% and $1 = 1$ + 5",
        r"\[ 1 = 1 \] and then \[ + 5 \]",
        r"Half of $18 = 9$. Also $7/2 = 3$ with remainder $1$, and $45 + 45 = 1.5$ hours, and $1 = 0.999$\dots",
        r"\[ (2)\ 3 + 4 = 10 \] $\frac{30}{120} \times 100 = 25\%$. So $7 \times 8$ = $54$.",
        N + r"$\sum_{i=1}^n i = n(n+1)/2$",
        N + r"In general, $(a+b)^2 \ne a^2 + b^2$.",
        N + r"For sufficiently large $n$, $n^2 + 10n \le 2n^2$.",
        N + r"Solve $2n + 3 = n + 7$.",
        N + r"$n^2 = 2n + 3$",
        N + r"$a(n + b) = a(n - 1) + a(b + 1)$",
        OURS + r"$d(u_0) = 0$",
        "% proofcheck: reals \\ell, l, \\epsilon, \\varepsilon, x, \\mathsf{x}\n"
        r"$\ell = l$, $\epsilon = \varepsilon$, $x = \mathsf{x}$",
    ],
)
def test_what_may_mean_something_else_is_listed_and_not_judged(judged, text):
    report = judged(text)
    assert report.skipped and not report.links


def test_a_wrong_sum_is_refuted_where_it_has_terms(judged):
    (link,) = judged(N + r"By induction on $n$, $\sum_{i=1}^n i = n(n-1)/2$").links
    assert link.result.witness.bindings == {"n": 1}


@pytest.mark.parametrize(
    ("text", "expected", "suspects"),
    [
        ("2/3 = 0.666", "computed", []),
        ("0.1 + 0.04 = 0.1", "computed", []),
        ("0.1 + 0.09 = 0.1", "", [True]),
        (r"1/3000 = 3.3 \times 10^{-4}", "", [False]),
        ("1.414^2 = 2", "", [False]),
        ("19.99 + 5.01 = 25.10", "", [True]),
    ],
)
def test_rounding_is_no_error_and_more_than_that_is_a_suspect(judged, text, expected, suspects):
    report = judged(f"${text}$")
    assert (verdicts(report), [skipped.suspect for skipped in report.skipped]) == (expected.split(), suspects)


@pytest.mark.parametrize(
    ("exact", "right", "off"),
    [
        (r"\frac{46}{17}", "2.706", "2.906"),
        ("2/3", "0.666", "0.668"),
        ("2^{10}", "1000", "1030"),
        ("-22/7", "-3", "-4"),
        ("1/3", r"33\%", r"35\%"),
        ("1/3000", r"3.3 \times 10^{-4}", r"3.3 \times 10^{-3}"),
        ("1.414^2", "2.000", "2.010"),
    ],
)
def test_an_approximation_is_a_suspect_if_it_is_off_in_the_digits_shown(judged, exact, right, off):
    report = judged(rf"${exact} \approx {right}$, ${exact} \approx {off}$, ${off} ≈ {exact}$, ${exact} \approx 1/9$")
    assert (report.links, [skipped.suspect for skipped in report.skipped]) == ([], [False, True, True, False])


def test_formulas_side_by_side_are_one(judged):
    assert verdicts(judged(r"$1 = 1$ $+ 5$. \[ 2 = 5 \] \[ - 3 \]. $1 < 2$, $-1 < 0$")) == ["refuted", *["proved"] * 3]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"$3^2 \equiv 9 = 2 \pmod 7$", "proved proved"),
        (r"$12 = 2+10$\\ $+ 5$. How many? There are $3 \times 4 = 13$.", "refuted refuted"),
        (r"$3^4 = 18 \equiv 4 \pmod 7$", "refuted proved"),
        (r"We get $2+2=5$ ($-1$ is left). \[ 1+1 = 3 \] $-1$ is negative.", "refuted refuted"),
        (r"\begin{tabular}{cc} $2+2=4$ & $-1$ \end{tabular}", "proved"),
        (r"\begin{align} & 2+2 = 4 \\ & -2-2 = -4 \end{align}", "proved proved"),
        (r"\begin{alignat}{2} 1 &= 0 + 1 &&= 1 \\ 3 &= 1 + 2 &&= 3 \end{alignat}", "proved proved proved proved"),
        (r"\begin{align} 3 &= 1 + 2 = {} \\ &= 3 \end{align}", "proved proved"),
        (r"\[ \text{Total} = 2+2 = 5 \] By definition, $3! = 7$. The base case is $1+2=4$.", "refuted refuted refuted"),
        (r"Thus $1/2 + 1/3 = 1$, as required. The factors of $91 = 7 \cdot 12$ are two.", "refuted refuted"),
        (r"\[ 2+3=5 \] The area of the square is \[ =25 \]", "proved"),
    ],
)
def test_where_a_statement_begins_and_ends(judged, text, expected):
    assert verdicts(judged(text)) == expected.split()


def test_a_relation_outside_formulas_is_listed(judged):
    assert [skipped.line for skipped in judged("\\eq{1 + 1 = 3}\n\\includegraphics[width=2cm]{a}").skipped] == [1]


def test_undeclared_letters_get_a_remark_and_no_verdict(run, tmp_path):
    text = "$1 + 1 = 2$\n\n$(a+b)^2 = a^2 + 2ab + b^2$\n\n$(n+3)^2 = n^2+5n+9$\n\n$y = 2x + 1$ and $x^2 - 1 = 0$"
    (path := tmp_path / "a.tex").write_text(text)
    ran = run("check", path, "--json")
    identity, slip, *others = ran.json["skipped"]
    assert (ran.status, len(ran.json["links"])) == (0, 1)
    assert "holds for real numbers" in identity["why"]
    assert (slip["suspect"], slip["values"]) == (True, {"n": 1})
    assert not any(skipped["suspect"] for skipped in [identity, *others])
    short, long = run("check", path).out, run("check", path, "--verbose").out
    assert short.startswith(f"{path}:5: suspect: ") and "y = 2x" not in short and "y = 2x" in long


def test_our_meanings_are_opt_in(run, tmp_path):
    text = "On a caterpillar, $k_1 + k_2 = m$ and $1 + 1 = 2$.\n\n"
    statuses = []
    for comment in ("", "caterpillar", "given light(i)", "given true", "integers k_1, k_2"):
        (tmp_path / "a.tex").write_text((comment and f"% proofcheck: {comment}\n\n") + text)
        ran = run("check", tmp_path / "a.tex")
        statuses.append((ran.status, ran.out.count(": proved:"), "'% proofcheck: caterpillar'" in ran.out))
    assert statuses == [(3, 1, True), (0, 2, False), (0, 2, False), (3, 1, True), (0, 1, False)]


def test_a_definition_of_ones_own_holds_up_what_is_below(judged):
    assert verdicts(judged(OURS + "$k = 2k_1$. Define $k_1 = m$. Then $k = 2k_1$.")) == ["proved", "undecided"]


def test_ask_keeps_symbols_apart_and_refuses_two_readings():
    for pair in (r"l, \ell", r"xi, x_i", r"ab, a_b", r"\phi, \varphi"):
        assert ask(f"forall {pair}: {pair.replace(',', ' =')}").verdict == "refuted"
    assert ask(r"forall x_1: x1 = x_{1} and x₁ = x1 and n_\ell = n_l").verdict == "proved"
    for statement in (r"2\frac{1}{2} = 1", "forall f: f(2) + f(3) = f(5)"):
        with pytest.raises(BadInput, match=r"[Ww]rite"):
            ask(statement)
