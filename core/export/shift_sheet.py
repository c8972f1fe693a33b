"""One shift's sheet as rows of cells on an even grid. Excel and the printed page both draw exactly this."""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

import numpy as np

from quayplan.core import text
from quayplan.core.check import check
from quayplan.core.export import notes, style
from quayplan.core.export.style import Cell, Style
from quayplan.core.i18n import _, ngettext, pgettext
from quayplan.core.model import verdict
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Equipment

COLUMNS = 12
Row = Sequence[Cell]  # its spans add up to COLUMNS; an empty one is a gap

_COLUMN_WIDTH = 8.6  # at which the sheet fills the width of A4
_PAGE_SHAPE = 8.0  # points of height on A4 for each unit of column width
_CENTRED = replace(style.BODY, align="center")
_STRONG = replace(style.BODY, bold=True)
_UNITS = replace(_CENTRED, size=11, bold=True)
_IDLE = replace(style.FAINT, align="center")
_TOO_MANY = replace(style.ALARM, align="center")
_CHANGE = replace(_CENTRED, format=style.SIGNED, fill="FFF8E6")
# Yard, group, cranes, change and moves, by how many lists of yards stand side by side.
_YARD_SPANS = {1: (3, 3, 2, 2, 2), 2: (3, 0, 1, 1, 1), 3: (1, 0, 1, 1, 1)}


@dataclass(frozen=True)
class Visit:
    """A call in one period of its stay."""

    call: int
    moves: int
    left: int  # at the end of the period


