"""Runs claims files, the paper's and users' alike, and reports a mistake at its line."""

from __future__ import annotations

import contextlib
import runpy
import sys
import traceback
from functools import cache
from pathlib import Path

from proofcheck.errors import BadInput
from proofcheck.notation.tokens import NotationError
from proofcheck.textfiles import read_text
from proofcheck.theory.draft import Draft, Miscited
from proofcheck.theory.theory import Theory

MAX_BYTES = 1_000_000


def _claims_folder() -> Path:
    """Inside the package once installed, and beside it in a checkout."""
    package = Path(__file__).parents[1]
    return package / "claims" if (package / "claims").is_dir() else package.parent / "claims"


@cache
def _paper() -> Theory:
    folder, theory = _claims_folder(), Theory()
    index = runpy.run_path(str(folder / "__init__.py"))
    later: list[str] = []
    for name in index["READING_ORDER"]:
        ids = load(folder / f"{name}.py", theory)
        later += ids if name in index["SINCE_THE_FIRST_RELEASE"] else []
    theory.hideable |= set(later)
    theory.scope.hideable = frozenset(later).intersection(theory.scope.functions)
    theory.scope.allow_loose_spellings()
    return theory


def paper() -> Theory:
    """The paper's claims, in a copy that may be added to."""
    return _paper().copy()


def load(path: Path, theory: Theory) -> list[str]:
    """Add a claims file to the theory, and return the ids it declares. The file is Python, and is run."""
    source, before = read_text(path, MAX_BYTES), len(theory.claims)
    try:
        code = compile(source, str(path), "exec")
        # Standard output is for results alone.
        with Draft(theory, str(path)).opened(), contextlib.redirect_stdout(sys.stderr):
            exec(code, {"__name__": "__claims__", "__file__": str(path)})
    except SyntaxError as error:
        raise BadInput(
            f"{error.filename or path}:{error.lineno or 1}: This is not valid Python: {error.msg}."
        ) from None
    except (Exception, SystemExit) as error:
        problem = str(error) if isinstance(error, BadInput) else f"{type(error).__name__}: {error}"
        raise BadInput(f"{path}:{_line(error, str(path), source)}: {problem}") from None
    added = list(theory.claims)[before:]
    theory.closure(added)
    return added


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
