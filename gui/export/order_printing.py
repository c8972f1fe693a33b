"""Printing or saving one day's order, for a project that has a plan."""

from datetime import date
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from quayplan.core.export import notes
from quayplan.core.export.shift_sheet import ShiftSheets
from quayplan.core.i18n import _
from quayplan.core.project.project import Project
from quayplan.gui import dialogs
from quayplan.gui.export import printing
from quayplan.gui.export.printout import LazyPage, Printout


def print_order(parent: QWidget, project: Project, day: date) -> bool:
    """Whether it went to the printer, or to the PDF that is offered where there is none."""
    return printing.print_or_save(parent, _title(day), _pages(project, day)) is not None


def save_order(parent: QWidget, project: Project, day: date) -> Path | None:
    """As a workbook, which can be sent by mail. Returns where, or None if the user cancels."""
    from quayplan.core.export.order_sheet import write_order  # keeps the window's start quick

    filters = f"{_('Excel workbook')} (*.xlsx)"
    path = dialogs.ask_save_path(parent, _("Save workbook"), f"{_title(day)}.xlsx", filters)
    return path and dialogs.save_with_retry(parent, path, partial(write_order, project, day))


def _title(day: date) -> str:
    return f"{_('Crew order')} {day}"


def _pages(project: Project, day: date) -> list[LazyPage]:
    assert project.plan
    printout = Printout(ShiftSheets(project.plan, project), notes.objections(project.plan, project))
    return [partial(printout.crew_order, day)]
