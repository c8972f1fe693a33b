"""A table's heading in two lines: each group's name over its columns."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QFont, QPainter, QPaintEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from quayplan.gui.chart.painter import CENTRE, Painter, fonts_of

_MOST_SPARE = 40  # pixels that a column may gain in a wide window


@dataclass(frozen=True)
class Group:
    """A heading over some columns, with the colour of its underline."""

    name: str
    colour: str
    columns: Sequence[str]


class GroupedHeader(QHeaderView):
    """Two rows of headings: groups, and their columns."""

    def __init__(self, groups: Callable[[], Sequence[Group]], table: QTableView) -> None:
        super().__init__(Qt.Orientation.Horizontal, table)
        self._groups = groups
        self._table = table
        self.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.setMinimumSectionSize(1)

    def sizeHint(self) -> QSize:
        return QSize(0, 2 * self.fontMetrics().height() + 2)

    def least_widths(self, contents: Sequence[int]) -> list[int]:
        """For each column, room for its contents and its names."""
        small = fonts_of(QFont(self.font())).small
        longest = 8 * self.fontMetrics().height()
        names = (
            max(
                min(math.ceil(small.width(column)) + 5, longest),
                (self.fontMetrics().horizontalAdvance(group.name) + 16) // len(group.columns),
            )
            for group in self._groups()
            for column in group.columns
        )
        return list(map(max, contents, names))

    def fit(self, contents: Sequence[int]) -> None:
        """Give each column its least width, and a share of what is left."""
        widths = self.least_widths(contents)
        spare = min(max(0, self._table.viewport().width() - sum(widths)) // len(widths), _MOST_SPARE)
        for column, width in enumerate(widths):
            self.resizeSection(column, width + spare)
        self.viewport().update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as qt:
            painter = Painter(qt, self.font())
            half = self.height() / 2
            theme = painter.theme
            whole = QRectF(self.viewport().rect())
            sections = iter(range(self.count()))
            painter.fill(whole, theme.band)
            for group in self._groups():
                above = QRectF()
                for name, c in zip(group.columns, sections, strict=False):
                    rect = QRectF(self.sectionViewportPosition(c), half, self.sectionSize(c), half)
                    painter.text(rect, name, theme.text, painter.small, CENTRE)
                    painter.line(rect.right() - 1, half, rect.right() - 1, whole.bottom(), theme.line)
                    above = above.united(rect.translated(0, -half))
                painter.line(above.left() + 3, half, above.right() - 4, half, group.colour, 2)
                painter.text(above.intersected(whole), group.name, theme.text, painter.small_bold, CENTRE)
            painter.line(0, whole.bottom() - 1, whole.right(), whole.bottom() - 1, theme.line)
