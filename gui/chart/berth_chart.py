"""Berths against time, with each fleet's use below. It works with or without a plan."""

from collections.abc import Mapping

from PySide6.QtCore import QPoint, QPointF, Signal
from PySide6.QtWidgets import QMenu, QWidget

from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.project.schedule_edits import change_call
from quayplan.gui import dialogs
from quayplan.gui.chart.berth_canvas import BerthCanvas
from quayplan.gui.chart.chart import Chart
from quayplan.gui.chart.drag import Drag, Grip
from quayplan.gui.chart.legend import berth_keys
from quayplan.gui.chart.scene import Scene, build_scene, to_moment
from quayplan.gui.document import Document


class BerthChart(Chart):
    """A call that is dragged on it is changed in the schedule, as one undo step."""

    ship_menu_opening = Signal(object, object)  # the selected ship's QMenu, and the time that was clicked
    digit_typed = Signal(int)

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(document, BerthCanvas, _("Berth chart"), parent=parent)
        self._cannot_fit: Mapping[int, str] = {}
        self._lay_out()
        assert isinstance(self.canvas, BerthCanvas)
        self.canvas.dropped.connect(self._change_call)
        self.canvas.digit_typed.connect(self.digit_typed)

    def show_cannot_fit(self, cannot_fit: Mapping[int, str]) -> None:
        """Mark these calls, until the project next changes."""
        if cannot_fit != self._cannot_fit:
            self._cannot_fit = cannot_fit
            self._refresh()

    def scene(self) -> Scene:
        """What it shows, or would if it were not hidden."""
        if self._behind:
            self._build()
        return self.canvas.scene

    def _begin_menu(self, menu: QMenu, point: QPoint) -> None:
        frame = self.canvas.frame()
        if box := frame.box_at(QPointF(point)):
            self._document.select_call(box.index)
            self.ship_menu_opening.emit(menu, to_moment(frame.hours_at(point.x())))

    def _follow_project(self) -> None:
        if self._document.project.case != self.canvas.scene.case:
            self._cannot_fit = {}
        super()._follow_project()

    def _build(self) -> None:
        project = self._document.project
        scene = build_scene(project, self._provisional or project.plan, self._cannot_fit)
        self._show(scene, berth_keys(scene))

    def _change_call(self, drag: Drag) -> None:
        index, berth = drag.box.index, self.canvas.scene.rows[drag.row].name
        try:
            project = change_call(
                self._document.project, index, berth=berth, arrival=drag.arrival, departure=drag.departure
            )
        except InputError as error:
            dialogs.show_error(self, str(error))
            return
        label = _("Move {vessel}") if drag.grip is Grip.WHOLE else _("Change the stay of {vessel}")
        self._document.edit(label.format(vessel=drag.box.call.label), project)
        self._document.select_call(index)
        self._reveal_call(index)
