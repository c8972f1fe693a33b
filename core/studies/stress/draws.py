"""What goes wrong in each run. It depends on the case and the settings, never on the plan."""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import dataclass
from datetime import timedelta

import numpy as np

from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.model.case import Case
from quayplan.core.project.study_records import LEAD_HOURS, StressSettings

_HOUR = timedelta(hours=1)
_ARRIVALS, _RATES, _BREAKDOWNS = range(3)  # a stream each, so that one setting does not stir the others
_MOST_DRAWN = 200  # units of one pool; any more fare as these do on average


@dataclass(frozen=True, eq=False)
class Scenario:
    """What a plan is up against. Rates and breakdowns are drawn shift by shift, as the settings say."""

    settings: StressSettings
    lateness: Floats  # (calls, runs) hours by which each ship misses its arrival

    @staticmethod
    def drawn(case: Case, settings: StressSettings) -> Scenario:
        """With random lateness. Ships that are alongside at the re-planning time have come.

        Lateness by lead counts from the published time, so a ship's slip has allowed for a part of it.
        """
        random = np.random.default_rng([settings.seed, _ARRIVALS])
        shape = (len(case.calls), settings.runs)
        late_percent, late_hours, allowed_for = _expected_lateness(case, settings)
        late = random.random(shape) < late_percent / 100
        if case.replan:
            late[[call.arrival <= case.replan.start for call in case.calls]] = False
        hours = late * random.exponential(1.0, shape) * late_hours
        return Scenario(settings, np.maximum(hours - allowed_for, 0))


def goes_by_lead(case: Case, settings: StressSettings) -> bool:
    """Whether each ship is as late as others were that had been published as far ahead."""
    return settings.by_lead and case.schedule.downloaded is not None


def _expected_lateness(case: Case, settings: StressSettings) -> Floats:  # (3, calls, 1)
    """Each call's chance of being late in percent, its mean hours if it is, and the hours of its slip.

    A ship whose times are typed is as punctual as one that is published for the same day.
    """
    downloaded = case.schedule.downloaded
    figures = []
    for call in case.calls:
        if downloaded is None or not settings.by_lead:
            figures.append((settings.late_percent, settings.late_hours, 0.0))
            continue
        lead = (call.arrival - call.slip - downloaded) / _HOUR
        is_typed = call.has_typed_times and not call.published
        row = settings.lateness_by_lead[0 if is_typed else bisect_left(LEAD_HOURS, lead)]
        figures.append((row.late_percent if lead > 0 else 0.0, row.late_hours, call.slip / _HOUR))
    return np.array(figures, dtype=np.float64).reshape(-1, 3).T[:, :, None]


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
