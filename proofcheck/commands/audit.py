"""`check --audit`: checks the check."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

from proofcheck.commands.check_claims import Report
from proofcheck.judge.mutants import Fate, Mutator
from proofcheck.judge.verdicts import Result
from proofcheck.kernel.smtlib import translate
from proofcheck.kernel.solvers import Solvers, ask_cvc5
from proofcheck.parallel import started
from proofcheck.theory.claims import Lemma, Role
from proofcheck.theory.theory import Theory

SEEDS = (1, 2, 3)


@dataclass
class Audit:
    obligations: int = 0
    citations: int = 0
    links: int = 0  # lines of calculations, which are kept as printed even where a solver could skip one
    fates: Counter[Fate] = field(default_factory=Counter)
    explained: list[tuple[str, Fate, str]] = field(default_factory=list)  # mutants that change nothing, and why
    problems: list[str] = field(default_factory=list)

    @property
    def ok(self) -> bool:
        return not self.problems

    def add(self, other: Audit) -> None:
        for name, value in vars(other).items():
            setattr(self, name, getattr(self, name) + value)


def audit(report: Report, jobs: int = 1, progress: Callable[[int, int], None] | None = None) -> Audit:
    """Audit whatever holds in the report. `progress` is told how many claims are done, and of how many."""
    examiner = report.examiner
    standing = examiner.vetting.standing()
    usable = (claim for claim in examiner.library.claims.values() if claim in standing or not isinstance(claim, Lemma))
    examiner.examine([claim.id for claim in usable if claim.offered and claim.statement])
    mutator = Mutator(examiner)
    results = [result for result in report.results.values() if result.holds and result.claim.statement is not None]
    total = Audit()
    with started([partial(_audited, result, report.theory, mutator) for result in results], jobs) as parts:
        for done, part in enumerate(parts, 1):
            total.add(part)
            if progress:
                progress(done, len(results))
    return total


def _audited(result: Result, theory: Theory, mutator: Mutator) -> Audit:
    claim, found = result.claim, Audit(obligations=len(result.obligations))
    for obligation in result.obligations:
        try:
            answer = ask_cvc5(translate(obligation), check_proof=True)
        except RuntimeError as error:
            answer = str(error)
        if answer != "unsat":
            found.problems.append(f"{obligation.title}: cvc5 could not check its own proof ({answer})")
        for seed in SEEDS:
            if set((answers := Solvers(seed).answers(obligation)).values()) != {"unsat"}:
                found.problems.append(f"{obligation.title}: under seed {seed} the answers are {answers}")
    if theory.parts(claim.id):
        found.links = len(theory.parts(claim.id))
    elif isinstance(claim, Lemma):
        for id in dict.fromkeys(cited.id for cited in claim.by or ()):
            found.citations += 1
            fewer, prover = tuple(cited for cited in claim.by or () if cited.id != id), mutator.examiner.prover
            if prover.follows(claim, fewer):
                found.problems.append(f"{claim.id} cites {id}, but does not need it")
    if claim.role is not Role.TESTED:
        for fate, mutant in mutator.fates(claim):
            found.fates[fate] += 1
            if fate is Fate.SURVIVED:
                found.problems.append(f"{claim.id}: this mutant is neither refuted nor shown true: {mutant}")
            elif fate in (Fate.EQUIVALENT, Fate.WEAKER, Fate.AUXILIARY):
                found.explained.append((claim.id, fate, mutant))
    return found
