"""How much a re-plan minds changing crews that have been told, in words and in money."""

from __future__ import annotations

from enum import StrEnum

from quayplan.core.i18n import _
from quayplan.core.limits import MAX_COST
from quayplan.core.model.terminal import Equipment, Terminal

CALL_OUT_HOURS = 2  # an assumption: calling in or standing down one crew costs this many hours of pay
_STEADIEST_HOURS = 100  # of the dearest crew, which is more than a change can save in any shift


class Steadiness(StrEnum):
    """The named costs of a change."""

    STEADIEST = "steadiest"
    USUAL = "usual"
    AFRESH = "afresh"

    @property
    def label(self) -> str:
        """The choice in the user's language."""
        return {
            "steadiest": _("Only what the ships need"),
            "usual": _("Also what saves a call-out's pay"),
            "afresh": _("Anything: plan the rest afresh"),
        }[self]

    @property
    def explanation(self) -> str:
        """A sentence on what it does."""
        return {
            "steadiest": _("Crews change only where a ship would otherwise be short or wait."),
            "usual": _("Crews also change where that saves more than two hours of their pay."),
            "afresh": _("The cheapest plan from this time on is made, however many sheets change."),
        }[self]

    def cost(self, terminal: Terminal) -> float:
        """The money for each crew more or fewer in a shift, to two figures."""
        fleets = [terminal.equipment[kind] for kind in Equipment]
        hourly = [fleet.cost_per_hour * fleet.extra_cost_factor for fleet in fleets]
        if self == Steadiness.STEADIEST:
            cost = _STEADIEST_HOURS * max(hourly)
        elif self == Steadiness.USUAL:
            pay = sum(fleet.count * pay for fleet, pay in zip(fleets, hourly, strict=True))
            cost = CALL_OUT_HOURS * pay / max(1, sum(fleet.count for fleet in fleets))
        else:
            cost = 0.0
        return min(float(f"{cost:.2g}"), MAX_COST)

    @staticmethod
    def of(terminal: Terminal, cost: float) -> Steadiness | None:
        """The choice that a sum of money stands for, if any does."""
        return next((choice for choice in Steadiness if choice.cost(terminal) == cost), None)
