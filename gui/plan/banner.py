"""The two lines that the Plan page leads with, in each state that it can be in."""

from dataclasses import dataclass

from quayplan.core.appraisal.review import review
from quayplan.core.i18n import _, ngettext
from quayplan.core.model.plan import Ending, Plan
from quayplan.core.project.adjust import is_edited_by_berth, pin_count
from quayplan.core.project.project import Project
from quayplan.core.replanning.old_plan import revision_mark
from quayplan.core.studies.reserve import reserve_note
from quayplan.core.wording import verdict
from quayplan.core.wording.bends import bends_summary
from quayplan.core.wording.likely import times_label
from quayplan.gui.plan.link_label import Link, Parts
from quayplan.gui.plan.questions import Forecast
from quayplan.gui.solvers.settings_form import unusual_settings

# Where links lead.
ESTIMATE = "estimate"
UNPIN_ALL = "unpin-all"
CHANGES = "changes"


@dataclass(frozen=True)
class BannerText:
    """A headline, and a second line whose parts go from the end where they have no room."""

    tone: str  # info, good, warning or bad
    sentence: str
    details: Parts = ()


def while_running(provisional: Plan | None, *, overtaken: bool) -> BannerText:
    """`provisional` is the best plan so far; `overtaken` is whether the inputs have changed since."""
    if overtaken:
        details = _("Its plan will be out of date. Press Plan to start again, or undo the change.")
        return BannerText("warning", _("The inputs have changed since this search began."), (details,))
    if provisional is None:
        return BannerText("info", _("Planning…"), (_("The best plan so far appears here. Stop keeps it."),))
    return BannerText(
        "info",
        _("So far: {sentence}").format(sentence=verdict.outcome_in_brief(provisional)),
        (
            verdict.reservations_in_brief(provisional.case),
            _("This plan is provisional, and the search goes on. Stop keeps the best so far."),
        ),
    )


def at_rest(project: Project, forecast: Forecast, effect: str, quality: str) -> BannerText:
    """`effect` is what the user's last change by hand did, and `quality` what is proven of the plan."""
    plan = project.current_plan
    if plan is None:
        return _before_planning(project, forecast)
    cautions = _cautions(project, _("Estimate them and plan again"))
    if broken := review(plan).violations:
        sentence = ngettext("This plan breaks a limit.", "This plan breaks {count} limits.", len(broken))
        details = (broken[0].message, *_pins(project), effect, verdict.outcome_in_brief(plan), *cautions)
        return BannerText("bad", sentence.format(count=len(broken)), details)
    if not any(call.containers for call in plan.case.calls):
        return BannerText(verdict.tone(plan), verdict.outcome_in_brief(plan), cautions)
    changes = (f"{revision_mark(plan)}.", Link(_("What changes"), CHANGES))
    details = (
        effect,
        _times(project),
        *cautions,
        *(changes if plan.case.replan else ()),
        *_pins(project),
        _("Stopped early.") if plan.origin.ending == Ending.STOPPED else "",
        reserve_note(project, plan),
        "" if effect else bends_summary(plan),
        _settings(project),
        "" if effect else quality,
    )
    return BannerText(verdict.tone(plan), verdict.outcome_in_brief(plan), details)


def _before_planning(project: Project, forecast: Forecast) -> BannerText:
    if forecast.obstacle:
        return BannerText("bad", _("No plan can be made yet."), (forecast.obstacle, *_pins(project)))
    count = len(forecast.cannot_fit)
    cannot_fit = ngettext(
        "{count} call cannot be finished within its stay, whatever the plan.",
        "{count} calls cannot be finished within their stays, whatever the plan.",
        count,
    )
    details = (
        cannot_fit.format(count=count) if count else "",
        _times(project),
        *_cautions(project, _("Estimate them")),
        *_pins(project),
        _settings(project),
    )
    if project.plan:
        changed = _("The schedule, the terminal, the pins or the settings have changed since it was made.")
        return BannerText(
            "warning", _("This plan is out of date. Press Plan to renew it."), (*details, changed)
        )
    calls = len(project.schedule.calls)
    sentence = ngettext(
        "Press Plan to find the cheapest crews for this call.",
        "Press Plan to find the cheapest crews for these {count:,} calls.",
        calls,
    )
    hint = _("To fix a count beforehand, type it into the table.") if is_edited_by_berth(project) else ""
    return BannerText("warning" if count else "info", sentence.format(count=calls), (*details, hint))


def _cautions(project: Project, offer: str) -> Parts:
    """`offer` is the link to an estimate for missing counts."""
    count = len(project.schedule.left_out)
    left_out = ngettext(
        "{count:,} row of the schedule is left out.", "{count:,} rows of the schedule are left out.", count
    )
    return (
        verdict.reservations_in_brief(project.case),
        Link(offer, ESTIMATE) if verdict.missing_counts(project.case) else "",
        left_out.format(count=count) if count else "",
        verdict.ignored_settings(project.terminal),
    )


def _times(project: Project) -> str:
    """Only a terminal that lets ships slip has two kinds of time."""
    if not project.terminal.ordering.slip_share:
        return ""
    return _("Based on {times}.").format(times=times_label(project.case))


def _pins(project: Project) -> Parts:
    count = pin_count(project)
    sentence = ngettext("Plan keeps {count:,} pin.", "Plan keeps {count:,} pins.", count)
    return (sentence.format(count=count), Link(_("Unpin all"), UNPIN_ALL)) if count else ()


def _settings(project: Project) -> str:
    settings = unusual_settings(project)
    return _("Settings: {settings}.").format(settings=settings) if settings else ""
