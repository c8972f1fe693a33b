"""A source, read under the user's choices: the calls, and everything that the preview shows about them."""

from dataclasses import dataclass, replace
from datetime import datetime

from quayplan.core import text
from quayplan.core.assumptions.estimates import estimate_counts
from quayplan.core.assumptions.starter import starter_terminal
from quayplan.core.files.download_time import time_in_name
from quayplan.core.i18n import N_, _
from quayplan.core.model.schedule import Schedule
from quayplan.core.model.terminal import Terminal
from quayplan.core.reading.cells.bulk import collector_paused
from quayplan.core.reading.cells.cell import excerpt
from quayplan.core.reading.cells.glossary import fresh_glossary
from quayplan.core.reading.cells.moments import DateOrder, stamp_of
from quayplan.core.reading.columns.column_notes import note_columns
from quayplan.core.reading.columns.evidence import meaning_as
from quayplan.core.reading.columns.locate import SEARCHED_ROWS, locate, missing_roles
from quayplan.core.reading.columns.table import SourceTable
from quayplan.core.reading.common.choices import ALL_SITES, Choices, Match
from quayplan.core.reading.common.notes import Note, Notes, Question, Topic
from quayplan.core.reading.common.roles import CLOCK_OF, COUNTING, STAY_ENDS, Role, Roles
from quayplan.core.reading.formats.source import Source, recoded
from quayplan.core.reading.rows.call_notes import note_berths, note_calls
from quayplan.core.reading.rows.reader import RowReader, Rows
from quayplan.core.reading.rows.sites import Sites
from quayplan.core.reading.rows.stays import order_label


@dataclass(frozen=True, eq=False)
class Reading:
    """The calls of a source, and how they were arrived at."""

    source: Source
    table: SourceTable
    roles: Roles
    schedule: Schedule
    terminal: Terminal  # with any added berths and yards; a starter terminal if none was given
    notes: tuple[Note, ...] = ()
    questions: tuple[Question, ...] = ()
    call_rows: tuple[int, ...] = ()  # the row of each call, as Excel numbers them
    faulty_rows: int = 0  # left out, but neither cancelled nor a plain repeat
    sites: tuple[tuple[str, int], ...] = ()  # each with its number of rows
    site: str | None = None
    needs_date_order: bool = False
    date_order: DateOrder | None = None
    lacks_years: bool = False
    arrivals: tuple[datetime, datetime] | None = None  # the first and the last, whatever the date range
    berths: tuple[Match, ...] = ()
    yards: tuple[Match, ...] = ()

    @property
    def needs_attention(self) -> bool:
        return bool(self.questions or self.faulty_rows or any(note.doubt for note in self.notes))

    @property
    def obstacle(self) -> Question | None:
        """What must be settled before the calls can be taken at all."""
        return next((question for question in self.questions if question.topic is not Topic.NO_COUNTS), None)

    @property
    def is_hopeless(self) -> bool:
        """Whether no choice could make a schedule of the source, because it has no dates at all."""
        grids = self.source.grids if self.obstacle else ()
        cells = (
            cell for grid in grids for row in grid.filled_rows[: 2 * SEARCHED_ROWS] for cell in grid.rows[row]
        )
        return bool(grids) and not self.schedule.left_out and not any(map(stamp_of, cells))

    def call_texts(self, index: int) -> list[str]:
        """A call's row number, and its fields in the order of `roles.SHOWN`."""
        call = self.schedule.calls[index]
        times = text.timestamp(call.arrival), "≈" * call.stay_estimated + text.timestamp(call.departure)
        about = "≈" * call.counts_estimated
        counts = (f"{about}{count:,}" for count in (call.discharge, call.load, call.restow))
        berth = _("{berth} (assumed)").format(berth=call.berth) if call.berth_assumed else call.berth
        return [str(self.call_rows[index]), call.vessel, call.voyage, berth, *times, *counts]

    @property
    def totals(self) -> str:
        calls = self.schedule.calls
        return _("Calls: {calls:,} · Discharge: {discharge:,} · Load: {load:,} · Restow: {restow:,}").format(
            calls=len(calls),
            discharge=sum(call.discharge for call in calls),
            load=sum(call.load for call in calls),
            restow=sum(call.restow for call in calls),
        )


