"""What a reader of a plan must be told, shared by the workbook, the printed sheets and the command line."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from quayplan.core import text
from quayplan.core.check import Rule, check
from quayplan.core.errors import InputError
from quayplan.core.export import style
from quayplan.core.export.style import Style
from quayplan.core.i18n import _, ngettext
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Ending, Plan
from quayplan.core.model.schedule import Call
from quayplan.core.project.project import Project
from quayplan.core.replanning.old_plan import revision_mark
from quayplan.core.solvers.options import solver_name
from quayplan.core.wording import verdict
from quayplan.core.wording.lateness import is_slightly_late
from quayplan.core.wording.likely import times_label


def objections(plan: Plan, project: Project | None = None) -> tuple[str, ...]:
    """Why the plan should not be handed out. If it is all the same, these stand on every sheet."""
    found = []
    if project and project.is_out_of_date(plan):
        found.append(
            _("OUT OF DATE: the schedule, the terminal or the pins changed after this plan was made.")
        )
    if broken := check(plan, names=True):
        if broken[0].rule == Rule.FORM:
            raise InputError(broken[0].message)
        message = ngettext(
            "BREAKS A LIMIT: {first}", "BREAKS {count} LIMITS, the first: {first}", len(broken)
        )
        found.append(message.format(count=len(broken), first=broken[0].message))
    return tuple(found)


def cautions(case: Case) -> list[str]:
    """Where the inputs may not be the whole truth."""
    found = []
    if case.terminal.assumed:
        found.append(_("The terminal is assumed: its fleets, rates and costs are not yet your own."))
    if left_out := case.schedule.left_out:
        rows = first_few([str(row.row) for row in left_out], 10)
        message = ngettext(
            "{count} row of the schedule was left out and is not planned: row {rows}.",
            "{count} rows of the schedule were left out and are not planned: rows {rows}.",
            len(left_out),
        )
        found.append(message.format(count=len(left_out), rows=rows))
    if ignored := verdict.ignored_settings(case.terminal):
        found.append(ignored)
    return found


def first_few(entries: Sequence[str], most: int = 4) -> str:
    """A list that stays short, of things that are not ships."""
    return ", ".join([*entries[:most], "…"] if len(entries) > most else entries)


def headline_look(plan: Plan) -> Style:
    """Green, amber or red, for a band with the headline."""
    return {"good": style.GOOD, "warning": style.WARNING, "bad": style.ALARM}[verdict.tone(plan)]


def short_look(plan: Plan, call: int) -> Style:
    """Amber or red, for a cell about a short ship."""
    return replace(style.WARNING, bold=True) if is_slightly_late(plan, call) else style.BAD


def berth_label(call: Call) -> str:
    """The call's berth, with a question mark if it is assumed."""
    return f"{call.berth}?" if call.berth_assumed else call.berth


def berth_in_words(name: str) -> str:
    """A berth that has only a number, as in the study, must not be read as a count."""
    return _("Berth {name}").format(name=name) if name.rstrip("?").isdigit() else name


def ship_in_words(name: str) -> str:
    """Nor must such a ship."""
    return _("Vessel {number}").format(number=name) if name.isdigit() else name


def call_marks(case: Case) -> list[list[str]]:
    """For each call, what is a guess about it, and the departure that it has been put off from."""
    marks: list[list[str]] = [[] for _call in case.calls]
    delayed = verdict.delays(case)
    for p, call in enumerate(case.calls):
        if call.berth_assumed:
            marks[p].append(_("Berth assumed"))
        if call.counts_estimated:
            marks[p].append(_("Counts estimated"))
        if call.original and p in delayed:
            marks[p].append(_("Was to leave {time}").format(time=text.day_and_time(call.original.departure)))
    return marks


def method(plan: Plan) -> str:
    """The solver's name, or what stood in for one, and whose plan it started from."""
    origin = plan.origin
    if origin.started_from is None:
        return solver_name(origin.solver)
    message = _("{solver}, starting from an earlier plan ({earlier})")
    return message.format(solver=solver_name(origin.solver), earlier=solver_name(origin.started_from))


def ending(plan: Plan) -> str:
    """Why the search ended, as the predicate of a sentence."""
    return {
        Ending.FINISHED: _("ran to its end"),
        Ending.TIME_LIMIT: _("reached its time limit"),
        Ending.STOPPED: _("was stopped"),
    }[plan.origin.ending]


def extent(plan: Plan) -> str:
    """One line on what the plan covers: its dates, shifts, calls and containers."""
    message = _(
        "{start} to {end}  ·  shifts: {periods:,}  ·  calls: {calls:,}  ·  containers: {containers:,}"
    )
    return message.format(
        start=text.timestamp(plan.periods[0].start),
        end=text.timestamp(plan.periods[-1].end),
        periods=len(plan.periods),
        calls=len(plan.case.calls),
        containers=int(plan.case.containers.sum()),
    )


def footer(plan: Plan) -> str:
    """For the foot of every page, so that a newer print can be told from an older one."""
    made = f"Quayplan {text.timestamp(datetime.now())}"
    return " · ".join(filter(None, [made, times_label(plan.case), revision_mark(plan), plan.name]))
