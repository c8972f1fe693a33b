"""The functions of `core.solvers.resolving`, for plans by ship.

The relaxation screens a task, and proves shortfalls. A task is then solved as the GA mutates: a short ship
is planned again, first alone and then with more and more of its neighbours. In the instance that this works
on, the other short ships have only the containers that they move now, so the goal is to leave nothing.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from quayplan.core.instance.ship_loads import crews_for, peak_loads
from quayplan.core.instance.ships import ShipInstance, ship_instance_of
from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.model.case import Case
from quayplan.core.model.plan import NEGLIGIBLE, Origin, Plan
from quayplan.core.model.spans import Spans
from quayplan.core.solvers.by_ship.ga.mutation import edges_around, nearest_calls
from quayplan.core.solvers.by_ship.individual import BENT, MISSED, UNEASE, UNSERVED, Individual, periods_of
from quayplan.core.solvers.by_ship.neighbourhood import Neighbourhood
from quayplan.core.solvers.by_ship.plans import plan_of
from quayplan.core.solvers.by_ship.program import BENT_PRICE, UNSERVED_PRICE
from quayplan.core.solvers.by_ship.relaxation import relaxation, unreachable
from quayplan.core.solvers.by_ship.repair import repaired
from quayplan.core.solvers.by_ship.rises import Rises
from quayplan.core.solvers.lp import Interrupted, Lp, MustEnd
from quayplan.core.solvers.mip import branch_and_bound
from quayplan.core.solvers.segment_task import SegmentTask
from quayplan.core.tolerances import SOLVER_NOISE

# How many ships are planned again at each try in a row that gains nothing. After the last, a search gives up.
_USUAL = (1, 2, 2)
_THOROUGH = (*_USUAL, 3, 2, 3)
_WORTHWHILE = 0.15  # the share of what is left that a try must gain, for the tries to start over
_MOST_PERIODS = 12  # that are planned again at once
_LAST_MINUTES = 120
_MOST_RISES = 40  # for each ship
_MOST_STEPS = 1500  # of a relaxation; beyond this it takes each period as one slot
_FEW_STEPS = 60  # so small a relaxation is also solved with whole crews
_PROOF_NODES = 100
_BOUND_NOISE = 1e-3  # containers
_HALF_A_CONTAINER = 0.5


def may_finish(task: SegmentTask, must_end: MustEnd) -> bool:
    """Whether fractions of cranes could finish the calls, with no working rules."""
    if must_end():
        raise Interrupted
    return _may_finish(task, _instance_for(task), must_end)


def finish(task: SegmentTask, must_end: MustEnd, *, thorough: bool) -> Plan | None:
    """Elastic limits are raised a step at a time, each where it is cheapest for what it moves."""
    search = _Search(task, must_end)
    if task.elastic:
        search.mend_with_rises()
    elif not thorough:
        search.keep_limits()
        search.mend(_USUAL)
    elif may_finish(task, must_end):
        search.keep_limits()
        search.mend(_THOROUGH)
    return None if len(search.short) else search.polished_plan()


def top_up(task: SegmentTask, must_end: MustEnd) -> Plan:
    """Each of the calls is planned again alone, with the crews that are free."""
    search = _Search(task, must_end)
    for call in task.calls:
        search.plan_again(np.array([call]), may_bend=True)
    return search.plan()


def least_unserved(case: Case, periods: Bools, must_end: MustEnd) -> float:
    """By the relaxation, and where that is small and proves nothing, with whole crews."""
    instance = ship_instance_of(case)
    ships = instance.ships
    least = 0.0
    for start, end in _runs(instance, periods):
        is_inside = (start <= ships.opens) & (ships.closes <= end)
        part = _between(instance, start, end, ships.demand * is_inside[:, None])
        least += _least_left(part, must_end, whole_crews=True)
    return least if least >= NEGLIGIBLE + _BOUND_NOISE else 0.0


class _Search:
    """One task's best plan so far, which only ever gets better."""

    def __init__(self, task: SegmentTask, must_end: MustEnd) -> None:
        if must_end():
            raise Interrupted
        spans = task.plan.spans
        assert spans is not None
        self._task = task
        self._must_end = must_end
        self._rng = np.random.default_rng(0)
        self._real = real = ship_instance_of(task.case)
        self._instance = _instance_for(task)
        self._runs = list(_runs(real, task.periods))
        before = ship_instance_of(task.plan.case).ships
        has_other_pins = [old != new for old, new in zip(before.pins, real.ships.pins, strict=True)]
        is_eased = (real.ships.closes != before.closes) | has_other_pins
        # The calls to which the task's case gives more time, or fewer pins.
        self._eased = np.flatnonzero(is_eased & (real.ships.opens < real.ships.closes))
        self._given = self.best = Individual.of(self._instance, spans)

    @property
    def short(self) -> Ints:
        """The calls that have more left than the task allows."""
        return np.flatnonzero(self.best.ships[:, UNSERVED])

    def keep_limits(self) -> None:
        """Where a limit is passed, as once hand-overs take their time, ships give way one after another."""
        for period in np.flatnonzero(self.best.excess).tolist():
            spans = self.best.spans
            in_period = self._instance.period_at(spans.start) == period
            latest_first = spans.call[in_period][np.argsort(-spans.start[in_period], kind="stable")]
            for call in dict.fromkeys(latest_first.tolist()):
                if self.best.excess[period]:
                    child = self._child(Neighbourhood(np.array([call]), may_bend=True), np.inf)
                    if child and child.excess[period] < self.best.excess[period]:
                        self.best = child

    def mend(self, sizes: tuple[int, ...]) -> None:
        """Finish the short calls in turn, and give up at the first that the `sizes` do not help."""
        ships = self._instance.ships
        failures = 0
        while len(short := self.short) and failures < len(sizes):
            call = int(short[self.best.ships[short, UNSERVED].argmax()])
            if ships.opens[call] == ships.closes[call]:
                return
            before = self.best.totals[UNSERVED]
            left = self.best.ships[call, UNSERVED]
            helpers = self._eased[:0] if call in self._eased else self._eased
            helper = int(self._rng.choice(helpers)) if len(helpers) else None
            self._plan_again_around(call, sizes[failures], may_bend=True, helper=helper)
            failures = 0 if before - self.best.totals[UNSERVED] > _WORTHWHILE * left else failures + 1

    def mend_with_rises(self) -> None:
        """Raise limits for each short call until it is finished, or no rise is left that could help it."""
        rises = Rises(self._task, self._instance)
        has_tried_neighbours = False
        for _rise in range(_MOST_RISES * len(self._task.calls)):
            if not len(short := self.short):
                return
            call = int(short[self.best.ships[short, UNSERVED].argmax()])
            step = rises.next_step(self.best.spans, call)
            if step is None:
                return
            tries_neighbours = step.adds_equipment and not has_tried_neighbours
            if tries_neighbours and _may_finish(self._task, self._instance, self._must_end):
                self.mend(_USUAL[1:])
                has_tried_neighbours = True
                continue
            has_tried_neighbours = False
            rises.take(step)
            self._instance = rises.instance
            self.best = Individual.of(self._instance, self.best.spans)
            self._plan_again_around(call, 1, may_bend=True)

    def polished_plan(self) -> Plan | None:
        """The plan, with new bends mended where that is easy. None if it misses a pin."""
        for call in np.flatnonzero(self.best.ships[:, BENT] > self._given.ships[:, BENT] + NEGLIGIBLE):
            self._plan_again_around(int(call), 1, may_bend=False)
        # A ship that stays short must not stop as if it were finished.
        demand = self._real.ships.demand
        still_short = np.flatnonzero((demand - self._instance.ships.demand).sum(axis=1) > SOLVER_NOISE)
        self._instance = _with_demand(self._instance, demand)
        if len(still_short):
            self.best = self.best.with_ships(self._instance, still_short, self.best.spans_of(still_short))
        for call in self.short.tolist():
            if self.best.spans.of_call(call) != self._given.spans.of_call(call):
                self.plan_again(np.array([call]), may_bend=True)
        return None if self.best.totals[MISSED] else self.plan()

    def plan(self) -> Plan:
        """The best so far, as a whole plan."""
        if self._must_end():
            raise Interrupted
        return plan_of(self._task.case, self.best.spans, Origin())

    def plan_again(self, calls: Ints, *, may_bend: bool) -> None:
        """Over the calls' whole stays."""
        self._try(Neighbourhood(calls, may_bend=may_bend))

    def _plan_again_around(self, call: int, size: int, *, may_bend: bool, helper: int | None = None) -> None:
        """With ships that are there at the same time, so many in all. A `helper` is always one of them."""
        instance = self._instance
        ships = instance.ships
        earliest = ships.opens[call]
        if call in self._eased:  # time that it has gained lies at the end of its stay
            earliest = max(earliest, ships.closes[call] - _LAST_MINUTES)
        minute = int(self._rng.integers(earliest, ships.closes[call]))
        start, end = edges_around(instance, minute, _MOST_PERIODS)
        if helper is None:
            calls = nearest_calls(instance, call, minute, size, self._rng)
        else:
            calls = np.union1d(nearest_calls(instance, call, minute, max(size - 1, 1), self._rng), [helper])
            end = max(end, int(instance.edges[instance.period_at(ships.closes[helper] - 1) + 1]))
        for first, last in self._runs:
            if first <= minute < last:
                start = max(start, first)
                end = min(end, last)
        calls = calls[(ships.opens[calls] < end) & (start < ships.closes[calls])]
        self._try(Neighbourhood(calls, start, end, may_bend=may_bend))

    def _try(self, freed: Neighbourhood) -> None:
        child = self._child(freed, self._cutoff(freed))
        if child and (child.excess <= self.best.excess).all() and not self.best.rank < child.rank:
            self.best = child

    def _child(self, freed: Neighbourhood, cutoff: float) -> Individual | None:
        if self._must_end():
            raise Interrupted
        instance = _with_crews_called(self._instance, self.best.spans)
        spans = repaired(instance, self.best.spans, freed, self._rng, self._must_end, cutoff)
        return None if spans is None else self.best.with_ships(self._instance, freed.calls, spans)

    def _cutoff(self, freed: Neighbourhood) -> float:
        """A dive may end once it would leave more than the freed ships do now, whatever it pays and bends."""
        instance = self._instance
        scores = self.best.ships[freed.calls].sum(axis=0)
        if scores[MISSED]:
            return np.inf
        periods = periods_of(instance, freed.calls)
        pay = self.best.pay[periods] - instance.pay.fixed[periods].sum(axis=1) + self.best.revision[periods]
        money = pay.sum() + scores[UNEASE] + self.best.unevenness
        now = money / instance.cost_unit + BENT_PRICE * scores[BENT]
        return now + UNSERVED_PRICE * (scores[UNSERVED] + 1)


