"""Refuses a table without named columns if it may well be something other than a list of edges."""

import itertools
import re
from collections.abc import Iterable, Sequence

from proofcheck.errors import BadInput
from proofcheck.formats.rows import Row, is_counting, is_number, names_in
from proofcheck.graphs.plain import quoted

_FORCE = "If it is a list of edges, pass --from edges."


def rule_out_matrix(rows: list[Row]) -> None:
    """A square of zeros and ones, several of them, or a square of numbers with zeros down its diagonal."""
    size = len(rows[-1][1])
    if size < 3 or len(rows) < 3 or len(rows) + 1 < size:
        return
    square = [fields for _, fields in rows[1 - size :]]
    is_square, bits = size >= len(rows) - 2, {"0", "1", "0.0", "1.0", ""}
    if is_square:
        diagonal = {"".join(fields[place : place + 1]) for place, fields in enumerate(square, 1)}
        cells = {field for fields in square for field in fields[1:]}
        is_matrix = cells <= bits or (diagonal <= {"0", "0.0", ""} and all(map(is_number, cells - {""})))
    else:
        is_matrix = all(bits.issuperset(fields) for _, fields in rows)
    if is_matrix:
        what = "an adjacency matrix" if is_square else "several adjacency matrices"
        raise BadInput(f"This looks like {what}, which we do not read. Give one edge a line. {_FORCE}")


def is_tree(edges: Iterable[Sequence[str]]) -> bool:
    parent: dict[str, str] = {}

    def root(name: str) -> str:
        while parent.setdefault(name, name) != name:
            parent[name] = name = parent[parent[name]]
        return name

    count = 0
    for count, edge in enumerate(edges, 1):  # noqa: B007
        if len(edge) != 2 or (first := root(edge[0])) == (second := root(edge[1])):
            return False
        parent[first] = second
    return len(parent) == count + 1


def rule_out_several_graphs(rows: list[Row], header: list[str], ends: tuple[int, int], unit: str) -> None:
    """A header that comes again, or trees parted by gaps that are no tree together."""
    again = [number for number, fields in rows if fields == header]
    has_gaps = bool(rows) and rows[-1][0] - rows[0][0] != len(rows) - 1
    gaps = [place for place in range(1, len(rows) if has_gaps else 0) if rows[place][0] > rows[place - 1][0] + 1]
    if not again and gaps and len(rows) >= 2 * len(gaps) + 2:
        edges = [[fields[end] for end in ends if end < len(fields)] for _, fields in rows]
        blocks = [edges[start:stop] for start, stop in itertools.pairwise([0, *gaps, len(rows)])]
        if all(len(block) > 1 and is_tree(block) for block in blocks) and not is_tree(edges):
            again = [rows[gaps[0]][0]]
    if again:
        raise BadInput(
            f"{unit} {again[0]} may begin a second graph, or go on with the first. Give each graph a file of its own."
            " If it is all one, pass --from edges."
        )


def rule_out_sizes(rows: list[Row], unit: str, is_bare: bool) -> None:
    """A first row that counts the vertices and the edges below it. `is_bare`: it has no arrow or bracket."""
    (number, first), m = rows[0], len(rows) - 1
    if m < 2 or len(first) < 2 or str(m) not in first[:2]:
        return
    other = first[first[0] == str(m)]
    names = names_in(rows[1:], 0, 1)
    if is_bare and not any(first[2:]) and re.fullmatch("[0-9]{1,9}", other):
        # Some vertices may have no edge. But a tree is taken as it stands.
        fits = len(names) < int(other) and all(not name.isdecimal() or float(name) <= int(other) for name in names)
        may_be = len(names) == int(other) or (fits and not is_tree(fields[:2] for _, fields in rows))
    else:
        may_be = first[:2] == [str(m + 1), str(m)] and len(names) == m + 1
    if may_be:
        sizes = f"{unit} {number} may give the numbers of vertices and edges"
        raise BadInput(f"{sizes}, or be an edge. Delete it if it gives sizes. {_FORCE}")


