"""A terminal to start from, when there is only a schedule. Every figure here is an assumption."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import datetime, time, timedelta
from itertools import pairwise

from quayplan.core.i18n import _, pgettext
from quayplan.core.limits import MAX_UNITS
from quayplan.core.model.names import natural_key, yard_kind, yard_name
from quayplan.core.model.schedule import Call, Schedule
from quayplan.core.model.terminal import Berth, Fleet, Fleets, Shift, Terminal, Yard, YardKind

_QUAY_CRANE_RATE, _AGV_RATE, _YARD_CRANE_RATE = 28.0, 5.5, 15.0  # moves an hour
_AGVS_PER_QUAY_CRANE = 6
_YARD_CRANES_PER_QUAY_CRANE = 3
# The fleet follows the schedule only within what a real quay has, so that a mistyped count or date
# shows as a shortfall instead of as a huge terminal.
_FEWEST_PER_BERTH, _MOST_PER_BERTH = 3, 6
_FEWEST_PER_VESSEL, _MOST_PER_VESSEL = 6, 10
_SHIFT = timedelta(hours=8)
_A_DAY_SHIFT = datetime(2000, 1, 1, 6)


def starter_terminal(schedule: Schedule) -> Terminal:
    """The schedule's berths and yards, with a fleet that can work every ship at an even pace."""
    calls = schedule.calls
    berths = sorted({call.berth for call in calls}, key=lambda name: (natural_key(name), name))
    berths = berths or ["1", "2", "3"]
    yards, paces = _yards(calls), [_pace(call) for call in calls]
    most = max(_MOST_PER_BERTH * len(berths), _MOST_PER_VESSEL)
    cranes = min(max(_busiest_shift(calls, paces), _FEWEST_PER_BERTH * len(berths)), most)
    yard_cranes = max(
        _YARD_CRANES_PER_QUAY_CRANE * cranes,
        math.ceil(cranes * _QUAY_CRANE_RATE / _YARD_CRANE_RATE) + len(yards),  # each yard rounds up
    )
    return Terminal(
        name=_("Starter terminal"),
        berths=tuple(Berth(name) for name in berths),
        yards=yards,
        equipment=Fleets(
            quay_crane=Fleet(min(cranes, MAX_UNITS), _QUAY_CRANE_RATE, 200, 10),
            agv=Fleet(min(_AGVS_PER_QUAY_CRANE * cranes, MAX_UNITS), _AGV_RATE, 15, 2),
            yard_crane=Fleet(min(yard_cranes, MAX_UNITS), _YARD_CRANE_RATE, 50, 5),
        ),
        shifts=(
            Shift(pgettext("shift", "Day"), _shift_start(0)),
            Shift(pgettext("shift", "Evening"), _shift_start(1), cost_factor=1.15),
            Shift(pgettext("shift", "Night"), _shift_start(2), cost_factor=1.5),
        ),
        max_cranes_per_vessel=math.ceil(max([_FEWEST_PER_VESSEL, *paces])),
        transshipment_share=0.3,
        assumed=True,
    )


def _shift_start(index: int) -> time:
    return (_A_DAY_SHIFT + index * _SHIFT).time()


def _yards(calls: Sequence[Call]) -> tuple[Yard, ...]:
    named = dict.fromkeys(name for call in calls for name, _count in call.yards or ())
    if named:
        return tuple(Yard(name, yard_kind(name)) for name in named)
    return tuple(Yard(yard_name(kind, number), kind) for kind in YardKind for number in range(1, 5))


def _pace(call: Call) -> float:
    """The quay cranes that would finish the call just as it leaves."""
    hours = (call.departure - call.arrival) / timedelta(hours=1)
    return min(call.containers / hours / _QUAY_CRANE_RATE, _MOST_PER_VESSEL)


def _busiest_shift(calls: Sequence[Call], paces: Sequence[float]) -> int:
    """The most quay cranes in any shift, when each berth is manned for its busiest moment in it."""
    changes: dict[str, dict[datetime, float]] = defaultdict(lambda: defaultdict(float))
    for call, pace in zip(calls, paces, strict=True):
        changes[call.berth][call.arrival] += pace
        changes[call.berth][call.departure] -= pace
    total: Counter[int] = Counter()
    for at_berth in changes.values():
        manned: Counter[int] = Counter()
        pace = 0.0
        for start, end in pairwise(sorted(at_berth)):
            pace += at_berth[start]
            if cranes := math.ceil(pace - 1e-6):
                for shift in range((start - _A_DAY_SHIFT) // _SHIFT, -((_A_DAY_SHIFT - end) // _SHIFT)):
                    manned[shift] = max(manned[shift], cranes)
        total.update(manned)
    return max(total.values(), default=0)
