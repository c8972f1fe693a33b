"""Seeded random cases that mix every feature of the study's model. `random_working_cases` adds the rest."""

import random
from dataclasses import replace
from datetime import time, timedelta

from builders import at
from quayplan.core.model.case import Case, Pin, Replan
from quayplan.core.model.schedule import Call, Schedule
from quayplan.core.model.terminal import (
    Berth,
    CraneGroup,
    Equipment,
    Fleet,
    Fleets,
    Outage,
    Shift,
    Terminal,
    TimeModel,
    Yard,
    YardKind,
)


def random_case(seed, *, places=3, units=6, calls=4, hours=40):
    """Each keyword is the most of its kind. Pins and landside work may leave no plan at all.

    Times are on the half hour and rates are round, so shortfalls that differ do so clearly.
    """
    rng = random.Random(seed)
    terminal = _terminal(rng, places, units, hours)
    schedule = Schedule(tuple(_call(rng, terminal, units, hours) for _ in range(rng.randint(2, calls))))
    case = Case(terminal, schedule, rng.choice([0, 0, 50, 100]))
    cells = [(column, period.start) for period in case.periods for column in terminal.resources]

    def counts(share, most):
        chosen = (cell for cell in cells if rng.random() < share)
        return tuple(Pin(c.equipment, c.place, start, rng.randint(0, most)) for c, start in chosen)

    if rng.random() < 0.4:
        case = replace(case, pins=counts(0.1, units // 2))
    if rng.random() < 0.3:
        start = case.periods[0].start + timedelta(hours=rng.randint(0, hours // 3))
        old_end, change_cost = rng.choice(case.periods).end, rng.choice([0, 50, 2000])
        case = replace(case, replan=Replan(start, counts(0.7, units // 2), old_end, change_cost))
    return case


def _sometimes(rng, value, otherwise=None):
    return value if rng.random() < 0.3 else otherwise


def _some(rng, most):
    return range(rng.randint(1, most))


def _terminal(rng, places, units, hours):
    def limit():
        return _sometimes(rng, rng.randint(1, units))

    def fleet(hourly):
        return Fleet(rng.randint(units // 2 + 1, units), rng.choice([10, 20, 25]), rng.randint(1, hourly), 3)

    def shift(hour):
        factors = rng.choice([1, 1.25, 2]), rng.choice([1, 1, 0.75]), rng.choice([1, 0, 1.5])
        return Shift(f"From {hour}", time(hour), *factors)

    def outage():
        kind, start = rng.choice(list(Equipment)), rng.randint(0, hours)
        group = rng.choice(groups).name if groups and kind == Equipment.YARD_CRANE else None
        return Outage(kind, rng.randint(1, units // 2), at(start), at(start + rng.randint(1, 12)), group)

    yards = tuple(
        Yard(f"Y{i}", rng.choice(list(YardKind)), rng.randint(1, 3), limit(), _sometimes(rng, 5, 0))
        for i in _some(rng, places)
    )
    names = [yard.name for yard in yards]
    groups = tuple(
        CraneGroup(f"G{i}", tuple(rng.sample(names, rng.randint(1, len(names)))), rng.randint(2, units))
        for i in range(rng.randint(0, 2))
    )
    return Terminal(
        time_model=_sometimes(rng, TimeModel.WHOLE_SHIFT, TimeModel.CLOCK),
        berths=tuple(Berth(f"B{i}", limit()) for i in _some(rng, places)),
        yards=yards,
        yard_crane_groups=groups,
        equipment=Fleets(fleet(100), fleet(20), fleet(50)),
        shifts=tuple(map(shift, rng.choice([(0, 12), (7, 17), (6, 14, 22), (0, 9, 15), (8,)]))),
        outages=tuple(outage() for _ in range(rng.randint(0, 2))),
        max_cranes_per_vessel=limit(),
        start_margin_minutes=_sometimes(rng, 60, 0),
        finish_margin_minutes=_sometimes(rng, 30, 0),
        transshipment_share=_sometimes(rng, 0.4, 0),
    )


def _call(rng, terminal, units, hours):
    stay = rng.randint(6, hours) / 2
    arrival = rng.randint(0, int(2 * (hours - stay))) / 2
    most = int(stay * units * rng.choice([1, 2, 5]))
    return Call(
        f"Ship {rng.randrange(1000)}",
        rng.choice(terminal.berth_names),
        at(arrival),
        at(arrival + stay),
        rng.randint(0, most),
        rng.randint(0, most),
        yards=_sometimes(rng, tuple((name, rng.randint(0, most)) for name in terminal.yard_names)),
        max_cranes=_sometimes(rng, rng.randint(1, units)),
        done=_sometimes(rng, ((terminal.yard_names[0], rng.randint(0, most)),), ()),
    )
