"""The record of the past: adding a plan's shifts and cranes to it, and filing away calls that are long gone.

The schedule keeps only the last few days, so a project that is rolled on for years stays quick.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime, timedelta

from quayplan.core.cranes.work import crane_work
from quayplan.core.model.past import CraneSpell, Past, ShipWork
from quayplan.core.model.periods import period_holding
from quayplan.core.model.plan import Plan
from quayplan.core.model.schedule import Call
from quayplan.core.model.spans import Step
from quayplan.core.orders.accounts import past_shifts
from quayplan.core.project.project import Project
from quayplan.core.replanning.matching import match_calls

_STILL_CORRECTED = timedelta(days=2)  # for so long after a ship has left, downloads may change its figures


def ship_work(plan: Plan, since: datetime, until: datetime) -> list[ShipWork]:
    """Each of the plan's calls, with its cranes between two times."""
    spells = defaultdict(list)
    for spell in crane_work(plan).spells:
        spells[spell.call].append(CraneSpell(spell.crane, spell.start, spell.end))
    return [_work_of(call, spells[number], since, until) for number, call in enumerate(plan.case.calls)]


def past_until(project: Project, now: datetime) -> Past:
    """The project's record, with what its plan has from where that ends until `now`.

    Ships are recorded as the schedule now has them. Cranes that were planned for a time at which the ship
    turns out not to have been there are left out.
    """
    past = project.past
    plan = project.plan
    if plan is None:
        return past
    since = past.until or datetime.min
    until = max(since, now)
    ended = [t for t, period in enumerate(plan.periods) if since < period.end <= until]
    periods = [plan.periods[t] for t in ended]
    shifts = past_shifts(plan.case.terminal, periods, plan.manned[ended], project.orders)
    ships = _ships_until(project, ship_work(plan, since, until), until)
    return replace(past, until=until, shifts=(*past.shifts, *shifts), ships=ships)


def with_old_calls_filed(project: Project, last_replan: datetime) -> Project:
    """Without the calls that had left well before the last re-plan, and the pins of their days.

    The project's record of the past must hold them already.
    """
    until = period_holding(project.terminal.shifts, last_replan - _STILL_CORRECTED).start
    until = max(until, project.past.filed_until or until)
    schedule = project.schedule
    calls = zip(schedule.calls, project.case.calls, strict=True)
    staying = tuple(call for call, as_planned in calls if as_planned.departure > until)
    if len(staying) == len(schedule.calls):
        return project
    removed = tuple(call for call in schedule.removed if call.departure > until)
    return replace(
        project,
        schedule=replace(schedule, calls=staying, removed=removed),
        past=replace(project.past, filed_until=until),
        pins=tuple(pin for pin in project.pins if pin.period_start >= until),
        handover_pins=tuple(pin for pin in project.handover_pins if pin.time >= until),
        ship_pins=tuple(pin for pin in project.ship_pins if pin.end > until),
        crew_pins=tuple(pin for pin in project.crew_pins if pin.period_start >= until),
    )


def _ships_until(project: Project, planned: list[ShipWork], until: datetime) -> tuple[ShipWork, ...]:
    """The record's ships, and the schedule's that have come. `planned` is the work that the record lacks."""
    calls = project.case.calls
    reach = min([until, *(call.arrival for call in calls)]) - _STILL_CORRECTED
    ships = [ship for ship in project.past.ships if ship.call.departure <= reach]
    recent = [ship for ship in project.past.ships if ship.call.departure > reach]
    spells: dict[int, list[CraneSpell]] = defaultdict(list)
    for work in (recent, planned):
        matches = match_calls([ship.call for ship in work], calls)
        for number, call in matches.items():
            spells[call] += work[number].spells
        if work is recent:
            ships += [ship for number, ship in enumerate(recent) if number not in matches]
    ships += [
        _work_of(call, spells[number], call.arrival, call.departure)
        for number, call in enumerate(calls)
        if call.arrival < until
    ]
    return tuple(sorted(ships, key=lambda ship: ship.call.arrival))


def _work_of(call: Call, spells: Iterable[CraneSpell], since: datetime, until: datetime) -> ShipWork:
    """The spells between two times, each as long as it can be, and the profile that they add up to."""
    joined: list[CraneSpell] = []
    for spell in sorted(spells, key=lambda spell: (spell.crane, spell.start)):
        start = max(spell.start, since)
        end = min(spell.end, until)
        if start >= end:
            continue
        if joined and (joined[-1].crane, joined[-1].end) == (spell.crane, start):
            start = joined.pop().start
        joined.append(CraneSpell(spell.crane, start, end))
    changes: Counter[datetime] = Counter(spell.start for spell in joined)
    changes.subtract(spell.end for spell in joined)
    steps: list[Step] = []
    for time in sorted(changes):
        if changes[time]:
            steps.append(Step(time, changes[time] + (steps[-1].cranes if steps else 0)))
    return ShipWork(replace(call, original=None, done=(), counted=None), tuple(steps), tuple(joined))
