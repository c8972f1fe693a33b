"""The terminal's limits in one period, and the sentences for breaking them. Both models have the same."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime

from quayplan.core.check.inputs import crew, in_service, outages
from quayplan.core.check.quay import Reach
from quayplan.core.check.violation import Rule, Violation
from quayplan.core.i18n import _
from quayplan.core.model.periods import Period
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Equipment, Terminal
from quayplan.core.wording.verdict import some_of


@dataclass(frozen=True)
class Limit:
    """The units in some columns of the allocation may not add up to more than `most`."""

    rule: Rule
    what: str  # its name for people
    columns: tuple[int, ...]
    most: int

    def broken(self, when: str, period: int, used: float) -> Violation:
        """The violation of having `used` units there. `when` names the shift, or a moment of it."""
        if self.rule == Rule.CREWS:
            message = _("{period}: {what}: {used} planned, but only {limit} crews can be had.")
        elif self.rule == Rule.REACH:
            message = _("{period}: {what}: {used} planned, but only {limit} can reach there.")
        elif self.rule == Rule.PIN:
            message = _("{period}: {what}: {used} planned, but the crews are pinned at {limit}.")
        elif self.rule == Rule.CAPACITY:
            message = _("{period}: {what}: {used} needed, but the shift has crews for {limit}.")
        else:
            message = _("{period}: {what}: {used} planned, {limit} available.")
        sentence = message.format(period=when, what=self.what, used=used, limit=self.most)
        return Violation(self.rule, sentence, period, self.columns)


class Limits:
    """A terminal's limits. What is the same in many periods is worked out once."""

    def __init__(self, terminal: Terminal) -> None:
        self._terminal = terminal
        self.columns = {
            kind: tuple(c for c, resource in enumerate(terminal.resources) if resource.equipment == kind)
            for kind in Equipment
        }
        yards = dict(zip(self.columns[Equipment.YARD_CRANE], terminal.yards, strict=True))
        self.group_columns = [
            tuple(c for c, yard in yards.items() if yard.name in group.yards)
            for group in terminal.yard_crane_groups
        ]
        self.yards = [
            Limit(Rule.PLACE, units_at(terminal, (c,)), (c,), yard.max_cranes)
            for c, yard in yards.items()
            if yard.max_cranes is not None
        ]
        self._by_rail: dict[tuple[tuple[int, int], ...], list[Limit]] = {}

    def fleets(self, period: Period, stretch: Period | None = None) -> Iterator[Limit]:
        """For each kind of equipment, the units in service or the most crews, whichever is fewer.

        The outages that count are those of `stretch`, if a part of the period is given.
        """
        terminal = self._terminal
        for kind, columns in self.columns.items():
            units = in_service(terminal, kind, stretch or period)
            crews = crew(terminal, kind, period).most
            if crews is not None and crews < units:
                yield Limit(Rule.CREWS, terminal.label(kind), columns, crews)
            else:
                yield Limit(Rule.FLEET, terminal.label(kind), columns, units)

    def groups(self, period: Period) -> Iterator[Limit]:
        """Each group's yard cranes in service."""
        terminal = self._terminal
        out = outages(terminal, period)
        cranes = terminal.label(Equipment.YARD_CRANE)
        for group, columns in zip(terminal.yard_crane_groups, self.group_columns, strict=True):
            left = group.cranes - sum(outage.units for outage in out if outage.group == group.name)
            what = _("{what} of group {name}").format(what=cranes, name=group.name)
            yield Limit(Rule.GROUP, what, columns, max(0, left))

    def along_the_quay(self, reach: Reach) -> list[Limit]:
        """Each berth's own limit, then the runs of berths that not every crane reaches, shortest first."""
        rail = tuple(reach.values())
        if rail not in self._by_rail:
            self._by_rail[rail] = [*self._berths(), *self._runs_of_berths(Counter(rail))]
        return self._by_rail[rail]

    def _berths(self) -> Iterator[Limit]:
        for b, berth in enumerate(self._terminal.berths):
            if berth.max_cranes is not None:
                yield Limit(Rule.PLACE, units_at(self._terminal, (b,)), (b,), berth.max_cranes)

    def _runs_of_berths(self, reaches: Counter[tuple[int, int]]) -> Iterator[Limit]:
        berths = len(self._terminal.berths)
        for length in range(berths):
            for first in range(berths - length):
                last = first + length
                reaching = sum(n for (low, high), n in reaches.items() if max(low, first) <= min(high, last))
                if reaching < reaches.total():
                    columns = tuple(range(first, last + 1))
                    yield Limit(Rule.REACH, units_at(self._terminal, columns), columns, reaching)


def units_at(terminal: Terminal, columns: tuple[int, ...]) -> str:
    """The name for people of the units in some yards, at a berth, or at a run of neighbouring berths."""
    places = [terminal.resources[c].place for c in columns]
    kind = terminal.resources[columns[0]].equipment
    what = terminal.label(kind)
    if kind == Equipment.YARD_CRANE:
        return _("{what} in {name}").format(what=what, name=some_of(places))
    if len(places) == 1:
        return _("{what} at berth {name}").format(what=what, name=places[0])
    return _("{what} at berths {first} to {last}").format(what=what, first=places[0], last=places[-1])


def moment_label(period: Period, moment: datetime) -> str:
    """The shift's name, with the time unless that is its start."""
    return period.label if moment == period.start else f"{period.label}, {moment:%H:%M}"


def too_few_for_landside(plan: Plan, t: int, columns: tuple[int, ...]) -> Violation:
    """The violation of leaving some yards without the cranes that trucks and trains need."""
    message = _("{period}: {what}: too few for the trucks and trains.")
    what = units_at(plan.case.terminal, columns)
    return Violation(Rule.LANDSIDE, message.format(period=plan.periods[t].label, what=what), t, columns)
