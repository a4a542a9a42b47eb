"""Finds the title, the header and the columns that matter among a table's rows."""

import re

from proofcheck.formats.rows import Row, is_counting, is_number, names_in
from proofcheck.graphs.direction import states_direction

_TAILS = "from source src tail start parent origin first left head1 origen origine de von quelle fuente desde"
_HEADS = "to target dst dest destination tgt head end child second right destino desti destí cible nach ziel hasta"
_FILLER = r"node|vertex|vertices|vertice|name|id|point|endpoint|column|col|edge|arc"
_NUMBERS = ["label labels lbl phi φ etiqueta", "weight weights wt peso pes", "value val number"]
_ROLES = {word: role for role, words in enumerate([_TAILS, _HEADS, *_NUMBERS]) for word in words.split()}
_TAIL, _HEAD, _LABEL, _WEIGHT, _VALUE = range(5)
_TITLE = re.compile(r"(?i)(?:fig(?:ure|\.)?|tree|example|graph|table|caterpillar|vertices|nodes|edges|n|m|\w+:)")
MOST_TITLE_ROWS = 12


def word_of(field: str) -> str:
    return re.sub(r"[\W_]", "", field.lower())


def _role(field: str) -> int | None:
    word = word_of(field)
    return _ROLES.get(word, _ROLES.get(re.sub(_FILLER, "", word)))


def is_from_and_to(fields: list[str]) -> bool:
    return {_TAIL, _HEAD} <= set(map(_role, fields))


def is_label(field: str) -> bool:
    return _role(field) == _LABEL


def is_parent(field: str) -> bool:
    return re.sub(_FILLER, "", word_of(field)) in ("parent", "father", "mother", "pare", "padre")


def named_columns(header: list[str], below: list[Row]) -> tuple[int, int] | None:
    """Those of the tail and the head."""
    roles, words = list(map(_role, header)), list(map(word_of, header))
    if _TAIL in roles and _HEAD in roles:
        # Beside source and target, start and end are more likely times.
        likeliest = sorted(range(len(header)), key=lambda place: words[place] not in ("from", "to", "source", "target"))
        tail, head = (next(place for place in likeliest if roles[place] == role) for role in (_TAIL, _HEAD))
        return tail, head
    parents = [place for place, field in enumerate(header) if is_parent(field)]
    own = [place for place, word in enumerate(words) if word and not re.sub(_FILLER, "", word)]  # id, node, name
    if len(parents) == 1 and own:
        return parents[0], max(own, key=lambda place: len(names_in(below, place) & names_in(below, parents[0])))
    # node1 and node2, u and v, and the like
    return next(((place, place + 1) for place in range(len(words) - 1) if _are_twins(*words[place : place + 2])), None)


def label_columns(header: list[str], below: list[Row]) -> list[int]:
    """The filled columns that are called label, or else weight, or else value. An id or an index is no label."""
    for role in (_LABEL, _WEIGHT, _VALUE):
        if found := [place for place, field in enumerate(header) if _role(field) == role and names_in(below, place)]:
            return found
    return []


def may_be_ends(header: list[str], ends: tuple[int, int]) -> bool:
    """False if one of these columns is named as something else, or has a namesake."""
    words = list(map(word_of, header))
    return all(
        (_role(header[end]) in (None, role) or any(map(is_parent, header)))
        and not states_direction(header[end])
        and (_role(header[end]) is None or words.count(words[end]) == 1)
        for end, role in zip(ends, (_TAIL, _HEAD), strict=True)
    )


def _are_twins(first: str, second: str) -> bool:
    if first + second in ("uv", "ab", "xy", "ij", "st", "vw"):
        return True
    stem = first[:-1]
    return stem.isalpha() and stem == second[:-1] and first[-1] + second[-1] in ("12", "01", "ab", "uv", "ij", "xy")


def below_header(rows: list[Row], labeled: bool) -> tuple[list[str], list[Row]]:
    """The header if there is one, and the rows after it and after any title."""
    for place, (_, fields) in enumerate(rows[: min(MOST_TITLE_ROWS, len(rows) - 1)]):
        below = rows[place + 1 :]
        if is_counting(below) and fields in (["", "0", "1"], ["", "0", "1", "2"]):  # pandas, without column names
            return ["", "from", "to", "label"][: len(fields)], below
        if is_counting(below) and is_from_and_to(fields) and all(len(row) == len(fields) + 1 for _, row in below):
            fields = ["", *fields]  # R does not name the column of row numbers
        columns = named_columns(fields, below)
        if columns and _is_header(fields, columns, rows[:place], below, labeled):
            return fields, below
    return _below_unknown_words(rows, labeled)


def _is_worded(fields: list[str]) -> bool:
    return not any(map(is_number, fields[:2])) and bool(re.search(r"[^\W\d]", " ".join(fields)))


def _below_unknown_words(rows: list[Row], labeled: bool) -> tuple[list[str], list[Row]]:
    """As below_header, where no row names the two ends of an edge."""
    first = rows[0][1]
    if len(rows) > 2 and _TITLE.fullmatch(first[0]) and all(map(is_number, names_in(rows[1:], 0, 1))):
        return below_header(rows[1:], labeled)  # such as "Figure 2"
    # Words above nothing but numbers are a title or a header, whatever they say.
    worded = next((n for n, (_, fields) in enumerate(rows[:MOST_TITLE_ROWS]) if not _is_worded(fields)), 0)
    if worded and all(is_number(f) for _, r in rows[worded:] for f in r[:2] if f):
        last = rows[worded - 1][1]
        return last if len(last) == len(rows[worded][1]) and last[-1] else [], rows[worded:]
    if len(rows) > 1 and (
        label_columns(first, rows[1:]) or (labeled and len(first) > 2 and len(first[2]) > 3 and first[2].isalpha())
    ):
        return (first, rows[1:]) if not names_in(rows[1:], 0, 1) & set(first[:2]) else ([], rows)
    # An edge that lost its separator would begin or end with the name of a vertex, and a title would not.
    if len(rows) > 1 and not any(first[1:]) and " " in first[0]:
        names = tuple(names_in(rows[1:], 0, 1))
        return [], rows if first[0].startswith(names) or first[0].endswith(names) else rows[1:]
    return [], rows


def _is_header(fields: list[str], columns: tuple[int, int], above: list[Row], below: list[Row], labeled: bool) -> bool:
    tail, head = columns
    label = [*label_columns(fields, below), max(columns) + 1][0]
    if not above and label >= len(fields) and any(row[tail : tail + 1] == [fields[head]] for _, row in below[:100]):
        return False  # the usual case of a first edge, seen without gathering every name
    names = names_in(below, tail, head)
    if any(len(row) > 1 and row[1] and row[0] in names | set(fields) for _, row in above):
        return False
    if any(len(row) == len(fields) and row[1] in names and not is_number(row[1]) for _, row in above):
        return False
    if label < len(fields) and (_role(fields[label]) is not None or (labeled and is_from_and_to(fields))):
        return not is_number(fields[label])
    if names & {fields[tail], fields[head]}:
        return False
    if labeled and label < len(fields) and not fields[label].isalpha():
        return False
    # Above c,d the row a,b is more likely a stray edge, and so is v1,v2 above v3,v4.
    stem = fields[tail][:-1]
    alike = all(len(name) <= len(stem) + 2 and name.startswith(stem) and (stem or name.isalpha()) for name in names)
    return (
        _role(fields[tail]) is not None or is_parent(fields[tail]) or fields[tail] + fields[head] == "uv" or not alike
    )
