"""From a command-line argument to the graphs in it."""

from __future__ import annotations

import gzip
import itertools
import os
import re
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Any

from proofcheck.errors import BadInput, clipped
from proofcheck.formats import adjacency, detection, dot, edge_lists, expressions, gml, graph6, graphml, node_link
from proofcheck.formats.names import is_our_csv, with_one_spelling
from proofcheck.graphs.caterpillar import MAX_EDGES, Caterpillar, check_size
from proofcheck.graphs.plain import PlainGraph
from proofcheck.textfiles import decode, wide_encoding

MAX_BYTES = 400_000_000
CHUNK = 1 << 16

Found = Caterpillar | PlainGraph | BadInput  # a fault in one graph of many does not stop the others


@dataclass(frozen=True)
class Request:
    format: str | None = None  # None: detect it
    encoding: str | None = None
    labeled: bool = False  # arcs with labels are wanted
    remark: Callable[[str], None] = lambda text: None  # told of guesses that the user may want to overrule


def is_inline(argument: str) -> bool:
    """Whether the argument is meant as leaf counts. Digits alone are, even if a file has that name."""
    if re.fullmatch(r"[0-9,]+", argument):
        return True
    file_like = re.search(r"[/\\]|\.[A-Za-z]|^[^\W\d][^,]*$", argument)
    return argument != "-" and not os.path.exists(argument) and not file_like


def title(argument: str) -> str:
    return "standard input" if argument == "-" else clipped(argument, 200)


def graphs_in(argument: str, request: Request) -> Iterator[Found]:
    """At least one. Graphs that stand one a line in graph6 or sparse6 are read as they come."""
    with _opened(argument) as chunks:
        start = b""
        for chunk in chunks:
            start += chunk
            if b"\n" in start.lstrip() or len(start) >= CHUNK:
                break
        chunks = itertools.chain([start], chunks)
        detection.refuse_binary(start)
        suffix = os.path.splitext(argument.lower().removesuffix(".gz"))[1]
        if suffix == ".family":
            raise BadInput("This is a family of graphs. Use 'check' on it, or write one member with 'label --at'.")
        narrow = not wide_encoding(start) and not request.encoding
        if narrow and (request.format or detection.detect(start.decode("latin-1"), suffix)) in graph6.FORMATS:
            found: Iterator[Found] = graph6.read(_lines(chunks))
        else:
            text = decode(_whole(chunks), request.encoding, request.remark)
            text = re.sub(r"(?m)^```[a-z]*$", "", text) if text.lstrip().startswith("```") else text  # from Markdown
            text = re.sub(r"\x1b\[[0-9;]*m", "", text)  # colours, from a terminal
            found = _read(text, request.format or detection.detect(text, suffix), request)
        first = next(found, None)
        if first is None:
            raise BadInput("There is no graph here. Give leaf counts such as 2,0,3, or one edge a line.")
        yield first
        yield from found


def _read(text: str, format: str, request: Request) -> Iterator[Found]:
    if format in graph6.FORMATS:
        yield from graph6.read(text.split("\n"))
    elif format == "counts":
        for number, line in detection.content_lines(text):
            try:
                yield Caterpillar.parse(line.partition("#")[0].strip(" \t,;").replace('"', ""))
            except BadInput as error:
                yield BadInput(f"line {number}: {error}")
    elif format == "json":
        yield from node_link.read(text, request.labeled)
    elif format in ("dot", "gml", "graphml"):
        yield from {"dot": dot, "gml": gml, "graphml": graphml}[format].read(text)
    elif expressions.begins(text := with_one_spelling(text)) or format == "expression":
        yield from expressions.read(text, request.labeled)
    elif format == "adjacency":
        yield from adjacency.read(text)
    else:
        _refuse_too_many_rows(text)
        yield from edge_lists.read(text, request.labeled, sure=request.format is not None)


def _refuse_too_many_rows(text: str) -> None:
    """Before they are cut into fields, which takes far more memory than the text."""
    rows = text.count("\n") + (not text.endswith("\n")) - is_our_csv(text)
    if rows > MAX_EDGES:
        check_size(rows - sum(1 for _ in re.finditer(r"\n[ \t,;]*+(?=[\n#%]|//)", text)))


@contextmanager
def _opened(argument: str) -> Iterator[Iterator[bytes]]:
    def chunks(file: Any) -> Iterator[bytes]:
        if hasattr(file, "peek") and file.peek(2).startswith(b"\x1f\x8b"):
            return _unpacked(file)
        return iter(partial(file.read1, CHUNK), b"")

    try:
        if argument != "-":
            with open(argument, "rb") as file:
                yield chunks(file)
        elif sys.stdin is None:
            raise BadInput("It is closed. Pipe a graph in, or name a file.")
        else:
            yield chunks(sys.stdin.buffer)
    except OSError as error:
        raise BadInput(f"{error.strerror}. Name a file, or give leaf counts such as 2,0,3.") from None


def _unpacked(file: Any) -> Iterator[bytes]:
    size = 0
    try:
        for chunk in iter(partial(gzip.GzipFile(fileobj=file).read1, CHUNK), b""):
            if (size := size + len(chunk)) > MAX_BYTES:
                raise BadInput(f"It unpacks to more than the limit of {MAX_BYTES:,} bytes. Split it up.")
            yield chunk
    except (gzip.BadGzipFile, EOFError, zlib.error):
        raise BadInput("This gzip archive is damaged or cut short. Pack it again.") from None


def _too_large() -> BadInput:
    return BadInput(f"One graph may take at most {MAX_BYTES:,} bytes. Use a smaller one, or give its leaf counts.")


def _whole(chunks: Iterator[bytes]) -> bytes:
    data = bytearray()
    for chunk in chunks:
        data += chunk
        if len(data) > MAX_BYTES:
            raise _too_large()
    return bytes(data)


def _lines(chunks: Iterator[bytes]) -> Iterator[str]:
    pending, after_return = bytearray(), False
    for chunk in chunks:
        *ended, rest = re.split(rb"\r{0,2}\n|\r", chunk.removeprefix(b"\n") if after_return else chunk)
        after_return = chunk.endswith(b"\r")
        for line in ended:
            yield (pending + line).decode("utf-8", "replace")
            pending.clear()
        pending += rest
        if len(pending) > MAX_BYTES:
            raise _too_large()
    yield pending.decode("utf-8", "replace")
