"""The tables and the chart that compare plans and their risks."""

import math
from collections.abc import Sequence

from quayplan.core.check import check
from quayplan.core.i18n import _
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Equipment
from quayplan.core.project.project import Project
from quayplan.core.project.study_records import Risk
from quayplan.core.solvers.options import SOLVERS
from quayplan.core.studies import compare
from quayplan.core.studies.kept import compared_plans, risk_of, same_plan
from quayplan.core.studies.table import Figure, Heading, Row, StudyTable, money_heading


def comparison_table(project: Project) -> StudyTable:
    """A row for each plan, with the costs, peaks and risks by which to choose one."""
    plans = compared_plans(project)
    sound = [plan for plan in plans if not project.is_out_of_date(plan) and not _breaks_a_limit(plan)]
    cheapest = min(sound, key=lambda plan: (round(plan.unserved), plan.shift_cost), default=None)
    headings = (
        Heading(_("Plan")),
        _cost_heading(project),
        Heading(_("Over the cheapest (%)"), 1, signed=True),
        Heading(_("Unserved"), 0),
        Heading(_("Peak quay cranes"), 0),
        Heading(_("Peak AGVs"), 0),
        Heading(_("Peak yard cranes"), 0),
        Heading(_("Night work (h)"), 0),
        Heading(_("Changes between shifts"), 0),
        *_risk_headings()[:2],
        Heading(_("Note")),
    )
    rows = []
    for plan in plans:
        base = cheapest.shift_cost if cheapest and not project.is_out_of_date(plan) else 0
        entries = (
            plan.name,
            plan.shift_cost,
            100 * (plan.shift_cost / base - 1) if base else None,
            sum(plan.short_calls.values()),
            *(compare.peak(plan, kind) for kind in Equipment),
            compare.night_work(plan),
            compare.shift_changes(plan),
            *_risk_entries(risk_of(project, plan))[:2],
            plan_note(project, plan),
        )
        rows.append(Row(entries, _tone(project, plan)))
    note = _(
        "Night work is the hours of all units between 22:00 and 06:00. Changes are units added to or taken "
        "from a place at a change of shift. Ships late and delay come from the stress test."
    )
    return StudyTable(_("Alternatives"), headings, tuple(rows), notes=(note,))


def differences_table(plans: Sequence[Plan]) -> StudyTable:
    """The counts on which the plans disagree, marked where they depart from the first plan's."""
    headings = (Heading(_("Shift")), Heading(_("Equipment")), Heading(_("Berth or yard")))
    rows = tuple(
        Row(
            (cell.period.label, cell.resource.equipment.label, cell.resource.place, *cell.counts),
            marked=tuple(len(headings) + n for n, count in enumerate(cell.counts) if count != cell.counts[0]),
        )
        for cell in compare.differences(plans)
    )
    return StudyTable(_("Cells that differ"), (*headings, *(Heading(plan.name, 0) for plan in plans)), rows)


def risk_figure(project: Project) -> Figure:
    """Its table lists every plan. It draws those tested as things are now: on the same random weeks."""
    plans, rows = compared_plans(project), []
    for plan in plans:
        risk = risk_of(project, plan)
        entries = (plan.name, plan.shift_cost, *_risk_entries(risk), plan_note(project, plan))
        rows.append(
            Row(entries, _tone(project, plan) if risk and _is_current(project, plan, risk) else "muted")
        )
    headings = (Heading(_("Plan")), _cost_heading(project), *_risk_headings(), Heading(_("Note")))
    table = StudyTable(_("Stress test"), headings, tuple(rows))
    return Figure(_("Cost against risk"), table, 1, (2,), headings[2].title, by_row=True, from_zero=True)


def _is_current(project: Project, plan: Plan, risk: Risk) -> bool:
    return risk.settings == project.studies.stress and not project.is_out_of_date(plan)


def call_risk_table(plan: Plan, risk: Risk) -> StudyTable:
    """Each call's chance of leaving on time, and its delays, under one plan."""
    headings = (
        Heading(_("Vessel")),
        Heading(_("Chance on time (%)"), 0),
        Heading(_("Typical delay (min)"), 0),
        Heading(_("Bad-case delay (min)"), 0),
        Heading(_("Berth")),
        Heading(_("Departure")),
    )
    rows = tuple(
        Row(
            (
                call.label,
                math.floor(round(100 * own.on_time, 6)),  # 100 only if it never fails
                60 * own.typical_delay_hours,
                60 * own.bad_delay_hours,
                call.berth,
                call.departure,
            ),
            "bad" if own.on_time < 0.5 else "",
        )
        for call, own in zip(plan.case.calls, risk.calls, strict=True)
    )
    return StudyTable(_("Each call under “{plan}”").format(plan=plan.name), headings, rows)


def risk_verdict(project: Project, plan: Plan) -> str:
    """One plain sentence; empty if the plan has not been tested as things are now."""
    risk = risk_of(project, plan)
    if risk is None or not _is_current(project, plan, risk):
        return ""
    worst = min(range(len(risk.calls)), key=lambda call: risk.calls[call].on_time)
    if risk.calls[worst].on_time == 1:
        return _("Under “{plan}”, every ship leaves on time in every run.").format(plan=plan.name)
    return _("Under “{plan}”, {percent:.1f} % of ships leave on time. {vessel} is most at risk.").format(
        plan=plan.name, percent=100 * risk.on_time, vessel=plan.case.calls[worst].label
    )


def _cost_heading(project: Project) -> Heading:
    return money_heading(_("Shift cost"), project.terminal.currency)


def _risk_headings() -> tuple[Heading, ...]:
    return (
        Heading(_("Ships late (%)"), 1),
        Heading(_("Mean delay (min)"), 0),
        Heading(_("In a bad run (min)"), 0),
    )


def _risk_entries(risk: Risk | None) -> tuple[float | None, ...]:
    if risk is None:
        return None, None, None
    return 100 * (1 - risk.on_time), 60 * risk.mean_delay_hours, 60 * risk.bad_delay_hours


def plan_note(project: Project, plan: Plan) -> str:
    """The remarks on a plan's row: to export, out of date, or breaking a limit."""
    risk, stale = risk_of(project, plan), project.is_out_of_date(plan)
    notes = (
        (same_plan(plan, project.plan), _("To export")),
        (stale, _("Out of date")),
        (not stale and risk and not _is_current(project, plan, risk), _("Risk out of date")),
        (not stale and _breaks_a_limit(plan), _("Breaks a limit")),
    )
    return ", ".join(note for applies, note in notes if applies)


def _breaks_a_limit(plan: Plan) -> bool:
    """A solver's plan was checked when it was made, and checking all at every redraw would be slow."""
    return plan.origin.solver not in SOLVERS and bool(check(plan))


def _tone(project: Project, plan: Plan) -> str:
    if project.is_out_of_date(plan):
        return "muted"
    if plan.unserved:
        return "bad"
    return "strong" if same_plan(plan, project.plan) else ""
