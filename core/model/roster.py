"""Crews and pay in each period, with the calendar and the outages taken into account."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.model.periods import Period
from quayplan.core.model.terminal import Equipment, Terminal


@dataclass(frozen=True, eq=False)
class Roster:
    """Arrays are (periods, kinds), with the kinds in the order of `Equipment`, as is each `manned`."""

    rostered: Ints
    available: Ints  # the fleet less its outages, or the most crews that can be had if that is fewer
    pay: Floats  # of a rostered crew for the period
    extra_pay: Floats  # of a crew beyond the rostered

    @staticmethod
    def of(terminal: Terminal, periods: Sequence[Period]) -> Roster:
        """The terminal's roster over these periods."""
        rostered, available = np.zeros((2, len(periods), len(Equipment)), dtype=np.int64)
        for t, period in enumerate(periods):
            for k, kind in enumerate(Equipment):
                crew = terminal.crew(kind, period.shift, period.start.date())
                in_service = terminal.available(kind, period.start, period.end)
                rostered[t, k] = crew.rostered
                available[t, k] = in_service if crew.most is None else min(in_service, crew.most)
        hours = [period.hours * terminal.cost_factor(period.shift, period.start.date()) for period in periods]
        fleets = [terminal.equipment[kind] for kind in Equipment]
        pay = np.outer(hours, [fleet.cost_per_hour for fleet in fleets]).astype(np.float64)
        return Roster(rostered, available, pay, pay * [fleet.extra_cost_factor for fleet in fleets])

    def extra(self, manned: Ints) -> Ints:
        """Crews to call beyond the roster."""
        return np.maximum(manned - self.rostered, 0)

    def standby(self, manned: Ints) -> Ints:
        """Rostered crews that are left over."""
        return np.maximum(self.rostered - manned, 0)

    def costs(self, manned: Ints) -> Floats:
        """The shift cost of each period and kind."""
        return self.pay * self.rostered + self.extra_pay * self.extra(manned)
