"""The bar above the pages: the four steps in order, how each stands, and the button that leads on."""

from enum import StrEnum

from PySide6.QtCore import QEvent, QRectF, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QAction, QColor, QIcon, QPainter, QPaintEvent, QPixmap
from PySide6.QtWidgets import (
    QButtonGroup,
    QFrame,
    QHBoxLayout,
    QPushButton,
    QSizePolicy,
    QToolButton,
    QWidget,
)

from quayplan.core.i18n import pgettext
from quayplan.gui.colours import colours
from quayplan.gui.widgets import label, plain_tooltip, primary_button

_BADGE = 18
_NOTICE_MS = 8000


class Step(StrEnum):
    """The pages, in the order in which a planner goes through them."""

    SCHEDULE = "schedule"
    TERMINAL = "terminal"
    PLAN = "plan"
    EXPORT = "export"
    STUDIES = "studies"
    SOLVERS = "solvers"
    TODAY = "today"

    @property
    def label(self) -> str:
        return {
            "schedule": pgettext("step", "Schedule"),
            "terminal": pgettext("step", "Terminal"),
            "plan": pgettext("step", "Plan"),
            "export": pgettext("step", "Export"),
            "studies": pgettext("step", "Studies"),
            "solvers": pgettext("step", "Solvers"),
            "today": pgettext("step", "Today"),
        }[self]


STEPS = (Step.SCHEDULE, Step.TERMINAL, Step.PLAN, Step.EXPORT)  # numbered, and each leads to the next
_BEFORE = (Step.TODAY,)  # views at the bar's left end
_AFTER = (Step.SOLVERS, Step.STUDIES)  # and at its right end


class StepStatus(StrEnum):
    """The mark on a step's button."""

    OPEN = "open"
    DONE = "done"
    ATTENTION = "attention"


class StepBar(QFrame):
    """The way from page to page, with the next thing to do as its one primary button."""

    step_chosen = Signal(str)

    def __init__(self, undo: QAction, redo: QAction) -> None:
        super().__init__()
        self.buttons = {step: self._step_button(step) for step in Step}
        self.next_button = primary_button("")
        self.next_button.setMinimumWidth(96)
        self.note_button = QPushButton(flat=True)
        self._status = dict.fromkeys(STEPS, StepStatus.OPEN)
        self._summary = _Summary()

        group = QButtonGroup(self)
        for button in self.buttons.values():
            group.addButton(button)
        row = QHBoxLayout(self)
        row.setContentsMargins(4, 0, 8, 0)
        row.setSpacing(2)
        for step in _BEFORE:
            row.addWidget(self.buttons[step])
        for number, step in enumerate(STEPS):
            if number:
                row.addWidget(label("›", "muted"))
            row.addWidget(self.buttons[step])
        row.addSpacing(8)
        row.addWidget(self.next_button)
        row.addSpacing(8)
        row.addWidget(self._summary, 1)
        row.addWidget(self.note_button)
        for action in (undo, redo):
            tool = QToolButton()
            tool.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            tool.setDefaultAction(action)
            row.addWidget(tool)
        for step in _AFTER:
            row.addWidget(self.buttons[step])

    def show_status(self, step: Step, status: StepStatus, why: str = "") -> None:
        self._status[step] = status
        button = self.buttons[step]
        button.setIcon(self._badge(STEPS.index(step) + 1, status))
        button.setToolTip(plain_tooltip(why))
        button.setAccessibleDescription(why)

    def show_summary(self, text: str) -> None:
        self._summary.show_text(text)

    def show_notice(self, text: str) -> None:
        """In place of the summary, for a few seconds."""
        self._summary.show_notice(text)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            for number, (step, status) in enumerate(self._status.items(), 1):
                self.buttons[step].setIcon(self._badge(number, status))
        super().changeEvent(event)

    def _step_button(self, step: Step) -> QPushButton:
        button = QPushButton(step.label)
        button.setCheckable(True)
        button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        button.setProperty("role", "step")
        button.setIconSize(QSize(_BADGE + 4, _BADGE))
        button.clicked.connect(lambda: self.step_chosen.emit(step))
        return button

    def _badge(self, number: int, status: StepStatus) -> QIcon:
        theme = colours()
        sign, ink, fill = {
            StepStatus.OPEN: (str(number), theme.text, theme.line),
            StepStatus.DONE: ("✓", theme.surface, theme.good),
            StepStatus.ATTENTION: ("!", theme.surface, theme.warning),
        }[status]
        ratio = self.devicePixelRatioF()
        picture = QPixmap(QSize(_BADGE + 4, _BADGE) * ratio)
        picture.setDevicePixelRatio(ratio)
        picture.fill(Qt.GlobalColor.transparent)
        circle, font = QRectF(0.5, 0.5, _BADGE - 1, _BADGE - 1), self.font()
        font.setBold(True)
        font.setPixelSize(11)
        with QPainter(picture) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(fill))
            painter.drawEllipse(circle)
            painter.setFont(font)
            painter.setPen(QColor(ink))
            painter.drawText(circle, Qt.AlignmentFlag.AlignCenter, sign)
        return QIcon(picture)


class _Summary(QWidget):
    """A line of text that gives way, with an ellipsis, when the window is narrow."""

    def __init__(self) -> None:
        super().__init__()
        self._text = self._notice = ""
        self._timer = QTimer(self, singleShot=True, interval=_NOTICE_MS)
        self._timer.timeout.connect(self.update)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

    def show_text(self, text: str) -> None:
        self._text = text
        self.setToolTip(plain_tooltip(text))
        self.update()

    def show_notice(self, text: str) -> None:
        self._notice = text
        self._timer.start()
        self.update()

    def paintEvent(self, _event: QPaintEvent) -> None:
        notice, area = self._timer.isActive(), self.rect().adjusted(0, 0, -8, 0)
        shown = self.fontMetrics().elidedText(
            self._notice if notice else self._text, Qt.TextElideMode.ElideRight, area.width()
        )
        with QPainter(self) as painter:
            painter.setPen(QColor(colours().accent if notice else colours().muted))
            painter.drawText(area, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter, shown)
