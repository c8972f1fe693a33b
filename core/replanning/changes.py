"""The counts and hand-overs in which a re-plan differs from the old plan."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from quayplan.core import text
from quayplan.core.i18n import _
from quayplan.core.model.periods import Period, periods_between
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Resource


@dataclass(frozen=True)
class Change:
    """One count that differs between the old plan and the re-plan."""

    period: Period
    resource: Resource
    old: int
    new: int

    @property
    def difference(self) -> int:
        """Units added, or taken off if negative."""
        return self.new - self.old


@dataclass(frozen=True)
class HandoverChange:
    """A hand-over that is new, is called off, or has another number of cranes."""

    time: datetime
    from_berth: str
    to_berth: str
    old: int
    new: int

    @property
    def line(self) -> str:
        """The change in words."""
        if not self.new:
            message = _("Hand-over called off: {time}, {source} → {target}")
        elif not self.old:
            message = _("New hand-over: {time}, {source} → {target}, cranes: {new}")
        else:
            message = _("Changed hand-over: {time}, {source} → {target}, cranes: {new} instead of {old}")
        return message.format(
            time=text.clock(self.time),
            source=self.from_berth,
            target=self.to_berth,
            old=self.old,
            new=self.new,
        )


def revised_periods(plan: Plan) -> tuple[Period, ...]:
    """From the shift in which a re-plan starts to the old plan's end, even if no ship is left in them."""
    replan = plan.case.replan
    if replan is None:
        return ()
    first = max(replan.start, min([plan.periods[0].start, *(pin.period_start for pin in replan.old_counts)]))
    return periods_between(plan.case.terminal.shifts, first, replan.old_end) if first < replan.old_end else ()


def plan_changes(plan: Plan) -> tuple[Change, ...]:
    """The cells that differ from the old plan, by shift, up to where the old plan ended.

    Shifts and places that the new plan no longer has are included: their crews must be stood down.
    """
    replan = plan.case.replan
    resources = plan.case.terminal.resources
    if replan is None:
        return ()
    old = {(pin.period_start, Resource(pin.equipment, pin.place)): pin.count for pin in replan.old_counts}
    new = {
        (period.start, resource): count
        for period, counts in zip(plan.periods, plan.allocation.tolist(), strict=True)
        for resource, count in zip(resources, counts, strict=True)
    }
    every = dict.fromkeys((*resources, *(resource for _start, resource in old)))
    cells = (
        Change(period, resource, old.get((period.start, resource), 0), new.get((period.start, resource), 0))
        for period in revised_periods(plan)
        for resource in every
    )
    return tuple(change for change in cells if change.difference)


def handover_changes(plan: Plan) -> tuple[HandoverChange, ...]:
    """The hand-overs that differ, in order of time, from a re-plan's start to the old plan's end."""
    replan = plan.case.replan
    if replan is None:
        return ()
    old, new = ({h.route: h.cranes for h in made} for made in (replan.old_handovers, plan.handovers))
    changes = (HandoverChange(*route, old.get(route, 0), new.get(route, 0)) for route in sorted(old | new))
    return tuple(c for c in changes if c.old != c.new and replan.start <= c.time < replan.old_end)


def units_changed(changes: Iterable[Change]) -> int:
    """Units added plus units taken off: what the change cost is paid on."""
    return sum(abs(change.difference) for change in changes)
