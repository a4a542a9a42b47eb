"""The grammar of conditions as papers write them: lists with dots, `i odd`, and congruences."""

from __future__ import annotations

import itertools
import re
from fractions import Fraction

from proofcheck.families.indices import rounded
from proofcheck.kernel.terms import Sort, Term, conjunction, linear_form, make, number
from proofcheck.notation.forms import ONE, ZERO
from proofcheck.notation.grammar import Parser
from proofcheck.notation.precedence import IFF, PRECEDENCE, SUM
from proofcheck.notation.tokens import Token

SIGNS = {
    "...": r"\.\.\.|…|⋯|\\[lc]?dots\b",
    "≡": r"≡|\\equiv\b",
    "≢": r"≢|\\not\\equiv\b",
    "(mod": r"\(\s*\\?mod(?![A-Za-z])",
    "\\pmod": r"\\pmod\b",
    "for": r"(?<![\\\w])for\b(?!_)",
}
_POSTFIX = ("odd", "even")
_MODULI = ("(mod", "\\pmod")


class ConditionParser(Parser):
    def with_relations(self, tokens: list[Token]) -> list[Token]:
        """`i odd` and `n ≡ 0 (mod 4)` become relations, which the grammar takes as it takes `in`."""
        found: list[Token] = []
        waiting: list[int] = []  # the places of those = and ≡ that a modulus could belong to
        for token, following in itertools.pairwise([*tokens, tokens[-1]]):
            is_word = token.kind == "%" and token.text.endswith("mod")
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
            elif is_word and _ends_a_sum_or_number(found):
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
        while self.accept("," if found else "for"):
            token, condition = self.next, self.statement()
            if found and _shares_bounds(found[-1], condition):
                raise self.error(token, "These bounds may be meant for both letters. Give each letter its own two.")
            is_start = condition.op == "=" and condition.args[0].op == "var"
            found.append(self._listed(token, *condition.args) if is_start else condition)
        self.expect("end", "a comma or the end" if found else "'for' or the end")
        return conjunction(*found)

    def _listed(self, token: Token, x: Term, first: Term) -> Term:
        """`i = 1, 3, ..., n` or `i = 1, 2, n`, whose first value has been read."""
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
        if odd := re.search(
            r"[0-9],[0-9]{3}\b|(?<![\w.)])[0-9]+ +[(\[][0-9]+[)\]]", self.text[token.column : self.next.column]
        ):
            raise self.error(token, f"'{odd[0]}' can be read in two ways. Write 1000, or '1, 100', or '(mod 4)'.")
        if len(runs) == 1:
            return make("or", *(make("=", x, value) for value in runs[0]))
        steps = [linear_form(make("-", b, a)) for run in runs for a, b in itertools.pairwise(run)] or [linear_form(ONE)]
        step, is_even = steps[0].get(None, Fraction(0)), all(other == steps[0] for other in steps)
        if (
            len(runs) > 2
            or not (runs[1] or runs[0][1:])
            or not is_even
            or steps[0].keys() != {None}
            or step.denominator != 1
        ):
            mend = "Write it as 'i = 1, ..., n' or 'i = 1, 3, ..., n'."
            raise self.error(token, f"This list has no constant step. {mend}")
        first = rounded("ceil" if step > 0 else "floor", first)
        bounds = [(first, x), *((x, last) for last in runs[1][-1:])]
        for last in runs[1][-1:]:
            length = linear_form(_unrounded(make("-", last, first)))
            leading = [c for atom, c in length.items() if atom is not None] or list(length.values())
            if leading and all(c * step < 0 for c in leading):
                raise self.error(token, "This list runs against its step. Give that, as in 'i = n, n - 1, ..., 1'.")
        in_step = [] if abs(step) == 1 else [make("=", make("%", make("-", x, first), number(abs(step))), ZERO)]
        within = [make("<=", a, b) for a, b in (bounds if step > 0 else [pair[::-1] for pair in reversed(bounds)])]
        return conjunction(*within, *in_step)


def _shares_bounds(first: Term, second: Term) -> bool:
    """As in `1 <= i, j <= n`."""
    if not {first.op, second.op} <= {"<", "<="}:
        return False
    (low, x), (y, _) = first.args, second.args
    return low.value is not None and x.op == y.op == "var" and x is not y and x.kind is y.kind


def _unrounded(term: Term) -> Term:
    if term.op in ("floor", "ceil"):
        return _unrounded(term.args[0])
    return make(term.op, *map(_unrounded, term.args)) if term.op in ("+", "-", "*", "/", "neg") else term


def _ends_a_sum_or_number(tokens: list[Token]) -> bool:
    """Whether the last operand is a number alone, or has a + or a - before it."""
    depth, operand = 0, list[str]()
    for kind in (token.kind for token in reversed(tokens)):
        depth += (kind in (")", "]", "}", "⌋", "⌉")) - (kind in ("(", "[", "{", "⌊", "⌈"))
        if depth < 0 or (not depth and (kind in (",", "for") or PRECEDENCE.get(kind, SUM + 1) <= SUM)):
            return operand == ["number"] or kind in ("+", "-")
        operand.append(kind)
    return False
