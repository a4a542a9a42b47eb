"""Holds statements against real labelings, near and far."""
