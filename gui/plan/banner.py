"""The banner that the Plan page leads with, in each state that it can be in."""

from dataclasses import dataclass

from quayplan.core.appraisal.review import review
from quayplan.core.i18n import _, ngettext
from quayplan.core.model.plan import Ending, Plan
from quayplan.core.project.pins import typed_cells
from quayplan.core.project.project import Project
from quayplan.core.replanning.old_plan import revision_mark
from quayplan.core.studies.reserve import reserve_note
from quayplan.core.wording import verdict
from quayplan.core.wording.bends import bends_summary
from quayplan.gui.plan.link_label import Link, Parts
from quayplan.gui.plan.questions import Forecast

# Where links lead.
ESTIMATE = "estimate"
RELEASE = "release"
PROBLEMS = "problems"
SHORTFALL = "shortfall"
CHANGES = "changes"
ASK_RULES_COST = "rules-cost"
CANCEL_RULES_COST = "cancel-rules-cost"


@dataclass(frozen=True)
class BannerText:
    """A headline, with its cautions and details on a line each."""

    tone: str  # info, good, warning or bad
    sentence: str
    details: Parts = ()
    cautions: Parts = ()
    tip: str = ""  # on the details


def while_running(provisional: Plan | None, *, overtaken: bool) -> BannerText:
    """`provisional` is the best plan so far; `overtaken` is whether the inputs have changed since."""
    if overtaken:
        details = _("Its plan will be out of date. Press Plan to start again, or undo the change.")
        return BannerText("warning", _("The inputs have changed since this search began."), (details,))
    if provisional is None:
        return BannerText("info", _("Planning…"), (_("The best plan so far appears here. Stop keeps it."),))
    return BannerText(
        "info",
        _("So far: {sentence}").format(sentence=verdict.outcome(provisional)),
        (_("This plan is provisional, and the search goes on. Stop keeps the best so far."),),
        (*verdict.reservations(provisional.case), bends_summary(provisional)),
    )


def at_rest(
    project: Project, forecast: Forecast, effect: str, quality: str, saving: str, rules_cost: Parts
) -> BannerText:
    """`effect` is what the user's last change by hand did. It takes the place of the other details."""
    plan = project.current_plan
    if plan is None:
        return _before_planning(project, forecast)
    cautions = _cautions(project, _("Estimate them and plan again"))
    if broken := review(plan).violations:
        sentence = ngettext("This plan breaks a limit.", "This plan breaks {count} limits.", len(broken))
        details = (broken[0].message, effect, verdict.outcome(plan))
        return BannerText("bad", sentence.format(count=len(broken)), details, cautions)
    if plan.bends:
        cautions += (bends_summary(plan), Link(_("Show why"), PROBLEMS))
    tone = verdict.tone(plan)
    if effect:
        return BannerText(tone, verdict.outcome(plan), (effect,), cautions)
    if not any(call.containers for call in plan.case.calls):
        return BannerText(tone, verdict.outcome(plan), (), cautions)
    remedies = Link(_("Causes and remedies"), SHORTFALL) if plan.unserved else ""
    facts = (*_origin(project, plan), quality, remedies, saving, *rules_cost)
    tip = _(
        "The rule of thumb plans as one would by hand: each ship starts on arrival with its usual cranes "
        "and is worked until it is done."
    )
    return BannerText(tone, verdict.outcome(plan), facts, cautions, tip if saving else "")


def rules_cost_parts(project: Project, answer: str | None, *, working: bool) -> Parts:
    """What the working rules cost: the question, the wait or the answer."""
    if not project.terminal.rules.any_on:
        return ()
    if working:
        return _("Planning with the rules and without…"), Link(_("Cancel"), CANCEL_RULES_COST)
    return (answer or Link(_("What do the rules cost?"), ASK_RULES_COST),)


def _before_planning(project: Project, forecast: Forecast) -> BannerText:
    if forecast.obstacle:
        return BannerText("bad", _("No plan can be made yet."), (forecast.obstacle, *_typed(project)))
    cannot_fit = ""
    cautions = _cautions(project, _("Estimate them"))
    if count := len(forecast.cannot_fit):
        cannot_fit = ngettext(
            "{count} call cannot be finished within its stay, whatever the plan: see Problems.",
            "{count} calls cannot be finished within their stays, whatever the plan: see Problems.",
            count,
        ).format(count=count)
    if project.plan:
        changed = _("The schedule, the terminal, the pins or the settings have changed since it was made.")
        sentence = _("This plan is out of date. Press Plan to renew it.")
        return BannerText("warning", sentence, (changed, cannot_fit, *_typed(project)), cautions)
    count = len(project.schedule.calls)
    sentence = ngettext(
        "Press Plan to find the cheapest crews for this call.",
        "Press Plan to find the cheapest crews for these {count:,} calls.",
        count,
    )
    details = (cannot_fit or _("To fix a count beforehand, type it into the table."),)
    return BannerText("warning" if cannot_fit else "info", sentence.format(count=count), details, cautions)


def _cautions(project: Project, offer: str) -> Parts:
    """`offer` is the link to an estimate for missing counts."""
    missing = verdict.missing_counts(project.case)
    others = (sentence for sentence in verdict.reservations(project.case) if sentence != missing)
    count = len(project.schedule.left_out)
    left_out = ngettext(
        "{count:,} row of the schedule is left out.", "{count:,} rows of the schedule are left out.", count
    )
    return (
        *((missing, Link(offer, ESTIMATE)) if missing else ()),
        *others,
        left_out.format(count=count) if count else "",
        verdict.ignored_settings(project.terminal),
    )


def _origin(project: Project, plan: Plan) -> Parts:
    changes = (f"{revision_mark(plan)}.", Link(_("Whom to call in and stand down"), CHANGES))
    return (
        *(changes if plan.case.replan else ()),
        _("Changed by hand.") if plan.origin.solver == "hand" else "",
        _("Stopped early.") if plan.origin.ending == Ending.STOPPED else "",
        reserve_note(project, plan),
        *_typed(project),
    )


def _typed(project: Project) -> Parts:
    count = len(typed_cells(project))
    sentence = ngettext(
        "Plan keeps the count that you typed.", "Plan keeps the {count:,} counts that you typed.", count
    )
    return (sentence.format(count=count), Link(_("Release"), RELEASE)) if count else ()
