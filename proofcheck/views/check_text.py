"""The results of `check` as terminal text."""

from collections import Counter
from collections.abc import Iterable, Iterator

from proofcheck.commands.audit import SEEDS, Audit
from proofcheck.commands.check_claims import TRUSTED, ErratumResult, Report
from proofcheck.crosscheck.trials import Witness
from proofcheck.evaluator.search import is_pure, window
from proofcheck.judge.mutants import Fate
from proofcheck.judge.regression import example_line
from proofcheck.judge.verdicts import Result, Verdict
from proofcheck.prover.advice import Advice
from proofcheck.theory.claims import Claim, Role
from proofcheck.theory.theory import Change, Theory
from proofcheck.views.labeling_text import arc, arcs_in_brief, shape
from proofcheck.views.terminal import counted, equations, table, wrapped

MOST_FAILURES = 8


def witness_text(witness: Witness) -> str:
    place = [] if witness.numbers_only else [f"on the caterpillar {shape(witness.labeling.caterpillar)}"]
    if witness.bindings:
        place.append(f"at {equations(witness.bindings.items())}")
    values = [f"{witness.out_of_range} has no value"] if witness.out_of_range else []
    if witness.values:
        values.append(equations(witness.values.items()))
    return ": ".join(filter(None, [" ".join(place), ", as ".join(values)]))


def change_lines(change: Change | None) -> Iterator[str]:
    if change:
        yield from wrapped(f"Under the change {change.id}: {change.about}")


def regression_lines(claim: Claim, witness: Witness | None, theory: Theory) -> Iterator[str]:
    """Never wrapped, so that it can be pasted."""
    if witness and (line := example_line(claim, witness, theory)):
        yield from ["  As a test, after 'from proofcheck import Choices, example':", line]


def _found(result: Result) -> str:
    return witness_text(result.witness) if result.witness else _every_labeling(result)


def _every_labeling(result: Result) -> str:
    """A fact outside the notation fails on an orientation, whatever its labels."""
    return "; ".join(", ".join(arc(graph, e) for e in range(len(graph.labels))) for graph in result.graphs)


def _claims_table(results: list[Result]) -> Iterator[str]:
    rows = []
    for result in results:
        claim = result.claim
        text = claim.text.partition(". ")[0].lower() if claim.role is Role.CHOICE else claim.text
        verdict = result.verdict if result.holds else result.verdict.upper()
        rows.append((claim.id, text, verdict, " ".join(result.provers) or "-", f"{result.instances:,}"))
    return table([("claim", "statement", "verdict", "provers", "instances"), *rows], "<<<<>", stretch=1)


def _details(report: Report) -> Iterator[str]:
    section = None
    for result in report.results.values():
        claim = result.claim
        if claim.place.section != section:
            yield from ["", f"== {(section := claim.place.section) or 'Your claims'} =="]
        kind = claim.role if claim.is_premise else claim.place.origin.in_words
        provers = f" by {', '.join(result.provers)}" if result.provers else ""
        instances = "" if claim.role is Role.COMPUTED else f", {counted(result.instances, 'instance')}"
        yield from wrapped(
            f"{claim.id} ({kind}{claim.where and '; '}{claim.where}): {result.verdict}{provers}{instances}"
        )
        yield from wrapped(claim.text, "    ")
        notes = [f"uses {', '.join(result.uses)}"] if result.uses else []
        if result.note:
            notes.append(result.note)
        elif claim.statement and (tried := window(claim.statement, report.theory.bodies)):
            notes.append(f"tried for {tried}")
        for note in notes:
            yield from wrapped(note, "    ")
    yield ""


def advice_lines(advice: Advice) -> Iterator[str]:
    case = f" (the {advice.case} of the induction on {advice.variable})" if advice.case else ""
    if advice.closed:
        yield from wrapped(f"These parts follow: {'; '.join(advice.closed)}.", "  ")
    yield from wrapped(f"Open goal{case}: {advice.goal}", "  ")
    if advice.values:
        facts = "the library's facts" if advice.from_library else "the cited facts"
        yield from wrapped(f"It fails, while {facts} hold, at {equations(advice.values.items())}.", "  ")
        yield from wrapped(
            "These values are no counterexample: they only show that a fact is missing. No real caterpillar was found"
            " to break the statement.",
            "  ",
            "  ",
        )
    if advice.suggestion:
        yield f"  This closes it: {advice.suggestion}"
    elif not advice.from_library:
        yield "  A search of the library found nothing that closes it. State what is missing as a lemma of its own."


