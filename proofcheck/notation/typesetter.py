"""Typesets terms as LaTeX and as MathML, by one walk with two sets of building blocks."""

import re
from html import escape

from proofcheck.kernel.terms import INTEGER, REAL, Term, conjuncts, subterms
from proofcheck.notation.forms import form_of, opened
from proofcheck.notation.precedence import AND, COMPARE, IFF, IMPLIES, NOT, OR, PRECEDENCE, PRODUCT, SIGN, SUM
from proofcheck.notation.printer import chained, quantified, quantifier_of

_SYMBOLS = {
    "!=": (r"\ne", "≠"),
    "<=": (r"\le", "≤"),
    ">=": (r"\ge", "≥"),
    "=>": (r"\Rightarrow", "⇒"),
    "<=>": (r"\Leftrightarrow", "⇔"),
    "-": ("-", "−"),
    "*": (r"\cdot", "⋅"),
    "%": (r"\bmod", "mod"),
    "forall": (r"\forall", "∀"),
    "exists": (r"\exists", "∃"),
    "sum": (r"\sum", "∑"),
    "max": (r"\max", "max"),
    "min": (r"\min", "min"),
    "count": (r"\#", "#"),
    "in": (r"\in", "∈"),
}
_FENCES = {"(": ("(", ")", "()"), "abs": ("|", "|", "||"), "floor": (r"\lfloor", r"\rfloor", "⌊⌋")}
_FENCES["ceil"] = (r"\lceil", r"\rceil", "⌈⌉")
_FENCES |= {"[": ("[", "]", "[]"), "{": (r"\{", r"\}", "{}")}
_ATOM = SIGN + 1


class Latex:
    def symbol(self, op: str) -> str:
        return f" {_SYMBOLS.get(op, (op,))[0]} "

    def word(self, text: str) -> str:
        return rf"\text{{ {text} }}"

    def number(self, digits: str) -> str:
        return digits

    def name(self, name: str, tex: str = "") -> str:
        return tex or (name if len(name) == 1 else r"\mathrm{" + name.replace("_", r"\_") + "}")

    def numbers(self, letter: str) -> str:
        return rf"\mathbb{{{letter}}}"

    def row(self, *parts: str) -> str:
        return "".join(parts)

    def negated(self, inner: str) -> str:
        return f"-{inner}"

    def fenced(self, kind: str, inner: str) -> str:
        left, right, _ = _FENCES[kind]
        tall = r"\frac" in inner or r"\begin" in inner
        return rf"\left{left} {inner} \right{right} " if tall else f"{left} {inner} {right} "

    def fraction(self, top: str, bottom: str) -> str:
        return rf"\frac{{{top}}}{{{bottom}}}"

    def subscripted(self, base: str, index: str) -> str:
        return f"{base}_{{{index}}}"

    def limits(self, op: str, below: str, above: str = "") -> str:
        return f"{_SYMBOLS[op][0]}_{{{below}}}" + (f"^{{{above}}} " if above else " ")

    def cases(self, rows: list[tuple[str, str]]) -> str:
        return r"\begin{cases}" + r" \\ ".join(f"{value} & {when}" for value, when in rows) + r"\end{cases}"


class MathML(Latex):
    def symbol(self, op: str) -> str:
        spacing = ' lspace="0.25em" rspace="0.25em"' if op == "%" else ""
        form = "" if op in ("forall", "exists", "count", "sum", "max", "min") else ' form="infix"'
        return f"<mo{form}{spacing}>{escape(_SYMBOLS.get(op, ('', op))[1])}</mo>"

    def word(self, text: str) -> str:
        return f"<mtext>\xa0{text}\xa0</mtext>"

    def number(self, digits: str) -> str:
        return f"<mn>{digits}</mn>"

    def name(self, name: str, tex: str = "") -> str:
        base, underscore, index = tex.partition("_")
        if underscore:
            return self.subscripted(self.name("", base), self.name("", index.removeprefix("{").replace("}}", "}")))
        if arrow := re.fullmatch(r"\\vec\{(\w)\}", tex):
            return f'<mover accent="true"><mi>{arrow[1]}</mi><mo stretchy="false" mathsize="60%">→</mo></mover>'
        text = (tex or name).replace(r"\phi", "ϕ").removeprefix("\\")
        if text.endswith("'"):
            return f"<msup>{self.name(text[:-1])}<mo>′</mo></msup>"
        return self.number(text) if text.isdigit() else f"<mi>{escape(text)}</mi>"

    def numbers(self, letter: str) -> str:
        return f"<mi>{'ℝ' if letter == 'R' else 'ℤ'}</mi>"

    def row(self, *parts: str) -> str:
        return parts[0] if len(parts) == 1 else f"<mrow>{''.join(parts)}</mrow>"

    def negated(self, inner: str) -> str:
        return self.row("<mo>−</mo>", inner)

    def fenced(self, kind: str, inner: str) -> str:
        low = "" if "<mfrac" in inner or "<mtable" in inner else ' stretchy="false"'
        left, right = (f"<mo{low}>{fence}</mo>" for fence in _FENCES[kind][2])
        return self.row(left, inner, right)

    def fraction(self, top: str, bottom: str) -> str:
        return f"<mfrac>{top}{bottom}</mfrac>"

    def subscripted(self, base: str, index: str) -> str:
        return f"<msub>{base}{index}</msub>"

    def limits(self, op: str, below: str, above: str = "") -> str:
        sign = self.symbol(op)
        return f"<munderover>{sign}{below}{above}</munderover>" if above else f"<munder>{sign}{below}</munder>"

    def cases(self, rows: list[tuple[str, str]]) -> str:
        table = "".join(f"<mtr><mtd>{value}</mtd><mtd>{when}</mtd></mtr>" for value, when in rows)
        return self.row("<mo>{</mo>", f"<mtable>{table}</mtable>")