def _instance_for(task: SegmentTask) -> ShipInstance:
    """The task's calls have all their containers, and the other ships those that they move now."""
    assert task.plan.spans is not None
    real = ship_instance_of(task.case)
    demand = _moved(real, task.plan.spans)
    demand[list(task.calls)] = real.ships.demand[list(task.calls)]
    return _with_demand(real, demand)


def _may_finish(task: SegmentTask, instance: ShipInstance, must_end: MustEnd) -> bool:
    """Whether the relaxation leaves nothing, in each run of the task's periods."""
    spans = task.plan.spans
    assert spans is not None
    ships = instance.ships
    for start, end in _runs(instance, task.periods):
        demand = _moved(instance, spans.only((start <= spans.start) & (spans.end <= end)))
        own = [call for call in task.calls if start <= ships.opens[call] <= end]
        demand[own] = ships.demand[own]
        if _least_left(_between(instance, start, end, demand), must_end) >= NEGLIGIBLE:
            return False
    return True


def _with_crews_called(instance: ShipInstance, spans: Spans) -> ShipInstance:
    """The instance in which the spans' crews stay, unless another pool could have them only that way.

    A ship that is planned again then uses the crews that are there, and a dive has few counts to round.
    """
    pools = instance.pools
    crews = crews_for(instance, peak_loads(instance, spans))
    crews = np.minimum(crews, instance.loads.most[:, : len(pools.kind)])
    is_contested = (crews @ pools.members.T >= pools.available) & (pools.members.sum(axis=1) > 1)
    least = np.where(is_contested @ pools.members, pools.least, crews).astype(np.int64)
    return replace(instance, pools=replace(pools, least=least))


