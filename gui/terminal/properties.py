"""The terminal's properties: a tab for each of its lists, and one for its single figures."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import (
    QHBoxLayout,
    QListView,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from quayplan.core.i18n import _
from quayplan.core.project.input_findings import Finding
from quayplan.core.project.terminal_edits import use_even_shifts
from quayplan.gui.controls import button, menu_button, scrolling
from quayplan.gui.document import Document
from quayplan.gui.editing.marks import tab_icon
from quayplan.gui.editing.table import EditTable, shortcut_action
from quayplan.gui.terminal import map_menu
from quayplan.gui.terminal.commands import GROUPS, TerminalCommands
from quayplan.gui.terminal.general import GeneralForm
from quayplan.gui.terminal.sheets import Sheet, SheetModel, sheets
from quayplan.gui.widgets import label


class Properties(QTabWidget):
    def __init__(self, document: Document, commands: TerminalCommands) -> None:
        super().__init__(usesScrollButtons=False)  # so that it is always wide enough for every tab
        self.tabs: dict[str, SheetTab] = {}
        for sheet in sheets(document):
            self.tabs[sheet.key] = (GroupsTab if sheet.key == GROUPS else SheetTab)(document, sheet, commands)
            self.addTab(self.tabs[sheet.key], sheet.title)
        self.general = GeneralForm(document)
        self._general_area = scrolling(self.general)
        self.addTab(self._general_area, _("General"))

    def refresh(self, findings: Sequence[Finding]) -> None:
        self.general.refresh()
        for key, tab in self.tabs.items():
            tab.refresh([finding for finding in findings if finding.table == key])
        for index, key in enumerate([*self.tabs, ""]):
            self.setTabIcon(index, tab_icon([finding for finding in findings if finding.table == key]))

    def show_record(self, key: str, index: int, field: str | None = None) -> EditTable:
        self.setCurrentWidget(self.tabs[key])
        self.tabs[key].table.go_to(index, field)
        return self.tabs[key].table

    def show_finding(self, finding: Finding) -> None:
        if finding.table:
            self.show_record(finding.table, finding.index, finding.field).setFocus()
        else:
            self.setCurrentWidget(self._general_area)
            self._general_area.ensureWidgetVisible(self.general.entries[finding.field])
            self.general.entries[finding.field].setFocus()


class SheetTab(QWidget):
    def __init__(self, document: Document, sheet: Sheet, commands: TerminalCommands) -> None:
        super().__init__()
        self._document, self._key, self._commands = document, sheet.key, commands
        self._model = SheetModel(document, sheet)
        self.table = EditTable(self._model, sheet.title)
        self.buttons = self._make_buttons()
        row = QHBoxLayout()
        for made in self.buttons.values():
            row.addWidget(made)
        row.addStretch()
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 6, 0, 0)
        self._column.addWidget(label(sheet.about, "muted", wrap=True))
        self._column.addLayout(row)
        self._column.addWidget(self.table, 3)
        self.table.verticalHeader().setVisible(sheet.key != "equipment")
        self.table.selectionModel().selectionChanged.connect(self._follow_selection)

    def _make_buttons(self) -> dict[str, QPushButton]:
        key, commands = self._key, self._commands
        if key == "equipment":
            return {}
        if key == "yards":
            add = menu_button(_("Add"), lambda menu: map_menu.add_yard_kinds(menu, commands))
        else:
            add = button(_("Add"), lambda: commands.add(key))
        buttons = {"add": add, "remove": button(_("Remove"), self._remove)}
        shortcut_action(self.table, _("Remove"), QKeySequence.StandardKey.Delete, self._remove)
        if key in ("berths", "yards"):
            buttons["earlier"] = button(_("Move up"), lambda: self._move(-1))
            buttons["later"] = button(_("Move down"), lambda: self._move(1))
        if key == "shifts":
            buttons["two"] = button(_("Use 2 × 12 h"), lambda: self._use_shifts(2))
            buttons["three"] = button(_("Use 3 × 8 h"), lambda: self._use_shifts(3))
        return buttons

    def _remove(self) -> None:
        self._commands.remove(self._key, self.table.selected_rows())

    def _move(self, step: int) -> None:
        self._commands.move(self._key, self.table.selected_rows()[0], step)

    def _use_shifts(self, number: int) -> None:
        self._commands.run(_("Change shifts"), lambda project: use_even_shifts(project, number))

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
        terminal, rows = self._document.project.terminal, self.table.selected_rows()
        one = len(rows) == 1 and rows[0] < len(terminal.yard_crane_groups)
        self._heading.setVisible(one)
        self.members.setVisible(one)
        if not one:
            return
        self.members.blockSignals(True)
        if tuple(self.members.item(y).text() for y in range(self.members.count())) != terminal.yard_names:
            self.members.clear()
            self.members.addItems(terminal.yard_names)
        for y, name in enumerate(terminal.yard_names):
            inside = name in terminal.yard_crane_groups[rows[0]].yards
            self.members.item(y).setCheckState(Qt.CheckState.Checked if inside else Qt.CheckState.Unchecked)
        self.members.blockSignals(False)

    def _toggle(self, item: QListWidgetItem) -> None:
        terminal = self._document.project.terminal
        map_menu.toggle_group(self._commands, terminal, [item.text()], self.table.selected_rows()[0])
