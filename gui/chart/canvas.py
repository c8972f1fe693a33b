"""The drawn part of the berth chart, and what the mouse and the keys do on it."""

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QToolTip, QWidget

from quayplan.gui.chart.drag import Drag, Grip, grip_at, time_step
from quayplan.gui.chart.draw_berths import draw_berths
from quayplan.gui.chart.draw_fleets import draw_fleets
from quayplan.gui.chart.draw_time import draw_time
from quayplan.gui.chart.frame import Frame
from quayplan.gui.chart.hover import describe
from quayplan.gui.chart.painter import Painter
from quayplan.gui.chart.scene import Scene
from quayplan.gui.chart.view import ZOOM_STEP, View
from quayplan.gui.document import Document
from quayplan.gui.widgets import plain_tooltip

_WHEEL_NOTCH = 120
_ARROWS: dict[int, tuple[int, int]] = {  # (later, lower)
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}


class Canvas(QWidget):
    dropped = Signal(object)  # a Drag that changes its call
    period_clicked = Signal()  # and not a call in it
    resized = Signal()

    def __init__(self, document: Document, scene: Scene, view: View) -> None:
        super().__init__()
        self._document, self._view = document, view
        self.scene = scene
        self.shows_fleets = True
        self._pressed: QPointF | None = None
        self._grabbed_hours = 0.0
        self._moving = False
        self._drag: Drag | None = None
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(240, 4 * self.fontMetrics().height())

    def show_scene(self, scene: Scene) -> None:
        if scene.project.schedule is not self.scene.project.schedule or scene.rows != self.scene.rows:
            self._let_go()
        self.scene = scene
        self.update()

    def frame(self) -> Frame:
        view = self._view
        return Frame(
            self.scene,
            view.span,
            self.size(),
            self.fontMetrics(),
            scroll=view.scroll,
            fleets=self.shows_fleets,
        )

    def paintEvent(self, event: QPaintEvent) -> None:
        frame = self.frame()
        with QPainter(self) as qt:
            painter = Painter(qt, self.font())
            painter.fill(QRectF(self.rect()), painter.theme.surface)
            draw_time(painter, frame, self._document.selected_period)
            draw_berths(painter, frame, self._document.selected_call, self._drag if self._moving else None)
            draw_fleets(painter, frame)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.resized.emit()

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            words = describe(self.frame(), QPointF(event.pos()))
            QToolTip.showText(event.globalPos(), plain_tooltip(words) if words else "", self)
            return True
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride and self._drag:
            event.accept()  # Escape ends the drag, and not a run
            return True
        return super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._let_go()
        if event.button() not in (Qt.MouseButton.LeftButton, Qt.MouseButton.MiddleButton):
            return
        frame, point = self.frame(), event.position()
        self._pressed, self._grabbed_hours = point, frame.hours_at(point.x())
        if event.button() == Qt.MouseButton.LeftButton and (box := frame.box_at(point)):
            self._drag = Drag.of(box, grip_at(frame, box, point))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        frame, point = self.frame(), event.position()
        if self._pressed is None:
            self._show_grip(frame, point)
            return
        self._moving |= (point - self._pressed).manhattanLength() >= QApplication.startDragDistance()
        if not self._moving:
            return
        hours = frame.hours_at(point.x()) - self._grabbed_hours
        if self._drag:
            self._drag = self._drag.moved(frame, hours, frame.row_at(point.y()))
            self.update()
        else:
            self.setCursor(Qt.CursorShape.ClosedHandCursor)
            self._view.pan(-hours)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        pressed, moving, drag = self._pressed, self._moving, self._drag
        self._let_go()
        if pressed is not None and not moving:
            frame = self.frame()
            if frame.berths.contains(pressed):
                self._document.select_call(drag.box.index if drag else None)
            if (period := frame.period_at(pressed.x())) is not None:
                self._document.select_period(period)
                if not drag:
                    self.period_clicked.emit()
        elif drag and drag.changes_anything:
            self.dropped.emit(drag)

    def wheelEvent(self, event: QWheelEvent) -> None:
        frame, x, turn = self.frame(), event.position().x(), event.angleDelta()
        sideways = abs(turn.x()) > abs(turn.y())
        notches = (turn.x() if sideways else turn.y()) / _WHEEL_NOTCH
        if sideways or event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self._view.pan(-notches * frame.span.hours / 10)
        elif x < frame.left:
            self._view.scroll_to(min(frame.overflow, self._view.scroll - round(2 * notches * frame.line)))
        else:
            self._view.zoom(ZOOM_STEP**notches, frame.hours_at(x))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        if key == Qt.Key.Key_Escape and self._drag:
            self._let_go()
        elif key in (Qt.Key.Key_Plus, Qt.Key.Key_Equal, Qt.Key.Key_Minus):
            self._view.zoom(1 / ZOOM_STEP if key == Qt.Key.Key_Minus else ZOOM_STEP)
        elif key in (Qt.Key.Key_PageUp, Qt.Key.Key_PageDown):
            self._view.pan(self._view.span.hours * (-0.8 if key == Qt.Key.Key_PageUp else 0.8))
        elif key == Qt.Key.Key_Home:
            self._view.show_all()
        elif key not in _ARROWS:
            super().keyPressEvent(event)
        elif event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self._nudge(Grip.WHOLE, *_ARROWS[key])
        elif event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self._nudge(Grip.DEPARTURE, *_ARROWS[key])
        else:
            self._select_neighbour(*_ARROWS[key])

    def _nudge(self, grip: Grip, later: int, lower: int) -> None:
        if box := self.scene.box_of(self._document.selected_call):
            frame = self.frame()
            hours = later * time_step(frame).total_seconds() / 3600
            if (drag := Drag.of(box, grip).moved(frame, hours, box.row + lower)).changes_anything:
                self.dropped.emit(drag)

    def _select_neighbour(self, later: int, lower: int) -> None:
        """The next call along the berth, or the nearest in time at the next berth that has any."""
        boxes, current = self.scene.boxes, self.scene.box_of(self._document.selected_call)
        if current is None:
            found = self.frame().visible_boxes() or list(boxes)
        elif later:
            along = [box for box in boxes if box.row == current.row][::later]
            found = along[along.index(current) + 1 :]
        else:
            found = [box for box in boxes if (box.row - current.row) * lower > 0]
            found.sort(key=lambda box: (abs(box.row - current.row), abs(box.start - current.start)))
        if found:
            self._document.select_call(found[0].index)

    def _show_grip(self, frame: Frame, point: QPointF) -> None:
        if box := frame.box_at(point):
            whole = grip_at(frame, box, point) is Grip.WHOLE
            self.setCursor(Qt.CursorShape.SizeAllCursor if whole else Qt.CursorShape.SizeHorCursor)
        else:
            self.unsetCursor()

    def _let_go(self) -> None:
        self._pressed, self._moving, self._drag = None, False, None
        self.unsetCursor()
        self.update()
