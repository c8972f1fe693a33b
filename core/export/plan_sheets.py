"""The sheets that hold the whole plan: the allocation, the ships, and a flat table."""

from dataclasses import replace

from openpyxl.chart import Reference

from quayplan.core.export import style
from quayplan.core.export.book import Book
from quayplan.core.export.sheet import Field, Sheet
from quayplan.core.export.shift_sheet import ShiftSheets
from quayplan.core.export.style import Cell, Value
from quayplan.core.i18n import _, pgettext
from quayplan.core.model import verdict
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Equipment

_COUNT, _NONE = replace(style.BODY, align="center"), replace(style.FAINT, align="center")
_AGVS = {look: replace(look, fill=style.LABEL.fill) for look in (_COUNT, _NONE)}  # sets the three kinds apart
_SUM = replace(style.TOTAL, align="center")


def cost_field(title: str, plan: Plan) -> Field:
    """A money column, with the currency in its title."""
    currency = plan.case.terminal.currency
    return Field(f"{title} ({currency})" if currency else title, style.MONEY)


def add_allocation_sheet(book: Book, shifts: ShiftSheets) -> tuple[Reference, Reference]:
    """In the form of the study's Table 2. Returns the periods' starts and the fleets' totals, for a chart."""
    plan, terminal = shifts.plan, shifts.plan.case.terminal
    kinds = [column.equipment for column in terminal.resources]
    totals = [plan.units(kind).sum(axis=1).tolist() for kind in Equipment]
    costs = (plan.allocation * plan.case.unit_costs).sum(axis=1).tolist()

    def count(units: int, kind: Equipment) -> Cell:
        look = _COUNT if units else _NONE
        return Cell(units, _AGVS[look] if kind == Equipment.AGV else look)

    rows = [
        [
            Cell(t + 1, _COUNT),
            period.start,
            Cell(period.shift.name, style.BAD if shifts.short_calls(t) else style.BODY),
            *map(count, plan.allocation[t].tolist(), kinds),
            *(Cell(total[t], _SUM) for total in totals),
            shifts.moves(t),
            costs[t],
        ]
        for t, period in enumerate(plan.periods)
    ]
    fields = [
        _("No."),
        _("Start"),
        pgettext("period", "Shift"),
        *(column.place for column in terminal.resources),
    ]
    bands = [(_("Period"), 3), *((kind.label, kinds.count(kind)) for kind in Equipment), (_("Total"), 5)]
    with Sheet(book, pgettext("sheet", "Allocation"), landscape=True) as sheet:
        _begin(sheet, _("Units in every shift"), plan)
        sheet.row([Cell(title, style.HEADER, span) for title, span in bands], fit=False)
        table = sheet.table(
            [*fields, *(kind.label for kind in Equipment), _("Moves"), cost_field(_("Shift cost"), plan)],
            rows,
        )
        sheet.freeze(table.header_row - 1, table.header_row, 3)
    return (
        Reference(sheet.worksheet, 2, table.header_row + 1, 2, table.last_row),
        Reference(sheet.worksheet, len(fields) + 1, table.header_row, len(fields) + 3, table.last_row),
    )


def add_ships_sheet(book: Book, plan: Plan) -> None:
    """A row for each call: whether it leaves on time, and how it is worked."""
    case, short = plan.case, plan.short_calls
    rows: list[list[Cell | Value]] = []
    for p, (call, work) in enumerate(zip(case.calls, plan.work, strict=True)):
        look = style.BAD if p in short else style.BODY
        outcome = _("SHORT") if p in short else _("On time") if call.containers else _("No moves yet")
        rows.append(
            [
                Cell(call.label, look),
                call.berth,
                call.arrival,
                Cell(outcome, look),
                call.containers,
                *([int(case.done[p].sum())] if case.replan else []),
                int(work.moves.sum()),
                Cell(short.get(p, 0), look),
                *(Cell(count, style.BODY if count else style.FAINT) for count in case.containers[p].tolist()),
            ]
        )
    fields = [
        _("Vessel"),
        _("Berth"),
        _("Arrival"),
        _("Result"),
        _("All moves"),
        *([_("Done before")] if case.replan else []),
    ]
    fields += [_("Planned"), _("Unserved")]
    with Sheet(book, pgettext("sheet", "Ships"), landscape=True) as sheet:
        _begin(sheet, _("Each ship's result, and its containers by yard"), plan)
        table = sheet.table([*fields, *case.terminal.yard_names], rows)
        sheet.freeze(table.header_row, table.header_row, 1)


def add_flat_sheet(book: Book, shifts: ShiftSheets) -> None:
    """One row for each cell of the allocation, for pivot tables."""
    plan, columns = shifts.plan, shifts.plan.case.terminal.resources
    units, moves = plan.allocation.tolist(), plan.period_moves.tolist()
    costs = (plan.allocation * plan.case.unit_costs).tolist()
    places = [(column.equipment.label, column.place) for column in columns]
    rows = (
        [
            period.start.date(),
            period.shift.name,
            period.start,
            period.end,
            *place,
            units[t][c],
            units[t][c] * period.hours,
            None if shifts.is_past(t) else moves[t][c],
            costs[t][c],
        ]
        for t, period in enumerate(plan.periods)
        for c, place in enumerate(places)
    )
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
        sheet.table([*fields, *amounts], rows, main=True)


def _begin(sheet: Sheet, title: str, plan: Plan) -> None:
    sheet.title(title)
    if plan.unserved:
        sheet.note(verdict.headline(plan), style.ALARM)
