"""Spells LaTeX maths in our notation, the way TeX would read it: ab is a product, and \\frac12 is a half."""

import math
import re
from collections.abc import Mapping

from proofcheck.errors import BadInput
from proofcheck.latex.tex.signs import GAPS, SIZES, TEXT, split
from proofcheck.latex.tex.tokens import Stream, TexToken, commands, source
from proofcheck.notation.parser import parse_term
from proofcheck.notation.scope import Scope
from proofcheck.notation.tokens import GREEK, KEYWORDS, MAX_DIGITS, MAX_LENGTH, symbol

LARGEST_FACTOR_COUNT = 400  # more factors than this give too many digits anyway
_NAMES = commands(" ".join([*GREEK, "ell", "deg"]))
_UPRIGHT = commands("mathrm mathit mathsf operatorname") | TEXT
_FRACTIONS, _BINOMIALS = commands("frac dfrac tfrac cfrac"), commands("binom dbinom tbinom")
_TAKES_A_GROUP = re.compile(r"\\(?:floor|ceil|abs|min|max)(?: \*)?$")
_MAY_BE_A_FUNCTION = "{} stands before a bracket, and may be a function. If this is a product, write \\cdot."


class Speller:
    """Spells the sides of one link, and notes how their names are used."""

    def __init__(self, scope: Scope, aliases: Mapping[str, str], knows_d: bool) -> None:
        """`aliases` has, by symbol, what a name stands for. That of i_ is a function of whatever subscript i has."""
        self.scope, self.aliases, self.knows_d = scope, aliases, knows_d
        self.numbers: dict[str, None] = {}  # the names that stand as numbers, in order
        self.factors: set[str] = set()  # those before a bracket, which were taken to multiply it
        self.summed: set[str] = set()  # the letters that a sum runs over
        self.thousands = False  # a comma in a number was taken to part thousands, and may be a decimal comma

    def require_plain_factors(self) -> None:
        """A letter before a bracket is a number only if it also stands as one."""
        if unclear := self.factors - self.numbers.keys():
            raise BadInput(_MAY_BE_A_FUNCTION.format(min(unclear)))

    def spelled(self, tokens: list[TexToken]) -> str:
        if len(tokens) > MAX_LENGTH:
            raise BadInput(f"It is longer than the limit of {MAX_LENGTH} tokens.")
        sides, infix = split(tokens, {r"\choose", r"\over"})
        if len(infix) == 1:
            top, bottom = map(self.spelled, sides)
            return _binomial(top, bottom) if infix[0].text == r"\choose" else rf"\frac{{{top}}}{{{bottom}}}"
        stream, after_name = Stream([t for t in tokens if t.text not in {*GAPS, r"\ensuremath"}]), False
        parts: list[str] = []
        while stream:
            text, is_name = stream.pop().text, False
            if text in SIZES:
                stream.accept(".")
                continue
            if text == " ":
                continue
            if text == "{" and not _TAKES_A_GROUP.search(" ".join(parts[-2:])):
                group = stream.until("}")
                if not split(group, {r"\choose", r"\over"})[1]:
                    stream.push(group)  # braces print nothing, so they are no brackets
                    continue
                text = self.spelled(group)
            elif text.isalpha() or text in _NAMES or text in _UPRIGHT or text == r"\vec":
                text, is_name = self._name(text, stream)
            else:
                text = self._sign(text, stream, parts)
            parts += ["*", text] if is_name and after_name else [text]
            after_name = is_name
        return " ".join(parts)

    def _argument(self, stream: Stream) -> str:
        return self.spelled(stream.argument())

    def _sign(self, text: str, stream: Stream, parts: list[str]) -> str:
        """Anything that begins with no letter. What it applies to is taken off the `parts` so far."""
        if text.isdigit() or (text == "." and stream.peek().isdigit()):
            is_listed = bool(re.search(r"(?:min|max|\[)[^)\]]*$", "".join(parts[-20:])))
            return self._numeral(text, stream, is_listed)
        if text in _FRACTIONS:
            return rf"\frac{{{self._argument(stream)}}}{{{self._argument(stream)}}}"
        if text == "^":
            exponent = self._argument(stream)
            if re.fullmatch(r"\( \w+ \)", exponent):
                raise BadInput("An exponent in brackets may count derivatives, or be an index.")
            return f"^{{{exponent}}}"
        if text == r"\sqrt":
            degree = self.spelled(stream.option() or [TexToken("2")])
            return f"(({self._argument(stream)})^{{1/({degree})}})"
        if text in _BINOMIALS:
            return _binomial(self._argument(stream), self._argument(stream))
        if text in (r"\sum", r"\max", r"\min") and "_" in {token.text for token in stream.ahead(8)}:
            return self._with_limits(text, stream)
        if text == r"\gcd":
            return self._of_a_list("gcd", stream)
        if text == ")" and re.fullmatch(r"[A-Za-z]|\\[a-z]+", _bracket_ahead(stream) or ""):
            raise BadInput(_MAY_BE_A_FUNCTION.format("A bracket"))
        if text == r"\log" and stream.accept("_"):
            return self._logarithm(stream)
        if text == "!":
            return _factorial(_last_operand(parts))
        if text == r"\%" and re.fullmatch(r"[0-9.]+", " ".join(parts)) and not stream:
            return f"({parts.pop()}/100)"
        if text in ("&", r"\%", r"\to", r"\rightarrow"):  # the notation would give these another meaning
            raise BadInput(f"{text} is not part of the notation.")
        return text

    def _numeral(self, first: str, stream: Stream, is_listed: bool = False) -> str:
        """Digits may be grouped in threes. Any other gap between them is no part of a number."""
        ahead = "".join(t.text if len(t.text) == 1 else "\\" for t in stream.ahead(400))
        grouped = re.match(r"[1-9][0-9]{0,2}(?:(?:,|\{,\}| )[0-9]{3})+(?:\.[0-9]+)?(?![0-9])", first + ahead)
        text = grouped[0] if grouped and not is_listed else re.split("[^0-9.]", first + ahead)[0]
        for _ in text[1:]:
            stream.pop()
        if re.match(" *[0-9]", ahead[len(text) - 1 :]):
            raise BadInput("Digits with a space between them may be one number, a mixed number or a list.")
        if re.match("0[0-9]", text):
            raise BadInput("A numeral that begins with 0 may be a string of digits.")
        self.thousands |= text.count(",") == 1 and "." not in text
        digits = re.sub("[ ,{}]", "", text)
        return f"0{digits}" if digits[0] == "." else digits

    def _logarithm(self, stream: Stream) -> str:
        base = self._argument(stream)
        stream.take_while(lambda token: token.text == " ")
        number = self._numeral(stream.pop().text, stream) if stream.peek().isdigit() else ""
        number = number or (self.spelled(stream.until(")")) if stream.accept("(") else "")
        stands_alone = source(stream.ahead(3))[:1] in ("", "+", "-")  # else more may belong to it
        return _logarithm(base, number) if stands_alone else r"\log"

    def _with_limits(self, sign: str, stream: Stream) -> str:
        limits = {}
        while mark := next(filter(stream.accept, "_^"), None):
            limits[mark] = stream.argument()
        before = set(self.numbers)
        below = self.spelled(limits.get("_", []))
        # Under a sum a letter counts in whole numbers. Under max it may be real, and so must be declared.
        if sign == r"\sum" and (letter := re.match(r"(?:.* (?:<|\\le\w*) )?(\w+) (?:=|<|\\le|\\in)", below)):
            self.summed |= {letter[1]} - before
        above = f"^{{{self.spelled(limits['^'])}}}" if "^" in limits else ""
        return f"{sign}_{{{below}}}{above}" if limits else sign

    def _of_a_list(self, name: str, stream: Stream) -> str:
        any(map(stream.accept, SIZES))
        if not stream.accept("("):
            raise BadInput(f"{name} needs round brackets.")
        values = [_whole(self.spelled(part), name) for part in split(stream.until(")"), {","})[0]]
        return _spelled(math.gcd(*values) if name == "gcd" else math.lcm(*values))

    def _name(self, start: str, stream: Stream) -> tuple[str, bool]:
        """The spelling, and whether another name after it would multiply it."""
        base = start
        if start in _UPRIGHT or start == r"\vec":
            base = rf"{start}{{{source(stream.argument())}}}"
        if symbol(base) in ("gcd", "lcm"):
            return self._of_a_list(symbol(base), stream), True
        if symbol(base) in KEYWORDS:
            return symbol(base), False
        primes = _primes(stream)
        index = stream.argument() if stream.accept("_") else []
        primes += _primes(stream)
        name = symbol(f"{base}_{{{source(index)}}}{primes}" if index else base + primes)
        inside = _bracket_ahead(stream)
        overloads = self.scope.functions.get(self.scope.resolve(name), {})
        if inside is not None and any(overloads):
            if name == "d" and re.match(r"[uv](?![A-Za-z])", inside) and not self.knows_d:
                raise BadInput("d of a vertex may be its degree. Our d(i) counts only the edges off the path.")
            return name, True
        if inside is not None and re.fullmatch(r"\\?\w+|.*,.*", inside):
            raise BadInput(_MAY_BE_A_FUNCTION.format(name))
        times = "" if inside is None or "^" in [t.text for t in stream.ahead(2)] else " *"
        if name in self.aliases:
            return self.aliases[name] + times, True
        if name in self.aliases.values():
            raise BadInput(f"The hypotheses that we know here are not about {name}.")
        if index and f"{base}_" in self.aliases:
            return f"{self.aliases[base + '_']}({self.spelled(index)})", True
        if base in self.scope.subscripted and index and not primes and name not in self.scope.variables:
            return f"{base}_{{{self.spelled(index)}}}", True
        if not re.fullmatch(r"(?:[A-Za-z0-9_']|\\\w+\{\w\})+", name):
            raise BadInput(f"{name} is an entry of a sequence, or a symbol that we do not know.")
        if inside is None or overloads:
            self.numbers[name] = None
        else:
            self.factors.add(name)
        return name + times, True


