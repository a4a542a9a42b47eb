"""Writes a development into a folder, and has Coq check it."""

from __future__ import annotations

import contextlib
import hashlib
import json
import os
import re
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import IO, NamedTuple

from proofcheck.coq.development import LIBRARY, required
from proofcheck.coq.setting import BASICS
from proofcheck.errors import BadInput
from proofcheck.stopping import tidied_by
from proofcheck.textfiles import make_folder, write_whole

RECORD = ".proofcheck.json"  # by file name, the digest of what we wrote
NIA_SECONDS = 10
_OWN_TROUBLE = ("Anomaly", "Out of memory", "Stack overflow", "System error", "User interrupt", "Can't open")


class Rejection(NamedTuple):
    file: str
    line: int
    message: str


class CoqFault(Exception):
    """Coq gave no verdict on a file. The message says what happened instead."""


def compiler() -> list[str]:
    """The command that compiles a file, or nothing if there is none. Rocq 9 has `coqc` only as an extra."""
    for program, *words in (["coqc"], ["rocq", "compile"]):
        if path := shutil.which(program):
            return [os.path.abspath(path), *words]
    return []


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def write(files: Mapping[str, str], folder: Path) -> None:
    """A file that is there is replaced or removed only if it is still just as we wrote it."""
    make_folder(folder)
    digests = {name: _digest(text.encode()) for name, text in files.items()}
    try:
        for name in _replaceable(folder, digests):
            for path in _compiled(folder / name):
                path.unlink(missing_ok=True)
            (folder / name).unlink()
    except OSError as error:
        raise BadInput(f"{error.filename}: {error.strerror}. Choose another folder.") from None
    write_whole(folder / RECORD, [json.dumps(digests, indent=1) + "\n"])
    for name, text in files.items():
        write_whole(folder / name, [text])


def _replaceable(folder: Path, digests: Mapping[str, str]) -> list[str]:
    """The files there that are ours. Refuses if any other is in the way of those to be written."""
    recorded = _recorded(folder)
    ours = [n for n in {**recorded, **digests} if _is_as_written(folder / n, recorded.get(n), digests.get(n))]
    for name in digests:
        made = [folder / name, *_compiled(folder / name)]
        in_the_way = [path for path in made if path.is_symlink() or (path.exists() and name not in ours)]
        if in_the_way and (in_the_way[0] == made[0] or name not in recorded):
            problem = "proofcheck did not write this file, or it was edited since"
            raise BadInput(f"{in_the_way[0]}: {problem}. Move it away, or choose another folder.")
    return ours


def _compiled(source: Path) -> list[Path]:
    """What coqc writes for a file."""
    made = [source.with_name(f".{source.stem}.aux"), *map(source.with_suffix, (".vo", ".vos", ".vok"))]
    return made if source.suffix == ".v" else []


def _is_as_written(path: Path, *digests: str | None) -> bool:
    return path.is_file() and not path.is_symlink() and _digest(path.read_bytes()) in digests


def _recorded(folder: Path) -> dict[str, str]:
    if not (folder / RECORD).exists():
        return {}
    with contextlib.suppress(ValueError):
        record = json.loads((folder / RECORD).read_bytes())
        if isinstance(record, dict) and all(re.fullmatch(r"\w+(\.v)?", name) for name in record):
            return record
    raise BadInput(f"{folder / RECORD}: proofcheck did not write this file. Move it away, or choose another folder.")


def build(
    files: Mapping[str, str], folder: Path, jobs: int, progress: Callable[[int, int], None] = lambda done, total: None
) -> dict[str, str] | Rejection:
    """What Coq printed, by file; or its first complaint. A file is compiled as soon as those that it needs are."""
    waiting = {name: required(text) for name, text in files.items() if name.endswith(".v")}
    running: dict[str, tuple[subprocess.Popen[bytes], IO[bytes]]] = {}
    printed: dict[str, str] = {}
    with contextlib.ExitStack() as stack:
        while waiting or running:
            progress(len(printed), len(waiting) + len(running) + len(printed))
            for name in [name for name, needs in waiting.items() if needs <= printed.keys()][: jobs - len(running)]:
                output: IO[bytes] = stack.enter_context(tempfile.TemporaryFile())
                process = stack.enter_context(_started(folder / name, output))
                stack.callback(process.kill)
                stack.enter_context(tidied_by(process.kill))
                running[name] = process, output
                del waiting[name]
            time.sleep(0.05)
            for name in [name for name, (process, _) in running.items() if process.poll() is not None]:
                process, output = running.pop(name)
                output.seek(0)
                printed[name] = output.read().decode(errors="replace")
                if process.returncode or not (folder / name).with_suffix(".vo").exists():
                    return _rejection(name, process.returncode, printed[name])
    return printed


def _started(file: Path, output: IO[bytes]) -> subprocess.Popen[bytes]:
    command = [*compiler(), "-q", "-noglob", "-Q", ".", LIBRARY, file.name]
    try:
        return subprocess.Popen(command, cwd=file.parent, stdin=subprocess.DEVNULL, stdout=output, stderr=output)
    except OSError as error:
        raise CoqFault(f"It could not be started: {error.strerror}.") from None


def _rejection(file: str, status: int, printed: str) -> Rejection:
    """Only an error at a line of a proof is a verdict."""
    error = re.search(r'(?ms)^File "[^"]*", line (\d+),[^\n]*\nError:(.*)', printed)
    message = " ".join((error[2] if error else printed[max(printed.find("Error:"), 0) :]).split())
    if error and status == 1 and not message.startswith(_OWN_TROUBLE):
        return Rejection(file, int(error[1]), message)
    ending = f"was killed by signal {-status}" if status < 0 else f"ended with status {status}"
    raise CoqFault(f"On {file} it {ending if status else 'compiled nothing'}. {message}".strip())


def closed_by_nia(lemmas: Mapping[str, str]) -> list[str]:
    """The names of those lemmas that Coq proves in good time. Without a Coq that works, none."""
    if not compiler():
        return []
    attempts = [f"From {LIBRARY} Require Import Base."]
    for name, lemma in lemmas.items():
        tactic = f'tryif timeout {NIA_SECONDS} solve [nonlinear] then idtac "closed {name}" else idtac'
        attempts.append(f"{lemma.partition('Proof.')[0]}Proof. {tactic}. Abort.")
    files = {"Base.v": BASICS[-1].read_text(encoding="utf-8"), "Attempts.v": "\n".join(attempts)}
    with tempfile.TemporaryDirectory() as scratch:
        write(files, Path(scratch))
        try:
            printed = build(files, Path(scratch), 1)
        except CoqFault:
            return []
    return [] if isinstance(printed, Rejection) else re.findall(r"closed (\w+)", printed["Attempts.v"])
