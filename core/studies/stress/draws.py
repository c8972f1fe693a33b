"""The luck of the random weeks. It depends on the case and the settings, never on the plan."""

import numpy as np

from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.model.case import Case
from quayplan.core.project.study_records import StressSettings

_ARRIVALS, _RATES, _BREAKDOWNS = range(3)  # a stream each, so that one setting does not stir the others
_MOST_DRAWN = 200  # units of one pool; any more fare as these do on average


def lateness(case: Case, settings: StressSettings) -> Floats:  # (calls, runs)
    """Hours by which each ship misses its arrival. Those alongside at the re-planning time have come."""
    random = np.random.default_rng([settings.seed, _ARRIVALS])
    shape = (len(case.calls), settings.runs)
    late = random.random(shape) < settings.late_percent / 100
    if case.replan:
        late[[call.arrival <= case.replan.start for call in case.calls]] = False
    return late * random.exponential(1.0, shape) * settings.late_hours


def paces(settings: StressSettings, period: int, columns: int) -> Floats:  # (columns, runs)
    """Each place's rate in a period, as a multiple of the planned one: log-normal, with a mean of 1."""
    random = np.random.default_rng([settings.seed, _RATES, period])
    sigma = np.sqrt(np.log1p((settings.rate_percent / 100) ** 2))
    return random.lognormal(-(sigma**2) / 2, sigma, (columns, settings.runs))


def working_units(settings: StressSettings, period: int, hours: float, counts: Ints) -> Floats:
    """The units at each place less the time that they are broken down: (columns, runs).

    Each cell has its own stream, so a place's third crane has the same luck in every plan that mans it.
    """
    broken = np.zeros((len(counts), settings.runs))
    for column in np.flatnonzero(counts).tolist():
        broken[column] = _breakdowns(settings, period, column, counts[column]).sum(axis=0)
    return counts[:, None] - broken * min(1.0, settings.repair_hours / hours)


class Uptime:
    """The share of a shift for which so many units work, on average."""

    def __init__(self, settings: StressSettings, period: int, hours: float, stream: int, most: int) -> None:
        units = min(max(most, 1), _MOST_DRAWN)
        broken = (
            _breakdowns(settings, period, stream, units).cumsum(axis=0) / np.arange(1, units + 1)[:, None]
        )
        self._shares = 1 - broken * min(1.0, settings.repair_hours / hours)  # (units, runs)
        self._runs = np.arange(settings.runs)

    def of(self, units: Ints) -> Floats:  # (runs,)
        """For the number of units in each run."""
        return self._shares[np.minimum(np.maximum(units, 1), len(self._shares)) - 1, self._runs]


def _breakdowns(settings: StressSettings, period: int, stream: int, units: int) -> Bools:  # (units, runs)
    random = np.random.default_rng([settings.seed, _BREAKDOWNS, period, stream])
    return random.random((units, settings.runs), dtype=np.float32) < settings.breakdown_percent / 100
