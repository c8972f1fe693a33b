"""An empty schedule for a terminal, to be filled in with Excel."""

from collections.abc import Mapping
from datetime import date
from pathlib import Path

from xlsxwriter.utility import quote_sheetname

from quayplan.core.export import style
from quayplan.core.export.book import Book
from quayplan.core.export.sheet import Field, Sheet, TableRange
from quayplan.core.i18n import _, pgettext
from quayplan.core.limits import MAX_CONTAINERS_PER_CALL
from quayplan.core.model.terminal import Terminal

_RULED_ROWS = 200
_CHECKED_ROWS = 5_000
_TEXT = "@"  # or Excel turns berth 01 into 1, and berth 1-2 into a date


def write_template(terminal: Terminal, path: str | Path) -> None:
    """Raises `WriteError`."""
    book = Book(terminal.name)
    counts = [_("Discharge"), _("Load"), _("Restow"), _("Max cranes")]
    counts += [_("Yard: {name}").format(name=name) for name in terminal.yard_names]
    fields = [
        *(Field(title, _TEXT) for title in (_("Vessel"), _("Voyage"), _("Berth"))),
        *(Field(title, style.DATE_TIME) for title in (_("Arrival"), _("Departure"))),
        *(Field(title, style.WHOLE) for title in counts),
    ]
    with Sheet(book, pgettext("sheet", "Calls"), landscape=True) as calls:
        calls.note(_("One call a row. Write times as 2026-06-29 07:30."), style.MUTED)
        calls.note(
            _("Voyage, restow and max cranes may stay empty. Fill in the yards only to split by hand."),
            style.MUTED,
        )
        table = calls.table(fields, [[None] * len(fields)] * _RULED_ROWS, main=True, frozen_columns=1)
        calls.widths |= {1: 26, 2: 16, 4: 18, 5: 18}
    with Sheet(book, _("Berths")) as berths:
        listed = berths.table([_("Berth")], [[name] for name in terminal.berth_names])
    names = f"={quote_sheetname(berths.name)}!$A${listed.header_row + 1}:$A${listed.last_row}"
    berth = {"validate": "list", "source": names}
    time = {"validate": "date", "criteria": ">=", "value": date(2000, 1, 1)}
    count = {"validate": "integer", "criteria": "between", "minimum": 0, "maximum": MAX_CONTAINERS_PER_CALL}
    _check(calls, table, (3, 3), berth, _("Choose one of the terminal's berths."))
    _check(calls, table, (4, 5), time, _("Write a date and time, such as 2026-06-29 07:30."))
    _check(calls, table, (6, len(fields)), count, _("Write a whole number of 0 or more."))
    book.save(path)


def _check(
    sheet: Sheet, table: TableRange, columns: tuple[int, int], rule: Mapping[str, object], advice: str
) -> None:
    """Have Excel refuse what breaks the rule, from the first of `columns` to the last. They count from 1."""
    first, last = columns
    options = {**rule, "error_message": advice}
    sheet.worksheet.data_validation(table.header_row, first - 1, _CHECKED_ROWS - 1, last - 1, options)
