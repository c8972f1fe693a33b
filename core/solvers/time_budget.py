"""How one time limit is divided between reading the schedule, solving, and looking for remedies."""

import math
from dataclasses import dataclass, replace

from quayplan.core.solvers.options import SolveOptions

_UNASKED_SECONDS = 5.0  # for remedies that nobody asked for
_REMEDY_SHARE = 1 / 3  # of the time after reading, kept for remedies that were asked for


@dataclass(frozen=True)
class TimeBudget:
    """The time for one whole job. `began`, `now` and the deadlines are seconds on any one clock."""

    options: SolveOptions
    began: float
    remedies_asked: bool = False

    @property
    def deadline(self) -> float:
        """When everything must have ended; infinity with no time limit."""
        return self.began + (self.options.time_limit or math.inf)

    def solver_options(self, now: float) -> SolveOptions:
        """The options with the solver's share. Reading counts, but never for more than half the limit."""
        limit = self.options.time_limit
        if limit is None:
            return self.options
        seconds = max(limit - (now - self.began), limit / 2)
        if self.remedies_asked:
            seconds *= 1 - _REMEDY_SHARE
        return replace(self.options, time_limit=max(seconds, 0.001))

    def remedy_deadline(self, now: float) -> float:
        """When a search for remedies that starts now must end."""
        return self.deadline if self.remedies_asked else min(self.deadline, now + _UNASKED_SECONDS)
