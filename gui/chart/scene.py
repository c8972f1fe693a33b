"""What a chart draws, worked out once for each change of the project: rows, and boxes for calls in them."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from functools import cached_property, lru_cache
from itertools import accumulate, pairwise

from quayplan.core.cranes.work import Stint, crane_work
from quayplan.core.model.bends import Bend
from quayplan.core.model.case import Case
from quayplan.core.model.past import PastShift, ShipWork
from quayplan.core.model.periods import Period
from quayplan.core.model.plan import Plan
from quayplan.core.model.rail import Handover
from quayplan.core.model.schedule import Call
from quayplan.core.model.terminal import Equipment
from quayplan.core.project.pins import pinned_calls
from quayplan.core.project.project import Project
from quayplan.core.wording.bends import shown_bends
from quayplan.core.wording.lateness import is_slightly_late, lateness

FILED = -1  # the index of a call that has left, and that the schedule no longer has
_EPOCH = datetime(2000, 1, 3)  # a Monday, so that whole weeks from it are Mondays too


@lru_cache(maxsize=8192)
def to_hours(moment: datetime) -> float:
    """The chart measures time in hours."""
    return (moment - _EPOCH) / timedelta(hours=1)


def to_moment(hours: float) -> datetime:
    """From the chart's hours, to the second."""
    return _EPOCH + timedelta(seconds=round(hours * 3600))


@dataclass(frozen=True)
class Wait:
    """A time in which a ship has no crane, since those of its berth are on another ship."""

    period: int  # in which its work goes on
    start: datetime
    end: datetime


@dataclass(frozen=True)
class Level:
    """A time in which a ship has the same number of quay cranes, and at least one."""

    start: datetime
    end: datetime
    cranes: int


@dataclass(frozen=True)
class Box:
    """A call's stay at its berth, or one crane's time on it."""

    index: int  # among the schedule's calls, or `FILED`
    call: Call
    start: float
    end: float
    row: int
    lane: int
    lanes: int  # into which its run of overlapping calls divides the row
    stints: tuple[Stint, ...] = ()  # their periods are the plan's
    short: int = 0  # containers
    cannot_fit: str = ""
    bends: tuple[Bend, ...] = ()
    lateness: str = ""  # of a short ship, in words
    needs_action: bool = False  # it is late by more than the terminal tolerates
    is_pinned: bool = False
    past: tuple[Level, ...] = ()  # its cranes before a re-plan's start, as they were last planned

    @cached_property
    def levels(self) -> tuple[Level, ...]:
        """Its cranes in the plan. A count that goes on over a change of shift is one level."""
        levels: list[Level] = []
        for stint in self.stints:
            for (start, cranes), (end, _next) in pairwise((*stint.levels, (stint.end, 0))):
                if levels and (levels[-1].end, levels[-1].cranes) == (start, cranes):
                    levels[-1] = replace(levels[-1], end=end)
                elif cranes and start < end:
                    levels.append(Level(start, end, cranes))
        return tuple(levels)

    @property
    def counts(self) -> str:
        """Its cranes in order, as in `2 → 4 → 3`. A break is a 0. A ship that is done has its past ones."""
        levels = self.levels or self.past
        counts = [level.cranes for level in levels[:1]]
        for earlier, later in pairwise(levels):
            counts += [later.cranes] if earlier.end == later.start else [0, later.cranes]
        return " → ".join(map(str, counts))

    @cached_property
    def waits(self) -> tuple[Wait, ...]:
        """The breaks in its work, within a shift or over a change of shift, while it shares its berth."""
        steps = [
            (start, end, stint)
            for stint in self.stints
            for (start, cranes), (end, _next) in pairwise((*stint.levels, (stint.end, 0)))
            if cranes
        ]
        return tuple(
            Wait(after.period, stops, resumes)
            for (_start, stops, before), (resumes, _end, after) in pairwise(steps)
            if stops < resumes and after.period - before.period <= 1 and (before.shared or after.shared)
        )


@dataclass(frozen=True)
class Row:
    """One berth or one crane."""

    name: str  # of a berth or a crane
    known: bool  # to the terminal
    lanes: int


@dataclass(frozen=True)
class Use:
    """One fleet's units in one period."""

    start: datetime
    end: datetime
    manned: int
    available: int  # the units in service, or the crews that can be had if they are fewer
    in_service: int
    fleet: int
    rostered: int

    @property
    def over(self) -> bool:
        """Whether more are manned than can be had, as after a hand edit."""
        return self.manned > self.available

    def share(self, units: int) -> float:
        """Units as a part of the whole fleet, at most 1."""
        return min(1.0, units / max(1, self.fleet))


