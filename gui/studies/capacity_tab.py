"""What if we had one more crane? Sweep a value, and show cost and shortfall against it."""

from dataclasses import replace

from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.model.terminal import Equipment
from quayplan.core.project.study_records import CapacityStudy, Sweep
from quayplan.core.studies import capacity_tables
from quayplan.core.what_if.capacity import study_capacity, study_options, sweep_around
from quayplan.gui.document import Document
from quayplan.gui.studies.figure_view import FiguresOverTable
from quayplan.gui.studies.study_tab import StudyTab
from quayplan.gui.studies.sweep_form import SweepForm


class CapacityTab(StudyTab):
    """Runs the capacity study, and shows its charts and tables."""

    def __init__(self, document: Document) -> None:
        empty = _(
            "What if we had one more crane, or one more gang? The study plans the same schedule "
            "for each value, and charts cost and shortfall against it."
        )
        super().__init__(document, _("Run the study"), empty)
        self.form = SweepForm(document)
        self.set_side_panel(self.form)
        self.costs = FiguresOverTable("capacity-costs")
        self.set_results(self.costs)
        self._offered: Sweep | None = None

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
