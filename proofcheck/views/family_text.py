"""The results of `check FILE.family`, as terminal text and as JSON."""

import shlex
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import asdict

from proofcheck.families.results import TRUSTED, FamilyReport, FamilyResult
from proofcheck.formats.labeling_json import Json
from proofcheck.judge.verdicts import Verdict
from proofcheck.views.terminal import counted, wrapped


def verdict_line(result: FamilyResult) -> str:
    return f"{result.id}: {result.verdict if result else result.verdict.upper()}"


def result_lines(result: FamilyResult, verbose: bool = False) -> Iterator[str]:
    """Rows and commands are never wrapped, so that they can be pasted."""
    yield from wrapped(f"{verdict_line(result)}: {result.statement}", hang="    ")
    if result.counts:
        yield from wrapped(f"{result.graph}: {'; '.join(result.counts)}", "  ")
    if result.property and (verbose or result.property_line):
        place = f", as line {result.property_line} defines it" if result.property_line else ""
        yield from [f"  The property{place}:", *(f"    {line}" for line in result.property)]
    if result.table:
        yield from ["  Derived and proved:", *(f"    {row}" for row in result.table)]
    if result.counterexample:
        yield from _refutation(result)
    elif not result:
        yield from _undecided(result)
    elif verbose:
        yield from wrapped(
            f"By z3 and cvc5, in {counted(result.obligations, 'obligation')}. Built and checked: {result.tried}.", "  "
        )


def _refutation(result: FamilyResult) -> Iterator[str]:
    found = result.counterexample
    assert found is not None
    least = "No smaller member fails." if found.smallest else "There may be a smaller one."
    yield from wrapped(f"{_sentence(found.problem)} {least if found.parameters else ''}", "  ", "  ")
    if found.statement and result.id == result.claim:
        yield from wrapped(f"This breaks: {found.statement}", "  ")
    if found.lines:
        yield from wrapped(
            f"See line{'s' if found.lines[1:] else ''} {', '.join(map(str, found.lines))} of {result.file}.", "  "
        )
    if found.can_be_drawn:
        at = (
            ["--at", ",".join(f"{name}={value}" for name, value in found.parameters.items())]
            if found.parameters
            else []
        )
        words = ["proofcheck", "label", result.file, "--claim", result.id, *at, "-o", "member.svg"]
        yield f"  To draw it: {shlex.join(words)}"


def _undecided(result: FamilyResult) -> Iterator[str]:
    yield from wrapped(_sentence(result.problem), "  ", "  ")
    if result.open:
        place = f"line {result.open.line}" if result.open.line else "the property"
        yield from wrapped(f"Open, in {place}: {result.open.statement}", "  ")
        yield from wrapped(f"It comes to: {result.open.goal}", "  ")
    if result.suggested:
        at = ", ".join(f"{name} = {value}" for name, value in result.suggested.items())
        yield from wrapped(f"A solver suggests {at}. That member is too large to build.", "  ", "  ")
    yield from wrapped(f"Built and checked: {result.tried}.", "  ", "  ")


def _sentence(text: str) -> str:
    """One that begins with a name of the author's keeps its small letter."""
    starts_with_ours = text.startswith(("at ", "no ", "its ", "it ", "line ", "vacuous", "the "))
    return f"{text[0].upper() if starts_with_ours else text[0]}{text[1:]}."


def results_lines(results: Iterable[FamilyResult], verbose: bool = False) -> Iterator[str]:
    for place, result in enumerate(results):
        yield from [""] if place and result.id == result.claim else []
        yield from result_lines(result, verbose)


def family_lines(report: FamilyReport, verbose: bool = False) -> Iterator[str]:
    yield from results_lines(report.results.values(), verbose)
    verdicts = Counter(result.verdict for result in report.results.values())
    if verdicts[Verdict.PROVED]:
        yield from ["", "Trusted:", *(line for item in TRUSTED for line in wrapped(item, "  - ", "    "))]
    tally = ", ".join(f"{verdicts[verdict]} {verdict}" for verdict in Verdict if verdicts[verdict])
    yield from [
        "",
        f"{tally}, for all sizes." if report.ok else f"{'FAILED' if report.failed else 'UNDECIDED'}: {tally}.",
    ]


def family_json(report: FamilyReport) -> Json:
    claims = []
    for result in report.results.values():
        found = result.counterexample and {
            key: value for key, value in asdict(result.counterexample).items() if key != "can_be_drawn"
        }
        parts = {
            "counterexample": found,
            "open": result.open and result.open._asdict(),
            "problem": result.problem or None,
        }
        claims.append(vars(result) | parts | {"provers": ["z3", "cvc5"] if result else []})
    return {"ok": report.ok, "trusted": TRUSTED, "claims": claims}
