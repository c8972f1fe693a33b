"""The sheets of a project's studies: alternatives, the stress test, capacities, solver runs, the replay."""

from collections.abc import Sequence
from pathlib import Path

from quayplan.core.export import notes, style
from quayplan.core.export.book import Book
from quayplan.core.export.sheet import Field, Sheet, TableRange
from quayplan.core.export.study_charts import HEIGHT_ROWS, add_charts, chart_of
from quayplan.core.export.style import Cell, Value
from quayplan.core.i18n import _
from quayplan.core.project.project import Project
from quayplan.core.project.replay_records import Replay
from quayplan.core.project.study_records import CapacityStudy
from quayplan.core.replay import tables as replay_tables
from quayplan.core.replay.advice import advice_from
from quayplan.core.studies import capacity_tables, move_share, plan_tables, run_tables, solver_tables
from quayplan.core.studies.kept import current_plans, tested_plans
from quayplan.core.studies.recommendation import recommendation
from quayplan.core.studies.risk import assumptions, stress_rules
from quayplan.core.studies.table import Figure, Heading, Row, StudyTable

_CURVES_ACROSS = 2
_LOOKS = {"bad": style.BAD, "muted": style.FAINT, "strong": style.TOTAL}


def write_study_workbook(project: Project, path: str | Path) -> None:
    """The studies alone, for a project that `has_studies`. Raises `WriteError`."""
    book = Book(project.terminal.name, tuple(notes.cautions(project.case)))
    add_study_sheets(book, project)
    book.save(path)


def add_study_sheets(book: Book, project: Project) -> None:
    """A study that was never made has no sheet."""
    if project.kept:
        _add_alternatives(book, project)
    if tested_plans(project):
        _add_stress_test(book, project)
    if project.studies.capacity:
        _add_capacity(book, project, project.studies.capacity)
    if comparison := solver_tables.comparison_in(project.studies):
        _add_comparison(book, project, comparison)
    if project.runs:
        _add_runs(book, project)
    if project.studies.replay:
        _add_replay(book, project.studies.replay)


def write_replay_workbook(replay: Replay, terminal_name: str, path: str | Path) -> None:
    """A replay alone. Raises `WriteError`."""
    book = Book(terminal_name)
    _add_replay(book, replay)
    book.save(path)


def _add_replay(book: Book, replay: Replay) -> None:
    table = replay_tables.ways_table(replay)
    figure = replay_tables.running_cost_figure(replay)
    with Sheet(book, table.title, landscape=True, one_page=True) as sheet:
        sheet.title(table.title)
        sheet.note(advice_from(replay).sentence, style.BODY)
        _write(sheet, table)
        sheet.note(replay_tables.method(replay), style.MUTED)
        with Sheet(book, figure.table.title, landscape=True) as totals:
            totals.title(figure.table.title)
            placed = _write(totals, figure.table, main=True)
        add_charts(sheet, [figure], placed)
    by_shift = replay_tables.shifts_table(replay)
    with Sheet(book, by_shift.title, landscape=True) as sheet:
        sheet.title(by_shift.title)
        _write(sheet, by_shift, main=True)


def _add_alternatives(book: Book, project: Project) -> None:
    advice = recommendation(project)
    add_table_sheet(book, plan_tables.comparison_table(project), lead=advice.reason if advice else "")
    plans = current_plans(project)
    if len(plans) > 1:
        table = plan_tables.differences_table(plans)
        with Sheet(book, table.title) as sheet:
            sheet.title(table.title)
            _write(sheet, table, main=True)


