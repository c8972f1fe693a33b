"""The tab of one of the terminal's lists: what it is for, its buttons and its table."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import (
    QHBoxLayout,
    QInputDialog,
    QListView,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from quayplan.core.i18n import _
from quayplan.core.project.crane_edits import name_cranes
from quayplan.core.project.input_findings import Finding
from quayplan.core.project.shift_edits import use_even_shifts
from quayplan.gui.controls import button, menu_button
from quayplan.gui.document import Document
from quayplan.gui.editing.table import shortcut_action
from quayplan.gui.terminal import fleet_sheets, map_menu
from quayplan.gui.terminal.commands import TerminalCommands
from quayplan.gui.terminal.sheet import Sheet, SheetModel, SheetTable
from quayplan.gui.widgets import label


class SheetTab(QWidget):
    """A sheet with the buttons that its list needs."""

    def __init__(self, document: Document, sheet: Sheet, commands: TerminalCommands) -> None:
        super().__init__()
        self._document, self._key, self._commands = document, sheet.key, commands
        self._model = SheetModel(document, sheet)
        self.table = SheetTable(self._model, sheet.title)
        self.buttons = self._make_buttons() if sheet.append else {}
        row = QHBoxLayout()
        for made in self.buttons.values():
            row.addWidget(made)
        row.addStretch()
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 6, 0, 0)
        self._column.addWidget(label(sheet.about, "muted", wrap=True))
        self._column.addLayout(row)
        self._column.addWidget(self.table, 3)
        self.table.verticalHeader().setVisible(sheet.append is not None)
        self.table.selectionModel().selectionChanged.connect(self._follow_selection)

    def _add_button(self) -> QPushButton:
        if self._key == "yards":
            return menu_button(_("Add"), lambda menu: map_menu.add_yard_kinds(menu, self._commands))
        return button(_("Add"), lambda: self._commands.add(self._key))

    def _make_buttons(self) -> dict[str, QPushButton]:
        buttons = {"add": self._add_button(), "remove": button(_("Remove"), self._remove)}
        shortcut_action(self.table, _("Remove"), QKeySequence.StandardKey.Delete, self._remove)
        if self._key in ("berths", "yards", "calendar"):
            buttons["earlier"] = button(_("Move up"), lambda: self._move(-1))
            buttons["later"] = button(_("Move down"), lambda: self._move(1))
        if self._key == "shifts":
            buttons["two"] = button(_("Use 2 × 12 h"), lambda: self._use_shifts(2))
            buttons["three"] = button(_("Use 3 × 8 h"), lambda: self._use_shifts(3))
        if self._key == "quay_cranes":
            buttons["name"] = button(_("Name them all…"), self._name_cranes)
        return buttons

    def _remove(self) -> None:
        self._commands.remove(self._key, self.table.selected_rows())

    def _move(self, step: int) -> None:
        self._commands.move(self._key, self.table.selected_rows()[0], step)

    def _use_shifts(self, number: int) -> None:
        self._commands.run(_("Change shifts"), lambda project: use_even_shifts(project, number))

    def _name_cranes(self) -> None:
        question = _("The first crane's name. The others are counted on from it.")
        first, agreed = QInputDialog.getText(self, "Quayplan", question, text="QC101")
        if agreed:
            self._commands.run(_("Name cranes"), partial(name_cranes, first=" ".join(first.split())))

    def refresh(self, findings: Sequence[Finding]) -> None:
        self._model.refresh()
        self._model.mark(findings)
        self.table.fit_columns()
        self._follow_selection()

    def _follow_selection(self) -> None:
        count = len(self.table.selected_rows())
        for name, enabled in (("remove", count > 0), ("earlier", count == 1), ("later", count == 1)):
            if name in self.buttons:
                self.buttons[name].setEnabled(enabled)

    def _only_row(self) -> int | None:
        """The selected row, if there is just one."""
        rows = self.table.selected_rows()
        return rows[0] if len(rows) == 1 and rows[0] < self._model.rowCount() else None


class CrewsTab(SheetTab):
    """With what an extra crew costs under it."""

    def __init__(self, document: Document, sheet: Sheet, commands: TerminalCommands) -> None:
        super().__init__(document, sheet, commands)
        self.extra = SheetTab(document, fleet_sheets.extra_pay(), commands)
        self.extra.table.setMaximumWidth(self.fontMetrics().horizontalAdvance("0") * 56)
        self._column.addSpacing(10)
        self._column.addWidget(self.extra, 3)
        self.extra._column.addStretch()

    def refresh(self, findings: Sequence[Finding]) -> None:
        super().refresh(findings)
        self.extra.refresh(())
        for table in (self.table, self.extra.table):
            rows = table.verticalHeader().length() + table.horizontalHeader().sizeHint().height()
            table.setMaximumHeight(rows + table.horizontalScrollBar().sizeHint().height() + 2)


class GroupsTab(SheetTab):
    """With a list of the yards, to tick those of the selected group."""

    def __init__(self, document: Document, sheet: Sheet, commands: TerminalCommands) -> None:
        super().__init__(document, sheet, commands)
        self.members = QListWidget()
        self.members.setAccessibleName(_("Yards"))
        self.members.setWrapping(True)
        self.members.setResizeMode(QListView.ResizeMode.Adjust)
        self.members.setSpacing(1)
        self.members.itemChanged.connect(self._toggle)
        self._heading = label(_("Yards of the selected group:"))
        self._column.addWidget(self._heading)
        self._column.addWidget(self.members, 2)

    def _follow_selection(self) -> None:
        super()._follow_selection()
        terminal, row = self._document.project.terminal, self._only_row()
        self._heading.setVisible(row is not None)
        self.members.setVisible(row is not None)
        if row is None:
            return
        self.members.blockSignals(True)
        if tuple(self.members.item(y).text() for y in range(self.members.count())) != terminal.yard_names:
            self.members.clear()
            self.members.addItems(terminal.yard_names)
        for y, name in enumerate(terminal.yard_names):
            inside = name in self._model.value(row, "yards")
            self.members.item(y).setCheckState(Qt.CheckState.Checked if inside else Qt.CheckState.Unchecked)
        self.members.blockSignals(False)

    def _toggle(self, item: QListWidgetItem) -> None:
        terminal = self._document.project.terminal
        map_menu.toggle_group(self._commands, terminal, [item.text()], self.table.selected_rows()[0])
