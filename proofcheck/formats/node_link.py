"""JSON: node-link graphs, our own labelings (one a line), lists of pairs, and lists of neighbours by vertex."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

from proofcheck.errors import BadInput, clipped
from proofcheck.formats import adjacency, edge_lists
from proofcheck.formats.labeling_json import SCHEMA
from proofcheck.graphs.caterpillar import Caterpillar
from proofcheck.graphs.direction import fields_in
from proofcheck.graphs.plain import PlainGraph, quoted
from proofcheck.graphs.recognition import NoCaterpillar

_SHAPE = 'Write {"nodes": [{"id": "a"}, ...], "edges": [{"source": "a", "target": "b"}, ...]}.'
_LISTS = ("links", "edges", "arcs")
_NAMES = ("id", "name", "key")
_INNER = ("attributes", "data", "metadata")  # where graphology, Cytoscape and JGF keep what an edge has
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


def _unwrapped(data: Any) -> Any:
    """JGF has its nodes and edges inside `graph`, and Cytoscape inside `elements`."""
    if not isinstance(data, dict) or data.keys() & _LISTS:
        return data
    for key in ("graph", "elements"):
        inner = data.get(key)
        if key == "elements" and isinstance(inner, list) and all(isinstance(item, dict) for item in inner):
            nodes = [item for item in inner if "source" not in _fields(item)]
            inner = {"nodes": nodes, "edges": [item for item in inner if "source" in _fields(item)]}
        if isinstance(inner, dict) and inner.keys() & _LISTS:
            return inner | {"around": {name: value for name, value in data.items() if name != key}}
    return data


def _fields(item: dict[str, Any]) -> dict[str, Any]:
    """Cytoscape keeps even the id and the ends in `data`."""
    is_inside = isinstance(item.get("data"), dict) and not item.keys() & {*_NAMES, "source", "from"}
    return item["data"] if is_inside else item


def _graph(data: Any, labeled: bool) -> PlainGraph | Caterpillar:
    data = _unwrapped(data)
    if isinstance(data, list):
        return Caterpillar(data) if all(type(item) is int for item in data) else _linked({"edges": data}, labeled)
    if not isinstance(data, dict):
        raise BadInput(f"This JSON value is no graph. {_SHAPE}")
    if "schema" in data and data["schema"] != SCHEMA and "arcs" in data:
        raise BadInput(f"This labeling has schema {quoted(data['schema'])}, and we read {SCHEMA}. Upgrade proofcheck.")
    if "schema" in data and "error" in data:
        raise NoCaterpillar(clipped(str(data["error"]), 500))
    if data.keys() & _LISTS:
        return _linked(data, labeled)
    if isinstance(data.get("caterpillar"), list):
        return Caterpillar(data["caterpillar"])
    if not data or data.keys() & {"nodes", "adjacency", "elements"} or not all(type(v) is list for v in data.values()):
        raise BadInput(f"This JSON has no list of edges, links or arcs. {_SHAPE}")
    entries = ((place, name, list(map(_name, others))) for place, (name, others) in enumerate(data.items(), 1))
    return adjacency.graph_of(entries, unit="entry")


def _linked(data: dict[str, Any], labeled: bool) -> PlainGraph:
    lists = [key for key in _LISTS if data.get(key)]
    if len(lists) > 1:
        raise BadInput(f"This JSON has both {lists[0]} and {lists[1]}. Keep one of them.")
    links, nodes = data[lists[0]] if lists else [], data.get("nodes", data.get("vertices", []))
    if isinstance(nodes, dict) and all(isinstance(node, dict) for node in nodes.values()):  # JGF has them by id
        nodes = list(nodes)
    if not isinstance(links, list) or not isinstance(nodes, list):
        raise BadInput(f"Nodes and edges must be lists. {_SHAPE}")
    stated = fields_in({key: value for key, value in data.items() if key not in lists})
    if links and not nodes and all(isinstance(link, list) for link in links):
        rows = ([_name(part) for part in link if part not in (None, {})] for link in links)
        graph = edge_lists.graph_of(list(enumerate(rows, 1)), labeled, unit="edge")
        graph.heed(stated)
        return graph
    graph = PlainGraph(unit="edge")
    graph.heed(stated, of_graph=True)
    _fill(graph, nodes, [_link(link, place, graph) for place, link in enumerate(links, 1)])
    return graph


def _fill(graph: PlainGraph, nodes: list[Any], arcs: list[tuple[Any, Any, Any]]) -> None:
    """An end of an arc may be a node's name, its key or its place."""
    ends = [end for arc in arcs for end in arc[:2]]
    keys = {str(node["key"]) for node in nodes if isinstance(node, dict) and "key" in node}
    by_key = bool(keys) and keys.issuperset(map(str, ends))
    names = [_node(node, place, ("id", "key") if by_key else _NAMES) for place, node in enumerate(nodes)]
    for place, name in enumerate(names):
        if graph.vertex(name) != place:
            raise BadInput(f"Two nodes are called {quoted(name)}. Give each its own id.")
    # D3 links nodes by their place in the list. Where they have ids, no end may be one.
    are_places = all(type(end) is int and 0 <= end < len(names) for end in ends)
    has_ids = by_key or not all(isinstance(node, dict) and "id" not in _fields(node) for node in nodes)
    by_place = are_places and not (has_ids and any(str(end) in graph.numbers for end in ends))
    for place, (*pair, label) in enumerate(arcs, 1):
        tail, head = (names[end] if by_place else _node(end, None) for end in pair)
        if nodes and (unknown := [name for name in (tail, head) if name not in graph.numbers]):
            advice = "Add it there. If the ends are places in that list, give the nodes ids that are no numbers"
            raise BadInput(
                f"edge {place} mentions {quoted(unknown[0])}, which is not among the nodes."
                f" {advice if are_places else 'Add it there'}."
            )
        graph.edge(tail, head, label)


def _node(node: Any, place: int | None, keys: tuple[str, ...] = _NAMES) -> str:
    """D3 also writes a whole node as the end of a link."""
    if not isinstance(node, dict):
        return _name(node)
    fields = _fields(node)
    names = [fields[key] for key in keys if key in fields]
    return _name(names[0] if names else fields.get("index", node) if place is None else place)


def _link(link: Any, place: int, graph: PlainGraph) -> tuple[Any, Any, Any]:
    if isinstance(link, list) and len(link) in (2, 3):
        label = link[2] if len(link) == 3 else None
        return link[0], link[1], graph.read_attributes(label) if isinstance(label, dict) else label
    fields = _fields(link) if isinstance(link, dict) else {}
    for ends in (("source", "target"), ("from", "to")):
        if ends[0] in fields and ends[1] in fields:
            attributes = {name: value for name, value in link.items() if name not in ends}
            for key in _INNER:
                if isinstance(inner := attributes.get(key), dict):
                    attributes[key] = inner = {name: value for name, value in inner.items() if name not in ends}
                    attributes |= {f"{key}.{name}": value for name, value in inner.items()}
            return fields[ends[0]], fields[ends[1]], graph.read_attributes(attributes)
    raise BadInput(f"edge {place} has no source and target. {_SHAPE}")
