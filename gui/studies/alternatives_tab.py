"""Find several plans, set them side by side, name them and choose one."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QStackedWidget

from quayplan.core.errors import InputError
from quayplan.core.i18n import _, ngettext
from quayplan.core.model.plan import Plan
from quayplan.core.project.study_records import Risk
from quayplan.core.studies import kept, plan_tables
from quayplan.core.studies.recommendation import recommendation
from quayplan.core.studies.risk import with_known_risk
from quayplan.core.what_if.alternatives import find_and_test, search_options
from quayplan.gui.controls import scrolling, splitter, stacked
from quayplan.gui.document import Document
from quayplan.gui.studies.result_table import ResultTable
from quayplan.gui.studies.study_tab import StudyTab
from quayplan.gui.widgets import Banner, EmptyView, label, plain_tooltip


class AlternativesTab(StudyTab):
    """Finds plans that differ, sets them side by side, and lets the user choose the one to export."""

    def __init__(self, document: Document) -> None:
        empty = _(
            "Find alternatives gives the cheapest plan, others near it, safer ones with a reserve, "
            "and the rule of thumb. It tests the risk of each, and recommends one."
        )
        super().__init__(document, _("Find alternatives"), empty)
        self.start_button.setToolTip(
            plain_tooltip(_("Replaces the plans of the last search, but not those that you have named."))
        )
        self.advice = Banner()
        self.add_banner(self.advice)

        self.plans = ResultTable(renames=True)
        self.cells = ResultTable()
        self.use_button = QPushButton(_("Use this plan"))
        self.keep_button = QPushButton(_("Keep the current plan"))
        self.rename_button = QPushButton(_("Rename"))
        self.remove_button = QPushButton(_("Remove"))
        self.use_button.setToolTip(
            plain_tooltip(
                _("Makes it the plan that is shown, edited and exported. Later plans keep its reserve.")
            )
        )
        self._meaning = label(role="muted", wrap=True)
        self._differing = label(role="muted", wrap=True)
        buttons = QHBoxLayout()
        for button in (self.use_button, self.rename_button, self.remove_button, self.keep_button):
            buttons.addWidget(button)
        buttons.addStretch()
        self._below = QStackedWidget()
        self._below.addWidget(
            EmptyView(_("Choose two or more plans with Ctrl+click to see the cells that differ."))
        )
        self._below.addWidget(stacked(self._differing, self.cells))
        above = stacked(self.plans, buttons)
        halves = splitter("alternatives", Qt.Orientation.Vertical, {above: 5, self._below: 4})
        self.set_results(scrolling(stacked(halves, self._meaning)))

        self.plans.rows_selected.connect(self._show_selection)
        self.plans.renamed.connect(self._rename)
        self.use_button.clicked.connect(lambda: self._use(self._shown[self.plans.selected_rows()[0]]))
        self.keep_button.clicked.connect(self._keep)
        self.rename_button.clicked.connect(self._ask_name)
        self.remove_button.clicked.connect(self._remove)
        self._shown: tuple[Plan, ...] = ()

    def start(self) -> None:
        project = self.document.project
        self.run(lambda tracker: find_and_test(project, search_options(project.options), tracker))

    def finish(self, result: tuple[tuple[Plan, ...], tuple[Risk, ...]]) -> None:
        plans, risks = result
        project = kept.with_risks(kept.with_alternatives(self.document.project, plans), risks)
        self.document.edit(_("Find alternatives"), project)

    def redraw(self) -> None:
        project = with_known_risk(self.document.project)
        self._shown = kept.compared_plans(project)
        table = plan_tables.comparison_table(project)
        self.plans.show_table(table)
        self._meaning.setText(" ".join(table.notes))
        self.keep_button.setEnabled(len(self._shown) > len(project.kept))
        self.show_results(bool(self._shown))
        self._show_selection()
        self._show_advice()
        self.banner.hide()
        if stale := sum(map(project.is_out_of_date, self._shown)):
            message = ngettext(
                "{count} plan is out of date: the schedule, the terminal or the pins have changed since.",
                "{count} plans are out of date: the schedule, the terminal or the pins have changed since.",
                stale,
            )
            self.banner.show_message(message.format(count=stale), "warning")

    def _show_selection(self) -> None:
        project = self.document.project
        rows = self.plans.selected_rows()
        one = self._shown[rows[0]] if len(rows) == 1 else None
        self.use_button.setEnabled(one is not None and not kept.same_plan(one, project.plan))
        self.rename_button.setEnabled(one is not None)
        self.remove_button.setEnabled(any(row < len(project.kept) for row in rows))
        plans = [self._shown[row] for row in rows] or kept.current_plans(project)
        if one and not kept.same_plan(one, project.plan):
            plans = [plan for plan in self._shown if kept.same_plan(plan, project.plan)][:1] + plans
        self._below.setCurrentIndex(int(len(plans) > 1))
        if len(plans) < 2:
            return
        self.cells.show_table(table := plan_tables.differences_table(plans))
        message = _(
            "Cells that differ: {count:,}. Marked counts differ from “{plan}”. Ctrl+click picks the plans."
        )
        self._differing.setText(message.format(count=len(table.rows), plan=plans[0].name))

    def _show_advice(self) -> None:
        advice = recommendation(with_known_risk(self.document.project))
        if advice is None:
            self.advice.hide()
        elif kept.same_plan(advice.chosen.plan, self.document.project.plan):
            self.advice.show_message(advice.reason, "good")
        else:
            self.advice.show_message(
                advice.reason, "info", _("Use it"), lambda: self._use(advice.chosen.plan)
            )

    def _use(self, plan: Plan) -> None:
        self.document.edit(_("Use this plan"), kept.make_current(self.document.project, plan))

    def _keep(self) -> None:
        self.document.edit(
            _("Keep the current plan"), kept.keep(self.document.project, self._shown[-1], _("My plan"))
        )
        self.plans.selectRow(len(self._shown) - 1)
        self._ask_name()

    def _ask_name(self) -> None:
        index = self.plans.model().index(self.plans.selected_rows()[0], 0)
        self.plans.setCurrentIndex(index)
        self.plans.edit(index)

    def _rename(self, row: int, name: str) -> None:
        try:
            self.document.edit(_("Rename a plan"), kept.rename(self.document.project, row, name))
        except InputError as error:
            self.show_error(str(error))

    def _remove(self) -> None:
        self.document.edit(_("Remove plans"), kept.remove(self.document.project, self.plans.selected_rows()))
