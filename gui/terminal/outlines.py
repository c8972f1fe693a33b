"""The outline around each group's yards, and a free place for its tag."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainterPath, QPainterPathStroker

from quayplan.core.model.terminal import CraneGroup
from quayplan.gui.terminal.labels import MapLabels, PlaceLabel

Cell = tuple[int, int]  # row, column
LEVELS = 4  # further overlaps start again from the innermost ring
_TAG_PADDING = 14


@dataclass(frozen=True)
class Tag:
    """A group's name and cranes, set on its outline."""

    rect: QRectF
    text: str


@dataclass(frozen=True)
class Outline:
    """The line around a group's yards."""

    path: QPainterPath
    level: int
    tags: tuple[Tag, ...]  # one for each separate piece, where there is room


def ring_levels(groups: Sequence[CraneGroup]) -> list[int]:
    """Groups that share a yard get different levels, so that their outlines do not coincide."""
    levels: list[int] = []
    for group in groups:
        taken = {n for other, n in zip(groups, levels, strict=False) if set(other.yards) & set(group.yards)}
        levels.append(next(n for n in count() if n not in taken))
    return [level % LEVELS for level in levels]


def ring_width(level: int) -> int:
    """How far from its yards an outline of this level runs, in pixels."""
    return 5 + 4 * level


def outline_groups(
    labels: MapLabels,
    levels: Sequence[int],
    blocks: Mapping[str, tuple[Cell, QRectF]],
    metrics: QFontMetricsF,
    tag_height: float,
    gap: float,
) -> tuple[Outline, ...]:
    """The outlines of the groups, with tags where there is room."""
    outlines, taken = [], list[QRectF]()
    for group, label, level in zip(labels.terminal.yard_crane_groups, labels.groups, levels, strict=True):
        rects, tags = dict(blocks[name] for name in group.yards), list[Tag]()
        for piece in _pieces(set(rects)):
            for edge, above in _edges(piece, rects):
                text = tag_text(label, metrics, edge.width() + gap - 2, with_count=not tags)
                size = metrics.horizontalAdvance(text) + _TAG_PADDING
                offset = max(ring_width(level), tag_height / 2 + 1)
                middle = edge.top() - offset if above else edge.bottom() + offset
                left = min(edge.left() + 6, edge.center().x() - size / 2)
                rect = QRectF(round(left), round(middle - tag_height / 2), size, tag_height)
                if not any(rect.intersects(other) for other in taken):
                    taken.append(rect)
                    tags.append(Tag(rect, text))
                    break
        outlines.append(Outline(_around(rects, ring_width(level)), level, tuple(tags)))
    return tuple(outlines)


def tag_text(label: PlaceLabel, metrics: QFontMetricsF, width: float, *, with_count: bool = True) -> str:
    """The name gives way before the count does."""
    name, room = ("! " if label.alert else "") + label.name, width - _TAG_PADDING
    endings = [f" · {wording}" for wording in label.lines[0]] if with_count else [""]
    ending = next((e for e in endings if metrics.horizontalAdvance(name + e) <= room), endings[-1])
    room -= metrics.horizontalAdvance(ending)
    return metrics.elidedText(name, Qt.TextElideMode.ElideMiddle, room + 1) + ending


def _pieces(cells: set[Cell]) -> Iterator[list[Cell]]:
    """Sets of cells that touch one another."""
    while cells:
        piece = [min(cells)]
        cells.remove(piece[0])
        for r, c in piece:
            touching = cells & {(r + 1, c), (r - 1, c), (r, c + 1), (r, c - 1)}
            cells -= touching
            piece += touching
        yield sorted(piece)


def _tag_side(piece: list[Cell]) -> int:
    """Rows are tagged above (-1) and columns below (1), so that the two seldom want the same place."""
    return 1 if len({r for r, _c in piece}) >= len({c for _r, c in piece}) else -1


def gaps_used(cells: set[Cell]) -> Iterator[tuple[int, bool]]:
    """The gaps between rows that a group's outline runs along, and whether its tag may stand there."""
    for piece in _pieces(set(cells)):
        for step in (-1, 1):
            for r, c in piece:
                if (r + step, c) not in cells:
                    yield r + (step > 0), step == _tag_side(piece)


def _edges(piece: list[Cell], rects: Mapping[Cell, QRectF]) -> Iterator[tuple[QRectF, bool]]:
    """Runs of blocks along which a tag could stand, and whether it would be above them."""
    step = _tag_side(piece)
    open_cells = [(r, c) for r, c in piece if (r + step, c) not in rects]
    for r, c in sorted(open_cells, key=lambda cell: -step * cell[0]):
        last = next(n for n in count(c) if (r, n + 1) not in open_cells or n == c + 2)
        yield rects[r, c].united(rects[r, last]), step < 0


def _around(rects: Mapping[Cell, QRectF], distance: float) -> QPainterPath:
    body = QPainterPath()
    body.setFillRule(Qt.FillRule.WindingFill)
    for (r, c), rect in rects.items():
        body.addRect(rect)
        for block in ([(r, c + 1)], [(r + 1, c)], [(r, c + 1), (r + 1, c), (r + 1, c + 1)]):
            if all(cell in rects for cell in block):
                body.addRect(rect.united(rects[block[-1]]))
    body = body.simplified()
    stroker = QPainterPathStroker()
    stroker.setWidth(2 * distance)
    stroker.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
    return stroker.createStroke(body).united(body).simplified()
