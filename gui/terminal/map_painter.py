"""Draws the map: water and ships, the quay and its cranes, the road, the yard blocks and their groups."""

import math
from collections.abc import Collection, Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPainterPath, QPen

from quayplan.core.i18n import _
from quayplan.core.model.terminal import YardKind
from quayplan.gui.colours import colours
from quayplan.gui.terminal.labels import MapLabels, PlaceLabel, kind_name
from quayplan.gui.terminal.map_layout import Fonts, Item, MapLayout, Part
from quayplan.gui.terminal.outlines import Outline, tag_text
from quayplan.gui.terminal.rail import CRANE_HEIGHT, fitting_names

Align = Qt.AlignmentFlag
_DASHES = (Qt.PenStyle.SolidLine, Qt.PenStyle.DashLine, Qt.PenStyle.DotLine, Qt.PenStyle.DashDotLine)
_CRANE_PITCH, _LEAST_PITCH = 16, 11


def _tint(colour: str, opacity: float) -> QColor:
    tint = QColor(colour)
    tint.setAlphaF(opacity)
    return tint


class MapPainter:
    """Draws a laid-out map in the theme's colours."""

    def __init__(self, painter: QPainter, layout: MapLayout, fonts: Fonts) -> None:
        self._p, self._layout, self._fonts, self._c = painter, layout, fonts, colours()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def draw(self, labels: MapLabels, marked: Collection[Item]) -> None:
        """`marked` items are selected, or are about to take a drop."""
        layout = self._layout
        self._ground(labels.lane)
        for b, (label, rect) in enumerate(zip(labels.berths, layout.berths, strict=True)):
            self._berth(label, rect, first=b == 0, marked=Item(Part.BERTH, b) in marked)
        self._rail(labels, {item.index for item in marked if item.part == Part.CRANE})
        for kind, rect in layout.rows:
            self._text(rect, [kind_name(kind)], self._fonts.small, self._c.muted, Align.AlignRight)
        for g, outline in enumerate(layout.outlines):
            self._outline(outline, self._group_colour(g, labels), Item(Part.GROUP, g) in marked)
        for y, (yard, label) in enumerate(zip(labels.terminal.yards, labels.yards, strict=True)):
            self._yard(label, yard.kind, layout.yards[y], Item(Part.YARD, y) in marked)
        for g, outline in enumerate(layout.outlines):
            for tag in outline.tags:
                self._tag(tag.rect, tag.text, self._group_colour(g, labels), Item(Part.GROUP, g) in marked)
        for item, rect in layout.tray:
            if item.part == Part.GROUP:
                text = tag_text(labels.groups[item.index], QFontMetricsF(self._fonts.small), rect.width())
                self._tag(rect, text, self._group_colour(item.index, labels), item in marked)
            else:
                self._drop_target(item, rect, item in marked)

    def draw_focus(self, rect: QRectF) -> None:
        self._box(rect.adjusted(3, 3, -3, -3), None, QPen(QColor(self._c.text), 1, Qt.PenStyle.DotLine), 2)

    def draw_insertion(self, line: QLineF) -> None:
        self._p.setPen(QPen(QColor(self._c.accent), 4, c=Qt.PenCapStyle.RoundCap))
        self._p.drawLine(line)

    def draw_carried(self, point: QPointF, text: str) -> None:
        """What a drop here would do, beside the pointer."""
        room = self._layout.water.width()
        width = min(QFontMetricsF(self._fonts.small).horizontalAdvance(text) + 20, room)
        left = max(0.0, min(point.x() + 12, room - width))
        height = self._fonts.line + 8
        self._tag(QRectF(left, max(0.0, point.y() - height - 8), width, height), text, self._c.accent, True)

    def _ground(self, lane_text: str) -> None:
        p, c, layout = self._p, self._c, self._layout
        p.fillRect(layout.water, QColor(c.accent_soft))
        p.fillRect(layout.quay, QColor(c.band))
        p.fillRect(layout.lane, _tint(c.line, 0.6))
        p.setPen(QPen(QColor(c.muted), 2))
        p.drawLine(layout.quay.topLeft(), layout.quay.topRight())
        middle = layout.lane.center()
        half = QFontMetricsF(self._fonts.small).horizontalAdvance(lane_text) / 2 + 14
        if half < middle.x():
            p.setPen(QPen(_tint(c.muted, 0.55), 1.5, Qt.PenStyle.DashLine))
            p.drawLine(QLineF(middle.x() - half, middle.y(), 0, middle.y()))
            p.drawLine(QLineF(middle.x() + half, middle.y(), layout.lane.right(), middle.y()))
        self._text(layout.lane, [lane_text, " ".join(lane_text.split())], self._fonts.small, c.text)

    def _berth(self, label: PlaceLabel, rect: QRectF, *, first: bool, marked: bool) -> None:
        p, c = self._p, self._c
        if marked:
            whole = rect.adjusted(2, 3 - self._layout.water.height(), -2, -2)
            self._box(whole, _tint(c.accent, 0.12), QPen(QColor(c.accent), 2), 4)
        if not first:
            p.setPen(QPen(QColor(c.line), 1.5))
            p.drawLine(rect.topLeft() + QPointF(0, 2), rect.bottomLeft())
        if label.ship:
            self._ship(label, rect)
        drawn = min(label.cranes, int((rect.width() - 16) / _CRANE_PITCH))
        pitch = min(2.0 * _CRANE_PITCH, (rect.width() - 16) / max(drawn, 1))
        for n in range(drawn):
            self._quay_crane(QPointF(round(rect.center().x() + (n - (drawn - 1) / 2) * pitch), rect.top()))
        above = self._layout.cranes[0].height() if self._layout.cranes else CRANE_HEIGHT
        self._caption(label, rect.adjusted(6, above + 1, -6, 0), Align.AlignHCenter)

    def _rail(self, labels: MapLabels, marked: Collection[int]) -> None:
        """Cranes that are too close together to be told apart are thinned out."""
        c, small, last = self._c, self._fonts.small, -math.inf
        names = [label.name for label in labels.cranes]
        for n, (name, rect) in enumerate(
            zip(fitting_names(names, self._layout.cranes, small), self._layout.cranes, strict=True)
        ):
            if n in marked:
                self._box(rect.adjusted(0, -7, 0, 1), _tint(c.accent, 0.2), QPen(QColor(c.accent), 1.5), 3)
            if rect.left() - last >= _LEAST_PITCH:
                last = rect.left()
                self._quay_crane(QPointF(round(rect.center().x()), rect.top()))
            if rect.height() > CRANE_HEIGHT:
                self._text(rect.adjusted(0, CRANE_HEIGHT - 1, 0, 0), [name], small, c.muted)
        for stretch, rect in self._layout.reaches:
            chosen = any(n in stretch.cranes for n in marked)
            pen = QPen(_tint(c.series[0], 1 if chosen else 0.5), 2 if chosen else 1)
            self._box(rect, _tint(c.series[0], 0.28 if chosen else 0.1), pen, 3)
            ends = dict.fromkeys((names[stretch.cranes[0]], names[stretch.cranes[-1]]))
            self._text(rect, [" – ".join(ends)], small, c.text)

    def _ship(self, label: PlaceLabel, berth: QRectF) -> None:
        c, line = self._c, self._fonts.line
        beam = min(self._layout.water.height() - 7, 2.1 * line)
        length = min(berth.width() - 10, max(berth.width() * 0.84, 9 * line), 22 * line)
        box = QRectF(berth.center().x() - length / 2, berth.top() - beam - 4, length, beam)
        bow = min(beam, length / 5)
        hull = QPainterPath(QPointF(box.left() + 5, box.top()))
        hull.lineTo(box.right() - bow, box.top())
        hull.quadTo(box.right() - bow / 4, box.top(), box.right(), box.center().y())
        hull.quadTo(box.right() - bow / 4, box.bottom(), box.right() - bow, box.bottom())
        hull.lineTo(box.left() + 5, box.bottom())
        hull.quadTo(box.left() - 3, box.center().y(), box.left() + 5, box.top())
        self._p.setPen(QPen(QColor(c.bad if label.alert else c.muted), 1.2))
        self._p.setBrush(QColor(c.bad_soft if label.alert else c.surface))
        self._p.drawPath(hull)
        deck = box.adjusted(6, 0, -bow / 3, -2)
        if length > 8 * line:
            self._box(QRectF(box.left() + 10, box.top() + 5, 7, beam - 10), _tint(c.muted, 0.45), None, 1.5)
            deck.setLeft(box.left() + 20)
        self._text(deck, label.ship, self._fonts.small, c.text)

    def _quay_crane(self, foot: QPointF) -> None:
        """Seen from above: a portal on the quay, and a boom out over the ship."""
        colour = QColor(self._c.series[0])
        self._box(QRectF(foot.x() - 5, foot.y() + 3, 10, 9), QColor(self._c.band), QPen(colour, 1.6), 1)
        self._box(QRectF(foot.x() - 1.5, foot.y() - 6, 3, CRANE_HEIGHT + 5), colour, None, 1)

    def _yard(self, label: PlaceLabel, kind: YardKind, rect: QRectF, marked: bool) -> None:
        c = self._c
        colour = c.muted if label.idle else c.of_yard(kind)
        edge = QColor(c.accent) if marked else QColor(c.bad) if label.alert else _tint(colour, 0.55)
        self._box(rect, QColor(c.surface), None, 3)
        fill = _tint(colour, 0.04 if label.idle else 0.26 if marked else 0.13)
        self._box(rect.adjusted(0.5, 0.5, -0.5, -0.5), fill, QPen(edge, 2.5 if marked else 1), 3)
        inside = rect.adjusted(6, min(4, (rect.height() - self._fonts.line) / 2), -5, -6)
        self._caption(label, inside, Align.AlignLeft)
        inside.setTop(inside.top() + (1 + len(label.lines[: self._layout.detail])) * self._fonts.line + 3)
        self._stacks(inside, colour, label)

    def _stacks(self, room: QRectF, colour: str, label: PlaceLabel) -> None:
        """Rows of containers in whatever room the text leaves, with the manned cranes astride them."""
        rows, bays = min(4, int((room.height() + 2) / 7)), max(1, int(room.width() / 17))
        if rows < 1:
            return
        pitch, top = (room.width() + 2) / bays, room.bottom() - 7 * rows + 2
        for row in range(rows):
            for bay in range(bays):
                box = QRectF(room.left() + bay * pitch, top + 7 * row, pitch - 2, 5)
                self._p.fillRect(box, _tint(colour, 0.12 if label.idle else 0.3))
        drawn = min(label.cranes, int(room.width() / 8))
        for n in range(drawn):
            x = round(room.left() + (n + 0.5) * room.width() / drawn)
            self._box(QRectF(x - 2, top - 2, 4, 7 * rows + 2), QColor(colour), None, 1)

    def _caption(self, label: PlaceLabel, room: QRectF, align: Align) -> None:
        c, fonts, row = self._c, self._fonts, QRectF(room.left(), room.top(), room.width(), self._fonts.line)
        name, figures = ("! " if label.alert else "") + label.name, c.text if label.cranes else c.muted
        if label.lines and not self._layout.detail:
            spare = row.width() - QFontMetricsF(fonts.name).horizontalAdvance(name) - 6
            small = QFontMetricsF(fonts.small)
            shortest = label.lines[0][-1] if label.cranes else ""
            wordings = label.lines[0][-1:] if align == Align.AlignLeft else label.lines[0]  # yards read alike
            beside = next((w for w in wordings if small.horizontalAdvance(w) <= spare), shortest)
            self._text(row, [beside], fonts.small, figures, Align.AlignRight)
            row.setWidth(row.width() - small.horizontalAdvance(beside) - 3)
            align = Align.AlignLeft
        self._text(
            row, [name], fonts.name, c.bad if label.alert else c.muted if label.idle else c.text, align
        )
        for wordings in label.lines[: self._layout.detail]:
            row.translate(0, fonts.line)
            self._text(row, wordings, fonts.small, figures, align)

    def _group_colour(self, index: int, labels: MapLabels) -> str:
        """Not those of the yard kinds, while others are left."""
        series = self._c.series
        return self._c.bad if labels.groups[index].alert else series[(index + len(YardKind)) % len(series)]

    def _outline(self, outline: Outline, colour: str, marked: bool) -> None:
        self._p.setPen(QPen(QColor(colour), 3 if marked else 1.5, _DASHES[outline.level]))
        self._p.setBrush(_tint(colour, 0.2 if marked else 0.05))
        self._p.drawPath(outline.path)

    def _tag(self, rect: QRectF, text: str, colour: str, filled: bool) -> None:
        c = self._c
        self._box(rect, QColor(colour if filled else c.surface), QPen(QColor(colour), 1.5), 8)
        self._text(rect, [text], self._fonts.small, c.surface if filled else c.text)

    def _drop_target(self, item: Item, rect: QRectF, marked: bool) -> None:
        c = self._c
        pen = QPen(QColor(c.accent if marked else c.muted), 2 if marked else 1, Qt.PenStyle.DashLine)
        self._box(rect, QColor(c.accent_soft) if marked else None, pen, 8)
        text = _("Drop for a new group") if item.part == Part.NEW_GROUP else _("Drop for no group")
        self._text(rect, [text], self._fonts.small, c.text if marked else c.muted)

    def _box(self, rect: QRectF, fill: QColor | None, pen: QPen | None, radius: float) -> None:
        self._p.setPen(Qt.PenStyle.NoPen if pen is None else pen)
        self._p.setBrush(Qt.BrushStyle.NoBrush if fill is None else fill)
        self._p.drawRoundedRect(rect, radius, radius)

    def _text(
        self,
        rect: QRectF,
        wordings: Sequence[str],
        font: QFont,
        colour: str,
        align: Align = Align.AlignHCenter,
    ) -> None:
        """The first wording that fits. Else the last loses its middle: names mostly differ at the end."""
        metrics = QFontMetricsF(font)
        text = next((w for w in wordings if metrics.horizontalAdvance(w) <= rect.width()), None)
        text = text or metrics.elidedText(wordings[-1], Qt.TextElideMode.ElideMiddle, rect.width())
        self._p.setFont(font)
        self._p.setPen(QColor(colour))
        flags = Qt.TextFlag.TextSingleLine | Qt.TextFlag.TextDontClip
        self._p.drawText(rect, int(align | Align.AlignVCenter) | flags, text)
