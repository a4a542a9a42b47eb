"""Vertex names as people type them: where one ends, and what is syntax and no part of a name."""

import re
import unicodedata
from collections.abc import Iterable

BLANKS = " \t\n\xa0\u2009\u202f\u3000\u200b\ufeff"
QUOTED = r""""(?:[^"]|"")*"|“[^“”]*”|(?<!\w)'[^']*'(?!\w)"""
# Hyphens join vertices in 1-2-3, a-b and v1-v2, and are part of a name in Jean-Luc, A-1 and node-7.
CHAIN = r"[0-9]++(?:[-–][0-9]++)++|[^\W\d_](?:[-–][^\W\d_])++|(?P<stem>[^\W\d_]_?)[0-9]++(?:[-–](?P=stem)[0-9]++)++"
_SYNTAX = re.compile(rf"^(?:{CHAIN})$|->|<-|--|=>|[→←↔⟶]|^[\[{{]")
_MARKS = "-–>→←↔⟶()[]{}"  # all syntax has one of these
_OWN_HEADER = "from,to,label\n"


def unquoted(field: str) -> str:
    if len(field) > 1 and field[0] + field[-1] in ('""', "''", "“”"):
        return field[1:-1].replace('""', '"')
    return field


def is_our_csv(text: str) -> bool:
    """Names are exact in what we wrote, whatever they look like."""
    return text.startswith(_OWN_HEADER)


def with_one_spelling(text: str) -> str:
    """Where composed and decomposed accents are mixed, all become composed."""
    if text.isascii() or any(unicodedata.is_normalized(form, text) for form in ("NFC", "NFD")):
        return text
    if not is_our_csv(text):
        return unicodedata.normalize("NFC", text)

    def composed(match: re.Match[str]) -> str:
        """We write a name with a separate accent in quotes, so one without them was typed."""
        is_typed = match[0][0] != '"' and any(map(unicodedata.combining, match[0]))
        return unicodedata.normalize("NFC", match[0]) if is_typed else match[0]

    return re.sub(r'"[^"]*"|[^",\n]+', composed, text)


def syntax_among(names: Iterable[str], text: str) -> str | None:
    """A name that the text does not quote, and that has an arrow, a chain or a stray bracket in it."""
    if not any(mark in text for mark in _MARKS):
        return None
    suspects = [name for name in names if not name.isalnum() and _is_syntax(name)]
    in_quotes = set(map(unquoted, re.findall(QUOTED, text))) if suspects else set()
    return next((name for name in suspects if name not in in_quotes and "'" + name not in in_quotes), None)


def _is_syntax(name: str) -> bool:
    return bool(_SYNTAX.search(name)) or list(map(name.count, "([{")) != list(map(name.count, ")]}"))
