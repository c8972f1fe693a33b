"""What a plan was made from, and what was left out of it."""

from datetime import datetime

from quayplan.core import __version__
from quayplan.core.export import notes, style
from quayplan.core.export.book import Book
from quayplan.core.export.sheet import Field, Sheet
from quayplan.core.export.style import Cell, Value
from quayplan.core.export.terminal_tables import amount, input_tables, limit
from quayplan.core.i18n import _, pgettext
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Plan
from quayplan.core.model.schedule import Schedule
from quayplan.core.model.terminal import TimeModel

Facts = list[tuple[str, Cell | Value]]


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
            (_("Terminal"), _terminal(plan.case)),
            (_("Working rules"), _working_rules(plan)),
        ):
            sheet.heading(heading)
            sheet.facts([(label, value) for label, value in facts if value not in (None, "")], span=5)
        for table in input_tables(plan.case):
            sheet.heading(table.heading)
            sheet.table(table.titles, table.rows)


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
    bound = None if plan.unserved or plan.bent else origin.lower_bound
    return [
        (_("Schedule"), plan.case.schedule.source),
        (_("Solver"), notes.method(plan)),
        (_("Seed"), origin.seed),
        (_("Generations"), origin.generations),
        (_("Seconds"), round(origin.seconds, 1) if solved else None),
        (_("The run"), notes.ending(plan) if solved else None),
        (_("Lower bound on shift cost"), None if bound is None else Cell(bound, style.AMOUNT)),
        (_("Re-planned from"), replan.start if replan else None),
        (_("Cost of a change"), amount(replan.change_cost) if replan else None),
        (_("Written"), datetime.now().replace(microsecond=0)),
        (_("Program"), f"Quayplan {__version__}"),
    ]


def _terminal(case: Case) -> Facts:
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
        (_("Most cranes on one vessel"), limit(terminal.max_cranes_per_vessel)),
        (_("Minutes before work starts"), terminal.start_margin_minutes),
        (_("Minutes after work ends"), terminal.finish_margin_minutes),
        (_("Transshipment share (%)"), round(terminal.transshipment_share * 100, 6)),
    ]


def _working_rules(plan: Plan) -> Facts:
    """The terminal's, as this kind of plan reads them."""
    terminal = plan.case.terminal
    rules = terminal.rules
    if plan.spans is None:
        steady = _(
            "A ship's pace in a shift is at most {factor:g} times that in the shift before. "
            "It may wait for a change of shift that is {minutes:g} minutes away or less."
        )
    else:
        steady = _(
            "Work starts within {minutes:g} minutes, and goes on until the ship is finished. "
            "A ship that has lost a crane gets none back."
        )
    lead = _("The load is at most {percent:g} % further on than the discharge.")
    lost = _("A crane that is handed over does no work for {number} minutes.")
    sentences = dict.fromkeys(
        (_("Steady work"), _("Discharge leads"), _("Hand-overs")), pgettext("rule", "off")
    )
    if rules.most_rise is not None:
        sentences[_("Steady work")] = steady.format(factor=rules.most_rise, minutes=rules.wait_minutes)
    if rules.load_lead is not None:
        sentences[_("Discharge leads")] = lead.format(percent=100 * rules.load_lead)
    if terminal.handover_time is not None:
        sentences[_("Hand-overs")] = lost.format(number=f"{terminal.handover_minutes:g}")
    return list(sentences.items())
