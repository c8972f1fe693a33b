"""When cranes may be handed over, and how many stand at each berth as a result."""

from collections.abc import Iterable
from datetime import datetime

from quayplan.core.model.arrays import Ints
from quayplan.core.model.case import Case
from quayplan.core.model.rail import Handover


def possible_handovers(case: Case) -> tuple[Handover, ...]:
    """Every hand-over that the rules allow, in order of time and each with no cranes.

    Cranes leave a berth where a ship's work has ended, or come to one where it begins. One that would not be
    over before the shift is left out, as are those before a re-plan's time.
    """
    terminal, found = case.terminal, set()
    if terminal.handover_time is None:
        return ()
    berths = terminal.berth_names
    for call in case.calls:
        opens, closes = terminal.working_window(call.arrival, call.departure)
        if opens < closes and call.containers and call.berth in berths:
            b = berths.index(call.berth)
            for neighbour in berths[max(b - 1, 0) : b] + berths[b + 1 : b + 2]:
                found |= {
                    Handover(opens, neighbour, call.berth, 0),
                    Handover(closes, call.berth, neighbour, 0),
                }
    possible = []
    for handover in sorted(found):
        period = case.periods[case.period_at(handover.time)]
        in_time = period.start < handover.time and handover.time + terminal.handover_time < period.end
        if in_time and not (case.replan and handover.time < case.replan.start):
            possible.append(handover)
    return tuple(possible)


def cranes_over_time(
    case: Case, allocation: Ints, handovers: Iterable[Handover]
) -> list[tuple[datetime, int, Ints]]:
    """(time, period, cranes at each berth) at the start of each period and at each hand-over time, in order.

    Cranes that are on their way count at the berth that they go to.
    """
    berths, waiting = case.terminal.berth_names, sorted(handovers, reverse=True)
    found = []
    for t, period in enumerate(case.periods):
        found.append((period.start, t, allocation[t, case.terminal.layout.quay_cranes].copy()))
        while waiting and waiting[-1].time < period.end:
            handover = waiting.pop()
            if handover.time > found[-1][0]:
                found.append((handover.time, t, found[-1][2].copy()))
            found[-1][2][berths.index(handover.from_berth)] -= handover.cranes
            found[-1][2][berths.index(handover.to_berth)] += handover.cranes
    return found
