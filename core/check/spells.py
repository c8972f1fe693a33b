"""What the sheets print of each named crane, held against the lineups and, in a plan by ship, the spans.

`names` has held the lineups against the rail, so a crane that works where they put it is in service, within
its reach, and in its order along the rail.
"""

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from datetime import datetime, timedelta
from itertools import pairwise

from quayplan.core import text
from quayplan.core.check.inputs import has_begun
from quayplan.core.check.quay import Quay
from quayplan.core.check.ships import Ship, time_of
from quayplan.core.check.violation import Rule, Violation
from quayplan.core.cranes.work import Spell, Transit
from quayplan.core.i18n import _
from quayplan.core.model.plan import Plan
from quayplan.core.model.rail import Lineup


class Positions:
    """The berth at which the lineups put each crane."""

    def __init__(self, lineups: Sequence[Lineup]) -> None:
        self._times = [lineup.time for lineup in lineups]
        self._berths = [
            {name: b for b, names in enumerate(lineup.berths) for name in names} for lineup in lineups
        ]

    def before(self, crane: str, time: datetime) -> int | None:
        """Its berth just before a time; None if it is not manned then."""
        return self._berths[max(0, bisect_left(self._times, time) - 1)].get(crane)

    def at(self, crane: str, time: datetime) -> int | None:
        """Its berth from a time on."""
        return self._berths[bisect_right(self._times, time) - 1].get(crane)

    def between(self, crane: str, start: datetime, end: datetime) -> set[int | None]:
        """Every berth that it has between two times."""
        first = bisect_right(self._times, start) - 1
        return {berths.get(crane) for berths in self._berths[first : bisect_left(self._times, end)]}


def broken_spells(
    plan: Plan,
    quay: Quay,
    positions: Positions,
    spells: Sequence[Spell],
) -> Iterator[Violation]:
    """Cranes that are in two places at once, or are not at their ship's berth and fit to work there."""
    by_crane = defaultdict(list)
    for spell in sorted(spells, key=lambda spell: spell.start):
        by_crane[spell.crane].append(spell)
        for fault in _misplaced(plan, quay, positions, spell):
            yield _violation(plan, spell.start, fault, spell.call)
    for crane, own in by_crane.items():
        for earlier, later in pairwise(own):
            if later.start < earlier.end:
                fault = _("crane {name} is in two places at once.").format(name=crane)
                yield _violation(plan, later.start, fault, later.call)


def miscounted_spells(
    plan: Plan, ships: Sequence[Ship], spells: Sequence[Spell], at_fault: Collection[int | None] = ()
) -> Iterator[Violation]:
    """Ships that have more or fewer named cranes than their spans give them.

    In the periods `at_fault`, whose counts break a limit, there may be cranes that no name is left for.
    """
    by_call = defaultdict(list)
    for spell in spells:
        by_call[spell.call].append(spell)
    for ship in ships:
        for time, planned, named in _counts(plan, ship, by_call[ship.number]):
            if named > planned or (named < planned and plan.case.period_at(time) not in at_fault):
                fault = _("{vessel} has {count} cranes, but {named} are named.")
                fault = fault.format(vessel=ship.call.label, count=planned, named=named)
                yield _violation(plan, time, fault, ship.number)


def _misplaced(plan: Plan, quay: Quay, positions: Positions, spell: Spell) -> Iterator[str]:
    """Reach is held again here, since the lineups of a shift that has begun are not judged."""
    period = plan.periods[spell.period]
    berth_name = plan.case.calls[spell.call].berth
    berth = quay.berths[berth_name]
    inside = period.start <= spell.start < spell.end <= period.end
    if not inside or positions.between(spell.crane, spell.start, spell.end) != {berth}:
        yield _("crane {name} is not at berth {berth}.").format(name=spell.crane, berth=berth_name)
    reach = quay.reach(spell.period, spell.end - timedelta(minutes=1)).get(spell.crane)
    if reach is None:
        yield _("crane {name} is out of service.").format(name=spell.crane)
    elif not reach[0] <= berth <= reach[1]:
        yield _("crane {name} cannot reach berth {berth}.").format(name=spell.crane, berth=berth_name)


def _counts(plan: Plan, ship: Ship, spells: Sequence[Spell]) -> Iterator[tuple[datetime, int, int]]:
    """The ship's cranes by its spans and by name, from each time at which either changes."""
    planned_changes: Counter[datetime] = Counter()
    named_changes: Counter[datetime] = Counter()
    for span in ship.spans:
        planned_changes[time_of(plan.case, span.start)] += span.cranes
        planned_changes[time_of(plan.case, span.end)] -= span.cranes
    for spell in spells:
        named_changes[spell.start] += 1
        named_changes[spell.end] -= 1
    planned = 0
    named = 0
    for time in sorted({*planned_changes, *named_changes}):
        planned += planned_changes[time]
        named += named_changes[time]
        if not has_begun(plan.case, time):
            yield time, planned, named


def broken_transits(
    plan: Plan,
    quay: Quay,
    positions: Positions,
    transits: Sequence[Transit],
    at_fault: Collection[int | None] = (),
) -> Iterator[Violation]:
    """Hand-overs that name a crane which is not there, or that name more or fewer cranes than they move.

    A gang that changes crane goes past the cranes between, so it may stand for several hand-overs in a row.
    """
    unnamed: Counter[tuple[datetime, str, str]] = Counter()
    for handover in plan.handovers:
        unnamed[handover.route] += handover.cranes
    for transit in transits:
        unnamed[transit.start, transit.from_berth, transit.to_berth] -= 1
        ends = (
            (transit.from_berth, positions.before(transit.from_crane or transit.crane, transit.start)),
            (transit.to_berth, positions.at(transit.crane, transit.start)),
        )
        for berth, found in ends:
            if found != quay.berths[berth]:
                fault = _("crane {name} is not at berth {berth}.").format(name=transit.crane, berth=berth)
                yield _violation(plan, transit.start, fault)
    crane_changes = {transit.start for transit in transits if transit.from_crane}
    gained: Counter[tuple[datetime, str]] = Counter()
    for (time, source, target), cranes in unnamed.items():
        gained[time, source] -= cranes
        gained[time, target] += cranes
    for (time, source, target), cranes in unnamed.items():
        period = plan.case.period_at(time)
        # By berth, a shift under way keeps its counts, although an outage may have taken one of its cranes.
        judged_from = plan.periods[period].start if plan.spans is None else time
        excused = has_begun(plan.case, judged_from) or period in at_fault
        if time in crane_changes and (excused or not (gained[time, source] or gained[time, target])):
            continue
        if cranes < 0 or (cranes > 0 and not excused):
            fault = _("the hand-over from {source} to {target} does not name as many cranes as it moves.")
            yield _violation(plan, time, fault.format(source=source, target=target))


def _violation(plan: Plan, time: datetime, fault: str, call: int | None = None) -> Violation:
    message = f"{text.day_and_time(time)}: {fault}"
    t = plan.case.period_at(time)
    if call is None:
        return Violation(Rule.NAMES, message, t)
    berth = plan.case.terminal.berth_names.index(plan.case.calls[call].berth)
    return Violation(Rule.NAMES, message, t, (berth,), (call,))
