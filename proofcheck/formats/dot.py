"""Graphviz's DOT. pydot drops what follows a graph, and takes time exponential in its nesting, so we parse it here."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from proofcheck.errors import BadInput, clipped
from proofcheck.formats.writers import OWN_START
from proofcheck.graphs.caterpillar import check_size
from proofcheck.graphs.plain import PlainGraph

MAX_NESTING = 50
_KEYWORDS = {"strict", "graph", "digraph", "subgraph", "node", "edge"}
_DRAWN = {"": ["head"], "forward": ["head"], "back": ["tail"], "both": ["tail", "head"]}  # by dir
_LETTER = r"(?:[A-Za-z_]|[^\x00-\x7f])"
_TOKEN = re.compile(
    r"(?P<blank>\s+|//[^\n]*|#[^\n]*|/\*.*?\*/)|(?P<mark>--|->|[{}\[\];,=:+])"
    rf'|"(?P<string>(?:[^"\\]|\\.)*+)"|(?P<word>{_LETTER}(?:{_LETTER}|[0-9])*+|-?[0-9.]++(?!{_LETTER}))|(?P<html><)',
    re.DOTALL,
)


class _Lexeme(NamedTuple):
    kind: str  # "name", "end", a keyword or a mark
    text: str
    line: int


def _tokens(text: str) -> Iterator[_Lexeme]:
    """To Graphviz two backslashes in a name are two, which it draws as one. We write one so, and read it back so."""
    escapes = {'\\"': '"', "\\\n": ""} | ({"\\\\": "\\"} if text.startswith(OWN_START) else {})
    at, line = 0, 1
    while at < len(text):
        match = _TOKEN.match(text, at)
        end = _html_end(text, at) if match and match["html"] else match.end() if match else None
        if match is None or end is None:
            rest = clipped(text[at : at + 40].partition("\n")[0], 20)
            raise BadInput(f"line {line}: DOT cannot go on with '{rest}'. Put such a name in double quotes.")
        if match["string"] is not None:
            yield _Lexeme("name", re.sub(r"(?s)\\.", lambda pair: escapes.get(pair[0], pair[0]), match["string"]), line)
        elif match["html"]:
            yield _Lexeme("name", text[at + 1 : end - 1], line)
        elif not match["blank"]:
            word = match[0]
            yield _Lexeme(word.lower() if match["mark"] or word.lower() in _KEYWORDS else "name", word, line)
        at, line = end, line + text.count("\n", at, end)
    yield _Lexeme("end", "the end of the file", line)


def _html_end(text: str, at: int) -> int | None:
    depth = 0
    for bracket in re.compile("[<>]").finditer(text, at):
        depth += 1 if bracket[0] == "<" else -1
        if depth == 0:
            return bracket.end()
    return None


def _arrowheads(attributes: dict[str, str]) -> tuple[bool, bool]:
    """Whether one is drawn at the tail, and at the head. Takes out the attributes that this accounts for."""
    ends = _DRAWN.get(attributes.get("dir", ""))
    if ends is not None:
        attributes.pop("dir", None)
    unseen = re.fullmatch(r"0*\.?0+|0\.", attributes.get("arrowsize", ""))
    shapes = {end: attributes.pop(f"arrow{end}", "") for end in ("tail", "head")}
    at_tail, at_head = (
        end in (ends or ()) and not unseen and not re.fullmatch("(?i)(?:none)+", shape) for end, shape in shapes.items()
    )
    return at_tail, at_head


def read(text: str) -> Iterator[PlainGraph]:
    parser = _DotParser(text)
    while parser.next.kind != "end":
        graph = parser.whole_graph()
        while parser.accept(";"):
            pass
        yield graph


@dataclass
class _Subgraph:
    """It may be opened again, and then still has its vertices and its own defaults."""

    members: dict[str, None] = field(default_factory=dict)
    defaults: dict[str, str] = field(default_factory=dict)  # for edges
    inner: dict[str, "_Subgraph"] = field(default_factory=dict)  # by name


class _DotParser:
    def __init__(self, text: str) -> None:
        self.tokens = _tokens(text)
        self.next = next(self.tokens)
        self.graph, self.digraph = PlainGraph(), False
        self.strict = False
        self.edges: dict[object, tuple[str, str, int, dict[str, str]]] = {}  # ends, line and attributes
        self.open: list[_Subgraph] = []

    def accept(self, *kinds: str) -> _Lexeme | None:
        if self.next.kind not in kinds:
            return None
        token, self.next = self.next, next(self.tokens)
        return token

    def expect(self, wanted: str, *kinds: str) -> _Lexeme:
        if token := self.accept(*kinds):
            return token
        found = self.next.text if self.next.kind == "end" else f"'{clipped(self.next.text, 20)}'"
        raise BadInput(f"line {self.next.line}: DOT needs {wanted} here, but there is {found}.")

    def name(self) -> str:
        name = self.expect("a name", "name").text
        while self.accept("+"):
            name += self.expect("a name", "name").text
        return name

    def whole_graph(self) -> PlainGraph:
        self.strict, self.edges = bool(self.accept("strict")), {}
        self.digraph = self.expect("'graph' or 'digraph'", "graph", "digraph").kind == "digraph"
        self.graph = graph = PlainGraph(self.digraph)
        self.accept("name")
        self.block(_Subgraph())
        for tail, head, line, attributes in self.edges.values():
            at_tail, at_head = _arrowheads(attributes)
            graph.edge(tail, head, graph.read_attributes(attributes), line)
            graph.point(len(graph.labels) - 1, at_tail, at_head)
        return graph

    def block(self, subgraph: _Subgraph) -> None:
        """Statements in braces."""
        if len(self.open) > MAX_NESTING:
            raise BadInput(f"line {self.next.line}: Subgraphs may nest {MAX_NESTING} deep. Flatten them.")
        self.expect("'{'", "{")
        self.open.append(subgraph)
        while not self.accept("}"):
            if self.next.kind == "end":
                self.expect("'}'", "}")
            if token := self.accept("graph", "node", "edge"):
                attributes = self.attributes()
                subgraph.defaults |= attributes if token.kind == "edge" else {}
                self.heed(attributes if token.kind == "graph" else {})
            elif not self.accept(";", ","):
                self.statement()
        self.open.pop()

    def heed(self, attributes: dict[str, str]) -> None:
        """Those of a graph, whose orientation is that of the paper it is printed on."""
        self.graph.heed(field for field in attributes.items() if field[0] not in ("orientation", "label"))

    def statement(self) -> None:
        groups, lines = [self.group()], []
        while arrow := self.accept("--", "->"):
            if (arrow.kind == "->") != self.digraph:
                raise BadInput(f"line {arrow.line}: A graph has -- and a digraph has ->. Change one or the other.")
            groups.append(self.group())
            lines.append(arrow.line)
        attributes = self.attributes()
        for tails, heads, line in zip(groups, groups[1:], lines, strict=False):
            check_size(len(self.edges) + len(tails) * len(heads))
            for tail in tails:
                for head in heads:
                    self.edge(tail, head, attributes, line)

    def edge(self, tail: str, head: str, attributes: dict[str, str], line: int) -> None:
        """Defaults apply when an edge is made. In a strict graph, or under one key, naming it again only adds to it."""
        ends = (tail, head) if self.digraph else frozenset((tail, head))
        identity = ends if self.strict else (ends, attributes["key"]) if "key" in attributes else len(self.edges)
        if identity not in self.edges:
            defaults = {name: value for subgraph in self.open for name, value in subgraph.defaults.items()}
            self.edges[identity] = tail, head, line, defaults
        self.edges[identity][3].update(attributes)

    def group(self) -> dict[str, None]:
        """One end of an edge: a subgraph, or vertices with their ports."""
        if self.accept("subgraph") or self.next.kind == "{":
            title = self.name() if self.next.kind == "name" else None
            subgraph = _Subgraph() if title is None else self.open[-1].inner.setdefault(title, _Subgraph())
            self.block(subgraph)
            return subgraph.members
        members: dict[str, None] = {}
        while not members or (self.accept(",") and self.next.kind == "name"):
            name = self.name()
            if self.accept("="):  # an attribute of the graph
                self.heed({name: self.name()})
                break
            while self.accept(":"):
                self.name()
            self.graph.vertex(name)
            members[name] = None
            for around in self.open[1:]:
                around.members[name] = None
        return members

    def attributes(self) -> dict[str, str]:
        found = {}
        while self.accept("["):
            while not self.accept("]"):
                key = self.name()
                found[key] = self.name() if self.accept("=") else "true"
                self.accept(",", ";")
        return found
