"""The crane chart in a worksheet's cells: a row for each crane, time across, a day or a week to a page."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from itertools import groupby, pairwise

from quayplan.core import text
from quayplan.core.cranes.work import Spell, crane_work
from quayplan.core.export import style
from quayplan.core.export.book import Book
from quayplan.core.export.chart_pages import ChartPage, ChartSpan, chart_pages, key_entry, ship_numbers
from quayplan.core.export.crane_rows import crane_in_words
from quayplan.core.export.notes import ship_in_words
from quayplan.core.export.page import REVISION
from quayplan.core.export.sheet import Sheet
from quayplan.core.export.style import Cell, Style, Value
from quayplan.core.i18n import _, pgettext
from quayplan.core.model.periods import periods_between
from quayplan.core.model.plan import Plan
from quayplan.core.replanning.old_plan import revision_mark

_STEPS = {ChartSpan.DAY: 96, ChartSpan.WEEK: 168}  # columns: quarters of an hour, and hours
_WIDTH, _NAME_WIDTH = 168.0, 12.0  # of the time axis, and of the cranes' names
_PAGE_HEIGHT, _TALLEST_ROW, _LOWEST_ROW = 600.0, 40.0, 14.0  # points, before the page is scaled to A4
_KEYS_IN_A_ROW = 4
_BAR = Style(size=8, align="center", ruled=True)
_SHIPS = [replace(_BAR, fill=fill) for fill in style.SHIP_FILLS]
_MOVING = replace(_BAR, bold=True, colour="FFFFFF", fill=style.NAVY)
_OUT = replace(_BAR, colour="FFFFFF", fill=style.GREY)
_TICK = Style(size=8, colour=style.GREY, align="left")
_SHIFT = replace(style.LABEL, size=8, align="center")


@dataclass(frozen=True)
class _Bar:
    """A ship's work, if it has a `call`; else a hand-over or an outage."""

    crane: str
    start: datetime
    end: datetime
    call: int | None = None
    look: Style = _BAR
    words: tuple[str, ...] = ()  # the first that fits is written


def add_crane_sheets(book: Book, plan: Plan, past_spells: Sequence[Spell], span: ChartSpan) -> None:
    """One for each page. Its ships are numbered and keyed, since a short bar has no room for a name."""
    spells = [*past_spells, *crane_work(plan).spells]
    bars = list(_bars(plan, spells))
    title = pgettext("sheet", "Cranes")
    for number, page in enumerate(chart_pages(plan, range(len(plan.periods)), span)):
        with Sheet(
            book, f"{title} {page.start:%m-%d}" if number else title, landscape=True, one_page=True
        ) as sheet:
            sheet.widths = {1: _NAME_WIDTH} | dict.fromkeys(range(2, _STEPS[span] + 2), _WIDTH / _STEPS[span])
            in_view = [bar for bar in bars if bar.start < page.end and page.start < bar.end]
            _Chart(sheet, plan, page, span).write(in_view, ship_numbers(spells, page))


def _bars(plan: Plan, spells: Sequence[Spell]) -> Iterator[_Bar]:
    """Later ones are drawn over earlier ones."""
    work = crane_work(plan)
    for out in work.outages:
        yield _Bar(out.crane, out.start, out.end, look=_OUT, words=(_("Out of service"), "×"))
    for spell in spells:
        yield _Bar(spell.crane, spell.start, spell.end, spell.call)
    for transit in (transit for transit in work.transits if transit.start < transit.end):
        yield _Bar(
            transit.crane, transit.start, transit.end, look=_MOVING, words=(f"→ {transit.to_berth}", "›")
        )


