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
from quayplan.core.model.schedule import Schedule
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
    limited = any(call.max_cranes is not None for call in schedule.calls)
    header = [_("Vessel"), _("Voyage"), _("Berth"), _("Arrival"), _("Departure")]
    header += [_("Discharge"), _("Load"), _("Restow"), *([_("Max cranes")] if limited else [])]
    header += [_("Yard: {name}").format(name=name) for name in yards]
    rows: list[list[Value]] = []
    for call in schedule.calls:
        row: list[Value] = [call.vessel, call.voyage, call.berth, call.arrival, call.departure]
        row += [call.discharge, call.load, call.restow, *([call.max_cranes] if limited else [])]
        rows.append(row + [dict(call.yards or ()).get(name) for name in yards])
    return header, rows


def _csv_value(value: Value) -> Value:
    if isinstance(value, datetime):
        return value.isoformat(" ", "seconds" if value.second else "minutes")
    if isinstance(value, str) and value.startswith(("=", "+", "-", "@", "'")):
        return f"'{value}"  # or Excel would run it; the import takes the mark off again
    return value
