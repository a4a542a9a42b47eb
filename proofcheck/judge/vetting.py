"""Readies a prover: checks what the user declared and, under a change, proves afresh what is needed of the library."""

from __future__ import annotations

from collections.abc import Sequence

from proofcheck.crosscheck.far_search import hunt
from proofcheck.crosscheck.trials import Trials, Witness
from proofcheck.errors import BadInput
from proofcheck.graphs.labeling import one_of
from proofcheck.judge.tester import Tester
from proofcheck.judge.values import in_range, refuse_out_of_range, require_in_range
from proofcheck.kernel.kernel import mentioned
from proofcheck.kernel.terms import Term
from proofcheck.prover.aids import Sketch
from proofcheck.prover.library import offered
from proofcheck.prover.mending import Mender
from proofcheck.prover.prover import Prover
from proofcheck.theory.changes import DECIDING
from proofcheck.theory.claims import Claim, Definition, Lemma, Role
from proofcheck.theory.theory import Change

MOST_HUNTED = 2


class Vetting:
    """For the paper as published. Each method may be called at any time, and does its work once."""

    def __init__(self, tester: Tester, prover: Prover) -> None:
        self.tester, self.prover, self.theory = tester, prover, prover.theory
        self._unvetted = [self.theory.claims[id] for id in self.theory.own]

    def ready(self, ids: Sequence[str], targets: Sequence[str]) -> None:
        """For these claims to be proved. If a target's proof is broken, another is searched for."""
        while self._unvetted:
            self._require_value(self._unvetted[0])
            del self._unvetted[0]

    def standing(self) -> list[Lemma]:
        """The lemmas that are worth citing."""
        self.ready((), ())
        return self.prover.library.every(Lemma)

    def hunt(self, statement: Term) -> Witness | None:
        """A counterexample far out. A false lemma would mislead the guess at one."""
        return hunt(statement, self.theory, offered(self.prover.library, without=self.prover.withheld))

    def _require_value(self, claim: Claim) -> None:
        failure = self.prover.stuck.get(claim.id)
        if isinstance(claim, Definition) and failure and "sat" in failure.answers.values():
            problem = f"{claim.function.name} must be a whole number, and its formula may give a fraction."
            raise BadInput(f"{claim.place.source}: {problem} Put floor(...) or ceil(...) round it.")
        require_in_range(claim, self.tester)
        if isinstance(claim, Definition):
            # Searched for where the definition stands, so that it cannot lean on later lemmas about itself.
            lemma = Lemma(claim.id, Role.LEMMA, "", statement=in_range(claim.statement), place=claim.place)
            if not ((sketch := self._search(lemma, claim)) and self.prover.proves(lemma, sketch)):
                refuse_out_of_range(claim, self.hunt(lemma.statement))
                self.prover.kernel.doubt(claim.id, claim.function)

    def _search(self, has_value: Lemma, definition: Definition) -> Sketch | None:
        return self.prover.search(has_value)


class ChangeVetting(Vetting):
    """Under a change. The whole library is proved again only if what is asked for does not stand as published."""

    def __init__(self, tester: Tester, prover: Prover, change: Change) -> None:
        super().__init__(tester, prover)
        theory, own = self.theory, self._unvetted
        self.mender = Mender(prover, change.published, lambda claim: tester.trial(claim).witness is not None)
        self._new = {*change.functions, *(claim.function for claim in own if isinstance(claim, Definition))}
        in_steps = self._new.intersection(mentioned(change.terms, theory.bodies))
        self._in_steps = [claim for claim in theory.every(Definition) if claim.function in in_steps]
        self._unvetted = [*self._in_steps, *(claim for claim in own if claim not in self._in_steps)]
        mine = self.mender.resting_on(theory.own)
        self._paper = [id for id in self.mender.order if id not in mine]
        self._is_mended = False

    def ready(self, ids: Sequence[str], targets: Sequence[str]) -> None:
        self._vet()
        if not self._is_mended and not self.mender.stand_as_published(ids):
            self._mend(targets)

    def standing(self) -> list[Lemma]:
        self._vet()
        self._mend(())
        return [lemma for lemma in self.prover.library.every(Lemma) if self.prover.proved(lemma.id)]

    def _vet(self) -> None:
        list(self.tester.trials)  # a change that cannot be run is refused here
        super().ready((), ())

    def _search(self, has_value: Lemma, definition: Definition) -> Sketch | None:
        """The definitions alone will mostly do."""
        if sketch := self.prover.tactics.search(has_value, self.mender.standing()):
            return sketch
        # A doubt on a definition must be known before any fact about it is made.
        self.mender.as_published(
            filter(self._is_untouched, self._paper) if definition in self._in_steps else self._paper
        )
        return self.prover.tactics.search(has_value, self.mender.standing())

    def _is_untouched(self, id: str) -> bool:
        statement = self.theory.claims[id].statement
        return statement is not None and self._new.isdisjoint(mentioned([statement], self.theory.bodies))

    def _mend(self, targets: Sequence[str]) -> None:
        if self._is_mended:
            return
        self._is_mended = True
        # A question may need any of the main claims.
        targets = [*(targets if self.tester.mode.in_full else self.theory.main_ids()), *self.theory.own]
        self.mender.as_published(self._paper)
        self.mender.mend(targets)
        self._look_far(self.mender.lowest_open(targets))
        for claim in [self.theory.claims[id] for id in self.mender.lowest_open(targets)]:
            if isinstance(claim, Lemma):
                self.prover.abandon(claim)

    def _look_far(self, open_ids: list[str]) -> None:
        """A large caterpillar that breaks the lemma at which a proof stops may break the theorem too."""
        theory, prover, tester = self.theory, self.prover, self.tester
        deciding = [theory.claims[id] for id in DECIDING if not prover.proved(id)]
        for lemma in [*(theory.claims[id] for id in open_ids[:MOST_HUNTED]), *deciding] if open_ids else ():
            if any(tester.trial(claim).witness for claim in deciding):
                break
            if lemma.statement and not tester.trial(lemma).witness and (far := self.hunt(lemma.statement)):
                tester.refute({lemma.id: far})
                there = Trials.on(theory.bodies, one_of(far.labeling.run, 0), steps=tester.steps)
                others = [c for c in theory.every(Lemma) if c.main and not prover.proved(c.id)]
                tried = {c.id: there.run(c.statement).witness for c in others if not tester.trial(c).witness}
                tester.refute({id: witness for id, witness in tried.items() if witness})
