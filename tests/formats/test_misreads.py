"""Files that could be taken for another graph. Each is read right, or refused with its real cause."""

import gzip
import json
import shutil
import subprocess
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from proofcheck.formats import dot, reader
from tests.conftest import examples, require
from tests.formats.test_reading import edges_of

FAULTS = Path(__file__).parent / "faults"
PATH = set(map(frozenset, ["12", "23", "34"]))


@pytest.fixture
def on(run, tmp_path):
    """Runs a command on a file of the folder, or on a text."""

    def on(command, source, *options):
        if not source.endswith(tuple(path.name for path in FAULTS.iterdir())):
            (tmp_path / "graph.txt").write_text(source, encoding="utf-8")
            return run(command, tmp_path / "graph.txt", *options)
        return run(command, FAULTS / source, *options)

    return on


@pytest.mark.parametrize(
    ("source", "status", "words"),
    [
        ("undirected.txt", 2, "undirected"),
        ("yed-no-arrows.graphml", 2, "undirected"),
        ("yed-source-arrow.graphml", 1, 'n0 ("a") and n1 ("b")'),
        ("id-as-label.csv", 2, "No column has the labels"),
        ("name-nfd.csv", 1, "a and é"),
        ("name-case.csv", 0, "Bo and bo"),
        ("arc-label.csv", 0, "labels from column 'arc label'"),
        ("label-column-first.csv", 2, "unclear"),
        ("label-column-ignored.csv", 2, "unclear"),
        ("row-numbers.csv", 2, "number the rows"),
        ("weighted-matrix.csv", 2, "matrix"),
        ("late-default.dot", 1, "a and b both have sum -1"),
        ("reopened-subgraph.dot", 1, "a and b both have sum -1"),
        ("left-arrow.txt", 0, "Antimagic"),
        ("markdown-table.md", 0, "Antimagic"),
        ("sage-dict.txt", 0, "Antimagic"),
        ("a b 7 1\nc b 9 2", 2, "unclear which is which"),
        ("from,to,label,edge label\na,b,1,2\nc,b,2,1", 2, "may both be"),
        ("1-2 1\n3-2 2", 2, "undirected"),
        ("a <-> b 1\nc -> b 2", 2, "undirected"),
        ("Graph({1: {2: 1}, 3: {2: 2}})", 2, "undirected"),
        ("{1: {2: {'weight': 1}}, 2: {1: {'weight': 1}, 3: {'weight': 2}}, 3: {2: {'weight': 2}}}", 2, "undirected"),
        ("Graph[{1 -> 2, 3 -> 2}, EdgeWeight -> {1, 2}]", 0, "EdgeWeight"),
        ("Digraph({[[1, 2], 1], [[3, 2], 2]}):", 0, "Antimagic"),
        ("digraph { a -> b [label=1, arrowhead=none]; c -> b [label=2] }", 2, "undirected"),
        ("digraph { a -> b [label=1]; c -> b [weight=2] }", 2, "only a weight"),
    ],
)
def test_verify_does_not_guess(on, source, status, words):
    ran = on("verify", source)
    assert (ran.status, words in ran.out + ran.err) == (status, True), ran


@pytest.mark.parametrize(
    ("source", "counts"),
    [
        *[(f"parent-{mark}.csv", [1, 1]) for mark in ("na", "minus1", "empty")],
        ("mathematica-list.txt", [3]),
        ("mathematica-wrapped.txt", [2, 0, 2]),
        ("maple.txt", [3]),
        ("showg-wrapped.txt", [27]),
        ("quote-in-comment.gml", [2]),
        ("backslashes.dot", [2]),
        ("yed-names.graphml", [2]),
        ("Jean-Luc Ann-Marie\nAnn-Marie node-1", [2]),
        ('"1-2-3" b\nb "a->b"', [2]),
        ("from,to,label\n1-2-3,NA,1\nNA,-1,2", [2]),
    ],
)
def test_what_is_read(on, source, counts):
    ran = on("label", source, "--json")
    assert (ran.status, {str(json.loads(line)["caterpillar"]) for line in ran.out.splitlines()}) == (0, {str(counts)})