class ShiftSheets:
    """The sheets of a plan. `t` is the index of a period."""

    def __init__(self, plan: Plan) -> None:
        self.plan, self._terminal = plan, plan.case.terminal
        self.visits = _visits(plan)
        self._short = plan.short_calls
        self._broken = {(found.period, column) for found in check(plan) for column in found.columns}
        self._remarks = [_across(caution, style.WARNING) for caution in notes.cautions(plan.case)]
        self._headline = verdict.headline(plan)

    def is_past(self, t: int) -> bool:
        """Whether the period ended before the re-planning time, so that the plan has no moves for it."""
        return self.plan.case.replan is not None and self.plan.periods[t].end <= self.plan.case.replan.start

    def moves(self, t: int) -> int | None:
        """The containers handled in period `t`; None if it is before a re-plan's start."""
        return None if self.is_past(t) else sum(visit.moves for visit in self.visits[t])

    def short_calls(self, t: int) -> list[int]:
        """The calls alongside in this period that will not be finished."""
        return [visit.call for visit in self.visits[t] if visit.call in self._short]

    def rows(self, t: int) -> list[Row]:
        """The whole sheet of period `t`, from top to bottom, for Excel and the printer alike."""
        parts = (self._head, self._alarms, self._vessels, self._berths, self._yards, self._limits, self._foot)
        return [row for part in parts for row in part(t)]

    def _head(self, t: int) -> Iterator[Row]:
        period = self.plan.periods[t]
        hours = _("{start} – {end} ({hours:.4g} h)").format(
            start=text.clock(period.start), end=text.clock(period.end), hours=period.hours
        )
        yield [
            Cell(" · ".join(filter(None, [_("Shift sheet"), self._terminal.name])), style.TEXT, 10),
            Cell(f"{t + 1} / {len(self.plan.periods)}", replace(style.MUTED, align="right"), 2),
        ]
        yield [
            Cell(period.start.date(), replace(style.TITLE, align="left"), 3),
            Cell(f"{text.weekday(period.start)} · {period.shift.name}", style.TITLE, 5),
            Cell(hours, replace(style.HEADING, align="right"), 4),
        ]

    def _alarms(self, t: int) -> Iterator[Row]:
        period, replan = self.plan.periods[t], self.plan.case.replan
        for p in self.short_calls(t):
            call, left = self.plan.case.calls[p], self._short[p]
            message = ngettext(
                "SHORTFALL: {vessel} leaves {time} with {count:,} container unmoved.",
                "SHORTFALL: {vessel} leaves {time} with {count:,} containers unmoved.",
                left,
            )
            when = text.day_and_time(call.departure)
            yield _across(message.format(vessel=call.label, time=when, count=left), style.ALARM)
        if self._short and not self.short_calls(t):
            yield _across(_("In other shifts: {shortfall}").format(shortfall=self._headline), style.BAD)
        if replan and period.start < replan.start:
            if self.is_past(t):
                message = _(
                    "This shift ended before the re-plan of {time}. It shows its units, but no moves."
                )
            else:
                message = _("Re-planned from {time}. The moves shown are those after that time.")
            yield _across(message.format(time=text.day_and_time(replan.start)), style.WARNING)
        for outage in self._terminal.outages:
            if outage.units and outage.start < period.end and period.start < outage.end:
                what = outage.equipment.label + (f" ({outage.group})" if outage.group else "")
                message = _("{what}: {count} out of service from {start} to {end}.")
                times = {"start": text.day_and_time(outage.start), "end": text.day_and_time(outage.end)}
                yield _across(message.format(what=what, count=outage.units, **times), style.WARNING)
        yield from self._remarks

    def _vessels(self, t: int) -> Iterator[Row]:
        period, past = self.plan.periods[t], self.is_past(t)

        def moment(value: datetime) -> Cell:
            now = period.start <= value <= period.end
            return Cell(value, replace(_CENTRED, bold=now, format=style.DAY_TIME), 2)

        yield from _heading(_("Vessels"))
        titles = (_("Vessel"), _("Berth"), _("Arrival"), _("Departure"))
        yield _header(
            (*titles, _("All moves"), _("Moves this shift"), _("Moves left")), (4, 1, 2, 2, 1, 1, 1)
        )
        for visit in self.visits[t]:
            call, short = self.plan.case.calls[visit.call], visit.call in self._short
            name = f"{call.vessel} ({call.voyage})" if call.vessel and call.voyage else call.label
            yield [
                Cell(name, style.BAD if short else style.BODY, 4),
                Cell(call.berth, _CENTRED),
                moment(call.arrival),
                moment(call.departure),
                Cell(call.containers),
                Cell(None if past else visit.moves, _STRONG),
                Cell(None if past else visit.left, style.BAD if short else style.BODY),
            ]
        if not self.visits[t]:
            yield _across(_("No vessel is alongside."), style.BODY)

    def _berths(self, t: int) -> Iterator[Row]:
        berths, calls = self._terminal.berth_names, [self.plan.case.calls[v.call] for v in self.visits[t]]
        yield from _heading(_("Berths"))
        titles = (
            _("Berth"),
            _("Vessel"),
            _("Quay cranes"),
            pgettext("units", "Change"),
            _("AGVs"),
            pgettext("units", "Change"),
            _("Moves"),
        )
        yield _header(titles, (2, 4, 1, 1, 1, 1, 2))
        for b, name in enumerate(berths):
            yield [
                Cell(name, style.LABEL, 2),
                Cell(", ".join(call.label for call in calls if call.berth == name), span=4),
                *self._units(t, b, 1),
                *self._units(t, self._terminal.layout.vehicle(b), 1),
                self._moves(t, b, 2),
            ]

    def _yards(self, t: int) -> Iterator[Row]:
        names, first = self._terminal.yard_names, self._terminal.layout.yard_cranes.start
        narrow = max(map(style.text_width, names)) <= _COLUMN_WIDTH - style.INDENT
        lists = 1 if len(names) <= 12 else 3 if len(names) > 24 and narrow else 2
        spans, length = _YARD_SPANS[lists], math.ceil(len(names) / lists)
        if not self._terminal.yard_crane_groups:
            spans = (spans[0] + spans[1], 0, *spans[2:])

        def yard(i: int) -> list[Cell]:
            if i >= len(names):
                return [Cell(None, span=COLUMNS // lists)]
            groups = ", ".join(g.name for g in self._terminal.yard_crane_groups if names[i] in g.yards)
            cells = [Cell(names[i], style.LABEL, spans[0]), Cell(groups, span=spans[1])]
            return [*cells, *self._units(t, first + i, spans[2]), self._moves(t, first + i, spans[4])]

        yield from _heading(_("Yards"))
        yield (
            _header((_("Yard"), _("Group"), _("Yard cranes"), pgettext("units", "Change"), _("Moves")), spans)
            * lists
        )
        for row in range(length):
            yield [cell for i in range(row, lists * length, length) for cell in yard(i) if cell.span]

    def _limits(self, t: int) -> Iterator[Row]:
        terminal, start, end = self._terminal, self.plan.periods[t].start, self.plan.periods[t].end
        limits = [
            (kind.label, self.plan.units(kind), terminal.available(kind, start, end)) for kind in Equipment
        ]
        for group in terminal.yard_crane_groups:
            members = self.plan.units(Equipment.YARD_CRANE)[:, np.isin(terminal.yard_names, group.yards)]
            name = _("Group {name}: {yards}").format(name=group.name, yards=", ".join(group.yards))
            limits.append((name, members, terminal.available_in_group(group, start, end)))
        yield from _heading(_("Totals and limits"))
        yield _header(
            (_("Fleet or group"), _("Planned"), pgettext("units", "Change"), _("Available")), (6, 2, 2, 2)
        )
        for name, units, available in limits:
            used = int(units[t].sum())
            yield [
                Cell(name, style.LABEL, 6),
                Cell(used, _TOO_MANY if used > available and not self.is_past(t) else _UNITS, 2),
                _change(used - int(units[t - 1].sum()) if t else 0, 2),
                Cell(available, _CENTRED, 2),
            ]

    def _foot(self, t: int) -> Iterator[Row]:
        if t:
            message = _("Change: units more or fewer than in the shift before, {period}.")
            yield _across(message.format(period=self.plan.periods[t - 1].label), style.MUTED)
        else:
            yield _across(_("This is the plan's first shift, so no changes are shown."), style.MUTED)

    def _units(self, t: int, column: int, span: int) -> list[Cell]:
        counts = self.plan.allocation[:, column]
        look = _TOO_MANY if (t, column) in self._broken else _UNITS if counts[t] else _IDLE
        return [Cell(int(counts[t]), look, span), _change(int(counts[t] - counts[t - 1]) if t else 0, span)]

    def _moves(self, t: int, column: int, span: int) -> Cell:
        moves = int(self.plan.period_moves[t, column])
        return Cell(None if self.is_past(t) else moves, style.BODY if moves else style.FAINT, span)


def column_width(rows: Sequence[Row]) -> float:
    """A long sheet is shrunk to fit the page. Wider columns then use the paper's width, and wrap less."""
    width = _COLUMN_WIDTH
    while sum(style.row_height(row, [width] * COLUMNS) for row in rows) > _PAGE_SHAPE * width * COLUMNS:
        if width > 3 * _COLUMN_WIDTH:
            break
        width *= 1.08
    return width


def warning_rows(warnings: Sequence[str]) -> list[Row]:
    """What a `Book` puts above every sheet, for pages that are drawn without one."""
    return [_across(warning, style.ALARM) for warning in warnings]


def _visits(plan: Plan) -> list[list[Visit]]:
    """For each period, the calls alongside, in order along the quay."""
    case, starts = plan.case, [period.start for period in plan.periods]
    quay = {name: place for place, name in enumerate(case.terminal.berth_names)}
    visits: dict[int, list[Visit]] = defaultdict(list)
    for p, call in sorted(enumerate(case.calls), key=lambda item: (quay[item[1].berth], item[1].arrival)):
        moved = dict(zip(plan.work[p].periods, plan.work[p].moves.sum(axis=1).tolist(), strict=True))
        left = call.containers - int(case.done[p].sum())
        for t in range(bisect_right(starts, call.arrival) - 1, bisect_left(starts, call.departure)):
            left -= moved.get(t, 0)
            visits[t].append(Visit(p, moved.get(t, 0), left))
    return [visits[t] for t in range(len(starts))]


def _across(content: str, look: Style) -> Row:
    return [Cell(content, look, COLUMNS)]


def _heading(content: str) -> list[Row]:
    return [[], _across(content, style.HEADING)]


def _header(titles: Sequence[str], spans: Sequence[int]) -> list[Cell]:
    look = replace(style.HEADER, size=9)
    return [Cell(title, look, span) for title, span in zip(titles, spans, strict=True) if span]


def _change(difference: int, span: int) -> Cell:
    return Cell(difference, _CHANGE, span) if difference else Cell(None, span=span)
