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
from quayplan.core.model.working_rules import USUAL_HANDOVER_MINUTES, USUAL_RULES

_QUAY_CRANE_RATE = 28.0  # moves an hour
_AGV_RATE = 5.5
_YARD_CRANE_RATE = 15.0
_AGVS_PER_QUAY_CRANE = 6
_YARD_CRANES_PER_QUAY_CRANE = 3
# The fleet follows the schedule only within what a real quay has, so that a mistyped count or date
# shows as a shortfall instead of as a huge terminal.
_FEWEST_PER_BERTH = 3
_MOST_PER_BERTH = 6
_FEWEST_PER_VESSEL = 6
_MOST_PER_VESSEL = 10
_MARGINS = tuple(timedelta(minutes=minutes) for minutes in (60, 45, 30, 15, 0))  # at each end of a stay
_SHIFT = timedelta(hours=8)
_A_DAY_SHIFT = datetime(2000, 1, 1, 6)


def starter_terminal(schedule: Schedule) -> Terminal:
    """The schedule's berths and yards, with the usual rules and a fleet that can work every ship evenly.

    Each stay has an hour's margin at either end, or less where a ship could not be finished within that.
    """
    calls = schedule.calls
    berths = sorted({call.berth for call in calls}, key=lambda name: (natural_key(name), name))
    berths = berths or ["1", "2", "3"]
    yards = _yards(calls)
    margin = _margin(calls)
    needed = _busiest_shift(calls, margin)
    for_margins = max(0, needed - _busiest_shift(calls, timedelta()))
    most = max(_MOST_PER_BERTH * len(berths), _MOST_PER_VESSEL) + for_margins
    cranes = min(max(needed, _FEWEST_PER_BERTH * len(berths)), most)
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
        max_cranes_per_vessel=math.ceil(max([_FEWEST_PER_VESSEL, *(_pace(call, margin) for call in calls)])),
        start_margin_minutes=margin / timedelta(minutes=1),
        finish_margin_minutes=margin / timedelta(minutes=1),
        working_rules=USUAL_RULES,
        handover_minutes=USUAL_HANDOVER_MINUTES,
        transshipment_share=0.3,
        assumed=True,
    )


def _shift_start(index: int) -> time:
    return (_A_DAY_SHIFT + index * _SHIFT).time()


def _yards(calls: Sequence[Call]) -> tuple[Yard, ...]:
    if named := _yard_names(calls):
        return tuple(Yard(name, yard_kind(name)) for name in named)
    return tuple(Yard(yard_name(kind, number), kind) for kind in YardKind for number in range(1, 5))


def _yard_names(calls: Sequence[Call]) -> list[str]:
    """In the order of the file's columns. Each call has them in that order, but lacks its blank ones."""
    earlier: dict[str, set[str]] = {}  # for each yard, those that stand before it in some call
    for call in calls:
        row = [name for name, _count in call.yards or ()]
        for place, name in enumerate(row):
            earlier.setdefault(name, set()).update(row[max(place - 1, 0) : place])
    names: list[str] = []
    while earlier:
        names.append(min(earlier, key=lambda name: bool(earlier[name] & earlier.keys())))
        del earlier[names[-1]]
    return names


def _margin(calls: Sequence[Call]) -> timedelta:
    """The longest that costs no ship its finish. One that could not be finished anyway has no say."""
    possible = [call for call in calls if call.containers and _can_be_finished(call, timedelta())]
    return next(margin for margin in _MARGINS if all(_can_be_finished(call, margin) for call in possible))


def _can_be_finished(call: Call, margin: timedelta) -> bool:
    return call.containers <= _crane_moves(call, margin) * _crane_limit(call)


def _crane_limit(call: Call) -> int:
    return min(call.crane_limit(_MOST_PER_VESSEL) or 0, _MOST_PER_VESSEL)


def _crane_moves(call: Call, margin: timedelta) -> float:
    """What one quay crane can move between the margins."""
    return (call.departure - call.arrival - 2 * margin) / timedelta(hours=1) * _QUAY_CRANE_RATE


def _pace(call: Call, margin: timedelta) -> float:
    """The quay cranes that would finish the call just in time, as far as they fit on the ship."""
    moves = _crane_moves(call, margin)
    return min(call.containers / moves, _crane_limit(call)) if moves > 0 else 0.0


def _busiest_shift(calls: Sequence[Call], margin: timedelta) -> int:
    """The most quay cranes in any shift, when each berth is manned for its busiest moment in it."""
    changes: dict[str, dict[datetime, float]] = defaultdict(lambda: defaultdict(float))
    for call in calls:
        pace = _pace(call, margin)
        changes[call.berth][call.arrival + margin] += pace
        changes[call.berth][call.departure - margin] -= pace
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
