"""A machine-checked companion to Antoni Lozano's "Caterpillars Have Antimagic Orientations"."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from proofcheck import display

if TYPE_CHECKING:
    from proofcheck.commands.ask import ask
    from proofcheck.commands.check import check
    from proofcheck.commands.explain import explain
    from proofcheck.commands.find import find
    from proofcheck.commands.label import label
    from proofcheck.commands.whatif import whatif
    from proofcheck.errors import BadInput
    from proofcheck.graphs.caterpillar import Caterpillar
    from proofcheck.graphs.choices import Choices
    from proofcheck.graphs.labeling import Labeling
    from proofcheck.graphs.run import Run
    from proofcheck.graphs.steps import STEPS
    from proofcheck.graphs.verifier import verify
    from proofcheck.theory.changes import change
    from proofcheck.theory.declarations import assume, chain, define, example, lemma, link, tested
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
    "change",
    "check",
    "define",
    "example",
    "explain",
    "find",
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
    "commands.ask": ["ask"],
    "commands.explain": ["explain"],
    "commands.check": ["check"],
    "theory.declarations": ["assume", "chain", "define", "example", "lemma", "link", "tested"],
    "commands.find": ["find"],
    "commands.whatif": ["whatif"],
    "errors": ["BadInput"],
    "graphs.caterpillar": ["Caterpillar"],
    "graphs.choices": ["Choices"],
    "graphs.labeling": ["Labeling"],
    "commands.label": ["label"],
    "theory.changes": ["change"],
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


display.svg = lambda labeling: __getattr__("to_svg")(labeling)
display.text = lambda result, brief: import_module("proofcheck.views.results").result_text(result, brief)
