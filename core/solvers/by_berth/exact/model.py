"""The model by berth as a MILP with names."""

from dataclasses import replace

import numpy as np

from quayplan.core.model.case import Case
from quayplan.core.solvers.by_berth.formulation import Formulation, formulate
from quayplan.core.solvers.by_berth.problem.build import build_problem, require_room
from quayplan.core.solvers.milp import Milp


def milp_of(model: Formulation, *, whole_moves: bool = False) -> Milp:
    """In the model's own unit of cost."""
    variables = model.variables
    integer = variables.decisions
    if whole_moves:
        integer = np.concatenate((integer, variables.moves[variables.moves >= 0]))
    return Milp(model.program, integer, model.names(), model.offset)


def milp_in_currency(case: Case) -> Milp:
    """The MILP for another solver. Its objective is the whole shift cost, with the rostered pay."""
    require_room(case)
    problem = build_problem(case)
    milp = milp_of(formulate(problem))
    program = replace(milp.program, cost=milp.program.cost * problem.cost_unit)
    return replace(milp, program=program, constant=milp.constant * problem.cost_unit)
