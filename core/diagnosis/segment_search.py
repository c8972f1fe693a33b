"""A plan solved again in integers around some calls, with no ship allowed to end up worse."""

from collections.abc import Collection
from functools import cached_property

import numpy as np

from quayplan.core.diagnosis.branching import INTEGER, Bounds, Programme, rounded_up
from quayplan.core.diagnosis.limits import BindingLimit, Limit
from quayplan.core.diagnosis.segment_model import SegmentModel
from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Equipment
from quayplan.core.solvers.options import ShouldStop

# Costs beside the slack's price of 1 or more: enough to keep the plan close and its work early, and no more.
_CHANGE, _LATENESS = 1e-3, 1e-6
_SCALE = 1e3  # lifts the least of them clear of the solver's tolerance
_ESCALATIONS = 8


def _price(limit: Limit) -> int:
    """What makes one remedy smaller than another: a quay crane weighs as much as several other units."""
    if limit.binding != BindingLimit.FLEET:
        return (
            1 if limit.binding == BindingLimit.GROUP else 4
        )  # the room at a berth, a yard or a ship is hard to add
    return {Equipment.QUAY_CRANE: 8, Equipment.YARD_CRANE: 3, Equipment.AGV: 1}[limit.equipment]


def _programme(model: SegmentModel, calls: list[int], should_stop: ShouldStop) -> Programme:
    lower, upper = model.bounds()
    upper[model.left[np.searchsorted(model.calls, calls)]] = 0
    cost = np.zeros(len(lower))
    cost[model.bends], cost[model.x] = _CHANGE, _LATENESS * model.lateness()
    # A unit added costs _CHANGE and one taken a tenth of that, where taken = added − (n − old).
    cost[model.n] = np.where(lower[model.n] < upper[model.n], -_CHANGE / 10, 0)
    cost[model.added] = _CHANGE + _CHANGE / 10
    cost[model.slack] = [_price(limit) for limit in model.limits]
    return Programme(_SCALE * cost, lower, upper, model.program.rows, should_stop)


