"""A plan solved again in integers around some calls, with no ship allowed to end up worse."""

from collections.abc import Collection
from dataclasses import replace
from datetime import timedelta
from functools import cached_property

import numpy as np

from quayplan.core.diagnosis.branching import INTEGER, Bounds, Brancher, rounded_up
from quayplan.core.diagnosis.limit_table import LimitTable
from quayplan.core.diagnosis.limits import BindingLimit, Limit
from quayplan.core.diagnosis.raising import Raised, raised_to_fit
from quayplan.core.diagnosis.segment_model import AROUND, SegmentModel, periods_around
from quayplan.core.diagnosis.trimming import BENT, least_bent, take_back
from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Equipment
from quayplan.core.solvers.options import ShouldStop

# Costs, in units of the dearest crew that is added: slack comes first, and then a plan that stays close.
_SLACK, _HANDOVER, _LATENESS = 1e3, 0.5, 1e-3
_ESCALATIONS, _NODES, _FEW_NODES = 8, 300, 10
_WEIGHTS = {BindingLimit.CREW: 1, BindingLimit.GROUP: 1, BindingLimit.REACH: 8}
_FLEET_WEIGHTS = {Equipment.QUAY_CRANE: 8, Equipment.YARD_CRANE: 3, Equipment.AGV: 2}


def _weight(limit: Limit) -> int:
    """What makes one remedy smaller than another: a crew is easier to come by than a quay crane."""
    if limit.binding == BindingLimit.FLEET:
        return _FLEET_WEIGHTS[limit.equipment]
    return _WEIGHTS.get(limit.binding, 4)


def _room_to_rise(case: Case, limit: Limit) -> float:
    """No more cranes are advised than fit beside a ship."""
    fit = case.calls[limit.index].cranes_by_length if limit.binding == BindingLimit.VESSEL else None
    return np.inf if fit is None else max(0, fit - limit.size)


