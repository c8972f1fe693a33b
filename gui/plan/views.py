"""The views of the Plan page: the berth chart on top, the grid and its side views below."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QSplitter, QTabWidget, QToolButton, QWidget

from quayplan.core.i18n import _
from quayplan.core.model.plan import Plan
from quayplan.gui.chart.berth_chart import BerthChart
from quayplan.gui.controls import splitter
from quayplan.gui.document import Document
from quayplan.gui.plan.adjuster import Adjuster
from quayplan.gui.plan.grid import PlanGrid
from quayplan.gui.plan.problems import ProblemList
from quayplan.gui.plan.search_plot import SearchPlot
from quayplan.gui.replan.changes import ChangesPanel
from quayplan.gui.shortfall.panel import ShortfallPanel
from quayplan.gui.terminal.period_map import PeriodMap

_CHART_SHARE = (0.52, 0.64)  # of the height: at least, and at most


class PlanViews(QSplitter):
    def __init__(self, document: Document, adjuster: Adjuster) -> None:
        super().__init__(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=6)
        self.setObjectName("plan_rows")
        self._document = document
        self._running = False
        self.chart, self.grid = BerthChart(document), PlanGrid(document, adjuster)
        self.search, self.map, self.problems = SearchPlot(), PeriodMap(document), ProblemList()
        self.shortfall = ShortfallPanel(document)
        self.changes = ChangesPanel(document)

        self.tables, self.side = QTabWidget(), QTabWidget()
        self.tables.addTab(self.grid, _("Allocation"))
        self.tables.addTab(self.shortfall, _("Why ships are short"))
        self.tables.addTab(self.changes, _("Changes by shift"))
        self._pin_buttons = self._buttons_for_pins()
        self.tables.setCornerWidget(self._pin_buttons)
        self.side.addTab(self.search, _("Search progress"))
        self.side.addTab(self.map, _("Terminal map"))
        self.side.addTab(self.problems, _("Problems"))
        self._below = splitter("plan_columns", Qt.Orientation.Horizontal, {self.tables: 23, self.side: 10})
        self.addWidget(self.chart)
        self.addWidget(self._below)
        self.setSizes([1, 1])  # sizes that were never set change by themselves, as if by the user
        self._fitted = self.saveState()

        self.tables.currentChanged.connect(self._follow_tab)
        self.shortfall.relevant_changed.connect(self._offer_panels)
        self.changes.relevant_changed.connect(self._offer_panels)
        self.problems.cell_chosen.connect(self._go_to_cell)
        self.problems.call_chosen.connect(document.select_call)
        self.chart.canvas.period_clicked.connect(self._show_map)
        self.grid.verticalHeader().sectionClicked.connect(self._show_map)
        document.replaced.connect(self._start_afresh)
        self._offer_panels()
        self._start_afresh()

    def show_plan(self, provisional: Plan | None, cannot_fit: dict[int, str], *, running: bool) -> None:
        project, self._running = self._document.project, running
        self.chart.show_provisional(provisional)
        self.chart.show_cannot_fit(cannot_fit)
        self.grid.show_plan(provisional or project.plan, read_only=running)
        self.problems.show_problems(project, None if running else self.grid.table.cells.plan, cannot_fit)
        count = len(self.problems.list.findings)
        self.side.setTabText(
            self.side.indexOf(self.problems), _("Problems") + (f" ({count:,})" if count else "")
        )
        self._offer_panels()
        self._fit_chart()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_chart()

    def _fit_chart(self) -> None:
        """Give the chart room for all its berths, within reason, until the user moves the divider."""
        if self.saveState() == self._fitted:
            least, most = (round(share * self.height()) for share in _CHART_SHARE)
            wanted = min(max(self.chart.height_for_all_berths(), least), most)
            self.setSizes([wanted, self.height() - self.handleWidth() - wanted])
            self._fitted = self.saveState()

    def show_views(self, chart: bool, tables: bool) -> None:
        self.chart.setVisible(chart)
        self._below.setVisible(tables)

    def show_search(self) -> None:
        self.tables.setCurrentWidget(self.grid)
        self.side.setCurrentWidget(self.search)

    def show_problems(self) -> None:
        """Bring them to the front, if there are any."""
        if self.problems.list.findings:
            self.side.setCurrentWidget(self.problems)

    def _start_afresh(self) -> None:
        self.search.clear()
        self.grid.clearSelection()
        self.grid.scrollToTop()
        self.tables.setCurrentWidget(self.grid)
        self.side.setCurrentWidget(self.map if self._document.project.plan else self.search)

    def _buttons_for_pins(self) -> QWidget:
        buttons = QWidget()
        row = QHBoxLayout(buttons)
        row.setContentsMargins(0, 0, 0, 2)
        row.setSpacing(2)
        for action in (self.grid.pin_action, self.grid.pin_periods_action, self.grid.unpin_all_action):
            button = QToolButton(autoRaise=True)
            button.setDefaultAction(action)
            row.addWidget(button)
        return buttons

    def _offer_panels(self) -> None:
        """They speak of the project's plan, which a run is about to replace."""
        for panel in (self.shortfall, self.changes):
            self.tables.setTabVisible(self.tables.indexOf(panel), panel.relevant and not self._running)

    def _follow_tab(self) -> None:
        self._pin_buttons.setVisible(self.tables.currentWidget() is self.grid)

    def _go_to_cell(self, period: int, columns: tuple[int, ...]) -> None:
        self.tables.setCurrentWidget(self.grid)
        self.grid.go_to(period, columns)

    def _show_map(self) -> None:
        if self._document.project.plan and not self._running:
            self.side.setCurrentWidget(self.map)
