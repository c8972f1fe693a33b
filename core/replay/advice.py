"""Which way of ordering a replay speaks for, and how sure that is."""

import math
import statistics
from collections import defaultdict
from dataclasses import dataclass
from datetime import date

from quayplan.core.i18n import _
from quayplan.core.project.replay_records import Replay, Way
from quayplan.core.tolerances import ROUNDING

MOST_MORE_HELD = 0.03  # of the ships
_ADVISABLE = (Way.PUBLISHED, Way.LIKELY, Way.PUBLISHED_LESS_ONE, Way.LIKELY_LESS_ONE)  # the plainest first


@dataclass(frozen=True)
class Advice:
    """The way to order, with the terminal's settings for it."""

    way: Way
    slip_share: float
    hold_back: int
    sentence: str
    as_good: tuple[Way, ...]  # the other advisable ways that the history cannot tell from it


def advice_from(replay: Replay) -> Advice:
    """The cheapest way that holds at most 3 points more of the ships than the present and the plainest do."""
    now = (replay.ordering.slip_share > 0, min(replay.ordering.hold_back, 1))
    present = next(way for way in _ADVISABLE if (way.slips, way.hold_back) == now)
    most_held = min(replay[present].held, replay[Way.PUBLISHED].held) + MOST_MORE_HELD + ROUNDING
    # Where ships turn out not to slip, likely times are the published ones, and nothing to change to.
    settings = [way for way in _ADVISABLE if replay.slip_share or not way.slips or way == present]
    safe = [way for way in settings if replay[way].held <= most_held]
    best = min(safe, key=lambda way: (round(replay[way].cost, 2), way != present))
    as_good = tuple(way for way in safe if way != best and not can_tell_apart(replay, best, way))
    if best == present:
        sentence = _("Keep to “{way}”: no other setting costs less without holding up more ships.")
    elif present not in safe:
        sentence = _("Change to “{way}”: it holds up {held} % of ships, and “{present}” {present_held} %.")
    elif present in as_good:
        sentence = _(
            "“{way}” would have cost {saving} % less than “{present}”, but the history is too short to tell "
            "the two apart."
        )
    else:
        sentence = _(
            "Change to “{way}”: it would have cost {saving} % less than “{present}”, with {held} % of ships "
            "held against {present_held} %."
        )
    sentence = sentence.format(
        way=best.label,
        present=present.label,
        saving=f"{100 * (1 - replay[best].cost / (replay[present].cost or 1)):.1f}",
        held=f"{100 * replay[best].held:.0f}",
        present_held=f"{100 * replay[present].held:.0f}",
    )
    return Advice(best, replay.slip_share if best.slips else 0.0, best.hold_back, sentence, as_good)


def can_tell_apart(replay: Replay, one: Way, other: Way) -> bool:
    """Whether two ways' daily costs differ by more than chance, in a paired t-test at 95 %."""
    by_day: dict[date, float] = defaultdict(float)
    for own, theirs in zip(replay[one].shifts, replay[other].shifts, strict=True):
        by_day[own.start.date()] += own.cost - theirs.cost
    differences = list(by_day.values())
    freedom = len(differences) - 1
    if not freedom:
        return False
    quantile = 1.96 + 2.37 / freedom + 2.82 / freedom**2 + 2.55 / freedom**3  # Student's, as a series
    error = statistics.stdev(differences) / math.sqrt(len(differences))
    return abs(statistics.fmean(differences)) > quantile * error + ROUNDING
