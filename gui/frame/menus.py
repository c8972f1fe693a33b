"""The menu bar and its shortcuts."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Protocol

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QAction, QActionGroup, QIcon, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QMenu, QMenuBar

from quayplan import resources
from quayplan.core.files.language import saved_language
from quayplan.core.i18n import LANGUAGES, _
from quayplan.core.samples import SAMPLES
from quayplan.gui.document import Document
from quayplan.gui.frame import preferences
from quayplan.gui.frame.opening import Opener
from quayplan.gui.frame.saving import Saver
from quayplan.gui.frame.step_bar import Step
from quayplan.gui.frame.welcome import WelcomeView
from quayplan.gui.frame.workspace import Workspace
from quayplan.gui.settings import recent_files, set_recent_files
from quayplan.gui.theme import THEMES
from quayplan.gui.widgets import Action, commit_typing, plain_caption, plain_tooltip

if TYPE_CHECKING:
    from quayplan.gui.export.page import ExportPage

Key = QKeySequence.StandardKey


class Window(Protocol):
    """What the menus need of the window that they are in."""

    document: Document
    opener: Opener
    saver: Saver
    welcome: WelcomeView
    workspace: Workspace

    @property
    def has_project(self) -> bool: ...
    def open_path(self, path: Path) -> None: ...
    def show_step(self, step: str) -> None: ...
    def show_terminals(self) -> None: ...
    def show_guide(self) -> None: ...
    def show_log(self) -> None: ...
    def show_about(self) -> None: ...
    def choose_language(self, code: str) -> None: ...
    def close(self) -> bool: ...


class Menus(QMenuBar):
    """`commands` holds the actions by name."""

    def __init__(self, window: Window) -> None:
        super().__init__()
        self._window = window
        self.commands: dict[str, QAction] = {}
        self._file(self.addMenu(_("&File")))
        self._edit(self.addMenu(_("&Edit")))
        self._plan(self.addMenu(_("&Plan")))
        self._view(self.addMenu(_("&View")))
        self._help(self.addMenu(_("&Help")))

    def refresh(self) -> None:
        """Enable what can be done now."""
        window = self._window
        project = self._window.document.project
        history = window.document.undo_stack
        planning = window.workspace.planning
        for names, enabled in (
            (("save", "save_as", "close", "save_terminal", "copy", *Step), window.has_project),
            (("export_schedule", "model", "newer", "run"), bool(project.schedule.calls)),
            (("stop",), planning),
            (("from_time",), project.plan is not None and not planning),
            (("end_replan",), project.replan is not None and not planning),
            (("workbook", "pdf", "print"), project.plan is not None),
            (("undo",), history.canUndo()),
            (("redo",), history.canRedo()),
        ):
            for name in names:
                self.commands[name].setEnabled(enabled)
        for name, caption, edit in (
            ("undo", _("Undo: {edit}"), history.undoText()),
            ("redo", _("Redo: {edit}"), history.redoText()),
        ):
            action = self.commands[name]
            text = caption.format(edit=edit) if edit else ""
            action.setText(plain_caption(text) or action.data())
            action.setToolTip(plain_tooltip(text))

    def _tick_choices(self) -> None:
        self.commands[f"theme_{preferences.saved_theme()}"].setChecked(True)
        self.commands[f"language_{saved_language() or ''}"].setChecked(True)

    def _add(self, menu: QMenu, name: str, text: str, slot: Action, *keys: Key | str) -> QAction:
        action = self.commands[name] = menu.addAction(text)
        action.setData(text)
        bindings = [QKeySequence.keyBindings(k) if isinstance(k, Key) else [QKeySequence(k)] for k in keys]
        action.setShortcuts(list(dict.fromkeys(each for group in bindings for each in group)))
        action.triggered.connect(lambda: slot())
        return action

    def _file(self, menu: QMenu) -> None:
        window = self._window
        opener = self._window.opener
        saver = self._window.saver
        self._add(menu, "new", _("&New project"), opener.new_project, Key.New)
        self._add(menu, "open", _("&Open…"), opener.ask_and_open, Key.Open)
        recent = menu.addMenu(_("Open &recent"))
        recent.aboutToShow.connect(lambda: self._list_recent(recent))
        samples = menu.addMenu(_("Open a samp&le"))
        for sample in SAMPLES:
            self._add(samples, f"sample_{sample.key}", sample.title, partial(opener.open_sample, sample))
        menu.addSeparator()
        self._add(menu, "save", _("&Save"), saver.save, Key.Save)
        self._add(menu, "save_as", _("Save &as…"), saver.save_as, "Ctrl+Shift+S")
        self._add(menu, "close", _("&Close project"), opener.close_project, "Ctrl+W")
        menu.addSeparator()
        schedule = menu.addMenu(_("Sche&dule"))
        self._add(schedule, "preview", _("&Import with preview…"), opener.ask_and_preview, "Ctrl+I")
        self._add(schedule, "paste_schedule", _("&Paste a schedule"), opener.paste_schedule)
        self._add(schedule, "generate", _("&Generate a schedule…"), opener.generate_schedule)
        schedule.addSeparator()
        self._add(schedule, "template", _("New schedule &template…"), saver.save_template)
        self._add(schedule, "export_schedule", _("&Export the schedule…"), saver.save_schedule)
        terminal = menu.addMenu(_("&Terminal"))
        self._add(terminal, "my_terminals", _("&My terminals…"), window.show_terminals)
        self._add(terminal, "open_terminal", _("&Open a terminal…"), opener.ask_and_open_terminal)
        self._add(
            terminal,
            "save_terminal",
            _("&Save the terminal…"),
            lambda: window.workspace.terminal_page.save_terminal(),
        )
        menu.addSeparator()
        self._add(menu, "workbook", _("Export to &Excel…"), lambda: self._export().save_workbook(), "Ctrl+E")
        self._add(menu, "pdf", _("Save shift sheets as PD&F…"), lambda: self._export().save_pdf())
        self._add(menu, "print", _("&Print shift sheets…"), lambda: self._export().print_sheets(), Key.Print)
        menu.addSeparator()
        self._add(menu, "quit", _("E&xit"), window.close, "Ctrl+Q").setMenuRole(QAction.MenuRole.QuitRole)

    def _export(self) -> ExportPage:
        self._window.workspace.show_step(Step.EXPORT)
        return self._window.workspace.export_page

    def _list_recent(self, menu: QMenu) -> None:
        menu.clear()
        for path in (paths := recent_files()):
            menu.addAction(plain_caption(str(path)), partial(self._window.open_path, path))
        menu.addSeparator()
        menu.addAction(_("Clear the list"), self._clear_recent).setEnabled(bool(paths))

    def _clear_recent(self) -> None:
        set_recent_files([])
        self._window.welcome.list_recent_files()

    def _edit(self, menu: QMenu) -> None:
        history = self._window.document.undo_stack
        self._add(menu, "undo", _("&Undo"), partial(_after_typing, history.undo), Key.Undo)
        self._add(
            menu, "redo", _("&Redo"), partial(_after_typing, history.redo), Key.Redo, "Ctrl+Y", "Ctrl+Shift+Z"
        )
        for name in ("undo", "redo"):
            self.commands[name].setIcon(QIcon(str(resources.FOLDER / "icons" / f"{name}.svg")))
        menu.addSeparator()
        # The views own these keys. The menu names them, and presses them for the user.
        for name, text, key in (("copy", _("&Copy"), Qt.Key.Key_C), ("paste", _("&Paste"), Qt.Key.Key_V)):
            shown = QKeySequence(Qt.KeyboardModifier.ControlModifier | key).toString(
                QKeySequence.SequenceFormat.NativeText
            )
            self._add(menu, name, f"{text}\t{shown}", partial(_press_with_control, key))

    def _plan(self, menu: QMenu) -> None:
        window = self._window
        self._add(menu, "run", _("&Plan now"), lambda: window.workspace.start_plan(), "F5")
        self._add(menu, "stop", _("&Stop"), lambda: window.workspace.runner.stop(), "Shift+F5")
        menu.addSeparator()
        self._add(menu, "newer", _("&Update from a newer schedule…"), window.opener.ask_and_update)
        self._add(menu, "from_time", _("Re-plan &from a time…"), partial(window.show_step, Step.TODAY))
        self._add(menu, "end_replan", _("&End the re-plan"), self._end_replan)
        menu.addSeparator()
        self._add(menu, "model", _("Save the &model as LP or MPS…"), window.saver.save_model)

    def _end_replan(self) -> None:
        from quayplan.core.replanning.replan import end_replan

        document = self._window.document
        document.edit(_("End the re-plan"), end_replan(document.project))

    def _view(self, menu: QMenu) -> None:
        for number, step in enumerate(Step, 1):
            self._add(menu, step, step.label, partial(self._window.show_step, step), f"Ctrl+{number}")
        menu.addSeparator()
        themes = {theme: _(text) for theme, text in THEMES.items()}
        self._choices(menu.addMenu(_("&Theme")), "theme", themes, preferences.choose_theme)
        # In both languages, so that it can be found by someone who cannot read the current one.
        languages = {"": _("Follow the system"), **LANGUAGES}
        self._choices(menu.addMenu("&Language / 언어"), "language", languages, self._window.choose_language)
        menu.aboutToShow.connect(self._tick_choices)

    def _choices(
        self, menu: QMenu, name: str, choices: Mapping[str, str], choose: Callable[[str], None]
    ) -> None:
        group = QActionGroup(menu)
        for key, text in choices.items():
            action = group.addAction(self._add(menu, f"{name}_{key}", text, partial(choose, key)))
            action.setCheckable(True)

    def _help(self, menu: QMenu) -> None:
        self._add(menu, "guide", _("&User guide"), self._window.show_guide, "F1")
        self._add(menu, "log", _("Open the &log file"), self._window.show_log)
        menu.addSeparator()
        about = self._add(menu, "about", _("&About Quayplan"), self._window.show_about)
        about.setMenuRole(QAction.MenuRole.AboutRole)


def _after_typing(action: Action) -> None:
    commit_typing()
    action()


def _press_with_control(key: Qt.Key) -> None:
    if target := QApplication.focusWidget():
        event = QKeyEvent(QEvent.Type.KeyPress, key, Qt.KeyboardModifier.ControlModifier)
        QApplication.sendEvent(target, event)
