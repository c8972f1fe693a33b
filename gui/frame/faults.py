"""The log file, and the dialog for an error that nothing else caught."""

import logging
import platform
import sys
import threading
import traceback
from collections.abc import Callable
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal, qInstallMessageHandler, qVersion
from PySide6.QtWidgets import QApplication, QWidget

from quayplan.core import __version__
from quayplan.core.errors import QuayplanError
from quayplan.core.files.own_folder import folder_to_write
from quayplan.core.i18n import _
from quayplan.gui import dialogs

_log = logging.getLogger("quayplan")


def log_path() -> Path:
    """The log file in the settings folder."""
    return folder_to_write() / "quayplan.log"


def start_log() -> None:
    """Qt's own warnings go there too: a packaged program has no console."""
    try:
        handler = RotatingFileHandler(log_path(), maxBytes=2**20, backupCount=1, encoding="utf-8")
    except OSError:  # a read-only settings folder must not stop the program
        return
    handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(message)s"))
    _log.addHandler(handler)
    _log.setLevel(logging.INFO)
    qInstallMessageHandler(lambda _kind, _context, message: _log.warning("Qt: %s", message))
    versions = (__version__, platform.python_version(), qVersion(), sys.platform)
    _log.info("Quayplan %s, Python %s, Qt %s, %s", *versions)


class FaultDialog(QObject):
    """Logs an uncaught error, keeps the work, tells the user, and lets the program go on."""

    repeated = Signal(str)
    _raised = Signal(object)

    def __init__(self, window: QWidget, keep_work: Callable[[], bool]) -> None:
        super().__init__(window)
        self._window, self._keep_work = window, keep_work
        self._shown: set[str] = set()
        self._open = False
        # Queued: the error may come from another thread, or from the middle of painting.
        self._raised.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def install(self) -> None:
        """Take over the errors that nothing else catches."""
        sys.excepthook = self._caught
        threading.excepthook = lambda args: self._caught(args.exc_type, args.exc_value, args.exc_traceback)

    def _caught(
        self, _kind: type[BaseException], error: BaseException | None, _trace: TracebackType | None
    ) -> None:
        _log.error("Uncaught error", exc_info=error)
        self._raised.emit(error)

    def _show(self, error: BaseException) -> None:
        details = "".join(traceback.format_exception(error))
        if self._open or details in self._shown:
            # No second dialog: closing one repaints the window, and a fault in painting would never end.
            self.repeated.emit(_("Something went wrong again. See the log file."))
            return
        self._shown.add(details)
        self._open = True
        try:
            if isinstance(error, QuayplanError):
                dialogs.show_error(self._window, str(error))
            else:
                self._tell(details)
        finally:
            self._open = False

    def _tell(self, details: str) -> None:
        try:
            kept = self._keep_work()
        except Exception:  # the same fault may be what stops the copy
            _log.exception("No recovery copy")
            kept = False
        lines = [_("Something went wrong inside Quayplan. Your work is still open.")]
        lines.append(_("Unsaved changes are also in a recovery copy.") if kept else _("Save it now."))
        lines.append(_("The details are in the log file: {file}").format(file=log_path()))
        box = dialogs.message_box(
            QApplication.activeModalWidget() or self._window, "\n\n".join(lines), dialogs.Icon.Critical
        )
        box.setDetailedText(details)
        box.exec()
        box.deleteLater()
