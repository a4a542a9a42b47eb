"""Gathers the evidence on claims: it has them proved, and holds them against real labelings."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from proofcheck.crosscheck.oracle import SmallRuns
from proofcheck.crosscheck.trials import Plan, Trial, Witness
from proofcheck.judge.tester import Mode, Tester
from proofcheck.judge.verdicts import Proof, Result, Verdict, weighed
from proofcheck.judge.vetting import ChangeVetting, Vetting
from proofcheck.kernel.terms import FALSE, Term, conjunction, make, split
from proofcheck.parallel import started
from proofcheck.prover.advice import advice
from proofcheck.prover.algebra import derive
from proofcheck.prover.prover import Prover
from proofcheck.theory.claims import Case, Citation, Claim, Definition, Lemma, Role
from proofcheck.theory.theory import Theory

QUESTION_PLAN = Plan(choices=10)


def never(statement: Term) -> Term:
    """The statement's hypothesis never holds."""
    return make("=>", conjunction(*split(statement)[0]), FALSE)


class Examiner(Tester):
    """With `questions_only`, the claims that an answer rests on are proved in full but tried on small cases alone."""

    def __init__(self, theory: Theory, plan: Plan | None = None, jobs: int = 1, questions_only: bool = False) -> None:
        change = theory.change
        super().__init__(theory, plan or Plan(), Mode(as_published=change is None, in_full=not questions_only))
        self.jobs, self.prover = jobs, Prover(theory, SmallRuns(theory.bodies, self.steps))
        self.library = self.prover.library
        self.vetting = ChangeVetting(self, self.prover, change) if change else Vetting(self, self.prover)
        self.results: dict[str, Result] = {}
        self.on_result: Callable[[Result], object] = lambda result: None

    def tried(self, claim: Claim) -> Result:
        """The result of a claim that is only run, and never proved."""
        return weighed(claim, self._trial(claim), Proof())

    def examine(self, ids: Sequence[str], targets: Sequence[str] | None = None) -> list[Result]:
        """Results for the claims and all they use, in the order of their declaration.

        Under a change, new proofs are searched for the targets alone, which by default are all of `ids`.
        """
        if not all(self._is_refuted_question(self.library.claims[id]) for id in ids):
            self.vetting.ready(ids, ids if targets is None else targets)
        claims = self.library.closure(ids)
        # A search may take long, so all before it gets its verdict first.
        for stop in [*(place for place, claim in enumerate(claims) if claim.by is None and place), len(claims)]:
            self._examine([claim.id for claim in claims[:stop]])
        wanted = {claim.id for claim in self.library.closure(ids)}
        return [self.results[id] for id in self.library.claims if id in wanted]

    def _examine(self, ids: Sequence[str]) -> None:
        self._find_proofs(ids)
        claims = [claim for claim in self.library.closure(ids) if claim.id not in self.results]
        by_sympy = self._prove_and_try(claims)
        for claim in claims:
            proof = self._proof(claim, claim.id in by_sympy)
            self.results[claim.id] = weighed(claim, self._further(claim, self.trial(claim)), proof)
            self.on_result(self.results[claim.id])

    def advised(self, result: Result) -> Result:
        """The same result, with help if its own proof is what is stuck."""
        claim = result.claim
        if result.verdict is not Verdict.UNDECIDED or claim.id not in self.prover.stuck or not isinstance(claim, Lemma):
            return result
        return replace(result, advice=advice(claim, self.prover))

    def question(self, statement: Term, hints: Iterable[tuple[Citation, ...]] = ()) -> Lemma:
        """A claim for the statement. Its proof is searched for, unless it follows from one of the hints."""
        claim = Lemma(f"question {len(self.library.claims)}", Role.QUESTION, "", statement=statement, by=None)
        claim = replace(claim, by=next((by for by in hints if self.prover.follows(claim, by)), None))
        self.library.put(claim)
        return claim

    def settle(self, questions: Sequence[Claim]) -> list[Result]:
        self.examine([claim.id for claim in questions])
        return [self.results[claim.id] for claim in questions]

    def _is_refuted_question(self, claim: Claim) -> bool:
        return claim.role is Role.QUESTION and claim.by is None and self.trial(claim).witness is not None

    def _find_proofs(self, ids: Sequence[str]) -> None:
        """What a searched proof uses is known only once it is found, and a refuted claim needs no search."""
        for claim in self.library.closure(ids):
            if isinstance(claim, Lemma) and claim.by is None and claim.id not in self.prover.facts:
                if self.trial(claim).witness:
                    self.prover.give_up(claim)
                else:
                    self.prover.prepare(claim)

    def _prove_and_try(self, claims: Sequence[Claim]) -> set[str]:
        """Other processes do the trials meanwhile. Gives the ids of the claims that SymPy derives too."""
        with_sympy = self.mode.as_published and self.mode.in_full
        algebraic = [claim for claim in claims if with_sympy and isinstance(claim, Lemma) and claim.algebra]
        untried = [claim for claim in claims if claim.id not in self._trials]
        tasks: list[Callable[[], Any]] = [partial(self._derived_by_sympy, algebraic)]
        tasks += [partial(self._trial, claim) for claim in untried]
        with started(tasks, self.jobs, busy=self.mode.as_published) as outcomes:
            for claim in claims:
                self.prover.prove(claim.id)
            by_sympy, *trials = outcomes
        self._trials |= {claim.id: trial for claim, trial in zip(untried, trials, strict=True)}
        return set(by_sympy)

    def _further(self, claim: Claim, trial: Trial) -> Trial:
        """Look beyond the small caterpillars: for a counterexample if there is no proof, and for a first instance."""
        is_question = claim.role is Role.QUESTION
        # Under a change the vetting has looked far out, and a hypothesis in the library may well be left empty.
        is_open = self.mode.as_published or is_question or claim.id in self.theory.own
        if claim.statement is None or trial.witness or not is_open:
            return trial
        if claim.id in self.prover.stuck and (far := self._hunt(claim.statement)):
            return replace(trial, witness=far)
        needs_instances = is_question or (self.mode.in_full and not isinstance(claim, Definition))
        if trial.instances or trial.cut_short or not needs_instances:
            return trial
        if not isinstance(claim, Case) and self._hunt(never(claim.statement)):
            return replace(trial, instances=1)
        return replace(trial, vacuous=not is_question)

    def _hunt(self, statement: Term) -> Witness | None:
        self.vetting.standing()
        return self.vetting.hunt(statement)

    def _derived_by_sympy(self, lemmas: Iterable[Lemma]) -> set[str]:
        givens = [claim.statement for claim in self.theory.having(Role.GIVEN) if claim.statement]
        return {lemma.id for lemma in lemmas if derive(lemma.statement, givens, self.theory.bodies)}

    def _proof(self, claim: Claim, by_sympy: bool) -> Proof:
        prover, fact = self.prover, self.prover.facts.get(claim.id)
        if fact is None:
            return Proof()
        if claim.id in prover.stuck:
            return Proof(stuck=True, failure=prover.stuck[claim.id])
        uses = prover.claims_under(fact)
        below = [self.results[id] for id in uses]
        weak = [r for r in below if not (r.verdict is Verdict.PROVED or (r.claim.is_premise and r.holds))]
        roots = [root for result in weak for root in result.blocked_by or (result.claim.id,)]
        return Proof(
            closed=prover.proved(claim.id),
            uses=tuple(uses),
            obligations=tuple(prover.obligations(fact)),
            blocked_by=tuple(dict.fromkeys(roots or sorted(fact.assumptions - {claim.id}))),
            ill_defined=isinstance(claim, Definition) and claim.function in prover.kernel.doubted,
            by_sympy=by_sympy,
        )
