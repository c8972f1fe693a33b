"""Each shift as the plan has it, and the limits within which the terminal can react in it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import timedelta
from itertools import combinations_with_replacement, count

import numpy as np

from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.model.case import Case
from quayplan.core.model.layout import QUAY_CRANE, VEHICLE, YARD_CRANE
from quayplan.core.model.periods import Period, periods_between
from quayplan.core.model.roster import Roster
from quayplan.core.model.terminal import Equipment
from quayplan.core.studies.stress.course import HOUR, Course


def landside_cranes(case: Case, period: Period) -> Floats:  # (yards,)
    """The yard cranes that trucks and trains keep busy."""
    moves = np.array([yard.landside_moves_per_hour for yard in case.terminal.yards])
    return moves * period.shift.landside_factor / period.shift.productivity / case.rate(Equipment.YARD_CRANE)


@dataclass(frozen=True, eq=False)
class PlannedHandover:
    """A hand-over of the plan, on the play's clock and between berths by number."""

    time: float
    source: int
    target: int
    cranes: int
    travelling: Floats  # (pieces,) the share of each piece that the cranes spend on their way


class PlannedShift:
    """One period, cut into pieces at the plan's slots. A count typed over its limit is the limit."""

    def __init__(self, course: Course, number: int, period: Period) -> None:
        case, layout = course.case, course.layout
        in_plan = number < len(case.periods)
        roster, row = (case.roster, number) if in_plan else (Roster.of(case.terminal, [period]), 0)
        self.course, self.number, self.period = course, number, period
        self.start, self.end = course.hours(period.start), course.hours(period.end)
        self.productivity = period.shift.productivity
        self.landside = landside_cranes(case, period)
        self.counts = np.zeros(layout.width, dtype=np.int64)
        if in_plan:
            self.counts[:] = course.plan.allocation[number]
        else:  # next week's plan mans the landside work
            self.counts[layout.yard_cranes] = np.ceil(self.landside - 1e-9)
        self.yard_cranes = self.counts[layout.yard_cranes]

        manned = layout.by_kind(self.counts)
        self.paid = np.maximum(manned, roster.rostered[row])  # (kinds,) crews that cost nothing more
        self.extra_pay = roster.extra_pay[row]
        self.available = np.maximum(manned, roster.available[row])
        if in_plan and case.is_past(number):  # it has begun, so nobody can be called for it
            self.landside = np.minimum(self.landside, case.old_allocation[number, layout.yard_cranes])
            self.available = np.minimum(self.available, self.paid)

        first, end = np.searchsorted(course.slot_starts, [self.start, self.end])
        cuts = [self.start, self.end], course.slot_starts[first:end], course.slot_ends[first:end]
        self.edges = np.unique(np.concatenate(cuts))
        self.hours = np.diff(self.edges) * self.productivity  # (pieces,) productive
        self._follow_handovers()
        self._set_quay_limits()
        self._set_yard_limits()

    def _follow_handovers(self) -> None:
        course, names = self.course, self.course.case.terminal.berth_names
        lost = (course.case.terminal.handover_time or timedelta()) / HOUR
        self._lineups = [(self.start, self.counts[course.layout.quay_cranes])]
        self.cranes = np.ones((len(self.hours), 1)) * self._lineups[0][1]  # (pieces, berths) at work
        self.handovers: list[PlannedHandover] = []
        for handover in course.plan.handovers:
            if self.period.start <= handover.time < self.period.end:
                time, lineup = course.hours(handover.time), self._lineups[-1][1].copy()
                source, target = names.index(handover.from_berth), names.index(handover.to_berth)
                gone, come = self._share_after(time), self._share_after(time + lost)
                for berth, cranes, share in (
                    (source, -handover.cranes, gone),
                    (target, handover.cranes, come),
                ):
                    lineup[berth] += cranes
                    self.cranes[:, berth] += cranes * share
                self.handovers.append(PlannedHandover(time, source, target, handover.cranes, gone - come))
                if time == self._lineups[-1][0]:
                    self._lineups.pop()
                self._lineups.append((time, lineup))
        self.cranes = np.maximum(self.cranes, 0)

    def _share_after(self, time: float) -> Floats:  # (pieces,)
        return np.clip((self.edges[1:] - time) / np.diff(self.edges), 0, 1)

    def _set_quay_limits(self) -> None:
        """A limit for each berth, and for each longer run of berths that not every crane can reach."""
        terminal, fleet = self.course.case.terminal, int(self.available[QUAY_CRANE])
        reaches = [reach for reach in terminal.reaches_between(self.period.start, self.period.end) if reach]
        firsts, stops = (
            np.array([reach.start for reach in reaches]),
            np.array([reach.stop for reach in reaches]),
        )
        berths, rows, limits = np.arange(len(terminal.berths)), [], []
        for first, last in combinations_with_replacement(berths.tolist(), 2):
            limit = min(fleet, int(((firsts <= last) & (stops > first)).sum()))
            if first == last or limit < fleet:
                own = terminal.berths[first].max_cranes if first == last else None
                rows.append((first <= berths) & (berths <= last))
                limits.append(limit if own is None else min(limit, own))
        self.stretches = np.array(rows, dtype=np.int64)  # (limits, berths)
        self._quay_limits = np.maximum(limits, (self.stretches @ self.lineups_from(self.start).T).max(axis=1))
        self.berth_limits = self._quay_limits[self.stretches.sum(axis=1) == 1]

    def _set_yard_limits(self) -> None:
        terminal, fleet = self.course.case.terminal, self.available[YARD_CRANE]
        own = [fleet if yard.max_cranes is None else min(fleet, yard.max_cranes) for yard in terminal.yards]
        self.yard_limits = np.maximum(own, self.yard_cranes)
        groups = terminal.yard_crane_groups
        members = [name in group.yards for group in groups for name in terminal.yard_names]
        self.groups = np.array(members, dtype=np.float64).reshape(-1, len(own))  # (groups, yards)
        limits = [terminal.available_in_group(group, self.period.start, self.period.end) for group in groups]
        self.group_limits = np.maximum(limits, self.groups @ self.yard_cranes)

    def lineups_from(self, time: float) -> Ints:  # (lineups, berths)
        """The plan's quay cranes at each berth at this time, and after each hand-over still to come."""
        now = max(n for n, (since, _cranes) in enumerate(self._lineups) if since <= time)
        return np.array([cranes for _since, cranes in self._lineups[now:]])

    def quay_room(self, time: float) -> Ints:  # (limits,)
        """The cranes that each of `stretches` can take beyond the plan's, for the rest of the shift."""
        return self._quay_limits - (self.stretches @ self.lineups_from(time).T).max(axis=1)

    def landward_pace(self, crews: Ints) -> Floats:
        """Ship moves per productive hour that so many crews (kinds, ...) can carry and stack."""
        rates = self.course.rates
        stacking = np.maximum(crews[YARD_CRANE] - self.landside.sum(), 0)
        return np.minimum(crews[VEHICLE] * rates[VEHICLE], stacking * rates[YARD_CRANE])

    def yard_bound_pace(self, left: Floats) -> Floats:
        """The most moves per productive hour that yard and group limits allow for work (yards, ships)."""
        rooms = np.append(self.yard_limits - self.landside, self.group_limits - self.groups @ self.landside)
        loads = np.vstack((left, self.groups @ left)) / np.maximum(rooms, 1e-9)[:, None]
        return self.course.rates[YARD_CRANE] * left.sum(axis=0) / np.maximum(loads.max(axis=0), 1e-9)


def shifts_of(course: Course) -> Iterator[PlannedShift]:
    """The plan's shifts, and then as many more as late ships need. Those have only their roster."""
    periods, shifts = list(course.case.periods), course.case.terminal.shifts
    for number in count():
        if number == len(periods):
            periods += periods_between(shifts, periods[-1].end, periods[-1].end + timedelta(days=1))
        yield PlannedShift(course, number, periods[number])
