"""The sheet that lists, shift by shift, what a re-plan changes."""

from quayplan.core.export import style
from quayplan.core.export.book import Book
from quayplan.core.export.sheet import Field, Sheet
from quayplan.core.i18n import _
from quayplan.core.model.plan import Plan
from quayplan.core.replanning.changes import changes_summary, plan_changes


def add_change_sheet(book: Book, plan: Plan) -> None:
    """List each count that a re-plan changes, with the old one beside it."""
    with Sheet(book, _("Changes")) as sheet:
        sheet.title(_("Changes to the old plan"))
        sheet.note(changes_summary(plan))
        if changes := plan_changes(plan):
            sheet.gap()
            fields: list[Field | str] = [
                Field(_("Start"), style.DATE_TIME),
                _("Shift"),
                _("Equipment"),
                _("Berth or yard"),
                Field(_("Old plan"), style.WHOLE),
                Field(_("New plan"), style.WHOLE),
                Field(_("Difference"), style.SIGNED),
            ]
            rows = [
                (
                    c.period.start,
                    c.period.label,
                    c.resource.equipment.label,
                    c.resource.place,
                    c.old,
                    c.new,
                    c.difference,
                )
                for c in changes
            ]
            sheet.table(fields, rows, main=True)
