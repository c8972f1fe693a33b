"""The MILP solvers, `exact` and `exact-basic`."""
