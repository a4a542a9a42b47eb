"""Fills the templates in."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup

from proofcheck.commands.ask import Answer
from proofcheck.commands.check_claims import TRUSTED
from proofcheck.commands.explain import THEOREM
from proofcheck.commands.report import Companion
from proofcheck.crosscheck.trials import Witness
from proofcheck.graphs.labeling import Labeling
from proofcheck.graphs.lessons import LESSONS
from proofcheck.graphs.orientations import every_labeling
from proofcheck.graphs.verifier import LabeledDigraph
from proofcheck.kernel.terms import conjunction, split
from proofcheck.views.check_text import conclusion, witness_text
from proofcheck.views.drawing import CLASSES, drawing, ring
from proofcheck.views.explain_text import example_text
from proofcheck.views.inquiry_text import answer_lines
from proofcheck.views.labeling_text import shape, step_sentences
from proofcheck.views.page import maths
from proofcheck.views.page.dependency_graph import graph_svg
from proofcheck.views.page.number_line import stretch_svg
from proofcheck.views.page.playground import playground_data
from proofcheck.views.svg import MOST_EDGES, svg_lines


def _joined(lines: Callable[..., Iterable[str]]) -> Callable[..., Markup]:
    return lambda *args, **options: Markup("".join(lines(*args, **options)))


def _picture(graph: LabeledDigraph, witness: Witness | None = None, legend: bool = False) -> Iterable[str]:
    """The sums of the vertices that a witness names, or of those that collide, are boxed."""
    if not isinstance(graph, Labeling):
        return svg_lines(
            ring(graph), "A labeled digraph", [v for v, n in enumerate(graph.totals) if graph.totals.count(n) > 1]
        )
    named = witness.bindings.values() if witness else ()
    marked = [v for v, name in enumerate(graph.names) if name in named or v in named]
    return svg_lines(drawing(graph, MOST_EDGES, legend=legend), f"The caterpillar {shape(graph.caterpillar)}", marked)


def page(companion: Companion) -> str:
    explainer = companion.explainer
    report, results = explainer.report, explainer.results
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
    )
    helpers: dict[str, Any] = {
        "picture": _joined(_picture),
        "stretch": _joined(stretch_svg),
        "graph": _joined(graph_svg),
    }
    for helper in (conclusion, conjunction, every_labeling, example_text, shape, split, step_sentences, witness_text):
        helpers[helper.__name__] = helper
    environment.filters |= {"statement": maths.statement, "expression": maths.expression, "prose": maths.prose}
    environment.tests["answer"] = lambda found: isinstance(found, Answer)
    environment.globals |= helpers | {"results": results, "explainer": explainer, "report": report}
    return environment.get_template("page.html").render(
        companion=companion,
        theorem=results[THEOREM],
        trusted=TRUSTED,
        lessons=LESSONS,
        playground=playground_data(explainer),
        classes=CLASSES,
        answer_lines=answer_lines,
        cards=[explainer.explanation(id) for id, result in results.items() if not result.claim.part_of],
        main_graph=explainer.dependencies(lambda claim: claim.main),
        whole_graph=explainer.dependencies(lambda claim: not claim.is_premise),
    )
