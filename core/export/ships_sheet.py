"""The sheet with a row for each call: how it fares, and where its containers go."""

from datetime import timedelta

from quayplan.core.cranes.work import crane_work
from quayplan.core.export import style
from quayplan.core.export.book import Book
from quayplan.core.export.notes import call_marks, short_look
from quayplan.core.export.plan_sheets import begin_sheet
from quayplan.core.export.sheet import Field, Sheet
from quayplan.core.export.style import Cell, Value
from quayplan.core.i18n import _, pgettext
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Equipment
from quayplan.core.project.study_records import Risk
from quayplan.core.wording import verdict
from quayplan.core.wording.bends import bend_reason, breach_containers, breaches
from quayplan.core.wording.lateness import is_slightly_late, lateness


def add_ships_sheet(book: Book, plan: Plan, risk: Risk | None) -> None:
    """The ships, and on a sheet of their own any bends of the working rules."""
    columns, case = _columns(plan, risk), plan.case
    rows = [
        [*cells, *(Cell(count, style.BODY if count else style.FAINT) for count in by_yard)]
        for *cells, by_yard in zip(*columns.values(), case.containers.tolist(), strict=True)
    ]
    with Sheet(book, pgettext("sheet", "Ships"), landscape=True) as sheet:
        begin_sheet(sheet, _("Each ship's result, and its containers by yard"), plan)
        table = sheet.table([*columns, *case.terminal.yard_names], rows)
        sheet.freeze(table.header_row, table.header_row, 1)
    if plan.bends:
        _add_bends(book, plan)


def _columns(plan: Plan, risk: Risk | None) -> dict[Field, list[Cell | Value]]:
    calls, short, stints = plan.case.calls, plan.short_calls, crane_work(plan).stints
    looks = [short_look(plan, p) if p in short else style.BODY for p in range(len(calls))]
    columns: dict[Field, list[Cell | Value]] = {
        Field(_("Vessel")): [Cell(call.label, look) for call, look in zip(calls, looks, strict=True)],
        Field(_("Berth")): [call.berth for call in calls],
        Field(_("Arrival"), style.DAY_TIME): [call.arrival for call in calls],
        Field(_("Work starts"), style.DAY_TIME): [own[0].start if own else None for own in stints],
        # No end of the stay is given, or opening the workbook could take this sheet for the schedule.
        Field(_("Hours to spare"), style.DECIMAL): [
            (call.departure - own[-1].end) / timedelta(hours=1) if own and own[-1].finishes else None
            for call, own in zip(calls, stints, strict=True)
        ],
        Field(_("Result")): [*_results(plan)],
    }
    if plan.spans is not None:
        profiles = ("→".join(str(step.cranes) for step in steps[:-1]) for steps in plan.profiles)
        columns[Field(plan.case.terminal.label(Equipment.QUAY_CRANE))] = list(profiles)
    if any(marks := call_marks(plan.case)):
        columns[Field(_("Note"))] = [Cell(" · ".join(own), style.WARNING) if own else None for own in marks]
    if risk:
        columns[Field(_("Chance of being held"), style.PERCENT)] = [own.held for own in risk.calls]
    columns[Field(_("All moves"))] = [call.containers for call in calls]
    if plan.case.replan:
        columns[Field(_("Done before"))] = plan.case.done.sum(axis=1).tolist()
    columns[Field(_("Planned"))] = [int(work.moves.sum()) for work in plan.work]
    columns[Field(_("Unserved"))] = [Cell(short.get(p, 0), look) for p, look in enumerate(looks)]
    return columns


def _results(plan: Plan) -> list[Cell]:
    results = [
        Cell(_("No counts yet"), style.WARNING) if call.uncounted else Cell(_("On time"))
        for call in plan.case.calls
    ]
    for p in verdict.delays(plan.case):
        results[p] = Cell(pgettext("ship", "Delayed"), style.WARNING)
    for p in plan.short_calls:
        result = lateness(plan, p) if is_slightly_late(plan, p) else _("SHORT")
        results[p] = Cell(result, short_look(plan, p))
    return results


def _add_bends(book: Book, plan: Plan) -> None:
    calls = plan.case.calls
    rows = [
        (
            plan.periods[b.period].label,
            calls[b.call].label,
            calls[b.call].berth,
            breach_containers(plan, b),
            bend_reason(plan, b),
        )
        for b in breaches(plan)
    ]
    with Sheet(book, pgettext("sheet", "Bends"), landscape=True) as sheet:
        sheet.title(_("Where a working rule is bent"))
        titles = [pgettext("period", "Shift"), _("Vessel"), _("Berth")]
        sheet.table([*titles, Field(_("Containers"), style.WHOLE), _("Reason")], rows, main=True)
