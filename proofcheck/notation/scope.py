"""The names that a statement may use."""

from __future__ import annotations

from dataclasses import dataclass, field

from proofcheck.errors import BadInput
from proofcheck.kernel.terms import Function, Term
from proofcheck.notation.tokens import loosely, symbol


@dataclass
class Scope:
    functions: dict[str, dict[int, Function]] = field(default_factory=dict)  # by symbol, then by number of arguments
    variables: dict[str, Term] = field(default_factory=dict)  # those that need no `forall`
    subscripted: frozenset[str] = frozenset()  # letters such as u, for which u_n is just n
    spellings: dict[str, str] = field(default_factory=dict)  # the symbols that may be spelled loosely, by that spelling
    hideable: frozenset[str] = frozenset()  # functions of ours that give way to a user's name

    def copy(self) -> Scope:
        functions = {name: dict(overloads) for name, overloads in self.functions.items()}
        return Scope(functions, dict(self.variables), self.subscripted, dict(self.spellings), self.hideable)

    def allow_loose_spellings(self) -> None:
        """Of the functions so far. Later ones are told apart as exactly as variables are."""
        self.spellings = {loosely(name): name for name in self.functions if name not in self.hideable}

    def resolve(self, text: str) -> str:
        """The symbol under which a name is found here, if it is found at all."""
        name = symbol(text)
        if name in self.functions or name in self.variables:
            return name
        meant = self.spellings.get(loosely(text), "")
        return meant if meant in self.functions else name

    def is_constant(self, text: str) -> bool:
        name = self.resolve(text)
        return 0 in self.functions.get(name, {}) and name not in self.hideable

    def add(self, function: Function) -> None:
        for name in {symbol(function.name), symbol(function.tex or function.name)}:
            if name in self.hideable:
                self.functions[name], self.hideable = {}, self.hideable - {name}
            overloads = self.functions.setdefault(name, {})
            if len(function.params) in overloads or name in self.variables:
                raise BadInput(f"{function.name} is already defined. Choose another name.")
            overloads[len(function.params)] = function

    def names(self) -> list[str]:
        functions = [function.name for overloads in self.functions.values() for function in overloads.values()]
        return [*functions, *(variable.name for variable in self.variables.values())]
