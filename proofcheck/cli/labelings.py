"""The commands about graphs."""

import os
from argparse import Namespace
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping

from proofcheck.cli.inputs import each_graph, spare_inputs
from proofcheck.cli.output import Status, note, show, status, write
from proofcheck.commands.label import steps_under
from proofcheck.errors import BadInput, clipped
from proofcheck.formats import writers
from proofcheck.formats.annotated import Annotated
from proofcheck.formats.labeling_json import Json, dumped, json_pieces
from proofcheck.graphs import labeling as algorithm
from proofcheck.graphs import verifier
from proofcheck.graphs.caterpillar import Caterpillar
from proofcheck.graphs.labeling import Labeling
from proofcheck.graphs.local_search import GaveUp, searched
from proofcheck.graphs.plain import PlainGraph
from proofcheck.graphs.recognition import NoCaterpillar, NotSimple
from proofcheck.graphs.steps import Step
from proofcheck.graphs.verifier import LabeledDigraph, Verification
from proofcheck.textfiles import write_whole
from proofcheck.views.labeling_text import labeling_lines, step_sentences, verification_lines
from proofcheck.views.layout import picture
from proofcheck.views.svg import to_svg
from proofcheck.views.terminal import counted, name_text
from proofcheck.views.tikz import to_tikz

_DATA: dict[str, Callable[[LabeledDigraph], Iterable[str]]] = {
    "csv": writers.csv_pieces,
    "graphml": writers.graphml_pieces,
    "dot": writers.dot_pieces,
}
_DRAWINGS = {"svg": to_svg, "tikz": to_tikz}
_ONE_GRAPH = [*_DATA, *_DRAWINGS]
_SEARCHED = "labeled by search"
_ENDINGS = {"": "text", "txt": "text", "json": "json", "jsonl": "json", "gv": "dot", "tex": "tikz"}


def _format(options: Namespace) -> str:
    if options.json and options.format not in (None, "json"):
        raise BadInput(f"--json and --format {options.format} ask for different things. Give one of them.")
    ending = options.output.suffix[1:].lower() if options.output else ""
    format = "json" if options.json else options.format or _ENDINGS.get(ending, ending)
    if format not in ("text", "json", *_ONE_GRAPH):
        endings = ", ".join(f".{name}" for name in ("txt", "json", *_ONE_GRAPH))
        raise BadInput(f"We do not write .{clipped(ending, 20)} files. Use one of {endings}, or pass --format.")
    if options.steps and format in _ONE_GRAPH:
        raise BadInput("--steps works with text and JSON. For the steps in pictures, see 'proofcheck report'.")
    return format


def run_label(options: Namespace) -> Status:
    format, tally = _format(options), Counter[str]()
    output = None if str(options.output) == "-" else options.output
    if options.input.lower().endswith(".family") or (options.input == "families" and not os.path.isfile("families")):
        from proofcheck.cli.members import run_label  # only here, as plain labeling should start at once

        return run_label(options, format, output)
    if options.at or options.claim is not None:
        raise BadInput(f"{'--at' if options.at else '--claim'} is for a .family file. Leave it out.")
    steps = steps_under(options.change)
    results = each_graph(options.input, options, lambda graph: _labeling(graph, options, steps))
    outputs = _outputs(results, format, options, tally)
    try:
        if output:
            spare_inputs(output, [options.input])
            write_whole(output, (piece for pieces in outputs for piece in pieces))
        else:
            all(write(pieces, is_file=format != "text") for pieces in outputs)
    except GaveUp as failure:
        note(f"undecided: {failure}")
        return Status.UNDECIDED
    if tally.total() > 1:
        note(f"{counted(tally.total(), 'graph')}: {', '.join(f'{n:,} {what}' for what, n in sorted(tally.items()))}.")
    elif tally[_SEARCHED] and (output or format in _ONE_GRAPH):
        note(writers.BY_SEARCH)
    if tally["unreadable"] and not tally["not antimagic"]:
        return Status.BAD_INPUT
    return status(ok=not tally["undecided"], failed=bool(tally["not antimagic"]))


