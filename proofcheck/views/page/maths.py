"""Formulas and sentences as HTML."""

import re

from markupsafe import Markup, escape

from proofcheck.kernel.terms import Term
from proofcheck.notation.typesetter import MathML, pieces, typeset

_MATHML = MathML()
_VARIABLE = re.compile(
    r"(?<![\w'&#;-])(?:(?P<name>[kL](?=[123]\b)|u(?=\d)|v(?=\d+_))(?P<number>[\d_]+)"
    r"|(?P<letter>[a-z])_(?P<index>\{[^{}]*\}|[A-Za-z0-9]\b)|(?P<lone>[b-zP])(?![\w-]))"
)
_SYMBOLS = {"&lt;=": "≤", "&gt;=": "≥", "!=": "≠", "-&gt;": "→", "&lt;-": "←", " - ": " − ", "...": "…", "*": "·"}


def statement(term: Term) -> Markup:
    """Browsers do not break a formula, so it goes in several, between which a line can end."""
    return Markup("<wbr>".join(f'<math displaystyle="true">{piece}</math>' for piece in pieces(term, _MATHML)))


def expression(term: Term, relation: str = "") -> Markup:
    front = _MATHML.symbol(relation) if relation else ""
    return Markup(f'<math displaystyle="true">{front}{typeset(term, _MATHML)}</math>')


def _variable(match: re.Match[str]) -> str:
    index = (match["number"] or match["index"] or "").strip("{}").replace("_", ",")
    index = re.sub("[A-Za-z]", r"<i>\g<0></i>", index)
    return f"<i>{match['name'] or match['letter'] or match['lone']}</i>" + (f"<sub>{index}</sub>" if index else "")


def prose(text: str) -> Markup:
    """One of our sentences, with k1 and u_i set as a book would set them."""
    html = str(escape(text))
    for plain, symbol in _SYMBOLS.items():
        html = html.replace(plain, symbol)
    html = re.sub(r"ceil\((\([^()]*\)/2)\)", r"⌈\1⌉", html)
    return Markup(_VARIABLE.sub(_variable, html))
