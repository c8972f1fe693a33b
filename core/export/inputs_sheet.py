"""What a plan was made from, and what was left out of it."""

from collections.abc import Sequence
from datetime import datetime

from quayplan.core import __version__
from quayplan.core.export import notes, style
from quayplan.core.export.book import Book
from quayplan.core.export.sheet import Field, Sheet
from quayplan.core.export.style import Cell, Value
from quayplan.core.i18n import _, pgettext
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Plan
from quayplan.core.model.schedule import Schedule
from quayplan.core.model.terminal import Equipment, TimeModel, YardKind

Facts = list[tuple[str, Value]]


def add_inputs_sheet(book: Book, plan: Plan) -> None:
    """Record the terminal, the settings and the assumptions that the plan rests on."""
    with Sheet(book, pgettext("sheet", "Inputs")) as sheet:
        sheet.title(_("Inputs and assumptions"))
        for caution in notes.cautions(plan.case):
            sheet.note(caution, style.WARNING)
        message = _(
            "Rates are averages, units are manned and paid for whole shifts, and ships keep to their times. "
            "Costs are those entered for the terminal: they are assumptions unless you gave your own."
        )
        sheet.note(message, style.MUTED)
        for heading, facts in (
            (_("How the plan was made"), _origin(plan)),
            (_("Terminal"), _rules(plan.case)),
        ):
            sheet.heading(heading)
            sheet.facts([(label, value) for label, value in facts if value not in (None, "")], span=4)
        _add_terminal_tables(sheet, plan.case)


def add_left_out_sheet(book: Book, schedule: Schedule) -> None:
    """List the schedule's rows that were not planned, each with its cause."""
    rows = [
        (row.row, Cell(str(row.cause), style.WARNING), " | ".join(text for _field, text in row.cells if text))
        for row in schedule.left_out
    ]
    with Sheet(book, pgettext("sheet", "Left out"), landscape=True) as sheet:
        sheet.title(_("Rows of the schedule that are not in this plan"))
        sheet.note(schedule.source, style.MUTED)
        sheet.table([Field(_("Row"), "0"), _("Cause"), _("What the row says")], rows, main=True)
        sheet.flag()


def _origin(plan: Plan) -> Facts:
    origin, replan, solved = plan.origin, plan.case.replan, plan.origin.seed is not None
    return [
        (_("Schedule"), plan.case.schedule.source),
        (_("Solver"), notes.method(plan)),
        (_("Seed"), origin.seed),
        (_("Generations"), origin.generations),
        (_("Seconds"), round(origin.seconds, 1) if solved else None),
        (_("The run"), notes.ending(plan) if solved else None),
        (
            _("Lower bound on shift cost"),
            None if origin.lower_bound is None else round(origin.lower_bound, 2),
        ),
        (_("Re-planned from"), replan.start if replan else None),
        (_("Cost of a change"), replan.change_cost if replan else None),
        (_("Written"), datetime.now().replace(microsecond=0)),
        (_("Program"), f"Quayplan {__version__}"),
    ]


def _rules(case: Case) -> Facts:
    terminal = case.terminal
    models = {
        TimeModel.CLOCK: _("Clock: ships are worked within their hours"),
        TimeModel.WHOLE_SHIFT: _("Whole shifts: a ship may use all of any shift that it touches"),
    }
    return [
        (_("Name"), terminal.name),
        (_("Currency"), terminal.currency),
        (_("Time model"), models[terminal.time_model]),
        (_("Capacity (%)"), case.capacity_percent),
        (_("Most cranes on one vessel"), _limit(terminal.max_cranes_per_vessel)),
        (_("Minutes before work starts"), terminal.start_margin_minutes),
        (_("Minutes after work ends"), terminal.finish_margin_minutes),
        (_("Transshipment share (%)"), round(terminal.transshipment_share * 100, 6)),
    ]


def _add_terminal_tables(sheet: Sheet, case: Case) -> None:
    def section(heading: str, fields: Sequence[Field | str], rows: Sequence[Sequence[Value]]) -> None:
        if rows:
            sheet.heading(heading)
            sheet.table(fields, rows)

    terminal, fleets = case.terminal, {kind: case.terminal.equipment[kind] for kind in Equipment}
    kinds = {YardKind.IN: "In", YardKind.OUT: "Out", YardKind.INOUT: "InOut"}
    costs = [Field(title, style.CENTS) for title in (_("Cost per hour"), _("Cost per move"))]
    section(
        _("Equipment"),
        [_("Equipment"), _("Fleet size"), _("Moves per hour"), *costs],
        [(k.label, f.count, f.moves_per_hour, f.cost_per_hour, f.cost_per_move) for k, f in fleets.items()],
    )
    section(
        _("Shifts"),
        [pgettext("period", "Shift"), _("Start"), _("Cost factor"), _("Productivity"), _("Landside factor")],
        [(s.name, s.start, s.cost_factor, s.productivity, s.landside_factor) for s in terminal.shifts],
    )
    section(
        _("Berths"), [_("Berth"), _("Max cranes")], [(b.name, _limit(b.max_cranes)) for b in terminal.berths]
    )
    section(
        _("Yards"),
        [_("Yard"), _("Kind"), _("Share"), _("Max cranes"), _("Landside moves per hour")],
        [
            (y.name, kinds[y.kind], y.share, _limit(y.max_cranes), y.landside_moves_per_hour)
            for y in terminal.yards
        ],
    )
    section(
        _("Yard crane groups"),
        [_("Group"), _("Yard cranes"), _("Yards")],
        [(group.name, group.cranes, ", ".join(group.yards)) for group in terminal.yard_crane_groups],
    )
    section(
        _("Outages"),
        [_("Equipment"), _("Units"), _("Start"), _("End"), _("Group")],
        [(o.equipment.label, o.units, o.start, o.end, o.group) for o in terminal.outages],
    )
    section(
        _("Pins"),
        [_("Equipment"), _("Units"), _("Start"), _("Place")],
        [(pin.equipment.label, pin.count, pin.period_start, pin.place) for pin in case.pins],
    )


def _limit(most: int | None) -> Value:
    return _("no limit") if most is None else most
