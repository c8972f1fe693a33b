"""The part of a shift sheet that has a line for each ship: its moves, and when it is finished."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from quayplan.core import text
from quayplan.core.cranes.work import crane_work
from quayplan.core.export import page, style
from quayplan.core.export.notes import berth_label, call_marks, short_look
from quayplan.core.export.page import Column, Row
from quayplan.core.export.style import Cell
from quayplan.core.export.visits import Visit, is_over
from quayplan.core.i18n import _
from quayplan.core.model.bends import Bend, BentRule
from quayplan.core.model.plan import Plan
from quayplan.core.wording.bends import bend_reason, shown_bends

_SHIP = replace(style.BODY, bold=True)
_MOVES = replace(page.CENTRED, size=11)
_NO_MOVES = replace(_MOVES, colour=style.FAINT.colour)
_IN_THIS_SHIFT = replace(page.UNITS, format=style.CLOCK)
_LATER = replace(page.CENTRED, format=style.DAY_TIME)
_REMARK = replace(style.WARNING, size=9)
_NOTE = replace(page.SMALL, colour=style.GREY)
_BERTH_SPAN = 2


class ShipRows:
    """`t` is the index of a period."""

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._short = plan.short_calls
        self._marks = call_marks(plan.case)
        self._bends: dict[tuple[int, int], list[Bend]] = defaultdict(list)
        for bend in shown_bends(plan):
            self._bends[bend.call, bend.period].append(bend)

    def rows(self, t: int, visits: Sequence[Visit], ship_fills: Mapping[int, str]) -> Iterator[Row]:
        """A line for each ship, and under it anything that the foreman should know of it."""
        if not visits:
            yield page.across(_("There is no ship to work in this shift."), style.BODY)
            return
        columns = [Column(_("Berth"), _BERTH_SPAN), Column(_("Vessel"), 8)]
        columns += [
            Column(title, 2) for title in (_("Discharge"), _("Load"), _("Other moves"), _("Moves left"))
        ]
        columns += [Column(_("Expected end"), 3), Column(_("Leaves"), 3)]
        yield page.header(columns)
        for visit in visits:
            call = self._plan.case.calls[visit.call]
            look = replace(_SHIP, fill=ship_fills[visit.call])
            name = f"{call.vessel} ({call.voyage})" if call.vessel and call.voyage else call.label
            ship = [Cell(berth_label(call), replace(look, align="center")), Cell(name, look)]
            yield page.placed(columns, [*ship, *self._work(t, visit), Cell(call.departure, _LATER)])
            warnings = [*self._marks[visit.call], *self._bend_reasons(t, visit.call)]
            if remarks := [*warnings, *self._idle_time(t, visit.call)]:
                remark = Cell(" · ".join(remarks), _REMARK if warnings else _NOTE, page.COLUMNS - _BERTH_SPAN)
                yield [Cell(None, replace(look, size=9), _BERTH_SPAN), remark]

    def _work(self, t: int, visit: Visit) -> list[Cell]:
        """The shift's moves, what is left, and when the ship's work ends, with its day if later."""
        if is_over(self._plan.case, t) or self._plan.case.calls[visit.call].uncounted:
            return [Cell(None)] * 5
        cells = [
            Cell(count, _MOVES if count else _NO_MOVES)
            for count in (visit.discharge, visit.load, visit.other)
        ]
        is_left_behind = visit.call in self._short and visit.left == self._short[visit.call]
        left_look = replace(short_look(self._plan, visit.call), align="center") if is_left_behind else _MOVES
        cells.append(Cell(visit.left, left_look))
        stints = crane_work(self._plan).stints[visit.call]
        if not stints:
            return [*cells, Cell(None)]
        return [*cells, Cell(stints[-1].end, _IN_THIS_SHIFT if stints[-1].period == t else _LATER)]

    def _bend_reasons(self, t: int, call: int) -> list[str]:
        return [bend_reason(self._plan, bend) for bend in self._bends.get((call, t), ())]

    def _idle_time(self, t: int, call: int) -> list[str]:
        """When work goes on, for a ship with no crane as the shift ends. The next sheet is not at hand."""
        case = self._plan.case
        is_told = any(
            bend.rule in (BentRule.WAITS, BentRule.STANDS) for bend in self._bends.get((call, t), ())
        )
        if is_over(case, t) or is_told:
            return []
        if case.calls[call].uncounted:
            return [_("No counts yet, so no cranes are planned.")]
        work = crane_work(self._plan)
        stint = work.stint(call, t)
        later = next((each for each in work.stints[call] if each.period > t), None)
        if later is None or (stint and later.start <= stint.end):
            return []
        resumes = text.day_and_time(later.start)
        if stint is None:
            return [_("No work in this shift. It is next worked at {time}.").format(time=resumes)]
        return [
            _("Work stops at {end}, and goes on at {time}.").format(end=text.clock(stint.end), time=resumes)
        ]
