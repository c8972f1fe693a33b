"""What the three tabs share: a button that starts the work, its progress, Stop, and redrawing when seen."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QDoubleSpinBox,
    QFrame,
    QHBoxLayout,
    QProgressBar,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QSplitter,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from quayplan.core.i18n import _
from quayplan.core.studies.progress import Tracker
from quayplan.gui.document import Document
from quayplan.gui.task import Task
from quayplan.gui.widgets import Banner, EmptyView, label, primary_button


class StudyTab(QWidget):
    """A subclass adds its settings, calls `set_results`, and has `start`, `finish` and `redraw`."""

    plan_requested = Signal()

    def __init__(self, document: Document, start_text: str, empty_text: str) -> None:
        super().__init__()
        self.document, self.task = document, Task(self)
        self.start_button, self.stop_button = primary_button(start_text), QPushButton(_("Stop"))
        self.banner, self.news = Banner(), Banner()
        self.settings_row, self._results = QHBoxLayout(), QStackedWidget()
        self._results.addWidget(EmptyView(empty_text))
        self._bar, self._doing = QProgressBar(maximum=1000, textVisible=False), label(role="muted")
        self._bar.setFixedSize(220, 8)
        self._doing.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._progress = QWidget()
        progress_row = QHBoxLayout(self._progress)
        progress_row.setContentsMargins(0, 0, 0, 0)
        progress_row.addWidget(self._bar)
        progress_row.addWidget(self._doing, 1)
        self.verdict, top_row = label(wrap=True), QHBoxLayout()
        top_row.addWidget(self.start_button)
        top_row.addWidget(self.stop_button)
        top_row.addSpacing(12)
        top_row.addLayout(self.settings_row)
        top_row.addWidget(self.verdict, 1)
        self._body = QHBoxLayout()
        self._body.addWidget(self._results, 1)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 8, 0, 0)
        column.addLayout(top_row)
        for widget in (self._progress, self.news, self.banner):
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

    def set_results(self, widget: QWidget) -> None:
        self._results.addWidget(widget)

    def set_side_panel(self, panel: QWidget) -> None:
        area = scrolling(panel)
        area.setFixedWidth(panel.minimumSizeHint().width() + area.verticalScrollBar().sizeHint().width())
        self._body.insertWidget(0, area)

    def show_results(self, there_are_some: bool) -> None:
        self._results.setCurrentIndex(int(there_are_some))

    def run(self, work: Callable[[Tracker], object]) -> None:
        self.news.hide()
        self.task.start(lambda report, should_stop: work(Tracker(lambda *step: report(step), should_stop)))

    def show_error(self, text: str) -> None:
        self.news.show_message(text, "bad")

    def showEvent(self, event: QShowEvent) -> None:
        self.redraw()
        super().showEvent(event)

    def _on_changed(self) -> None:
        self.news.hide()
        if self.isVisible():
            self.redraw()

    def _show_running(self, running: bool) -> None:
        self.start_button.setVisible(not running)
        self.stop_button.setVisible(running)
        self._progress.setVisible(running)
        self._show_progress([(0.0, "")])

    def _show_progress(self, steps: list[tuple[float, str]]) -> None:
        fraction, text = steps[-1]
        self._bar.setValue(round(fraction * self._bar.maximum()))
        self._doing.setText(text)


class NumberBox(QDoubleSpinBox):
    """Shows no needless zeros, and reports a typed value once it is complete."""

    def __init__(self, least: float, most: float, unit: str = "", *, whole: bool = False) -> None:
        super().__init__()
        self.setKeyboardTracking(False)
        self.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.setDecimals(0 if whole else 2)
        self.setRange(least, most)
        self.setSuffix(f" {unit}" if unit else "")

    def textFromValue(self, value: float) -> str:
        return self.locale().toString(value, "g", 12).replace(self.locale().groupSeparator(), "")

    def show_value(self, value: float) -> None:
        """Without reporting it."""
        self.blockSignals(True)
        self.setValue(value)
        self.blockSignals(False)

    def sizeHint(self) -> QSize:
        return QSize(self.fontMetrics().horizontalAdvance("0" * 7) + 34, super().sizeHint().height())

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()


def scrolling(widget: QWidget) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setWidget(widget)
    return area


def splitter(name: str, orientation: Qt.Orientation, *parts: tuple[QWidget, int]) -> QSplitter:
    """Each part with its share of the room."""
    widget = QSplitter(orientation, childrenCollapsible=False)
    widget.setObjectName(name)
    for index, (part, share) in enumerate(parts):
        widget.addWidget(part)
        widget.setStretchFactor(index, share)
    widget.setSizes([1000 * share for _part, share in parts])
    return widget


def stacked(*parts: QWidget | QHBoxLayout) -> QWidget:
    widget = QWidget()
    column = QVBoxLayout(widget)
    column.setContentsMargins(0, 0, 0, 0)
    column.setSpacing(4)
    for part in parts:
        if isinstance(part, QWidget):
            column.addWidget(part)
        else:
            column.addLayout(part)
    return widget
