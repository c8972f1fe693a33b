"""Small widgets that give every page the same look. Text in them is never read as HTML."""

import html
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import (
    QApplication,
    QFrame,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

Action = Callable[[], object]

_SIGNS = {"info": "i", "good": "✓", "warning": "!", "bad": "✕"}
_NARROWEST_PARAGRAPH = 60  # pixels


def label(text: str = "", role: str | None = None, *, wrap: bool = False) -> QLabel:
    """Roles: title, heading, muted, good, warning, bad."""
    widget = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    widget.setProperty("role", role)
    if wrap:
        widget.setMinimumWidth(_NARROWEST_PARAGRAPH)  # or else one very long word would widen the window
    return widget


def shortened(text: str, widget: QWidget, digits: int) -> str:
    """A user's text, cut with an ellipsis where it is wider than so many digits in the widget's font."""
    metrics = widget.fontMetrics()
    return metrics.elidedText(text, Qt.TextElideMode.ElideRight, digits * metrics.horizontalAdvance("0"))


def set_role(widget: QWidget, role: str | None) -> None:
    """One of a label's roles, or "card" for a `QFrame`."""
    _restyle(widget, "role", role)


def primary_button(text: str) -> QPushButton:
    """The one button of a view that leads on."""
    button = QPushButton(text)
    set_primary(button, True)
    return button


def set_primary(button: QPushButton, on: bool) -> None:
    """Give a button the look of the one that leads on, or take it away."""
    _restyle(button, "primary", on)


def plain_tooltip(text: str) -> str:
    """A tooltip that shows `text` as it is."""
    return f"<p style='white-space:pre-wrap'>{html.escape(text)}</p>" if text else ""


def plain_caption(text: str) -> str:
    """The caption of a button, tab or menu item, in which `&` would mark a shortcut."""
    return text.replace("&", "&&")


def commit_typing() -> None:
    """Make the field or cell that is being typed in hand over its value, as leaving it would."""
    if field := QApplication.focusWidget():
        field.clearFocus()
        if field.isVisible():
            field.setFocus()


@contextmanager
def busy_cursor() -> Iterator[None]:
    """The waiting cursor, for a short job on the window's thread."""
    QApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
    try:
        yield
    finally:
        QApplication.restoreOverrideCursor()


def _restyle(widget: QWidget, name: str, value: object) -> None:
    if widget.property(name) != value:
        widget.setProperty(name, value)
        widget.style().unpolish(widget)
        widget.style().polish(widget)
        widget.updateGeometry()


class ElidedLabel(QLabel):
    """A line that takes whatever room is left. What does not fit is in its tooltip."""

    def __init__(self, role: str | None = None) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText)
        self.setProperty("role", role)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._whole = ""

    def setText(self, text: str) -> None:
        self._whole = text
        shown = self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, self.width())
        super().setText(shown)
        self.setToolTip("" if shown == text else plain_tooltip(text))

    def text(self) -> str:
        return self._whole

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.setText(self._whole)


class Banner(QFrame):
    """A notice above a view, with a button for what to do about it. Hidden until it has a message."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._sign, self._text = label(role="heading"), label(wrap=True)
        self._sign.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._sign.setMinimumWidth(14)
        self._text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._action: Action | None = None
        self.button = QPushButton(autoDefault=False)
        self.button.clicked.connect(self._act)
        row = QHBoxLayout(self)
        row.setContentsMargins(8, 4, 6, 4)
        row.addWidget(self._sign)
        row.addWidget(self._text, 1)
        row.addWidget(self.button)
        self.hide()

    def show_message(
        self, text: str, tone: str = "info", action_text: str | None = None, action: Action | None = None
    ) -> None:
        """Tones: info, good, warning, bad."""
        self._sign.setText(_SIGNS[tone])
        self._text.setText(text)
        self._action = action
        self.button.setText(action_text or "")
        self.button.setVisible(bool(action_text))
        _restyle(self, "tone", tone)
        self.show()

    def text(self) -> str:
        return self._text.text()

    def _act(self) -> None:
        if self._action:
            self._action()


class EmptyView(QWidget):
    """Stands in for a view with nothing to show, and says what to do next."""

    def __init__(self, text: str, button_text: str | None = None, action: Action | None = None) -> None:
        super().__init__()
        self.label = label(text, "muted", wrap=True)
        self.label.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.button = QPushButton(button_text or "", self)
        self.button.setVisible(bool(button_text))
        if action:
            self.button.clicked.connect(lambda: action())
        column = QVBoxLayout(self)
        column.setContentsMargins(24, 8, 24, 8)
        column.setSpacing(12)
        column.addStretch(2)
        column.addWidget(self.label)
        column.addWidget(self.button, alignment=Qt.AlignmentFlag.AlignHCenter)
        column.addStretch(3)
