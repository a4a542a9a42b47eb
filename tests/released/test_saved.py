"""Labelings saved by the release open whole, and the same input still gets the same labeling."""

import json

import pytest

from tests.released.observed import SAVED, labelings_digest

DIGESTS = json.loads((SAVED / "digests.json").read_text())


def edges(labeling):
    return {frozenset([arc["from"], arc["to"]]) for arc in labeling["arcs"]}


@pytest.mark.parametrize("ending", ["json", "csv", "graphml", "dot"])
@pytest.mark.parametrize("name", ["figure-2", "odd-names", "numbers"])
def test_a_saved_labeling_opens_as_the_same_graph(run, name, ending):
    saved = json.loads((SAVED / f"{name}.json").read_text(encoding="utf-8"))
    assert run("verify", SAVED / f"{name}.{ending}", "--json").json["antimagic"]
    assert edges(run("label", SAVED / f"{name}.{ending}", "--json").json) == edges(saved)


@pytest.mark.parametrize("seed", [None, 0, 1, 2**40])
def test_default_and_seeded_labelings_stay_the_same(seed):
    assert labelings_digest(seed) == DIGESTS[str(seed)]
