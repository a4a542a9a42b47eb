"""The whole of `proofcheck check`, against importing its libraries."""

import sys

from measure import PROOFCHECK, PYTHON, cost, report

if __name__ == "__main__":
    baseline = cost([*PYTHON, "import z3, cvc5, sympy, numpy"], repeats=5)
    sys.exit(not report("check", cost([*PROOFCHECK, "check"]), baseline, most=10, most_megabytes=500))
