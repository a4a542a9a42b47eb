import functools

import pytest

from proofcheck.latex.check import check_latex
from proofcheck.latex.link_judge import LinkJudge
from proofcheck.theory.loader import paper


@pytest.fixture(scope="session")
def judge():
    return LinkJudge(paper())


@pytest.fixture(autouse=True)
def one_judge(judge, monkeypatch):
    """The command line shares it too, so no statement is proved twice."""
    monkeypatch.setattr("proofcheck.commands.check.paper", lambda change: paper(change) if change else judge.theory)
    monkeypatch.setattr("proofcheck.commands.check.LinkJudge", lambda t: judge if t is judge.theory else LinkJudge(t))


@pytest.fixture(scope="session")
def judged(judge, tmp_path_factory):
    path = tmp_path_factory.mktemp("latex") / "a.tex"

    @functools.cache
    def judged(text):
        path.write_text(text, encoding="utf-8")
        return check_latex([path], judge)

    return judged


@pytest.fixture
def text(shared):
    return (shared / "paper" / "lozano.tex").read_text(encoding="utf-8")


@pytest.fixture
def mended(text):
    """With its one slip mended and, to be read sooner, with blank lines for some text on which nothing rests."""
    lines = text.replace("s(u_6) = 15", "s_P(u_6) = 15").split("\n")
    return "\n".join("" if n in (2, *range(98, 111), 122, 128) else line for n, line in enumerate(lines, 1))
