"""The result of `check --coq` as terminal text."""

import shlex
from collections.abc import Iterator

from proofcheck.coq.checking import CoqReport
from proofcheck.errors import clipped
from proofcheck.judge.verdicts import Verdict
from proofcheck.views.terminal import counted, wrapped

_THEOREMS = {
    "lozano": "every caterpillar has an antimagic orientation, as Statement.v defines them.",
    "construction": "every run of Construction.v has bijective labels and distinct sums.",
}


def coq_lines(coq: CoqReport, verbose: bool) -> Iterator[str]:
    claims = counted(len(coq.replayed), "claim")
    if coq.rejection:
        file, line, message = coq.rejection
        yield f"Coq REJECTED {coq.rejected_claim or 'the development'}, at {coq.folder / file}:{line}:"
        yield from wrapped(clipped(message, 500), "  ", "  ")
    elif coq.assumptions is None:
        why = "this Coq does not work" if coq.fault else "neither coqc nor rocq is on the path"
        yield f"Coq: wrote {claims} to {coq.folder}. They are UNCHECKED, as {why}."
        yield from _by_hand(coq)
    else:
        yield f"Coq: replayed {claims}, in {coq.folder}."
        yield from (f"  Theorem {name}: {_THEOREMS[name]}" for name in coq.theorems)
        yield from wrapped(f"Print Assumptions: {coq.assumptions}", "  ")
    if coq.misses_the_point:
        yield "  Coq checked NONE of the claims that were asked for."
    if coq.wants_theorem and not coq.theorems:
        yield "  The theorem is not in it: that takes theorem-1, labels-bijective and run-exists, all replayed."
    finite = [id for id, verdict in coq.unproved.items() if verdict == Verdict.COMPUTED and not verbose]
    for id, why in coq.left_out.items():
        if id not in finite:
            yield from wrapped(f"Not replayed: {id}, as {why}.", "  ")
    if finite:
        yield f"  Not replayed: {counted(len(finite), 'claim')} that --verbose lists; each is computed, not proved."


def _by_hand(coq: CoqReport) -> Iterator[str]:
    if coq.fault:
        yield from wrapped(f"{shlex.join(coq.compiler)}: {clipped(coq.fault, 500)}", "  ", "  ")
        yield "  Mend it, or install Coq 8.16 with its standard library, and then run:"
    else:
        yield "  Install Coq 8.16 or later ('apt install coq', 'brew install coq' or 'opam install coq'), and then run:"
    yield f"  cd {shlex.quote(str(coq.folder))}"
    maker = "rocq makefile" if "compile" in coq.compiler else "coq_makefile"
    yield f"  {maker} -f _CoqProject -o CoqMakefile && make -f CoqMakefile"
    if not coq.compiler:
        yield "  With Rocq 9, write 'rocq makefile' for coq_makefile."
