"""`label`, where it is given a family file."""

from argparse import Namespace
from collections.abc import Iterable
from pathlib import Path

from proofcheck.cli.inputs import spare_inputs
from proofcheck.cli.output import Status, note, status, write
from proofcheck.commands.label_member import assertion_in, member_name, parameters_at
from proofcheck.errors import BadInput
from proofcheck.evaluator.values import CannotEvaluate
from proofcheck.families.specimen import specimen
from proofcheck.formats import annotated
from proofcheck.formats.labeling_json import dumped
from proofcheck.textfiles import write_whole
from proofcheck.views.labeling_text import annotated_lines
from proofcheck.views.layout import picture
from proofcheck.views.terminal import safe

_DATA = {"csv": annotated.csv_pieces, "graphml": annotated.graphml_pieces, "dot": annotated.dot_pieces}
_OTHER_FLAGS = ("seed", "change", "search", "steps", "source", "encoding")


def run_label(options: Namespace, format: str, output: Path | None) -> Status:
    for flag in (flag for flag in _OTHER_FLAGS if vars(options)[flag] is not None and vars(options)[flag] is not False):
        raise BadInput(f"--{flag.replace('source', 'from')} does not apply to a family file. Leave it out.")
    assertion = assertion_in(options.input, options.claim)
    claim = assertion.claim
    values = parameters_at(claim, options.at or ())
    title = member_name(claim, values)
    try:
        graph, holds, flaw, remarks = specimen(assertion, tuple(values.values()), title, format in ("svg", "tikz"))
    except CannotEvaluate as error:
        raise BadInput(f"{title} is too large: {error}. Pick a smaller member.") from None
    statement = assertion.lines[0].text if assertion.is_lemma else claim.property.name
    verdict = {True: "holds", False: "FAILS", None: "UNDECIDED"}[holds]
    said = [f"{assertion.id} ({statement}) {verdict} on {title}{f': {flaw.problem}' if flaw else ''}."]
    broken = flaw.statement.text if flaw and flaw.statement and holds is False else None
    said += [f"This breaks: {broken}"] if broken and not assertion.is_lemma else []
    said += [f"Note: {remark}." for remark in remarks]
    pieces: Iterable[str] | None = None
    if format == "text":
        pieces = (safe(line) + "\n" for lines in (annotated_lines(graph) if graph else (), said) for line in lines)
    elif format == "json":
        member = {"claim": assertion.id, "graph": claim.graph.name, "parameters": values, "statement": statement}
        data = {"member": member, "holds": holds, "problem": flaw and flaw.problem, "breaks": broken, "notes": remarks}
        pieces = annotated.json_pieces(graph, data) if graph else [dumped(data) + "\n"]
    elif graph:
        pieces = _DATA[format](graph) if format in _DATA else [picture(graph, format)]
    if pieces is None:
        said.append("Nothing was written, as this is no simple graph.")
    elif output:
        spare_inputs(output, [options.input])
        write_whole(output, pieces)
    else:
        write(pieces, is_file=format != "text")
    if output or format not in ("text", "json"):
        note("\n".join(said))
    return status(ok=bool(holds), failed=holds is False)