@dataclass(frozen=True)
class Scene:
    """All that one chart shows, whatever its size and zoom."""

    case: Case  # the project's, which may have changed since the plan
    plan: Plan | None
    out_of_date: bool
    rows: tuple[Row, ...]
    boxes: tuple[Box, ...]  # in order of their starts
    filed: tuple[Box, ...] = field(default=(), kw_only=True)  # of calls that only the project's past has
    past_shifts: tuple[PastShift, ...] = field(default=(), kw_only=True)

    @cached_property
    def most_cranes(self) -> int:
        """The largest count on any ship, which the profiles are drawn to the scale of."""
        return max((stint.cranes for box in self.boxes for stint in box.stints), default=6)

    @cached_property
    def longest_slip(self) -> float:
        """The most hours by which a ship is planned later than published."""
        return max((box.call.slip for box in self.boxes), default=timedelta()) / timedelta(hours=1)

    def filed_between(self, start: float, end: float) -> list[Box]:
        """Those that touch a time."""
        return [box for box in self.filed if box.start <= end and start <= box.end]

    @cached_property
    def _reach(self) -> tuple[float, ...]:
        """The latest end among the boxes up to each one."""
        return tuple(accumulate((box.end for box in self.boxes), max))

    @property
    def periods(self) -> tuple[Period, ...]:
        """The project's, which need not be the plan's."""
        return self.case.periods

    def boxes_between(self, start: float, end: float) -> list[Box]:
        """Those that touch a time, found without looking at all."""
        first, last = (
            bisect_left(self._reach, start),
            bisect_right(self.boxes, end, key=lambda box: box.start),
        )
        return [box for box in self.boxes[first:last] if box.end >= start]

    def box_of(self, call: int | None) -> Box | None:
        """A call's first box."""
        return next((box for box in self.boxes if box.index == call), None)

    def fleet_use(self, kind: Equipment, start: float, end: float) -> list[Use]:
        """In each shift of the plan or the past that touches a time."""
        if self.plan is None:
            return []
        uses = self._uses[kind]
        first = bisect_right(uses, to_moment(start), key=lambda use: use.end)
        return uses[first : bisect_right(uses, to_moment(end), key=lambda use: use.start)]

    @cached_property
    def _uses(self) -> dict[Equipment, list[Use]]:
        assert self.plan
        plan = self.plan
        terminal = plan.case.terminal
        roster = plan.case.roster
        past_until = self.past_shifts[-1].end if self.past_shifts else datetime.min
        uses: dict[Equipment, list[Use]] = {kind: [] for kind in Equipment}
        for k, kind in enumerate(Equipment):
            fleet = terminal.equipment[kind].count
            for shift in self.past_shifts:
                crews = shift[kind]
                most = max(fleet, crews.at_work)
                uses[kind].append(
                    Use(shift.start, shift.end, crews.at_work, most, fleet, fleet, crews.rostered)
                )
            for t, period in enumerate(plan.periods):
                if period.start >= past_until:
                    use = Use(
                        period.start,
                        period.end,
                        manned=int(plan.manned[t, k]),
                        available=int(roster.available[t, k]),
                        in_service=terminal.available(kind, period.start, period.end),
                        fleet=fleet,
                        rostered=int(roster.rostered[t, k]),
                    )
                    uses[kind].append(use)
        return uses

    def handovers_between(self, start: float, end: float) -> list[Handover]:
        """Those of a plan by berth, as far as their berths are still the terminal's.

        In a plan by ship they only follow from the profiles, so they are left to the crane chart.
        """
        made = self.plan.handovers if self.plan and self.plan.spans is None else ()
        berths = set(self.case.terminal.berth_names)
        first, last = (bisect_left(made, to_moment(hours), key=lambda h: h.time) for hours in (start, end))
        return [h for h in made[first:last] if h.cranes and {h.from_berth, h.to_berth} <= berths]


def periods_in(periods: tuple[Period, ...], start: float, end: float) -> range:
    """The indices of those that touch the time from `start` to `end`."""
    first = bisect_right(periods, to_moment(start), key=lambda period: period.end)
    return range(first, bisect_right(periods, to_moment(end), key=lambda period: period.start))


