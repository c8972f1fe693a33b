"""The banner that the Plan page leads with, in each state that it can be in."""

from dataclasses import dataclass

from quayplan.core import text
from quayplan.core.i18n import _, ngettext
from quayplan.core.model.plan import Ending, Plan
from quayplan.core.model.verdict import headline, quality
from quayplan.core.project.project import Project
from quayplan.core.project.review import review, saving
from quayplan.gui.plan.forecast import Forecast


@dataclass(frozen=True)
class BannerText:
    tone: str  # info, good, warning or bad
    sentence: str
    details: str = ""


def while_running(provisional: Plan | None, *, overtaken: bool) -> BannerText:
    if overtaken:
        details = _("Its plan will be out of date. Press Plan to start again, or undo the change.")
        return BannerText("warning", _("The inputs have changed since this search began."), details)
    if provisional is None:
        return BannerText("info", _("Planning…"), _("The best plan so far appears here. Stop keeps it."))
    details = _("This plan is provisional, and the search goes on. Stop keeps the best so far.")
    return BannerText("info", _("So far: {sentence}").format(sentence=headline(provisional)), details)


def at_rest(project: Project, forecast: Forecast, effect: str) -> BannerText:
    """`effect` is what the user's last change of counts did."""
    plan = project.plan
    if plan is None or project.is_out_of_date(plan):
        return _before_planning(project, forecast)
    if broken := len(review(plan).violations):
        sentence = ngettext("This plan breaks a limit.", "This plan breaks {count} limits.", broken)
        first = review(plan).violations[0].message
        return BannerText("bad", sentence.format(count=broken), _join(first, effect, headline(plan)))
    baseline = forecast.rule_of_thumb
    facts = [
        effect or _origin(plan),
        _("The tab “Why ships are short” has causes and remedies.") if plan.unserved and not effect else "",
        quality(plan),
        saving(plan, baseline) if baseline and not effect else "",
    ]
    return BannerText("bad" if plan.unserved else "good", headline(plan), _join(*facts, _left_out(project)))


def _before_planning(project: Project, forecast: Forecast) -> BannerText:
    if forecast.obstacle:
        return BannerText("bad", _("No plan can be made yet."), forecast.obstacle)
    cannot_fit = ""
    if count := len(forecast.cannot_fit):
        cannot_fit = ngettext(
            "{count} call cannot be finished within its stay, whatever the plan: see Problems.",
            "{count} calls cannot be finished within their stays, whatever the plan: see Problems.",
            count,
        ).format(count=count)
    if project.plan:
        details = _("The schedule, the terminal, the pins or the settings have changed since it was made.")
        return BannerText(
            "warning", _("This plan is out of date. Press Plan to renew it."), _join(details, cannot_fit)
        )
    count = len(project.schedule.calls)
    sentence = ngettext(
        "Press Plan to find the cheapest crews for this call.",
        "Press Plan to find the cheapest crews for these {count:,} calls.",
        count,
    )
    details = _join(cannot_fit or _("To fix a count beforehand, type it into the table."), _left_out(project))
    return BannerText("warning" if cannot_fit else "info", sentence.format(count=count), details)


def _origin(plan: Plan) -> str:
    replan = plan.case.replan
    return _join(
        _("Re-planned from {time}.").format(time=text.day_and_time(replan.start)) if replan else "",
        _("Changed by hand.") if plan.origin.solver == "hand" else "",
        _("Stopped early.") if plan.origin.ending == Ending.STOPPED else "",
    )


def _left_out(project: Project) -> str:
    count = len(project.schedule.left_out)
    sentence = ngettext(
        "{count:,} row of the schedule is left out.",
        "{count:,} rows of the schedule are left out.",
        count,
    )
    return sentence.format(count=count) if count else ""


def _join(*sentences: str) -> str:
    return " ".join(filter(None, sentences))
