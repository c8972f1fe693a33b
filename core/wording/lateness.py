"""How late a short ship is, which tells a planner more than how many containers it has left."""

import math
from datetime import timedelta

from quayplan.core.cranes.work import crane_work
from quayplan.core.i18n import _, ngettext
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Equipment, TimeModel
from quayplan.core.tolerances import ROUNDING

_TOLD_IN_MINUTES = 90  # a longer time is told in hours and minutes


def late_minutes(plan: Plan, call: int) -> float:
    """How long a call's last cranes need for what the plan leaves, at the pace of their shift.

    It is 0 for a call that is finished. One that never gets a crane is reckoned with one, in its last shift.
    """
    left = float(plan.unserved_by_call[call])
    if not left:
        return 0.0
    case = plan.case
    ship = case.calls[call]
    cranes = 1
    period = case.period_at(ship.departure - timedelta.resolution)
    if stints := crane_work(plan).stints[call]:
        cranes = stints[-1].levels[-1][1]
        period = stints[-1].period
    rate = case.rate(Equipment.QUAY_CRANE) if plan.spans is None else case.crane_rate(ship)
    return 60 * left / (cranes * rate * plan.periods[period].shift.productivity)


def is_slightly_late(plan: Plan, call: int) -> bool:
    """Whether a call is short, but by no more than the terminal's tolerance. That is amber, and not red.

    It must be worked in the plan, and in real hours.
    """
    terminal = plan.case.terminal
    minutes = late_minutes(plan, call)
    if not minutes or terminal.time_model != TimeModel.CLOCK or not crane_work(plan).stints[call]:
        return False
    return minutes <= terminal.late_tolerance_minutes + ROUNDING


def needs_action(plan: Plan) -> bool:
    """Whether any ship is short by more than the tolerance, which is what red is for."""
    return not all(is_slightly_late(plan, call) for call in plan.short_calls)


def lateness(plan: Plan, call: int) -> str:
    """For a short call: “about 3 minutes late”."""
    return _("about {time} late").format(time=rough_time(late_minutes(plan, call)))


def rough_time(minutes: float) -> str:
    """A length of time that is an estimate, rounded up to the minute."""
    count = max(1, math.ceil(minutes - ROUNDING))
    if count > _TOLD_IN_MINUTES:
        return duration(timedelta(minutes=count))
    return ngettext("{count} minute", "{count} minutes", count).format(count=count)


def duration(length: timedelta) -> str:
    """Hours and minutes, rounded up: “2 h 30 min”."""
    hours, minutes = divmod(math.ceil(length / timedelta(minutes=1)), 60)
    parts = (_("{hours:,} h").format(hours=hours), _("{minutes} min").format(minutes=minutes))
    return " ".join(part for part, count in zip(parts, (hours, minutes), strict=True) if count)
