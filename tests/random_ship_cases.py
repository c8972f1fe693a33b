"""Seeded random cases that are planned by ship, each with some of the model's features."""

import math
import random
from dataclasses import replace
from datetime import time, timedelta

from builders import at
from quayplan.core.check import inputs
from quayplan.core.model.case import Case, CrewPin, Pin, Replan, ShipPin
from quayplan.core.model.crews import CalendarEntry, Crew, Crews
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
    Vessel,
    Yard,
    YardKind,
)
from quayplan.core.model.working_rules import WorkingRules
from random_rails import random_crane_outage, random_rail

CRANE_RATE = 25  # moves an hour, about which the ships' work is drawn


def random_ship_case(seed, *, days=2, berths=3, yards=4, pins=True, replan=True):
    """`berths` and `yards` are the most of each. Weeks range from slack to well beyond what can be served.

    Without `pins`, the case always has a plan. Pins are drawn blindly, so they may ask for the impossible.
    """
    rng = random.Random(f"ship case {seed}")
    terminal = _terminal(rng, days, rng.randint(max(1, berths - 2), berths), rng.randint(1, yards))
    calls = [call for berth in terminal.berth_names for call in _calls(rng, terminal, berth, days)]
    rng.shuffle(calls)
    vessels = (
        Vessel(name.upper(), _sometimes(rng, rng.randint(1, 4)), rng.choice([None, 18, 31.5]))
        for name in sorted({call.vessel for call in calls})
        if rng.random() < 0.15
    )
    terminal = replace(terminal, vessels=tuple(vessels))
    case = Case(terminal, Schedule(tuple(calls)), rng.choice([0, 0, 0, -20, 15]))
    case = _with_room_for_landside(case)
    if rng.random() < 0.25 and replan:
        case = _replanned(rng, case)
    if rng.random() < 0.3 and pins:
        case = _pinned(rng, case)
    return case


def _sometimes(rng, value, otherwise=None):
    return value if rng.random() < 0.3 else otherwise


