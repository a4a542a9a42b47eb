"""Tables that give each vertex its parent. The root's row has a mark where its parent would be, and is no edge."""

from proofcheck.errors import BadInput
from proofcheck.formats.headers import is_parent, word_of
from proofcheck.formats.rows import Row, names_in
from proofcheck.graphs.plain import quoted

_NO_PARENT = {"", "na", "n/a", "#n/a", "<na>", "null", "\\n", "none", "nil", "nan", "-1", "-1.0", "-", "—"}


def _field(fields: list[str], column: int) -> str:
    return fields[column] if column < len(fields) else ""


def roots_in(rows: list[Row], header: list[str], ends: tuple[int, int], unit: str, sure: bool) -> dict[int, str]:
    """By line, the vertices that have no parent. `sure`: the user has said that the rows are edges."""
    for parent, child in (ends, ends[::-1]):
        is_named = bool(header) and is_parent(header[parent])
        marked = (True for _, fields in rows if parent >= len(fields) or fields[parent].lower() in _NO_PARENT)
        if not is_named and (sure or not any(marked)):
            continue
        children = names_in(rows, child)
        marks = {name for name in names_in(rows, parent) - children if name.lower() in _NO_PARENT} | {""}
        pairs = ((number, _field(fields, child), _field(fields, parent)) for number, fields in rows)
        roots = {number: own for number, own, up in pairs if own and (up in marks or (is_named and up == own))}
        strangers = names_in(rows, parent) - children - marks
        if is_named and strangers == {"0"} and not roots and "child" not in word_of(header[child]) and not sure:
            number = next(number for number, fields in rows if _field(fields, parent) == "0")
            raise _two_readings(f"{unit} {number}", "0", "Leave the root's parent empty")
        if is_named:
            return roots
        if len(roots) == 1 and len(children) == len(rows) > 2 and not strangers:
            mark = next(_field(fields, parent) for number, fields in rows if number in roots)
            if mark:
                raise _two_readings(f"{unit} {min(roots)}", mark, "Call the columns child and parent")
            return roots
    return {}


def _two_readings(place: str, mark: str, remedy: str) -> BadInput:
    return BadInput(
        f"{place}: {quoted(mark)} may be a vertex, or say that this is the root and has no parent."
        f" {remedy} or, if it is a vertex, pass --from edges."
    )
