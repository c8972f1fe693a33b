"""The Solvers view: each solver with its settings, its runs side by side, and the study's experiment."""
