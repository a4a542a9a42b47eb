import itertools
import shlex
import shutil
import subprocess
import sys
from xml.etree import ElementTree

import networkx as nx
import pytest

from proofcheck.views.drawing import text_width
from tests.conftest import require
from tests.families.conftest import WHEEL

SLIP = """
claim slip: wheel is antimagic for n >= 4
  f(u(i) -- u(i + 1)) = i for 1 <= i <= n
  f(c -- u(i)) = n + i for 1 <= i <= n
"""
FAMILIES = f"""{WHEEL}{SLIP}
claim spokes: wheel is antimagic
  f(u(i) -- u(i + 1)) = i for 1 <= i <= n
  f(c -- u(i)) = 2n + 1 - i for 1 <= i <= n
  so s(c) = n*(3n + 1)/2
  so s(u(2)) = 0

graph ladder(n) for n >= 2
  vertices u(i), v(i) for 1 <= i <= n
  edges u(i) -- v(i) for 1 <= i <= n
  edges u(i) -- u(i + 1), v(i) -- v(i + 1) for 1 <= i < n
claim ladder: ladder is antimagic for n % 3 != 0
  f(u(i) -- v(i)) = 3i - 2 for 1 <= i <= n
  f(u(i) -- u(i + 1)) = 3i - 1 for 1 <= i < n
  f(v(i) -- v(i + 1)) = 3i for 1 <= i < n

graph K(m, n) for m >= 1, n >= 1
  vertices u(i) for 1 <= i <= m
  vertices v(j) for 1 <= j <= n
  edges u(i) -- v(j) for 1 <= i <= m, 1 <= j <= n
claim graceful: K is graceful
  f(u(i)) = i - 1 for 1 <= i <= m
  f(v(j)) = j*m for 1 <= j <= n
claim magic: K is edge-magic
  f(u(i)) = i for 1 <= i <= m
  f(v(j)) = j*(m + 1) for 1 <= j <= n
  f(u(i) -- v(j)) = (m + 1)*(n + 2 - j) - i for 1 <= i <= m, 1 <= j <= n

property mine
  forall edge x -- y: f(x)*f(y)/2 < 9 and f(x) - f(y) != 0
graph stick
  vertices a, b
  edges a -- b
claim own: stick is mine
  f(a) = 3
  f(b) = 5

graph arrow(dir) for dir >= 1
  vertices undirected, type
  edges undirected -- type
claim mutual: arrow has an antimagic orientation
  f(type -> undirected) = 1
"""
DATA = ["json", "csv", "graphml", "dot"]


