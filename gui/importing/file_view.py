"""The file as it is, with a drop-down over each column that says what the column became."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QEvent, QSize, Qt, Signal
from PySide6.QtGui import QColor, QFont, QFontMetrics
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableView

from quayplan.core.i18n import _
from quayplan.core.reading.cells.cell import cell_text, column_letter
from quayplan.core.reading.common.roles import Role
from quayplan.core.reading.reading import Reading
from quayplan.gui.colours import colours
from quayplan.gui.importing.tables import RIGHT, ROOT, Index, Picker, make_compact
from quayplan.gui.widgets import plain_tooltip

_WIDEST = 220  # pixels


class _FileModel(QAbstractTableModel):
    def __init__(self, reading: Reading) -> None:
        super().__init__()
        self.show(reading)

    def show(self, reading: Reading) -> None:
        self.beginResetModel()
        self.reading = reading
        self._taken = {row - 1 for row in reading.call_rows}
        self._left_out = {row.row - 1: row for row in reading.schedule.left_out}
        self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.reading.table.grid.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.reading.roles)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> Any:
        if orientation == Qt.Orientation.Horizontal:
            return None
        if role == Qt.ItemDataRole.DisplayRole:
            return f"✕ {section + 1}" if section in self._left_out else str(section + 1)
        return RIGHT if role == Qt.ItemDataRole.TextAlignmentRole else None

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        table, row, column = self.reading.table, index.row(), index.column()
        in_header = table.top <= row < table.below
        if role == Qt.ItemDataRole.DisplayRole:
            return cell_text(table.grid.cell(row, column))[:200]
        if role == Qt.ItemDataRole.TextAlignmentRole:
            return RIGHT if isinstance(table.grid.cell(row, column), int | float) else None
        if role == Qt.ItemDataRole.ToolTipRole:
            left_out = self._left_out.get(row)
            return plain_tooltip(str(left_out.cause) if left_out else self.data(index))
        if role == Qt.ItemDataRole.BackgroundRole and (in_header or row in self._left_out):
            return QColor(colours().accent_soft if in_header else colours().bad_soft)
        if role == Qt.ItemDataRole.ForegroundRole:
            counts = in_header or row in self._taken or row in self._left_out
            return None if counts and self.reading.roles[column] else QColor(colours().muted)
        if role == Qt.ItemDataRole.FontRole and (in_header or (row, column) in table.grid.struck):
            font = QFont()
            font.setBold(in_header)
            font.setStrikeOut((row, column) in table.grid.struck)
            return font
        return None


class _PickerHeader(QHeaderView):
    def sizeHint(self) -> QSize:
        return QSize(super().sizeHint().width(), self.fontMetrics().height() + 18)


class FileView(QTableView):
    role_chosen = Signal(int, object)  # a column, and its Role or None

    def __init__(self, reading: Reading) -> None:
        super().__init__()
        self._model = _FileModel(reading)
        self._pickers: dict[int, Picker] = {}  # made as their columns come into view
        self.setHorizontalHeader(_PickerHeader(Qt.Orientation.Horizontal, self))
        self.setModel(self._model)
        make_compact(self)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.horizontalHeader().sectionResized.connect(self._place_pickers)
        self.horizontalHeader().geometriesChanged.connect(self._place_pickers)
        self._fit_columns()

    def show_reading(self, reading: Reading) -> None:
        before, scrolled = self._model.reading, self.horizontalScrollBar().value()
        self._model.show(reading)
        for column, picker in self._pickers.items():
            self._fill(picker, column)
        self._fit_columns()
        same = before.table.grid is reading.table.grid
        self.horizontalScrollBar().setValue(scrolled if same else 0)
        self._place_pickers()

    def go_to_row(self, number: int) -> None:
        index = self._model.index(number - 1, max(0, self.columnAt(0)))
        self.setCurrentIndex(index)
        self.scrollTo(index, QAbstractItemView.ScrollHint.PositionAtCenter)

    def picker(self, column: int) -> Picker:
        if column not in self._pickers:
            picker = self._pickers[column] = Picker()
            picker.setParent(self.horizontalHeader().viewport())
            picker.setAccessibleName(_("Column {letter}").format(letter=column_letter(column)))
            picker.activated.connect(lambda _index: self.role_chosen.emit(column, picker.value))
            self._fill(picker, column)
        return self._pickers[column]

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        self._place_pickers()

    def event(self, event: QEvent) -> bool:
        done = super().event(event)
        if event.type() in (QEvent.Type.Show, QEvent.Type.Resize):
            self._place_pickers()
        return done

    def _fill(self, picker: Picker, column: int) -> None:
        roles = self._model.reading.roles
        role = roles[column] if column < len(roles) else None
        picker.offer([(_("Not used"), None), *((option.label, option) for option in Role)], role)
        font = picker.font()
        font.setBold(role is not None)
        picker.setFont(font)
        picker.view().setMinimumWidth(picker.view().sizeHintForColumn(0) + 24)

    def _fit_columns(self) -> None:
        """Unused columns stay narrow, so that more of the used ones are in view."""
        reading, bold = self._model.reading, self.font()
        bold.setBold(True)
        metrics, table = QFontMetrics(bold), reading.table
        rows = range(table.top, min(table.below + 20, len(table.grid.rows)))
        for column, role in enumerate(reading.roles):
            texts = (cell_text(table.grid.cell(row, column))[:40] for row in rows) if role else ()
            content = max((metrics.horizontalAdvance(text) + 14 for text in texts), default=0)
            choice = metrics.horizontalAdvance(role.label if role else _("Not used")) + 44
            self.setColumnWidth(column, max(min(content, _WIDEST), choice))

    def _place_pickers(self) -> None:
        header = self.horizontalHeader()
        last = header.logicalIndexAt(header.viewport().width() - 1)
        in_view = range(max(0, header.logicalIndexAt(0)), header.count() if last < 0 else last + 1)
        for column in {*in_view, *self._pickers}:
            picker = self.picker(column)
            if column in in_view:
                left, width = header.sectionViewportPosition(column), header.sectionSize(column)
                picker.setGeometry(left + 1, 2, width - 3, header.height() - 5)
            picker.setVisible(column in in_view)
