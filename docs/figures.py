"""Draws the paper's Figure 2 for the README and for the note. A test fails when these are out of date."""

from pathlib import Path

from proofcheck import Choices, label, to_svg, to_tikz

ROOT = Path(__file__).parents[1]
FIGURE_2 = label("4,0,0,2,0,1,3", choices=Choices(random_labels=[7, 9, 5, 10]))
FIGURES = {ROOT / "docs" / "figure-2.svg": to_svg(FIGURE_2), ROOT / "paper" / "figure.tex": to_tikz(FIGURE_2)}

if __name__ == "__main__":
    for path, text in FIGURES.items():
        path.write_text(text, encoding="utf-8")
