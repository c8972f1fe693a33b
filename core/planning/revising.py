"""The case that a search is given when it revises a plan, or when it must forget one.

It differs from the true case only in what changes are counted from, so a plan of either is a plan of both.
"""

from dataclasses import replace
from datetime import datetime

import numpy as np

from quayplan.core.instance.ships import MINUTE, minute_of, ship_instance_of
from quayplan.core.model.case import Case, Replan, ShipPin
from quayplan.core.model.plan import Origin, Plan
from quayplan.core.model.spans import Spans
from quayplan.core.model.terminal import Equipment, Terminal
from quayplan.core.replanning.keeping import call_facts, renumbered, terminal_facts
from quayplan.core.replanning.matching import match_calls
from quayplan.core.replanning.old_plan import counts_of, profiles_of
from quayplan.core.replanning.steadiness import Steadiness
from quayplan.core.solvers.by_ship.carry_over import fitted
from quayplan.core.solvers.by_ship.plans import plan_of

_ROUNDED_OFF = 1.0  # containers for each yard by which the work left may differ without being news


def forgetting(case: Case) -> Case:
    """The case with no cost on any change."""
    replan = case.replan
    if replan is None:
        return case
    return replace(case, replan=replace(replan, change_cost=0.0, old_profiles=_until_its_start(replan)))


def revising(case: Case, shown: Plan) -> tuple[Case, Plan | None]:
    """The case in which changes to the shown plan cost something, and that plan fitted to it as a start.

    A plan by berth is not revised, nor is one with other shifts or with no call in common with the case.
    """
    case.require_plannable()
    numbers = match_calls(shown.case.calls, case.calls)
    old_shifts = {shift.start for shift in shown.case.terminal.shifts}
    if shown.spans is None or not numbers or old_shifts != {shift.start for shift in case.terminal.shifts}:
        return case, None
    replan = case.replan
    usual = Steadiness.USUAL.cost(case.terminal)
    is_an_edit = replan is None or replan == shown.case.replan
    if replan is None or is_an_edit:
        replan = _counting_from(shown, case, numbers, (replan and replan.change_cost) or usual)
    if not replan.change_cost:
        return case, None
    spans = _slid(shown, renumbered(shown, shown.spans, case, numbers), case, numbers)
    touched = _touched(shown, spans, case, numbers)
    # One who re-plans with no news, or lowers the cost of a change, wants savings sought everywhere.
    if touched is not None and (is_an_edit or (touched and replan.change_cost >= usual)):
        replan = replace(replan, touched=touched)
    searched = replace(case, replan=replan)
    return searched, plan_of(searched, fitted(ship_instance_of(searched), spans), Origin(shown.origin.solver))


def _counting_from(shown: Plan, case: Case, numbers: dict[int, int], change_cost: float) -> Replan:
    """The case's re-plan, or one from its first shift on, with the shown plan as the old one."""
    replan = case.replan or Replan(case.periods[0].start, (), shown.periods[-1].end)
    counts = [pin for pin in replan.old_counts if pin.period_start < replan.start]
    counts += [pin for pin in counts_of(shown) if pin.period_start >= replan.start]
    later = (pin for pin in profiles_of(shown, case.calls, numbers) if pin.end > replan.start)
    profiles = (
        *_until_its_start(replan),
        *(replace(pin, start=max(pin.start, replan.start)) for pin in later),
    )
    return replace(
        replan,
        old_counts=tuple(counts),
        old_end=shown.periods[-1].end,
        change_cost=change_cost,
        old_profiles=profiles,
    )


def _until_its_start(replan: Replan) -> tuple[ShipPin, ...]:
    """The old profiles as far as they are past. They say which cranes are on the ships already."""
    begun = (pin for pin in replan.old_profiles if pin.start < replan.start)
    return tuple(replace(pin, end=min(pin.end, replan.start)) for pin in begun)


def _slid(shown: Plan, spans: Spans, case: Case, numbers: dict[int, int]) -> Spans:
    """Each ship's spans, earlier or later by as much as its arrival now is, unless work on it is past."""
    later = np.zeros(len(case.calls), dtype=np.int64)
    for was, number in numbers.items():
        if not shown.case.done[was].any():
            later[number] = (case.calls[number].arrival - shown.case.calls[was].arrival) // MINUTE
    return replace(spans, start=spans.start + later[spans.call], end=spans.end + later[spans.call])


def _touched(shown: Plan, spans: Spans, case: Case, numbers: dict[int, int]) -> tuple[int, ...] | None:
    """The calls with work that the news concerns. None if it concerns the terminal as a whole."""
    old = shown.case
    lasting = _without_dates(case.terminal) == _without_dates(old.terminal)
    if not lasting or case.capacity_percent != old.capacity_percent:
        return None
    ships = ship_instance_of(case).ships
    old_pins = ship_instance_of(old).ships.pins
    later = minute_of(case, old.periods[0].start)
    is_touched = np.ones(len(case.calls), dtype=np.bool_)
    for was, number in numbers.items():
        call = case.calls[number]
        pins = tuple(
            (max(start + later, ships.opens[number]), end + later, cranes)
            for start, end, cranes in old_pins[was]
            if end + later > ships.opens[number]
        )
        is_touched[number] = (
            call_facts(call) != call_facts(old.calls[was])
            or case.terminal.vessel(call.vessel) != old.terminal.vessel(call.vessel)
            or pins != ships.pins[number]
        )
    ahead = np.clip((spans.end - ships.opens[spans.call]) / (spans.end - spans.start), 0, 1)
    planned = np.zeros(len(case.calls))
    np.add.at(planned, spans.call, ahead * spans.containers.sum(axis=1))
    planned[list(numbers.values())] += shown.unserved_by_call[list(numbers)]
    is_touched |= abs(ships.demand.sum(axis=1) - planned) > _ROUNDED_OFF * len(case.terminal.yards)
    for start, end in _times_with_news(old, case, numbers):
        is_touched |= (ships.opens < minute_of(case, end)) & (minute_of(case, start) < ships.closes)
    return tuple(np.flatnonzero(is_touched & ships.has_work).tolist())


def _without_dates(terminal: Terminal) -> Terminal:
    """Without what concerns only some shifts or some ships."""
    return replace(terminal_facts(terminal), outages=(), calendar=(), vessels=())


def _times_with_news(old: Case, case: Case, numbers: dict[int, int]) -> list[tuple[datetime, datetime]]:
    """The stays of ships that are gone, and the shifts whose outages, crews, pay or pins have changed."""
    times = [(call.arrival, call.departure) for was, call in enumerate(old.calls) if was not in numbers]
    outages = set(old.terminal_from_now.outages) ^ set(case.terminal_from_now.outages)  # a return is news too
    changed = {pin.period_start for pin in set(old.crew_pins) ^ set(case.crew_pins)}
    changed |= {order.start for order in set(old.orders) ^ set(case.orders)}
    for period in case.periods:
        when = period.shift, period.start.date()
        labour = [
            (terminal.cost_factor(*when), [terminal.crew(kind, *when) for kind in Equipment])
            for terminal in (old.terminal, case.terminal)
        ]
        has_outage = any(outage.touches(period.start, period.end) for outage in outages)
        if has_outage or period.start in changed or labour[0] != labour[1]:
            times.append((period.start, period.end))
    return times
