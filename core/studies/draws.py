"""The luck of the random weeks. It depends on the case and the settings, never on the plan."""

import numpy as np

from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.model.case import Case
from quayplan.core.project.study_records import StressSettings

_ARRIVALS, _RATES, _BREAKDOWNS = range(3)  # a stream each, so that one setting does not stir the others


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
        random = np.random.default_rng([settings.seed, _BREAKDOWNS, period, column])
        luck = random.random((counts[column], settings.runs), dtype=np.float32)
        broken[column] = (luck < settings.breakdown_percent / 100).sum(axis=0)
    return counts[:, None] - broken * min(1.0, settings.repair_hours / hours)
