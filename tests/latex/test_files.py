"""Documents in several files."""

import os
from pathlib import Path

import pytest

from proofcheck import check
from tests.latex.test_latex import verdicts

WRONG = r"And $3 \cdot 4 = 13$."


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Writes doc/main.tex and further files beside it. We work from the folder above."""
    monkeypatch.chdir(tmp_path)

    def write(body, preamble="", **files):
        main = f"\\documentclass{{article}}{preamble}\n\\begin{{document}}\n$2 + 2 = 4$.\n{body}\n\\end{{document}}\n"
        for name, text in {"main": main, **files}.items():
            (path := Path("doc", f"{name}.tex")).parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text, encoding="utf-8")
        return "doc/main.tex"

    return write


def where(entries):
    return [(Path(entry.file).stem, entry.line) for entry in entries]


@pytest.mark.parametrize(
    "command",
    [
        r"\input{part}",
        r"\input{part.tex}",
        r"\input part and so on",
        r"\input { ./part }",
        r'\input{"part"}',
        r"\include{part}",
        r"\subfile{part}",
        r"\def\name{rt}\newcommand{\get}[1]{\input{pa#1}}\get{\name}",
    ],
)
def test_a_link_is_reported_at_its_own_file_and_line(run, write, command):
    ran = run("check", write(command, part=WRONG))
    assert ran.status == 1 and ran.out.startswith(f"{Path('doc/part.tex')}:1: refuted")
    assert f"Refuted at {Path('doc/part.tex')}:1." in ran.out


def test_names_start_from_the_main_folder_and_macros_and_comments_carry_along(write):
    files = {"sub/a": "\\renewcommand{\\f}{2}\n\\input{sub/b}", "sub/b": "% proofcheck: integers n\n$\\f = 2$"}
    setup = r"\newcommand{\f}{1}\excludecomment{old}"
    body = r"$\f = 1$ \input{sub/a} $\f n = n + n$ \begin{old} $1 = 2$ { \end{old}"
    report = check(write(body, r"\input{setup}", setup=setup, **files))
    assert report.ok and [Path(link.file).stem for link in report.links].count("b") == 1 and len(report.links) == 4


def test_what_tex_would_not_read_is_not_read(write):
    files = {"a": "$1 = 1$ \\endinput $2 = 2$\n" + WRONG + "}", "b": WRONG, "c": r"$3 = 3$ \end{document}"}
    body = r"\include{a} \include{b} \iffalse \input{b} \input{none} \fi" + "\n\\input{c}" + WRONG
    report = check(write(body, r"\includeonly{a, z}", **files))
    assert (report.ok, len(report.links), where(report.notes)) == (True, 4, [("main", 4)])


def test_a_guard_or_a_document_of_its_own_does_not_end_the_reading(write):
    files = {"a": "\\ifx\\a\\b\n\\endinput\n\\fi\n" + WRONG, "b": r"\begin{document} $1 = 1$ \end{document} $1 = 2$"}
    assert verdicts(check(write("\\input{a}\\begin{proof}\\input{b}\\end{proof}\n$3 = 3$", **files))) == [
        "proved",
        "refuted",
        "proved",
        "proved",
    ]


@pytest.mark.parametrize("order", [1, -1])
def test_a_part_that_is_named_too_counts_once(write, order):
    main = write(r"\begin{center}\input{part}\input{../out}", part=WRONG + r"\end{center}", **{"../out": "$1 = 1$"})
    report = check(*[main, "doc/../doc/part.tex", "out.tex"][::order])
    assert (where(report.links), report.notices) == ([("main", 3), ("part", 1), ("out", 1)], [])


@pytest.mark.parametrize(
    ("command", "why"),
    [
        (r"\input{none}", "no such file"),
        (r"\input{../out}", "not below"),
        (r"\input{HERE/out}", "not below"),
        (r"\input{link}", "not below"),
        (r"\input{binary}", "as text"),
        (r"\input{.}", "no such file"),
        (r"\import{./}{part}", "are followed"),
    ],
)
def test_an_unread_file_is_no_pass_in_the_body_and_a_note_in_the_preamble(run, write, tmp_path, command, why):
    command = command.replace("HERE", tmp_path.as_posix())
    main = write(command, binary="a text with a \0 in it", **{"../out": WRONG})
    if "link" in command:
        os.symlink("../out.tex", "doc/link.tex")
    ran = run("check", main, "--json")
    (notice,) = ran.json["notices"]
    assert (ran.status, notice["line"], len(ran.json["links"])) == (3, 4, 1) and why in notice["message"]
    ran = run("check", write("", command))
    assert ran.status == 0 and "main.tex:1: " in ran.out and why in ran.out


def test_a_circle_is_refused_and_a_repeat_is_not(run, write):
    main = write(r"\input{a}", a=r"\input{b}", b="\n\\input{./a.tex}")
    run("check", main).refused("b.tex:2", "circle")
    run("check", "doc/a.tex", "doc/b.tex").refused("circle")
    assert len(check(write(r"\input{a}\input{a}", a="$1 = 1$")).links) == 3


def test_the_limits_hold_for_all_files_together(run, write):
    run("check", write(r"\input{a}\input{a}", a="%" * 600_000)).refused("main.tex:4", "larger than the limit")
    chain = {f"f{n}": rf"\input{{f{n + 1}}}" for n in range(101)}
    run("check", write(r"\input{f0}", **chain)).refused("may nest")
    run("check", write("{" * 60 + r"\input{a}" + "}" * 60, a="{" * 60 + "}" * 60)).refused("a.tex:1", "may nest")


def test_the_paper_in_several_files(write, judged, mended):
    lines = mended.split("\n")
    cuts = {"macros": lines[4:91], "steps": lines[147:200], "cases": lines[249:292]}
    main = [*lines[:4], r"\input{macros}", *lines[91:147], r"\input steps", *lines[200:249], r"\include{cases}"]
    files = {name: "\n".join(part) for name, part in {**cuts, "main": main + lines[292:]}.items()}
    report = check(write("", **files))
    assert report.ok and verdicts(report) == verdicts(judged(mended))
    files["cases"] = files["cases"].replace("Clearly, then", "Perhaps").replace("= k_1 - 1", "= k_1 - 2")
    report = check(write("", **files))
    assert where(report.notices) == [("cases", 25)]
    assert where(link for link in report.links if link.result.failed) == [("cases", 19)]
