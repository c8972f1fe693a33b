"""What goes wrong in each run. It depends on the case and the settings, never on the plan."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.model.case import Case
from quayplan.core.project.study_records import StressSettings

_ARRIVALS, _RATES, _BREAKDOWNS = range(3)  # a stream each, so that one setting does not stir the others
_MOST_DRAWN = 200  # units of one pool; any more fare as these do on average


@dataclass(frozen=True, eq=False)
class Scenario:
    """What a plan is up against. Rates and breakdowns are drawn shift by shift, as the settings say."""

    settings: StressSettings
    lateness: Floats  # (calls, runs) hours by which each ship misses its arrival

    @staticmethod
    def drawn(case: Case, settings: StressSettings) -> Scenario:
        """With random lateness. Ships that are alongside at the re-planning time have come."""
        random = np.random.default_rng([settings.seed, _ARRIVALS])
        shape = (len(case.calls), settings.runs)
        late = random.random(shape) < settings.late_percent / 100
        if case.replan:
            late[[call.arrival <= case.replan.start for call in case.calls]] = False
        return Scenario(settings, late * random.exponential(1.0, shape) * settings.late_hours)


def speeds(settings: StressSettings, period: int, columns: int) -> Floats:  # (columns, runs)
    """Each place's rate in a period, as a multiple of the planned one: log-normal, with a mean of 1."""
    random = np.random.default_rng([settings.seed, _RATES, period])
    sigma = np.sqrt(np.log1p((settings.rate_percent / 100) ** 2))
    return random.lognormal(-(sigma**2) / 2, sigma, (columns, settings.runs))


def working_units(settings: StressSettings, period: int, hours: float, counts: Ints) -> Floats:
    """The units at each place less the time that they are broken down: (columns, runs).

    Each cell has its own stream, so a place's third crane breaks down in every plan that mans it.
    """
    broken = np.zeros((len(counts), settings.runs))
    for column in np.flatnonzero(counts).tolist():
        broken[column] = _breakdowns(settings, period, column, counts[column]).sum(axis=0)
    return counts[:, None] - broken * min(1.0, settings.repair_hours / hours)


class Uptime:
    """The share of a shift for which so many units work, on average, where the runs differ in units."""

    def __init__(self, settings: StressSettings, period: int, hours: float, stream: int, most: int) -> None:
        units = min(max(most, 1), _MOST_DRAWN)
        broken = _breakdowns(settings, period, stream, units).cumsum(axis=0)
        lost = min(1.0, settings.repair_hours / hours)
        self._shares = 1 - lost * broken / np.arange(1, units + 1)[:, None]  # (units, runs)
        self._runs = np.arange(settings.runs)

    def of(self, units: Ints) -> Floats:  # (runs,)
        """For the number of units in each run."""
        return self._shares[np.minimum(np.maximum(units, 1), len(self._shares)) - 1, self._runs]


def _breakdowns(settings: StressSettings, period: int, stream: int, units: int) -> Bools:  # (units, runs)
    random = np.random.default_rng([settings.seed, _BREAKDOWNS, period, stream])
    return random.random((units, settings.runs), dtype=np.float32) < settings.breakdown_percent / 100
