"""The terminal's lists, as the Inputs sheet records them."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from quayplan.core import text
from quayplan.core.export import style
from quayplan.core.export.style import Cell, Value
from quayplan.core.i18n import _, pgettext
from quayplan.core.model.case import Case
from quayplan.core.model.crews import WEEKDAYS, Crews
from quayplan.core.model.terminal import Equipment, Terminal, YardKind


class InputTable(NamedTuple):
    """One list under its heading."""

    heading: str
    titles: list[str]
    rows: list[list[Cell | Value]]


def input_tables(case: Case) -> list[InputTable]:
    """Those that have any rows."""
    terminal = case.terminal
    tables = (*_fleets(terminal), *_shifts(terminal), *_places(terminal), *_events(case))
    return [table for table in tables if table.rows]


def limit(most: int | None) -> Value:
    """A limit that may be missing."""
    return _("no limit") if most is None else most


def amount(cost: float) -> Cell:
    """A cost that was typed: as any amount, unless that would hide some of its digits."""
    exact = round(cost, text.money_decimals(cost)) == cost
    return Cell(cost, style.AMOUNT if exact else style.BODY)


def _percent(factor: float) -> Cell:
    """A factor, shown as it was typed in the window."""
    whole = round(100 * factor, 6) % 1 == 0
    return Cell(factor, replace(style.BODY, format=style.WHOLE_PERCENT if whole else style.PERCENT))


def _fleets(terminal: Terminal) -> Iterator[InputTable]:
    fleets = {terminal.label(kind): terminal.equipment[kind] for kind in Equipment}
    costs = [_("Cost per hour"), _("Cost per move"), _("Extra crew's cost")]
    yield InputTable(
        _("Equipment"),
        [_("Equipment"), _("Fleet size"), _("Moves per hour"), *costs],
        [
            [
                name,
                f.count,
                f.moves_per_hour,
                amount(f.cost_per_hour),
                amount(f.cost_per_move),
                _percent(f.extra_cost_factor),
            ]
            for name, f in fleets.items()
        ],
    )
    berths = terminal.berth_names
    yield InputTable(
        terminal.label(Equipment.QUAY_CRANE),
        [_("Name"), _("Reaches from"), _("Reaches to")],
        [[c.name, c.first_berth or berths[0], c.last_berth or berths[-1]] for c in terminal.quay_cranes],
    )


def _shifts(terminal: Terminal) -> Iterator[InputTable]:
    shift, crews = pgettext("period", "Shift"), [terminal.label(kind) for kind in Equipment]
    yield InputTable(
        _("Shifts"),
        [shift, _("Start"), _("Pay"), _("Productivity"), _("Landside work")],
        [
            [s.name, s.start, *map(_percent, (s.cost_factor, s.productivity, s.landside_factor))]
            for s in terminal.shifts
        ],
    )
    yield InputTable(
        _("Crews"), [shift, *crews], [[s.name, *_crews(s.crews)] for s in terminal.shifts if s.crews]
    )
    days = dict(zip(WEEKDAYS, text.weekdays(), strict=True))
    yield InputTable(
        _("Calendar"),
        [pgettext("calendar", "Days"), _("Shifts"), _("Pay"), *crews],
        [
            [
                ", ".join(days.get(day.lower(), day) for day in entry.days),
                ", ".join(entry.shifts or [s.name for s in terminal.shifts]),
                _percent(entry.cost_factor),
                *_crews(entry.crews),
            ]
            for entry in terminal.calendar
        ],
    )


def _crews(crews: Crews | None) -> Iterator[Value]:
    for crew in (None if crews is None else crews[kind] for kind in Equipment):
        if crew is None:
            yield None
        else:
            words = (
                _("{rostered} rostered") if crew.most is None else _("{rostered} rostered, {most} at most")
            )
            yield words.format(rostered=crew.rostered, most=crew.most)


def _places(terminal: Terminal) -> Iterator[InputTable]:
    kinds = {
        YardKind.IN: pgettext("yard kind", "In"),
        YardKind.OUT: pgettext("yard kind", "Out"),
        YardKind.INOUT: pgettext("yard kind", "InOut"),
    }
    yield InputTable(
        _("Berths"), [_("Berth"), _("Max cranes")], [[b.name, limit(b.max_cranes)] for b in terminal.berths]
    )
    yield InputTable(
        _("Yards"),
        [_("Yard"), _("Kind"), _("Share"), _("Max cranes"), _("Landside moves per hour")],
        [
            [y.name, kinds[y.kind], y.share, limit(y.max_cranes), y.landside_moves_per_hour]
            for y in terminal.yards
        ],
    )
    yield InputTable(
        _("Yard crane groups"),
        [_("Group"), terminal.label(Equipment.YARD_CRANE), _("Yards")],
        [[group.name, group.cranes, ", ".join(group.yards)] for group in terminal.yard_crane_groups],
    )


def _events(case: Case) -> Iterator[InputTable]:
    terminal = case.terminal
    yield InputTable(
        _("Outages"),
        [_("Equipment"), _("Units"), _("Start"), _("End"), _("Group or crane"), _("Stuck at")],
        [
            [terminal.label(o.equipment), o.units, o.start, o.end, o.group or o.crane, o.stuck_at]
            for o in terminal.outages
        ],
    )
    pins: list[list[Cell | Value]] = [
        [terminal.label(pin.equipment), pin.count, pin.period_start, pin.place] for pin in case.pins
    ]
    pins += [[_("Hand-over"), h.cranes, h.time, f"{h.from_berth} → {h.to_berth}"] for h in case.handover_pins]
    yield InputTable(_("Pins"), [_("Equipment"), _("Units"), _("Start"), _("Place")], pins)
