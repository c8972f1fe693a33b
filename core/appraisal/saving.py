"""A plan's cost against the rule of thumb's, said fairly whichever way it falls."""

from dataclasses import replace

from quayplan.core import text
from quayplan.core.appraisal.review import review
from quayplan.core.i18n import _, ngettext
from quayplan.core.model.bends import NEGLIGIBLE_BEND
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Plan
from quayplan.core.tolerances import HALF_CENT


def baseline_case(case: Case) -> Case:
    """What the rule of thumb is worked out for. It has no pins, so that pinning does not change a saving."""
    return replace(case, pins=(), handover_pins=(), ship_pins=(), crew_pins=())


def has_saving(plan: Plan) -> bool:
    """Whether a comparison is fair.

    A plan that leaves containers or breaks a limit is cheap for the wrong reason, and a revised plan
    also pays for changes, which the rule of thumb ignores. No rule of thumb keeps the rules of format 2.
    """
    if plan.origin.has_format_2_rules:
        return False
    return bool(plan.moves.call.size) and not (plan.unserved or plan.case.replan or review(plan).violations)


def saving(plan: Plan, rule_of_thumb: Plan) -> str:
    """What the plan saves against the rule of thumb, or costs more, as a sentence; empty if unfair."""
    if not has_saving(plan):
        return ""
    saved = rule_of_thumb.shift_cost - plan.shift_cost
    short = len(rule_of_thumb.short_calls)
    if abs(saved) < HALF_CENT:
        sentence = _("It costs the same as the rule of thumb{which}.")
    elif saved > 0:
        sentence = _("It saves {amount} against the rule of thumb{which}.")
    else:
        sentence = _("It costs {amount} more than the rule of thumb{which}.")
    if short:
        which = ngettext(", which leaves {count:,} ship short", ", which leaves {count:,} ships short", short)
    elif rule_of_thumb.bent > plan.bent + NEGLIGIBLE_BEND:
        which = (
            _(", which bends the working rules more") if plan.bent else _(", which bends the working rules")
        )
    else:
        which = (
            _(", which bends the working rules less")
            if plan.bent > rule_of_thumb.bent + NEGLIGIBLE_BEND
            else ""
        )
    amount = amount_and_share(abs(saved), rule_of_thumb.shift_cost, plan.case.terminal.currency)
    return sentence.format(amount=amount, which=which.format(count=short))


def amount_and_share(amount: float, of: float, currency: str) -> str:
    """A difference in cost with its percentage: `1,200 (4.0 %)`."""
    money = text.money(amount, currency)
    if not of:
        return money
    if amount < 0.0005 * of:
        return _("{amount} (under 0.1 %)").format(amount=money)
    return _("{amount} ({percent:.1f} %)").format(amount=money, percent=100 * amount / of)
