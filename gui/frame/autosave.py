"""Keeps a recovery copy of unsaved work, and offers back those that a crash has left."""

import logging
import threading

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from quayplan.core import text
from quayplan.core.errors import InputError, WriteError
from quayplan.core.files.on_disk import SeenFile
from quayplan.core.i18n import _
from quayplan.core.project.project import Project
from quayplan.core.project.project_file import load_project
from quayplan.core.project.recovery import RecoveryCopy
from quayplan.gui import dialogs
from quayplan.gui.document import Document
from quayplan.gui.task import Task

_DELAY_MS = 700
_log = logging.getLogger(__name__)


class Autosave(QObject):
    """Keeps a recovery copy of unsaved work, and offers back what a crash has left."""

    failed = Signal(str)

    def __init__(self, document: Document, window: QWidget) -> None:
        super().__init__(window)
        self._document, self._window = document, window
        self._copy = RecoveryCopy.new()
        self._lock = _lock_of(self._copy)
        self._writing = threading.Lock()
        self._task = Task(self)
        self._task.failed.connect(self._report)
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self._start)
        document.undo_stack.indexChanged.connect(self._soon)
        document.undo_stack.cleanChanged.connect(self._soon)

    def write_now(self) -> bool:
        """Bring the copy up to date before returning. False if it cannot be written."""
        self._timer.stop()
        try:
            self._update(*self._claim_unsaved())
        except WriteError as error:
            self._report(str(error))
            return False
        return True

    def close(self) -> None:
        """The user has saved the work or let it go. Call this after `Task.shut_down`."""
        self._timer.stop()
        self._timer.blockSignals(True)
        self._copy.discard()
        self._lock.unlock()

    def offer_recovery(self) -> bool:
        """Ask about each copy whose window is gone, until one is restored."""
        for copy in RecoveryCopy.all():
            lock = _lock_of(copy)
            # A power cut leaves a lock that names no process, and Qt never takes that as stale.
            # Removing a lock fails while its window is open.
            if not (lock.tryLock(0) or (lock.removeStaleLockFile() and lock.tryLock(0))):
                continue
            try:
                if copy.path.exists() and self._offer(copy):  # its window may have closed meanwhile
                    return True
            finally:
                lock.unlock()
        return False

    def _offer(self, copy: RecoveryCopy) -> bool:
        try:
            project = load_project(copy.path)
        except InputError as error:
            message = _(
                "Unsaved work from an earlier run cannot be restored. It is kept as {file}.\n\n{reason}"
            )
            dialogs.show_error(self._window, message.format(file=copy.set_aside(), reason=error))
            return False
        origin = copy.origin()
        question = _("Quayplan ended on {time} with unsaved work in “{name}”. Restore it?").format(
            time=text.timestamp(copy.written()),
            name=origin.path.name if origin else project.schedule.source or _("Untitled"),
        )
        if origin and SeenFile.now(origin.path).digest not in (origin.digest, None):
            question += "\n\n" + _(
                "That file has been saved since. You can save the restored work as a copy."
            )
        choice = dialogs.choose(self._window, question, [_("Restore"), _("Discard")], cancel_text=_("Later"))
        if choice == 0:
            self._document.reset(project, origin)
            self._document.undo_stack.resetClean()
        if choice == 1 or (choice == 0 and self.write_now()):
            copy.discard()
        return choice == 0

    def _soon(self) -> None:
        if not self._timer.isActive():  # not restarted, so that steady typing cannot put the copy off
            self._timer.start()

    def _start(self) -> None:
        if self._task.running:
            self._soon()
            return
        project, origin = self._claim_unsaved()
        self._task.start(lambda _report, _should_stop: self._update(project, origin))

    def _claim_unsaved(self) -> tuple[Project | None, SeenFile | None]:
        """The work to copy, if any. From then on, other windows see that the copy is in use."""
        if self._document.undo_stack.isClean():
            return None, None
        if not self._lock.isLocked():
            self._lock.tryLock(0)
        return self._document.project, self._document.file

    def _update(self, project: Project | None, origin: SeenFile | None) -> None:
        with self._writing:
            if project is None:
                self._copy.discard()
            else:
                self._copy.write(project, origin)

    def _report(self, reason: str) -> None:
        _log.warning("No recovery copy: %s", reason)
        self.failed.emit(_("No recovery copy can be kept. Save your work often."))


def _lock_of(copy: RecoveryCopy) -> QLockFile:
    lock = QLockFile(str(copy.lock_path))
    lock.setStaleLockTime(0)  # stale when its process has ended, never by age
    return lock
