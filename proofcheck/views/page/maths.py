"""Formulas and sentences as HTML."""

import re

from markupsafe import Markup, escape

from proofcheck.logic.terms import Term
from proofcheck.logic.typesetting import MathML, pieces, typeset

_MATHML = MathML()
_SUBSCRIPTED = re.compile(r"\b([kL](?=[123]\b)|u(?=\d)|v(?=\d+_))([\d_]+)\b|\b([a-z])_(?:\{([^{}]*)\}|([A-Za-z0-9])\b)")
_SYMBOLS = {"&lt;=": "≤", "&gt;=": "≥", "!=": "≠", "-&gt;": "→", "&lt;-": "←", " - ": " − ", "...": "…", "*": "·"}


def statement(term: Term) -> Markup:
    """Browsers do not break a formula, so it goes in several, between which a line can end."""
    return Markup("<wbr>".join(f'<math displaystyle="true">{piece}</math>' for piece in pieces(term, _MATHML)))


def expression(term: Term, relation: str = "") -> Markup:
    front = _MATHML.symbol(relation) if relation else ""
    return Markup(f'<math displaystyle="true">{front}{typeset(term, _MATHML)}</math>')


def prose(text: str) -> Markup:
    """One of our sentences, with k1 and u_i set as a book would set them."""
    html = _SUBSCRIPTED.sub(
        lambda m: f"<i>{m[1] or m[3]}</i><sub>{(m[2] or m[4] or m[5]).replace('_', ',')}</sub>", str(escape(text))
    )
    for plain, symbol in _SYMBOLS.items():
        html = html.replace(plain, symbol)
    return Markup(re.sub(r"(?<![\w;'>&#/-])([dijkmnrtP])(?![\w&<-])", r"<i>\1</i>", html))
