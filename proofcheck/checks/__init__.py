"""Joins logic and graphs. Returns data and prints nothing."""
