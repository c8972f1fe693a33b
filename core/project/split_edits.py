"""Changes of one call that keep its totals and its split over the yards in step.

Each function gives the fields to change, for `change_call`.
"""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any

from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.model.schedule import Call, YardCounts
from quayplan.core.model.split import apportion, split_over_yards
from quayplan.core.model.terminal import Terminal, Yard, YardKind

TOTALS = ("discharge", "load", "restow")
_TOTAL_OF = {YardKind.IN: "discharge", YardKind.OUT: "load", YardKind.INOUT: "restow"}


def stated_total(call: Call) -> int:
    """The moves by the call's totals, which its split over the yards may contradict."""
    return call.discharge + call.load + call.restow


def totals_of(call: Call, terminal: Terminal) -> dict[str, int]:
    """The call's totals. Where it has only counts per yard, they are read from the yards' kinds."""
    totals = {name: getattr(call, name) for name in TOTALS}
    if not stated_total(call):
        for name, count in call.yards or ():
            totals[_total_for(name, terminal)] += count
    return totals


def counts_of(call: Call, terminal: Terminal) -> dict[str, int]:
    """Containers by yard: every yard of the terminal, then any other for which the call has some."""
    counts = dict(zip(terminal.yard_names, split_over_yards(call, terminal), strict=True))
    return counts | {name: count for name, count in call.yards or () if count}


def automatic_split(call: Call, terminal: Terminal) -> dict[str, Any]:
    """The changes that drop a call's own split and keep its totals, for the terminal to divide."""
    return {**totals_of(call, terminal), "yards": None}


def following_totals(call: Call, terminal: Terminal, changed: Mapping[str, int]) -> dict[str, Any]:
    """New totals, with the split changed to match: more discharge goes to the yards that take discharge."""
    before = totals_of(call, terminal)
    after = {**before, **changed}
    if after == before:
        return {}
    counts = counts_of(call, terminal)
    growth = Counter(_automatic(call, terminal, after))
    growth.subtract(_automatic(call, terminal, before))
    for kind in YardKind:
        yards = [yard for yard in terminal.yards if yard.kind == kind]
        _spread(counts, yards, sum(growth[yard.name] for yard in yards))
    if sum(counts.values()) != sum(after.values()):
        weights = counts if any(counts.values()) else _automatic(call, terminal, after)
        counts = dict(zip(weights, apportion(sum(after.values()), list(weights.values())), strict=True))
    return {**after, "yards": _listed(counts)}


def following_yards(call: Call, terminal: Terminal, typed: Mapping[str, int]) -> dict[str, Any]:
    """New counts for some yards, with the totals changed to match."""
    before = counts_of(call, terminal)
    after = {**before, **typed}
    if not stated_total(call):
        return {"yards": _listed(after)}
    totals = totals_of(call, terminal)
    for name, count in typed.items():
        total = _total_for(name, terminal)
        totals[total] = max(0, totals[total] + count - before.get(name, 0))
    fitted = apportion(sum(after.values()), list(totals.values()))
    return {**dict(zip(TOTALS, fitted, strict=True)), "yards": _listed(after)}


def within_totals(
    call: Call, terminal: Terminal, typed: Mapping[str, int], held: Collection[str] = ()
) -> dict[str, Any]:
    """New counts for some yards, with the difference made up by the others.

    Yards of the same kind give or take first, and those that are `held` only when no other can.
    """
    counts, total = counts_of(call, terminal) | dict(typed), stated_total(call) or call.containers
    others = [yard for yard in terminal.yards if yard.name not in typed]
    free = [yard for yard in others if yard.name not in held]
    kinds = {yard.kind for yard in terminal.yards if yard.name in typed}
    for yards in (
        [yard for yard in free if yard.kind in kinds],
        [yard for yard in free if yard.kind == YardKind.INOUT],
        free,
        others,
    ):
        _spread(counts, yards, total - sum(counts.values()))
    if sum(counts.values()) != total:
        message = _("The yards would add up to {split:,}, but the call's totals come to {total:,}.")
        raise InputError(message.format(split=sum(counts.values()), total=total))
    return {"yards": _listed(counts)}


def _spread(counts: dict[str, int], yards: Sequence[Yard], change: int) -> None:
    """Add to these yards, or take what they have, in proportion to their counts or else their shares."""
    if yards and change:
        now = [counts[yard.name] for yard in yards]
        parts = apportion(max(0, sum(now) + change), now if any(now) else [yard.share for yard in yards])
        counts.update(zip((yard.name for yard in yards), parts, strict=True))


def _automatic(call: Call, terminal: Terminal, totals: Mapping[str, Any]) -> dict[str, int]:
    return counts_of(replace(call, yards=None, **totals), terminal)


def _total_for(yard_name: str, terminal: Terminal) -> str:
    return _TOTAL_OF[next((yard.kind for yard in terminal.yards if yard.name == yard_name), YardKind.INOUT)]


def _listed(counts: Mapping[str, int]) -> YardCounts:
    return tuple(counts.items())
