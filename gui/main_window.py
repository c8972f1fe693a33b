"""The window. It only wires its parts together."""

from pathlib import Path

from PySide6.QtCore import QMimeData, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QDialog, QMainWindow, QStackedWidget

from quayplan.core.errors import WriteError
from quayplan.core.files.language import save_language, system_language
from quayplan.core.i18n import _, language
from quayplan.core.samples import STUDY_SAMPLE
from quayplan.gui import dialogs
from quayplan.gui.document import Document
from quayplan.gui.frame import layout, preferences
from quayplan.gui.frame.autosave import Autosave
from quayplan.gui.frame.faults import log_path
from quayplan.gui.frame.help import AboutDialog, GuideWindow
from quayplan.gui.frame.menus import Menus
from quayplan.gui.frame.opening import Opener, empty_project, first_step
from quayplan.gui.frame.saving import Saver, project_name
from quayplan.gui.frame.step_bar import Step
from quayplan.gui.frame.terminal_keeper import TerminalKeeper
from quayplan.gui.frame.undo_keys import UndoKeys
from quayplan.gui.frame.welcome import WelcomeView
from quayplan.gui.frame.workspace import Workspace
from quayplan.gui.task import Task
from quayplan.gui.widgets import commit_typing


class MainWindow(QMainWindow):
    """Shows the welcome view or the workspace, around one document."""

    def __init__(self) -> None:
        super().__init__()
        self.document = Document(empty_project(), self)
        self.autosave = Autosave(self.document, self)
        self.keeper = TerminalKeeper(self.document, self)
        self.saver = Saver(self.document, self.keeper, self)
        self.keeper.failed.connect(self.show_notice)
        self.autosave.failed.connect(self.show_notice)
        self.saver.notified.connect(self.show_notice)
        self.saver.saved.connect(self._refresh)
        self.document.undo_stack.cleanChanged.connect(self._refresh)
        self.document.undo_stack.indexChanged.connect(self._refresh)
        UndoKeys(self)
        self.setAcceptDrops(True)
        self._build()
        layout.restore_window(self)

    @property
    def has_project(self) -> bool:
        """Whether a project is open, and not the welcome view."""
        return self._views.currentWidget() is self.workspace

    def start(self, path: Path | None) -> None:
        """Once the window is up: offer back what a crash left, then open the file that was asked for."""
        if restored := self.autosave.offer_recovery():
            self.keeper.start_from_recovered()
            self.show_step(first_step(self.document.project))
        if path and not (restored and path.absolute() == self.document.path):
            self.open_path(path)

    def open_path(self, path: str | Path) -> None:
        """With no question, unless the file needs attention."""
        self.opener.open_path(Path(path), preview=False)

    def show_step(self, step: str) -> None:
        """Turn to a page of the open project."""
        self.workspace.show_step(step)
        self._views.setCurrentWidget(self.workspace)
        self._refresh()

    def show_notice(self, text: str) -> None:
        """Say something in passing, on whichever view is shown."""
        (self.workspace.bar if self.has_project else self.welcome).show_notice(text)

    def show_terminals(self) -> None:
        """Open the list of remembered terminals."""
        from quayplan.gui.frame.my_terminals import MyTerminalsDialog

        commit_typing()
        dialog = MyTerminalsDialog(
            self.keeper, self.document.project.terminal if self.has_project else None, self
        )
        dialog.wanted_in_project.connect(self._open_terminal)
        dialog.finished.connect(self.welcome.show_terminal)
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def show_log(self) -> None:
        """Open the log file in the system's viewer, and say where it is."""
        # The path is given in any case: some desktops report success, and then find no viewer.
        if dialogs.open_file(self, log_path()):
            self.show_notice(_("The log file is {file}").format(file=log_path()))

    def show_guide(self) -> None:
        guide = self.findChild(GuideWindow) or GuideWindow(self)
        guide.show()
        guide.raise_()

    def show_about(self) -> None:
        (self.findChild(AboutDialog) or AboutDialog(self)).open()

    def choose_language(self, code: str) -> None:
        """An empty code follows the system. The project and its history stay as they are."""
        wanted = code or system_language()
        question = _("Changing the language stops the run that is under way.")
        if wanted != language() and self.workspace.busy and not dialogs.confirm(self, question):
            return
        try:
            save_language(code or None)
        except WriteError as error:
            dialogs.show_error(self, str(error))
        if wanted != language():
            commit_typing()
            preferences.use_language(wanted)
            QTimer.singleShot(0, self, self._rebuild)  # not from inside the menu that is to go

    def _build(self) -> None:
        self.opener = Opener(self.document, self.saver, self.keeper, self)
        self.menus = Menus(self)
        self.welcome = WelcomeView()
        self.workspace = Workspace(self.document, self.menus.commands["undo"], self.menus.commands["redo"])
        self._views = QStackedWidget()
        self._views.addWidget(self.welcome)
        self._views.addWidget(self.workspace)
        self.setMenuBar(self.menus)
        self.setCentralWidget(self._views)

        self.welcome.open_requested.connect(self.opener.ask_and_open)
        self.welcome.new_requested.connect(self.opener.new_project)
        self.welcome.sample_chosen.connect(self.opener.open_sample)
        self.welcome.experiment_chosen.connect(self._open_experiment)
        self.welcome.file_chosen.connect(self.open_path)
        self.welcome.help_requested.connect(self.show_guide)
        self.welcome.terminals_requested.connect(self.show_terminals)
        self.workspace.terminal_kept.connect(self.keeper.keep_whole)
        self.workspace.open_requested.connect(self.opener.ask_and_open)
        self.workspace.download_requested.connect(self.opener.ask_and_update)
        self.workspace.save_requested.connect(self.saver.save)
        self.workspace.running_changed.connect(self._refresh)
        self.opener.opened.connect(self.show_step)
        self.opener.closed.connect(self._show_welcome)
        self.opener.terminal_offered.connect(self._open_terminal)
        self.opener.newer_read.connect(self.workspace.take_download)
        self.opener.notified.connect(self.show_notice)
        self._refresh()

    def _rebuild(self) -> None:
        step = self.workspace.step if self.has_project else None
        Task.shut_down()
        for part in (self.opener, *self.findChildren(QDialog)):
            part.deleteLater()
        self._build()  # which deletes the old menus and views
        self.menus.show()
        self._views.show()
        if step:
            self.show_step(step)

    def _show_welcome(self) -> None:
        self._views.setCurrentWidget(self.welcome)
        self._refresh()

    def _open_experiment(self) -> None:
        self.opener.open_sample(STUDY_SAMPLE)
        if self.has_project:
            self.show_step(Step.SOLVERS)
            self.workspace.solvers_page.show_experiment()

    def _open_terminal(self, path: Path) -> None:
        self.show_step(Step.TERMINAL)
        self.workspace.terminal_page.open_terminal(path)

    def _refresh(self) -> None:
        name = project_name(self.document).replace("[*]", "[*][*]")
        self.setWindowTitle(f"{name}[*] – Quayplan" if self.has_project else "Quayplan[*]")
        self.setWindowModified(not self.document.undo_stack.isClean())
        self.menus.refresh()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Paste) and not self.has_project:
            self.opener.paste_schedule()
        else:
            super().keyPressEvent(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _dropped_file(event.mimeData()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        if path := _dropped_file(event.mimeData()):
            event.acceptProposedAction()
            update = self.has_project and self.workspace.step == Step.TODAY
            # Later: the program that the file came from is frozen until the drop returns.
            QTimer.singleShot(0, self, lambda: self.opener.open_path(path, update=update))

    def closeEvent(self, event: QCloseEvent) -> None:
        event.ignore()  # so that no error on the way can close the window
        question = _("A file is still being saved. If you close now, you will not hear if that fails.")
        writing = self.saver.writing or self.workspace.exporting
        if (writing and not dialogs.confirm(self, question, _("Close anyway"))) or not self.saver.may_leave():
            return
        event.accept()
        layout.remember_window(self)
        self.hide()  # at once, though work that is under way may take a moment to end
        Task.shut_down()
        self.autosave.close()


def _dropped_file(data: QMimeData) -> Path | None:
    return next((Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()), None)
