"""The one interface between `solve` and a solver: a `Run` goes in, an `Outcome` comes out."""

import time
from dataclasses import dataclass, field

from quayplan.core.model.arrays import Ints
from quayplan.core.model.plan import Ending
from quayplan.core.solvers.options import OnProgress, Progress, ShouldStop, SolveOptions
from quayplan.core.solvers.problem import Problem


@dataclass(frozen=True, eq=False)
class Outcome:
    """A solver's best allocation, what is proven about it, and why the run ended."""

    allocation: Ints
    lower_bound: float | None = None
    proven: bool = False
    generations: int | None = None
    ending: Ending = Ending.FINISHED
    others: tuple[Ints, ...] = ()  # further good allocations, best first


@dataclass(frozen=True, eq=False)
class Run:
    """A problem to solve, with its options, its clock and its callbacks."""

    problem: Problem
    options: SolveOptions
    start: Ints | None = None  # an allocation within all limits, to improve on
    on_progress: OnProgress | None = None
    should_stop: ShouldStop | None = None
    began: float = field(default_factory=time.monotonic)
    reserve: float = 0.0  # seconds of the time limit that are kept for the work after the search

    @property
    def seconds(self) -> float:
        """Time since the run began."""
        return time.monotonic() - self.began

    @property
    def seconds_left(self) -> float:
        """Time that the search may still use; inf with no limit."""
        limit = self.options.time_limit
        return float("inf") if limit is None else limit - self.reserve - self.seconds

    @property
    def known_plans(self) -> list[Ints]:
        """Allocations worth starting from: the one given, and the old plan when re-planning."""
        plans = [] if self.start is None else [self.start]
        if self.problem.old.any():
            plans.append(self.problem.rounded_up(self.problem.old.astype(float)))
        return plans

    def interrupted(self) -> Ending | None:
        """Why the run must end now, if it must. Any thread may ask."""
        if self.should_stop and self.should_stop():
            return Ending.STOPPED
        return Ending.TIME_LIMIT if self.seconds_left <= 0 else None

    def report(self, progress: Progress) -> None:
        """Pass progress to the caller, if it listens."""
        if self.on_progress:
            self.on_progress(progress)
