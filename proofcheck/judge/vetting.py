"""Readies a theory to be examined: checks what the user declared and, under a change, proves the library afresh."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from proofcheck.crosscheck.far_search import hunt
from proofcheck.crosscheck.trials import Trials
from proofcheck.graphs.labeling import one_of
from proofcheck.judge.examiner import Examiner
from proofcheck.judge.values import require_value
from proofcheck.kernel.kernel import mentioned
from proofcheck.prover.mending import Mender
from proofcheck.theory.changes import DECIDING
from proofcheck.theory.claims import Definition, Lemma

MOST_HUNTED = 2


def vet(examiner: Examiner, targets: Sequence[str] = ()) -> None:
    """To be called before any claim is examined. Under a change, broken proofs of the targets are searched for."""
    theory = examiner.theory
    own = [theory.claims[id] for id in theory.own]
    if theory.change is None:
        for claim in own:
            require_value(claim, examiner)
        return
    list(examiner.trials)  # a change that cannot be run is refused here
    mender = Mender(examiner.prover, lambda claim: examiner.trial(claim).witness is not None)
    changed = {*theory.change.functions, *(c.function for c in own if isinstance(c, Definition))}
    # A doubt on a definition must be known before any fact about it is made.
    statements = {id: claim.statement for id, claim in theory.claims.items() if claim.statement}
    mender.as_published(
        id for id in mender.order if id in statements and changed.isdisjoint(mentioned([statements[id]], theory.bodies))
    )
    steps = mentioned(theory.change.terms, theory.bodies)
    early = [c for c in theory.every(Definition) if c.function in changed and c.function in steps]
    for claim in early:
        require_value(claim, examiner, mender)
    mender.as_published(id for id in mender.order if id not in theory.own)
    for claim in own:
        if claim not in early:
            require_value(claim, examiner, mender)
    targets = [*targets, *theory.own]
    mender.mend(targets)
    _look_far(mender.lowest_open(targets), examiner)
    for id in [id for id in mender.lowest_open(targets) if isinstance(theory.claims[id], Lemma)]:
        theory.claims[id] = replace(theory.claims[id], by=None)
        examiner.prover.give_up(theory.claims[id])


def _look_far(open_ids: list[str], examiner: Examiner) -> None:
    """A large caterpillar that breaks the lemma at which a proof stops may break the theorem too."""
    theory, prover = examiner.theory, examiner.prover
    deciding = [theory.claims[id] for id in DECIDING if not prover.proved(id)]
    for lemma in [*(theory.claims[id] for id in open_ids[:MOST_HUNTED]), *deciding] if open_ids else ():
        if any(examiner.trial(claim).witness for claim in deciding):
            break
        if lemma.statement and not examiner.trial(lemma).witness and (far := hunt(lemma.statement, theory)):
            examiner.refute({lemma.id: far})
            there = Trials.on(theory.bodies, one_of(far.labeling.run, 0), steps=examiner.steps)
            others = [c for c in theory.every(Lemma) if c.main and not prover.proved(c.id)]
            tried = {c.id: there.run(c.statement).witness for c in others if not examiner.trial(c).witness}
            examiner.refute({id: witness for id, witness in tried.items() if witness})
