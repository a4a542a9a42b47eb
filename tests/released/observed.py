"""What is observed of a release. The files in saved/ hold what these functions gave on commit a20fc30."""

import hashlib
import itertools
from pathlib import Path

from proofcheck import label

HERE = Path(__file__).parent
SAVED = HERE / "saved"

# Each has --json added. Together they use every flag that changes the keys.
COMMANDS = {
    "label": ["label", "4,0,0,2,0,1,3", "--steps", "--seed", "3"],
    "verify": ["verify", SAVED / "figure-2.csv", "--from", "csv", "--encoding", "utf-8"],
    "check": ["check", "claim-3", "example-sum", "--verbose"],
    "check a file": ["check", HERE / "my_claims.py"],
    "audit": ["check", "two-halves", "--audit"],
    "latex": ["check", HERE / "annotated.tex", "-v"],
    "outline": ["explain"],
    "explain": ["explain", "claim-2", "--verbose"],
    "erratum": ["explain", "example-sum"],
    "proved": ["ask", "k1 + k2 = m"],
    "refuted": ["ask", "light(i) => w(i) > 0"],
    "changes": ["whatif"],
    "whatif": ["whatif", "light-at-m", "--max-edges", "4", "--verbose"],
    "sweep": ["sweep", "claim-1", "theorem-1", "--max-edges", "6", "--seed", "1", "--jobs", "1"],
}
# The keys of these objects are data: names of vertices, ids and terms.
BY_NAME = {"sums", "classes", "bindings", "values", "broken", "departures", "instances", "mutants"}


def key_paths(data, path=""):
    """Every key of a JSON value, with those above it, as in 'claims.counterexample.arcs.from'."""
    if isinstance(data, list):
        return {found for item in data for found in key_paths(item, path)}
    if not isinstance(data, dict):
        return set()
    if path.rpartition(".")[2] in BY_NAME:
        return key_paths(list(data.values()), f"{path}.*")
    below = {f"{path}.{key}".lstrip("."): value for key, value in data.items()}
    return set(below).union(*(key_paths(value, name) for name, value in below.items()))


def labelings_digest(seed):
    """Of every labeling with up to five spine vertices and two leaves at each, and of one large one."""
    shapes = [counts for n in range(2, 6) for counts in itertools.product(range(3), repeat=n)]
    shapes = [counts for counts in shapes if counts[0] and counts[-1]] + [[7], [3, *[0, 1, 1, 4] * 50, 2]]
    return hashlib.sha256(repr([label(counts, seed).arcs for counts in shapes]).encode()).hexdigest()
