"""One inference as a Coq lemma: from the facts that it cites, as hypotheses, to its goal."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import reduce
from typing import NamedTuple

from proofcheck.coq.atoms import NoCertificate, is_atom, is_unknown, outermost
from proofcheck.coq.certificates import Certificate, Reason, Split, Tree, Why, certified, chained, equal
from proofcheck.coq.printing import Names, Printer, Stated, filled, proposition, type_of
from proofcheck.kernel.terms import TRUE, Term, make, subterms, variable

MOST_SIZE = 20_000
_FORMULAS = {"not": "Not", "and": "And", "or": "Or", "=>": "Implies", "<=>": "Iff", "if": "If"}
_IN_BASE = {Why.CONDITIONAL: "conditional_spec", Why.QUOTIENT: "quotient_spec", Why.PRODUCT: "product_spec"}


class Premise(NamedTuple):
    condition: Term
    proof: Callable[[Printer], str]
    cites: tuple[Stated, ...]  # the hypotheses that this proof needs


class Inference(NamedTuple):
    goal: Stated
    premises: Sequence[Premise]
    about_reals: Sequence[str]  # the facts that it has to do without


@dataclass
class Replayed:
    text: str = ""
    cites: list[str] = field(default_factory=list)  # the names of its hypotheses, in order
    small_facts: dict[str, str] = field(default_factory=dict)  # the lemmas of arithmetic that it needs, by name
    nonlinear: list[str] = field(default_factory=list)  # the names of those among them that Coq may not prove
    problem: str = ""  # why there is no text


def replayed(inference: Inference, names: Names) -> Replayed:
    if max(term.size for term in (inference.goal.condition, *(p.condition for p in inference.premises))) > MOST_SIZE:
        return Replayed(problem="it is too large once min, max, abs and % are spelled out")
    try:
        certificate = certified([premise.condition for premise in inference.premises], inference.goal.condition)
        if certificate:
            return _Writer(inference, certificate, names).written()
    except NoCertificate as failure:
        return Replayed(problem=str(failure))
    except RecursionError:
        return Replayed(problem="its proof splits into cases too deeply")
    except Exception as error:  # nothing here is trusted, so a fault costs only this inference
        return Replayed(problem=f"the search for its certificate failed ({type(error).__name__})")
    without = f" without the facts about real numbers that it cites ({', '.join(inference.about_reals)})"
    return Replayed(problem="no certificate was found for it" + (without if inference.about_reals else ""))


class _Writer:
    def __init__(self, inference: Inference, certificate: Certificate, names: Names) -> None:
        self.goal, self.certificate, self.names, self.result = inference.goal, certificate, names, Replayed()
        self.premises = {premise.condition: premise for premise in inference.premises}
        self.conditions = [make("not", inference.goal.condition), *certificate.used]
        atoms = outermost(self.conditions, lambda part: is_atom(part) or part in certificate.sealed)
        self.atoms = {atom: place for place, atom in enumerate(atoms, 1)}
        self.known = names.variables(inference.goal.variables)
        self.show = Printer(names, self.known)

    def written(self) -> Replayed:
        used, intros = self.certificate.used, " ".join(self.known.values())
        cited = {s.name: s for condition in used if condition in self.premises for s in self.premises[condition].cites}
        lines = [f"Lemma {self.goal.name}"]
        lines += [filled(f"({name} : {proposition(s, self.names)})", "    ") for name, s in cited.items()]
        lines += [filled(f": {proposition(self.goal, self.names)}.", "  "), "Proof."]
        lines += [f"  intros {intros}."] if intros else []
        parts = [
            *self._shared_terms(),
            f"by_cases {self._table(1, 1)}",
            self._formula(self.goal.condition),
            f"[{'; '.join(map(self._formula, used))}]",
            self._tree(self.certificate.tree),
            "_",
            *(f"({self._proof(condition)})" for condition in used),
        ]
        lines += ["  refine (", filled(" ".join(parts) + ").", "    ", ""), "  run_the_checker.", "Qed."]
        self.result.text, self.result.cites = "\n".join(lines), list(cited)
        return self.result

    def _shared_terms(self) -> list[str]:
        """Each unknown is written once. A variable that the goal does not have may be anything."""
        lets: list[str] = []
        for term in sorted(subterms(*self.conditions), key=lambda term: term.depth):
            if is_unknown(term) and term not in self.known:
                value = "0" if term.op == "var" else self.show(term)
                self.known[term] = f"t'{len(lets)}"
                lets.append(f"let {self.known[term]} := {value} in")
        return lets

    def _table(self, place: int, stride: int) -> str:
        """The atoms, where `get` in Trees.v looks for them."""
        if place > len(self.atoms):
            return "Empty"
        branches = (self._table(place + side * stride, 2 * stride) for side in (1, 2))
        return f"(Node {self.show(list(self.atoms)[place - 1], 0)} {' '.join(branches)})"

    def _formula(self, condition: Term) -> str:
        if condition in self.atoms:
            return f"(Atom {self.atoms[condition]})"
        if not condition.args:
            return "Truth" if condition is TRUE else "(Not Truth)"
        head, parts = _FORMULAS[condition.op], [self._formula(arg) for arg in condition.args]
        if condition.op in ("and", "or"):
            return reduce(lambda left, right: f"({head} {left} {right})", parts)
        return f"({head} {' '.join(parts)})"

    def _tree(self, tree: Tree) -> str:
        if isinstance(tree, Split):
            return f"(Split {self.atoms[tree.atom]} {self._tree(tree.yes)} {self._tree(tree.no)})"
        return f"(Fails {self.conditions.index(tree) + 1})"

    def _proof(self, condition: Term) -> str:
        if condition in self.premises:
            return self.premises[condition].proof(self.show)
        reason = self.certificate.reasons[condition]
        if reason.why in _IN_BASE:
            return self.show.applied(_IN_BASE[reason.why], reason.about)
        if reason.why is Why.CONGRUENCE:
            return self._congruence(reason)
        unknowns = {term: f"x{place}" for place, term in enumerate(outermost([condition], is_unknown))}
        statement = f"{_binders(list(unknowns.values()))}: {Printer(self.names, unknowns)(condition, 50)} = true"
        name = self._small_fact(statement, "linear" if reason.why is Why.LINEAR else "nonlinear")
        self.result.nonlinear += [name] if reason.why is Why.NONLINEAR else []
        return self.show.applied(name, list(unknowns))

    def _congruence(self, reason: Reason) -> str:
        s, t = reason.about
        xs = [variable(f"x{place}") for place in range(len(s.args))]
        ys = [x if a is b else variable(f"y{x.name[1:]}") for x, a, b in zip(xs, s.args, t.args, strict=True)]
        known = {v: v.name for v in (*xs, *ys)}
        sides = {s.function(*vs): f"(f {' '.join(v.name for v in vs)})" for vs in (xs, ys)}
        alike = [equal(x, y) for x, y in zip(xs, ys, strict=True) if x is not y]
        condition = Printer(self.names, known | sides)(chained(alike, equal(*sides)), 50)
        statement = f"(f : {type_of(s.function)}) {_binders(list(known.values()))}: {condition} = true"
        head = f"{self._small_fact(statement, 'congruent')} {self.names[s.function]}"
        return self.show.applied(head, [*s.args, *(b for a, b in zip(s.args, t.args, strict=True) if a is not b)])

    def _small_fact(self, statement: str, tactic: str) -> str:
        """Named for its text, so that steps which are written apart still share it."""
        name = f"{tactic}_{hashlib.sha256(statement.encode()).hexdigest()[:10]}"
        self.result.small_facts[name] = filled(f"Lemma {name} {statement}.") + f"\nProof. {tactic}. Qed."
        return name


def _binders(names: list[str]) -> str:
    return f"({' '.join(names)} : Z) " if names else ""
