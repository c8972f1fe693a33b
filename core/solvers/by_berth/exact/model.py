"""The model by berth as a MILP with names."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from quayplan.core.model.case import Case
from quayplan.core.solvers.by_berth.formulation import Formulation, formulate
from quayplan.core.solvers.by_berth.problem.build import build_problem, require_room
from quayplan.core.solvers.milp import Milp, require_model_path, save_milp


def milp_of(model: Formulation, *, whole_moves: bool = False) -> Milp:
    """In the model's own unit of cost."""
    variables = model.variables
    integer = variables.decisions
    if whole_moves:
        integer = np.concatenate((integer, variables.moves[variables.moves >= 0]))
    return Milp(model.program, integer, model.names(), model.offset)


def save_model(case: Case, path: Path) -> None:
    """Write the MILP for another solver, as LP or MPS by the file's ending, in the case's currency.

    Its objective is the whole shift cost, with the rostered pay.
    """
    require_model_path(path)
    require_room(case)
    problem = build_problem(case)
    milp = milp_of(formulate(problem))
    program = replace(milp.program, cost=milp.program.cost * problem.cost_unit)
    save_milp(replace(milp, program=program, constant=milp.constant * problem.cost_unit), path)