class SegmentSearch:
    """`case` is the plan's own, or one with a change that might help. Each search answers one question.

    Quay cranes are few and large, so they are the hard ones to make integer. They are settled first, with the
    hand-overs and without the yards, and the other counts are then rounded around them.
    """

    def __init__(
        self,
        plan: Plan,
        case: Case,
        calls: Collection[int],
        should_stop: ShouldStop,
        *,
        neighbours: Collection[int] = (),
        around: timedelta = AROUND,
    ) -> None:
        """The segment also holds the stays of `neighbours`, which need not be finished."""
        self._given, self._calls, self._should_stop = plan, list(calls), should_stop
        self._table, self._inside = LimitTable.of(case), periods_around(case, [*calls, *neighbours], around)
        self._handovers = plan.handovers
        self._cranes: Bounds = {}

    @cached_property
    def _quay(self) -> SegmentModel:
        return SegmentModel(self._given, self._table, self._calls, self._inside)

    @cached_property
    def _model(self) -> SegmentModel:
        return SegmentModel(self._given, self._table, self._calls, self._inside, self._handovers)

    @cached_property
    def _lp(self) -> Brancher:
        return self._brancher(self._model)

    @cached_property
    def _prices(self) -> Ints:
        return np.array([_weight(limit) for limit in self._quay.limits])

    @cached_property
    def _most_slack(self) -> Floats:
        return np.array([_room_to_rise(self._table.case, limit) for limit in self._quay.limits])

    def may_finish(self) -> bool:
        """The quick screen: whether fractions of units could finish the calls, were the yards no limit."""
        return self._brancher(self._quay).solve() is not None

    def finish(self, *, thorough: bool = False) -> Plan | None:
        """The whole plan with the calls finished, within the limits as they are.

        If `thorough`, HiGHS takes over where rounding fails.
        """
        if (slack := self._settle_quay(np.zeros(len(self._prices)))) is None:
            return None
        counts = self._counts_with(slack)
        if counts is None and thorough and self._lp.solve() is not None:
            values = self._lp.solve_integer(self._model.n, _SLACK, _FEW_NODES).point
            counts = None if values is None else values[self._model.n].round()
        return self._plan(None if counts is None else self._trimmed(counts, slack))

    def finish_with_more(self) -> Raised | None:
        """The same with limits raised, by the least that is found."""
        at_quay = self._settle_quay(self._most_slack)
        if at_quay is None or (slack := self._least_slack(at_quay)) is None:
            return None
        counts = self._counts_with(slack)
        if counts is None:
            counts = self._escalate(slack)
        if counts is None or (plan := self._plan(self._trimmed(counts, slack))) is None:
            return None
        own = list(zip(self._model.limits, slack.astype(int).tolist(), strict=True))[
            len(self._table.limits) :
        ]
        return raised_to_fit(plan, self._inside, {limit: units for limit, units in own if units})

    def top_up(self, busy: Ints) -> Plan | None:
        """The plan that moves the most when the `busy` units stay and the others go where they help."""
        model, lp = self._model, self._lp
        least = np.clip(busy[model.periods].ravel().astype(np.float64), lp.lower[model.n], lp.upper[model.n])
        lp.bound(model.n, least, lp.upper[model.n])
        lp.bound(model.left, lp.lower[model.left], model.program.upper[model.left])
        lp.price(model.left, _SLACK)
        slack = np.zeros(len(model.slack))
        excess = model.excess(least).max(axis=0)  # a plan made by hand may already be over a limit
        slack[: len(excess)] = np.maximum(excess, 0)
        return self._plan(self._counts_with(slack, at_once=True))

    def _brancher(self, model: SegmentModel) -> Brancher:
        program = model.program
        cost, upper = np.zeros(len(program.cost)), program.upper.copy()
        upper[model.left[np.searchsorted(model.calls, self._calls)]] = 0
        cost[model.bends], cost[model.handed], cost[model.x] = 1, _HANDOVER, _LATENESS * model.lateness()
        # A unit that is added costs its pay and a little, and one taken a tenth: taken = added − (n − old).
        free, change = program.lower[model.n] < upper[model.n], 0.1 + model.pay
        cost[model.n], cost[model.added] = -0.1 * change * free, 1.1 * change[free]
        cost[model.slack] = [_SLACK * _weight(limit) for limit in model.limits]
        return Brancher(replace(program, cost=cost, upper=upper), self._should_stop)

    def _settle_quay(self, most_slack: Floats) -> Floats | None:
        """The slacks that the quay alone needs, or `None` if even it cannot finish the calls."""
        quay, none = self._quay, np.zeros(len(most_slack))
        lp = self._brancher(quay)
        lp.bound(quay.slack, none, most_slack)
        if lp.solve() is None:
            return None
        berths, shape = self._table.case.terminal.layout.quay_cranes, (len(quay.periods), -1)
        cranes = quay.n.reshape(shape)[:, berths]
        integer = np.r_[cranes.ravel(), quay.handed, quay.slack]
        found = lp.solve_integer(integer, 0.8 * _SLACK, _NODES)
        if (values := found.point) is None:
            return None if found.bound == np.inf or len(quay.handed) else none
        slack = values[quay.slack].round()
        if values[quay.handed].round().any():  # again, to be rid of hand-overs that gain nothing
            lp.bound(quay.slack, slack, slack)
            lp.bound(quay.handed, lp.lower[quay.handed], values[quay.handed].round())
            fewer = lp.solve_integer(integer, 0.8 * _HANDOVER, _FEW_NODES, values).point
            values = values if fewer is None else fewer
        self._handovers = quay.handovers(values)
        counts, model = values[cranes].round(), self._model
        # Where a limit on quay cranes is reached, the full model starts from these.
        at_quay = np.zeros(model.n.reshape(shape).shape)
        at_quay[:, berths] = counts
        shared = self._table.members[:, berths].sum(axis=1) > 1
        full = (model.excess(at_quay) > slack[: len(shared)] - 0.5)[:, shared].any(axis=1)
        cells = model.n.reshape(shape)[full, berths]
        self._cranes = {
            int(v): (self._lp.lower[v], n) for v, n in zip(cells.flat, counts[full].flat, strict=True)
        }
        return slack

    def _least_slack(self, least: Floats) -> Floats | None:
        """The cheapest integer slacks under which fractions of units finish the calls."""
        columns, lp = self._model.slack, self._lp
        lp.bound(columns, least, self._most_slack)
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
        members = self._table.members
        self._lp.bound(model.slack, slack, slack)
        self._crowded = np.zeros(len(slack))  # how often each limit stands in the way of rounding up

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

    def _trimmed(self, counts: Floats, slack: Floats) -> Floats:
        """Rounding up adds units in more shifts than need them, which would overstate a remedy and its price.

        Those beyond a limit are taken back first, while the other counts can still make up for them.
        """
        model, lp = self._model, self._lp
        lp.bound(model.slack, slack, slack)
        over = model.excess(counts) > 0.5
        if over.any() and (bent := least_bent(model, lp, counts)) is not None:
            raised = np.tile(self._table.members[over.any(axis=0)].any(axis=0), len(model.periods))
            upper = lp.upper[model.n]
            take_back(model, lp, counts, raised, (over @ self._table.members).ravel(), bent)
            self._cranes = {}
            fewer = self._counts_with(slack)
            lp.bound(model.n, lp.lower[model.n], upper)
            if fewer is not None and (now := least_bent(model, lp, fewer)) is not None and now <= bent + BENT:
                counts = fewer
        if (bent := least_bent(model, lp, counts)) is None:
            return counts
        every = np.ones(len(counts), dtype=np.bool_)
        return take_back(model, lp, counts, every, every, bent)

    def _plan(self, counts: Floats | None) -> Plan | None:
        """With the counts fixed, move the most, and soon, as every plan does."""
        if counts is None:
            return None
        model, lp = self._model, self._lp
        lp.bound(model.n, counts, counts)
        lp.price(model.left, _SLACK)
        values = lp.solve()
        return None if values is None else model.whole_plan(values)
