"""A labeling as a TikZ picture. It needs the tikz package alone, and shrinks to the line if it is wider."""

import unicodedata

from proofcheck.graphs.labeling import Labeling
from proofcheck.views.drawing import Drawing, Point, drawing, text_width
from proofcheck.views.labeling_text import shape

MOST_EDGES = 300  # a wider picture would overflow TeX's dimensions
UNIT = 0.62  # points for one unit of the layout

_STYLES = r"""  vertex/.style={draw, inner sep=0pt, font=\footnotesize},
  light/.style={vertex, fill=yellow!25, densely dashed, semithick},
  leaf/.style={vertex, fill=white},
  bare/.style={vertex, fill=black!15},
  loaded/.style={vertex, fill=blue!25, very thick},
  edge label/.style={inner sep=0pt, font=\scriptsize},
  legend/.style={edge label},
  sum/.style={edge label, font=\scriptsize\bfseries, text=blue!55!black}]"""
_CAPTIONS = {"label": "edge label", "name": "edge label, text=black!60"}
_ALERT = "red!70!black"
_MARKED = f"draw={_ALERT}, very thick"
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc", strict=True)
)
_LETTERS = dict(zip("ßæÆœŒøØłŁı", ["ss", "ae", "AE", "oe", "OE", "o", "O", "l", "L", "i"], strict=True))
_SPECIAL = {c: "\\" + c for c in "#$%&_{}"} | {c: rf"\{name}{{}}" for c, name in _LETTERS.items()}
_SPECIAL |= {c: rf"\texttt{{\symbol{{{ord(c)}}}}}" for c in '\\^~<>|"`'} | {"-": "-{}", "'": "'{}"}


def _letter(c: str) -> str | None:
    """What pdfLaTeX's default fonts can show of one character."""
    base, *marks = list(unicodedata.normalize("NFD", c))
    if c in _SPECIAL or c.isascii():
        return _SPECIAL.get(c, c)
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return rf"\{_ACCENTS[marks[0]]}{{{base}}}"
    return None


def spelled(name: str) -> str:
    return "".join(c if _letter(c) else f"[U+{ord(c):04X}]" for c in unicodedata.normalize("NFC", name))


def _text(text: str) -> str:
    return "".join("--" if c == "−" else _letter(c) or "" for c in text)


def _through(points: list[Point]) -> str:
    return " -- ".join(f"({x:.1f},{y:.1f})" for x, y in points)


def to_tikz(labeling: Labeling) -> str:
    """A tikzpicture with arrows, labels, oriented sums and vertex classes."""
    return tikz_picture(drawing(labeling, MOST_EDGES, spelled), f"The caterpillar {shape(labeling.caterpillar)}")


def tikz_picture(scene: Drawing, title: str) -> str:
    scale = rf"min(1, \linewidth / {scene.width * UNIT:.0f}pt)"
    lines = [
        rf"% {title}. Needs \usepackage{{tikz}}.",
        rf"\begin{{tikzpicture}}[x={UNIT}pt, y=-{UNIT}pt, >=latex, transform shape,",
        f"  scale={{{scale}}},",
        _STYLES,
    ]
    for arc in scene.arcs:
        style = ", ".join(["->" if arc.tip else "-", *[_MARKED] * arc.marked])
        lines.append(rf"  \draw[{style}] {_through(arc.points[: arc.tip + 1] if arc.tip else arc.points)};")
        if 0 < arc.tip < len(arc.points) - 1:
            lines.append(rf"  \draw {_through(arc.points[arc.tip - 1 :])};")
    for vertex in scene.vertices:
        width, height = vertex.width * UNIT, vertex.height * UNIT
        # Corners do not shrink with the picture by themselves.
        outline = "circle" if width == height else f"rounded corners={{{height / 2:.1f}pt * {scale}}}"
        outline += f", {_MARKED}" * vertex.marked
        name = f"$u_{{{vertex.subscript}}}$" if vertex.subscript else _text(vertex.name)
        size = f"minimum width={width:.1f}pt, minimum height={height:.1f}pt"
        lines.append(rf"  \node[{vertex.kind}, {outline}, {size}] at {_through([vertex.at])} {{{name}}};")
    for caption in scene.captions:
        style = _CAPTIONS.get(caption.kind, caption.kind) + ("" if caption.centred else ", anchor=west")
        style += (
            f", inner sep=1.5pt, minimum width={(text_width(caption.text) + 8) * UNIT:.1f}pt, fill=white"
            * caption.backed
        )
        style += f", draw={_ALERT}, text={_ALERT}" * caption.marked
        lines.append(rf"  \node[{style}] at {_through([caption.at])} {{{_text(caption.text)}}};")
    return "\n".join([*lines, r"\end{tikzpicture}", ""])
