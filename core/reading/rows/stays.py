"""Each row's arrival and departure."""

import contextlib
import re
from collections.abc import Callable, Iterator
from datetime import date, datetime, timedelta
from typing import NamedTuple

from quayplan.core.i18n import N_, _
from quayplan.core.reading.cells.cell import Cell, CellError, cell_text, excerpt, is_blank, is_undecided
from quayplan.core.reading.cells.clocks import clock_reader
from quayplan.core.reading.cells.glossary import glossary
from quayplan.core.reading.cells.moments import (
    DateOrder,
    Stamp,
    is_half_swapped,
    is_no_date,
    judge_order,
    year_leads,
)
from quayplan.core.reading.cells.values import within_years
from quayplan.core.reading.columns.evidence import actual_part, columns_with, holds_clocks, meaning_as
from quayplan.core.reading.columns.guess import nearest_date
from quayplan.core.reading.columns.table import SourceTable
from quayplan.core.reading.columns.time_words import AT_BERTH, is_actual, is_planned
from quayplan.core.reading.common.choices import Choices
from quayplan.core.reading.common.notes import Notes
from quayplan.core.reading.common.roles import CLOCK_OF, COUNTING, WORK_TIMES, Role, Roles

_STRAY = timedelta(days=60)  # a date so far from the one before gives no others their year


class _Written(NamedTuple):
    """Where a row has one of its times, and what stands there."""

    column: int
    text: Cell
    stamp: Stamp | None
    clock_column: int | None = None


def order_label(order: DateOrder) -> str:
    """What the user is shown for an order of day, month and year."""
    return {"ymd": _("year/month/day"), "dmy": _("day/month/year"), "mdy": _("month/day/year")}[order]


def _customary_order(table: SourceTable) -> DateOrder | None:
    """How the language of the headers writes dates. English does it in every way."""
    if any(re.search("[가-힣]", header) for header in table.headers):
        return DateOrder.YMD
    return next((order for order in DateOrder if order == glossary().date_order(table.headers)), None)


