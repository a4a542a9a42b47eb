"""A labeling as a JSON object."""

from typing import Any

from proofcheck.graphs.labeling import Labeling
from proofcheck.graphs.verifier import LabeledDigraph

Json = dict[str, Any]
SCHEMA = 1


def graph_json(graph: LabeledDigraph) -> Json:
    data: Json = {"schema": SCHEMA}
    if isinstance(graph, Labeling):
        data |= {"caterpillar": graph.caterpillar.counts.tolist(), "path": list(map(str, graph.path))}
    data["arcs"] = [{"from": str(tail), "to": str(head), "label": label} for tail, head, label in graph.arcs]
    data["sums"] = {str(name): total for name, total in graph.sums.items()}
    if isinstance(graph, Labeling):
        data["classes"] = {str(name): kind for name, kind in graph.classes.items()}
    return data
