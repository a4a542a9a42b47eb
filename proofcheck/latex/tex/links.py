"""Cuts a formula into links: one relation each, with its two sides."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from proofcheck.latex.tex.document import Formula
from proofcheck.latex.tex.layout import MODULUS, cleaned, without_array
from proofcheck.latex.tex.signs import IMPLICATIONS, OPERATORS, QUALIFIES, RELATIONS, TEXT, relates, solid, split
from proofcheck.latex.tex.tokens import Stream, TexToken, source, tokenize

CONGRUENCES = {r"\equiv", "≡", r"\nequiv"}
DEFINING = (r"\coloneqq", r"\triangleq")
_OPEN_ENDED = re.compile(r"\\(?:[lc]?dots|exists)")
_JOINS = re.compile(r"(?:and|but|so|then|hence|thus|therefore|[\s,;.])*")
_REASON = re.compile(r"[\s(\[]*(?:since|by|because|as|from|using)\b")
_BOUNDED = re.compile(r"\(?\s*(?:[-0-9]+\s*(?:<|\\le\w*)\s*)?[A-Za-z]\s*(?:[<>]|\\(?:le|ge|ne|in))|\\forall")


@dataclass(frozen=True)
class TexLink:
    left: list[TexToken]
    relation: TexToken
    right: list[TexToken]
    formula: Formula = field(repr=False)
    when: tuple[list[TexToken], ...] = ()  # for a row of cases: its condition, after those of the rows above
    modulus: list[TexToken] = field(default_factory=list)
    qualified: bool = False  # the formula itself has a hypothesis that we have not read
    reasoned: bool = False  # the formula gives a reason beside a line, which may be a hypothesis too
    worded: bool = False  # words stand after a statement of the formula, and may be units or a connective
    stray: str = ""  # a part of the formula that is in no link, and so may belong to this one
    is_condition: bool = False  # it is that hypothesis

    @property
    def text(self) -> str:
        modulus = rf"\pmod{{{source(self.modulus).strip('{}')}}}" if self.modulus else ""
        return " ".join(filter(None, [source(self.left), self.relation.text, source(self.right), modulus]))

    @property
    def defines(self) -> bool:
        return source(self.left).endswith(":") or self.relation.text in DEFINING

    def as_equation(self) -> "TexLink":
        return replace(self, left=[t for t in self.left if t.text != ":"], relation=self.relation._replace(text="="))


def _trimmed(tokens: list[TexToken]) -> list[TexToken]:
    """Without spacing and punctuation at the ends. The points of .5 and 0.33... are not punctuation."""
    blank = (" ", ",", ";", r"\quad", r"\qquad")
    filled = [place for place, token in enumerate(tokens) if token.text not in blank]
    tokens = tokens[filled[0] : filled[-1] + 1] if filled else []
    if [token.text for token in tokens[:2]] == ["{", "}"]:
        return _trimmed(tokens[2:])
    return _trimmed(tokens[:-1]) if re.search(r"(?<!\.)\.$", source(tokens[-2:])) else tokens


def cut(formula: Formula, before: list[TexToken]) -> tuple[list[TexLink], list[list[TexToken]]]:
    """Its links, and the parts that are in none. `before` is the side that a first relation goes on from."""
    if not formula.has_relation and {"|", ":", r"\colon"}.isdisjoint(token.text for token in formula.tokens):
        return [], []
    rows = split(without_array(cleaned(formula.tokens)), {"\\\\"})[0]
    signs = set(solid(rows[0]))
    if len(rows) == 1 and {":", r"\colon"} & signs and (r"\exists" in signs or solid(rows[0])[0] == r"\forall"):
        # A quantifier reaches over all that follows, so this is one statement.
        whole = _trimmed([token for token in rows[0] if token.text != "&"])
        return [TexLink([], TexToken("", formula.line), whole, formula, stray=formula.spill)], []
    # Where even the first row begins with &, that is a margin and no indent.
    indents = (r"\quad", r"\qquad", r"&\quad", r"& \quad") + (() if source(rows[0]).startswith("&") else ("&",))
    found = _Parts({0: [list(before)]} if source(rows[0]).lstrip("& ").startswith(tuple(RELATIONS)) else {})
    for row in rows:
        for column, cell in enumerate(_cells(row)):
            for place, (words, piece) in enumerate((w, p) for w, p in _pieces(cell) if w or p):
                found.add(words, piece, column, place, formula.unbroken or source(row).startswith(indents))
    return found.links(formula)


@dataclass
class _Parts:
    """What the pieces of a formula have turned out to be, so far."""

    columns: dict[int, list[list[TexToken]]]  # each column's statements
    conditions: list[list[TexToken]] = field(default_factory=list)
    strays: list[list[TexToken]] = field(default_factory=list)
    words: list[list[TexToken]] = field(default_factory=list)
    qualified: bool = False
    reasoned: bool = False

    def add(self, words: str, piece: list[TexToken], column: int, place: int, indented: bool) -> None:
        """One piece of a cell, with the words before it."""
        first, is_first = "".join(token.text for token in piece[:1]), not (place or column)
        is_reason = bool(_REASON.match(words))
        said = not (_JOINS.fullmatch(words) or is_reason)
        is_condition = (said and bool(QUALIFIES.search(words))) or bool(not is_first and _BOUNDED.match(source(piece)))
        self.qualified |= is_condition or said or first in IMPLICATIONS or bool(_OPEN_ENDED.search(source(piece)))
        self.qualified |= is_reason and bool(re.search(r"\b(?:is|are)\b", words))
        self.reasoned |= is_reason and (words.strip(" ([").startswith(("since", "because", "as")) or "$" in words)
        statements = self.columns.setdefault(column, [])
        if not statements and column and first in RELATIONS:  # as in a &= b && = c
            statements = next((self.columns[c] for c in reversed(range(column)) if self.columns.get(c)), statements)
        earlier = [statement for listed in self.columns.values() for statement in listed if statement] if said else []
        if earlier and not is_condition and not is_first:
            self.words.append([TexToken(words.strip(), earlier[-1][-1].line)])
            if first in RELATIONS | OPERATORS:
                self.strays.append(piece)
        elif said and not is_condition and piece and first not in RELATIONS and not words.rstrip().endswith((":", ",")):
            self.strays.append([TexToken(words.strip(), piece[0].line)])  # as in "half of 6 = 3"
        if is_condition or (is_reason and not relates(piece)):
            self.conditions.append(piece)
        elif piece and not place and not said and statements and _goes_on(statements[-1], piece, indented):
            last = "".join(solid(statements[-1])[-1:])
            is_repeated = first == last and first in (RELATIONS | OPERATORS) - {"-"}  # on both sides of the break
            if first == last == "-":
                self.strays.append(piece[:1])
            statements[-1] += [TexToken(" ", piece[0].line), *(piece[1:] if is_repeated else piece)]
        elif piece:
            statements.append(piece[1:] if first in IMPLICATIONS else piece)

    def links(self, formula: Formula) -> tuple[list[TexLink], list[list[TexToken]]]:
        stated = [tokens for statements in self.columns.values() for tokens in statements]
        links = [link for tokens in stated for link in _chain(tokens, formula)]
        links += [replace(link, is_condition=True) for tokens in self.conditions for link in _chain(tokens, formula)]
        loose = [tokens for tokens in stated if not relates(tokens)]
        # The items of a list with dots, as in "a, b, ..., y = z" or "n = 2, 3, ...", are not sides of its equation.
        equates = any(link.relation.text in ("=", r"\ne", r"\neq") for link in links)
        is_list = equates and any(source(tokens).endswith("dots") for tokens in loose)
        stray = next(filter(None, map(source, self.strays if is_list else self.strays + loose)), formula.spill)
        qualified, worded = self.qualified or formula.hedged, bool(self.words)
        links = [replace(x, stray=stray, qualified=qualified, reasoned=self.reasoned, worded=worded) for x in links]
        return links, [tokens for tokens in [*loose, *self.conditions, *self.words] if tokens and not relates(tokens)]


def _goes_on(statement: list[TexToken], row: list[TexToken], indented: bool) -> bool:
    """Whether a row is more of the statement above it. Only a minus sign can also begin a new one."""
    first, last = row[0].text, "".join(solid(statement)[-1:])
    if first in IMPLICATIONS:
        return False
    if first in (RELATIONS | OPERATORS) - {"-", "−"} or last in RELATIONS | OPERATORS:
        return True
    return (indented and first in "-−") or ((indented or first in "-−") and not relates(row))


def _cells(row: list[TexToken]) -> list[list[TexToken]]:
    """In align every second & starts a new column. In eqnarray a relation stands between two."""
    parts = split(row, {"&"})[0]
    if len(parts) == 3 and source(parts[1]) in {*RELATIONS, ""} and not source(parts[2]).startswith(tuple(TEXT)):
        return [[token for part in parts for token in part]]
    return [[token for part in parts[start : start + 2] for token in part] for start in range(0, len(parts), 2)]


def _pieces(cell: list[TexToken]) -> Iterator[tuple[str, list[TexToken]]]:
    """The statements of a cell, each with the words before it."""
    if (arrows := split(cell, IMPLICATIONS)[1]) and _trimmed(cell)[0] is not arrows[0]:
        yield "", _trimmed(cell)
        return
    parts, marks = split(cell, {",", ";", r"\quad", r"\qquad", *TEXT})
    words, piece = "", parts[0]
    for mark, part in zip(marks, parts[1:], strict=True):
        stream = Stream(part)
        said = source(stream.argument()) if mark.text in TEXT and _trimmed(part) else ""
        rest = list(stream.ahead())
        grouped_digits = mark.text == "," and piece and part and (piece[-1].text + part[0].text).isdigit()
        if grouped_digits or (said.isalpha() and source(rest).startswith("(") and said not in ("if", "for")):
            piece = [*piece, mark, *part]  # as in 1,000 or \text{rank}(i)
        else:
            yield words, _trimmed(piece)
            words, piece = (words if not _trimmed(piece) else "") + said.lower(), rest
    yield words, _trimmed(piece)


def _chain(tokens: list[TexToken], formula: Formula) -> Iterator[TexLink]:
    sides, relations = split(tokens, IMPLICATIONS)
    if not relations:
        sides, relations = split(tokens, RELATIONS)
    elif len(relations) > 1:  # each may rest on all before it, so no link stands alone
        sides, relations = [[], tokens], relations[:1]
    moduli: list[list[TexToken]] = [[]]  # for each side, the first modulus that stands at or after it
    for place in reversed(range(len(sides))):
        is_congruence = place > 0 and relations[place - 1].text in CONGRUENCES
        parts, marks = split(sides[place], {MODULUS, r"\mod", r"\bmod"} if is_congruence else {MODULUS})
        if len(marks) == 1 and place > 0:
            sides[place] = parts[0]
        moduli.insert(0, _trimmed(parts[1]) if len(marks) == 1 else moduli[0])
    # Before the first congruence of a chain, = is plain equality.
    first = next((place for place, relation in enumerate(relations) if relation.text in CONGRUENCES), 0)
    moduli[1 : first + 1] = [[] for _ in range(first)]
    sides = list(map(_trimmed, sides))
    for left, relation, right, modulus in zip(sides, relations, sides[1:], moduli[1:], strict=False):
        if right and re.fullmatch(r"\\begin\{d?cases\*?\}", right[0].text) and right[-1].text.startswith(r"\end{"):
            when: tuple[list[TexToken], ...] = ()
            for row in filter(_trimmed, split(right[1:-1], {"\\\\"})[0]):
                value, *condition = split(row, {"&"})[0]
                when += (_condition(source(token for part in condition for token in part)),)
                yield TexLink(left, relation, _trimmed(value), formula, when)
        else:
            yield TexLink(left, relation, right, formula, modulus=modulus)


def _condition(text: str) -> list[TexToken]:
    """The condition of a row of cases, as maths. Empty for 'otherwise'."""
    text = re.sub(r"\\(?:text\w*|mbox)\s*\{((?:[^{}]|\{[^{}]*\})*)\}", r" \1 ", text).replace("$", " ").strip(" .,;")
    text = re.sub(r"^(?:if|for|when)\b", "", text)
    if parity := re.fullmatch(r"(.*?)(?:\bis)?\s+(even|odd)", text):
        text = rf"\mathrm{{{parity[2]}}}({parity[1]})"
    return [] if text in ("otherwise", "else") else tokenize(text or "?")
