"""Hypothesis strategies, for testing a labeler of one's own. They shrink towards few edges and the default choices."""

from hypothesis import strategies as st

from proofcheck.errors import BadInput
from proofcheck.graphs.caterpillar import Caterpillar
from proofcheck.graphs.choices import Choices
from proofcheck.graphs.labeling import Labeling, label

__all__ = ["caterpillars", "choices", "labelings"]


@st.composite
def caterpillars(draw: st.DrawFn, max_edges: int = 40) -> Caterpillar:
    """Any caterpillar with at most `max_edges` edges. Those with many light vertices come up often."""
    if max_edges < 2:
        raise BadInput("A caterpillar has at least 2 edges, so max_edges must be 2 or more.")
    # Light vertices are those of the second half that have one leaf, so that half is drawn on its own.
    spine = draw(st.integers(1, max_edges - 1))
    light_rich = draw(st.booleans())
    counts, room = [0] * spine, max_edges - 1 - spine
    for place in reversed(range(spine)):
        if light_rich and place > spine // 2:
            leaves = min(room, draw(st.integers(0, 5)), 1 if place < spine - 1 else spine % 2)
        else:
            leaves = draw(st.integers(0, min(room, 2)) | st.integers(0, room))
        counts[place], room = leaves, room - leaves
    counts[0] += 1
    counts[-1] += 1
    return Caterpillar(counts)


@st.composite
def choices(draw: st.DrawFn, caterpillar: Caterpillar) -> Choices:
    """Any choices that the algorithm allows on this caterpillar."""
    run = label(caterpillar).run
    edges = {i: int(run.d[0, i]) for i in range(run.k + 1) if run.loaded[0, i]}
    free = draw(st.permutations(range(run.k1 + 1, run.k1 + 1 + sum(edges.values()))))
    last = {i: count - 1 - draw(st.integers(0, count - 1)) for i, count in edges.items()}
    return Choices(free[: len(free) - len(edges)], last, draw(st.permutations(range(run.k + 1))))


@st.composite
def labelings(draw: st.DrawFn, max_edges: int = 40) -> Labeling:
    """The reference implementation's labeling of any caterpillar, under any choices."""
    caterpillar = draw(caterpillars(max_edges))
    return label(caterpillar, choices=draw(choices(caterpillar)))