@pytest.mark.parametrize(
    "text",
    [
        "1-2-3\n3-4",
        "1-2, 2-3,\n3-4",
        "1-2 2-3 3-4",
        "{1-2, 2-3-4}",
        "1 -> 2 <- 3 -> 4",
        "g = Graph[{1, 2, 3, 4},\n {1 \\[UndirectedEdge] 2, 2<->3, (* c *) Style[3 -> 4, Red]}, VertexLabels -> All];",
        "Out[3]= {DirectedEdge[1, 2], DirectedEdge[2, 3],\n DirectedEdge[3, 4]}",
        "GraphTheory:-Graph(4, {{1, 2}, {2, 3}, {3, 4}}):",
        "sage: G = Graph({1: [2], 3: [2, 4]})",
        "nx.Graph([(1, 2), (2, 3), ('3', '4')])",
        "The tree:\n\nfrom | to\n--- | ---\n`1` | 2\n2 | 3\n3 | 4",
        "id,name,parent_id\n1,a,NULL\n2,b,1\n3,c,2\n4,d,3",
        "node;parent\n1;1\n2;1\n3;2\n4;3",
        "id,parent\n1,\n2,1.0\n3,2.0\n4,3.0",
        "1 2 7\n2 3 9\n3 4 8",
        "1 2\n\n2 3\n3 4",
    ],
)
def test_more_ways_to_write_a_path(on, text):
    assert edges_of(on("label", text, "--json").json) == PATH


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("chain-cycle.txt", "cycle 1 - 2 - 3 - 4"),
        ("mathematica-triangle.txt", "cycle"),
        ("path.lgl", "lgl"),
        ("# a\nb 1\n# b\nc 1\n# c\nd 1\n", "LGL"),
        ("adjacency-rows.csv", "a vertex with its neighbours"),
        ("1 2 3\n2 4 5", "a vertex with its neighbours"),
        ("one-tree-a-line.txt", "a whole graph"),
        ("gentreeg-parents.txt", "gentreeg"),
        ("two-adjacency-lists.txt", "second graph"),
        ("1 2\n2 3\n\n1 2\n1 3", "second graph"),
        ("two-matrices.txt", "several adjacency matrices"),
        ("one-vertex.s6", "three vertices"),
        ("a,NA\nb,a\nc,a\nd,b", "has no parent"),
        ("id,parent\n1,0\n2,1\n3,2", "has no parent"),
        ("a,1-2-3\nb,a\nc,b", "syntax"),
        ("Edge[1, 2]\nEdge[2, 3]", "syntax"),
        ("Graph 1, order 3.\n3 2\n0 1  1 2\n", "showg"),
        ("Graph[{1 <-> 2, 2 <-> 3", "do not balance"),
        ("Graph[" + "{" * 999, "may nest"),
    ],
)
def test_what_is_refused(on, source, words):
    on("label", source).refused(words)


def test_gzip_is_unpacked_within_the_limit(run, tmp_path, monkeypatch):
    (path := tmp_path / "tree.csv.gz").write_bytes(packed := gzip.compress(b"1,2\n2,3\n3,4\n" + b"\n" * 9000))
    assert edges_of(run("label", path, "--json").json) == PATH
    path.write_bytes(packed[:-9])
    run("label", path).refused("cut short")
    path.write_bytes(packed)
    monkeypatch.setattr(reader, "MAX_BYTES", 5000)
    run("label", path).refused("limit of 5,000")


def graphviz(text, format):
    require(shutil.which("dot"), "Graphviz is not installed")
    return subprocess.run(["dot", f"-T{format}"], input=text, capture_output=True, text=True, check=True).stdout


VERTICES = st.sampled_from(["a", "b", "c", '"a\\\\b"', '"a\\b"', "<d>", "1", "a:p", '"c" + ""'])
LABELS = st.sampled_from(["", "", " [label=1]", ' [label="2"]', " [color=red][label=3]"])
STATEMENTS = st.recursive(
    st.builds("{} -> {}{}".format, VERTICES, VERTICES, LABELS) | st.sampled_from(["edge [label=4]", "edge [label=5]"]),
    lambda inner: st.builds(
        lambda title, body, end: f"{title} {{ {'; '.join(body)} /* }} */ }}{end}",
        st.sampled_from(["", "subgraph s", "subgraph t"]),
        st.lists(inner, max_size=3),
        st.sampled_from(["", "", " -> e"]),
    ),
    max_leaves=6,
)


@examples(1.2)
@given(strict=st.sampled_from(["", "strict "]), statements=st.lists(STATEMENTS, min_size=2, max_size=6))
def test_dot_is_read_as_graphviz_reads_it(strict, statements):
    def arcs(text):
        (graph,) = dot.read(text)
        names = list(graph.numbers)
        return sorted(
            (names[a], names[b], label or "") for (a, b), label in zip(graph.pairs, graph.labels, strict=True)
        )

    text = f"{strict}digraph {{ {'; '.join(statements)} }}"
    theirs = json.loads(graphviz(text, "dot_json"))
    names = [part["name"] for part in theirs.get("objects", [])]
    assert arcs(text) == sorted(
        (names[e["tail"]], names[e["head"]], e.get("label", "")) for e in theirs.get("edges", [])
    )


@pytest.mark.parametrize("name", ["late-default.dot", "reopened-subgraph.dot"])
def test_the_canonical_form_of_a_dot_file_gets_the_same_verdict(on, name):
    ran = on("verify", name)
    assert ran.status == 1 and on("verify", graphviz((FAULTS / name).read_text(), "canon")).out == ran.out


def test_graphviz_draws_our_names(on):
    drawn = graphviz(on("label", '"%a",b\nb,"c\\d"', "--format", "dot").out, "svg")
    assert ">%a<" in drawn and ">c\\d<" in drawn


def test_showg_itself(on):
    require(shutil.which("nauty-showg"), "nauty is not installed")
    star = nx.to_graph6_bytes(nx.star_graph(40), header=False)
    shown = subprocess.run(["nauty-showg"], input=star, capture_output=True, check=True).stdout.decode()
    assert on("label", shown, "--json").json["caterpillar"] == [40]


@pytest.mark.parametrize("text", ["vertex\n3\n4\n", "label\na\n", "0\n,2,b\n"])
def test_a_row_of_one_field_is_refused_as_that(run, tmp_path, text):
    (tmp_path / "a.csv").write_text(text)
    run("label", tmp_path / "a.csv").refused("one field")
