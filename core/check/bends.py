"""Where a plan by ship bends the working rules, worked out again from its spans."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence

from quayplan.core.check.ships import Ship, Stretch, period_edges
from quayplan.core.model.bends import BentRule
from quayplan.core.model.case import Case
from quayplan.core.model.spans import YARD_KINDS
from quayplan.core.model.terminal import YardKind

Bends = dict[tuple[int, int, BentRule], float]  # containers, by call, period and rule

_DISCHARGE = YARD_KINDS.index(YardKind.IN)
_LOAD = YARD_KINDS.index(YardKind.OUT)
_NOT_AHEAD = 0.01  # containers by which load may lead without its being counted


def bends_of(case: Case, ship: Ship, stretches: Sequence[Stretch]) -> Bends:
    """One ship's bends, however small."""
    rules = case.terminal.working_rules
    found: Bends = defaultdict(float)
    if rules is not None and rules.most_rise is not None:
        idle = _idle_minutes(ship, stretches, int(rules.wait_minutes))
        for t, rule, crane_minutes in (*idle, *_returning_crane_minutes(stretches)):
            found[ship.number, t, rule] += (
                crane_minutes * ship.crane_rate * case.periods[t].shift.productivity
            )
    if rules is not None and rules.load_lead is not None:
        for t, containers in _load_ahead(case, ship, rules.load_lead):
            found[ship.number, t, BentRule.DISCHARGE_LEADS] = containers
    return found


def _idle_minutes(ship: Ship, stretches: Sequence[Stretch], wait: int) -> Iterator[tuple[int, BentRule, int]]:
    """The time with no crane and no pin: before the start beyond `wait` minutes, and all of it after."""
    has_started = any(ship.done)
    waited = 0
    for stretch in stretches:
        minutes = stretch.end - stretch.start
        if stretch.cranes:
            has_started = True
        elif stretch.pinned is None and has_started:
            yield stretch.period, BentRule.STANDS, minutes
        elif stretch.pinned is None:
            waited += minutes
            if waited > wait:
                yield stretch.period, BentRule.WAITS, min(minutes, waited - wait)


def _returning_crane_minutes(stretches: Sequence[Stretch]) -> Iterator[tuple[int, BentRule, int]]:
    """The cranes above the lowest count since the count first fell. After a pin, the ship starts afresh."""
    before = 0
    lowest = None
    for stretch in stretches:
        if stretch.pinned is not None:
            before = 0
            lowest = None
            continue
        if stretch.cranes < before and (lowest is None or stretch.cranes < lowest):
            lowest = stretch.cranes
        if lowest is not None and stretch.cranes > lowest:
            yield stretch.period, BentRule.DIPS, (stretch.cranes - lowest) * (stretch.end - stretch.start)
        before = stretch.cranes


def _load_ahead(case: Case, ship: Ship, lead: float) -> Iterator[tuple[int, float]]:
    """At the end of each period of the window, the containers loaded beyond the share that is discharged."""
    if not ship.total[_DISCHARGE] or not ship.total[_LOAD]:
        return
    if ship.total == ship.done or ship.closes <= ship.opens:
        return
    by_period = defaultdict(list)
    for span in ship.spans:
        by_period[span.period].append(span)
    discharged = float(ship.done[_DISCHARGE])
    loaded = float(ship.done[_LOAD])
    lead = max(
        lead, loaded / ship.total[_LOAD] - discharged / ship.total[_DISCHARGE]
    )  # the past bends nothing
    edges = period_edges(case)
    for t in range(bisect_right(edges, ship.opens) - 1, bisect_left(edges, ship.closes)):
        for span in by_period[t]:
            discharged += span.by_kind[_DISCHARGE]
            loaded += span.by_kind[_LOAD]
        ahead = loaded - (discharged / ship.total[_DISCHARGE] + lead) * ship.total[_LOAD]
        if ahead >= _NOT_AHEAD:
            yield t, ahead
