"""How results show themselves in Python and Jupyter.

That is the job of views/, which the results' own rooms may not import. The package fills these in when it is imported.
"""

from collections.abc import Callable
from typing import Any

svg: Callable[[Any], str]
# If the flag is set, the text is brief enough for a failing assertion.
text: Callable[[Any, bool], str]


class Shown:
    """A result that prints as it does in the terminal."""

    def __str__(self) -> str:
        return text(self, False)  # noqa: F821

    def __repr__(self) -> str:
        return text(self, True)  # noqa: F821
