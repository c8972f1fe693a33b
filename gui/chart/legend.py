"""The key to the berth chart's marks."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from quayplan.core.i18n import _
from quayplan.gui.chart.painter import CENTRE, Painter
from quayplan.gui.chart.scene import Scene


class Legend(QWidget):
    """Names only the marks that are on the chart, as many as there is room for."""

    def __init__(self, scene: Scene) -> None:
        super().__init__()
        self.show_scene(scene)

    def show_scene(self, scene: Scene) -> None:
        self._cranes = any(box.stints for box in scene.boxes)
        self._shared = any(stint.shared for box in scene.boxes for stint in box.stints)
        self._short = any(box.short for box in scene.boxes)
        self._cannot_fit = any(box.cannot_fit and not box.short for box in scene.boxes)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as qt:
            painter = Painter(qt, self.font())
            theme, x = painter.theme, 4.0
            keys = (  # whether it is used, its mark, the mark's ink and ground, its meaning
                (self._cranes, "3", theme.surface, theme.accent, _("Quay cranes in the shift")),
                (self._short, "▲", theme.bad, theme.bad_soft, _("Containers left")),
                (self._cannot_fit, "▲", theme.warning, theme.warning_soft, _("Cannot fit its stay")),
                (self._shared, "(3)", theme.accent, theme.surface, _("Shared with another ship")),
                (True, "", "", "", _("Drag a call to move it, or its ends to resize it. The wheel zooms.")),
            )
            for mark, ink, ground, meaning in (key[1:] for key in keys if key[0]):
                sample = QRectF(x, (self.height() - 16) / 2, 22 if mark else 0, 16)
                words = QRectF(sample.right() + 4, 0, painter.small.width(meaning), self.height())
                if words.right() > self.width():
                    break
                if mark:
                    painter.box(sample, ground, ground if ground == theme.accent else ink)
                    painter.text(sample, mark, ink, painter.small_bold, CENTRE)
                painter.text(words, meaning, theme.muted, painter.small)
                x = words.right() + 12
