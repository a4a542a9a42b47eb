"""A caterpillar, written as its number of leaves at each spine vertex."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from proofcheck.errors import BadInput, clipped

Array = NDArray[Any]
MAX_EDGES = 20_000_000
_EXAMPLE = "Write the number of leaves at each spine vertex, as in 4,0,0,2,0,1,3."


def check_size(edges: int) -> None:
    if edges > MAX_EDGES:
        size = f"{edges:,}" if edges < 10**30 else "more than 10^30"
        raise BadInput(f"That graph has {size} edges; the limit is {MAX_EDGES:,}. Use a smaller one.")


def _written(counts: Iterable[int]) -> str:
    return ",".join(map(str, counts))


class Caterpillar:
    """A caterpillar read from one end, with u_0 among the leaves of the first spine vertex.

    >>> Caterpillar([4, 0, 0, 2, 0, 1, 3]).m
    16
    """

    def __init__(self, counts: Iterable[int] | Array) -> None:
        self.counts = _whole_numbers(counts)
        self.counts.flags.writeable = False
        self.r = int(self.counts.sum())
        self.m = self.r + len(self.counts) - 1
        check_size(self.m)
        if self.counts[0] == 0 or self.counts[-1] == 0:
            raise BadInput(_zero_at_an_end(self.counts))
        if self.m < 2:
            raise BadInput("1 is a single edge, and a caterpillar has at least three vertices. The smallest is 2.")

    @classmethod
    def parse(cls, text: str) -> Caterpillar:
        """Reads `4,0,0,2`; spaces, semicolons, brackets and a closing comma are fine too."""
        body = unicodedata.normalize("NFKC", text).replace("−", "-").strip().strip("\ufeff\"'")
        if body[:1] + body[-1:] in ("[]", "()"):
            body = body[1:-1]
        body = (body if "," in body else body.replace(";", ",")).strip().removesuffix(",")
        fields = body.split("," if "," in body else None)
        # Plain digits need no look at each field, which matters for millions of them.
        if not re.fullmatch(r"[0-9,]*", body) or not all(0 < len(field) < 19 for field in fields):
            for place, field in enumerate(fields, 1):
                if not re.fullmatch(r"\s*[-+]?[0-9]+\s*", field):
                    what = f"'{clipped(field.strip(), 20)}', not a whole number" if field.strip() else "empty"
                    raise BadInput(f"Entry {place} of '{clipped(text)}' is {what}. {_EXAMPLE}")
                if len(field.strip()) > 40:
                    check_size(10**40)
        if any(re.match(r"0[0-9]{2}$", field) for field in fields[1:4]):
            raise BadInput(f"'{clipped(text)}' may be one number or several. Leave out separators or leading zeros.")
        return cls([int(field) for field in fields])

    def reversed(self) -> Caterpillar:
        """The same tree, read from the other end."""
        return Caterpillar(self.counts[::-1])

    def to_networkx(self) -> Any:
        """The tree, with the spine as vertices 0, 1, ... and then the leaves."""
        import networkx

        graph = networkx.path_graph(len(self.counts))
        hosts = np.repeat(np.arange(len(self.counts)), self.counts).tolist()
        graph.add_edges_from(zip(hosts, range(len(self.counts), self.m + 1), strict=True))
        return graph

    def __str__(self) -> str:
        return _written(self.counts.tolist())

    def __repr__(self) -> str:
        return f"Caterpillar({self.counts.tolist()})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Caterpillar) and np.array_equal(self.counts, other.counts)

    def __hash__(self) -> int:
        return hash(self.counts.tobytes())


def _whole_numbers(counts: Any) -> Array:
    if isinstance(counts, str | bytes | set | frozenset | dict) or not isinstance(counts, Iterable):
        raise BadInput("Leaf counts are a list of whole numbers, as in Caterpillar([4, 0, 0, 2, 0, 1, 3]).")
    items = counts if isinstance(counts, np.ndarray) else list(counts)
    if not isinstance(items, np.ndarray) or items.dtype.kind not in "iu" or items.ndim != 1:
        items = np.atleast_1d(items).tolist() if isinstance(items, np.ndarray) else items
        if set(map(type, items)) - {int}:
            for place, item in enumerate(items, 1):
                if isinstance(item, bool) or not isinstance(item, int | np.integer):
                    raise BadInput(f"Entry {place} is {clipped(repr(item), 20)}, not a whole number. {_EXAMPLE}")
    if len(items) == 0:
        raise BadInput(f"There are no leaf counts. {_EXAMPLE}")
    low, high = (items.min(), items.max()) if isinstance(items, np.ndarray) else (min(items), max(items))
    if low < 0:
        place = next(place for place, item in enumerate(items, 1) if item < 0)
        raise BadInput(f"Entry {place} is negative. A spine vertex has 0 or more leaves, as in 2,0,3.")
    check_size(int(high) + len(items) - 1 if high > MAX_EDGES else 0)
    return np.array(items, np.int64)


def _zero_at_an_end(counts: Array) -> str:
    # Read as it stands, a spine end without leaves is itself a leaf of its neighbour.
    as_tree, as_sage = counts.tolist(), counts.tolist()
    for end in (0, -1):
        as_sage[end] += 1
        if as_tree[end] == 0 and len(as_tree) > 1:
            del as_tree[end]
            as_tree[end] += 1
    meanings = [f"If each end leaves out one leaf, as Sage's lists do, write {clipped(_written(as_sage))}."]
    if sum(as_tree) > 1:
        meanings.insert(0, f"If a 0 is a vertex with nothing beyond it, write {clipped(_written(as_tree))}.")
    problem = f"{clipped(_written(counts.tolist()))} has 0 at an end, but each end of the spine needs a leaf."
    return " ".join([problem, *meanings])
