"""The Export page: choose shifts, look at their sheets, then save or print."""

from collections.abc import Callable
from datetime import datetime
from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QHBoxLayout,
    QProgressBar,
    QPushButton,
    QSplitter,
    QStackedLayout,
    QTabBar,
    QVBoxLayout,
    QWidget,
)

from quayplan.core.export import notes
from quayplan.core.export.shift_sheet import ShiftSheets
from quayplan.core.i18n import _, ngettext, pgettext
from quayplan.core.project.project import Project
from quayplan.core.wording import verdict
from quayplan.gui import dialogs
from quayplan.gui.document import Document
from quayplan.gui.export import printing
from quayplan.gui.export.contents import Contents, Part
from quayplan.gui.export.period_list import PeriodList
from quayplan.gui.export.preview import Preview
from quayplan.gui.export.printout import LazyPage, Printout
from quayplan.gui.export.saving import WorkbookSaver
from quayplan.gui.widgets import Banner, EmptyView, label, set_primary

_TABS = (Part.SHIFT_SHEETS, Part.CREW_ORDER, Part.CRANE_CHART)


class ExportPage(QWidget):
    plan_requested = Signal()
    page_requested = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document, self.saver = document, WorkbookSaver(self)
        self._shown: Project | None = None  # what the views were last filled from
        self._sheets: ShiftSheets | None = None
        self._being_saved: tuple[ShiftSheets, list[int]] | None = None  # while their project is open
        self._objections: tuple[str, ...] = ()
        self.periods, self.contents, self.preview = PeriodList(), Contents(), Preview()
        self.tabs, self._period = QTabBar(expanding=False, drawBase=False), 0
        self.banner, self.notice, self.count = Banner(), Banner(), label(role="muted")
        self.workbook_button = QPushButton(_("Save workbook…"))
        self.pdf_button, self.print_button = QPushButton(_("Save as PDF…")), QPushButton(_("Print…"))
        self.empty = EmptyView(_("There is no plan to export yet."), _("Go to Plan"), self._go_to_plan)
        self._revised_button = self._choice(_("Revised"), lambda t: t in self.periods.revised)
        self._stack = QStackedLayout(self)
        self._stack.addWidget(self.empty)
        self._stack.addWidget(self._build_body())

        self.workbook_button.clicked.connect(self.save_workbook)
        self.pdf_button.clicked.connect(self.save_pdf)
        self.print_button.clicked.connect(self.print_sheets)
        self.periods.choice_changed.connect(self._on_choice_changed)
        self.contents.changed.connect(self._update_buttons)
        self.contents.part_chosen.connect(self.show_part)
        self.tabs.currentChanged.connect(self._show_page)
        self.periods.period_clicked.connect(self._on_period_clicked)
        self.saver.saved.connect(self._on_saved)
        self.saver.task.running_changed.connect(self._update_buttons)
        document.changed.connect(self._on_changed)
        document.replaced.connect(self._on_replaced)
        document.period_selected.connect(self._follow_selection)

    def _build_body(self) -> QWidget:
        self._busy = QProgressBar(minimum=0, maximum=0, textVisible=False)
        self._busy.setFixedSize(90, 6)
        whole_page = QCheckBox(_("Whole page"))
        whole_page.toggled.connect(self.preview.set_whole_page)
        actions, choices, views = QHBoxLayout(), QHBoxLayout(), QHBoxLayout()
        for widget in (self.workbook_button, self.pdf_button, self.print_button, self.count, self._busy):
            actions.addWidget(widget)
        actions.addStretch()
        for part in _TABS:
            self.tabs.addTab(part.label)
        views.addWidget(self.tabs, 1)
        views.addWidget(whole_page)
        choices.addWidget(self._choice(_("Next day"), lambda t: t in self.periods.next_day))
        choices.addWidget(self._revised_button)
        choices.addWidget(self._choice(pgettext("shifts", "All"), lambda _t: True))
        choices.addWidget(self._choice(pgettext("shifts", "None"), lambda _t: False))

        chooser, viewer, body = QWidget(), QWidget(), QWidget()
        left, right, column = QVBoxLayout(chooser), QVBoxLayout(viewer), QVBoxLayout(body)
        left.setContentsMargins(0, 0, 0, 0)
        left.addWidget(self.periods, 1)
        left.addLayout(choices)
        left.addWidget(self.contents)
        right.setContentsMargins(0, 0, 0, 0)
        right.setSpacing(0)
        right.addLayout(views)
        right.addWidget(self.preview)
        splitter = QSplitter(childrenCollapsible=False)
        splitter.setObjectName("export")
        splitter.addWidget(chooser)
        splitter.addWidget(viewer)
        splitter.setStretchFactor(1, 1)
        splitter.setSizes([290, 600])
        column.addLayout(actions)
        column.addWidget(self.banner)
        column.addWidget(self.notice)
        column.addWidget(splitter, 1)
        return body

    def _choice(self, text: str, wanted: Callable[[int], bool]) -> QPushButton:
        """A button that ticks the periods that are `wanted`, and no others."""
        button = QPushButton(text, flat=True)
        button.clicked.connect(lambda: self.periods.choose(wanted))
        return button

    def save_workbook(self) -> None:
        if self.saver.task.running or not (sheets := self._cleared(need_pages=False)):
            return
        project, periods = self.document.project, self.periods.chosen()
        name, filters = f"{_file_stem(sheets)}.xlsx", f"{_('Excel workbook')} (*.xlsx)"
        if path := dialogs.ask_save_path(self, _("Save workbook"), name, filters):
            self.notice.hide()
            self._being_saved = sheets, periods
            self.saver.save(sheets.plan, project, periods, path, self.contents.span)

    def save_pdf(self) -> None:
        self._send(printing.save_pdf)

    def print_sheets(self) -> None:
        self._send(printing.print_or_save)

    def show_part(self, part: Part) -> None:
        """Preview this kind of page."""
        self.tabs.setCurrentIndex(_TABS.index(part))
        self._show_page()

    def _send(self, output: Callable[[QWidget, str, list[LazyPage]], Path | str | None]) -> None:
        """Give the chosen pages to an output, which says where they went."""
        if not (sheets := self._cleared()):
            return
        periods = self.periods.chosen()
        parts = self.contents.parts
        pages = Printout(sheets, self._objections).pages(parts, periods, self.contents.span)
        place = output(self, _file_stem(sheets), pages)
        if place and Part.SHIFT_SHEETS in parts:
            self._note_exported(sheets, periods)
        if isinstance(place, Path):
            self._say_saved(place)
        elif place:
            self.notice.show_message(_("The pages were sent to the printer."), "good")

    def _note_exported(self, sheets: ShiftSheets, periods: list[int]) -> None:
        self.document.note_exported(sheets.versions.after_export(periods, datetime.now()))
        self._refresh()

    def _cleared(self, *, need_pages: bool = True) -> ShiftSheets | None:
        """The sheets, if there is something to export and the user has been warned of what is wrong."""
        self._refresh()
        sheets = self._sheets
        if sheets is None:
            dialogs.show_error(self, self.empty.label.text())
        elif need_pages and not self.periods.chosen():
            dialogs.show_error(self, _("Tick at least one shift."))
        elif need_pages and not self.contents.parts:
            dialogs.show_error(self, _("Tick at least one kind of page on the Export page."))
        elif not self._objections:
            return sheets
        else:
            question = "\n\n".join(
                [*self._objections, _("If you export it anyway, every sheet will say so.")]
            )
            # The safe answer is the default, so that Enter cannot export by accident.
            choice = dialogs.choose(
                self, question, [_("Go to Plan"), _("Export anyway")], icon=dialogs.Icon.Warning
            )
            if choice == 0:
                self._go_to_plan()
            return sheets if choice == 1 else None
        return None

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()
        self._follow_selection()

    def _on_changed(self) -> None:
        if self.isVisible():
            self._refresh()

    def _on_replaced(self) -> None:
        self._shown = self._sheets = self._being_saved = None
        self.periods.show_sheets(None)

    def _refresh(self) -> None:
        project = self.document.project
        if project is self._shown:
            return
        self._shown = project
        plan = project.plan
        self._objections = notes.objections(plan, project) if plan else ()
        self._sheets = ShiftSheets(plan, project) if plan else None
        self.periods.show_sheets(self._sheets)
        self._stack.setCurrentIndex(int(plan is not None))
        self._say_what_is_revised()
        self.banner.hide()
        set_primary(self.workbook_button, not self._objections)
        if plan and project.is_out_of_date(plan):
            self.banner.show_message(self._objections[0], "bad", _("Plan again"), self.plan_requested.emit)
        elif plan and (self._objections or plan.unserved):
            problem = self._objections[0] if self._objections else verdict.headline(plan)
            tone = "bad" if self._objections else verdict.tone(plan)
            self.banner.show_message(problem, tone, _("Go to Plan"), self._go_to_plan)
        self._follow_selection()

    def _say_what_is_revised(self) -> None:
        revised = self.periods.revised
        self._revised_button.setVisible(bool(revised))
        self.notice.hide()
        if self._sheets and revised:
            message = ngettext(
                "{count} sheet differs from the one last exported: {shifts}",
                "{count} sheets differ from those last exported: {shifts}",
                len(revised),
            )
            shifts = notes.first_few([self._sheets.plan.periods[t].label for t in revised])
            words = message.format(count=len(revised), shifts=shifts)
            self.notice.show_message(words, "warning", _("Tick only these"), self._revised_button.click)

    def _follow_selection(self) -> None:
        """The document's periods are those of today's inputs, which an old plan need not share."""
        if self._sheets and self.isVisible():
            selected, starts = self.document.selected_period, [p.start for p in self._sheets.plan.periods]
            start = None if selected is None else self.document.project.case.periods[selected].start
            self._preview(starts.index(start) if start in starts else next(iter(self.periods.chosen()), 0))

    def _on_period_clicked(self, t: int) -> None:
        periods = self.document.project.case.periods
        if self._sheets and (period := self._sheets.plan.periods[t]) in periods:
            self.document.select_period(periods.index(period))
        self._preview(t)

    def _preview(self, t: int) -> None:
        self._period = t
        self.periods.go_to(t)
        self._show_page()

    def _show_page(self) -> None:
        if self._sheets and self._period < len(self._sheets.plan.periods):
            part, printout = _TABS[self.tabs.currentIndex()], Printout(self._sheets, self._objections)
            self.preview.show_page(
                printout.page_with(self._period, part, self.periods.chosen(), self.contents.span)
            )

    def _on_choice_changed(self) -> None:
        self._update_buttons()
        if _TABS[self.tabs.currentIndex()] == Part.CRANE_CHART:
            self._show_page()

    def _update_buttons(self) -> None:
        chosen, busy = len(self.periods.chosen()), self.saver.task.running
        count = len(self._sheets.plan.periods) if self._sheets else 0
        choice = _("Shifts ticked: {chosen} of {count}").format(chosen=chosen, count=count)
        self.count.setText(_("Writing the workbook…") if busy else choice)
        self._busy.setVisible(busy)
        self.workbook_button.setEnabled(not busy)
        self.pdf_button.setEnabled(bool(chosen and self.contents.parts))
        self.print_button.setEnabled(bool(chosen and self.contents.parts))

    def _on_saved(self, path: Path) -> None:
        if self._being_saved:
            self._note_exported(*self._being_saved)
        self._say_saved(path)

    def _say_saved(self, path: Path) -> None:
        show = partial(dialogs.open_file, self, path)
        self.notice.show_message(_("Saved {file}").format(file=path), "good", pgettext("file", "Open"), show)

    def _go_to_plan(self) -> None:
        self.page_requested.emit("plan")


def _file_stem(sheets: ShiftSheets) -> str:
    """A revision does not take the name of the file that it revises."""
    stem, replan = _("Plan {date}").format(date=sheets.plan.periods[0].start.date()), sheets.plan.case.replan
    return _("{name} revision {number}").format(name=stem, number=replan.revision) if replan else stem
