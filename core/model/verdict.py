"""What a plan amounts to, in sentences shared by the window, the workbook and the command line."""

import math

from quayplan.core.i18n import _, ngettext
from quayplan.core.model.plan import Plan, Status

_NAMED = 3  # short ships that the headline names


def headline(plan: Plan) -> str:
    """One plain sentence: all ships on time, or which are short and by how much."""
    short = sorted(plan.short_calls.items(), key=lambda item: -item[1])
    if not short:
        count = len(plan.case.calls)
        return ngettext("The ship leaves on time.", "All {count} ships leave on time.", count).format(
            count=count
        )
    ships = ", ".join(f"{plan.case.calls[call].label} ({left:,})" for call, left in short[:_NAMED])
    if len(short) > _NAMED:
        ships = _("{ships} and {count} more").format(ships=ships, count=len(short) - _NAMED)
    total = sum(left for _call, left in short)
    containers = ngettext("{count:,} container", "{count:,} containers", total).format(count=total)
    return ngettext(
        "{count} ship is short by {containers}: {ships}.",
        "{count} ships are short by {containers}: {ships}.",
        len(short),
    ).format(count=len(short), containers=containers, ships=ships)


def quality(plan: Plan) -> str:
    """What is proven about the plan's cost; empty when nothing is."""
    if plan.status == Status.OPTIMAL:
        if plan.case.replan and plan.case.replan.change_cost:
            return _("Optimal: no plan costs less, counting the cost of changes.")
        return _("Optimal: no plan costs less.")
    if plan.origin.proven:
        return _("No plan can move more containers.")
    if plan.gap is None:
        return ""
    percent = math.ceil(plan.gap * 1000 - 1e-9) / 10  # rounded up, so that "at most" holds
    return _("Shift cost is at most {percent:.1f} % above the best possible.").format(percent=percent)
