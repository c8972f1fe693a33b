"""The drawn terminal with the selected period's allocation on it."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QToolButton, QVBoxLayout, QWidget

from quayplan.core import text
from quayplan.core.i18n import _
from quayplan.gui.document import Document
from quayplan.gui.terminal.labels import period_labels, terminal_labels
from quayplan.gui.terminal.map_view import MapView
from quayplan.gui.today import clock
from quayplan.gui.widgets import ElidedLabel, label, shortened


class PeriodMap(QWidget):
    """With no period selected it shows the one under way, or else the first."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.map = MapView(terminal_labels(document.project))
        self.map.setAccessibleName(_("Terminal map"))
        self.title, self.note = label(role="heading"), ElidedLabel("warning")
        self.earlier = self._step_button(Qt.ArrowType.LeftArrow, _("Previous shift"), -1)
        self.later = self._step_button(Qt.ArrowType.RightArrow, _("Next shift"), 1)
        head = QHBoxLayout()
        for widget in (self.earlier, self.later, self.title):
            head.addWidget(widget)
        head.addWidget(self.note, 1)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(4)
        column.addLayout(head)
        column.addWidget(self.map.in_scroll_area(), 1)
        document.changed.connect(self._refresh)
        document.period_selected.connect(self._refresh)

    def _step_button(self, arrow: Qt.ArrowType, tip: str, step: int) -> QToolButton:
        button = QToolButton(arrowType=arrow)
        button.setToolTip(tip)
        button.setAccessibleName(tip)
        button.setAutoRepeat(True)
        button.clicked.connect(lambda: self._document.select_period(self._selected + step))
        return button

    @property
    def _selected(self) -> int:
        if self._document.selected_period is not None:
            return self._document.selected_period
        project = self._document.project
        return max(0, project.case.period_at(clock.now())) if clock.is_running(project.schedule) else 0

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        project, t = self._document.project, self._selected
        plan, periods = project.plan, project.case.periods
        self.earlier.setEnabled(bool(plan) and t > 0)
        self.later.setEnabled(bool(plan) and t < len(periods) - 1)
        if not plan or t >= len(periods):
            self.title.setText(_("No plan yet"))
            self.note.setText("")
            self.map.show_labels(terminal_labels(project))
            return
        period = periods[t]
        name = shortened(period.label, self.title, digits=36)
        self.title.setText(f"{name}  {text.clock(period.start)}–{text.clock(period.end)}")
        # A plan that is out of date can have other periods than the project.
        planned = [n for n, p in enumerate(plan.periods) if (p.start, p.end) == (period.start, period.end)]
        if planned:
            self.note.setText(_("Out of date") if project.is_out_of_date(plan) else "")
            self.map.show_labels(period_labels(plan, planned[0]))
        else:
            self.note.setText(_("The plan does not cover this shift."))
            self.map.show_labels(terminal_labels(project))
