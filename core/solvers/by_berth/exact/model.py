"""The MILP in PuLP. This is the only module that knows PuLP, and it suits both 3.3 and 4."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import highspy
import numpy as np
import pulp

from quayplan.core.errors import InputError
from quayplan.core.files.atomic import write_atomically_with
from quayplan.core.i18n import _
from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.model.case import Case
from quayplan.core.solvers.by_berth.formulation import Formulation, formulate
from quayplan.core.solvers.by_berth.problem.build import build_problem, require_room
from quayplan.core.solvers.linear import Rows
from quayplan.core.solvers.lp import Interrupted


def to_highs(
    model: Formulation, cuts: list[Rows], *, integer_moves: bool, must_end: Callable[[], object]
) -> tuple[highspy.Highs, Ints]:
    """The MILP loaded in HiGHS, and the model's variable for each of its columns.

    The caller runs HiGHS itself, since PuLP gives neither the true status, nor the bound, nor a warm start.
    """
    names = model.names()
    milp = _to_pulp(model, names, model.program.cost, cuts, integer_moves, must_end)
    solver = pulp.HiGHS(msg=False, threads=1, gapRel=0.0)
    if hasattr(solver, "createAndConfigureSolver"):  # PuLP 4 does this as it builds
        solver.createAndConfigureSolver(milp)
    solver.buildSolverModel(milp)
    milp.solverModel.setOptionValue("output_flag", False)
    number = {name: k for k, name in enumerate(names)}
    return milp.solverModel, np.array(
        [number[variable.name] for variable in milp.variables()], dtype=np.int64
    )


def save_model(case: Case, path: Path) -> None:
    """Write the MILP for another solver, as LP or MPS by the file's ending, in the case's currency.

    Its objective is the whole shift cost, with the rostered pay.
    """
    if path.suffix.lower() not in (".lp", ".mps"):
        raise InputError(_("{file}: a model is saved as .lp or .mps.").format(file=path))
    require_room(case)
    problem = build_problem(case)
    model = formulate(problem)
    milp = _to_pulp(model, model.names(), model.program.cost * problem.cost_unit, [], False, lambda: False)
    if model.offset:  # PuLP writes no constant of an objective, so a variable that is held at 1 carries it
        milp.setObjective(
            milp.objective + model.offset * problem.cost_unit * milp.add_variable("fixed_cost", 1, 1)
        )
    write = milp.writeLP if path.suffix.lower() == ".lp" else milp.writeMPS
    write_atomically_with(path, lambda draft: write(str(draft)))


def _to_pulp(
    model: Formulation,
    names: list[str],
    cost: Floats,
    cuts: list[Rows],
    integer_moves: bool,
    must_end: Callable[[], object],
) -> Any:
    milp = pulp.LpProblem("quayplan", pulp.LpMinimize)
    integer = np.zeros(len(names), dtype=np.bool_)
    integer[model.variables.decisions] = True
    integer[model.variables.moves[model.variables.moves >= 0]] = integer_moves
    variables = [
        milp.add_variable(
            name, least, None if most == np.inf else most, "Integer" if integer else "Continuous"
        )
        for name, least, most, integer in zip(
            names, model.program.lower.tolist(), model.program.upper.tolist(), integer.tolist(), strict=True
        )
    ]
    # Counts stand in the objective even when they are free, or PuLP would drop those that no rule names.
    priced = np.flatnonzero((cost != 0) | (np.arange(len(cost)) < len(model.variables.decisions)))
    milp += _sum(variables, priced, cost[priced])
    rows = Rows.stacked([model.program.rows, *cuts])
    order = np.argsort(rows.row, kind="stable")
    for k, entries in enumerate(np.split(order, np.searchsorted(rows.row[order], range(1, len(rows.lower))))):
        if k % 256 == 0 and must_end():
            raise Interrupted
        total, least, most = (
            _sum(variables, rows.column[entries], rows.value[entries]),
            rows.lower[k],
            rows.upper[k],
        )
        milp += (
            total == float(most)
            if least == most
            else total >= float(least)
            if most == np.inf
            else total <= float(most)
        )
    return milp


def _sum(variables: list[Any], numbers: Ints, factors: Floats) -> Any:
    terms = [(variables[k], factor) for k, factor in zip(numbers.tolist(), factors.tolist(), strict=True)]
    return getattr(pulp.LpAffineExpression, "from_list", pulp.LpAffineExpression)(terms)
