"""Reads text as people save it, and writes files whole or not at all."""

from __future__ import annotations

import codecs
import contextlib
import errno
import os
import re
import secrets
import shutil
import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from proofcheck.errors import BadInput, clipped
from proofcheck.stopping import tidied_by

MOST_LINKS = 20
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_DECLARED = re.compile(rb"""(?:<\?xml[^>]*encoding=["']|(?:#.*\n)?#.*coding[:=] *)(?!(?i:utf-?8))([-\w]+)""")
# The five bytes that Windows-1252 leaves out keep their Latin-1 meaning, so different names stay different.
_WINDOWS = {byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 160)}


def wide_encoding(start: bytes) -> str | None:
    """UTF-16 or UTF-32, if the first bytes show it by a mark or by where their zeros stand."""
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    even, odd = start[0:400:2].count(0), start[1:400:2].count(0)
    if max(even, odd) > len(start[:400]) // 6 and min(even, odd) * 8 <= max(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def decode(data: bytes, encoding: str | None = None, remark: Callable[[str], None] = lambda text: None) -> str:
    """Unicode if it is that, else what the file declares, else Windows-1252. Every line ends in a line feed."""
    encoding = encoding or wide_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except (LookupError, UnicodeError):
        if encoding:
            raise BadInput(f"This cannot be read as {clipped(encoding, 20)}. Save it again as UTF-8.") from None
        if declared := _DECLARED.match(data[:300]):
            return decode(data, declared[1].decode())
        remark("is not UTF-8, and was read as Windows-1252")
        # Line by line, since files get pasted together from both.
        text = "".join(map(_line, data.splitlines(keepends=True)))
    if "\0" in text:
        raise BadInput("This is not a text file. Save it as plain text, in UTF-8.")
    return re.sub(r"\r\r?\n|\r", "\n", text.lstrip("\ufeff").removesuffix("\x1a"))


def _line(data: bytes) -> str:
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.removeprefix(codecs.BOM_UTF8).decode("latin-1").translate(_WINDOWS)


def read_text(path: Path, max_bytes: int) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(max_bytes + 1)
        if len(data) > max_bytes:
            raise BadInput(f"The file is larger than the limit of {max_bytes:,} bytes. Split it up.")
        return decode(data)
    except OSError as error:
        raise BadInput(f"{path}: {error.strerror}. Check the name.") from None
    except BadInput as error:
        raise BadInput(f"{path}: {error}") from None


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise BadInput(f"{folder}: Cannot make this folder: {error.strerror}. Choose another place.") from None


def is_closed_pipe(error: OSError) -> bool:
    """The reader has seen enough. Windows says EINVAL, as it also does of a bad file name."""
    on_windows = sys.platform == "win32" and error.errno == errno.EINVAL and error.filename is None
    return on_windows or isinstance(error, BrokenPipeError)


def write_whole(path: Path, pieces: Iterable[str]) -> None:
    """Write beside the target and rename, so that a failure leaves the old file as it was."""
    with _refusing(path):
        stream = _descriptor(path)
        if stream is not None or (path.exists() and not path.is_file()):  # a pipe or a device cannot be replaced
            try:
                with open(path if stream is None else os.dup(stream), "w", encoding="utf-8", newline="") as file:
                    file.writelines(pieces)
            except OSError as error:
                if not is_closed_pipe(error):
                    raise
            return
        with _beside(path) as (scratch, target):
            with scratch.open("w", encoding="utf-8", newline="") as file:
                file.writelines(pieces)
            if target.exists():
                shutil.copymode(target, scratch)
            scratch.replace(target)


def require_writable(path: Path) -> None:
    """To refuse a bad path before long work, and not after."""
    with _refusing(path):
        if path.is_dir():
            path.open("a").close()
        if _descriptor(path) is None and (path.is_file() or not path.exists()):
            with _beside(path) as (scratch, _):
                scratch.touch()


def _descriptor(path: Path) -> int | None:
    """The open stream that a name such as /dev/stdout stands for. The file behind it is not ours to replace."""
    for _ in range(MOST_LINKS):
        folder = os.path.realpath(path.parent)
        if path.name.isdigit() and folder in ("/dev/fd", f"/proc/{os.getpid()}/fd"):
            return int(path.name)
        if not path.is_symlink():
            break
        path = Path(folder, os.readlink(path))
    return None


@contextlib.contextmanager
def _beside(path: Path) -> Iterator[tuple[Path, Path]]:
    """A scratch file that does not outlive the block, and the real file beside it."""
    target = Path(os.path.realpath(path))
    scratch = target.with_name(f".{secrets.token_hex(8)}.part")
    try:
        with tidied_by(scratch.unlink):
            yield scratch, target
    finally:
        with contextlib.suppress(OSError):
            scratch.unlink()


@contextlib.contextmanager
def _refusing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise BadInput(
            f"{clipped(str(path), 200)}: Cannot write here: {error.strerror}. Choose another place."
        ) from None
