"""The commands, where they are given a family file."""

from argparse import Namespace
from pathlib import Path

from proofcheck.cli.output import Status, announcing, note, progress_bar, show, status
from proofcheck.commands.check_families import check_families, chosen
from proofcheck.coq.checking import CoqReport, replay_in_coq
from proofcheck.families.judging import Judge
from proofcheck.families.results import FamilyReport, FamilyResult
from proofcheck.formats.labeling_json import dumped
from proofcheck.parallel import cores, few_cores
from proofcheck.stopping import last_words
from proofcheck.textfiles import make_folder
from proofcheck.views.as_json import coq_json
from proofcheck.views.coq_text import coq_lines
from proofcheck.views.family_text import family_json, family_lines, results_lines, verdict_line
from proofcheck.views.smt_files import under, write_obligations
from proofcheck.views.terminal import wrapped

STILL_OURS = "Coq checks the obligations. The step from the graph to them is still ours, and Coq does not check it."


def run_check(options: Namespace) -> Status:
    claims, so_far = chosen(options.targets), list[FamilyResult]()
    for folder in filter(None, (options.smtlib, options.coq)):
        make_folder(folder)
    judges: list[Judge] | None = [] if options.smtlib or options.coq else None

    def finished(results: list[FamilyResult]) -> None:
        so_far.extend(results)
        if claims[1:]:
            note(f"[{sum(result.id == result.claim for result in so_far)}/{len(claims)}] {verdict_line(results[0])}")

    def interrupted() -> None:
        data = family_json(FamilyReport({result.id: result for result in so_far})) | {"ok": False, "interrupted": True}
        show([dumped(data)] if options.json else results_lines(so_far, options.verbose))
        note("proofcheck: interrupted")

    with last_words(interrupted):
        report = check_families(claims, few_cores(), options.verbose, finished, judges)
        if options.smtlib:
            facts = (fact for judge in judges or () for facts in judge.proofs.values() for fact in facts)
            note(f"Wrote {write_obligations(under(facts), options.smtlib)} files to {options.smtlib}.")
        coq = _replayed(report, judges or [], options.coq) if options.coq else None
    ok = report.ok and (coq is None or coq.ok)
    if options.json:
        show([dumped(family_json(report) | {"ok": ok} | ({"coq": coq_json(coq)} if coq else {}))])
    else:
        show(family_lines(report, options.verbose))
        show(["", *coq_lines(coq, options.verbose), *wrapped(STILL_OURS, "  ", "  ")] if coq else [])
    return status(ok, report.failed or (coq is not None and coq.failed))


def _replayed(report: FamilyReport, judges: list[Judge], folder: Path) -> CoqReport:
    proofs = {id: facts for judge in judges for id, facts in judge.proofs.items()}
    with progress_bar("Coq") as progress:
        return replay_in_coq(
            {id: proofs.get(id, []) for id in report.results},
            {fact: function for judge in judges for fact, function in judge.arithmetic.deriver.defines().items()},
            folder,
            headings={id: f"An obligation of {id}: {result.statement}" for id, result in report.results.items()},
            unproved={id: result.verdict for id, result in report.results.items() if not result},
            jobs=cores(),
            progress=announcing(progress),
        )
