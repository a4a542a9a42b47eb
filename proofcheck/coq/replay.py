"""Turns the kernel's facts into steps for Coq, and works out which claims those steps replay."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial

from proofcheck.coq.construction import Construction, stated
from proofcheck.coq.lowering import ZERO, lowered
from proofcheck.coq.printing import Names, Printer
from proofcheck.coq.steps import Premise, Replayed, Stated, Step, replayed
from proofcheck.kernel.kernel import Fact, constants_under, goal
from proofcheck.kernel.smtlib import Obligation
from proofcheck.kernel.terms import Function, Sort, Term, applications, make, number, substitute
from proofcheck.parallel import started
from proofcheck.prover.prover import Prover
from proofcheck.theory.claims import Definition, Role

REALS = "it has a real variable"


@dataclass
class Proof:
    """A fact, with its one step; or with the base, the step and the conclusion of an induction."""

    fact: Fact
    statement: Stated
    steps: list[Step]
    texts: list[Replayed] = field(default_factory=list)


class Replay:
    """`proofs` has what Coq can be given, each after what it cites. `problems` says why the rest cannot, by fact."""

    def __init__(self, prover: Prover, ids: Iterable[str]) -> None:
        self.theory, self.names = prover.theory, Names(prover.theory)
        self.construction = Construction(self.theory, self.names)
        self.proofs: dict[str, Proof] = {}
        self.problems: dict[str, str] = {}
        self.has_run = False  # the proof that the rules can be obeyed is among the proofs
        self._defines: dict[Fact, Function] = {prover.facts[c.id]: c.function for c in self.theory.every(Definition)}
        self._defines |= {fact: aid.defines for aid, fact in prover.aids.items() if aid.defines}
        self._seen: set[Fact] = set()
        for id in ids:
            self._visit(prover.facts[id])

    def _visit(self, fact: Fact) -> None:
        if fact in self._seen or fact in self._defines:
            return
        self._seen.add(fact)
        for used in fact.uses:
            self._visit(used)
        if _has_reals(fact):
            self.problems[fact.name] = REALS
        elif fact.obligations:
            statement = stated(self.names[fact.name], fact.statement)
            self.proofs[fact.name] = Proof(fact, statement, self._steps(fact, statement))

    def _steps(self, fact: Fact, statement: Stated) -> list[Step]:
        def step(suffix: str, condition: Term, premises: Iterable[Premise]) -> Step:
            name = self.names.fresh(f"{statement.name}_{suffix}")
            about_reals = [used.name for used in fact.uses if _has_reals(used)]
            return Step(Stated(name, statement.variables, condition), list(premises), about_reals)

        if len(fact.obligations) == 1:
            return [step("follows", statement.condition, self._premises(fact, *fact.obligations))]
        # As in the kernel, the induction also carries that every argument is in range.
        n, claim = fact.obligations[0].goal.args[0].args[0], lowered(goal(fact.statement))
        following = make("=>", claim, substitute(claim, {n: make("+", n, number(1))}))
        base = step("base", make("=>", make("<=", n, ZERO), claim), self._premises(fact, fact.obligations[0]))
        rise = step("step", make("=>", make("<=", ZERO, n), following), self._premises(fact, fact.obligations[1]))

        def induction(show: Printer) -> str:
            plain = Printer(self.names, self.names.variables(statement.variables))
            parts = [plain(claim), *(plain.applied(case.goal.name, statement.variables) for case in (base, rise))]
            return " ".join(["induction_on_Z", *(f"(fun {plain(n)} => {part})" for part in parts), show(n)])

        return [
            base,
            rise,
            step("by_induction", statement.condition, [Premise(claim, induction, (base.goal, rise.goal))]),
        ]

    def _premises(self, fact: Fact, obligation: Obligation) -> Iterator[Premise]:
        """Facts about reals are left out. What their instances say of floor and ceil, the certificate knows anyway."""
        by_name = {used.name: used for used in fact.uses}
        for (name, _), values in zip(obligation.premises, obligation.instances, strict=True):
            used = by_name[name]
            if _has_reals(used):
                continue
            is_equation = used in self._defines and self.construction.is_defined(self._defines[used])
            source = self.construction.equation(self._defines[used]) if is_equation else self._source(used)
            at = {v: lowered(values.get(v, v)) for v in source.variables}
            proof = partial(Printer.applied, head=source.name, args=list(at.values()))
            yield Premise(substitute(source.condition, at), proof, () if is_equation else (source,))
            if is_equation:
                yield from self._why_whole(self._defines[used])

    def _why_whole(self, function: Function) -> Iterator[Premise]:
        """Coq rounds a quotient down. That it was whole anyway may rest on these definitions, as in the kernel."""
        body, bodies = self.theory.bodies[function], self.theory.bodies
        for constant in constants_under(body, bodies) if body.sort is Sort.REAL else ():
            if self.construction.is_defined(constant):
                source = self.construction.equation(constant)
                yield Premise(source.condition, partial(Printer.applied, head=source.name, args=[]), ())

    def _source(self, fact: Fact) -> Stated:
        if fact.name in self.proofs:
            return self.proofs[fact.name].statement
        return self.construction.premise(self.theory.claims[fact.name])

    def functions(self) -> list[Function]:
        """All that the steps speak of, those of the construction first."""
        steps = [step for proof in self.proofs.values() for step in proof.steps]
        terms = [term for step in steps for term in (step.goal.condition, *(p.condition for p in step.premises))]
        terms += [source.condition for step in steps for p in step.premises for source in p.cites]
        return self.construction.under(
            [*(f(*f.params) for f in self.construction.in_the_steps()), *applications(*terms)]
        )

    def certify(
        self, jobs: int, progress: Callable[[int, int], None], closed: Callable[[Mapping[str, str]], Collection[str]]
    ) -> None:
        """`closed` is given lemmas of non-linear arithmetic, and tells which of them Coq proves."""
        for function in self.functions():  # each gets its name here, for all workers to agree on
            self.construction.equation(function)
        steps = [(proof, step) for proof in self.proofs.values() for step in proof.steps]
        with started([partial(replayed, step, self.names) for _, step in steps], jobs) as texts:
            for done, ((proof, _), text) in enumerate(zip(steps, texts, strict=True), 1):
                proof.texts.append(text)
                progress(done, len(steps))
        small = {
            name: lemma for p in self.proofs.values() for text in p.texts for name, lemma in text.small_facts.items()
        }
        hard = {name: lemma for name, lemma in small.items() if name.startswith("nonlinear")}
        self._drop_what_fails(set(hard).difference(closed(hard) if hard else ()))

    def _drop_what_fails(self, unproved: set[str]) -> None:
        choice = self.construction.choice
        rules = {self.construction.premise(rule).name for rule in self.theory.having(Role.RULE)}
        lost: dict[str, str] = {}  # by name in Coq, the claim that is not replayed
        for name, proof in list(self.proofs.items()):
            cites = [cited for text in proof.texts for cited in text.cites]
            problems = [text.problem for text in proof.texts if text.problem]
            if any(unproved.intersection(text.small_facts) for text in proof.texts):
                problems.append("it has a non-linear step that Coq's nia was not seen to close")
            problems += [f"it rests on {lost[cited]}" for cited in cites if cited in lost]
            if problems:
                self.problems[name], lost[proof.statement.name] = problems[0], name
                del self.proofs[name]
                if name in {part.id for part in choice.by or ()}:  # without a run, the rules may say anything
                    self.problems[choice.id] = f"it rests on {name}"
                    lost |= dict.fromkeys(rules, choice.id)
        self.has_run = all(part.id in self.proofs for part in choice.by or ())


def _has_reals(fact: Fact) -> bool:
    return any(variable.sort is Sort.REAL for variable in fact.statement.variables)
