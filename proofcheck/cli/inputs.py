"""The graphs that an argument names, each put through some work."""

import itertools
import os
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import TypeVar

from proofcheck.cli.output import note
from proofcheck.errors import BadInput
from proofcheck.formats.reader import Request, graphs_in, is_inline, title
from proofcheck.graphs.caterpillar import Caterpillar
from proofcheck.graphs.plain import PlainGraph, quoted

Done = TypeVar("Done")


def each_graph(
    argument: str, options: Namespace, work: Callable[[Caterpillar | PlainGraph], Done], labeled: bool = False
) -> Iterator[Done | BadInput]:
    """A fault in one graph of many is given in its place. In a lone graph, it is raised."""
    if is_inline(argument):
        yield work(Caterpillar.parse(argument))
        return

    def remark(text: str) -> None:
        remarks.append(f"{text}. If names look wrong, pass --encoding.")

    def attempt(found: Caterpillar | PlainGraph | BadInput) -> Done | BadInput:
        if isinstance(found, PlainGraph) and next(count) == 0:
            remarks.extend(found.remarks)
            if alike := " and ".join(map(quoted, found.lookalikes() or ())):
                remarks.append(f"has {alike}, which differ only by case or accent, as two vertices.")
        try:
            return found if isinstance(found, BadInput) else work(found)
        except BadInput as error:
            return error

    remarks: list[str] = []
    count = itertools.count()
    results = map(attempt, graphs_in(argument, Request(options.source, options.encoding, labeled, remark)))
    try:
        start = [next(results)]
        if isinstance(start[0], BadInput):
            start += itertools.islice(results, 1)
            if len(start) == 1:
                raise start[0]
        for text in remarks:
            note(f"Note: {title(argument)} {text}")
        yield from itertools.chain(start, results)
    except BadInput as error:
        raise BadInput(f"{title(argument)}: {error}") from None


def spare_inputs(output: Path, arguments: Iterable[str]) -> None:
    if output.is_file() and any(os.path.isfile(name) and output.samefile(name) for name in arguments):
        raise BadInput(f"{output} is the input too, and would be lost. Choose another name for --output.")
