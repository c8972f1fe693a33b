"""The views of the Plan page: a chart with most of the room, and under it the tables and the problems."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import (
    QButtonGroup,
    QHBoxLayout,
    QSplitter,
    QStackedWidget,
    QTabWidget,
    QToolButton,
    QWidget,
)

from quayplan.core.i18n import _
from quayplan.core.model.plan import Plan
from quayplan.core.project.adjust import is_edited_by_berth, is_edited_by_ship
from quayplan.core.project.study_records import Risk
from quayplan.gui.chart.berth_chart import BerthChart
from quayplan.gui.chart.crane_chart import CraneChart
from quayplan.gui.chart.scene import to_moment
from quayplan.gui.chart.view import MARGIN
from quayplan.gui.controls import ActionRow, splitter, stacked
from quayplan.gui.document import Document
from quayplan.gui.plan.adjuster import Adjuster
from quayplan.gui.plan.crews import CrewTable
from quayplan.gui.plan.grid import PlanGrid
from quayplan.gui.plan.grid_legend import GridLegend
from quayplan.gui.plan.ship_bar import ShipBar
from quayplan.gui.plan.ships import ShipTable
from quayplan.gui.shortfall.panel import ProblemsPanel
from quayplan.gui.terminal.period_map import PeriodMap

_CHART_SHARE = 0.66  # of the height


class PlanViews(QSplitter):
    """The tables follow the time that the chart shows. The side is there only with something to say."""

    def __init__(self, document: Document, adjuster: Adjuster, search: QWidget) -> None:
        super().__init__(Qt.Orientation.Vertical, handleWidth=6)
        self.setObjectName("plan_halves")
        self._document = document
        self._shows_search = False
        self.chart = BerthChart(document)
        self.crane_chart = CraneChart(document, self.chart.view)
        self.map = PeriodMap(document)
        self.ship_bar = ShipBar(document, adjuster)
        self.ships = ShipTable(document)
        self.crews = CrewTable(document, adjuster)
        self.grid = PlanGrid(document, adjuster)
        self.legend = GridLegend(self.grid.table)
        self.problems = ProblemsPanel(document)
        self.search = search
        self.addWidget(self._charts_with_bar())
        self.addWidget(self._tables_with_side())
        self.setSizes([1, 1])  # sizes that were never set change by themselves, as if by the user
        self._fitted = self.saveState()

        self.chart.ship_menu_opening.connect(self.ship_bar.fill_menu)
        self.chart.digit_typed.connect(self.ship_bar.set_cranes)
        for view in (self.chart.canvas, self.crane_chart.canvas, self.ships):
            view.addAction(self.ship_bar.pin_action)
        self._scrolling = QTimer(self, singleShot=True, interval=0)  # once the tables have their rows
        self._scrolling.timeout.connect(self._follow_chart)
        self._followed = self.chart.view.span
        self.chart.view.changed.connect(self._follow_span)
        self.tables.currentChanged.connect(self._offer_pin)
        self.tables.currentChanged.connect(lambda: self._scrolling.start())
        self.problems.cell_chosen.connect(self._go_to_cell)
        document.replaced.connect(self._start_afresh)
        self._start_afresh()

    def show_plan(
        self, provisional: Plan | None, cannot_fit: dict[int, str], risk: Risk | None, *, running: bool
    ) -> None:
        """The provisional plan if there is one, and otherwise the project's, whose `risk` is given."""
        project = self._document.project
        self.chart.show_provisional(provisional)
        self.crane_chart.show_provisional(provisional)
        self.chart.show_cannot_fit(cannot_fit)
        self.ship_bar.show_state(running=running)
        shown = provisional or project.plan
        plan = None if shown is None or project.is_out_of_date(shown) else shown
        self.grid.show_plan(shown, read_only=running)
        self.legend.update()
        self.ships.show_boxes(self.chart.scene().boxes, risk)
        self.crews.show_plan(plan, read_only=running)
        self._fit_crews()
        had_problems = self.problems.has_problems
        self.problems.show_problems(None if running else plan, cannot_fit)
        if self.problems.has_problems and not had_problems and not running:
            self.side.setCurrentWidget(self.problems)
        self._offer_side()
        self._offer_pin()

    def show_chart(self, chart: QWidget) -> None:
        """The berth chart, the crane chart or the map. The two charts show the same stretch of time."""
        self._charts.setCurrentWidget(chart)
        self.chart_buttons.button(self._charts.currentIndex()).setChecked(True)

    def show_search(self, on: bool) -> None:
        """Put the search's curves beside the tables, or take them away."""
        self._shows_search = on
        self._offer_side()
        if on:
            self.side.setCurrentWidget(self.search)
            if not self.sizes()[1]:  # the user has given the chart the whole page
                self._share_height()

    def show_problems(self) -> None:
        """Bring them to the front, if there are any."""
        if self.problems.has_problems:
            self.side.setCurrentWidget(self.problems)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_crews()
        if self.saveState() == self._fitted:  # until the user moves the divider
            self._share_height()

    def _fit_crews(self) -> None:
        self.crews.setFixedWidth(min(self.crews.width_for_all_columns(), round(0.4 * self.width())))

    def _share_height(self) -> None:
        chart = round(_CHART_SHARE * self.height())
        self.setSizes([chart, self.height() - self.handleWidth() - chart])
        self._fitted = self.saveState()

    def _charts_with_bar(self) -> QWidget:
        self._charts = QStackedWidget()
        self.chart_buttons = QButtonGroup(self)
        bar = QHBoxLayout()
        bar.setSpacing(2)
        names = {
            self.chart: _("Berth chart"),
            self.crane_chart: _("Crane chart"),
            self.map: _("Terminal map"),
        }
        for number, (chart, name) in enumerate(names.items()):
            self._charts.addWidget(chart)
            button = QToolButton()
            button.setText(name)
            button.setCheckable(True)
            self.chart_buttons.addButton(button, number)
            bar.addWidget(button)
        bar.addWidget(self.ship_bar, 1)
        self.chart_buttons.idClicked.connect(self._charts.setCurrentIndex)
        return stacked(bar, self._charts, spacing=3)

    def _tables_with_side(self) -> QWidget:
        self._ships_and_crews = QWidget()
        row = QHBoxLayout(self._ships_and_crews)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.ships, 1)
        row.addWidget(self.crews)
        self._counts = stacked(self.grid, self.legend, spacing=0)
        self.tables = QTabWidget()
        self.tables.addTab(self._ships_and_crews, _("Ships and crews"))
        self.tables.addTab(self._counts, _("Berths and yards"))
        self._pin_button = ActionRow()
        self.tables.setCornerWidget(self._pin_button)
        self.side = QTabWidget()
        self.side.addTab(self.problems, _("Problems"))
        self.side.addTab(self.search, _("Search progress"))
        self.side.setCornerWidget(self.problems.buttons)
        self.side.currentChanged.connect(self._offer_side)
        return splitter("plan_foot", Qt.Orientation.Horizontal, {self.tables: 2, self.side: 1})

    def _start_afresh(self) -> None:
        """A plan by berth is its counts, so those come first."""
        by_berth = is_edited_by_berth(self._document.project)
        self.tables.setCurrentWidget(self._counts if by_berth else self._ships_and_crews)
        self.grid.clearSelection()
        self.crews.clearSelection()
        self.show_chart(self.chart)
        self.show_search(False)
        self._scrolling.start()

    def _offer_side(self) -> None:
        count = self.problems.count
        self.side.setTabText(0, f"{_('Problems')} ({count:,})")
        self.side.setTabVisible(0, self.problems.has_problems)
        self.side.setTabVisible(1, self._shows_search)
        self.side.setVisible(self.problems.has_problems or self._shows_search)
        self.problems.buttons.setVisible(self.side.currentWidget() is self.problems)

    def _offer_pin(self) -> None:
        project = self._document.project
        if self.tables.currentWidget() is self._counts:
            self._pin_button.show_actions([self.grid.pin_action] if is_edited_by_berth(project) else [])
        else:
            self._pin_button.show_actions([self.crews.pin_action] if is_edited_by_ship(project) else [])

    def _follow_span(self) -> None:
        """A table in which the user is at work has moved the chart itself, and stays where it is."""
        span = self.chart.view.span
        if span != self._followed and not self.tables.isAncestorOf(self.focusWidget()):
            self._scrolling.start()
        self._followed = span

    def _follow_chart(self) -> None:
        span = self.chart.view.span
        time = to_moment(span.start + MARGIN * span.hours / (1 + MARGIN))
        self.ships.scroll_to(time)
        for table in (self.crews, self.grid):
            table.verticalScrollBar().setValue(self._document.project.case.period_at(time))

    def _go_to_cell(self, period: int, columns: tuple[int, ...]) -> None:
        self.tables.setCurrentWidget(self._counts)
        self._scrolling.stop()
        self.grid.go_to(period, columns)
