"""Reads a family file into claims. A mistake is reported with its line and column."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

from proofcheck.errors import BadInput, clipped, nearest
from proofcheck.families.family import (
    ORDER,
    PARAMETER,
    READINGS,
    SIZE,
    FamilyClaim,
    Graph,
    Line,
    Names,
    Over,
    Property,
    Reads,
    all_applications,
    assertions,
    reads,
)
from proofcheck.families.syntax import COUNTS, LETTERS, OURS, LineParser
from proofcheck.kernel.terms import INTEGER, Term, conjunction, make, variable
from proofcheck.notation.forms import ZERO
from proofcheck.notation.tokens import MAX_LENGTH, NotationError, symbol
from proofcheck.textfiles import read_text

MAX_BYTES = 1_000_000
MOST_BLOCKS = 1000
MOST_LINES = 200  # under one graph, claim or property
MOST_PARAMETERS = 6
PROPERTIES = Path(__file__).with_name("properties.family")
_GRAPH = re.compile(r"\s*graph\s+(?P<name>[^\W\d][\w'-]*)\s*")
_CLAIM = re.compile(
    r"\s*claim\s+(?P<id>[A-Za-z0-9][\w'./-]{0,79})\s*:\s*(?P<graph>[\w'-]+)(?P<parameters>\s*\([^()]*\))?"
    r"\s+(?:is|has\s+an?)\s+(?P<property>.+?)(?=\s+for\b|\s*$)"
)
_UNDER = {"graph": ("vertices", "edges", "where", "let"), "claim": ("f", "so", "let")}
_UNREAD = {Reads.VERTEX_LABELS: "labels on vertices", Reads.EDGE_LABELS: "labels on edges", Reads.ARROWS: "arrows"}


class Source(NamedTuple):
    """A line without its comment."""

    number: int
    text: str
    word: str  # its first
    after: int  # the column after that word

    def parser(self, names: Names, start: int | None = None) -> LineParser:
        parser = LineParser(self.text, self.after if start is None else start, names.known, names.vertices)
        parser.given = names.given
        return parser

    def error(self, problem: str, column: int | None = None) -> NotationError:
        return NotationError(self.text, self.after - len(self.word) if column is None else column, problem)


@dataclass
class Block:
    head: Source
    lines: list[Source] = field(default_factory=list)

    def having(self, *words: str) -> list[Source]:
        return [line for line in self.lines if line.word in words]


def read_families(path: Path) -> list[FamilyClaim]:
    return parse_families(read_text(path, MAX_BYTES), str(path))


def parse_families(text: str, file: str) -> list[FamilyClaim]:
    claims = _File(text, file, shipped_properties()).claims()
    if not claims:
        raise BadInput(f"{file}: There is no claim in this file. Add one, as in 'claim ID: wheel is antimagic'.")
    return claims


@cache
def shipped_properties() -> dict[str, Property]:
    own = _File(PROPERTIES.read_text(encoding="utf-8"), PROPERTIES.name, {}).properties
    return {key: Property(p.name, tuple(replace(line, number=0) for line in p.lines), 0) for key, p in own.items()}


def _key(name: str) -> str:
    return " ".join(re.split(r"[\s‐-―−-]+", name.strip().lower()))


class _File:
    def __init__(self, text: str, name: str, shipped: Mapping[str, Property]) -> None:
        self.name, self.shipped = name, shipped
        self.blocks = list(self._blocks(text))
        self.properties: dict[str, Property] = {}
        self._property_blocks = self._by_name("property", lambda head: _key(head.text[head.after :]))
        for key in self._property_blocks:
            self._property(key, ())

    @contextmanager
    def _at(self, source: Source) -> Iterator[None]:
        try:
            yield
        except NotationError as error:
            raise BadInput(f"{self.name}:{source.number}: {error}") from None

    def _refuse(self, source: Source, problem: str, column: int | None = None) -> BadInput:
        return BadInput(f"{self.name}:{source.number}: {source.error(problem, column)}")

    def _blocks(self, text: str) -> list[Block]:
        blocks: list[Block] = []
        for number, line in enumerate(text.split("\n"), 1):
            line = re.split(r"(?<!\\)#", re.sub("[\ufeff\u200b]", " ", line), maxsplit=1)[0].rstrip()
            line = re.sub(r"(?<=[^.\s])[.,;]$", "", line)  # as a displayed formula ends
            if not (first := re.match(r"\s*([A-Za-z]+|\S)", line)):
                continue
            source = Source(number, line, first[1], first.end())
            allowed = _UNDER.get(blocks[-1].head.word) if blocks else ()
            if len(line) > MAX_LENGTH:
                raise self._refuse(source, f"A line may have {MAX_LENGTH} characters. Split it up.", MAX_LENGTH)
            if source.word in ("graph", "claim", "property"):
                blocks.append(Block(source))
            elif allowed is None or source.word in allowed:
                blocks[-1].lines.append(source)
            else:
                place = f"Under a {blocks[-1].head.word}, a" if blocks else "The first"
                words = ", ".join(
                    "f(...)" if word == "f" else word for word in allowed or ("graph", "claim", "property")
                )
                hint = nearest(source.word, [*allowed, "graph", "claim", "property"]) if source.word[1:] else ""
                raise self._refuse(source, f"{place} line begins with one of: {words}.{hint}")
            if len(blocks) > MOST_BLOCKS or len(blocks[-1].lines) > MOST_LINES:
                limits = f"{MOST_BLOCKS:,} graphs, claims and properties, each of {MOST_LINES} lines"
                raise self._refuse(source, f"A file may have {limits}. Split it up.")
        return blocks

    def _by_name(self, word: str, name_of: Callable[[Source], str]) -> dict[str, Block]:
        found: dict[str, Block] = {}
        for block in (block for block in self.blocks if block.head.word == word):
            if (first := found.setdefault(name_of(block.head), block)) is not block:
                raise self._refuse(block.head, f"Line {first.head.number} has a {word} of this name. Choose another.")
        return found

    # Properties.

    def _property(self, key: str, trail: tuple[str, ...]) -> Property | None:
        block = self._property_blocks.get(key)
        if block is None or key in self.properties:
            return self.properties.get(key) or self.shipped.get(key)
        name = block.head.text[block.head.after :].strip()
        if not re.fullmatch(r"[\w' ‐-―-]+", name) or "for" in key.split():
            raise self._refuse(block.head, "Name a property in plain words, as in 'property square sum'.")
        if key in trail or len(trail) > 20:
            circle = clipped(" -> ".join([*trail, key]), 200)
            raise self._refuse(
                block.head, f"These properties go in a circle, or over 20 deep: {circle}. Write one out."
            )
        lines = dict.fromkeys(line for source in block.lines for line in self._statements(source, (*trail, key)))
        if not 0 < len(lines) <= MOST_LINES:
            raise self._refuse(
                block.head, f"A property needs 1 to {MOST_LINES} statements. Put them on the lines below."
            )
        self.properties[key] = Property(name, tuple(lines), block.head.number)
        return self.properties[key]

    def _statements(self, source: Source, trail: tuple[str, ...]) -> tuple[Line, ...]:
        if named := self._property(_key(source.text), trail):
            return named.lines
        if re.fullmatch(r"[\w\s'-]+", source.text):
            raise self._unknown_property(source, source.text.strip(), None)
        with self._at(source):
            parser = LineParser(source.text, 0, None, {})
            statement = parser.finish(parser.statement(), True)
        return (Line(source.number, source.text.strip(), formula=statement),)

    def _unknown_property(self, source: Source, name: str, column: int | None) -> BadInput:
        known = [*(p.name for p in self.shipped.values()), *self._property_blocks]
        hint = nearest(name, known) or f" We have {', '.join(known)}."
        problem = f"There is no property '{clipped(name)}'.{hint} For one of your own, add 'property {clipped(name)}'."
        return self._refuse(source, problem, column)

    # Graphs.

    def _matched(self, pattern: re.Pattern[str], head: Source, example: str) -> re.Match[str]:
        if not (match := pattern.match(head.text)):
            raise self._refuse(head, f"Write this line as in '{example}'.")
        return match

    def _graph_head(self, head: Source) -> re.Match[str]:
        return self._matched(_GRAPH, head, "graph wheel(n) for n >= 3")

    def _graph(self, block: Block) -> tuple[Graph, Names]:
        """Also gives the names that its claims can use."""
        head, names = self._graph_head(block.head), Names({}, self._vertex_names(block))
        with self._at(block.head):
            parser, parameters = block.head.parser(names, head.end()), dict[str, Term]()
            while parser.accept("," if parameters else "(") and parser.next.kind != ")":
                name = self._new_name(parser, names._replace(known=parameters))
                parameters[name] = variable(name, PARAMETER)
            if parser.at:
                parser.expect(")", "a comma or ')'")
            if len(parameters) > MOST_PARAMETERS:
                raise block.head.error(f"A graph may have {MOST_PARAMETERS} parameters at most. Use fewer.")
        names = self._abbreviated(block, names._replace(known=parameters))
        whole = (make("<=", ZERO, parameter) for parameter in parameters.values())
        names = names._replace(given=conjunction(*whole, self._on_parameters(block.head, parser.next.column, names)))
        vertices = self._lines(block.having("vertices"), names, lambda parser: (parser.vertex(),))
        if not vertices:
            raise self._refuse(block.head, "This graph has no vertices. Add a line such as 'vertices u(i) for ...'.")
        # Now that `where` and `vertices` have declared them, each name has its numbers of indices.
        shapes = [line.names[0] for line in (*vertices, *self._lines(block.having("where"), names, _alias))]
        names = names._replace(
            vertices={v: sorted({len(s.args) for s in shapes if s.name == v}) for v in names.vertices}
        )
        edges = self._lines(block.having("edges"), names, LineParser.edge)
        aliases = self._lines(block.having("where"), names, _alias)
        text = block.head.text[block.head.after :].strip()
        return Graph(head["name"], text, tuple(parameters.values()), vertices, edges, aliases), names

    def _vertex_names(self, block: Block) -> dict[str, list[int]]:
        """The letters that `vertices` and `where` lines bring in. They must be known before a line can be parsed."""
        found: dict[str, list[int]] = {}
        for source in block.having("vertices", "where"):
            depth, text = 0, re.split(r"\bfor\b", source.text)[0]
            for mark in re.compile(rf"[({{\[]|[)}}\]]|(?:,|(?<=^.{{{source.after}}}))\s*({LETTERS})").finditer(text):
                depth += (mark[0] in "({[") - (mark[0] in ")}]")
                if mark[1] and not depth:
                    found[symbol(mark[1])] = []
                    if mark[1] in OURS and text[mark.end() :].lstrip()[:1] in ("(", "_"):
                        raise self._refuse(
                            source, f"{mark[1]}(...) has a meaning of its own. Take another letter.", mark.start(1)
                        )
        return found

    def _new_name(self, parser: LineParser, names: Names) -> str:
        token = parser.expect("name", "a name")
        if (name := symbol(token.text)) in (*names.known, *names.vertices, *COUNTS):
            raise parser.error(token, f"{token.text} already has a meaning. Choose another name.")
        return name

    def _abbreviated(self, block: Block, names: Names) -> Names:
        for source in block.having("let"):
            with self._at(source):
                parser = source.parser(names)
                name = self._new_name(parser, names)
                if not parser.accept(":="):
                    parser.expect("=", "'='. An abbreviation takes no arguments")
                value = parser.finish(parser.number(), False)
                _refuse_indices(parser, value, "An abbreviation may use the parameters and earlier abbreviations.")
                _refuse_readings(source, value, but=(ORDER, SIZE))
            names = names._replace(known={**names.known, name: value})
        return names

    def _on_parameters(self, head: Source, start: int, names: Names) -> Term:
        with self._at(head):
            parser = head.parser(names, start)
            condition = parser.conditions()
            _refuse_indices(parser, condition, "Make it one, or say it otherwise, as in 'n odd' for 'n = 2k + 1'.")
            _refuse_readings(head, condition)
        return condition

    def _lines(
        self, sources: list[Source], names: Names, item: Callable[[LineParser], tuple[Term, ...]]
    ) -> tuple[Line, ...]:
        lines = []
        for source in sources:
            with self._at(source):
                parser = source.parser(names)
                items = [(parser.next, item(parser))]
                while parser.accept(","):
                    items.append((parser.next, item(parser)))
                condition = parser.conditions()
                spans = parser.ranges(condition, *(name for _, named in items for name in named))
                for token, named in items:
                    _refuse_readings(source, condition, *(index for name in named for index in name.args))
                    unused = [x.name for x, _, _ in spans if all(x not in name.variables for name in named)]
                    if unused and source.word != "where":
                        problem = f"This does not use the index {unused[0]}, and so would be listed many times."
                        raise parser.error(token, f"{problem} Give it a line of its own, without {unused[0]}.")
                    lines.append(Line(source.number, source.text.strip(), spans, condition, named))
            if len(lines) > MOST_LINES:
                raise self._refuse(source, f"A graph may have {MOST_LINES} items of each kind. Use indices.")
        return tuple(lines)

    # Claims.

    def _claim_head(self, head: Source) -> re.Match[str]:
        return self._matched(_CLAIM, head, "claim spokes: wheel is antimagic")

    def claims(self) -> list[FamilyClaim]:
        blocks = self._by_name("graph", lambda head: self._graph_head(head)["name"])
        graphs = {name: self._graph(block) for name, block in blocks.items()}
        blocks = self._by_name("claim", lambda head: self._claim_head(head)["id"])
        claims = [self._claim(block, graphs) for block in blocks.values()]
        for lemma in (lemma for claim in claims for lemma in assertions(claim)[1:] if lemma.id in blocks):
            raise self._refuse(blocks[lemma.id].head, f"A 'so' line of {lemma.claim.id} has this id. Choose another.")
        return claims

    def _claim(self, block: Block, graphs: Mapping[str, tuple[Graph, Names]]) -> FamilyClaim:
        head, match = block.head, self._claim_head(block.head)
        if match["graph"] not in graphs:
            hint = (
                nearest(match["graph"], graphs) or f" Describe it, beginning with 'graph {clipped(match['graph'])}(n)'."
            )
            raise self._refuse(head, f"There is no graph {clipped(match['graph'])}.{hint}", match.start("graph"))
        graph, names = graphs[match["graph"]]
        own = [parameter.name for parameter in graph.parameters]
        if match["parameters"] and list(map(symbol, match["parameters"].strip()[1:-1].split(","))) != own:
            raise self._refuse(head, "Leave these out, and narrow the family with 'for'.", match.start("parameters"))
        key = _key(match["property"])
        wanted = self._property(key, ()) or self._property(re.sub(r"^an? | (labell?ing|graph)$", "", key), ())
        if wanted is None:
            raise self._unknown_property(head, match["property"], match.start("property"))
        names = self._abbreviated(block, names)
        condition = conjunction(names.given, self._on_parameters(head, match.end(), names))
        labels, lemmas = ([self._line(source, names) for source in block.having(word)] for word in ("f", "so"))
        claim = FamilyClaim(
            match["id"],
            self.name,
            head.number,
            head.text.strip(),
            graph,
            condition,
            wanted,
            tuple(labels),
            tuple(lemmas),
            names,
        )
        self._require_all_read(block, claim)
        return claim

    def _line(self, source: Source, names: Names) -> Line:
        with self._at(source):
            return _lemma_line(source, names) if source.word == "so" else _label_line(source, names)

    def _require_all_read(self, block: Block, claim: FamilyClaim) -> None:
        needed = reads(*(line.formula for line in (*claim.property.lines, *claim.lemmas)))
        for source, line in zip(block.having("f"), claim.labels, strict=True):
            given = Reads.EDGE_LABELS if line.names[1:] else Reads.VERTEX_LABELS
            for unread in (given | (Reads.ARROWS if line.is_arrow else given)) & ~needed:
                mend = "Write --" if unread is Reads.ARROWS else "Leave this line out"
                problem = f"Neither '{claim.property.name}' nor a 'so' line reads {_UNREAD[unread]}."
                raise self._refuse(source, f"{problem} {mend}, or claim a property that does.")
        if Reads.ARROWS in needed and not any(line.is_arrow for line in claim.labels):
            lemmas = zip(block.having("so"), claim.lemmas, strict=True)
            source = next((source for source, line in lemmas if Reads.ARROWS in reads(line.formula)), block.head)
            raise self._refuse(source, "This reads os, and no edge has an arrow. Give each one, as in 'f(a -> b) = 1'.")


def _alias(parser: LineParser) -> tuple[Term, Term]:
    other = parser.vertex()
    if not parser.accept(":="):
        parser.expect("=")
    return other, parser.vertex()


def _label_line(source: Source, names: Names) -> Line:
    parser = source.parser(names)
    parser.expect("(")
    ends = [parser.vertex()]
    if joint := parser.joint():
        ends.append(parser.vertex())
    parser.expect(")", "')'" if joint else "'--', '->' or ')'")
    if parser.next.text == "≡":
        raise parser.error(parser.next, "A label is one number. For a remainder, write '= (i + 1) % 2'.")
    parser.expect("=")
    label, condition = parser.number(), parser.conditions()
    _refuse_readings(source, label, but=(ORDER, SIZE))
    _refuse_readings(source, condition, *(index for end in ends for index in end.args))
    spans = parser.ranges(condition, *ends, label)
    return Line(source.number, source.text.strip(), spans, condition, tuple(ends), label, joint == "->")


def parse_lemma(text: str, names: Names) -> Line:
    """A `so` line, without that word."""
    return _lemma_line(Source(0, text, "", 0), names)


def _lemma_line(source: Source, names: Names) -> Line:
    parser = source.parser(names)
    statement, condition = parser.statement(), parser.conditions()
    _refuse_readings(source, condition)
    text = source.text[source.after :].strip()
    return Line(source.number, text, parser.ranges(condition, statement), condition, formula=statement)


def _refuse_indices(parser: LineParser, term: Term, mend: str) -> None:
    for x in (x for x in term.variables if x.kind is INTEGER):
        raise parser.error(parser.first_seen[x], f"{x.name} is no parameter. {mend}")


def _refuse_readings(source: Source, *terms: Term, but: tuple[object, ...] = ()) -> None:
    """The graph and its labels are not to be described by themselves, nor by the max of a range that may be empty."""
    for part in (part for term in terms for part in all_applications(term) if part.data not in but):
        is_partial = part.opaque or part.name in ("max", "min")
        if part.data in (*READINGS, ORDER, SIZE) or isinstance(part.data, Over) or is_partial:
            column = max(source.text.rfind(part.name + "("), source.text.rfind(part.name.strip("|")), 0)
            mend = "Write it out in the parameters and indices. In a 'so' line, it may stand before 'for'."
            raise source.error(f"{part.name} cannot be used here. {mend}", column)
