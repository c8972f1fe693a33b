"""A request to solve some periods of a plan again, in words that every model understands."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from datetime import timedelta

import numpy as np

from quayplan.core.instance.limits import Limit
from quayplan.core.model.arrays import Bools
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Plan

AROUND = timedelta(hours=24)  # on each side of a stay: neighbours may move their work this far to make room


@dataclass(frozen=True, eq=False)
class SegmentTask:
    """Finish `calls` by changing only `periods`, and leave no ship with more containers than before.

    The answer stays close to the given plan, and keeps the case's pins and its past.
    """

    plan: Plan
    case: Case  # the plan's own, or one with a change that might help: the same calls, in the same order
    calls: Collection[int]
    periods: Bools  # (periods of `case`,)
    # The limits that may be passed, each by at most so many units. A unit costs its `Limit.price`.
    elastic: Mapping[Limit, float] = field(default_factory=dict)

    @staticmethod
    def around(plan: Plan, case: Case, calls: Collection[int], margin: timedelta = AROUND) -> SegmentTask:
        """The task for the periods around the calls' stays."""
        return SegmentTask(plan, case, calls, periods_around(case, calls, margin))


def periods_around(case: Case, calls: Collection[int], margin: timedelta = AROUND) -> Bools:
    """The periods within `margin` of any of the calls' stays."""
    near = np.zeros(len(case.periods), dtype=np.bool_)
    for call in (case.calls[number] for number in calls):
        first = max(case.period_at(call.arrival - margin), 0)
        last = case.period_at(call.departure + margin - timedelta(microseconds=1))
        near[first : last + 1] = True
    return near
