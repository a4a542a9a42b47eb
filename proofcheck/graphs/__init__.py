"""Caterpillars, the seven steps and the verifier. Knows nothing of logic."""
