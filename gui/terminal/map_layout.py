"""Where everything on the map stands, for a given size. Sizes follow the font, so they follow the scale."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QFont, QFontMetricsF

from quayplan.core.model.terminal import Terminal, YardKind
from quayplan.core.project.group_edits import yard_rows
from quayplan.gui.terminal.labels import MapLabels, kind_name
from quayplan.gui.terminal.outlines import Cell, Outline, gaps_used, outline_groups, ring_levels, ring_width
from quayplan.gui.terminal.rail import CRANE_HEIGHT, Stretch, crane_places, stretch_bar, stretches

MARGIN = 10.0
LEAST_BERTH_WIDTH = 58


class Part(Enum):
    """The kinds of thing on the map that can be pointed at."""

    BERTH = auto()
    CRANE = auto()
    YARD = auto()
    GROUP = auto()
    NEW_GROUP = auto()
    NO_GROUP = auto()


@dataclass(frozen=True)
class Item:
    """One thing on the map, by its place in the terminal's list."""

    part: Part
    index: int = 0


@dataclass(frozen=True)
class Fonts:
    """The map's type sizes, which layout and painter must share."""

    name: QFont
    small: QFont

    @classmethod
    def of(cls, font: QFont) -> "Fonts":
        name, small = QFont(font), QFont(font)
        name.setBold(True)
        small.setPointSizeF(max(7.5, font.pointSizeF() * 0.92))
        return cls(name, small)

    @property
    def line(self) -> float:
        """Not the font's own line spacing, which Korean fonts make very wide."""
        return max(15, math.ceil(QFontMetricsF(self.name).capHeight() * 1.8))


@dataclass(frozen=True)
class MapLayout:
    """Where everything is drawn, for one size of the map."""

    water: QRectF
    quay: QRectF
    lane: QRectF
    berths: tuple[QRectF, ...]
    cranes: tuple[QRectF, ...]  # each with the room for its name, if the terminal names them
    reaches: tuple[tuple[Stretch, QRectF], ...]
    yards: tuple[QRectF, ...]
    rows: tuple[tuple[YardKind, QRectF], ...]  # where each row's kind is written
    outlines: tuple[Outline, ...]
    tray: tuple[tuple[Item, QRectF], ...]  # under the yards: groups with no tag on the map, and drop targets
    detail: int  # lines of text under a name; with none, the first line stands beside it
    height: float

    def item_at(self, point: QPointF) -> Item | None:
        for item, rect in self.tray:
            if rect.contains(point):
                return item
        for g, outline in enumerate(self.outlines):
            if any(tag.rect.contains(point) for tag in outline.tags):
                return Item(Part.GROUP, g)
        for y, rect in enumerate(self.yards):
            if rect.contains(point):
                return Item(Part.YARD, y)
        for n, rect in enumerate(self.cranes):
            if rect.contains(point):
                return Item(Part.CRANE, n)
        for stretch, rect in self.reaches:
            if rect.contains(point):
                return Item(Part.CRANE, stretch.cranes[0])
        for b, rect in enumerate(self.berths):
            if rect.adjusted(0, -self.water.height(), 0, 0).contains(point):
                return Item(Part.BERTH, b)
        around = [(o.level, g) for g, o in enumerate(self.outlines) if o.path.contains(point)]
        return Item(Part.GROUP, min(around)[1]) if around else None

    def rect_of(self, item: Item) -> QRectF:
        if rects := {Part.BERTH: self.berths, Part.CRANE: self.cranes, Part.YARD: self.yards}.get(item.part):
            return rects[item.index]
        return dict(self.tray).get(item) or self.outlines[item.index].tags[0].rect