def rule_out_other_readings(rows: list[Row], header: list[str], unit: str, labeled: bool) -> None:
    """Without named columns, an edge is the first two fields. Refuse a table that may well mean something else."""
    first_line, first = rows[0]
    wide = [(number, fields) for number, fields in rows if len(fields) > 2 and any(fields[2:])]
    if not wide or len(first) < 2:  # a row of one field is refused anyway
        return
    names = names_in(rows, 0, 1)
    numbered = all(map(is_number, names))
    if len(rows) == 1 and numbered and not labeled:
        raise BadInput(f"{unit} {first_line} may be leaf counts or neighbours. Write counts alone, with commas: 2,0,3.")
    even = len({len(list(filter(None, fields))) for _, fields in rows}) == 1
    if not labeled:
        _rule_out_third_fields(wide, names, numbered, even, unit)
        _rule_out_a_repeated_word(rows, numbered)
    if not header and even and _is_numbered_tree(rows):
        raise BadInput(
            f"The first column may be vertices, or just number the rows. Add a header with from and to. {_FORCE}"
        )
    if not header and not labeled and _may_list_vertices(rows, names):
        raise BadInput(
            f"{unit} {wide[0][0]} may be an edge with more columns, a vertex with its neighbours, or a whole graph"
            " (as a list of edges, or of parents as gentreeg -p writes). Write neighbours as '1: 2 3', and many"
            f" graphs as graph6. {_FORCE}"
        )


def _rule_out_third_fields(wide: list[Row], names: set[str], numbered: bool, even: bool, unit: str) -> None:
    for number, fields in wide:
        extra = next(field for field in fields[2:] if field)
        is_note = extra[0] == "{" or (numbered and not is_number(extra))
        if not is_note and ((extra in names and not is_number(extra)) or not even):
            raise BadInput(
                f"{unit} {number} has a third field, {quoted(extra)}, which may be a vertex, part of a name or a note."
                " Put names with spaces in quotes, write neighbours as '1: 2 3', or add the header from,to."
                f" {_FORCE}"
            )


def _rule_out_a_repeated_word(rows: list[Row], numbered: bool) -> None:
    for column, word in enumerate(rows[0][1][:2]):
        alike = len({bool(is_number(name)) for name in names_in(rows, 1 - column, 2)}) == 1 and not numbered
        if len(rows) > 1 and len(names_in(rows, column)) == 1 and (alike or names_in(rows, 2) == {word}):
            raise BadInput(
                f"Every row has {quoted(word)} in column {column + 1}, which may be a vertex or just a word."
                f" Remove that column, or put names with spaces in quotes. {_FORCE}"
            )


def _may_list_vertices(rows: list[Row], names: set[str]) -> bool:
    """Whether the fields after the first two look like more vertices, and not like weights or notes."""
    extras = [field for _, fields in rows for field in fields[2:] if field]
    is_adjacency = len(names_in(rows, 0)) == len(rows) and is_tree(
        (fields[0], other) for _, fields in rows for other in fields[1:] if other
    )
    if not all(re.fullmatch("[0-9]{1,18}", name) for name in names):
        return is_adjacency and not any(is_number(extra) or extra[0] == "{" for extra in extras)
    if not all(re.fullmatch("[0-9]{1,18}", extra) for extra in extras):
        return False
    ends, more, width = set(map(int, names)), sorted(map(int, extras)), max(len(fields) for _, fields in rows)
    if width > 3 and (more[-1] <= max(ends) + width or not is_tree(fields[:2] for _, fields in rows)):
        return True
    are_weights = more == list(range(1, len(rows) + 1)) or (_has_no_gap(ends) and not _has_no_gap({*ends, *more}))
    return is_adjacency and not are_weights


def _has_no_gap(numbers: set[int]) -> bool:
    return max(numbers) - min(numbers) + 1 == len(numbers)


def _is_numbered_tree(rows: list[Row]) -> bool:
    """The first column counts up, and the next two could be a different tree."""
    if not is_counting(rows) or len(names_in(rows, 2)) == 1 or len(names_in(rows, 1, 2)) != len(rows) + 1:
        return False
    later = {frozenset(fields[1:3]) for _, fields in rows}
    return (
        len(later) == len(rows)
        and all(len(pair) == 2 for pair in later)
        and later != {frozenset(f[:2]) for _, f in rows}
    )
