"""The Today view: five steps, with the next one's button as the only primary one."""

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QStackedWidget,
    QTabBar,
    QVBoxLayout,
    QWidget,
)

from quayplan.core import text
from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.model.schedule import Schedule
from quayplan.core.model.terminal import Terminal
from quayplan.gui import dialogs
from quayplan.gui.controls import button, scrolling
from quayplan.gui.document import Document
from quayplan.gui.plan.runner import Runner
from quayplan.gui.today.day import Day
from quayplan.gui.today.download import DownloadCard
from quayplan.gui.today.news import NewsCard
from quayplan.gui.today.order import OrderCard
from quayplan.gui.today.parts import SmallTable, typed_time
from quayplan.gui.today.past import PastView
from quayplan.gui.today.replan import ReplanCard
from quayplan.gui.today.ships import AlongsideCard
from quayplan.gui.widgets import commit_typing, label, set_primary, shortened

_TICK_MS = 60_000
_SHIFT_DIGITS = 30  # the width to which a shift's name is cut
_SHARES = 3, 2  # of the width: the news, and what comes of it


class TodayPage(QWidget):
    """It is drawn only while it is in view."""

    page_requested = Signal(str)
    download_requested = Signal()
    save_requested = Signal()
    deadline_requested = Signal()

    def __init__(self, document: Document, runner: Runner) -> None:
        super().__init__()
        self._document = document
        self._runner = runner
        self.day = Day(document, self)
        self.download = DownloadCard(document, self.day, self.download_requested.emit)
        self.alongside = AlongsideCard(document, self.day)
        self.news = NewsCard(document, self.day)
        self.replan = ReplanCard(document, self.day, runner)
        self.order = OrderCard(document, self.day)
        self.past = PastView()
        self.tabs = QTabBar(expanding=False)
        self._views = QStackedWidget()
        self.time_entry = QLineEdit()
        self.time_entry.setAccessibleName(_("Plan from"))
        self.time_entry.setToolTip(_("The work left is as of this time, and a re-plan starts at it."))
        self.time_entry.setFixedWidth(self.fontMetrics().horizontalAdvance("0") * 18)
        self.now_button = button(_("Back to now"), lambda: self.day.set_time(None))
        self.now_button.setFlat(True)
        self._shift = label(role="muted")
        self._lay_out()

        self.tabs.currentChanged.connect(self._views.setCurrentIndex)
        self.time_entry.editingFinished.connect(self._take_time)
        self.alongside.model.moved.connect(self.news.watch)
        self.replan.page_requested.connect(self.page_requested)
        self.order.save_requested.connect(self.save_requested)
        self.order.deadline_requested.connect(self.deadline_requested)
        for signal in (document.changed, self.day.changed, runner.running_changed, self.tabs.currentChanged):
            signal.connect(self._refresh)
        ticks = QTimer(self, interval=_TICK_MS)
        ticks.timeout.connect(self._follow_clock)
        ticks.start()

    def _lay_out(self) -> None:
        news = QVBoxLayout()
        news.addWidget(self.download)
        news.addWidget(self.alongside)
        news.addWidget(self.news, 1)
        results = QVBoxLayout()
        results.addWidget(self.replan, 1)
        results.addWidget(self.order)
        steps = QWidget()
        halves = QHBoxLayout(steps)
        halves.setContentsMargins(0, 4, 0, 0)
        halves.addLayout(news, _SHARES[0])
        halves.addLayout(results, _SHARES[1])
        for title, view in ((_("The day"), scrolling(steps)), (_("Past shifts"), self.past)):
            self.tabs.addTab(title)
            self._views.addWidget(view)
        top = QHBoxLayout()
        top.addWidget(self.tabs, 1)
        for part in (self.now_button, self._shift, label(_("As of")), self.time_entry):
            top.addSpacing(8)
            top.addWidget(part)
        column = QVBoxLayout(self)
        column.setContentsMargins(8, 4, 8, 8)
        column.setSpacing(0)
        column.addLayout(top)
        column.addWidget(self._views, 1)

    def take_download(self, schedule: Schedule, terminal: Terminal) -> None:
        """Update the project with a newer schedule. `terminal` is the one that its reading gave."""
        commit_typing()
        self.tabs.setCurrentIndex(0)
        before = self.day.merge
        self.download.take(schedule, terminal)
        if self.day.merge is not before:
            self.news.forget_clashes()
            self._refresh()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        self.day.look_again()
        self._show_time()
        for card in (self.download, self.alongside, self.news, self.replan, self.order):
            card.refresh()
        if self._views.currentWidget() is self.past:
            self.past.show_past(self._document.project, self.day.time)
        leading = self._next_button()
        for each in (self.download.open_button, self.replan.run_button, self.order.place_button):
            set_primary(each, each is leading)

    def _next_button(self) -> QPushButton | None:
        if self._runner.running:
            return None
        if self.replan.is_needed:
            return self.replan.run_button if self.replan.run_button.isEnabled() else self.download.open_button
        if not self.download.is_done and not self.order.model.is_placed:
            return self.download.open_button
        return self.order.place_button if self.order.is_due else None

    def _show_time(self) -> None:
        project = self._document.project
        time = self.day.time
        if not self.time_entry.isModified():
            self.time_entry.setText(text.timestamp(time))
        running = (period.label for period in project.case.periods if period.start <= time < period.end)
        self._shift.setText(shortened(next(running, text.day(time)), self, _SHIFT_DIGITS))
        self.now_button.setVisible(self.day.is_off_the_clock)

    def _take_time(self) -> None:
        if not self.time_entry.isModified():
            return
        self.time_entry.setModified(False)
        shown = self.day.time
        try:
            self.day.set_time(typed_time(self.time_entry.text(), shown, shown.replace(hour=0, minute=0)))
        except InputError as error:
            self._show_time()
            dialogs.show_error(self, str(error))

    def _follow_clock(self) -> None:
        if not any(table.is_being_edited for table in self.findChildren(SmallTable)):
            self._refresh()
