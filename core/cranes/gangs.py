"""The manned quay cranes of each period before they have names.

Cranes cannot pass each other, so the counts alone say where the first, second, … gang along the rail is
at each moment.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np

from quayplan.core.model.arrays import Ints
from quayplan.core.model.case import Case
from quayplan.core.model.handovers import cranes_over_time
from quayplan.core.model.rail import Handover


@dataclass(frozen=True, eq=False)
class Gangs:
    """One period's gangs, in order along the rail."""

    times: tuple[datetime, ...]  # the period's start, each hand-over time, and any that was asked for
    berths: Ints  # (times, gangs) where each one is from that time on

    def ready_at(self, berth: int, moment: datetime, delay: timedelta) -> int:
        """How many gangs are at a berth, without those that are still on their way there."""
        now, then = (max(0, bisect_right(self.times, time) - 1) for time in (moment, moment - delay))
        return int((self.berths[then : now + 1] == berth).all(axis=0).sum())


def gangs_by_period(
    case: Case, allocation: Ints, handovers: Iterable[Handover], further_times: Iterable[datetime] = ()
) -> list[Gangs]:
    """Each period's gangs. Of a hand-over that has more cranes than its berth, those go that are there."""
    names, periods = case.terminal.berth_names, case.periods
    made = [
        handover
        for handover in handovers
        if handover.cranes
        and {handover.from_berth, handover.to_berth} <= set(names)
        and periods[0].start <= handover.time < periods[-1].end
    ]
    moments: list[dict[datetime, Ints]] = [{} for _period in periods]
    for time, t, cranes in cranes_over_time(case, allocation, made):
        ends = np.maximum.accumulate(np.clip(np.cumsum(cranes), 0, cranes.sum()))
        moments[t][time] = np.repeat(np.arange(len(names)), np.diff(ends, prepend=0))
    for time in further_times:
        known = moments[case.period_at(time)]
        known[time] = known[max(earlier for earlier in known if earlier <= time)]
    moments = [dict(sorted(known.items())) for known in moments]
    return [Gangs(tuple(berths), np.array(list(berths.values()))) for berths in moments]
