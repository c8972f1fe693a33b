"""Where a newer file gives no berth, no departure or no counts, what is already known stands."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from quayplan.core.assumptions.berthing import assume_berths
from quayplan.core.model.schedule import Call


def with_gaps_filled(
    newer: Sequence[Call], mine: Mapping[int, Call], berths: Sequence[str]
) -> tuple[Call, ...]:
    """`mine` has the current version of those newer calls that have one, by their index.

    Only what was imported or guessed before is filled in, so the user's edits remain edits. A ship keeps its
    assumed berth while that is free, and otherwise gets another of `berths`.
    """
    calls = [
        _filled(call, mine[j].original or mine[j]) if j in mine else call for j, call in enumerate(newer)
    ]
    typed = {j: call.berth for j, call in mine.items() if calls[j].berth_assumed and not call.berth_assumed}
    loose = {j for j, call in enumerate(calls) if call.berth_assumed and j not in typed}
    if not loose:
        return tuple(calls)
    standing = [
        replace(call, berth="" if j in loose else typed.get(j, call.berth)) for j, call in enumerate(calls)
    ]
    placed = assume_berths(standing, berths, wishes={j: calls[j].berth for j in loose if j in mine})
    return tuple(placed[j] if j in loose else call for j, call in enumerate(calls))


def _filled(call: Call, known: Call) -> Call:
    call = replace(call, service=call.service or known.service, length=call.length or known.length)
    if call.berth_assumed:
        call = replace(call, berth=known.berth, berth_assumed=known.berth_assumed)
    if call.stay_estimated and not known.stay_estimated:
        stay = known.departure - known.arrival  # its length holds even if the ship now comes later
        call = replace(call, departure=call.arrival + stay, stay_estimated=False)
    if known.containers and (call.counts_estimated or not call.containers):
        counts = ("discharge", "load", "restow", "yards", "counts_estimated")
        call = replace(call, **{name: getattr(known, name) for name in counts})
    return call
