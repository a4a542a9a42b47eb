"""Cuts a table into rows of fields, however it was typed or saved."""

import csv
import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

from proofcheck.errors import BadInput, clipped
from proofcheck.formats import arrows
from proofcheck.formats.names import BLANKS, QUOTED, unquoted

Row = tuple[int, list[str]]  # the line number, and the fields


class Sheet(NamedTuple):
    rows: list[Row]
    undirected: bool = False  # its syntax shows an edge without a direction


is_number = re.compile(r"[-+−]?(?:[0-9]+[.,]?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?").fullmatch
_WORD = re.compile(rf"(?:{QUOTED}|\([^()]*\)|\{{.*\}})(?!\S)|\S+")
_RULE = re.compile(r"(?=.*\|)\s*\|?(?:\s*:?-+:?\s*(?:\||$)){2,}\s*")  # under the header of a Markdown table
_PAIR = re.compile(rf"[(\[{{]((?:{QUOTED}|\{{[^{{}}]*\}}(?=\s*\))|[^()\[\]{{}}])*+)[)\]}}]")
_IN_PAIR = re.compile(rf"\s*({QUOTED}|\{{[^{{}}]*\}}|[^,]*?)\s*(?:,|\Z)")


def table_of(text: str) -> Sheet:
    """Without empty rows and comments. Fields are trimmed."""
    lines = text.split("\n")
    stated = re.fullmatch(r'"?sep=(.)"?\s*', lines[0])  # Excel's hint
    if stated:
        lines[0] = ""
    filled = (line for line in lines if line.strip(BLANKS + ",;") and not re.match(r"\s*(?:#|%|//)+\s", line))
    sample = [line[:1000] for line in itertools.islice(filled, 200)]
    if any(map(_RULE.fullmatch, sample[:20])):
        return Sheet(list(_markdown(lines)))
    if len(sample) == 1 and (edges := _in_one_line(text.strip())):
        return Sheet([(1 + text[: text.index(text.strip()[0])].count("\n"), edge) for edge in edges])
    if not stated and _is_bracketed(sample):
        return Sheet(list(_bracketed(re.sub(r"(?m)(?:^|(?<=[\s,)\]]))#\s.*$", "", text))))
    if not stated and 2 * sum(map(arrows.has_arrow, sample)) > len(sample):
        return _with_arrows(lines)
    delimiter = stated[1] if stated else _delimiter(sample)
    rows = _delimited(lines, delimiter) if delimiter else _spaced(lines)
    kept = [row for row in rows if any(row[1])]
    return Sheet(_uncommented(kept, lines) if any(mark in text for mark in ("#", "%", "//")) else kept)


def _markdown(lines: list[str]) -> Iterator[Row]:
    for number, line in enumerate(lines, 1):
        if "|" in line and not _RULE.fullmatch(line):
            cells = re.split(r"(?<!\\)\|", re.sub(r"^\||(?<!\\)\|$", "", line.strip(BLANKS)))
            fields = [re.sub(r"^(`|\*\*)(.+)\1$", r"\2", cell.strip(BLANKS)).replace(r"\|", "|") for cell in cells]
            if any(fields):
                yield number, fields


def _in_one_line(line: str) -> list[list[str]]:
    """Edges such as 1 2, 2 3 or [1 2; 2 3], or else none."""
    body = line[1:-1] if line[:1] + line[-1:] in ("[]", "{}") else line
    edges = [re.split(r"\s*+,\s*+|\s++", edge.strip()) for edge in body.rstrip(",;").split(";" if ";" in body else ",")]
    return edges if len(edges) > 1 and all(len(edge) == 2 and all(map(str.isalnum, edge)) for edge in edges) else []


def _with_arrows(lines: list[str]) -> Sheet:
    rows, undirected = list[Row](), False
    for number, line in enumerate(lines, 1):
        if re.match(r"\s*(?:#|%|//)", line) or not arrows.has_arrow(line):
            if any(words := _words(line)):
                rows.append((number, words))
            continue
        for fields, directed in arrows.edges_in(line, number):
            rows.append((number, fields))
            undirected |= not directed
    return Sheet(_uncommented(rows, lines), undirected)


def _is_bracketed(sample: list[str]) -> bool:
    start = " ".join(sample).lstrip()
    if re.match(r"(?:\w+\s*=\s*|\w+\()?[(\[{]\s*[(\[{]", start):
        return True
    # (0, 1) (0, 2) on every line is an edge between two vertices named by coordinates.
    named_by_tuples = all(re.match(r"\s*\([^()]*\)[\s,;]*\([^()]*\)(?![\s,]*\()", line) for line in sample)
    whole = all(
        re.fullmatch(r"[\s,;.\])]*", _PAIR.sub("", line[: max(map(line.rfind, ")]}")) + 1] or line)) for line in sample
    )
    return bool(sample) and start[0] in "([{" and whole and not (named_by_tuples and len(sample) > 1)


