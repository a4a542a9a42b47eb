"""Finds a document's formulas, each with its place among the words."""

import itertools
import re
import unicodedata
from collections import deque
from dataclasses import dataclass, field
from typing import NamedTuple

from proofcheck.latex.tex.files import Files
from proofcheck.latex.tex.layout import cleaned
from proofcheck.latex.tex.macros import Expander
from proofcheck.latex.tex.signs import OPERATORS, RELATIONS, SPACES, TEXT, only_cites, solid
from proofcheck.latex.tex.tokens import MAX_NESTING, PARAGRAPH, Line, Mistake, Stream, TexToken, commands, source

FORMULA = "$"
_OPENS_MATHS = re.compile(
    r"\$|\\[(\[]|\\ensuremath"
    r"|\\begin\{(?:equation|(?:fl|x)?align(?:at)?|gather|multline|(?:IEEE)?eqnarray|(?:display|d)?math|empheq)\*?\}"
)
_HEADINGS = commands("chapter section subsection subsubsection paragraph")
_FLOATS = {"figure", "table", "tikzpicture", "picture", "thebibliography"}
_PLAIN = {"document", "center", "quote", "flushleft", "samepage", "sloppypar"}  # they take no option
_LAYOUT = {*_FLOATS, *_PLAIN, "enumerate", "itemize", "description", "tabular", "minipage"}
_CITES = commands("cite citep citet")
# Their first argument is not part of the text, nor is a length after it.
_REFERS = _CITES | commands(
    "label ref eqref cref Cref autoref pageref index usepackage documentclass vspace hspace addvspace linespread"
    " color textcolor includegraphics bibliography bibliographystyle enlargethispage needspace thispagestyle"
    " setlength addtolength"
)
_NUMBERED = {"claim", "lemma", "theorem", "conjecture", "figure"}  # before \ref, these are what \Cref would print
# They change only the look of the text. Any other command counts as a word, as it may change the sense.
_LOOKS = SPACES | commands(
    "em emph it bf tt sl sc rm textbf textit textsl textsc texttt textrm textup text mbox underline itshape bfseries"
    " noindent indent goodbreak smallskip medskip bigskip newpage clearpage pagebreak newline linebreak quad qquad"
    " xspace qed qedhere maketitle linenumbers allowdisplaybreaks centering sloppy \\ / - @ fi relax protect nobreak"
    " centerline hglue hskip vskip vfill nopagebreak scriptsize footnotesize small normalsize large raggedright textsf"
)
_LENGTH = re.compile(r" ?(?:\[(?:[0-4]|-?[0-9.]+ ?[a-z]{2})\]|-?[0-9.]+ ?(?:pt|mm|cm|in|em|ex))")
_ITEM_NUMBER = re.compile(r" ?\[(?:Step[ ~])?\(?(?:[0-9]|[a-z]|[ivx]+|-+)[.):]*\]")
_MEASURED = commands("hglue hskip vskip pagebreak nopagebreak linebreak allowdisplaybreaks \\")  # a length may follow


class Word(NamedTuple):
    text: str  # in lower case; FORMULA for a formula, and "." for the end of a sentence
    line: Line
    paragraph: int  # between blank lines
    part: int  # of a paragraph: each item and environment begins a new one
    section: int
    block: int  # a theorem or the like, with its proof; 0 outside any
    heading: bool
    floating: bool  # in a figure or the like
    edge: str  # for the "." where a theorem or the like begins or ends: {theorem or }theorem, by its printed name


@dataclass(eq=False)
class Formula:
    tokens: list[TexToken]
    line: Line
    display: bool
    at: int  # its place among the words
    aside: bool = False  # inside the text of a display
    hedged: bool = False  # the text that it is inside does more than give it as a reason
    unbroken: bool = False  # its rows are all one formula
    spill: str = ""  # a sign outside the formula that may belong to it
    runs_on: bool = False  # a word or a number follows it with no punctuation, and may be its unit or a remainder
    unsure: str = ""  # why its extent may not be what the author meant

    @property
    def has_relation(self) -> bool:
        return any(token.text in RELATIONS for token in self.tokens)


