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
    word = word[:80].lower()
    # Either a slip of the keys, or one word is the other cut short, as deg is of degree.
    alike = [name for name in by_case if len(min(name, word, key=len)) > 2 and name[: len(word)] == word[: len(name)]]
    close = get_close_matches(word, by_case, n=1, cutoff=0.75) or get_close_matches(word, alike, n=1, cutoff=0.5)
    return f" Did you mean {by_case[close[0]]}?" if close else ""


def clipped(text: str, width: int = 60) -> str:
    """Users' text, cut short enough to quote in a message."""
    return text if len(text) <= width else text[: width - 3] + "..."
