"""`ask`: proves or refutes any statement, with no hints."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from proofcheck.crosscheck.smallest import smallest
from proofcheck.crosscheck.trials import Witness
from proofcheck.display import Shown
from proofcheck.evaluator.search import is_pure, window
from proofcheck.judge.examiner import QUESTION_PLAN, Examiner, never
from proofcheck.judge.values import refuse_out_of_range, require_in_range
from proofcheck.judge.verdicts import Result, Verdict
from proofcheck.kernel.terms import Term, split
from proofcheck.notation.parser import parse
from proofcheck.parallel import one_at_a_time
from proofcheck.theory.draft import text
from proofcheck.theory.loader import ChangeName, paper
from proofcheck.theory.theory import Theory


@dataclass(frozen=True, repr=False)
class Answer(Shown):
    statement: str  # as it was read
    verdict: Verdict
    uses: tuple[str, ...]  # the lemmas and definitions that the proof needed
    counterexample: Witness | None
    vacuous: bool  # proved only because its hypothesis never holds
    instances: int
    tested: str  # how far
    why: str  # if undecided
    pure: bool  # plain arithmetic, to which no caterpillar matters
    result: Result = field(repr=False)
    theory: Theory = field(repr=False)

    def __bool__(self) -> bool:
        return self.verdict is Verdict.PROVED

    def _repr_latex_(self) -> str | None:
        return self.result._repr_latex_()


@one_at_a_time
def ask(statement: str, *, jobs: int = 1, change: ChangeName | None = None) -> Answer:
    """Whether a statement in the notation holds for every caterpillar and every choice."""
    theory = paper(change)
    return answer(parse(text(statement, "A statement"), theory.scope), theory, jobs)


def answer(term: Term, theory: Theory, jobs: int, joint: str = "=>") -> Answer:
    """`joint` is the sign that a missing guard is advised with."""
    examiner = Examiner(theory, QUESTION_PLAN, jobs, questions_only=True)
    claim = examiner.question(term)
    require_in_range(claim, examiner, joint)
    result = examiner.settle([claim])[0]
    if (
        not result.holds
        and not examiner.trial(claim).cut_short
        and (witness := smallest(term, result.witness, theory, QUESTION_PLAN))
    ):
        result = replace(result, verdict=Verdict.REFUTED, witness=witness, problem="")
    result = examiner.advised(result)
    refuse_out_of_range(claim, result.witness, joint)
    vacuous = False
    if result.verdict is Verdict.PROVED and result.instances == 0 and split(term)[0]:
        vacuous = examiner.settle([examiner.question(never(term))])[0].verdict is Verdict.PROVED
    pure = is_pure(term, theory.bodies)
    tested = ", for ".join(filter(None, ["" if pure else str(QUESTION_PLAN), window(term, theory.bodies)]))
    tested = f"The search covers {tested}." if tested else ""
    why = result.problem if result.verdict is Verdict.UNDECIDED else ""
    uses = tuple(id for id in examiner.library.claims if id in result.uses)
    return Answer(
        claim.text, result.verdict, uses, result.witness, vacuous, result.instances, tested, why, pure, result, theory
    )
