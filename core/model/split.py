"""The split of a call's totals over the yards."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

from quayplan.core.model.schedule import Call
from quayplan.core.model.terminal import Terminal, YardKind


def apportion(total: int, weights: Sequence[float]) -> list[int]:
    """Share a whole number by largest remainder. Ties go to the earlier place; no weight at all is even."""
    ratios = [
        float(weight).as_integer_ratio() for weight in (weights if any(weights) else [1] * len(weights))
    ]
    scale = max(below for _above, below in ratios)  # powers of two, so the largest is a common multiple
    whole = [above * (scale // below) for above, below in ratios]
    quotas = [divmod(total * weight, sum(whole)) for weight in whole]
    parts = [part for part, _rest in quotas]
    for place in sorted(range(len(parts)), key=lambda i: -quotas[i][1])[: total - sum(parts)]:
        parts[place] += 1
    return parts


def split_over_yards(call: Call, terminal: Terminal) -> list[int]:
    """The call's containers for each of the terminal's yards, in their order."""
    if call.yards is not None:
        given = dict(call.yards)
        return [given.get(yard.name, 0) for yard in terminal.yards]
    share = Fraction(str(terminal.transshipment_share))
    discharged, loaded = (int(share * count + Fraction(1, 2)) for count in (call.discharge, call.load))
    work: Counter[tuple[int, ...]] = Counter()
    work[_yards_for(YardKind.IN, terminal)] += call.discharge - discharged
    work[_yards_for(YardKind.OUT, terminal)] += call.load - loaded
    work[_yards_for(YardKind.INOUT, terminal)] += discharged + loaded + call.restow
    counts = [0] * len(terminal.yards)
    for yards, total in work.items():
        for yard, part in zip(yards, apportion(total, [terminal.yards[i].share for i in yards]), strict=True):
            counts[yard] += part
    return counts


def _yards_for(kind: YardKind, terminal: Terminal) -> tuple[int, ...]:
    for wanted in (kind, YardKind.INOUT):
        if yards := tuple(i for i, yard in enumerate(terminal.yards) if yard.kind == wanted):
            return yards
    return tuple(range(len(terminal.yards)))
