"""How the crane chart is cut into pages, in the workbook and on paper."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import IntEnum

from quayplan.core import text
from quayplan.core.cranes.work import Spell
from quayplan.core.export.notes import berth_in_words, berth_label, ship_in_words
from quayplan.core.model.plan import Plan


class ChartSpan(IntEnum):
    """The days on one page."""

    DAY = 1
    WEEK = 7


@dataclass(frozen=True)
class ChartPage:
    """The time that one page shows."""

    start: datetime
    end: datetime

    @property
    def label(self) -> str:
        """Its first and last moment, for the page's title."""
        return f"{text.day_and_time(self.start)} – {text.day_and_time(self.end)}"


def chart_pages(plan: Plan, periods: Iterable[int], span: ChartSpan) -> list[ChartPage]:
    """The pages that hold these periods. Each begins with a day's first shift, so no shift is cut in two."""
    first_shift = min(shift.start for shift in plan.case.terminal.shifts)
    pages: list[ChartPage] = []
    for start in sorted(plan.periods[t].start for t in periods):
        if not pages or start >= pages[-1].end:
            day = datetime.combine(start.date(), first_shift)
            pages.append(ChartPage(day, day + timedelta(days=span)))
    return pages


def ship_numbers(spells: Iterable[Spell], page: ChartPage) -> dict[int, int]:
    """The calls that are worked on a page, numbered in order of time. A short bar has no room for a name."""
    starts: dict[int, datetime] = {}
    for spell in spells:
        if spell.start < page.end and page.start < spell.end:
            starts[spell.call] = min(spell.start, starts.get(spell.call, spell.start))
    return {call: number for number, call in enumerate(sorted(starts, key=starts.__getitem__), 1)}


def key_entry(plan: Plan, call: int, number: int) -> str:
    """What the key says of a ship."""
    ship = plan.case.calls[call]
    return f"{number} {ship_in_words(ship.label)} ({berth_in_words(berth_label(ship))})"
