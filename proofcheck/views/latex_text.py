"""The verdicts on a LaTeX file, one a line, in the form that editors can jump from."""

from collections import Counter
from collections.abc import Iterator, Sequence

from proofcheck.errors import clipped
from proofcheck.judge.verdicts import Verdict
from proofcheck.kernel.terms import conjunction, split
from proofcheck.latex.report import Judged, LatexReport, Notice, Skipped
from proofcheck.notation.printer import show
from proofcheck.views.check_text import change_lines, tally, witness_text
from proofcheck.views.terminal import counted


def _head(entry: Judged | Skipped, verdict: str, verbose: bool) -> str:
    return f"{entry.file}:{entry.line}: {verdict}: {entry.text if verbose else clipped(entry.text, 100)}"


def _notices(notices: list[Notice], ending: str = "") -> list[str]:
    return [f"{notice.file}:{notice.line}: {notice.message}{ending}" for notice in notices]


def _link_lines(link: Judged, verbose: bool) -> Iterator[str]:
    result, statement = link.result, link.result.claim.statement
    yield _head(link, link.verdict, verbose) + (f" -- known erratum {link.erratum}" if link.erratum else "")
    if result.blocked_by and not verbose:
        return
    if statement and (verbose or not result.holds or link.implied):
        yield f"    read as {result.claim.text}"
    elif statement and (hypotheses := split(statement)[0]):
        yield f"    given {show(conjunction(*hypotheses))}"
    if result.witness and (found := witness_text(result.witness)):
        yield f"    fails {found}"
    if result.problem and result.verdict is not Verdict.PROVED:
        yield f"    {result.problem}"


def _places(entries: Sequence[tuple[Judged | Notice, str]], report: LatexReport) -> str:
    """Each entry has a remark. Files are named only if there are several."""
    several = len({link.file for link in report.links} | {notice.file for notice in report.notices}) > 1
    places = dict.fromkeys(f"{entry.file}:" * several + f"{entry.line}{remark}" for entry, remark in entries)
    return ("" if several else "line ") + ", ".join(places)


def _summary(report: LatexReport, verbose: bool) -> Iterator[str]:
    for file in report.recognised:
        yield f"{file} is Lozano's paper, so the hypotheses of passages that are as published come from our table."
    yield from _notices(report.notes)
    yield from _notices(report.vouched, " is not as published, and passes on a comment's word.")
    yield from _notices(report.replaced, " is edited, and is taken to say what the change does, unread.")
    for file in report.borrowing:
        yield f"In {file}, as its comments ask, names such as m and k_1 mean what they do in Lozano's paper."
    if report.skipped:
        yield f"{len(report.skipped):,} skipped{'' if verbose else ' (--verbose lists them)'}:"
        for reason, count in Counter(skipped.reason for skipped in report.skipped).most_common():
            yield f"  {count:5,} {reason}"
    suspects = sum(skipped.suspect for skipped in report.skipped)
    among = f"{counted(suspects, 'suspect')} among the skipped. " if suspects else ""
    rest = f"{among}{counted(report.mentions, 'formula')} without a relation."
    yield f"{counted(len(report.links), 'link')}: {tally(link.verdict for link in report.links)}. {rest}"
    if failed := [(link, " (a known erratum)" * bool(link.erratum)) for link in report.links if link.result.failed]:
        yield f"Refuted at {_places(failed, report)}."
    if report.notices:
        yield f"Not a pass: see {_places([(notice, '') for notice in report.notices], report)}, at the top."
    yield from (f"Nothing in {file} could be checked, which is not a pass." for file in report.unchecked)


def latex_lines(report: LatexReport, verbose: bool = False) -> Iterator[str]:
    """What needs the author's eye comes first."""
    yield from change_lines(report.change)

    def links(*verdicts: Verdict) -> list[str]:
        return [line for link in report.links if link.verdict in verdicts for line in _link_lines(link, verbose)]

    def skipped(suspect: bool) -> list[str]:
        word = "suspect" if suspect else "skipped"
        return [f"{_head(s, word, verbose)} -- {s.why}" for s in report.skipped if s.suspect == suspect]

    groups = [_notices(report.notices), links(Verdict.REFUTED), skipped(suspect=True), links(Verdict.UNDECIDED)]
    groups += [links(Verdict.PROVED, Verdict.COMPUTED), skipped(suspect=False) if verbose else []]
    for group in filter(None, groups):
        yield from [*group, ""]
    yield from _summary(report, verbose)
