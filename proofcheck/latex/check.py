"""`check FILE.tex`: gives each link a verdict by its meaning, or says why it has none."""

import itertools
import re
from collections import Counter
from dataclasses import replace
from pathlib import Path

from proofcheck.errors import BadInput
from proofcheck.judge.verdicts import Result, Verdict
from proofcheck.kernel.ranges import domain
from proofcheck.kernel.terms import FALSE, Function, applications, conjunction, implication, make, split
from proofcheck.latex.directives import Context
from proofcheck.latex.link_judge import GIVE, LinkJudge, approximation, undecided
from proofcheck.latex.paper import Doubt, Found
from proofcheck.latex.prose import Use
from proofcheck.latex.report import Excuse, Judged, LatexReport, Notice, Skip, Skipped
from proofcheck.latex.sites import Doubts, Site, sites_of
from proofcheck.latex.statements import Statement, defined_by, statement_of
from proofcheck.latex.tex.document import Document, Formula, read
from proofcheck.latex.tex.files import LEFT_OUT, Files, real
from proofcheck.latex.tex.links import TexLink, cut
from proofcheck.latex.tex.signs import OPERATORS, RELATIONS, solid
from proofcheck.latex.tex.tokens import Line, TexToken, source
from proofcheck.notation.grammar import NoSuchEdge, UnknownName
from proofcheck.notation.tokens import NotationError, symbol

_LETTER = re.compile(r"(?<![\\A-Za-z])[A-Za-z]")  # and not part of a command
_OPT_IN = (
    "This file mentions caterpillars and uses names such as k_1, but we do not guess their meaning. If they are those"
    " of Lozano's paper, write '% proofcheck: caterpillar'. If not, declare them: '% proofcheck: integers k_1'."
)


def check_latex(paths: list[Path], judge: LinkJudge) -> LatexReport:
    """A file that another of them brings in is checked as part of that one, and need not stand on its own."""
    named, documents, errors = {real(path): Files(path, set(map(real, paths))) for path in paths}, {}, {}
    for path, files in named.items():
        try:
            documents[path] = read(files)
        except BadInput as error:
            errors[path] = error
    parts = {chain[-1] for path in documents for chain in named[path].chains[1:]}
    report = LatexReport(change=judge.theory.change)
    for path in (path for path in named if path not in parts):
        if path in errors:
            raise errors[path]
        _DocumentCheck(documents[path], named[path], judge).add_to(report)
    return report


def _notice(line: Line, message: str) -> Notice:
    return Notice(line.file, line.number, message)


