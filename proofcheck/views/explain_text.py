"""The outline of the proof, and one claim in full, as terminal text."""

import re
from collections.abc import Iterator

from proofcheck.commands.explain import THEOREM, Explainer, Explanation
from proofcheck.commands.explain_step import StepExplanation
from proofcheck.judge.verdicts import Result
from proofcheck.kernel.terms import conjunction, split
from proofcheck.notation.printer import show
from proofcheck.theory.claims import Lemma
from proofcheck.views.check_text import witness_text
from proofcheck.views.labeling_text import shape, step_sentences
from proofcheck.views.terminal import table, wrapped

CLASSES = (
    "Each vertex is a leaf, light or heavy (step 3). A heavy vertex is bare if it has no edge off the path, and loaded"
    " if it has some. The weight w is the absolute value of the oriented sum os."
)


def _verdict(result: Result) -> str:
    return result.verdict if result.holds else result.verdict.upper()


def outline_lines(explainer: Explainer, verbose: bool = False) -> Iterator[str]:
    below = explainer.dependencies(lambda claim: not claim.is_premise if verbose else claim.main)
    seen: set[str] = set()

    def lines(id: str, depth: int) -> Iterator[str]:
        result, indent = explainer.results[id], (" " if verbose else "    ") * depth
        seen.add(id)
        statement = f": {result.claim.text}" if result.claim.statement else ""
        yield from wrapped(f"{id} ({_verdict(result)}){statement}", indent, indent + "    ")
        yield from wrapped(result.claim.about.partition(". ")[0].rstrip(".") + ".", indent + "  ", indent + "  ")
        if known := [lower for lower in below[id] if lower in seen]:
            yield from wrapped(f"Uses {', '.join(known)}, above.", indent + "  ", indent + "  ")
        for lower in below[id]:
            if lower not in known:
                yield from [f"{indent}    {lower}, above"] if lower in seen else lines(lower, depth + 1)

    yield from [*wrapped(CLASSES, hang=""), ""]
    yield from lines(THEOREM, 0)
    yield from ["", "Each claim rests on those indented below it."]
    yield "'proofcheck explain ID' shows one in full, and 'proofcheck explain step-1' the first of the seven steps."


def step_lines(step: StepExplanation) -> Iterator[str]:
    yield from [f"Step {step.number}. {step.lesson.title}", ""]
    yield from [*wrapped(CLASSES, hang=""), ""] if step.number > 3 else ()
    yield from [*wrapped(f"Rule: {step.lesson.rule}"), *wrapped(f"Purpose: {step.lesson.why}"), "", "In the notation:"]
    for claim in step.definitions:
        yield from wrapped(f"{claim.id}: {claim.text}", "  ", "      ")
    yield from ["", f"On the paper's example, the caterpillar {shape(step.example.caterpillar)}:"]
    yield from (line for sentence in step_sentences(step.example, step.number) for line in wrapped(sentence, "  "))
    yield from ["", *wrapped(f"Cited by: {', '.join(step.used_by)}")]
    yield from wrapped(f"Main claims that need it: {', '.join(step.needed_by)}")


def example_text(explanation: Explanation) -> str:
    return witness_text(explanation.example) if explanation.example else ""


def _calculation(links: tuple[Result, ...]) -> Iterator[str]:
    parts = [split(link.claim.statement) for link in links if link.claim.statement]
    if parts[0][0]:
        yield from wrapped(f"Given {show(conjunction(*parts[0][0]))}:", "     ")
    yield f"       {show(parts[0][1].args[0])}"
    rows = [
        (f"{step.op} {show(step.args[1])}", link.claim.about, _verdict(link))
        for link, (_, step) in zip(links, parts, strict=True)
    ]
    yield from table(rows, "<<<", stretch=1, indent="         ")


def explanation_lines(explanation: Explanation) -> Iterator[str]:
    title, *body = _explained(explanation)
    yield title
    if re.search(r"(?i)\b(?:bare|loaded)\b", " ".join([title, *body])):
        yield from ["", *wrapped(CLASSES, hang="")]
    yield from body


def _explained(explanation: Explanation) -> Iterator[str]:
    result, claim = explanation.result, explanation.result.claim
    yield f"{claim.id}: {_verdict(result)}" + (f" by {', '.join(result.provers)}" if result.provers else "")
    yield from ["", *wrapped(claim.about, hang=""), ""]
    if claim.statement:
        yield from wrapped(f"Statement: {claim.text}")
    yield from wrapped(f"Where: {claim.where} ({claim.role if claim.is_premise else claim.place.origin.in_words})")
    if result.witness or result.problem:
        yield from wrapped(f"Problem: {witness_text(result.witness) if result.witness else result.problem}")
    if result.note:
        yield from wrapped(f"It is {result.note}.")
    if explanation.steps:
        yield from ["", "Steps:"]
    for number, step in enumerate(explanation.steps, 1):
        used = step.result.claim
        how = f" By induction on {used.induction.name}." if isinstance(used, Lemma) and used.induction else ""
        yield from wrapped(f"{number}. {used.about}{how} [{used.id}, {_verdict(step.result)}]", "  ", "     ")
        if step.links:
            yield from _calculation(step.links)
        elif used.statement:
            yield from wrapped(used.text, "       ")
    yield ""
    yield from wrapped(f"Uses: {', '.join(explanation.uses) or 'nothing'}")
    yield from wrapped(f"Used by: {', '.join(explanation.used_by) or 'nothing'}")
    if example := example_text(explanation):
        yield from wrapped(f"Example: {example}")
    for bound in explanation.bounds:
        found = (
            f"first on the caterpillar {shape(bound.witness.labeling.caterpillar)}" if bound.witness else "NOT ATTAINED"
        )
        yield from wrapped(f"Tight: {bound.condition}, {found}")
