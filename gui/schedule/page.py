"""The schedule editor: the table of calls, the selected call's yards, the berth chart and the problems."""

from datetime import date

from PySide6.QtCore import QMimeData, Qt, Signal
from PySide6.QtGui import QKeySequence, QShortcut, QShowEvent
from PySide6.QtWidgets import QStackedWidget, QTabWidget, QVBoxLayout, QWidget

from quayplan.core.diagnosis.schedule_findings import CANNOT_FIT_FIELD, schedule_findings
from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.limits import MAX_PERIODS
from quayplan.core.model.case import Case
from quayplan.core.model.schedule import Schedule
from quayplan.core.model.terminal import Terminal
from quayplan.core.project import place_edits, schedule_edits
from quayplan.core.project.input_findings import Finding, Severity
from quayplan.core.project.pasted_guesses import paste_calls
from quayplan.gui.chart.berth_chart import BerthChart
from quayplan.gui.controls import splitter
from quayplan.gui.document import Document
from quayplan.gui.editing.marks import FindingList, tab_icon
from quayplan.gui.importing.importer import ScheduleImporter
from quayplan.gui.importing.left_out import LeftOutPanel
from quayplan.gui.schedule.calls_model import is_guessed
from quayplan.gui.schedule.calls_table import CallsTable
from quayplan.gui.schedule.date_range import DateRangeDialog
from quayplan.gui.schedule.estimating import Estimator
from quayplan.gui.schedule.split_panel import SplitPanel
from quayplan.gui.schedule.tool_row import ToolRow
from quayplan.gui.task import Task
from quayplan.gui.terminal.questions import match_places
from quayplan.gui.today import clock
from quayplan.gui.widgets import Banner, EmptyView

_CHECKED_AT_ONCE = 150  # calls; more are checked in the background


