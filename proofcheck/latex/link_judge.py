"""Judges one link of a LaTeX file. It is refuted only if nothing that we did not read could make it true."""

import re
from dataclasses import replace
from decimal import Decimal

from proofcheck.evaluator.search import is_pure
from proofcheck.judge.examiner import QUESTION_PLAN, Examiner
from proofcheck.judge.values import in_range
from proofcheck.judge.verdicts import Result, Verdict
from proofcheck.kernel.kernel import Kernel, Unproved
from proofcheck.kernel.terms import Term, applications, conjunction, conjuncts, implication, make, number, split
from proofcheck.latex import slips
from proofcheck.latex.prose import Hints, Use
from proofcheck.latex.report import Excuse, Skip
from proofcheck.latex.statements import Statement
from proofcheck.latex.tex.links import TexLink
from proofcheck.notation.forms import form_of, opened
from proofcheck.theory.claims import Case, Citation, Claim, Example, Lemma, Role
from proofcheck.theory.theory import Theory

GIVE = "State it in a comment above: '% proofcheck: given CONDITION', or 'given true' if there is none."


def undecided(text: str, why: str, statement: Term | None = None) -> Result:
    return Result(Claim("link", Role.QUESTION, text, statement), Verdict.UNDECIDED, problem=why)


class LinkJudge:
    """Remembers its verdicts, so a statement that comes again costs nothing."""

    def __init__(self, theory: Theory) -> None:
        self.examiner, self.theory = Examiner(theory, QUESTION_PLAN, questions_only=True), theory
        self._results: dict[tuple[Term, Example | None], Result] = {}
        self._concluding: dict[Term, list[Lemma]] = {}
        for lemma in self.examiner.vetting.standing():
            for part in conjuncts(split(lemma.statement)[1]):
                self._concluding.setdefault(part, []).append(lemma)

    def result(self, statement: Term, example: Example | None = None) -> Result:
        if (statement, example) not in self._results:
            if example:
                result = self.examiner.tried(Case("link", Role.EXAMPLE, "", statement=statement, example=example))
            else:
                (result,) = self.examiner.settle([self._question(statement)])
            if result.holds and not result.instances:
                result = replace(result, verdict=Verdict.UNDECIDED, problem="nothing was found to meet its hypothesis")
            self._results[statement, example] = result
        return self._results[statement, example]

    def _question(self, statement: Term) -> Lemma:
        """A lemma with the same conclusion saves the search for a proof. The kernel checks the step all the same."""
        alike = self._concluding.get(split(statement)[1], [])
        return self.examiner.question(statement, ((Citation(lemma.id), *(lemma.by or ())) for lemma in alike))

    def is_pure(self, statement: Term) -> bool:
        return is_pure(statement, self.theory.bodies)

    def stated(self, read: Statement, example: Example | None) -> Result | Skip:
        """A link whose hypotheses are all known."""
        if example and any(not v.ranged for v in read.term.variables):
            return Skip(Excuse.UNREADABLE, "an example is settled in full, so it cannot have variables of its own")
        result = self.result(read.term, example)
        return rounded if result.failed and (rounded := self._rounded(read)) is not None else result

    def unstated(self, read: Statement, link: TexLink, hints: Hints, is_solved: bool) -> Result | Skip:
        """A link that may be under a hypothesis in words. `is_solved`: its paragraph gives a letter of it a value."""
        result, term = self.result(read.term), read.term
        if not result.failed:
            return result
        if (rounded := self._rounded(read)) is not None:
            return rounded
        if (filled := _with_filled_ranges(term)) is not term and not (result := self.result(filled)).failed:
            return Skip(Excuse.HYPOTHESIS, f"it fails where a sum has no terms, which is hardly meant. {GIVE}")
        if not self.is_pure(term):
            if self.examiner.trials.run(in_range(term)).witness:
                return Skip(Excuse.HYPOTHESIS, f"it has no value without a hypothesis that we were not given. {GIVE}")
        elif meant := _meant_otherwise(read, link, hints):
            return meant
        elif not term.variables or not (is_solved or _may_be_conditional(term, link, hints)):
            return result
        hypotheses, conclusion = split(term)
        # False in every case: no hypothesis would help, unless it is the very point that the hypothesis fails.
        is_point = hints.denied or hints.indirect or (hints.restricted and slips.looks_like_a_condition(conclusion))
        if not is_point and self.result(implication(conjunction(*hypotheses), make("not", conclusion))).holds:
            return result
        why = f"it holds only under a hypothesis that we were not given. {GIVE}"
        return self._suspected(term, Skip(Excuse.HYPOTHESIS, why), hints.denied or is_solved or link.qualified)

    def undeclared(self, read: Statement, hints: Hints, is_solved: bool) -> Skip:
        """Its letters may be matrices or vertices, so it gets a remark and no verdict."""
        names = ", ".join(read.undeclared)
        unknown = f"we do not know {names}"
        advice = f"To have it judged, declare variables: '% proofcheck: integers {names}', or 'reals {names}'."
        is_algebra = self.is_pure(read.term) and not applications(read.term)
        if is_algebra and not slips.breaking_values(read.term) and _is_identity(read.term):
            return Skip(Excuse.IDENTITY, f"{unknown}, but it holds for real numbers. {advice}")
        excused = hints.denied or hints.other_arithmetic or is_solved or bool(read.unsure)
        return self._suspected(read.term, Skip(Excuse.UNDECLARED, f"{unknown}. {advice}"), excused)

    def _suspected(self, term: Term, skip: Skip, excused: bool) -> Skip:
        may_be_a_slip = not excused and self.is_pure(term) and slips.looks_like_an_identity(term)
        if not may_be_a_slip or not (found := slips.breaking_values(term)):
            return skip
        values = {variable.name: value for variable, value in found[0].items()}
        at = ", ".join(f"{name} = {value}" for name, value in values.items())
        return Skip(skip.reason, f"at {at} its sides are {found[1]} and {found[2]}; {skip.why}", True, values)

    def _rounded(self, read: Statement) -> Result | Skip | None:
        """An equation of numbers with a decimal in it need only be right to the digits shown."""
        if (values := read.numbers) is None:
            return None
        (left, right), conclusion = values, split(read.term)[1]
        gap = abs(left - right)
        for side, shown, exact in ((read.sides[0], left, right), (read.sides[1], right, left)):
            if unit := slips.last_place(side):
                is_cut_off = abs(shown) < abs(exact) and gap < unit
                if gap <= unit / 2 or (is_cut_off and slips.never_ends(exact)):
                    close = self.result(make("<", make("abs", make("-", *conclusion.args)), number(unit)))
                    return replace(close, verdict=Verdict.COMPUTED, provers=(), problem="right to the digits shown")
                if is_cut_off:
                    return Skip(Excuse.MEANT, "it is not exact, but its last digits may have been cut off", True)
        is_explained, digits = gap <= slips.leeway(read.sides), slips.fewest_digits(read.sides)
        has_to_round = slips.never_ends(left - right) or any("10 ^" in side for side in read.sides)
        if (is_explained and has_to_round) or (digits and gap * 10 ** (digits - 1) <= abs(left)):
            return Skip(Excuse.MEANT, "it is not exact, but its decimals may have been rounded", not is_explained)
        return None


