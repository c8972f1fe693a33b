"""The key to a chart's marks."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from quayplan.core.i18n import _
from quayplan.core.model.terminal import Equipment
from quayplan.gui.chart.painter import CENTRE, Painter, tint
from quayplan.gui.chart.scene import Scene
from quayplan.gui.widgets import plain_tooltip

BENT, ASSUMED, ESTIMATED = "◆", "?", "≈"

Sample = Callable[[Painter, QRectF], None]


@dataclass(frozen=True)
class Key:
    """One mark and what it means. With no sample, it is a hint."""

    meaning: str
    sign: str = ""  # stands for the sample in plain text
    sample: Sample | None = None


def draw_keys(painter: Painter, rect: QRectF, keys: Sequence[Key]) -> None:
    """In a row, as many as there is room for."""
    x = rect.left() + 4
    for key in keys:
        sample = QRectF(x, rect.center().y() - 7, 16 if key.sample else 0, 14)
        words = QRectF(sample.right() + 4, rect.top(), painter.small.width(key.meaning), rect.height())
        if words.right() > rect.right():
            break
        if key.sample:
            key.sample(painter, sample)
        painter.text(words, key.meaning, painter.theme.muted, painter.small)
        x = words.right() + 10


class Legend(QWidget):
    """Its tooltip has the keys that there is no room for, too."""

    keys: Sequence[Key] = ()

    def show_keys(self, keys: Sequence[Key]) -> None:
        """Replace the keys, and the tooltip with them."""
        self.keys = keys
        self.setToolTip(plain_tooltip("\n".join(f"{key.sign} {key.meaning}".strip() for key in keys)))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as qt:
            draw_keys(Painter(qt, self.font()), QRectF(self.rect()), self.keys)


def sign_key(meaning: str, sign: str, ink: str, ground: str = "", *, dashed: bool = False) -> Key:
    """`ink` and `ground` name colours of the theme, which may change."""

    def sample(painter: Painter, rect: QRectF) -> None:
        colour, fill = getattr(painter.theme, ink), getattr(painter.theme, ground, None)
        if fill:
            painter.box(rect, fill, colour, dashed=dashed)
        painter.text(rect, sign, colour, painter.small_bold, CENTRE)

    return Key(meaning, sign, sample)


def handover_key() -> Key:
    """The arrow, which both charts have."""

    def sample(painter: Painter, rect: QRectF) -> None:
        painter.arrow(rect.center().x(), rect.top(), rect.bottom(), painter.theme.text)

    return Key(_("Hand-over"), "↓", sample)


def draw_level(painter: Painter, rect: QRectF, colour: str) -> None:
    """One block of a ship's profile."""
    painter.fill(rect, tint(colour, 0.33))
    painter.fill(QRectF(rect.left(), rect.top(), rect.width(), 2 if rect.height() > 13 else 1), colour)


def _level_key(meaning: str, colour: str) -> Key:
    def sample(painter: Painter, rect: QRectF) -> None:
        draw_level(painter, rect, getattr(painter.theme, colour))
        painter.text(rect, "3", painter.theme.text, painter.small_bold, CENTRE)

    return Key(meaning, "3", sample)


def draw_wait(painter: Painter, rect: QRectF) -> None:
    """A row of dots, where a ship waits for its turn."""
    for x in range(round(rect.left()) + 1, round(rect.right()) - 1, 4):
        painter.fill(QRectF(x, round(rect.center().y()) - 1, 2, 2), painter.theme.text)


def draw_published(painter: Painter, rect: QRectF, *, is_selected: bool = False) -> None:
    """A ring at a ship's published arrival, and a line from there to its likely one."""
    ink = painter.theme.text if is_selected else painter.theme.muted
    y = round(rect.center().y())
    painter.line(rect.left(), y, rect.right(), y, ink, 2 if is_selected else 1)
    painter.box(QRectF(rect.left() - 3, y - 3, 7, 7), painter.theme.surface, ink)


def _roster_sample(painter: Painter, rect: QRectF) -> None:
    painter.fill(rect.adjusted(0, 2, 0, -2), tint(painter.theme.series[0], 0.55))
    painter.fill(QRectF(rect.left(), round(rect.center().y()) - 1, rect.width(), 2), painter.theme.text)


def berth_keys(scene: Scene) -> list[Key]:
    """Only the marks that are on the berth chart, the gravest first."""
    boxes, plan = scene.boxes, scene.plan
    at_work = _("{fleet} at work").format(fleet=scene.case.terminal.label(Equipment.QUAY_CRANE))
    keys = (
        (any(box.stints for box in boxes), _level_key(at_work, "accent")),
        (any(box.needs_action for box in boxes), sign_key(_("Late"), "▲", "bad", "bad_soft")),
        (
            any(box.short and not box.needs_action for box in boxes),
            sign_key(_("Slightly late"), "▲", "warning", "warning_soft"),
        ),
        (
            any(box.cannot_fit and not box.short for box in boxes),
            sign_key(_("Cannot fit its stay"), "▲", "warning", "warning_soft"),
        ),
        (any(box.bends for box in boxes), sign_key(_("Rule bent"), BENT, "warning")),
        (any(box.waits for box in boxes), Key(_("Waits for its turn at the cranes"), "…", draw_wait)),
        (any(box.is_pinned for box in boxes), Key(_("Pinned"), "", lambda p, rect: p.pin(rect.center()))),
        (scene.longest_slip, Key(_("Published arrival"), "○", draw_published)),
        (
            scene.filed or any(box.past for box in boxes),
            _level_key(_("The past, as last planned"), "muted"),
        ),
        (plan and plan.spans is None and plan.handovers, handover_key()),
        (any(box.call.berth_assumed for box in boxes), sign_key(_("Berth assumed"), ASSUMED, "muted")),
        (
            any(box.call.counts_estimated for box in boxes),
            sign_key(_("Counts estimated"), ESTIMATED, "muted"),
        ),
        (
            any(box.call.uncounted for box in boxes),
            sign_key(_("No counts yet"), "", "muted", "surface", dashed=True),
        ),
        (plan and plan.case.roster.rostered.any(), Key(_("Rostered"), "|", _roster_sample)),
        (True, Key(_("Drag a call to move it, or its ends to resize it. The wheel zooms."))),
    )
    return [key for used, key in keys if used]