class Directive(NamedTuple):
    """A `% proofcheck:` comment."""

    keyword: str
    rest: str
    line: Line
    paragraph: int
    at: int  # the place of the next word
    above: Line  # of what comes next, unless that is a blank line

    @property
    def vouches(self) -> bool:
        return f"{self.keyword} {self.rest}".lower().rstrip(". ").split() == ["as", "published"]


@dataclass
class Document:
    words: list[Word] = field(default_factory=list)
    formulas: list[Formula] = field(default_factory=list)
    directives: list[Directive] = field(default_factory=list)
    body: Line | None = None  # where the preamble ends
    bare: dict[Line, str] = field(default_factory=dict)  # by line, text with a relation that stands in no formula


class _Environment(NamedTuple):
    name: str
    printed: str  # empty for mere layout
    line: Line
    block: int


def read(files: Files) -> Document:
    return _Reader(Stream(list(Expander(files)))).document()


class _Reader:
    def __init__(self, stream: Stream) -> None:
        self.stream, self.out = stream, Document()
        self.open: list[_Environment] = []
        self.printed: dict[str, str] = {}  # the names that \newtheorem gives
        self.statement = 0  # the block that a proof would belong to
        self.paragraph = self.part = self.section = 0
        self.in_heading = self.floating = False
        self.parted = False  # more than white space has come since the last formula
        self.last = Formula([], Line(), False, 0)  # the last one that is no aside
        self.last_piece: list[TexToken] = []  # the last formula as it was typed, before any joining
        self.recent: deque[TexToken] = deque(maxlen=30)  # the text of this line since its last formula

    def document(self) -> Document:
        while self.stream:
            run = self.stream.take_while(lambda token: token.text.isalnum())
            if run:
                self.word("".join(letter.text for letter in run).lower(), run[0].line)
            else:
                run = [self.stream.pop()]
                self.take(run[0])
            if self.recent and self.recent[-1].line != run[0].line:
                self.recent.clear()
            self.recent += run
        if self.open:
            raise Mistake(self.open[-1].line, rf"This {self.open[-1].name} is never closed. Add its \end.")
        return self.out

    def word(self, text: str, line: Line, edge: str = "") -> None:
        if text not in (".", "and") and self.after_formula() and not self.parted:
            self.last.runs_on = True
        where = self.paragraph, self.part, self.section, self.open[-1].block if self.open else 0
        self.out.words.append(Word(text, line, *where, self.in_heading, self.floating, edge))

    def new_part(self, line: Line, edge: str = "") -> None:
        self.word(".", line, edge)
        self.part += 1

    def directive(self, token: TexToken) -> None:
        keyword, rest = [*token.text[1:].split(None, 1), "", ""][:2]
        above = next((later for later in self.stream.ahead(40) if later.text[0] not in " %"), token)
        self.out.directives += [Directive(keyword, rest, token.line, self.paragraph, len(self.out.words), above.line)]

    def take(self, token: TexToken) -> None:
        text = token.text
        self.parted |= text[0] not in "\\ ${}~%"
        if text in (".", "?", "!"):
            for mark in dict.fromkeys(text + "."):
                self.word(mark, token.line)
        elif text == PARAGRAPH:
            self.paragraph, self.part, self.in_heading = self.paragraph + 1, self.part + 1, False
        elif text.startswith("%"):
            self.directive(token)
        elif _OPENS_MATHS.fullmatch(text) or self.holds_bare_maths(text):
            self.formula(token)
        elif text in (r"\]", r"\)"):
            raise Mistake(token.line, f"This {text} closes nothing. Remove it, or add its opening.")
        elif text == r"\begin{document}":  # a file that is brought in may have one of its own
            self.out.body = self.out.body or token.line
            self.new_part(token.line)
        elif text.startswith((r"\begin{", r"\end{")):
            (self.begin if text[1] == "b" else self.end)(text.partition("{")[2][:-1], token.line)
        elif text[0] == "\\":
            self.command(token)
        elif text != "~" and unicodedata.category(text[0]) in ("Sm", "So"):
            self.sign(token)
        elif text == "-" and re.match("[0-9$]", ahead := source(self.stream.ahead(2))):
            if self.after_formula() and ahead[0] != "$":
                self.last.spill = text
            elif self.stream.peek() != " " and [before.text for before in self.recent][-1:] in ([" "], ["~"], ["("]):
                self.word(text, token.line)

    def command(self, token: TexToken) -> None:
        text, stream = token.text, self.stream
        if text in _REFERS:
            stream.accept("*")
            note, _ = stream.option(), [stream.argument() for _ in range(1 + text.endswith("length"))]
            if text == r"\ref" and self.out.words and self.out.words[-1].text in _NUMBERED:
                self.out.words.pop()
            elif text == r"\includegraphics":
                self.word(text, token.line)
            stream.push([*note, token._replace(text=" ")] if note and text in _CITES else [])
        elif text == r"\newtheorem":
            stream.accept("*")
            name, _ = source(stream.argument()), stream.option()
            self.printed[name] = source(stream.argument()).lower()
        elif text in _HEADINGS:
            stream.accept("*")
            stream.option()
            self.new_part(token.line)
            self.paragraph, self.section, self.in_heading = self.paragraph + 1, self.section + 1, True
            stream.push([*stream.argument(), token._replace(text=PARAGRAPH)])
        elif text == r"\title":
            stream.option()
            self.new_part(token.line)
            self.word(text, token.line)
            stream.push([*stream.argument(), token._replace(text=".")])
        elif text == r"\item":
            self.new_part(token.line)
            stream.skip(_ITEM_NUMBER)
        elif text not in _LOOKS:
            self.sign(token)
        elif text in _MEASURED:
            stream.skip(_LENGTH)

    def sign(self, token: TexToken) -> None:
        """A command or a mathematical sign in the text."""
        is_relation = token.text in RELATIONS and not self.floating
        goes_on = token.text.endswith("dots") and not self.parted
        if self.after_formula() and (goes_on or token.text in {"+", "=", r"\%", *RELATIONS}):
            self.last.spill = token.text
        elif is_relation and (token.text[0] == "\\" or re.search(r"[0-9)&]$", source(self.recent))):
            after = itertools.takewhile(lambda t: t.line == token.line, self.stream.ahead(30))
            self.out.bare.setdefault(token.line, source([*self.recent, token, *after]))
        self.word(token.text, token.line)

    def begin(self, name: str, line: Line) -> None:
        if len(self.open) > MAX_NESTING:
            raise Mistake(line, rf"Environments may nest {MAX_NESTING} deep. Is an \end missing?")
        is_layout, around = name.rstrip("*") in _LAYOUT, self.open[-1].block if self.open else 0
        own = self.statement if name == "proof" and self.statement else len(self.out.words) + 1
        printed = "" if is_layout else self.printed.get(name, name.rstrip("*"))
        self.open.append(_Environment(name, printed, line, around if is_layout else own))
        self.floating, self.part = self.floating or name.rstrip("*") in _FLOATS, self.part + 1
        self.word(".", line, printed and "{" + printed)
        title = self.stream.option() if (is_layout and name not in _PLAIN) or name == "proof" else None
        if title and not is_layout and not only_cites(title):
            self.stream.push([*title, TexToken(" ", line)])

    def end(self, name: str, line: Line) -> None:
        if not self.open or (last := self.open[-1]).name != name:
            opened = f"{last.line.seen_from(line)} opens {last.name}" if self.open else "none is open"
            raise Mistake(line, f"This ends {name}, but {opened}. Make the two agree.")
        self.new_part(line, last.printed and "}" + last.printed)
        self.open.pop()
        self.floating = any(environment.name.rstrip("*") in _FLOATS for environment in self.open)
        if name.rstrip("*") not in _LAYOUT:
            self.statement = 0 if name == "proof" else last.block

    def holds_bare_maths(self, opening: str) -> bool:
        """Whether this begins an environment, unknown to us, whose whole body is one formula."""
        if not opening.startswith(r"\begin{") or opening[7:-1].rstrip("*") in _LAYOUT or self.floating:
            return False
        closing, body, depth = opening.replace(r"\begin", r"\end"), "", 0
        for token in self.stream.ahead(5000):
            depth += (token.text == "{") - (token.text == "}")
            if token.text == closing:
                is_prose = re.search("[A-Za-z]{4}", body) and not re.search(r"&=|[_^]", body)
                return bool(re.search("[=<>]", body)) and not is_prose
            if token.text in (PARAGRAPH, r"\item", opening) or (not depth and _OPENS_MATHS.fullmatch(token.text)):
                break
            if not depth and token.text != " ":
                body += "=" if token.text in RELATIONS else token.text[0]
        return False

    def formula(self, opening: TexToken) -> None:
        stream, text = self.stream, opening.text
        doubled = text == "$" and stream.peek() == "$" and stream.accept("$")
        closing = {"$": "$", r"\(": r"\)", r"\[": r"\]"}.get(text) or text.replace(r"\begin", r"\end")
        tokens = stream.argument() if text == r"\ensuremath" else stream.until(closing)
        if any(token.text == PARAGRAPH for token in tokens) or (doubled and not stream.accept("$")):
            raise Mistake(opening.line, f"The formula that starts here is not closed in its paragraph. Add {closing}.")
        if re.search("alignat|IEEE|empheq", text):  # these take an argument
            tokens = tokens[next((n + 1 for n, token in enumerate(tokens) if token.text == "}"), 0) :]
        for comment in (token for token in tokens if token.text.startswith("%")):
            self.directive(comment)
        tokens = [token for token in tokens if not token.text.startswith("%")]
        display = doubled or text not in ("$", r"\(", r"\ensuremath", r"\begin{math}")
        formula = Formula(tokens, opening.line, display, len(self.out.words), unbroken="multline" in text)
        if not _OPENS_MATHS.fullmatch(text) and source(tokens).startswith(("{", "[")):
            formula.spill = "what may be the argument of an environment"
        elif [word.text for word in self.out.words[-1:]] == ["+"]:
            formula.spill = "+"
        if not self.joined(formula):
            self.word(FORMULA, opening.line)
            self.last = formula
            self.out.formulas.append(formula)
        self.last_piece = list(tokens)
        self.asides(Stream(tokens))
        if "." in solid(tokens) and solid(cleaned(tokens))[-1:] == ["."]:
            self.word(".", stream.line)
        self.recent.clear()
        self.parted = False

    def after_formula(self) -> bool:
        return bool(self.out.words) and self.out.words[-1].text == FORMULA

    def joined(self, formula: Formula) -> bool:
        """Make the formula one more row of the one just before, if a sign at either end shows that it goes on."""
        if not self.after_formula():
            return False
        end = "".join(solid(cleaned(self.last_piece))[-1:])
        start = "".join(solid(cleaned(formula.tokens))[:1])
        signs = RELATIONS | OPERATORS
        if start in ("-", "−") and end not in signs:  # it may be the sign of a new statement
            is_apart = self.out.words[-1].paragraph != self.paragraph and formula.has_relation
            if self.parted or is_apart or end in (",", ";") or self.last.display != formula.display:
                return False
            if not formula.display:
                self.last.spill = self.last.spill if formula.has_relation else source(formula.tokens)
                return False
            if formula.has_relation:
                self.last.unsure = "the minus sign that begins a display may also begin a new statement"
        elif start not in signs and end not in signs:
            return False
        elif self.parted:
            self.last.spill = source(formula.tokens)
            return False
        self.last.tokens.extend([TexToken("\\\\", formula.line), TexToken(r"\quad", formula.line), *formula.tokens])
        return True

    def asides(self, stream: Stream, hedged: bool = False) -> None:
        """Formulas inside the text of a formula, such as the reason beside a line."""
        at = len(self.out.words) - 1
        while stream:
            text = stream.pop().text
            if text.startswith(r"\begin{") and "cases" in text:
                stream.until(text.replace(r"\begin", r"\end"))  # its conditions are read with it
            elif text == r"\fbox":
                stream.argument()  # it is read in its place
            elif (text in TEXT or text == r"\tag") and stream.peek() in ("{", "*", " "):
                stream.accept("*")
                inner = stream.argument()
                self.asides(Stream(inner), hedged or not only_cites(inner))
            elif text in ("$", r"\("):
                line, tokens = stream.line, stream.until("$" if text == "$" else r"\)")
                self.out.formulas.append(Formula(tokens, line, False, at, aside=True, hedged=hedged))
