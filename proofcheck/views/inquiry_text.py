"""The results of `ask`, `whatif` and `sweep` as terminal text."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from proofcheck.commands.ask import Answer
from proofcheck.commands.find import Finding
from proofcheck.crosscheck.sample import has_nothing_to_compare
from proofcheck.crosscheck.trials import Witness
from proofcheck.graphs.verifier import verify
from proofcheck.judge.verdicts import Verdict
from proofcheck.theory.changes import DECIDING
from proofcheck.theory.claims import Origin
from proofcheck.theory.loader import listed_changes
from proofcheck.views.check_text import (
    advice_lines,
    change_lines,
    regression_lines,
    result_lines,
    uncompared_lines,
    witness_text,
)
from proofcheck.views.labeling_text import arcs_in_brief, shape
from proofcheck.views.terminal import abbreviated, counted, table, wrapped

if TYPE_CHECKING:
    from proofcheck.commands.sweep import Sweep
    from proofcheck.commands.whatif import Consequences


def _counterexample(witness: Witness) -> Iterator[str]:
    yield from wrapped(witness_text(witness), "  ")
    if not witness.numbers_only:
        yield from wrapped(f"arcs: {arcs_in_brief(witness.labeling)}", "  ")


def answer_lines(answer: Answer, verbose: bool = False) -> Iterator[str]:
    yield from change_lines(answer.theory.change)
    term = answer.result.claim.statement
    ranged = [v for v in (term.variables if term else ()) if v.ranged]
    each = ", ".join(f"{v.kind.name} {v.name}" for v in ranged if v.kind)
    yield from wrapped(f"Read as: {answer.statement}" + (f"   (for every {each})" if each else ""))
    if answer.counterexample:
        yield "refuted"
        yield from _counterexample(answer.counterexample)
        yield from () if answer.counterexample.smallest else ["  There may be a smaller one."]
        yield from regression_lines(answer.result.claim, answer.counterexample, answer.theory) if verbose else ()
    elif answer.verdict is Verdict.PROVED:
        yield f"proved{'' if answer.pure else ' for every caterpillar and every choice'}, by z3 and cvc5"
        yield from wrapped(f"from {', '.join(answer.uses) or 'arithmetic alone'}", "  ")
        if answer.vacuous:
            yield "  It is vacuous: true only because its hypothesis never holds."
        elif answer.instances == 0 and answer.result.problem:
            yield from wrapped(f"It was {answer.result.problem}.", "  ")
        elif answer.instances == 0:
            yield "  It may be vacuous: nothing that was tried meets its hypothesis."
        else:
            yield f"  It also holds in all {counted(answer.instances, 'case')} tried that meet its hypothesis."
    else:
        yield "undecided"
        yield from wrapped(f"{answer.why[:1].upper()}{answer.why[1:]}.", "  ")
        yield from wrapped(f"No counterexample was found. {answer.tested}", "  ", "  ")
        if answer.result.advice:
            yield from advice_lines(answer.result.advice)


def finding_lines(finding: Finding) -> Iterator[str]:
    yield from change_lines(finding.denial.theory.change)
    yield from wrapped(f"Read as: {finding.condition}")
    if finding.example:
        edges = counted(finding.example.labeling.caterpillar.m, "edge")
        yield f"found, with {edges}: " + ("none is smaller" if finding.smallest else "there may be a smaller one")
        yield from _counterexample(finding.example)
    elif finding.verdict == "impossible":
        yield "impossible on every caterpillar and under every choice, by z3 and cvc5"
        yield from wrapped(f"from {', '.join(finding.denial.uses) or 'arithmetic alone'}", "  ")
    else:
        yield "undecided"
        yield from wrapped(f"None was found, and no proof that there is none. {finding.denial.tested}", "  ", "  ")


def changes_lines() -> Iterator[str]:
    changes = listed_changes()
    yield from table([("change", "what it does"), *((change.id, change.about) for change in changes)], "<<")
    yield from ["", "A change of your own is a .py file that calls proofcheck.change(...)."]


def consequences_lines(found: Consequences, verbose: bool = False) -> Iterator[str]:
    yield from wrapped(f"{found.change}: {found.about}")
    if found.departures:
        yield from wrapped(f"It departs from: {', '.join(found.departures)}.")
    yield from ["", *_antimagic(found), "", *_broken(found, verbose), ""]
    main = [
        claim.id
        for claim in found.theory.claims.values()
        if claim.main or (claim.id in found.theory.own and not claim.part_of)
    ]
    for verdict, title in (("proved", "Still standing, proved for all sizes"), ("undecided", "Undecided")):
        if ids := [id for id in main if found.verdicts.get(id) == verdict]:
            yield from wrapped(f"{title}: {', '.join(ids)}.")
    for what, witness in (("Weights", found.weights_collide), ("Oriented sums", found.sums_collide)):
        if witness:
            caterpillar = witness.labeling.caterpillar
            first = "first " if witness.smallest else ""
            yield from ["", f"{what} {first}collide at {caterpillar.m:,} edges:"]
            yield from _counterexample(witness)
        elif found.antimagic != "proved":
            yield from [
                "",
                f"{what} did not collide up to {found.searched_edges} edges. That is a search, not a proof.",
            ]
    yield from ["", *wrapped(f"Searched {found.searched}.")]


def _antimagic(found: Consequences) -> Iterator[str]:
    if found.antimagic == "proved":
        yield "Antimagic: proved for every caterpillar and every choice, by z3 and cvc5."
    elif found.antimagic == "refuted":
        labeling = next(found.broken[id] for id in DECIDING if id in found.broken).labeling
        yield f"Antimagic: refuted, on the caterpillar {shape(labeling.caterpillar)}. The verifier says:"
        yield from (line for problem in verify(labeling).problems[:3] for line in wrapped(problem, "  "))
    elif found.theory.change is None:
        yield "Antimagic: undecided. Steps in Python are only searched; write the change in the notation for a proof."
    else:
        yield "Antimagic: undecided. No counterexample was found, and the proof stops here:"
        for result in found.open:
            yield from result_lines(result)
        yield "State what is missing as a lemma after the change, and try again."


def _broken(found: Consequences, verbose: bool) -> Iterator[str]:
    claims = found.theory.claims
    printed = [id for id in found.broken if claims[id].place.origin is not Origin.ADDED and not claims[id].part_of]
    shown = list(found.broken) if verbose else [id for id in found.broken if id in printed or id in found.theory.own]
    if shown:
        yield "Claims that break, in proof order:"
    else:
        yield "No claim of the paper's broke, only some of ours." if found.broken else "No claim broke."
    for id in shown:
        yield from wrapped(f"{id}: {claims[id].text}", "  ", "      ")
        yield from wrapped(f"fails {witness_text(found.broken[id])}", "    ")
        yield from regression_lines(claims[id], found.broken[id], found.theory) if verbose else ()
    if len(shown) < len(found.broken):
        yield f"  ({counted(len(found.broken) - len(shown), 'supporting claim')}; --verbose lists them.)"


def sweep_lines(sweep: Sweep) -> Iterator[str]:
    for claim in sweep.claims:
        if claim.id in sweep.failures:
            yield from wrapped(f"REFUTED {claim.id}: {claim.text}")
            yield from _counterexample(sweep.failures[claim.id])
        elif claim.id in sweep.cut_short:
            yield from wrapped(f"UNDECIDED {claim.id}: {sweep.cut_short[claim.id]}.")
    if sweep.interrupted:
        done = f"Sizes 2 to {sweep.completed_edges} are" if sweep.readings else "No size is"
        yield f"Interrupted at {sweep.completed_edges + 1} edges. {done} complete."
    yield from uncompared_lines([claim.id for claim in sweep.claims if has_nothing_to_compare(claim)])
    tried = [claim.id for claim in sweep.claims if not has_nothing_to_compare(claim)]
    if sweep.readings and tried:
        what = tried[0] if len(tried) == 1 else f"{len(tried)} claims, definitions and rules"
        choices = "the default choices" if sweep.seed is None else f"choices from seed {sweep.seed}"
        yield from wrapped(
            f"Evaluated {what} on {counted(sweep.readings, 'reading')}: every caterpillar up to"
            f" {sweep.completed_edges} edges, from both ends, with {choices}."
        )
        if unmet := [id for id in tried if not sweep.instances[id]]:
            yield from wrapped(f"Nothing met the hypothesis of {abbreviated(unmet, most=8)}.")
        failures = len(sweep.failures)
        yield f"{counted(failures, 'claim')} failed." if failures else "No counterexample. That is a test, not a proof."
