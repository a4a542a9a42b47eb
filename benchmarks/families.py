"""`check FILE.family`, against importing its libraries."""

import re
import statistics
import sys
from pathlib import Path

from measure import PROOFCHECK, PYTHON, Cost, cost, report

TRUE = Path(__file__).parents[1] / "tests" / "families" / "true.family"

if __name__ == "__main__":
    baseline, check = cost([*PYTHON, "import z3, cvc5, sympy, numpy"], repeats=5), [*PROOFCHECK, "check", str(TRUE)]
    met = report("the wheel", cost([*check, "wheel-antimagic"]), baseline, most=4)
    each = [cost([*check, id], repeats=1) for id in re.findall(r"(?m)^claim (\S+):", TRUE.read_text(encoding="utf-8"))]
    met &= report("the median claim", Cost(*map(statistics.median, zip(*each, strict=True))), baseline, most=4)
    met &= report(f"all {len(each)} claims", cost(check, repeats=1), baseline, most=100, most_megabytes=500)
    sys.exit(not met)
