"""The views of the Plan page: the berth or crane chart on top, the grid and its side views below."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSplitter, QStackedWidget, QTabWidget, QWidget

from quayplan.core.i18n import _
from quayplan.core.model.plan import Plan
from quayplan.gui.chart.berth_chart import BerthChart
from quayplan.gui.chart.crane_chart import CraneChart
from quayplan.gui.controls import ActionRow, splitter, stacked
from quayplan.gui.document import Document
from quayplan.gui.plan.adjuster import Adjuster
from quayplan.gui.plan.crews import CrewTable
from quayplan.gui.plan.grid import PlanGrid
from quayplan.gui.plan.grid_legend import GridLegend
from quayplan.gui.plan.handovers import HandoverList
from quayplan.gui.plan.problems import ProblemList
from quayplan.gui.plan.search_plot import SearchPlot
from quayplan.gui.replan.changes import ChangesPanel
from quayplan.gui.shortfall.panel import ShortfallPanel
from quayplan.gui.terminal.period_map import PeriodMap

_CHART_SHARE = (0.52, 0.64)  # of the height: at least, and at most


class PlanViews(QSplitter):
    """Tabs that have nothing to say for this terminal or plan are hidden."""

    def __init__(self, document: Document, adjuster: Adjuster) -> None:
        super().__init__(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=6)
        self.setObjectName("plan_rows")
        self._document = document
        self._running = False
        self.chart = BerthChart(document)
        self.grid = PlanGrid(document, adjuster)
        self.crane_chart = CraneChart(document, self.chart.view)
        self._charts = QStackedWidget()
        for chart in (self.chart, self.crane_chart):
            self._charts.addWidget(chart)
            chart.canvas.period_clicked.connect(self._show_map)
        self.search = SearchPlot()
        self.map = PeriodMap(document)
        self.problems = ProblemList()
        self.shortfall = ShortfallPanel(document)
        self.changes = ChangesPanel(document)
        self.crews = CrewTable(document)
        self.handovers = HandoverList(document, adjuster)
        self.legend = GridLegend(self.grid.table)
        self._allocation = stacked(self.grid, self.legend, spacing=0)

        self.tables = QTabWidget()
        self.side = QTabWidget()
        self.tables.addTab(self._allocation, _("Allocation"))
        self.tables.addTab(self.crews, _("Crews"))
        self.tables.addTab(self.handovers, _("Hand-overs"))
        self.tables.addTab(self.shortfall, _("Why ships are short"))
        self.tables.addTab(self.changes, _("Changes by shift"))
        self._buttons = ActionRow()
        self.tables.setCornerWidget(self._buttons)
        self.side.addTab(self.search, _("Search progress"))
        self.side.addTab(self.map, _("Terminal map"))
        self.side.addTab(self.problems, _("Problems"))
        self._below = splitter("plan_columns", Qt.Orientation.Horizontal, {self.tables: 23, self.side: 10})
        self.addWidget(self._charts)
        self.addWidget(self._below)
        self.setSizes([1, 1])  # sizes that were never set change by themselves, as if by the user
        self._fitted = self.saveState()

        self.crane_chart.rows_changed.connect(self._fit_chart)  # the names come after the plan
        self.tables.currentChanged.connect(self._follow_tab)
        self.shortfall.relevant_changed.connect(self._offer_panels)
        self.changes.relevant_changed.connect(self._offer_panels)
        self.problems.cell_chosen.connect(self._go_to_cell)
        self.problems.call_chosen.connect(document.select_call)
        self.problems.period_chosen.connect(document.select_period)
        self.grid.verticalHeader().sectionClicked.connect(self._show_map)
        document.replaced.connect(self._start_afresh)
        self._offer_panels()
        self._start_afresh()

    def show_plan(self, provisional: Plan | None, cannot_fit: dict[int, str], *, running: bool) -> None:
        """The provisional plan if there is one, and otherwise the project's."""
        project = self._document.project
        self._running = running
        self.chart.show_provisional(provisional)
        self.crane_chart.show_provisional(provisional)
        self.chart.show_cannot_fit(cannot_fit)
        self.grid.show_plan(provisional or project.plan, read_only=running)
        self.legend.update()
        plan = self.grid.table.cells.plan
        self.crews.show_plan(plan)
        self.handovers.show_plan(plan, read_only=running)
        self.problems.show_problems(project, None if running else plan, cannot_fit)
        _count_on_tab(self.side, self.problems, _("Problems"), len(self.problems.list.findings))
        _count_on_tab(self.tables, self.handovers, _("Hand-overs"), len(plan.handovers) if plan else 0)
        self._offer_panels()
        self._follow_tab()
        self._fit_chart()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_chart()

    def _fit_chart(self) -> None:
        """Give the chart room for all its rows, within reason, until the user moves the divider."""
        if self.saveState() == self._fitted:
            least, most = (round(share * self.height()) for share in _CHART_SHARE)
            chart = self.crane_chart if self._charts.currentIndex() else self.chart
            wanted = min(max(chart.height_for_all_rows(), least), most)
            self.setSizes([wanted, self.height() - self.handleWidth() - wanted])
            self._fitted = self.saveState()

    def show_views(self, chart: bool, tables: bool) -> None:
        """Show or hide each half."""
        self._charts.setVisible(chart)
        self._below.setVisible(tables)

    def show_cranes(self, on: bool) -> None:
        """The crane chart in place of the berth chart, over the same stretch of time."""
        self._charts.setCurrentWidget(self.crane_chart if on else self.chart)
        self._fit_chart()

    def show_search(self) -> None:
        """Bring the grid and the search's curves to the front."""
        self.tables.setCurrentWidget(self._allocation)
        self.side.setCurrentWidget(self.search)

    def show_problems(self) -> None:
        """Bring them to the front, if there are any."""
        if self.problems.list.findings:
            if self.side.isHidden():
                self.tables.setCurrentWidget(self._allocation)
            self.side.setCurrentWidget(self.problems)

    def show_shortfall(self) -> None:
        """Bring the causes and remedies to the front."""
        self.tables.setCurrentWidget(self.shortfall)

    def show_changes(self) -> None:
        """Bring a re-plan's changes to the front, with the grid behind them at its first open shift."""
        if self.changes.relevant:
            case = self._document.project.case
            self.grid.verticalScrollBar().setValue(sum(map(case.is_past, range(len(case.periods)))))
            self.tables.setCurrentWidget(self.changes)

    def _start_afresh(self) -> None:
        self.search.clear()
        self.grid.clearSelection()
        self.grid.scrollToTop()
        self.tables.setCurrentWidget(self._allocation)
        self.side.setCurrentWidget(self.map if self._document.project.plan else self.search)

    def _offer_panels(self) -> None:
        """Each only where it has something to say. Two speak of the plan that a run is about to replace."""
        for panel in (self.shortfall, self.changes):
            self.tables.setTabVisible(self.tables.indexOf(panel), panel.relevant and not self._running)
        case = self._document.project.case
        self.tables.setTabVisible(self.tables.indexOf(self.crews), bool(case.roster.rostered.any()))
        self.tables.setTabVisible(
            self.tables.indexOf(self.handovers), case.terminal.handover_time is not None
        )

    def _follow_tab(self) -> None:
        grid = self.grid
        shown = self.tables.currentWidget()
        pins = [grid.pin_action, grid.pin_periods_action, grid.unpin_all_action]
        if grid.table.cells.typed:
            pins.insert(2, grid.release_action)
        actions = {
            self._allocation: pins,
            self.handovers: self.handovers.actions(),
            self.changes: [self.changes.every_place],
        }
        self._buttons.show_actions(actions.get(shown, []))
        self.side.setVisible(shown is not self.changes)  # its long lines need the width

    def _go_to_cell(self, period: int, columns: tuple[int, ...]) -> None:
        self.tables.setCurrentWidget(self._allocation)
        self.grid.go_to(period, columns)

    def _show_map(self) -> None:
        if self._document.project.plan and not self._running:
            self.side.setCurrentWidget(self.map)


def _count_on_tab(tabs: QTabWidget, page: QWidget, name: str, count: int) -> None:
    tabs.setTabText(tabs.indexOf(page), f"{name} ({count:,})" if count else name)