class StayReader:
    """Looks at whole columns when it is made, and then reads one row at a time, from the top."""

    def __init__(self, table: SourceTable, roles: Roles, choices: Choices, notes: Notes) -> None:
        self._table, self._roles, self._notes = table, roles, notes
        self._dates: dict[Role, list[int]] = {}
        self._clocks: dict[int, int] = {}  # by the column of dates that each belongs to
        self._clock_of: dict[int, Callable[[Cell], timedelta | None]] = {}
        bare_clocks = {role: self._take_columns(role) for role in (*CLOCK_OF, *WORK_TIMES)}
        unplanned = [c for c in self._dates[Role.ARRIVAL] if not is_planned(table.headers[c])]
        self._actual_arrivals = [c for c in unplanned if is_actual(table.headers[c])] or unplanned
        self._dates[Role.DEPARTURE] += self._dates[Role.WORK_END]
        self._written = {
            role: {row: self._find(row, self._dates[role]) for row in table.body} for role in CLOCK_OF
        }
        for role in WORK_TIMES:
            self._dates[role] = [c for c in self._dates[role] if not is_planned(table.headers[c])]
        self._departure_clocks = bare_clocks[Role.DEPARTURE] + bare_clocks[Role.WORK_END]
        has_departures = self._departure_clocks or any(self._written[Role.DEPARTURE].values())
        self.are_estimated = not has_departures and not set(COUNTING).isdisjoint(roles)
        if self.are_estimated:
            notes.doubt(
                N_("No departures were found, so each stay is estimated from its counts. Check them.")
            )
        stays = [(self._stamp(row, Role.ARRIVAL), self._stamp(row, Role.DEPARTURE)) for row in table.body]
        self._dated = {row for row, stay in zip(table.body, stays, strict=True) if any(stay)}
        self._timeless = {
            row for row, stay in zip(table.body, stays, strict=True) for s in stay if s and s.clock is None
        }
        trusted = map(table.alignment.trusted, table.body)
        stays = [stay for stay, cells in zip(stays, trusted, strict=True) if cells]
        stamps = [stamp for stay in stays for stamp in stay if stamp]
        self.fitting_orders, self._certain = judge_order(stays, self._other_stamps, _customary_order(table))
        self.lacks_years = not all(stamp.has_year for stamp in stamps)
        self.order = self._settle_order(choices)
        self._year = choices.year
        self._near = self._some_known_day(stamps) if self.lacks_years else None
        self._year_leads = choices.date_order is DateOrder.YMD if choices.date_order else year_leads(stamps)
        if self._year_leads and any(stamp.reversible for stamp in stamps):
            notes.tell(N_("Dates are read as {order}."), order=order_label(DateOrder.YMD))
        self._half_swapped = is_half_swapped(stamps, self.order)
        if self._half_swapped:
            notes.doubt(N_("Excel has swapped day and month up to the 12th. They are swapped back."))
        if any(stamp.zoned for stamp in stamps):
            notes.doubt(N_("Time zones are ignored: the times are taken as the terminal's own clock."))
        if len(stamps) > 2 and not self._clocks and not any(stamp.clock for stamp in stamps):
            notes.doubt(N_("The dates have no time of day, so 00:00 is taken."))

    def _take_columns(self, role: Role) -> list[int]:
        """Pairs the role's dates with their times of day. Returns the times for which there are no dates."""
        table = self._table
        dates = columns_with(self._roles, role, table)
        if role in CLOCK_OF:
            clocks = columns_with(self._roles, CLOCK_OF[role], table)
        else:
            clocks = [column for column in dates if holds_clocks(table.headers[column], table.sample(column))]
        dates = self._dates[role] = [column for column in dates if column not in clocks]
        self._clocks |= {nearest_date(column, dates): column for column in reversed(clocks) if dates}
        self._clock_of |= {column: clock_reader(table.sample(column)) for column in clocks}
        return [] if dates else clocks

    def has_date(self, row: int) -> bool:
        """Whether the row has an arrival or a departure, and so is meant as a call."""
        return row in self._dated

    def as_written(self, row: int, role: Role) -> str:
        """The text of the row's arrival or departure, for mending."""
        written = self._written[role][row]
        columns = (written.column, written.clock_column) if written else ()
        return " ".join(cell_text(self._table.grid.cell(row, c)) for c in columns if c is not None).strip()

    def arrival(self, row: int) -> datetime:
        """Raises `CellError` if the row has none that can be read."""
        written = self._written[Role.ARRIVAL][row]
        if written is None:
            raise CellError(N_("There is no arrival time."))
        if self._year and written.stamp and not written.stamp.has_year:
            first = written.stamp.resolve(self.order, datetime(self._year, 7, 2))
            self._near, self._year = (first, None) if first else (self._near, self._year)
        moment = self._moment(row, written, self._near)
        if self._near and abs(moment - self._near) < _STRAY:
            self._near = moment
        is_actual_time = written.column in self._actual_arrivals
        came = None if is_actual_time else self._optional(row, self._actual_arrivals, moment)
        if came and came > moment:
            self._notes.tell(
                N_("The ship came after its planned berthing, so its stay begins when it came."), row + 1
            )
        return max(moment, came or moment)

    def work_time(self, row: int, role: Role, arrival: datetime) -> datetime | None:
        """When the work began or ended, if the row says so. A time that is only planned does not count."""
        return self._optional(row, self._dates[role], arrival)

    def _optional(self, row: int, columns: list[int], near: datetime) -> datetime | None:
        if written := self._find(row, columns):
            with contextlib.suppress(CellError):
                return self._moment(row, written, near)
        return None

    def departure(self, row: int, arrival: datetime | None) -> datetime:
        """`arrival` lends its year, or its day, to a departure that lacks one."""
        if written := self._written[Role.DEPARTURE][row]:
            return self._moment(row, written, arrival or self._near)
        for column in self._departure_clocks:
            clock = self._clock_of[column](self._table.value(row, column))
            if arrival and clock is not None:
                self._notes.doubt(
                    N_("Departures have no date, so every ship is taken to leave within 24 hours.")
                )
                moment = datetime(arrival.year, arrival.month, arrival.day) + clock
                return moment if moment > arrival else moment + timedelta(days=1)
        raise CellError(N_("There is no departure time."))

    def note_row(self, row: int) -> None:
        """For a row that became a call."""
        arrival = self._written[Role.ARRIVAL][row]
        best = self._dates[Role.ARRIVAL][0]
        if arrival and arrival.column != best and self._at_berth(best) and not self._at_berth(arrival.column):
            title = self._table.title(arrival.column)
            self._notes.tell(N_("There is no berthing time, so “{column}” is taken."), row + 1, column=title)
        departure = self._written[Role.DEPARTURE][row]
        if departure and self._roles[departure.column] is Role.WORK_END:
            title = self._table.title(departure.column)
            self._notes.tell(N_("There is no departure time, so “{column}” is taken."), row + 1, column=title)
        if row in self._timeless:
            self._notes.doubt(N_("A date has no time of day, so 00:00 is taken."), row + 1)

    def _at_berth(self, column: int) -> bool:
        meaning = meaning_as(self._table.headers[column], Role.ARRIVAL)
        return meaning is not None and meaning.rank >= AT_BERTH

    def _stamp(self, row: int, role: Role) -> Stamp | None:
        written = self._written[role][row]
        return written.stamp if written else None

    def _find(self, row: int, columns: list[int]) -> _Written | None:
        grid = self._table.grid
        if grid.struck:  # a struck time is an old one, and counts only when there is no other
            columns = sorted(columns, key=lambda column: (row, column) in grid.struck)
        for column in columns:
            cell = grid.cell(row, column)
            if not (is_undecided(cell) if len(columns) == 1 else is_no_date(cell)):
                break
        else:
            return None
        clock_column = self._clocks.get(column)
        stamp = grid.stamp(cell) or grid.stamp(actual_part(cell, self._table.headers[column]))
        if stamp and clock_column is not None and not stamp.clock:
            stamp = stamp._replace(clock=self._clock_of[clock_column](grid.cell(row, clock_column)))
        return _Written(column, cell, stamp, clock_column)

    def _moment(self, row: int, written: _Written, near: datetime | None) -> datetime:
        stamp = written.stamp
        self._table.value(row, written.column)
        if written.clock_column is not None:
            clock = self._table.value(row, written.clock_column)
            if stamp and stamp.clock is None:
                title = self._table.title(written.clock_column)
                if is_blank(clock):
                    raise CellError(N_("{column}: the time of day is missing."), column=title)
                raise CellError(
                    N_("{column}: “{value}” is not a time of day."), column=title, value=excerpt(clock)
                )
        if stamp and stamp.reversible and self._year_leads:
            stamp = stamp._replace(numbers=stamp.numbers[::-1])
        elif stamp and self._half_swapped:
            stamp = stamp.swapped(self.order)
        moment = stamp.resolve(self.order, near) if stamp else None
        if moment is None:
            title = self._table.title(written.column)
            raise CellError(
                N_("{column}: “{value}” is not a date and time."), column=title, value=excerpt(written.text)
            )
        return within_years(moment)

    def _settle_order(self, choices: Choices) -> DateOrder | None:
        if choices.date_order or not self.fitting_orders:
            return choices.date_order
        if len(self.fitting_orders) == 1:
            is_sure = self._certain or [choices.usual_date_order] == self.fitting_orders
            say = self._notes.tell if is_sure else self._notes.doubt
            say(N_("Dates are read as {order}."), order=order_label(self.fitting_orders[0]))
            return self.fitting_orders[0]
        if choices.usual_date_order in self.fitting_orders and choices.usual_date_order:
            self._notes.doubt(
                N_("The dates can be read in more than one way. They are read as {order}, like last time."),
                order=order_label(choices.usual_date_order),
            )
            return choices.usual_date_order
        return None

    def example(self) -> str:
        """A date whose order is open."""
        written = (one for by_row in self._written.values() for one in by_row.values())
        found = (one for one in written if one and one.stamp and one.stamp.is_open)
        return excerpt(max(found, key=lambda w: len(set(w.stamp.numbers if w.stamp else ()))).text)

    def _other_stamps(self) -> Iterator[Stamp]:
        for column in range(len(self._roles)):
            stamps = (self._table.grid.stamp(cell) for cell in self._table.sample(column))
            yield from (stamp for stamp in stamps if stamp and (stamp.clock or max(stamp.numbers) > 1900))

    def _some_known_day(self, stamps: list[Stamp]) -> datetime:
        """A day from which dates without a year take theirs: from the table, the lines above it, or today."""
        dated = (stamp.resolve(self.order) for stamp in (*stamps, *self._other_stamps()) if stamp.has_year)
        known = next((day for day in dated if day and 2000 <= day.year < 2100), None) or self._day_in_title()
        if self._year is None and known:
            self._notes.tell(N_("Dates without a year are taken to be near {day}."), day=known.date())
        elif self._year is None:
            self._notes.doubt(
                N_("The dates have no year. They are taken to be near today, {day}."), day=date.today()
            )
        return known or datetime.now()

    def _day_in_title(self) -> datetime | None:
        grid = self._table.grid
        above = " ".join(
            [*(cell_text(cell) for row in grid.rows[: self._table.top] for cell in row), grid.name]
        )
        if found := re.search(r"(?<!\d)(20\d\d)\s*[-./년]\s*(0?[1-9]|1[0-2])(?!\d)", above):
            return datetime(int(found[1]), int(found[2]), 15)
        found = re.search(r"(?<![\d:])20\d\d(?![\d:])", above)
        return datetime(int(found[0]), 7, 2) if found else None
