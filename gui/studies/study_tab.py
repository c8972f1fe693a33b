"""What the tabs share: a button that starts the work, its progress, Stop, and redrawing when seen."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QHBoxLayout,
    QPushButton,
    QSizePolicy,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from quayplan.core.i18n import _
from quayplan.core.studies.progress import Tracker
from quayplan.gui.controls import ProgressBar, scrolling
from quayplan.gui.document import Document
from quayplan.gui.task import Task
from quayplan.gui.widgets import Banner, EmptyView, label, primary_button

_PANEL_DIGITS = 32  # the least width of the settings, at which their notes read as sentences


class StudyTab(QWidget):
    """A subclass adds its settings, calls `set_results`, and has `start`, `finish` and `redraw`."""

    plan_requested = Signal()

    def __init__(self, document: Document, start_text: str, empty_text: str) -> None:
        super().__init__()
        self.document = document
        self.task = Task(self)
        self.start_button = primary_button(start_text)
        self.stop_button = QPushButton(_("Stop"))
        self.banner = Banner()
        self.notice = Banner()
        self._results = QStackedWidget()
        self._results.addWidget(EmptyView(empty_text))
        self._bar = ProgressBar()
        self._doing = label(role="muted")
        self._doing.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._progress = QWidget()
        progress_row = QHBoxLayout(self._progress)
        progress_row.setContentsMargins(0, 0, 0, 0)
        progress_row.addWidget(self._bar, 1)
        progress_row.addWidget(self._doing, 1)
        self.verdict = label(wrap=True)
        top_row = QHBoxLayout()
        top_row.addWidget(self.start_button)
        top_row.addWidget(self.stop_button)
        top_row.addSpacing(12)
        top_row.addWidget(self.verdict, 1)
        self._body = QHBoxLayout()
        self._body.addWidget(self._results, 1)
        self._column = column = QVBoxLayout(self)
        column.setContentsMargins(0, 8, 0, 0)
        column.addLayout(top_row)
        for widget in (self._progress, self.notice, self.banner):
            column.addWidget(widget)
        column.addLayout(self._body, 1)

        self.start_button.clicked.connect(self.start)
        self.stop_button.clicked.connect(self.task.stop)
        self.task.running_changed.connect(self._show_running)
        self.task.progressed.connect(self._show_progress)
        self.task.succeeded.connect(self.finish)
        self.task.failed.connect(self.show_error)
        document.replaced.connect(self.task.cancel)
        document.changed.connect(self._on_changed)
        self._show_running(False)

    def start(self) -> None:
        raise NotImplementedError

    def finish(self, result: Any) -> None:
        """Put the result into the project, which may have been edited since `start`."""
        raise NotImplementedError

    def redraw(self) -> None:
        raise NotImplementedError

    def add_banner(self, banner: Banner) -> None:
        self._column.insertWidget(self._column.count() - 1, banner)

    def set_results(self, widget: QWidget) -> None:
        self._results.addWidget(widget)

    def set_side_panel(self, panel: QWidget) -> None:
        area = scrolling(panel)
        readable = _PANEL_DIGITS * self.fontMetrics().horizontalAdvance("0")
        width = max(panel.minimumSizeHint().width(), panel.minimumWidth(), readable)
        area.setFixedWidth(width + area.verticalScrollBar().sizeHint().width())
        self._body.insertWidget(0, area)

    def show_results(self, there_are_some: bool) -> None:
        self._results.setCurrentIndex(int(there_are_some))

    def run(self, work: Callable[[Tracker], object]) -> None:
        self.notice.hide()
        self.task.start(lambda report, should_stop: work(Tracker(lambda *step: report(step), should_stop)))

    def show_error(self, text: str) -> None:
        self.notice.show_message(text, "bad")

    def showEvent(self, event: QShowEvent) -> None:
        self.redraw()
        super().showEvent(event)

    def _on_changed(self) -> None:
        self.notice.hide()
        if self.isVisible():
            self.redraw()

    def _show_running(self, running: bool) -> None:
        buttons = self.stop_button, self.start_button
        shown, hidden = buttons if running else buttons[::-1]
        shown.show()
        if hidden.hasFocus():
            shown.setFocus()  # else Qt hands it to a setting, which a stray key would then change
        hidden.hide()
        self._progress.setVisible(running)
        self._show_progress([(0.0, "")])

    def _show_progress(self, steps: list[tuple[float, str]]) -> None:
        fraction, text = steps[-1]
        self._bar.show_fraction(fraction)
        self._doing.setText(text)
