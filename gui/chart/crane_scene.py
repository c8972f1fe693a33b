"""What the crane chart draws: a row for each crane, and a box for each time that it stays on a ship."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property

from quayplan.core.cranes.work import Downtime, Spell, Transit, crane_work
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Plan
from quayplan.gui.chart.scene import Box, PlannedWork, Row, Scene, to_hours

_MOST_ROWS = 60  # in a larger fleet, cranes with nothing to show have no row


@dataclass(frozen=True)
class Manned:
    """A crane that has a gang at a berth, whether or not there is a ship to work."""

    crane: str
    berth: str
    start: datetime
    end: datetime


@dataclass(frozen=True)
class CraneScene(Scene):
    """A scene whose rows are cranes, with what they do between ships."""

    row_of: Mapping[str, int] = field(default_factory=dict)  # by the crane's name
    manned: tuple[Manned, ...] = ()  # in order of time
    transits: tuple[Transit, ...] = ()
    outages: tuple[Downtime, ...] = ()
    paler: frozenset[int] = frozenset()  # every other call of each berth, so that neighbours differ
    numbers: Mapping[int, int] = field(default_factory=dict)  # by call: on paper, ships go by a key
    notice: str = ""  # in place of the rows

    @cached_property
    def own_words(self) -> dict[int, list[str]]:
        """For each numbered call, the words of its name that no other ship among them has."""
        names = {call: self.case.calls[call].label for call in self.numbers}
        ships_with = Counter(word for name in set(names.values()) for word in set(name.split()))
        return {
            call: [word for word in name.split() if ships_with[word] == 1] for call, name in names.items()
        }


def build_crane_scene(
    case: Case,
    plan: Plan,
    start: datetime = datetime.min,
    end: datetime = datetime.max,
    past_spells: Sequence[Spell] = (),
) -> CraneScene:
    """With all that touches the time from `start` to `end`. Calls that `case` has changed are left out."""
    work, planned = crane_work(plan), PlannedWork(case.calls, plan)
    names = plan.case.terminal.crane_names
    manned = tuple(_manned(plan, start, end))
    if len(names) > _MOST_ROWS:
        shown = {each.crane for each in manned} | {outage.crane for outage in work.outages}
        names = tuple(name for name in names if name in shown)
    row_of = {name: row for row, name in enumerate(names)}
    boxes = []
    for spell in _joined((*past_spells, *work.spells), start, end):
        if (index := planned.indices.get(spell.call)) is not None:
            hours = to_hours(spell.start), to_hours(spell.end)
            boxes.append(
                planned.on(Box(index, case.calls[index], *hours, row_of[spell.crane], 0, 1), spell.call)
            )
    at_berth: dict[str, list[int]] = defaultdict(list)
    for index in sorted(planned.indices.values(), key=lambda index: case.calls[index].arrival):
        at_berth[case.calls[index].berth] += [index] if case.calls[index].containers else []
    return CraneScene(
        case,
        plan,
        False,
        tuple(Row(name, True, 1) for name in names),
        tuple(sorted(boxes, key=lambda box: box.start)),
        row_of,
        manned,
        tuple(transit for transit in work.transits if start <= transit.start < end),
        tuple(outage for outage in work.outages if outage.start < end and start < outage.end),
        frozenset(index for calls in at_berth.values() for index in calls[1::2]),
    )


def _joined(spells: tuple[Spell, ...], start: datetime, end: datetime) -> list[Spell]:
    """A crane that stays on a ship over a change of shift has one box."""
    joined: list[Spell] = []
    for spell in (spell for spell in spells if spell.start < end and start < spell.end):
        last = joined[-1] if joined else None
        if last and (last.crane, last.call, last.end) == (spell.crane, spell.call, spell.start):
            joined[-1] = replace(last, end=spell.end)
        else:
            joined.append(spell)
    return joined


def _manned(plan: Plan, start: datetime, end: datetime) -> Iterator[Manned]:
    """Not before a re-plan's time: the plan has no moves there, so every crane would seem to have waited."""
    lineups = crane_work(plan).lineups
    ends = [*(lineup.time for lineup in lineups[1:]), plan.periods[-1].end]
    known_from = plan.case.replan.start if plan.case.replan else datetime.min
    for lineup, until in zip(lineups, ends, strict=True):
        if lineup.time < end and max(start, known_from) < until:
            for berth, names in zip(plan.case.terminal.berth_names, lineup.berths, strict=True):
                yield from (Manned(name, berth, max(lineup.time, known_from), until) for name in names)
