"""The measures by which plans are set side by side."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, time, timedelta

import numpy as np

from quayplan.core.model.periods import Period
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Equipment, Resource

_NIGHT_BEGINS = time(22)
_NIGHT_LASTS = timedelta(hours=8)


def night_hours(period: Period) -> float:
    """Its hours between 22:00 and 06:00."""
    evening = datetime.combine(period.start.date(), _NIGHT_BEGINS)
    nights = (evening + timedelta(days=days) for days in (-1, 0, 1))
    overlaps = (min(period.end, night + _NIGHT_LASTS) - max(period.start, night) for night in nights)
    return sum(max(0.0, overlap / timedelta(hours=1)) for overlap in overlaps)


def night_work(plan: Plan) -> float:
    """Hours at night, summed over all manned units."""
    return float(plan.allocation.sum(axis=1) @ np.array([night_hours(period) for period in plan.periods]))


def peak(plan: Plan, kind: Equipment) -> int:
    """The most units of one kind that are manned in any period."""
    return int(plan.units(kind).sum(axis=1).max())


def has_lower_peaks(plan: Plan, other: Plan) -> bool:
    """In at least one fleet, and higher in none."""
    rises = [peak(plan, kind) - peak(other, kind) for kind in Equipment]
    return min(rises) < 0 and max(rises) <= 0


def shift_changes(plan: Plan) -> int:
    """Units added to or taken from a place, from each shift to the next."""
    return int(np.abs(np.diff(plan.allocation, axis=0)).sum())


def share_different(plan: Plan, other: Plan) -> float:
    """Of the cells that either plan of one case mans."""
    manned = int(np.count_nonzero(plan.allocation + other.allocation))
    return float(np.count_nonzero(plan.allocation != other.allocation) / max(manned, 1))


@dataclass(frozen=True)
class Difference:
    """A count on which the compared plans disagree."""

    period: Period
    resource: Resource
    counts: tuple[int, ...]  # one for each plan


def differences(plans: Sequence[Plan]) -> list[Difference]:
    """The cells on which the plans disagree, in order of time. A plan mans no cell that it lacks."""
    periods = sorted({p.start: p for plan in plans for p in plan.periods}.values(), key=lambda p: p.start)
    columns = list(dict.fromkeys(column for plan in plans for column in plan.case.terminal.resources))
    rows = {period.start: t for t, period in enumerate(periods)}
    counts = np.zeros((len(periods), len(columns), len(plans)), dtype=np.int64)
    for k, plan in enumerate(plans):
        own_columns = [columns.index(column) for column in plan.case.terminal.resources]
        counts[:, :, k][np.ix_([rows[p.start] for p in plan.periods], own_columns)] = plan.allocation
    return [
        Difference(periods[t], columns[c], tuple(counts[t, c].tolist()))
        for t, c in np.argwhere((counts != counts[:, :, :1]).any(axis=2))
    ]
