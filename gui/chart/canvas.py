"""The drawn part of a chart, and how the mouse and the keys zoom, pan and select on it."""

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QToolTip, QWidget

from quayplan.gui.chart.draw_axes import draw_now, draw_rows, draw_time
from quayplan.gui.chart.frame import Frame
from quayplan.gui.chart.painter import Painter
from quayplan.gui.chart.scene import Scene
from quayplan.gui.chart.view import ZOOM_STEP, View
from quayplan.gui.document import Document
from quayplan.gui.today import clock
from quayplan.gui.widgets import plain_tooltip

_WHEEL_NOTCH = 120
ARROWS: dict[int, tuple[int, int]] = {  # (later, lower)
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}


class Canvas(QWidget):
    """A subclass draws the rows' contents, and describes them."""

    resized = Signal()
    rows_moved = Signal()

    shows_fleets = slim = False  # see `Frame`

    def __init__(self, document: Document, scene: Scene, view: View) -> None:
        super().__init__()
        self._document, self._view = document, view
        self.scene = scene
        self.scrolled = 0  # pixels down the rows
        self._pressed: QPointF | None = None
        self._grabbed_hours = 0.0
        self._moving = False
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(240, 4 * self.fontMetrics().height())

    def show_scene(self, scene: Scene) -> None:
        """Draw another scene. A drag ends if its calls or rows have changed."""
        if scene.case.schedule is not self.scene.case.schedule or scene.rows != self.scene.rows:
            self._let_go()
        self.scene = scene
        self.update()

    def frame(self) -> Frame:
        """The layout at the present size, zoom and scroll."""
        looks = {"fleets": self.shows_fleets, "slim": self.slim}
        return Frame(
            self.scene, self._view.span, self.size(), self.fontMetrics(), scroll=self.scrolled, **looks
        )

    def scroll_to(self, pixels: int) -> None:
        """Scroll the rows this far down from the first."""
        self.scrolled = max(0, pixels)
        self.rows_moved.emit()

    def draw(self, painter: Painter, frame: Frame) -> None:
        """What lies in the rows and under them."""
        raise NotImplementedError

    def describe(self, point: QPointF) -> str:
        """The tooltip, as plain text."""
        raise NotImplementedError

    def paintEvent(self, event: QPaintEvent) -> None:
        frame = self.frame()
        with QPainter(self) as qt:
            painter = Painter(qt, self.font())
            painter.fill(QRectF(self.rect()), painter.theme.surface)
            draw_time(painter, frame, self._document.selected_period)
            draw_rows(painter, frame)
            self.draw(painter, frame)
            draw_now(painter, frame, clock.now())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.resized.emit()

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            words = self.describe(QPointF(event.pos()))
            QToolTip.showText(event.globalPos(), plain_tooltip(words) if words else "", self)
            return True
        return super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._let_go()
        if event.button() not in (Qt.MouseButton.LeftButton, Qt.MouseButton.MiddleButton):
            return
        frame, point = self.frame(), event.position()
        self._pressed, self._grabbed_hours = point, frame.hours_at(point.x())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        frame, point = self.frame(), event.position()
        if self._pressed is None:
            self._hover(frame, point)
            return
        self._moving |= (point - self._pressed).manhattanLength() >= QApplication.startDragDistance()
        if self._moving:
            self._pull(frame, frame.hours_at(point.x()) - self._grabbed_hours, point)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        pressed, moving, frame = self._pressed, self._moving, self.frame()
        self._let_go()
        if pressed is None or moving:
            return
        box = frame.box_at(pressed)
        if frame.berths.contains(pressed):
            self._document.select_call(box.index if box else None)
        if (period := frame.period_at(pressed.x())) is not None:
            self._document.select_period(period)

    def wheelEvent(self, event: QWheelEvent) -> None:
        frame, x, turn = self.frame(), event.position().x(), event.angleDelta()
        sideways = abs(turn.x()) > abs(turn.y())
        notches = (turn.x() if sideways else turn.y()) / _WHEEL_NOTCH
        if sideways or event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self._view.pan(-notches * frame.span.hours / 10)
        elif x < frame.left:
            self.scroll_to(min(frame.overflow, self.scrolled - round(2 * notches * frame.line)))
        else:
            self._view.zoom(ZOOM_STEP**notches, frame.hours_at(x))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        if key in (Qt.Key.Key_Plus, Qt.Key.Key_Equal, Qt.Key.Key_Minus):
            self._view.zoom(1 / ZOOM_STEP if key == Qt.Key.Key_Minus else ZOOM_STEP)
        elif key in (Qt.Key.Key_PageUp, Qt.Key.Key_PageDown):
            self._view.pan(self._view.span.hours * (-0.8 if key == Qt.Key.Key_PageUp else 0.8))
        elif key == Qt.Key.Key_Home:
            self._view.show_all()
        elif key not in ARROWS:
            super().keyPressEvent(event)
        else:
            self._select_neighbour(*ARROWS[key])

    def _select_neighbour(self, later: int, lower: int) -> None:
        """The next call along the row, or the nearest in time in the next row that has any."""
        boxes, current = self.scene.boxes, self.scene.box_of(self._document.selected_call)
        if current is None:
            found = self.frame().visible_boxes() or list(boxes)
        elif later:
            along = [box for box in boxes if box.row == current.row][::later]
            found = along[along.index(current) + 1 :]
        else:
            found = [box for box in boxes if (box.row - current.row) * lower > 0]
            found.sort(key=lambda box: (abs(box.row - current.row), abs(box.start - current.start)))
        found = [box for box in found if not current or box.index != current.index]
        if found:
            self._document.select_call(found[0].index)

    def _hover(self, frame: Frame, point: QPointF) -> None:
        """The pointer has moved with no button down."""

    def _pull(self, frame: Frame, hours: float, point: QPointF) -> None:
        """The pointer has moved this far with a button down."""
        self.setCursor(Qt.CursorShape.ClosedHandCursor)
        self._view.pan(-hours)

    def _let_go(self) -> None:
        self._pressed, self._moving = None, False
        self.unsetCursor()
        self.update()