def _labeling(
    graph: Caterpillar | PlainGraph, options: Namespace, steps: Mapping[int, Step]
) -> LabeledDigraph | GaveUp:
    try:
        return algorithm.label(graph, options.seed, steps=steps)
    except NotSimple:
        raise
    except NoCaterpillar as error:
        if not options.search or isinstance(graph, Caterpillar):
            raise NoCaterpillar(f"{error} With --search, any simple graph is labeled.") from None
    try:
        return searched(graph, options.seed)
    except GaveUp as failure:
        return failure


def _outputs(
    results: Iterator[LabeledDigraph | GaveUp | BadInput], format: str, options: Namespace, tally: Counter[str]
) -> Iterator[Iterable[str]]:
    for number, result in enumerate(results, 1):
        if format in _ONE_GRAPH and next(results, None) is not None:
            raise BadInput(f"There are several graphs, and --format {format} holds one. Use text or JSON.")
        if number > 1 and format == "text":
            yield ["\n"]
        if isinstance(result, GaveUp):
            if format in _ONE_GRAPH:
                raise result
            tally["undecided"] += 1
            data = {"verdict": "undecided", "error": str(result)}
            yield [(dumped(data) if format == "json" else f"Graph {number}: undecided. {result}") + "\n"]
        elif isinstance(result, BadInput):
            other = "not simple" if options.search else "not caterpillars"
            tally[other if isinstance(result, NoCaterpillar) else "unreadable"] += 1
            line = dumped({"error": str(result)}) if format == "json" else f"Graph {number}: {name_text(result)}"
            yield [line + "\n"]
        else:
            verification = verifier.verify(result)
            tally[
                "not antimagic" if not verification else "labeled" if isinstance(result, Labeling) else _SEARCHED
            ] += 1
            yield _pieces(result, verification, format, options)


def _pieces(labeling: LabeledDigraph, verification: Verification, format: str, options: Namespace) -> Iterable[str]:
    if format == "text":
        return (line + "\n" for line in labeling_lines(labeling, verification, options.steps, not options.change))
    if format == "json":
        more: Json = {"method": "construction" if isinstance(labeling, Labeling) else "search"}
        if options.steps and isinstance(labeling, Labeling):
            more["steps"] = [step_sentences(labeling, n) for n in range(1, 8)]
        return json_pieces(labeling, more)
    if format in _DATA:
        return _DATA[format](labeling)
    if not isinstance(labeling, Labeling):
        return [picture(Annotated.of(labeling, f"An orientation. {writers.BY_SEARCH[:-1]}"), format)]
    return [_DRAWINGS[format](labeling)]


def _labeled(graph: Caterpillar | PlainGraph) -> tuple[LabeledDigraph, str]:
    """The arcs, and in words where in the file they were read."""
    if isinstance(graph, Caterpillar):
        raise BadInput("Leaf counts have no labels to verify. Label them first: proofcheck label 2,0,3 -o tree.csv")
    arcs = graph.labeled()
    return arcs, graph.columns or "".join(f"labels from the attribute {name}" for name in graph.attributes)


def run_verify(options: Namespace) -> Status:
    worst = Status.HOLDS
    for number, read in enumerate(each_graph(options.input, options, _labeled, labeled=True), 1):
        if isinstance(read, BadInput):
            worst = worst if isinstance(read, NoCaterpillar) else Status.BAD_INPUT
            show([dumped({"error": str(read)}) if options.json else f"Graph {number}: {name_text(read)}"])
            continue
        graph, columns = read
        found = verifier.verify(graph)
        worst = max(worst, Status.HOLDS if found else Status.FAILED)
        if options.json:
            show([dumped({"antimagic": found.antimagic, "problems": found.problems, "read": columns})])
        else:
            show(verification_lines(found, len(graph.labels), len(graph.names)))
            show([f"Read {name_text(columns)}."] if columns else [])
    return worst
