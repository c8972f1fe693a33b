"""Berths against time, with each fleet's use below. It works with or without a plan."""

from collections.abc import Mapping

from PySide6.QtWidgets import QWidget

from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.project.schedule_edits import change_call
from quayplan.gui import dialogs
from quayplan.gui.chart.berth_canvas import BerthCanvas
from quayplan.gui.chart.chart import Chart
from quayplan.gui.chart.drag import Drag, Grip
from quayplan.gui.chart.legend import berth_keys
from quayplan.gui.chart.scene import build_scene
from quayplan.gui.document import Document


class BerthChart(Chart):
    """A call that is dragged on it is changed in the schedule, as one undo step."""

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(document, BerthCanvas, _("Berth chart"), parent=parent)
        self._cannot_fit: Mapping[int, str] = {}
        self._fleets = self._action(
            _("Fleets"), _("Show each fleet's use under the berths"), self._toggle_fleets
        )
        self._fleets.setCheckable(True)
        self._fleets.setChecked(True)
        self._lay_out(self._fleets)
        assert isinstance(self.canvas, BerthCanvas)
        self.canvas.dropped.connect(self._change_call)

    def show_cannot_fit(self, cannot_fit: Mapping[int, str]) -> None:
        """Mark these calls, until the project next changes."""
        if cannot_fit != self._cannot_fit:
            self._cannot_fit = cannot_fit
            self._refresh()

    def _follow_project(self) -> None:
        if self._document.project.case != self.canvas.scene.case:
            self._cannot_fit = {}
        super()._follow_project()

    def _build(self) -> None:
        project = self._document.project
        scene = build_scene(project, self._provisional or project.plan, self._cannot_fit)
        self._fleets.setVisible(scene.plan is not None)
        self._show(scene, berth_keys(scene))

    def _toggle_fleets(self) -> None:
        self.canvas.shows_fleets = self._fleets.isChecked()
        self._follow_view()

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