def _primes(stream: Stream) -> str:
    return "".join(token.text for token in stream.take_while(lambda token: token.text in "' ")).replace(" ", "")


def _bracket_ahead(stream: Stream) -> str | None:
    """The start of what is inside a round bracket, if one comes next or just after an exponent."""
    ahead = "".join(t.text for t in stream.ahead(60) if t.text not in {" ", *SIZES})
    found = re.match(r"\}*(?:\^(?:\{[^{}]*\}|[^{]))?\{*\(([^)]*)", ahead)
    return re.sub("[{}]", "", found[1]) if found else None


def _last_operand(parts: list[str]) -> str:
    """Takes a numeral or a bracket off the end."""
    if parts and parts[-1].isdigit():
        return parts.pop()
    depth = 0
    for place in reversed(range(len(parts)) if parts[-1:] == [")"] else ()):
        depth += (parts[place] == ")") - (parts[place] == "(")
        if depth == 0:
            operand, parts[place:] = " ".join(parts[place:]), []
            return operand
    raise BadInput("Only the factorial of a number is read.")


# Functions of whole numbers that the notation lacks. Each takes spelled arguments, and gives its value spelled.


def _whole(text: str, what: str) -> int:
    try:
        value = parse_term(text, Scope()).value
    except BadInput:
        value = None
    if value is None or value.denominator != 1:
        raise BadInput(f"Only the {what} of whole numbers is read.")
    return int(value)


def _spelled(value: int | None) -> str:
    if value is None or value >= 10**MAX_DIGITS:
        raise BadInput(f"Numbers may have at most {MAX_DIGITS} digits.")
    return f"(+{value})"


def _factorial(text: str) -> str:
    n = _whole(text, "factorial")
    if n < 0:
        raise BadInput("A negative number has no factorial.")
    return _spelled(math.factorial(n) if n <= LARGEST_FACTOR_COUNT else None)


def _binomial(top: str, bottom: str) -> str:
    n, k = _whole(top, "binomial coefficient"), _whole(bottom, "binomial coefficient")
    if min(n, k) < 0:
        raise BadInput("Authors differ on binomial coefficients of negative numbers.")
    return _spelled(math.comb(n, k) if min(k, n - k) <= LARGEST_FACTOR_COUNT else None)


def _logarithm(base: str, text: str) -> str:
    b, n = _whole(base, "logarithm"), _whole(text, "logarithm")
    if min(b - 1, n) < 1 or b ** (exponent := round(math.log(n, b))) != n:
        raise BadInput("Only logarithms that are whole numbers are read.")
    return _spelled(exponent)
