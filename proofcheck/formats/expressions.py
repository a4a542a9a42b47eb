"""Graphs as Mathematica, Maple, Sage and Python print them: a list of edges or a dictionary, perhaps in Graph(...)."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from proofcheck.errors import BadInput, clipped
from proofcheck.formats import adjacency
from proofcheck.formats.arrows import ARROW, direction
from proofcheck.formats.names import CHAIN, QUOTED, unquoted
from proofcheck.graphs.plain import PlainGraph, quoted

MAX_NESTING = 20
_SPELLED = {r"\[UndirectedEdge]": "<->", r"\[DirectedEdge]": "->", r"\[Rule]": "->", "\uf3d4": "<->", "\uf3d5": "->"}
_EDGES = {"UndirectedEdge": "<->", "TwoWayRule": "<->", "DirectedEdge": "->", "Rule": "->"}
_COMMENT = r"\(\*.*?\*\)|#[^\n]*"
_TOKEN = re.compile(
    rf"(?P<blank>\s+|{_COMMENT})|(?P<arrow>{'|'.join(map(re.escape, _SPELLED))}|{ARROW})|(?P<mark>:=|[\[\](){{}},:=;])"
    rf"|(?P<name>{QUOTED}|(?:\w+(?::-|\.))*+(?:(?!{ARROW})[^\s\[\](){{}},:=;\\\uf3d4\uf3d5])+)",
    re.DOTALL,
)
_START = re.compile(
    rf"(?:\s|{_COMMENT})*+(?:(?:Out|In)\[\d+\]:?=|sage:|>{{1,3}})?\s*(?:\w+\s*:?=\s*)?(?=[\[({{]|(?:\w+(?::-|\.))*\w+\s*[\[(])",
    re.DOTALL,
)
_CALL = r"(?:\w+(?::-|\.))*(?:Multi)?(?:Graph|Di[gG]raph|TreeGraph)"
_CLOSING = {"(": ")", "[": "]", "{": "}"}


@dataclass
class Node:
    """A name, a list in brackets with perhaps a name before it, or two nodes joined by an arrow, : or =."""

    line: int
    name: str = ""
    bracket: str = ""
    joint: str = ""
    parts: list[Node] = field(default_factory=list)

    @property
    def is_name(self) -> bool:
        return not (self.bracket or self.joint)


def begins(text: str) -> bool:
    """Whether the text is one of these expressions, and not a plain list of pairs."""
    if not (start := _START.match(text)):
        return False
    rest = text[start.end() : start.end() + 2000]
    if re.match(rf"(?:{_CALL})\s*[\[(]|[\[{{]?\s*(?:{'|'.join(_EDGES)}|Labeled|Style)\[", rest):
        return True
    first = rf"(?:{QUOTED}|\([^()]*\)|[^\s\[\](){{}},:=;\\]+?)\s*"
    joint = rf"(?:{'|'.join(map(re.escape, _SPELLED))}|{ARROW})"
    return bool(re.match(rf"\{{\s*{first}:|[\[{{(]+\s*(?:{first}{joint}|(?:{CHAIN})\s*[,\]}}])", rest))


def read(text: str, labeled: bool) -> Iterator[PlainGraph]:
    """Each list or Graph is one graph. Edges that stand alone, one a line, make one together."""
    parser, alone = _ExpressionParser(text), []
    while parser.kind != "end":
        node = parser.node(0)
        while node.joint in ("=", ":=") or (node.joint == ":" and node.parts[0].name == "sage"):
            node = node.parts[1]
        if node.joint or node.name in _EDGES:
            alone.append(node)
        else:
            yield _graph(node, labeled)
        while parser.accept(",", ";", ":"):
            pass
    if alone:
        yield _graph(Node(alone[0].line, bracket="{", parts=alone), labeled)


class _ExpressionParser:
    def __init__(self, text: str) -> None:
        self.text, self.at, self.line = re.sub(r"(?m)^(?:(?:Out|In)\[\d+\]:?=|>{1,3} )", "", text), 0, 1
        self.kind = self.token = ""
        self.advance()

    def advance(self) -> str:
        taken, self.kind = self.token, "blank"
        while self.kind == "blank":
            self.line += self.token.count("\n")
            match = _TOKEN.match(self.text, self.at)
            if match is None and self.at < len(self.text):
                self.token = self.text[self.at : self.at + 20]
                raise self.unexpected()
            self.kind, self.token = (str(match.lastgroup), match[0]) if match else ("end", "")
            self.at += len(self.token)
        return taken

    def accept(self, *marks: str) -> str:
        return self.advance() if self.kind == "mark" and self.token in marks else ""

    def unexpected(self) -> BadInput:
        if self.kind == "end":
            return BadInput(f"line {self.line}: The brackets do not balance. Is the list cut short?")
        return BadInput(f"line {self.line}: Cannot read on from '{clipped(self.token, 30)}'. Is a comma missing?")

    def node(self, depth: int) -> Node:
        if depth > MAX_NESTING:
            raise BadInput(f"line {self.line}: Brackets may nest {MAX_NESTING} deep. Give a plain list of edges.")
        left = self.operand(depth)
        if self.kind == "arrow" or (self.kind == "mark" and self.token in (":", "=", ":=")):
            joint = self.advance()
            if self.kind != "end":  # Maple may end a command with a colon
                return Node(left.line, joint=_SPELLED.get(joint, joint), parts=[left, self.node(depth + 1)])
            if joint != ":":
                raise self.unexpected()
        return left

    def operand(self, depth: int) -> Node:
        node, is_word = Node(self.line), self.kind == "name" and self.token[0] not in "\"'“"
        if self.kind == "name":
            node.name = unquoted(self.advance())
            if is_word and re.fullmatch(CHAIN, node.name):
                return Node(
                    node.line, joint="--", parts=[Node(node.line, name) for name in re.split("[-–]", node.name)]
                )
            if not (is_word and self.token in ("(", "[") and self.line == node.line):
                return node
        if not (bracket := self.accept(*_CLOSING)):
            raise self.unexpected()
        node.bracket = bracket
        while not self.accept(_CLOSING[bracket]):
            node.parts.append(self.node(depth + 1))
            if not self.accept(",") and self.token != _CLOSING[bracket]:
                raise self.unexpected()
        return node


def _refused(node: Node, what: str) -> BadInput:
    return BadInput(f"line {node.line}: {what} Write the edges as {{1 <-> 2, 2 <-> 3}} or [(1, 2), (2, 3)].")


def _name(node: Node) -> str:
    """A vertex may also be a pair of coordinates, or an indexed name such as v[1]."""
    if node.joint or node.name in _EDGES or not all(part.is_name for part in node.parts):
        raise _refused(node, "There is more here than a vertex's name.")
    inside = ", ".join(part.name for part in node.parts)
    return f"{node.name}{node.bracket}{inside}{_CLOSING[node.bracket]}" if node.bracket else node.name


def _arguments(node: Node, graph: PlainGraph) -> tuple[Node, dict[str, Node]]:
    """The edges and the options of a call such as Graph(...). Its vertices and direction go into the graph."""
    if not re.fullmatch(_CALL, node.name) or not node.bracket:
        raise _refused(node, f"{quoted(node.name)} is no list of edges.")
    options = {part.parts[0].name: part.parts[1] for part in node.parts if part.joint}
    lists = [part for part in node.parts if part.bracket]
    words = [part.name for part in node.parts if part.is_name]
    if len(lists) not in (1, 2) or (
        len(lists) == 2 and not all(part.is_name or part.bracket == "(" for part in lists[0].parts)
    ):
        raise _refused(node, f"This {node.name} is not given by its edges.")
    numbered = (str(n) for word in words if word.isdigit() and len(word) < 8 for n in range(1, int(word) + 1))
    for name in map(_name, lists[0].parts) if len(lists) == 2 else numbered:
        graph.vertex(name)
    # Mathematica's Graph[...] and Maple's Graph({...}) may have arcs. In Python they need a DiGraph.
    in_python = node.bracket == "(" and (lists[-1].bracket != "{" or any(p.joint == ":" for p in lists[-1].parts))
    if (in_python and "Di" not in node.name) or "undirected" in words:
        graph.directed = False
    graph.heed((name, value.name) for name, value in options.items())
    return lists[-1], options


def _graph(node: Node, labeled: bool) -> PlainGraph:
    graph = PlainGraph()
    node, options = _arguments(node, graph) if node.name else (node, {})
    if node.parts and all(part.joint == ":" for part in node.parts):
        return _dictionary(node, labeled and graph.directed is None)
    for part in node.parts:
        _add_edge(graph, part)
    if (weights := options.get("EdgeWeight")) and len(weights.parts) == len(graph.labels) and weights.parts[0].is_name:
        graph.labels, graph.columns = [_name(part) for part in weights.parts], "labels from EdgeWeight"
    return graph


def _add_edge(graph: PlainGraph, node: Node, label: str | None = None) -> None:
    parts, arrow = node.parts, _EDGES.get(node.name, node.joint)
    if node.name in ("Labeled", "Style") and parts:
        _add_edge(graph, parts[0], _name(parts[1]) if node.name == "Labeled" and len(parts) > 1 else label)
    elif node.bracket == "[" and len(parts) == 2 and parts[0].bracket in ("[", "{") and parts[1].is_name:
        _add_edge(graph, parts[0], parts[1].name)  # Maple's [[1, 2], weight]
    elif (
        arrow in (":", "=", ":=") or len(parts) < 2 or (len(parts) > 3 and not node.joint) or (node.name and not arrow)
    ):
        raise _refused(node, "This is no edge.")
    else:
        if (arrow and not direction(arrow)) or (not arrow and node.bracket == "{"):
            graph.directed = False
        if len(parts) == 3 and not node.joint:
            extra = parts[2]
            label = (
                graph.read_attributes(_attributes(extra))
                if extra.bracket
                else None
                if extra.name == "None"
                else extra.name
            )
            parts = parts[:2]
        for pair in itertools.pairwise(parts):
            tail, head = map(_name, pair[::-1] if arrow and direction(arrow) < 0 else pair)
            graph.edge(tail, head, label, node.line)


def _attributes(node: Node) -> dict[str, str]:
    return {part.parts[0].name: part.parts[1].name for part in node.parts if part.joint == ":"}


def _dictionary(node: Node, as_arcs: bool) -> PlainGraph:
    """{1: [2, 3]} lists neighbours, and {1: {2: 5}} gives the edge from 1 to 2 the label 5."""
    entries, arcs = [], PlainGraph()
    for key, value in (part.parts for part in node.parts):
        if not value.bracket or (value.name and value.parts):
            raise BadInput(
                f"line {key.line}: The neighbours of {quoted(_name(key))} need brackets. Write {{1: [2, 3]}}."
            )
        neighbours = [_name(part.parts[0] if part.joint == ":" else part) for part in value.parts]
        entries.append((key.line, _name(key), neighbours))
        arcs.vertex(_name(key))
        for name, part in zip(neighbours, value.parts, strict=True):
            data = part.parts[1] if part.joint == ":" else Node(key.line)
            arcs.edge(
                _name(key), name, arcs.read_attributes(_attributes(data)) if data.bracket else data.name, key.line
            )
    pairs = set(map(tuple, arcs.pairs.tolist()))
    if as_arcs and any(arcs.labels) and any((b, a) not in pairs for a, b in pairs):
        arcs.columns = "arcs from each key to the keys inside it"
        return arcs
    return adjacency.graph_of(entries)
