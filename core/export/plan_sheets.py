"""The sheets that hold the whole plan: the allocation, and a flat table."""

from collections.abc import Iterator
from dataclasses import replace

from quayplan.core.export import costs, notes, style
from quayplan.core.export.book import Book
from quayplan.core.export.page import REVISION
from quayplan.core.export.sheet import Field, Sheet, TableRange
from quayplan.core.export.shift_sheet import ShiftSheets
from quayplan.core.export.style import Cell, Value
from quayplan.core.i18n import _, pgettext
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Equipment
from quayplan.core.replanning.old_plan import revision_mark
from quayplan.core.wording import verdict

_COUNT, _NONE = replace(style.BODY, align="center"), replace(style.FAINT, align="center")
_VEHICLES = {
    look: replace(look, fill=style.LABEL.fill) for look in (_COUNT, _NONE)
}  # sets the three kinds apart
_SUM = replace(style.TOTAL, align="center")


def cost_field(title: str, plan: Plan) -> Field:
    """A money column, with the currency in its title."""
    currency = plan.case.terminal.currency
    return Field(f"{title} ({currency})" if currency else title, style.MONEY)


def add_allocation_sheet(book: Book, shifts: ShiftSheets) -> tuple[TableRange, int]:
    """In the form of the study's Table 2. Returns the table and the column of its first fleet's total."""
    plan, terminal = shifts.plan, shifts.plan.case.terminal
    kinds = [column.equipment for column in terminal.resources]
    labels = [terminal.label(kind) for kind in Equipment]
    standby = plan.case.roster.idle(plan.manned)[:, : len(labels) * costs.has_roster(plan)]
    pay = {title: amounts.sum(axis=1).tolist() for title, amounts in costs.pay_by_period(plan).items()}

    def count(units: int, kind: Equipment) -> Cell:
        look = _COUNT if units else _NONE
        return Cell(units, _VEHICLES[look] if kind == Equipment.AGV else look)

    rows = [
        [
            Cell(t + 1, _COUNT),
            period.start,
            Cell(period.shift.name, shifts.look(t)),
            *map(count, plan.allocation[t].tolist(), kinds),
            *(Cell(total, _SUM) for total in plan.manned[t].tolist()),
            shifts.moves(t),
            *(amounts[t] for amounts in pay.values()),
            *(Cell(crews, _COUNT if crews else _NONE) for crews in standby[t].tolist()),
        ]
        for t, period in enumerate(plan.periods)
    ]
    fields = [
        _("No."),
        _("Start"),
        pgettext("period", "Shift"),
        *(column.place for column in terminal.resources),
    ]
    bands = [(_("Period"), 3), *((terminal.label(kind), kinds.count(kind)) for kind in Equipment)]
    bands += [(_("Total"), len(labels) + 1 + len(pay)), (_("Standby"), standby.shape[1])]
    with Sheet(book, pgettext("sheet", "Allocation"), landscape=True, one_page_wide=True) as sheet:
        begin_sheet(sheet, _("Units in every shift"), plan)
        if plan.handovers:
            message = _("Cranes are given where they start the shift. The shift sheets have the hand-overs.")
            sheet.note(message, style.MUTED)
        sheet.row([Cell(title, style.HEADER, span) for title, span in bands if span], fit=False)
        amounts = [cost_field(title, plan) for title in pay]
        table = sheet.table([*fields, *labels, _("Moves"), *amounts, *labels[: standby.shape[1]]], rows)
        sheet.freeze(table.header_row - 1, table.header_row, 3)
    return table, len(fields) + 1


def add_flat_sheet(book: Book, shifts: ShiftSheets) -> None:
    """One row for each cell of the allocation, for pivot tables."""
    plan = shifts.plan
    fields = [
        _("Date"),
        pgettext("period", "Shift"),
        _("Start"),
        _("End"),
        _("Equipment"),
        _("Place"),
        _("Units"),
    ]
    amounts = [Field(_("Unit hours"), style.DECIMAL), Field(_("Moves")), cost_field(_("Shift cost"), plan)]
    with Sheet(book, pgettext("sheet", "Data")) as sheet:
        sheet.table([*fields, *amounts], _flat_rows(shifts), main=True)


def _flat_rows(shifts: ShiftSheets) -> Iterator[list[Value]]:
    """Standby crews have rows of their own, so that the costs add up to the shift cost."""
    plan, terminal = shifts.plan, shifts.plan.case.terminal
    units, moves = plan.allocation.tolist(), plan.period_moves.tolist()
    pay, standby_pay = (amounts.tolist() for amounts in costs.cell_costs(plan))
    standby = plan.case.roster.idle(plan.manned).tolist()
    places = [(terminal.label(resource.equipment), resource.place) for resource in terminal.resources]
    for t, period in enumerate(plan.periods):
        when: list[Value] = [period.start.date(), period.shift.name, period.start, period.end]
        for c, place in enumerate(places):
            moved = None if shifts.is_past(t) else moves[t][c]
            yield [*when, *place, units[t][c], units[t][c] * period.hours, moved, pay[t][c]]
        for kind, crews, cost in zip(Equipment, standby[t], standby_pay[t], strict=True):
            if crews:
                yield [*when, terminal.label(kind), _("Standby"), crews, crews * period.hours, None, cost]


def begin_sheet(sheet: Sheet, title: str, plan: Plan) -> None:
    """The title, the revision, and the headline unless it is all good news."""
    sheet.title(title)
    if mark := revision_mark(plan):
        sheet.note(mark, REVISION)
    if not verdict.is_all_clear(plan):
        sheet.note(verdict.headline(plan), notes.headline_look(plan))
