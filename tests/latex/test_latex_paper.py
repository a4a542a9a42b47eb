"""Lozano's own source, as it is and as an author might edit it."""

import re
import textwrap

import pytest

from proofcheck.latex.signs import RELATIONS
from proofcheck.latex.tokens import tokenize
from tests.latex.test_latex import verdicts

FLIPS = {"=": r"\ne ", "<": ">", ">": "<", r"\le": r"\ge", r"\ge": r"\le"}
# Not the digits of k_1 or L_2, which are parts of names.
EDITABLE = re.compile(r"(?<![kL]_)(?<![0-9])[0-9]+|[=<>]|\\[lg]e\b")


@pytest.fixture
def text(shared):
    return (shared / "paper" / "lozano.tex").read_text(encoding="utf-8")


def test_only_the_known_slip_is_refuted(run, shared):
    ran = run("check", shared / "paper" / "lozano.tex", "--json")
    links = ran.json["links"]
    (slip,) = [link for link in links if link["verdict"] not in ("proved", "computed")]
    assert (ran.status, slip["line"], slip["text"], slip["erratum"]) == (1, 307, "s(u_6) = 15", "example-sum")
    assert slip["counterexample"]["values"] == {"s(6)": 27}
    assert {144, 152, 159, 205, 225, 242, 252, 263, 270, 274, 278, 286, 288, 289, 292} <= {
        link["line"] for link in links
    }


def test_a_hypothesis_that_was_used_is_shown(run, shared):
    assert "(u_{i_t}) = k_2+1\n    given light(i) and i = k\n" in run("check", shared / "paper" / "lozano.tex").out


def test_a_case_is_judged_under_its_printed_hypothesis(judged, text):
    links = judged(text.replace(r"(u_j) \ge m$ and", r"(u_j) \ge m-1$ and")).links
    assert ["w_P(i) >= m - 1" in link.result.claim.text for link in links if link.line == 289] == [True, True]


def test_every_displayed_link_is_the_one_in_claims(judged, text, theory):
    encoded = {claim.statement: claim.id for claim in theory.claims.values()}
    found = [
        encoded.get(link.result.claim.statement) for link in judged(text).links if link.displayed and link.line > 200
    ]
    chains = ["claim-1-calculation", "claim-2-even", "claim-2-odd", "light-weights-rise", "last-light-weight"]
    expected = [part.id for id in [*chains, "loaded-weights-rise"] for part in theory.parts(id)]
    assert found == [*expected[:5], "claim-2-difference", *expected[5:]]


def test_no_relation_in_the_proof_goes_unmentioned(judged, text):
    report = judged(text)
    mentioned = {one.line for one in [*report.links, *report.skipped]}
    start = text[: text.index(r"\begin{theorem}")].count("\n")
    assert {token.line for token in tokenize(text) if token.text in RELATIONS and token.line > start} <= mentioned


def edits(line):
    """Each line that one edit inside the maths makes of it."""
    inline = [match.span() for match in re.finditer(r"\$[^$]*\$", line)]
    for match in EDITABLE.finditer(line):
        if not re.search(r"(?:step|Figure) $", line[: match.start()]) and (
            len(line) < 180 or any(a < match.start() < b for a, b in inline)
        ):
            for new in (
                [FLIPS[match[0]]] if match[0] in FLIPS else [f"{{{int(match[0]) + shift}}}" for shift in (1, -1)]
            ):
                yield line[: match.start()] + new + line[match.end() :]


def test_each_edit_is_refuted_where_it_stands_or_is_still_true(judged, text):
    # Prose and pictures before the theorem only slow the hundreds of readings down.
    lines = [line * (n > 137 or 80 < n < 93 or n == 130) for n, line in enumerate(text.split("\n"), 1)]
    before = judged("\n".join(lines))
    old = {link.result.claim.statement for link in before.links}
    numbers = sorted({link.line for link in before.links} | {161, 162, 212, 214, 216, 218})
    refuted = 0
    for number in numbers:
        for line in edits(lines[number - 1]):
            after = judged("\n".join([*lines[: number - 1], line, *lines[number:]]))
            assert len(after.links) == len(before.links), line
            touched = [link for link in after.links if link.result.claim.statement not in old]
            # An edited hypothesis may be one that nothing meets.
            assert all(link.verdict != "undecided" or "its hypothesis" in link.result.problem for link in touched), line
            assert all(abs(link.line - number) <= 3 for link in touched), line
            refuted += any(link.verdict == "refuted" for link in touched)
    assert refuted > 200


