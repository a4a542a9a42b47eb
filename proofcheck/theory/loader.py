"""Runs claims files, the paper's and users' alike, and reports a mistake at its line."""

from __future__ import annotations

import contextlib
import os
import runpy
import sys
import traceback
from dataclasses import replace
from functools import cache
from pathlib import Path

from proofcheck.errors import BadInput, clipped, nearest
from proofcheck.notation.tokens import NotationError
from proofcheck.textfiles import read_text
from proofcheck.theory.draft import Draft, Miscited
from proofcheck.theory.theory import Change, Theory

MAX_BYTES = 1_000_000
ChangeName = str | os.PathLike[str]  # of a built-in change, or of a file
SHIPPED_FAMILIES = "families"  # the folder, and the target that stands for its files


def is_family_file(target: str | os.PathLike[str]) -> bool:
    return os.fspath(target).lower().endswith(".family")


def claims_folder() -> Path:
    """Inside the package once installed, and beside it in a checkout."""
    package = Path(__file__).parents[1]
    return package / "claims" if (package / "claims").is_dir() else package.parent / "claims"


@cache
def _paper() -> Theory:
    folder, theory = claims_folder(), Theory()
    index = runpy.run_path(str(folder / "__init__.py"))
    later: list[str] = []
    for name in index["READING_ORDER"]:
        theory = loaded(folder / f"{name}.py", replace(theory, own=()))
        later += theory.own if name in index["HIDEABLE"] else ()
    theory.scope.hideable = frozenset(later).intersection(theory.scope.functions)
    theory.scope.allow_loose_spellings()
    return replace(theory, hideable=frozenset(later), own=())


def paper(change: ChangeName | None = None) -> Theory:
    """The paper's claims; under a change, if one is named."""
    if change is None:
        return replace(_paper(), scope=_paper().scope.copy())
    theory = loaded(change_file(change), _paper())
    if theory.change is None:
        raise BadInput(
            f"{change}: There is no change in this file. Declare one with proofcheck.change(id, about, ...)."
        )
    return theory


@cache
def built_in_changes() -> dict[str, Path]:
    folder = claims_folder()
    return {
        id: folder / "changes" / f"{id.replace('-', '_')}.py"
        for id in runpy.run_path(str(folder / "__init__.py"))["CHANGES"]
    }


def listed_changes() -> list[Change]:
    return list(filter(None, (paper(name).change for name in built_in_changes())))


def change_file(change: ChangeName) -> Path:
    if not isinstance(change, str | os.PathLike):
        raise BadInput("Give the name of a built-in change, or the path of a .py file that declares one.")
    name, known = os.fspath(change), built_in_changes()
    if name not in known and not name.lower().endswith(".py"):
        hint = nearest(name, known) or f" The changes are {', '.join(known)}; your own goes in a .py file."
        raise BadInput(f"There is no change called '{clipped(name)}'.{hint}")
    return known.get(name, Path(name))


def loaded(path: Path, theory: Theory, source: str | None = None) -> Theory:
    """The theory with the claims of a file, whose ids join its `own`. The file is Python, and is run."""
    source = read_text(path, MAX_BYTES) if source is None else source
    draft = Draft(replace(theory, scope=theory.scope.copy()), str(path))
    try:
        code = compile(source, str(path), "exec")
        # Standard output is for results alone.
        with draft.opened(), contextlib.redirect_stdout(sys.stderr):
            exec(code, {"__name__": "__claims__", "__file__": str(path)})
    except SyntaxError as error:
        raise BadInput(
            f"{error.filename or path}:{error.lineno or 1}: This is not valid Python: {error.msg}."
        ) from None
    except (Exception, SystemExit) as error:
        problem = str(error) if isinstance(error, BadInput) else f"{type(error).__name__}: {error}"
        raise BadInput(f"{path}:{_line(error, str(path), source)}: {problem}") from None
    added = list(draft.theory.claims)[len(theory.claims) :]
    draft.theory.closure(added)
    return draft.theory.extended(own=added)


def _line(error: BaseException, file: str, source: str) -> int:
    """The line of the failing call or, within a call of several lines, of the text at fault."""
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename == file]
    if not frames:
        return 1
    first = frames[-1].lineno or 1
    if isinstance(error, NotationError | Miscited):
        lines = source.split("\n")[first - 1 : frames[-1].end_lineno]
        for quoted in (f'"{error.text}"', f"'{error.text}'", error.text):
            for offset, line in enumerate(lines):
                if quoted in line:
                    return first + offset
    return first
