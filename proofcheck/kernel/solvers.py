"""Puts an obligation to z3 and to cvc5."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from proofcheck.kernel.smtlib import Obligation, Script, translate

# Resource limits make answers repeatable. Only non-linear searches, which ignore them at times, also have a clock.
Z3_RESOURCES = 5_000_000
CVC5_RESOURCES = 500_000
NONLINEAR_MILLISECONDS = 1500


def patiently(ask: Callable[[int], str]) -> str:
    """`ask` takes a limit in milliseconds. It gets more if other programs took the time, so only CPU time counts."""
    limit = NONLINEAR_MILLISECONDS
    while True:
        wall, cpu = time.monotonic(), time.process_time()
        answer = ask(limit)
        waited, worked = 1000 * (time.monotonic() - wall), 1000 * (time.process_time() - cpu)
        if answer != "unknown" or waited < limit or worked > 0.9 * NONLINEAR_MILLISECONDS:
            return answer
        limit = int(1.2 * waited * NONLINEAR_MILLISECONDS / max(worked, NONLINEAR_MILLISECONDS / 20))


def z3_solver(script: Script, seed: int = 0, context: Any = None, milliseconds: int = NONLINEAR_MILLISECONDS) -> Any:
    import z3

    # Python may collect an old solver in any thread, while this one is at work.
    solver = z3.SimpleSolver(context)
    z3.Z3_enable_concurrent_dec_ref(solver.ctx.ref())
    solver.set("rlimit", Z3_RESOURCES, "random_seed", seed, "ctrl_c", False)
    if "NI" in script.logic:
        solver.set("timeout", milliseconds)
    if script.logic == "QF_UFLIA":  # twice as fast on these problems, as measured
        solver.set("arith.solver", 2, "arith.propagate_eqs", False)
    solver.from_string(script.body)
    return solver


def ask_z3(script: Script, seed: int = 0) -> str:
    answer = patiently(lambda milliseconds: str(z3_solver(script, seed, None, milliseconds).check()))
    if answer == "unknown" and script.logic == "QF_UFLIA":  # its slower arithmetic gives up on other problems
        solver = z3_solver(script, seed)
        solver.set("arith.solver", 6)
        return str(solver.check())
    return answer


def ask_cvc5(script: Script, seed: int = 0, check_proof: bool = False) -> str:
    return patiently(lambda milliseconds: _ask_cvc5(script, seed, check_proof, milliseconds))


def _ask_cvc5(script: Script, seed: int, check_proof: bool, milliseconds: int) -> str:
    import cvc5

    manager = cvc5.TermManager()
    solver = cvc5.Solver(manager)
    options = {"rlimit-per": CVC5_RESOURCES, "seed": seed, "sat-random-seed": seed, "incremental": "false"}
    if script.logic == "QF_UFLIA":
        options["decision"] = "justification"  # quicker on these problems, as measured
    if "NI" in script.logic:
        options["tlimit-per"] = milliseconds
    if check_proof:
        options |= {"produce-proofs": "true", "check-proofs": "true", "rlimit-per": 20 * CVC5_RESOURCES}
    for name, value in options.items():
        solver.setOption(name, str(value))
    symbols = cvc5.SymbolManager(manager)
    parser = cvc5.InputParser(solver, symbols)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, f"(set-logic {script.logic})\n{script.body}\n", "obligation")
    while not (command := parser.nextCommand()).isNull():
        if complaint := command.invoke(solver, symbols).strip():
            raise RuntimeError(f"cvc5 could not read an obligation: {complaint}")
    result = solver.checkSat()
    return "unsat" if result.isUnsat() else "sat" if result.isSat() else "unknown"


@dataclass(frozen=True)
class Solvers:
    """Both solvers, with a seed for their heuristics."""

    seed: int = 0

    def answers(self, obligation: Obligation) -> dict[str, str]:
        """Each solver's `unsat`, `sat` or `unknown` on the premises with the goal denied."""
        script = translate(obligation)
        return {"z3": ask_z3(script, self.seed), "cvc5": ask_cvc5(script, self.seed)}