class SegmentSearch:
    """`case` is the plan's own, or one with a later departure or fewer pins. Each answers one question.

    Quay cranes are few and large, so they are the hard ones to make integer. They are settled first, with the
    yards left out, and the other counts are then rounded around them.
    """

    def __init__(self, plan: Plan, case: Case, calls: Collection[int], should_stop: ShouldStop) -> None:
        self._given, self._calls, self._should_stop = plan, list(calls), should_stop
        self._quay = SegmentModel(plan, case, calls, quay_only=True)
        self._prices = np.array([_price(limit) for limit in self._quay.limits])
        self._crowded = np.zeros(len(self._prices))  # how often each limit stood in the way of rounding up
        self._cranes: Bounds = {}

    @cached_property
    def _model(self) -> SegmentModel:
        return SegmentModel(self._given, self._quay.case, self._calls)

    @cached_property
    def _lp(self) -> Programme:
        return _programme(self._model, self._calls, self._should_stop)

    def may_finish(self) -> bool:
        """The quick screen: whether fractions of units could finish the calls, were the yards no limit."""
        return _programme(self._quay, self._calls, self._should_stop).solve() is not None

    def finish(self) -> Plan | None:
        """The whole plan with the calls finished, within the limits as they are."""
        slack = self._settle_quay(most_slack=0)
        return None if slack is None else self._plan(self._counts_with(slack))

    def finish_with_more(self) -> tuple[Plan, dict[Limit, int]] | None:
        """The same with the least slack of limits found. The plan still has the case without the slacks."""
        at_quay = self._settle_quay(most_slack=np.inf)
        slack = None if at_quay is None else self._least_slack(at_quay)
        if slack is None:
            return None
        counts = self._counts_with(slack)
        if counts is None:
            counts = self._escalate(slack)
        self._lp.bound(self._model.slack, slack, slack)
        plan = self._plan(counts)
        return None if plan is None else (plan, self._model.increases(plan.allocation, slack))

    def top_up(self, busy: Ints) -> Plan | None:
        """The plan that moves the most when the `busy` units stay and the others go where they help."""
        model, lp = self._model, self._lp
        least = np.clip(busy[model.periods].ravel().astype(np.float64), lp.lower[model.n], lp.upper[model.n])
        lp.bound(model.n, least, lp.upper[model.n])
        lp.bound(model.left, lp.lower[model.left], model.bounds()[1][model.left])
        lp.highs.changeColsCost(len(model.left), model.left, np.full(len(model.left), _SCALE))
        slack = np.zeros(len(self._prices))
        excess = model.excess(least).max(axis=0)  # a plan made by hand may already be over a limit
        slack[: len(excess)] = np.maximum(excess, 0)
        return self._plan(self._counts_with(slack, at_once=True))

    def _settle_quay(self, most_slack: float) -> Floats | None:
        """The slacks that the quay alone needs, or `None` if even it cannot finish the calls."""
        quay, none = self._quay, np.zeros(len(self._prices))
        lp = _programme(quay, self._calls, self._should_stop)
        lp.bound(quay.slack, none, none + most_slack)
        berths, shape = quay.case.terminal.layout.quay_cranes, (len(quay.periods), -1)
        cranes = quay.n.reshape(shape)[:, berths]
        values, impossible = lp.solve_integer(np.r_[cranes.ravel(), quay.slack], gap=0.8 * _SCALE)
        if values is None:
            return None if impossible else none
        slack = np.round(values[quay.slack])
        full = quay.excess(values[quay.n])[:, 0] > slack[0] - 0.5  # periods with no quay crane to spare
        cells, counts = self._model.n.reshape(shape)[full, berths], np.round(values[cranes[full]])
        self._cranes = {int(v): (self._lp.lower[v], n) for v, n in zip(cells.flat, counts.flat, strict=True)}
        return slack

    def _least_slack(self, least: Floats) -> Floats | None:
        """The cheapest integer slacks under which fractions of units finish the calls."""
        columns, lp = self._model.slack, self._lp
        lp.bound(columns, least, np.full(len(columns), np.inf))
        if (values := lp.solve()) is None:
            return None
        best = rounded_up(values[columns])

        def choose(values: Floats) -> list[int] | None:
            if self._prices @ values[columns] > self._prices @ best - 1 + INTEGER:
                return None
            parts = np.flatnonzero(rounded_up(values[columns]) - values[columns] > INTEGER)
            return [int(columns[parts[self._prices[parts].argmax()]])] if len(parts) else []

        for values in lp.answers(choose):
            best = rounded_up(values[columns])
        return best

    def _escalate(self, slack: Floats) -> Floats | None:
        """Integer counts can need more than fractions. Add to `slack` until they fit, then trim it."""
        for _attempt in range(_ESCALATIONS):
            slack[self._crowded.argmax()] += 1
            if (counts := self._counts_with(slack)) is not None:
                break
        else:
            return None
        for k in sorted(np.flatnonzero(slack), key=lambda k: -self._prices[k]):
            while slack[k] and (fewer := self._counts_with(slack - (np.arange(len(slack)) == k))) is not None:
                counts, slack[k] = fewer, slack[k] - 1
        return counts

    def _counts_with(self, slack: Floats, *, at_once: bool = False) -> Floats | None:
        """Counts are rounded up. Where that breaks a limit, the one that gains most by it is tried lower."""
        model = self._model
        members = model.table.members
        self._lp.bound(model.slack, slack, slack)
        self._crowded[:] = 0

        def choose(values: Floats) -> list[int]:
            counts = values[model.n].reshape(len(model.periods), -1)
            gap = rounded_up(counts) - counts
            broken = np.argwhere(model.excess(rounded_up(counts)) > slack[: len(members)])
            broken = broken if at_once else broken[:1]
            np.add.at(self._crowded, broken[:, 1], 1)
            cells = model.n.reshape(counts.shape)
            return [int(cells[t, np.where(members[k], gap[t], -1).argmax()]) for t, k in broken]

        for within in (self._cranes, {}) if self._cranes else ({},):
            for values in self._lp.answers(choose, within):
                return rounded_up(values[model.n])
        return None

    def _plan(self, counts: Floats | None) -> Plan | None:
        """With the counts fixed, move the most, and soon, as every plan does."""
        if counts is None:
            return None
        model, lp = self._model, self._lp
        lp.bound(model.n, counts, counts)
        lp.highs.changeColsCost(len(model.x), model.x, _SCALE * (_LATENESS * model.lateness() - 1))
        values = lp.solve()
        return None if values is None else model.whole_plan(counts, values)
