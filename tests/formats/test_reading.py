import json
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from proofcheck import BadInput, label, verify
from proofcheck.formats.reader import Request, graphs_in
from proofcheck.graphs.plain import PlainGraph
from proofcheck.strategies import caterpillars
from tests.conftest import examples

SAMPLES = Path(__file__).parent / "samples"
GOOD = sorted(path.name for path in SAMPLES.iterdir() if not path.name.startswith(("bad-", "labeled-")))


def edges_of(labeling):
    return {frozenset((arc["from"], arc["to"])) for arc in labeling["arcs"]}


@pytest.fixture
def read(run, tmp_path):
    def read(text, *options, name="graph.txt", command="label"):
        (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return run(command, tmp_path / name, "--json", *options)

    return read


@pytest.mark.parametrize("name", GOOD)
def test_typed_samples(run, name):
    found = run("label", SAMPLES / name, "--json").json
    assert found["caterpillar"] in ([2, 0, 3], [3, 0, 2])
    special = {"Nord Est", "Lleida", "C#", "Mataró", "a, b", "<b>x</b>", "=1+1", "50% & $_"}
    assert set(found["sums"]) == (special if "names" in name else set("01234567" if name[-1] == "6" else "12345678"))


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("bad-missing-separator.txt", "line 7 has one field"),
        ("bad-duplicate-edge.txt", "line 8 repeats line 2"),
        ("bad-triangle-and-edge.txt", "cycle 1 - 2 - 3 - 1"),
        ("bad-spider.txt", "c has three neighbours that are not leaves"),
        ("bad-byte.g6", "'!' is outside graph6"),
        ("bad-truncated.s6", "not connected"),
        ("bad-single-edge.txt", "at least three vertices"),
    ],
)
def test_bad_samples(run, name, words):
    run("label", SAMPLES / name).refused(name, words)


@pytest.mark.parametrize(
    ("name", "problems"),
    [
        ("labeled-figure-2.csv", []),
        ("labeled-collision.csv", ["a and b both have sum -1"]),
        ("labeled-repeat.csv", ["label 1 is used twice", "label 2 is never used"]),
    ],
)
def test_labeled_samples(run, name, problems):
    ran = run("verify", SAMPLES / name, "--json")
    assert (ran.status, ran.json["antimagic"], ran.json["problems"]) == (bool(problems), not problems, problems)