class _DocumentCheck:
    def __init__(self, document: Document, files: Files, judge: LinkJudge) -> None:
        self.document, self.files, self.judge, self.theory = document, files, judge, judge.theory
        self.sites = sites_of(document, self.theory)
        self.doubts = Doubts(self.sites.passages, self.theory)
        self.held_up = Counter[Doubt]()  # how many links each doubt leaves undecided
        self.skipped: list[tuple[Line, Skipped]] = []
        self.links: list[tuple[TexLink, Site]] = []
        self.mentions = 0
        self._cut_formulas()
        self.solved = {(s.hints.paragraph, letter) for link, s in self.links if (letter := _letter_solved(link))}

    def add_to(self, report: LatexReport) -> None:
        name, passages = str(self.files.main), self.sites.passages
        judged = self._judge_links()
        for line, text in self.document.bare.items():
            self._skip(line, text, Skip(Excuse.UNREADABLE, "it stands outside any formula that we know"))
        report.notices += self._notices()
        for line, command, why in self.files.unread:
            self._skip(line, command, Skip(Excuse.OTHER_FILE, why))
            is_needless = line < (self.document.body or line) or why == LEFT_OUT
            (report.notes if is_needless else report.notices).append(_notice(line, f"{command} is not read: {why}."))
        report.links += judged
        report.skipped += [skipped for _, skipped in sorted(self.skipped, key=lambda pair: pair[0])]
        report.mentions += self.mentions
        vouched = dict.fromkeys(found.doubt for found in passages)
        report.vouched += [_notice(doubt.line, doubt.what) for doubt in vouched if doubt and doubt.vouched]
        report.replaced += [_notice(min(found.changes), found.passage.name) for found in self.doubts.replaced]
        if self.sites.opted_in:
            (report.recognised if passages else report.borrowing).append(name)
        if not judged:
            report.unchecked.append(name)

    def _judge_links(self) -> list[Judged]:
        for found in self.sites.passages:
            self._check_published_definitions(found)
        judged = []
        for link, site in self.links:
            outcome = self._outcome(link, site)
            if isinstance(outcome, Skip):
                self._skip(link.relation.line, link.text, outcome)
            else:
                judged.append((link, outcome))
            self._note_new_definition(link, site)
        return [self._judged(*pair) for pair in sorted(judged, key=lambda pair: pair[0].relation.line)]

    def _notices(self) -> list[Notice]:
        """One for each place that is unread, and for anything else that holds up a link."""
        notices = [_notice(self.sites.wants_ours, _OPT_IN)] if self.sites.wants_ours else []
        unread = [doubt for found, doubt in self.doubts.changed.items() if not found.passage.free]
        for doubt in sorted(dict.fromkeys([*unread, *self.held_up]), key=lambda doubt: doubt.line):
            count = self.held_up[doubt]
            links = "1 link is undecided" if count == 1 else f"{count} links are undecided"
            so = " and ".join(["it is unread"] * (doubt in unread) + [links] * bool(count))
            message = f"{doubt.what[0].upper()}{doubt.what[1:]} {doubt.problem}, so {so}. {doubt.advice}"
            notices.append(_notice(doubt.line, message))
        return notices

    def _skip(self, line: Line, text: str, skip: Skip) -> None:
        self.skipped.append((line, Skipped(**vars(skip), file=line.file, line=line.number, text=text)))

    def _cut_formulas(self) -> None:
        above: int | None = None  # the place among the links of the last one of the display above
        for site in self.sites.formulas:
            formula = site.formula
            links = self._links_of(site, above if formula.display else None)
            if site.reading and (site.reading.means or not links) and not formula.aside:
                # The words around it make it a statement.
                links = [TexLink([], TexToken("", formula.line), formula.tokens, formula, stray=formula.spill)]
            elif site.reading:
                links = [link.as_equation() if link.defines else link for link in links]
            self.links += [(link, site) for link in links]
            if not formula.aside:
                above = len(self.links) - 1 if links and formula.display else None

    def _links_of(self, site: Site, above: int | None) -> list[TexLink]:
        """`above` is the place of a link that it may go on from. What is in no link is listed as skipped."""
        formula, before = site.formula, []
        start = "".join(solid(formula.tokens)[:1])
        if above is not None and start in RELATIONS and self._follows_on(self.links[above][0].formula, formula):
            formula = replace(formula, unsure="the words above it may change what it goes on from")
            before = self.links[above][0].right
        links, fragments = cut(formula, before)
        if above is not None and start in OPERATORS and not (start in "-−" and links):
            # After words, it may or may not go on from the display above.
            self.links[above] = replace(self.links[above][0], stray=source(formula.tokens)), self.links[above][1]
            self._skip(formula.line, source(formula.tokens), Skip(Excuse.FRAGMENT, "it begins with an operator"))
            return [replace(link, stray=start) for link in links]
        if links:
            for tokens in fragments:
                self._skip(tokens[0].line, source(tokens), Skip(Excuse.FRAGMENT, "it is part of no link"))
        elif formula.has_relation or formula.spill in RELATIONS:
            text = source(formula.tokens) + ("" if formula.has_relation else f" {formula.spill}")
            why = "no relation stands outside brackets" if formula.has_relation else "its relation stands outside it"
            self._skip(formula.line, text, Skip(Excuse.UNREADABLE, why))
        elif not site.context.means:
            self.mentions += 1
        return links

    def _follows_on(self, above: Formula, below: Formula) -> bool:
        """Whether just a few words of one sentence, such as 'which is', part two displays."""
        return below.at - above.at <= 5 and all(word.text != "." for word in self.document.words[above.at : below.at])

    def _judged(self, link: TexLink, result: Result) -> Judged:
        printed = ((slip.id, claim) for slip in self.theory.errata for claim in slip.printed)
        errata = (id for id, claim in printed if result.failed and claim.statement is result.claim.statement)
        implied = not link.relation.text or (result.verdict is Verdict.COMPUTED and bool(result.problem))
        line = link.relation.line
        return Judged(line.file, line.number, link.text, result, link.formula.display, implied, next(errata, ""))

    def _outcome(self, link: TexLink, site: Site) -> Result | Skip:
        """A verdict, or the reason for giving none."""
        if excuse := _no_claim(link, site):
            return excuse
        if not self.judge.examiner.mode.as_published and site.reading and site.context.example:
            return Skip(Excuse.NO_CLAIM, "it is about the paper's example, which is left out under a change")
        if link.relation.text in (r"\approx", "≈") and not site.reading:
            rough = _read(link.as_equation(), site)
            return rough if isinstance(rough, Skip) else approximation(rough, link, site.hints)
        read = _read(link, site)
        term = read.term if isinstance(read, Statement) else None
        if doubts := self.doubts.on(site, term, has_interval="[" in link.text):
            self.held_up.update(doubts)
            causes = " and ".join(f"{d.what} ({d.line.seen_from(link.relation.line)})" for d in doubts)
            return replace(undecided(link.text, f"rests on {causes}", term), blocked_by=tuple(d.what for d in doubts))
        outcome = read if isinstance(read, Skip) else self._verdict(read, link, site)
        # The published link is checked, so it must not pass unseen, even if rewording has hidden which formula it is.
        may_be_published = site.reading or (site.found and site.found.passage.judged)
        if isinstance(outcome, Skip) and may_be_published and outcome.reason is not Excuse.UNVOUCHED:
            return undecided(link.text, outcome.why, term)
        return outcome

    def _verdict(self, read: Statement, link: TexLink, site: Site) -> Result | Skip:
        context, hints = site.context, site.hints
        is_solved = any((hints.paragraph, v.name) in self.solved for v in read.term.variables)
        if read.undeclared:
            return self.judge.undeclared(read, hints, is_solved)
        if context.stated:
            return self.judge.stated(read, context.example)
        if site.reading:
            return self._under_published_hypothesis(read, link, context)
        outcome = self.judge.unstated(read, link, hints, is_solved)
        if self.sites.passages and not self.judge.is_pure(read.term) and isinstance(outcome, Result):
            why = f"it is in text that was not published, so we do not know its hypothesis. {GIVE}"
            if outcome.holds:
                return Skip(Excuse.UNVOUCHED, f"it holds with the paper's meanings, but {why}")
            return undecided(link.text, f"it does not hold with the paper's meanings; {why}", read.term)
        return outcome

    def _under_published_hypothesis(self, read: Statement, link: TexLink, context: Context) -> Result | Skip:
        lacking = Skip(Excuse.HYPOTHESIS, f"it has or needs a hypothesis that the published text lacks. {GIVE}")
        is_list = not link.formula.display and any(token.text.endswith("dots") for token in link.formula.tokens)
        if link.qualified and not is_list:
            return lacking
        result = self.judge.stated(read, context.example)
        ranged = [v for v in read.term.variables if v.ranged]
        unbound = not context.example and any(v not in context.given.variables for v in ranged)
        return lacking if unbound and isinstance(result, Result) and result.failed else result

    def _check_published_definitions(self, found: Found) -> None:
        """Each name that the passage defines by a formula must still have ours, in every case."""
        names = {name for reading in found.passage.judged.values() for name in reading.defines.split()}
        for function in (f for f in self.theory.bodies if f.name in names and found not in self.doubts.changed):
            own = [s for s in self.sites.formulas if s.found is found and not s.is_fixed]
            expected = [s for s in own if s.reading and function.name in s.reading.defines.split()]
            links = [(link, s) for link, s in self.links if s in (own if found.changes else expected)]
            printed = [(link, s) for link, s in links if defined_by(link, s.context) is function and not s.context.skip]
            # With neither, the definition is now in words, and those have been vouched for.
            if (printed or expected) and not self._is_our_definition(function, printed):
                first = printed[0][0].relation.line if printed else expected[0].formula.line
                last = max(site.formula.at for site in [*expected, *(s for _, s in printed)])
                self.doubts.add_definition(function, first, last)

    def _is_our_definition(self, function: Function, printed: list[tuple[TexLink, Site]]) -> bool:
        earlier, cases = self.theory.functions[: self.theory.functions.index(function)], []
        for link, site in printed:
            read = _read(link, site)
            if isinstance(read, Skip) or read.undeclared or link.qualified or site.context.example:
                return False
            hypotheses, equation = split(read.term)
            if equation.op != "=" or equation.args[0] is not function(*function.params):
                return False
            is_circular = any(used.function not in earlier for used in applications(equation.args[1], *hypotheses))
            if is_circular or not self.judge.result(read.term).holds:
                return False
            cases.append(conjunction(*hypotheses))
        return bool(cases) and self.judge.result(implication(domain(function), make("or", *cases))).holds

    def _note_new_definition(self, link: TexLink, site: Site) -> None:
        """Where the text defines one of our names anew, the links below are about its meaning and not ours."""
        use, context = site.hints.use, site.context
        if site.is_fixed or site.reading or context.skip or context.example:
            return
        is_definition = use is Use.DEFINITION or link.defines
        # Outside the paper, "let k = 4" is a hypothesis.
        is_naming = use is Use.NAMING and (bool(self.sites.passages) or not source(link.right).isdigit())
        if (is_definition or is_naming) and (function := defined_by(link, context)) and function in self.theory.bodies:
            read = _read(link.as_equation(), site)
            if isinstance(read, Skip) or read.undeclared or not self.judge.result(read.term).holds:
                self.doubts.add_definition(function, link.relation.line, link.formula.at)


