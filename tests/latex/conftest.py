import pytest

from proofcheck.latex.check import check_latex
from proofcheck.latex.link_judge import LinkJudge
from proofcheck.theory.loader import paper


@pytest.fixture(scope="session")
def judge():
    return LinkJudge(paper())


@pytest.fixture(scope="session")
def judged(judge, tmp_path_factory):
    path = tmp_path_factory.mktemp("latex") / "a.tex"

    def judged(text):
        path.write_text(text, encoding="utf-8")
        return check_latex([path], judge)

    return judged
