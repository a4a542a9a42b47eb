"""Reads text as people save it, and writes files whole or not at all."""

from __future__ import annotations

import codecs
import contextlib
import os
import re
import secrets
import shutil
from collections.abc import Iterable
from pathlib import Path

from proofcheck.errors import BadInput

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]


def wide_encoding(start: bytes) -> str | None:
    """UTF-16 or UTF-32, if the first bytes show it by a mark or by where their zeros stand."""
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    even, odd = start[0:400:2].count(0), start[1:400:2].count(0)
    if max(even, odd) > len(start[:400]) // 6 and min(even, odd) * 8 <= max(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def decode(data: bytes, name: str) -> str:
    """Unicode if it is that, else the Windows code page, which covers Latin-1. Every line ends in a line feed."""
    encoding = wide_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise BadInput(
                f"{name}: This looks like {encoding.upper()} but is damaged. Save it again as UTF-8."
            ) from None
        text = data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
    if "\0" in text:
        raise BadInput(f"{name}: This is not a text file. Save it as plain text, in UTF-8.")
    return re.sub(r"\r+\n?", "\n", text.lstrip("\ufeff").removesuffix("\x1a"))


def read_text(path: Path, max_bytes: int) -> str:
    try:
        with path.open("rb") as file:
            data = file.read(max_bytes + 1)
    except OSError as error:
        raise BadInput(f"{path}: {error.strerror}. Check the name.") from None
    if len(data) > max_bytes:
        raise BadInput(f"{path}: The file is larger than the limit of {max_bytes:,} bytes. Split it up.")
    return decode(data, str(path))


def write_whole(path: Path, pieces: Iterable[str]) -> None:
    """Write beside the target and rename, so that a failure leaves the old file as it was."""
    special = path.exists() and not path.is_file()  # a pipe or a device cannot be replaced
    target = path if special else Path(os.path.realpath(path))
    scratch = target if special else target.with_name(f".{secrets.token_hex(8)}.part")
    try:
        with scratch.open("w", encoding="utf-8", newline="") as file:
            file.writelines(pieces)
        if not special:
            if target.exists():
                shutil.copymode(target, scratch)
            scratch.replace(target)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise BadInput(f"{path}: Cannot write here: {error.strerror}. Choose another place.") from None
    finally:
        if not special:
            with contextlib.suppress(OSError):
                scratch.unlink()
