"""Products of unknowns and sums of formulas, by linear steps. Nothing here is trusted."""
