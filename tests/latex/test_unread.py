"""The one rule: what is not as published, from the definitions to the end of the proof, is unread."""

import pytest

from tests.latex.test_latex_paper import VOUCH, edited_line, edited_lines, lines_with

FALSE_THEOREM = (141, "Every caterpillar admits an antimagic orientation", "Every orientation of a caterpillar is so")


def blanked(text, first, last):
    return "\n".join("" if first <= n <= last else line for n, line in enumerate(text.split("\n"), 1))


def vouched_above(text, lines):
    return edited_lines(text, [(line, "", VOUCH + "\n") for line in lines])


def places(report):
    return [notice.line for notice in report.notices]


def test_a_false_theorem_exits_3_until_it_is_vouched_for(run, mended, tmp_path):
    (path := tmp_path / "a.tex").write_text(text := edited_line(mended, *FALSE_THEOREM))
    ran = run("check", path)
    assert ran.status == 3 and ran.out.startswith(f"{path}:141: The statement of Theorem 1 is not as published")
    assert f"'{VOUCH}'" in ran.out.splitlines()[0]
    path.write_text(vouched_above(text, [141]))
    ran = run("check", path, "--json")
    assert (ran.status, [found["line"] for found in ran.json["vouched"]]) == (0, [142])


# Each edit of a group is in a place of its own, and adds no line.
REWORDED = [
    (114, "a bijection", "a map"),
    (116, "minus", "plus"),
    (125, "a path", "a tree"),
    FALSE_THEOREM,
    (250, "vertices", "vertices, whose edges we now label in reverse"),
    (248, "We do this by classifying", "We sort"),
    (263, "0 or 1", "0 or -1"),
    (245, "$k_1-1$.", "$k_1-1$!"),
    (292, "classes.", "classes. This fails for stars."),
]
HIDDEN = [
    (116, "Hefetz, M", "Leaves are exempt. Hefetz, M"),
    (140, "{theorem}", "{theorem}[for paths]"),
    (143, "{proof}", "{proof}[Sketch]"),
    (170, "$P$.", "$P$, to be read backwards."),
    (174, r"\item", r"\item[Optional]"),
    (205, "k_1+k_2", r"\underbrace{k_1+k_2}_{=0}"),
    (208, r"\cite{", r"\cite[wrongly]{"),
    (225, "it holds", r"\def\never{never }it \never holds"),
    (242, "It holds", r"It \verb|never| holds"),
    (248, "coincide.", r"coincide.\footnote{Except in stars.}"),
    (252, "Note that,", r"\iffalse Note that,\fi"),
    (278, "Let ", r"\includegraphics{words} Let "),
]
ADDED = [
    (129, "", r"\par\begin{theorem}Every tree is antimagic.\end{theorem}"),
    (139, "", r"\begin{theorem}So is every graph.\end{theorem}"),
    (247, "", r"\par Each light edge gets one more than stated. \par"),
    (251, "", r"\par Here $w$ is the plain sum. \par"),
    (253, "", r"\par\begin{figure}\caption{Leaves get one more.}\end{figure}"),
    (271, "", r"\section{Aside} One could swap."),
    (285, "", r"\par Not always. \par"),
]


@pytest.mark.parametrize("edits", [REWORDED, HIDDEN, ADDED], ids=["reworded", "hidden", "added"])
def test_each_place_gets_one_message_and_needs_one_comment(judged, mended, edits):
    text, lines = edited_lines(mended, edits), sorted(line for line, *_ in edits)
    assert places(judged(text)) == lines
    assert all("unread" in notice.message and VOUCH in notice.message for notice in judged(text).notices)
    # A comment above every other place moves the next one down by a line.
    assert places(judged(vouched_above(text, lines[::2]))) == [line + n for n, line in enumerate(lines[1::2], 1)]
    assert judged(vouched_above(text, lines)).ok


def test_a_deletion_is_listed_at_what_follows_and_is_vouched_for_there_or_in_its_place(judged, mended):
    text = blanked(blanked(blanked(mended, 272, 275), 250, 250), 241, 246)
    assert places(judged(text)) == [248, 252, 276]
    assert all("is missing" in notice.message for notice in judged(text).notices)
    assert places(judged(vouched_above(text, [273]))) == [248, 252]
    assert judged(vouched_above(text, [248, 252, 276])).ok


def test_a_comment_does_not_reach_a_second_place_beside_its_own(judged, mended):
    edits = [
        (252, "Note that,", f"Leaves are left out.\n\n{VOUCH}\nObserve that,"),
        (276, r"\subsubsection*{Heavy", VOUCH + "\n" + r"\subsubsection*{Other"),
        (278, "Let $u_j$ be", "Take for $u_j$"),
    ]
    assert places(judged(edited_lines(mended, edits))) == [252, 282]


def test_a_moved_sentence_and_a_changed_frame_are_unread(judged, mended):
    sentence = mended.split("\n")[269]
    edits = [(270, sentence, ""), (249, "", rf"\par {sentence}"), (85, "{Theorem}", "{Conjecture}")]
    assert places(judged(edited_lines(mended, edits))) == [140, 249, 272]


@pytest.mark.parametrize(
    ("definition", "line"),
    [(r"\AtBeginDocument{\renewcommand{\le}{\geq}}", 136), (r"\renewenvironment{proof}{This is not so.}{}", 143)],
)
def test_what_the_preamble_redefines_is_seen(judged, mended, definition, line):
    assert places(judged(edited_line(mended, 91, "", definition)))[0] == line


def test_skip_and_given_do_not_vouch(judged, mended):
    edits = [
        (205, "m$.", "m+1$. % proofcheck: skip"),
        (278, "Let $u_j$ be", "% proofcheck: given bare(i)\nTake $u_j$,"),
    ]
    assert places(judged(edited_lines(mended, edits))) == [205, 279]


def test_a_wrong_formula_is_refuted_below_unread_text(judged, mended):
    report = judged(edited_lines(mended, [ADDED[2], (268, "k_1 - 1", "k_1 - 2")]))
    assert (places(report), lines_with(report, "refuted")) == ([247], {268})


def test_the_title_alone_makes_it_the_paper(judged, mended):
    report = judged(edited_line(blanked(mended, 105, 307), 308, "", "$1 + 1 = 2$"))
    assert report.recognised and "is missing" in report.notices[0].message
