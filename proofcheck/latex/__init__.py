"""From a LaTeX source to statements."""
