"""The tables and the chart that compare plans and their risks."""

import math
from collections.abc import Sequence

from quayplan.core.i18n import _
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Equipment
from quayplan.core.project.project import Project
from quayplan.core.project.study_records import Risk
from quayplan.core.solvers.rank import rank_of
from quayplan.core.studies import compare
from quayplan.core.studies.kept import breaks_a_limit, compared_plans, is_current, risk_of, same_plan
from quayplan.core.studies.recommendation import recommendation
from quayplan.core.studies.risk import at_risk_line, risk_line
from quayplan.core.studies.table import Figure, Heading, Row, StudyTable, bends_note, money_heading


def comparison_table(project: Project) -> StudyTable:
    """A row for each plan, with the costs, risks and peaks by which to choose one."""
    plans = compared_plans(project)
    sound = [plan for plan in plans if not project.is_out_of_date(plan) and not breaks_a_limit(plan)]
    cheapest = min(sound, key=rank_of, default=None)
    bends = any(plan.bent for plan in plans)
    risks = 3 if project.studies.stress.reacts else 2
    headings = (
        Heading(_("Plan")),
        _cost_heading(project),
        Heading(_("Over the cheapest (%)"), 1, signed=True),
        Heading(_("Unserved"), 0),
        *[Heading(_("Against the rules"), 0)] * bends,
        *_risk_headings(project)[:risks],
        *(Heading(_("{fleet} at peak").format(fleet=project.terminal.label(kind)), 0) for kind in Equipment),
        Heading(_("Night work (h)"), 0),
        Heading(_("Changes between shifts"), 0),
        Heading(_("Note")),
    )
    rows = []
    for plan, remarks in zip(plans, plan_notes(project, plans), strict=True):
        base = cheapest.shift_cost if cheapest and not project.is_out_of_date(plan) else 0
        entries = (
            plan.name,
            plan.shift_cost,
            100 * (plan.shift_cost / base - 1) if base else None,
            sum(plan.short_calls.values()),
            *[plan.bent] * bends,
            *_risk_entries(project, plan)[:risks],
            *(compare.peak(plan, kind) for kind in Equipment),
            compare.night_work(plan),
            compare.shift_changes(plan),
            remarks,
        )
        rows.append(Row(entries, _tone(project, plan)))
    notes = (
        _("Ships held and the extra cost, of crews that are called to catch up, come from the stress test.")
        if project.studies.stress.reacts
        else _("Ships late and delay come from the stress test, with nobody reacting."),
        _(
            "Night work is the hours of all units between 22:00 and 06:00. Changes are units added to or "
            "taken from a place at a change of shift."
        ),
        *[bends_note()] * bends,
    )
    return StudyTable(_("Alternatives"), headings, tuple(rows), notes=notes)


def differences_table(plans: Sequence[Plan]) -> StudyTable:
    """The counts on which the plans disagree, marked where they depart from the first plan's."""
    headings = (Heading(_("Shift")), Heading(_("Equipment")), Heading(_("Berth or yard")))
    label = plans[0].case.terminal.label
    rows = tuple(
        Row(
            (cell.period.label, label(cell.resource.equipment), cell.resource.place, *cell.counts),
            marked=tuple(len(headings) + n for n, count in enumerate(cell.counts) if count != cell.counts[0]),
        )
        for cell in compare.differences(plans)
    )
    return StudyTable(_("Cells that differ"), (*headings, *(Heading(plan.name, 0) for plan in plans)), rows)


def risk_figure(project: Project) -> Figure:
    """Its table lists every plan. It draws those tested as things are now: on the same random weeks."""
    plans = compared_plans(project)
    rows = []
    for plan, remarks in zip(plans, plan_notes(project, plans), strict=True):
        risk = risk_of(project, plan)
        tone = _tone(project, plan) if risk and is_current(project, plan, risk) else "muted"
        rows.append(Row((plan.name, plan.shift_cost, *_risk_entries(project, plan), remarks), tone))
    headings = (Heading(_("Plan")), _cost_heading(project), *_risk_headings(project), Heading(_("Note")))
    table = StudyTable(_("Stress test"), headings, tuple(rows))
    cost = 4 if project.studies.stress.reacts else 1
    return Figure(_("Cost against risk"), table, cost, (2,), headings[2].title, by_row=True, from_zero=True)


