"""Edge lists: one edge a row."""

import bisect
import itertools
import re
from collections.abc import Iterator

from proofcheck.errors import BadInput, clipped
from proofcheck.formats.ambiguity import (
    rule_out_matrix,
    rule_out_other_readings,
    rule_out_several_graphs,
    rule_out_sizes,
)
from proofcheck.formats.headers import (
    below_header,
    is_from_and_to,
    is_label,
    is_parent,
    label_columns,
    may_be_ends,
    named_columns,
    word_of,
)
from proofcheck.formats.names import is_our_csv, syntax_among
from proofcheck.formats.parents import roots_in
from proofcheck.formats.rows import Row, is_number, names_in, table_of
from proofcheck.graphs.direction import Field, is_direction, states_direction
from proofcheck.graphs.plain import PlainGraph, is_caption, quoted

TOP = 10_000  # characters in which to look for what stands above the first edge


def read(text: str, labeled: bool, sure: bool = False) -> Iterator[PlainGraph]:
    rows, undirected = table_of(text)
    if len(rows) > 1 or (rows and not is_from_and_to(rows[0][1])):
        top = text[:TOP].split("\n")
        is_bare = not any(re.search(r"[-–<>→←↔⟶—(\[{]", line) for line in top[rows[0][0] - 1 : rows[0][0]])
        graph = graph_of(rows, labeled, sure or is_our_csv(text), is_bare=is_bare)
        above = top[: graph.places[0] - 1] if graph.places else []  # titles and comments, as in "# Undirected graph"
        graph.heed(("the heading", word) for line in above for word in re.findall(r"^\W*(\w+)(?: graph|\W*$)", line))
        if not is_our_csv(text) and (syntax := syntax_among(map(str, graph.numbers), text)):
            vertex = graph.numbers[syntax]
            place = graph.place(graph.ends.index(vertex) // 2) if vertex in graph.ends else "it"
            raise BadInput(
                f"{place} has {quoted(syntax)}, which looks like syntax and not like a name. Write all edges in"
                " one way, or put such a name in double quotes."
            )
        graph.directed = False if undirected else graph.directed
        yield graph


def graph_of(
    rows: list[Row], labeled: bool, sure: bool = False, unit: str = "line", is_bare: bool = False
) -> PlainGraph:
    """`sure`: the user has said that the rows are edges, so other readings need not be ruled out."""
    if empty := [number for number, fields in rows if not any(fields)]:
        raise BadInput(f"{unit} {empty[0]} has an empty pair, but an edge needs two names.")
    width = max(len(fields) for _, fields in rows)
    if not any(len(fields) == width and all(fields) for _, fields in rows):  # a column may be empty
        rows = _without_empty_columns(rows)
    header, rows = below_header(rows, labeled)
    header = header if len(header) > 1 else []  # one word is a title
    named = named_columns(header, rows) if header else None
    ends = named or _unnamed_ends(header, rows)
    if not sure:
        if not is_from_and_to(header):
            rule_out_matrix(rows)
        if named is None and not label_columns(header, rows):
            rule_out_sizes(rows, unit, is_bare)
            rule_out_other_readings(rows, header, unit, labeled)
        rule_out_several_graphs(rows, header, ends, unit)
    graph, roots = PlainGraph(unit=unit), roots_in(rows, header, ends, unit, sure or unit != "line")
    label = _label_column(graph, rows, header, named, sure) if labeled else None
    edges = _edges_among([row for row in rows if row[0] not in roots] if roots else rows, header, ends, unit)
    _fill(graph, edges, roots, ends, label)
    if rows and not header and not is_number(rows[0][1][0]):
        graph.hint = f"If {unit} {rows[0][0]} is a header, call its columns from and to."
    if label is not None:
        graph.heed(_other_fields(edges, header, {*ends, label}, width))
        graph.labels = [_label_in(graph, cell) if cell and cell[0] == "{" else cell for cell in graph.labels]
        graph.attributes.clear()  # all are from one column
    if width > 2 and not header and not labeled and any(fields[2:] and fields[2][:1] not in "{" for _, fields in rows):
        graph.remarks.append("has more than two columns and no header; only the first two were read as vertices.")
    elif name := next((vertex for vertex in graph.numbers if " # " in str(vertex)), None):
        graph.remarks.append(f"has a vertex called {quoted(name)}. If that is a comment, give it a line of its own.")
    return graph


def _without_empty_columns(rows: list[Row]) -> list[Row]:
    used = sorted({place for _, fields in rows for place, field in enumerate(fields) if field})
    if used[-1] < len(used):
        return rows
    return [(number, [fields[place] for place in used if place < len(fields)]) for number, fields in rows]


def _edges_among(rows: list[Row], header: list[str], ends: tuple[int, int], unit: str) -> list[Row]:
    """The rows that are edges. Any other must be a note or a total in another column."""
    (tail, head), last, edges = ends, max(ends), []
    for row in rows:
        number, fields = row
        if len(fields) <= last or not fields[tail] or not fields[head]:
            if header and len(fields) > last and not fields[tail] and not fields[head]:
                continue
            given = [field for field in fields if field]
            has = f"one field, '{clipped(given[0], 30)}'" if len(given) == 1 else "an empty name"
            raise BadInput(f"{unit} {number} has {has}, but an edge needs two names. Is a separator missing?")
        if header and any(fields[len(header) :]):
            raise BadInput(f"{unit} {number} has more fields than the header. Put names with separators in quotes.")
        edges.append(row)
    return edges


def _fill(graph: PlainGraph, edges: list[Row], roots: dict[int, str], ends: tuple[int, int], label: int | None) -> None:
    """In the order of the file, as vertices are numbered by their first mention."""
    spelled = _whole_number if _are_floats(edges, *ends) else _name
    cuts = [0, *(bisect.bisect_left(edges, number, key=lambda row: row[0]) for number in roots), len(edges)]
    for (start, stop), root in itertools.zip_longest(itertools.pairwise(cuts), roots.values()):
        part = edges[start:stop]
        names = [spelled(fields[end]) for _, fields in part for end in ends]
        labels = [None if label is None or label >= len(fields) else fields[label] for _, fields in part]
        graph.edges(names, labels, [number for number, _ in part])
        if root is not None:
            graph.vertex(spelled(root))


def _unnamed_ends(header: list[str], rows: list[Row]) -> tuple[int, int]:
    """The first two columns, unless the header shows that one of them holds something else."""
    numbering = [word_of(field) in ("", "id", "index", "row", "no", "n", "edge", "edgeid") for field in header[:2]]
    lacks_an_end = len(header) == 2 and any(map(is_label, header)) and not any(map(is_parent, header))
    if lacks_an_end or (len(header) > 2 and (any(numbering) or not {0, 1}.isdisjoint(label_columns(header, rows)))):
        columns = ", ".join(quoted(field) for field in header[:8])
        raise BadInput(f"It is unclear which of the columns {columns} are the ends of an edge. Call them from and to.")
    return 0, 1


def _label_column(
    graph: PlainGraph, rows: list[Row], header: list[str], named: tuple[int, int] | None, sure: bool
) -> int:
    """It must be beyond doubt. Notes in the graph which columns were taken."""
    if not header:
        wide = next((number for number, fields in rows if any(map(is_number, fields[3:]))), None)
        if wide and not sure:
            raise BadInput(
                f"{graph.unit} {wide} has more numbers than from, to and label, so it is unclear which is which."
                " Add a header that names those three."
            )
        graph.columns = "arcs from column 1 to column 2, labels from column 3"
        return 2
    labels, ends = label_columns(header, rows), named or (0, 1)
    if len(labels) == 1 and not is_label(header[labels[0]]):  # a weight counts only where nothing else may be meant
        labels += [p for p, name in enumerate(header) if is_caption(name) and p not in ends and names_in(rows, p)]
    if len(labels) != 1:
        found = f"{' and '.join(quoted(header[place]) for place in labels)} may both be" if labels else "No column has"
        raise BadInput(f"{found} the labels. Call the one column that holds them 'label'; an id or an index is none.")
    if (named is None and len(header) > 3) or labels[0] in ends or not may_be_ends(header, ends):
        columns = ", ".join(map(quoted, header[:8]))
        raise BadInput(
            f"It is unclear which of the columns {columns} are the ends of an arc."
            " An arc needs three columns, one each for from, to and label."
        )
    tail, head, label = (clipped(header[place], 30) for place in (*ends, labels[0]))
    graph.columns = f"arcs from column '{tail}' to column '{head}', labels from column '{label}'"
    return labels[0]


def _other_fields(edges: list[Row], header: list[str], taken: set[int], width: int) -> Iterator[Field]:
    """Each value once. A column in which some row says "directed" states direction, whatever it is called."""
    for place in sorted(set(range(width)) - taken):
        values = dict.fromkeys("".join(fields[place : place + 1]) for _, fields in edges)
        name = "".join(header[place : place + 1]) or f"column {place + 1}"
        if not states_direction(name) and any(map(is_direction, values)):
            name = f"direction ({name})"
        if any(values):
            yield from ((name, value) for value in values)


def _label_in(graph: PlainGraph, cell: str) -> str | None:
    """From the attributes of an edge, as networkx writes them."""
    label: str | None = graph.read_attributes(dict(re.findall(r"""["'](\w+)["']: *["']?([^,}"']*)""", cell)))
    return label


def _name(field: str) -> str:
    """An apostrophe keeps a spreadsheet from running a name such as =1+1, and is no part of the name."""
    return field[1:] if field[0] == "'" and re.match(r"'+[-+=@]", field) else field


def _are_floats(rows: list[Row], tail: int, head: int) -> bool:
    """Some tools write a column of whole numbers as 1.0, 2.0, ... Where a tree has both 1 and 1.0, they are two."""
    is_whole = re.compile(r"-?[0-9]+(?:\.0)?").fullmatch
    has_point = bool(rows and is_whole(rows[0][1][tail])) and any(".0" in "".join(fields) for _, fields in rows)
    names = names_in(rows, tail, head) if has_point else set()
    return bool(names) and len(names) != len(rows) + 1 and all(map(is_whole, names))


def _whole_number(field: str) -> str:
    return field.removesuffix(".0")
