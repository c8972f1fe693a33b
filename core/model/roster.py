"""Crews and pay in each period, with the calendar, the outages and the placed orders taken into account."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.model.orders import Order
from quayplan.core.model.periods import Period
from quayplan.core.model.terminal import Equipment, Terminal


@dataclass(frozen=True, eq=False)
class Roster:
    """Arrays are (periods, kinds), with the kinds in the order of `Equipment`, as is each `manned`."""

    rostered: Ints
    available: Ints  # the fleet less its outages, or the most crews that can be had if that is fewer
    pay: Floats  # of a rostered crew for the period
    is_ordered: Bools  # (periods,) whether the shift's order has been placed
    paid: Ints  # crews that come whatever the plan: those ordered, and never fewer than the rostered
    order_pay: Floats  # of a crew that is ordered beyond the roster
    extra_pay: Floats  # of a crew beyond `paid`: the same, or that of a late call once the order is placed

    @staticmethod
    def of(terminal: Terminal, periods: Sequence[Period], orders: Iterable[Order] = ()) -> Roster:
        """The terminal's roster over these periods. Orders for other shifts are passed over."""
        rostered, available, ordered = np.zeros((3, len(periods), len(Equipment)), dtype=np.int64)
        by_start = {order.start: order for order in orders}
        for t, period in enumerate(periods):
            for k, kind in enumerate(Equipment):
                crew = terminal.crew(kind, period.shift, period.start.date())
                in_service = terminal.available(kind, period.start, period.end)
                rostered[t, k] = crew.rostered
                available[t, k] = in_service if crew.most is None else min(in_service, crew.most)
            if period.start in by_start:
                ordered[t] = by_start[period.start].crews
        is_ordered = np.array([period.start in by_start for period in periods], dtype=np.bool_)
        hours = [period.hours * terminal.cost_factor(period.shift, period.start.date()) for period in periods]
        fleets = [terminal.equipment[kind] for kind in Equipment]
        pay = np.outer(hours, [fleet.cost_per_hour for fleet in fleets]).astype(np.float64)
        order_pay = pay * [fleet.extra_cost_factor for fleet in fleets]
        late_pay = np.maximum(pay * terminal.ordering.late_cost_factor, order_pay)
        return Roster(
            rostered=rostered,
            available=available,
            pay=pay,
            is_ordered=is_ordered,
            paid=np.maximum(ordered, rostered),
            order_pay=order_pay,
            extra_pay=np.where(is_ordered[:, None], late_pay, order_pay),
        )

    def extra(self, manned: Ints) -> Ints:
        """Crews at work beyond the roster, whether they are ordered yet or not."""
        return np.maximum(manned - self.rostered, 0)

    def standby(self, manned: Ints) -> Ints:
        """Rostered crews that are left over."""
        return np.maximum(self.rostered - manned, 0)

    def late(self, manned: Ints) -> Ints:
        """Crews to call beyond a placed order."""
        return np.maximum(manned - self.paid, 0) * self.is_ordered[:, None]

    def idle(self, manned: Ints) -> Ints:
        """Rostered or ordered crews that are left over."""
        return np.maximum(self.paid - manned, 0)

    def idle_costs(self, manned: Ints) -> Floats:
        """The pay of the `idle` crews. The rostered are the first to get work."""
        standby = self.standby(manned)
        return self.pay * standby + self.order_pay * (self.idle(manned) - standby)

    def extra_costs(self, manned: Ints) -> Floats:
        """All pay but the roster's: that of the orders, and of the crews beyond them."""
        ordered = self.order_pay * (self.paid - self.rostered)
        return ordered + self.extra_pay * np.maximum(manned - self.paid, 0)

    def costs(self, manned: Ints) -> Floats:
        """The shift cost of each period and kind."""
        return self.pay * self.rostered + self.extra_costs(manned)
