"""The paper's claims, its edge cases and its known answers."""

import pytest

from proofcheck import verify
from proofcheck.theory.claims import Role
from proofcheck.theory.loader import paper

THEORY = paper()
CLASSES = ["light", "leaf", "bare", "loaded"]
MAIN = {"claim-1", "claim-2", "claim-3", "ranges-disjoint", "labels-bijective", "run-exists", "theorem-1"}
MAIN |= {f"{name}-{what}" for name in CLASSES for what in ("range", "distinct")}


@pytest.mark.parametrize("id", [claim.id for claim in THEORY.having(Role.LEMMA, Role.CHOICE)])
def test_claim_is_proved(report, id):
    result = report.results[id]
    assert result.verdict == "proved"
    assert result.instances > 0
    assert result.provers == ("z3", "cvc5", *(["sympy"] if getattr(result.claim, "algebra", False) else []))
    assert result.claim.where


@pytest.mark.parametrize("id", [claim.id for claim in THEORY.having(Role.EXAMPLE, Role.COMPUTED)])
def test_case_is_computed(report, id):
    assert report.results[id].verdict == "computed"


@pytest.mark.parametrize("id", [claim.id for claim in THEORY.claims.values() if claim.is_premise])
def test_definition_holds_on_real_labelings(report, id):
    result = report.results[id]
    assert result.verdict == "tested"
    assert result.instances == 0 if result.note else result.instances > 0


def test_a_definition_without_values_in_the_implementation_is_said_not_to_be_compared(report, run):
    assert not any(report.results[id].note for id in ("phi", "light", "w", "size", "light-order"))
    data = run("check", "label_sum", "--json").json
    (entry,) = data["definitions"]
    assert (entry["verdict"], entry["instances"], data["cross_check"]["labelings"]) == ("tested", 0, 0)
    assert "not compared" in entry["note"]
    for command in (["check"], ["sweep", "--max-edges", "4"]):
        out = run(*command, "label_sum").out
        assert "no values for label_sum" in out and "every caterpillar" not in out


def test_the_theorem_rests_on_every_main_claim_and_on_the_input_alone(report):
    below, pending = set(), ["theorem-1"]
    while pending:
        id = pending.pop()
        pending += [used for used in report.claims_used(id) if used not in below]
        below.add(id)
    assert {claim.id for claim in THEORY.claims.values() if claim.main} == MAIN <= below
    fact = report.examiner.prover.facts["theorem-1"]
    assert fact.assumptions == set()
    assert fact.givens == {"size", "non-path-edges", "first-end", "last-end", "all-edges"}


def test_errata_have_their_smallest_witnesses(report):
    slips = {slip.erratum.id: slip for slip in report.errata}
    assert all(slip.ok for slip in slips.values())
    graphs = slips.pop("every-orientation").witnesses
    assert [(len(graph.names), len(graph.arcs), verify(graph).antimagic) for graph in graphs] == [
        (3, 2, False),
        (3, 3, False),
    ]
    assert {id: [str(witness.caterpillar) for witness in slip.witnesses] for id, slip in slips.items()} == {
        "empty-interval": ["2"],
        "first-edge": ["2"],
        "list-of-sums": ["2"],
        "no-light-vertex": ["2"],
        "bare-extremes": ["2,0,1", "1,0,2"],
        "example-sum": ["4,0,0,2,0,1,3"],
        "example-reason": ["4,0,0,2,0,1,3"],
    }
    assert slips["example-sum"].printed[0].witness.values == {"s(6)": 27}
    assert slips["example-reason"].printed[0].witness.bindings == {"i": 7}


def test_bounds_have_their_smallest_caterpillars(report):
    assert [(bound.of, str(bound.witness.labeling.caterpillar)) for bound in report.bounds] == [
        ("claim-2", "1,0,0,0,2"),
        ("claim-2", "1,0,0,1"),
        ("claim-3", "1,0,0,1"),
        ("light-range", "1,0,0,0,2"),
        ("light-range", "1,0,0,1"),
        *[("leaf-range", "2")] * 2,
        *[("bare-range", "2")] * 2,
        ("loaded-case-1", "1,0,0,2"),
        ("loaded-range", "1,1"),
    ]
