"""The notation's grammar, by precedence climbing."""

import itertools
from fractions import Fraction
from functools import reduce

from proofcheck.errors import BadInput, nearest
from proofcheck.kernel.terms import COMPARISONS, INTEGER, REAL, Sort, Term, linear_form, make, number, variable
from proofcheck.notation.binders import WORDS, FormParser
from proofcheck.notation.forms import with_insides
from proofcheck.notation.powers import exact_power
from proofcheck.notation.precedence import COMPARE, IFF, NOT, PRECEDENCE, SIGN, SUM
from proofcheck.notation.tokens import MAX_DIGITS, NotationError, Token, symbol

MAX_NESTING = 40
MAX_DEGREE = 8
MAX_DIGITS_IN_ALL = 1500

_BRACKETS = {
    "(": (")", None),
    "[": ("]", None),
    "{": ("}", None),
    "|": ("|", "abs"),
    "\\lvert": ("\\rvert", "abs"),
    "⌊": ("⌋", "floor"),
    "⌈": ("⌉", "ceil"),
}
_BUILT_IN = ("floor", "ceil", "abs", "min", "max", "index", "even", "odd")
_ARITHMETIC = {"+", "-", "*", "/", "//", "%", "^", "<", "<=", ">", ">=", "in", "number"}
_FACTORS = {"name", "(", "⌊", "⌈", "\\lvert", "frac", "floor", "ceil", "abs", "min", "max", "sum"}


class UnknownName(NotationError):
    def __init__(self, text: str, column: int, name: str, hint: str) -> None:
        super().__init__(text, column, f"Unknown name {name}.{hint}")
        self.name = name


class NoSuchEdge(NotationError):
    """A pair whose ends are surely not consecutive."""


def _digits(term: Term) -> int:
    if term.value is None:
        return sum(map(_digits, term.args))
    return len(str(max(abs(term.value.numerator), term.value.denominator)))


