"""Reads TeX: from files to formulas and links, with no meaning given to them."""