def approximation(read: Statement, link: TexLink, hints: Hints) -> Skip:
    """It states no bound, so it gets no verdict. `read` has = for its sign."""
    values = read.numbers
    shown = [(n, unit) for n in (0, 1) if values and (unit := slips.roughly_shown(read.sides[n]))]
    if not values or not shown:
        return Skip(Excuse.APPROXIMATE, "it does not say how close its sides are")
    gap = abs(values[0] - values[1])
    for n, unit in shown:
        is_cut_off = abs(values[n]) < abs(values[1 - n]) and gap < unit
        if is_cut_off or gap <= unit / 2 + slips.leeway([read.sides[1 - n]] * (len(shown) == 1)):
            return Skip(Excuse.APPROXIMATE, "it is right to the digits shown")
    excused = hints.denied or _numbers_meant_otherwise(read, link, hints)
    sides = " and ".join(f"{Decimal(value.numerator) / value.denominator:.8g}" for value in values)
    return Skip(Excuse.APPROXIMATE, f"it is off in the digits shown: its sides are {sides}", not excused)


def _with_filled_ranges(statement: Term) -> Term:
    """Whoever writes a sum from 1 to n takes n to be at least 1."""
    ends = [opened(form)[1:3] for form in applications(statement) if form_of(form) and form.name == "sum"]
    filled = [make("<=", low, high) for low, high in ends if low.variables or high.variables]
    hypotheses, conclusion = split(statement)
    return implication(conjunction(*hypotheses, *filled), conclusion) if filled else statement


def _may_be_conditional(term: Term, link: TexLink, hints: Hints) -> bool:
    conclusion = split(term)[1]
    in_words = hints.restricted or link.qualified or link.reasoned
    # "n > 5" in a sentence is hardly a claim about every n.
    names_one = not link.formula.display and any(side.op == "var" for side in conclusion.args)
    # Nor is "in general, (x + y)^2 != x^2 + y^2".
    is_loose = names_one or (conclusion.op == "!=" and slips.looks_like_an_identity(make("=", *conclusion.args)))
    return in_words or is_loose or slips.looks_like_a_condition(conclusion)


def _meant_otherwise(read: Statement, link: TexLink, hints: Hints) -> Skip | None:
    """Why a false link of plain arithmetic may be no error."""
    closed = not read.term.variables
    worked_out = closed and not all(re.fullmatch(r"(?:- )?[0-9]+", side) for side in read.sides)
    other_arithmetic = hints.other_arithmetic and not read.takes_remainders
    if read.unsure:
        why = read.unsure
    elif _numbers_meant_otherwise(read, link, hints):
        why = "the words beside it may belong to it, as a unit or a remainder does"
    elif closed and hints.use is not Use.CLAIM:
        why = "it may define a new operation"
    elif hints.denied or (closed and (hints.indirect or (hints.restricted and not worked_out))):
        why = "the text may know that, as in a proof by contradiction"
    elif other_arithmetic and (closed or not slips.looks_like_an_identity(read.term)):
        why = "the text may count in another way, such as modulo a number"
    else:
        return None
    # Where there is something to work out and nothing beside it says that it is false, it is worth a look.
    suspect = worked_out and not (hints.denied or other_arithmetic)
    return Skip(Excuse.MEANT, f"it is false as we read it, but {why}", suspect)


def _numbers_meant_otherwise(read: Statement, link: TexLink, hints: Hints) -> bool:
    """Whether words beside an equation of numbers may belong to one of its sides."""
    is_operand, values = hints.operand and all(map(slips.is_plain, read.sides)), read.numbers
    return values is not None and (is_operand or (link.formula.runs_on and slips.in_other_units(*values)))


def _is_identity(statement: Term) -> bool:
    try:
        Kernel().prove("link", statement, lambda goal: [])
    except Unproved:
        return False
    return True
