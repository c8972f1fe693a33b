"""A list whose long texts wrap."""

from collections.abc import Sequence

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRect, QSize, Qt
from PySide6.QtGui import QFont, QFontMetrics, QResizeEvent
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem, QTreeWidget, QTreeWidgetItem


class WrappingTree(QTreeWidget):
    """The last column takes the room that the others leave."""

    def __init__(self, name: str, titles: Sequence[str]) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setWordWrap(True)
        self.setRootIsDecorated(False)
        self.setAlternatingRowColors(True)
        self.setHeaderLabels(list(titles))
        self.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.setVerticalScrollMode(QTreeWidget.ScrollMode.ScrollPerPixel)
        self.setItemDelegate(_Wrapping(self))
        self.header().setSectionsMovable(False)
        self.header().sectionResized.connect(self.scheduleDelayedItemsLayout)

    def add_row(self, texts: Sequence[str], numeric: int | None = None) -> QTreeWidgetItem:
        item = QTreeWidgetItem(self, list(texts))
        if numeric is not None:
            self.align_right(item, numeric)
        return item

    def align_right(self, item: QTreeWidgetItem, *columns: int) -> None:
        """For numbers. The columns' titles follow."""
        for column in columns:
            for each in (item, self.headerItem()):
                each.setTextAlignment(column, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)

    def embolden(self, item: QTreeWidgetItem, *columns: int) -> None:
        for column in columns:
            item.setFont(column, self._bold())

    def _bold(self) -> QFont:
        font = QFont(self.font())
        font.setBold(True)
        return font

    def fit_columns(self, widest: int = 220) -> None:
        items = [self.headerItem(), *(self.topLevelItem(row) for row in range(self.topLevelItemCount()))]
        metrics = QFontMetrics(self._bold())
        for column in range(self.columnCount() - 1):
            width = max(metrics.size(0, item.text(column)).width() for item in items if item)
            self.setColumnWidth(column, min(width + 24, widest))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.scheduleDelayedItemsLayout()


class _Wrapping(QStyledItemDelegate):
    """A tree does not tell its delegate how wide a column is, so wrapped rows would be cut off."""

    def __init__(self, tree: QTreeWidget) -> None:
        super().__init__(tree)
        self._tree = tree

    def initStyleOption(
        self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        super().initStyleOption(option, index)
        if option.displayAlignment & Qt.AlignmentFlag.AlignRight:  # or a number runs into the next text
            option.text += "\N{NO-BREAK SPACE}"

    def sizeHint(self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex) -> QSize:
        width = self._tree.columnWidth(index.column())
        metrics = QFontMetrics(index.data(Qt.ItemDataRole.FontRole) or self._tree.font())
        room = QRect(0, 0, max(width - 14, 20), 0)
        return QSize(
            width, metrics.boundingRect(room, Qt.TextFlag.TextWordWrap, index.data() or " ").height() + 8
        )
