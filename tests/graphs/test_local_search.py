import json

import networkx as nx
import pytest

from proofcheck import verify
from proofcheck.graphs import local_search
from proofcheck.graphs.plain import PlainGraph


@pytest.fixture
def spider(tmp_path):
    (tmp_path / "spider.txt").write_text("c-a-b\nc-d-e\nc-f-g\n")
    return tmp_path / "spider.txt"


def test_every_small_graph_is_labeled_and_counted(run, tmp_path):
    graphs = [graph for graph in nx.graph_atlas_g()[2:] if nx.number_of_isolates(graph) < 2]
    (tmp_path / "all.g6").write_bytes(b"".join(nx.to_graph6_bytes(graph, header=False) for graph in graphs))
    ran = run("label", tmp_path / "all.g6", "--search", "--json")
    assert ran.status == 0 and ran.err.startswith(f"{len(graphs):,} graphs: 22 labeled, ")
    for graph, found in zip(graphs, map(json.loads, ran.out.splitlines()), strict=True):
        assert {frozenset((int(arc["from"]), int(arc["to"]))) for arc in found["arcs"]} == set(
            map(frozenset, graph.edges)
        )
        assert verify([tuple(arc.values()) for arc in found["arcs"]])
        assert len(set(found["sums"].values())) == len(graph)
        assert ("caterpillar" in found) == (found["method"] == "construction")


def test_a_large_tree():
    assert verify(local_search.searched(PlainGraph.from_networkx(nx.random_labeled_tree(5000, seed=1))))


def test_the_refusal_names_the_flag_and_the_answer_names_the_search(run, spider):
    run("label", spider).refused("--search")
    found = run("label", spider, "--search")
    assert "Found by search" in found.out and found == run("label", spider, "--search")
    assert found != run("label", spider, "--search", "--seed", 1)
    assert run("label", "2,1", "--search") == run("label", "2,1")
    assert "Found by search" in run("label", spider, "--search", "--format", "svg").out


@pytest.mark.parametrize("format", ["json", "csv", "graphml", "dot"])
def test_each_data_format_reads_back(run, spider, tmp_path, format):
    assert "search" in run("label", spider, "--search", "-o", tmp_path / f"out.{format}").err
    assert run("verify", tmp_path / f"out.{format}").status == 0


def test_giving_up_is_undecided(run, spider, monkeypatch):
    monkeypatch.setattr(local_search._State, "improve", lambda self, moves: True)
    spider.write_text("a b\nb c\nc a")
    verdicts = [run("label", spider, "--search", "--json", "--seed", seed) for seed in range(12)]
    assert {(ran.status, ran.json.get("verdict")) for ran in verdicts} == {(0, None), (3, "undecided")}
    spider.write_text("graph { a -- b; c; d }")
    assert run("label", spider, "--search", "--format", "csv").status == 3


def test_a_graph_that_is_not_simple_is_refused(run, spider):
    spider.write_text("a b\nb c\nc a\nb a")
    run("label", spider, "--search").refused("not a simple graph", "line 4 repeats line 1")