def _terminal(rng, days, berths, yards):
    cranes = rng.randint(berths + 1, 3 * berths + 1)
    fleets = Fleets(
        _fleet(rng, cranes, CRANE_RATE, 300),
        _fleet(rng, rng.randint(3 * cranes, 5 * cranes), 6, 40),
        _fleet(rng, rng.randint(cranes + 1, 3 * cranes), 18, 90),
    )
    handover = rng.choice([None, None, 0, 30, 30, 30, 12.5, 90])
    rules = WorkingRules(rng.choice([None, 2, 2]), rng.choice([0, 45.5, 120]), rng.choice([None, 0, 0, 0.1]))
    terminal = Terminal(
        berths=tuple(Berth(f"B{b}", _sometimes(rng, rng.randint(1, 4))) for b in range(berths)),
        yards=tuple(_yard(rng, i, fleets.yard_crane.count) for i in range(yards)),
        equipment=fleets,
        shifts=tuple(_shift(rng, start) for start in rng.choice([(7, 19), (6, 14, 22), (7.5, 17.25), (8,)])),
        max_cranes_per_vessel=rng.choice([None, 2, 3, 5]),
        start_margin_minutes=_sometimes(rng, rng.choice([60, 20.5]), 0),
        finish_margin_minutes=_sometimes(rng, 30, 0),
        transshipment_share=_sometimes(rng, 0.4, 0),
        working_rules=rules if handover is None or rng.random() < 0.8 else None,
        handover_minutes=handover,
    )
    terminal = replace(
        terminal,
        yard_crane_groups=tuple(
            _group(rng, terminal, number) for number in range(rng.choice([0, 0, 1, 2, 3]))
        ),
        quay_cranes=rng.choice([(), random_rail(rng, terminal.berth_names, cranes)]),
    )
    if rng.random() < 0.5:
        terminal = _with_rosters(rng, terminal, days)
    outages = (_outage(rng, terminal, days) for _ in range(rng.choice([0, 0, 1, 2 + days // 3])))
    return replace(terminal, outages=tuple(outages))


def _fleet(rng, count, rate, pay):
    return Fleet(count, rate * rng.choice([1, 1, 0.8, 1.13]), pay, 3, rng.choice([1, 1.25, 2]))


def _yard(rng, number, yard_cranes):
    kind = (YardKind.IN, YardKind.OUT)[number] if number < 2 else rng.choice(list(YardKind))
    cap = _sometimes(rng, rng.randint(1, yard_cranes))
    return Yard(f"Y{number}", kind, rng.randint(1, 3), cap, _sometimes(rng, rng.choice([3, 7.5, 18]), 0))


def _shift(rng, hour):
    start = time(int(hour), int(hour % 1 * 60))
    factors = rng.choice([1, 1, 1.5]), rng.choice([1, 1, 0.85]), rng.choice([1, 0, 1.5])
    return Shift(f"From {start:%H:%M}", start, *factors)


def _group(rng, terminal, number):
    """Groups are drawn apart from each other, so they may overlap."""
    yards = rng.sample(terminal.yard_names, rng.randint(1, len(terminal.yards)))
    fleet = terminal.equipment.yard_crane.count
    return CraneGroup(f"G{number}", tuple(yards), rng.randint(fleet // 2 + 1, fleet))


def _with_rosters(rng, terminal, days):
    def crew(kind):
        fleet = terminal.equipment[kind].count
        most = rng.choice([None, None, rng.randint(fleet // 2, fleet + 1), 0 if rng.random() < 0.1 else None])
        rostered = rng.randint(0, fleet // 2 if most is None else most)
        return Crew(rostered, most) if rng.random() < 0.7 else None

    def crews():
        return Crews(*map(crew, Equipment))

    def entry():
        day = rng.choice(["sun", "Mon", "tue", at(24 * rng.randrange(days)).date().isoformat()])
        shifts = _sometimes(rng, (rng.choice(terminal.shifts).name,))
        return CalendarEntry((day,), shifts, rng.choice([1, 1.5, 2]), rng.choice([None, crews()]))

    shifts = tuple(replace(shift, crews=crews()) for shift in terminal.shifts)
    return replace(terminal, shifts=shifts, calendar=tuple(entry() for _ in range(rng.randint(0, 3))))


def _outage(rng, terminal, days):
    if rng.random() < 0.5:
        return random_crane_outage(rng, terminal, 24 * days)
    kind = rng.choice(list(Equipment))
    fleet = terminal.equipment[kind].count
    groups = terminal.yard_crane_groups if kind == Equipment.YARD_CRANE else ()
    start = rng.uniform(0, 24 * days)
    units = rng.choice([1, fleet // 2, fleet // 2, fleet])
    return Outage(
        kind, units, at(start), at(start + rng.randint(1, 12)), rng.choice(groups).name if groups else None
    )


def _calls(rng, terminal, berth, days):
    """One berth's calls. Most follow each other, and some overlap, have no work, or have no time for it."""
    cranes_for_each = terminal.equipment.quay_crane.count / len(terminal.berths) * rng.choice([0.2, 0.4, 0.8])
    step = timedelta(seconds=rng.choice([1, 60, 1800, 1800]))
    hour = rng.uniform(0, 12)
    calls = []
    while hour < 24 * days - 6 or not calls:
        stay = rng.uniform(0.6, 1.4) if rng.random() < 0.05 else rng.uniform(4, 30)
        work = int(stay * CRANE_RATE * cranes_for_each * rng.uniform(0.3, 1.3))
        work = rng.choice([0, 1, 10]) if rng.random() < 0.12 else work
        discharge = rng.choice([0, work, rng.randint(0, work), rng.randint(0, work)])
        by_yard = tuple(
            (name, rng.randint(0, 2 * work // len(terminal.yards))) for name in terminal.yard_names
        )
        calls.append(
            Call(
                f"Ship {rng.randrange(10 * days * len(terminal.berths))}",
                berth,
                at(0) + timedelta(hours=hour) // step * step,
                at(0) + timedelta(hours=hour + stay) // step * step,
                discharge,
                work - discharge,
                restow=_sometimes(rng, work // 10, 0),
                voyage=rng.choice(["", f"V{len(calls)}"]),
                yards=by_yard if rng.random() < 0.15 else None,
                max_cranes=0 if rng.random() < 0.01 else _sometimes(rng, rng.randint(1, 5)),
                length=_sometimes(rng, rng.choice([60, 140, 300])),
            )
        )
        hour += stay * rng.uniform(0.3, 1) if rng.random() < 0.15 else stay + rng.choice([0, 1, 3, 12])
    return calls


def _with_room_for_landside(case):
    """The case, without its trucks and trains if some shift would have too few yard cranes for them."""
    terminal = case.terminal
    kind = Equipment.YARD_CRANE
    for period in case.periods:
        needed = {yard: math.ceil(inputs.landside(case, i, period)) for i, yard in enumerate(terminal.yards)}
        most_crews = inputs.crew(terminal, kind, period).most
        room = [inputs.in_service(terminal, kind, period), math.inf if most_crews is None else most_crews]
        room += [terminal.available_in_group(g, period.start, period.end) for g in terminal.yard_crane_groups]
        if sum(needed.values()) > min(room) or any(n > (yard.max_cranes or n) for yard, n in needed.items()):
            yards = tuple(replace(yard, landside_moves_per_hour=0) for yard in terminal.yards)
            return replace(case, terminal=replace(terminal, yards=yards))
    return case


def _replanned(rng, case):
    """The old plan had about half of each fleet at work, and the ships alongside are partly done."""
    terminal = case.terminal
    first = case.periods[0].start
    start = first + timedelta(
        minutes=int((case.periods[-1].end - first) / timedelta(minutes=1) * rng.random() / 2)
    )
    start = rng.choice([start, start + timedelta(seconds=20), case.periods[case.period_at(start)].start])
    old_counts = []
    for period in case.periods:
        reaches = terminal.reaches_between(period.start, period.end)
        berths = [
            terminal.berth_names[rng.choice(reach)] for reach in reaches if reach and rng.random() < 0.7
        ]
        for resource in terminal.resources:
            share = terminal.equipment[resource.equipment].count // len(terminal.places(resource.equipment))
            is_crane = resource.equipment == Equipment.QUAY_CRANE
            count = berths.count(resource.place) if is_crane else rng.randint(share // 2, share)
            old_counts += [Pin(resource.equipment, resource.place, period.start, count)] if count else []
    calls = []
    old_profiles = []
    for call, containers in zip(case.calls, case.containers.tolist(), strict=True):
        share = min(
            1, max(0, (start - call.arrival) / (call.departure - call.arrival) * rng.uniform(0.7, 1.5))
        )
        done = tuple((name, int(n * share)) for name, n in zip(terminal.yard_names, containers, strict=True))
        calls.append(replace(call, done=done if share else ()))
        old_profiles.append(_ship_pin(call, call.arrival, call.departure, rng.randint(1, 3)))
    replan = Replan(
        start,
        tuple(old_counts),
        rng.choice(case.periods).end,
        change_cost=rng.choice([0, 50, 2000]),
        old_profiles=rng.choice([(), tuple(old_profiles), tuple(old_profiles)]),
    )
    return replace(case, schedule=Schedule(tuple(calls)), replan=replan)


def _pinned(rng, case):
    ship_pins = []
    for call in rng.choices(case.calls, k=rng.randint(0, 2 + len(case.calls) // 20)):
        stay = call.departure - call.arrival
        start = call.arrival + stay * rng.choice([0, rng.random() * 0.8])
        end = start + (call.departure - start) * rng.choice([1, rng.uniform(0.2, 1)])
        ship_pins.append(_ship_pin(call, start, end, rng.choice([0, 1, 1, 2])))
    crew_pins = []
    for period in rng.choices(case.periods, k=rng.randint(0, 2)):
        kind = rng.choice(list(Equipment))
        count = rng.randint(0, case.terminal.equipment[kind].count * 2 // 3)
        crew_pins.append(CrewPin(kind, period.start, count))
    return replace(case, ship_pins=tuple(ship_pins), crew_pins=tuple(crew_pins))


def _ship_pin(call, start, end, cranes):
    return ShipPin(call.vessel, call.voyage, call.berth, start, end, cranes)


def tiny_ship_case(seed):
    """Two or three ships within six whole hours and two shifts, few enough for `brute_force_ships`."""
    rng = random.Random(f"tiny ship case {seed}")
    terminal = _tiny_terminal(rng)
    calls = []
    for number, stay in enumerate(rng.choice([(4, 3), (3, 3), (5, 2), (3, 2, 2)])):
        arrival = rng.randint(0, 6 - stay)
        work = rng.randint(1, rng.choice([2, 2, 3]) * stay) * 5
        load = rng.choice([0, 0, work // 2])
        berth = terminal.berth_names[(number + (rng.random() < 0.2)) % len(terminal.berths)]
        times = at(arrival), at(arrival + stay)
        calls.append(Call(f"Ship {number}", berth, *times, work - load, load, max_cranes=_sometimes(rng, 1)))
    case = _with_room_for_landside(Case(terminal, Schedule(tuple(calls))))
    if rng.random() < 0.15:
        start = calls[0].arrival + timedelta(hours=rng.randint(0, 2))
        pin = _ship_pin(calls[0], start, start + timedelta(hours=1), rng.randint(0, 1))
        case = replace(case, ship_pins=(pin,))
    if rng.random() < 0.15:
        pin = CrewPin(Equipment.QUAY_CRANE, rng.choice(case.periods).start, 1)
        case = replace(case, crew_pins=(pin,))
    return case


def _tiny_terminal(rng):
    def crews():
        return _sometimes(
            rng, Crews(Crew(rng.randint(0, 1), rng.choice([None, 1, 2])), Crew(rng.randint(0, 2)))
        )

    def yard(name, kind):
        return Yard(name, kind, rng.randint(1, 2), _sometimes(rng, 1), rng.choice([0, 0, 0, 5]))

    cranes = rng.randint(2, 3)
    berths = tuple(Berth(name, _sometimes(rng, rng.randint(1, 2))) for name in "ABC"[: rng.randint(2, 3)])
    rules = WorkingRules(rng.choice([None, 2, 2, 2]), rng.choice([0, 60]), rng.choice([None, 0, 0.1]))
    terminal = Terminal(
        berths=berths,
        yards=(yard("In1", YardKind.IN), yard("In2", YardKind.IN), yard("Out1", YardKind.OUT)),
        yard_crane_groups=_sometimes(rng, (CraneGroup("G", ("In2", "Out1"), 2),), ()),
        equipment=Fleets(
            Fleet(cranes, 10, 100, 0, rng.choice([1, 1.5])),
            Fleet(rng.randint(3, 6), 6, 10, 0),
            Fleet(rng.randint(3, 4), rng.choice([10, 15]), 40, 0),
        ),
        shifts=(
            Shift("First", time(0), crews=crews()),
            Shift("Second", time(3), rng.choice([1, 1.5]), rng.choice([1, 1, 0.75]), crews=crews()),
            Shift("Rest", time(6)),
        ),
        max_cranes_per_vessel=2,
        working_rules=rules,
        quay_cranes=_sometimes(rng, random_rail(rng, [berth.name for berth in berths], cranes), ()),
        handover_minutes=rng.choice([None, 0, 30, 60]),
        vessels=_sometimes(rng, (Vessel("Ship 1", moves_per_hour=12),), ()),
    )
    return replace(terminal, outages=_sometimes(rng, (random_crane_outage(rng, terminal, 5),), ()))