def _bracketed(text: str) -> Iterator[Row]:
    at, line, depth = 0, 1, 0
    text = re.sub(r"\A(\s*)(?:\w+\s*=\s*|\w+(?=\(\s*[(\[{]))", r"\1", text)
    for match in itertools.chain(_PAIR.finditer(text), [None]):
        gap = text[at : match.start() if match else None]
        depth += sum(map(gap.count, "([{")) - sum(map(gap.count, ")]}"))
        if stray := re.search(r"[^\s,;.()\[\]{}].*", gap):
            line += gap.count("\n", 0, stray.start())
            raise BadInput(f"line {line}: '{clipped(stray[0], 30)}' is in no pair. Write [(1, 2), (2, 3)].")
        line += gap.count("\n")
        if match:
            inside = match[1].strip().removesuffix(",")
            fields = _IN_PAIR.findall(inside)[:-1] if "," in inside else _WORD.findall(inside)
            yield line, [unquoted(field) for field in fields if field != "None"]
            at, line = match.end(), line + match[0].count("\n")
    if depth:
        raise BadInput(f"line {line}: The brackets do not balance. Is the list cut short?")


def _delimiter(sample: list[str]) -> str:
    """Empty for runs of blanks."""
    bare = [re.sub(rf"{QUOTED}|\([^()]*\)|\s\{{.*|\s#\s.*", "x", line) for line in sample]
    if bare and all(re.fullmatch(r"\s*\S+ +\S+ +-?[0-9]+,[0-9]+\s*", line) and line.count(",") == 1 for line in bare):
        return ""  # a decimal comma
    bare = [line.strip(" ").rstrip(",;") if " " in line.strip() and line[-2:-1] not in ",;" else line for line in bare]
    loose = [re.sub(r"\s*([,;])\s*", r"\1", line) for line in bare]
    counts = {mark: sum(mark in line for line in loose) for mark in "\t;,|"}
    best = max(counts, key=counts.__getitem__)
    if not counts[best] or 2 * counts[best] < len(bare):
        return ""
    # Tabs may only be there to line columns up, unless names have spaces or every row has as many.
    spaced_names = any(re.search(r"\S +\S", line) for line in bare if "\t" in line.strip())
    return "" if best == "\t" and not spaced_names and len({line.count("\t") for line in bare}) > 1 else best


def _delimited(lines: list[str], delimiter: str) -> Iterator[Row]:
    reader = csv.reader((line + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    number = 1
    try:
        for fields in reader:
            if fields and fields[-1].endswith("\n") and reader.line_num == len(lines):
                raise csv.Error("A quote is never closed")
            if "#" in lines[number - 1] and fields:
                fields[-1] = re.sub(r"^(\s*[0-9]+)\s+#.*", r"\1", fields[-1])
            yield number, [field.strip(BLANKS) for field in fields]
            number = reader.line_num + 1
    except csv.Error as error:
        raise BadInput(f"line {number}: {error}. Check its quotation marks.") from None


def _spaced(lines: list[str]) -> Iterator[Row]:
    plain = re.compile(r"[\w.\- \t]*").fullmatch
    if plain(" ".join(lines)):
        return enumerate(map(str.split, lines), 1)
    return ((number, line.split() if plain(line) else _words(line)) for number, line in enumerate(lines, 1))


def _words(line: str) -> list[str]:
    words = _WORD.findall(line.strip(BLANKS).rstrip(",;"))
    comment = next((place for place, word in enumerate(words) if place > 1 and word.startswith("#")), None)
    return [unquoted(word.strip(BLANKS)) for word in words[:comment]]


def _uncommented(rows: list[Row], lines: list[str]) -> list[Row]:
    """A line that starts with # is a comment, unless the other lines show that a name can start so."""
    marked = {number for number, _ in rows if lines[number - 1].lstrip().startswith(("#", "%", "//"))}
    if not marked:
        return rows
    spaced = {number for number in marked if re.match(r"\s*(?:#|%|//)+(?:\s|$)", lines[number - 1])}
    known = {name for number, fields in rows if number not in marked for name in fields[:2]}
    seconds = {fields[1] for number, fields in rows if number not in spaced and len(fields) > 1}
    hashed_names = any(re.match("[#%]", name) for name in seconds)
    widths = {len(fields) for number, fields in rows if number not in marked}

    def is_edge(number: int, fields: list[str]) -> bool:
        if len(fields) < 2 or number in spaced or (widths and len(fields) not in widths):
            return fields[0] in seconds and len(fields) > 1
        if fields[0] in seconds or (hashed_names and (fields[1] in known or re.match("[#%]", fields[1]))):
            return True
        if fields[1] in known and fields[0].lstrip("#%/") not in known:
            raise BadInput(
                f"line {number}: This may be a comment, or an edge at a vertex called {clipped(fields[0], 30)}."
                f" Put the name in double quotes, or a space after the {fields[0][0]}."
            )
        return False

    return [row for row in rows if row[0] not in marked or is_edge(*row)]


def names_in(rows: list[Row], *columns: int) -> set[str]:
    names: set[str] = set()
    for column in columns:
        names.update([fields[column] for _, fields in rows if column < len(fields)])
    names.discard("")
    return names


def is_counting(rows: list[Row]) -> bool:
    """The first column numbers the rows."""
    return any(all(fields[0] == str(n) for n, (_, fields) in enumerate(rows, start)) for start in (0, 1))
