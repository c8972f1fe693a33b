"""Bends of the working rules in a planner's words, for the window, the chart and the workbook."""

from quayplan.core.i18n import _, ngettext
from quayplan.core.model.bends import NEGLIGIBLE_BEND, Bend, BentRule, steady_steps
from quayplan.core.model.plan import Plan
from quayplan.core.wording.verdict import containers, some_of


def shown_bends(plan: Plan) -> tuple[Bend, ...]:
    """Those that round to a container or more, in order of time; failing any, the largest."""
    shown = [bend for bend in plan.bends if bend.containers >= NEGLIGIBLE_BEND]
    shown = shown or sorted(plan.bends, key=lambda bend: bend.containers)[-1:]
    return tuple(sorted(shown, key=lambda bend: (bend.period, bend.call)))


def bent_calls(plan: Plan) -> list[int]:
    """The calls of `shown_bends`, each once."""
    return list(dict.fromkeys(bend.call for bend in shown_bends(plan)))


def bends_summary(plan: Plan) -> str:
    """One sentence that names the ships for which a rule is bent; empty when there are none."""
    ships = [plan.case.calls[call].label for call in bent_calls(plan)]
    sentence = ngettext(
        "A working rule is bent for {ships}.",
        "Working rules are bent for {count:,} ships: {ships}.",
        len(ships),
    )
    return sentence.format(count=len(ships), ships=some_of(ships)) if ships else ""


def bend_sentence(plan: Plan, bend: Bend) -> str:
    """The ship, the shift and the reason."""
    return f"{plan.case.calls[bend.call].label}, {plan.periods[bend.period].label}: {bend_reason(plan, bend)}"


def bend_reason(plan: Plan, bend: Bend) -> str:
    """What happens to the ship in the bend's shift that the rule would not have, as a sentence."""
    amount = containers(max(1, round(bend.containers)))
    if bend.rule == BentRule.DISCHARGE_LEADS:
        return _("Loading runs ahead of discharge, by {containers} more than the rule allows.").format(
            containers=amount
        )
    earlier = next(t for t, later, _factor in steady_steps(plan.case, bend.call) if later == bend.period)
    worked = plan.work[bend.call].periods
    if earlier in worked:
        sentence = _("Work speeds up after {shift}, by {containers} more than the rule allows.")
    elif any(t < earlier for t in worked):
        sentence = _("Work resumes after the ship has stood idle in {shift}.")
    else:
        sentence = _("Work starts late: the ship waits alongside through {shift}.")
    return sentence.format(shift=plan.periods[earlier].label, containers=amount)
