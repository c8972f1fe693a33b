"""Searching harder around a short ship, by branch and bound, which can also prove that it must be short."""

from dataclasses import dataclass, replace

import numpy as np

from quayplan.core.model.arrays import Floats
from quayplan.core.solvers.by_berth.bound import unserved_bound
from quayplan.core.solvers.by_berth.ga.level import Individual, Level
from quayplan.core.solvers.by_berth.ga.mutation import short_periods
from quayplan.core.solvers.by_berth.ga.repair import Patch, changes
from quayplan.core.solvers.lp import MustEnd
from quayplan.core.solvers.mip import branch_and_bound
from quayplan.core.solvers.segment import Segment

_NODES = 200
_BOUND_NOISE = 1e-4  # containers
_LONGEST = 12  # periods
_COST_WEIGHT = 1e-3  # of the usual: enough to man no idle crane, and too little to be worth proving


@dataclass(frozen=True, eq=False)
class Rescue:
    """The periods around a ship that a point leaves short."""

    point: Floats
    periods: range


def rescues(level: Level, member: Individual, margin: int) -> list[Rescue]:
    """One for each run of periods in which the member leaves a ship short."""
    flawed = short_periods(level, member)
    found = []
    for run in np.split(flawed, np.flatnonzero(np.diff(flawed) > 1) + 1) if len(flawed) else ():
        for part in np.array_split(run, -(-len(run) // _LONGEST)):
            found.append(Rescue(member.point, range(int(part[0]) - margin, int(part[-1]) + 1 + margin)))
    return found


def apart(jobs: list[Rescue]) -> list[Rescue]:
    """Those that share no period with an earlier one. They share no call, so their bounds add up."""
    kept: list[Rescue] = []
    for job in jobs:
        if not kept or kept[-1].periods.stop <= job.periods.start:
            kept.append(job)
    return kept


def rescue(level: Level, job: Rescue, must_end: MustEnd) -> Patch | None:
    """The segment with as little unserved as a short search finds, whatever it costs."""
    v = level.model.variables
    program = replace(level.program, cost=level.program.cost * np.where(v.is_unserved, 1, _COST_WEIGHT))
    segment = Segment.of(program, job.point, v.between(job.periods.start, job.periods.stop))
    integer = np.flatnonzero(level.integer[segment.free])
    found = branch_and_bound(
        segment.reduced(), integer, _NODES, must_end, job.point[segment.free], gap=0.5
    ).point
    if found is None:
        return None
    found[integer] = found[integer].round()
    return changes(segment, job.point, found)


def least_unserved(level: Level, job: Rescue, must_end: MustEnd) -> float:
    """What no plan can avoid leaving of the calls that lie wholly in these periods, with all others away."""
    periods = np.isin(np.arange(level.model.problem.periods), job.periods)
    return max(0.0, unserved_bound(level.model, periods, must_end, level.integer, _NODES) - _BOUND_NOISE)
