"""The study's experiment: its Table 1 at 14 capacities, with the printed results beside ours."""

from dataclasses import replace

from PySide6.QtWidgets import QComboBox, QFormLayout, QTabWidget, QWidget

from quayplan.core.i18n import _
from quayplan.core.project.study_records import CapacityStudy
from quayplan.core.samples import table_1_case
from quayplan.core.solvers.options import EXACT_SOLVERS, solver_name
from quayplan.core.studies import capacity_tables, move_share, solver_tables
from quayplan.core.what_if.capacity import sweep_around
from quayplan.core.what_if.experiment import PUBLISHED_SWEEP, run_experiment
from quayplan.gui.controls import NumberBox, scrolling
from quayplan.gui.document import Document
from quayplan.gui.studies.figure_view import FiguresOverTable
from quayplan.gui.studies.study_tab import StudyTab
from quayplan.gui.widgets import commit_typing, label

_TABLE_1, _OWN_SCHEDULE = range(2)


class ExperimentTab(StudyTab):
    """Runs both genetic algorithms and an exact solver at each capacity, and shows Figures 6 to 8."""

    def __init__(self, document: Document) -> None:
        empty = _(
            "The study by Jang, Jang, Yang and Park planned its Table 1 at 14 capacities, with its GA and "
            "with an exact solver.\nThis does the same, adds our genetic algorithm, and sets the printed "
            "Table 3 beside the results."
        )
        super().__init__(document, _("Run the experiment"), empty)
        self.schedule = QComboBox()
        self.schedule.addItems([_("Table 1 of the study"), _("This project")])
        self.exact = QComboBox()
        self.exact.addItems([solver_name(solver) for solver in EXACT_SOLVERS])
        self.seconds = NumberBox(0.1, 10**5, _("s"))
        self.seconds.setValue(PUBLISHED_SWEEP.exact_seconds)
        self.seed = NumberBox(0, 2**32 - 1, whole=True)
        panel = QWidget()
        form = QFormLayout(panel)
        form.setContentsMargins(0, 0, 6, 0)
        form.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapAllRows)
        form.addRow(_("Ships and terminal"), self.schedule)
        form.addRow(_("Exact solver"), self.exact)
        form.addRow(_("Its time limit"), self.seconds)
        form.addRow(_("Seed"), self.seed)
        note = _(
            "At each capacity, every solver starts afresh with its default settings, and plans by berth."
        )
        form.addRow(label(note, "muted", wrap=True))
        self.set_side_panel(panel)

        self.costs = FiguresOverTable("experiment-costs")
        self.times = FiguresOverTable("experiment-times")
        self.shares = FiguresOverTable("experiment-shares")
        self.explanation = label(wrap=True)
        self.explanation.setMargin(8)
        self.shares.row.addWidget(scrolling(self.explanation), 1)
        self.views = QTabWidget()
        self.views.addTab(self.costs, _("Costs and gaps"))
        self.views.addTab(self.times, _("Solution times"))
        self.views.addTab(self.shares, _("Why the gaps differ"))
        self.set_results(self.views)

    def start(self) -> None:
        commit_typing()
        of_table_1 = self.schedule.currentIndex() == _TABLE_1
        case = table_1_case() if of_table_1 else self.document.project.case
        sweep = replace(
            PUBLISHED_SWEEP if of_table_1 else sweep_around(case, None),
            solvers=(*PUBLISHED_SWEEP.solvers[:-1], EXACT_SOLVERS[self.exact.currentIndex()]),
            exact_seconds=self.seconds.value(),
        )
        seed = round(self.seed.value())
        self.run(lambda tracker: run_experiment(case, sweep, seed, tracker, of_table_1=of_table_1))

    def finish(self, result: CapacityStudy) -> None:
        project = self.document.project
        studies = replace(project.studies, experiment=result)
        self.document.edit(_("The study's experiment"), replace(project, studies=studies))

    def redraw(self) -> None:
        project = self.document.project
        study = solver_tables.comparison_in(project.studies)
        self.show_results(study is not None)
        self.banner.hide()
        self.verdict.clear()
        if study is None:
            return
        if warnings := capacity_tables.warnings(study, project.case):
            self.banner.show_message(" ".join(warnings), "warning")
        self.costs.show_figures(solver_tables.cost_figures(study))
        self.times.show_figures(solver_tables.time_figures(study))
        measured = move_share.move_share_of(study)
        self.views.setTabVisible(self.views.indexOf(self.shares), measured is not None)
        if measured:
            self.verdict.setText(move_share.headline(measured))
            self.explanation.setText("\n\n".join(move_share.explanation(measured)))
            self.shares.show_figures([move_share.share_figure(measured)])
