"""From the rows of a table to calls, and to the reasons why some are none."""

import contextlib
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta

from quayplan.core import text
from quayplan.core.assumptions.estimates import estimate_stay
from quayplan.core.assumptions.open_berths import fill_berths, long_quays
from quayplan.core.errors import InputError
from quayplan.core.i18n import N_, Message
from quayplan.core.limits import MAX_STAY_DAYS
from quayplan.core.model.schedule import Call, LeftOutRow
from quayplan.core.model.terminal import Terminal
from quayplan.core.reading.cells.cell import CellError, cell_text, excerpt
from quayplan.core.reading.columns.status import is_tagged_cancelled, mentions_cancelling, says_cancelled
from quayplan.core.reading.columns.table import SourceTable
from quayplan.core.reading.common.choices import Choices, Match
from quayplan.core.reading.common.notes import Notes
from quayplan.core.reading.common.roles import Role, Roles
from quayplan.core.reading.rows.call_notes import mistyped_years
from quayplan.core.reading.rows.counts import CountReader, yard_columns
from quayplan.core.reading.rows.details import DetailReader
from quayplan.core.reading.rows.names import NameReader
from quayplan.core.reading.rows.places import Places, bare_berth
from quayplan.core.reading.rows.row_kinds import RowKind, RowSorter
from quayplan.core.reading.rows.sites import Sites
from quayplan.core.reading.rows.stays import StayReader

_COMPARED = 20  # earlier calls of one voyage, where a file uses its number again and again
_SAME_VISIT = timedelta(days=3)
_ANY_STAY = timedelta(hours=1)  # until it is estimated


class _CalledOff(CellError):
    """A row that is left out as its author meant it to be."""


@dataclass
class Rows:
    """What became of each row, by its number in Excel."""

    calls: dict[int, Call] = field(default_factory=dict)
    left_out: list[LeftOutRow] = field(default_factory=list)
    faulty: int = 0  # left out, but neither cancelled nor a plain repeat
    out_of_range: int = 0
    arrivals: list[datetime] = field(default_factory=list)  # in the date range or not


