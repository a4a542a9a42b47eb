"""The commands that teach the proof."""

from argparse import Namespace

from proofcheck.cli.inputs import each_graph, spare_inputs
from proofcheck.cli.output import Status, note, progress_bar, show, status, write
from proofcheck.commands.check_claims import check_claims, known
from proofcheck.commands.explain import THEOREM, Explainer
from proofcheck.commands.explain_step import STEP_IDS, explain_step
from proofcheck.commands.report import Exhibit, companion
from proofcheck.errors import BadInput, clipped
from proofcheck.formats.labeling_json import dumped
from proofcheck.graphs.labeling import label
from proofcheck.parallel import few_cores
from proofcheck.textfiles import require_writable, write_whole
from proofcheck.theory.loader import paper
from proofcheck.views import as_json, explain_text
from proofcheck.views.check_text import erratum_lines
from proofcheck.views.page.assembly import page
from proofcheck.views.terminal import name_text

# These keep the page under 2 MB.
MOST_CASES, MOST_EDGES = 20, 400


def run_explain(options: Namespace) -> Status:
    if options.id in STEP_IDS:
        step = explain_step(options.id)
        show([dumped(as_json.step_json(step))] if options.json else explain_text.step_lines(step))
        return Status.HOLDS
    if options.id in [erratum.id for erratum in paper().errata]:
        (slip,) = check_claims(options.id).errata
        show([dumped(as_json.erratum_json(slip))] if options.json else erratum_lines(slip, verbose=True))
        return status(slip.ok, slip.failed)
    id = THEOREM if options.id is None else known(options.id, paper())
    explainer = Explainer(check_claims(*([id] if options.id else []), jobs=few_cores()))
    if options.id is None and options.json:
        show([dumped(as_json.outline_json(explainer))])
    elif options.id is None:
        show(explain_text.outline_lines(explainer, options.verbose))
    else:
        found = explainer.explanation(id)
        show(
            [dumped(as_json.explanation_json(found, explainer))]
            if options.json
            else explain_text.explanation_lines(found)
        )
    return status(explainer.results[id].holds, explainer.results[id].failed)


def _own_cases(options: Namespace) -> list[Exhibit]:
    cases: list[Exhibit] = []
    for argument in options.targets:
        for number, found in enumerate(each_graph(argument, options, label), 1):
            if isinstance(found, BadInput):
                raise BadInput(f"{argument}, graph {number}: {found}")
            title = clipped(name_text(argument.replace("\\", "/").rpartition("/")[2]), 40)
            cases.append(Exhibit(f"{title} ({number})" if number > 1 else title, "", found))
            if len(cases) > MOST_CASES or sum(case.labeling.run.m for case in cases) > MOST_EDGES:
                raise BadInput(f"The page takes {MOST_CASES} caterpillars with {MOST_EDGES} edges in all. Name fewer.")
    return cases


def run_report(options: Namespace) -> Status:
    to_file = str(options.output) != "-"
    if to_file:
        spare_inputs(options.output, options.targets)
        require_writable(options.output)
    own = _own_cases(options)
    with progress_bar("Checking") as progress:
        made = companion(own, few_cores(), progress)
    checked = made.explainer.report
    if to_file:
        write_whole(options.output, [page(made)])
        note(f"Wrote {options.output}." + ("" if checked.ok else " Not everything holds; the page says what."))
    else:
        write([page(made)], is_file=True)
    return status(checked.ok, checked.failed or (checked.ok and not all(s.as_expected for s in made.solutions)))
