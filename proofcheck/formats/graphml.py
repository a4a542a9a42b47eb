"""GraphML. networkx would drop nested graphs and merge edges that share an id, so we walk the XML ourselves."""

from collections.abc import Iterator
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from proofcheck.errors import BadInput, Captioned, clipped
from proofcheck.graphs.plain import PlainGraph, quoted


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _children(element: Element, tag: str) -> list[Element]:
    return [child for child in element if _tag(child) == tag]


def read(text: str) -> Iterator[PlainGraph]:
    if "<!ENTITY" in text:
        raise BadInput("This XML declares entities, which GraphML has no use for. Remove its DOCTYPE.")
    try:
        root = ElementTree.fromstring(text.lstrip())
    except ElementTree.ParseError as error:
        raise BadInput(f"This is not valid XML: {error}. Is the file cut short?") from None
    if _tag(root) != "graphml":
        raise BadInput(f"This XML is {clipped(_tag(root), 20)}, and we do not read that. Save it as GraphML.")
    keys = [key for key in _children(root, "key") if key.get("for", "all") in ("edge", "all")]
    for element in _children(root, "graph"):
        yield _graph(element, keys)


def _graph(element: Element, keys: list[Element]) -> PlainGraph:
    if _children(element, "hyperedge") or any(_children(child, "graph") for child in element):
        raise BadInput("This GraphML has hyperedges or nested graphs, which we do not read. Ungroup its nodes.")
    titles = {key.get("id"): str(key.get("attr.name") or key.get("id")) for key in keys}
    defaults = {titles[key.get("id")]: default.text for key in keys for default in _children(key, "default")}
    graph = PlainGraph(directed=True, unit="edge")
    for place, node in enumerate(_children(element, "node")):
        if (name := _name(node)) is None or graph.vertex(name) != place:
            raise BadInput(f"node {place + 1} has no id of its own. Give each node a different one.")
    declared = bool(graph.numbers)
    for place, edge in enumerate(_children(element, "edge"), 1):
        tail, head = edge.get("source"), edge.get("target")
        for end in (tail, head):
            if end is None or (declared and end not in graph.numbers):
                what = "lacks a source or a target" if end is None else f"mentions {quoted(end)}, which is no node"
                raise BadInput(f"edge {place} {what}. Make it join two of the nodes.")
        if edge.get("directed", "true" if element.get("edgedefault") == "directed" else "false") not in ("true", "1"):
            graph.directed = False
        values = {titles.get(data.get("key"), data.get("key", "")): data.text for data in _children(edge, "data")}
        drawn = {"label": shown} if (shown := edge.findtext(".//{*}EdgeLabel")) else {}  # yEd
        graph.edge(tail, head, graph.label_among(defaults | drawn | values))
        if (arrows := edge.find(".//{*}Arrows")) is not None:  # yEd
            graph.point(place - 1, arrows.get("source", "none") != "none", arrows.get("target", "none") != "none")
    return graph


def _name(node: Element) -> str | None:
    """The id, with the caption that yEd shows for it."""
    name, caption = node.get("id"), (node.findtext(".//{*}NodeLabel") or "").strip()
    if name is not None and caption and caption != name:
        name = Captioned(name)
        name.caption = caption
    return name