@pytest.fixture
def label(run, tmp_path, monkeypatch):
    """Runs `label` on a claim of the file above, or of those that ship."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setitem(sys.modules, "scipy", None)
    (tmp_path / "a.family").write_text(FAMILIES, encoding="utf-8")
    nx.write_edgelist(nx.petersen_graph(), "petersen.txt", data=False)

    def label(words):
        if words.startswith("petersen"):
            return run("label", "--search", *words.split())
        claim = words.split()[0].partition(".")[0]
        return run("label", "a.family" if f"claim {claim}:" in FAMILIES else "families", "--claim", *words.split())

    return label


def texts(svg, kind):
    return [text.text for text in ElementTree.fromstring(svg).findall(".//{*}text") if text.get("class") == kind]


def test_text_has_labels_sums_and_the_verdict(label):
    ran = label("spokes --at n=3")
    rows = [" ".join(line.split()) for line in ran.out.splitlines()]
    assert ran.status == 0 and {"c -- u(1) 6", "u(1) -- u(3) 3", "vertex s(x)", "c 15", "u(2) 8"} <= set(rows)
    assert rows[-1] == "spokes (antimagic) holds on wheel at n = 3."


def test_a_failure_is_named_and_marked(label):
    ran = label("slip --at n=6 --format svg")
    assert ran.status == 1 and "u(1) and u(3) both have s = 14" in ran.err
    assert texts(ran.out, "sum marked") == ["14", "14"]
    assert label("slip --at n=5").status == 0


def test_a_so_line_is_judged_on_its_own(label):
    assert label("spokes.1 --at n=4").status == 0
    ran = label("spokes.2 --at n=4 --format svg")
    assert ran.status == 1 and texts(ran.out, "sum marked") == ["10"]


@pytest.mark.parametrize(
    "words, term, values",
    [
        ("graceful --at n=2,m=2", "|f(x) - f(y)|", [2, 4, 1, 3]),
        ("magic --at m=1 --at n=2", "f(x) + f(x -- y) + f(y)", [8, 8]),
        ("own", "f(x)*f(y)/2", ["15/2"]),
    ],
)
def test_an_edge_has_the_value_that_the_property_reads(label, words, term, values):
    data = label(f"{words} --json").json
    assert data["holds"] and data["edge_term"] == term and [edge["value"] for edge in data["edges"]] == values


def test_what_only_a_so_line_lacks_spoils_neither_the_verdict_nor_the_sums(label, run, tmp_path):
    (tmp_path / "b.family").write_text(WHEEL + SLIP + "  f(c) = 1\n  so f(c) = 1\n")
    data = run("label", "b.family", "--at", "n=4", "--json").json
    assert data["holds"] and data["vertices"][:2] == [{"id": "c", "label": 1, "sum": 26}, {"id": "u(1)", "sum": 10}]
    assert run("label", "b.family", "--at", "n=4", "--claim", "slip.1").status == 3


@pytest.mark.parametrize("format", DATA)
def test_verify_reads_an_orientation_back_and_refuses_the_rest(label, run, format):
    for words in ("uniform-spiders --at m=3,n=2", "mutual --at dir=1"):
        assert label(f"{words} -o out.{format}").status == 0
        assert run("verify", f"out.{format}").out.startswith("Antimagic")
    for words in ("spokes --at n=4", "magic --at m=2,n=2"):
        assert label(f"{words} -o out.{format}").status == 0
        run("verify", f"out.{format}").refused("direct")


def test_other_programs_read_the_labels(label):
    label("magic --at m=1,n=2 -o out.graphml")
    graph = nx.read_graphml("out.graphml")
    assert graph.nodes["v(2)"] == {"label": 4} and graph.edges["u(1)", "v(2)"] == {"label": 3, "value": 8}
    require(shutil.which("dot"), "Graphviz is not installed")
    label("magic --at m=1,n=2 -o out.dot")
    assert ">v(2): 4<" in subprocess.run(["dot", "-Tsvg", "out.dot"], capture_output=True, text=True).stdout


@pytest.mark.parametrize(
    "words, message",
    [
        ("spokes", "needs a value for n"),
        ("magic --at m=3", "needs a value for n"),
        ("spokes --at 5", "n=NUMBER"),
        ("spokes --at n=5,k=1", "no parameter 'k'"),
        ("spokes --at n=5 --at n=5", "twice"),
        ("spokes --at n=2.5", "whole number"),
        ("spokes --at n=2", "outside the family"),
        ("ladder --at n=3", "n % 3 != 0"),
        (f"spokes --at n={10**30}", "1,000,000 edges"),
        ("spokes --at n=151 -o out.svg", "300 edges"),
        ("own --at n=1", "no parameters"),
        ("wheel --at n=5", "Did you mean wheels?"),
        ("own --seed 0", "--seed does not apply"),
        ("own --from dot", "--from does not apply"),
        ("own --format text -o a.family", "the input too"),
        ("petersen.txt --at n=1", "for a .family file"),
    ],
)
def test_refusals(label, words, message):
    label(words).refused(message)


def test_the_claim_is_needed_among_several_and_a_file_called_families_wins(label, run, tmp_path):
    run("label", "families").refused("--claim", "wheels")
    (tmp_path / "families").write_text("a b\nb c\n")
    assert run("label", "families").out.startswith("Caterpillar")


@pytest.mark.parametrize(
    "old, new, marked",
    [
        ("", "", ["14", "14"]),
        ("= i for 1 <= i <= n", "= i for 1 <= i < n", ["?"]),
        ("= n + i for", "= n + i/2 for", ["?", "?"]),
        ("= n + i for 1 <= i <= n", "= n + i for 1 <= i <= n\n  f(c -- u(1)) = 0", ["?"]),
        ("n >= 4", "n >= 156", None),
        ("u(n + 1) = u(1)", "u(n + 1) = u(n)", None),
    ],
)
def test_a_refutation_prints_a_command_just_if_it_draws(label, run, tmp_path, old, new, marked):
    (tmp_path / "my wheel.family").write_text((WHEEL + SLIP).replace(old, new))
    checked = run("check", "my wheel.family")
    command = checked.out.partition("To draw it: proofcheck ")[2].partition("\n")[0]
    assert checked.status == 1 and bool(command) == bool(marked)
    if marked:
        assert run(*shlex.split(command)).status == 1
        svg = (tmp_path / "member.svg").read_text(encoding="utf-8")
        assert texts(svg, "sum marked") + texts(svg, "label marked") == marked
    else:
        assert run("label", "my wheel.family", "--at", "n=156", "-o", "member.svg").status in (1, 2)
        assert not (tmp_path / "member.svg").exists()


@pytest.mark.parametrize(
    "words",
    [
        *(f"{claim} --at n={n}" for claim, n in [("spokes", 5), ("wheels", 6), ("spokes", 8), ("slip", 6)]),
        "ladder --at n=4",
        "uniform-spiders --at m=4,n=2",
        *(f"{claim} --at m=3,n=4" for claim in ("complete-bipartite", "graceful", "magic")),
        "petersen.txt",
    ],
)
def test_no_label_hides_another_or_a_vertex(label, words):
    svg = ElementTree.fromstring(label(f"{words} --format svg").out)
    boxes = [[float(rect.get(key)) for key in ("x", "y", "width", "height")] for rect in svg.findall("{*}g/{*}rect")]
    lines = [
        [complex(*map(float, xy.split(","))) for xy in e.get("points").split()] for e in svg.findall("{*}polyline")
    ]
    assert len(svg.findall("{*}text")) > len(boxes) + len(lines) > 10
    for text in svg.findall("{*}text"):
        x, y, width = float(text.get("x")), float(text.get("y")) - 11, text_width(text.text)
        boxes.append([x if text.get("text-anchor") else x - width / 2, y, width, 13])
        along = ([a + (b - a) * step / 100 for step in range(101)] for a, b in lines)
        through = sum(any(0 < z.real - boxes[-1][0] < width and 0 < z.imag - y < 13 for z in zs) for zs in along)
        assert through <= 1, "it is unclear which edge this belongs to"
    assert all(0 < x < float(svg.get("width")) - w and 0 < y < float(svg.get("height")) - h for x, y, w, h in boxes)
    for (x, y, w, h), (x2, y2, w2, h2) in itertools.combinations(boxes, 2):
        assert x + w <= x2 or x2 + w2 <= x or y + h <= y2 or y2 + h2 <= y


def test_names_stay_text_and_tikz_compiles(label, run, pdflatex):
    names = ["<script>&", r"\input{x}%", "$_^~#|--", "Mataró 中"]
    nx.write_graphml(nx.cycle_graph(names), "odd.graphml")
    svg, tikz = (run("label", "odd.graphml", "--search", "--format", format).out for format in ("svg", "tikz"))
    assert set(names) <= set(texts(svg, None)) and svg == run("label", "odd.graphml", "--search", "--format", "svg").out
    tikz += "".join(label(f"{words} --format tikz").out for words in ("own", "slip --at n=6", "graceful --at m=3,n=4"))
    assert tikz.count(r"\begin{tikzpicture}") == 4
    pdflatex(r"\documentclass{article}\usepackage{tikz}\begin{document}" + tikz + r"\end{document}")


def test_an_edge_that_points_both_ways_is_written_without_an_arrow(run, family_file, tmp_path):
    graph = "graph g\nvertices a, b, c\nedges a -- b, b -- c\n"
    file = family_file(f"{graph}claim x: g has an antimagic orientation\nf(a -> b) = 1\nf(b -> a) = 1\nf(b -> c) = 2")
    assert run("label", file, "-o", tmp_path / "g.json").status == 1
    assert run("verify", tmp_path / "g.json").status == 2
