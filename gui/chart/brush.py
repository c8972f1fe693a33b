"""A painter with the few strokes that the chart and the grid are made of."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFont, QFontMetricsF, QPainter, QPen

from quayplan.gui.colours import colours

LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
CENTRE = Qt.AlignmentFlag.AlignCenter

Colour = str | QColor


def tint(colour: str, strength: float) -> QColor:
    """A see-through colour, to lay over the surface."""
    tinted = QColor(colour)
    tinted.setAlphaF(strength)
    return tinted


class Face:
    """A font with its measures."""

    def __init__(self, base: QFont, scale: float = 1.0, *, bold: bool = False) -> None:
        self.font = QFont(base)
        self.font.setBold(bold)
        if base.pointSizeF() > 0:
            self.font.setPointSizeF(base.pointSizeF() * scale)
        self.metrics = QFontMetricsF(self.font)

    def width(self, text: str) -> float:
        return self.metrics.horizontalAdvance(text)


@lru_cache(maxsize=8)
def _faces(font: QFont) -> tuple[Face, Face, Face, Face]:
    return Face(font), Face(font, bold=True), Face(font, 0.88), Face(font, 0.88, bold=True)


class Brush:
    def __init__(self, painter: QPainter, font: QFont) -> None:
        self.painter, self.theme = painter, colours()
        self.plain, self.bold, self.small, self.small_bold = _faces(QFont(font))

    @contextmanager
    def inside(self, rect: QRectF) -> Iterator[None]:
        self.painter.save()
        self.painter.setClipRect(rect, Qt.ClipOperation.IntersectClip)
        try:
            yield
        finally:
            self.painter.restore()

    def fill(self, rect: QRectF, colour: Colour) -> None:
        self.painter.fillRect(rect, QColor(colour))

    def hatch(self, rect: QRectF, colour: Colour) -> None:
        self.painter.fillRect(rect, QBrush(QColor(colour), Qt.BrushStyle.BDiagPattern))

    def line(self, x1: float, y1: float, x2: float, y2: float, colour: Colour, width: float = 1) -> None:
        self.painter.setPen(QPen(QColor(colour), width, c=Qt.PenCapStyle.FlatCap))
        self.painter.drawLine(QPointF(x1, y1), QPointF(x2, y2))

    def box(
        self,
        rect: QRectF,
        fill: Colour | None,
        edge: Colour | None,
        width: float = 1,
        *,
        dashed: bool = False,
    ) -> None:
        """A rounded rectangle whose edge lies inside `rect`."""
        style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
        self.painter.setPen(QPen(QColor(edge), width, style) if edge else Qt.PenStyle.NoPen)
        self.painter.setBrush(QColor(fill) if fill else Qt.BrushStyle.NoBrush)
        inset = width / 2 if edge else 0
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing, True)
        self.painter.drawRoundedRect(QRectF(rect.toRect()).adjusted(inset, inset, -inset, -inset), 3, 3)
        self.painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)

    def text(
        self, rect: QRectF, text: str, colour: Colour, face: Face, align: Qt.AlignmentFlag = LEFT
    ) -> None:
        """One line, cut short with an ellipsis where it does not fit."""
        shown = face.metrics.elidedText(text, Qt.TextElideMode.ElideRight, rect.width() + 1)
        if shown != "…":
            self.painter.setFont(face.font)
            self.painter.setPen(QColor(colour))
            self.painter.drawText(rect, align | Qt.TextFlag.TextSingleLine | Qt.TextFlag.TextDontClip, shown)

    def first_that_fits(
        self, rect: QRectF, texts: list[str], colour: Colour, face: Face, align: Qt.AlignmentFlag = CENTRE
    ) -> None:
        """The first of the texts that fits whole, if any does."""
        if fitting := next((text for text in texts if face.width(text) <= rect.width() - 2), None):
            self.text(rect, fitting, colour, face, align)
