"""Quay cranes against time: which ship each one works."""

from dataclasses import replace

from PySide6.QtCore import QPointF
from PySide6.QtWidgets import QWidget

from quayplan.core.cranes.work import crane_work
from quayplan.core.i18n import _
from quayplan.core.model.plan import Plan
from quayplan.core.project.project import Project
from quayplan.gui.chart.canvas import Canvas
from quayplan.gui.chart.chart import Chart
from quayplan.gui.chart.crane_hover import describe_crane
from quayplan.gui.chart.crane_scene import CraneScene, build_crane_scene
from quayplan.gui.chart.draw_cranes import crane_keys, draw_cranes
from quayplan.gui.chart.frame import Frame
from quayplan.gui.chart.painter import Painter
from quayplan.gui.chart.scene import FILED, Box, to_hours
from quayplan.gui.chart.view import View
from quayplan.gui.document import Document
from quayplan.gui.task import Task


class CraneCanvas(Canvas):
    """The drawn part of the crane chart, on which nothing is edited."""

    slim = True

    def draw(self, painter: Painter, frame: Frame) -> None:
        if isinstance(self.scene, CraneScene):
            draw_cranes(painter, frame, self.scene, self._document.selected_call)

    def describe(self, point: QPointF) -> str:
        return describe_crane(self.frame(), self.scene, point) if isinstance(self.scene, CraneScene) else ""


class CraneChart(Chart):
    """Give it the berth chart's `view`, and the two show the same stretch of time."""

    def __init__(self, document: Document, view: View | None = None, parent: QWidget | None = None) -> None:
        super().__init__(document, CraneCanvas, _("Crane chart"), view, parent)
        self._naming = Task(self)
        self._naming.succeeded.connect(self._refresh)
        self._being_named: Plan | None = None
        self._lay_out()

    def _build(self) -> None:
        project = self._document.project
        plan = project.plan
        if self._provisional:
            self._say(_("The cranes are named when planning ends."))
        elif plan is None:
            self._say(_("Press Plan to see which crane works which ship."))
        elif crane_work(plan).is_named:
            scene = build_crane_scene(project.case, plan)
            scene = replace(
                scene, out_of_date=project.is_out_of_date(plan), filed=_past_boxes(project, scene)
            )
            self._show(scene, crane_keys(scene))
        else:
            self._name(plan)

    def _name(self, plan: Plan) -> None:
        """Off the window's thread. After a hand edit, the chart stays as it is until the names are there."""
        if plan is not self._being_named or not self._naming.running:
            self._being_named = plan
            self._naming.start(lambda _report, _should_stop: crane_work(plan).spells)
        scene, case = self.canvas.scene, self._document.project.case
        if not scene.plan or (scene.case.schedule, scene.case.terminal) != (case.schedule, case.terminal):
            self._say(_("Naming the cranes…"))

    def _say(self, notice: str) -> None:
        self._show(CraneScene(self._document.project.case, None, False, (), (), notice=notice), ())


def _past_boxes(project: Project, scene: CraneScene) -> tuple[Box, ...]:
    """Each crane's times on ships before the re-plan's start, as they were last planned."""
    return tuple(
        Box(FILED, work.call, to_hours(spell.start), to_hours(spell.end), scene.row_of[spell.crane], 0, 1)
        for work in project.past.ships
        for spell in work.spells
        if spell.crane in scene.row_of
    )
