"""Tells a file's format from its content. The ending of its name only settles what the content leaves open."""

import itertools
import re
from collections.abc import Iterator

from proofcheck.errors import BadInput
from proofcheck.formats import expressions, graph6
from proofcheck.formats.adjacency import NEXT_GRAPH

_ADVICE = "Save it as an edge list (CSV), graph6, GraphML, GML, node-link JSON or DOT."
_BINARY = {
    b"PK\x03\x04": "a workbook or zip archive",
    b"\xd0\xcf\x11\xe0": "an Office file",
    b"\x1f\x8b": "a gzip archive inside another",
    b"BZh9": "a bzip2 archive",
    b"\xfd7zXZ": "an xz archive",
    b"%PDF": "a PDF file",
    b"\x89PNG": "a picture",
    b"{\\rtf": "rich text",
    b">>planar_code": "planar code",
}
_LGL_ROW = r"[^\s#]+(?: [0-9.]+)?\n"
_FOREIGN = {
    "Pajek": r"(?im)^\*(?:vertices|network)\b",
    "DIMACS": r"(?m)^p +[a-z]+ +\d+ +\d+\s*$",
    "Matrix Market": r"\A%%MatrixMarket",
    "LEDA": r"(?m)^LEDA\.GRAPH",
    "GDF": r"(?im)^nodedef>",
    "UCINET DL": r"(?i)\Adl[\s,]+n *=",
    "TLP": r"\A\(tlp\b",
    "Mermaid": r"\A(?:graph|flowchart) +(?:TD|TB|LR|RL|BT)\s*;?\n(?!\s*\{)",
    "Newick": r"\A\([^\n]*\)[^\s,()]*;\s*\Z",
    "YAML": r"\A(?:---\s|%YAML|!!python)|(?m:^[\w ]+: *\n *- )",
    "TGF": r"\A(?:\d+(?: +[^\d\s].*)?\n)++#\s*\n\d",
    "TikZ": r"\\begin\{tikzpicture\}",
    "a list of edges or a matrix from showg (leave out its option)": r"\AGraph \d+, order \d+\.\s*\n[^:\n]*\n",
    # A comment that names a vertex, then its neighbours, one of which has such a comment further down.
    "LGL": rf"\A# ?\S+\n(?:{_LGL_ROW}){{0,50}}?([^\s#]+)(?: [0-9.]+)?\n(?:# ?\S+\n|{_LGL_ROW}){{0,200}}?# ?\1\n",
    "our text output, which is for reading": r"\A(?:Caterpillar|A graph with) [0-9]",
}
_COMMENTS = r"(?:\s|(?://|#)[^\n]*|/\*.*?\*/)*+"
_DOT = re.compile(rf"(?is){_COMMENTS}(?:strict\s+)?(?:di)?graph\b{_COMMENTS}(?:\"[^\"]*\"|[\w.]+)?{_COMMENTS}\{{")
_GML = re.compile(r'(?m)^[ \t]*(?:(?:Creator|Version) +(?:"[^"\n]*"|\S+) +)*graph\s*\[')
_NUMBER = r"\"?[-+]?[0-9]+\"?"


def content_lines(text: str) -> Iterator[tuple[int, str]]:
    """Lines with their numbers, leaving out comments and empty rows."""
    for number, line in enumerate(text.split("\n"), 1):
        if re.search(r"[^\s,;]", line) and not line.lstrip().startswith("#"):
            yield number, line.strip()


def refuse_binary(start: bytes) -> None:
    for mark, what in _BINARY.items():
        if start.startswith(mark):
            raise BadInput(f"This is {what}, which is not a format that we read. {_ADVICE}")


def detect(text: str, suffix: str) -> str:
    start = text[:100_000].removeprefix("\xef\xbb\xbf").replace("\r", "\n").strip()
    lines = [line for _, line in itertools.islice(content_lines(start), 200)]
    if graph6.begins(lines, named=suffix in (".g6", ".s6")):
        return "graph6"
    if re.match(r"<(?:\?xml|!--|!DOCTYPE|(?:\w+:)?graphml|gexf|svg|html|gxl|graph[\s>])", start):
        return "graphml"
    if _DOT.match(start):
        return "dot"
    if _GML.search(start):
        return "gml"
    if suffix in (".adjlist", ".sif", ".tgf", ".lgl") and ":" not in start:
        raise BadInput(f"We do not read {suffix} files. {_ADVICE}")
    for name, pattern in _FOREIGN.items():
        if re.search(pattern, start):
            raise BadInput(f"This looks like {name}, and we do not read that. {_ADVICE}")
    if len(lines) == 1 and _is_counts(lines[0].partition("#")[0]):
        return "counts"
    if re.match(rf'(?s){_COMMENTS}(?:\{{\s*(?:\}}|"(?:[^"\\]|\\.)*+"\s*(?::|\Z))|\[\s*\{{\s*")', start) or (
        suffix in (".json", ".jsonl") and start.startswith("[")
    ):
        return "json"
    if expressions.begins(start):
        return "expression"
    listed = sum(bool(re.match(r"""\{?\s*(?:"[^"]*"|[^:,;\t]+)\s*:(?:\s|$|[^:]*$)""", line)) for line in lines)
    edge_data = any(re.search(r"\S\s+\{.*\}$", line) and ":" not in line.partition("{")[0] for line in lines)
    arrows = all(re.match(r"\w+\s*(?:--|->|<-)", line) for line in lines)
    if (2 * listed > len(lines) and not edge_data and not arrows) or NEXT_GRAPH.match(start):
        return "adjacency"
    return {".dot": "dot", ".gv": "dot", ".gml": "gml", ".graphml": "graphml"}.get(suffix, "edges")


def _is_counts(line: str) -> bool:
    body = line.strip().strip("[]()").strip(" \t,;")
    return bool(re.fullmatch(rf"{_NUMBER}(?:\s*{';' if ';' in body else ','}\s*{_NUMBER})*+", body.rstrip("-+")))