@collector_paused()
def interpret(source: Source, choices: Choices, terminal: Terminal | None = None) -> Reading:
    """Raises `InputError` only for a sheet, a header row or an encoding that the file does not have.

    All else is in the result.
    """
    if source.encoding and choices.encoding and (choices.encoding != source.encoding or source.notes):
        source = recoded(source, choices.encoding)
    notes = Notes(source.notes + tuple(Note(fault, doubt=True) for fault in fresh_glossary().faults))
    table, guessed = locate(source, choices, terminal, notes)
    chosen = {choice.index: choice.role for choice in choices.columns}
    roles = tuple(chosen.get(column, role) for column, role in enumerate(guessed))
    nothing = Schedule(source=source.name)
    reading = Reading(source, table, roles, nothing, terminal or starter_terminal(nothing))
    missing = missing_roles(roles)
    if set(STAY_ENDS).isdisjoint(roles) and not chosen and _unreadable_dates(table, roles, [Role.DEPARTURE]):
        missing = list(dict.fromkeys([*missing, Role.DEPARTURE]))  # it has departures, so none are estimated
    if missing:
        return replace(reading, notes=notes.collected(), questions=(_about_columns(table, roles, missing),))
    note_columns(table, roles, set(chosen), notes)
    reader = RowReader(table, roles, choices, terminal, notes)
    stays, sites = reader.stays, reader.sites
    reading = replace(
        reading,
        sites=tuple(sites.rows.items()),
        site=sites.chosen,
        needs_date_order=bool(stays.fitting_orders),
        date_order=stays.order,
        lacks_years=stays.lacks_years,
    )
    if stays.fitting_orders and stays.order is None:
        question = _about_order(stays.example(), stays.fitting_orders)
        return replace(reading, notes=notes.collected(), questions=(question,))
    rows = reader.read()
    counted = not (set(COUNTING) - {Role.RESTOW}).isdisjoint(roles)
    if choices.estimate_counts:
        counted = True
        _estimate(rows, source, choices, terminal, notes)
    note_calls(rows.calls, notes, counted=counted)
    note_berths(rows.calls.values(), terminal.berth_names if terminal else (), notes)
    if rows.out_of_range:
        notes.tell(N_("Calls that arrive outside the date range: {count}."), count=f"{rows.out_of_range:,}")
    calls = tuple(rows.calls.values())
    schedule = Schedule(calls, source.name, tuple(rows.left_out), downloaded=time_in_name(source.name))
    if terminal:
        yards = (name for call in calls for name, _count in call.yards or ())
        terminal = reader.places.extended(terminal, (call.berth for call in calls), yards)
    return replace(
        reading,
        schedule=schedule,
        terminal=terminal or reader.places.in_file_order(starter_terminal(schedule)),
        notes=notes.collected(),
        questions=_questions(rows, sites, counted=counted),
        call_rows=tuple(rows.calls),
        faulty_rows=rows.faulty,
        arrivals=(min(rows.arrivals), max(rows.arrivals)) if rows.arrivals else None,
        berths=reader.places.berths,
        yards=reader.places.yards,
    )


def _estimate(rows: Rows, source: Source, choices: Choices, terminal: Terminal | None, notes: Notes) -> None:
    """Calls outside the date range are not planned, but show what their vessels bring."""
    whole = replace(choices, start=None, end=None, estimate_counts=False)
    history = interpret(source, whole, terminal).schedule.calls if rows.out_of_range else ()
    history = tuple(call for call in history if not choices.takes(call.arrival))
    estimated = estimate_counts(Schedule(tuple(rows.calls.values())), history, choices.moves_per_hour)
    for row, call in zip(list(rows.calls), estimated.calls, strict=True):
        if rows.calls[row].uncounted:
            rows.calls[row] = call
            notes.tell(N_("The counts are estimated."), row)


def _about_columns(table: SourceTable, roles: Roles, missing: list[Role]) -> Question:
    if len(missing) + (Role.BERTH not in roles) > 2:
        said = _("No ship schedule was found: there is no header with a vessel, arrival and departure.")
    else:
        said = _("No column was found for: {roles}. The header in row {row} has: {headers}.").format(
            roles=", ".join(role.label for role in missing),
            row=table.top + 1,
            headers=", ".join(
                table.title(column) for column, header in enumerate(table.headers[:30]) if header
            ),
        )
        said = " ".join([said, *_unreadable_dates(table, roles, missing)])
    return Question(Topic.COLUMNS, said)


def _unreadable_dates(table: SourceTable, roles: Roles, missing: list[Role]) -> list[str]:
    """Why a column that is named like a missing time was not taken."""
    for column, header in enumerate(table.headers):
        named = any(meaning_as(header, role) for role in missing if role in CLOCK_OF)
        if named and not roles[column] and (values := table.sample(column)):
            message = _("{column}: “{value}” is not a date and time.")
            return [message.format(column=table.title(column), value=excerpt(values[0]))]
    return []


def _about_order(example: str, orders: list[DateOrder]) -> Question:
    said = _(
        "Dates such as “{value}” are ambiguous: the file does not show which of these it uses: {orders}."
    )
    return Question(Topic.DATE_ORDER, said.format(value=example, orders=", ".join(map(order_label, orders))))


def _questions(rows: Rows, sites: Sites, *, counted: bool) -> tuple[Question, ...]:
    questions = []
    names = ", ".join(f"{name} ({count:,})" for name, count in sites.rows.most_common())
    if sites.chosen not in (None, ALL_SITES, *sites.rows):
        said = (
            _("There is no site “{site}”. The sites are: {sites}.")
            if names
            else _("The file names no sites.")
        )
        return (Question(Topic.SITE, said.format(site=sites.chosen, sites=names)),)
    if not rows.calls:
        questions.append(Question(Topic.NO_CALLS, _why_no_calls(rows)))
    if sites.chosen is None and len(sites.rows) > 1:
        questions.append(
            Question(Topic.SITE, _("The file holds the calls of several sites: {sites}.").format(sites=names))
        )
    if not counted:
        said = _("The file has no container counts (discharge and load), so it cannot be planned as it is.")
        questions.append(Question(Topic.NO_COUNTS, said))
    return tuple(questions)


def _why_no_calls(rows: Rows) -> str:
    if rows.left_out:
        first = rows.left_out[0]
        return _("No row can be used. Row {row}: {cause}").format(row=first.row, cause=first.cause)
    if rows.arrivals:
        return _("No call arrives in the chosen date range. The arrivals run from {first} to {last}.").format(
            first=text.timestamp(min(rows.arrivals)), last=text.timestamp(max(rows.arrivals))
        )
    return _("There are no calls under the header.")
