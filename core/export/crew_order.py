"""The crew order: for each shift, how many crews of each kind to call beyond the roster."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from quayplan.core import text
from quayplan.core.export import notes, page, style
from quayplan.core.export.costs import has_roster
from quayplan.core.export.page import CENTRED, Column, Row, across
from quayplan.core.export.shift_sheet import ShiftSheets
from quayplan.core.export.style import Cell
from quayplan.core.i18n import _, pgettext
from quayplan.core.model.arrays import Ints
from quayplan.core.model.terminal import Equipment
from quayplan.core.replanning.old_plan import old_counts, revision_mark
from quayplan.core.wording import verdict
from quayplan.core.wording.lateness import is_slightly_late

SHIFTS_ON_A_PAGE = 48  # more would print too small

_CALL = replace(page.UNITS, fill=style.TOTAL.fill)
_NO_CALL = replace(page.NO_UNITS, fill=style.TOTAL.fill)
_NEW = replace(CENTRED, fill=page.CHANGED.fill)
_SHIFT = replace(style.LABEL, size=9)  # so that a day, a time and a name keep to one line
_SUM = replace(style.TOTAL, align="center")


@dataclass(frozen=True)
class _Band:
    """A figure that is given for each kind of equipment."""

    title: str
    counts: Ints  # (periods, kinds)
    look: style.Style
    none: style.Style | None  # the look of a zero; with none, it is left blank

    def cell(self, count: int) -> Cell:
        return Cell(count, self.look) if count else Cell(0, self.none) if self.none else Cell(None)


class CrewOrder:
    """The order for some periods of a plan, given by index."""

    def __init__(self, shifts: ShiftSheets) -> None:
        self._shifts, self._plan = shifts, shifts.plan
        self._has_roster = has_roster(self._plan)
        self._bands = list(self._figures())
        span = 2 if len(self._bands) > 2 else 5 - len(self._bands)
        labels = [self._plan.case.terminal.label(kind) for kind in Equipment] * len(self._bands)
        self._columns = [Column(pgettext("period", "Shift"), page.COLUMNS - span * len(labels))]
        self._columns += [Column(label, span) for label in labels]

    def rows(self, periods: Sequence[int]) -> list[Row]:
        """The whole page."""
        return [*self.head(periods), *self.header(), *self.body(periods)]

    def head(self, periods: Sequence[int]) -> Iterator[Row]:
        """The title, and all that could change the order."""
        plan = self._plan
        first, last = (plan.periods[t].start.date().isoformat() for t in (periods[0], periods[-1]))
        yield [
            Cell(" · ".join(filter(None, [_("Crew order"), plan.case.terminal.name])), style.TITLE, 16),
            Cell(first if first == last else f"{first} – {last}", replace(style.HEADING, align="right"), 8),
        ]
        if mark := revision_mark(plan):
            yield across(mark, page.REVISION)
        yield from self._warnings(periods)
        yield from (across(caution, style.WARNING) for caution in notes.cautions(plan.case))
        yield []

    def header(self) -> list[Row]:
        """The two rows of titles."""
        width = len(Equipment) * self._columns[-1].span
        bands = [Column("", self._columns[0].span), *(Column(band.title, width) for band in self._bands)]
        return [page.header(bands), page.header(self._columns)]

    def body(self, periods: Sequence[int]) -> Iterator[Row]:
        """A row for each shift, their total, and what the figures mean."""
        for t in periods:
            period = self._plan.periods[t]
            name = f"{text.day_and_time(period.start)}  {period.shift.name}"
            cells = [band.cell(count) for band in self._bands for count in band.counts[t].tolist()]
            if self._is_new(t):
                cells[len(Equipment) : 2 * len(Equipment)] = [Cell(pgettext("shift", "new"), _NEW)] * len(
                    Equipment
                )
            yield page.placed(self._columns, [Cell(name, _SHIFT), *cells])
        totals = [
            Cell(count, replace(_SUM, format=band.look.format))
            for band in self._bands
            for count in band.counts[list(periods)].sum(axis=0).tolist()
        ]
        yield page.placed(self._columns, [Cell(_("Total"), style.TOTAL), *totals])
        if self._has_roster:
            meaning = _(
                "A crew mans one unit for one shift. Standby crews are rostered, and have no work planned."
            )
        else:
            meaning = _("A crew mans one unit for one shift. No crews are rostered, so all are called.")
        yield across(meaning, style.MUTED)
        if self._plan.case.replan:
            yield across(
                _("Change: crews to call in (+) or stand down (−) since the last order."), style.MUTED
            )

    def _warnings(self, periods: Sequence[int]) -> Iterator[Row]:
        """Of the ships in these shifts: those that are seriously short, or whose work may yet change."""
        plan = self._plan
        calls = sorted({visit.call for t in periods for visit in self._shifts.visits[t]})
        short = plan.short_calls
        if serious := [call for call in calls if call in short and not is_slightly_late(plan, call)]:
            yield across(verdict.shortfall(plan, serious), style.ALARM)
        concerned = replace(plan.case.schedule, calls=tuple(plan.case.calls[call] for call in calls))
        if reservations := verdict.reservations_in_brief(replace(plan.case, schedule=concerned)):
            yield across(reservations, style.WARNING)

    def _is_new(self, t: int) -> bool:
        """Whether a re-plan has added the shift, so that there is no change from an older order."""
        plan = self._plan
        return bool(plan.case.replan) and not self._shifts.is_past(t) and old_counts(plan, t) is None

    def _figures(self) -> Iterator[_Band]:
        plan, roster = self._plan, self._plan.case.roster
        title = _("Call beyond the roster") if self._has_roster else _("Crews to call")
        yield _Band(title, roster.extra(plan.manned), _CALL, _NO_CALL)
        if plan.case.replan:
            yield _Band(pgettext("units", "Change"), self._changes(), page.CHANGED, None)
        elif self._has_roster:
            yield _Band(_("Rostered"), roster.rostered, CENTRED, page.NO_UNITS)
        if self._has_roster:
            yield _Band(_("Standby"), roster.standby(plan.manned), CENTRED, page.NO_UNITS)

    def _changes(self) -> Ints:  # (periods, kinds)
        changes = np.zeros_like(self._plan.manned)
        for start, shift in self._shifts.changes.items():
            for crew in shift.crews:
                cell = self._plan.case.period_at(start), list(Equipment).index(crew.equipment)
                changes[cell] = crew.call_in - crew.stand_down
        return changes


def order_pages(periods: Sequence[int]) -> list[Sequence[int]]:
    """The periods of each page: one page if they fit, else pages that are about equally full."""
    length = math.ceil(len(periods) / (math.ceil(len(periods) / SHIFTS_ON_A_PAGE) or 1)) or 1
    return [periods[first : first + length] for first in range(0, len(periods), length)]
