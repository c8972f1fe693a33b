"""The part of a shift sheet that says which cranes work which ship, and when."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime

from quayplan.core import text
from quayplan.core.cranes.work import crane_work
from quayplan.core.export import page, style
from quayplan.core.export.notes import berth_label, call_marks
from quayplan.core.export.page import CENTRED, SMALL, Column, Row
from quayplan.core.export.style import Cell
from quayplan.core.export.visits import Visit, is_over
from quayplan.core.i18n import _, pgettext
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Equipment
from quayplan.core.wording.bends import bend_reason, shown_bends

_BAND = replace(CENTRED, fill=style.TOTAL.fill)
_STRONG = replace(_BAND, bold=True)
_TIME = replace(_BAND, format=style.CLOCK)
_NEWS = replace(_TIME, bold=True)
_LATER = replace(_BAND, format=style.DAY_TIME)
_LEFT_BEHIND = replace(style.BAD, align="center")
_NO_MOVES = replace(_BAND, colour=style.FAINT.colour)
_CRANES = replace(style.BODY, bold=True)
_STAY = replace(SMALL, colour=style.GREY)
_REMARK = replace(style.WARNING, size=9)
_LEFT_PART = 9  # columns under the berth and the vessel
_RIGHT_PART = page.COLUMNS - _LEFT_PART


def crane_list(names: Sequence[str]) -> str:
    """Cranes by name. Those that have only numbers must not be read as counts."""
    listed = ", ".join(names)
    return _("QC {number}").format(number=listed) if names and all(map(str.isdigit, names)) else listed


class ShipRows:
    """`t` is the index of a period."""

    def __init__(self, plan: Plan) -> None:
        self._plan, self._short, self._marks = plan, plan.short_calls, call_marks(plan.case)
        self._bends: dict[tuple[int, int], list[str]] = defaultdict(list)
        for bend in shown_bends(plan):
            self._bends[bend.call, bend.period].append(bend_reason(plan, bend))

    def ships(self, t: int, visits: list[Visit]) -> Iterator[Row]:
        """For each ship a line of times and moves, and under it its stay and its cranes."""
        if not visits:
            yield page.across(_("There is no ship to work in this shift."), style.BODY)
            return
        columns = [Column(_("Berth"), 2), Column(_("Vessel"), _LEFT_PART - 2)]
        columns += [Column(_("Work starts"), 2), Column(_("Expected end"), 3)]
        counts = (_("Discharge"), _("Load"), _("Other moves"), _("Total"), _("Moves left"))
        columns += [Column(title, 2) for title in counts]
        yield page.header(columns)
        for visit in visits:
            yield page.placed(columns, [*self._ship(visit.call), *self._work(t, visit)])
            yield [self._stay(visit.call), *self._cranes(t, visit.call)]
            if pause := self._pause(t, visit.call):
                yield [Cell(None, span=_LEFT_PART), Cell(pause, page.SMALL, _RIGHT_PART)]
            for reason in self._bends.get((visit.call, t), ()):
                yield page.across(_("Working rule bent: {reason}").format(reason=reason), _REMARK)

    def handovers(self, t: int) -> Iterator[Row]:
        """The cranes that change berth within the shift, if any do."""
        plan, period = self._plan, self._plan.periods[t]
        going: dict[tuple[datetime, str, str, datetime], list[str]] = defaultdict(list)
        for transit in crane_work(plan).transits:
            if period.start <= transit.start < period.end:
                going[transit.start, transit.from_berth, transit.to_berth, transit.end].append(transit.crane)
        if not going:
            return
        columns = [
            Column(pgettext("hand-over", "Time"), 3),
            Column(plan.case.terminal.label(Equipment.QUAY_CRANE), 11),
            Column(_("From berth"), 3),
            Column(_("To berth"), 3),
            Column(_("Ready to work"), 4),
        ]
        yield from ([], page.heading(_("Hand-overs")), page.header(columns))
        clock = replace(CENTRED, format=style.CLOCK)
        for (start, source, target, end), names in sorted(going.items()):
            cells = [Cell(start, replace(clock, bold=True)), Cell(crane_list(names), _CRANES)]
            yield page.placed(
                columns, [*cells, Cell(source, CENTRED), Cell(target, CENTRED), Cell(end, clock)]
            )

    def _ship(self, p: int) -> list[Cell]:
        call = self._plan.case.calls[p]
        name = f"{call.vessel} ({call.voyage})" if call.vessel and call.voyage else call.label
        return [Cell(berth_label(call), _STRONG), Cell(name, style.BAD if p in self._short else style.TOTAL)]

    def _work(self, t: int, visit: Visit) -> list[Cell]:
        if is_over(self._plan.case, t) or self._plan.case.calls[visit.call].uncounted:
            return [Cell(None, _BAND)] * 7
        return [
            *self._times(t, visit.call),
            *(
                Cell(count, _BAND if count else _NO_MOVES)
                for count in (visit.discharge, visit.load, visit.other)
            ),
            Cell(visit.moves, _STRONG if visit.moves else _NO_MOVES),
            Cell(visit.left, _LEFT_BEHIND if visit.call in self._short else _BAND),
        ]

    def _times(self, t: int, p: int) -> list[Cell]:
        """When work starts in this shift, and when the ship's work ends: with its day if in a later shift."""
        stint, stints = crane_work(self._plan).stint(p, t), crane_work(self._plan).stints[p]
        begins = stint and stint is stints[0] and not self._plan.case.done[p].any()
        start = Cell(stint.start if stint else None, _NEWS if begins else _TIME)
        if stints and stints[-1].period > t:
            return [start, Cell(stints[-1].end, _LATER)]
        return [start, Cell(stint.end if stint else None, _NEWS)]

    def _stay(self, p: int) -> Cell:
        call, marks = self._plan.case.calls[p], " · ".join(self._marks[p])
        arrival, departure = text.day_and_time(call.arrival), text.day_and_time(call.departure)
        stay = _("In {arrival}, out {departure}").format(arrival=arrival, departure=departure)
        return Cell(f"{stay}\n{marks}", _REMARK, _LEFT_PART) if marks else Cell(stay, _STAY, _LEFT_PART)

    def _cranes(self, t: int, p: int) -> list[Cell]:
        """In order of time, a line for the cranes that keep the same hours; many short ones in two lists."""
        together: dict[tuple[datetime, datetime], list[str]] = defaultdict(list)
        for spell in crane_work(self._plan).spells_of(p, t):
            together[spell.start, spell.end].append(spell.crane)
        lines = [
            f"{text.clock(start)}–{text.clock(end)}  {crane_list(names)}"
            for (start, end), names in sorted(together.items())
        ]
        if not lines:
            return [Cell(self._why_no_cranes(t, p), _STAY, _RIGHT_PART)]
        half, span = (len(lines) + 1) // 2, _RIGHT_PART // 2
        room = span * page.COLUMN_WIDTH - style.INDENT
        if len(lines) < 3 or any(style.line_count(line, _CRANES, room) > 1 for line in lines):
            return [Cell("\n".join(lines), _CRANES, _RIGHT_PART)]
        return [
            Cell("\n".join(lines[:half]), _CRANES, _RIGHT_PART - span),
            Cell("\n".join(lines[half:]), _CRANES, span),
        ]

    def _pause(self, t: int, p: int) -> str | None:
        """When work goes on, for an unfinished ship that loses its cranes. The next sheet is not at hand."""
        work = crane_work(self._plan)
        stint, later = work.stint(p, t), [each for each in work.stints[p] if each.period > t]
        if not stint or not later or later[0].start <= stint.end:
            return None
        return _("Work stops at {end}, and goes on at {time}.").format(
            end=text.clock(stint.end), time=text.day_and_time(later[0].start)
        )

    def _why_no_cranes(self, t: int, p: int) -> str | None:
        if is_over(self._plan.case, t):
            return None
        if self._plan.case.calls[p].uncounted:
            return _("No counts yet, so no cranes are planned.")
        if later := [stint for stint in crane_work(self._plan).stints[p] if stint.period > t]:
            message = _("No work in this shift. It is next worked at {time}.")
            return message.format(time=text.day_and_time(later[0].start))
        return _("No work in this shift.")
