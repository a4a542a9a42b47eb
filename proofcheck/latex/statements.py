"""Reads a link as a statement in the notation."""

import re
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

from proofcheck.errors import BadInput, clipped
from proofcheck.kernel.terms import Function, Sort, Term, conjunction, implication, make, number, split, subterms
from proofcheck.latex.directives import Context, declared
from proofcheck.latex.spelling import Speller
from proofcheck.latex.tex.links import CONGRUENCES, DEFINING, TexLink
from proofcheck.latex.tex.signs import IMPLICATIONS
from proofcheck.latex.tex.tokens import source
from proofcheck.notation.parser import parse, parse_term
from proofcheck.notation.scope import Scope
from proofcheck.notation.tokens import GREEK

_LOWER_CASE = re.compile(rf"(?:[a-z]|ell|{'|'.join(GREEK)})(?:[0-9]+|_\w+)?'*")
_DENYING = (r"\ne", r"\neq", "≠", r"\nequiv", r"\nmid")


@dataclass(frozen=True)
class Statement:
    term: Term
    undeclared: tuple[str, ...] = ()  # the letters that were taken for real numbers
    unsure: str = ""  # another way to read it, under which it may hold
    sides: tuple[str, str] = ("", "")  # as they were spelled

    @property
    def numbers(self) -> tuple[Fraction, Fraction] | None:
        """The values of the two sides, if it is an equation of numbers alone."""
        equation = split(self.term)[1]
        left, right = (side.value for side in equation.args) if equation.op == "=" else (None, None)
        return None if left is None or right is None else (left, right)

    @property
    def takes_remainders(self) -> bool:
        return any(part.op == "%" for part in subterms(self.term))


def statement_of(link: TexLink, context: Context) -> Statement:
    """Raises BadInput if the link cannot be read, or can be read in two ways."""
    speller = Speller(context.scope, context.aliases, context.knows_d)
    speller.numbers |= {variable.name: None for variable in context.given.variables}
    left, right, modulus, *when = map(speller.spelled, [link.left, link.right, link.modulus, *link.when])
    speller.require_plain_factors()
    known = context.scope.functions.keys() | context.scope.variables.keys() | speller.summed
    if context.scope.subscripted:  # in the paper's notation [a, b] holds whole numbers, and elsewhere it may not
        known |= set(re.findall(r"(?:\\exists|\\forall|\\\{|_\{) ?(\w+) \\in \[", f"{left} {right}"))
    undeclared = [n for n in speller.numbers if context.scope.resolve(n) not in known and _LOWER_CASE.fullmatch(n)]
    scope = declared(context.scope, " ".join(undeclared), real=True) if undeclared else context.scope
    for side in (left, right):
        _refuse_two_readings(side)
    _refuse_unclear(link, speller)
    if link.relation.text:
        related = _related(left, link.relation.text, right, modulus, scope)
    else:
        related = parse((context.means or "@").replace("@", right), scope)
    if any(part.op == "%" and part.args[0].sort is not Sort.INT for part in subterms(related)):
        raise BadInput("A fraction before 'mod' may stand for an inverse.")
    rows = [parse_term(text or "true", scope, truth=True) for text in when]
    # An "otherwise" row is under the denial of those above it; any other row is under its own condition alone.
    own = rows[-1:] if not link.when or link.when[-1] else [make("not", row) for row in rows[:-1]]
    hypotheses, conclusion = split(related)
    term = implication(conjunction(context.given, *own, *hypotheses), conclusion)
    unsure = "a comma in a number may be a decimal comma" if speller.thousands else _other_reading(link, left, right)
    return Statement(term, tuple(undeclared), unsure, (left, right))


def defined_by(link: TexLink, context: Context) -> Function | None:
    """The function that stands alone on the left of an equation, with letters for arguments."""
    if link.relation.text not in ("=", *DEFINING):
        return None
    try:
        left = Speller(context.scope, {}, knows_d=False).spelled(link.as_equation().left)
        head = parse_term(left, context.scope)
    except BadInput:
        return None
    return head.function if head.op == "app" and all(arg.op == "var" for arg in head.args) else None


