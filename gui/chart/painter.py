"""A painter with the few strokes that the chart and the grid are made of."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFont, QFontMetricsF, QPainter, QPen, QStaticText, QTransform

from quayplan.gui.colours import Colours, colours

LEFT, CENTRE, RIGHT = 0.0, 0.5, 1.0  # the share of the spare room that goes before a text
SMALL = 0.88  # of the font's size
_HEAD = 6  # pixels: the length of an arrow's head

Colour = str | QColor
Outline = tuple[tuple[float, float], ...]

_PIN: tuple[Outline, ...] = tuple(
    ((left, top), (right, top), (right, bottom), (left, bottom))
    for left, top, right, bottom in (
        (-3, -6, 3, -4.5),
        (-2, -5, 2, 0),
        (-4, -0.5, 4, 1.5),
        (-0.6, 1, 0.6, 6.5),
    )
)


@lru_cache(maxsize=1024)
def tint(colour: str, strength: float) -> QColor:
    """A see-through colour, to lay over the surface."""
    tinted = QColor(colour)
    tinted.setAlphaF(strength)
    return tinted


def _solid(colour: Colour) -> QColor:
    return tint(colour, 1) if isinstance(colour, str) else colour


@lru_cache(maxsize=64)
def _pen(colour: str, width: float) -> QPen:
    return QPen(QColor(colour), width, c=Qt.PenCapStyle.FlatCap)


@dataclass(frozen=True)
class _Line:
    glyphs: QStaticText
    width: float
    height: float


class CachedFont:
    """A font that remembers how it laid texts out, which is most of the cost of drawing them."""

    def __init__(self, base: QFont, scale: float = 1.0, *, bold: bool = False) -> None:
        self.qt = QFont(base)
        self.qt.setBold(bold)
        if base.pointSizeF() > 0:
            self.qt.setPointSizeF(base.pointSizeF() * scale)
        else:
            self.qt.setPixelSize(round(base.pixelSize() * scale))
        self.laid_out = lru_cache(maxsize=4096)(self._lay_out)

    def width(self, text: str) -> float:
        """Of one line, in pixels."""
        return self.laid_out(text).width

    def elided(self, text: str, width: float) -> str:
        """The text cut to a width, with an ellipsis."""
        return QFontMetricsF(self.qt).elidedText(text, Qt.TextElideMode.ElideRight, width)

    def _lay_out(self, text: str) -> _Line:
        glyphs = QStaticText(" ".join(text.splitlines()))
        glyphs.setTextFormat(Qt.TextFormat.PlainText)
        glyphs.prepare(QTransform(), self.qt)
        return _Line(glyphs, glyphs.size().width(), glyphs.size().height())


class Fonts(NamedTuple):
    """What a `Painter` writes in."""

    plain: CachedFont
    bold: CachedFont
    small: CachedFont
    small_bold: CachedFont


@lru_cache(maxsize=8)
def fonts_of(font: QFont) -> Fonts:
    """The four forms of a widget's font, which keep their laid-out texts between drawings."""
    return Fonts(
        CachedFont(font),
        CachedFont(font, bold=True),
        CachedFont(font, SMALL),
        CachedFont(font, SMALL, bold=True),
    )


class Painter:
    """Draws in the theme's colours and four fonts. `qt` is there for any other stroke."""

    def __init__(self, qt: QPainter, font: QFont, theme: Colours | None = None) -> None:
        self.qt, self.theme = qt, theme or colours()
        self.plain, self.bold, self.small, self.small_bold = fonts_of(QFont(font))

    @contextmanager
    def inside(self, rect: QRectF) -> Iterator[None]:
        """Clip what is drawn meanwhile to a rectangle."""
        self.qt.save()
        self.qt.setClipRect(rect, Qt.ClipOperation.IntersectClip)
        try:
            yield
        finally:
            self.qt.restore()

    def fill(self, rect: QRectF, colour: Colour) -> None:
        """A rectangle with no edge."""
        self.qt.fillRect(rect, _solid(colour))

    def hatch(self, rect: QRectF, colour: Colour) -> None:
        """Slanting lines, for what is past or out of service."""
        self.qt.fillRect(rect, QBrush(QColor(colour), Qt.BrushStyle.BDiagPattern))

    def line(self, x1: float, y1: float, x2: float, y2: float, colour: str, width: float = 1) -> None:
        """A straight line with flat ends."""
        self.qt.setPen(_pen(colour, width))
        self.qt.drawLine(QLineF(x1, y1, x2, y2))

    def arrow(self, x: float, tail: float, tip: float, colour: str) -> None:
        """An upright arrow, with a pale rim so that it shows on any ground."""
        neck = tip + (_HEAD if tail > tip else -_HEAD)
        side = ((0.8, tail), (0.8, neck), (0.75 * _HEAD, neck))
        points = [QPointF(x + dx, y) for dx, y in side] + [QPointF(x, tip)]
        points += [QPointF(x - dx, y) for dx, y in reversed(side)]
        self.qt.setRenderHint(QPainter.RenderHint.Antialiasing, True)
        self.qt.setBrush(_solid(colour))
        for pen in (_pen(self.theme.surface, 2), QPen(Qt.PenStyle.NoPen)):
            self.qt.setPen(pen)
            self.qt.drawPolygon(points)
        self.qt.setRenderHint(QPainter.RenderHint.Antialiasing, False)

    def shapes(self, centre: QPointF, degrees: float, parts: tuple[Outline, ...], colour: str) -> None:
        """Filled polygons, turned about a point."""
        self.qt.save()
        self.qt.setRenderHint(QPainter.RenderHint.Antialiasing)
        self.qt.translate(centre)
        self.qt.rotate(degrees)
        self.qt.setPen(Qt.PenStyle.NoPen)
        self.qt.setBrush(QColor(colour))
        for part in parts:
            self.qt.drawPolygon([QPointF(*point) for point in part])
        self.qt.restore()

    def pin(self, centre: QPointF) -> None:
        """The mark of all that is pinned."""
        self.shapes(centre, 35, _PIN, self.theme.text)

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
        self.qt.setPen(QPen(_solid(edge), width, style) if edge else Qt.PenStyle.NoPen)
        self.qt.setBrush(_solid(fill) if fill else Qt.BrushStyle.NoBrush)
        inset = width / 2 if edge else 0
        self.qt.setRenderHint(QPainter.RenderHint.Antialiasing, True)
        self.qt.drawRoundedRect(QRectF(rect.toRect()).adjusted(inset, inset, -inset, -inset), 3, 3)
        self.qt.setRenderHint(QPainter.RenderHint.Antialiasing, False)

    def text(self, rect: QRectF, text: str, colour: Colour, font: CachedFont, align: float = LEFT) -> None:
        """One line, cut short with an ellipsis where it does not fit."""
        room = rect.width()
        if font.width(text) > room + 1 and len(text := font.elided(text, room + 1)) <= 1:
            return
        line = font.laid_out(text)
        self.qt.setFont(font.qt)
        self.qt.setPen(_solid(colour))
        left, top = rect.left() + align * (room - line.width), rect.center().y() - line.height / 2
        self.qt.drawStaticText(round(left), round(top), line.glyphs)

    def first_that_fits(
        self, rect: QRectF, texts: list[str], colour: Colour, font: CachedFont, align: float = CENTRE
    ) -> None:
        """The first of the texts that fits whole, if any does."""
        if fitting := next((text for text in texts if font.width(text) <= rect.width() - 2), None):
            self.text(rect, fitting, colour, font, align)