def result_lines(result: Result) -> Iterator[str]:
    """One claim, with what is wrong with it."""
    claim, verdict = result.claim, result.verdict if result.holds else result.verdict.upper()
    yield from wrapped(f"{verdict} {claim.id} ({claim.where or claim.place.source}): {claim.text}")
    for line in filter(None, [_found(result), result.problem, result.note]):
        yield from wrapped(line, "  ")
    if result.witness and not result.witness.numbers_only:
        yield from wrapped(f"arcs: {arcs_in_brief(result.witness.labeling)}", "  ")
    if result.advice:
        yield from advice_lines(result.advice)


def own_failures(report: Report) -> list[Result]:
    """The claims that fail for a cause of their own, the refuted ones first."""
    failures = (r for r in report.in_proof_order if not r.holds and not r.blocked_by)
    # Under a change many lemmas may break, and what was asked about matters most.
    return sorted(failures, key=lambda r: (r.claim.id not in report.judged, not r.failed))


def _failures(report: Report, verbose: bool) -> Iterator[str]:
    own = own_failures(report)
    for result in own if verbose else own[:MOST_FAILURES]:
        yield from ["", *result_lines(result)]
        yield from regression_lines(result.claim, result.witness, report.theory) if verbose else ()
    if len(own) > MOST_FAILURES and not verbose:
        yield f"... and {len(own) - MOST_FAILURES} more; --verbose shows them."
    if blocked := [result.claim.id for result in report.in_proof_order if result.blocked_by]:
        more = ", ..." if len(blocked) > 12 else ""
        yield from ["", *wrapped(f"Undecided, as resting on the above: {', '.join(blocked[-12:])}{more}")]


def tally(verdicts: Iterable[Verdict]) -> str:
    counts = Counter(verdicts)
    return ", ".join(f"{counts[verdict]} {verdict}" for verdict in Verdict if counts[verdict]) or "none"


def _summary(report: Report) -> Iterator[str]:
    results = report.results.values()
    verdicts = tally(result.verdict for result in results if not result.claim.is_premise)
    obligations = counted(sum(len(result.obligations) for result in results), "obligation")
    premises = counted(
        sum(result.claim.is_premise for result in results), "definition or rule", "definitions and rules"
    )
    yield from wrapped(f"With supporting claims: {verdicts} ({obligations}, {premises}). --verbose lists them.")
    tried = [result.claim.statement for result in results if not result.note]
    if not all(statement and is_pure(statement, report.theory.bodies) for statement in tried):
        yield from wrapped(f"Cross-checked on {report.examiner.labelings:,} labelings: {report.plan}.")
    elif tried:
        yield "Cross-checked on numbers alone, as no caterpillar matters here."
    yield from uncompared_lines([result.claim.id for result in results if result.note])


def uncompared_lines(ids: list[str]) -> Iterator[str]:
    if ids:
        which = counted(len(ids), "definition") if len(ids) > 3 else ", ".join(ids)
        yield from wrapped(f"Not compared with the implementation, which has no values for {which}.")


def _bounds(report: Report, verbose: bool) -> Iterator[str]:
    rows = [
        (bound.of, bound.condition, shape(bound.witness.labeling.caterpillar) if bound.witness else "NOT ATTAINED")
        for bound in report.bounds
    ]
    if rows and (verbose or report.targets or not all(bound.witness for bound in report.bounds)):
        yield from ["", *table([("bound of", "attained where", "smallest caterpillar"), *rows], "<<<")]
    elif rows:
        shapes = "; ".join(dict.fromkeys(row[2] for row in rows))
        yield from wrapped(f"All {len(rows)} bounds are attained, first on the caterpillars {shapes}.")


