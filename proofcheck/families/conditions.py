"""The grammar of conditions as papers write them: lists with dots, `i odd`, and congruences."""

from __future__ import annotations

import contextlib
import itertools
import re
from collections.abc import Sequence
from fractions import Fraction

from proofcheck.families.family import PARAMETER
from proofcheck.families.indices import rounded
from proofcheck.kernel.terms import TRUE, Sort, Term, applications, conjunction, conjuncts, linear_form, make, number
from proofcheck.notation.forms import ONE, ZERO
from proofcheck.notation.grammar import Parser
from proofcheck.notation.precedence import IFF, PRECEDENCE, SUM
from proofcheck.notation.tokens import Token
from proofcheck.prover.arithmetic.polynomials import TooHard
from proofcheck.prover.arithmetic.sums import Sums

SIGNS = {
    "...": r"\.\.\.|…|⋯|\\[lc]?dots\b",
    "≡": r"≡|\\equiv\b",
    "≢": r"≢|\\not\\equiv\b",
    "(mod": r"\(\s*\\?mod(?![A-Za-z])",
    "\\pmod": r"\\pmod\b",
    "for": r"(?<![\\\w])for\b(?!_)",
}
LARGE = 1000  # for a parameter
_POSTFIX = ("odd", "even")
_MODULI = ("(mod", "\\pmod")


class ConditionParser(Parser):
    given: Term = TRUE  # the graph's condition on its parameters

    def with_relations(self, tokens: list[Token]) -> list[Token]:
        """`i odd` and `n ≡ 0 (mod 4)` become relations, which the grammar takes as it takes `in`."""
        found: list[Token] = []
        waiting: list[int] = []  # the places of those = and ≡ that a modulus could belong to
        for token, following in itertools.pairwise([*tokens, tokens[-1]]):
            is_word = token.kind == "%" and "mod" in token.text
            if token.kind in _POSTFIX and following.kind not in ("(", "{"):
                found = found[:-1] if found and found[-1].text == "is" else found
                token = token._replace(kind="in", text=token.kind)
            elif token.kind in ("≡", "≢", "=", "!="):
                waiting.append(len(found))
                token = token._replace(kind="in", text=token.kind) if token.kind in "≡≢" else token
            elif waiting and found[waiting[-1]].kind == "in" and (is_word or token.kind in _MODULI):
                token, waiting = token._replace(kind="mod") if is_word else token, []
            elif waiting and token.kind in _MODULI:
                if waiting[1:]:
                    raise self.error(token, "This may belong to more than one '='. Write ≡ for each congruence.")
                at = waiting.pop()
                found[at] = found[at]._replace(kind="in", text="≢" if found[at].kind == "!=" else "≡")
            elif is_word and (
                _ends_a_sum_or_number(found) or (waiting and _ends_a_condition(found, waiting[-1], tokens))
            ):
                mend = "Write 'a ≡ b (mod n)' for a congruence, and '(a + b) % n' for a remainder."
                raise self.error(token, f"It is unclear what this applies to. {mend}")
            elif token.kind in ("for", "if", "then", "else", "=>", "<=>", ":", "..."):
                waiting = []
            found.append(token)
        return found

    def number(self) -> Term:
        token, term = self.next, self.expression(SUM)
        if term.sort is Sort.BOOL or term.opaque:
            raise self.error(token, f"This is a {'vertex' if term.opaque else 'condition'}, where a number is wanted.")
        return term

    def statement(self, lowest: int = IFF) -> Term:
        token, term = self.next, self.expression(lowest)
        if term.sort is not Sort.BOOL:
            raise self.error(token, "This is no condition. Compare it with something, as in 'm >= 1, n >= 1'.")
        return term

    def comparisons(self, left: Term, start: int) -> Term:
        token = self.next
        if token.kind != "in" or token.text in ("in", "∈", r"\in"):
            return super().comparisons(left, start)
        self.at += 1
        if token.text in _POSTFIX:
            return make("=", self.build(token, "%", left, number(2)), number(int(token.text == "odd")))
        residues = [self.number()]
        while self.accept(","):
            residues.append(self.number())
        opening = self.accept("(mod", "\\pmod", "mod") or self.unexpected("'(mod 4)' or the like")
        modulus = self.atom() if opening.kind == "\\pmod" else self.number()
        if opening.kind == "(mod":
            self.expect(")")
        gaps = (left if residue is ZERO else self.build(token, "-", left, residue) for residue in residues)
        holds = make("or", *(make("=", self.build(opening, "%", gap, modulus), ZERO) for gap in gaps))
        return make("not", holds) if token.text == "≢" else holds

    def conditions(self) -> Term:
        """Those after `for`, if there is one, up to the end of the line."""
        found: list[Term] = []
        lists, commas = list[tuple[Token, Term, Term]](), list[tuple[Token, Term, Term]]()
        while self.accept("," if found else "for"):
            token, condition = self.next, self.statement()
            commas += [(token, conjuncts(found[-1])[-1], conjuncts(condition)[0])] if found else []
            if condition.op == "=" and condition.args[0].op == "var":
                condition, rise = self._listed(token, *condition.args)
                lists += [] if rise is None else [(token, rise, condition)]
            found.append(condition)
            text = re.sub(r"\\[,;:! ]|~", " ", self.text[token.column : self.next.column])
            if unclear := re.search(r"[0-9],[0-9]{3}\b|[=,] *[0-9]+ *[(\[] *[0-9]+ *[)\]]", text):
                mend = "Write 1000, or '1, 100', or '(mod 4)'."
                raise self.error(token, f"'{unclear[0].lstrip('=, ')}' can be read in two ways. {mend}")
            if re.search(r"= *[0-9]+ *–", text):
                raise self.error(token, "This dash may be a range or a minus. Write 'n = 3, ..., 9', or use -.")
        self.expect("end", "a comma or the end" if found else "'for' or the end")
        for token, before, after in commas:
            if _shares_bounds(before, after, conjuncts(conjunction(*found))):
                raise self.error(token, "These bounds may be meant for both letters. Give each letter its own two.")
        for token, rise, own in lists:
            if _falls(rise, own, [c for c in (self.given, *found) if c is not own and not applications(c)]):
                raise self.error(token, "This list runs against its step. Give that, as in 'i = n, n - 1, ..., 1'.")
        return conjunction(*found)

    def _listed(self, token: Token, x: Term, first: Term) -> tuple[Term, Term | None]:
        """`i = 1, 3, ..., n` or `i = 1, 2, n`, whose first value has been read. Also how far it goes with its step."""
        runs, comma = [[first]], self.at
        while self.accept(","):
            if self.accept("..."):
                runs.append([])
            elif (value := self.expression(IFF)).sort is not Sort.BOOL and not value.opaque:
                runs[-1].append(value)
            else:
                break
            comma = self.at
        self.at = comma
        if len(runs) == 1:
            return make("or", *(make("=", x, value) for value in runs[0])), None
        steps = [linear_form(make("-", b, a)) for run in runs for a, b in itertools.pairwise(run)] or [linear_form(ONE)]
        step = steps[0].get(None, Fraction(0))
        is_constant = all(other == {None: step} for other in steps) and step.denominator == 1
        if len(runs) > 2 or not (runs[1] or runs[0][1:]) or not is_constant:
            mend = "Write it as 'i = 1, ..., n' or 'i = 1, 3, ..., n'."
            raise self.error(token, f"This list has no constant step. {mend}")
        first = rounded("ceil" if step > 0 else "floor", first)
        chain = [first, x, *runs[1][-1:]][:: 1 if step > 0 else -1]
        within = [make("<=", a, b) for a, b in itertools.pairwise(chain)]
        in_step = [] if abs(step) == 1 else [make("=", make("%", make("-", x, first), number(abs(step))), ZERO)]
        rise = make("-", chain[-1], chain[0]) if runs[1] and not runs[0][1:] and not runs[1][1:] else None
        return conjunction(*within, *in_step), rise


