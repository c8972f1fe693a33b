"""Whether the named cranes could stand where the lineups put them."""

from collections.abc import Collection, Iterator, Sequence
from datetime import datetime
from itertools import pairwise

from quayplan.core import text
from quayplan.core.check.inputs import has_begun, is_running
from quayplan.core.check.quay import Quay, Reach
from quayplan.core.check.violation import Rule, Violation
from quayplan.core.i18n import _
from quayplan.core.model.plan import Plan
from quayplan.core.model.rail import Lineup


def broken_names(
    plan: Plan, quay: Quay, lineups: Sequence[Lineup], at_fault: Collection[int | None] = ()
) -> Iterator[Violation]:
    """Names that are unknown, out of order, out of service or out of reach, or too few or too many.

    In the periods `at_fault`, whose counts break a limit, there may be cranes that no name is left for.
    """
    moments = [(t, *moment) for t in range(len(plan.periods)) for moment in _moments(plan, quay, t)]
    shapes = [(lineup.time, len(lineup.berths)) for lineup in lineups]
    if shapes != [(time, len(cranes)) for _t, time, cranes in moments]:
        yield Violation(Rule.NAMES, _("The cranes are not named for each shift and each hand-over."))
        return
    place = {name: number for number, name in enumerate(quay.names)}
    for (t, time, cranes), lineup in zip(moments, lineups, strict=True):
        past = has_begun(plan.case, plan.periods[t].start)
        faults = list(_misplaced(plan, lineup, place, None if past else quay.reach(t)))
        for b, (names, count) in enumerate(zip(lineup.berths, cranes, strict=True)):
            if len(names) > max(count, 0) or (len(names) < count and not past and t not in at_fault):
                fault = _("berth {berth} has {count} cranes, but {named} are named.")
                berth = plan.case.terminal.berths[b].name
                faults.append((b, fault.format(berth=berth, count=count, named=len(names))))
        for b, fault in faults:
            yield Violation(Rule.NAMES, f"{text.day_and_time(time)}: {fault}", t, (b,))


def _moments(plan: Plan, quay: Quay, t: int) -> list[tuple[datetime, list[int]]]:
    """The cranes at each berth whenever they are named: also when a running shift loses one."""
    moments = quay.moments(t)
    period = plan.periods[t]
    if plan.spans is not None and plan.case.replan and is_running(plan.case, period):
        for outage in plan.case.terminal.outages:
            start = outage.start.replace(second=0, microsecond=0)
            if outage.crane and plan.case.replan.start < start < period.end:
                moments[start] = moments[max(time for time in moments if time <= start)]
    return sorted(moments.items())


def _misplaced(
    plan: Plan, lineup: Lineup, place: dict[str, int], reach: Reach | None
) -> Iterator[tuple[int, str]]:
    standing = [(b, name) for b, names in enumerate(lineup.berths) for name in names]
    for b, name in standing:
        if name not in place:
            yield b, _("The terminal has no quay crane “{name}”.").format(name=name)
        elif reach is not None and name not in reach:
            yield b, _("crane {name} is out of service.").format(name=name)
        elif reach is not None and not reach[name][0] <= b <= reach[name][1]:
            berth = plan.case.terminal.berths[b].name
            yield b, _("crane {name} cannot reach berth {berth}.").format(name=name, berth=berth)
    for (_b, before), (b, name) in pairwise(standing):
        if before in place and name in place and place[before] >= place[name]:
            yield b, _("crane {name} cannot stand beyond crane {other}.").format(name=before, other=name)
