"""The sheet that says, shift by shift, what a re-plan changes."""

from quayplan.core.export import style
from quayplan.core.export.book import Book
from quayplan.core.export.sheet import Field, Sheet
from quayplan.core.i18n import _
from quayplan.core.model.plan import Plan
from quayplan.core.replanning.crew_changes import ShiftChange, changes_summary, shift_changes


def add_change_sheet(book: Book, plan: Plan) -> None:
    """Whom to call in and stand down in each shift, and under that each count that changes."""
    with Sheet(book, _("Changes"), landscape=True) as sheet:
        sheet.title(_("Changes to the old plan"))
        sheet.note(changes_summary(plan))
        shifts = shift_changes(plan)
        if shifts:
            _add_orders(sheet, shifts)
        if any(shift.cells for shift in shifts):
            _add_cells(sheet, shifts)


def _add_orders(sheet: Sheet, shifts: tuple[ShiftChange, ...]) -> None:
    def row(*texts: str, look: style.Style) -> None:
        cells = [style.Cell(content or None, look) for content in texts]
        sheet.row([*cells[:-1], style.Cell(texts[-1] or None, look, span=4)])

    sheet.heading(_("Whom to call in and stand down"))
    row(_("Shift"), _("Call in"), _("Stand down"), _("Other changes"), look=style.HEADER)
    for shift in shifts:
        row(
            shift.period.label,
            shift.call_in,
            shift.stand_down,
            "\n".join(shift.other_lines()),
            look=style.BODY,
        )


def _add_cells(sheet: Sheet, shifts: tuple[ShiftChange, ...]) -> None:
    sheet.heading(_("Every berth and yard"))
    fields: list[Field | str] = [
        _("Shift"),
        _("Equipment"),
        _("Berth or yard"),
        Field(_("Start"), style.DATE_TIME),
        Field(_("Old plan"), style.WHOLE),
        Field(_("New plan"), style.WHOLE),
        Field(_("Difference"), style.SIGNED),
    ]
    rows = [
        (
            c.period.label,
            shift.terminal.label(c.resource.equipment),
            c.resource.place,
            c.period.start,
            c.old,
            c.new,
            c.difference,
        )
        for shift in shifts
        for c in shift.cells
    ]
    sheet.table(fields, rows)
    for column in range(4, 8):  # together they hold the other changes
        sheet.widths[column] = max(sheet.widths[column], 16)
