"""What the berth chart draws, worked out once for each change of the project."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import cached_property, lru_cache
from itertools import accumulate

from quayplan.core.model.periods import Period
from quayplan.core.model.plan import Plan
from quayplan.core.model.schedule import Call
from quayplan.core.model.terminal import Equipment
from quayplan.core.project.project import Project
from quayplan.core.project.review import Stint, review

_EPOCH = datetime(2000, 1, 3)  # a Monday, so that whole weeks from it are Mondays too


@lru_cache(maxsize=8192)
def to_hours(moment: datetime) -> float:
    """The chart measures time in hours."""
    return (moment - _EPOCH) / timedelta(hours=1)


def to_moment(hours: float) -> datetime:
    return _EPOCH + timedelta(hours=hours)


@dataclass(frozen=True)
class Box:
    index: int  # among the schedule's calls
    call: Call
    start: float
    end: float
    row: int
    lane: int
    lanes: int  # into which its run of overlapping calls divides the row
    stints: tuple[Stint, ...] = ()  # their periods are the plan's
    short: int = 0  # containers
    cannot_fit: str = ""


@dataclass(frozen=True)
class Row:
    berth: str
    known: bool  # to the terminal
    lanes: int


@dataclass(frozen=True)
class Use:
    """One fleet's units in one period."""

    period: Period
    manned: int
    available: int
    fleet: int

    @property
    def over(self) -> bool:
        return self.manned > self.available

    def share(self, units: int) -> float:
        return min(1.0, units / max(1, self.fleet))


@dataclass(frozen=True)
class Scene:
    project: Project
    plan: Plan | None
    out_of_date: bool
    rows: tuple[Row, ...]
    boxes: tuple[Box, ...]  # in order of arrival
    reach: tuple[float, ...] = field(repr=False)  # the latest end among the boxes up to each one

    @property
    def periods(self) -> tuple[Period, ...]:
        return self.project.case.periods

    def boxes_between(self, start: float, end: float) -> list[Box]:
        first, last = bisect_left(self.reach, start), bisect_right(self.boxes, end, key=lambda box: box.start)
        return [box for box in self.boxes[first:last] if box.end >= start]

    def box_of(self, call: int | None) -> Box | None:
        return next((box for box in self.boxes if box.index == call), None)

    def fleet_use(self, kind: Equipment, periods: range) -> list[Use]:
        """In each of these periods of the plan."""
        return self._uses[kind][periods.start : periods.stop] if self.plan else []

    @cached_property
    def _uses(self) -> dict[Equipment, list[Use]]:
        assert self.plan
        plan, terminal = self.plan, self.plan.case.terminal
        return {
            kind: [
                Use(p, manned, terminal.available(kind, p.start, p.end), terminal.equipment[kind].count)
                for p, manned in zip(plan.periods, plan.units(kind).sum(axis=1).tolist(), strict=True)
            ]
            for kind in Equipment
        }


def periods_in(periods: tuple[Period, ...], start: float, end: float) -> range:
    """The indices of those that touch the time from `start` to `end`."""
    first = bisect_right(periods, to_moment(start), key=lambda period: period.end)
    return range(first, bisect_right(periods, to_moment(end), key=lambda period: period.start))


def build_scene(project: Project, plan: Plan | None, cannot_fit: Mapping[int, str]) -> Scene:
    calls, known = project.schedule.calls, project.terminal.berth_names
    at_berth: dict[str, list[int]] = {berth: [] for berth in known}
    for index in sorted(range(len(calls)), key=lambda i: calls[i].arrival):
        at_berth.setdefault(calls[index].berth, []).append(index)
    work = _work_by_call(calls, plan) if plan else {}
    rows, boxes = [], []
    for row, (berth, indices) in enumerate(at_berth.items()):
        placed = list(_stack([calls[index] for index in indices]))
        rows.append(Row(berth, berth in known, max((lanes for _lane, lanes in placed), default=1)))
        for index, (lane, lanes) in zip(indices, placed, strict=True):
            call, (stints, short) = calls[index], work.get(index, ((), 0))
            start, end = to_hours(call.arrival), to_hours(call.departure)
            boxes.append(
                Box(index, call, start, end, row, lane, lanes, stints, short, cannot_fit.get(index, ""))
            )
    boxes.sort(key=lambda box: box.start)
    reach = tuple(accumulate((box.end for box in boxes), max))
    return Scene(project, plan, bool(plan and project.is_out_of_date(plan)), tuple(rows), tuple(boxes), reach)


def _work_by_call(calls: tuple[Call, ...], plan: Plan) -> dict[int, tuple[tuple[Stint, ...], int]]:
    """The plan's work and shortfall for those calls that are still as they were planned."""
    planned: dict[Call, list[int]] = defaultdict(list)
    for p, call in enumerate(plan.case.calls):
        planned[call].append(p)
    stints, short = review(plan).stints, plan.short_calls
    matches = ((index, planned[call].pop(0)) for index, call in enumerate(calls) if planned.get(call))
    return {index: (stints[p], short.get(p, 0)) for index, p in matches}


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
