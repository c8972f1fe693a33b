"""Changing a plan's counts by hand, and saying what that did."""

from collections.abc import Mapping
from dataclasses import replace

from quayplan.core import text
from quayplan.core.i18n import _
from quayplan.core.limits import MAX_UNITS
from quayplan.core.model.plan import Origin, Plan
from quayplan.core.model.validation import require_range
from quayplan.core.project.pins import Cell, is_past, pin
from quayplan.core.project.project import Project
from quayplan.core.solvers.evaluate import evaluate

_NAMED = 3  # ships that a sentence names


def set_counts(project: Project, counts: Mapping[Cell, int]) -> Project:
    """Put counts into the plan and work out what it then serves. A pinned cell's pin follows its count.

    With no plan that is up to date, the counts are pinned for the next one. The past is left alone.
    """
    for count in counts.values():
        require_range(_("Count"), count, 0, MAX_UNITS)
    if project.plan is None or project.is_out_of_date(project.plan):
        return pin(project, counts)
    case, allocation = project.case, project.plan.allocation.copy()
    changes = {cell: n for cell, n in counts.items() if n != allocation[cell] and not is_past(case, cell[0])}
    if not changes:
        return project
    for cell, count in changes.items():
        allocation[cell] = count
    project = pin(project, {cell: changes[cell] for cell in changes.keys() & case.cells(case.pins)})
    assert project.plan is not None
    origin = Origin(lower_bound=project.plan.origin.lower_bound)
    return replace(project, plan=evaluate(project.plan.case, allocation, origin))


def effect(before: Plan, after: Plan) -> str:
    """What a change of counts did to the cost and to the ships, in sentences."""
    change = after.shift_cost - before.shift_cost
    amount = text.money(abs(change), after.case.terminal.currency)
    if abs(change) < 0.005:
        sentences = [_("Your change leaves the shift cost as it was.")]
    elif change > 0:
        sentences = [_("Your change adds {amount} to the shift cost.").format(amount=amount)]
    else:
        sentences = [_("Your change takes {amount} off the shift cost.").format(amount=amount)]
    was_short, is_short = before.short_calls, after.short_calls
    if fallen := [call for call in is_short if call not in was_short]:
        sentences.append(_("Now short: {ships}.").format(ships=_names(after, fallen)))
    if rescued := [call for call in was_short if call not in is_short]:
        sentences.append(_("Now on time: {ships}.").format(ships=_names(after, rescued)))
    return " ".join(sentences)


def _names(plan: Plan, calls: list[int]) -> str:
    ships = ", ".join(plan.case.calls[call].label for call in calls[:_NAMED])
    if len(calls) > _NAMED:
        return _("{ships} and {count} more").format(ships=ships, count=len(calls) - _NAMED)
    return ships