class RowReader:
    """Puts the stay, the berth and the counts of each row together."""

    def __init__(
        self, table: SourceTable, roles: Roles, choices: Choices, terminal: Terminal | None, notes: Notes
    ) -> None:
        self._table, self._choices, self._notes = table, choices, notes
        self._may_cancel = [c for c, role in enumerate(roles) if role in (Role.STATUS, Role.BERTH, Role.SITE)]
        self._naming = [role for role in (Role.VESSEL, Role.VOYAGE, Role.BERTH) if role in roles]
        yards = yard_columns(table, roles, terminal.yard_names if terminal else ())
        self.places = Places(terminal, choices, list(yards.values()), notes)
        self.stays = StayReader(table, roles, choices, notes)
        self._sorter = RowSorter(table, roles, self.stays.has_date)
        self.sites = Sites(table, roles, self._sorter, choices.site, terminal, notes)
        self._counts = CountReader(table, roles, yards, self.places, notes)
        self._names = NameReader(table, roles, self.places, self.sites, notes)
        self._details = DetailReader(table, roles, notes)
        if {Role.BERTH, Role.POSITION}.isdisjoint(roles) and not self._names.by_heading:
            notes.doubt(
                N_("No berth column was found, so berths are assumed. If the file has one, choose it.")
            )
        self._seen: dict[tuple[object, ...], list[tuple[int, Call]]] = {}

    def read(self) -> Rows:
        """Goes through the table once, from the top."""
        rows = Rows()
        for row in self._table.body:
            kind = self._sorter.kind(row)
            heading = self._names.by_heading.get(row)
            if heading and set(map(cell_text, self._table.grid.rows[row])) <= {heading, ""}:
                continue  # the berth's name itself
            if kind is RowKind.REMARK:
                self._notes.tell(N_("Not a call, so it is passed over."), row + 1)
            elif kind is RowKind.CALL and self.sites.takes(row):
                self._read_row(row, rows)
        for number in mistyped_years(rows.calls):
            arrival = rows.calls.pop(number).arrival
            cause = Message.of(N_("The year {year} cannot be right."), year=arrival.year)
            rows.left_out.append(LeftOutRow(number, cause, self._as_written(number - 1, arrival)))
            rows.arrivals.remove(arrival)
            rows.faulty += 1
        rows.left_out.sort(key=lambda left_out: left_out.row)
        self._fill_berths(rows.calls)
        return rows

    def _fill_berths(self, calls: dict[int, Call]) -> None:
        """A terminal that the user has described has the berths that it has."""
        terminal = self.places.terminal
        marks = {number: self._details.marks(number - 1) for number in calls}
        prefixes = {
            number: f"{self.sites.of(number - 1)} ".lstrip() for number in calls if self.sites.are_mixed
        }
        quays = set() if terminal else long_quays(calls, marks)
        has_marks = any(marks.values())
        for number, call in calls.items():
            if call.berth in quays or self.places.is_divided(call.berth):
                prefixes[number] = f"{call.berth}-"
                calls[number] = replace(call, berth="")
                self._notes.doubt(
                    N_("The quay “{name}” is divided into berths by its marks."), name=call.berth
                )
            elif not call.berth and marks[number]:
                self._notes.doubt(
                    N_("No berth is named, so one is assumed from the marks along the quay."), number
                )
            elif not call.berth and (has_marks or self._names.column(number - 1, Role.BERTH) is not None):
                self._notes.doubt(N_("No berth is given, so one is assumed."), number)
        may_add = terminal is None or (terminal.assumed and self._choices.add_unknown)
        fill_berths(calls, marks, prefixes, terminal, may_add=may_add)

    def _read_row(self, row: int, rows: Rows) -> None:
        arrival = None
        with contextlib.suppress(CellError):  # raised again below, once we know that the row is wanted
            self._sorter.require_aligned(row)
            arrival = self.stays.arrival(row)
            rows.arrivals.append(arrival)
        if arrival and not self._choices.takes(arrival):
            rows.out_of_range += 1
            return
        if self.places.other_berths and self.places.is_not_ours(berth := self._names.berth(row)):
            self._notes.tell(N_("Berth “{name}” is not ours, so it is passed over."), row + 1, name=berth)
            return
        try:
            rows.calls[row + 1] = self._call(row, arrival)
        except InputError as error:
            cause = error.cause if isinstance(error, CellError) else Message.of("{reason}", reason=error)
            rows.left_out.append(LeftOutRow(row + 1, cause, self._as_written(row, arrival)))
            rows.faulty += not isinstance(error, _CalledOff)

    def _call(self, row: int, arrival: datetime | None) -> Call:
        self._sorter.require_aligned(row)
        vessel, voyage, berth = self._names.vessel(row), self._names.voyage(row), self._names.berth(row)
        self._require_not_cancelled(row, vessel)
        if (ship_type := self._details.other_ship_type(row)) and not any(self._counts.read(row)):
            raise _CalledOff(N_("It is no container ship (“{value}”), and has no counts."), value=ship_type)
        self.sites.require_site(row)
        for role in self._naming:
            column = self._names.column(row, role)
            if column is not None and (role is not Role.VOYAGE or voyage or not vessel):
                self._table.value(row, column)
        if not vessel and not voyage:
            raise CellError(N_("There is no vessel name or voyage."))
        quay = bare_berth(berth)
        is_settled_later = not berth or (self.places.is_divided(quay) and self._details.marks(row))
        match = Match(quay, quay) if is_settled_later else self.places.berth(berth)
        if match.target is None:
            raise CellError(N_("The terminal has no berth “{name}”."), name=excerpt(match.name))
        arrival = arrival or self.stays.arrival(row)
        departure = arrival + _ANY_STAY if self.stays.are_estimated else self.stays.departure(row, arrival)
        _require_sound_stay(arrival, departure)
        counts = self._counts.read(row)
        limit = self._names.column(row, Role.MAX_CRANES)
        call = Call(
            vessel,
            match.target,
            arrival,
            departure,
            counts.discharge,
            counts.load,
            counts.restow,
            voyage,
            counts.yards,
            None if limit is None else self._counts.count(row, limit),
            **{"service": (self._names.routed(row) or "").strip(), **self._details.fields(row)},
            work_start=self.stays.work_time(row, Role.WORK_START, arrival),
            work_end=self.stays.work_time(row, Role.WORK_END, arrival),
        )
        if self.stays.are_estimated:
            call = estimate_stay(call, self._choices.moves_per_hour)
        self._require_new(row, call)
        self._counts.require_own(row)
        self.stays.note_row(row)
        if row in self._table.grid.hidden_rows:
            self._notes.doubt(N_("Hidden in the file, but read like the others."), row + 1)
        return call

    def _require_not_cancelled(self, row: int, vessel: str) -> None:
        grid = self._table.grid
        name = self._names.column(row, self._naming[0])
        if (row, name) in grid.struck:
            raise _CalledOff(N_("It is struck through, so it is taken as cancelled."))
        if is_tagged_cancelled(vessel):
            raise _CalledOff(N_("It is cancelled (“{value}”)."), value=excerpt(vessel))
        for column in self._may_cancel:
            cell = grid.cell(row, column)
            is_berth = self.places.is_berth(cell_text(cell))
            if says_cancelled(cell, self._table.headers[column]) and not is_berth:
                raise _CalledOff(N_("It is cancelled (“{value}”)."), value=excerpt(cell))
            if mentions_cancelling(cell):
                self._notes.doubt(
                    N_("It says “{value}”, but is read as a call."), row + 1, value=excerpt(cell)
                )

    def _require_new(self, row: int, call: Call) -> None:
        """A voyage may come twice when a ship shifts berth, but it cannot be in two places at once."""
        visit = (call.voyage.casefold(),) if call.voyage else (call.berth, call.arrival)
        earlier = self._seen.setdefault((self.sites.of(row), call.vessel.casefold(), *visit), [])
        recent = earlier[-_COMPARED:]
        for number, other in recent:
            if other == call:
                raise _CalledOff(N_("It repeats row {row}."), row=number)
            if other.arrival < call.departure and call.arrival < other.departure:
                raise CellError(
                    N_("It is the same call as row {row}, with other figures. That row is used."), row=number
                )
        if any(abs(other.arrival - call.arrival) < _SAME_VISIT for _row, other in recent):
            self._notes.doubt(
                N_("The same voyage stands in an earlier row at another time. Both are used."), row + 1
            )
        earlier.append((row + 1, call))

    def _as_written(self, row: int, arrival: datetime | None) -> tuple[tuple[str, str], ...]:
        berth = self._names.berth(row)
        if berth:
            match = self.places.berth(berth, met=False)
            berth = match.target or match.name
        departure = self.stays.as_written(row, Role.DEPARTURE)
        with contextlib.suppress(CellError):
            departure = text.timestamp(self.stays.departure(row, arrival))
        texts = {
            Role.VESSEL: self._names.vessel(row),
            Role.VOYAGE: self._names.voyage(row),
            Role.BERTH: berth,
            Role.ARRIVAL: text.timestamp(arrival) if arrival else self.stays.as_written(row, Role.ARRIVAL),
            Role.DEPARTURE: departure,
            Role.MAX_CRANES: self._names.text(row, Role.MAX_CRANES)[0],
        }
        return (*((role.value, said) for role, said in texts.items()), *self._counts.as_written(row))


def _require_sound_stay(arrival: datetime, departure: datetime) -> None:
    if departure <= arrival:
        template = N_("The departure, {departure}, is not after the arrival, {arrival}.")
    elif departure - arrival > timedelta(days=MAX_STAY_DAYS):
        template = N_("The stay from {arrival} to {departure} is longer than the limit of {days} days.")
    else:
        return
    raise CellError(
        template, arrival=text.timestamp(arrival), departure=text.timestamp(departure), days=MAX_STAY_DAYS
    )
