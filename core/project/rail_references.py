"""Everything on the quay's rail that refers to a berth or a crane: reach, outages, hand-overs and lineups."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import timedelta

from quayplan.core.model.case import Case, Replan
from quayplan.core.model.past import ShipWork
from quayplan.core.model.periods import periods_between
from quayplan.core.model.plan import Plan
from quayplan.core.model.rail import Handover, Lineup, QuayCrane
from quayplan.core.model.terminal import Equipment, Terminal


def crane_list(
    names: Iterable[str], reaches: Iterable[range], berths: Sequence[str]
) -> tuple[QuayCrane, ...]:
    """A terminal's `quay_cranes`, as short as can be: none for numbered cranes that go anywhere."""
    first, last = (None, *berths[1:]), (*berths[:-1], None)
    cranes = tuple(QuayCrane(name, first[r[0]], last[r[-1]]) for name, r in zip(names, reaches, strict=True))
    return () if all(crane == QuayCrane(str(n)) for n, crane in enumerate(cranes, 1)) else cranes


def berth_renamed(terminal: Terminal, old: str, new: str) -> Terminal:
    """The terminal with the new name on the berth, in the cranes' reach and where one is stuck."""

    def name(berth: str | None) -> str | None:
        return new if berth == old else berth

    return replace(
        terminal,
        berths=tuple(replace(berth, name=new) if berth.name == old else berth for berth in terminal.berths),
        quay_cranes=tuple(
            QuayCrane(crane.name, name(crane.first_berth), name(crane.last_berth))
            for crane in terminal.quay_cranes
        ),
        outages=tuple(replace(outage, stuck_at=name(outage.stuck_at)) for outage in terminal.outages),
    )


def handovers_renamed(handovers: Iterable[Handover], old: str, new: str) -> tuple[Handover, ...]:
    """The hand-overs with a berth's new name."""
    name = {old: new}.get
    return tuple(
        replace(h, from_berth=name(h.from_berth, h.from_berth), to_berth=name(h.to_berth, h.to_berth))
        for h in handovers
    )


def rename_cranes(case: Case, names: Mapping[str, str]) -> Case:
    """A case that lacks an old name or would have one twice, as an old plan's may, stays as it is."""
    terminal = case.terminal
    renamed = [names.get(name, name) for name in terminal.crane_names]
    if not names.keys() <= set(terminal.crane_names) or len(set(renamed)) < len(renamed):
        return case
    terminal = replace(
        terminal,
        quay_cranes=crane_list(renamed, terminal.crane_reaches, terminal.berth_names),
        outages=tuple(replace(o, crane=o.crane and names.get(o.crane, o.crane)) for o in terminal.outages),
    )
    replan = case.replan and replace(
        case.replan,
        old_lineups=_told(case.replan.old_lineups, names),
        old_work=work_renamed(case.replan.old_work, names),
    )
    return replace(case, terminal=terminal, replan=replan)


def rename_told(plan: Plan, names: Mapping[str, str]) -> Plan:
    """The plan with cranes' new names in the lineups that have been told."""
    return replace(plan, told=_told(plan.told, names))


def work_renamed(work: Iterable[ShipWork], names: Mapping[str, str]) -> tuple[ShipWork, ...]:
    """Recorded ships, with cranes' new names."""
    return tuple(
        replace(ship, spells=tuple(replace(s, crane=names.get(s.crane, s.crane)) for s in ship.spells))
        for ship in work
    )


def _told(lineups: Iterable[Lineup], names: Mapping[str, str]) -> tuple[Lineup, ...]:
    return tuple(
        Lineup(lineup.time, tuple(tuple(names.get(name, name) for name in at) for at in lineup.berths))
        for lineup in lineups
    )


def on_terminal(case: Case, terminal: Terminal) -> Case:
    """The case on another terminal, without what is said of berths and cranes that are gone.

    A pinned hand-over goes when its berths are not neighbours there. Lineups follow their berths' names.
    """
    old = case.terminal
    if (old.berth_names, old.crane_names) == (terminal.berth_names, terminal.crane_names):
        return replace(case, terminal=terminal)
    cranes = set(terminal.crane_names)

    def realigned(lineup: Lineup) -> Lineup:
        at = dict(zip(old.berth_names, lineup.berths, strict=False))
        staying = (
            tuple(name for name in at.get(berth, ()) if name in cranes) for berth in terminal.berth_names
        )
        return Lineup(lineup.time, tuple(staying))

    replan = case.replan and replace(
        case.replan,
        old_handovers=tuple(_still_possible(case.replan, terminal)),
        old_lineups=tuple(map(realigned, case.replan.old_lineups)),
    )
    pins = tuple(pin for pin in case.handover_pins if _between_neighbours(pin, terminal))
    return replace(case, terminal=terminal, replan=replan, handover_pins=pins)


def _between_neighbours(handover: Handover, terminal: Terminal) -> bool:
    place = {name: b for b, name in enumerate(terminal.berth_names)}
    ends = handover.from_berth, handover.to_berth
    return all(end in place for end in ends) and abs(place[ends[0]] - place[ends[1]]) == 1


def _still_possible(replan: Replan, terminal: Terminal) -> Iterator[Handover]:
    """Once a hand-over is dropped, a later one cannot pass its cranes on."""
    standing = Counter(
        {(p.period_start, p.place): p.count for p in replan.old_counts if p.equipment == Equipment.QUAY_CRANE}
    )
    for handover in replan.old_handovers:
        shift = periods_between(terminal.shifts, handover.time, handover.time + timedelta(seconds=1))[0].start
        source, target = (shift, handover.from_berth), (shift, handover.to_berth)
        if {handover.from_berth, handover.to_berth} <= set(terminal.berth_names) and standing[
            source
        ] >= handover.cranes:
            standing[source] -= handover.cranes
            standing[target] += handover.cranes
            yield handover
