import re
import runpy

import pytest

from proofcheck import check
from tests.conftest import ROOT

NOTE = ROOT / "paper" / "note.tex"


def named(kind):
    return set(re.findall(rf"\\{kind}\{{([^}}]*)\}}", NOTE.read_text()))


def test_it_names_real_claims_and_all_the_main_ones(theory):
    assert {claim.id for claim in theory.claims.values() if claim.main} <= named("claimid") <= set(theory.claims)
    assert named("erratum") == {erratum.id for erratum in theory.errata}


@pytest.mark.slow
def test_its_formulas_hold():
    report = check(NOTE)
    assert report.ok and len(report.links) > 40 and not report.recognised
    assert {one.why for one in report.skipped if not one.text.startswith(r"\input")} == {"a hypothesis"}


def test_its_figure_and_the_readmes_are_our_own_output():
    for path, text in runpy.run_path(str(ROOT / "docs" / "figures.py"))["FIGURES"].items():
        assert path.read_text(encoding="utf-8") == text, "run docs/figures.py"


def test_it_compiles(pdflatex):
    assert "Overfull" not in pdflatex(
        NOTE.read_text().replace(r"\input{figure}", NOTE.with_name("figure.tex").read_text())
    )
