"""The commands about claims, against importing their libraries."""

import sys
from pathlib import Path

from measure import PROOFCHECK, PYTHON, cost, report

if __name__ == "__main__":
    baseline = cost([*PYTHON, "import z3, cvc5, sympy, numpy"], repeats=5)
    met = report("check", cost([*PROOFCHECK, "check"]), baseline, most=10, most_megabytes=500)
    for arguments, seconds in (
        (["check", "--audit"], 60),
        (["ask", "light(i) and i % 2 = 0 => w_P(i) = k2 + 1"], 5),
        (["whatif", "light-in-path-order"], 15),
        (["whatif", "start-with-m"], 15),
        (["check", str(Path(__file__).parents[1] / "paper" / "note.tex")], 10),
    ):
        # These aims are in seconds on two cores, where the baseline takes about half of one.
        met &= report(" ".join(arguments), cost([*PROOFCHECK, *arguments], 1), baseline, most=2 * seconds)
    sys.exit(not met)
