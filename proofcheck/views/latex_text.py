"""The verdicts on a LaTeX file, one a line, in the form that editors can jump from."""

from collections import Counter
from collections.abc import Iterator

from proofcheck.commands.check_latex import Judged, LatexReport, Skipped
from proofcheck.commands.verdicts import Verdict
from proofcheck.crosscheck.search import is_pure
from proofcheck.errors import clipped
from proofcheck.kernel.terms import conjunction, split
from proofcheck.notation.printer import show
from proofcheck.theory.claims import Role
from proofcheck.views.check_text import witness_text
from proofcheck.views.terminal import counted


def _lines(entry: Judged | Skipped, verbose: bool) -> Iterator[str]:
    text = entry.text if verbose else clipped(entry.text, 100)
    if isinstance(entry, Skipped):
        yield f"{entry.file}:{entry.line}: skipped: {text} -- {entry.why}"
        return
    result = entry.result
    yield f"{entry.file}:{entry.line}: {entry.verdict}: {text}" + (
        f" -- known erratum {entry.erratum}" if entry.erratum else ""
    )
    if verbose or not result.holds or entry.implied:
        yield f"    read as {result.claim.text}"
    elif result.claim.statement and (hypotheses := split(result.claim.statement)[0]):
        yield f"    given {show(conjunction(*hypotheses))}"
    pure = (
        result.claim.statement is not None and is_pure(result.claim.statement) and result.claim.role is not Role.EXAMPLE
    )
    if result.witness and (found := witness_text(result.witness, pure)):
        yield f"    fails {found}"
    if result.problem and not result.holds:
        yield f"    {result.problem}"


def latex_lines(report: LatexReport, verbose: bool = False) -> Iterator[str]:
    everything: list[Judged | Skipped] = [*report.links, *report.skipped]
    for entry in sorted(everything, key=lambda entry: (entry.file, entry.line)):
        yield from _lines(entry, verbose)
    yield ""
    yield from (
        f"{file} is Lozano's paper, so hypotheses given in words are taken from our table."
        for file in report.recognised
    )
    yield from (
        f"In {file}, names such as m and k_1 were taken to mean what they do in Lozano's paper."
        for file in report.borrowing
    )
    verdicts = Counter(link.verdict for link in report.links)
    tally = ", ".join(f"{verdicts[verdict]} {verdict}" for verdict in Verdict if verdicts[verdict])
    mentions = counted(report.mentions, "formula")
    judged = f"{counted(len(report.links), 'link')}: {tally or 'none'}"
    yield f"{judged}. {len(report.skipped)} skipped. {mentions} without a relation."
    if failed := [
        f"{link.line}{' (a known erratum)' if link.erratum else ''}" for link in report.links if link.result.failed
    ]:
        yield f"Refuted at line {', '.join(dict.fromkeys(failed))}."
    yield from (f"Nothing in {file} could be checked, which is not a pass." for file in report.unchecked)
