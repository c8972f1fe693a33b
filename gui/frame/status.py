"""How far a project has come, in the words of the step bar."""

from quayplan.core import text
from quayplan.core.appraisal.review import review
from quayplan.core.i18n import _, ngettext
from quayplan.core.model.case import mismatches
from quayplan.core.project.project import Project
from quayplan.core.wording.verdict import headline, is_all_clear
from quayplan.gui.frame.step_bar import StepStatus


def of_schedule(project: Project) -> tuple[StepStatus, str]:
    """The Schedule step's mark, and the reason for it."""
    schedule = project.schedule
    if count := len(schedule.left_out):
        rows = ngettext("{count:,} row was left out.", "{count:,} rows were left out.", count)
        return StepStatus.ATTENTION, rows.format(count=count)
    for call in schedule.calls:
        for problem in mismatches(call, project.terminal):
            return StepStatus.ATTENTION, problem
    return StepStatus.DONE if schedule.calls else StepStatus.OPEN, ""


def of_terminal(project: Project) -> tuple[StepStatus, str]:
    """The Terminal step's mark, and the reason for it."""
    if project.terminal.assumed:
        return StepStatus.ATTENTION, _("The yards, fleets and costs are assumed. Enter your own.")
    return StepStatus.DONE, ""


def of_plan(project: Project) -> tuple[StepStatus, str]:
    """The Plan step's mark, and the reason for it."""
    if project.plan is None:
        return StepStatus.OPEN, ""
    if project.current_plan is None:
        return StepStatus.ATTENTION, _("The inputs have changed since the plan was made.")
    if broken := review(project.plan).violations:
        return StepStatus.ATTENTION, broken[0].message
    return StepStatus.DONE if is_all_clear(project.plan) else StepStatus.ATTENTION, headline(project.plan)


def summary(project: Project) -> str:
    """The terminal, the calls and their dates."""
    calls, parts = project.schedule.calls, [project.terminal.name]
    if calls:
        first, last = min(call.arrival for call in calls), max(call.departure for call in calls)
        parts.append(ngettext("{count:,} call", "{count:,} calls", len(calls)).format(count=len(calls)))
        parts.append(f"{text.day(first)} – {text.day(last)}")
    return "  ·  ".join(filter(None, parts))
