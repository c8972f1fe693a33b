"""How one time limit is divided among the steps of making a plan."""

import math
from dataclasses import dataclass, replace

from quayplan.core.planning.request import Request, Wish
from quayplan.core.solvers.options import SHORTEST_TIME_LIMIT, SolveOptions

_QUICK_SECONDS = 5.0  # for remedies, and for a stress test, that are wanted only if they are quick
_REMEDY_SHARE = 1 / 3  # of the search's time, kept for remedies that were asked for

# Naming the cranes and the stress test take about so long, and are given at most this share of the limit.
_NAMING_SECONDS_PER_CALL = 0.003
_NAMING_SHARE = 0.05
_RISK_SECONDS = 0.5
_RISK_SECONDS_PER_CALL = 0.06
_RISK_SHARE = 1 / 3


@dataclass(frozen=True)
class TimeBudget:
    """When each step of one request must end.

    `began`, `now` and the deadlines are seconds on any one clock. With no time limit, a deadline is infinity,
    except for the steps that are wanted only if they are quick.
    """

    request: Request
    began: float

    @property
    def rule_of_thumb_deadline(self) -> float:
        """The rule of thumb comes first, and leaves the solver its half."""
        return self.began + self._planning_seconds / 2

    def solver_options(self, now: float) -> SolveOptions:
        """The options with the solver's share. What went before counts, but for no more than half."""
        options = self.request.options
        if options.time_limit is None:
            return options
        seconds = max(self.diagnosis_deadline - now, self._planning_seconds / 2)
        if self.request.extras.remedies is Wish.YES:
            seconds *= 1 - _REMEDY_SHARE
        return replace(options, time_limit=max(seconds, SHORTEST_TIME_LIMIT))

    @property
    def diagnosis_deadline(self) -> float:
        """For the proof and the causes of a shortfall, which get what the solver has left."""
        return self.began + self._planning_seconds

    def remedy_deadline(self, now: float) -> float:
        """For a search for remedies that starts now."""
        if self.request.extras.remedies is Wish.YES:
            return self.diagnosis_deadline
        return min(self.diagnosis_deadline, now + _QUICK_SECONDS)

    def risk_deadline(self, now: float) -> float | None:
        """For a stress test that starts now; None if there is to be none.

        Unless it is asked for, only a run that has been given no length gets one.
        """
        options = self.request.options
        wish = self.request.extras.risk
        if wish is Wish.YES:
            return self.began + (options.time_limit or math.inf)
        if wish is Wish.IF_QUICK and options.time_limit is None and options.generations is None:
            return now + _QUICK_SECONDS
        return None

    @property
    def _planning_seconds(self) -> float:
        """The time limit, less what is kept for naming the cranes and for the stress test."""
        limit = self.request.options.time_limit
        if limit is None:
            return math.inf
        calls = len(self.request.case.calls)
        kept = 0.0
        if self.request.extras.names:
            kept += min(limit * _NAMING_SHARE, _NAMING_SECONDS_PER_CALL * calls)
        if self.request.extras.risk is Wish.YES:
            kept += min(limit * _RISK_SHARE, _RISK_SECONDS + _RISK_SECONDS_PER_CALL * calls)
        return limit - kept
