"""Results as JSON objects. Keys may be added in later releases, but none is removed or renamed."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING, Any

from proofcheck.commands.ask import Answer
from proofcheck.commands.audit import SEEDS, Audit
from proofcheck.commands.check_claims import TRUSTED, ErratumResult, Report, Tightness
from proofcheck.commands.find import Finding
from proofcheck.crosscheck.trials import Witness
from proofcheck.formats.labeling_json import Json, graph_json
from proofcheck.judge.verdicts import Result
from proofcheck.prover.advice import Advice
from proofcheck.theory.changes import changed_steps
from proofcheck.theory.loader import listed_changes
from proofcheck.theory.theory import Change

if TYPE_CHECKING:
    from proofcheck.commands.explain import Explainer, Explanation
    from proofcheck.commands.explain_step import StepExplanation
    from proofcheck.commands.sweep import Sweep
    from proofcheck.commands.whatif import Consequences
    from proofcheck.coq.checking import CoqReport
    from proofcheck.latex.report import LatexReport


def _plain(value: bool | Fraction | str) -> Any:
    if isinstance(value, Fraction):
        return int(value) if value.denominator == 1 else str(value)
    return value


def witness_json(witness: Witness | None) -> Json | None:
    if witness is None:
        return None
    return {
        **graph_json(witness.labeling),
        "bindings": {name: _plain(value) for name, value in witness.bindings.items()},
        "values": {name: _plain(value) for name, value in witness.values.items()},
        "numbers_only": witness.numbers_only,
    }


def _id(change: Change | None) -> str | None:
    return change.id if change else None


def _advice(advice: Advice | None) -> Json | None:
    if advice is None:
        return None
    values = {name: _plain(value) for name, value in advice.values.items()}
    return {
        "case": advice.case or None,
        "goal": advice.goal,
        "values": values,
        "suggestion": advice.suggestion or None,
        "closed": advice.closed,
    }


def _counterexamples(result: Result) -> list[Json | None]:
    return [witness_json(result.witness)] if result.witness else [graph_json(graph) for graph in result.graphs]


def _claim(result: Result, report: Report) -> Json:
    claim = result.claim
    return {
        "id": claim.id,
        "statement": claim.text,
        "verdict": result.verdict,
        "uses": report.claims_used(claim.id),
        "definitions": [id for id in result.uses if report.results[id].claim.is_premise],
        "provers": result.provers,
        "instances": result.instances,
        "role": claim.role,
        "about": claim.about,
        "where": claim.where,
        "origin": claim.place.origin,
        "counterexample": next(iter(_counterexamples(result)), None),
        "problem": result.problem or None,
        "note": result.note or None,
        "stuck": _advice(result.advice),
    }


def erratum_json(slip: ErratumResult) -> Json:
    return {
        "id": slip.erratum.id,
        "where": slip.erratum.where,
        "about": slip.erratum.about,
        "printed": [{"statement": result.claim.text, "verdict": result.verdict} for result in slip.printed],
        "witnesses": [graph for result in slip.printed for graph in _counterexamples(result)],
        "repair": slip.erratum.repair,
        "repaired": [{"id": result.claim.id, "verdict": result.verdict} for result in slip.repaired],
        "ok": slip.ok,
    }


def _bound(bound: Tightness) -> Json:
    return {"of": bound.of, "condition": bound.condition, "witness": witness_json(bound.witness)}


def outline_json(explainer: Explainer) -> Json:
    below, report = explainer.dependencies(lambda claim: claim.main), explainer.report
    return {"outline": [_claim(report.results[id], report) | {"rests_on": below[id]} for id in reversed(below)]}


def explanation_json(found: Explanation, explainer: Explainer) -> Json:
    report = explainer.report
    return _claim(found.result, report) | {
        "steps": [
            _claim(s.result, report) | {"links": [_claim(link, report) for link in s.links]} for s in found.steps
        ],
        "used_by": found.used_by,
        "example": witness_json(found.example),
        "bounds": list(map(_bound, found.bounds)),
    }


def step_json(step: StepExplanation) -> Json:
    return {
        "id": step.id,
        **step.lesson._asdict(),
        "definitions": {claim.id: claim.text for claim in step.definitions},
        "used_by": step.used_by,
        "needed_by": step.needed_by,
    }


def interrupted_json(results: list[Result]) -> Json:
    claims = [
        {"id": r.claim.id, "statement": r.claim.text, "verdict": r.verdict, "counterexample": witness_json(r.witness)}
        for r in results
        if not r.claim.is_premise
    ]
    return {"ok": False, "interrupted": True, "claims": claims}


def coq_json(coq: CoqReport) -> Json:
    return {
        "ok": coq.ok,
        "folder": str(coq.folder),
        "theorems": list(coq.theorems),
        "assumptions": coq.assumptions,
        "replayed": coq.replayed,
        "not_replayed": coq.left_out,
        "rejected": coq.rejection and {"claim": coq.rejected_claim or None, **coq.rejection._asdict()},
        "fault": coq.fault,
    }


def report_json(report: Report, audit: Audit | None = None, coq: CoqReport | None = None) -> Json:
    results, whole, labelings = report.results.values(), not report.targets, report.examiner.labelings
    data = {
        "ok": report.ok and (audit is None or audit.ok) and (coq is None or coq.ok),
        "change": _id(report.theory.change),
        "trusted": TRUSTED,
        "claims": [_claim(result, report) for result in results if not result.claim.is_premise],
        "definitions": [_claim(result, report) for result in results if result.claim.is_premise],
        "errata": [erratum_json(slip) for slip in report.errata],
        "bounds": list(map(_bound, report.bounds)),
        "not_checked": [{"result": what, "where": where} for what, where in report.theory.cited.items() if whole],
        "wording": [{"remark": what, "where": where} for what, where in report.theory.wording.items() if whole],
        "cross_check": {"labelings": labelings, "on": str(report.plan) if labelings else "nothing"},
    }
    if coq:
        data["coq"] = coq_json(coq)
    if audit:
        data["audit"] = {
            "ok": audit.ok,
            "obligations": audit.obligations,
            "citations": audit.citations,
            "seeds": SEEDS,
            "mutants": {fate.name.lower(): count for fate, count in audit.fates.items()},
            "explained": [{"of": id, "fate": fate.name.lower(), "mutant": text} for id, fate, text in audit.explained],
            "problems": audit.problems,
        }
    return data


def latex_json(report: LatexReport) -> Json:
    links = [
        {
            "file": link.file,
            "line": link.line,
            "text": link.text,
            "verdict": link.verdict,
            "statement": link.result.claim.text,
            "counterexample": witness_json(link.result.witness),
            "erratum": link.erratum or None,
            "problem": link.result.problem or None,
        }
        for link in report.links
    ]
    first = dict.fromkeys(["file", "line", "text", "why"])  # for the order of the keys
    skipped = [first | vars(skip) | {"reason": skip.reason.name.lower()} for skip in report.skipped]
    return {
        "ok": report.ok,
        "change": _id(report.change),
        "links": links,
        "skipped": skipped,
        "notices": [vars(notice) for notice in report.notices],
        "notes": [vars(note) for note in report.notes],
        "vouched": [{"file": found.file, "line": found.line, "passage": found.message} for found in report.vouched],
        "without_relation": report.mentions,
    }


def answer_json(answer: Answer) -> Json:
    return {
        "statement": answer.statement,
        "change": _id(answer.theory.change),
        "verdict": answer.verdict,
        "uses": answer.uses,
        "provers": answer.result.provers,
        "counterexample": witness_json(answer.counterexample),
        "smallest": answer.counterexample is not None and answer.counterexample.smallest,
        "vacuous": answer.vacuous,
        "instances": answer.instances,
        "tested": answer.tested,
        "why": answer.why or None,
        "stuck": _advice(answer.result.advice),
    }


def finding_json(finding: Finding) -> Json:
    return {
        "condition": finding.condition,
        "verdict": finding.verdict,
        "example": witness_json(finding.example),
        "smallest": finding.smallest,
        "uses": finding.denial.uses,
        "why": finding.denial.why or None,
    }


def changes_json() -> Json:
    changes = listed_changes()
    return {"changes": [{"id": c.id, "step": changed_steps(c)[0], "about": c.about} for c in changes]}


def consequences_json(found: Consequences) -> Json:
    return {
        "change": found.change,
        "about": found.about,
        "departures": {id: witness_json(witness) for id, witness in found.departures.items()},
        "broken": {id: witness_json(witness) for id, witness in found.broken.items()},
        "weights_collide": witness_json(found.weights_collide),
        "sums_collide": witness_json(found.sums_collide),
        "searched_edges": found.searched_edges,
        "searched": found.searched,
        "antimagic": found.antimagic,
        "verdicts": found.verdicts,
        "open": {result.claim.id: _advice(result.advice) for result in found.open},
    }


def sweep_json(sweep: Sweep) -> Json:
    return {
        "ok": sweep.ok,
        "readings": sweep.readings,
        "failures": [{"id": id, "counterexample": witness_json(witness)} for id, witness in sweep.failures.items()],
        "undecided": [{"id": id, "why": why} for id, why in sweep.cut_short.items()],
        "instances": {claim.id: sweep.instances[claim.id] for claim in sweep.claims},
        "max_edges": sweep.max_edges,
        "completed_edges": sweep.completed_edges,
        "interrupted": sweep.interrupted,
        "seed": sweep.seed,
    }
