"""The pages of a plan, for the preview, the printer and PDF."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date
from functools import cached_property, partial

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from quayplan.core.cranes.work import crane_work
from quayplan.core.export import notes, page, style
from quayplan.core.export.chart_pages import ChartPage, ChartSpan, chart_pages, key_entry, ship_numbers
from quayplan.core.export.crew_order import CrewOrder
from quayplan.core.export.shift_sheet import ShiftSheets
from quayplan.core.i18n import _
from quayplan.core.replanning.old_plan import revision_mark
from quayplan.gui.chart.crane_page import paint_crane_chart
from quayplan.gui.export.contents import Part
from quayplan.gui.export.painter import Page

LazyPage = Callable[[], Page]  # a year has too many to make at once

_KEY = style.Style(size=8)
_KEY_SPAN = 6


class Printout:
    """`objections` stand at the top of every page. Periods are given by index."""

    def __init__(self, sheets: ShiftSheets, objections: Sequence[str] = ()) -> None:
        self._sheets, self._plan, self._footer = sheets, sheets.plan, notes.footer(sheets.plan)
        self._warnings = [page.across(objection, style.ALARM) for objection in objections]

    def pages(self, parts: Sequence[Part], periods: Sequence[int], span: ChartSpan) -> list[LazyPage]:
        """The pages of these kinds that hold these periods, in the order of printing."""
        pages: list[LazyPage] = []
        if Part.CREW_ORDER in parts:
            pages += [partial(self.crew_order, day) for day in self._order.days(periods)]
        if Part.CRANE_CHART in parts:
            pages += [partial(self._crane_chart, time) for time in chart_pages(self._plan, periods, span)]
        if Part.SHIFT_SHEETS in parts:
            pages += [partial(self._shift_sheet, t) for t in periods]
        return pages

    def page_with(self, t: int, part: Part, periods: Sequence[int], span: ChartSpan) -> Page:
        """The page of one kind that holds period `t`. A chart's page begins as `periods` would have it."""
        if part == Part.SHIFT_SHEETS:
            return self._shift_sheet(t)
        start = self._plan.periods[t].start
        if part == Part.CREW_ORDER:
            return self.crew_order(start.date())
        charts = chart_pages(self._plan, {t, *periods}, span)
        return self._crane_chart(next(time for time in charts if start < time.end))

    @cached_property
    def _order(self) -> CrewOrder:
        return CrewOrder(self._sheets)

    def _shift_sheet(self, t: int) -> Page:
        return Page([*self._warnings, *self._sheets.rows(t)], self._footer)

    def crew_order(self, day: date) -> Page:
        """The order for the shifts that start on a day."""
        return Page([*self._warnings, *self._order.rows(day)], self._footer)

    def _crane_chart(self, time: ChartPage) -> Page:
        numbers = ship_numbers([*self._sheets.past_spells, *crane_work(self._plan).spells], time)

        def draw(painter: QPainter, room: QRectF) -> None:
            paint_crane_chart(painter, room, self._plan, time, self._sheets.past_spells, numbers)

        title = " · ".join(filter(None, [_("Crane chart"), self._plan.case.terminal.name]))
        dates = style.Cell(time.label, replace(style.HEADING, align="right"), page.COLUMNS - 14)
        rows = [*self._warnings, [style.Cell(title, style.TITLE, 14), dates]]
        if mark := revision_mark(self._plan):
            rows.append(page.across(mark, page.REVISION))
        return Page([*rows, []], self._footer, draw, self._key(numbers))

    def _key(self, numbers: dict[int, int]) -> list[page.Row]:
        """The page's ships by number, down each column."""
        short = self._plan.short_calls
        cells = [
            style.Cell(key_entry(self._plan, call, number) + " ▲" * (call in short), _KEY, _KEY_SPAN)
            for call, number in numbers.items()
        ]
        length = math.ceil(len(cells) / (page.COLUMNS // _KEY_SPAN))
        return [cells[row::length] for row in range(length)]
