"""Adjacency lists: `1: 2 3`, one vertex a line. An edge may be listed at one end or at both."""

import re
from collections.abc import Iterable, Iterator

from proofcheck.errors import BadInput, clipped
from proofcheck.formats.headers import is_from_and_to
from proofcheck.formats.names import syntax_among, unquoted
from proofcheck.graphs.plain import PlainGraph, quoted

_LINE = re.compile(r"""\s*("[^"]*"|'[^']*'|[^:]+):((?:"[^"]*"|[^:])*+)""")
NEXT_GRAPH = re.compile(r"Graph \d+, order \d+\.")  # as nauty's showg writes

Entry = tuple[int, str, list[str]]  # a place, a vertex and its neighbours


def read(text: str) -> Iterator[PlainGraph]:
    lines: list[tuple[int, str, str]] = []
    places: dict[str, int] = {}  # the line of each vertex so far
    from_showg, goes_on, gap = text.rstrip().endswith(";"), False, 0
    for number, line in enumerate(text.split("\n"), 1):
        line = re.sub(r"(?:^|\s)(?:#|//)(?:\s.*|$)|^#[^:]*$", "", line).strip()
        if NEXT_GRAPH.fullmatch(line):
            if lines:
                yield graph_of(_entries(lines))
            lines, places, from_showg = [], {}, True
        elif match := _LINE.fullmatch(line.rstrip(",;")):
            name, rest = unquoted(match[1].strip()), match[2].strip().strip("[]{}")
            if places.setdefault(name, number) < gap:
                raise BadInput(
                    f"line {number} lists {quoted(name)} again after a gap. It may begin a second graph, or add to the"
                    " first. Give each graph a file of its own, or each vertex one line."
                )
            lines.append((number, name, re.sub(r"(?i)^(?:[-–—∅]|none)$", "", rest)))
        elif goes_on and re.fullmatch(r"[0-9 ]+;?", line):  # showg wraps long lines
            lines[-1] = (*lines[-1][:2], f"{lines[-1][2]} {line.rstrip(';')}")
        elif line.rstrip(",;"):
            raise BadInput(f"line {number}, '{clipped(line, 30)}', needs just one colon. Write it as '1: 2 3'.")
        else:
            gap = number
        goes_on = bool(lines) and bool(line) and not line.endswith(";") and from_showg
    if lines:
        names = (name for _, key, others in _entries(lines) for name in (key, *others))
        if syntax := syntax_among(names, text):
            raise BadInput(
                f"{quoted(syntax)} looks like syntax, not like a name. If it is one, put it in double quotes."
            )
        yield graph_of(_entries(lines))


def _entries(lines: list[tuple[int, str, str]]) -> Iterator[Entry]:
    """Neighbours are parted by commas if there are any, and else by spaces, unless names are seen to have spaces."""
    keys = {name for _, name, _ in lines}
    pieces = [[piece.strip() for piece in re.findall(r'(?:"[^"]*"|[^,;])+', rest)] for _, _, rest in lines]
    known = keys | {piece for row in pieces if len(row) > 1 for piece in row}
    spaced = any(" " in name and name[0] not in "\"'" for name in known if not re.fullmatch(r"[0-9\s]+", name))
    for (number, name, _), row in zip(lines, pieces, strict=True):
        neighbours = []
        for piece in filter(None, row):
            words = [unquoted(word) for word in re.findall(r""""[^"]*"|'[^']*'|\S+""", piece)]
            if spaced and len(words) > 1 and '"' not in piece:
                if piece not in known and not known.issuperset(words):
                    raise BadInput(f"line {number}: {quoted(piece)} may be one name or several. Use double quotes.")
                words = [piece] if piece in known else words
            neighbours += words
        yield number, name, neighbours


def graph_of(entries: Iterable[Entry], unit: str = "line") -> PlainGraph:
    graph = PlainGraph(directed=False, unit=unit)
    unanswered: set[tuple[str, str]] = set()
    entries = list(entries)
    if len(entries) <= 3 and is_from_and_to([name for _, name, _ in entries]):
        raise BadInput("This may be a table of edges by columns, or the neighbours of each key. Give one edge a row.")
    for place, name, neighbours in entries:
        graph.vertex(name)
        for other in neighbours:
            if (other, name) in unanswered:
                unanswered.remove((other, name))
            else:
                unanswered.add((name, other))
                graph.edge(name, other, place=place)
    return graph
