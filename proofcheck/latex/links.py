"""Cuts a formula into links: one relation each, with its two sides."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from proofcheck.latex.document import TEXT, Formula
from proofcheck.latex.tokens import Stream, Token, source, tokenize


def _commands(names: str) -> set[str]:
    return {"\\" + name for name in names.split()}


IMPLICATIONS = _commands("Rightarrow Longrightarrow implies Leftrightarrow Longleftrightarrow iff") | {"⇒", "⇔"}
RELATIONS = {*"=<>≤≥⩽⩾≦≧≠∈∉≡≈⊂⊆", *IMPLICATIONS} | _commands(
    "le leq leqslant leqq ge geq geqslant geqq ne neq lt gt in notin ni equiv approx sim simeq cong ll gg mid nmid"
    " subset subseteq subsetneq supset supseteq prec preceq succ succeq propto coloneqq triangleq doteq nleq ngeq"
    " nless ngtr lesssim gtrsim Leftarrow impliedby stackrel overset lneq gneq lneqq gneqq nleqslant"
    " ngeqslant nsim ncong asymp subsetneqq supsetneq nsubseteq eqqcolon perp parallel"
)
_OPENING = {"{", "(", "[", r"\{", r"\lfloor", r"\lceil", r"\langle"}
_CLOSING = {"}", ")", "]", r"\}", r"\rfloor", r"\rceil", r"\rangle"}
_SILENT = _commands("nonumber notag qedhere displaystyle textstyle allowbreak hfill , ; : ! >") | {"\\ ", "~"}
_WRAPPERS = re.compile(r"\\(?:begin|end)\{(?:split|aligned|gathered|multlined)\}")
_OPEN_ENDED = re.compile(r"\\(?:[lc]?dots|exists)")
_OPERATORS = {"+", "-", r"\cdot", r"\times"}
_JOINS = re.compile(r"(?:and|so|hence|thus|therefore|and so|[\s,;.])*")
_REASON = re.compile(r"[\s(\[]*(?:since|by|because|as|from|using)\b")
_QUALIFIES = re.compile(r"\b(?:for|if|when|whenever|where|with|provided|unless)\b")
_BOUNDED = re.compile(r"\(?\s*(?:[-0-9]+\s*(?:<|\\le\w*)\s*)?[A-Za-z]\s*(?:[<>]|\\(?:le|ge|ne|in))|\\forall")


@dataclass(frozen=True)
class Link:
    left: list[Token]
    relation: Token
    right: list[Token]
    formula: Formula = field(repr=False)
    when: tuple[list[Token], ...] = ()  # for a row of cases: its condition, after those of the rows above
    doubt: bool = False  # the formula itself suggests a hypothesis that we have not read
    stray: str = ""  # a part of the formula that is in no link, and so may belong to this one
    is_condition: bool = False  # it is that hypothesis

    @property
    def text(self) -> str:
        return " ".join(filter(None, [source(self.left), self.relation.text, source(self.right)]))


def _cleaned(tokens: list[Token]) -> list[Token]:
    stream, kept = Stream(tokens), []
    while stream:
        token = stream.pop()
        if token.text in (r"\label", r"\tag", r"\hspace", r"\phantom", r"\hphantom", r"\vphantom"):
            stream.accept("*")
            stream.argument()
        elif token.text == r"\not" and stream.accept("="):
            kept.append(token._replace(text=r"\ne"))
        elif token.text == "\\\\":
            kept.append(token)
            if stream.peek() == "[":
                stream.option()
        elif token.text not in _SILENT and not _WRAPPERS.fullmatch(token.text):
            kept.append(token)
    return kept


def _outermost(tokens: list[Token]) -> Iterator[tuple[Token, bool]]:
    depth = 0
    for token in tokens:
        depth -= token.text in _CLOSING or token.text.startswith(r"\end{")
        yield token, depth <= 0
        depth = max(depth, 0) + (token.text in _OPENING or token.text.startswith(r"\begin{"))


def _split(tokens: list[Token], marks: set[str]) -> tuple[list[list[Token]], list[Token]]:
    """The parts between marks outside all brackets, and those marks."""
    parts: list[list[Token]] = [[]]
    found = []
    for token, outside in _outermost(tokens):
        if outside and token.text in marks:
            found.append(token)
            parts.append([])
        else:
            parts[-1].append(token)
    return parts, found


def _trimmed(tokens: list[Token]) -> list[Token]:
    """Without spacing and punctuation at the ends. The points of .5 and 0.33... are not punctuation."""
    blank = (" ", ",", ";", r"\quad", r"\qquad")
    solid = [place for place, token in enumerate(tokens) if token.text not in blank]
    tokens = tokens[solid[0] : solid[-1] + 1] if solid else []
    if [token.text for token in tokens[:2]] == ["{", "}"]:
        return _trimmed(tokens[2:])
    return _trimmed(tokens[:-1]) if re.search(r"(?<!\.)\.$", source(tokens[-2:])) else tokens


def has_relation(formula: Formula) -> bool:
    return any(token.text in RELATIONS for token in formula.tokens)


def links_of(formula: Formula, before: list[Token]) -> list[Link]:
    """`before` is the last side of the display just above, for a formula that goes on from it."""
    columns: dict[int, list[list[Token]]] = {}  # each column's statements so far
    conditions: list[list[Token]] = []
    doubt, strays = False, []
    for row in _split(_cleaned(formula.tokens), {"\\\\"})[0]:
        for column, cell in enumerate(_cells(row)):
            pieces = [(words, piece) for words, piece in _pieces(cell) if words or piece]
            starts_with_relation = pieces and pieces[0][1] and pieces[0][1][0].text in RELATIONS
            statements = columns.setdefault(column, [list(before)] if column == 0 and starts_with_relation else [])
            indented = formula.unbroken or source(row).startswith(("&", r"\quad", r"\qquad"))
            for place, (words, piece) in enumerate(pieces):
                said = not (_JOINS.fullmatch(words) or _REASON.match(words))
                is_condition = said or bool(place + column and _BOUNDED.match(source(piece)))
                if is_condition or (piece and piece[0].text in IMPLICATIONS) or _OPEN_ENDED.search(source(piece)):
                    doubt = True
                if is_condition:
                    conditions.append(piece)
                    if said and not _QUALIFIES.search(words) and not _split(piece, RELATIONS)[1]:
                        strays.append(piece)
                elif _REASON.match(words) and not _split(piece, RELATIONS)[1]:
                    continue
                elif piece and place == 0 and statements and _goes_on(statements[-1], piece, indented):
                    statements[-1].extend(piece)
                elif piece:
                    statements.append(piece[1:] if piece[0].text in IMPLICATIONS else piece)
    found = [link for statements in columns.values() for tokens in statements for link in _chain(tokens, formula)]
    found += [replace(link, is_condition=True) for tokens in conditions for link in _chain(tokens, formula)]
    loose = [tokens for statements in columns.values() for tokens in statements if not _split(tokens, RELATIONS)[1]]
    # The items of a list with dots, as in "a, b, ..., y = z" or "n = 2, 3, ...", are not sides of its equation.
    equates = any(link.relation.text in ("=", r"\ne", r"\neq") for link in found)
    is_list = equates and any(source(tokens).endswith("dots") for tokens in loose)
    stray = next(filter(None, map(source, strays if is_list else strays + loose)), "")
    return [replace(link, doubt=doubt, stray=stray) for link in found]


def _goes_on(statement: list[Token], row: list[Token], indented: bool) -> bool:
    """Whether a row is more of the statement above it. Only a minus sign can also begin a new one."""
    first, last = row[0].text, statement[-1].text if statement else ""
    if first in IMPLICATIONS:
        return False
    if first in RELATIONS or first in _OPERATORS - {"-"} or last in RELATIONS or last in _OPERATORS:
        return True
    return (indented and first == "-") or ((indented or first == "-") and not _split(row, RELATIONS)[1])


def _cells(row: list[Token]) -> list[list[Token]]:
    """In align every second & starts a new column. In eqnarray a relation stands between two."""
    parts = _split(row, {"&"})[0]
    if len(parts) == 3 and source(parts[1]) in {*RELATIONS, ""} and not source(parts[2]).startswith(tuple(TEXT)):
        return [[token for part in parts for token in part]]
    return [[token for part in parts[start : start + 2] for token in part] for start in range(0, len(parts), 2)]


def _pieces(cell: list[Token]) -> Iterator[tuple[str, list[Token]]]:
    """The statements of a cell, each with the words before it."""
    if (arrows := _split(cell, IMPLICATIONS)[1]) and _trimmed(cell)[0] is not arrows[0]:
        yield "", _trimmed(cell)
        return
    parts, marks = _split(cell, {",", ";", r"\quad", r"\qquad", *TEXT})
    words, piece = "", parts[0]
    for mark, part in zip(marks, parts[1:], strict=True):
        stream = Stream(part)
        said = source(stream.argument()) if mark.text in TEXT and _trimmed(part) else ""
        rest = [stream.pop() for _ in iter(stream.__bool__, False)]
        grouped_digits = mark.text == "," and piece and part and (piece[-1].text + part[0].text).isdigit()
        if grouped_digits or (said.isalpha() and source(rest).startswith("(") and said not in ("if", "for")):
            piece = [*piece, mark, *part]  # as in 1,000 or \text{rank}(i)
        else:
            yield words, _trimmed(piece)
            words, piece = (words if not _trimmed(piece) else "") + said.lower(), rest
    yield words, _trimmed(piece)


def _chain(tokens: list[Token], formula: Formula) -> Iterator[Link]:
    sides, relations = _split(tokens, IMPLICATIONS)
    if not relations:
        sides, relations = _split(tokens, RELATIONS)
    elif len(relations) > 1:  # each may rest on all before it, so no link stands alone
        sides, relations = [[], tokens], relations[:1]
    for left, relation, right in zip(map(_trimmed, sides), relations, map(_trimmed, sides[1:]), strict=False):
        if right and re.fullmatch(r"\\begin\{d?cases\*?\}", right[0].text) and right[-1].text.startswith(r"\end{"):
            when: tuple[list[Token], ...] = ()
            for row in filter(_trimmed, _split(right[1:-1], {"\\\\"})[0]):
                value, *condition = _split(row, {"&"})[0]
                when += (_condition(source(token for part in condition for token in part)),)
                yield Link(left, relation, _trimmed(value), formula, when)
        else:
            yield Link(left, relation, right, formula)


def _condition(text: str) -> list[Token]:
    """The condition of a row of cases, as maths. Empty for 'otherwise'."""
    text = re.sub(r"\\(?:text\w*|mbox)\s*\{((?:[^{}]|\{[^{}]*\})*)\}", r" \1 ", text).replace("$", " ").strip(" .,;")
    text = re.sub(r"^(?:if|for|when)\b", "", text)
    if parity := re.fullmatch(r"(.*?)(?:\bis)?\s+(even|odd)", text):
        text = rf"\mathrm{{{parity[2]}}}({parity[1]})"
    return [] if text in ("otherwise", "else") else tokenize(text or "?")
