"""The map as an editor: selecting, dragging, and the keys that do the same."""

from collections.abc import Collection

from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QApplication, QScrollArea

from quayplan.core.i18n import _
from quayplan.gui.terminal import map_menu
from quayplan.gui.terminal.commands import GROUPS, TerminalCommands
from quayplan.gui.terminal.drops import Drop, Regrouping, Reordering, drop_at
from quayplan.gui.terminal.labels import MapLabels
from quayplan.gui.terminal.map_layout import Item, Part
from quayplan.gui.terminal.map_painter import MapPainter
from quayplan.gui.terminal.map_view import MapView

Key = Qt.Key
Modifier = Qt.KeyboardModifier
LISTS = {Part.BERTH: "berths", Part.CRANE: "quay_cranes", Part.YARD: "yards", Part.GROUP: GROUPS}
_MOVABLE = (Part.BERTH, Part.YARD)
_ARROWS: dict[int, tuple[int, int]] = {
    Key.Key_Left: (-1, 0),
    Key.Key_Right: (1, 0),
    Key.Key_Up: (0, -1),
    Key.Key_Down: (0, 1),
}


class MapEditor(MapView):
    """The map on which places are selected, dragged and regrouped."""

    targets = (Item(Part.NEW_GROUP), Item(Part.NO_GROUP))
    chosen = Signal(object)  # the Item that the user has just selected
    rename_requested = Signal(object)

    def __init__(self, labels: MapLabels, commands: TerminalCommands) -> None:
        super().__init__(labels)
        self._commands = commands
        self.selection: list[Item] = []  # one item or several yards; the last has the focus
        self._pressed: tuple[QPointF, Item] | None = None
        self._pointer: QPointF | None = None  # while dragging
        self._drop: Drop | None = None
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName(_("Terminal map"))

    def show_labels(self, labels: MapLabels) -> None:
        super().show_labels(labels)
        self.selection = [item for item in self.selection if self.label_of(item)]
        self._end_drag()

    def select(self, item: Item | None, *, adding: bool = False) -> None:
        adding = adding and item is not None and item.part == Part.YARD
        others = [other for other in self.selection if adding and other.part == Part.YARD and other != item]
        self.selection = [*others, item] if item else []
        if item and (label := self.label_of(item)):
            self.setAccessibleDescription(label.tip)
            self._bring_into_view(self.places.rect_of(item).center())
        self.update()

    def _bring_into_view(self, point: QPointF) -> None:
        viewport = self.parentWidget()
        if viewport and isinstance(area := viewport.parentWidget(), QScrollArea):
            area.ensureVisible(int(point.x()), int(point.y()), 24, 24)

    def _choose(self, item: Item | None, *, adding: bool = False) -> None:
        self.select(item, adding=adding)
        if item:
            self.chosen.emit(item)

    def _record_at(self, point: QPointF) -> Item | None:
        item = self.places.item_at(point)
        return item if item and item.part in LISTS else None

    def marked(self) -> Collection[Item]:
        return [*self.selection, self._drop.target] if isinstance(self._drop, Regrouping) else self.selection

    def draw_over(self, drawing: MapPainter) -> None:
        if isinstance(self._drop, Reordering):
            drawing.draw_insertion(self._drop.line)
        if self._pointer is not None:
            names = ", ".join(label.name for item in self.selection if (label := self.label_of(item)))
            drawing.draw_carried(self._pointer, f"{names}: {self._drop.text}" if self._drop else names)
        elif self.hasFocus() and self.selection:
            drawing.draw_focus(self.places.rect_of(self.selection[-1]))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        item = self._record_at(event.position())
        if item is None or item not in self.selection:
            self._choose(item, adding=event.modifiers() != Modifier.NoModifier)
        elif event.modifiers() == Modifier.ShiftModifier:
            self.selection.remove(item)
            self.update()
            return
        if item and item.part in _MOVABLE and event.button() == Qt.MouseButton.LeftButton:
            self._pressed = event.position(), item

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not self._pressed:
            return
        distance = (event.position() - self._pressed[0]).manhattanLength()
        if self._pointer is not None or distance >= QApplication.startDragDistance():
            self._pointer, self._drop = event.position(), self._drop_at(event)
            self.setCursor(Qt.CursorShape.ClosedHandCursor)
            self._bring_into_view(event.position())
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if not self._pressed:
            return
        item, dragged = self._pressed[1], self._pointer is not None
        drop = self._drop_at(event) if dragged else None
        self._end_drag()
        if isinstance(drop, Regrouping):
            self._commands.run(_("Regroup yards"), drop.edit)
        elif drop:
            self._commands.move_to(LISTS[item.part], item.index, drop.index)
        elif not dragged and event.modifiers() == Modifier.NoModifier:
            self._choose(item)

    def _drop_at(self, event: QMouseEvent) -> Drop | None:
        keep_others = Modifier.ControlModifier in event.modifiers()
        return drop_at(
            event.position(), self.selection, self.labels.terminal, self.places, keep_others=keep_others
        )

    def _end_drag(self) -> None:
        self._pressed = self._pointer = self._drop = None
        self.unsetCursor()
        self.update()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if item := self._record_at(event.position()):
            self.rename_requested.emit(item)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        by_key = event.reason() == QContextMenuEvent.Reason.Keyboard
        self._open_menu(None if by_key else event.pos().toPointF())

    def _open_menu(self, point: QPointF | None) -> None:
        menu = map_menu.new_menu(self)
        if self.selection:
            item = self.selection[-1]
            point = self.places.rect_of(item).center() if point is None else point
            if item.part == Part.YARD:
                map_menu.add_yard_actions(menu, self._commands, self.labels.terminal, self._indices())
            menu.addAction(_("Rename") + "\tF2", lambda: self.rename_requested.emit(item))
            menu.addAction(_("Remove") + "\tDel", self._remove)
        else:
            map_menu.add_additions(menu, self._commands)
        menu.popup(self.mapToGlobal(point or QPointF()).toPoint())

    def _indices(self) -> list[int]:
        return [item.index for item in self.selection]

    def _remove(self) -> None:
        self._commands.remove(LISTS[self.selection[-1].part], self._indices())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, item = event.key(), self.selection[-1] if self.selection else None
        if key == Key.Key_Escape:
            self._end_drag()
        elif self._pressed:
            return
        elif key in _ARROWS:
            self._arrow(item, *_ARROWS[key], event.modifiers())
        elif item and key == Key.Key_Delete:
            self._remove()
        elif item and key in (Key.Key_F2, Key.Key_Return, Key.Key_Enter):
            self.rename_requested.emit(item)
        elif key in (Key.Key_G, Key.Key_Space):
            self._open_menu(None)
        elif item and item.part == Part.YARD and Key.Key_0 <= key <= Key.Key_9:
            map_menu.group_by_number(self._commands, self.labels.terminal, self._indices(), key - Key.Key_0)
        else:
            super().keyPressEvent(event)

    def _arrow(self, item: Item | None, dx: int, dy: int, modifiers: Modifier) -> None:
        if not item:
            self._choose(Item(Part.YARD, 0))
        elif Modifier.ControlModifier in modifiers:
            if dx and item.part in _MOVABLE:
                self._commands.move(LISTS[item.part], item.index, dx)
        elif neighbour := self._neighbour(item, dx, dy):
            self._choose(neighbour, adding=Modifier.ShiftModifier in modifiers)

    def _neighbour(self, item: Item, dx: int, dy: int) -> Item | None:
        """The nearest berth or yard that way: along the same row, or in the next row."""
        origin, found = self.places.rect_of(item).center(), []
        for part, rects in ((Part.BERTH, self.places.berths), (Part.YARD, self.places.yards)):
            for index, rect in enumerate(rects):
                way = rect.center() - origin
                along, aside = way.x() * dx + way.y() * dy, abs(way.x() * dy + way.y() * dx)
                if along > 1 and (dy or aside < 1):
                    found.append((round(along), aside, Item(part, index)))
        return min(found, key=lambda candidate: candidate[:2])[2] if found else None
