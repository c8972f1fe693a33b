"""A mixed-integer program in PuLP. This is the only module that knows PuLP, and it suits both 3.3 and 4."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import highspy
import numpy as np

from quayplan.core.errors import InputError
from quayplan.core.files.atomic import write_atomically_with
from quayplan.core.i18n import _
from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.solvers.linear import LinearProgram

CONSTANT = "fixed_cost"  # the variable, held at 1, that carries the constant: LP files have no other way


@dataclass(frozen=True, eq=False)
class Milp:
    """Minimise `constant` plus the program's cost, with some of its variables whole."""

    program: LinearProgram
    integer: Ints  # the variables that must be whole
    names: Sequence[str]  # of all variables: each its own, of ASCII letters, digits and underscores
    constant: float = 0.0


def to_highs(milp: Milp) -> tuple[highspy.Highs, Ints]:
    """The MILP without its constant in a silent HiGHS, and the program's variable for each of its columns.

    The caller runs HiGHS itself, since PuLP gives neither the true status, nor the bound, nor a warm start.
    """
    import pulp  # slow to load, and most runs do without it

    problem = _to_pulp(milp, 0.0)
    solver = pulp.HiGHS(msg=False, threads=1, gapRel=0.0)
    if hasattr(solver, "createAndConfigureSolver"):  # PuLP 4 does this as it builds
        solver.createAndConfigureSolver(problem)
    solver.buildSolverModel(problem)
    problem.solverModel.setOptionValue("output_flag", False)
    numbers = {name: number for number, name in enumerate(milp.names)}
    variables = [numbers[variable.name] for variable in problem.variables()]
    return problem.solverModel, np.array(variables, dtype=np.int64)


def require_model_path(path: Path) -> None:
    """Raise `InputError` unless a MILP can be saved under this name."""
    if path.suffix.lower() not in (".lp", ".mps"):
        raise InputError(_("{file}: a model is saved as .lp or .mps.").format(file=path))


def save_milp(milp: Milp, path: Path) -> None:
    """Write the MILP for another solver, as LP or MPS by the file's ending."""
    require_model_path(path)
    problem = _to_pulp(milp, milp.constant)
    write = problem.writeLP if path.suffix.lower() == ".lp" else problem.writeMPS
    write_atomically_with(path, lambda draft: write(str(draft)))


def _to_pulp(milp: Milp, constant: float) -> Any:
    import pulp

    program = milp.program
    problem = pulp.LpProblem("quayplan", pulp.LpMinimize)
    whole = set(milp.integer.tolist())
    bounds = zip(milp.names, program.lower.tolist(), program.upper.tolist(), strict=True)
    variables = [
        problem.add_variable(name, _finite(least), _finite(most), "Integer" if k in whole else "Continuous")
        for k, (name, least, most) in enumerate(bounds)
    ]
    expression = getattr(pulp.LpAffineExpression, "from_list", pulp.LpAffineExpression)

    def terms(numbers: Ints, factors: Floats) -> list[tuple[Any, float]]:
        return [(variables[k], factor) for k, factor in zip(numbers.tolist(), factors.tolist(), strict=True)]

    rows = program.rows.only(np.isfinite(program.rows.lower) | np.isfinite(program.rows.upper))
    # PuLP drops a variable that nothing names, so one that is in no row must be in the objective.
    priced = np.flatnonzero((program.cost != 0) | ~np.isin(np.arange(len(variables)), rows.column))
    fixed = [(problem.add_variable(CONSTANT, 1, 1), constant)] if constant else []
    problem += expression(terms(priced, program.cost[priced]) + fixed)
    order = np.argsort(rows.row, kind="stable")
    starts = np.searchsorted(rows.row[order], np.arange(len(rows.lower) + 1)).tolist()
    for row, (least, most) in enumerate(zip(rows.lower.tolist(), rows.upper.tolist(), strict=True)):
        entries = order[starts[row] : starts[row + 1]]
        total = expression(terms(rows.column[entries], rows.value[entries]))
        if least == most:
            problem += total == most
            continue
        if least > -np.inf:
            problem += total >= least
        if most < np.inf:
            problem += total <= most
    return problem


def _finite(bound: float) -> float | None:
    return bound if np.isfinite(bound) else None