def latex(statement: Term) -> str:
    return re.sub(" +", " ", "".join(pieces(statement, Latex()))).strip()


def pieces(statement: Term, out: Latex) -> list[str]:
    """A statement, cut where a line may break."""
    front = []
    for kind, names in quantified(statement):
        listed = _between(out.symbol(","), [out.name(name) for name in names])
        numbers = out.numbers("R" if kind is REAL else "Z")
        front.append(out.row(out.symbol("forall"), *listed, out.symbol("in"), numbers, out.symbol(":")))
    return front + _broken_up(statement, out, 0)


def _broken_up(term: Term, out: Latex, lowest: int) -> list[str]:
    level = PRECEDENCE.get(term.op, _ATOM)
    if level == COMPARE >= lowest and any(
        part.op == "if" for part in subterms(term)
    ):  # cases need a line to themselves
        left, right = (typeset(side, out, COMPARE + 1) for side in term.args)
        return [out.row(left, out.symbol(term.op)), right]
    if level < lowest or level > AND:
        return [typeset(term, out, lowest)]
    if term.op == "and":
        groups, joint = [[_chain(group, out)] for group in chained(conjuncts(term))], out.word("and")
    else:
        groups = [_broken_up(arg, out, AND + 1 if term.op == "or" else level + 1) for arg in term.args]
        joint = out.word("or") if term.op == "or" else out.symbol(term.op)
    for group in groups[:-1]:
        group[-1] = out.row(group[-1], joint)
    return [piece for group in groups for piece in group]


def _between(separator: str, parts: list[str]) -> list[str]:
    return [item for part in parts for item in (separator, part)][1:]


def _chain(links: list[Term], out: Latex) -> str:
    more = (part for link in links[1:] for part in (out.symbol(link.op), typeset(link.args[1], out, SUM)))
    return out.row(typeset(links[0], out, AND + 1), *more)


def typeset(term: Term, out: Latex, lowest: int = 0) -> str:
    text, level = _layout(term, out)
    return out.fenced("(", text) if level < lowest else text


def _layout(term: Term, out: Latex) -> tuple[str, int]:
    op, args = term.op, term.args
    if op in ("num", "var"):
        return out.number(str(term.data)) if op == "num" else out.name(term.name), _ATOM
    if op in ("and", "or", "=>", "<=>"):
        return out.row(*_broken_up(term, out, 0)), {"and": AND, "or": OR, "=>": IMPLIES, "<=>": IFF}[op]
    if quantifier := quantifier_of(term):
        word, form, inside = quantifier
        return out.row(out.symbol(word), _binder(form, out), out.symbol(":"), typeset(inside, out, OR)), 0
    if form_of(term):
        return _form(term, out)
    if op == "if":
        rows = []
        while term.op == "if":
            rows.append((typeset(term.args[1], out), out.row(out.word("if"), typeset(term.args[0], out))))
            term = term.args[2]
        return out.cases([*rows, (typeset(term, out), out.word("otherwise"))]), _ATOM
    if op in _FENCES:
        return out.fenced(op, typeset(args[0], out)), _ATOM
    if op == "/":
        return out.fraction(typeset(args[0], out), typeset(args[1], out)), _ATOM
    if op == "neg":
        return out.negated(typeset(args[0], out, _ATOM)), SIGN
    if op == "not":
        return out.row(out.word("not"), typeset(args[0], out, COMPARE + 1)), NOT
    if op == "*" and args[0].op == "num" and args[1].op in ("app", "var"):
        return out.row(typeset(args[0], out), typeset(args[1], out)), PRODUCT
    if op in PRECEDENCE:
        level = PRECEDENCE[op]
        left = typeset(args[0], out, level + (level == COMPARE))
        return out.row(left, out.symbol(op), typeset(args[1], out, level + 1)), level
    return _application(term, out), _ATOM


def _binder(form: Term, out: Latex) -> str:
    bound, low, high, _ = opened(form)
    if bound.kind is not INTEGER:
        return out.name(bound.name)
    ends = out.row(typeset(low, out), out.symbol(","), typeset(high, out))
    return out.row(out.name(bound.name), out.symbol("in"), out.fenced("[", ends))


def _form(term: Term, out: Latex) -> tuple[str, int]:
    bound, low, high, inside = opened(term)
    if term.name == "count":
        members = out.row(_binder(term, out), out.symbol(":"), typeset(inside, out))
        return out.row(out.symbol("count"), out.fenced("{", members)), _ATOM
    sign = out.limits(term.name, _binder(term, out))
    if term.name == "sum" and bound.kind is INTEGER:
        sign = out.limits("sum", out.row(out.name(bound.name), out.symbol("="), typeset(low, out)), typeset(high, out))
    return out.row(sign, typeset(inside, out, PRODUCT)), SUM


def _application(term: Term, out: Latex) -> str:
    name = out.name(term.function.name, term.function.tex) if term.op == "app" else out.name(term.op)
    args = [typeset(arg, out) for arg in term.args]
    if term.op == "app" and term.function.letter and not term.args[0].opaque:
        args[0] = out.subscripted(out.name(term.function.letter), args[0])
    return out.row(name, out.fenced("(", out.row(*_between(out.symbol(","), args)))) if args else name
