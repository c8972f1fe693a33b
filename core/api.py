"""The public Python API. Everything else in the package is internal and may change."""

from quayplan.core.assumptions.starter import starter_terminal
from quayplan.core.check import check
from quayplan.core.errors import InputError, QuayplanError, WriteError
from quayplan.core.export.workbook import write_workbook
from quayplan.core.files.terminal_file import load_terminal
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Plan
from quayplan.core.planning.make_plan import make_plan
from quayplan.core.planning.request import Request
from quayplan.core.reading.read import read_schedule
from quayplan.core.solvers.options import SolveOptions

__all__ = [
    "Case",
    "InputError",
    "Plan",
    "QuayplanError",
    "SolveOptions",
    "WriteError",
    "check",
    "load_terminal",
    "read_schedule",
    "solve",
    "starter_terminal",
    "write_workbook",
]


def solve(case: Case, options: SolveOptions | None = None) -> Plan:
    """The best plan that is found for the case, checked. Raises `InputError` if the case can have none."""
    return make_plan(Request(case, options or SolveOptions())).plan
