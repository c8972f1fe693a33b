"""What the berth chart and the crane chart share: scroll bars, buttons, the key and the selection."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QPoint, QSignalBlocker, Qt
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QHBoxLayout, QMenu, QScrollBar, QToolButton, QWidget

from quayplan.core.i18n import _
from quayplan.core.model.plan import Plan
from quayplan.gui.chart.canvas import Canvas
from quayplan.gui.chart.frame import Span
from quayplan.gui.chart.legend import Key, Legend
from quayplan.gui.chart.picture import save_picture
from quayplan.gui.chart.scene import Scene, to_hours
from quayplan.gui.chart.view import ZOOM_STEP, View, opening_span, present
from quayplan.gui.document import Document
from quayplan.gui.today import clock
from quayplan.gui.widgets import set_role

_MINUTES = 60  # the time scroll bar's steps in an hour


class Chart(QFrame):
    """A subclass calls `_lay_out` once, and has `_build` give `_show` its scene."""

    def __init__(
        self,
        document: Document,
        canvas: type[Canvas],
        name: str,
        view: View | None = None,
        parent: QWidget | None = None,
    ) -> None:
        super().__init__(parent)
        self._document = document
        self._provisional: Plan | None = None
        self._behind = True
        self.view = view or View(self)
        self.canvas = canvas(document, Scene(document.project.case, None, False, (), ()), self.view)
        self.canvas.setAccessibleName(name)
        self._legend = Legend()
        self._time_bar = QScrollBar(Qt.Orientation.Horizontal)
        self._row_bar = QScrollBar(Qt.Orientation.Vertical)
        self._row_bar.setSingleStep(self.fontMetrics().height())

        self.canvas.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.canvas.customContextMenuRequested.connect(self._show_menu)
        self.canvas.rows_moved.connect(self._follow_view)
        # Queued: a scroll bar that is shown in the middle of laying out gets no room.
        self.canvas.resized.connect(self._follow_view, Qt.ConnectionType.QueuedConnection)
        self.view.changed.connect(self._follow_view)
        self._time_bar.valueChanged.connect(self._scroll_time)
        self._row_bar.valueChanged.connect(self.canvas.scroll_to)
        document.replaced.connect(self._start_afresh)
        document.changed.connect(self._follow_project)
        document.call_selected.connect(self._reveal_call)
        document.period_selected.connect(self._reveal_period)

    def show_provisional(self, plan: Plan | None) -> None:
        """Draw this plan in place of the project's, until given `None`."""
        if plan is not self._provisional:
            self._provisional = plan
            self._refresh()

    def save_picture(self) -> None:
        """The time in view, with every row, also those that are scrolled away."""
        whole = type(self.canvas)(self._document, self.canvas.scene, self.view)
        whole.resize(self.canvas.width(), max(self.canvas.height(), self.canvas.frame().full_height))
        save_picture(whole, self.canvas.accessibleName(), parent=self)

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
                self._action(_("48 h"), _("Show the next 48 hours"), self._show_two_days),
                self._action(_("Week"), _("Show seven days"), self.view.show_week),
                self._action(_("All"), _("Show the whole schedule"), self.view.show_all),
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
        grid = QGridLayout(self)
        grid.setContentsMargins(1, 1, 1, 1)
        grid.setSpacing(0)
        grid.addWidget(self.canvas, 0, 0)
        grid.addWidget(self._row_bar, 0, 1)
        grid.addLayout(foot, 1, 0, 1, 2)
        grid.setRowStretch(0, 1)
        grid.setColumnStretch(0, 1)
        set_role(self, "card")

    def _show_menu(self, point: QPoint) -> None:
        menu = QMenu(self)
        self._begin_menu(menu, point)
        for action in self.actions():
            menu.addAction(action.toolTip(), action.trigger)
        menu.aboutToHide.connect(menu.deleteLater)
        menu.popup(self.canvas.mapToGlobal(point))

    def _begin_menu(self, menu: QMenu, point: QPoint) -> None:
        """Add what concerns the place that was clicked."""

    def _show_two_days(self) -> None:
        self.view.show_two_days(present(self.canvas.scene, clock.now()))

    def _start_afresh(self) -> None:
        self.view.afresh, self._provisional, self.canvas.scrolled = True, None, 0

    def _follow_project(self) -> None:
        self._refresh()

    def _refresh(self) -> None:
        self._behind = not self.isVisible()
        if not self._behind:
            self._build()

    def _build(self) -> None:
        raise NotImplementedError

    def _show(self, scene: Scene, keys: Sequence[Key]) -> None:
        replan = scene.case.replan
        before = self.canvas.scene.case.replan
        if replan and self.canvas.scene.rows and (before is None or before.start != replan.start):
            self.view.afresh = True
        self.canvas.show_scene(scene)
        self._legend.show_keys(keys)
        if scene.case.calls:
            start = min((to_hours(scene.periods[0].start), *(box.start for box in scene.filed)))
            self.view.cover(start, to_hours(scene.periods[-1].end), opening_span(scene, clock.now()))
        else:
            self.view.afresh = True
        self._follow_view()

    def _follow_view(self) -> None:
        span, extent, frame = self.view.span, self.view.extent, self.canvas.frame()
        with QSignalBlocker(self._time_bar), QSignalBlocker(self._row_bar):
            self._time_bar.setRange(0, max(0, round((extent.hours - span.hours) * _MINUTES)))
            self._time_bar.setPageStep(round(span.hours * _MINUTES))
            self._time_bar.setSingleStep(round(span.hours * _MINUTES / 20))
            self._time_bar.setValue(round((span.start - extent.start) * _MINUTES))
            self._row_bar.setRange(0, frame.overflow)
            self._row_bar.setPageStep(round(frame.berths.height()))
            self._row_bar.setValue(self.canvas.scrolled)
        self._time_bar.setVisible(self._time_bar.maximum() > 0)
        self._row_bar.setVisible(frame.overflow > 0)
        self.canvas.update()

    def _scroll_time(self, minutes: int) -> None:
        self.view.show(Span(self.view.extent.start + minutes / _MINUTES, self.view.span.hours))

    def _reveal_call(self, index: int | None) -> None:
        if not self._behind and (box := self.canvas.scene.box_of(index)):
            self.view.reveal(box.start, box.end)
            frame = self.canvas.frame()
            rect, area = frame.box_rect(box), frame.berths
            hidden = min(0.0, rect.top() - area.top()) or max(0.0, rect.bottom() - area.bottom())
            self.canvas.scroll_to(min(self.canvas.scrolled, frame.overflow) + round(hidden))
        self.canvas.update()

    def _reveal_period(self, index: int | None) -> None:
        if index is not None and not self._behind:
            period = self._document.project.case.periods[index]
            self.view.reveal(to_hours(period.start), to_hours(period.end))
        self.canvas.update()
