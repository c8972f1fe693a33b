"""The crane chart on paper."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import timedelta

from PySide6.QtCore import QRectF, QSize
from PySide6.QtGui import QFont, QFontMetrics, QGuiApplication, QPainter

from quayplan.core.cranes.work import Spell
from quayplan.core.export.chart_pages import ChartPage
from quayplan.core.model.plan import Plan
from quayplan.gui.chart.crane_scene import build_crane_scene
from quayplan.gui.chart.draw_axes import draw_rows, draw_time
from quayplan.gui.chart.draw_cranes import crane_keys, draw_cranes
from quayplan.gui.chart.frame import Frame, Span
from quayplan.gui.chart.legend import draw_keys
from quayplan.gui.chart.painter import Painter
from quayplan.gui.chart.scene import to_hours
from quayplan.gui.colours import LIGHT

_WIDTH = 1200  # in the chart's own pixels: across an A4 page on its side, its type is about 7 points
_TYPE, _KEY_HEIGHT = 13, 26


def paper_font(pixels: int) -> QFont:
    """The program's font, with one glyph for each letter, so that any text can be searched for in a PDF.

    Noto Sans CJK would give digits beside Latin letters a form of their own, which stands for no character.
    """
    font = QFont(QGuiApplication.font())
    font.setPixelSize(pixels)
    for feature in ("locl", "liga"):
        font.setFeature(QFont.Tag(feature), 0)
    return font


def paint_crane_chart(
    qt: QPainter,
    rect: QRectF,
    plan: Plan,
    page: ChartPage,
    past_spells: Sequence[Spell],
    numbers: Mapping[int, int],
) -> None:
    """A stretch of time with every crane and the key, scaled to `rect`, for white paper in any theme.

    Each ship's bars begin with its entry in `numbers`, which is by call.
    """
    font = paper_font(_TYPE)
    metrics = QFontMetrics(font)
    scene = replace(build_crane_scene(plan.case, plan, page.start, page.end, past_spells), numbers=numbers)
    if page.end - page.start > timedelta(days=1):  # arrows would hide the short bars' numbers
        scene = replace(scene, transits=())
    span = Span(to_hours(page.start), to_hours(page.end) - to_hours(page.start))

    def frame_of(width: float, height: float) -> Frame:
        return Frame(scene, span, QSize(int(width), int(height)), metrics, slim=True)

    least = frame_of(_WIDTH, 0).full_height
    scale = min(rect.width() / _WIDTH, rect.height() / (least + _KEY_HEIGHT + 1))
    width = rect.width() / scale - 1
    frame = frame_of(width, rect.height() / scale - _KEY_HEIGHT)
    if scene.rows:
        frame = frame_of(width, frame.row_rect(len(scene.rows) - 1).bottom())
    qt.save()
    try:
        qt.translate(rect.topLeft())
        qt.scale(scale, scale)
        painter, bottom = Painter(qt, font, LIGHT), frame.berths.bottom()
        draw_time(painter, frame, None)
        draw_rows(painter, frame)
        draw_cranes(painter, frame, scene, None)
        painter.box(QRectF(0, 0, int(width), bottom), None, LIGHT.muted)
        draw_keys(painter, QRectF(0, bottom + 4, width, _KEY_HEIGHT - 4), crane_keys(scene))
    finally:
        qt.restore()
