"""Play the plans through random weeks, and show cost against risk and each call's chances."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent

from quayplan.core.i18n import _
from quayplan.core.project.study_records import Risk
from quayplan.core.studies import kept, plan_tables
from quayplan.core.studies.simulate import stress_tests
from quayplan.core.studies.table import StudyTable
from quayplan.gui.controls import scrolling, splitter, stacked
from quayplan.gui.document import Document
from quayplan.gui.studies.assumptions_form import AssumptionsForm
from quayplan.gui.studies.figure_view import FigureView
from quayplan.gui.studies.result_table import ResultTable
from quayplan.gui.studies.study_tab import StudyTab
from quayplan.gui.widgets import label

_SIDE_BY_SIDE = 1150  # pixels; on a narrower page the calls go below the chart


class StressTab(StudyTab):
    """Runs the stress test on the compared plans, and shows each plan's and each ship's risk."""

    def __init__(self, document: Document) -> None:
        empty = _(
            "The stress test plays each plan through many random weeks with late ships, varying rates and "
            "breakdowns. It gives every ship's chance of being held, and what extra crews would cost."
        )
        super().__init__(document, _("Run the stress test"), empty)
        self.form = AssumptionsForm(document)
        self.set_side_panel(self.form)

        self.plans = ResultTable(one_row=True)
        self.calls = ResultTable(one_row=True)
        self.figure = FigureView(beside=True)
        self._calls_title = label(role="muted", wrap=True)
        calls = stacked(self._calls_title, self.calls)
        self._halves = splitter("stress-calls", Qt.Orientation.Horizontal, {self.figure: 4, calls: 5})
        whole = splitter("stress-results", Qt.Orientation.Vertical, {self.plans: 4, self._halves: 5})
        self.set_results(scrolling(whole))
        self.plans.rows_selected.connect(self._show_calls)
        self.calls.rows_selected.connect(self._select_call)

    def start(self) -> None:
        plans = kept.current_plans(self.document.project)
        settings = self.document.project.studies.stress
        self.run(lambda tracker: stress_tests(plans, settings, tracker))

    def finish(self, result: tuple[Risk, ...]) -> None:
        self.document.edit(_("Stress test"), kept.with_risks(self.document.project, result))

    def redraw(self) -> None:
        project = self.document.project
        self.form.redraw()
        plans = kept.compared_plans(project)
        current = kept.current_plans(project)
        figure = plan_tables.risk_figure(project)
        self.figure.show_figure(figure)
        self.plans.show_table(figure.table)
        if plans and not self.plans.selected_rows():
            self.plans.selectRow(next((n for n, p in enumerate(plans) if kept.same_plan(p, project.plan)), 0))
        self._show_calls()
        tested = bool(kept.tested_plans(project))
        self.show_results(tested)
        self.start_button.setEnabled(bool(current))
        self.banner.hide()
        if not current:
            message = _("There is no plan for the present schedule and terminal to test.")
            self.banner.show_message(
                message, "warning" if tested else "info", _("Plan"), self.plan_requested.emit
            )
        elif tested and len(figure.series()) < len(current):
            self.banner.show_message(
                _("A plan or an assumption has changed since the test. Run it again."), "warning"
            )

    def resizeEvent(self, event: QResizeEvent) -> None:
        wide = event.size().width() >= _SIDE_BY_SIDE
        self._halves.setOrientation(Qt.Orientation.Horizontal if wide else Qt.Orientation.Vertical)
        super().resizeEvent(event)

    def _show_calls(self) -> None:
        project = self.document.project
        rows = self.plans.selected_rows()
        plan = kept.compared_plans(project)[rows[0]] if rows else None
        risk = kept.risk_of(project, plan) if plan else None
        table = (
            plan_tables.call_risk_table(plan, risk)
            if plan and risk
            else StudyTable(_("Not tested yet."), (), ())
        )
        self.calls.show_table(table)
        self._calls_title.setText(table.title)
        self.verdict.setText(plan_tables.risk_verdict(project, plan) if plan else "")

    def _select_call(self) -> None:
        project = self.document.project
        plans = self.plans.selected_rows()
        calls = self.calls.selected_rows()
        if plans and calls and not project.is_out_of_date(kept.compared_plans(project)[plans[0]]):
            self.document.select_call(calls[0])
