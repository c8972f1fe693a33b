"""The schedule as a sheet or a file that imports again unchanged. It holds inputs only."""

import csv
import io
from datetime import datetime
from pathlib import Path

from quayplan.core.export.book import Book
from quayplan.core.export.sheet import Sheet
from quayplan.core.export.style import Value
from quayplan.core.files.atomic import write_atomically
from quayplan.core.i18n import _, pgettext
from quayplan.core.model.schedule import Call, Schedule
from quayplan.core.model.terminal import Terminal


def write_schedule(schedule: Schedule, terminal: Terminal, path: str | Path) -> None:
    """CSV if the name ends in .csv, else a workbook."""
    if Path(path).suffix.lower() == ".csv":
        header, rows = _table(schedule, terminal)
        content = io.StringIO()
        writer = csv.writer(content)
        writer.writerow(header)
        writer.writerows(map(_csv_value, row) for row in rows)
        # Without the byte-order mark, Excel reads Korean as CP949.
        write_atomically(Path(path), content.getvalue().encode("utf-8-sig", "replace"))
    else:
        book = Book(terminal.name)
        add_calls_sheet(book, schedule, terminal)
        book.save(path)


def add_calls_sheet(book: Book, schedule: Schedule, terminal: Terminal) -> None:
    """Write the schedule in a form that can be opened again."""
    with Sheet(book, pgettext("sheet", "Calls"), landscape=True) as sheet:
        sheet.table(*_table(schedule, terminal), main=True, frozen_columns=1)


def _table(schedule: Schedule, terminal: Terminal) -> tuple[list[str], list[list[Value]]]:
    """A call whose totals are split by the terminal's shares has empty yard cells."""
    order = {name: place for place, name in enumerate(terminal.yard_names)}
    named = dict.fromkeys(name for call in schedule.calls for name, _count in call.yards or ())
    yards = sorted(named, key=lambda name: order.get(name, len(order)))
    optional: dict[str, list[Value]] = {
        _("Max cranes"): [call.max_cranes for call in schedule.calls],
        _("Service"): [call.service or None for call in schedule.calls],
        _("Length (m)"): [call.length for call in schedule.calls],
        _("Work start"): [call.work_start for call in schedule.calls],
        _("Work end"): [call.work_end for call in schedule.calls],
        _("Assumed"): [_guesses(call) or None for call in schedule.calls],
    }
    used = {title: values for title, values in optional.items() if set(values) - {None}}
    header = [_("Vessel"), _("Voyage"), _("Berth"), _("Arrival"), _("Departure")]
    header += [_("Discharge"), _("Load"), _("Restow"), *used]
    header += [_("Yard: {name}").format(name=name) for name in yards]
    rows: list[list[Value]] = []
    for p, call in enumerate(schedule.calls):
        row: list[Value] = [call.vessel, call.voyage, call.berth, call.arrival, call.departure]
        row += [call.discharge, call.load, call.restow, *(values[p] for values in used.values())]
        rows.append(row + [dict(call.yards or ()).get(name) for name in yards])
    return header, rows


def _guesses(call: Call) -> str:
    marks = (
        (_("Berth"), call.berth_assumed),
        (_("Departure"), call.stay_estimated),
        (_("Counts"), call.counts_estimated),
    )
    return ", ".join(word for word, marked in marks if marked)


def _csv_value(value: Value) -> Value:
    if isinstance(value, datetime):
        return value.isoformat(" ", "seconds" if value.second else "minutes")
    if isinstance(value, str) and value.lstrip("'").startswith(("=", "+", "-", "@", "\t", "\r", "\n")):
        return f"'{value}"  # or Excel would run it; the import takes the mark off again
    return value