def _related(left: str, relation: str, right: str, modulus: str, scope: Scope) -> Term:
    if not left or not right:
        raise BadInput("It is a chain of implications." if relation in IMPLICATIONS else "It lacks a side.")
    ends = [end for side in (left, right) if (end := re.fullmatch(r"\[(.*),(.*)\]", side))]
    if relation in (r"\mid", r"\nmid"):
        holds = _divides(parse_term(left, scope), parse_term(right, scope))
    elif relation in CONGRUENCES or (modulus and relation in ("=", *_DENYING)):
        if not modulus:
            raise BadInput("This congruence has no modulus beside it.")
        holds = _divides(parse_term(modulus, scope), make("-", parse_term(left, scope), parse_term(right, scope)))
    elif len(ends) == 2 and relation in ("=", *_DENYING):
        holds = parse_term(f"{ends[0][1]} = {ends[1][1]} and {ends[0][2]} = {ends[1][2]}", scope, truth=True)
    else:
        return parse_term(f"{left} {relation} {right}", scope, truth=True)
    return make("not", holds) if relation in _DENYING else holds


def _divides(divisor: Term, multiple: Term) -> Term:
    if divisor.sort is not Sort.INT or multiple.sort is not Sort.INT:
        raise BadInput("Congruences and divisibility are read only for whole numbers.")
    return make("=", make("%", multiple, divisor), number(0))


def _flattened(side: str) -> str:
    """With an x for each bracket."""
    while (flat := re.sub(r"\([^()]*\)|\{[^{}]*\}", "x", side)) != side:
        side = flat
    return side


def _refuse_two_readings(side: str) -> None:
    if re.search(r"\[ -? ?\w+ \]", side):
        raise BadInput("[a] may be a residue class, a set or a floor.")
    if re.search(r"(?:\||\\l?vert) [0-9]+ (?:\||\\r?vert)", side):
        raise BadInput("Bars round a numeral may give its length.")
    side = _flattened(side)
    if re.search(r"\S [-+] .*mod\b", side):
        raise BadInput("It is unclear how much of the sum stands before 'mod'. Add brackets.")
    if r"\div" in side and "/" in side.partition(r"\div")[2]:
        raise BadInput("It is unclear how much of the fraction is the divisor. Add brackets.")


def _refuse_unclear(link: TexLink, speller: Speller) -> None:
    if re.match(r"\(\w{1,3}\) [\w.]|\(\w{1,3}\) \\[dt]?frac", source(link.left)):
        raise BadInput("The bracket in front may be a factor, or the number of an item.")
    if link.stray:
        raise BadInput(f"It is unclear what '{clipped(link.stray, 50)}' belongs to.")
    if speller.thousands and link.relation.text != "=":
        raise BadInput("A comma in a number may part thousands, or be a decimal comma.")


def _other_reading(link: TexLink, left: str, right: str) -> str:
    if "mod" in right and "mod" not in left:
        return "'mod' may make it a congruence"
    if any(re.fullmatch(r"(?:\( [0-9]+ \) ?)+", side) for side in (left, right)) and re.search(r"\( [0-9]{2}", left):
        return "its brackets may be cycles or ideals"
    if any(re.search(r"\\sum(?:(?!\\sum).)*\S [-+] (?!\\sum)", _flattened(side)) for side in (left, right)):
        return "its sum may reach further to the right"
    if right.endswith("/100)") and "100" in left.split():
        return "the factor 100 may only turn it into a percentage"
    if re.fullmatch(r"\( \\frac\{[^{}]*\}\{[0-9]+\} \)", left) and right in ("1", "- 1", "0"):
        return "it may be a Legendre symbol"
    if link.worded:
        return "the words in it may be units, or join its statements"
    quotient = re.fullmatch(r"([0-9]+) \\div ([0-9]+)", left)
    if quotient and right == str(int(quotient[1]) // (int(quotient[2]) or 1)):
        return "it may be a division with a remainder"
    with suppress(BadInput):
        unmarked = source(link.right).removesuffix("!")
        if unmarked != source(link.right) and parse_term(left, Scope()).value == parse_term(unmarked, Scope()).value:
            return "its last ! may be an exclamation mark"
    return link.formula.unsure
