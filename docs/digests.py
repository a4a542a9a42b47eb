"""Writes claims/published.txt from the paper's source. With --show, prints its passages and formulas instead."""

import itertools
import sys
from pathlib import Path

from proofcheck.latex.paper import Sentence, sentences_of
from proofcheck.latex.tex.document import read
from proofcheck.latex.tex.files import Files
from proofcheck.latex.tex.tokens import source
from proofcheck.theory.loader import paper

PUBLISHED = Path(__file__).parents[1] / "claims" / "published.txt"
HEADER = "# One line for each sentence of arXiv:1708.02607: a digest of its words, then one of each formula."


def sentences_in(path: Path, floating: bool = False) -> list[Sentence]:
    sentences = sentences_of(read(Files(path)))
    return [sentence for sentence in sentences if sentence.words[0].floating == floating]


def digests(path: Path) -> str:
    lines = [" ".join([sentence.digest, *sentence.formula_digests]) for sentence in sentences_in(path)]
    figures = " ".join(sentence.digest for sentence in sentences_in(path, floating=True))
    return "\n".join([HEADER, *lines, "# The drawing and the caption of each figure.", figures, ""])


def show(path: Path) -> None:
    sentences = iter(sentences_in(path))
    for passage in paper().passages:
        own = list(itertools.islice(sentences, passage.sentences))
        print(f"{passage.name}, from line {own[0].words[0].line.number}")
        for number, formula in enumerate((formula for sentence in own for formula in sentence.formulas), 1):
            print(f"  {number:2} {'judged' if number in passage.judged else '      '} {source(formula.tokens)[:80]}")


if __name__ == "__main__":
    published = Path(sys.argv[-1])
    if "--show" in sys.argv:
        show(published)
    else:
        PUBLISHED.write_text(digests(published), encoding="ascii")