class Parser(FormParser):
    def check_whole(self, term: Term) -> None:
        for token in self.summed:
            if symbol(token.text) in {free.name for free in term.variables}:
                raise self.error(token, f"{token.text} also stands outside this sum. Put the summand in brackets.")
        if sum(map(_digits, with_insides(term))) > MAX_DIGITS_IN_ALL:
            raise self.error(self.tokens[0], f"The numbers may have at most {MAX_DIGITS_IN_ALL} digits in all.")

    def finish(self, term: Term, truth: bool) -> Term:
        self.expect("end", "an operator or the end")
        self.check_whole(term)
        if truth and term.sort is not Sort.BOOL:
            raise self.error(self.tokens[-1], "This is a number, not a statement. Compare it with something.")
        if not truth and term.sort is Sort.BOOL:
            raise self.error(self.tokens[0], "This is a condition, where a number is wanted. Define one with '<=>'.")
        return term

    def new_variable(self, real: bool = False) -> Term:
        token = self.expect("name", "a variable")
        name = symbol(token.text)
        if self.scope.is_constant(name) or (real and name in self.scope.variables):
            raise self.error(token, f"{token.text} already has a meaning. Choose another name.")
        if self.spellings.setdefault(name, token.text) != token.text:
            raise self.error(token, f"{token.text} and {self.spellings[name]} are one symbol. Choose another name.")
        made = self.scope.variables.get(name) or variable(name, REAL if real else INTEGER)
        if self.variables.setdefault(name, made) is not made:
            raise self.error(token, f"{token.text} is declared both as an integer and as a real number.")
        return made

    def declares(self) -> bool:
        """Whether the `forall` ahead only names variables. With a range, it is a form."""
        ahead = itertools.takewhile(lambda token: token.kind != ":", self.tokens[self.at :])
        return all(token.kind != "in" for token in ahead)

    def quantifiers(self) -> None:
        while self.next.kind == "forall" and self.declares():
            self.at += 1
            real = self.accept("real") is not None
            self.new_variable(real)
            while self.accept(","):
                real = self.accept("real") is not None or real
                self.new_variable(real)
            self.expect(":", "':' after the variables")

    def head(self) -> tuple[str, tuple[Term, ...]]:
        name = self.expect("name", "the name being defined").text
        return name, tuple(self.listed(self.new_variable, ")")) if self.accept("(") else ()

    def expression(self, lowest: int = IFF) -> Term:
        self.nesting += 1
        if self.nesting > 3 * MAX_NESTING:
            raise self.error(self.next, f"Nested too deeply: the limit is {MAX_NESTING} levels.")
        start, left, previous = self.at, self.prefixed(), ""
        while True:
            token = self.next
            double_bar = not self.in_bars and self.text.startswith("||", token.column)
            op = "or" if double_bar else token.kind
            level = PRECEDENCE.get(op, 0)
            if level < lowest:
                break
            if level == COMPARE:
                left = self.comparisons(left, start)
                continue
            if op == previous == "<=>":
                raise self.error(token, "A chain of <=> can be read in two ways. Add brackets, or join pairs by 'and'.")
            previous = op
            self.at += 1 + double_bar
            right = self.divisor() if op in ("/", "//", "%") else self.expression(level if op == "=>" else level + 1)
            left = self.build(token, "/" if op == "//" else op, left, right)
            if op == "//":
                left = self.build(token, "floor", left)
        self.nesting -= 1
        return left

    def comparisons(self, left: Term, start: int) -> Term:
        if token := self.accept("in"):
            self.expect("[", "an interval [a, b]")
            low = self.expression(SUM)
            self.expect(",")
            high = self.expression(SUM)
            self.expect("]")
            return self.build(token, "and", self.build(token, "<=", low, left), self.build(token, "<=", left, high))
        links = []
        while token := self.accept(*COMPARISONS):
            before, start = self.tokens[start : self.at - 1], self.at
            right = self.expression(SUM)
            self.check_sides(token, (before, left), (self.tokens[start : self.at], right))
            if left.sort is right.sort is Sort.BOOL and token.kind in ("=", "!="):
                same = self.build(token, "<=>", left, right)
                links.append(same if token.kind == "=" else make("not", same))
            else:
                links.append(self.build(token, token.kind, left, right))
            left = right
        return self.build(self.next, "and", *links)

    def check_sides(self, relation: Token, *sides: tuple[list[Token], Term]) -> None:
        """Refuse comparisons that would parse, but not as they were meant."""
        left, right = ([t for t in tokens if t.kind == "%"] for tokens, _ in sides)
        if relation.kind in ("=", "!=") and not left and right and right[-1].text in ("mod", r"\mod"):
            raise self.error(right[-1], "This may be a congruence or a remainder. Write (a - b) % n = 0, or a = b % n.")
        vertices = [tokens[0].kind == "subscripted" for tokens, _ in sides]
        ranged = all(vertices) and all(term.ranged for _, term in sides)
        if any(vertices) and not ranged and not any(term.opaque for _, term in sides):
            letter, others = min(self.scope.subscripted), [name for name, v in self.scope.variables.items() if v.opaque]
            problem = f"A vertex {letter}_i can be compared only with {' or '.join(others)}."
            raise self.error(relation, f"{problem} Compare the indices instead.")

    def divisor(self) -> Term:
        sign = self.accept("-")
        term = self.power()
        if self.next.kind in {*_FACTORS, "[", "number"}:
            raise self.error(self.next, "It is unclear whether this factor is part of the divisor. Add brackets.")
        return self.build(sign, "neg", term) if sign else term

    def prefixed(self) -> Term:
        if token := self.accept("not"):
            return self.build(token, "not", self.expression(NOT))
        if token := self.accept("-", "+"):
            operand = self.expression(SIGN)
            negated = self.build(token, "neg", operand)
            return negated if token.kind == "-" else operand
        term = self.power()
        # 2k1 and 2(m + 1) are products, but two names in a row are a slip.
        while term.sort is not Sort.BOOL and self.juxtaposed():
            term = self.build(self.next, "*", term, self.power())
        return term

    def juxtaposed(self) -> bool:
        before = self.tokens[self.at - 1].kind
        if self.next.kind == "|":
            return before == "number" and not self.in_bars and not self.text.startswith("||", self.next.column)
        if self.next.kind in ("[", "number"):  # 2[n + 1] and (n + 1)2, but a[i] may be an entry of a list
            return before in (")", "]") or (before == "number" and self.next.kind == "[")
        if before == "number" and self.kinds_ahead(7) == ["frac", "{", "number", "}", "{", "number", "}"]:
            raise self.error(self.next, "A number before a fraction may be added to it or multiply it. Write + or *.")
        return self.next.kind in _FACTORS and not before == self.next.kind == "name"

    def power(self) -> Term:
        base = self.atom()
        token = self.accept("^")
        if token is None:
            return base
        exponent = self.atom().value
        if base.op == "var" and self.kinds_ahead(3)[::2] == ["(", ")"]:
            raise self.error(token, f"{base.name} is a number here, not a function. For a product, write *.")
        if base.value is not None and exponent is not None:
            try:
                value = exact_power(base.value, exponent)
            except BadInput as error:
                raise self.error(token, str(error)) from None
            return self.build(token, "and", number(value))
        if exponent is None or exponent.denominator != 1 or not 1 <= exponent <= MAX_DEGREE:
            raise self.error(token, f"This exponent must be a whole number from 1 to {MAX_DEGREE}.")
        return reduce(lambda product, _: self.build(token, "*", product, base), range(int(exponent) - 1), base)

    def atom(self) -> Term:
        self.nesting += 2
        if self.nesting > 3 * MAX_NESTING + 3:
            raise self.error(self.next, f"Nested too deeply: the limit is {MAX_NESTING} levels.")
        term = self.plain_atom()
        self.nesting -= 2
        return term

    def plain_atom(self) -> Term:
        if token := self.accept("number"):
            if len(token.text) > MAX_DIGITS:
                raise self.error(token, f"Numbers may have at most {MAX_DIGITS} digits.")
            return number(Fraction(token.text))
        if form := self.form_ahead():
            return form
        if token := self.accept("true", "false"):
            return make(token.kind)
        if token := self.accept("name"):
            return self.named(token)
        if token := self.accept("subscripted"):
            return self._subscript(token)
        if token := self.accept(*_BRACKETS):
            return self._bracketed(token)
        if token := self.accept("frac"):
            return self.build(token, "/", self.atom(), self.atom())
        if token := self.accept("if"):
            condition = self.expression()
            self.expect("then")
            then = self.expression()
            self.expect("else")
            return self.build(token, "if", condition, then, self.expression(IFF if then.sort is Sort.BOOL else SUM))
        if token := self.accept(*_BUILT_IN):
            return self.built_in(token)
        return self.unexpected("a number, a name or a bracket")  # type: ignore[no-any-return]

    def _subscript(self, letter: Token) -> Term:
        before, index = self.tokens[self.at - 2].kind, self.atom()
        if _ARITHMETIC.intersection([before, self.next.kind]) or (before == "," and self.next.kind != "\\}"):
            hint = " The path edge after u_i has the label phi(i)." if "phi" in self.scope.functions else ""
            raise self.error(letter, f"This is a vertex, where a number is wanted.{hint}")
        return index

    def _bracketed(self, opening: Token) -> Term:
        closing, op = _BRACKETS[opening.kind]
        inner, *more = self.listed(self.expression, closing)
        if more:
            raise self.error(opening, "These brackets hold a list, where one value is wanted.")
        if opening.kind == "[" and inner.sort is Sort.REAL:
            raise self.error(opening, "Some write [x] for the floor of x. Write floor(x), or use round brackets.")
        return self.build(opening, op, inner) if op else inner

    def built_in(self, token: Token) -> Term:
        opening = self.accept("(", "{", "\\{") or self.unexpected("'('")
        args = self.listed(self.expression, {"(": ")", "{": "}", "\\{": "\\}"}[opening.kind])
        if token.kind in ("min", "max") and len(args) > 1:
            return reduce(lambda left, right: self.build(token, token.kind, left, right), args)
        if token.kind in ("even", "odd"):
            if len(args) > 1:
                raise self.error(token, f"'{token.kind}' takes 1 argument, not {len(args)}.")
            return make("=", self.build(token, "%", args[0], number(2)), number(int(token.kind == "odd")))
        return self.build(token, token.kind, *args)

    def named(self, token: Token) -> Term:
        name = symbol(token.text)
        overloads = self.scope.functions.get(self.scope.resolve(name), {})
        if name in self.variables and not (overloads and self.next.kind == "(" and name not in self.scope.hideable):
            if self.kinds_ahead(3)[::2] == ["(", ")"]:
                raise self.error(token, f"{token.text} is a number here, not a function. For a product, write *.")
            return self.variables[name]
        if not overloads:
            hint = nearest(token.text, [*self.scope.names(), *self.variables, *_BUILT_IN, *WORDS])
            if len(name) == 1 and self.next.kind != "(":
                hint += f" For a variable of your own, begin with 'forall {name}:'."
            raise UnknownName(self.text, token.column, token.text, hint)
        args = self.listed(self.argument, ")") if any(overloads) and self.accept("(") else []
        if len(args) not in overloads or (not args and self.next.kind == "("):
            forms = (f"{f.name}({', '.join(p.name for p in f.params)})".removesuffix("()") for f in overloads.values())
            raise self.error(token, f"Wrong number of arguments. Write {' or '.join(forms)}.")
        return self.build(token, "app", *args, data=overloads[len(args)])

    def argument(self) -> Term:
        """A number, or a pair of consecutive ones such as {u_i, u_{i+1}}, which stands for the first."""
        token = self.accept("\\{")
        if token is None:
            return self.expression()
        ends = self.listed(self.expression, "\\}")
        gap = linear_form(self.build(token, "-", ends[-1], ends[0]))
        if len(ends) == 2 and gap.keys() <= {None} and abs(gap.get(None, 0)) != 1:
            raise NoSuchEdge(self.text, token.column, "The two ends of this pair must be consecutive.")
        if len(ends) != 2 or gap not in ({None: 1}, {None: -1}):
            raise self.error(token, "The two ends of this pair must be consecutive.")
        return ends[0] if gap[None] == 1 else ends[1]
