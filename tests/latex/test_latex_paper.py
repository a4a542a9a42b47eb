"""Lozano's own source, as it is and as an author might edit it."""

import itertools
import re
import runpy
import textwrap

import pytest

from proofcheck.latex.tex.signs import RELATIONS
from proofcheck.latex.tex.tokens import tokenize
from tests.conftest import ROOT
from tests.latex.test_latex import verdicts

VOUCH = "% proofcheck: as published"
FLIPS = {"=": r"\ne ", "<": ">", ">": "<", r"\le": r"\ge", r"\ge": r"\le"}
# Not the digits of k_1 or L_2, which are parts of names.
EDITABLE = re.compile(r"(?<![kL]_)(?<![0-9])[0-9]+|[=<>]|\\[lg]e\b")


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
    assert {token.line.number for token in tokenize(text) if token.text in RELATIONS} - set(
        range(start + 1)
    ) <= mentioned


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


def edited_line(text, number, old, new):
    lines = text.split("\n")
    assert old in lines[number - 1]
    return "\n".join([*lines[: number - 1], lines[number - 1].replace(old, new, 1), *lines[number:]])


def edited_lines(text, edits):
    """Line numbers are those of the text as given."""
    for number, old, new, *_ in sorted(edits, key=lambda edit: -edit[0]):
        text = edited_line(text, number, old, new)
    return text


def lines_with(report, verdict):
    return {link.line for link in report.links if link.verdict == verdict}


# Links in different stretches of a group do not rest on each other, so one reading tries an edit in each.
DEFINITIONS = [range(144, 165)]
PROOF = [range(*ends) for ends in itertools.pairwise([205, 225, 242, 252, 262, 274, 278, 282, 286, 307, 308])]


