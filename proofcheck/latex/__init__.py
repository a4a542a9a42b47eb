"""From a LaTeX source to verdicts on its links, and to the places where it is not the published paper."""
