"""Graphviz's DOT. pydot drops what follows a graph, and takes time exponential in its nesting, so we parse it here."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from proofcheck.errors import BadInput, clipped
from proofcheck.graphs.caterpillar import check_size
from proofcheck.graphs.plain import PlainGraph, label_among

MAX_NESTING = 50
_KEYWORDS = {"strict", "graph", "digraph", "subgraph", "node", "edge"}
_LETTER = r"A-Za-z_\x80-\U0010ffff"
_TOKEN = re.compile(
    r"(?P<blank>\s+|//[^\n]*|#[^\n]*|/\*.*?\*/)|(?P<mark>--|->|[{}\[\];,=:+])"
    rf'|"(?P<string>(?:[^"\\]|\\.)*+)"|(?P<word>[{_LETTER}][{_LETTER}0-9]*|-?[0-9.]++(?![{_LETTER}]))|(?P<html><)',
    re.DOTALL,
)


class _Token(NamedTuple):
    kind: str  # "name", "end", a keyword or a mark
    text: str
    line: int


def _tokens(text: str) -> Iterator[_Token]:
    at, line = 0, 1
    while at < len(text):
        match = _TOKEN.match(text, at)
        end = _html_end(text, at) if match and match["html"] else match.end() if match else None
        if match is None or end is None:
            rest = clipped(text[at : at + 40].partition("\n")[0], 20)
            raise BadInput(f"line {line}: DOT cannot go on with '{rest}'. Put such a name in double quotes.")
        if match["string"] is not None:
            yield _Token("name", re.sub(r'\\(["\\])|\\\n', lambda escape: escape[1] or "", match["string"]), line)
        elif match["html"]:
            yield _Token("name", text[at + 1 : end - 1], line)
        elif not match["blank"]:
            word = match[0]
            yield _Token(word.lower() if match["mark"] or word.lower() in _KEYWORDS else "name", word, line)
        at, line = end, line + text.count("\n", at, end)
    yield _Token("end", "the end of the file", line)


def _html_end(text: str, at: int) -> int | None:
    depth = 0
    for bracket in re.compile("[<>]").finditer(text, at):
        depth += 1 if bracket[0] == "<" else -1
        if depth == 0:
            return bracket.end()
    return None


def read(text: str) -> Iterator[PlainGraph]:
    parser = _Parser(text)
    while parser.next.kind != "end":
        graph = parser.whole_graph()
        while parser.accept(";"):
            pass
        yield graph


class _Parser:
    def __init__(self, text: str) -> None:
        self.tokens = _tokens(text)
        self.next = next(self.tokens)
        self.graph, self.digraph = PlainGraph(), False
        self.subgraphs: dict[str, dict[str, None]] = {}
        self.merged: dict[tuple[str, ...], int] | None = None  # in a strict graph, where each edge is kept

    def accept(self, *kinds: str) -> _Token | None:
        if self.next.kind not in kinds:
            return None
        token, self.next = self.next, next(self.tokens)
        return token

    def expect(self, wanted: str, *kinds: str) -> _Token:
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
        self.merged, self.subgraphs = {} if self.accept("strict") else None, {}
        self.digraph = self.expect("'graph' or 'digraph'", "graph", "digraph").kind == "digraph"
        self.graph = PlainGraph(self.digraph)
        self.accept("name")
        self.block({}, 0)
        return self.graph

    def block(self, defaults: dict[str, str], depth: int) -> dict[str, None]:
        """Statements in braces; gives the vertices that they mention."""
        if depth > MAX_NESTING:
            raise BadInput(f"line {self.next.line}: Subgraphs may nest {MAX_NESTING} deep. Flatten them.")
        self.expect("'{'", "{")
        members: dict[str, None] = {}
        while not self.accept("}"):
            if self.next.kind == "end":
                self.expect("'}'", "}")
            if token := self.accept("graph", "node", "edge"):
                attributes = self.attributes()
                defaults = defaults | attributes if token.kind == "edge" else defaults
            elif not self.accept(";", ","):
                members |= self.statement(defaults, depth)
        return members

    def statement(self, defaults: dict[str, str], depth: int) -> dict[str, None]:
        groups, lines = [self.group(defaults, depth)], []
        while arrow := self.accept("--", "->"):
            if (arrow.kind == "->") != self.digraph:
                raise BadInput(f"line {arrow.line}: A graph has -- and a digraph has ->. Change one or the other.")
            groups.append(self.group(defaults, depth, is_end=True))
            lines.append(arrow.line)
        attributes = defaults | self.attributes()
        for tails, heads, line in zip(groups, groups[1:], lines, strict=False):
            check_size(len(self.graph.labels) + len(tails) * len(heads))
            for tail in tails:
                for head in heads:
                    self.edge(*((head, tail) if attributes.get("dir") == "back" else (tail, head)), attributes, line)
        return {name: None for group in groups for name in group}

    def edge(self, tail: str, head: str, attributes: dict[str, str], line: int) -> None:
        self.graph.directed = self.graph.directed and attributes.get("dir") not in ("none", "both")
        label, count = label_among(attributes), len(self.graph.labels)
        ends = (tail, head) if self.digraph else tuple(sorted((tail, head)))
        if self.merged is None or (e := self.merged.setdefault(ends, count)) == count:
            self.graph.edge(tail, head, label, line)
        elif label is not None:
            self.graph.labels[e] = label

    def group(self, defaults: dict[str, str], depth: int, is_end: bool = False) -> dict[str, None]:
        """One end of an edge: a subgraph, or vertices with their ports."""
        if self.accept("subgraph") or self.next.kind == "{":
            title = self.accept("name")
            members = self.subgraphs.setdefault(title.text, {}) if title else {}
            members |= (new := self.block(defaults, depth + 1))
            return members if is_end or self.next.kind in ("--", "->") else new
        members = {}
        while not members or (self.accept(",") and self.next.kind == "name"):
            name = self.name()
            if self.accept("="):  # an attribute of the graph
                self.name()
                break
            while self.accept(":"):
                self.name()
            self.graph.vertex(name)
            members[name] = None
        return members

    def attributes(self) -> dict[str, str]:
        found = {}
        while self.accept("["):
            while not self.accept("]"):
                key = self.name()
                found[key] = self.name() if self.accept("=") else "true"
                self.accept(",", ";")
        return found
