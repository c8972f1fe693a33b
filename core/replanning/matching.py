"""Which call of one schedule is which call of another."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from datetime import datetime, timedelta

from quayplan.core.model.schedule import Call
from quayplan.core.text import plain

SAME_VOYAGE = timedelta(days=60)  # voyage numbers come round again
SAME_VESSEL = timedelta(hours=84)  # half the week after which most services call again
SAME_VESSEL_AFTER_SAILING = timedelta(hours=24)


def match_calls(old: Sequence[Call], new: Sequence[Call]) -> dict[int, int]:
    """The index in `new` for each old call that has one. Edited calls are known by what was imported.

    The surest evidence goes first, and within it the nearest arrival.
    """
    old, new = ([call.original or call for call in calls] for calls in (old, new))
    evidence = _Evidence(old, new)
    by_key: dict[Hashable, list[int]] = defaultdict(list)
    for j, call in enumerate(new):
        for key in _keys(call):
            by_key[key].append(j)
    candidates = sorted(
        (rank, abs(call.arrival - new[j].arrival), call.berth != new[j].berth, i, j)
        for i, call in enumerate(old)
        for key in _keys(call)
        for j in by_key[key]
        if abs(call.arrival - new[j].arrival) <= SAME_VOYAGE and (rank := evidence.rank(call, new[j]))
    )
    matches: dict[int, int] = {}
    taken: set[int] = set()
    for *_order, i, j in candidates:
        if i not in matches and j not in taken:
            matches[i] = j
            taken.add(j)
    return matches


def _keys(call: Call) -> Iterator[Hashable]:
    yield "vessel", plain(call.vessel)
    yield _window(call)
    if call.voyage:
        yield "voyage", plain(call.voyage)


def _window(call: Call) -> Hashable:
    return None if call.berth_assumed else call.berth, call.arrival, call.departure


class _Evidence:
    def __init__(self, old: Sequence[Call], new: Sequence[Call]) -> None:
        self.in_both = {plain(call.vessel) for call in old} & {plain(call.vessel) for call in new}
        self.first_arrival = min((call.arrival for call in new), default=datetime.min)

    def rank(self, old: Call, new: Call) -> int | None:
        """1 is the surest; `None` means that these are two calls."""
        apart = abs(old.arrival - new.arrival)
        voyages = bool(old.voyage and new.voyage)
        voyage = voyages and plain(old.voyage) == plain(new.voyage)
        if plain(old.vessel) != plain(new.vessel):
            # Another spelling, or another ship on the same voyage. Carriers' numbers such as 001E repeat.
            renamed = not self.in_both & {plain(old.vessel), plain(new.vessel)}
            if voyage and (_window(old) == _window(new) or (renamed and apart <= SAME_VESSEL)):
                return 2
            return 4 if renamed and not voyages and _window(old) == _window(new) else None
        if voyage:
            return 1
        if old.arrival < new.departure and new.arrival < old.departure and (old.vessel or not voyages):
            return 3  # one ship is not alongside twice at once, whatever its voyage is now called
        sailed = old.departure <= self.first_arrival < new.arrival  # the file begins after it had left
        return 3 if not voyages and apart <= (SAME_VESSEL_AFTER_SAILING if sailed else SAME_VESSEL) else None
