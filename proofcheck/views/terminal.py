"""Plain-text building blocks."""

import re
import shutil
import textwrap
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

_UNSAFE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def safe(text: str) -> str:
    """Text that cannot steer a terminal: control characters are written out."""
    return _UNSAFE.sub(lambda match: ascii(match.group())[1:-1], text)


def name_text(name: object) -> str:
    """A user's name for a vertex, on one line."""
    return safe(str(name)).replace("\n", "\\n")


def width() -> int:
    return max(60, min(shutil.get_terminal_size((120, 24)).columns, 140))


def wrapped(text: str, indent: str = "", hang: str | None = None) -> list[str]:
    hanging = indent + "  " if hang is None else hang
    return textwrap.wrap(text, width(), initial_indent=indent, subsequent_indent=hanging, break_on_hyphens=False)


def cells(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(0 if unicodedata.combining(c) else 2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text)


def padded(text: str, room: int, side: str = "<") -> str:
    gap = " " * (room - cells(text))
    return text + gap if side == "<" else gap + text


def table(rows: Sequence[Sequence[str]], align: str, stretch: int | None = None, indent: str = "") -> Iterator[str]:
    """`align` has < or > for each column. The column `stretch` wraps to fit the terminal."""
    widths = [max(cells(row[column]) for row in rows) for column in range(len(align))]
    if stretch is not None:
        room = width() - len(indent) - sum(widths) + widths[stretch] - 2 * (len(align) - 1)
        widths[stretch] = min(widths[stretch], max(room, 24))
    for row in rows:
        lines = [list(row)]
        if stretch is not None:
            first, *more = textwrap.wrap(
                row[stretch], widths[stretch], subsequent_indent="  ", break_on_hyphens=False
            ) or [""]
            lines[0][stretch] = first
            lines += [[line if column == stretch else "" for column in range(len(align))] for line in more]
        for line in lines:
            yield (indent + "  ".join(map(padded, line, widths, align))).rstrip()


def abbreviated(items: Sequence[object], separator: str = ", ", most: int = 24) -> str:
    if len(items) <= most:
        return separator.join(map(str, items))
    return separator.join(map(str, [*items[: most // 2], "...", *items[-most // 4 :]]))


def counted(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def equations(pairs: Iterable[tuple[str, bool | Fraction | str]]) -> str:
    return ", ".join(f"{name} is {str(v).lower()}" if isinstance(v, bool) else f"{name} = {v}" for name, v in pairs)
