"""How tightly each operator binds, from the loosest."""

from proofcheck.kernel.terms import COMPARISONS

IFF, IMPLIES, OR, AND, NOT, COMPARE, SUM, PRODUCT, SIGN = range(1, 10)
PRECEDENCE = {"<=>": IFF, "=>": IMPLIES, "or": OR, "and": AND, "+": SUM, "-": SUM}
PRECEDENCE |= dict.fromkeys(["*", "/", "//", "%"], PRODUCT) | dict.fromkeys([*COMPARISONS, "in"], COMPARE)
