"""Draws a page, for the preview, the printer and PDF alike."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen, QTextOption

from quayplan.core.export import style
from quayplan.core.export.page import COLUMNS, Row
from quayplan.core.export.style import Cell
from quayplan.gui.chart.crane_page import paper_font

# Lengths are in tenths of a point, because Qt's font sizes in pixels are whole numbers.
_POINT = 10
A4 = QSizeF(595 * _POINT, 842 * _POINT)
_MARGIN, _FOOTER, _PAD = 36 * _POINT, 16 * _POINT, 3 * _POINT
_NARROWER = 0.95  # screen fonts are wider than Excel's
_BESIDE_A_CHART = 0.4  # the share of a chart's page that its title and its key may take
_SMALLEST_WORD = 0.6  # of its size
_SMALLEST_LINE = 0.8  # a line that would have to be set smaller than this is wrapped
_CLOSE_ENOUGH = 0.03  # to the largest scale that fits
_ALIGN = {
    "left": Qt.AlignmentFlag.AlignLeft,
    "center": Qt.AlignmentFlag.AlignHCenter,
    "right": Qt.AlignmentFlag.AlignRight,
}


@dataclass(frozen=True)
class Page:
    rows: list[Row]
    footer: str
    chart: Callable[[QPainter, QRectF], None] | None = None  # draws in the room under the rows
    key: Sequence[Row] = ()  # under the chart

    @property
    def size(self) -> QSizeF:
        """A chart lies on its side."""
        return A4.transposed() if self.chart else A4


def paint_page(painter: QPainter, paper: QRectF, page: Page) -> None:
    """Fill the paper, whatever its size and whichever way it lies. Many rows are shrunk until they fit."""
    painter.save()
    size, room = page.size, paper.size()
    painter.translate(paper.center())
    if (size.width() > size.height()) != (room.width() > room.height()):
        painter.rotate(-90)
        room = room.transposed()
    scale = min(room.width() / size.width(), room.height() / size.height())
    painter.scale(scale, scale)
    painter.translate(_MARGIN - size.width() / 2, _MARGIN - size.height() / 2)
    width, height = size.width() - 2 * _MARGIN, size.height() - 2 * _MARGIN - _FOOTER
    _paint_text(painter, QRectF(0, height, width, _FOOTER), Cell(page.footer, style.MUTED))

    rows = [*page.rows, *page.key]
    shrink = _shrink(painter, rows, width, height * _BESIDE_A_CHART if page.chart else height)
    painter.scale(shrink, shrink)
    width /= shrink
    top = _paint_rows(painter, page.rows, 0.0, width)
    if page.chart:
        bottom = height / shrink - sum(_height(painter, row, width) for row in page.key)
        page.chart(painter, QRectF(0, top, width, bottom - top))
        _paint_rows(painter, page.key, bottom, width)
    painter.restore()


def _paint_rows(painter: QPainter, rows: Sequence[Row], top: float, width: float) -> float:
    """Returns where they end."""
    for row in rows:
        row_height = _height(painter, row, width)
        for cell, left, cell_width in _placed(row, width):
            box = QRectF(left, top, cell_width, row_height)
            _paint_box(painter, box, cell)
            _paint_text(painter, box.adjusted(_PAD, 0, -_PAD, 0), cell)
        top += row_height
    return top


def _shrink(painter: QPainter, rows: list[Row], width: float, height: float) -> float:
    """About the largest scale at which the rows fit. Smaller type wraps less, so it is found by halving."""

    def needed(scale: float) -> float:
        return scale * sum(_height(painter, row, width / scale) for row in rows)

    fits = min(1.0, height / needed(1.0))
    too_large = 1.0
    while too_large - fits > _CLOSE_ENOUGH:
        middle = (fits + too_large) / 2
        if needed(middle) <= height:
            fits = middle
        else:
            too_large = middle
    return fits


def _placed(row: Row, width: float) -> Iterator[tuple[Cell, float, float]]:
    column = 0
    for cell in row:
        yield cell, width * column / COLUMNS, width * cell.span / COLUMNS
        column += cell.span


def _height(painter: QPainter, row: Row, width: float) -> float:
    height = style.GAP * _POINT
    for cell, _left, cell_width in _placed(row, width):
        line = cell.style.size * _POINT * 1.35
        if isinstance(cell.value, str):
            option = _prepare(painter, cell, cell_width - 2 * _PAD)
            box = painter.boundingRect(QRectF(0, 0, cell_width - 2 * _PAD, 1e6), _lines(cell), option)
            line = max(line, box.height())
        height = max(height, line + 4 * _POINT)
    return height


def _paint_box(painter: QPainter, box: QRectF, cell: Cell) -> None:
    if cell.style.fill:
        painter.fillRect(box, QColor(f"#{cell.style.fill}"))
    if cell.style.ruled:
        painter.setPen(QPen(QColor(f"#{style.RULE}"), 0.7 * _POINT))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(box)


def _paint_text(painter: QPainter, box: QRectF, cell: Cell) -> None:
    painter.drawText(box, _lines(cell), _prepare(painter, cell, box.width()))


def _prepare(painter: QPainter, cell: Cell, width: float) -> QTextOption:
    """A number that is too wide is set smaller, and so is a line or a word, unless it would be too small."""
    is_text, size = isinstance(cell.value, str), cell.style.size * _POINT * _NARROWER
    font = paper_font(round(size))
    font.setBold(cell.style.bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    advance = QFontMetricsF(font).horizontalAdvance
    needed = max(map(advance, cell.shown.split("\n"))) + _POINT
    if is_text and width < _SMALLEST_LINE * needed:
        needed = max(map(advance, cell.shown.split()), default=0) + _POINT
    if needed > width and (not is_text or width / needed >= _SMALLEST_WORD):
        font.setPixelSize(max(1, int(size * width / needed)))
    painter.setFont(font)
    painter.setPen(QColor(f"#{cell.style.colour}"))
    option = QTextOption(_ALIGN[cell.align] | Qt.AlignmentFlag.AlignVCenter)
    wrapping = QTextOption.WrapMode
    option.setWrapMode(wrapping.WrapAtWordBoundaryOrAnywhere if is_text else wrapping.NoWrap)
    return option


def _lines(cell: Cell) -> str:
    return cell.shown.replace("\n", "\N{LINE SEPARATOR}")
