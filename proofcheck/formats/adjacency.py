"""Adjacency lists: `1: 2 3`, one vertex a line. An edge may be listed at one end or at both."""

import re
from collections.abc import Iterable, Iterator

from proofcheck.errors import BadInput, clipped
from proofcheck.formats.headers import is_from_and_to
from proofcheck.formats.rows import unquoted
from proofcheck.graphs.plain import PlainGraph, quoted

_NAME = r"""(?:"[^"]*"|'[^']*'|[^\s:,;\[\]{}()]+)"""
_ENTRY = re.compile(rf"\s*({_NAME})\s*:\s*[\[({{]([^\[\](){{}}]*)[\])}}]\s*(?:,|\Z)")
_LINE = re.compile(r"""\s*("[^"]*"|'[^']*'|[^:]+):((?:"[^"]*"|[^:])*+)""")
_NEXT_GRAPH = re.compile(r"Graph \d+, order \d+\.")  # as nauty's showg writes

Entry = tuple[int, str, list[str]]  # a place, a vertex and its neighbours


def read(text: str) -> Iterator[PlainGraph]:
    if re.match(r"\s*(?:\w+\s*=\s*)?\{", text):
        yield graph_of(_dictionary(text))
        return
    lines: list[tuple[int, str, str]] = []
    for number, line in enumerate(text.split("\n"), 1):
        line = re.sub(r"(?:^|\s)(?:#|//)(?:\s.*|$)|^#[^:]*$", "", line).strip().rstrip(",;")
        if _NEXT_GRAPH.fullmatch(line) and lines:
            yield graph_of(_entries(lines))
            lines = []
        elif match := _LINE.fullmatch(line):
            lines.append(
                (
                    number,
                    unquoted(match[1].strip()),
                    re.sub(r"(?i)^(?:[-–—∅]|none)$", "", match[2].strip().strip("[]{}")),
                )
            )
        elif line and not _NEXT_GRAPH.fullmatch(line):
            raise BadInput(f"line {number}, '{clipped(line, 30)}', needs just one colon. Write it as '1: 2 3'.")
    if lines:
        yield graph_of(_entries(lines))


def _dictionary(text: str) -> Iterator[Entry]:
    """{1: [2, 3], 2: [1]}, as Python prints it."""
    at, end, line = text.index("{") + 1, len(text.rstrip()) - 1, 1 + text.count("\n", 0, text.index("{"))
    while at < end and (match := _ENTRY.match(text, at, end)):
        line += text.count("\n", at, match.start(1))
        yield line, unquoted(match[1]), [unquoted(name) for name in re.findall(_NAME, match[2])]
        line, at = line + text.count("\n", match.start(1), match.end()), match.end()
    if text[at:].strip() != "}":
        raise BadInput(f"line {line}: Cannot read on from '{clipped(text[at:].strip(), 30)}'. Write {{1: [2, 3]}}.")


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
