"""GML, decoded by networkx. Vertices take their labels as names if all have different ones, and else their ids."""

import re
from collections.abc import Iterator

from proofcheck.errors import BadInput, clipped
from proofcheck.graphs.direction import fields_in
from proofcheck.graphs.plain import PlainGraph


def _mended(text: str) -> str:
    # networkx reads ASCII alone, and its own message for a repeated edge does not have the user's names.
    text = re.sub(r"[^\x00-\x7f]", lambda match: f"&#{ord(match[0])};", text)
    # It also takes a quotation mark in a comment for the start of a string, and mends strings that span lines badly.
    text = re.sub(r'"[^"]*"|#[^\n]*', lambda part: part[0].replace("\n", "&#10;") if part[0][0] == '"' else "", text)
    if not re.search(r"\bmultigraph\s+[01]\b", text):
        text = re.sub(r'\A((?:"[^"]*"|[^"])*?\bgraph\s*\[)', r"\1 multigraph 1 ", text, count=1)
    return text


def read(text: str) -> Iterator[PlainGraph]:
    import networkx

    text = _mended(text)
    try:
        source = networkx.parse_gml(text, label=None)
    except (networkx.NetworkXError, RecursionError, ValueError, TypeError, AttributeError, IndexError) as error:
        problem = "it is nested too deeply" if isinstance(error, RecursionError) else clipped(str(error), 200)
        raise BadInput(f"This is not valid GML: {problem}. Save it again, or as an edge list.") from None
    labels = {node: str(label) for node, label in source.nodes(data="label") if label is not None}
    if len(set(labels.values())) < len(source):
        labels = {node: str(node) for node in source}
    if len(set(labels.values())) < len(source):
        raise BadInput("Two nodes have ids that differ only by quotation marks. Give each its own id.")
    graph = PlainGraph(source.is_directed(), unit="edge")
    # networkx takes any value of directed for a yes, "false" too.
    stated = re.findall(r'"[^"]*"|\bdirected\s+("[^"]*"|[^\s\]]+)', text)
    graph.heed([*(("directed", value.strip('"')) for value in stated if value), *fields_in(source.graph)])
    for node in source:
        graph.vertex(node)
    for e, (tail, head, data) in enumerate(source.edges(data=True)):
        look, caption = data.pop("graphics", None), data.pop("LabelGraphics", None)
        drawn = {"LabelGraphics.label": caption.get("text")} if isinstance(caption, dict) else {}
        graph.edge(tail, head, graph.read_attributes(data | drawn))
        # yEd draws an arrow only where it says so.
        if isinstance(look, dict) and ("yFiles" in text[:200] or look.keys() & {"arrow", "sourceArrow", "targetArrow"}):
            at_tail, at_head = (look.get(f"{end}Arrow", "none") != "none" for end in ("source", "target"))
            arrow = look.get("arrow")
            graph.point(e, at_tail or arrow in ("both", "first"), at_head or arrow in ("both", "last"))
    graph.numbers = {labels[node]: number for node, number in graph.numbers.items()}
    yield graph
