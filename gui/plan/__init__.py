"""The Plan page: run a solver, read the result, and adjust it."""
