"""One plan's risk, and what it amounts to in words, for the window, the workbook and the command line."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from quayplan.core import text
from quayplan.core.files.records import encode
from quayplan.core.i18n import _
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Plan
from quayplan.core.project.project import Project
from quayplan.core.project.study_records import MEASURED, Lateness, Risk, StressSettings
from quayplan.core.studies.fingerprint import plan_fingerprint
from quayplan.core.studies.kept import risk_of, with_risks
from quayplan.core.studies.progress import Tracker
from quayplan.core.studies.simulate import stress_test
from quayplan.core.studies.stress.draws import goes_by_lead

_NAMED = 3  # ships that a sentence names
_WORTH_NAMING = 0.05  # the least chance of being held
_REMEMBERED = 32
_recent: dict[tuple[str, StressSettings], Risk] = {}  # undo and export need not test a plan again


def plan_risk(project: Project, plan: Plan, should_stop: Callable[[], bool] | None = None) -> Risk | None:
    """The plan's risk under the project's assumptions, tested now unless it is known. None after Stop."""
    settings = project.studies.stress
    stored = risk_of(project, plan)
    if stored and stored.settings == settings:
        return stored
    key = (plan_fingerprint(plan), settings)
    if key in _recent:
        return _recent[key]
    risk = stress_test(plan, settings, Tracker(should_stop=should_stop) if should_stop else None)
    if risk:
        if len(_recent) >= _REMEMBERED:
            _recent.clear()
        _recent[key] = risk
    return risk


def with_known_risk(project: Project) -> Project:
    """For display: the project with the risk that `plan_risk` has found for its plan, if it has."""
    risk = project.plan and _recent.get((plan_fingerprint(project.plan), project.studies.stress))
    return with_risks(project, [risk]) if risk else project


def percent(share: float) -> str:
    """A chance in whole percent, which reads as none or all only if it is."""
    if 0 < share < 0.01 or 0.99 < share < 1:
        return "<1" if share < 0.5 else ">99"
    return f"{100 * share:.0f}"


def risk_line(plan: Plan, risk: Risk) -> str:
    """One sentence: how many ships are held, and what the extra crews are expected to cost."""
    if risk.extra_cost is None:
        return _("Stress test with nobody reacting: {percent} % of ships leave late.").format(
            percent=percent(risk.held)
        )
    return _(
        "Stress test: {percent} % of ships are held beyond their stay, and catching up adds about {cost}."
    ).format(percent=percent(risk.held), cost=rough_money(risk.extra_cost, plan.case.terminal.currency))


def rough_money(amount: float, currency: str) -> str:
    """An average over random runs, to three figures."""
    return text.money(float(f"{amount:.3g}"), currency)


def most_at_risk(plan: Plan, risk: Risk) -> list[tuple[int, float]]:
    """The few calls that are most often held, worst first, each with its chance."""
    chances = [(call, round(risk.calls[call].held, 4)) for call in range(len(plan.case.calls))]
    return sorted((pair for pair in chances if pair[1] >= _WORTH_NAMING), key=lambda pair: -pair[1])[:_NAMED]


def at_risk_line(plan: Plan, risk: Risk) -> str:
    """The ships most at risk by name; empty when none is worth naming."""
    ships = [f"{plan.case.calls[call].label} ({percent(held)} %)" for call, held in most_at_risk(plan, risk)]
    return _("Most at risk: {ships}.").format(ships=", ".join(ships)) if ships else ""


def lateness_note(settings: StressSettings, case: Case) -> str:
    """How late ships are taken to be, and what that rests on."""
    if goes_by_lead(case, settings):
        rows = "; ".join(_lateness_at(row, settings) for row in settings.lateness_by_lead)
        return _("Ships arrive late by how far ahead they were published: {rows}.").format(rows=rows)
    figures = _("{late:g} % of ships arrive late, by {hours:g} h on average.").format(
        late=settings.late_percent, hours=settings.late_hours
    )
    for row in MEASURED:
        if (row.late_percent, row.late_hours) == (settings.late_percent, settings.late_hours):
            credit = _(
                "Lateness is as on Busan New Port's public berth schedules, published {ahead}. "
                "The sample is small: {calls} calls."
            )
            return f"{figures} {credit.format(ahead=_lead_label(row), calls=row.calls)}"
    return figures


def _lead_label(row: Lateness) -> str:
    labels = {"1d": _("up to 24 hours ahead"), "3d": _("1 to 3 days ahead"), "7d": _("3 to 7 days ahead")}
    return labels[row.ahead]


def _lateness_at(row: Lateness, settings: StressSettings) -> str:
    if row in settings.own_lateness:
        words = _("{ahead}, {late:g} % by {hours:g} h ({count} forecasts here)")
    else:
        words = _("{ahead}, {late:g} % by {hours:g} h ({count} calls at Busan New Port)")
    return words.format(ahead=_lead_label(row), late=row.late_percent, hours=row.late_hours, count=row.calls)


def assumptions(settings: StressSettings, case: Case) -> str:
    """The stress test's settings in words, to stand beside its results."""
    return _(
        "Assumptions: {lateness} Rates vary by {rate:g} %. "
        "A unit breaks down in {breakdown:g} % of its shifts, for {repair:g} h. On time means within "
        "{tolerance:g} min. {runs:,} runs, seed {seed}."
    ).format(
        lateness=lateness_note(settings, case),
        rate=settings.rate_percent,
        breakdown=settings.breakdown_percent,
        repair=settings.repair_hours,
        tolerance=settings.tolerance_minutes,
        runs=settings.runs,
        seed=settings.seed,
    )


def with_own_lateness(project: Project, lateness: tuple[Lateness, ...]) -> Project:
    """The project with what the terminal's history shows, for its stress test."""
    stress = replace(project.studies.stress, own_lateness=lateness)
    return replace(project, studies=replace(project.studies, stress=stress))


def stress_rules(settings: StressSettings) -> str:
    """The stress test's rules, in words for the planner."""
    if settings.reacts:
        return _(
            "A late ship keeps its length of stay, and the next ship at its berth waits. Spare and standby "
            "crews go to ships that are behind, and from the next shift extra crews are called at their "
            "price. A ship that is still unfinished is held. One run in twenty is worse than the bad case."
        )
    return _(
        "Delay counts from the scheduled departure. A ship that is unfinished by then is finished on "
        "overtime, which is not costed, and the next ship at its berth waits. Typical is the median run; "
        "one run in twenty is worse than the bad case."
    )


def risk_json(plan: Plan, risk: Risk) -> dict[str, Any]:
    """The `risk` field of the command line's JSON."""
    return {
        "on_time": risk.on_time,
        "held": round(risk.held, 4),
        "extra_cost": risk.extra_cost,
        "bad_extra_cost": risk.bad_extra_cost,
        "mean_delay_hours": risk.mean_delay_hours,
        "bad_delay_hours": risk.bad_delay_hours,
        "mean_wait_hours": risk.mean_wait_hours,
        "calls": [
            {"vessel": call.vessel, "voyage": call.voyage, "berth": call.berth, **encode(own)}
            for call, own in zip(plan.case.calls, risk.calls, strict=True)
        ],
    }
