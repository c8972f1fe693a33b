"""The workbook of a plan."""

import time
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date
from pathlib import Path

from quayplan.core import text
from quayplan.core.appraisal.saving import baseline_case, has_saving, saving
from quayplan.core.diagnosis.explain import explain
from quayplan.core.diagnosis.proof import with_proof
from quayplan.core.export import notes, style
from quayplan.core.export.book import Book
from quayplan.core.export.change_sheet import add_change_sheet
from quayplan.core.export.chart_pages import ChartSpan
from quayplan.core.export.crane_sheet import add_crane_sheets
from quayplan.core.export.crew_order import CrewOrder
from quayplan.core.export.inputs_sheet import add_inputs_sheet, add_left_out_sheet
from quayplan.core.export.order_sheet import add_order_sheet, add_past_sheet
from quayplan.core.export.page import COLUMNS, REVISION
from quayplan.core.export.plan_sheets import add_allocation_sheet, add_flat_sheet
from quayplan.core.export.schedule_file import add_calls_sheet
from quayplan.core.export.sheet import Sheet
from quayplan.core.export.shift_sheet import ShiftSheets
from quayplan.core.export.ships_sheet import add_ships_sheet
from quayplan.core.export.shortfall_report import ShortfallReport
from quayplan.core.export.shortfall_sheet import add_shortfall_sheet
from quayplan.core.export.study_sheets import add_study_sheets
from quayplan.core.export.style import Cell, Style, Value
from quayplan.core.export.summary_sheet import write_summary
from quayplan.core.i18n import _, pgettext
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Equipment
from quayplan.core.project.project import Project
from quayplan.core.project.study_records import Risk
from quayplan.core.reading.cells.bulk import collector_paused
from quayplan.core.solvers.options import ShouldStop
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb
from quayplan.core.studies.reserve import reserve_note
from quayplan.core.studies.risk import assumptions, at_risk_line, risk_line

_EXPLAIN_SECONDS = 2.0  # for the proof and for the causes, which are then read from the plan as it stands
_REVISED = replace(style.BODY, fill=REVISION.fill)
_LINK = replace(style.BODY, colour="1C5FB0")


@collector_paused()  # XlsxWriter keeps an object for each cell
def write_workbook(
    plan: Plan,
    path: str | Path,
    *,
    periods: Iterable[int] | None = None,
    project: Project | None = None,
    findings: ShortfallReport | None = None,
    risk: Risk | None = None,
    chart_span: ChartSpan = ChartSpan.WEEK,
) -> None:
    """`periods` are the indices that get a shift sheet and an order. All else covers the whole plan.

    Without `findings`, a shortfall's proof and causes are worked out here, and no remedies are given.
    `risk` is a stress test of this plan, for the summary and the ships.
    A plan that breaks a limit, or is out of date in `project`, is marked so on every sheet.
    Raises `WriteError`, and leaves any old file whole.
    """
    case = plan.case
    book = Book(notes.footer(plan), notes.objections(plan, project))
    shifts = ShiftSheets(plan, project)
    chosen = range(len(plan.periods)) if periods is None else sorted(set(periods))
    if not set(chosen) <= set(range(len(plan.periods))):
        raise IndexError(f"The plan has periods 0 to {len(plan.periods) - 1}.")

    summary = Sheet(book, pgettext("sheet", "Summary"), one_page=True)
    index = Sheet(book, pgettext("sheet", "Index"), landscape=True)
    judged = plan
    if plan.unserved:
        if findings is None:
            judged = with_proof(plan, _time_is_up())
            findings = ShortfallReport(judged, explain(judged, _time_is_up()))
        add_shortfall_sheet(book, judged, findings)
    if case.schedule.left_out:
        add_left_out_sheet(book, case.schedule)
    chart_data = add_allocation_sheet(book, shifts)
    add_ships_sheet(book, plan, risk)
    add_crane_sheets(book, plan, shifts.past_spells, chart_span)
    if case.replan:
        add_change_sheet(book, plan)
    if project and project.past.shifts:
        add_past_sheet(book, case.terminal, project.past.shifts)
    if project:
        add_study_sheets(book, project)
    add_calls_sheet(book, case.schedule, case.terminal)
    add_flat_sheet(book, shifts)
    add_inputs_sheet(book, plan)
    write_summary(summary, judged, *chart_data, list(_remarks(plan, project, risk)))

    overview = [title for title in book.titles if title != index.name]
    order = CrewOrder(shifts)
    days = order.days(chosen)
    orders = {day: add_order_sheet(book, order, day, dated=len(days) > 1) for day in days}
    titles = {t: _add_shift_sheet(book, shifts, t, index.name) for t in chosen}
    _write_index(index, overview, shifts, titles, orders)
    book.save(path)