class _Chart:
    def __init__(self, sheet: Sheet, plan: Plan, page: ChartPage, span: ChartSpan) -> None:
        self._sheet, self._plan, self._page, self._span = sheet, plan, page, span
        self._steps = _STEPS[span]

    def write(self, bars: list[_Bar], numbers: dict[int, int]) -> None:
        sheet, terminal = self._sheet, self._plan.case.terminal
        ships = {call: self._ship(call, number) for call, number in numbers.items()}
        sheet.title(" · ".join(filter(None, [_("Crane chart"), terminal.name, self._page.label])))
        if mark := revision_mark(self._plan):
            sheet.note(mark, REVISION)
        self._axis()
        rows: dict[str, list[tuple[Style, tuple[str, ...]] | None]] = defaultdict(
            lambda: [None] * self._steps
        )
        for bar in bars:
            first = min(self._column(bar.start), self._steps - 1)
            for column in range(first, max(self._column(bar.end), first + 1)):
                rows[bar.crane][column] = (bar.look, bar.words) if bar.call is None else ships[bar.call]
        room = _PAGE_HEIGHT - 90 - 16 * (len(ships) // _KEYS_IN_A_ROW + 1)
        height = max(_LOWEST_ROW, min(_TALLEST_ROW, room / max(len(terminal.crane_names), 1)))
        for crane in terminal.crane_names:
            cells = [self._cell(content, len(list(run)), height) for content, run in groupby(rows[crane])]
            sheet.row([Cell(crane_in_words(crane), style.LABEL), *cells], fit=False, height=height)
        self._key(ships)

    def _column(self, moment: datetime) -> int:
        share = (moment - self._page.start) / (self._page.end - self._page.start)
        return min(max(round(share * self._steps), 0), self._steps)

    def _ship(self, p: int, number: int) -> tuple[Style, tuple[str, ...]]:
        call = self._plan.case.calls[p]
        words = (key_entry(self._plan, p, number), f"{number} {ship_in_words(call.label)}", str(number))
        return _SHIPS[number % len(_SHIPS)], words

    def _cell(self, content: tuple[Style, tuple[str, ...]] | None, span: int, height: float) -> Cell:
        if content is None:
            return Cell(None, span=span)
        (look, words), width = content, span * _WIDTH / self._steps

        def fits(label: str) -> bool:
            whole_words = all(style.text_width(word, look) < width for word in label.split())
            return whole_words and style.line_count(label, look, width) * look.size * 1.35 <= height

        label = next(filter(fits, words), words[-1])
        return Cell(int(label) if label.isdigit() else label, look, span)  # Excel shrinks a number to fit

    def _axis(self) -> None:
        """Days, their shifts, and the time at which each shift or each hour begins."""
        periods = periods_between(self._plan.case.terminal.shifts, self._page.start, self._page.end)
        starts = [period.start for period in periods]
        days = starts[:: len(self._plan.case.terminal.shifts)]
        hours = [self._page.start + timedelta(hours=hour) for hour in range(24)]
        ticks = hours if self._span == ChartSpan.DAY else starts
        self._band(days, [text.day(start) for start in days], style.HEADER)
        self._band(starts, [period.shift.name for period in periods], _SHIFT)
        self._band(ticks, [tick.time() for tick in ticks], _TICK)

    def _band(self, starts: Sequence[datetime], values: Sequence[Value], look: Style) -> None:
        edges = pairwise([*map(self._column, starts), self._steps])
        cells = [Cell(value, look, b - a) for value, (a, b) in zip(values, edges, strict=True) if b > a]
        self._sheet.row([Cell(None, style.TEXT), *cells], fit=False)

    def _key(self, ships: dict[int, tuple[Style, tuple[str, ...]]]) -> None:
        keys = [(look, words[0]) for look, words in ships.values()]
        keys += [(_MOVING, f"› {_('Hand-over')}")] if self._plan.handovers else []
        self._sheet.row([])
        for first in range(0, len(keys), _KEYS_IN_A_ROW):
            cells = [
                Cell(label, replace(look, align="left"), self._steps // _KEYS_IN_A_ROW)
                for look, label in keys[first : first + _KEYS_IN_A_ROW]
            ]
            self._sheet.row([Cell(None, style.TEXT), *cells], fit=False)
