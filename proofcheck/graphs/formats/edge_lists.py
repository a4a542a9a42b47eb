"""Edge lists: finds the title, the header and the columns that matter among a table's rows."""

import re
from collections.abc import Iterator

from proofcheck.errors import BadInput, clipped
from proofcheck.graphs.formats.rows import Row, rows_of
from proofcheck.graphs.plain import PlainGraph, quoted

_TAILS = "from source src tail start parent origin first left head1 origen origine de von quelle fuente desde"
_HEADS = "to target dst dest destination tgt head end child second right destino desti destí cible nach ziel hasta"
_FILLER = r"node|vertex|vertices|vertice|name|id|point|endpoint|column|col|edge"
_ROLES = {word: role for role, words in enumerate([_TAILS, _HEADS, "label", "weight"]) for word in words.split()}
_TAIL, _HEAD, _LABEL, _WEIGHT = range(4)
_NUMBER = re.compile(r"[-+−]?(?:[0-9]+[.,]?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?").fullmatch
_FORCE = "If it is a list of edges, pass --from edges."
MOST_TITLE_ROWS = 12


def read(text: str, labeled: bool, sure: bool = False) -> Iterator[PlainGraph]:
    rows = rows_of(text)
    if len(rows) > 1 or (rows and not {_TAIL, _HEAD} <= set(map(_role, rows[0][1]))):
        yield graph_of(rows, labeled, sure)


def graph_of(rows: list[Row], labeled: bool, sure: bool = False, unit: str = "line") -> PlainGraph:
    """`sure`: the user has said that the rows are edges, so other readings need not be ruled out."""
    if empty := [number for number, fields in rows if not any(fields)]:
        raise BadInput(f"{unit} {empty[0]} has an empty pair, but an edge needs two names.")
    used = sorted({place for _, fields in rows for place, field in enumerate(fields) if field})
    if used[-1] >= len(used):  # leave out empty columns
        rows = [(number, [fields[place] for place in used if place < len(fields)]) for number, fields in rows]
    header, rows = _below_header(rows, labeled)
    columns = _named_columns(header) if header else None
    if columns is None and not sure and not labeled:
        _rule_out_other_readings(rows, header, unit)
    tail, head, label = columns or (0, 1, 2)
    graph, spelled = PlainGraph(unit=unit), _whole_number if _are_floats(rows, tail, head) else _name
    for number, fields in rows:
        if header and len(fields) > max(tail, head) and not fields[tail] and not fields[head]:
            continue  # a note or a total in another column
        if len(fields) <= max(tail, head) or not fields[tail] or not fields[head]:
            given = [field for field in fields if field]
            has = f"one field, '{clipped(given[0], 30)}'" if len(given) == 1 else "an empty name"
            raise BadInput(f"{unit} {number} has {has}, but an edge needs two names. Is a separator missing?")
        if header and any(fields[len(header) :]):
            raise BadInput(f"{unit} {number} has more fields than the header. Put names with separators in quotes.")
        graph.edge(spelled(fields[tail]), spelled(fields[head]), fields[label] if label < len(fields) else None, number)
    if rows and not header and not _NUMBER(rows[0][1][0]):
        graph.hint = f"If {unit} {rows[0][0]} is a header, call its columns from and to."
    return graph


def _name(field: str) -> str:
    """An apostrophe keeps a spreadsheet from running a name such as =1+1, and is no part of the name."""
    return field[1:] if field[0] == "'" and re.match(r"'+[-+=@]", field) else field


def _are_floats(rows: list[Row], tail: int, head: int) -> bool:
    """Some tools write a column of whole numbers as 1.0, 2.0, ..."""
    names = [fields[column] for _, fields in rows for column in (tail, head) if column < len(fields)]
    return not all(map(str.isdecimal, names)) and all(re.fullmatch(r"-?[0-9]+(?:\.0)?|", name) for name in names)


def _whole_number(field: str) -> str:
    return field.removesuffix(".0")


def _role(field: str) -> int | None:
    word = re.sub(r"[\W_]", "", field.lower())
    return _ROLES.get(word, _ROLES.get(re.sub(_FILLER, "", word)))


def _named_columns(header: list[str]) -> tuple[int, int, int] | None:
    roles = [_role(field) for field in header]
    words = [re.sub(r"[\W_]", "", field.lower()) for field in header]
    if _TAIL in roles and _HEAD in roles:
        tail, head = roles.index(_TAIL), roles.index(_HEAD)
    else:  # node1 and node2, u and v, and the like
        twins = (place for place in range(len(words) - 1) if _are_twins(words[place], words[place + 1]))
        if (tail := next(twins, -1)) < 0:
            return None
        head = tail + 1
    others = [place for place in range(len(header)) if place not in (tail, head) and header[place]]
    named = [roles.index(role) for role in (_LABEL, _WEIGHT) if role in roles]
    return tail, head, (named or others[-1:] * (len(others) == 1 and others[0] > head) or [len(header)])[0]


def _are_twins(one: str, other: str) -> bool:
    if one + other in ("uv", "ab", "xy", "ij", "st", "vw"):
        return True
    stem = one[:-1]
    return stem.isalpha() and stem == other[:-1] and one[-1] + other[-1] in ("12", "01", "ab", "uv", "ij", "xy")


