"""The offer to plan for likely times, in a planner's words."""

from dataclasses import dataclass

from quayplan.core.history.history import ENOUGH_FORECASTS, History
from quayplan.core.i18n import _
from quayplan.core.wording.likely import daily_slip

WORTH_A_CHANGE = 1 / 48  # of slip: half an hour for each day ahead


@dataclass(frozen=True)
class SlipOffer:
    """A `slip_share` for the terminal, and what it rests on."""

    slip_share: float
    is_own: bool  # learned from the terminal's downloads, and not Busan's
    finding: str

    def is_news_for(self, slip_share: float) -> bool:
        """Whether to offer it to a terminal that has this slip. Busan's replaces none that is set."""
        if not self.is_own:
            return not slip_share
        return abs(self.slip_share - slip_share) >= WORTH_A_CHANGE

    @property
    def question(self) -> str:
        """The finding, and whether to act on it."""
        return f"{self.finding} {_('Plan for that?')}"

    @property
    def action(self) -> str:
        """What the button that accepts it says."""
        return _("Plan for likely times") if self.slip_share else _("Plan for the published times")


def slip_offer(history: History) -> SlipOffer:
    """The terminal's own figure once enough forecasts have outcomes, and Busan's until then."""
    finding = slip_finding(history.slip_share, len(history.forecasts))
    return SlipOffer(history.slip_share, history.has_own_slip, finding)


def slip_finding(slip_share: float, forecasts: int) -> str:
    """A learned slip in words, with what it rests on. `forecasts` counts those that have outcomes."""
    if forecasts < ENOUGH_FORECASTS:
        finding = _(
            "Your own figure needs {enough} forecasts with outcomes, and has {count}. At five Busan "
            "terminals in one fortnight, ships berthed about {slip} later for each day ahead."
        )
    elif slip_share:
        finding = _("Ships here berth about {slip} later for each day ahead, by {count} forecasts.")
    else:
        finding = _("Ships here mostly berth no later than published, by {count} forecasts.")
    return finding.format(slip=daily_slip(slip_share), count=forecasts, enough=ENOUGH_FORECASTS)
