"""Waits on the window, and answers its dialogs so that none can hold the self-test up."""

import sys
import time
import traceback
from collections.abc import Callable

from PySide6.QtCore import QEventLoop, QObject, QTimer
from PySide6.QtWidgets import QApplication, QDialog, QMessageBox, QProgressDialog

from quayplan.core.i18n import _

_PATIENCE_SECONDS = 90
_POLL_MS = 20


class Failure(Exception):
    """Its text says what went wrong."""


def expect(found: object, wanted: object) -> None:
    if found != wanted:
        raise Failure(_("Expected {wanted}, found {found}.").format(wanted=wanted, found=found))


class Driver(QObject):
    """A dialog such as the import preview is accepted. A message box, which no step expects, is a failure."""

    def __init__(self) -> None:
        super().__init__()
        self._complaint: str | None = None
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._answer)
        self._timer.start()

    def complain(self, text: str) -> None:
        """Fail the wait that is under way, or the next."""
        self._complaint = self._complaint or text

    def catch_errors(self) -> None:
        """Take uncaught errors over from the program's own dialog."""
        sys.excepthook = lambda _kind, error, _trace: self.complain(
            "".join(traceback.format_exception(error))
        )

    def wait(self, until: Callable[[], object] = lambda: True) -> None:
        """Let the window run for a moment, and then until the condition holds."""
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while time.monotonic() < deadline:
            pause = QEventLoop()
            QTimer.singleShot(_POLL_MS, pause, pause.quit)
            pause.exec()
            if self._complaint:
                raise Failure(self._complaint)
            if until():
                return
        raise Failure(_("Nothing happened for {seconds} seconds.").format(seconds=_PATIENCE_SECONDS))

    def _answer(self) -> None:
        dialog = QApplication.activeModalWidget()
        if isinstance(dialog, QMessageBox):
            self.complain(dialog.text())
            dialog.reject()
        elif isinstance(dialog, QDialog) and not isinstance(dialog, QProgressDialog):
            dialog.accept()
