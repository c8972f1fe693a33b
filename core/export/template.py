"""An empty schedule for a terminal, to be filled in with Excel."""

from pathlib import Path

from openpyxl.utils import get_column_letter, quote_sheetname
from openpyxl.worksheet.datavalidation import DataValidation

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
    names = f"{quote_sheetname(berths.worksheet.title)}!$A${listed.header_row + 1}:$A${listed.last_row}"
    _check(calls, table, (3, 3), DataValidation("list", names), _("Choose one of the terminal's berths."))
    _check(
        calls,
        table,
        (4, 5),
        DataValidation("date", "36526", operator="greaterThanOrEqual"),  # Excel's number for 2000-01-01
        _("Write a date and time, such as 2026-06-29 07:30."),
    )
    _check(
        calls,
        table,
        (6, len(fields)),
        DataValidation("whole", "0", str(MAX_CONTAINERS_PER_CALL), operator="between"),
        _("Write a whole number of 0 or more."),
    )
    book.save(path)


def _check(
    sheet: Sheet, table: TableRange, columns: tuple[int, int], rule: DataValidation, advice: str
) -> None:
    first, last = map(get_column_letter, columns)
    rule.error, rule.showErrorMessage, rule.allowBlank = advice, True, True
    rule.add(f"{first}{table.header_row + 1}:{last}{_CHECKED_ROWS}")
    sheet.worksheet.add_data_validation(rule)
