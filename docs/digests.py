"""Writes claims/published.txt from the paper's source. With --show, prints its passages and formulas instead."""

import itertools
import sys
from pathlib import Path

from proofcheck.latex.digests import sentences_of
from proofcheck.latex.document import read
from proofcheck.latex.tokens import source
from proofcheck.theory.loader import paper

PUBLISHED = Path(__file__).parents[1] / "claims" / "published.txt"
HEADER = "# One line for each sentence of arXiv:1708.02607: a digest of its words, then one of each formula.\n"


def digests(text: str) -> str:
    return HEADER + "".join(" ".join([s.digest, *s.formula_digests]) + "\n" for s in sentences_of(read(text)))


def show(text: str) -> None:
    sentences = iter(sentences_of(read(text)))
    for passage in paper().passages:
        own = list(itertools.islice(sentences, passage.sentences))
        print(f"{passage.name}, from line {own[0].words[0].line}")
        for number, formula in enumerate((formula for sentence in own for formula in sentence.formulas), 1):
            print(f"  {number:2} {'judged' if number in passage.judged else '      '} {source(formula.tokens)[:80]}")


if __name__ == "__main__":
    published = Path(sys.argv[-1]).read_text(encoding="utf-8")
    if "--show" in sys.argv:
        show(published)
    else:
        PUBLISHED.write_text(digests(published), encoding="ascii")
