"""The names that a statement may use."""

from __future__ import annotations

from dataclasses import dataclass, field

from proofcheck.errors import BadInput
from proofcheck.kernel.terms import Function, Term
from proofcheck.notation.tokens import key


@dataclass
class Scope:
    functions: dict[str, dict[int, Function]] = field(default_factory=dict)  # by key, then by number of arguments
    variables: dict[str, Term] = field(default_factory=dict)  # those that need no `forall`
    subscripted: frozenset[str] = frozenset()  # letters such as u, for which u_n is just n

    def copy(self) -> Scope:
        functions = {name: dict(overloads) for name, overloads in self.functions.items()}
        return Scope(functions, dict(self.variables), self.subscripted)

    def add(self, function: Function) -> None:
        for name in {key(function.name), key(function.tex or function.name)}:
            overloads = self.functions.setdefault(name, {})
            if len(function.params) in overloads or name in self.variables:
                raise BadInput(f"{function.name} is already defined. Choose another name.")
            overloads[len(function.params)] = function

    def names(self) -> list[str]:
        functions = [function.name for overloads in self.functions.values() for function in overloads.values()]
        return [*functions, *(variable.name for variable in self.variables.values())]
