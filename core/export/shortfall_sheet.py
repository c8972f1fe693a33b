"""The ships that a plan leaves short: by how much, why, and what would help."""

from quayplan.core.export import notes
from quayplan.core.export.book import Book
from quayplan.core.export.sheet import Sheet
from quayplan.core.export.shortfall_report import ShortfallReport
from quayplan.core.export.style import Cell
from quayplan.core.i18n import _, pgettext
from quayplan.core.model.plan import Plan
from quayplan.core.wording import verdict
from quayplan.core.wording.lateness import needs_action


def add_shortfall_sheet(book: Book, plan: Plan, shortfall: ShortfallReport) -> None:
    """List the short ships, and then their causes and remedies."""
    short = {p: plan.case.calls[p] for p in shortfall.calls}
    rows = [
        (
            call.label,
            call.berth,
            Cell(plan.short_calls[p], notes.short_look(plan, p)),
            call.containers,
            call.departure,
        )
        for p, call in short.items()
    ]
    total = [
        _("Total"),
        None,
        sum(plan.short_calls.values()),
        sum(c.containers for c in short.values()),
        None,
    ]
    with Sheet(book, pgettext("sheet", "Shortfall")) as sheet:
        if needs_action(plan):
            sheet.flag()
        sheet.title(_("Ships that are not finished"))
        sheet.note(verdict.headline(plan), notes.headline_look(plan))
        if certainty := verdict.quality(shortfall.plan):
            sheet.note(certainty)
        sheet.row([])
        sheet.table([_("Vessel"), _("Berth"), _("Unserved"), _("All moves"), _("Leaves")], rows, total=total)
        for heading, lines in shortfall.paragraphs():
            sheet.heading(heading)
            for line in lines:
                sheet.note(line)
