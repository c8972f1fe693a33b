"""The best plan and the best bound of a run so far."""

import threading
from dataclasses import replace

from quayplan.core.model.arrays import Ints
from quayplan.core.model.plan import Ending
from quayplan.core.solvers.evaluate import rank_of
from quayplan.core.solvers.options import Progress
from quayplan.core.solvers.rank import Rank
from quayplan.core.solvers.rule_of_thumb import even_pace
from quayplan.core.solvers.run import Outcome, Run

_SECONDS_BETWEEN_REPORTS = 0.05


class Incumbent:
    """Any thread may offer plans and bounds. Only the run's own thread reports."""

    def __init__(self, run: Run) -> None:
        self._run, self._problem = run, run.problem
        self._lock = threading.Lock()
        self._fraction = self._next_report = 0.0
        self.best: tuple[Ints, Rank] | None = None
        self.bound: float | None = None  # on the objective of plans that serve every ship
        for counts in run.known_plans:
            self.offer(counts, rank_of(run.problem, counts))

    def offer(self, counts: Ints, rank: Rank) -> bool:
        """Keep an allocation if it is the best yet."""
        with self._lock:
            if better := self.best is None or rank < self.best[1]:
                self.best = counts, rank
        return better

    def raise_bound(self, bound: float) -> None:
        """Keep a lower bound if it is the highest yet."""
        with self._lock:
            self.bound = max(self.bound or 0.0, self._problem.rounded_bound(bound))

    @property
    def proven(self) -> bool:
        """Whether the best plan serves every ship at a cost that meets the bound."""
        if self.best is None or self.bound is None or not self.best[1].complete:
            return False
        return self.best[1].cost <= self.bound * (1 + 2e-8) + 2e-6 * self._problem.cost_unit

    def report(self, fraction: float, mean_cost: float | None = None, generation: int | None = None) -> None:
        """Pass on progress, unless the last report was only a moment ago."""
        seconds, best = self._run.seconds, self.best
        if seconds < self._next_report and fraction < 1:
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
            counts, rank = best
            cost, left = self._problem.shift_cost(counts), 0.0 if rank.complete else rank.unserved
            progress = replace(progress, allocation=counts, best_cost=cost, unserved=left)
        self._run.report(progress)

    def outcome(self, ending: Ending) -> Outcome:
        """A run that ended before it had any plan gives the rule of thumb's."""
        counts = self.best[0] if self.best else even_pace(self._problem)
        return Outcome(counts, self._shown_bound(), self.proven, ending=ending)

    def _shown_bound(self) -> float | None:
        """The bound, where it is one on shift cost and there is a complete plan to hold against it."""
        best = self.best
        if self.bound is None or self._problem.change_cost.any() or not (best and best[1].complete):
            return None
        return best[1].cost if self.proven else self.bound
