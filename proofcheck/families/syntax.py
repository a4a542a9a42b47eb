"""The grammar of one line of a family file: the notation, with vertices and edges."""

from __future__ import annotations

import itertools
import re
from collections.abc import Collection, Mapping
from functools import lru_cache
from typing import Any

from proofcheck.errors import nearest
from proofcheck.families import family
from proofcheck.families.conditions import SIGNS, ConditionParser
from proofcheck.families.family import VERTEX, Range, over, vertex_name
from proofcheck.families.indices import Unbounded, ranges_of
from proofcheck.kernel.terms import INTEGER, Sort, Term, make, number, variable
from proofcheck.notation.forms import form_of, opened, scaled_up, with_insides
from proofcheck.notation.precedence import IFF, OR
from proofcheck.notation.scope import Scope
from proofcheck.notation.tokens import NotationError, Token, symbol

MOST_INDICES = 6
MOST_DEGREE = 12
MOST_SUMS = 100
MOST_BOUND = 4  # vertices and edges, one inside the other
LETTERS = r"(?:[A-Za-z][A-Za-z0-9]*|\\[a-z]+)['′’]*"
OURS = {"f": family.VERTEX_LABEL, "s": family.SUM, "os": family.ORIENTED_SUM, "deg": family.DEGREE}
COUNTS = {"V": family.ORDER, "E": family.SIZE}
_ARROWS = ("->", "→", "⟶", r"\to", r"\rightarrow")
_OWN_SIGNS = SIGNS | {"--": "—|⸺", "=>": "⟶"}
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉ᵢⱼₖₘₙ", "0123456789ijkmn")


@lru_cache(maxsize=4096)
def degree(term: Term) -> int:
    if form_of(term):
        return (1 + degree(opened(term)[3])) * max(1, *map(degree, opened(term)[1:3]))
    if term.op in ("var", "app"):
        return 1
    return sum(map(degree, term.args)) if term.op == "*" else max(map(degree, term.args), default=0)


def _own_tokens(text: str, vertices: Collection[str]) -> list[Token]:
    """What the notation has no token for, or would cut differently."""
    found = [Token(kind, m[0], m.start()) for kind, sign in _OWN_SIGNS.items() for m in re.finditer(sign, text)]
    found = [token for token in found if token.kind != "≡" or not text[: token.column].endswith(r"\not")]
    for m in re.finditer(rf"(?<![A-Za-z\\_])({LETTERS})(_|[₀-₉]+|[ᵢⱼₖₘₙ])", text):
        if symbol(m[1]) in vertices:
            found += [Token("name", m[1], m.start()), Token("_", m[2], m.start(2))]
    return found


