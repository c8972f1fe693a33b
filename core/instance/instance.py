"""What a case allows and asks, whichever model plans it: limits, rates, pools, landside work and pins."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import timedelta
from functools import cached_property

import numpy as np

from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.instance.limits import LIMIT_TYPES, Limit, LimitKind, VesselLimit
from quayplan.core.model.arrays import Bools, Floats, Ints
from quayplan.core.model.case import Case
from quayplan.core.model.derived import derived
from quayplan.core.model.handovers import cranes_over_time
from quayplan.core.model.layout import Layout
from quayplan.core.model.periods import Period
from quayplan.core.model.rail import Handover
from quayplan.core.model.terminal import Equipment, Resource, Shift, Terminal, TimeModel
from quayplan.core.tolerances import ROUNDING


@dataclass(frozen=True, eq=False)
class LimitTable:
    """Every limit on the counts of some periods. Counts keep them if `counts @ members.T <= sizes`."""

    limits: tuple[Limit, ...]  # the three fleets come first, in the order of `Equipment`
    members: Bools  # (limits, resources) in the order of `Terminal.resources`
    sizes: Ints  # (periods, limits) units

    @staticmethod
    def of(terminal: Terminal, periods: Sequence[Period]) -> LimitTable:
        """The terminal's limits over any periods, also ones that lie beyond a plan."""
        limits = tuple(limit for kind in LIMIT_TYPES for limit in kind.all_in(terminal, periods))
        numbers = {resource: number for number, resource in enumerate(terminal.resources)}
        members = np.zeros((len(limits), len(numbers)), dtype=np.bool_)
        for row, limit in zip(members, limits, strict=True):
            row[[numbers[Resource(limit.equipment, place)] for place in limit.places]] = True
        sizes = np.array([limit.sizes for limit in limits], dtype=np.int64).T
        return LimitTable(limits, members, sizes)

    def numbers(self, kind: LimitKind | None = None, equipment: Equipment | None = None) -> list[int]:
        """Where the limits of one kind, or on one kind of equipment, stand in the table."""
        return [
            number
            for number, limit in enumerate(self.limits)
            if kind in (None, limit.kind) and equipment in (None, limit.equipment)
        ]

    def tightest(self, by_limit: Ints) -> Ints:  # (..., resources)
        """For each resource, the least of a figure (..., limits) over the limits that it counts towards."""
        return np.stack([by_limit[..., within].min(axis=-1) for within in self.members.T], axis=-1)


