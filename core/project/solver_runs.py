"""The record of a solver's run that a project keeps. Field names are those of the project file."""

from dataclasses import dataclass

from quayplan.core.model.arrays import ArrayRecord, Ints
from quayplan.core.model.plan import Origin
from quayplan.core.model.spans import Spans
from quayplan.core.solvers.curve import CurvePoint
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.solvers.settings import Settings

MOST_RUNS = 12  # in a project
MOST_CURVE_POINTS = 120  # in a run


@dataclass(frozen=True, eq=False, kw_only=True)
class SolverRun(ArrayRecord):
    """What a run was asked, how it went, and what its plan decides.

    The plan itself is many times as large, so it is made again when it is wanted: see `core.studies.runs`.
    """

    number: int = 0  # from 1, once it is in a project's list
    inputs: str  # the fingerprint of its case
    plan: str  # and that of its plan
    options: SolveOptions  # as they were given, to repeat the run with
    settings: Settings  # as the solver used them
    start_cost: float | None = None  # the shift cost of the plan that it started from; None if afresh
    origin: Origin
    shift_cost: float
    unserved: float  # containers
    bent: float  # containers
    curve: tuple[CurvePoint, ...]
    allocation: Ints
    spans: Spans | None = None

    @property
    def is_by_ship(self) -> bool:
        """Whether its plan is of the model by ship, and not of the one by berth."""
        return self.spans is not None
