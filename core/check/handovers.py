"""Whether each hand-over may be made, and those that must be."""

from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import datetime

from quayplan.core import text
from quayplan.core.check.inputs import has_begun, has_handovers, window
from quayplan.core.check.quay import Quay
from quayplan.core.check.violation import Rule, Violation
from quayplan.core.i18n import _
from quayplan.core.model.plan import Plan
from quayplan.core.model.rail import Handover


def broken_handovers(plan: Plan, quay: Quay) -> Iterator[Violation]:
    """Hand-overs at the wrong time or place or of cranes that are not there, and pins that are not kept."""
    case = plan.case
    if not (plan.handovers or case.handover_pins or case.replan):
        return
    rules = _Rules(plan, quay)
    for handover in plan.handovers:
        if handover.cranes and (fault := rules.fault(handover)):
            yield handover_violation(quay, Rule.HANDOVER, handover, fault)
    yield from broken_handover_pins(plan, quay, filter(rules.binds, case.handover_pins))


def broken_handover_pins(plan: Plan, quay: Quay, pins: Iterable[Handover]) -> Iterator[Violation]:
    """Hand-overs that differ from their pin, or in a re-plan's past from the old plan."""
    case = plan.case
    made: Counter[tuple[datetime, str, str]] = Counter()
    for handover in plan.handovers:
        made[handover.route] += handover.cranes
    wanted = {pin.route: pin for pin in pins}
    if case.replan and has_handovers(case.terminal):
        wanted |= {route: Handover(*route, 0) for route in made if has_begun(case, route[0])}
        wanted |= {old.route: old for old in case.replan.old_handovers if has_begun(case, old.time)}
    for route, pin in wanted.items():
        if made[route] != pin.cranes and quay.period_of(pin) is not None:
            fault = _("it must stay at {count}.").format(count=pin.cranes)
            yield handover_violation(quay, Rule.PIN, pin, fault)


def handover_violation(quay: Quay, rule: Rule, handover: Handover, fault: str) -> Violation:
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


class _Rules:
    def __init__(self, plan: Plan, quay: Quay) -> None:
        self._plan, self._quay = plan, quay
        self._opens: set[tuple[datetime, str]] = set()
        self._closes: set[tuple[datetime, str]] = set()
        for call in plan.case.calls:
            opens, closes = window(plan.case.terminal, call)
            if opens < closes and call.containers:
                self._opens.add((opens, call.berth))
                self._closes.add((closes, call.berth))

    def binds(self, pin: Handover) -> bool:
        """A pin on a hand-over that cannot be made binds nothing."""
        return not has_begun(self._plan.case, pin.time) and not self._wrong_route(pin)

    def fault(self, handover: Handover) -> str:
        """Why a hand-over of the plan may not be made; empty if it may, or if it is past."""
        case, t = self._plan.case, self._quay.period_of(handover)
        if t is not None and has_handovers(case.terminal) and has_begun(case, handover.time):
            return ""
        if (fault := self._wrong_route(handover)) or t is None:
            return fault
        berth, now = handover.from_berth, handover.time
        ready, leaving = int(self._plan.allocation[t, self._quay.berths[berth]]), 0
        for other in self._quay.made[t]:
            if other.from_berth == berth and other.time == now:
                leaving += other.cranes
            elif other.from_berth == berth and other.time < now:
                ready -= other.cranes
            elif other.to_berth == berth and other.time < now and other.time + self._quay.delay <= now:
                ready += other.cranes
        if leaving > ready:
            fault = _("{leaving} would leave the berth, which has {ready} at work.")
            return fault.format(leaving=leaving, ready=max(0, ready))
        return ""

    def _wrong_route(self, handover: Handover) -> str:
        t, berths, now = self._quay.period_of(handover), self._quay.berths, handover.time
        if not has_handovers(self._plan.case.terminal):
            return _("this terminal moves cranes only between shifts.")
        if t is None:
            return _("the plan has no such berth or time.")
        if abs(berths[handover.from_berth] - berths[handover.to_berth]) != 1:
            return _("the berths are not neighbours.")
        if (now, handover.from_berth) not in self._closes and (now, handover.to_berth) not in self._opens:
            return _("no ship's work ends at the one berth or begins at the other at that time.")
        period = self._plan.periods[t]
        if now == period.start or now + self._quay.delay >= period.end:
            return _("it must begin and end within one shift.")
        return ""
