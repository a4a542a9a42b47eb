import itertools
from xml.etree import ElementTree

import networkx as nx
import pytest
from hypothesis import given

from proofcheck import label, to_svg, to_tikz
from proofcheck.strategies import labelings
from proofcheck.views.drawing import drawing, text_width
from tests.conftest import slow

NAMES = ["<script>&", r"\input{x}%", '$_^~#|"`--', "Mataró ß 中", "\x1b[31m\n", "W" * 80]
SHAPES = {"figure 2": "4,0,0,2,0,1,3", "star": "20", "path": [1, *[0] * 37, 1], "names": nx.star_graph(NAMES)}


def boxes(scene):
    for vertex in scene.vertices:
        (x, y), w, h = vertex.at, vertex.width / 2, vertex.height / 2
        yield x - w, y - h, x + w, y + h
    for caption in scene.captions:
        (x, y), w = caption.at, text_width(caption.text)
        yield x - w / 2 * caption.centred, y - 6, x + w - w / 2 * caption.centred, y + 6


def assert_clear(labeling):
    scene = drawing(labeling, 100)
    found = list(boxes(scene))
    assert all(0 <= x0 < x1 <= scene.width and 0 <= y0 < y1 <= scene.height for x0, y0, x1, y1 in found)
    for a, b in itertools.combinations(found, 2):
        assert a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1]
    for arc in scene.arcs:
        for (ax, ay), (bx, by) in itertools.pairwise(arc.points):
            for x, y in ((ax + (bx - ax) * t / 10, ay + (by - ay) * t / 10) for t in range(11)):
                assert not any(x0 < x < x1 and y0 < y < y1 for x0, y0, x1, y1 in found[len(scene.vertices) :])


@pytest.mark.parametrize("name", SHAPES)
def test_nothing_overlaps(name):
    assert_clear(label(SHAPES[name]))


@given(labelings(30))
def test_any_drawing_is_clear_and_has_the_labelings_arcs(labeling):
    assert_clear(labeling)
    scene = drawing(labeling, 100, legend=False)

    def nearest(point):
        return min(scene.vertices, key=lambda v: abs(v.at[0] - point[0]) + abs(v.at[1] - point[1])).number

    drawn = {(nearest(arc.points[0]), nearest(arc.points[-1])) for arc in scene.arcs}
    assert drawn == set(zip(labeling.tails.tolist(), labeling.heads.tolist(), strict=True))


def test_svg_has_every_number_and_names_stay_text():
    labeling = label(SHAPES["names"])
    assert labeling._repr_svg_() == to_svg(labeling)
    texts = [element.text for element in ElementTree.fromstring(to_svg(labeling)).findall(".//{*}text")]
    numbers = [str(n).replace("-", "−") for n in (*labeling.sums.values(), *labeling.labels)]
    assert {*numbers, *NAMES[:4]} <= set(texts)
    assert label([5000])._repr_svg_() is None


@pytest.mark.parametrize("shapes", [[SHAPES["figure 2"], SHAPES["names"]], slow([*SHAPES.values(), [300]])])
def test_tikz_compiles_and_fits_the_line(pdflatex, shapes):
    pictures = "".join(r"\noindent" + to_tikz(label(shape)) + "\n" for shape in shapes)
    log = pdflatex(r"\documentclass{article}\usepackage{tikz}\begin{document}" + pictures + r"\end{document}")
    assert r"Overfull \hbox" not in log
