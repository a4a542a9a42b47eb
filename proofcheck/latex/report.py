"""What `check FILE.tex` finds."""

from dataclasses import dataclass, field
from enum import StrEnum

from proofcheck.display import Shown
from proofcheck.judge.verdicts import Result, Verdict
from proofcheck.theory.theory import Change


@dataclass(frozen=True)
class Judged:
    file: str
    line: int  # of the relation sign
    text: str
    result: Result = field(repr=False)
    displayed: bool
    implied: bool  # it was not read as printed: its relation is in the words, or it is rounded
    erratum: str = ""  # the id of the known slip that this is

    @property
    def verdict(self) -> Verdict:
        return self.result.verdict


class Excuse(StrEnum):
    """Why a link is skipped, in words that can follow a count."""

    NO_CLAIM = "hypotheses or definitions"
    UNREADABLE = "beyond what we can read"
    UNDECLARED = "with undeclared letters"
    IDENTITY = "with undeclared letters, and true if those are real numbers"
    HYPOTHESIS = "true only under a hypothesis, if at all"
    UNVOUCHED = "in new text, and true with the paper's meanings"
    MEANT = "false as read, but perhaps meant otherwise"
    FRAGMENT = "fragments in no link"
    ASKED = "skipped by a comment"
    OTHER_FILE = "other files, which were not read"
    APPROXIMATE = "approximations"


@dataclass(frozen=True)
class Skip:
    reason: Excuse
    why: str
    suspect: bool = False  # it looks like a slip
    values: dict[str, int] = field(default_factory=dict)  # that break it


@dataclass(frozen=True, kw_only=True)
class Skipped(Skip):
    file: str
    line: int
    text: str


@dataclass(frozen=True)
class Notice:
    """Something to say about a line."""

    file: str
    line: int
    message: str


@dataclass(repr=False)
class LatexReport(Shown):
    """`ok` says that something was judged, and that all of it holds."""

    links: list[Judged] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)  # what keeps it from passing, with what to do about it
    notes: list[Notice] = field(default_factory=list)  # on files that were not read, and need not be
    mentions: int = 0  # formulas without a relation, which state nothing
    recognised: list[str] = field(default_factory=list)  # the files that are Lozano's paper
    vouched: list[Notice] = field(default_factory=list)  # its changed passages that a comment calls as published
    replaced: list[Notice] = field(default_factory=list)  # its edited steps that the change speaks for
    borrowing: list[str] = field(default_factory=list)  # other files that ask for the paper's meanings
    unchecked: list[str] = field(default_factory=list)  # the files with nothing checkable
    change: Change | None = None

    def __bool__(self) -> bool:
        return self.ok

    @property
    def failed(self) -> bool:
        return any(link.result.failed for link in self.links)

    @property
    def ok(self) -> bool:
        return not self.unchecked and not self.notices and all(link.result.holds for link in self.links)
