"""The commands about claims."""

from argparse import Namespace
from importlib import import_module

from proofcheck.cli.output import Status, announcing, note, progress_bar, show, status
from proofcheck.commands.audit import audit
from proofcheck.commands.check import check, is_about_families, is_latex
from proofcheck.commands.check_claims import Report, check_claims
from proofcheck.commands.check_coq import check_coq
from proofcheck.commands.whatif import whatif
from proofcheck.errors import BadInput
from proofcheck.formats.labeling_json import dumped
from proofcheck.judge.verdicts import Result
from proofcheck.latex.report import LatexReport
from proofcheck.parallel import cores, few_cores
from proofcheck.stopping import last_words
from proofcheck.textfiles import make_folder
from proofcheck.views import as_json, check_text, inquiry_text, smt_files
from proofcheck.views.coq_text import coq_lines
from proofcheck.views.latex_text import latex_lines


def run_check(options: Namespace) -> Status:
    if is_about_families(options.targets, options.change):
        if options.audit:
            raise BadInput("--audit works on claims, not on family files. For a second checker, use --coq DIR.")
        return import_module("proofcheck.cli.families").run_check(options)  # type: ignore[no-any-return]
    if (options.smtlib or options.audit or options.coq) and any(map(is_latex, options.targets)):
        raise BadInput("--audit, --coq and --smtlib work on claims, not on LaTeX files. Leave them out.")
    for folder in filter(None, (options.smtlib, options.coq)):
        make_folder(folder)
    if any(map(is_latex, options.targets)):
        found = check(*options.targets, change=options.change)
        assert isinstance(found, LatexReport)
        show([dumped(as_json.latex_json(found))] if options.json else latex_lines(found, options.verbose))
        return status(found.ok, found.failed)
    so_far: list[Result] = []

    def interrupted() -> None:
        show([dumped(as_json.interrupted_json(so_far))] if options.json else check_text.interrupted_lines(so_far))
        note("proofcheck: interrupted")

    with last_words(interrupted):
        report = check_claims(*options.targets, jobs=few_cores(), change=options.change, on_result=so_far.append)
        return _finish_check(report, options)


def _finish_check(report: Report, options: Namespace) -> Status:
    if options.smtlib:
        held = [(each, r.claim.text) for r in report.results.values() if r.holds for each in r.obligations]
        note(f"Wrote {smt_files.write_obligations(held, options.smtlib)} files to {options.smtlib}.")
    coq = audited = None
    if options.coq:
        with progress_bar("Coq") as progress:
            coq = check_coq(report, options.coq, cores(), announcing(progress))
    if options.audit:
        with progress_bar("Auditing") as progress:
            audited = audit(report, cores(), progress)
    if options.json:
        show([dumped(as_json.report_json(report, audited, coq))])
    else:
        show(check_text.report_lines(report, options.verbose, audited))
        show(["", *coq_lines(coq, options.verbose)] if coq else [])
    failed = report.failed or (audited is not None and not audited.ok) or (coq is not None and coq.failed)
    return status(report.ok and (coq is None or coq.ok), failed)


def run_whatif(options: Namespace) -> Status:
    if options.change is None:
        show([dumped(as_json.changes_json())] if options.json else inquiry_text.changes_lines())
    else:
        found = whatif(options.change, max_edges=options.max_edges, jobs=few_cores())
        show(
            [dumped(as_json.consequences_json(found))]
            if options.json
            else inquiry_text.consequences_lines(found, options.verbose)
        )
    return Status.HOLDS
