"""Turns the kernel's facts into inferences for Coq, and works out which facts those replay."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial

from proofcheck.coq.inferences import Inference, Premise, Replayed, replayed
from proofcheck.coq.printing import Printer, Stated, stated
from proofcheck.coq.setting import Claims, Setting, closure
from proofcheck.kernel.kernel import Fact, constants_under, goal
from proofcheck.kernel.smtlib import Obligation
from proofcheck.kernel.terms import Function, Sort, Term, applications, make, number, substitute
from proofcheck.parallel import started
from proofcheck.prover.arithmetic.lowering import ZERO, lowered


@dataclass
class CoqProof:
    """One inference; or the base, the step and the conclusion of an induction."""

    statement: Stated
    inferences: list[Inference]
    texts: list[Replayed] = field(default_factory=list)

    @property
    def cites(self) -> list[str]:
        return [name for text in self.texts for name in text.cites]


class Replay:
    """`proofs` has what Coq can be given, each after what it cites. `problems` says why the rest cannot."""

    def __init__(self, setting: Setting, claims: Claims) -> None:
        self.setting, self.names, self.definitions = setting, setting.names, setting.definitions
        self._ids = {fact: id for id, facts in claims.items() for fact in facts}
        self.owners = closure(claims) | self._ids  # every fact, with the id of a claim that needs it
        self.proofs: dict[Fact, CoqProof] = {}
        self.problems: dict[Fact, str] = {}
        for fact in (fact for fact in self.owners if fact not in setting.defines):
            if fact.assumptions:
                self.problems[fact] = f"it rests on the assumption {min(fact.assumptions)}"
            elif _has_reals(fact):
                self.problems[fact] = "it has a real variable"
            elif fact.obligations:
                self.proofs[fact] = CoqProof(self._stated(fact), self._inferences(fact))
            elif fact.name not in fact.givens and not setting.has_rules:
                self.problems[fact] = f"it needs {fact.name}, a choice or a definition that Coq was not told of"

    def _stated(self, fact: Fact) -> Stated:
        return stated(self.names[fact], fact.statement)

    def _inferences(self, fact: Fact) -> list[Inference]:
        statement, about_reals = self._stated(fact), [used.name for used in fact.uses if _has_reals(used)]
        variables, premises = statement.variables, [self._premises(fact, o) for o in fact.obligations]

        def inference(suffix: str, condition: Term, premises: Iterable[Premise]) -> Inference:
            name = self.names.fresh(f"{statement.name}_{suffix}")
            return Inference(Stated(name, variables, condition), list(premises), about_reals)

        if len(premises) == 1:
            return [inference("follows", statement.condition, premises[0])]
        # As in the kernel, the induction also carries that every argument is in range.
        n, claim = fact.obligations[0].goal.args[0].args[0], lowered(goal(fact.statement))
        following = make("=>", claim, substitute(claim, {n: make("+", n, number(1))}))
        base = inference("base", make("=>", make("<=", n, ZERO), claim), premises[0])
        step = inference("step", make("=>", make("<=", ZERO, n), following), premises[1])
        by_induction = Premise(claim, partial(_induction, n, claim, base.goal, step.goal), (base.goal, step.goal))
        return [base, step, inference("by_induction", statement.condition, [by_induction])]

    def _premises(self, fact: Fact, obligation: Obligation) -> Iterator[Premise]:
        """Facts about reals are left out. What their instances say of floor and ceil, the certificate knows anyway."""
        by_name = {used.name: used for used in fact.uses}
        for (name, _), values in zip(obligation.premises, obligation.instances, strict=True):
            used = by_name[name]
            if (function := self.setting.defines.get(used)) and function in self.definitions:
                yield _instance(self.definitions.equation(function), values, is_cited=False)
                yield from self._why_whole(function)
            elif not _has_reals(used):
                yield _instance(self._stated(used), values, is_cited=True)

    def _why_whole(self, function: Function) -> Iterator[Premise]:
        """Coq rounds a quotient down. That it was whole anyway may rest on these definitions, as in the kernel."""
        bodies = self.definitions.bodies
        for constant in constants_under(bodies[function], bodies) if bodies[function].sort is Sort.REAL else ():
            if constant in self.definitions:
                yield _instance(self.definitions.equation(constant), {}, is_cited=False)

    def functions(self) -> list[Function]:
        """All that the inferences speak of, those of the setting first."""
        inferences = [inference for proof in self.proofs.values() for inference in proof.inferences]
        terms = [term for i in inferences for term in (i.goal.condition, *(p.condition for p in i.premises))]
        terms += [source.condition for i in inferences for p in i.premises for source in p.cites]
        return self.definitions.under([*(f(*f.params) for f in self.setting.first), *applications(*terms)])

    def certify(
        self, jobs: int, progress: Callable[[int, int], None], closed: Callable[[Mapping[str, str]], Collection[str]]
    ) -> None:
        """`closed` is given lemmas of non-linear arithmetic, and tells which of them Coq proves."""
        for function in self.functions():  # each gets its name here, for all workers to agree on
            self.definitions.equation(function)
        work = [(proof, inference) for proof in self.proofs.values() for inference in proof.inferences]
        hard: dict[str, str] = {}
        with started([partial(replayed, inference, self.names) for _, inference in work], jobs) as texts:
            for done, ((proof, _), text) in enumerate(zip(work, texts, strict=True), 1):
                proof.texts.append(text)
                hard |= {name: text.small_facts[name] for name in text.nonlinear}
                progress(done, len(work))
        self._drop_what_fails(set(hard).difference(closed(hard) if hard else ()))

    def _drop_what_fails(self, unproved: set[str]) -> None:
        for fact in self.owners:
            if problem := next(self._problems(fact, unproved), ""):
                self.problems.setdefault(fact, problem)
                self.proofs.pop(fact, None)

    def _problems(self, fact: Fact, unproved: set[str]) -> Iterator[str]:
        lost = [used for used in fact.uses if used in self.problems]
        if proof := self.proofs.get(fact):  # a rule has none, and without a run it may say anything
            yield from (text.problem for text in proof.texts if text.problem)
            if any(unproved.intersection(text.nonlinear) for text in proof.texts):
                yield "it has a non-linear step that Coq's nia was not seen to close"
            lost = [used for used in lost if self.names[used] in proof.cites]
        for used in lost:
            is_part = self._ids.get(used) in (None, self._ids.get(fact))  # of this claim's own proof
            yield self.problems[used] if is_part else f"it rests on {self._ids[used]}"


def _instance(source: Stated, values: Mapping[Term, Term], is_cited: bool) -> Premise:
    at = {v: lowered(values.get(v, v)) for v in source.variables}
    proof = partial(Printer.applied, head=source.name, args=list(at.values()))
    return Premise(substitute(source.condition, at), proof, (source,) if is_cited else ())


def _induction(n: Term, claim: Term, base: Stated, step: Stated, show: Printer) -> str:
    plain = Printer(show.names, show.names.variables(base.variables))
    parts = [plain(claim), *(plain.applied(case.name, case.variables) for case in (base, step))]
    return " ".join(["induction_on_Z", *(f"(fun {plain(n)} => {part})" for part in parts), show(n)])


def _has_reals(fact: Fact) -> bool:
    return any(variable.sort is Sort.REAL for variable in fact.statement.variables)
