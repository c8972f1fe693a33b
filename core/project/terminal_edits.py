"""Edits of the terminal's general figures, fleets and outages, and what all its edits share."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from itertools import count
from typing import Any, TypeVar

from quayplan.core.assumptions.starter import starter_terminal
from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.instance.fleet_size import with_fleet_count
from quayplan.core.model.case import Case
from quayplan.core.model.periods import periods_between
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Equipment, Fleets, Outage, Terminal
from quayplan.core.model.validation import require_name
from quayplan.core.project.project import Project
from quayplan.core.project.rail_references import on_terminal
from quayplan.core.text import plain

T = TypeVar("T")
_NO_PLAN_DEPENDS_ON = {"name", "currency", "late_tolerance_minutes"}


def change_terminal(project: Project, **changes: Any) -> Project:
    """Set fields of the terminal. Its name, currency and tolerance of delay leave plans up to date."""
    terminal = replace(project.terminal, **changes)
    if terminal != project.terminal and changes.keys() <= _NO_PLAN_DEPENDS_ON:
        return relabel(project, lambda case: replace(case, terminal=replace(case.terminal, **changes)))
    return use_terminal(project, terminal)


def use_terminal(project: Project, terminal: Terminal) -> Project:
    """Put another terminal in place. Hand-overs and told cranes stay where they fit it."""
    return project if terminal == project.terminal else _on_case(project, on_terminal(project.case, terminal))


def _on_case(project: Project, case: Case) -> Project:
    return replace(
        project,
        terminal=case.terminal,
        schedule=case.schedule,
        pins=case.pins,
        replan=case.replan,
        handover_pins=case.handover_pins,
        ship_pins=case.ship_pins,
    )


def confirm_terminal(project: Project) -> Project:
    """Accept the assumed figures as they are. Plans that were made with them stay up to date."""
    assumed = project.terminal
    confirmed = replace(assumed, assumed=False)
    return relabel(
        project, lambda case: replace(case, terminal=confirmed) if case.terminal == assumed else case
    )


def relabel(
    project: Project, change: Callable[[Case], Case], of_plan: Callable[[Plan], Plan] = lambda plan: plan
) -> Project:
    """Make a change that alters no figure, in the inputs and in the plans, so that none goes out of date.

    `of_plan` makes it in the rest of a plan whose case it has changed.
    """

    def carried(plan: Plan) -> Plan:
        case = change(plan.case)
        return plan if case is plan.case else of_plan(replace(plan, case=case))

    return replace(
        _on_case(project, change(project.case)),
        plan=project.plan and carried(project.plan),
        kept=tuple(map(carried, project.kept)),
    )


def change_fleet(project: Project, index: int, **changes: Any) -> Project:
    """Set fields of a fleet. `index` counts in the order of `Equipment`. A blank or repeated name is refused.

    An assumed terminal becomes the user's own once all three sizes and hourly costs have been entered.
    """
    kind, before = list(Equipment)[index], project.terminal
    if "name" in changes:
        project = _rename_fleet(project, kind, (changes.pop("name") or "").strip())
    terminal = project.terminal
    if "count" in changes:
        terminal = with_fleet_count(terminal, kind, changes.pop("count"))
    terminal = _with_fleet(terminal, kind, **changes)
    if terminal.assumed:
        guess = starter_terminal(project.schedule).equipment
        if _all_entered(terminal.equipment, guess) and not _all_entered(before.equipment, guess):
            terminal = replace(terminal, assumed=False)
    return use_terminal(project, terminal)


def _with_fleet(terminal: Terminal, kind: Equipment, **changes: Any) -> Terminal:
    fleets = terminal.equipment
    return replace(terminal, equipment=replace(fleets, **{kind: replace(fleets[kind], **changes)}))


def _all_entered(fleets: Fleets, guess: Fleets) -> bool:
    pairs = ((fleets[kind], guess[kind]) for kind in Equipment)
    return all(own.count != other.count and own.cost_per_hour != other.cost_per_hour for own, other in pairs)


def _rename_fleet(project: Project, kind: Equipment, typed: str) -> Project:
    require_name(typed)
    if plain(typed) in (plain(project.terminal.label(other)) for other in Equipment if other != kind):
        raise InputError(_("The name “{name}” is already in use.").format(name=typed))
    name = None if typed == kind.label else typed
    return relabel(project, lambda case: replace(case, terminal=_with_fleet(case.terminal, kind, name=name)))


def add_outage(project: Project, today: date) -> Project:
    """One quay crane out for the first shift of the schedule."""
    start = min((call.arrival for call in project.schedule.calls), default=datetime.combine(today, time(12)))
    period = periods_between(project.terminal.shifts, start, start + timedelta(minutes=1))[0]
    outage = Outage(Equipment.QUAY_CRANE, 1, period.start, period.end)
    return change_terminal(project, outages=(*project.terminal.outages, outage))


def change_outage(project: Project, index: int, **changes: Any) -> Project:
    """What is not given makes way: a start that is moved past the end takes the end along, and so on.

    An outage that names its crane is of that one quay crane.
    """
    outage, terminal = project.terminal.outages[index], project.terminal
    if changes.get("crane"):
        changes = {"equipment": Equipment.QUAY_CRANE, "units": 1, **changes}
        if (changes["equipment"], changes["units"]) != (Equipment.QUAY_CRANE, 1):
            raise InputError(_("Only an outage of one quay crane can name it. Add a line for each crane."))
    elif changes.get("equipment", outage.equipment) != outage.equipment or changes.get("units", 1) != 1:
        changes.setdefault("crane", None)
    if changes.get("equipment", Equipment.YARD_CRANE) != Equipment.YARD_CRANE:
        changes.setdefault("group", None)
    crane, berth = changes.get("crane", outage.crane), changes.get("stuck_at", outage.stuck_at)
    reach = dict(zip(terminal.crane_names, terminal.crane_reaches, strict=True)).get(crane or "", ())
    if berth not in (None, *(terminal.berth_names[b] for b in reach)) and changes.setdefault(
        "stuck_at", None
    ):
        text = _("Crane {name} does not reach a berth called “{berth}”.").format(name=crane, berth=berth)
        raise InputError(text if crane else _("Choose the crane that is stuck first."))
    if changes.get("start", outage.start) >= outage.end:
        changes.setdefault("end", changes["start"] + (outage.end - outage.start))
    return change_terminal(project, outages=changed_at(project.terminal.outages, index, changes))


def remove_outage(project: Project, index: int) -> Project:
    """Make the units of one outage available again."""
    return change_terminal(project, outages=without(project.terminal.outages, index))


def changed_at(items: tuple[Any, ...], index: int, changes: dict[str, Any]) -> tuple[Any, ...]:
    """The records, with fields of the one at `index` replaced."""
    return (*items[:index], replace(items[index], **changes), *items[index + 1 :])


def without(items: tuple[T, ...], index: int) -> tuple[T, ...]:
    """The items, less the one at `index`."""
    return items[:index] + items[index + 1 :]


def moved(items: tuple[T, ...], index: int, target: int) -> tuple[T, ...]:
    """The items with one of them moved, so that it ends up at `target`."""
    rest = without(items, index)
    return (*rest[:target], items[index], *rest[target:])


def unused_names(pattern: str, taken: Collection[str], first: int = 1) -> Iterator[str]:
    """The pattern with its `{number}` counted up, skipping the names that are taken."""
    names = (pattern.replace("{number}", str(number)) for number in count(first))
    return (name for name in names if name not in taken)


def require_free(name: str, taken: Collection[str]) -> None:
    """Raise `InputError` if the name is in use."""
    if name in taken:
        raise InputError(_("The name “{name}” is already in use.").format(name=name))
