import pytest

from proofcheck.commands.check_latex import Judge, LatexReport


@pytest.fixture(scope="session")
def judged():
    judge = Judge()

    def judged(text):
        judge.add_text(text, "a.tex", report := LatexReport())
        return report

    return judged
