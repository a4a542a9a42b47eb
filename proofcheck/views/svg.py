"""A labeling as SVG. Colours are attributes, which any viewer reads; the companion page restyles them by class."""

import math
from collections.abc import Collection, Iterator
from html import escape

from proofcheck.graphs.labeling import Labeling
from proofcheck.views.drawing import Arc, Caption, Drawing, Point, Vertex, drawing, text_width
from proofcheck.views.labeling_text import shape

MOST_EDGES = 2000
INK, FAINT, SUM, ALERT = "#1f2328", "#656d76", "#1d4f91", "#b3261e"
# Outline and shade differ as well as hue, so the classes survive a black-and-white printer.
PAINT = {
    "light": 'fill="#ffeeb0" stroke-dasharray="3.5 2.2" stroke-width="1.5"',
    "leaf": 'fill="#ffffff"',
    "bare": 'fill="#d5dae0"',
    "loaded": 'fill="#9dbfe6" stroke-width="2.6"',
}


def to_svg(labeling: Labeling) -> str:
    """A drawing with arrows, labels, oriented sums and vertex classes."""
    title = f"The caterpillar {shape(labeling.caterpillar)}" if isinstance(labeling, Labeling) else ""
    return "\n".join(svg_lines(drawing(labeling, MOST_EDGES), title)) + "\n"


def svg_lines(scene: Drawing, title: str, marked: Collection[int] = ()) -> Iterator[str]:
    """The sums of the `marked` vertices are boxed."""
    width, height = math.ceil(scene.width), math.ceil(scene.height)
    yield (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="drawing" role="img" width="{width}" height="{height}"'
        f' viewBox="0 0 {width} {height}" font-family="\'Latin Modern Roman\', Georgia, serif" font-size="13"'
        f' text-anchor="middle" fill="{INK}">'
    )
    yield f"<title>{_text(title)}</title>"
    yield f'<rect class="paper" width="{width}" height="{height}" fill="#ffffff"/>'
    yield from map(_arc, scene.arcs)
    yield from map(vertex_svg, scene.vertices)
    yield from (_caption(caption, caption.marked or caption.vertex in marked) for caption in scene.captions)
    yield "</svg>"


def _points(points: list[Point]) -> str:
    return " ".join(f"{x:.1f},{y:.1f}" for x, y in points)


def _text(text: str) -> str:
    # XML has no way to write these two.
    return escape(text).replace("\ufffe", "?").replace("\uffff", "?")


def _arc(arc: Arc) -> str:
    stroke, fill = (f'"{ALERT}" stroke-width="2"', f' fill="{ALERT}"') if arc.marked else (f'"{INK}"', "")
    line = f'<polyline points="{_points(arc.points)}" fill="none" stroke={stroke}/>'
    if not arc.tip:
        return line
    (x0, y0), (x, y) = arc.points[arc.tip - 1 : arc.tip + 1]
    length = math.hypot(x - x0, y - y0)
    dx, dy = (x - x0) / length, (y - y0) / length
    head = [(x, y), *((x - 9 * dx + side * dy, y - 9 * dy - side * dx) for side in (3.6, -3.6))]
    return f'{line}<polygon data-step="{arc.since}" points="{_points(head)}"{fill}/>'


def vertex_svg(vertex: Vertex) -> str:
    (x, y), width, height = vertex.at, vertex.width, vertex.height
    box = f'x="{x - width / 2:.1f}" y="{y - height / 2:.1f}" width="{width:.1f}" height="{height:g}"'
    name = _text(vertex.name)
    if vertex.subscript:
        name = f'<tspan font-style="italic" font-size="15">{name}</tspan><tspan dy="3.5" font-size="10.5">'
        name += f"{vertex.subscript}</tspan>"
    text = f'<text x="{x:.1f}" y="{y + (3 if vertex.subscript else 4.3):.1f}">{name}</text>' if name else ""
    stroke = f'"{ALERT}" stroke-width="2.6"' if vertex.marked else f'"{INK}"'
    outline = f'<rect {box} rx="{height / 2:g}" stroke={stroke} {PAINT[vertex.kind]}/>'
    return f'<g class="vertex {vertex.kind}" data-vertex="{vertex.number}">{outline}{text}</g>'


def _caption(caption: Caption, marked: bool) -> str:
    x, y = caption.at
    style = f' font-weight="bold" fill="{ALERT if marked else SUM}"' if caption.kind == "sum" else ""
    style += f' fill="{FAINT}"' if caption.kind == "name" else ""
    style += "" if caption.centred else ' text-anchor="start"'
    kind, width = f"{caption.kind} marked" if marked else caption.kind, text_width(caption.text) + 8
    box = f'x="{x - width / 2:.1f}" y="{y - 8.5:.1f}" width="{width:.1f}" height="17" rx="3"'
    frame = f'<rect class="marked" {box} fill="none" stroke="{ALERT}"/>' if marked else ""
    frame = f'<rect class="paper" {box} fill="#ffffff"/>{frame}' if caption.backed else frame
    place = f'x="{x:.1f}" y="{y + 4.3:.1f}"'
    return f'{frame}<text class="{kind}" data-step="{caption.since}" {place}{style}>{_text(caption.text)}</text>'
