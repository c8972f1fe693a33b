"""Keeps Ctrl+Z and Ctrl+Y working while a field has the focus."""

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractSpinBox, QLineEdit, QWidget

from quayplan.gui.frame.preferences import application

Key = QKeySequence.StandardKey


class UndoKeys(QObject):
    """Qt's fields claim these keys even when they have no typing of their own to take back."""

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        application().focusChanged.connect(self._follow)

    def _follow(self, _old: QWidget | None, new: QWidget | None) -> None:
        if isinstance(new, QAbstractSpinBox | QLineEdit) and new.window() is self.parent():
            new.installEventFilter(self)

    def eventFilter(self, field: QObject, event: QEvent) -> bool:
        if event.type() != QEvent.Type.ShortcutOverride or not isinstance(event, QKeyEvent):
            return False
        text = field if isinstance(field, QLineEdit) else None
        if event.matches(Key.Undo):
            return not (text and text.isUndoAvailable())
        return event.matches(Key.Redo) and not (text and text.isRedoAvailable())
