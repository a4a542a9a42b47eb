"""One finished run of the algorithm, as a labeled digraph."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from proofcheck import display
from proofcheck.errors import BadInput
from proofcheck.graphs.caterpillar import Array, Caterpillar
from proofcheck.graphs.choices import Choices, given, seeded
from proofcheck.graphs.plain import PlainGraph
from proofcheck.graphs.recognition import recognised
from proofcheck.graphs.run import Decisions, Run
from proofcheck.graphs.steps import STEPS, Step, history
from proofcheck.graphs.verifier import LabeledDigraph


class _VertexNames(Sequence[Hashable]):
    """u0..uk for the path, then v3_0, v3_1, ... for the leaves at u3. Made on demand, as there may be millions."""

    def __init__(self, run: Run) -> None:
        self.k, self.m, self.d, self.first = run.k, run.m, run.d[0], run.first[0]

    def __len__(self) -> int:
        return self.m + 1

    def __getitem__(self, place: Any) -> Any:
        vertex = range(len(self))[place]
        if isinstance(vertex, range):
            return [self[number] for number in vertex]
        if vertex <= self.k:
            return f"u{vertex}"
        i = np.searchsorted(self.first, vertex - self.k - 1, side="right") - 1
        return f"v{i}_{vertex - self.k - 1 - self.first[i]}"

    def __iter__(self) -> Iterator[str]:
        yield from (f"u{i}" for i in range(self.k + 1))
        yield from (f"v{i}_{a}" for i, count in enumerate(self.d.tolist()) for a in range(count))


@dataclass(frozen=True, eq=False, repr=False)
class Labeling(LabeledDigraph):
    """Vertices 0..k are the path and the rest are leaves. Arc e joins vertex e + 1 to the one before or above it."""

    caterpillar: Caterpillar
    states: tuple[Run, ...]  # before step 1, and after each step

    @property
    def run(self) -> Run:
        return self.states[-1]

    @property
    def path(self) -> list[Hashable]:
        """The names of u_0..u_k."""
        return list(self.names[: self.run.k + 1])

    @property
    def kinds(self) -> list[str]:
        """Each vertex's class, in the order of `names`: light, leaf, bare or loaded."""
        run, words = self.run, ("leaf", "light", "loaded", "bare")
        on_path = np.select([run.light[0], run.loaded[0], run.heavy[0]], [1, 2, 3], 0)
        return [words[kind] for kind in on_path.tolist()] + ["leaf"] * (run.m - run.k)

    @property
    def classes(self) -> dict[Hashable, str]:
        """Each vertex's class, by name."""
        return dict(zip(self.names, self.kinds, strict=True))

    @property
    def has_own_names(self) -> bool:
        return not isinstance(self.names, _VertexNames)

    def __repr__(self) -> str:
        return f"<Labeling of a caterpillar with {self.run.m} edges>"

    def _repr_svg_(self) -> str | None:
        """For Jupyter, unless it is too large to draw."""
        try:
            return display.svg(self)
        except BadInput:
            return None


def arcs_of(run: Run) -> tuple[Array, Array, Array]:
    """Tails, heads and labels, one row a run."""
    vertices = np.arange(run.k + 1, dtype=np.int32)
    near = np.hstack([np.broadcast_to(vertices[:-1], run.phi.shape), run.on_edges(np.tile(vertices, (len(run), 1)))])
    far = np.arange(1, run.m + 1, dtype=np.int32)
    shift = (far - near) * np.hstack([~run.forward, run.inward])
    return near + shift, far - shift, np.hstack([run.phi, run.labels])


def finish(start: Run, steps: Mapping[int, Step] = STEPS, caterpillar: Caterpillar | None = None) -> Labeling:
    """Run the steps on a batch of one."""
    states = history(start, steps)
    tails, heads, labels = arcs_of(states[-1])
    caterpillar = caterpillar or Caterpillar(start.counts[0])
    return Labeling(_VertexNames(states[-1]), tails[0], heads[0], labels[0], caterpillar, tuple(states))


def one_of(batch: Run, row: int) -> Run:
    """The start of one run of a batch."""
    decisions = (None if array is None else array[row : row + 1] for array in vars(batch.decisions).values())
    return Run.start(batch.counts[row : row + 1], Decisions(*decisions))


def start_of(
    caterpillar: Caterpillar, seed: int | None = None, choices: Choices | None = None, steps: Mapping[int, Step] = STEPS
) -> Run:
    start = Run.start(caterpillar.counts[None])
    if seed is not None and choices is not None:
        raise BadInput("Give a seed or choices, not both.")
    if seed is not None:
        if isinstance(seed, bool) or not isinstance(seed, int | np.integer) or seed < 0:
            raise BadInput(f"The seed is {seed!r}. It must be a whole number, 0 or more.")
        return replace(start, decisions=seeded(start, np.random.default_rng(seed)))
    return start if choices is None else replace(start, decisions=given(start, choices, steps))


def label(
    graph: Any, seed: int | None = None, *, choices: Choices | None = None, steps: Mapping[int, Step] = STEPS
) -> Labeling:
    """Run the steps on a Caterpillar, its leaf counts, or a graph, whose vertex names are kept."""
    if hasattr(graph, "is_directed"):
        graph = PlainGraph.from_networkx(graph)
    if isinstance(graph, PlainGraph):
        caterpillar, names = recognised(graph)
        return replace(label(caterpillar, seed, choices=choices, steps=steps), names=names)
    if not isinstance(graph, Caterpillar):
        graph = Caterpillar.parse(graph) if isinstance(graph, str) else Caterpillar(graph)
    return finish(start_of(graph, seed, choices, steps), steps, graph)
