"""One class's stretch of the number line, as SVG."""

from collections.abc import Iterator
from html import escape

from proofcheck.graphs.labeling import Labeling
from proofcheck.views.drawing import Vertex, text_width, vertex_name
from proofcheck.views.svg import vertex_svg

AXIS = 40


def stretch_svg(labeling: Labeling, kind: str, ends: list[int]) -> Iterator[str]:
    """`ends` are the range's lowest weight and, if it has one, its highest. Each stretch has a scale of its own."""
    weights = sorted((abs(total), v) for v, total in enumerate(labeling.totals) if labeling.kinds[v] == kind)
    low = min([*ends, *(weight for weight, _ in weights)])
    high = max([*ends, *(weight for weight, _ in weights)])
    room = max(22, text_width(str(high)) + 5)
    spare = max(150 - room * len(weights), 0 if len(weights) > high - low else 36)
    width = room * len(weights) + spare + 16
    yield f'<svg class="stretch" width="{width:.0f}" height="72" viewBox="0 0 {width:.0f} 72">'
    yield f'<path class="axis" d="M0 {AXIS}H{width:.0f}"/>'
    closing = "h4v26h-4" if len(ends) > 1 else "m0 7l6 6l-6 6"
    yield f'<path class="bracket" d="M8 {AXIS - 13}h-4v26h4M{width - 8:.0f} {AXIS - 13}{closing}"/>'
    for place, (weight, v) in enumerate(weights):
        x = 8 + room * (place + 0.5) + spare * ((weight - low) / (high - low) if high > low else 0.5)
        says = escape(f"{vertex_name(labeling, v)} is {'a leaf' if kind == 'leaf' else kind}, and has weight {weight}.")
        yield f'<g class="weight" tabindex="0" data-vertex="{v}" data-says="{says}">'
        yield f'<rect class="target" x="{x - room / 2:.1f}" y="4" width="{room:.1f}" height="64"/>'
        yield vertex_svg(Vertex(v, (x, AXIS), 14, 14, kind))
        yield f'<text x="{x:.1f}" y="{AXIS - 17}">{weight}</text>'
        if v <= labeling.run.k and not labeling.has_own_names:
            yield f'<text class="who" x="{x:.1f}" y="{AXIS + 26}"><tspan>u</tspan><tspan dy="3">{v}</tspan></text>'
        yield "</g>"
    yield "</svg>"
