"""`verify` answers only where the file leaves no doubt about directions and labels."""

import json

import pytest

from tests.formats.test_misreads import on  # noqa: F401
from tests.formats.test_reading import edges_of

# ruff: noqa: F811
ARCS = [("p", "q", 1), ("r", "q", 2)]  # antimagic, and no longer once an arc is turned


def node_link(graph=None, edge=None):
    edges = [{"source": a, "target": b, "label": n} for a, b, n in ARCS]
    return json.dumps({"edges": [edges[0], edges[1] | (edge or {})]} | (graph or {}))


def graphml(graph="", edge="", name=""):
    keys = f'<key id="k" for="all" attr.name="{name}"/><key id="n" for="edge" attr.name="label"/>'
    edges = "".join(f'<edge source="{a}" target="{b}"><data key="n">{n}</data>{edge}</edge>' for a, b, n in ARCS)
    return f'<graphml>{keys}<graph edgedefault="directed">{graph}{edges}</graph></graphml>'


def gml(graph="", edge="", label="label"):
    edges = "".join(f'edge [ source "{a}" target "{b}" {label} {n} {edge} ] ' for a, b, n in ARCS)
    return f'graph [ directed 1 {graph} node [ id "p" ] node [ id "q" ] node [ id "r" ] {edges}]'


# Every place where a format can hold a field.
PLACES = {
    "column": lambda name, value: f"from,to,label,{name}\np,q,1,{value}\nr,q,2,{value}",
    "networkx": lambda name, value: f"p q {{'label': 1}}\nr q {{'label': 2, '{name}': '{value}'}}",
    "python": lambda name, value: f"nx.DiGraph([('p', 'q', 1), ('r', 'q', {{'label': 2, '{name}': '{value}'}})])",
    "json graph": lambda name, value: node_link({name: value}),
    "json options": lambda name, value: node_link({"options": {name: value}}),
    "json triples": lambda name, value: json.dumps({name: value, "edges": ARCS}),
    "json edge": lambda name, value: node_link(edge={name: value}),
    "json attributes": lambda name, value: node_link(edge={"attributes": {name: value}}),
    "jgf": lambda name, value: f'{{"graph": {node_link({name: value})}}}',
    "cytoscape": lambda name, value: f'{{"data": {{"{name}": "{value}"}}, "elements": {node_link()}}}',
    "graphml graph": lambda name, value: graphml(graph=f'<data key="k">{value}</data>', name=name),
    "graphml edge": lambda name, value: graphml(edge=f'<data key="k">{value}</data>', name=name),
    "gml graph": lambda name, value: gml(graph=f'{name} "{value}"'),
    "gml edge": lambda name, value: gml(edge=f'{name} "{value}"'),
    "dot graph": lambda name, value: f'digraph {{ {name}="{value}"; p -> q [label=1]; r -> q [label=2] }}',
    "dot edge": lambda name, value: f'digraph {{ p -> q [label=1]; r -> q [label=2, {name}="{value}"] }}',
}
DIRECTED = ["directed true", "isDirected 1", "undirected false", "Type Directed", "dir forward", "colour red"]
DOUBTFUL = ["directed false", "directed maybe", "is_directed -1", "undirected true", "bidirectional yes"]
DOUBTFUL += [
    "Type Non orienté",
    "edge_type mixed",
    "dir sideways",
    "Direction in",
    "arrows from",
    "flow_direction up",
    "note Ungerichtet",
]


@pytest.mark.parametrize("place", PLACES)
def test_one_rule_for_every_format(on, place):
    for field in DIRECTED:
        assert on("verify", PLACES[place](*field.split())).status == 0, field
    for field in DOUBTFUL:
        name, value = field.split(" ", 1)
        on("verify", PLACES[place](name, value)).refused("undirected", name, value)


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("type-column.csv", "Non orienté"),
        ("options-undirected.json", "type is undirected"),
        ("graphology.json", "type is undirected"),
        ("Source,Target,Type,Weight\np,q,Directed,1\nr,q,Suuntaamaton,2", "Suuntaamaton"),
        ("from,to,label,directed\np,q,1,yes\nr,q,2,", "directed is empty"),
        ("from,to,label,how\np,q,1,directed\nr,q,2,loose", "(how)' is loose"),
        ("from,how,to,label\np,--,q,1\nr,--,q,2", "how"),
        ("from,to,label,Directed (y/n)\np,q,1,y\nr,q,2,n", "is n"),
        ("from,to,label,arrow.mode\np,q,1,2\nr,q,2,1", "arrow.mode is 1"),
        ("p q 1 undirected\nr q 2 undirected", "column 4"),
        ("# Undirected graph: mine\np q 1\nr q 2", "heading"),
        (node_link({"options": {"type": "loose"}}), "loose"),
        (node_link({"options": {"edges": {"arrows": {"to": {"enabled": False}}}}}), "arrows is empty"),
        (node_link(edge={"arrows": {"to": True, "from": True}}), "to, from"),
        (node_link({"style": [{"selector": "edge", "style": {"target-arrow-shape": "none"}}]}), "arrow-shape"),
        (graphml().replace("<edge ", '<edge type="undirected" '), "type is undirected"),
        (graphml().replace(' edgedefault="directed"', ""), "edgedefault"),
        ("digraph { p -> q [label=1]; r -> q [label=2, arrowsize=0] }", "undirected"),
        ("Graph[{1 -> 2, 3 -> 2}, EdgeWeight -> {1, 2}, DirectedEdges -> False]", "DirectedEdges"),
        # No column serves twice, or against its name.
        ("no-from-column.csv", "Call them from and to"),
        ("from,weight\nb,1\nc,2", "three columns"),
        ("from,weight,label\nb,7,1\nc,7,2", "three columns"),
        ("source,type,label\nb,directed,1\nc,directed,2", "three columns"),
        ("to,other,label\nq,p,1\nq,r,2", "three columns"),
        ("from,to,to,label\np,q,r,1\nr,q,p,2", "three columns"),
        # The labels that are shown may not be the ones that would be read.
        ("xlabel.dot", "weight and xlabel"),
        ("digraph { p -> q [headlabel=2, weight=1]; r -> q [weight=2] }", "headlabel"),
        ("from,to,weight,xlabel\np,q,1,2\nr,q,2,2", "weight and xlabel"),
        (node_link(edge={"attributes": {"label": 1}}), "attributes.label"),
        (graphml(edge='<data key="k"><EdgeLabel>2</EdgeLabel></data>'), "EdgeLabel"),
        (gml(edge='LabelGraphics [ text "2" ]'), "LabelGraphics"),
    ],
)
def test_what_is_in_doubt_is_refused(on, source, words):
    on("verify", source).refused(words)