def _time_is_up() -> ShouldStop:
    deadline = time.monotonic() + _EXPLAIN_SECONDS
    return lambda: time.monotonic() >= deadline


def _remarks(plan: Plan, project: Project | None, risk: Risk | None) -> Iterator[tuple[str, Style]]:
    if has_saving(plan) and plan.origin.solver != "rule-of-thumb":
        yield saving(plan, rule_of_thumb(baseline_case(plan.case), by_berth=plan.spans is None)), style.TEXT
    if project:
        yield reserve_note(project, plan), style.TEXT
    if risk:
        yield f"{risk_line(plan, risk)} {at_risk_line(plan, risk)}".strip(), style.TEXT
        yield assumptions(risk.settings, plan.case), style.MUTED


def _add_shift_sheet(book: Book, shifts: ShiftSheets, t: int, index: str) -> str:
    period = shifts.plan.periods[t]
    with Sheet(book, f"{period.start:%m-%d} {period.shift.name}", one_page=True) as sheet:
        # The way back to the index stands beside the page, and is not printed.
        sheet.beside(COLUMNS + 2, Cell(index, replace(_LINK, ruled=False), link=index))
        sheet.page(shifts.rows(t))
        sheet.end_print_area()
        if shifts.needs_action(t):
            sheet.flag()
        elif t in shifts.versions.revised:
            sheet.flag(REVISION)
    return sheet.name


def _write_index(
    sheet: Sheet, overview: list[str], shifts: ShiftSheets, titles: dict[int, str], orders: dict[date, str]
) -> None:
    plan = shifts.plan
    revised = shifts.versions.revised

    def line(t: int) -> list[Cell | Value]:
        period, calls = plan.periods[t], plan.case.calls
        vessels = ", ".join(calls[visit.call].label for visit in shifts.visits[t])
        short = ", ".join(calls[p].label for p in shifts.short_calls(t))
        cells: list[Cell | Value] = [Cell(titles[t], _LINK, link=titles[t]), text.weekday(period.start)]
        cells += [period.start, vessels, *plan.manned[t].tolist(), shifts.moves(t)]
        order = orders.get(period.start.date())
        cells.append(Cell(order, _LINK, link=order))
        if plan.unserved:
            cells.append(Cell(short, shifts.look(t)))
        if revised:
            cells.append(Cell(_("Revised"), _REVISED) if t in revised else None)
        return cells

    with sheet:
        sheet.title(sheet.name)
        for name in overview:
            sheet.row([Cell(name, _LINK, link=name)])
        if titles:
            sheet.heading(
                _("Shift sheets: {chosen} of {count}").format(chosen=len(titles), count=len(plan.periods))
            )
            fields = [
                _("Sheet"),
                _("Weekday"),
                _("Start"),
                _("Vessels"),
                *(plan.case.terminal.label(kind) for kind in Equipment),
                _("Moves"),
                _("Crew order"),
            ]
            fields += [_("Short ships")] if plan.unserved else []
            fields += [_("Since the last export")] if revised else []
            table = sheet.table(fields, map(line, titles))
            sheet.widths[fields.index(_("Vessels")) + 1] *= 1.6  # or most of its rows would wrap
            sheet.repeat(table.header_row, table.header_row)
