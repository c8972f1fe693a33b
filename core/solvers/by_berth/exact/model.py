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
from quayplan.core.model.layout import KINDS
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
    names = _names(model)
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
    """Write the MILP for another solver, as LP or MPS by the file's ending, in the case's currency."""
    if path.suffix.lower() not in (".lp", ".mps"):
        raise InputError(_("{file}: a model is saved as .lp or .mps.").format(file=path))
    require_room(case)
    model = formulate(problem := build_problem(case))
    milp = _to_pulp(model, _names(model), model.program.cost * problem.cost_unit, [], False, lambda: False)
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


def _names(model: Formulation) -> list[str]:
    """Names by number, counted from 1: users' own names may hold anything."""
    problem, v, (call, slot) = model.problem, model.variables, model.problem.call_slots
    names, layout, rules = [""] * v.size, problem.layout, problem.rules
    places = [f"quay_crane_b{b + 1}" for b in range(layout.berths)]
    places += ["agv"] if layout.pooled else [f"agv_b{b + 1}" for b in range(layout.berths)]
    places += [f"yard_crane_y{i + 1}" for i in range(layout.yards)]
    call_slots = [f"c{p + 1}_s{s + 1}" for p, s in zip(call.tolist(), slot.tolist(), strict=True)]
    bends = ["rise"] * len(rules.factor) + ["load_ahead"] * len(rules.allowance)
    calls, periods, source, target = (
        rules.calls,
        rules.periods,
        problem.handovers.source,
        problem.handovers.target,
    )
    spellings: tuple[tuple[Ints, Callable[..., str]], ...] = (
        (v.counts, lambda t, c: f"{places[c]}_t{t + 1}"),
        (v.handed, lambda k: f"handover{k + 1}_b{source[k] + 1}_b{target[k] + 1}"),
        (v.extra, lambda t, k: f"extra_{KINDS[k]}_t{t + 1}"),
        (v.changes, lambda t, c: f"added_{places[c]}_t{t + 1}"),
        (v.moves, lambda k, i: f"moves_{call_slots[k]}_y{i + 1}"),
        (v.pace, lambda k: f"moves_{call_slots[k]}"),
        (v.unserved, lambda p, i: f"unserved_c{p + 1}_y{i + 1}"),
        (v.short, lambda p: f"unserved_c{p + 1}"),
        (v.bends, lambda k: f"{bends[k]}_c{calls[k] + 1}_t{periods[k] + 1}"),
    )
    for numbers, spell in spellings:
        for number, place in zip(
            numbers[numbers >= 0].tolist(), np.argwhere(numbers >= 0).tolist(), strict=True
        ):
            names[number] = spell(*place)
    return names
