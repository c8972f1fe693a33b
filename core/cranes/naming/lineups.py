"""From counts to the names of the cranes at each berth."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from quayplan.core.cranes.naming.search import improved
from quayplan.core.cranes.naming.stages import Stage, stages_of
from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.model.derived import derived
from quayplan.core.model.plan import Plan
from quayplan.core.model.rail import Lineup

MOST_CRANES_SEARCHED = 100  # more than any rail holds: beyond it, each berth takes the nearest cranes


@derived
def lineups_of(plan: Plan) -> tuple[Lineup, ...]:
    """A plan's manned quay cranes by name, at the start of each period and at each hand-over time.

    Names that have been told stay wherever they fit. Where the counts break a limit, a berth has fewer
    names than cranes.
    """
    case = plan.case
    names = case.terminal.crane_names
    berths = len(case.terminal.berths)
    stages = stages_of(plan, plan.told or (case.replan.old_lineups if case.replan else ()))
    homes = _homes(stages, len(names), berths)
    cranes = [_nearest(stage, homes) for stage in stages]
    if 0 < len(names) <= MOST_CRANES_SEARCHED:
        cranes = improved(stages, cranes, len(names), berths, by_ship=plan.spans is not None)
    lineups = []
    for stage, manned in zip(stages, cranes, strict=True):
        named = tuple(names[crane] for crane in manned.tolist())
        for time, at in zip(stage.times, stage.berths, strict=True):
            ends = np.searchsorted(at, range(berths + 1)).tolist()
            lineups.append(Lineup(time, tuple(named[ends[b] : ends[b + 1]] for b in range(berths))))
    return tuple(lineups)


def with_names_of(plan: Plan, shown: Plan | None) -> Plan:
    """The plan that replaces `shown`, with the cranes' names as they were wherever those still fit.

    The first plan of a re-plan has them from its case already.
    """
    if shown is None or shown.case.replan != plan.case.replan:
        return plan
    same_quay = shown.case.terminal.berth_names == plan.case.terminal.berth_names
    overlap = shown.periods[0].start < plan.periods[-1].end and plan.periods[0].start < shown.periods[-1].end
    return replace(plan, told=lineups_of(shown)) if same_quay and overlap else plan


def _homes(stages: Sequence[Stage], fleet: int, berths: int) -> Floats:  # (berths,)
    """The middle of each berth's part of the fleet, when that is shared out by their busiest shifts."""
    peaks = np.max([np.bincount(stage.berths[0], minlength=berths) for stage in stages], axis=0)
    return (np.cumsum(peaks) - peaks / 2) * fleet / max(1, peaks.sum())


def _nearest(stage: Stage, homes: Floats) -> Ints:  # (gangs,)
    """Each gang's crane: as told if the counts agree, and else as near its berth's home as fits."""
    at, order = stage.berths[0], np.arange(stage.berths.shape[1])
    middle = (np.searchsorted(at, at) + np.searchsorted(at, at, side="right")) / 2
    wanted = np.round(homes[at] - middle) + order
    if len(stage.told) and len(told := np.flatnonzero(stage.told[0] >= 0)) == len(at):
        wanted = told
    place = np.clip(np.searchsorted(stage.in_service, wanted), stage.first, stage.stop - 1)
    return stage.in_service[np.maximum.accumulate(place - order) + order]
