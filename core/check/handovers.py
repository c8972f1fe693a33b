"""Whether each hand-over may be made, and those that must be."""

from collections import Counter
from collections.abc import Iterator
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
    made: Counter[tuple[datetime, str, str]] = Counter()
    for handover in plan.handovers:
        made[handover.route] += handover.cranes
        if handover.cranes and (fault := rules.fault(handover)):
            yield rules.violation(Rule.HANDOVER, handover, fault)
    wanted = {pin.route: pin for pin in case.handover_pins if rules.binds(pin)}
    if case.replan and has_handovers(case.terminal):
        wanted |= {route: Handover(*route, 0) for route in made if has_begun(case, route[0])}
        wanted |= {old.route: old for old in case.replan.old_handovers if has_begun(case, old.time)}
    for route, pin in wanted.items():
        if made[route] != pin.cranes and quay.period_of(pin) is not None:
            yield rules.violation(Rule.PIN, pin, _("it must stay at {count}.").format(count=pin.cranes))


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

    def violation(self, rule: Rule, handover: Handover, fault: str) -> Violation:
        message = _("Hand-over from {source} to {target} at {time}: {fault}").format(
            source=handover.from_berth,
            target=handover.to_berth,
            time=text.day_and_time(handover.time),
            fault=fault,
        )
        t, berths = self._quay.period_of(handover), self._quay.berths
        columns = () if t is None else sorted({berths[handover.from_berth], berths[handover.to_berth]})
        return Violation(rule, message, t, tuple(columns))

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
