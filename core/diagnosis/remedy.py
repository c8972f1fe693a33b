"""A change that finishes short ships, with the plan that shows it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import timedelta

import numpy as np

from quayplan.core import text
from quayplan.core.diagnosis.limits import BindingLimit, Limit, LimitTable
from quayplan.core.diagnosis.wording import shifts
from quayplan.core.i18n import _, ngettext
from quayplan.core.model.case import Pin
from quayplan.core.model.plan import Plan
from quayplan.core.project.pins import with_pins
from quayplan.core.project.project import Project


@dataclass(frozen=True)
class Remedy:
    """With no increases, delays or pins, it is only another allocation within the same limits."""

    call: int | None  # the short call that it finishes; None for all of them
    plan: Plan  # on the changed inputs; no other ship is shorter in it than before
    increases: tuple[tuple[Limit, int], ...] = ()  # by so many units, all together
    delays: tuple[tuple[int, int], ...] = ()  # (call, hours later)
    unpinned: tuple[Pin, ...] = ()

    @property
    def text(self) -> str:
        """What to change, in sentences for the planner."""
        return " ".join(self._sentences()) or _("Man the units differently: no limit has to change.")

    def applied(self, project: Project) -> Project:
        """The project with the change made and its plan in place."""
        case = self.plan.case
        return replace(
            with_pins(project, case.pins), terminal=case.terminal, schedule=case.schedule, plan=self.plan
        )

    def _sentences(self) -> Iterator[str]:
        case = self.plan.case
        for limit, units in self.increases:
            yield _("{limit}: {units} more ({old} → {new}).").format(
                limit=limit.label, units=units, old=limit.size, new=limit.size + units
            )
        if periods := self._periods_over_the_old_limits():
            yield _("Needed in {shifts}.").format(shifts=shifts(case, periods))
        for p, hours in self.delays:
            call = case.calls[p]
            yield ngettext(
                "{vessel} leaves {hours} hour later, on {time}.",
                "{vessel} leaves {hours} hours later, on {time}.",
                hours,
            ).format(vessel=call.label, hours=hours, time=text.day_and_time(call.departure))
        if self.delays and (met := self._newly_overlapped()):
            yield _("The berth is then shared with {vessels}.").format(vessels=", ".join(met))
        if self.unpinned:
            starts = {pin.period_start for pin in self.unpinned}
            periods = [t for t, period in enumerate(case.periods) if period.start in starts]
            yield ngettext(
                "Release {count} pin in {shifts}.", "Release {count} pins in {shifts}.", len(self.unpinned)
            ).format(count=len(self.unpinned), shifts=shifts(case, periods))

    def _periods_over_the_old_limits(self) -> list[int]:
        shared = {(limit.binding, limit.equipment, limit.index): units for limit, units in self.increases}
        if all(binding == BindingLimit.VESSEL for binding, _equipment, _index in shared):
            return []
        table = LimitTable.of(self.plan.case)
        increase = np.array(
            [shared.get((limit.binding, limit.equipment, limit.index), 0) for limit in table.limits]
        )
        over = self.plan.allocation @ table.members.T > np.maximum(table.available - increase, 0)
        return np.flatnonzero(over[:, increase > 0].any(axis=1) & ~table.past).tolist()

    def _newly_overlapped(self) -> list[str]:
        calls = self.plan.case.calls
        return [
            other.label
            for other in calls
            if any(
                other.berth == calls[p].berth
                and calls[p].departure - timedelta(hours=hours) <= other.arrival < calls[p].departure
                for p, hours in self.delays
            )
        ]
