"""A study's table on the screen."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, QSize, Qt, Signal
from PySide6.QtGui import QColor, QFont, QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableView

from quayplan.core.studies.table import StudyTable, two_lines
from quayplan.gui.colours import colours
from quayplan.gui.editing.clipboard import block_text
from quayplan.gui.widgets import plain_tooltip

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
Align = Qt.AlignmentFlag
_NO_PARENT = QModelIndex()
_WIDEST = 260  # pixels of a column
_SWATCH = 10  # pixels
_AIR = 4  # pixels that are added to what its text needs


@dataclass(frozen=True)
class Tick:
    """A row's tick box, and the colour that stands for the row in a plot."""

    on: bool
    colour: str


class _Model(QAbstractTableModel):
    renamed = Signal(int, str)
    ticked = Signal(int, bool)

    def __init__(self, view: QTableView, *, renames: bool) -> None:
        super().__init__(view)
        self.table = StudyTable("", (), ())
        self.ticks: Sequence[Tick] = ()
        self._renames = renames

    def rowCount(self, parent: Index = _NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.table.rows) + bool(self.table.total)

    def columnCount(self, parent: Index = _NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.table.headings)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Horizontal and section < len(self.table.headings):
            heading = self.table.headings[section]
            if role == Role.DisplayRole:
                return "\n".join(two_lines(heading.title)).strip()
            if role == Role.TextAlignmentRole:
                return self._alignment(section)
        return None

    def _alignment(self, column: int) -> Align:
        side = Align.AlignLeft if self.table.headings[column].decimals is None else Align.AlignRight
        return side | Align.AlignVCenter

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        row = self.table.all_rows[index.row()]
        heading = self.table.headings[index.column()]
        marked = index.column() in row.marked
        if role in (Role.DisplayRole, Role.EditRole):
            return heading.spell(row.entries[index.column()])
        if index.column() == 0 and index.row() < len(self.ticks):
            tick = self.ticks[index.row()]
            if role == Role.CheckStateRole:
                return Qt.CheckState.Checked if tick.on else Qt.CheckState.Unchecked
            if role == Role.DecorationRole:
                return QColor(tick.colour)
        if role == Role.ToolTipRole and heading.decimals is None:
            return plain_tooltip(heading.spell(row.entries[index.column()]))
        if role == Role.TextAlignmentRole:
            return self._alignment(index.column())
        if role == Role.ForegroundRole and row.tone in ("bad", "muted"):
            return QColor(getattr(colours(), row.tone))
        if role == Role.BackgroundRole and marked:
            return QColor(colours().warning_soft)
        if role == Role.FontRole and (marked or row.tone == "strong"):
            font = QFont()
            font.setBold(True)
            return font
        return None

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        if self.ticks and index.column() == 0:
            return flags | Qt.ItemFlag.ItemIsUserCheckable
        return flags | Qt.ItemFlag.ItemIsEditable if self._renames and index.column() == 0 else flags

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if role == Role.CheckStateRole:
            self.ticked.emit(index.row(), Qt.CheckState(value) == Qt.CheckState.Checked)
        elif value != self.data(index):
            self.renamed.emit(index.row(), value)
        return True


class ResultTable(QTableView):
    """With `renames`, the first column can be typed in. Ctrl+C copies the chosen rows, for Excel."""

    renamed = Signal(int, str)
    ticked = Signal(int, bool)
    rows_selected = Signal()

    def __init__(self, *, renames: bool = False, one_row: bool = False) -> None:
        super().__init__(wordWrap=False)
        self.setTabKeyNavigation(False)
        self._model = _Model(self, renames=renames)
        self._model.renamed.connect(
            self.renamed, Qt.ConnectionType.QueuedConnection
        )  # once the editor closed
        self._model.ticked.connect(self.ticked)
        self.setModel(self._model)
        self.setIconSize(QSize(_SWATCH, _SWATCH))
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        if one_row:
            self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setResizeContentsPrecision(100)
        self.selectionModel().selectionChanged.connect(self.rows_selected)

    @property
    def table(self) -> StudyTable:
        return self._model.table

    def show_table(self, table: StudyTable, ticks: Sequence[Tick] = ()) -> None:
        """The chosen rows stay chosen while the number of rows is the same. `ticks` has one for each row."""
        self._model.ticks = ticks
        self.viewport().update()
        if table == self.table:
            return
        if (len(table.all_rows), table.headings) == (len(self.table.all_rows), self.table.headings):
            self._model.table = table
            self._model.layoutChanged.emit()
        else:
            self._model.beginResetModel()
            self._model.table = table
            self._model.endResetModel()
        header = self.horizontalHeader()
        header.setStretchLastSection(False)
        header.resizeSections(QHeaderView.ResizeMode.ResizeToContents)
        for column in range(len(table.headings) - 1):
            header.resizeSection(column, min(header.sectionSize(column) + _AIR, _WIDEST))
        header.setStretchLastSection(bool(table.headings) and table.headings[-1].decimals is None)

    def selected_rows(self) -> list[int]:
        return sorted(index.row() for index in self.selectionModel().selectedRows())

    def minimumSizeHint(self) -> QSize:
        return QSize(160, 150)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not event.matches(QKeySequence.StandardKey.Copy):
            super().keyPressEvent(event)
            return
        lines = [[heading.title for heading in self.table.headings]]
        lines += [self.table.spelt(self.table.all_rows[row]) for row in self.selected_rows()]
        QGuiApplication.clipboard().setText(block_text(lines))
