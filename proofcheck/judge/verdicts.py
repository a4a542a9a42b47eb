"""The rule that turns a trial on real labelings and an attempt at a proof into a verdict. See docs/verdicts.md."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum

from proofcheck.crosscheck.sample import has_nothing_to_compare
from proofcheck.crosscheck.trials import Trial, Witness
from proofcheck.display import Shown
from proofcheck.graphs.verifier import LabeledDigraph
from proofcheck.kernel.kernel import Unproved
from proofcheck.kernel.smtlib import Obligation
from proofcheck.prover.advice import Advice
from proofcheck.theory.claims import Claim, Definition, Lemma, Role

NOT_COMPARED = "not compared with the implementation, which has no values for it"


class Verdict(StrEnum):
    PROVED = "proved"
    COMPUTED = "computed"
    TESTED = "tested"
    REFUTED = "refuted"
    UNDECIDED = "undecided"


@dataclass(frozen=True)
class Proof:
    """What the kernel made of a claim. The default stands for no attempt."""

    closed: bool = False  # the kernel made the fact, and it rests on no assumption
    uses: tuple[str, ...] = ()
    obligations: tuple[Obligation, ...] = ()
    stuck: bool = False  # the claim's own step failed
    failure: Unproved | None = None  # how it failed, if there was a step to try
    blocked_by: tuple[str, ...] = ()  # the failures that it rests on
    ill_defined: bool = False  # it is a definition whose arguments may be out of range
    by_sympy: bool = False

    @property
    def solvers_disagree(self) -> bool:
        return self.failure is not None and {"sat", "unsat"} <= set(self.failure.answers.values())


@dataclass(frozen=True, repr=False)
class Result(Shown):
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
    obligations: tuple[Obligation, ...] = ()
    advice: Advice | None = None  # if its own proof is stuck

    def __bool__(self) -> bool:
        return self.holds

    def _repr_latex_(self) -> str | None:
        return (maths := self.claim._repr_latex_()) and rf"{maths[:-1]} \qquad \text{{({self.verdict})}}$"

    @property
    def holds(self) -> bool:
        return self.verdict not in (Verdict.REFUTED, Verdict.UNDECIDED)

    @property
    def failed(self) -> bool:
        return self.verdict is Verdict.REFUTED or self.alarming

    @property
    def note(self) -> str:
        return NOT_COMPARED if has_nothing_to_compare(self.claim) else ""

    @property
    def counterexamples(self) -> tuple[LabeledDigraph, ...]:
        return (self.witness.labeling,) if self.witness else self.graphs


def verdict(claim: Claim, trial: Trial, proof: Proof) -> Verdict:
    """The first line that applies."""
    if trial.witness or trial.graphs:
        return Verdict.REFUTED
    if doubt(claim, trial, proof):
        return Verdict.UNDECIDED
    if claim.role in (Role.EXAMPLE, Role.COMPUTED):
        return Verdict.COMPUTED
    if claim.role is Role.TESTED or claim.is_premise:
        return Verdict.TESTED
    return Verdict.PROVED if proof.closed else Verdict.UNDECIDED


def doubt(claim: Claim, trial: Trial, proof: Proof) -> str:
    """Why a claim that nothing refutes is still undecided. Empty if it is not."""
    if trial.vacuous:
        return "vacuous: no real labeling was found that meets its hypothesis"
    if claim.role in (Role.EXAMPLE, Role.COMPUTED, Role.TESTED):
        return trial.cut_short
    if proof.stuck:
        return "; ".join(filter(None, [_why_stuck(claim, proof), trial.cut_short]))
    if proof.blocked_by:
        return "rests on " + ", ".join(proof.blocked_by)
    if proof.ill_defined:
        return "its arguments are not proved to be in range"
    return ""


def _why_stuck(claim: Claim, proof: Proof) -> str:
    if proof.failure is None:
        return "no proof was found" if isinstance(claim, Lemma) else "assumed, not proved"
    if proof.solvers_disagree:
        return f"THE SOLVERS DISAGREE on {proof.failure}"
    if isinstance(claim, Definition):
        return "its values are not proved to be whole; put floor(...) round its formula"
    if set(proof.failure.answers.values()) == {"sat"}:
        return "does not follow from the facts it cites"
    return f"a solver gave up ({proof.failure})"


def weighed(claim: Claim, trial: Trial, proof: Proof) -> Result:
    """The verdict, with all that a reader needs to see why."""
    found = verdict(claim, trial, proof)
    undecided = found is Verdict.UNDECIDED
    if found is Verdict.REFUTED:
        problem = "the model and the implementation disagree" if proof.closed and not claim.is_premise else ""
    else:
        problem = doubt(claim, trial, proof) or trial.cut_short
    provers = ("z3", "cvc5", "sympy") if proof.by_sympy else ("z3", "cvc5")
    return Result(
        claim,
        found,
        uses=proof.uses,
        provers=provers if found is Verdict.PROVED else (),
        instances=trial.instances,
        witness=trial.witness,
        graphs=trial.graphs,
        problem=problem,
        alarming=undecided and (trial.vacuous or proof.solvers_disagree),
        blocked_by=proof.blocked_by if undecided and not trial.vacuous else (),
        obligations=proof.obligations,
    )
