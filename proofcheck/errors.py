"""The one error that users are meant to see."""

from collections.abc import Iterable
from difflib import get_close_matches


class BadInput(ValueError):
    """Input that cannot be used. The message says where, what, and how to mend it."""


class Captioned(str):
    """A vertex's name in a file, where a drawing shows its user another."""

    caption: str


def mention(name: object) -> str:
    """A vertex, as a message names it."""
    return f'{name} ("{clipped(name.caption, 40)}")' if isinstance(name, Captioned) else str(name)


def nearest(word: str, known: Iterable[str]) -> str:
    """A sentence offering the closest known word, or nothing if none is close."""
    by_case = {name.lower(): name for name in known}
    close = get_close_matches(word[:80].lower(), by_case, n=1, cutoff=0.5)
    return f" Did you mean {by_case[close[0]]}?" if close else ""


def clipped(text: str, width: int = 60) -> str:
    """Users' text, cut short enough to quote in a message."""
    return text if len(text) <= width else text[: width - 3] + "..."