def call_risk_table(plan: Plan, risk: Risk) -> StudyTable:
    """Each call's chance of leaving on time, and its delays, under one plan."""
    headings = (
        Heading(_("Vessel")),
        Heading(_("Chance held (%)") if risk.settings.reacts else _("Chance on time (%)"), 0),
        Heading(_("Typical delay (min)"), 0),
        Heading(_("Bad-case delay (min)"), 0),
        Heading(_("Berth")),
        Heading(_("Departure")),
    )
    chances = [math.floor(round(100 * own.on_time, 6)) for own in risk.calls]  # 100 only if it never fails
    rows = tuple(
        Row(
            (
                call.label,
                100 - chance if risk.settings.reacts else chance,
                60 * own.typical_delay_hours,
                60 * own.bad_delay_hours,
                call.berth,
                call.departure,
            ),
            "bad" if own.on_time < 0.5 else "",
        )
        for call, own, chance in zip(plan.case.calls, risk.calls, chances, strict=True)
    )
    return StudyTable(_("Each call under “{plan}”").format(plan=plan.name), headings, rows)


def risk_verdict(project: Project, plan: Plan) -> str:
    """The plan's risk in words; empty if the plan has not been tested as things are now."""
    risk = risk_of(project, plan)
    if risk is None or not is_current(project, plan, risk):
        return ""
    if all(call.on_time == 1 for call in risk.calls) and not risk.extra_cost:
        return _("Under “{plan}”, every ship leaves on time in every run.").format(plan=plan.name)
    return f"{risk_line(plan, risk)}\n{at_risk_line(plan, risk)}".rstrip()


def _cost_heading(project: Project) -> Heading:
    return money_heading(_("Shift cost"), project.terminal.currency)


def _risk_headings(project: Project) -> tuple[Heading, ...]:
    delay = Heading(_("Mean delay (min)"), 0)
    if not project.studies.stress.reacts:
        return Heading(_("Ships late (%)"), 1), delay, Heading(_("In a bad run (min)"), 0)
    return (
        Heading(_("Ships held (%)"), 1),
        money_heading(_("Expected extra cost")),
        money_heading(_("Expected total")),
        money_heading(_("Extra cost, bad case")),
        delay,
        Heading(_("Wait for the berth (min)"), 0),
    )


def _risk_entries(project: Project, plan: Plan) -> tuple[float | None, ...]:
    """The two kinds of test mean different things, so a result of the other kind is not shown."""
    risk = risk_of(project, plan)
    if risk is None or risk.settings.reacts != project.studies.stress.reacts:
        return (None,) * len(_risk_headings(project))
    held = 100 * risk.held
    delay = 60 * risk.mean_delay_hours
    if not risk.settings.reacts:
        return held, delay, 60 * risk.bad_delay_hours
    extra = risk.extra_cost or 0
    wait = risk.mean_wait_hours or 0
    return held, extra, plan.shift_cost + extra, risk.bad_extra_cost, delay, 60 * wait


def plan_notes(project: Project, plans: Sequence[Plan]) -> list[str]:
    """The remarks on each plan's row: recommended, to export, out of date, or breaking a limit."""
    advice = recommendation(project)
    remarks = []
    for plan in plans:
        risk = risk_of(project, plan)
        stale = project.is_out_of_date(plan)
        notes = (
            (advice and same_plan(plan, advice.chosen.plan), _("Recommended")),
            (same_plan(plan, project.plan), _("To export")),
            (stale, _("Out of date")),
            (not stale and risk and not is_current(project, plan, risk), _("Risk out of date")),
            (not stale and breaks_a_limit(plan), _("Breaks a limit")),
        )
        remarks.append(", ".join(note for applies, note in notes if applies))
    return remarks


def _tone(project: Project, plan: Plan) -> str:
    if project.is_out_of_date(plan):
        return "muted"
    if plan.unserved:
        return "bad"
    return "strong" if same_plan(plan, project.plan) else ""
