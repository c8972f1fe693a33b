"""The four solvers behind `solve`, and the LP that turns an allocation into a plan."""
