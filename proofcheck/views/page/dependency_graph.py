"""The dependency graph as SVG, in layers from the theorem down."""

import itertools
from collections.abc import Iterator, Mapping
from html import escape
from statistics import fmean

from proofcheck.judge.verdicts import Result
from proofcheck.theory.claims import Origin

ROW, HEIGHT, GAP = 84, 30, 14
Spot = tuple[str, ...]  # a claim, or (claim, what it uses, layer) where a long edge passes through a layer


def _layers(below: Mapping[str, list[str]]) -> tuple[list[list[Spot]], list[list[Spot]]]:
    """The spots of each layer, and the spots along each edge."""
    import networkx

    layers: list[list[Spot]] = [
        [(id,) for id in ids] for ids in networkx.topological_generations(networkx.DiGraph(below))
    ]
    depth = {spot[0]: level for level, layer in enumerate(layers) for spot in layer}
    routes = []
    for id, used in below.items():
        for lower in used:
            # Edges to one claim run together.
            passes: list[Spot] = [(lower, str(level)) for level in range(depth[id] + 1, depth[lower])]
            for level, spot in enumerate(passes, depth[id] + 1):
                if spot not in layers[level]:
                    layers[level].append(spot)
            routes.append([(id,), *passes, (lower,)])
    return layers, routes


def _width(spot: Spot) -> float:
    return 7.2 * len(spot[0]) + 22 if len(spot) == 1 else 0


def _positions(layers: list[list[Spot]], routes: list[list[Spot]]) -> dict[Spot, float]:
    """Sweeps down and up, moving each spot towards its neighbours without letting two overlap."""
    neighbours: dict[Spot, list[Spot]] = {spot: [] for layer in layers for spot in layer}
    for a, b in {pair: None for route in routes for pair in itertools.pairwise(route)}:
        neighbours[a].append(b)
        neighbours[b].append(a)
    x = dict.fromkeys(neighbours, 0.0)
    for layer in [*layers, *reversed(layers)] * 12:
        wish = {spot: fmean([x[other] for other in neighbours[spot]] or [0]) for spot in layer}
        layer.sort(key=wish.__getitem__)
        gaps = ((_width(a) + _width(b)) / 2 + GAP for a, b in itertools.pairwise(layer))
        offsets = list(itertools.accumulate(gaps, initial=0.0))
        blocks: list[list[float]] = []  # neighbours that would collide move as one, to the mean of their wishes
        for spot, offset in zip(layer, offsets, strict=True):
            blocks.append([wish[spot] - offset])
            while len(blocks) > 1 and fmean(blocks[-2]) > fmean(blocks[-1]):
                blocks[-2:] = [blocks[-2] + blocks[-1]]
        shifts = (fmean(block) for block in blocks for _ in block)
        x |= {spot: shift + offset for spot, shift, offset in zip(layer, shifts, offsets, strict=True)}
    left = min(x[spot] - _width(spot) / 2 for spot in x) - 4
    return {spot: place - left for spot, place in x.items()}


def graph_svg(below: Mapping[str, list[str]], results: Mapping[str, Result]) -> Iterator[str]:
    layers, routes = _layers(below)
    x = _positions(layers, routes)
    y = {spot: 4 + HEIGHT // 2 + ROW * level for level, layer in enumerate(layers) for spot in layer}
    width, height = round(max(x[spot] + _width(spot) / 2 for spot in x)) + 4, max(y.values()) + HEIGHT // 2 + 4
    yield f'<svg class="graph" width="{width}" height="{height}" viewBox="0 0 {width} {height}">'
    for route in routes:
        path = f"M{x[route[0]]:.0f} {y[route[0]]}"
        for a, b in itertools.pairwise(route):
            top, bottom = y[a] + HEIGHT // 2, y[b] - HEIGHT // 2
            path += f"V{top}C{x[a]:.0f} {top + 30} {x[b]:.0f} {bottom - 30} {x[b]:.0f} {bottom}"
        yield f'<path data-from="{escape(route[0][0])}" data-to="{escape(route[-1][0])}" d="{path}"/>'
    for id in below:
        result, spot, name = results[id], (id,), escape(id)
        printed = result.claim.place.origin is Origin.PAPER
        style = ("printed" if printed else "added") + ("" if result.holds else " failed")
        box = f'x="{x[spot] - _width(spot) / 2:.0f}" y="{y[spot] - HEIGHT // 2}" width="{_width(spot):.0f}"'
        yield (
            f'<a href="#{name}" data-id="{name}" class="{style}">'
            f"<title>{escape(result.claim.about)} ({result.verdict})</title>"
            f'<rect {box} height="{HEIGHT}" rx="{3 if printed else 15}"/>'
            f'<text x="{x[spot]:.0f}" y="{y[spot] + 5}">{"" if result.holds else "✗ "}{name}</text></a>'
        )
    yield "</svg>"
