"""One of the terminal's lists as a section of a tab: its heading, its buttons and its table."""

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
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from quayplan.core.i18n import _
from quayplan.core.project.crane_edits import name_cranes
from quayplan.core.project.group_edits import group_by_column, group_by_row
from quayplan.core.project.input_findings import Finding
from quayplan.core.project.shift_edits import shift_minutes, use_even_shifts
from quayplan.core.project.vessel_edits import unlisted_vessels
from quayplan.gui import dialogs
from quayplan.gui.controls import button, menu_button, stacked
from quayplan.gui.document import Document
from quayplan.gui.editing.table import shortcut_action
from quayplan.gui.terminal import map_menu
from quayplan.gui.terminal.commands import TerminalCommands
from quayplan.gui.terminal.sheet import Sheet, SheetModel, SheetTable
from quayplan.gui.widgets import label

_ORDERED_LISTS = ("berths", "yards", "calendar")
_MINUTES_A_DAY = 24 * 60


class Section(QWidget):
    """A sheet with the buttons that its list needs. A button shows only while it can be used.

    An optional list starts folded, as a heading and one sentence, until it has rows or is asked for.
    """

    def __init__(self, document: Document, sheet: Sheet, commands: TerminalCommands) -> None:
        super().__init__()
        self._document = document
        self._sheet = sheet
        self._commands = commands
        self._model = SheetModel(document, sheet)
        self._unfolded_by_user: bool | None = None
        self.table = SheetTable(self._model, sheet.title)
        self.table.verticalHeader().setVisible(sheet.append is not None)
        self.table.selectionModel().selectionChanged.connect(self._follow_selection)
        self.buttons = self._make_buttons() if sheet.append else {}
        self.fold_button = button("", lambda: self.unfold(self._body.isHidden()))
        self.fold_button.setFlat(True)
        self._body = stacked(self.table)
        self._lay_out()
        self.fold_button.setVisible(sheet.is_optional)
        document.replaced.connect(self._forget_folding)

    def _lay_out(self) -> None:
        heading = QHBoxLayout()
        heading.addStrut(self.fold_button.sizeHint().height())  # as high with no button as with some
        heading.addWidget(label(self._sheet.title, "heading"))
        heading.addWidget(self.fold_button)
        heading.addStretch()
        for each in self.buttons.values():
            heading.addWidget(each)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(4)
        column.addLayout(heading)
        column.addWidget(label(self._sheet.about, "muted", wrap=True))
        column.addWidget(self._body)
        column.addStretch()

    def _add_to_body(self, widget: QWidget) -> None:
        """Put a widget under the table."""
        if layout := self._body.layout():
            layout.addWidget(widget)

    def _make_buttons(self) -> dict[str, QPushButton]:
        """Those that come and go with the selection are first, so that the others keep their places."""
        buttons = {}
        if self._sheet.key in _ORDERED_LISTS:
            buttons["earlier"] = button(_("Move up"), lambda: self._move(-1))
            buttons["later"] = button(_("Move down"), lambda: self._move(1))
        buttons["remove"] = button(_("Remove"), self._remove)
        shortcut_action(self.table, _("Remove"), QKeySequence.StandardKey.Delete, self._remove)
        return buttons | self._own_buttons() | {"add": self._add_button()}

    def _own_buttons(self) -> dict[str, QPushButton]:
        return {}

    def _add_button(self) -> QPushButton:
        if self._sheet.key == "yards":
            return menu_button(_("Add"), lambda menu: map_menu.add_yard_kinds(menu, self._commands))
        return button(_("Add"), lambda: self._commands.add(self._sheet.key))

    def _remove(self) -> None:
        self._commands.remove(self._sheet.key, self.table.selected_rows())

    def _move(self, step: int) -> None:
        self._commands.move(self._sheet.key, self.table.selected_rows()[0], step)

    def refresh(self, findings: Sequence[Finding]) -> None:
        """Show the project's rows, with the cells that have findings marked."""
        self._model.refresh()
        self._model.mark(findings)
        self.table.fit_columns()
        self.table.fit_rows()
        self._show_or_fold()
        self._follow_selection()

    def unfold(self, unfolded: bool = True) -> None:
        """Show or hide an optional list's table, until another project is opened."""
        self._unfolded_by_user = unfolded
        if not unfolded:
            self.table.selectionModel().clear()
        self._show_or_fold()

    def _forget_folding(self) -> None:
        self._unfolded_by_user = None

    def _show_or_fold(self) -> None:
        unfolded = self._unfolded_by_user
        if unfolded is None:
            unfolded = not self._sheet.is_optional or bool(
                getattr(self._document.project.terminal, self._sheet.key)
            )
        self._body.setVisible(unfolded)
        self.fold_button.setText(_("Hide") if unfolded else _("Show"))

    def _follow_selection(self) -> None:
        row = self._only_row()
        self._show_button("remove", bool(self.table.selected_rows()))
        for name, step in (("earlier", -1), ("later", 1)):
            if name in self.buttons:
                self._show_button(
                    name, row is not None and self._commands.can_move(self._sheet.key, row, step)
                )

    def _show_button(self, name: str, applies: bool) -> None:
        if name not in self.buttons:
            return
        if not applies and self.buttons[name].hasFocus():
            self.table.setFocus()  # or else the focus would go to whatever comes next on the page
        self.buttons[name].setVisible(applies)

    def _only_row(self) -> int | None:
        """The selected row, if there is just one."""
        rows = self.table.selected_rows()
        return rows[0] if len(rows) == 1 and rows[0] < self._model.rowCount() else None