@dataclass(frozen=True, eq=False)
class Instance:
    """A case as arrays. Resources are in the terminal's own layout, and each array is made on first use.

    The arrays are shared by all who read the case, so copy one before changing it.
    """

    case: Case

    @property
    def layout(self) -> Layout:
        """Where each resource stands."""
        return self.case.terminal.layout

    @cached_property
    def table(self) -> LimitTable:
        """The limits on counts in the case's periods, whatever is pinned or past."""
        return replace(self._with_outages_to_come, sizes=self._with_outages_to_come.sizes[: len(self.past)])

    @cached_property
    def sizes_before_outages(self) -> Ints:  # (outages, limits)
        """The running shift's limits until each of `Case.coming_outages`. `table` has those at its end."""
        return self._with_outages_to_come.sizes[len(self.past) :]

    @cached_property
    def _with_outages_to_come(self) -> LimitTable:
        case = self.case
        periods = list(case.periods)
        if case.running_period is not None:
            periods += [replace(periods[case.running_period], end=start) for start in case.coming_outages]
        return LimitTable.of(case.terminal_from_now, periods)

    @cached_property
    def vessel_limits(self) -> tuple[VesselLimit | None, ...]:
        """The most quay cranes on each call; None for a call with no limit."""
        return tuple(VesselLimit.of(self.case, call) for call in range(len(self.case.calls)))

    @cached_property
    def rates(self) -> Floats:  # (resources,)
        """The moves of one unit in a productive hour."""
        return np.array([self.case.rate(resource.equipment) for resource in self.case.terminal.resources])

    @cached_property
    def productivity(self) -> Floats:  # (periods,)
        """The productive hours in each hour of the clock."""
        return np.array([period.shift.productivity for period in self.case.periods], dtype=np.float64)

    @cached_property
    def landside(self) -> Floats:  # (periods, resources)
        """The units that trucks and trains keep busy. A past period gives them no more than it manned."""
        wanted = self.landside_in(self.case.periods)
        return np.where(self.past[:, None], np.minimum(wanted, self.case.old_allocation), wanted)

    def landside_in(self, periods: Sequence[Period]) -> Floats:  # (periods, resources)
        """The units that trucks and trains ask for in any periods, also ones that lie beyond the plan."""
        needs = [self.landside_of(period.shift) for period in periods]
        return np.array(needs).reshape(len(periods), self.layout.width)

    def landside_of(self, shift: Shift) -> Floats:  # (resources,)
        """The units that trucks and trains ask for in a shift, in fractions. Only yards have any."""
        return shift.landside_factor / shift.productivity * self._usual_landside

    def landside_crews(self, shift: Shift) -> Ints:  # (resources,)
        """The whole units that landside work alone needs in a shift."""
        return np.ceil(self.landside_of(shift) - ROUNDING).astype(np.int64)

    @cached_property
    def _usual_landside(self) -> Floats:  # (resources,)
        moves = [yard.landside_moves_per_hour for yard in self.case.terminal.yards]
        return self.layout.row(yard_cranes=moves) / self.rates

    @property
    def vehicles_are_pooled(self) -> bool:
        """Whether any vehicle serves any berth, so that their counts by berth are only a guide."""
        return self.case.terminal.handover_time is not None

    @cached_property
    def pools(self) -> Bools:  # (resources, pools)
        """The pool of each resource. The units of a pool share its work, so `counts @ pools` is what tells.

        Most resources are a pool by themselves.
        """
        return self.layout.merged_into(replace(self.layout, pooled=self.vehicles_are_pooled))

    @cached_property
    def past(self) -> Bools:  # (periods,)
        """The periods that began before the re-planning time, whose counts cannot change."""
        return np.array([self.case.is_past(t) for t in range(len(self.case.periods))], dtype=np.bool_)

    @cached_property
    def pinned(self) -> Bools:  # (periods, resources)
        """The cells that the planner has pinned."""
        pinned = np.zeros((len(self.case.periods), self.layout.width), dtype=np.bool_)
        for cell in self.case.cells(self.case.pins):
            pinned[cell] = True
        return pinned

    @cached_property
    def fixed(self) -> Bools:  # (periods, resources)
        """The cells that no plan may choose: those that are pinned or past."""
        return self.pinned | self.past[:, None]

    @cached_property
    def lower(self) -> Ints:  # (periods, resources)
        """The fewest units in each cell, by landside work, pins and the past."""
        lower = np.ceil(self.landside - ROUNDING).astype(np.int64)
        for cell, count in self.case.cells(self.case.pins).items():
            lower[cell] = max(lower[cell], count)
        return np.where(self.past[:, None], self.case.old_allocation, lower)

    @cached_property
    def upper(self) -> Ints:  # (periods, resources)
        """The most units in each cell, by its tightest limit, pins and the past."""
        upper = self.table.tightest(self.table.sizes)
        for cell, count in self.case.cells(self.case.pins).items():
            upper[cell] = min(upper[cell], count)
        return np.where(self.past[:, None], self.case.old_allocation, upper)

    @cached_property
    def demand(self) -> Floats:  # (calls, yards)
        """The containers that are still to be moved."""
        return (self.case.containers - self.case.done).astype(np.float64)

    @cached_property
    def call_berths(self) -> Ints:  # (calls,)
        """The number of each call's berth."""
        berths = self.case.terminal.berth_names
        return np.array([berths.index(call.berth) for call in self.case.calls], dtype=np.int64)

    @cached_property
    def call_rates(self) -> Floats:  # (calls,)
        """The most moves of each call in a productive hour, by its crane limit; infinity with none."""
        cranes = [np.inf if limit is None else limit.size for limit in self.vessel_limits]
        return np.array(cranes, dtype=np.float64) * self.case.rate(Equipment.QUAY_CRANE)

    def room(self, counts: Ints, handovers: Iterable[Handover] = ()) -> Ints:  # (periods, limits)
        """The units that each limit allows beyond these counts, at its fullest moment; negative if broken."""
        members = self.table.members
        used = counts @ members.T
        if handovers := tuple(handovers):
            for _time, period, cranes in cranes_over_time(self.case, counts, handovers):
                used[period] = np.maximum(used[period], members[:, self.layout.quay_cranes] @ cranes)
        return self.table.sizes - used

    def require_room(self) -> None:
        """Raise `InputError` when the fewest units that any plan has already break a limit."""
        terminal = self.case.terminal
        least = self.lower
        advice = _("Change the pins, the landside work or that limit.")
        for period, cell in np.argwhere(least > self.upper):
            resource = terminal.resources[cell]
            message = _(
                "{period}: {what} at {place}: pins or landside work need {need}, but only {limit} may work."
            ).format(
                period=self.case.periods[period].label,
                what=terminal.label(resource.equipment),
                place=resource.place,
                need=least[period, cell],
                limit=self.upper[period, cell],
            )
            raise InputError(f"{message} {advice}")
        room = self.room(least)
        for period in np.flatnonzero((room < 0).any(axis=1) & ~self.past):
            tightest = room[period].argmin()
            size = self.table.sizes[period, tightest]
            message = _(
                "{period}: {what}: pins or landside work need {need}, but only {limit} are available."
            ).format(
                period=self.case.periods[period].label,
                what=self.table.limits[tightest].label(terminal),
                need=size - room[period, tightest],
                limit=size,
            )
            raise InputError(f"{message} {advice}")

    def working_hours(self, call: int) -> dict[int, float]:
        """The hours of the clock for which a call can be worked in each period, in order."""
        case = self.case
        hours = case.window_hours(case.calls[call])
        if case.terminal.time_model == TimeModel.WHOLE_SHIFT:
            for number in hours:
                period = case.periods[number]
                start = max(period.start, case.replan.start) if case.replan else period.start
                hours[number] = (period.end - start) / timedelta(hours=1)
        return hours


@derived
def instance_of(case: Case) -> Instance:
    """The case's instance, which is made once and lives as long as the case."""
    return Instance(case)
