"""Where a newer file gives no berth or no counts, what is already known stands."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from quayplan.core.model.schedule import Call


def with_gaps_filled(
    newer: Sequence[Call], mine: Mapping[int, Call], berths: Sequence[str]
) -> tuple[Call, ...]:
    """`mine` has the current version of those newer calls that have one, by their index.

    Only what was imported or guessed before is filled in, so the user's edits remain edits.
    """
    calls = [
        _filled(call, mine[j].original or mine[j]) if j in mine else call for j, call in enumerate(newer)
    ]
    typed = {j: call.berth for j, call in mine.items() if not call.berth_assumed and calls[j].berth_assumed}
    loose = [j for j, call in enumerate(calls) if call.berth_assumed and j not in typed]
    placed = {
        j: typed.get(j, call.berth) for j, call in enumerate(calls) if j in typed or not call.berth_assumed
    }

    def is_free(berth: str, call: Call) -> bool:
        there = (calls[j] for j, taken in placed.items() if taken == berth)
        return not any(other.arrival < call.departure and call.arrival < other.departure for other in there)

    # Ships keep their assumed berths while these are free, and first those whose times have not changed.
    loose.sort(key=lambda j: (j not in mine or mine[j].arrival != calls[j].arrival, calls[j].arrival))
    for j in loose:
        if j in mine and is_free(calls[j].berth, calls[j]):
            placed[j] = calls[j].berth
    for j in sorted(set(loose) - set(placed), key=lambda j: (calls[j].arrival, j)):
        placed[j] = next((b for b in (newer[j].berth, *berths) if is_free(b, calls[j])), newer[j].berth)
        calls[j] = replace(calls[j], berth=placed[j])
    return tuple(calls)


def _filled(call: Call, known: Call) -> Call:
    call = replace(call, service=call.service or known.service, length=call.length or known.length)
    if call.berth_assumed:
        call = replace(call, berth=known.berth, berth_assumed=known.berth_assumed)
    if known.containers and (call.counts_estimated or not call.containers):
        counts = ("discharge", "load", "restow", "yards", "counts_estimated")
        call = replace(call, **{name: getattr(known, name) for name in counts})
    return call
