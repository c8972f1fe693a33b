"""The crane chart's rows: each crane's ships, its waits, its hand-overs and its outages."""

from bisect import bisect_left, bisect_right

from PySide6.QtCore import QRectF

from quayplan.core import text
from quayplan.core.cranes.work import Downtime
from quayplan.core.export.notes import ship_in_words
from quayplan.core.i18n import _
from quayplan.gui.chart.crane_scene import CraneScene, Manned
from quayplan.gui.chart.frame import Frame
from quayplan.gui.chart.legend import Key, handover_key, sign_key
from quayplan.gui.chart.painter import CENTRE, LEFT, Painter, tint
from quayplan.gui.chart.scene import FILED, Box, to_moment


def draw_cranes(painter: Painter, frame: Frame, scene: CraneScene, selected_call: int | None) -> None:
    """All that is in view, or the scene's notice."""
    theme, rows = painter.theme, frame.visible_rows()
    start, end = to_moment(frame.span.start), to_moment(frame.span.end)
    with painter.inside(frame.berths):
        painter.text(frame.berths, scene.notice, theme.muted, painter.plain, CENTRE)
        for each in manned_between(scene, frame.span.start, frame.span.end):
            if (row := scene.row_of[each.crane]) in rows:
                _draw_wait(painter, frame.between(each.start, each.end, frame.row_rect(row)))
        for box in (*scene.filed_between(frame.span.start, frame.span.end), *frame.visible_boxes()):
            if box.row in rows:
                _draw_spell(painter, frame, scene, box, selected=box.index == selected_call)
        for outage in scene.outages:
            rect = frame.between(outage.start, outage.end, frame.row_rect(scene.row_of[outage.crane]))
            _draw_outage(painter, frame.in_view(rect).adjusted(0, 1, 0, -1), outage)
        berths = scene.plan.case.terminal.berth_names if scene.plan else ()
        for transit in (
            transit for transit in scene.transits if start <= transit.end and transit.start <= end
        ):
            rect = frame.between(transit.start, transit.end, frame.row_rect(scene.row_of[transit.crane]))
            half = min(rect.height() / 2 - 1, 8)
            half *= 1 if berths.index(transit.from_berth) < berths.index(transit.to_berth) else -1
            painter.arrow(rect.center().x(), rect.center().y() - half, rect.center().y() + half, theme.text)


def manned_between(scene: CraneScene, start: float, end: float) -> tuple[Manned, ...]:
    """The manned cranes that touch a time, given in the chart's hours."""
    first = bisect_right(scene.manned, to_moment(start), key=lambda each: each.end)
    return scene.manned[first : bisect_left(scene.manned, to_moment(end), key=lambda each: each.start)]


def _draw_wait(painter: Painter, rect: QRectF) -> None:
    painter.fill(
        QRectF(rect.left(), round(rect.center().y()) - 1, rect.width(), 2), tint(painter.theme.muted, 0.6)
    )


def _draw_spell(painter: Painter, frame: Frame, scene: CraneScene, box: Box, *, selected: bool) -> None:
    """Each berth has its colour, so that a crane's changes of berth stand out."""
    theme, call, berths = painter.theme, box.call, scene.case.terminal.berth_names
    colour = theme.muted
    if call.berth in berths and not scene.out_of_date and box.index != FILED:
        colour = theme.series[berths.index(call.berth) % len(theme.series)]
    rect = frame.in_view(frame.box_rect(box), beyond=True)
    fill = tint(colour, 0.14 if box.index in scene.paler else 0.34)
    painter.box(rect, theme.surface, None)
    painter.box(rect, fill, theme.text if selected else colour, 2 if selected else 1)
    label = frame.in_view(rect).adjusted(4, 0, -2, 0)
    name = ship_in_words(call.label)
    if box.index in scene.numbers:
        number = str(scene.numbers[box.index])
        width = painter.small_bold.width(number)
        left = min(label.left(), rect.center().x() - width / 2)
        painter.text(QRectF(left, rect.top(), width, rect.height()), number, theme.text, painter.small_bold)
        label.setLeft(left + width + 4)
        if painter.small.width(name) > label.width() - (frame.line if box.short else 0):
            # A name is never cut, or a line's ships would all read the same.
            words = [word for word in scene.own_words[box.index] if not word.isdigit()]
            painter.first_that_fits(label, [" ".join(words), *words[-1:]], theme.text, painter.small, LEFT)
            return
    if box.short and label.width() > frame.line:
        painter.text(label, "▲", theme.bad if box.needs_action else theme.warning, painter.small_bold)
        label.setLeft(label.left() + painter.small_bold.width("▲") + 3)
    painter.text(label, name, theme.text, painter.small)
    label.setLeft(label.left() + painter.small.width(name) + 6)
    times = f"{text.clock(to_moment(box.start))}–{text.clock(to_moment(box.end))}"
    details = [f"{call.berth} · {times}"] if box.end - box.start < 24 else []
    painter.first_that_fits(label, [*details, call.berth], theme.muted, painter.small, LEFT)


def outage_label(outage: Downtime) -> str:
    """A few words, for the chart and its tooltip."""
    return _("Stuck at {berth}").format(berth=outage.stuck_at) if outage.stuck_at else _("Out of service")


def _draw_outage(painter: Painter, rect: QRectF, outage: Downtime | None = None) -> None:
    theme = painter.theme
    if rect.width() > 0:
        painter.box(rect, theme.bad_soft, theme.bad)
        with painter.inside(rect):
            for x in range(round(rect.left() - rect.height()), round(rect.right()), 6):
                painter.line(x, rect.bottom(), x + rect.height(), rect.top(), theme.bad, 0.4)
    if outage and (width := painter.small_bold.width(words := outage_label(outage)) + 6) < rect.width():
        plate = QRectF(rect.center().x() - width / 2, rect.top() + 1, width, rect.height() - 2)
        painter.fill(plate, theme.bad_soft)
        painter.text(plate, words, theme.bad, painter.small_bold, CENTRE)


def crane_keys(scene: CraneScene) -> list[Key]:
    """Only the marks that are on the crane chart, and then each berth's colour."""

    def berth_key(b: int, name: str) -> Key:
        def sample(painter: Painter, rect: QRectF) -> None:
            colour = painter.theme.series[b % len(painter.theme.series)]
            painter.box(rect, tint(colour, 0.3), colour)

        return Key(name, "■", sample)

    keys = (
        (scene.transits, handover_key()),
        (scene.manned, Key(_("Manned, with no ship"), "―", _draw_wait)),
        (scene.outages, Key(_("Out of service"), "▨", _draw_outage)),
        (any(box.short for box in scene.boxes), sign_key(_("Containers left"), "▲", "bad")),
    )
    berths = enumerate(scene.case.terminal.berth_names if scene.boxes and not scene.out_of_date else ())
    return [key for used, key in keys if used] + [berth_key(b, name) for b, name in berths]
