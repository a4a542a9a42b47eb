"""Writes claims/published.txt from the paper's source. With --show, prints its passages and formulas instead."""

import itertools
import sys
from pathlib import Path

from proofcheck.latex.digests import Sentence, sentences_of
from proofcheck.latex.tex.document import read
from proofcheck.latex.tex.files import Files
from proofcheck.latex.tex.tokens import source, tokenize
from proofcheck.theory.loader import paper

PUBLISHED = Path(__file__).parents[1] / "claims" / "published.txt"
HEADER = "# One line for each sentence of arXiv:1708.02607: a digest of its words, then one of each formula."


def sentences_in(text: str, floating: bool = False) -> list[Sentence]:
    sentences = sentences_of(read(tokenize(text), Files(Path("lozano.tex"))))
    return [sentence for sentence in sentences if sentence.words[0].floating == floating]


def digests(text: str) -> str:
    lines = [" ".join([sentence.digest, *sentence.formula_digests]) for sentence in sentences_in(text)]
    figures = " ".join(sentence.digest for sentence in sentences_in(text, floating=True))
    return "\n".join([HEADER, *lines, "# The drawing and the caption of each figure.", figures, ""])


def show(text: str) -> None:
    sentences = iter(sentences_in(text))
    for passage in paper().passages:
        own = list(itertools.islice(sentences, passage.sentences))
        print(f"{passage.name}, from line {own[0].words[0].line.number}")
        for number, formula in enumerate((formula for sentence in own for formula in sentence.formulas), 1):
            print(f"  {number:2} {'judged' if number in passage.judged else '      '} {source(formula.tokens)[:80]}")


if __name__ == "__main__":
    published = Path(sys.argv[-1]).read_text(encoding="utf-8")
    if "--show" in sys.argv:
        show(published)
    else:
        PUBLISHED.write_text(digests(published), encoding="ascii")
