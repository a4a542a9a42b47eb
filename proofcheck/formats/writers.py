"""A labeling as CSV, GraphML or DOT. Each opens again as the same labeled digraph, or is refused before it is begun."""

import itertools
import re
from collections.abc import Iterator

from proofcheck.errors import BadInput
from proofcheck.graphs.labeling import Labeling
from proofcheck.graphs.plain import quoted
from proofcheck.graphs.verifier import LabeledDigraph

BY_SEARCH = "Found by search, not by the construction."
OWN_START = "digraph caterpillar {\n  node [style=filled];\n"
GRAPHML_START = '<?xml version="1.0" encoding="UTF-8"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
_FILLS = {"light": "#ffeeb0", "leaf": "#ffffff", "bare": "#d5dae0", "loaded": "#9dbfe6"}
_CONTROL = r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]"
_is_plain = re.compile(r"\w[\w.-]*").fullmatch


def _names(labeling: LabeledDigraph, format: str, unwritable: str = _CONTROL) -> list[str]:
    names = list(map(str, labeling.names))
    if (not isinstance(labeling, Labeling) or labeling.has_own_names) and (
        bad := next(filter(re.compile(unwritable).search, names), None)
    ) is not None:
        raise BadInput(f"{format} cannot hold the name {quoted(bad)}. Rename that vertex, or use JSON.")
    return names


def _kinds(labeling: LabeledDigraph) -> list[str]:
    """Only the construction puts vertices in classes."""
    return labeling.kinds if isinstance(labeling, Labeling) else [""] * len(labeling.names)


def csv_cell(name: str) -> str:
    if _is_plain(name):
        return name
    # An apostrophe keeps a spreadsheet from running the name as a formula.
    if re.match(r"'*[-+=@]", name) and not re.fullmatch(r"-[0-9]+", name):
        name = "'" + name
    return name if re.fullmatch(r"[\w.-]+", name) else '"' + name.replace('"', '""') + '"'


def csv_pieces(labeling: LabeledDigraph) -> Iterator[str]:
    names = list(map(str, labeling.names))
    if not (all(names) and re.fullmatch(r"\w+", "".join(names))):
        names = list(map(csv_cell, _names(labeling, "CSV", rf"{_CONTROL}|\A[\s\u200b\ufeff]|[\s\u200b\ufeff]\Z|\A\Z")))
    if not isinstance(labeling, Labeling) and len({*labeling.tails.tolist(), *labeling.heads.tolist()}) < len(names):
        raise BadInput("CSV cannot hold a vertex without an edge. Use JSON, GraphML or DOT.")
    yield "from,to,label\n"
    arcs = labeling.arcs_named(names)
    while rows := [f"{tail},{head},{label}\n" for tail, head, label in itertools.islice(arcs, 10_000)]:
        yield "".join(rows)


def graphml_pieces(labeling: LabeledDigraph) -> Iterator[str]:
    from xml.sax.saxutils import quoteattr  # slow to import, and no other command needs it

    names = list(map(quoteattr, _names(labeling, "GraphML")))
    yield GRAPHML_START
    for key, owner, kind in (("sum", "node", "long"), ("class", "node", "string"), ("label", "edge", "long")):
        yield f'  <key id="{key}" for="{owner}" attr.name="{key}" attr.type="{kind}"/>\n'
    if not isinstance(labeling, Labeling):
        yield f"  <!-- {BY_SEARCH} -->\n"
    yield '  <graph edgedefault="directed">\n'
    for name, total, kind in zip(names, labeling.totals, _kinds(labeling), strict=True):
        classed = f'<data key="class">{kind}</data>' if kind else ""
        yield f'    <node id={name}><data key="sum">{total}</data>{classed}</node>\n'
    for tail, head, label in labeling.arcs_named(names):
        yield f'    <edge source={tail} target={head}><data key="label">{label}</data></edge>\n'
    yield "  </graph>\n</graphml>\n"


def dot_pieces(labeling: LabeledDigraph) -> Iterator[str]:
    names = ['"' + re.sub(r'["\\]', r"\\\g<0>", name) + '"' for name in _names(labeling, "DOT")]
    yield OWN_START if isinstance(labeling, Labeling) else f"{OWN_START}  // {BY_SEARCH}\n"
    for name, total, kind in zip(names, labeling.totals, _kinds(labeling), strict=True):
        # Graphviz would show the name a&amp;b as a&b, and %a as a number.
        shown = f", label={name.replace('&', '&amp;')}" if "&" in name or name.startswith('"%') else ""
        classed = f', class="{kind}"' if kind else ""
        yield f'  {name} [xlabel="{total}"{classed}, fillcolor="{_FILLS[kind or "leaf"]}"{shown}];\n'
    yield from (f"  {tail} -> {head} [label={label}];\n" for tail, head, label in labeling.arcs_named(names))
    yield "}\n"
