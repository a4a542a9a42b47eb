"""A machine-checked companion to Antoni Lozano's "Caterpillars Have Antimagic Orientations"."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from proofcheck.checks.asking import ask
    from proofcheck.checks.declarations import assume, chain, define, example, lemma, link, tested
    from proofcheck.checks.explaining import explain
    from proofcheck.checks.targets import check
    from proofcheck.checks.whatif import whatif
    from proofcheck.errors import BadInput
    from proofcheck.graphs.caterpillar import Caterpillar
    from proofcheck.graphs.choices import Choices
    from proofcheck.graphs.labeling import Labeling, label
    from proofcheck.graphs.run import Run
    from proofcheck.graphs.steps import STEPS
    from proofcheck.graphs.verifier import verify
    from proofcheck.views.svg import to_svg
    from proofcheck.views.tikz import to_tikz

__all__ = [
    "STEPS",
    "BadInput",
    "Caterpillar",
    "Choices",
    "Labeling",
    "Run",
    "ask",
    "assume",
    "chain",
    "check",
    "define",
    "example",
    "explain",
    "label",
    "lemma",
    "link",
    "tested",
    "to_svg",
    "to_tikz",
    "verify",
    "whatif",
]

# Imported on first use, so that the command line starts at once.
_HOMES = {
    "checks.asking": ["ask"],
    "checks.explaining": ["explain"],
    "checks.targets": ["check"],
    "checks.declarations": ["assume", "chain", "define", "example", "lemma", "link", "tested"],
    "checks.whatif": ["whatif"],
    "errors": ["BadInput"],
    "graphs.caterpillar": ["Caterpillar"],
    "graphs.choices": ["Choices"],
    "graphs.labeling": ["Labeling", "label"],
    "graphs.run": ["Run"],
    "graphs.steps": ["STEPS"],
    "graphs.verifier": ["verify"],
    "views.svg": ["to_svg"],
    "views.tikz": ["to_tikz"],
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"proofcheck.{module}"), name)
    raise AttributeError(f"module 'proofcheck' has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