def _add_stress_test(book: Book, project: Project) -> None:
    tested = tested_plans(project)
    figure = plan_tables.risk_figure(project)
    with Sheet(book, _("Stress test"), landscape=True, one_page=True) as sheet:
        sheet.title(_("Stress test"))
        sheet.note(assumptions(project.studies.stress, project.case), style.MUTED)
        sheet.note(stress_rules(project.studies.stress), style.MUTED)
        add_charts(sheet, [figure], _write(sheet, figure.table))
    plans = [plan for plan, _risk in tested]
    tables = [plan_tables.call_risk_table(plan, risk) for plan, risk in tested]
    rows = tuple(
        Row((plan.name, *row.entries, remarks), row.tone)
        for plan, table, remarks in zip(plans, tables, plan_tables.plan_notes(project, plans), strict=True)
        for row in table.rows
    )
    calls = StudyTable(_("Risk by call"), (Heading(_("Plan")), *tables[0].headings, Heading(_("Note"))), rows)
    with Sheet(book, calls.title) as sheet:
        sheet.title(calls.title)
        _write(sheet, calls, main=True)


def _add_capacity(book: Book, project: Project, study: CapacityStudy) -> None:
    warnings = capacity_tables.warnings(study, project.case)
    figures = capacity_tables.capacity_figures(study)
    add_table_sheet(book, figures[0].table, figures, warnings, capacity_tables.verdict(study))


def _add_comparison(book: Book, project: Project, study: CapacityStudy) -> None:
    warnings = capacity_tables.warnings(study, project.case)
    for figures in (solver_tables.cost_figures(study), solver_tables.time_figures(study)):
        add_table_sheet(book, figures[0].table, figures, warnings)
    if measured := move_share.move_share_of(study):
        figure = move_share.share_figure(measured)
        lead = " ".join([move_share.headline(measured), *move_share.explanation(measured)])
        add_table_sheet(book, figure.table, [figure], warnings, lead)


def _add_runs(book: Book, project: Project) -> None:
    """The list, then each run's curve. The curves' points follow, and are not printed."""
    table = run_tables.runs_table(project)
    figures = [run_tables.curve_figure(run) for run in project.runs if run.curve]
    with Sheet(book, table.title, landscape=True, one_page_wide=True) as sheet:
        sheet.title(table.title)
        if warning := run_tables.out_of_date_warning(project):
            sheet.note(warning, style.WARNING)
        _write(sheet, table)
        sheet.gap()
        first_row = sheet.next_row
        lines = range(0, len(figures), _CURVES_ACROSS)
        sheet.gap(HEIGHT_ROWS * len(lines))
        sheet.end_print_area()
        charts = []
        for figure in figures:
            sheet.heading(figure.title)
            charts.append(chart_of(sheet, figure, _write(sheet, figure.table)))
        for line, first in enumerate(lines):
            sheet.charts(charts[first : first + _CURVES_ACROSS], HEIGHT_ROWS, first_row + line * HEIGHT_ROWS)


def add_table_sheet(
    book: Book,
    table: StudyTable,
    figures: Sequence[Figure] = (),
    warnings: Sequence[str] = (),
    lead: str = "",
) -> None:
    """A sheet with `lead` and `warnings`, then the table, then its `figures` as charts."""
    with Sheet(book, table.title, landscape=True, one_page=len(table.rows) <= 30) as sheet:
        sheet.title(table.title)
        if lead:
            sheet.note(lead, style.BODY)
        for warning in warnings:
            sheet.note(warning, style.WARNING)
        add_charts(sheet, figures, _write(sheet, table))


def _write(sheet: Sheet, table: StudyTable, *, main: bool = False) -> TableRange:
    placed = sheet.table(
        [Field(heading.title, _number_format(heading)) for heading in table.headings],
        [_cells(row) for row in table.rows],
        total=_cells(table.total) if table.total else None,
        main=main,
    )
    for note in table.notes:
        sheet.note(note, style.MUTED)
    return placed


def _cells(row: Row) -> list[Cell | Value]:
    look = _LOOKS.get(row.tone, style.BODY)
    return [Cell(entry, style.WARNING if n in row.marked else look) for n, entry in enumerate(row.entries)]


def _number_format(heading: Heading) -> str | None:
    if heading.decimals is None:
        return None
    if heading.money:
        return style.SIGNED_MONEY if heading.signed else style.MONEY
    plain = (style.WHOLE, style.DECIMAL, style.CENTS)[heading.decimals]
    return f"+{plain};-{plain};0" if heading.signed else plain
