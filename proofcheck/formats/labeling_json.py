"""A labeling as a JSON object."""

import json
from collections.abc import Iterable, Iterator
from typing import Any

from proofcheck.graphs.labeling import Labeling
from proofcheck.graphs.verifier import LabeledDigraph

SCHEMA = 1
Json = dict[str, Any]


def dumped(data: Json) -> str:
    return json.dumps({"schema": SCHEMA, **data})


def json_member(key: str, brackets: str, items: Iterable[str]) -> Iterator[str]:
    yield f', "{key}": {brackets[0]}'
    yield from (f", {item}" if place else item for place, item in enumerate(items))
    yield brackets[1]


def json_pieces(graph: LabeledDigraph, more: Json | None = None) -> Iterator[str]:
    """One line, in pieces, since there may be millions of arcs."""
    names = [json.dumps(str(name)) for name in graph.names]
    yield f'{{"schema": {SCHEMA}'
    if isinstance(graph, Labeling):
        yield from json_member("caterpillar", "[]", map(str, graph.caterpillar.counts.tolist()))
        yield from json_member("path", "[]", names[: graph.run.k + 1])
    arcs = (f'{{"from": {tail}, "to": {head}, "label": {label}}}' for tail, head, label in graph.arcs_named(names))
    yield from json_member("arcs", "[]", arcs)
    yield from json_member("sums", "{}", (f"{name}: {total}" for name, total in zip(names, graph.totals, strict=True)))
    if isinstance(graph, Labeling):
        yield from json_member(
            "classes", "{}", (f'{name}: "{kind}"' for name, kind in zip(names, graph.kinds, strict=True))
        )
    yield from (f', "{key}": {json.dumps(value)}' for key, value in (more or {}).items())
    yield "}\n"


def graph_json(graph: LabeledDigraph) -> Json:
    return dict(json.loads("".join(json_pieces(graph))))
