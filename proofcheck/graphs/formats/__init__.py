"""Readers for graph files. Each refuses what it cannot be sure of."""