def _falls(rise: Term, own: Term, others: Sequence[Term]) -> bool:
    """Whether a list whose step is not given goes down as the parameters grow, or can never go up."""
    form = linear_form(_unrounded(rise))
    slopes = [c for atom, c in form.items() if atom is not None]
    if all(c > 0 for c in slopes):
        return not slopes and form.get(None, 0) < 0
    if all(c < 0 for c in slopes) and all(x.kind is PARAMETER for x in rise.variables):
        return True
    with contextlib.suppress(TooHard):
        never, up, down = Sums().never, make("<", ZERO, rise), make("<", rise, ZERO)
        far_out = [*others, *(make("<", number(LARGE), x) for x in rise.variables if x.kind is PARAMETER)]
        return never(*others, own, up) or (never(*far_out, up) and not never(*far_out, down))
    return False


def _shares_bounds(before: Term, after: Term, conditions: Sequence[Term]) -> bool:
    """Whether the comparisons round a comma are as in `1 <= i, j <= n`, where j has no lower bound of its own."""
    way = next((way for way in (("<", "<="), (">", ">=")) if before.op in way and after.op in way), None)
    if way is None:
        return False
    (bound, x), (y, _) = before.args, after.args
    if not (x.op == y.op == "var" and x.kind is y.kind) or x in after.variables or y in before.variables:
        return False
    has_its_own = any(c.op in ("<", "<=", ">", ">=") and c.args[c.op in way] is y for c in conditions)
    return not has_its_own and (x.kind is not PARAMETER or bound.value is not None)


def _unrounded(term: Term) -> Term:
    if term.op in ("floor", "ceil"):
        return _unrounded(term.args[0])
    return make(term.op, *map(_unrounded, term.args)) if term.op in ("+", "-", "*", "/", "neg") else term


def _ends_a_condition(found: list[Token], relation: int, tokens: list[Token]) -> bool:
    """As the `mod` that comes next does in `for n = 0, m mod 4`, and not in `for i mod 2 = j mod 2`."""
    before = [token.kind for token in found[:relation]]
    ahead = [token.kind for token in tokens if token.column > found[-1].column][2:3]
    return "for" in before and "%" not in before[-3:] and ahead in ([","], ["and"], ["or"], ["end"])


def _ends_a_sum_or_number(tokens: list[Token]) -> bool:
    """Whether the last operand is a number alone, or has a + or a - before it."""
    depth, operand = 0, list[str]()
    for kind in (token.kind for token in reversed(tokens)):
        depth += (kind in (")", "]", "}", "⌋", "⌉")) - (kind in ("(", "[", "{", "⌊", "⌈"))
        if depth < 0 or (not depth and (kind in (",", "for") or PRECEDENCE.get(kind, SUM + 1) <= SUM)):
            return operand == ["number"] or kind in ("+", "-")
        operand.append(kind)
    return False