def _below_header(rows: list[Row], labeled: bool) -> tuple[list[str], list[Row]]:
    """The header if there is one, and the rows after it and after any title."""
    for place, (_, fields) in enumerate(rows[: min(MOST_TITLE_ROWS, len(rows) - 1)]):
        columns = _named_columns(fields)
        if columns and _is_header(fields, columns, rows[:place], rows[place + 1 :], labeled):
            return fields, rows[place + 1 :]
    # Words above nothing but numbers are a title or a header, whatever they say.
    worded = 0
    while (
        worded < len(rows)
        and not any(map(_NUMBER, rows[worded][1][:2]))
        and re.search("[^\\W\\d]", " ".join(rows[worded][1]))
    ):
        worded += 1
    if 0 < worded < min(len(rows), MOST_TITLE_ROWS) and all(_NUMBER(f) for _, r in rows[worded:] for f in r[:2] if f):
        last = rows[worded - 1][1]
        return last if len(last) == len(rows[worded][1]) and last[-1] else [], rows[worded:]
    first = rows[0][1]
    if len(rows) > 1 and labeled and len(first) > 2 and not _NUMBER(first[2]) and first[2]:
        return (first, rows[1:]) if not _names(rows[1:], 0, 1) & set(first[:2]) else ([], rows)
    # An edge that lost its separator would begin or end with the name of a vertex, and a title would not.
    if len(rows) > 1 and not any(first[1:]) and " " in first[0]:
        names = tuple(_names(rows[1:], 0, 1))
        return [], rows if first[0].startswith(names) or first[0].endswith(names) else rows[1:]
    return [], rows


def _names(rows: list[Row], *columns: int) -> set[str]:
    return {fields[column] for _, fields in rows for column in columns if column < len(fields)} - {""}


def _is_header(
    fields: list[str], columns: tuple[int, int, int], above: list[Row], below: list[Row], labeled: bool
) -> bool:
    tail, head, label = columns
    names = _names(below, tail, head)
    if any(len(row) > 1 and row[1] and row[0] in names | set(fields) for _, row in above):
        return False
    if any(len(row) == len(fields) and row[1] in names and not _NUMBER(row[1]) for _, row in above):
        return False
    if label < len(fields) and (labeled or _role(fields[label]) is not None):
        return not _NUMBER(fields[label])
    if names & {fields[tail], fields[head]}:
        return False
    # Above c,d the row a,b is more likely a stray edge, and so is v1,v2 above v3,v4.
    stem = fields[tail][:-1]
    alike = all(len(name) <= len(stem) + 2 and name.startswith(stem) and (stem or name.isalpha()) for name in names)
    return _role(fields[tail]) is not None or fields[tail] + fields[head] == "uv" or not alike


def _rule_out_other_readings(rows: list[Row], header: list[str], unit: str) -> None:
    """Without named columns, an edge is the first two fields. Refuse a table that may well mean something else."""
    names, (first_line, first) = _names(rows, 0, 1), rows[0]
    rest = len(rows) - 1
    if first[:2] == [str(rest + 1), str(rest)] and rest > 1 and len(others := _names(rows[1:], 0, 1)) == rest + 1:
        sizes = f"{unit} {first_line} may give the numbers of vertices and edges"
        raise BadInput(
            f"{sizes}, or be an edge. Delete it if it gives sizes." + f" {_FORCE}" * (first[0] not in others)
        )
    wide = [(number, fields) for number, fields in rows if any(fields[2:])]
    if not wide:
        return
    width, numbered = len(wide[0][1]), all(map(_NUMBER, names))
    cells = (field for _, fields in rows for field in fields[1:])
    if width - len(rows) in (-1, 0, 1) and len(rows) > 2 and set(cells) <= {"0", "1", "0.0", "1.0", ""}:
        raise BadInput(f"This looks like an adjacency matrix, which we do not read. Give one edge a line. {_FORCE}")
    if len(rows) == 1 and numbered:
        raise BadInput(f"{unit} {first_line} may be leaf counts or neighbours. Write counts with commas: 2,0,3.")
    even = len({len(list(filter(None, fields))) for _, fields in rows}) == 1
    for number, fields in wide:
        extra = next(field for field in fields[2:] if field)
        if extra[0] == "{" or (numbered and not _NUMBER(extra)):
            continue
        if (extra in names and not _NUMBER(extra)) or not even:
            raise BadInput(
                f"{unit} {number} has a third field, {quoted(extra)}, which may be a vertex, part of a name or a note."
                " Put names with spaces in quotes, write neighbours as '1: 2 3', or add the header from,to."
                f" {_FORCE}"
            )
    if _names(rows, 0) == {first[0]} and width > 3 and _names(rows, 2) == {first[0]} and not numbered:
        raise BadInput(f"{unit} {first_line} seems to hold names with spaces. Put them in quotes. {_FORCE}")
    if not header and even and _is_numbered_tree(rows):
        raise BadInput(
            f"The first column may be vertices, or just number the rows. Add a header with from and to. {_FORCE}"
        )


def _is_numbered_tree(rows: list[Row]) -> bool:
    """The first column counts up, and the next two could be a different tree."""
    start = rows[0][1][0]
    counts_up = start in ("0", "1") and all(f[0] == str(n) for n, (_, f) in enumerate(rows, int(start)))
    if not counts_up or len(_names(rows, 2)) == 1 or len(_names(rows, 1, 2)) != len(rows) + 1:
        return False
    later = {frozenset(fields[1:3]) for _, fields in rows}
    return (
        len(later) == len(rows)
        and all(len(pair) == 2 for pair in later)
        and later != {frozenset(f[:2]) for _, f in rows}
    )