def _no_claim(link: TexLink, site: Site) -> Skip | None:
    use, context = site.hints.use, site.context
    if context.skip:
        return Skip(Excuse.ASKED, "a proofcheck comment says so")
    if site.is_fixed:
        return Skip(Excuse.NO_CLAIM, "a hypothesis or a definition, which is compared with the published one")
    if link.defines:
        return Skip(Excuse.NO_CLAIM, Use.DEFINITION.value)
    if link.is_condition:
        return None if site.reading else Skip(Excuse.NO_CLAIM, Use.HYPOTHESIS.value)
    if use is Use.CLAIM or site.reading or (use is Use.DEFINITION and context.stated):
        return None
    if use is not Use.HYPOTHESIS and not _LETTER.search(link.text):
        return None  # numbers alone define nothing, as in the second link of "where x = 2 + 2 = 4"
    return Skip(Excuse.NO_CLAIM, use.value)


def _read(link: TexLink, site: Site) -> Statement | Skip:
    try:
        return statement_of(link, site.context)
    except BadInput as error:
        if isinstance(error, NoSuchEdge) and (site.reading or site.context.stated):
            return Statement(implication(site.context.given, FALSE))
        if isinstance(error, UnknownName):
            return Skip(Excuse.UNREADABLE, f"we do not know {error.name}")
        problem = error.problem if isinstance(error, NotationError) else str(error)
        return Skip(Excuse.UNREADABLE, f"we cannot read it. {problem}")


def _letter_solved(link: TexLink) -> str:
    """The letter that a link such as t = 5 or x > 2 gives a value or a bound."""
    for lone, other in itertools.permutations([source(link.left), source(link.right)]):
        if re.fullmatch(r"\\?[A-Za-z]+(?:_\{?\w\}?)?", lone) and not _LETTER.search(other):
            return symbol(lone)
    return ""
