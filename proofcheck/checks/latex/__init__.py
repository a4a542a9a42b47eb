"""Checks a LaTeX source: tokens, then macros, then formulas in their places, then links, then verdicts."""
