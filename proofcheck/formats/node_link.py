"""JSON: node-link graphs, our own labelings (one a line), lists of pairs, and lists of neighbours by vertex."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

from proofcheck.errors import BadInput, clipped
from proofcheck.formats import adjacency, edge_lists
from proofcheck.graphs.caterpillar import Caterpillar
from proofcheck.graphs.plain import PlainGraph, quoted
from proofcheck.graphs.recognition import NoCaterpillar

SCHEMA = 1
_SHAPE = 'Write {"nodes": [{"id": "a"}, ...], "edges": [{"source": "a", "target": "b"}, ...]}.'
_SPACE = re.compile(r"\s*")


def read(text: str, labeled: bool) -> Iterator[PlainGraph | Caterpillar | BadInput]:
    decoder, at = json.JSONDecoder(object_pairs_hook=_object), len(text) - len(text.lstrip())
    while at < len(text):
        try:
            data, at = decoder.raw_decode(text, at)
        except json.JSONDecodeError as error:
            raise BadInput(f"line {error.lineno}, column {error.colno}: This is not valid JSON: {error.msg}.") from None
        except RecursionError:
            raise BadInput(f"This JSON is nested too deeply. {_SHAPE}") from None
        except BadInput:
            raise
        except ValueError:
            raise BadInput("This JSON has a number with thousands of digits. Put long names in quotes.") from None
        at = _SPACE.match(text, at).end()  # type: ignore[union-attr]
        try:
            yield _graph(data, labeled)
        except BadInput as error:
            yield error


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    data = dict(pairs)
    if len(data) < len(pairs):
        twice = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise BadInput(f"One JSON object has the key {quoted(twice)} twice. Merge the two entries.")
    return data


def _name(value: Any) -> str:
    if isinstance(value, list) and all(isinstance(part, str | int | float) for part in value):
        return str(tuple(value))  # networkx writes a tuple as a list
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise BadInput(f"{clipped(json.dumps(value), 30)} cannot name a vertex. Use a string or a number.")
    return str(int(value) if isinstance(value, float) and value.is_integer() else value)


def _graph(data: Any, labeled: bool) -> PlainGraph | Caterpillar:
    if isinstance(data, list):
        return Caterpillar(data) if all(type(item) is int for item in data) else _linked({"edges": data}, labeled)
    if not isinstance(data, dict):
        raise BadInput(f"This JSON value is no graph. {_SHAPE}")
    if "schema" in data and data["schema"] != SCHEMA and "arcs" in data:
        raise BadInput(f"This labeling has schema {quoted(data['schema'])}, and we read {SCHEMA}. Upgrade proofcheck.")
    if "schema" in data and "error" in data:
        raise NoCaterpillar(clipped(str(data["error"]), 500))
    if data.keys() & {"links", "edges", "arcs"}:
        return _linked(data, labeled)
    if isinstance(data.get("caterpillar"), list):
        return Caterpillar(data["caterpillar"])
    if not data or data.keys() & {"nodes", "adjacency", "elements"} or not all(type(v) is list for v in data.values()):
        raise BadInput(f"This JSON has no list of edges, links or arcs. {_SHAPE}")
    entries = ((place, name, list(map(_name, others))) for place, (name, others) in enumerate(data.items(), 1))
    return adjacency.graph_of(entries, unit="entry")


def _linked(data: dict[str, Any], labeled: bool) -> PlainGraph:
    lists = [key for key in ("links", "edges", "arcs") if data.get(key)]
    if len(lists) > 1:
        raise BadInput(f"This JSON has both {lists[0]} and {lists[1]}. Keep one of them.")
    links, nodes = data[lists[0]] if lists else [], data.get("nodes", data.get("vertices", []))
    if not isinstance(links, list) or not isinstance(nodes, list):
        raise BadInput(f"Nodes and edges must be lists. {_SHAPE}")
    if links and not nodes and all(isinstance(link, list) for link in links):
        rows = [
            (place, [_name(part) for part in link if part not in (None, {})]) for place, link in enumerate(links, 1)
        ]
        graph = edge_lists.graph_of(rows, labeled, unit="edge")
        graph.directed = False if data.get("directed") is False else graph.directed
        return graph
    graph = PlainGraph({"true": True, "false": False}.get(str(data.get("directed")).lower()), unit="edge")
    names = [_node(node, place) for place, node in enumerate(nodes)]
    for place, name in enumerate(names):
        if graph.vertex(name) != place:
            raise BadInput(f"Two nodes are called {quoted(name)}. Give each its own id.")
    # d3 links nodes that have no id by their place in the list.
    by_place = bool(nodes) and all(isinstance(node, dict) and "id" not in node for node in nodes)
    for place, link in enumerate(links, 1):
        *ends, label = _link(link, place, graph)
        if by_place and all(type(end) is int and 0 <= end < len(names) for end in ends):
            ends = [names[end] for end in ends]
        tail, head = map(_name, ends)
        if nodes and (unknown := [name for name in (tail, head) if name not in graph.numbers]):
            raise BadInput(f"edge {place} mentions {quoted(unknown[0])}, which is not among the nodes. Add it there.")
        graph.edge(tail, head, label)
    return graph


def _node(node: Any, place: int) -> str:
    return _name(node.get("id", node.get("name", place)) if isinstance(node, dict) else node)


def _link(link: Any, place: int, graph: PlainGraph) -> tuple[Any, Any, Any]:
    if isinstance(link, list) and len(link) in (2, 3):
        return link[0], link[1], link[2] if len(link) == 3 else None
    for tail, head in (("source", "target"), ("from", "to")):
        if isinstance(link, dict) and tail in link and head in link:
            return link[tail], link[head], graph.label_among(link)
    raise BadInput(f"edge {place} has no source and target. {_SHAPE}")