def build_scene(project: Project, plan: Plan | None, cannot_fit: Mapping[int, str]) -> Scene:
    """The berth chart's: a row for each berth, and a box for each call."""
    calls, known = project.case.calls, project.terminal.berth_names
    at_berth: dict[str, list[int]] = {berth: [] for berth in known}
    for index in sorted(range(len(calls)), key=lambda i: calls[i].arrival):
        at_berth.setdefault(calls[index].berth, []).append(index)
    rows, boxes = [], {}
    for row, (berth, indices) in enumerate(at_berth.items()):
        placed = list(_stack([calls[index] for index in indices]))
        rows.append(Row(berth, berth in known, max((lanes for _lane, lanes in placed), default=1)))
        for index, (lane, lanes) in zip(indices, placed, strict=True):
            start, end = to_hours(calls[index].arrival), to_hours(calls[index].departure)
            why = cannot_fit.get(index, "")
            boxes[index] = Box(index, calls[index], start, end, row, lane, lanes, cannot_fit=why)
    if plan:
        boxes |= {box.index: box for box in _with_work(boxes, calls, plan)}
    for index in pinned_calls(project):
        boxes[index] = replace(boxes[index], is_pinned=True)
    filed: dict[str, list[ShipWork]] = defaultdict(list)
    for index, work in past_work(project):
        if index == FILED:
            filed[work.call.berth].append(work)
        else:
            boxes[index] = replace(boxes[index], past=_levels_of(work))
    return Scene(
        project.case,
        plan,
        bool(plan and project.is_out_of_date(plan)),
        tuple(rows),
        tuple(sorted(boxes.values(), key=lambda box: box.start)),
        filed=tuple(box for row, berth in enumerate(at_berth) for box in _filed_boxes(filed[berth], row)),
        past_shifts=project.past.shifts,
    )


def past_work(project: Project) -> Iterator[tuple[int, ShipWork]]:
    """The work that the project's past holds, each with its call's index in the schedule or `FILED`."""
    calls = project.case.calls
    namesakes: dict[tuple[str, str], list[int]] = defaultdict(list)
    for index, call in enumerate(calls):
        namesakes[call.vessel, call.voyage].append(index)
    for work in project.past.ships:
        past = work.call
        same = namesakes.get((past.vessel, past.voyage), ())
        overlapping = (
            n for n in same if calls[n].arrival < past.departure and past.arrival < calls[n].departure
        )
        yield next(overlapping, FILED), work


def _levels_of(work: ShipWork) -> tuple[Level, ...]:
    return tuple(
        Level(step.time, later.time, step.cranes) for step, later in pairwise(work.profile) if step.cranes
    )


def _filed_boxes(works: list[ShipWork], row: int) -> Iterator[Box]:
    """For one berth's ships, in order of arrival."""
    for work, (lane, lanes) in zip(works, _stack([work.call for work in works]), strict=True):
        start = to_hours(work.call.arrival)
        yield Box(
            FILED, work.call, start, to_hours(work.call.departure), row, lane, lanes, past=_levels_of(work)
        )


def _with_work(boxes: Mapping[int, Box], calls: tuple[Call, ...], plan: Plan) -> Iterator[Box]:
    work = PlannedWork(calls, plan)
    return (work.on(boxes[index], p) for p, index in work.indices.items())


class PlannedWork:
    """A plan's work, shortfall and bends, for those of the schedule's calls that are still as planned."""

    def __init__(self, calls: tuple[Call, ...], plan: Plan) -> None:
        planned: dict[Call, list[int]] = defaultdict(list)
        for p, call in enumerate(plan.case.calls):
            planned[call].append(p)
        # From each call's index in the plan to that in the schedule.
        self.indices = {planned[call].pop(0): index for index, call in enumerate(calls) if planned.get(call)}
        self._plan = plan
        self._stints = crane_work(plan).stints
        self._short = plan.short_calls
        self._bends: dict[int, list[Bend]] = defaultdict(list)
        for bend in shown_bends(plan):
            self._bends[bend.call].append(bend)

    def on(self, box: Box, p: int) -> Box:
        """The box with the work of the plan's call `p`."""
        box = replace(box, stints=self._stints[p], bends=tuple(self._bends[p]))
        if p not in self._short:
            return box
        needs_action = not is_slightly_late(self._plan, p)
        return replace(box, short=self._short[p], lateness=lateness(self._plan, p), needs_action=needs_action)


def _stack(calls: list[Call]) -> Iterator[tuple[int, int]]:
    """For one berth's calls in order of arrival: each one's lane, and the lanes of its run of overlaps."""
    run: list[int] = []
    free_from: list[datetime] = []  # by lane
    for call in calls:
        if free_from and call.arrival >= max(free_from):
            yield from ((lane, len(free_from)) for lane in run)
            run, free_from = [], []
        lane = next((k for k, moment in enumerate(free_from) if moment <= call.arrival), len(free_from))
        free_from[lane : lane + 1] = [call.departure]
        run.append(lane)
    yield from ((lane, len(free_from)) for lane in run)