class SchedulePage(QWidget):
    page_requested = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._shown: Case | None = None
        self.tools, self.banner, self.notice = ToolRow(), Banner(), Banner()
        self.table, self.split = CallsTable(document), SplitPanel(document)
        self.chart, self.findings = BerthChart(document), FindingList()
        self.left_out = LeftOutPanel(document)
        self.empty = EmptyView(
            _("There are no calls yet. Open a schedule, paste rows from Excel, or add calls one by one."),
            _("Open a schedule…"),
            lambda: self.page_requested.emit("open"),
        )
        self.estimator = Estimator(document, self.notice)
        self.importer, self._checking = ScheduleImporter(self), Task(self)
        self._lay_out()
        self._connect()

    def _lay_out(self) -> None:
        above = splitter("schedule-split", Qt.Orientation.Horizontal, {self.table: 83, self.split: 17})
        self.below = QTabWidget()
        self.below.addTab(self.chart, _("Berth chart"))
        self.below.addTab(self.findings, "")
        self._body = splitter("schedule", Qt.Orientation.Vertical, {above: 1, self.below: 1})
        self._views = QStackedWidget()
        self._views.addWidget(self.empty)
        self._views.addWidget(self._body)
        page = QVBoxLayout(self)
        for widget in (self.tools, self.banner, self.left_out, self.notice):
            page.addWidget(widget)
        page.addWidget(self._views, 1)

    def _connect(self) -> None:
        tools, table = self.tools, self.table
        tools.add.clicked.connect(table.add)
        tools.delete.clicked.connect(table.delete)
        tools.paste.clicked.connect(table.paste_new)
        tools.dates.clicked.connect(self.keep_date_range)
        tools.estimate.clicked.connect(self.estimator.estimate)
        tools.filter_changed.connect(self._filter)
        table.hidden_call_wanted.connect(tools.clear_filter)
        table.rows_with_header.connect(self._import)
        table.other_pace_wanted.connect(self.estimator.change_pace)
        table.told.connect(self._complain)
        table.selectionModel().selectionChanged.connect(self._enable_delete)
        self.below.currentChanged.connect(self._mark_chart)
        self.findings.chosen.connect(self._show_finding)
        self.importer.imported.connect(self._take_pasted)
        self.importer.failed.connect(self._complain)
        self._checking.succeeded.connect(self._show_findings)
        self._document.replaced.connect(self._start_again)
        self._document.changed.connect(self._changed)
        self._document.call_selected.connect(self._follow_selection)
        QShortcut(QKeySequence.StandardKey.Find, self, tools.search.setFocus)
        QShortcut(QKeySequence.StandardKey.Paste, self.empty, table.paste_new)

    def keep_date_range(self) -> None:
        calls, selected = self._document.project.schedule.calls, self._document.selected_call
        dialog = DateRangeDialog(
            self, calls, date.today() if selected is None else calls[selected].arrival.date()
        )
        if dialog.exec():
            self._document.select_call(None)
            kept = schedule_edits.keep_dates(self._document.project, *dialog.days())
            self._document.edit(_("Keep a date range"), kept)
        dialog.deleteLater()

    def showEvent(self, event: QShowEvent) -> None:
        self._changed()
        self._mark_chart()
        self._follow_selection()

    def _start_again(self) -> None:
        self._checking.cancel()
        self._shown = None
        self.estimator.forget()
        self.tools.clear_filter()

    def _changed(self) -> None:
        project, before = self._document.project, self._shown
        if not self.isVisible() or project.case == before:
            return
        self._shown, calls = project.case, project.schedule.calls
        self.notice.hide()
        self._views.setCurrentWidget(self._body if calls else self.empty)
        self.table.rows.refresh()
        if before is None and clock.is_running(project.schedule):
            self.table.scroll_to(clock.now())
        if before is None or len(before.calls) != len(calls):
            self._show_findings([])  # they point at calls by their place
        self.split.refresh()
        self._warn()
        self._count()
        if len(calls) <= _CHECKED_AT_ONCE:
            self._checking.cancel()
            self._show_findings(schedule_findings(project.case))
        else:
            self._checking.start(lambda _report, _should_stop: schedule_findings(project.case))

    def _warn(self) -> None:
        """What stands in the way of any plan."""
        project = self._document.project
        lacking = place_edits.unknown_berths(project) + place_edits.unknown_yards(project)
        if len(project.case.periods) > MAX_PERIODS:
            text = _("The schedule has {count:,} shifts, and one plan holds up to {limit:,}.")
            text = text.format(count=len(project.case.periods), limit=MAX_PERIODS)
            self.banner.show_message(text, "warning", _("Keep a date range…"), self.keep_date_range)
        elif lacking:
            names = ", ".join(lacking[:8]) + " …" * (len(lacking) > 8)
            text = _("The schedule uses berths or yards that the terminal lacks: {names}").format(names=names)
            self.banner.show_message(text, "bad", _("Add or match them…"), self._match_places)
        elif project.schedule.calls and all(call.uncounted for call in project.schedule.calls):
            text = _("No call has any moves yet. Type or paste the discharge and load counts into the table.")
            self.banner.show_message(text, "warning", _("Estimate missing counts"), self.estimator.estimate)
        else:
            self.banner.hide()

    def _match_places(self) -> None:
        try:
            if matched := match_places(self, self._document.project):
                self._document.edit(_("Match berths and yards"), matched)
        except InputError as error:
            self._complain(str(error))

    def _show_findings(self, findings: list[Finding]) -> None:
        renumbered = not self.findings.findings  # otherwise a row stays in view while it is put right
        self.table.rows.mark(findings)
        self.findings.show_findings(findings)
        self.table.fit_columns()
        self._mark_chart()
        notes = sum(finding.severity == Severity.NOTE for finding in findings)
        title = _("Problems {problems:,} · notes {notes:,}").format(
            problems=len(findings) - notes, notes=notes
        )
        self.below.setTabText(1, title)
        self.below.setTabIcon(1, tab_icon(findings))
        if renumbered and self.tools.only_marked.isChecked():
            self._apply_filter()

    def _mark_chart(self) -> None:
        """The chart forgets its marks on changes that it sees while it is hidden."""
        self.chart.show_cannot_fit(
            {f.index: f.text for f in self.findings.findings if f.field == CANNOT_FIT_FIELD}
        )

    def _show_finding(self, finding: Finding) -> None:
        self.table.show_call(finding.index, finding.field)
        self.table.setFocus()

    def _apply_filter(self) -> None:
        calls = enumerate(self._document.project.schedule.calls)
        marked = {finding.index for finding in self.findings.findings}
        marked |= {index for index, call in calls if is_guessed(call)}
        self.table.rows.set_filter(
            self.tools.search.text(), marked if self.tools.only_marked.isChecked() else None
        )
        self._count()

    def _filter(self) -> None:
        self._apply_filter()
        selected = self._document.selected_call
        if selected is not None and self.table.rows.row_of(selected) is None:
            self._document.select_call(None)

    def _count(self) -> None:
        self.tools.show_counts(self._document.project.schedule, self.table.rows.rowCount())
        self._enable_delete()

    def _enable_delete(self) -> None:
        self.tools.delete.setEnabled(self.table.selectionModel().hasSelection())

    def _follow_selection(self) -> None:
        if self.isVisible():
            self.table.show_call(self._document.selected_call)
            self.split.show_selected()

    def _complain(self, text: str) -> None:
        self.notice.show_message(text, "bad")

    def _import(self, mime: QMimeData) -> None:
        project = self._document.project
        nothing_yet = project.terminal.assumed and not project.schedule.calls
        self.importer.paste(mime, None if nothing_yet else project.terminal)

    def _take_pasted(self, schedule: Schedule, terminal: Terminal) -> None:
        before = self._document.project
        after = paste_calls(before, schedule, terminal)
        self._document.edit(_("Paste"), after)
        added = len(after.schedule.calls) - len(before.schedule.calls)
        text = _("Pasted. Calls added: {added:,}. Already there, and brought up to date: {known:,}.")
        self.notice.show_message(text.format(added=added, known=len(schedule.calls) - added), "good")