class LineParser(ConditionParser):
    """Reads a line from a column on. `known` are the parameters and abbreviations; in a property there are none."""

    def __init__(
        self, text: str, start: int, known: Mapping[str, Term] | None, vertices: Mapping[str, Collection[int]]
    ) -> None:
        plain = " " * start + text[start:]
        own = _own_tokens(plain, vertices)
        for token in own:
            plain = plain[: token.column] + " " * len(token.text) + plain[token.column + len(token.text) :]
        try:
            super().__init__(plain, Scope())
        except NotationError as error:
            raise NotationError(text, error.column, error.problem) from None
        for token in [token for token in own if token.kind == "_" and token.text != "_"]:
            index = token.text.translate(_SUBSCRIPTS)
            own.append(Token("number" if index.isdigit() else "name", index, token.column))
        self.text, self.vertices, self.has_indices = text, vertices, known is not None
        self.tokens = self.with_relations(sorted([*self.tokens, *own], key=lambda token: token.column))
        self.variables = dict(known or {})
        self.bound_vertices: dict[str, Term] = {}
        self.depth = 0
        self.first_seen: dict[Term, Token] = {}

    def build(self, token: Token, op: str, *args: Term, data: Any = None) -> Term:
        if op in ("/", "%") and args[1].value is None and args[1].sort is not Sort.BOOL:
            mend = "To wrap an index round, use 'where', as in 'where u(n + 1) = u(1)'; or split the range into cases."
            raise self.error(token, f"A divisor must be a constant. {mend}")
        if (
            op in ("=", "!=", "index")
            and any(arg.opaque for arg in args)
            and not (args[0].opaque and args[1:] and args[1].opaque)
        ):
            raise self.error(token, "A vertex is no number. Compare it with a vertex, or take its label f(...).")
        term = super().build(token, op, *args, data=data)
        if op == "*" and degree(term) > MOST_DEGREE:
            raise self.error(token, f"A product may have degree {MOST_DEGREE} at most. Use a lower power.")
        return term

    def check_whole(self, term: Term) -> None:
        if any(itertools.islice(with_insides(term), 3 * MOST_SUMS, None)) or degree(term) > MOST_DEGREE:
            limits = f"{MOST_SUMS} sums, and degree {MOST_DEGREE}"
            raise self.error(self.tokens[0], f"Written out, a line may have {limits}. Make it simpler.")
        super().check_whole(term)

    def vertex(self) -> Term:
        token = self.expect("name", "a vertex")
        name, shapes = symbol(token.text), self.vertices.get(symbol(token.text))
        if name in self.bound_vertices and not (shapes and self.next.kind in ("(", "_")):
            return self.bound_vertices[name]
        if shapes is None:
            known = [*self.vertices, *self.bound_vertices]
            hint = f"The names of vertices are {', '.join(known)}." if known else "Begin with 'forall vertex x:'."
            raise self.error(token, f"{token.text} is no vertex. {hint}")
        indices = self.indices()
        if shapes and len(indices) not in shapes:
            wanted = " or ".join(f"{name}({', '.join('ijkabc'[:count])})".removesuffix("()") for count in shapes)
            raise self.error(token, f"Wrong number of indices. Write {wanted}, or list this in a 'vertices' line.")
        if len(indices) > MOST_INDICES:
            raise self.error(token, f"A vertex may have {MOST_INDICES} indices at most. Use fewer.")
        return vertex_name(name, len(indices))(*indices)

    def indices(self) -> list[Term]:
        if self.accept("_"):
            if self.accept("{"):
                return self.listed(self.number, "}")
            if self.next.kind not in ("name", "number") or self.tokens[self.at + 1].kind in ("name", "("):
                self.unexpected("one letter or number, or braces, as in u_{2i} or u_i -- u_j")
            index = self.plain_atom()
            return [self.build(self.next, "neg", index).args[0]]  # which refuses a vertex
        return self.listed(self.number, ")") if self.accept("(") else []

    def joint(self) -> str:
        """'--' or '->' if one comes next, and else nothing."""
        start = self.at
        dashes = "".join(token.text for token in iter(lambda: self.accept("-", "--"), None))
        if self.next.kind == "=>" and self.next.text in _ARROWS and len(dashes) < 2:
            self.at += 1
            return "->"
        if dashes in ("-", "−"):
            raise self.error(self.tokens[start], "An edge has two dashes. Write --.")
        return "--" if dashes else ""

    def plain_joint(self) -> None:
        token, joint = self.next, self.joint()
        if joint != "--":
            where = " An arrow goes only in the line that gives the edge its label." if joint else ""
            raise self.error(token, f"Expected '--', as in 'a -- b'.{where}")

    def edge(self) -> tuple[Term, Term]:
        first = self.vertex()
        self.plain_joint()
        return first, self.vertex()

    def named(self, token: Token) -> Term:
        name = symbol(token.text)
        if name in OURS and self.accept("("):
            ends = [self.vertex()]
            if name == "f" and self.next.kind != ")":
                self.plain_joint()
                ends.append(self.vertex())
            self.expect(")")
            return (family.EDGE_LABEL if ends[1:] else OURS[name])(*ends)
        if name in self.bound_vertices or (name in self.vertices and name not in self.variables):
            self.at -= 1
            return self.vertex()
        if name in ("otherwise", "when", "where"):
            raise self.error(token, "Give each case a line of its own, with its conditions after 'for'.")
        if name not in self.variables:
            alone = any(a.text == token.text and b.kind != "(" for a, b in itertools.pairwise(self.tokens))
            if not (self.has_indices and alone):
                hint = "" if self.has_indices else " A property sees no names of a graph; use |V| and |E|."
                raise self.error(
                    token,
                    f"Unknown name {token.text}.{nearest(name, [*self.vertices, *OURS]) if name[1:] else ''}{hint}",
                )
            self.variables[name] = variable(name)
            self.first_seen.setdefault(variable(name), token)
        return super().named(token)

    def plain_atom(self) -> Term:
        ahead = [token.text for token in self.tokens[self.at : self.at + 4]]
        if self.kinds_ahead(3) in (["|", "name", "|"], ["\\lvert", "name", "\\rvert"]) and ahead[1] in COUNTS:
            self.at += 3
            return COUNTS[ahead[1]]()
        word = self.next.kind if self.next.kind in ("forall", "exists") else ahead[0]
        if word in ("forall", "exists") and ahead[1:2] in (["vertex"], ["edge"]):
            self.at += 1
            inside = self._over("forall", is_denied=word == "exists")
            return make("not", inside) if word == "exists" else inside
        is_call = word in ("count", "sum", "distinct", "max", "min") and ahead[1:2] == ["("]
        if is_call and (ahead[2:3] in (["vertex"], ["edge"]) or word == "distinct"):
            if word in ("max", "min"):
                raise self.error(self.next, f"There is no {word} over vertices or edges. Say it with 'forall'.")
            self.at += 2
            outer, self.in_bars = self.in_bars, False
            form, self.in_bars = self._over(word), outer
            self.expect(")")
            return form
        return super().plain_atom()

    def _over(self, op: str, is_denied: bool = False, what: str = "") -> Term:
        token = self.next
        if token.text in ("vertex", "edge"):
            what, self.at = token.text, self.at + 1
        letters = [self.expect("name", "a letter") if what else self.unexpected("'vertex x' or 'edge x -- y'")]
        if what == "edge":
            self.plain_joint()
            letters.append(self.expect("name", "a letter"))
        if len({symbol(letter.text) for letter in letters}) < len(letters) or self.depth >= MOST_BOUND:
            raise self.error(token, f"Take two letters for an edge, and nest {MOST_BOUND} vertices or edges at most.")
        bound = {symbol(letter.text): variable(f"{letter.text}#{letter.column}", VERTEX) for letter in letters}
        levels = 2 if op == "distinct" else 1  # it compares pairs
        outer, self.bound_vertices, self.depth = self.bound_vertices, self.bound_vertices | bound, self.depth + levels
        if op == "forall" and self.accept(","):
            inside, text = self._over(op, is_denied, what), ""
        else:
            self.expect(":", "':' after the letters")
            start = self.next.column
            inside = self.statement(OR if is_denied else IFF) if op in ("forall", "count") else self.number()
            if is_denied and self.next.kind in ("=>", "<=>"):
                raise self.error(self.next, "It is unclear how far 'exists' reaches. Add brackets.")
            inside, text = make("not", inside) if is_denied else inside, self.text[start : self.next.column].strip()
        self.bound_vertices, self.depth = outer, self.depth - levels
        inside, scale = scaled_up(inside) if op == "sum" else (inside, 1)
        form = over(op, tuple(bound.values()), inside, text)
        return form if scale == 1 else make("/", form, number(scale))

    def ranges(self, condition: Term, *terms: Term) -> tuple[Range, ...]:
        """Of the line's indices: the letters in it that stand for nothing else."""
        for term in (*terms, condition):
            self.check_whole(term)
        indices = list(dict.fromkeys(v for term in (*terms, condition) for v in term.variables if v.kind is INTEGER))
        if len(indices) > MOST_INDICES:
            raise self.error(self.first_seen[indices[-1]], f"A line may have {MOST_INDICES} indices at most. Split it.")
        try:
            return ranges_of(indices, condition)
        except Unbounded as lack:
            x = lack.letter.name
            problem = f"{x} is no parameter, abbreviation or vertex, and as an index it has no {lack.side} bound."
            mend = "For a product, write *." if x[1:].isalpha() else f"Add 'for 1 <= {x} <= n' or the like."
            raise self.error(self.first_seen[lack.letter], f"{problem} {mend}") from None
