"""Any result as Python prints it."""

from collections.abc import Iterable

from proofcheck.commands.ask import Answer
from proofcheck.commands.check_claims import Report
from proofcheck.commands.find import Finding
from proofcheck.commands.whatif import Consequences
from proofcheck.families.results import FamilyReport, FamilyResult
from proofcheck.judge.verdicts import Result
from proofcheck.latex.report import LatexReport
from proofcheck.theory.changes import DECIDING
from proofcheck.views import family_text
from proofcheck.views.check_text import conclusion, own_failures, report_lines, result_lines, witness_text
from proofcheck.views.inquiry_text import answer_lines, consequences_lines, finding_lines
from proofcheck.views.latex_text import latex_lines
from proofcheck.views.terminal import safe


def result_text(result: object, brief: bool) -> str:
    """pytest keeps only the two ends of a long text, so a brief one is one line, with the counterexample early."""
    if brief:
        return safe(f"<{_brief(result)}>")
    return safe("\n".join(_lines(result)))


def _lines(result: object) -> Iterable[str]:
    if isinstance(result, FamilyReport):
        return family_text.family_lines(result)
    if isinstance(result, FamilyResult):
        return family_text.result_lines(result)
    if isinstance(result, Answer):
        return answer_lines(result)
    if isinstance(result, Finding):
        return finding_lines(result)
    if isinstance(result, Consequences):
        return consequences_lines(result)
    if isinstance(result, Report):
        return report_lines(result)
    if isinstance(result, LatexReport):
        return latex_lines(result)
    assert isinstance(result, Result)
    return result_lines(result)


def _said(verdict: str, result: Result, what: str) -> str:
    if result.witness:
        return f"{verdict} {witness_text(result.witness)} -- {what}"
    return f"{verdict}: {what}" + ("" if result.holds else f" -- {result.problem}")


def _brief(result: object) -> str:
    if isinstance(result, FamilyReport):
        return "; ".join([_brief(each) for each in result.results.values() if not each][:3]) or "all proved"
    if isinstance(result, FamilyResult):
        why = result.counterexample.problem if result.counterexample else result.problem
        return " -- ".join(filter(None, [f"{result.verdict}: {result.id}", why]))
    if isinstance(result, Answer):
        return _said(result.verdict, result.result, result.statement)
    if isinstance(result, Finding):
        return _said(result.verdict, result.denial.result, result.condition)
    if isinstance(result, Consequences):
        failures = [f"{id} {witness_text(result.broken[id])}" for id in DECIDING if id in result.broken]
        return " -- ".join([f"{result.change}: antimagic {result.antimagic}", *failures[:1]])
    if isinstance(result, Report):
        return "; ".join(map(_brief, own_failures(result)[:3])) or conclusion(result)
    if isinstance(result, LatexReport):
        wrong = sorted(
            (link for link in result.links if not link.result.holds), key=lambda link: not link.result.failed
        )
        said = (_said(link.verdict, link.result, f"{link.file}:{link.line}: {link.text}") for link in wrong[:3])
        return "; ".join(said) or list(latex_lines(result))[-1]
    assert isinstance(result, Result)
    return _said(result.verdict, result, f"{result.claim.id}: {result.claim.text}")
