"""Container counts for calls that have none yet, and stays for those that have only counts.

An estimate is a pace, in moves for each hour at the berth, times the stay. The pace is that of the closest
calls that have real counts: the vessel's own, else those of its service, else all of them.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from datetime import timedelta

from quayplan.core.limits import MAX_CONTAINERS_PER_CALL
from quayplan.core.model.names import natural_key
from quayplan.core.model.schedule import Call, Schedule
from quayplan.core.model.split import apportion
from quayplan.core.model.validation import require_range

USUAL_MOVES_PER_HOUR = 70.0  # of a stay; four of Busan's schedules show 71 to 87
MOST_MOVES_PER_HOUR = 1000

_MOVES_PER_CRANE_HOUR = 14.0  # of the stay, for each crane that could work the ship
_LONGEST_WORK = 60.0  # hours; a ship that stays longer is mostly lying idle
_SHORTEST_STAY = 6.0  # hours; mooring, lashing and papers take their time however few the boxes
_LAST_CALLS = 3  # of a vessel


def estimate_counts(
    schedule: Schedule, history: Iterable[Call] = (), moves_per_hour: float | None = None
) -> Schedule:
    """Gives counts to every call that has none, and marks them as estimates.

    `history` holds further calls to learn from, such as those before the chosen date range. `moves_per_hour`
    is the pace of a ship whose vessel and service have no counted call; by default that of all counted calls.
    """
    require_range("moves_per_hour", moves_per_hour, 1, MOST_MOVES_PER_HOUR)
    experience = _Experience([*history, *schedule.calls], moves_per_hour)
    calls = (experience.estimated(call) if call.uncounted else call for call in schedule.calls)
    return replace(schedule, calls=tuple(calls))


def estimate_stay(call: Call, moves_per_hour: float | None = None) -> Call:
    """The call with a departure that leaves whole hours for its containers, marked as an estimate."""
    pace = _within_crane_limit(moves_per_hour or USUAL_MOVES_PER_HOUR, call)
    hours = min(max(call.containers / pace, _SHORTEST_STAY), _LONGEST_WORK)
    return replace(call, departure=call.arrival + timedelta(hours=math.ceil(hours)), stay_estimated=True)


def without_estimate(call: Call) -> Call:
    """The call as it was before its counts were estimated."""
    if not call.counts_estimated:
        return call
    original = call.original and without_estimate(call.original)
    return replace(call, discharge=0, load=0, restow=0, yards=None, counts_estimated=False, original=original)


def usual_pace(calls: Iterable[Call]) -> float:
    """Moves for each hour of stay, over the calls that have real counts. With none, a usual figure."""
    counted = _counted(calls)
    return _pace(counted) if counted else USUAL_MOVES_PER_HOUR


class _Experience:
    def __init__(self, calls: Iterable[Call], moves_per_hour: float | None) -> None:
        counted = sorted(_counted(calls), key=lambda call: call.arrival)
        self._by_vessel = _grouped(counted, lambda call: call.vessel)
        self._by_service = {
            service: (_pace(own), _mix(own))
            for service, own in _grouped(counted, lambda call: call.service).items()
        }
        self._overall = moves_per_hour or usual_pace(counted), _mix(counted)

    def estimated(self, call: Call) -> Call:
        pace, mix = self._pace_and_mix(call)
        moves = min(max(1, round(pace * _hours(call))), MAX_CONTAINERS_PER_CALL)
        guess = _with_estimate(call, *apportion(moves, mix))
        if call.original and call.original.uncounted:  # or a newer file would take it for the user's edit
            guess = replace(guess, original=_with_estimate(call.original, *apportion(moves, mix)))
        return guess

    def _pace_and_mix(self, call: Call) -> tuple[float, list[int]]:
        if own := self._by_vessel.get(natural_key(call.vessel)):
            closest = [other for other in own if other.arrival < call.arrival][-_LAST_CALLS:] or own[:1]
            return _pace(closest), _mix(closest)
        if service := self._by_service.get(natural_key(call.service)):
            return service
        pace, mix = self._overall
        return _within_crane_limit(pace, call), mix


def _within_crane_limit(pace: float, call: Call) -> float:
    cranes = call.crane_limit(None)
    return min(pace, cranes * _MOVES_PER_CRANE_HOUR) if cranes else pace


def _with_estimate(call: Call, discharge: int, load: int, restow: int) -> Call:
    return replace(call, discharge=discharge, load=load, restow=restow, yards=None, counts_estimated=True)


def _counted(calls: Iterable[Call]) -> list[Call]:
    return list(dict.fromkeys(call for call in calls if call.containers and not call.counts_estimated))


def _grouped(calls: Sequence[Call], name: Callable[[Call], str]) -> dict[object, list[Call]]:
    groups: dict[object, list[Call]] = defaultdict(list)
    for call in filter(name, calls):
        groups[natural_key(name(call))].append(call)
    return groups


def _hours(call: Call) -> float:
    return min((call.departure - call.arrival) / timedelta(hours=1), _LONGEST_WORK)


def _pace(calls: Sequence[Call]) -> float:
    return sum(call.containers for call in calls) / sum(map(_hours, calls))


def _mix(calls: Sequence[Call]) -> list[int]:
    """The weights of discharge, load and restow."""
    totals = [sum(getattr(call, name) for call in calls) for name in ("discharge", "load", "restow")]
    return totals if any(totals) else [1, 1, 0]