def erratum_lines(slip: ErratumResult, verbose: bool) -> Iterator[str]:
    erratum = slip.erratum
    status = "" if slip.ok else " NOT AS RECORDED." if slip.failed else " The repair is undecided."
    briefly = [
        f"the caterpillar {shape(r.witness.labeling.caterpillar)}" if r.witness else _every_labeling(r) or "none found"
        for r in slip.printed
    ]
    witness = "" if verbose else f" Witness: {' and '.join(briefly)}."
    yield from wrapped(f"{erratum.where}: {erratum.about}{witness} Repair: {erratum.repair}.{status}", "  - ", "    ")
    if verbose:
        for result in slip.printed:
            yield from wrapped(
                f"the text says or presupposes {result.claim.text}: {result.verdict} {_found(result)}", "      "
            )
        for result in slip.repaired:
            yield from wrapped(f"repaired, {result.claim.id}: {result.verdict}", "      ")


def conclusion(report: Report) -> str:
    if report.failed:
        return "FAILED: not everything holds as stated. See above."
    if not report.ok:
        nothing = "nothing" if report.examiner.mode.as_published else "nothing asked for"
        return f"UNDECIDED: {nothing} is refuted, but not everything is proved. See above."
    if report.targets:
        return "Everything asked for holds."
    slips = f" The {len(report.errata)} slips are all repaired above, and none affects it." if report.errata else ""
    return f"Theorem 1 stands: it is proved for every caterpillar and every choice.{slips}"


def _overview(report: Report) -> Iterator[str]:
    is_the_papers = report.examiner.mode.as_published and not report.own
    everything = is_the_papers and len(report.results) <= 60
    shown = [
        result
        for id, result in report.results.items()
        if id in report.targets
        or (is_the_papers and result.claim.main)
        or (everything and not result.claim.is_premise and not result.claim.part_of)
    ]
    yield from _claims_table([r for r in shown if r.claim.part_of not in report.targets])
    if report.own and (below := [r for id, r in report.results.items() if id not in report.targets]):
        yield f"They rest on {counted(sum(not r.claim.is_premise for r in below), 'lemma')} of the library."
    yield ""


def _listed(title: str, items: Iterable[str]) -> list[str]:
    return ["", f"{title}:", *(line for item in items for line in wrapped(item, "  - ", "    "))]


def report_lines(report: Report, verbose: bool = False, audit: Audit | None = None) -> Iterator[str]:
    theory = report.theory
    yield from change_lines(theory.change)
    yield from _details(report) if verbose else _overview(report)
    yield from _summary(report)
    yield from _bounds(report, verbose)
    yield from _failures(report, verbose)
    yield from _listed("Trusted", TRUSTED)
    if not report.targets and verbose:
        for title, entries in (("Cited by the paper, not checked", theory.cited), ("Wording", theory.wording)):
            yield from _listed(title, (f"{where}: {what}" for what, where in entries.items()))
    elif not report.targets:
        yield f"Not checked: {counted(len(theory.cited), 'result')} that the paper only cites."
    if not report.targets:
        yield "For stars, wheels, cliques and other graphs near those results, run 'proofcheck check families'."
    if audit:
        yield from ["", *audit_lines(audit, verbose)]
    if report.errata:
        yield from ["", "Errata:", *(line for slip in report.errata for line in erratum_lines(slip, verbose))]
    yield ""
    yield from wrapped(conclusion(report), hang="")
    if audit and not audit.ok:
        yield "The audit FAILED. See above."


def interrupted_lines(results: list[Result]) -> Iterator[str]:
    if claims := [result for result in results if not result.claim.is_premise and not result.claim.part_of]:
        yield from _claims_table(claims)
        yield from (line for result in claims if result.failed for line in ["", *result_lines(result)])
        yield from ["", "INTERRUPTED: these are the verdicts so far."]


def audit_lines(audit: Audit, verbose: bool) -> Iterator[str]:
    yield f"Audit: {counted(len(audit.problems), 'problem') if audit.problems else 'passed'}."
    yield f"  {audit.obligations} obligations: cvc5 checked its proofs, and both solvers tried {len(SEEDS)} more seeds."
    yield f"  {audit.citations} citations tried for need; {audit.links} links and parts of choices kept as stated."
    yield f"  {counted(audit.fates.total(), 'mutant')}:"
    yield from table([(f"{audit.fates[fate]:,}", fate) for fate in Fate], "><", indent="    ")
    for id, fate, mutant in audit.explained if verbose else ():
        yield from wrapped(f"{id} ({fate.name.lower()}): {mutant}", "    ")
    for problem in audit.problems:
        yield from wrapped(problem, "  PROBLEM ", "    ")
