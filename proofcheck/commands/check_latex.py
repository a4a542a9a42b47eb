"""`check FILE.tex`: gives each link a verdict by its meaning, or says why it has none."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from proofcheck.commands.ask import PLAN
from proofcheck.commands.examiner import Examiner, in_range
from proofcheck.commands.verdicts import Result, Verdict
from proofcheck.crosscheck.search import is_pure
from proofcheck.errors import BadInput, clipped
from proofcheck.kernel.terms import FALSE, TRUE, Term, conjunction, conjuncts, implication, make, split
from proofcheck.latex.anchors import is_the_paper
from proofcheck.latex.context import Context
from proofcheck.latex.contexts import contexts
from proofcheck.latex.document import Formula, read
from proofcheck.latex.links import IMPLICATIONS, Link, has_relation, links_of
from proofcheck.latex.spelling import spelled
from proofcheck.latex.tokens import Mistake, Token, source
from proofcheck.notation.grammar import NoSuchEdge
from proofcheck.notation.parser import parse_term
from proofcheck.notation.tokens import NotationError
from proofcheck.prover.prover import follows
from proofcheck.textfiles import read_text
from proofcheck.theory.claims import Case, Citation, Claim, Example, Lemma, Role
from proofcheck.theory.loader import paper

MAX_BYTES = 1_000_000
_GIVE = "State it in a comment above: '% proofcheck: given CONDITION', or 'given true' if there is none."


@dataclass(frozen=True)
class Judged:
    file: str
    line: int  # of the relation sign
    text: str
    result: Result = field(repr=False)
    displayed: bool
    implied: bool  # its relation is in the words, as in "the weights belong to [a, b]"
    erratum: str = ""  # the id of the known slip that this is

    @property
    def verdict(self) -> Verdict:
        return self.result.verdict


@dataclass(frozen=True)
class Skipped:
    file: str
    line: int
    text: str
    why: str


@dataclass
class LatexReport:
    """`ok` says that something was judged, and that all of it holds."""

    links: list[Judged] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    mentions: int = 0  # formulas without a relation, which state nothing
    recognised: list[str] = field(default_factory=list)  # the files that are Lozano's paper
    borrowing: list[str] = field(default_factory=list)  # other files in which names were given the paper's meanings
    unchecked: list[str] = field(default_factory=list)  # the files with nothing checkable

    @property
    def failed(self) -> bool:
        return any(link.result.failed for link in self.links)

    @property
    def ok(self) -> bool:
        return not self.unchecked and all(link.result.holds for link in self.links)


class Judge:
    """Remembers its verdicts, so a statement that comes again costs nothing."""

    def __init__(self) -> None:
        self.examiner = Examiner(paper(), PLAN, questions_only=True)
        self.theory = self.examiner.theory
        self._results: dict[tuple[Term, Example | None], Result] = {}
        self._concluding: dict[Term, list[Lemma]] = {}
        for claim in self.theory.every(Lemma):
            for part in conjuncts(split(claim.statement)[1]):
                self._concluding.setdefault(part, []).append(claim)

    def add_file(self, path: Path, report: LatexReport) -> None:
        try:
            self.add_text(read_text(path, MAX_BYTES), str(path), report)
        except Mistake as mistake:
            raise BadInput(f"{path}:{mistake}") from None

    def add_text(self, text: str, file: str, report: LatexReport) -> None:
        document = read(text)
        found: list[Judged | Skipped] = [
            Skipped(file, entry.line, entry.text, "other files are not followed; name them too")
            for entry in document.inputs
        ]
        last: Link | None = None
        reworded: dict[Term, Context] = {}  # by an anchor's hypothesis, what this text has made of it
        for formula, context in list(contexts(document, self.theory)):
            goes_on = last and formula.display and last.formula.display
            links = links_of(formula, last.right if last and goes_on else []) or list(_unsigned(formula, context))
            if context.base and context.skip and links:
                reworded[context.given] = self._as_printed(links, context, context.base)
            elif context.base and (printed := reworded.get(context.given)):
                context = replace(context, given=printed.given, stated=context.stated and printed.stated)
            found += [self._judged(link, context, file) for link in links]
            if not links and has_relation(formula):
                found.append(Skipped(file, formula.line, source(formula.tokens), "no relation stands outside brackets"))
            report.mentions += not links and not has_relation(formula)
            last = last if formula.aside else links[-1] if links else None
        found.sort(key=lambda entry: entry.line)
        report.links += [entry for entry in found if isinstance(entry, Judged)]
        report.skipped += [entry for entry in found if isinstance(entry, Skipped)]
        statements = (entry.result.claim.statement or TRUE for entry in found if isinstance(entry, Judged))
        if is_the_paper(document, self.theory):
            report.recognised.append(file)
        elif not all(map(is_pure, statements)):
            report.borrowing.append(file)
        if all(isinstance(entry, Skipped) for entry in found):
            report.unchecked.append(file)

    def _as_printed(self, links: list[Link], context: Context, base: Term) -> Context:
        """The anchor's hypothesis, unless the text's own formula for it has come to mean something else."""
        try:
            printed = conjunction(*(_statement(link, replace(context, given=TRUE)) for link in links))
        except BadInput:
            return replace(context, given=base, stated=False)
        same = self.examiner.trials.run(implication(base, make("<=>", printed, context.given))).witness is None
        return context if same else replace(context, given=conjunction(base, printed))

    def _judged(self, link: Link, context: Context, file: str) -> Judged | Skipped:
        found = self._outcome(link, context)
        if isinstance(found, str):
            return Skipped(file, link.relation.line, link.text, found)
        printed = ((slip.id, claim) for slip in self.theory.errata for claim in slip.printed)
        same = (id for id, claim in printed if claim.statement is found.claim.statement and found.failed)
        return Judged(
            file, link.relation.line, link.text, found, link.formula.display, not link.relation.text, next(same, "")
        )

    def _outcome(self, link: Link, context: Context) -> Result | str:
        """A verdict, or the reason for giving none."""
        if context.skip or link.is_condition or source(link.left).endswith(":"):
            return context.skip or ("a hypothesis" if link.is_condition else "a definition")
        try:
            statement = _statement(link, context)
        except NoSuchEdge as error:
            if not context.stated:
                return _unreadable(error)
            return replace(self._result(implication(context.given, FALSE), context.example), problem=error.problem)
        except BadInput as error:
            return _unreadable(error)
        if link.stray:
            return f"we cannot read it. It is unclear what '{clipped(link.stray, 30)}' belongs to."
        if context.example and any(v.kind and not v.kind.bounds for v in statement.variables):
            return "an example is settled in full, so it cannot have variables of its own"
        result = self._result(statement, context.example)
        if result.holds or context.stated:
            return result
        if context.example:
            return f"it fails on this example, but may be under a hypothesis. {_GIVE}"
        if result.witness and self.examiner.trials.run(in_range(statement)).witness:
            return f"it has no value without a hypothesis that we were not given. {_GIVE}"
        hypotheses, conclusion = split(statement)
        # "n = 5" in a sentence is hardly a claim about every n.
        names_one = not link.formula.display and any(side.op == "var" for side in conclusion.args)
        if result.witness is None or (is_pure(statement) and not (context.hinted or link.doubt or names_one)):
            return result
        if self._result(implication(conjunction(*hypotheses), make("not", conclusion)), None).holds:
            return result  # false in every case, so no hypothesis would help
        return f"it holds only under a hypothesis that we were not given. {_GIVE}"

    def _result(self, statement: Term, example: Example | None) -> Result:
        if (statement, example) not in self._results:
            if example:
                result = self.examiner.tried(Case("link", Role.EXAMPLE, "", statement=statement, example=example))
            else:
                (result,) = self.examiner.settle([self._question(statement)])
            if result.holds and not result.instances:
                result = replace(result, verdict=Verdict.UNDECIDED, problem="nothing was found to meet its hypothesis")
            self._results[statement, example] = result
        return self._results[statement, example]

    def _question(self, statement: Term) -> Claim:
        """A lemma with the same conclusion saves the search for a proof. The kernel checks the step all the same."""
        question = self.examiner.question(statement)
        for lemma in self._concluding.get(split(statement)[1], []):
            by = (Citation(lemma.id), *(lemma.by or ()))
            if follows(question, by, self.theory):
                question = self.theory.claims[question.id] = replace(question, by=by)
                break
        return question


def _unsigned(formula: Formula, context: Context) -> Iterator[Link]:
    """A bound that the sentence around it turns into a statement."""
    if context.means.strip("@") and not has_relation(formula):
        yield Link([], Token("", formula.line), formula.tokens, formula)


def _statement(link: Link, context: Context) -> Term:
    def condition(text: str) -> Term:
        return parse_term(text, context.scope, truth=True)

    left, right = (spelled(side, context.aliases) for side in (link.left, link.right))
    if not link.relation.text:
        text = context.means.replace("@", right)
    elif not left or not right:
        raise BadInput("It is a chain of implications." if link.relation.text in IMPLICATIONS else "It lacks a side.")
    elif link.relation.text in ("=", r"\ne", r"\neq") and all(
        ends := [re.fullmatch(r"\[(.*),(.*)\]", s) for s in (left, right)]
    ):
        same = " and ".join(" = ".join(end[place] for end in ends if end) for place in (1, 2))
        text = same if link.relation.text == "=" else f"not ({same})"
    else:
        text = f"{left} {link.relation.text} {right}"
    rows = [condition(spelled(when, context.aliases) or "true") for when in link.when]
    # An "otherwise" row is under the denial of those above it; any other row is under its own condition alone.
    own = rows[-1:] if not link.when or link.when[-1] else [make("not", row) for row in rows[:-1]]
    hypotheses, conclusion = split(condition(text))
    return implication(conjunction(context.given, *own, *hypotheses), conclusion)


def _unreadable(error: BadInput) -> str:
    problem = error.problem if isinstance(error, NotationError) else str(error)
    if unknown := re.match(r"Unknown name ([A-Za-z]+(?:_\{\w\})?'*)\.", problem):
        name = unknown[1]
        return f"we do not know {name}. If it is a variable, declare it: '% proofcheck: integers {name}'."
    return f"we cannot read it. {problem}"
