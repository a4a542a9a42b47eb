"""The theory that a claims file is adding to while it runs."""

from __future__ import annotations

import inspect
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from typing import Any

from proofcheck.errors import BadInput, clipped, nearest
from proofcheck.kernel.terms import Term
from proofcheck.notation.parser import parse_values
from proofcheck.theory.claims import Case, Choice, Citation, Claim, Definition, FiniteFact, Lemma, Origin, Place, Role
from proofcheck.theory.theory import Theory

_current: ContextVar[Draft] = ContextVar("draft")
_CLASSES: dict[Role, type[Claim]] = {
    Role.LEMMA: Lemma,
    Role.DEFINITION: Definition,
    Role.CHOICE: Choice,
    Role.EXAMPLE: Case,
    Role.COMPUTED: FiniteFact,
}


class Miscited(BadInput):
    def __init__(self, text: str, problem: str) -> None:
        super().__init__(problem)
        self.text = text


@dataclass
class Draft:
    theory: Theory
    file: str
    section: str = ""
    offered: bool = True

    @contextmanager
    def opened(self) -> Iterator[None]:
        token = _current.set(self)
        try:
            yield
        finally:
            _current.reset(token)

    def line(self) -> int:
        frame = inspect.currentframe()
        while frame and frame.f_code.co_filename != self.file:
            frame = frame.f_back
        return frame.f_lineno if frame else 0

    def claim(self, id: str, role: Role, about: str, where: str = "", tacit: bool = False, **details: Any) -> Claim:
        """`details` are the fields of the role's class. A claim with no place in the paper is one that we added."""
        if not re.fullmatch(r"[A-Za-z][\w'./-]{0,79}", text(id, "An id"), re.ASCII) or id.endswith((".py", ".tex")):
            raise BadInput(f"'{clipped(id)}' cannot be an id. Use letters, digits and hyphens, as in 'my-lemma'.")
        origin = Origin.TACIT if tacit else Origin.PAPER if where else Origin.ADDED
        place = Place(text(where, "A place") or self.section, origin, self.section, self.file, self.line())
        kind = _CLASSES.get(role, Claim)
        return kind(id, role, text(about, "A description"), place=place, offered=self.offered, **details)

    def add(self, id: str, role: Role, about: str, where: str = "", tacit: bool = False, **details: Any) -> str:
        self.theory = self.theory.adding(self.claim(id, role, about, where, tacit, **details))
        return id

    def extend(self, **more: Any) -> None:
        self.theory = self.theory.extended(**more)

    def amend(self, id: str, **details: Any) -> None:
        self.extend(claims={id: replace(self.theory.claims[id], **details)})

    def citations(self, by: Iterable[str] | str | None, variables: tuple[Term, ...]) -> tuple[Citation, ...] | None:
        """Each entry is an id, or an id with values, as in 'floor-shift at x = m/2, n = 1'."""
        if by is None:
            return None
        return tuple(
            self._citation(text(entry, "A citation"), variables) for entry in ([by] if isinstance(by, str) else by)
        )

    def _citation(self, entry: str, variables: tuple[Term, ...]) -> Citation:
        id, _, values = entry.strip().partition(" at ")
        cited = self.theory.claims.get(id)
        if cited is None:
            hint = nearest(id, self.theory.claims)
            raise Miscited(entry, f"No claim called '{clipped(id)}' is stated before this one.{hint}")
        if cited.statement is None or cited.role is Role.EXAMPLE:
            raise Miscited(entry, f"{id} is no statement about all caterpillars, so a proof cannot cite it.")
        if not values:
            return Citation(id)
        own = {variable.name: variable for variable in cited.statement.variables}
        at = parse_values(values, self.theory.scope, variables)
        if stray := at.keys() - own.keys():
            raise Miscited(entry, f"{id} has no variable {min(stray)}. Its variables are: {', '.join(own) or 'none'}.")
        return Citation(id, {own[name]: value for name, value in at.items()})


def text(value: object, what: str) -> str:
    if not isinstance(value, str):
        raise BadInput(f"{what} must be a string, but this is {clipped(repr(value))}. Put it in quotes.")
    return value


def draft() -> Draft:
    try:
        return _current.get()
    except LookupError:
        raise BadInput("Claims are declared in a claims file. Run it with 'proofcheck check FILE.py'.") from None
