"""Edge lists: one edge a row."""

import re
from collections.abc import Iterator

from proofcheck.errors import BadInput, clipped
from proofcheck.formats.ambiguity import rule_out_matrix, rule_out_other_readings
from proofcheck.formats.headers import below_header, is_from_and_to, named_columns
from proofcheck.formats.rows import Row, is_number, names_in, rows_of
from proofcheck.graphs.plain import PlainGraph, quoted


def read(text: str, labeled: bool, sure: bool = False) -> Iterator[PlainGraph]:
    rows = rows_of(text)
    if len(rows) > 1 or (rows and not is_from_and_to(rows[0][1])):
        yield graph_of(rows, labeled, sure)


def graph_of(rows: list[Row], labeled: bool, sure: bool = False, unit: str = "line") -> PlainGraph:
    """`sure`: the user has said that the rows are edges, so other readings need not be ruled out."""
    if empty := [number for number, fields in rows if not any(fields)]:
        raise BadInput(f"{unit} {empty[0]} has an empty pair, but an edge needs two names.")
    used = sorted({place for _, fields in rows for place, field in enumerate(fields) if field})
    if used[-1] >= len(used):  # leave out empty columns
        rows = [(number, [fields[place] for place in used if place < len(fields)]) for number, fields in rows]
    header, rows = below_header(rows, labeled)
    columns = named_columns(header, rows) if header else None
    if not is_from_and_to(header) and not sure and not labeled:
        rule_out_matrix(rows)
    if columns is None and not sure and not labeled:
        rule_out_other_readings(rows, header, unit)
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
    if rows and not header and not is_number(rows[0][1][0]):
        graph.hint = f"If {unit} {rows[0][0]} is a header, call its columns from and to."
    if header and "undirected" in {name.lower() for name in names_in(rows, *set(range(len(header))) - {tail, head})}:
        graph.directed = False
    if not header and not labeled and any(fields[2:] and fields[2][:1] not in "{" for _, fields in rows):
        graph.remark = "has more than two columns and no header; only the first two were read as vertices."
    elif commented := next((name for name in graph.numbers if " # " in str(name)), None):
        graph.remark = f"has a vertex called {quoted(commented)}. If that is a comment, give it a line of its own."
    return graph


def _name(field: str) -> str:
    """An apostrophe keeps a spreadsheet from running a name such as =1+1, and is no part of the name."""
    return field[1:] if field[0] == "'" and re.match(r"'+[-+=@]", field) else field


def _are_floats(rows: list[Row], tail: int, head: int) -> bool:
    """Some tools write a column of whole numbers as 1.0, 2.0, ... Where a tree has both 1 and 1.0, they are two."""
    names = names_in(rows, tail, head)
    return len(names) != len(rows) + 1 and all(re.fullmatch(r"-?[0-9]+(?:\.0)?", name) for name in names)


def _whole_number(field: str) -> str:
    return field.removesuffix(".0")