@pytest.mark.parametrize(
    ("stretches", "stride", "least_refuted"),
    [
        (DEFINITIONS, 20, 1),
        (PROOF, 30, 5),
        pytest.param(DEFINITIONS, 1, 20, marks=pytest.mark.slow),
        pytest.param(PROOF, 1, 180, marks=pytest.mark.slow),
    ],
    ids=["some in the steps", "some in the proof", "steps", "proof"],
)
def test_each_edit_is_refuted_where_it_stands_or_is_still_true(judged, text, stretches, stride, least_refuted):
    """Or it is an edit of a hypothesis or a definition, and then a notice names its line."""
    lines, before = text.split("\n"), judged(text)
    old = {link.result.claim.statement for link in before.links}
    numbers = sorted({link.line for link in before.links} | {161, 162, 212, 214, 216, 218})
    queues = [[(n, line) for n in numbers if n in stretch for line in edits(lines[n - 1])] for stretch in stretches]
    refuted = 0
    for turn in list(itertools.zip_longest(*queues))[stride // 2 :: stride]:
        changed = dict(filter(None, turn))
        after = judged("\n".join(changed.get(n, line) for n, line in enumerate(lines, 1)))
        assert len(after.links) == len(before.links), changed
        touched = [link for link in after.links if link.result.claim.statement not in old]
        assert all(min(abs(found.line - n) for n in changed) <= 4 for found in touched + after.notices), changed
        assert all(
            link.verdict != "undecided" or link.result.blocked_by or "read" in link.result.problem for link in touched
        )
        refuted += sum(
            any(link.verdict == "refuted" and link.line in stretch for link in touched) for stretch in stretches
        )
    assert refuted > least_refuted


CLAIM_1, CLAIM_2, WEIGHTS = {205, 210}, {225, 231, 238}, {252, 270, 274, 278, 292}


@pytest.mark.parametrize(
    ("number", "old", "new", "name", "held_up", "standing"),
    [
        (191, "< 0$, and", "> 0$, and", "Step 5", WEIGHTS, CLAIM_1 | CLAIM_2),
        (175, "< m", r"\le m", "Step 3", CLAIM_2 | WEIGHTS | {242}, CLAIM_1),
        (196, "k_2 - t + 1", "k_2 - t", "Step 6", WEIGHTS, CLAIM_1 | CLAIM_2),
        (199, "smallest unused", "largest unused", "Step 7", WEIGHTS, CLAIM_1 | CLAIM_2),
        (175, "exactly one", r"\sout{exactly} one", "Step 3", CLAIM_2, CLAIM_1),
        (151, "where", "where we define", "Step 1", {205} | CLAIM_2, {210}),
        (144, "$r$ leaves", "$r$ inner vertices", "The opening", CLAIM_1 | CLAIM_2, set()),
        (134, r"w(u) = |\vec{s}(u)|", r"w(u) = \vec{s}(u)", "The notation", WEIGHTS, CLAIM_1),
        (200, r"\end", r"\item Add 1 to each label. \end", "The added text", CLAIM_1 | WEIGHTS, set()),
        (137, "", "From now on, a weight is a plain sum.", "The notation", CLAIM_1 | WEIGHTS, set()),
        (203, "", "\nThe first two labels are interchanged.\n", "The added text", {207, 254, 294}, set()),
        (
            202,
            r"labeling of $\vec{C}$.",
            r"labeling of $\vec{C}$. Add 1 to all.",
            "The paragraph after",
            WEIGHTS,
            set(),
        ),
        (152, r"k_1 = ", r"k_1 \le ", "The definition of k1", {205} | CLAIM_2, {210}),
        (152, r"\Bigl\lceil \frac{m-r+1}{2} \Bigr\rceil", "m - k_2", "The definition of k1", {205}, {210}),
        (162, "otherwise", "$i = 1$", "The definition of phi", CLAIM_2, CLAIM_1),
    ],
)
def test_what_rests_on_a_changed_passage_is_undecided(judged, mended, number, old, new, name, held_up, standing):
    report = judged(edited_line(mended, number, old, new))
    (notice,) = report.notices
    assert notice.message.startswith(name) and abs(notice.line - number) <= 4
    assert held_up <= lines_with(report, "undecided") and standing <= lines_with(report, "proved")
    assert not held_up & (lines_with(report, "proved") | lines_with(report, "computed")) and not report.failed


@pytest.mark.parametrize(
    "edits",  # as above; no edit of a group holds up what another must leave standing
    [
        [
            (205, "m$.", "m$. For $r = m$, this gives $k_2 = m-1$.", "Claim 1", {205}, CLAIM_2),
            (307, "$9$, $5$", "$9$, $6$", "The example", {307}, WEIGHTS),
        ],
        [
            (228, "i_t = k =  m-r+1", "i_t = k-1", "The proof of Claim 2", {228, 231}, {225, 242}),
            (254, r"s < t", r"s \le t", "The second paragraph", {260}, {252}),
            (288, "at least two", "at least one", "The first case", {288}, {289}),
        ],
        [
            (230, "even", "odd", "The proof of Claim 2", {231}, {225}),
            (
                245,
                "$u_i$ it holds that $s_P(u_i)",
                "$u_j$ it holds that $s_P(u_j)",
                "The proof of Claim 3",
                {245},
                {242},
            ),
            (278, "for $0 < j < j' < k$,", "", "The paragraph on heavy", {278}, {252, 274, 292}),
        ],
    ],
)
def test_a_changed_paragraph_holds_up_only_its_own_links(judged, mended, edits):
    report = judged(edited_lines(mended, edits))
    assert not report.failed
    for notice, (number, *_, name, held_up, standing) in zip(report.notices, sorted(edits), strict=True):
        assert notice.message.startswith(name) and abs(notice.line - number) <= 4
        assert held_up <= lines_with(report, "undecided") and standing <= lines_with(report, "proved")
        assert not held_up & (lines_with(report, "proved") | lines_with(report, "computed"))


@pytest.mark.parametrize(
    ("number", "old", "new", "refuted", "held_up"),
    [
        (152, "m-r+1", "m-r", 152, 205),
        (161, "k_1-", "k_2-", 159, 231),
        (144, "k = m-r+1", "k = m-r+3", 144, 225),
    ],
)
def test_a_wrong_definition_is_refuted_and_holds_up_what_uses_it(judged, mended, number, old, new, refuted, held_up):
    report = judged(edited_line(mended, number, old, new))
    assert lines_with(report, "refuted") == {refuted}
    assert held_up in lines_with(report, "undecided") - lines_with(report, "proved")


@pytest.mark.parametrize(
    "edits",  # those of a group are in passages that do not rest on each other
    [
        [
            (212, r"{n/2}$}", r"{n/2}$ for every real $n$}", 212),
            (234, r"k_2 + 1,\]", r"k_2 + 1, \tag{$i_t$ odd}\]", 234),
            (244, "{proof}", "{proof}[Proof, with steps 3 and 4 exchanged]", 245),
            (261, ".", r". \tag{$s \le t$}", 261),
            (274, "weight $k_1$", "weight $k_2 = m-k_1$", 274),
            (22, "7", "6", 307),
        ],
        [
            (229, r"|. \]", r"|. \tag{for all $i_t$} \]", 229),
            (257, "since", "it is false that", 257),
            (
                292,
                r"Therefore, in any case we have that $w(u_j) \ge m",
                VOUCH + "\n" + r"At $u_j$, $w(u_j) \ge 9m",
                293,
            ),
        ],
        [(205, "k_2=m", "k_2:=m+1", 205), (237, "= k_2.", r"= k_2 \quad\text{for all heavy vertices}.", 237)],
    ],
)
def test_a_published_link_never_drops_out_of_sight(judged, mended, edits):
    report = judged(edited_lines(mended, edits))
    assert {line for *_, line in edits} <= lines_with(report, "undecided") | lines_with(report, "refuted")
    assert 225 in lines_with(report, "proved")


def test_a_name_that_is_defined_anew_holds_up_what_is_below(judged, mended):
    report = judged(edited_line(mended, 246, r"\end{proof}", r"\end{proof} \section{More} Let $k_2 = m$."))
    assert 242 in lines_with(report, "proved") and 252 in lines_with(report, "undecided")


def test_a_display_that_begins_with_an_operator_goes_on(judged, mended):
    assert lines_with(judged(edited_line(mended, 234, r"k_2 + 1,\]", r"k_2 + 1 \]\[ + 1 \]")), "refuted") == {234}
    moved = edited_line(edited_line(mended, 232, "- (k_1 - i_t/2)", ""), 234, "= m", "- (k_1 - i_t/2) = m")
    assert sorted(verdicts(judged(moved))) == sorted(verdicts(judged(mended)))


def test_layout_and_the_sign_of_a_definition_change_nothing(judged, mended):
    text = edited_line(edited_line(mended, 152, "k_1 =", "k_1 :="), 143, "{proof}", "{proof}[Proof of the theorem]")
    text = edited_line(text, 148, "{enumerate}", r"{enumerate}\setlength{\itemsep}{2pt}\allowdisplaybreaks")
    assert verdicts(judged(text.replace(r"Claim~\ref", r"\Cref"))) == verdicts(judged(mended))


def test_our_repairs_pass(judged, mended):
    assert judged(edited_line(mended, 156, r"1 \le i < k", r"0 \leq i < k")).ok


def test_a_comment_vouches_for_one_passage(judged, mended):
    reworded = edited_line(mended, 187, "Note that any", "% proofcheck: as published\nEach")
    assert judged(reworded).ok and [found.message for found in judged(reworded).vouched] == ["step 5"]
    assert not judged(reworded.replace("$t$-th smallest", "$t$-th largest")).ok
    defined = edited_line(mended, 151, "where", "% proofcheck: as published\nwhere we define")
    assert judged(defined).ok
    assert 206 in lines_with(judged(defined.replace("m-r+1}{2} \\Bigr\\rceil,", "m-r}{2} \\Bigr\\rceil,")), "undecided")


@pytest.mark.parametrize(
    ("given", "verdict"),
    [("bare(i) and bare(j) and i < j", "proved"), ("bare(j) and bare(j') and j < j'", "proved"), ("true", "refuted")],
)
def test_a_comment_gives_the_hypothesis_of_a_changed_passage(judged, mended, given, verdict):
    text = edited_line(mended, 278, "Let $u_j$ be a", f"% proofcheck: given {given}\nTake $u_j$, a")
    assert [link.verdict for link in judged(text).links if ">" in link.text and link.line == 279] == [verdict]


def test_new_text_is_not_vouched_for(judged, mended):
    more = r"\section{More} On a path $k_1 = k_2$, and always $k = 2k_1$. Also $d(u_0) = 0$."
    more += "\n\nSo $k_1 + k_2 = m + 1$.\n\n% proofcheck: given true\n$k = 2k_1$\n"
    report = judged(mended.replace(r"\end{document}", more + r"\end{document}"))
    assert verdicts(report) == [*verdicts(judged(mended)), "undecided", "proved"]
    assert [link.line for link in report.links[-2:]] == [311, 314]


def test_the_digests_are_the_papers(shared):
    script = runpy.run_path(str(ROOT / "docs" / "digests.py"))
    assert script["PUBLISHED"].read_text() == script["digests"](shared / "paper" / "lozano.tex")


def rewrapped(text):
    return "\n".join(
        line if "%" in line else textwrap.fill(line, 30, break_long_words=False, break_on_hyphens=False)
        for line in text.split("\n")
    )


HARMLESS = [
    lambda text: text.replace("Main Result", "Main Results").replace("Actually, it is", "It is"),
    lambda text: text.replace(r"$n_l \le k_1 - 1$", r"$k_1 > n_l$").replace("= k_2 + 1,", "= 1 + k_2,"),
    lambda text: re.sub(r"\\title\{.*|\\label\{cl:m\}", "", text),
    lambda text: re.sub(r"\\([lg])e\b", r"\\\1eq", text).replace(r"\dots", r"\ldots").replace("k_1", "k_{1}"),
    lambda text: text.replace("cl:", "claim-").replace(r"{\em light}", r"\emph{light}"),
    lambda text: text.replace(r"\section{Main", "\\section{Thanks}\nTo all who read $C$.\n\\section{Main"),
    lambda text: re.sub(r"(?<=[^\n])\n", " % $1 = 2$ {\n", text),
]
RESPELLED = [
    lambda text: text.replace("{theorem}", "{thm}").replace(r"\subsubsection*", r"\paragraph"),
    lambda text: text.replace(r"\vec{", r"\overrightarrow{").replace("n_l", r"n_\ell"),
    lambda text: text.replace("Every caterpillar", r"\textcolor{blue}{Every} cater\-pillar\index{tree}"),
    lambda text: text.replace(r"\item if $u_i$ is light", r"\item[(a)] if $u_i$ is light"),
    lambda text: text.replace(r"\goodbreak", r"\vskip 3mm \pagebreak[2] \iffalse Old words. \fi"),
    lambda text: text.replace(r"\centerline{\hglue 26pt \path}", r"\centering\path").replace("light grey", "pale grey"),
    lambda text: re.sub(r"(?s)(\\begin\{figure\}.*?\\end\{figure\})(.*?Now, we establish)", r"\2 \1", text),
    lambda text: text.replace("finds a natural", "has a natural").replace("formulate the", "state the"),
    lambda text: text.replace(r"\end{document}", r"\section{More} We swap labels. \begin{theorem}Yes.\end{theorem}"),
    lambda text: text.replace(r"\begin{document}", r"\renewenvironment{proof}{\textit{Proof.}}{} \begin{document}"),
    rewrapped,
]


@pytest.mark.parametrize("changes", [HARMLESS, RESPELLED])
def test_harmless_changes_change_no_verdict(judged, text, changes):
    changed = text
    for change in changes:
        assert change(changed) != changed
        changed = change(changed)
    assert (judged(changed).notices, sorted(verdicts(judged(changed)))) == ([], sorted(verdicts(judged(text))))


def test_the_paper_as_windows_saves_it(run, judged, text, tmp_path):
    path = tmp_path / "draft.tex"
    path.write_bytes(text.replace(r"\`e", "è").replace("\n", "\r\n").encode("latin-1"))
    found = [(link["line"], link["verdict"]) for link in run("check", path, "--json").json["links"]]
    assert found == [(link.line, link.verdict) for link in judged(text).links]
