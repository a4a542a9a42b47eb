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
    for element in _children(root, "graph"):
        yield _graph(element, _children(root, "key"))


def _graph(element: Element, keys: list[Element]) -> PlainGraph:
    if _children(element, "hyperedge") or any(_children(child, "graph") for child in element):
        raise BadInput("This GraphML has hyperedges or nested graphs, which we do not read. Ungroup its nodes.")
    keys = [key for key in keys if key.get("for") != "node"]
    titles = {key.get("id"): str(key.get("attr.name") or key.get("id")) for key in keys}

    def defaults(owner: str) -> dict[str, str | None]:
        own = (key for key in keys if key.get("for", "all") in (owner, "all"))
        return {titles[key.get("id")]: default.text for key in own for default in _children(key, "default")}

    def data_of(owner: Element) -> dict[str, str | None]:
        return {titles.get(data.get("key"), data.get("key", "")): data.text for data in _children(owner, "data")}

    graph = PlainGraph(directed=True, unit="edge")
    graph.heed((defaults("graph") | data_of(element)).items())
    for place, node in enumerate(_children(element, "node")):
        if (name := _name(node)) is None or graph.vertex(name) != place:
            raise BadInput(f"node {place + 1} has no id of its own. Give each node a different one.")
    declared, of_edges = bool(graph.numbers), defaults("edge")
    for place, edge in enumerate(_children(element, "edge"), 1):
        tail, head = edge.get("source"), edge.get("target")
        for end in (tail, head):
            if end is None or (declared and end not in graph.numbers):
                what = "lacks a source or a target" if end is None else f"mentions {quoted(end)}, which is no node"
                raise BadInput(f"edge {place} {what}. Make it join two of the nodes.")
        stated = [field for field in edge.items() if field[0] not in ("id", "source", "target")]
        graph.heed(stated if "directed" in edge.attrib else [("edgedefault", element.get("edgedefault")), *stated])
        values = data_of(edge)
        if shown := (edge.findtext(".//{*}EdgeLabel") or "").strip():  # yEd
            values["EdgeLabel.label" if values.get("label") else "label"] = shown
        graph.edge(tail, head, graph.read_attributes(of_edges | values))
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
