"""Invented schedules, for trying a terminal that has none."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import count

import numpy as np

from quayplan.core.errors import InputError
from quayplan.core.i18n import N_, _
from quayplan.core.limits import MAX_CONTAINERS_PER_CALL, MAX_STAY_DAYS
from quayplan.core.model.schedule import Call, Schedule
from quayplan.core.model.split import apportion
from quayplan.core.model.terminal import Terminal
from quayplan.core.model.validation import require_range, require_wall_clock

DEFAULT_START = datetime(2026, 1, 5)  # fixed, so that a seed always gives the same file
MAX_DAYS = 3_660
# The study's minutes between arrivals: 5 + Gamma(scale 663, shape 0.751).
LEAST_GAP = 5
GAP_SCALE = 663
GAP_SHAPE = 0.751
# The study gives only the mean stay. These spreads (deviation over mean) are our assumptions.
STAY_SPREAD = 0.3
PACE_SPREAD = 0.1
SETTINGS = (  # of `Traffic`: field, title, least, most
    ("mean_gap_minutes", N_("Mean minutes between arrivals"), 2 * LEAST_GAP, 100_000),
    ("mean_stay_minutes", N_("Mean stay in minutes"), 60, 20_000),
    ("containers", N_("Mean containers a call"), 1, 50_000),
    ("discharge_percent", N_("Discharge (%)"), 0, 100),
    ("load_percent", N_("Load (%)"), 0, 100),
)


@dataclass(frozen=True, kw_only=True)
class Traffic:
    """The defaults are the study's. Its Table 1 has 338 containers a call in the In yards: 47 % of 720."""

    mean_gap_minutes: float = LEAST_GAP + GAP_SCALE * GAP_SHAPE
    mean_stay_minutes: float = 1035
    containers: float = 720  # in a call of the mean stay
    discharge_percent: float = 47
    load_percent: float = 48  # the rest is special: written as restows, so it goes to the InOut yards

    def __post_init__(self) -> None:
        for name, title, least, most in SETTINGS:
            require_range(_(title), getattr(self, name), least, most)
        if self.discharge_percent + self.load_percent > 100:
            raise InputError(_("Discharge and load together must not be over 100 %."))

    @property
    def special_percent(self) -> float:
        """The share of containers that is neither discharge nor load."""
        return 100 - (self.discharge_percent + self.load_percent)


def generate_schedule(
    terminal: Terminal, days: int, seed: int, traffic: Traffic | None = None, start: datetime = DEFAULT_START
) -> Schedule:
    """The calls that berth within `days` of `start`. Ships wait, in order, for the first berth to be free.

    The first ship comes at `start`. With the same seed, more days only add calls at the end.
    """
    require_range(_("Days"), days, 1, MAX_DAYS)
    require_range(_("Seed"), seed, 0, 2**32 - 1)
    require_wall_clock(_("First day"), start)
    traffic = traffic or Traffic()
    shares = (traffic.discharge_percent, traffic.load_percent, traffic.special_percent)
    free_from = {berth.name: start for berth in terminal.berths if berth.max_cranes != 0}
    if not free_from:
        raise InputError(_("No berth of the terminal can take a quay crane."))
    ships = _ships(traffic, np.random.default_rng(seed))
    calls = []
    for number in count(1):
        comes, stay, containers = next(ships)
        berth = min(free_from, key=free_from.__getitem__)
        arrival = max(start + comes, free_from[berth])
        if arrival >= start + timedelta(days=days):
            break
        free_from[berth] = arrival + stay
        discharge, load, special = apportion(containers, shares)
        vessel = _("Ship {number}").format(number=number)
        voyage = f"G{seed}-{number:04}"
        calls.append(Call(vessel, berth, arrival, arrival + stay, discharge, load, special, voyage))
    return Schedule(tuple(calls))


def describe(schedule: Schedule) -> str:
    """How many calls and containers a generated schedule came to, as a line of text."""
    containers = sum(call.containers for call in schedule.calls)
    return _("Calls: {calls:,}. Containers: {containers:,}.").format(
        calls=len(schedule.calls), containers=containers
    )


def _ships(traffic: Traffic, random: np.random.Generator) -> Iterator[tuple[timedelta, timedelta, int]]:
    """When each ship reaches the port, how long it stays, and its containers, which grow with the stay."""

    def around_one(spread: float) -> float:
        return random.gamma(spread**-2, spread**2)

    minutes = 0.0
    while True:
        size = around_one(STAY_SPREAD)
        stay = timedelta(minutes=max(1, round(traffic.mean_stay_minutes * size)))
        containers = max(1, round(traffic.containers * size * around_one(PACE_SPREAD)))
        yield (
            timedelta(minutes=round(minutes)),
            min(stay, timedelta(days=MAX_STAY_DAYS)),
            min(containers, MAX_CONTAINERS_PER_CALL),
        )
        minutes += LEAST_GAP + random.gamma(GAP_SHAPE, (traffic.mean_gap_minutes - LEAST_GAP) / GAP_SHAPE)
