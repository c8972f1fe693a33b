"""Whether each hand-over can be made, and those of a re-plan's past."""

from collections import Counter
from collections.abc import Iterator
from datetime import datetime
from functools import cache

from quayplan.core import text
from quayplan.core.check.inputs import has_begun, has_handovers
from quayplan.core.check.quay import Quay
from quayplan.core.check.violation import Rule, Violation
from quayplan.core.i18n import _
from quayplan.core.model.plan import Plan
from quayplan.core.model.rail import Handover


def impossible_handovers(plan: Plan, quay: Quay) -> Iterator[Violation]:
    """Hand-overs at the wrong time or place, or of cranes that are not there."""
    moments = cache(quay.moments)
    for handover in plan.handovers:
        t = quay.period_of(handover)
        if t is None or handover.from_berth == handover.to_berth:
            fault = _("the plan has no such berth or time.")
        elif has_begun(plan.case, handover.time) or not handover.cranes:
            continue
        elif not has_handovers(plan.case.terminal):
            fault = _("this terminal moves cranes only between shifts.")
        elif handover.time == plan.periods[t].start:
            fault = _("it must begin and end within one shift.")
        elif (left := moments(t)[handover.time][quay.berths[handover.from_berth]]) < 0:
            fault = _("{leaving} would leave the berth, which has {ready} at work.")
            fault = fault.format(leaving=handover.cranes, ready=max(0, handover.cranes + left))
        else:
            continue
        yield _violation(quay, Rule.HANDOVER, handover, fault)


def rewritten_handovers(plan: Plan, quay: Quay) -> Iterator[Violation]:
    """Hand-overs in a re-plan's past that differ from the old plan's."""
    case = plan.case
    if not case.replan or not has_handovers(case.terminal):
        return
    made: Counter[tuple[datetime, str, str]] = Counter()
    for handover in plan.handovers:
        made[handover.route] += handover.cranes
    wanted = {route: Handover(*route, 0) for route in made if has_begun(case, route[0])}
    wanted |= {old.route: old for old in case.replan.old_handovers if has_begun(case, old.time)}
    for route, old in wanted.items():
        if made[route] != old.cranes and quay.period_of(old) is not None:
            fault = _("it must stay at {count}.").format(count=old.cranes)
            yield _violation(quay, Rule.PIN, old, fault)


def _violation(quay: Quay, rule: Rule, handover: Handover, fault: str) -> Violation:
    """A fault of a hand-over, which marks the cells of both its berths."""
    message = _("Hand-over from {source} to {target} at {time}: {fault}").format(
        source=handover.from_berth,
        target=handover.to_berth,
        time=text.day_and_time(handover.time),
        fault=fault,
    )
    t = quay.period_of(handover)
    if t is None:
        return Violation(rule, message)
    columns = sorted({quay.berths[handover.from_berth], quay.berths[handover.to_berth]})
    return Violation(rule, message, t, tuple(columns))
