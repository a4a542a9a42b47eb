"""graph6 and sparse6, one graph a line. networkx decodes, after checks that it does not make."""

import re
from collections.abc import Iterable, Iterator

from proofcheck.errors import BadInput
from proofcheck.graphs.caterpillar import check_size
from proofcheck.graphs.plain import PlainGraph
from proofcheck.graphs.recognition import NoCaterpillar

FORMATS = ("graph6", "sparse6")
MOST_DENSE = 10_000  # vertices; graph6 spends a bit on every pair
_HEADER = re.compile(r"\ufeff?\s*(?:>>(?:graph6|sparse6|digraph6)<<)?")


def _order(body: str) -> tuple[int, int]:
    """The number of vertices, and how many characters state it."""
    skip, width = (2, 6) if body.startswith("~~") else (1, 3) if body.startswith("~") else (0, 1)
    return sum(ord(c) - 63 << 6 * place for place, c in enumerate(reversed(body[skip : skip + width]))), skip + width


def _dense_length(body: str) -> int:
    order, start = _order(body)
    return start + (order * (order - 1) // 2 + 5) // 6


def begins(lines: list[str], named: bool) -> bool:
    """Whether a file with these first lines is in one of these formats. `named`: its name says so."""
    lines = [line for line in lines if not line.startswith((">A ", ">Z "))]
    if not lines or lines[0].startswith((">>graph6<<", ">>sparse6<<", ">>digraph6<<")):
        return bool(lines)
    first = lines[0]
    plain = sum(bool(re.fullmatch(r"[:;&]?[?-~]+", line)) for line in lines)
    if re.fullmatch(r"[:;&][?-~]+", first):
        return True
    if re.search(r"[\s,;]", first) or not ("?" <= first[0] <= "~" or first[0] == ":"):
        return False
    fits = len(first) == _dense_length(first) or first[0] == ":" or (first[0] == "~" and plain > 0)
    return named or (fits and 2 * plain >= len(lines) - 1 and not first.startswith(('{"', "[[", "[(")))


def read(lines: Iterable[str]) -> Iterator[PlainGraph | BadInput]:
    for number, line in enumerate(lines, 1):
        body = _HEADER.sub("", line, count=1).strip().removesuffix("\x1a")
        if body and not body.startswith(("#", ">A ", ">Z ")):
            try:
                yield _decoded(body)
            except BadInput as error:
                yield type(error)(f"line {number}: {error}")


def _decoded(line: str) -> PlainGraph:
    import networkx

    if line[0] in "&;":
        kind = "digraph6" if line[0] == "&" else "incremental sparse6"
        raise BadInput(f"This is {kind}, which we do not read. Convert it to graph6 or sparse6.")
    sparse, body = line[0] == ":", line.removeprefix(":")
    name = FORMATS[sparse]
    if stray := re.search("[^?-~]", body):
        raise BadInput(f"The character {stray[0]!r} is outside {name}, which uses ? to ~. Copy the graph again.")
    order, start = _order(body)
    if len(body) < start:
        raise BadInput(f"This {name} line ends before its number of vertices does. Copy the graph again.")
    check_size(order - 1)
    if not sparse and order > MOST_DENSE:
        raise BadInput(f"graph6 is read up to {MOST_DENSE:,} vertices, and this has {order:,}. Use sparse6.")
    if not sparse and len(body) != (length := _dense_length(body)):
        raise BadInput(f"graph6 takes {length} characters for {order} vertices, not {len(body)}. Copy the graph again.")
    # networkx would make every vertex before it looked at an edge.
    if sparse and order > 1000 + len(body):
        raise NoCaterpillar(f"This is not a tree: it is not connected, with too few edges for {order:,} vertices.")
    decode = networkx.from_sparse6_bytes if sparse else networkx.from_graph6_bytes
    return PlainGraph.from_networkx(decode(line.encode()))
