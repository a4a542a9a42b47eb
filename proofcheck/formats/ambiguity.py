"""Refuses a table without named columns if it may well be something other than a list of edges."""

from proofcheck.errors import BadInput
from proofcheck.formats.rows import Row, is_counting, is_number, names_in
from proofcheck.graphs.plain import quoted

_FORCE = "If it is a list of edges, pass --from edges."


def rule_out_matrix(rows: list[Row]) -> None:
    size = len(rows[-1][1])
    cells = (field for _, fields in rows[1 - size :] for field in fields[1:])
    if len(rows) + 1 >= size >= max(3, len(rows) - 2) and len(rows) > 2 and set(cells) <= {"0", "1", "0.0", "1.0", ""}:
        raise BadInput(f"This looks like an adjacency matrix, which we do not read. Give one edge a line. {_FORCE}")


def rule_out_other_readings(rows: list[Row], header: list[str], unit: str) -> None:
    """Without named columns, an edge is the first two fields. Refuse a table that may well mean something else."""
    names, (first_line, first) = names_in(rows, 0, 1), rows[0]
    rest = len(rows) - 1
    if first[:2] == [str(rest + 1), str(rest)] and rest > 1 and len(others := names_in(rows[1:], 0, 1)) == rest + 1:
        sizes = f"{unit} {first_line} may give the numbers of vertices and edges"
        raise BadInput(
            f"{sizes}, or be an edge. Delete it if it gives sizes." + ("" if first[0] in others else f" {_FORCE}")
        )
    wide = [(number, fields) for number, fields in rows if any(fields[2:])]
    if not wide:
        return
    numbered = all(map(is_number, names))
    if len(rows) == 1 and numbered:
        raise BadInput(f"{unit} {first_line} may be leaf counts or neighbours. Write counts alone, with commas: 2,0,3.")
    even = len({len(list(filter(None, fields))) for _, fields in rows}) == 1
    for number, fields in wide:
        extra = next(field for field in fields[2:] if field)
        if extra[0] == "{" or (numbered and not is_number(extra)):
            continue
        if (extra in names and not is_number(extra)) or not even:
            raise BadInput(
                f"{unit} {number} has a third field, {quoted(extra)}, which may be a vertex, part of a name or a note."
                " Put names with spaces in quotes, write neighbours as '1: 2 3', or add the header from,to."
                f" {_FORCE}"
            )
    for column in (0, 1):
        rest_of = names_in(rows, 1 - column, 2)
        alike = len({bool(is_number(name)) for name in rest_of}) == 1 and not numbered
        if len(rows) > 1 and len(names_in(rows, column)) == 1 and (alike or names_in(rows, 2) == {first[column]}):
            raise BadInput(
                f"Every row has {quoted(first[column])} in column {column + 1}, which may be a vertex or just a word."
                f" Remove that column, or put names with spaces in quotes. {_FORCE}"
            )
    if not header and even and _is_numbered_tree(rows):
        raise BadInput(
            f"The first column may be vertices, or just number the rows. Add a header with from and to. {_FORCE}"
        )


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
