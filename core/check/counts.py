"""The counts of a plan by berth, held against the limits, the landside work and the pins."""

from collections.abc import Iterator

from quayplan.core.check.inputs import has_begun, is_running, landside
from quayplan.core.check.limits import Limits, moment_label, too_few_for_landside
from quayplan.core.check.quay import Quay
from quayplan.core.check.violation import Rule, Violation
from quayplan.core.i18n import _
from quayplan.core.model.case import Pin
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Resource


def broken_limits(plan: Plan, quay: Quay) -> Iterator[Violation]:
    """Limits that are passed when a shift starts, or after a hand-over."""
    terminal = plan.case.terminal
    first_yard = 2 * len(terminal.berths)
    limits = Limits(terminal)
    for t, (period, counts) in enumerate(zip(plan.periods, plan.allocation.tolist(), strict=True)):
        yield from _along_the_quay(plan, quay, limits, t)
        if has_begun(plan.case, period.start):
            continue
        for i in range(len(terminal.yards)):
            if counts[first_yard + i] < landside(plan.case, i, period) - 1e-9:
                yield too_few_for_landside(plan, t, (first_yard + i,))
        for limit in (*limits.fleets(period), *limits.groups(period), *limits.yards):
            if (used := sum(counts[c] for c in limit.columns)) > limit.most:
                yield limit.broken(period.label, t, used)


def _along_the_quay(plan: Plan, quay: Quay, limits: Limits, t: int) -> Iterator[Violation]:
    """Each limit once, when it is first passed. In a shift under way, only what makes it worse counts."""
    period = plan.periods[t]
    moments = quay.moments(t)
    short_runs: list[set[int]] = []
    for limit in limits.along_the_quay(quay.reach(t)):
        if any(run <= set(limit.columns) for run in short_runs):
            continue
        allowed = limit.most
        for moment, cranes in moments.items():
            used = sum(cranes[b] for b in limit.columns)
            if has_begun(plan.case, moment):
                allowed = max(allowed, used)
            elif used > allowed:
                yield limit.broken(moment_label(period, moment), t, used)
                if limit.rule == Rule.REACH:
                    short_runs.append(set(limit.columns))
                break


def broken_pins(plan: Plan, pins: tuple[Pin, ...]) -> Iterator[Violation]:
    """Cells that differ from their pin, or in a re-plan's past from the old plan.

    The running shift of a plan by ship may have more, since it can put its idle crews to work.
    """
    replan = plan.case.replan
    terminal = plan.case.terminal

    def cells(counts: tuple[Pin, ...]) -> dict[tuple[object, Resource], int]:
        return {(pin.period_start, Resource(pin.equipment, pin.place)): pin.count for pin in counts}

    pinned = cells(pins)
    old = cells(replan.old_counts if replan else ())
    for t, period in enumerate(plan.periods if pinned or replan else ()):
        past = has_begun(plan.case, period.start)
        may_rise = plan.spans is not None and is_running(plan.case, period)
        for c, column in enumerate(terminal.resources):
            wanted = old.get((period.start, column), 0) if past else pinned.get((period.start, column))
            if wanted is not None and may_rise and plan.allocation[t, c] > wanted:
                continue
            if wanted is not None and plan.allocation[t, c] != wanted:
                message = _("{period}: {what} at {place} must stay at {count}.").format(
                    period=period.label,
                    what=terminal.label(column.equipment),
                    place=column.place,
                    count=wanted,
                )
                yield Violation(Rule.PIN, message, t, (c,))
