import pytest

from proofcheck import ask
from proofcheck.commands.explain import Explainer
from proofcheck.notation.parser import parse
from proofcheck.notation.typesetter import latex
from proofcheck.views.explain_text import explanation_lines, outline_lines


@pytest.fixture(scope="module")
def explainer(report):
    return Explainer(report)


def test_one_claim_in_full(run):
    found = run("explain", "claim-3", "--json").json
    assert (found["statement"], found["where"], found["verdict"]) == ("n_l <= k1 - 1", "Claim 3", "proved")
    assert "light-count" in [step["id"] for step in found["steps"]]
    assert "last-light-weight" in found["used_by"]
    assert found["example"]["values"] == {"n_l": 1, "k1 - 1": 3}
    assert found["bounds"][0]["witness"]["caterpillar"] == [1, 0, 0, 1]
    assert "s(6) = 27" in run("explain", "example-sum").out
    run("explain", "claim3").refused("Did you mean claim-3?")


def test_the_outline_goes_from_the_theorem_to_every_main_claim(explainer, theory):
    lines = list(outline_lines(explainer))
    assert "bare if" in lines[0] and lines[lines.index("") + 1].startswith("theorem-1 (proved)")
    assert all(f"{claim.id} (proved)" in "".join(lines) for claim in theory.claims.values() if claim.main)


def test_a_step_has_its_rule_its_purpose_and_the_claims_that_need_it(run):
    found = run("explain", "step-6", "--json").json
    assert "light-order" in found["definitions"] and "light-weights-rise" in found["used_by"]
    assert "light-distinct" in found["needed_by"] and "bare-distinct" not in found["needed_by"]
    assert found["why"] in " ".join(run("explain", "step-6").out.split())
    assert found["why"] in " ".join(run("label", "2,1", "--steps").out.split())


def test_the_example_of_a_definition_meets_it(explainer):
    assert explainer.explanation("light").example.values == {"light(v)": True}


def test_every_claim_can_be_explained(explainer, theory):
    for id in theory.claims:
        assert next(iter(list(explanation_lines(explainer.explanation(id))))).startswith(id)


def test_claims_are_typeset_in_jupyter(explainer, report):
    assert (
        ask("light(i) => w_P(i) >= k2")._repr_latex_().startswith(r"$\mathrm{light}( u_{i} ) \Rightarrow w_{\vec{P}}")
    )
    assert r"n_l \le k_1 - 1" in report.results["claim-3"]._repr_latex_()
    assert r"n_l \le k_1 - 1" in explainer.explanation("claim-3")._repr_markdown_()


def test_typeset_claims_read_back_as_themselves(theory):
    plain = [claim for claim in theory.claims.values() if claim.main and claim.statement]
    assert all(parse(latex(claim.statement), theory.scope) is claim.statement for claim in plain)


def test_every_typeset_claim_compiles(theory, pdflatex):
    body = "\n\n".join(filter(None, (claim._repr_latex_() for claim in theory.claims.values())))
    start = r"\documentclass{article}\usepackage{amsmath,amssymb}\begin{document}"
    assert "Output written" in pdflatex(start + body + r"\end{document}")
