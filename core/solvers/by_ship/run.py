"""One run of a solver by ship: its clock, the best plan and the best bounds so far, and its reports."""

from __future__ import annotations

import math
import threading
import time

import numpy as np

from quayplan.core import text
from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.instance.ships import ship_instance_of
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Ending, Origin, Plan
from quayplan.core.solvers.by_ship.individual import MISSED, Individual
from quayplan.core.solvers.by_ship.plans import plan_of
from quayplan.core.solvers.by_ship.relaxation import Bounds
from quayplan.core.solvers.by_ship.room import require_room
from quayplan.core.solvers.options import OnProgress, Progress, ShouldStop, SolveOptions

_SECONDS_BETWEEN_REPORTS = 0.05
_SECONDS_BETWEEN_PLANS = 0.25  # or ten times what the last one took to make
_SECONDS_TO_FINISH = 5e-3  # for each call: putting its work in order, making the plan and checking it
_BOUND_MET = 1e-6  # the share of the cost within which a plan meets its bound


class Run:
    """Only the thread that made it may offer plans and report. Any may raise the bounds."""

    def __init__(
        self,
        case: Case,
        options: SolveOptions,
        on_progress: OnProgress | None,
        should_stop: ShouldStop | None,
    ) -> None:
        """Starts the clock. Raises `InputError` if the case can have no plan."""
        self._began = time.perf_counter()
        self.case = case
        self.options = options
        self.instance = ship_instance_of(case)
        require_room(case)
        self.rng = np.random.default_rng(options.seed)
        self.best: Individual | None = None
        self.bounds: Bounds | None = None
        self._on_progress = on_progress
        self._should_stop = should_stop or bool
        self._lock = threading.Lock()
        self._fraction = 0.0
        self._next_report = 0.0
        self._next_plan = 0.0
        self._shown: tuple[Individual, Plan] | None = None

    @property
    def seconds(self) -> float:
        """Since the run began."""
        return time.perf_counter() - self._began

    @property
    def search_seconds(self) -> float:
        """The time limit, less what is kept for finishing; infinity with none."""
        limit = self.options.time_limit
        if limit is None:
            return math.inf
        return limit - min(0.02 + _SECONDS_TO_FINISH * len(self.case.calls), limit / 5)

    def interrupted(self) -> Ending | None:
        """Why the run must end now, if it must."""
        if self._should_stop():
            return Ending.STOPPED
        return Ending.TIME_LIMIT if self.seconds >= self.search_seconds else None

    def offer(self, individual: Individual) -> None:
        """Keep a whole plan if it is the best yet."""
        if individual.keeps_limits and (self.best is None or individual.rank < self.best.rank):
            self.best = individual

    def raise_bounds(self, bounds: Bounds) -> None:
        """Take bounds that may be better than those that are known."""
        with self._lock:
            known = self.bounds or bounds
            self.bounds = Bounds(max(known.cost, bounds.cost), max(known.unserved, bounds.unserved))

    @property
    def lower_bound(self) -> float | None:
        """The bound on the shift cost, if there is one, and a plan with no flaw to hold against it."""
        best = self.best
        if self.bounds is None or best is None or not best.rank.flawless or self.instance.pay.change.any():
            return None
        return best.shift_cost if self.bounds.cost >= best.shift_cost * (1 - _BOUND_MET) else self.bounds.cost

    @property
    def is_proven(self) -> bool:
        """Whether the best plan meets the bound."""
        return self.best is not None and self.lower_bound == self.best.shift_cost

    def report(self, fraction: float, mean_cost: float | None = None, generation: int | None = None) -> None:
        """Tell whoever listens, unless that was done a moment ago."""
        seconds = self.seconds
        if not self._on_progress or not self.best or (seconds < self._next_report and fraction < 1):
            return
        self._next_report = seconds + _SECONDS_BETWEEN_REPORTS
        self._fraction = min(1.0, max(self._fraction, fraction, seconds / self.search_seconds))
        if self._shown is None or (
            self._shown[0] is not self.best and (seconds >= self._next_plan or fraction >= 1)
        ):
            self._shown = (self.best, plan_of(self.case, self.best.spans, Origin(self.options.solver)))
            self._next_plan = seconds + max(_SECONDS_BETWEEN_PLANS, 10 * (self.seconds - seconds))
        plan = self._shown[1]
        self._on_progress(
            Progress(
                seconds,
                self._fraction,
                allocation=plan.allocation,
                best_cost=plan.shift_cost,
                unserved=plan.unserved,
                mean_cost=mean_cost,
                lower_bound=None if plan.unserved or plan.bent else self.lower_bound,
                generation=generation,
                handovers=plan.handovers,
                bent=plan.bent,
                plan=plan,
            )
        )

    def plan(self, ending: Ending, generations: int | None) -> Plan:
        """The best plan. Raises `InputError` if a finished search has found no way to keep a ship's pin."""
        assert self.best is not None
        for call in np.flatnonzero(self.best.ships[:, MISSED]).tolist():
            raise missed_pin_error(self.case, call)
        origin = Origin(
            self.options.solver,
            self.options.seed,
            self.seconds,
            generations,
            self.lower_bound,
            self.is_proven,
            ending,
            (self.bounds and self.bounds.unserved) or None,
        )
        return plan_of(self.case, self.best.spans, origin)


def missed_pin_error(case: Case, call: int) -> InputError:
    """What to raise where no way has been found to give a ship its pinned cranes."""
    ship = case.calls[call]
    message = _(
        "{ship}, {arrival}: its pinned cranes cannot all be had, within the limits and beside the other "
        "pins. Pin fewer, or free it."
    )
    return InputError(message.format(ship=ship.label, arrival=text.timestamp(ship.arrival)))
