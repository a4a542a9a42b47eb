"""Labeling and sweeping at scale. Takes a few minutes."""

import subprocess
import sys
import tempfile
from pathlib import Path

from measure import PROOFCHECK, PYTHON, cost, report

TIMED = (
    "import time, numpy; {setup}; start = time.perf_counter(); {work}; print(f'{{time.perf_counter() - start:.4f}}')"
)
RANDOM = "random = numpy.random.default_rng(0)"
SHAPES = {
    "half on the spine": "counts = numpy.bincount(random.integers(m // 2, size=m // 2 - 1), minlength=m // 2)"
    "; counts[[0, -1]] += 1",
    "a path": "counts = numpy.zeros(m - 1, int); counts[[0, -1]] = 1",
    "a star": "counts = [m]",
}
LISTING = """
import networkx
for tree in networkx.nonisomorphic_trees(18):
    inner = {vertex for vertex, degree in tree.degree if degree > 1}
    all(len(inner.intersection(tree[vertex])) <= 2 for vertex in inner)
"""


def labeling(shape: str, m: int) -> list[str]:
    setup = f"from proofcheck import Caterpillar, label, verify; {RANDOM}; m = {m}; {SHAPES[shape]}"
    return [*PYTHON, TIMED.format(setup=setup, work="assert verify(label(Caterpillar(counts))).antimagic")]


def from_file(folder: str, m: int) -> list[str]:
    path = Path(folder, f"{m}.txt")
    with path.open("w") as file:
        file.writelines(f"v{v - 1 - (v % 2 and v > 1)} v{v}\n" for v in range(1, m + 1))
    return [*PROOFCHECK, "label", str(path), "--output", str(path.with_suffix(".csv"))]


def searches() -> list[bool]:
    """`label --search`, against networkx only reading the same file. The first needs nauty."""
    met = []
    with tempfile.TemporaryDirectory() as folder:
        graphs, tree, output = (str(Path(folder, name)) for name in ("graphs.g6", "tree.txt", "out.txt"))
        subprocess.run(["nauty-geng", "-cq", "8", graphs], check=True)
        write = (
            f"import networkx as nx; nx.write_edgelist(nx.random_labeled_tree(100_001, seed=1), {tree!r}, data=False)"
        )
        subprocess.run([*PYTHON, write], check=True)
        for work, path, reader in (("11,117 graphs", graphs, "graph6"), ("a tree of 10^5 edges", tree, "edgelist")):
            baseline = cost([*PYTHON, f"import networkx; networkx.read_{reader}({path!r})"])
            met.append(
                report(f"search, {work}", cost([*PROOFCHECK, "label", "--search", path, "-o", output]), baseline, 12)
            )
    return met


if __name__ == "__main__":
    sort = cost([*PYTHON, TIMED.format(setup=f"{RANDOM}; a = random.permutation(10**7)", work="numpy.sort(a)")], 5)
    large = {shape: cost(labeling(shape, 10**7)) for shape in SHAPES}
    met = [report("label and verify 10^7 edges", large["half on the spine"], sort, most=12, most_megabytes=1500)]
    met += [
        report(f"10^7 over 10^6 edges, {shape}", large[shape], cost(labeling(shape, 10**6)), 20) for shape in SHAPES
    ]
    with tempfile.TemporaryDirectory() as folder:
        small, big = (cost(from_file(folder, m), 1) for m in (2 * 10**5, 2 * 10**6))
        named = cost(from_file(folder, 500_000))
        reading = cost([*PYTHON, f"import networkx; networkx.read_edgelist({f'{folder}/500000.txt'!r})"])
    met.append(report("500,000 named edges to CSV", named, reading, most=1.5))
    met.append(report("2*10^6 over 2*10^5 edges, from a file", big, small, most=20))
    met += searches()
    listing = cost([*PYTHON, LISTING], 2)
    for arguments, most in (("--max-edges 17", 2), ("theorem-1 --max-edges 23", 3)):
        met.append(report(f"sweep {arguments}", cost([*PROOFCHECK, "sweep", *arguments.split()], 2), listing, most))
    sys.exit(not all(met))
