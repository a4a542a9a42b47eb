"""Gathers the evidence on claims: it has them proved, and holds them against real labelings."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from proofcheck.crosscheck.changed_steps import steps_of
from proofcheck.crosscheck.far_search import hunt
from proofcheck.crosscheck.oracle import SmallRuns
from proofcheck.crosscheck.sample import has_nothing_to_compare
from proofcheck.crosscheck.trials import Plan, Trial, Trials, Witness, example_start
from proofcheck.errors import BadInput
from proofcheck.judge.verdicts import Proof, Result, Verdict, weighed
from proofcheck.kernel.terms import FALSE, TRUE, Term, conjunction, implication, make, split
from proofcheck.parallel import started
from proofcheck.prover.advice import advice
from proofcheck.prover.algebra import derive
from proofcheck.prover.prover import Prover
from proofcheck.theory.claims import Case, Claim, Definition, FiniteFact, Lemma, Role
from proofcheck.theory.theory import Theory

QUESTION_PLAN = Plan(choices=10)


def never(statement: Term) -> Term:
    """The statement's hypothesis never holds."""
    return make("=>", conjunction(*split(statement)[0]), FALSE)


def in_range(statement: Term) -> Term:
    """Fails only where the statement has no value."""
    hypotheses, conclusion = split(statement)
    return implication(conjunction(*hypotheses), make("or", conclusion, TRUE))


class Examiner:
    """With `questions_only`, the claims that an answer rests on are proved in full but tried on small cases alone."""

    def __init__(self, theory: Theory, plan: Plan | None = None, jobs: int = 1, questions_only: bool = False) -> None:
        self.theory, self.plan, self.jobs, self.questions_only = theory, plan or Plan(), jobs, questions_only
        self.steps = steps_of(theory)
        examples = {
            repr(c.example): c.example for c in theory.every(Case) if not (theory.change and c.id in theory.own)
        }
        cases = (example_start(example, twins=False) for example in examples.values() if example.caterpillar.m <= 50)
        self.trials = Trials.planned(theory.bodies, self.plan, cases, self.steps)
        self.prover = Prover(theory, SmallRuns(theory.bodies, self.steps))
        self.results: dict[str, Result] = {}
        self._trials: dict[str, Trial] = {}

    @property
    def labelings(self) -> int:
        """The most labelings that a claim was tried on."""
        return max((trial.labelings for trial in self._trials.values()), default=0)

    def labelings_for(self, claim: Claim) -> Trials:
        if isinstance(claim, Case):
            try:
                start = example_start(claim.example, steps=self.steps)
            except BadInput as error:
                raise BadInput(f"{claim.place.source}: Under this change, {error}") from None
            return Trials.on(self.theory.bodies, start, steps=self.steps)
        return self.trials.first() if self.questions_only and claim.role is not Role.QUESTION else self.trials

    def tried(self, claim: Claim) -> Result:
        """The result of a claim that is only run, and never proved."""
        return weighed(claim, self._trial(claim), Proof())

    def trial(self, claim: Claim) -> Trial:
        if claim.id not in self._trials:
            self._trials[claim.id] = self._trial(claim)
        return self._trials[claim.id]

    def refute(self, witnesses: Mapping[str, Witness]) -> None:
        """Take note of counterexamples that were found elsewhere, by claim id."""
        self._trials |= {id: Trial(1, witness) for id, witness in witnesses.items()}

    def examine(self, ids: Sequence[str]) -> list[Result]:
        """Results for the claims and all they use, in the order of their declaration."""
        self._find_proofs(ids)
        claims = [claim for claim in self.theory.closure(ids) if claim.id not in self.results]
        untried = [claim for claim in claims if claim.id not in self._trials]
        algebraic = [c for c in claims if isinstance(c, Lemma) and c.algebra and not self.questions_only]
        algebraic = [] if self.theory.change else algebraic
        tasks: list[Callable[[], Any]] = [partial(self._derived_by_sympy, algebraic)]
        tasks += [partial(self._trial, claim) for claim in untried]
        with started(tasks, self.jobs, busy=self.theory.change is None) as outcomes:
            for claim in claims:
                self.prover.prove(claim.id)
            by_sympy, *trials = outcomes
        self._trials |= {claim.id: trial for claim, trial in zip(untried, trials, strict=True)}
        for claim in claims:
            proof = self._proof(claim, claim.id in by_sympy)
            self.results[claim.id] = weighed(claim, self._further(claim, self._trials[claim.id]), proof)
        wanted = {claim.id for claim in self.theory.closure(ids)}
        return [self.results[id] for id in self.theory.claims if id in wanted]

    def advised(self, result: Result) -> Result:
        """The same result, with help if its own proof is what is stuck."""
        claim = self.theory.claims[result.claim.id]
        if result.verdict is not Verdict.UNDECIDED or claim.id not in self.prover.stuck or not isinstance(claim, Lemma):
            return result
        return replace(result, advice=advice(claim, self.prover))

    def question(self, statement: Term) -> Lemma:
        """Add a statement to the theory, as a claim whose proof is to be searched for."""
        claim = Lemma(f"question {len(self.theory.claims)}", Role.QUESTION, "", statement=statement, by=None)
        self.theory.claims[claim.id] = claim
        return claim

    def settle(self, questions: Sequence[Claim]) -> list[Result]:
        self.examine([claim.id for claim in questions])
        return [self.results[claim.id] for claim in questions]

    def _find_proofs(self, ids: Sequence[str]) -> None:
        """What a searched proof uses is known only once it is found, and a refuted claim needs no search."""
        for claim in self.theory.closure(ids):
            if isinstance(claim, Lemma) and claim.by is None and claim.id not in self.prover.facts:
                if self.trial(claim).witness:
                    self.prover.give_up(claim)
                else:
                    self.prover.prepare(claim)

    def _trial(self, claim: Claim) -> Trial:
        if isinstance(claim, FiniteFact):
            return Trial(graphs=tuple(claim.search()))
        if has_nothing_to_compare(claim):
            return Trial()
        if claim.statement is None:
            return Trial(self.trials.size())
        return self.labelings_for(claim).run(claim.statement)

    def _further(self, claim: Claim, trial: Trial) -> Trial:
        """Look beyond the small caterpillars: for a counterexample if there is no proof, and for a first instance."""
        if claim.statement is None or trial.witness:
            return trial
        is_the_users = claim.role is Role.QUESTION or claim.id in self.theory.own
        if self.theory.change and not is_the_users:
            return trial  # `vet` has looked far out, and a change may well leave a hypothesis empty
        if claim.id in self.prover.stuck and (far := hunt(claim.statement, self.theory)):
            return replace(trial, witness=far)
        is_question = claim.role is Role.QUESTION
        needs_instances = is_question or not (self.questions_only or isinstance(claim, Definition))
        if trial.instances or trial.cut_short or not needs_instances:
            return trial
        if not isinstance(claim, Case) and hunt(never(claim.statement), self.theory):
            return replace(trial, instances=1)
        return replace(trial, vacuous=not is_question)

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
