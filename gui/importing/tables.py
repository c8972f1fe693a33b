"""The plain parts that the import's views are made of."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QAbstractItemView, QComboBox, QTableView

from quayplan.gui.widgets import plain_tooltip

Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class Picker(QComboBox):
    """A drop-down of Python values. `activated` tells of the user's choices only."""

    def __init__(self) -> None:
        super().__init__()
        self._values: list[Any] = []
        self.setMaxVisibleItems(20)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def offer(self, options: Iterable[tuple[str, Any]], current: Any) -> None:
        listed = list(options)
        self._values = [value for _text, value in listed]
        if [self.itemText(index) for index in range(self.count())] != [text for text, _value in listed]:
            self.clear()
            self.addItems([text for text, _value in listed])
        self.setCurrentIndex(self._values.index(current) if current in self._values else -1)

    @property
    def value(self) -> Any:
        return self._values[self.currentIndex()] if self.currentIndex() >= 0 else None

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # scrolling past a choice must not change it


class _TextModel(QAbstractTableModel):
    def __init__(self, headers: Sequence[str], numbers: Sequence[int]) -> None:
        super().__init__()
        self._headers, self._numbers = headers, numbers
        self._count = 0
        self._texts: Callable[[int], Sequence[str]] = lambda _row: ()

    def show(self, count: int, texts: Callable[[int], Sequence[str]]) -> None:
        self.beginResetModel()
        self._count, self._texts = count, texts
        self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self._count

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self._headers)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            return None
        if role == Qt.ItemDataRole.TextAlignmentRole:
            return (
                RIGHT
                if section in self._numbers
                else Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
            )
        return self._headers[section] if role == Qt.ItemDataRole.DisplayRole else None

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.DisplayRole:
            return self._texts(index.row())[index.column()]
        if role == Qt.ItemDataRole.ToolTipRole:
            return plain_tooltip(self._texts(index.row())[index.column()])
        return (
            RIGHT if role == Qt.ItemDataRole.TextAlignmentRole and index.column() in self._numbers else None
        )


class TextTable(QTableView):
    """Rows to read. Their texts are made when they come into view, so thousands cost nothing."""

    def __init__(self, headers: Sequence[str], numbers: Sequence[int] = ()) -> None:
        super().__init__()
        self._model = _TextModel(headers, numbers)
        self.setModel(self._model)
        make_compact(self)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.verticalHeader().hide()
        self.horizontalHeader().setStretchLastSection(len(headers) - 1 not in numbers)

    def show_rows(self, count: int, texts: Callable[[int], Sequence[str]]) -> None:
        self._model.show(count, texts)
        metrics = self.fontMetrics()
        rows = [texts(row) for row in range(min(count, 40))]
        for column in range(self._model.columnCount() - self.horizontalHeader().stretchLastSection()):
            widest = max((metrics.horizontalAdvance(row[column]) for row in rows), default=0)
            self.setColumnWidth(
                column, max(min(widest, 260) + 24, self.horizontalHeader().sectionSizeHint(column))
            )


def make_compact(view: QTableView) -> None:
    view.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
    view.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
    view.setTabKeyNavigation(False)
    view.setWordWrap(False)
    view.horizontalHeader().setHighlightSections(False)
    view.verticalHeader().setDefaultSectionSize(view.fontMetrics().height() + 8)
