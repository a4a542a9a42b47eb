"""The commands about claims, against importing their libraries."""

import sys
import tempfile
from pathlib import Path

from measure import PROOFCHECK, PYTHON, cost, report

if __name__ == "__main__":
    baseline = cost([*PYTHON, "import z3, cvc5, sympy, numpy"], repeats=5)
    met = report("check", cost([*PROOFCHECK, "check"]), baseline, most=8, most_megabytes=500)
    with tempfile.TemporaryDirectory() as folder:
        for arguments, most in (
            (["explain", "claim-3"], 2.5),
            (["ask", "light(i) and i % 2 = 0 => w_P(i) = k2 + 1"], 2),
            (["ask", "count(u: k1 <= w(u) <= k2 + 1) = r"], 15),
            (["check", str(Path(__file__).parents[1] / "paper" / "note.tex")], 20),
            (["whatif", "light-in-path-order"], 30),
            (["whatif", "start-with-m"], 30),
            (["report", "-o", f"{folder}/page.html"], 30),
            (["check", "--audit"], 120),
            (["check", "--coq", f"{folder}/proof"], 200),
        ):
            met &= report(" ".join(arguments), cost([*PROOFCHECK, *arguments], 3 if most < 5 else 1), baseline, most)
    sys.exit(not met)
