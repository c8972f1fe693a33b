"""The terminal editor: the map beside the terminal's properties."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QVBoxLayout, QWidget

from quayplan.core.errors import InputError
from quayplan.core.files import terminal_file
from quayplan.core.files.on_disk import SeenFile
from quayplan.core.i18n import _
from quayplan.core.project.input_findings import Severity
from quayplan.core.project.terminal_edits import confirm_terminal, use_terminal
from quayplan.core.project.terminal_findings import terminal_findings
from quayplan.gui import dialogs
from quayplan.gui.controls import button, splitter, stacked
from quayplan.gui.document import Document
from quayplan.gui.editing.fields import Field
from quayplan.gui.editing.marks import FindingList
from quayplan.gui.terminal.commands import TerminalCommands
from quayplan.gui.terminal.figures import Entry
from quayplan.gui.terminal.labels import terminal_labels
from quayplan.gui.terminal.map_editor import LISTS, MapEditor
from quayplan.gui.terminal.map_layout import Item
from quayplan.gui.terminal.properties import Properties
from quayplan.gui.terminal.questions import match_places
from quayplan.gui.widgets import Banner, commit_typing, label

_PARTS = {key: part for part, key in LISTS.items()}
_LISTED_LINES = 5


class TerminalPage(QWidget):
    """The second step. Every change on it is one edit of the document."""

    terminal_kept = Signal(object)  # the Terminal that has just been saved to a file, or taken from one

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._file: SeenFile | None = None  # the terminal file that was last opened or saved here
        self._commands = TerminalCommands(document, self)
        self.assumed, self.notice = Banner(), Banner()
        self.map = MapEditor(terminal_labels(document.project), self._commands)
        self.properties = Properties(document, self._commands)
        self.findings = FindingList()
        self.name = Entry(document, Field("name", _("Terminal name")))
        self.currency = Entry(document, Field("currency", _("Currency")))
        self.currency.setToolTip(_("A label for costs, such as USD or KRW. Nothing is converted."))
        self.explanation = label(role="card", wrap=True)
        self.buttons = {
            "open": button(_("Open terminal…"), self.open_terminal, _("Use a saved terminal here.")),
            "save": button(_("Save terminal…"), self.save_terminal, _("Save it alone, for other weeks.")),
        }
        self._lay_out()
        self._explain("")

        self.properties.explained.connect(self._explain)
        self._commands.pointed.connect(self._point_at)
        self._commands.told.connect(self.notice.show_message)
        self.properties.currentChanged.connect(self._make_room)
        self.map.chosen.connect(self._show_properties)
        self.map.rename_requested.connect(self._rename)
        self.findings.chosen.connect(self.properties.show_finding)
        for key in _PARTS:
            self.properties.sections[key].table.row_chosen.connect(
                lambda row, key=key: self._follow(key, row)
            )
        document.replaced.connect(self._forget_file)
        document.changed.connect(self._changed)
        self._refresh()

    def _lay_out(self) -> None:
        hint = _("Drag a yard onto a group. With Ctrl it keeps its other groups. Right-click for more.")
        self._map_side = stacked(self.map.in_scroll_area(), label(hint, "muted", wrap=True))
        # Its height is fixed, so that no table moves under the pointer when a cell is clicked.
        self.explanation.setFixedHeight(2 * self.fontMetrics().lineSpacing() + 8)
        self.explanation.setIndent(6)
        self.explanation.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        right = stacked(self.properties, self.findings, self.explanation)
        page = QVBoxLayout(self)
        page.addWidget(self.assumed)
        page.addLayout(self._top_row())
        page.addWidget(self.notice)
        page.addWidget(splitter("terminal", Qt.Orientation.Horizontal, {self._map_side: 52, right: 48}), 1)

    def _top_row(self) -> QHBoxLayout:
        digit = self.fontMetrics().horizontalAdvance("0")
        self.name.setMaximumWidth(32 * digit)
        self.currency.setFixedWidth(9 * digit)
        row = QHBoxLayout()
        row.addWidget(self.properties.tab_bar)
        row.addStretch(1)
        for entry in (self.name, self.currency):
            row.addWidget(label(entry.accessibleName(), "muted"))
            row.addWidget(entry, 1)
            row.addSpacing(digit)
        for each in self.buttons.values():
            row.addWidget(each)
        return row

    def _make_room(self) -> None:
        self._map_side.setVisible(self.properties.shows_map)

    def _explain(self, text: str) -> None:
        self.explanation.setText(
            text
            or _("Select a number to see what it means and what is usual. Tables take a paste from Excel.")
        )

    def open_terminal(self, path: Path | None = None) -> None:
        """Put a terminal file in place of the project's terminal, as one step that can be undone."""
        path = path or dialogs.ask_open_path(self, _("Open terminal"), self._filters())
        if not path:
            return
        seen = SeenFile.now(path)
        try:
            terminal = terminal_file.load_terminal(path)
        except InputError as error:
            dialogs.show_error(self, str(error))
            return
        if self._commands.run(_("Open terminal"), lambda p: match_places(self, use_terminal(p, terminal))):
            self._file = seen
            self.terminal_kept.emit(self._document.project.terminal)

    def save_terminal(self) -> None:
        """Ask for a file and write the terminal to it, which also has it remembered."""
        commit_typing()
        terminal = self._document.project.terminal
        suggested = self._file.path if self._file else f"{terminal.name or _('Terminal')}.json"
        path = dialogs.ask_save_path(self, _("Save terminal"), suggested, self._filters())
        write = partial(terminal_file.save_terminal, terminal)
        if path and (saved := dialogs.save_guarded(self, path, self._file, write)):
            self._file = saved
            self.notice.show_message(_("The terminal is saved as {file}.").format(file=saved.path), "good")
            self.terminal_kept.emit(terminal)

    @staticmethod
    def _filters() -> str:
        return _("Terminal files") + " (*.json)"

    def _forget_file(self) -> None:
        self._file = None
        self.map.select(None)

    def _changed(self) -> None:
        self.notice.hide()
        if self.isVisible():
            self._refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self.isVisible():
            self._refresh()

    def _refresh(self) -> None:
        project = self._document.project
        terminal, findings = project.terminal, terminal_findings(project.case)
        doubtful = [
            getattr(terminal, finding.table)[finding.index]
            for finding in findings
            if finding.table in _PARTS and finding.severity != Severity.NOTE
        ]
        self.map.show_labels(terminal_labels(project, doubtful))
        self.name.refresh()
        self.currency.refresh()
        self.properties.refresh(findings)
        self.findings.show_findings(findings)
        self.findings.setVisible(bool(findings))
        lines = min(2 * len(findings), _LISTED_LINES)
        self.findings.setFixedHeight(lines * self.fontMetrics().lineSpacing() + 12)
        if terminal.assumed:
            text = _("The fleets, rates and costs are assumed. Enter yours under Quay, then confirm them.")
            self.assumed.show_message(text, "warning", _("These figures are right"), self._confirm)
        else:
            self.assumed.hide()

    def _confirm(self) -> None:
        self._commands.run(_("Confirm terminal"), confirm_terminal)

    def _point_at(self, key: str, index: int) -> None:
        self.properties.show_record(key, index)
        if key in _PARTS:
            self.map.select(Item(_PARTS[key], index))

    def _show_properties(self, item: Item) -> None:
        self.properties.show_record(LISTS[item.part], item.index)

    def _follow(self, key: str, row: int) -> None:
        if (item := Item(_PARTS[key], row)) not in self.map.selection[-1:]:
            self.map.select(item)

    def _rename(self, item: Item) -> None:
        self.properties.show_record(LISTS[item.part], item.index).start_editing(item.index, "name")
