"""The commands about graphs."""

from argparse import Namespace
from collections import Counter
from collections.abc import Callable, Iterable, Iterator

from proofcheck.cli.inputs import each_graph, spare_inputs
from proofcheck.cli.output import Status, note, show, write
from proofcheck.errors import BadInput, clipped
from proofcheck.formats import writers
from proofcheck.formats.labeling_json import dumped, json_pieces
from proofcheck.graphs import labeling as algorithm
from proofcheck.graphs import verifier
from proofcheck.graphs.caterpillar import Caterpillar
from proofcheck.graphs.labeling import Labeling
from proofcheck.graphs.plain import PlainGraph
from proofcheck.graphs.recognition import NoCaterpillar
from proofcheck.textfiles import write_whole
from proofcheck.views.labeling_text import labeling_lines, step_sentences, verification_lines
from proofcheck.views.svg import to_svg
from proofcheck.views.terminal import counted, name_text
from proofcheck.views.tikz import to_tikz

_ONE_GRAPH: dict[str, Callable[[Labeling], Iterable[str]]] = {
    "csv": writers.csv_pieces,
    "graphml": writers.graphml_pieces,
    "dot": writers.dot_pieces,
    "svg": lambda labeling: [to_svg(labeling)],
    "tikz": lambda labeling: [to_tikz(labeling)],
}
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
    results = each_graph(options.input, options, lambda graph: algorithm.label(graph, options.seed))
    outputs = _outputs(results, format, options.steps, tally)
    if output:
        spare_inputs(output, [options.input])
        write_whole(output, (piece for pieces in outputs for piece in pieces))
    else:
        all(map(write, outputs))
    if tally.total() > 1:
        note(f"{counted(tally.total(), 'graph')}: {', '.join(f'{n:,} {what}' for what, n in sorted(tally.items()))}.")
    return Status.FAILED if tally["not antimagic"] else Status.BAD_INPUT if tally["unreadable"] else Status.HOLDS


def _outputs(
    results: Iterator[Labeling | BadInput], format: str, steps: bool, tally: Counter[str]
) -> Iterator[Iterable[str]]:
    for number, result in enumerate(results, 1):
        if format in _ONE_GRAPH and next(results, None) is not None:
            raise BadInput(f"There are several graphs, and --format {format} holds one. Use text or JSON.")
        if number > 1 and format == "text":
            yield ["\n"]
        if isinstance(result, BadInput):
            tally["not caterpillars" if isinstance(result, NoCaterpillar) else "unreadable"] += 1
            line = dumped({"error": str(result)}) if format == "json" else f"Graph {number}: {name_text(result)}"
            yield [line + "\n"]
            continue
        verification = verifier.verify(result)
        tally["labeled" if verification else "not antimagic"] += 1
        if format == "text":
            yield (line + "\n" for line in labeling_lines(result, verification, steps))
        elif format == "json":
            yield json_pieces(result, {"steps": [step_sentences(result, n) for n in range(1, 8)]} if steps else None)
        else:
            yield _ONE_GRAPH[format](result)


def _labeled(graph: Caterpillar | PlainGraph) -> verifier.LabeledDigraph:
    if isinstance(graph, Caterpillar):
        raise BadInput("Leaf counts have no labels to verify. Label them first: proofcheck label 2,0,3 -o tree.csv")
    return graph.labeled()


def run_verify(options: Namespace) -> Status:
    worst = Status.HOLDS
    for number, graph in enumerate(each_graph(options.input, options, _labeled, labeled=True), 1):
        if isinstance(graph, BadInput):
            worst = worst if isinstance(graph, NoCaterpillar) else Status.BAD_INPUT
            show([dumped({"error": str(graph)}) if options.json else f"Graph {number}: {name_text(graph)}"])
            continue
        found = verifier.verify(graph)
        worst = max(worst, Status.HOLDS if found else Status.FAILED)
        if options.json:
            show([dumped({"antimagic": found.antimagic, "problems": found.problems})])
        else:
            show(verification_lines(found, len(graph.labels), len(graph.names)))
    return worst
