import pytest

from proofcheck.commands.check_latex import check_text
from proofcheck.commands.latex_links import LinkJudge
from proofcheck.commands.latex_report import LatexReport
from proofcheck.theory.loader import paper


@pytest.fixture(scope="session")
def judged():
    judge = LinkJudge(paper())

    def judged(text):
        check_text(text, "a.tex", judge, report := LatexReport())
        return report

    return judged