@pytest.mark.parametrize(
    ("old", "new", "line"),
    [
        (r"\frac{m-r+1}{2} \Bigr\rceil, ", r"\frac{m-r}{2} \Bigr\rceil, ", 152),
        (r"k_1-\frac{i}{2}, ", r"k_2-\frac{i}{2}, ", 159),
        ("If $i_t$ is even", "If $i_t$ is odd", 231),
        (r"1 \le s < t \le n_l", r"1 \le s \le t \le n_l", 260),
        (r"1 \le s < t \le n_h", r"1 \le t < s \le n_h", 283),
        ("0 < j < j' < k", "0 < j' < j < k", 278),
        (r"\le k_2 + 1$ for any light", r"\le k_2$ for every light", 238),
        (r"n_l \le k_1 - 1", r"n_l < k_1 - 1", 242),
    ],
)
def test_an_edited_definition_or_hypothesis_is_caught(judged, text, old, new, line):
    assert old in text
    assert next(link.line for link in judged(text.replace(old, new)).links if link.verdict == "refuted") == line


@pytest.mark.parametrize(
    ("old", "new", "line"),
    [
        ("If $i_t$ is even", "If $i_t+1$ is even", 231),
        (r"k_2 \le w_{\vec{P}}(u_{i_t})", r"k_2 \le w_{\vec{P}}(u_i)", 225),
        ("two heavy vertices with no incident heavy edge, for", "two heavy vertices, for", 278),
        ("If $i_t$ is even, then", "For even $i_t$ we get", 231),
        ("k_1 - 1$.\n", "k_1 - 1$. If $r$ is odd, then $k = 4$.\n", 242),
        ("$[0,k_1-1]$.\n", "$[0,k_1-1]$.\n\nAt $u_i$ we have \\[ w(u_i) < k_1. \\]\n", 272),
        ("\\end{document}", "In general $k_1 = 4$.\\end{document}", 309),
    ],
)
def test_new_prose_does_not_inherit_old_hypotheses(judged, text, old, new, line):
    report = judged(text.replace(old, new, 1))
    assert line in [one.line for one in report.skipped]
    assert [link.line for link in report.links if link.verdict == "refuted" and not link.erratum] == []


def rewrapped(text):
    return "\n".join(
        line if "%" in line else textwrap.fill(line, 30, break_long_words=False, break_on_hyphens=False)
        for line in text.split("\n")
    )


@pytest.mark.parametrize(
    "change",
    [
        rewrapped,
        lambda text: text.replace("{Light vertices}", "{The light vertices}").replace("Main Result", "Main Results"),
        lambda text: text.replace("\n\n", "\n\nA remark on $m$, if it is even.\n\n"),
        lambda text: re.sub(r"\n(?=\\\[|\\begin\{(proof|align))", "\n\nA remark.\n\n", text),
        lambda text: re.sub(r"(?<=[^\n])\n", " % $1 = 2$ {\n", text),
        lambda text: re.sub(r"\\title\{.*|\\label\{cl:m\}", "", text),
        lambda text: text.replace(r"$n_l \le k_1 - 1$", r"$k_1 > n_l$").replace("= k_2 + 1,", "= 1 + k_2,"),
    ],
)
def test_harmless_changes_change_no_verdict(judged, text, change):
    assert change(text) != text
    assert sorted(verdicts(judged(change(text)))) == sorted(verdicts(judged(text)))


def test_the_paper_as_windows_saves_it(run, judged, text, tmp_path):
    path = tmp_path / "draft.tex"
    path.write_bytes(text.replace(r"\`e", "è").replace("\n", "\r\n").encode("latin-1"))
    found = [(link["line"], link["verdict"]) for link in run("check", path, "--json").json["links"]]
    assert found == [(link.line, link.verdict) for link in judged(text).links]
