"""Terms, notation, solvers, evaluation and the kernel. Knows nothing of graphs."""