class ShiftsSection(Section):
    """With the two usual patterns of shifts, each offered unless it is in use."""

    def _own_buttons(self) -> dict[str, QPushButton]:
        return {
            "two": button(_("Use 2 × 12 h"), lambda: self._use_shifts(2)),
            "three": button(_("Use 3 × 8 h"), lambda: self._use_shifts(3)),
        }

    def _use_shifts(self, number: int) -> None:
        self._commands.run(_("Change shifts"), lambda project: use_even_shifts(project, number))

    def refresh(self, findings: Sequence[Finding]) -> None:
        super().refresh(findings)
        shifts = self._document.project.terminal.shifts
        lengths = {shift_minutes(shifts, shift) for shift in shifts}
        self._show_button("two", lengths != {_MINUTES_A_DAY // 2})
        self._show_button("three", lengths != {_MINUTES_A_DAY // 3})


class CranesSection(Section):
    """With a button that names all quay cranes from the first one's name."""

    def _own_buttons(self) -> dict[str, QPushButton]:
        return {"name": button(_("Name them all…"), self._name_cranes)}

    def _name_cranes(self) -> None:
        question = _("The first crane's name. The others are counted on from it.")
        if (first := dialogs.ask_text(self, "Quayplan", question, "QC101")) is not None:
            self._commands.run(_("Name cranes"), partial(name_cranes, first=" ".join(first.split())))


class VesselsSection(Section):
    """Its Add button offers the ships of the schedule."""

    def _add_button(self) -> QPushButton:
        return button(_("Add…"), self._ask_and_add)

    def _ask_and_add(self) -> None:
        dialog = QInputDialog(self)
        dialog.setWindowTitle("Quayplan")
        dialog.setLabelText(_("Choose a ship of the schedule, or type another’s name."))
        dialog.setComboBoxEditable(True)
        names = unlisted_vessels(self._document.project)
        dialog.setComboBoxItems(names)
        dialog.setTextValue(names[0] if names else "")
        if dialog.exec():
            self._commands.add_vessel(" ".join(dialog.textValue().split()))
            if (row := self._only_row()) is not None:  # a new line changes nothing until a figure is typed
                self.table.go_to(row, "max_cranes")
                self.table.setFocus()
        dialog.deleteLater()


class GroupsSection(Section):
    """With the study's two layouts, and a list of the yards to tick those of the selected group."""

    def __init__(self, document: Document, sheet: Sheet, commands: TerminalCommands) -> None:
        super().__init__(document, sheet, commands)
        self.members = QListWidget()
        self.members.setAccessibleName(_("Yards"))
        self.members.setWrapping(True)
        self.members.setResizeMode(QListView.ResizeMode.Adjust)
        self.members.setSpacing(1)
        self.members.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.members.setFixedHeight(5 * self.fontMetrics().lineSpacing())
        self.members.itemChanged.connect(self._toggle)
        self._ticks = stacked(label(_("Yards of the selected group:")), self.members)
        self._add_to_body(self._ticks)

    def _own_buttons(self) -> dict[str, QPushButton]:
        vertical = _("The vertical layout: In1, Out1 and InOut1 share cranes, and so on.")
        horizontal = _("The horizontal layout: the yards of one kind share cranes.")
        return {
            "column": button(_("Group by column"), lambda: self._commands.regroup(group_by_column), vertical),
            "row": button(_("Group by row"), lambda: self._commands.regroup(group_by_row), horizontal),
        }

    def _follow_selection(self) -> None:
        super()._follow_selection()
        terminal = self._document.project.terminal
        row = self._only_row()
        self._ticks.setVisible(row is not None)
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
