"""Berths against time, with each fleet's use below. It works with or without a plan."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import QPoint, QSignalBlocker, Qt
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QHBoxLayout, QMenu, QScrollBar, QToolButton, QWidget

from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.model.plan import Plan
from quayplan.core.project.schedule_edits import change_call
from quayplan.gui import dialogs
from quayplan.gui.chart.canvas import Canvas
from quayplan.gui.chart.drag import Drag, Grip
from quayplan.gui.chart.frame import Span
from quayplan.gui.chart.legend import Legend
from quayplan.gui.chart.picture import save_picture
from quayplan.gui.chart.scene import build_scene, to_hours
from quayplan.gui.chart.view import ZOOM_STEP, View
from quayplan.gui.document import Document
from quayplan.gui.widgets import set_role

_MINUTES = 60  # the time scroll bar's steps in an hour


class BerthChart(QFrame):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self._provisional: Plan | None = None
        self._cannot_fit: Mapping[int, str] = {}
        self._behind = self._afresh = True
        self.view = View(self)
        scene = build_scene(document.project, None, {})
        self.canvas, self._legend = Canvas(document, scene, self.view), Legend(scene)
        self.canvas.setAccessibleName(_("Berth chart"))
        self._time_bar = QScrollBar(Qt.Orientation.Horizontal)
        self._berth_bar = QScrollBar(Qt.Orientation.Vertical)
        self._berth_bar.setSingleStep(self.fontMetrics().height())
        self._fleets = self._action(
            _("Fleets"), _("Show each fleet's use under the berths"), self._toggle_fleets
        )
        self._fleets.setCheckable(True)
        self._fleets.setChecked(True)
        self._lay_out()

        self.canvas.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.canvas.customContextMenuRequested.connect(self._show_menu)
        self.canvas.dropped.connect(self._change_call)
        # Queued: a scroll bar that is shown in the middle of laying out gets no room.
        self.canvas.resized.connect(self._follow_view, Qt.ConnectionType.QueuedConnection)
        self.view.changed.connect(self._follow_view)
        self._time_bar.valueChanged.connect(self._scroll_time)
        self._berth_bar.valueChanged.connect(self.view.scroll_to)
        document.replaced.connect(self._start_afresh)
        document.changed.connect(self._follow_project)
        document.call_selected.connect(self._reveal_call)
        document.period_selected.connect(self._reveal_period)

    def show_provisional(self, plan: Plan | None) -> None:
        """Draw this plan in place of the project's, until given `None`."""
        if plan is not self._provisional:
            self._provisional = plan
            self._refresh()

    def show_cannot_fit(self, cannot_fit: Mapping[int, str]) -> None:
        """Mark these calls, until the project next changes."""
        if cannot_fit != self._cannot_fit:
            self._cannot_fit = cannot_fit
            self._refresh()

    def height_for_all_berths(self) -> int:
        return (
            self.canvas.frame().least_height + self.minimumSizeHint().height() - self.canvas.minimumHeight()
        )

    def save_picture(self) -> None:
        """The time in view, with every berth, also those that are scrolled away."""
        whole = Canvas(self._document, self.canvas.scene, self.view)
        whole.shows_fleets = self.canvas.shows_fleets
        whole.resize(self.canvas.width(), max(self.canvas.height(), self.canvas.frame().least_height))
        save_picture(whole, _("Berth chart"), parent=self)

    def showEvent(self, event: QShowEvent) -> None:
        if self._behind:
            self._refresh()

    def _action(self, text: str, tip: str, act: Callable[[], object]) -> QAction:
        action = QAction(text, self, toolTip=tip)
        action.triggered.connect(lambda: act())
        return action

    def _lay_out(self) -> None:
        self.addActions(
            [
                self._action("−", _("Zoom out"), lambda: self.view.zoom(ZOOM_STEP**-2)),
                self._action("+", _("Zoom in"), lambda: self.view.zoom(ZOOM_STEP**2)),
                self._action(_("Week"), _("Show seven days"), self.view.show_week),
                self._action(_("All"), _("Show the whole schedule"), self.view.show_all),
                self._fleets,
                self._action(_("Picture"), _("Save as picture…"), self.save_picture),
            ]
        )
        foot = QHBoxLayout()
        foot.setSpacing(2)
        foot.addWidget(self._legend, 3)
        foot.addWidget(self._time_bar, 2)
        for action in self.actions():
            button = QToolButton(autoRaise=True)
            button.setDefaultAction(action)
            foot.addWidget(button)
            action.visibleChanged.connect(lambda a=action, b=button: b.setVisible(a.isVisible()))
        grid = QGridLayout(self)
        grid.setContentsMargins(1, 1, 1, 1)
        grid.setSpacing(0)
        grid.addWidget(self.canvas, 0, 0)
        grid.addWidget(self._berth_bar, 0, 1)
        grid.addLayout(foot, 1, 0, 1, 2)
        grid.setRowStretch(0, 1)
        grid.setColumnStretch(0, 1)
        set_role(self, "card")

    def _show_menu(self, point: QPoint) -> None:
        menu = QMenu(self)
        for action in self.actions():
            if action.isVisible():
                menu.addAction(action.toolTip(), action.trigger)
        menu.aboutToHide.connect(menu.deleteLater)
        menu.popup(self.canvas.mapToGlobal(point))

    def _start_afresh(self) -> None:
        self._afresh, self._provisional = True, None

    def _follow_project(self) -> None:
        if self._document.project.case != self.canvas.scene.project.case:
            self._cannot_fit = {}
        self._refresh()

    def _refresh(self) -> None:
        self._behind = not self.isVisible()
        if self._behind:
            return
        project = self._document.project
        scene = build_scene(project, self._provisional or project.plan, self._cannot_fit)
        self.canvas.show_scene(scene)
        self._legend.show_scene(scene)
        self._fleets.setVisible(scene.plan is not None)
        if scene.boxes:
            self.view.cover(
                to_hours(scene.periods[0].start), to_hours(scene.periods[-1].end), afresh=self._afresh
            )
        self._afresh = not scene.boxes
        self._follow_view()

    def _follow_view(self) -> None:
        span, extent, frame = self.view.span, self.view.extent, self.canvas.frame()
        with QSignalBlocker(self._time_bar), QSignalBlocker(self._berth_bar):
            self._time_bar.setRange(0, max(0, round((extent.hours - span.hours) * _MINUTES)))
            self._time_bar.setPageStep(round(span.hours * _MINUTES))
            self._time_bar.setSingleStep(round(span.hours * _MINUTES / 20))
            self._time_bar.setValue(round((span.start - extent.start) * _MINUTES))
            self._berth_bar.setRange(0, frame.overflow)
            self._berth_bar.setPageStep(round(frame.berths.height()))
            self._berth_bar.setValue(self.view.scroll)
        self._time_bar.setVisible(self._time_bar.maximum() > 0)
        self._berth_bar.setVisible(frame.overflow > 0)
        self.canvas.update()

    def _scroll_time(self, minutes: int) -> None:
        self.view.show(Span(self.view.extent.start + minutes / _MINUTES, self.view.span.hours))

    def _toggle_fleets(self) -> None:
        self.canvas.shows_fleets = self._fleets.isChecked()
        self._follow_view()

    def _reveal_call(self, index: int | None) -> None:
        if not self._behind and (box := self.canvas.scene.box_of(index)):
            self.view.reveal(box.start, box.end)
            frame = self.canvas.frame()
            rect, area = frame.box_rect(box), frame.berths
            hidden = min(0.0, rect.top() - area.top()) or max(0.0, rect.bottom() - area.bottom())
            self.view.scroll_to(min(self.view.scroll, frame.overflow) + round(hidden))
        self.canvas.update()

    def _reveal_period(self, index: int | None) -> None:
        if index is not None and not self._behind:
            period = self._document.project.case.periods[index]
            self.view.reveal(to_hours(period.start), to_hours(period.end))
        self.canvas.update()

    def _change_call(self, drag: Drag) -> None:
        index, berth = drag.box.index, self.canvas.scene.rows[drag.row].berth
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
