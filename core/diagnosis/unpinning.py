"""Releasing only those pins that keep a ship from being finished."""

from collections.abc import Collection
from dataclasses import replace

from quayplan.core.check import check
from quayplan.core.instance.instance import instance_of
from quayplan.core.model.case import Case, CrewPin, Pin, ShipPin
from quayplan.core.model.plan import Plan
from quayplan.core.solvers.resolving import (
    Interrupted,
    SegmentTask,
    ShouldStop,
    finish,
    on_case,
    periods_around,
)

AnyPin = Pin | ShipPin | CrewPin

_MOST_TRIED_ALONE = 4  # pins


def pins_of(case: Case) -> tuple[AnyPin, ...]:
    """The pins that bind a plan in the terminal's model."""
    return (*case.ship_pins, *case.crew_pins) if case.terminal.plans_by_ship else case.pins


def with_fewer_pins(plan: Plan, calls: list[int], should_stop: ShouldStop) -> Plan | None:
    """A plan that finishes the calls, on a case that has every pin which that plan can keep."""
    if plan.spans is None:
        return _by_berth(plan, calls, should_stop)
    return _by_ship(plan, calls, should_stop)


def _by_ship(plan: Plan, calls: list[int], should_stop: ShouldStop) -> Plan | None:
    """One pin is freed if that is enough, the ships' own first. Else all nearby are, and some put back."""
    case = plan.case
    near = _pins_near(case, calls)
    if not near:
        return None

    def finished_without(pins: Collection[AnyPin]) -> Plan | None:
        return finish(SegmentTask.around(plan, _without(case, pins), calls), should_stop)

    for pin in near[:_MOST_TRIED_ALONE] if len(near) > 1 else ():
        if found := finished_without([pin]):
            near = [pin]
            break
    else:
        found = finished_without(near)
    if found is None:
        return None
    freed = set(near)
    for pin in near:
        if should_stop():
            raise Interrupted
        with_pin = on_case(found, _without(case, freed - {pin}))
        if not check(with_pin):
            freed.remove(pin)
            found = with_pin
    return found


def _pins_near(case: Case, calls: list[int]) -> list[AnyPin]:
    """Those on the calls themselves, then those on crews around their stays, then those on other ships."""
    periods = periods_around(case, calls)
    own: list[AnyPin] = [pin for pin in case.ship_pins if case.pinned_call(pin) in calls]
    crews = [pin for pin in case.crew_pins if periods[max(case.period_at(pin.period_start), 0)]]
    others = [
        pin
        for pin in case.ship_pins
        if pin not in own and periods[max(case.period_at(pin.start), 0) : case.period_at(pin.end) + 1].any()
    ]
    return [*own, *crews, *others]


def _without(case: Case, pins: Collection[AnyPin]) -> Case:
    return replace(
        case,
        ship_pins=tuple(pin for pin in case.ship_pins if pin not in pins),
        crew_pins=tuple(pin for pin in case.crew_pins if pin not in pins),
    )


def _by_berth(plan: Plan, calls: list[int], should_stop: ShouldStop) -> Plan | None:
    case = plan.case
    found = finish(SegmentTask.around(plan, replace(case, pins=()), calls), should_stop)
    if found is None:
        return None
    instance = instance_of(case)
    allocation = found.allocation
    for (t, c), count in case.cells(case.pins).items():
        if count > allocation[t, c] and not instance.past[t]:  # idle units that are in nobody's way
            trial = allocation.copy()
            trial[t, c] = count
            if (instance.room(trial)[t] >= 0).all():
                allocation = trial
    pins = tuple(
        pin
        for pin in case.pins
        if all(allocation[cell] == pin.count or instance.past[cell[0]] for cell in case.cells((pin,)))
    )
    return replace(found, case=replace(case, pins=pins), allocation=allocation)