@pytest.mark.parametrize(
    "source",
    [
        "Source,Target,Type,Weight\np,q,Orienté,1\nr,q,Orienté,2",
        "from,to,label,type\np,q,1,\nr,q,2,",
        "from,to,label,directed,type\np,q,1,TRUE,path\nr,q,2,TRUE,leaf",
        "from,to,label\nundirected,type,1\nmutual,type,2",
        "from,to,weight,source_label\np,q,1,P\nr,q,2,R",
        "# An orientation of my undirected tree\np q 1\nr q 2",
        node_link({"directed": True}, {"type": "friend"}),
        node_link({"options": {"type": "directed"}}, {"attributes": {"type": "friend"}}),
        node_link({"sums": {"directed": 0}, "layout": {"direction": "LR"}}),
        node_link(edge={"arrows": {"to": {"enabled": True, "type": "arrow"}, "from": False}}),
        gml(edge='graphics [ type "line" arrow "last" ]'),
        "digraph { orientation=landscape; p -> q [xlabel=1, weight=1]; q -> r [weight=2, dir=back] }",
    ],
)
def test_what_is_beyond_doubt_is_verified(on, source):
    ran = on("verify", source)
    assert ran.status == 0, ran


NODES = [{"data": {"id": name}} for name in "pqr"]
EDGES = [{"data": {"source": a, "target": b, "label": n}} for a, b, n in ARCS]
DIALECTS = {
    "graphology": {
        "options": {"type": "directed"},
        "nodes": [{"key": name} for name in "pqr"],
        "edges": [{"source": a, "target": b, "attributes": {"label": n}} for a, b, n in ARCS],
    },
    "D3, by place": {
        "nodes": [{"id": name} for name in "pqr"],
        "links": [{"source": "pqr".index(a), "target": 1, "label": n} for a, _, n in ARCS],
    },
    "keys and names": json.loads(node_link({"nodes": [{"key": name, "name": "x"} for name in "pqr"]})),
    "names and keys": json.loads(node_link({"nodes": [{"key": 0, "name": name} for name in "pqr"]})),
    "D3, once run": {"links": [{"source": {"id": a}, "target": {"id": b}, "label": n} for a, b, n in ARCS]},
    "Cytoscape": {"elements": {"nodes": NODES, "edges": EDGES}},
    "Cytoscape, flat": {"elements": NODES + EDGES},
    "JGF": {"graph": json.loads(node_link({"nodes": {name: {} for name in "pqr"}}))},
}


@pytest.mark.parametrize("source", [*DIALECTS, "graphology.json", "links-by-position.json"])
def test_dialects_of_json(on, source):
    text = json.dumps(DIALECTS[source]) if source in DIALECTS else source
    assert edges_of(on("label", text, "--json").json) == {frozenset("pq"), frozenset("qr")}
    assert on("verify", text).status == (0 if source in DIALECTS else 2)


def test_ends_that_may_be_ids_or_places_are_refused(on):
    links = [{"source": 0, "target": 1}, {"source": 1, "target": 2}]
    on("label", json.dumps({"nodes": [{"id": n} for n in (1, 2, 3)], "links": links})).refused("places")


CYCLE = "\n1 2\n2 3\n3 4\n4 1\n1 3"


@pytest.mark.parametrize("source", ["sizes-nontree.txt", "5 4" + CYCLE, "6 5" + CYCLE, "3,3\na,b\nb,c\nc,a"])
def test_a_line_of_sizes_is_no_edge_in_any_graph(on, source):
    on("label", source, "--search").refused("numbers of vertices and edges", "--from edges")


def test_a_first_edge_that_gives_no_sizes_is_read(on):
    for source, *options in [["4 5" + CYCLE, "--from", "edges"], ["2 5" + CYCLE], [("4 5" + CYCLE).replace(" ", "--")]]:
        assert len(on("label", source, "--search", "--json", *options).json["arcs"]) == 6
