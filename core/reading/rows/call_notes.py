"""What is worth saying about calls that were read without fault."""

from collections.abc import Collection
from datetime import timedelta
from itertools import pairwise

from quayplan.core.i18n import N_
from quayplan.core.model.schedule import Call
from quayplan.core.reading.cells.cell import excerpt
from quayplan.core.reading.cells.moments import LONG_STAY
from quayplan.core.reading.common.notes import Notes

_FAR, _TOO_FAR = timedelta(days=150), timedelta(days=800)
_MOST_STRAYS = 5
_FEWEST_TO_COMPARE = 5  # berths
_MANY_BERTHS = 20
_FASTEST = 280  # moves an hour on one ship, as from ten cranes that never stop
_MANY_CONTAINERS = 30_000  # the largest ships hold about half as many


def note_calls(calls: dict[int, Call], notes: Notes, *, counted: bool) -> None:
    """`calls` are by row. Without `counted`, the file has no counts at all, which is said elsewhere."""
    in_order = sorted(calls, key=lambda row: calls[row].arrival)
    last_to_leave: dict[str, int] = {}  # by berth
    for row in in_order:
        call = calls[row]
        before = last_to_leave.setdefault(call.berth, row)
        if before != row and call.arrival < calls[before].departure:
            notes.tell(N_("Overlaps an earlier call at its berth, and will share its cranes."), row)
        if call.departure > calls[before].departure:
            last_to_leave[call.berth] = row
        if counted and not call.containers:
            notes.tell(N_("No moves yet."), row)
        if call.departure - call.arrival > LONG_STAY:
            notes.doubt(N_("The stay is longer than {days} days. Check the dates."), row, days=LONG_STAY.days)
        if call.containers > _MANY_CONTAINERS:
            notes.doubt(N_("More containers than any ship holds. Check the counts."), row)
    paces = [
        c.containers / ((c.departure - c.arrival) / timedelta(hours=1))
        for c in calls.values()
        if c.containers
    ]
    if len(paces) > 2 and 3 * sum(pace > _FASTEST for pace in paces) >= len(paces):
        notes.doubt(N_("The counts are too high for the stays. Check that they are containers, not tonnes."))
    for group in _groups(calls, _FAR)[:-1]:
        for row in group:
            notes.doubt(N_("Months away from the other calls. Check the year."), row)


def note_berths(calls: Collection[Call], known: Collection[str], notes: Notes) -> None:
    """Ships come and go at a few berths. `known` are those of the user's terminal, which need no doubt."""
    named = [call.berth for call in calls if not call.berth_assumed and call.berth not in known]
    berths = len(set(named))
    if berths >= _FEWEST_TO_COMPARE and berths >= len(calls) * (0.5 if berths > _MANY_BERTHS else 0.75):
        notes.doubt(
            N_("There are {berths} berths for {calls} calls, such as “{name}”. Check the berth column."),
            berths=f"{berths:,}",
            calls=f"{len(calls):,}",
            name=excerpt(named[0]),
        )


def mistyped_years(calls: dict[int, Call]) -> list[int]:
    """The rows of the few calls that lie so far from all others that no plan could hold them too."""
    *others, main = _groups(calls, _TOO_FAR)
    strays = [row for group in others for row in group]
    return strays if len(strays) <= min(_MOST_STRAYS, len(main) / 3) else []


def _groups(calls: dict[int, Call], gap: timedelta) -> list[list[int]]:
    """The rows, parted wherever no ship arrives for so long. The largest group is last."""
    in_order = sorted(calls, key=lambda row: calls[row].arrival)
    groups = [in_order[:1]]
    for before, row in pairwise(in_order):
        if calls[row].arrival - calls[before].arrival > gap:
            groups.append([])
        groups[-1].append(row)
    return sorted(groups, key=len)
