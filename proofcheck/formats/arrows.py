"""Lines such as `a -> b: 3`, `b <- c`, `1-2-3` and `1 -- 2, 2 -- 3`."""

import re
from collections.abc import Iterator

from proofcheck.errors import BadInput
from proofcheck.formats.names import BLANKS, CHAIN, QUOTED, unquoted

ARROW = r"<-{1,3}>|-{1,3}>|<-{1,3}|--|[→←↔⟶—]"
_SPLIT = re.compile(rf"{QUOTED}|(?P<arrow>{ARROW}|(?<=\s)[-–](?=\s))")
_CHAINS = re.compile(rf"(?:{CHAIN})(?=$|[\s,;:])")


def direction(arrow: str) -> int:
    """1 to the right, -1 to the left, and 0 for an edge without one."""
    return (arrow[-1] in ">→⟶") - (arrow[0] in "<←")


def has_arrow(line: str) -> bool:
    """An arrow among the fields of a table, as in a,b,x->y, is none."""
    line = re.sub(r"\s#\s.*", "", line).strip(BLANKS)
    first = next((match for match in _SPLIT.finditer(line) if match["arrow"]), None)
    before = re.sub(QUOTED, "x", line[: first.start()]).strip() if first else ""
    return bool(_CHAINS.match(line)) or (bool(before) and not re.search(r"[,;\t|]", before))


def edges_in(line: str, number: int) -> Iterator[tuple[list[str], bool]]:
    """Each edge as a row of fields, tail first, and whether it has a direction."""
    line = re.sub(r"\s#\s.*", "", line).strip(BLANKS).rstrip(",;")
    pieces = [piece.strip(BLANKS) for piece in re.findall(rf"(?:{QUOTED}|[^,;])+", line)]
    if all(map(_CHAINS.fullmatch, words := " ".join(pieces).split())):
        pieces = words
    for piece in pieces:
        if (chain := _CHAINS.match(piece)) and not any(match["arrow"] for match in _SPLIT.finditer(piece)):
            piece = re.sub("[-–]", "--", chain[0]) + piece[chain.end() :]
        arrows = [match for match in _SPLIT.finditer(piece) if match["arrow"]]
        starts, stops = [0, *(arrow.end() for arrow in arrows)], [*(arrow.start() for arrow in arrows), len(piece)]
        names = [piece[start:stop].strip(BLANKS) for start, stop in zip(starts, stops, strict=True)]
        if not arrows or re.search(r"[\[{]", re.sub(QUOTED, "", names[-1])):
            raise BadInput(f"line {number} seems to have more than an edge. Give one edge a line, or use DOT.")
        label = []
        labeled = re.fullmatch(rf"({QUOTED}|[^\s:]++)[\s:]++(-?[0-9.]+)", names[-1])
        if labeled and len(arrows) == 1 and (" " not in names[0] or ":" in names[1] or names[0][0] in "\"'"):
            names[-1], *label = labeled.groups()
        for arrow, left, right in zip(arrows, names, names[1:], strict=False):
            ends = [unquoted(left), unquoted(right)]
            yield (ends[::-1] if direction(arrow[0]) < 0 else ends) + label, direction(arrow[0]) != 0