def _runs(instance: ShipInstance, periods: Bools) -> Iterator[tuple[int, int]]:
    """The minutes at which each unbroken run of these periods starts and ends."""
    turns = instance.edges[np.flatnonzero(np.diff(periods, prepend=False, append=False))].tolist()
    return zip(turns[::2], turns[1::2], strict=True)


def _moved(instance: ShipInstance, spans: Spans) -> Floats:  # (calls, kinds of yard)
    moved = np.zeros(instance.ships.demand.shape)
    np.add.at(moved, spans.call, spans.containers)
    return moved


def _with_demand(instance: ShipInstance, demand: Floats) -> ShipInstance:
    return replace(instance, ships=replace(instance.ships, demand=demand))


def _between(instance: ShipInstance, start: int, end: int, demand: Floats) -> ShipInstance:
    """The instance in which just these containers are to be moved, between two edges of periods."""
    ships = instance.ships
    opens = np.clip(ships.opens, start, end)
    closes = np.where(demand.any(axis=1), np.clip(ships.closes, start, end), opens)
    return replace(instance, ships=replace(ships, opens=opens, closes=closes, demand=demand))


def _least_left(instance: ShipInstance, must_end: MustEnd, *, whole_crews: bool = False) -> float:
    """The containers that the relaxation leaves, where no ship has more cranes than its pins allow."""
    program = relaxation(instance, _MOST_STEPS)
    never_worked = unreachable(instance, program)
    if program is None:
        return never_worked
    linear = program.builder.program()
    timeline = program.timeline
    upper = linear.upper.copy()
    for call in timeline.calls.tolist():
        for start, end, cranes in instance.ships.pins[call]:
            minutes = np.minimum(timeline.end, end) - np.maximum(timeline.start, start)
            share = np.maximum(minutes, 0) / (timeline.end - timeline.start) * (timeline.call == call)
            upper[program.cranes] -= share * max(0, instance.ships.most_cranes[call] - cranes)
    cost = np.zeros(len(upper))
    cost[program.unserved] = 1
    linear = replace(linear, cost=cost, upper=np.maximum(upper, linear.lower))
    lp = Lp(linear, must_end, cold=True)
    least = float(lp.optimum() @ cost)
    if whole_crews and least < NEGLIGIBLE and len(timeline) <= _FEW_STEPS:
        bound = branch_and_bound(linear, program.crews.ravel(), _PROOF_NODES, must_end, gap=_HALF_A_CONTAINER)
        least = max(least, bound.bound)
    return never_worked + least