def lay_out(
    labels: MapLabels, fonts: Fonts, width: float, height: float, targets: Sequence[Item]
) -> MapLayout:
    """With as many lines of text as fit. It is higher than `height` only if it must be."""
    terminal, line = labels.terminal, fonts.line
    grid = _Grid(terminal, fonts, width)
    tray_box = QRectF(0, 0, min(9.5 * line, width - 2 * MARGIN), line + 10)
    has_tray = targets or any(not group.yards for group in terminal.yard_crane_groups)
    foot = tray_box.height() + MARGIN if has_tray else 0
    names = line - 3 if labels.cranes and terminal.quay_cranes else 0
    reaches = stretches(terminal) if labels.cranes else []
    bars = max((stretch.lane + 1 for stretch in reaches), default=0) * (line + 2)
    for detail in (2, 1, 0):
        berth_lines, yard_lines = (
            1 + min(detail, max(len(label.lines) for label in shown))
            for shown in (labels.berths, labels.yards)
        )
        water = QRectF(0, 0, width, round((3.2 if height > 26 * line else 1.7 + 0.3 * detail) * line))
        apron = CRANE_HEIGHT + names + berth_lines * line + 2 + 2 * detail
        quay = QRectF(0, water.bottom(), width, apron + bars)
        lane = QRectF(0, quay.bottom(), width, line + 2 + 3 * detail)
        top = lane.bottom() + 4 * detail
        room = (height - top - foot - sum(grid.gaps)) / grid.row_count
        least = yard_lines * line + (10 if detail else 3)
        if room >= least:
            break
    each = (width - 2 * MARGIN) / len(terminal.berths)
    berths = tuple(QRectF(MARGIN + b * each, quay.top(), each, apron) for b in range(len(labels.berths)))
    cranes = (
        tuple(r.adjusted(0, 0, 0, names) for r in crane_places(terminal, berths)) if labels.cranes else ()
    )
    reach_bars = tuple((s, stretch_bar(s, berths, quay.top() + apron, line + 2)) for s in reaches)
    yards = grid.blocks(top, int(max(least, min(room, 6.5 * line))))
    rows = tuple(
        (yard.kind, QRectF(0, rect.top(), rect.left() - grid.ring - 6, rect.height()))
        for yard, rect, (_row, column) in zip(terminal.yards, yards, grid.cells, strict=True)
        if column == 0
    )
    blocks = dict(zip(terminal.yard_names, zip(grid.cells, yards, strict=True), strict=True))
    outlines = outline_groups(labels, grid.levels, blocks, QFontMetricsF(fonts.small), line + 1, grid.gap_x)
    bottom = max(rect.bottom() for rect in yards) + grid.gaps[-1]
    untagged = [Item(Part.GROUP, g) for g, outline in enumerate(outlines) if not outline.tags]
    tray = _tray([*targets, *untagged], tray_box, width, bottom, height)
    used = max((rect.bottom() + MARGIN for _item, rect in tray), default=bottom)
    return MapLayout(water, quay, lane, berths, cranes, reach_bars, yards, rows, outlines, tray, detail, used)


class _Grid:
    """The yards' rows and columns for a width, with room between them for outlines and tags."""

    def __init__(self, terminal: Terminal, fonts: Fonts, width: float) -> None:
        groups, line = terminal.yard_crane_groups, fonts.line
        self.levels = ring_levels(groups)
        self.ring = max(map(ring_width, self.levels), default=0)
        self.gap_x = max(2 * self.ring + 6, 10)
        kinds = max(QFontMetricsF(fonts.small).horizontalAdvance(kind_name(y.kind)) for y in terminal.yards)
        left = MARGIN + kinds + self.ring + 6
        across = width - left - MARGIN - self.ring + self.gap_x
        names = max(QFontMetricsF(fonts.name).horizontalAdvance(name) for name in terminal.yard_names)
        least_width = min(max(names + 16, 3.2 * line), 6 * line)
        self.cells = _cells(terminal, max(1, int(across / (least_width + self.gap_x))))
        self.row_count, columns = (max(cell[axis] for cell in self.cells) + 1 for axis in (0, 1))
        self._width = int(min(across / columns - self.gap_x, 14 * line))
        self._left = int(left + (across - columns * (self._width + self.gap_x)) / 2)

        self.gaps = [6.0] * (self.row_count + 1)  # above each row, and below the last
        cell_of = dict(zip(terminal.yard_names, self.cells, strict=True))
        for group in groups:
            for gap, tagged in gaps_used({cell_of[name] for name in group.yards}):
                rings = self.ring * (2 if 0 < gap < self.row_count else 1)
                self.gaps[gap] = max(self.gaps[gap], rings + 5 + tagged * (line - 4))

    def blocks(self, top: float, height: int) -> tuple[QRectF, ...]:
        return tuple(
            QRectF(
                self._left + c * (self._width + self.gap_x),
                top + sum(self.gaps[: r + 1]) + r * height,
                self._width,
                height,
            )
            for r, c in self.cells
        )


def _cells(terminal: Terminal, fitting: int) -> list[Cell]:
    """Each yard's row and column. Rows that are too long go on in a new bank, which keeps columns whole."""
    rows = yard_rows(terminal)
    longest = max(map(len, rows))
    columns = math.ceil(longest / math.ceil(longest / fitting))
    shown = [part for c in range(0, longest, columns) for row in rows if (part := row[c : c + columns])]
    cells = {name: (r, c) for r, row in enumerate(shown) for c, name in enumerate(row)}
    return [cells[name] for name in terminal.yard_names]


def _tray(
    items: Sequence[Item], size: QRectF, width: float, top: float, height: float
) -> tuple[tuple[Item, QRectF], ...]:
    """Boxes in rows at the foot of the map, but no higher than `top`."""
    step_x, step_y = size.width() + MARGIN, size.height() + MARGIN
    in_a_row = max(1, int((width - MARGIN) / step_x))
    top = max(top, height - math.ceil(len(items) / in_a_row) * step_y)
    return tuple(
        (item, size.translated(MARGIN + n % in_a_row * step_x, top + n // in_a_row * step_y))
        for n, item in enumerate(items)
    )
