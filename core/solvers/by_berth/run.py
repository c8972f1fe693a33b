"""The one interface between `solve` and a solver: a `Run` goes in, an `Outcome` comes out."""

from __future__ import annotations

import math
import time
from dataclasses import dataclass, replace

from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Ending, Plan
from quayplan.core.solvers.by_berth.evaluate import best_moves_in_time
from quayplan.core.solvers.by_berth.formulation import Formulation, formulate
from quayplan.core.solvers.by_berth.plans import point_of
from quayplan.core.solvers.by_berth.problem.build import build_problem, require_room
from quayplan.core.solvers.by_berth.problem.limits_kept import rounded_up
from quayplan.core.solvers.by_berth.problem.problem import Problem
from quayplan.core.solvers.by_berth.problem.variants import capped
from quayplan.core.solvers.lp import MustEnd
from quayplan.core.solvers.options import STUDY_SOLVERS, OnProgress, Progress, ShouldStop, SolveOptions

_AFTER_STOP = 0.8  # seconds
_AFTER_THE_LIMIT = 0.4
_SECONDS_TO_CHECK = 6e-6  # a plan, for each variable


@dataclass(frozen=True, eq=False)
class Outcome:
    """What a solver found and proved, and why it ended."""

    point: Floats  # of the run's model
    lower_bound: float | None = None
    proven: bool = False
    generations: int | None = None
    ending: Ending = Ending.FINISHED
    least_unserved: float | None = None
    others: tuple[Floats, ...] = ()  # further good points, best first


@dataclass(frozen=True, eq=False)
class Run:
    """A model to solve, with the options, the clock and the caller's two callables."""

    case: Case
    model: Formulation
    options: SolveOptions
    start: Floats | None  # a point within all limits, to improve on
    on_progress: OnProgress | None
    should_stop: ShouldStop | None
    began: float

    @staticmethod
    def of(
        case: Case,
        options: SolveOptions,
        start: Plan | Ints | None = None,
        on_progress: OnProgress | None = None,
        should_stop: ShouldStop | None = None,
    ) -> Run:
        """Starts the clock. Raises `InputError` if the case can have no plan."""
        began = time.perf_counter()
        require_room(case)
        problem = build_problem(case)
        model = formulate(problem if options.solver in STUDY_SOLVERS else capped(problem))
        run = Run(case, model, options, None, on_progress, should_stop, began)
        if start is None:
            return run
        return replace(run, start=point_of(case, model, start, problem, run.polish_deadline()))

    def known_points(self, must_end: MustEnd) -> list[Floats]:
        """Plans worth starting from: the one given, and the old plan when re-planning."""
        known = [] if self.start is None else [self.start]
        problem = self.problem
        if self.case.replan and problem.old.any():
            old = rounded_up(problem, problem.old.astype(float))
            known.append(best_moves_in_time(self.model, old, must_end))
        return known

    @property
    def reserve(self) -> float:
        """Seconds of the time limit that are kept for the last touches and the check."""
        v = self.model.variables
        work = v.size**2 / max(self.problem.periods, 1)
        return min(0.03 + 1.5e-7 * work + _SECONDS_TO_CHECK * v.size, (self.options.time_limit or 0) / 5)

    @property
    def problem(self) -> Problem:
        """The instance being solved."""
        return self.model.problem

    @property
    def seconds(self) -> float:
        """Since the run began."""
        return time.perf_counter() - self.began

    @property
    def seconds_left(self) -> float:
        """For the search; infinity with no time limit."""
        limit = self.options.time_limit
        return float("inf") if limit is None else limit - self.reserve - self.seconds

    def interrupted(self) -> Ending | None:
        """Why the run must end now, if it must. Any thread may ask."""
        if self.should_stop and self.should_stop():
            return Ending.STOPPED
        return Ending.TIME_LIMIT if self.seconds_left <= 0 else None

    def polish_deadline(self) -> MustEnd:
        """When the work that follows a search must end: a little after Stop, or after the time limit."""
        checking = _SECONDS_TO_CHECK * self.model.variables.size
        stopped_at = math.inf

        def must_end() -> bool:
            nonlocal stopped_at
            if self.should_stop and self.should_stop():
                stopped_at = min(stopped_at, self.seconds)
            late = self.seconds_left + self.reserve < checking - _AFTER_THE_LIMIT
            return late or self.seconds > stopped_at + _AFTER_STOP - checking

        return must_end

    def report(self, progress: Progress) -> None:
        """Pass progress on to the caller, if it listens."""
        if self.on_progress:
            self.on_progress(progress)
