"""The order's pages in a workbook, and the sheet of what past shifts were ordered and what they cost."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path

from quayplan.core.errors import InputError
from quayplan.core.export import notes, style
from quayplan.core.export.book import Book
from quayplan.core.export.crew_order import CrewOrder
from quayplan.core.export.sheet import Field, Sheet
from quayplan.core.export.shift_sheet import ShiftSheets
from quayplan.core.export.style import Cell, Value
from quayplan.core.i18n import _, pgettext
from quayplan.core.model.past import PastShift
from quayplan.core.model.terminal import Equipment, Terminal
from quayplan.core.project.project import Project


def write_order(project: Project, day: date, path: str | Path) -> None:
    """A workbook with a day's order alone. Raises `InputError` if there is no plan, and `WriteError`."""
    if project.plan is None:
        raise InputError(_("There is no plan to order from yet. Make a plan first."))
    book = Book(notes.footer(project.plan), notes.objections(project.plan, project))
    add_order_sheet(book, CrewOrder(ShiftSheets(project.plan, project)), day)
    book.save(path)


def add_order_sheet(book: Book, order: CrewOrder, day: date, *, dated: bool = False) -> str:
    """One page. Returns its title, which has the day if it is `dated`."""
    title = pgettext("sheet", "Crew order")
    with Sheet(book, f"{title} {day:%m-%d}" if dated else title, one_page=True) as sheet:
        sheet.page(order.rows(day))
    return sheet.name


def add_past_sheet(book: Book, terminal: Terminal, shifts: Sequence[PastShift]) -> None:
    """A row for each shift that is over: each kind's crews, and what all of them cost."""
    crews = [_("Ordered"), _("At work"), _("Called late"), _("Idle")]
    costs = [_("Shift cost"), _("Of late crews"), _("Of idle crews")]
    fields: list[Field | str] = [_("Start"), pgettext("period", "Shift"), *crews * len(Equipment)]
    fields += [Field(title, style.MONEY) for title in costs]
    bands = [(_("Period"), 2), *((terminal.label(kind), len(crews)) for kind in Equipment)]
    bands.append((f"{_('Cost')} ({terminal.currency})" if terminal.currency else _("Cost"), len(costs)))
    figures = [_figures(shift) for shift in shifts]
    rows: list[list[Cell | Value]] = [
        [shift.start, shift.name, *(Cell(figure, style.BODY if figure else style.FAINT) for figure in own)]
        for shift, own in zip(shifts, figures, strict=True)
    ]
    totals = [sum(filter(None, column)) for column in zip(*figures, strict=True)]
    with Sheet(book, pgettext("sheet", "Past shifts"), landscape=True, one_page_wide=True) as sheet:
        sheet.title(_("Crews in the shifts that are over"))
        message = _(
            "Work is as it was last planned. "
            "Ordered includes the roster, and is empty where no order was placed."
        )
        sheet.note(message, style.MUTED)
        sheet.row([Cell(title, style.HEADER, span) for title, span in bands], fit=False)
        table = sheet.table(fields, rows, total=[_("Total"), None, *totals])
        sheet.freeze(table.header_row - 1, table.header_row, 2)


def _figures(shift: PastShift) -> list[float | None]:
    kinds = [shift[kind] for kind in Equipment]
    counts = [count for crews in kinds for count in (crews.ordered, crews.at_work, crews.late, crews.idle)]
    return [
        *counts,
        sum(crews.cost for crews in kinds),
        sum(crews.late_cost for crews in kinds),
        sum(crews.idle_cost for crews in kinds),
    ]
