"""The drawn part of the berth chart, on which calls can be moved and resized."""

from PySide6.QtCore import QEvent, QPointF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent

from quayplan.gui.chart.canvas import ARROWS, Canvas
from quayplan.gui.chart.drag import Drag, Grip, grip_at, time_step
from quayplan.gui.chart.draw_berths import draw_berths
from quayplan.gui.chart.draw_fleets import draw_fleets
from quayplan.gui.chart.frame import Frame
from quayplan.gui.chart.hover import describe
from quayplan.gui.chart.painter import Painter


class BerthCanvas(Canvas):
    """It only reports a dropped call: the chart makes the edit."""

    dropped = Signal(object)  # a Drag that changes its call
    digit_typed = Signal(int)

    shows_fleets = True
    _drag: Drag | None = None

    def draw(self, painter: Painter, frame: Frame) -> None:
        draw_berths(painter, frame, self._document.selected_call, self._drag if self._moving else None)
        draw_fleets(painter, frame)

    def describe(self, point: QPointF) -> str:
        return describe(self.frame(), point)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride and self._drag:
            event.accept()  # Escape ends the drag, and not a run
            return True
        return super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        frame, point = self.frame(), event.position()
        if event.button() == Qt.MouseButton.LeftButton and (box := frame.box_at(point)):
            self._drag = Drag.of(box, grip_at(frame, box, point))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        drag = self._drag if self._moving else None
        super().mouseReleaseEvent(event)
        if drag and drag.changes_anything:
            self.dropped.emit(drag)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        if key == Qt.Key.Key_Escape and self._drag:
            self._let_go()
        elif key in ARROWS and event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self._nudge(Grip.WHOLE, *ARROWS[key])
        elif key in ARROWS and event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self._nudge(Grip.DEPARTURE, *ARROWS[key])
        elif Qt.Key.Key_0 <= key <= Qt.Key.Key_9 and event.text().isdigit():
            self.digit_typed.emit(key - Qt.Key.Key_0)
        else:
            super().keyPressEvent(event)

    def _nudge(self, grip: Grip, later: int, lower: int) -> None:
        if box := self.scene.box_of(self._document.selected_call):
            frame = self.frame()
            hours = later * time_step(frame).total_seconds() / 3600
            if (drag := Drag.of(box, grip).moved(frame, hours, box.row + lower)).changes_anything:
                self.dropped.emit(drag)

    def _hover(self, frame: Frame, point: QPointF) -> None:
        if box := frame.box_at(point):
            whole = grip_at(frame, box, point) is Grip.WHOLE
            self.setCursor(Qt.CursorShape.SizeAllCursor if whole else Qt.CursorShape.SizeHorCursor)
        else:
            self.unsetCursor()

    def _pull(self, frame: Frame, hours: float, point: QPointF) -> None:
        if self._drag:
            self._drag = self._drag.moved(frame, hours, frame.row_at(point.y()))
            self.update()
        else:
            super()._pull(frame, hours, point)

    def _let_go(self) -> None:
        self._drag = None
        super()._let_go()
