"""Families of graphs with a labeling formula: their file, their obligations, and their real members."""