@pytest.mark.parametrize(
    ("name", "counts"),
    [
        ("navigraph_path.gml", [1, *[0] * 8, 1]),
        ("navigraph_path.graphml", [1, *[0] * 8, 1]),
        ("pydot_tree.dot", [2, 1, 0, 2]),
        ("polyply_single_branch.json", [2, 1]),
        ("networkx_test.edgelist", [1, 1]),
        ("pydot_jcctree.dot", 20),
        ("polyply_PPI.json", 14),
        ("glasgow_trident.csv", 9),
    ],
)
def test_other_peoples_files(run, shared, name, counts):
    path = shared / "samples" / "public" / name
    if isinstance(counts, list):
        assert run("label", path, "--json").json["caterpillar"] in (counts, counts[::-1])
    else:
        run("label", path).refused("a tree but no caterpillar")
        assert [len(graph.numbers) for graph in graphs_in(str(path), Request())] == [counts]


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("a,b\r\nb,c\r\nc,d\r\n", "a b c d"),
        ("a b\rb c\rc d", "a b c d"),
        ("from,to\nto,c\nc,d", "from to c d"),
        ("u v\n1 2\n2 3\n3 4", "1 2 3 4"),
        ("My small tree\n\n1 2\n2 3\n3 4", "1 2 3 4"),
        ("My small tree\na,b\nb,c\nc,d", "a b c d"),
        ("Tree 1\nsource target\n1 2\n2 3\n3 4", "1 2 3 4"),
        ("Origen;Destí\n1;2\n2;3\n3;4", "1 2 3 4"),
        ("sep=;\nNode 1;Node 2;Note\na;b;x, y\nb;c;\nc;d;z\n;;total", "a b c d"),
        (",source,target\n0,a,b\n1,b,c\n2,c,d", "a b c d"),
        ("id,weight,target,source\n7,1,b,a\n8,1,c,b\n9,1,d,c", "a b c d"),
        (",,\n,a,,b\n,b,,c\n,c,,d", "a b c d"),
        ("1,2.0\n2,3.0\n3,4.0", "1 2 3 4"),
        ("1 2 0,5\n2 3 1,5\n3 4 2,5", "1 2 3 4"),
        ("1 2 1\n2 3 1\n3 4 1", "1 2 3 4"),
        ("1 2 {'weight': 3, 'c': 'x y'}\n2 3 {'weight': 4}\n3 4 {}", "1 2 3 4"),
        ("1\t\t2\n2 3\n  3\t4\t", "1 2 3 4"),
        ("1,\t2\n2,\t3\n3,\t4", "1 2 3 4"),
        ("a b,\nb c,\nc d", "a b c d"),
        ("a -> b\nb -> c\nc -> d", "a b c d"),
        ("Figure 2\n1 2\n2 3\n3 4", "1 2 3 4"),
        ("1,2; 2,3; 3,4", "1 2 3 4"),
        ("{1 <-> 2, 2 <-> 3, 3 <-> 4}", "1 2 3 4"),
        ("[1 2; 2 3; 3 4]", "1 2 3 4"),
        ("start,end,source,target\n7,8,a,b\n8,9,b,c\n9,10,c,d", "a b c d"),
        ('"from" "to"\n"1" "a" "b"\n"2" "b" "c"\n"3" "c" "d"', "a b c d"),
        (",0,1\n0,a,b\n1,b,c\n2,c,d", "a b c d"),
        ("1,1.0\n1.0,2.0\n2.0,3", "1 1.0 2.0 3"),
        ("a -> b: 1\nb -> c 2\nc -> d 3 # leaf", "a b c d"),
        ("1: 2 // root\n2: 3\n3: 4\n4: -", "1 2 3 4"),
        ("G = {0: [1], 2: [1, 3]}", "0 1 2 3"),
        (", ".join(f"{{{n}, {n + 1}}}" for n in range(200)), " ".join(map(str, range(201)))),
        ("1-2\n2-3\n3-4", "1 2 3 4"),
        ("# a, tree\n#from to\n1 2 # first\n2 3\n#3 1\n3 4", "1 2 3 4"),
        ("#1,#2\n#2,#3\n#3,#4", "#1 #2 #3 #4"),
        ("a #2\n#2 C#\nC# d", "a #2 C# d"),
        ("New_York\tSan_José\nSan_José\ta,_b\na,_b\td".replace("_", " "), "New_York San_José a,_b d"),
        ('"a a" b\nb "c c"\n"c c" d', "a_a b c_c d"),
        ("(0, 0) (0, 1)\n(0, 1) (0, 2)\n(0, 2) (0, 3)", "(0,_0) (0,_1) (0,_2) (0,_3)"),
        ("edges = [('a', 'b'),\n ('b', 'c,)'), ('c,)', 'd')]", "a b c,) d"),
        ("{{1, 2}, {2, 3}, {3, 4}}", "1 2 3 4"),
        ("[(1, 2, None), (2, 3, None), (3, 4, None)]", "1 2 3 4"),
        ("(1,2)\n(2,3)\n(3,4)", "1 2 3 4"),
        ("(1 2), (2 3), (3 4)", "1 2 3 4"),
        ('[["a", "b"], ["b", "c"], ["c", "d"]]', "a b c d"),
        ("b: a, c\nc: d", "a b c d"),
        ("a a: b\nb: a a, c\nc: b d\nd:", "a_a b c d"),
        ("\nGraph 1, order 4.\n  0 : 1;\n  1 : 0 2;\n  2 : 1 3;\n  3 : 2;\n", "0 1 2 3"),
        ("{1: [2], 2: [1, 3],\n 3: [4]}", "1 2 3 4"),
        ('{"a": ["b"], "b": ["c"], "c": ["d"]}', "a b c d"),
        (
            '{"nodes": [{"name": "a"}, {"name": "b"}, {"name": "c"}, {"name": "d"}], "links": [[0,1],[1,2],[2,3]]}',
            "a b c d",
        ),
        (
            '/* x */ strict graph G { a:p:n -- "b:1":q; "b:1" -- a; node [shape=box]; "b:" + "1" -- <c> -- d; x=y }',
            "a b:1 c d",
        ),
        (
            'graph [ node [ id 1 label "é" ] node [ id 2 label "b" ] node [ id 3 label "c" ] node [ id 4 label "d" ]\n'
            "edge [ source 1 target 2 ] edge [ source 2 target 3 ] edge [ source 3 target 4 ] ]",
            "é b c d",
        ),
        ("```csv\na,b\nb,c\nc,d\n```\n", "a b c d"),
        ("Ch\n".encode("utf-16"), "0 1 2 3"),
    ],
)
def test_ways_to_write_a_path(read, text, names):
    path = [name.replace("_", " ") for name in names.split()]
    assert edges_of(read(text).json) == set(map(frozenset, nx.utils.pairwise(path)))


