"""A labeling, its steps and counterexamples as terminal text."""

import itertools
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from proofcheck.formats.annotated import Annotated
from proofcheck.formats.writers import BY_SEARCH
from proofcheck.graphs.caterpillar import Caterpillar
from proofcheck.graphs.choices import early_edges, spelled_out
from proofcheck.graphs.labeling import Labeling
from proofcheck.graphs.lessons import LESSONS
from proofcheck.graphs.verifier import LabeledDigraph, Verification
from proofcheck.views.terminal import abbreviated, cells, counted, name_text, padded, table, wrapped

FIGURE_2 = [4, 0, 0, 2, 0, 1, 3]


def shape(caterpillar: Caterpillar) -> str:
    text = abbreviated(caterpillar.counts, ",", 40)  # type: ignore[arg-type]
    return f"{text} ({caterpillar.m:,} edges)" if "..." in text else text


def arc(graph: LabeledDigraph, e: Any) -> str:
    return f"{name_text(graph.names[graph.tails[e]])} -> {name_text(graph.names[graph.heads[e]])}"


def arcs_in_brief(graph: LabeledDigraph, most: int = 24) -> str:
    edges = range(len(graph.labels))
    shown = edges if len(edges) <= most else [*edges[: most // 2], *edges[-most // 4 :]]
    words = [f"{arc(graph, e)} ({graph.labels[e]})" for e in shown]
    return ", ".join(words if len(edges) <= most else [*words[: most // 2], "...", *words[most // 2 :]])


def verification_lines(verification: Verification, edges: int, vertices: int) -> Iterator[str]:
    if verification.antimagic:
        yield f"Antimagic: the labels are 1..{edges}, once each, and the {vertices:,} oriented sums all differ."
    else:
        yield "Not antimagic:"
        yield from (f"  {name_text(problem)}" for problem in verification.problems)


def _aligned(titles: tuple[str, str], rows: Iterable[tuple[str, int]], room: int, widest: int) -> Iterator[str]:
    """Two columns whose widths are known, so that millions of rows need not be held."""
    digits = max(len(titles[1]), len(str(widest)))
    return (f"{padded(text, room)}  {number:>{digits}}" for text, number in itertools.chain([titles], rows))


def _remarks(labeling: Labeling) -> Iterator[str]:
    counts, first = labeling.caterpillar.counts, name_text(labeling.names[1])
    if counts[0] > 1 and not labeling.has_own_names:
        yield f"Of the {counts[0]:,} leaves of {first}, one is the start of the path."
    if len(counts) == len(FIGURE_2) and counts.tolist() == FIGURE_2:
        drawn = ", ".join(map(str, spelled_out(labeling.run).random_labels or ()))
        if drawn != "7, 9, 5, 10":
            yield f"Step 7's free choices here are {drawn}. The paper's Figure 2 has 7, 9, 5, 10, so its sums differ."


def labeling_lines(
    labeling: LabeledDigraph, verification: Verification, steps: bool = False, as_published: bool = True
) -> Iterator[str]:
    """A labeling that is no Labeling was found by search. The paper's reasons are given only for the paper's steps."""
    names, m = [name_text(name) for name in labeling.names], len(labeling.labels)
    if isinstance(labeling, Labeling):
        sizes = f"{counted(m, 'edge')}, {labeling.run.r:,} leaves"
        yield f"Caterpillar {shape(labeling.caterpillar)}: {sizes}, path from {names[0]} to {names[labeling.run.k]}."
        yield from wrapped(" ".join(_remarks(labeling)), hang="")
        for number, lesson in enumerate(LESSONS if steps else (), 1):
            yield from ["", f"Step {number}. {lesson.title}"]
            yield from wrapped(lesson.rule, "  ", "  ") if as_published else ()
            yield from wrapped(f"Why: {lesson.why}", "  ") if as_published else ()
            for sentence in step_sentences(labeling, number):
                yield from wrapped(sentence, "  ")
    else:
        yield f"A graph with {counted(len(names), 'vertex', 'vertices')} and {counted(m, 'edge')}. {BY_SEARCH}"
    yield ""
    longest = min(max(map(cells, names), default=0), 40)
    arcs = ((f"{tail} -> {head}", label) for tail, head, label in labeling.arcs_named(names))
    yield from _aligned(("arc", "label"), arcs, 2 * longest + 4, m)
    yield ""
    room, totals = max(longest, len("vertex")), labeling.totals
    widest = -max(map(abs, totals), default=0)
    if isinstance(labeling, Labeling):
        vertices = (f"{padded(name, room)}  {kind}" for name, kind in zip(names, labeling.kinds, strict=True))
        yield from _aligned((f"{'vertex':{room}}  class", "sum"), zip(vertices, totals, strict=True), room + 8, widest)
    else:
        yield from _aligned(("vertex", "sum"), zip(names, totals, strict=True), room, widest)
    yield ""
    yield from verification_lines(verification, m, len(names))


def annotated_lines(graph: Annotated) -> Iterator[str]:
    yield f"{graph.title}: {counted(len(graph.names), 'vertex', 'vertices')}, {counted(len(graph.arrows), 'edge')}."
    for kind, part in (("arc" if graph.is_directed else "edge", graph.edges), ("vertex", graph.vertices)):
        rows = [[kind, *(key if key == "label" else part.term for key in part.columns), ""]]
        for place, ends in enumerate(part.ends):
            item = (" -> " if ends[1:] and graph.arrows[place] else " -- ").join(graph.names[x] for x in ends)
            values = ("?" if column[place] is None else str(column[place]) for column in part.columns.values())
            rows.append([item, *values, "!" * (place in part.marked)])
        yield ""
        yield from table(rows, f"<{'>' * len(part.columns)}<")
    yield ""


def step_sentences(labeling: Labeling, number: int) -> list[str]:
    """What one step did, read from the state that it left."""
    run = labeling.states[number]
    k, m = run.k, run.m

    def name(vertex: Any) -> str:
        return name_text(labeling.names[vertex])

    def listed(items: list[str]) -> str:
        return ", ".join(items) or "none"

    if number == 1:
        middle = f"[{run.k1 + 1}, {run.k2}]" if run.k1 < run.k2 else "empty"
        return [f"k1 = {run.k1} and k2 = {run.k2}: L1 is [1, {run.k1}], L2 is {middle}, L3 is [{run.k2 + 1}, {m}]."]
    if number == 2:
        return [f"From {name(0)} to {name(k)}: {listed([str(label) for label in run.phi[0]])}."]
    if number == 3:
        lights = [f"{name(i)} (path sum {run.s_P[0, i]}, one other edge)" for i in np.flatnonzero(run.light)]
        return [f"Light: {listed(lights)}.", f"Heavy: {listed([name(i) for i in np.flatnonzero(run.heavy)])}."]
    if number == 4:
        return [name(0) + "".join(f" {'->' if ahead else '<-'} {name(i)}" for i, ahead in enumerate(run.forward[0], 1))]
    if number == 5:
        return [f"Arcs: {listed([arc(labeling, e) for e in range(k, m)])}."]
    ranked = np.flatnonzero(run.light if number == 6 else run.loaded)
    ranked = ranked[np.argsort(run.rank[0, ranked])]
    edges = run.first[0, ranked] + (run.last[0, ranked] if number == 7 else 0)
    key, what = (run.w_P, "path weight") if number == 6 else (run.w_partial, "partial weight")
    in_order = [
        f"{name(i)} has {what} {key[0, i]}, and {arc(labeling, k + e)} gets {run.labels[0, e]}."
        for i, e in zip(ranked, edges, strict=True)
    ] or [f"There is no {'light' if number == 6 else 'heavy'} edge."]
    early = early_edges(run).tolist() if number == 7 else []
    free = [f"{arc(labeling, k + e)} gets {run.labels[0, e]}" for e in early]
    return [f"Chosen freely: {listed(free)}.", *in_order] if free else in_order
