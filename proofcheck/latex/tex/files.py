"""The files of one document: the main one, and those below its folder that it brings in."""

import os
from collections.abc import Collection
from pathlib import Path

from proofcheck.errors import BadInput, clipped
from proofcheck.latex.tex.tokens import MAX_NESTING, Line, Mistake, TexToken, tokenize
from proofcheck.textfiles import read_text

MAX_BYTES = 1_000_000
LEFT_OUT = r"\includeonly leaves it out"


def real(path: Path) -> Path:
    return Path(os.path.realpath(path))


class Files:
    def __init__(self, main: Path, named: Collection[Path] = ()) -> None:
        """`named` are the real paths that the user asked to have checked, wherever they are."""
        self.main, self.named, self.size = main, named, 0
        self.chains: list[tuple[Path, ...]] = [(real(main),)]  # for each file read, those that lead to it, and itself
        self.unread: list[tuple[Line, str, str]] = []  # each with its command, and why

    def tokens(self, path: Path, route: tuple[int, ...] = (0,)) -> list[TexToken]:
        text = read_text(path, MAX_BYTES)
        self.size += path.stat().st_size
        return tokenize(text, str(path), route)

    def brought_in(self, name: str, by: TexToken) -> list[TexToken]:
        """Nothing, if the file cannot be read."""
        paths = [self.main.parent / file for file in (f"{name}.tex", name)]
        path = next(filter(os.path.isfile, paths), paths[0])
        if not real(path).is_relative_to(real(self.main.parent)) and real(path) not in self.named:
            return self.pass_over(name, by, "it is not below the main file's folder")
        if not os.path.isfile(path):
            return self.pass_over(name, by, "there is no such file")
        chain = self.chains[by.line.route[-2]]
        if real(path) in chain:
            raise Mistake(by.line, f"{path.name} brings itself in, through this line. Break the circle.")
        if len(chain) > MAX_NESTING:
            raise Mistake(by.line, f"Files may nest {MAX_NESTING} deep. Bring this one in from the main file.")
        if self.size + path.stat().st_size > MAX_BYTES:
            raise Mistake(by.line, f"With {path.name}, the files are larger than the limit of {MAX_BYTES:,} bytes.")
        try:
            tokens = self.tokens(path, (*by.line.route, len(self.chains)))
        except BadInput:
            return self.pass_over(name, by, "it cannot be opened as text")
        self.chains.append((*chain, real(path)))
        return tokens

    def pass_over(self, name: str, by: TexToken, why: str) -> list[TexToken]:
        self.unread.append((by.line, f"{by.text}{{{clipped(name)}}}", why))
        return []
