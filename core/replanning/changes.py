"""What a re-plan changes for crews that were already called."""

from dataclasses import dataclass
from itertools import groupby

from quayplan.core import text
from quayplan.core.i18n import _, ngettext
from quayplan.core.model.periods import Period, periods_between
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Resource


@dataclass(frozen=True)
class Change:
    """One count that differs between the old plan and the re-plan."""

    period: Period
    resource: Resource
    old: int
    new: int

    @property
    def difference(self) -> int:
        """Units to call in, or to stand down if negative."""
        return self.new - self.old


def plan_changes(plan: Plan) -> tuple[Change, ...]:
    """The cells that differ from the old plan, by shift, up to where the old plan ended.

    Shifts and places that the new plan no longer has are included: their crews must be stood down.
    """
    replan, terminal = plan.case.replan, plan.case.terminal
    if replan is None:
        return ()
    old = {(pin.period_start, Resource(pin.equipment, pin.place)): pin.count for pin in replan.old_counts}
    columns = terminal.resources
    new = {
        (period.start, column): count
        for period, counts in zip(plan.periods, plan.allocation.tolist(), strict=True)
        for column, count in zip(columns, counts, strict=True)
    }
    first = max(replan.start, min(start for start, _column in (*old, *new)))
    every = dict.fromkeys((*columns, *(column for _start, column in old)))
    cells = (
        Change(period, column, old.get((period.start, column), 0), new.get((period.start, column), 0))
        for period in periods_between(terminal.shifts, first, replan.old_end)
        if period.start >= replan.start
        for column in every
    )
    return tuple(change for change in cells if change.difference)


def by_shift(changes: tuple[Change, ...]) -> list[tuple[Period, list[Change]]]:
    """Changes that are in time order, grouped by their period."""
    return [(period, list(group)) for period, group in groupby(changes, key=lambda change: change.period)]


def by_equipment(changes: list[Change]) -> list[str]:
    """One shift's changes, a line for each kind: `Quay cranes: B1 (2 → 3), B2 (4 → 0)`."""
    kinds = dict.fromkeys(change.resource.equipment for change in changes)
    return [
        f"{kind.label}: "
        + ", ".join(
            f"{c.resource.place} ({c.old} → {c.new})" for c in changes if c.resource.equipment == kind
        )
        for kind in kinds
    ]


def units_changed(changes: tuple[Change, ...]) -> int:
    """Units called in plus units stood down: what the change cost is paid on."""
    return sum(abs(change.difference) for change in changes)


def changes_summary(plan: Plan) -> str:
    """Sentences on when the re-plan starts and how much it changes. Empty for any other plan."""
    replan, changes = plan.case.replan, plan_changes(plan)
    if replan is None:
        return ""
    sentences = [_("Re-planned from {time}.").format(time=text.day_and_time(replan.start))]
    if changes:
        message = _("Changed cells: {cells:,}. Units added: {added:,}. Units taken off: {taken:,}.")
        added = sum(change.difference for change in changes if change.difference > 0)
        sentences.append(
            message.format(cells=len(changes), added=added, taken=units_changed(changes) - added)
        )
    else:
        sentences.append(_("Nothing changes for crews that are already called."))
    if cost := replan.change_cost * units_changed(changes):
        amount = text.money(cost, plan.case.terminal.currency)
        sentences.append(_("The changes cost {cost}, on top of the shift cost.").format(cost=amount))
    if later := sum(period.start >= max(replan.old_end, replan.start) for period in plan.periods):
        sentences.append(
            ngettext(
                "{count} shift after the old plan's end is new.",
                "{count} shifts after the old plan's end are new.",
                later,
            ).format(count=later)
        )
    return " ".join(sentences)
