"""Evaluates terms on any model, and searches it for a counterexample."""
