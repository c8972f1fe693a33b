"""What if we had one more crane? Sweep a value, and show cost and shortfall against it."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QTabWidget, QVBoxLayout, QWidget

from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.model.terminal import Equipment, TimeModel
from quayplan.core.project.study_records import CapacityStudy, Sweep
from quayplan.core.project.terminal_edits import change_terminal
from quayplan.core.studies import capacity_tables
from quayplan.core.studies.table import Figure
from quayplan.core.what_if.capacity import study_capacity, study_options, sweep_around
from quayplan.gui.controls import scrolling, splitter, stacked
from quayplan.gui.document import Document
from quayplan.gui.studies.figure_view import FigureView
from quayplan.gui.studies.result_table import ResultTable
from quayplan.gui.studies.study_tab import StudyTab
from quayplan.gui.studies.sweep_form import SweepForm
from quayplan.gui.widgets import label


class CapacityTab(StudyTab):
    """Runs the capacity study, and shows its charts and tables."""

    def __init__(self, document: Document) -> None:
        empty = _(
            "What if we had one more crane? The study plans the same schedule for each value, "
            "and charts cost and shortfall against it."
        )
        super().__init__(document, _("Run the study"), empty)
        self.form = SweepForm(document)
        self.set_side_panel(self.form)
        self.costs = _Results("capacity-costs", 2)
        self.solvers = _Results("capacity-solvers", 3)
        self.views = QTabWidget(tabBarAutoHide=True)
        self.views.addTab(self.costs, _("Cost and shortfall"))
        self.set_results(self.views)
        self._offered: Sweep | None = None
        self.form.published.clicked.connect(self._offer_whole_shifts)

    def start(self) -> None:
        case = self.document.project.case
        options = study_options(self.document.project.options)
        try:
            sweep = self.form.sweep()
        except InputError as error:
            self.show_error(str(error))
        else:
            self.run(lambda tracker: study_capacity(case, sweep, options, tracker))

    def finish(self, result: CapacityStudy) -> None:
        project = self.document.project
        studies = replace(project.studies, capacity=result)
        self.document.edit(_("Capacity study"), replace(project, studies=studies))
        self.views.setCurrentIndex(int(result.sweep.compares and not result.points[0].stopped))

    def redraw(self) -> None:
        case = self.document.project.case
        study = self.document.project.studies.capacity
        sweep = study.sweep if study else sweep_around(case, Equipment.QUAY_CRANE)
        if sweep != self._offered:  # else the form may hold what the user is typing
            self._offered = sweep
            self.form.show_sweep(sweep)
        self.form.show_terminal()
        self.show_results(study is not None)
        self.banner.hide()
        self.verdict.clear()
        if study is None:
            return
        if warnings := capacity_tables.warnings(study, case):
            self.banner.show_message(" ".join(warnings), "warning")
        else:
            self.verdict.setText(capacity_tables.verdict(study))
        self.costs.show_figures(capacity_tables.capacity_figures(study))
        if study.sweep.compares:
            self.solvers.show_figures(capacity_tables.solver_figures(study))
            if self.views.count() == 1:
                self.views.addTab(self.solvers, _("The two searches compared"))
        else:
            self.views.removeTab(1)

    def _offer_whole_shifts(self) -> None:
        if self.document.project.terminal.time_model != TimeModel.WHOLE_SHIFT:
            message = _(
                "The study lets a ship use the whole of every shift that it touches. "
                "This terminal keeps to the ships' real hours, so its costs will differ."
            )
            self.notice.show_message(message, "info", _("Use whole shifts"), self._use_whole_shifts)

    def _use_whole_shifts(self) -> None:
        changed = change_terminal(self.document.project, time_model=TimeModel.WHOLE_SHIFT)
        self.document.edit(_("Use whole shifts"), changed, temporary=True)


class _Results(QWidget):
    """Figures in a row, above the table that they draw."""

    def __init__(self, name: str, figures: int) -> None:
        super().__init__()
        self.figures = [FigureView() for _number in range(figures)]
        self.table = ResultTable()
        self._notes = label(role="muted", wrap=True)
        row = QHBoxLayout()
        for view in self.figures:
            row.addWidget(view, 1)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        below = stacked(self.table, self._notes)
        column.addWidget(scrolling(splitter(name, Qt.Orientation.Vertical, {stacked(row): 1, below: 1})))

    def show_figures(self, figures: tuple[Figure, ...]) -> None:
        for view, figure in zip(self.figures, figures, strict=True):
            view.show_figure(figure)
        self.table.show_table(figures[0].table)
        self._notes.setText(" ".join(figures[0].table.notes))
