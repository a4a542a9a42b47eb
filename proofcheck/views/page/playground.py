"""The definitions of claims/, and each built-in change to them, as data for the page's script to evaluate."""

from typing import Any

from proofcheck.commands.explain import Explainer
from proofcheck.kernel.kernel import mentioned
from proofcheck.kernel.terms import Function, Term
from proofcheck.prover.arithmetic.lowering import lowered
from proofcheck.theory.loader import built_in_changes, paper
from proofcheck.views.drawing import CLASSES

MOST_EDGES = 80
# What the script asks for, by name and number of arguments.
_ASKED = {"k": 0, "k1": 0, "k2": 0, "leaf": 1, "bare": 1, "loaded": 1, "w_P": 1, "w'": 1, "os": 1, "edge_label": 1}


def _name(function: Function) -> str:
    return f"{function.name}/{len(function.params)}"


def _tree(term: Term) -> Any:
    """A number, the name of a variable, or an operator or function with its arguments."""
    if term.op in ("num", "var"):
        return term.data if term.op == "num" else term.name
    return [_name(term.function) if term.op == "app" else term.op, *map(_tree, term.args)]


def _definition(params: tuple[Term, ...], body: Term) -> dict[str, Any]:
    return {"params": [param.name for param in params], "body": _tree(lowered(body))}


def playground_data(explainer: Explainer) -> dict[str, Any]:
    theory = explainer.theory
    i, heads = theory.scope.variables["i"], [(f := theory.function(*key))(*f.params) for key in _ASKED.items()]
    needed = [function for function in mentioned(heads, theory.bodies) if function in theory.bodies]
    definitions = {_name(f): _definition(f.params, theory.bodies[f]) for f in needed}
    keys = {6: theory.function("w_P", 1)(i), 7: theory.function("w'", 1)(i)}
    definitions |= {f"key{step}/1": _definition((i,), key) for step, key in keys.items()}
    changes = {}
    for id in built_in_changes():
        changed = paper(id)
        assert changed.change is not None
        changes[id] = {_name(f): _definition(f.params, changed.bodies[f]) for f in changed.change.functions}
        changes[id] |= {f"key{step}/1": _definition((i,), key) for step, key in changed.change.keys.items()}
    ranges = [(kind, [_tree(lowered(end)) for end in explainer.range_ends(kind)]) for kind in CLASSES]
    return {"definitions": definitions, "changes": changes, "ranges": ranges, "mostEdges": MOST_EDGES}
