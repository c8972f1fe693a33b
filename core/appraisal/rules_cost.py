"""What the working rules cost: two like searches, with them and without."""

from collections.abc import Callable
from dataclasses import replace

from quayplan.core.appraisal.saving import amount_and_share
from quayplan.core.i18n import _
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Plan
from quayplan.core.tolerances import HALF_CENT, SEARCH_SCATTER


def without_rules(case: Case) -> Case:
    """The same case with both working rules off."""
    return replace(case, terminal=replace(case.terminal, working_rules=None))


def search_both_ways(case: Case, search: Callable[[Case], Plan]) -> tuple[Plan, Plan]:
    """Plans with the rules and without.

    The plan on show cannot stand for the first: what a further search gains on it, or what a change by hand
    has added, would be put down to the rules.
    """
    return search(case), search(without_rules(case))


def rules_cost(ruled: Plan, free: Plan) -> str:
    """The difference between the two, with no more certainty than the searches give."""
    if abs(ruled.unserved - free.unserved) >= 1:
        return _("What the working rules cost cannot be told: the two searches left different shortfalls.")
    more = ruled.shift_cost - free.shift_cost
    proven = ruled.origin.proven and free.origin.proven
    if proven and more < HALF_CENT:
        return _("The working rules cost nothing here.")
    if not proven and more <= SEARCH_SCATTER * free.shift_cost:
        return _(
            "The working rules cost about nothing: a search without them ended within the usual scatter."
        )
    amount = amount_and_share(more, free.shift_cost, ruled.case.terminal.currency)
    if proven:
        return _("The working rules add {amount} to the shift cost.").format(amount=amount)
    return _("The working rules add about {amount}, going by one search with them and one without.").format(
        amount=amount
    )
