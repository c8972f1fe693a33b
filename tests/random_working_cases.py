"""Seeded random cases with working rules, crews, a calendar, named cranes and hand-overs."""

import random
from dataclasses import replace

from brute_force import can_stand
from builders import make_call, make_case, make_terminal
from quayplan.core.model.crews import CalendarEntry, Crew, Crews
from quayplan.core.model.handovers import possible_handovers
from quayplan.core.model.terminal import Berth, Equipment, Fleet, Fleets, TimeModel, YardKind
from quayplan.core.model.working_rules import WorkingRules
from random_cases import random_case
from random_rails import random_crane_outage, random_rail


def random_working_case(seed, *, places=3, units=6, calls=4, hours=40):
    """As `random_case`, with each of the further features about half of the time."""
    rng, case = (
        random.Random(f"working {seed}"),
        random_case(seed, places=places, units=units, calls=calls, hours=hours),
    )
    terminal = _with_crews(rng, _with_rules(rng, case.terminal), units)
    terminal = _with_rail(rng, terminal, hours)
    ships = tuple(
        replace(call, berth=rng.choice(terminal.berth_names), length=rng.choice([None, None, 50, 100]))
        for call in case.calls
    )
    case = replace(case, terminal=terminal, schedule=replace(case.schedule, calls=ships))
    if case.replan:
        case = _with_a_past(rng, case)
    pinned = (
        replace(route, cranes=rng.randint(0, 1)) for route in possible_handovers(case) if rng.random() < 0.1
    )
    return replace(case, handover_pins=tuple(pinned))


def random_neighbours(seed):
    """A tiny, busy case: ships come and go within a shift at neighbouring berths, and cranes are few."""
    rng, case = random.Random(f"neighbours {seed}"), random_working_case(seed, places=2, units=2, hours=18)
    berths = tuple(Berth(name, rng.choice([None, None, 1, 2])) for name in "ABC"[: rng.randint(2, 3)])
    terminal = make_terminal(
        berths=berths,
        equipment=Fleets(Fleet(rng.randint(2, 3), 10, 100, 0, 1.5), Fleet(2, 20, 10, 0), Fleet(2, 30, 40, 0)),
        working_rules=case.terminal.working_rules,
        handover_minutes=rng.choice([0, 30, 60]),
    )
    rail = random_rail(rng, terminal.berth_names, terminal.equipment.quay_crane.count)
    calls, arrival = [], rng.randint(0, 3)
    for k in range(3):
        stay = rng.randint(3, 9)
        work = rng.randint(2, 3 * stay) * 5
        load = rng.choice([0, work // 2])
        berth = berths[(k + seed) % len(berths)].name
        calls.append(
            make_call(arrival, arrival + stay, work - load, load, berth=berth, max_cranes=_often(rng, 2))
        )
        arrival += max(0, stay - rng.randint(0, 4))
    return make_case(*calls, terminal=replace(terminal, quay_cranes=rng.choice([(), (), rail])))


def _often(rng, value, otherwise=None):
    return value if rng.random() < 0.6 else otherwise


def _with_rules(rng, terminal):
    rules = WorkingRules(rng.choice([None, 1, 1.5, 2]), rng.choice([0, 120, 240]), rng.choice([None, 0, 0.1]))
    yards = terminal.yards
    if len(yards) > 1 and rng.random() < 0.7:
        yards = (replace(yards[0], kind=YardKind.IN), replace(yards[1], kind=YardKind.OUT), *yards[2:])
    clock = _often(rng, TimeModel.CLOCK, terminal.time_model)
    return replace(terminal, working_rules=_often(rng, rules), yards=yards, time_model=clock)


def _with_crews(rng, terminal, units):
    def crew():
        rostered = rng.randint(0, units // 2 + 1)
        return _often(rng, Crew(rostered, rng.choice([None, None, rng.randint(rostered, units + 1)])))

    def crews():
        return _often(rng, Crews(crew(), crew(), crew()))

    def entry():
        days = rng.sample(["sun", "mon", "tue", "2026-01-05", "2026-01-06"], rng.randint(1, 2))
        shifts = _often(rng, (rng.choice(terminal.shifts).name,))
        return CalendarEntry(tuple(days), shifts, rng.choice([1, 1.5, 2]), crews())

    if rng.random() < 0.4:
        return terminal
    fleets = (replace(terminal.equipment[kind], extra_cost_factor=rng.choice([1, 1.5])) for kind in Equipment)
    return replace(
        terminal,
        equipment=Fleets(*fleets),
        shifts=tuple(replace(shift, crews=crews()) for shift in terminal.shifts),
        calendar=tuple(entry() for _ in range(rng.randint(0, 2))),
    )


def _with_rail(rng, terminal, hours):
    minutes = _often(rng, rng.choice([0, 30, 90]))
    if minutes is not None and rng.random() < 0.8:  # one more berth, so that there is a neighbour
        terminal = replace(terminal, berths=(*terminal.berths, Berth("Next"))[:3])
    rail = random_rail(rng, terminal.berth_names, terminal.equipment.quay_crane.count)
    terminal = replace(terminal, quay_cranes=rng.choice([(), rail]), handover_minutes=minutes)
    outages = (random_crane_outage(rng, terminal, hours) for _ in range(rng.choice([0, 0, 1, 2])))
    return replace(terminal, outages=(*terminal.outages, *outages))


def _with_a_past(rng, case):
    """The old plan's cranes stood within reach, and one of them may have been handed over by now."""
    terminal, replan = case.terminal, case.replan
    cranes = {
        period: [int(n) for n in row[: len(terminal.berths)]]
        for period, row in zip(case.periods, case.old_allocation, strict=True)
    }
    unsound = {period.start for period, counts in cranes.items() if not can_stand(terminal, period, counts)}
    kept = (
        pin
        for pin in replan.old_counts
        if pin.equipment != Equipment.QUAY_CRANE or pin.period_start not in unsound
    )
    made = []
    for route in possible_handovers(replace(case, replan=None)):
        period = case.periods[case.period_at(route.time)]
        after = [
            n + (b == route.to_berth) - (b == route.from_berth)
            for b, n in zip(terminal.berth_names, cranes[period], strict=True)
        ]
        if (
            route.time < replan.start
            and period.start not in unsound
            and min(after) >= 0
            and can_stand(terminal, period, after)
        ):
            made.append(replace(route, cranes=1))
    return replace(
        case,
        replan=replace(
            replan, old_counts=tuple(kept), old_handovers=tuple(rng.sample(made, min(1, len(made))))
        ),
    )
