"""A graph with whatever labels and values it has, arrows or none, and how it is written in the data formats."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from proofcheck.errors import BadInput
from proofcheck.formats.labeling_json import SCHEMA, Json, json_member
from proofcheck.formats.writers import GRAPHML_START, csv_cell
from proofcheck.graphs.verifier import LabeledDigraph

MOST_DRAWN = 300  # vertices, and edges; from 500 vertices on, networkx needs SciPy for a layout
TOO_MANY_TO_DRAW = f"A drawing takes up to {MOST_DRAWN} vertices and {MOST_DRAWN} edges. Use DOT or GraphML."
Cell = int | str | None  # a fraction is text, and a label may be lacking


@dataclass(frozen=True)
class Part:
    """The vertices, or the edges."""

    ends: Sequence[tuple[int, ...]]  # of each: itself, or its tail and its head
    columns: Mapping[str, Sequence[Cell]] = field(default_factory=dict)  # label, and then sum or value
    term: str = ""  # what the sum or value is
    marked: frozenset[int] = frozenset()

    def cells(self, place: int) -> dict[str, Cell]:
        return {key: column[place] for key, column in self.columns.items() if column[place] is not None}


@dataclass(frozen=True)
class Annotated:
    title: str
    names: Sequence[str]
    vertices: Part
    edges: Part
    arrows: Sequence[bool]
    problem: str = ""

    @staticmethod
    def of(graph: LabeledDigraph, title: str) -> Annotated:
        vertices = Part([(v,) for v in range(len(graph.names))], {"sum": graph.totals}, "oriented sum")
        arcs = list(zip(graph.tails.tolist(), graph.heads.tolist(), strict=True))
        edges = Part(arcs, {"label": graph.labels.tolist()})
        return Annotated(title, list(map(str, graph.names)), vertices, edges, [True] * len(arcs))

    @property
    def is_directed(self) -> bool:
        return bool(self.arrows) and all(self.arrows)


# These write members of families, whose names have only letters, digits, commas, brackets and the like.


def json_pieces(graph: Annotated, more: Json) -> Iterator[str]:
    names, vertices, edges = graph.names, graph.vertices, graph.edges
    terms = {"vertex_term": vertices.term or None, "edge_term": edges.term or None}
    yield json.dumps({"schema": SCHEMA, **more, "directed": graph.is_directed, **terms})[:-1]
    yield from json_member("vertices", "[]", (json.dumps({"id": x} | vertices.cells(v)) for v, x in enumerate(names)))
    items = ({"from": names[x], "to": names[y]} | edges.cells(e) for e, (x, y) in enumerate(edges.ends))
    yield from json_member("arcs" if graph.is_directed else "edges", "[]", map(json.dumps, items))
    if "sum" in vertices.columns:
        yield f', "sums": {json.dumps(dict(zip(names, vertices.columns["sum"], strict=True)))}'
    yield "}\n"


def csv_pieces(graph: Annotated) -> Iterator[str]:
    names, vertices, edges = list(map(csv_cell, graph.names)), graph.vertices.columns, graph.edges.columns
    if len({x for ends in graph.edges.ends for x in ends}) < len(names):
        raise BadInput("CSV cannot hold a vertex without an edge. Use JSON, GraphML or DOT.")
    stated = {} if graph.is_directed else {"directed": "false"}
    yield ",".join(["from", "to", *edges, *(f"{end}_{key}" for key in vertices for end in ("from", "to")), *stated])
    for e, ends in enumerate(graph.edges.ends):
        cells = [*(column[e] for column in edges.values()), *(column[x] for column in vertices.values() for x in ends)]
        texts = ("" if cell is None else csv_cell(str(cell)) for cell in cells)
        yield "\n" + ",".join([*(names[x] for x in ends), *texts, *stated.values()])
    yield "\n"


def graphml_pieces(graph: Annotated) -> Iterator[str]:
    from xml.sax.saxutils import quoteattr  # slow to import

    names, parts = list(map(quoteattr, graph.names)), {"node": graph.vertices, "edge": graph.edges}
    yield GRAPHML_START
    for tag, part in parts.items():
        for key, column in part.columns.items():
            kind = "string" if any(isinstance(x, str) or abs(x or 0) >= 2**63 for x in column) else "long"
            yield f'  <key id="{tag}_{key}" for="{tag}" attr.name="{key}" attr.type="{kind}"/>\n'
    yield f'  <graph edgedefault="{"directed" if graph.is_directed else "undirected"}">\n'
    for tag, part in parts.items():
        for place, (x, *y) in enumerate(part.ends):
            data = "".join(f'<data key="{tag}_{key}">{cell}</data>' for key, cell in part.cells(place).items())
            yield f"    <{tag} {f'source={names[x]} target={names[y[0]]}' if y else f'id={names[x]}'}>{data}</{tag}>\n"
    yield "  </graph>\n</graphml>\n"


def dot_pieces(graph: Annotated) -> Iterator[str]:
    yield f"{'digraph' if graph.is_directed else 'graph'} member {{\n"
    for part in (graph.vertices, graph.edges):
        for place, ends in enumerate(part.ends):
            item = (" -> " if graph.is_directed else " -- ").join(f'"{graph.names[x]}"' for x in ends)
            said = {key if key == "label" else "xlabel": cell for key, cell in part.cells(place).items()}
            said |= {"label": f"\\N: {said['label']}"} if "label" in said and not ends[1:] else {}  # \N is its name
            said |= {"color": "red"} if place in part.marked else {}
            attributes = ", ".join(f'{key}="{cell}"' for key, cell in said.items())
            yield f"  {item} [{attributes}];\n"
    yield "}\n"
