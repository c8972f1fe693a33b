"""The limits on counts: fleets, crews, groups, places, reach, landside work and pins."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from quayplan.core.check.inputs import crew, has_begun, in_service, landside, outages
from quayplan.core.check.quay import Quay
from quayplan.core.check.violation import Rule, Violation
from quayplan.core.i18n import _
from quayplan.core.model.case import Pin
from quayplan.core.model.periods import Period
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Equipment, Resource, Terminal


@dataclass(frozen=True)
class _Limit:
    rule: Rule
    what: str
    columns: tuple[int, ...]
    most: int

    def broken(self, when: str, period: int, used: int) -> Violation:
        if self.rule == Rule.CREWS:
            message = _("{period}: {what}: {used} planned, but only {limit} crews can be had.")
        elif self.rule == Rule.REACH:
            message = _("{period}: {what}: {used} planned, but only {limit} can reach there.")
        else:
            message = _("{period}: {what}: {used} planned, {limit} available.")
        sentence = message.format(period=when, what=self.what, used=used, limit=self.most)
        return Violation(self.rule, sentence, period, self.columns)


def broken_limits(plan: Plan, quay: Quay) -> Iterator[Violation]:
    """Limits that are passed when a shift starts, or after a hand-over."""
    terminal, first_yard = plan.case.terminal, 2 * len(plan.case.terminal.berths)
    for t, (period, counts) in enumerate(zip(plan.periods, plan.allocation.tolist(), strict=True)):
        yield from _along_the_quay(plan, quay, t)
        if has_begun(plan.case, period.start):
            continue
        for i, yard in enumerate(terminal.yards):
            if counts[first_yard + i] < landside(plan.case, i, period) - 1e-9:
                message = _("{period}: {what}: too few for the trucks and trains.")
                sentence = message.format(period=period.label, what=_in_yard(terminal, yard.name))
                yield Violation(Rule.LANDSIDE, sentence, t, (first_yard + i,))
        for limit in _shift_limits(terminal, period):
            if (used := sum(counts[c] for c in limit.columns)) > limit.most:
                yield limit.broken(period.label, t, used)


def _in_yard(terminal: Terminal, name: str) -> str:
    return _("{what} in {name}").format(what=terminal.label(Equipment.YARD_CRANE), name=name)


def _shift_limits(terminal: Terminal, period: Period) -> Iterator[_Limit]:
    for kind in Equipment:
        columns = tuple(c for c, resource in enumerate(terminal.resources) if resource.equipment == kind)
        units, crews = in_service(terminal, kind, period), crew(terminal, kind, period).most
        rule, most = (Rule.CREWS, crews) if crews is not None and crews < units else (Rule.FLEET, units)
        yield _Limit(rule, terminal.label(kind), columns, most)
    yards = list(enumerate(terminal.yards, 2 * len(terminal.berths)))
    for group in terminal.yard_crane_groups:
        left = group.cranes - sum(o.units for o in outages(terminal, period) if o.group == group.name)
        what = _("{what} of group {name}").format(what=terminal.label(Equipment.YARD_CRANE), name=group.name)
        yield _Limit(Rule.GROUP, what, tuple(c for c, y in yards if y.name in group.yards), max(0, left))
    for c, yard in yards:
        if yard.max_cranes is not None:
            yield _Limit(Rule.PLACE, _in_yard(terminal, yard.name), (c,), yard.max_cranes)


def _along_the_quay(plan: Plan, quay: Quay, t: int) -> Iterator[Violation]:
    """Each limit once, when it is first passed. In a shift under way, only what makes it worse counts."""
    period, moments = plan.periods[t], quay.moments(t)
    short_runs: list[set[int]] = []
    for limit in _quay_limits(plan.case.terminal, quay, t):
        if any(run <= set(limit.columns) for run in short_runs):
            continue
        allowed = limit.most
        for moment, cranes in moments.items():
            used = sum(cranes[b] for b in limit.columns)
            if has_begun(plan.case, moment):
                allowed = max(allowed, used)
            elif used > allowed:
                when = period.label if moment == period.start else f"{period.label}, {moment:%H:%M}"
                yield limit.broken(when, t, used)
                if limit.rule == Rule.REACH:
                    short_runs.append(set(limit.columns))
                break


def _quay_limits(terminal: Terminal, quay: Quay, t: int) -> Iterator[_Limit]:
    """Each berth's own limit, then the runs of berths that not every crane reaches, shortest first."""
    cranes, berths = terminal.label(Equipment.QUAY_CRANE), terminal.berths

    def at(first: int, last: int) -> str:
        if first == last:
            return _("{what} at berth {name}").format(what=cranes, name=berths[first].name)
        run = _("{what} at berths {first} to {last}")
        return run.format(what=cranes, first=berths[first].name, last=berths[last].name)

    for b, berth in enumerate(berths):
        if berth.max_cranes is not None:
            yield _Limit(Rule.PLACE, at(b, b), (b,), berth.max_cranes)
    if not terminal.quay_cranes and not any(outage.stuck_at for outage in terminal.outages):
        return
    reaches = Counter(quay.reach(t).values())
    for length in range(len(berths)):
        for first in range(len(berths) - length):
            last = first + length
            reaching = sum(n for (low, high), n in reaches.items() if max(low, first) <= min(high, last))
            if reaching < reaches.total():
                yield _Limit(Rule.REACH, at(first, last), tuple(range(first, last + 1)), reaching)


def broken_pins(plan: Plan) -> Iterator[Violation]:
    """Cells that differ from their pin, or in a re-plan's past from the old plan."""
    replan, terminal = plan.case.replan, plan.case.terminal

    def cells(pins: tuple[Pin, ...]) -> dict[tuple[object, Resource], int]:
        return {(pin.period_start, Resource(pin.equipment, pin.place)): pin.count for pin in pins}

    pinned, old = cells(plan.case.pins), cells(replan.old_counts if replan else ())
    for t, period in enumerate(plan.periods if pinned or replan else ()):
        past = has_begun(plan.case, period.start)
        for c, column in enumerate(terminal.resources):
            wanted = old.get((period.start, column), 0) if past else pinned.get((period.start, column))
            if wanted is not None and plan.allocation[t, c] != wanted:
                message = _("{period}: {what} at {place} must stay at {count}.").format(
                    period=period.label,
                    what=terminal.label(column.equipment),
                    place=column.place,
                    count=wanted,
                )
                yield Violation(Rule.PIN, message, t, (c,))
