"""The best plan and the best bounds of a run so far."""

import math
import threading
from dataclasses import dataclass, replace
from functools import cached_property

from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.model.plan import Ending
from quayplan.core.solvers.by_berth.rough_plans import even_pace, manned, over_yards
from quayplan.core.solvers.by_berth.run import Outcome, Run
from quayplan.core.solvers.options import Progress
from quayplan.core.solvers.rank import Rank

_SECONDS_BETWEEN_REPORTS = 0.05


@dataclass(frozen=True, eq=False)
class Best:
    """A point with its rank."""

    run: Run
    point: Floats
    rank: Rank
    lateness: float

    @cached_property
    def allocation(self) -> Ints:
        """As the caller sees it."""
        return self.run.model.counts(self.point)


class Incumbent:
    """Any thread may offer plans and bounds. Only the run's own thread reports."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._problem = run.problem
        self._lock = threading.Lock()
        self._fraction = self._next_report = 0.0
        self.best: Best | None = None
        self.bound: float | None = None  # on the objective of plans with nothing unserved
        unworkable = self._problem.call_end <= self._problem.call_first
        self.least_unserved = float(self._problem.demand[unworkable].sum())
        if run.start is not None:
            self.offer(run.start)

    def offer(self, point: Floats) -> bool:
        """Keep an integer point if it is the best yet. Of equals, the one that works sooner wins."""
        model = self._run.model
        new = Best(self._run, point, model.rank(point), float(model.lateness @ point))
        with self._lock:
            old = self.best
            sooner = old and not old.rank < new.rank and new.lateness < old.lateness - 1e-6
            if better := bool(old is None or new.rank < old.rank or sooner):
                self.best = new
        return better

    def raise_bound(self, bound: float) -> None:
        """Take a lower bound on the objective. Infinity says that no plan is complete, and is left out."""
        if math.isfinite(bound):
            with self._lock:
                self.bound = max(self.bound or 0.0, self._problem.rounded_bound(bound))

    def raise_least_unserved(self, containers: float) -> None:
        """Take a lower bound on what any plan leaves."""
        with self._lock:
            self.least_unserved = max(self.least_unserved, containers)

    @property
    def proven(self) -> bool:
        """Whether the best plan is complete and meets the bound."""
        if self.best is None or self.bound is None or not self.best.rank.complete:
            return False
        return self.best.rank.cost <= self.bound * (1 + 2e-8) + 2e-6 * self._problem.cost_unit

    def report(self, fraction: float, mean_cost: float | None = None, generation: int | None = None) -> None:
        """Tell the run's listener, unless that was done a moment ago."""
        seconds = self._run.seconds
        best = self.best
        if not self._run.on_progress or (seconds < self._next_report and fraction < 1):
            return
        self._next_report = seconds + _SECONDS_BETWEEN_REPORTS
        by_time = seconds / (seconds + max(self._run.seconds_left, 1e-9))
        self._fraction = min(1.0, max(self._fraction, fraction, by_time))
        progress = Progress(
            seconds,
            self._fraction,
            mean_cost=mean_cost,
            lower_bound=self._shown_bound(),
            generation=generation,
        )
        if best:
            progress = replace(
                progress,
                allocation=best.allocation,
                best_cost=self._problem.shift_cost(best.allocation),
                unserved=0.0 if best.rank.complete else best.rank.unserved,
            )
        self._run.report(progress)

    def outcome(self, ending: Ending) -> Outcome:
        """A run that ended with no plan yet gives a rough one: every ship at an even pace, rounded up."""
        problem = self._problem
        point = (
            self.best.point if self.best else manned(self._run.model, over_yards(problem, even_pace(problem)))
        )
        return Outcome(point, self._shown_bound(), self.proven, None, ending, self.least_unserved or None)

    def _shown_bound(self) -> float | None:
        """The bound, where it is one on shift cost and there is a complete plan to hold against it."""
        best = self.best
        if self.bound is None or self._problem.change_cost.any() or not (best and best.rank.complete):
            return None
        return best.rank.cost if self.proven else self.bound
