import pytest

from proofcheck.checks.latex.judging import Judge, LatexReport


@pytest.fixture(scope="session")
def judged():
    judge = Judge()

    def judged(text):
        judge.add_text(text, "a.tex", report := LatexReport())
        return report

    return judged