@pytest.mark.parametrize("text", ["2,0,3", "\ufeff2, 0, 3,\r\n", "[2, 0, 3]", "# mine\n2;0;3\n;;\n", '"2","0","3"'])
def test_a_lone_line_of_numbers_is_leaf_counts(read, text):
    assert read(text).json["caterpillar"] == [2, 0, 3]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "no graph here"),
        ("from,to\n", "no graph here"),
        ("0,2,1", "0 at an end"),
        ("2 0 3", "with commas"),
        ("1 2 3\n2 4\n3 5", "third field"),
        ("Nord Est Lleida\nLleida Reus\nReus Vic", "third field"),
        ("node 1 node 2\nnode 2 node 3\nnode 3 node 4", "third field"),
        ("e1,a,b\ne2,b,c\ne3,b,d", "third field"),
        ("0,1,2\n1,2,3\n2,2,4", "number the rows"),
        ("4 3\n0 1\n1 2\n2 3", "numbers of vertices and edges"),
        ("0 1 0\n1 0 1\n0 1 0", "adjacency matrix"),
        (";a;b;c\na;0;1;0\nb;1;0;1\nc;0;1;0", "adjacency matrix"),
        ("e 1 2\ne 2 3\ne 3 4", "Every row has e"),
        ("1 pp 2\n3 pp 2", "Every row has pp"),
        ("1 A\n2 B\n3 C\n#\n1 2\n2 3", "TGF"),
        ('{"source": [1, 2], "target": [2, 3]}', "by columns"),
        ("1 -> 2\n2 -> 3\n2 -> 4, 5", "line 3 seems to have more"),
        ("12\n2 3\n3 4", "line 1 has one field"),
        ("ab\nb c\nc d", "line 1 has one field"),
        ("a,b\nb c\nc,d", "line 2 has one field"),
        ("from,to\na,b\nb,c,d", "line 3 has more fields"),
        ('a,b\nb,"c\nc,d', "line 2: A quote is never closed"),
        ("#x,b\nb,c\nc,d", "may be a comment"),
        ("p,q\na,b\nb,c\nc,d", "If line 1 is a header"),
        ("a,b\nc,d\nd,e\ne,f", "a, b are cut off"),
        ("1 2\n2 2\n2 3", "line 2 joins 2 to itself"),
        ("[(1, 2), (2, 3), (3,", "in no pair"),
        ("[(1, 2), (2, 3)", "do not balance"),
        ("1: 2 2\n2: 3", "twice"),
        ("1: 2\n2: 3\n3 4", "line 3"),
        ("1: 2\n2: 3\n4:", "4 is cut off"),
        ("*Vertices 3\n*Edges\n1 2\n2 3", "Pajek"),
        ("p edge 3 2\ne 1 2\ne 2 3", "DIMACS"),
        ("%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 2", "Matrix Market"),
        ("((a,b),(b,c));", "Newick"),
        ('<?xml version="1.0"?><gexf/>', "gexf"),
        ('<!DOCTYPE x [<!ENTITY a "b">]><graphml/>', "entities"),
        ('<graphml><graph><node id="a"><graph/></node></graph></graphml>', "nested graphs"),
        (b"PK\x03\x04", "workbook"),
        (b"\x00\x01\x02\x03\x00\x00", "not a text file"),
        ("&DI?AO?", "digraph6"),
        (":~~~~~~~~", "the limit is 20,000,000"),
        (":~~?@????", "not connected"),
        (">>graph6<<GhD?_", "takes 6 characters"),
        ("graph { a -- b -- c } junk", "'junk'"),
        ("graph { a -- b -- c", "the end of the file"),
        ("graph {\n a -> b }", "line 2"),
        ("graph { a -- 1b }", "double quotes"),
        ("graph {" + "{" * 500, "may nest"),
        ('{"a": ' * 100_000, "nested too deeply"),
        ('{"a": ["b"], "a": ["c"]}', "key a twice"),
        ('{"nodes": [{"id": 1}, {"id": "1"}], "links": []}', "Two nodes"),
        ('{"nodes": [{"id": "a"}], "links": [{"source": 0, "target": 1}]}', "not among the nodes"),
        ('{"schema": 2, "arcs": []}', "Upgrade"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_what_cannot_be_read_for_sure_is_refused(read, text, words):
    ran = read(text)
    assert (ran.status, words in ran.err) == (2, True), ran


def test_options_settle_what_is_ambiguous(read):
    assert read("3 2\n2 1\n1 0", "--from", "edges").json["caterpillar"] == [1, 1]
    assert len(read("2,0,3\n1,1\n", "--from", "counts").out.splitlines()) == 2
    assert "Юг" in read("Юг,b\nb,c".encode("cp1251"), "--encoding", "cp1251").json["sums"]
    assert "only the first two" in read("1 2 7\n2 3 5").err
    assert "If that is a comment" in read("a,b\nb,c # last").err
    assert "Windows-1252" in read("Юг,b\nb,c".encode("cp1251")).err


WRITERS = [
    lambda graph: "\n".join(nx.generate_edgelist(graph)),
    lambda graph: "\n".join(nx.generate_gml(graph)),
    lambda graph: "\n".join(nx.generate_graphml(graph)),
    lambda graph: json.dumps(nx.node_link_data(graph, edges="links")),
    lambda graph: str(nx.to_dict_of_lists(graph)),
    lambda graph: str(nx.to_dict_of_dicts(graph)),
    lambda graph: nx.to_graph6_bytes(graph, nodes=sorted(graph)).decode(),
    lambda graph: nx.to_sparse6_bytes(graph, header=False).decode(),
]


@given(caterpillar=caterpillars(), random=st.randoms(use_true_random=False), write=st.sampled_from(WRITERS))
def test_whatever_networkx_writes_is_the_same_tree(tmp_path_factory, caterpillar, random, write):
    names = random.sample(range(caterpillar.m + 1), caterpillar.m + 1)
    graph = nx.empty_graph(caterpillar.m + 1)
    graph.add_edges_from((names[a], names[b]) for a, b in caterpillar.to_networkx().edges)
    path = tmp_path_factory.mktemp("graph") / "graph"
    path.write_text(write(graph))
    (found,) = graphs_in(str(path), Request())
    labeling = label(found)
    assert labeling.caterpillar in (caterpillar, caterpillar.reversed())
    assert {frozenset(map(int, arc[:2])) for arc in labeling.arcs} == set(map(frozenset, graph.edges))


def test_a_networkx_graph_keeps_its_names():
    graph = nx.Graph([((0, 0), 1), (1, "1"), ("1", 2.5), (1, frozenset())])
    result = label(graph, seed=1).to_networkx()
    assert set(map(frozenset, result.edges)) == set(map(frozenset, graph.edges))
    assert verify(result).antimagic
    with pytest.raises(BadInput, match="cycle"):
        label(nx.cycle_graph(5))


def test_a_long_spine_needs_no_recursion():
    assert label(nx.path_graph(20_000)).caterpillar.m == 19_999


PIECES = [
    *"ab12 ,;:\t\n\"'#()[]{}<>~?-",
    "graph",
    "from,to\n",
    " -- ",
    '"edges":',
    "<graphml>",
    "node [",
    "Graph[",
    " <-> ",
    "|",
    "parent",
    "NA",
    "\x00",
    "é",
]


@examples(15)
@given(pieces=st.lists(st.sampled_from(PIECES), max_size=25), labeled=st.booleans())
def test_any_text_is_read_or_refused(tmp_path_factory, pieces, labeled):
    path = tmp_path_factory.getbasetemp() / "fuzzed"
    path.write_text("".join(pieces), encoding="utf-8")
    try:
        for graph in graphs_in(str(path), Request(labeled=labeled)):
            if isinstance(graph, PlainGraph) and labeled:
                assert len(graph.labeled().arcs) == len(graph.labels)
            elif not isinstance(graph, BadInput):
                assert verify(label(graph)).antimagic
    except BadInput as error:
        assert str(error).endswith((".", "?"))
