"""Gives claims their verdicts: proves them, holds them against real labelings, and weighs the two together."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import partial

from proofcheck.checks.hunting import hunt
from proofcheck.checks.parallel import started
from proofcheck.checks.proving import Prover
from proofcheck.checks.theory import Claim, Role, Theory
from proofcheck.checks.trials import Plan, Trial, Trials, Witness, example_start
from proofcheck.graphs.verifier import LabeledDigraph
from proofcheck.logic.algebra import derive
from proofcheck.logic.smtlib import Obligation
from proofcheck.logic.terms import FALSE, TRUE, Term, conjunction, implication, make, split


class Verdict(StrEnum):
    PROVED = "proved"
    COMPUTED = "computed"
    TESTED = "tested"
    REFUTED = "refuted"
    UNDECIDED = "undecided"


@dataclass(frozen=True)
class Result:
    claim: Claim
    verdict: Verdict
    uses: tuple[str, ...] = ()  # what its own proof drew on
    provers: tuple[str, ...] = ()
    instances: int = 0
    witness: Witness | None = None
    graphs: tuple[LabeledDigraph, ...] = ()  # counterexamples to a fact outside the notation
    problem: str = ""
    alarming: bool = False  # a failure though nothing is refuted: it is vacuous, or the solvers disagree
    blocked_by: tuple[str, ...] = ()  # the failures that it rests on
    obligations: tuple[Obligation, ...] = field(default=(), repr=False)

    def _repr_latex_(self) -> str | None:
        return (maths := self.claim._repr_latex_()) and rf"{maths[:-1]} \qquad \text{{({self.verdict})}}$"

    @property
    def holds(self) -> bool:
        return self.verdict not in (Verdict.REFUTED, Verdict.UNDECIDED)

    @property
    def failed(self) -> bool:
        return self.verdict is Verdict.REFUTED or self.alarming

    @property
    def counterexamples(self) -> tuple[LabeledDigraph, ...]:
        return (self.witness.labeling,) if self.witness else self.graphs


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
        examples = {repr(claim.example): claim.example for claim in theory.having(Role.EXAMPLE) if claim.example}
        cases = (example_start(one, twins=False) for one in examples.values() if one.caterpillar.m <= 50)
        self.trials = Trials.planned(theory.bodies, self.plan, cases)
        self.prover = Prover(theory)
        self.results: dict[str, Result] = {}
        self._tried: dict[str, Result] = {}

    def labelings_for(self, claim: Claim) -> Trials:
        if claim.example:
            return Trials.on(self.theory.bodies, example_start(claim.example))
        return self.trials.first() if self.questions_only and claim.role is not Role.QUESTION else self.trials

    def tried(self, claim: Claim) -> Result:
        """What running it shows, before any proof."""
        if claim.search is not None:
            graphs = tuple(claim.search())
            return Result(claim, Verdict.REFUTED if graphs else Verdict.COMPUTED, graphs=graphs)
        return self._weighed(claim, self._trial(claim))

    def _trial(self, claim: Claim) -> Trial:
        if claim.statement is None:
            return Trial(self.trials.labelings)
        return self.labelings_for(claim).run(claim.statement)

    def _weighed(self, claim: Claim, trial: Trial) -> Result:
        verdict = Verdict.REFUTED if trial.witness else Verdict.COMPUTED if claim.example else Verdict.TESTED
        if trial.cut_short and claim.role in (Role.EXAMPLE, Role.TESTED):
            verdict = Verdict.UNDECIDED
        return Result(claim, verdict, instances=trial.instances, witness=trial.witness, problem=trial.cut_short)

    def examine(self, ids: Sequence[str]) -> list[Result]:
        """Results for the claims and all they use, in the order of their declaration."""
        # What a searched proof uses is known only once it is found, and a refuted claim needs no search.
        for claim in self.theory.closure(ids):
            if claim.by is None and claim.id not in self.results and claim.id not in self.prover.facts:
                self._tried[claim.id] = self.tried(claim)
                if self._tried[claim.id].witness:
                    self.prover.give_up(claim)
                else:
                    self.prover.prepare(claim)
        claims = [claim for claim in self.theory.closure(ids) if claim.id not in self.results]
        untried = [claim for claim in claims if claim.id not in self._tried and claim.search is None]
        algebraic = [claim for claim in claims if claim.algebra and not self.questions_only]
        tasks: list[Callable[[], object]] = [partial(self._derived, algebraic)]
        tasks += [partial(self._trial, claim) for claim in untried]
        if self.jobs > 1 and not self.questions_only:
            list(self.trials)  # made once, for the workers to inherit
        with started(tasks, self.jobs) as outcomes:
            for claim in claims:
                self.prover.prove(claim.id)
            derived, *trials = outcomes
        for claim, trial in zip(untried, trials, strict=True):
            assert isinstance(trial, Trial)
            self._tried[claim.id] = self._weighed(claim, trial)
        assert isinstance(derived, set)
        for claim in claims:
            self.results[claim.id] = self._judged(claim, claim.id in derived)
        wanted = {claim.id for claim in self.theory.closure(ids)}
        return [self.results[id] for id in self.theory.claims if id in wanted]

    def question(self, statement: Term) -> Claim:
        """Add a statement to the theory, as a claim whose proof is to be searched for."""
        claim = Claim(f"question {len(self.theory.claims)}", Role.QUESTION, "", statement, by=None)
        self.theory.claims[claim.id] = claim
        return claim

    def settle(self, questions: Sequence[Claim]) -> list[Result]:
        self.examine([claim.id for claim in questions])
        return [self.results[claim.id] for claim in questions]

    def _derived(self, claims: Iterable[Claim]) -> set[str]:
        givens = [claim.statement for claim in self.theory.having(Role.GIVEN) if claim.statement]
        return {c.id for c in claims if c.statement and derive(c.statement, givens, self.theory.bodies)}

    def _judged(self, claim: Claim, derived: bool) -> Result:
        result = replace(self._tried.get(claim.id) or self.tried(claim), claim=claim)
        fact, statement = self.prover.facts.get(claim.id), claim.statement
        if fact is not None:
            result = replace(result, uses=tuple(used.name for used in fact.uses), obligations=fact.obligations)
        stuck = claim.id in self.prover.stuck
        if stuck and statement is not None and not result.witness and (far := hunt(statement, self.theory)):
            result = replace(result, verdict=Verdict.REFUTED, witness=far)
        if result.verdict is Verdict.REFUTED:
            contradicted = not claim.is_premise and self.prover.proved(claim.id)
            return replace(result, problem="the model and the implementation disagree" if contradicted else "")
        if statement is not None and result.instances == 0 and not result.problem and self._needs_instances(claim):
            if not claim.example and hunt(never(statement), self.theory):
                result = replace(result, instances=1)
            elif claim.role is not Role.QUESTION:
                problem = "vacuous: no real labeling was found that meets its hypothesis"
                return replace(result, verdict=Verdict.UNDECIDED, problem=problem, alarming=True)
        if fact is None or claim.role is Role.TESTED:
            return result
        if stuck:
            return self._unproved(result)
        below = [self.results[id] for id in result.uses]
        weak = [r for r in below if not (r.verdict is Verdict.PROVED or (r.claim.is_premise and r.holds))]
        if weak or not self.prover.proved(claim.id):
            roots = tuple(dict.fromkeys(root for r in weak for root in r.blocked_by or (r.claim.id,)))
            roots = roots or tuple(sorted(fact.assumptions - {claim.id}))
            return replace(result, verdict=Verdict.UNDECIDED, blocked_by=roots, problem="rests on " + ", ".join(roots))
        if claim.defines and claim.defines in self.prover.kernel.doubted:
            return replace(result, verdict=Verdict.UNDECIDED, problem="its arguments are not proved to be in range")
        if claim.is_premise:
            return result
        return replace(result, verdict=Verdict.PROVED, provers=("z3", "cvc5", *["sympy"] * derived))

    def _needs_instances(self, claim: Claim) -> bool:
        return claim.role is Role.QUESTION or not (self.questions_only or claim.defines)

    def _unproved(self, result: Result) -> Result:
        failure = self.prover.stuck[result.claim.id]
        answers = set(failure.answers.values()) if failure else set()
        disagree = {"sat", "unsat"} <= answers
        if failure is None:
            problem = "no proof was found" if result.claim.by is None else "assumed, not proved"
        elif disagree:
            problem = f"THE SOLVERS DISAGREE on {failure}"
        elif answers == {"sat"}:
            problem = f"does not follow from the facts it cites ({failure})"
        else:
            problem = f"a solver gave up ({failure})"
        problem += f"; {result.problem}" if result.problem else ""
        return replace(result, verdict=Verdict.UNDECIDED, problem=problem, alarming=disagree)
