"""Run any solver on the project's case, watch it converge, and set its runs side by side."""

from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QHBoxLayout,
    QPushButton,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.planning.request import obstacle_to_held_start, request_for_solver
from quayplan.core.project.solver_runs import SolverRun
from quayplan.core.solvers.options import SOLVERS, Progress, SolveOptions, solver_name
from quayplan.core.studies.run_tables import counts_table, out_of_date_warning, runs_table
from quayplan.core.studies.runs import are_current, holding_plan_of, next_number, run_title
from quayplan.gui.chart.picture import save_picture
from quayplan.gui.controls import ProgressBar, button, choice_box, scrolling, splitter, stacked
from quayplan.gui.document import Document
from quayplan.gui.plan.runner import Runner
from quayplan.gui.solvers.curve_plot import CurvePlot, Trace, run_colour
from quayplan.gui.solvers.search_plot import follow_progress
from quayplan.gui.solvers.settings_form import SettingsForm
from quayplan.gui.studies.result_table import ResultTable, Tick
from quayplan.gui.widgets import (
    Banner,
    ElidedLabel,
    EmptyView,
    busy_cursor,
    commit_typing,
    plain_tooltip,
    set_primary,
)

_FORM_DIGITS = 38  # the settings' width
_LOWEST_TABLE = 100  # pixels
_AFRESH, _FROM_HELD = range(2)
_BY_TIME, _BY_GENERATION = range(2)


class RunsTab(QWidget):
    """The settings and the plot, above the list of the project's runs."""

    plan_opened = Signal()

    def __init__(self, document: Document, runner: Runner) -> None:
        super().__init__()
        self._document = document
        self._runner = runner
        self._ticks: dict[tuple[int, float], bool] = {}  # by `_key`
        self._queue: list[SolveOptions] = []  # runs that follow the one under way
        self._usual_axes: tuple[bool, bool] | None = None
        self.notice = Banner()
        self.models = Banner()
        self.form = SettingsForm(document)
        self.plot = CurvePlot()
        self.counts = ResultTable()
        self.runs = ResultTable(one_row=True)
        for table in (self.counts, self.runs):
            table.setMinimumHeight(_LOWEST_TABLE)
        self._empty = EmptyView("")
        self._views = QStackedWidget()
        for view in (self._empty, self.plot, self.counts):
            self._views.addWidget(view)

        settings = scrolling(self.form)
        settings.setFixedWidth(_FORM_DIGITS * self.fontMetrics().horizontalAdvance("0"))
        above = QHBoxLayout()
        above.addWidget(settings)
        above.addWidget(self._views, 1)
        self._list = stacked(self._list_bar(), self.runs)
        parts = {stacked(above): 5, self._list: 2}
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 6, 0, 0)
        column.setSpacing(4)
        column.addLayout(self._run_bar())
        column.addWidget(self.notice)
        column.addWidget(self.models)
        column.addWidget(splitter("solver-runs", Qt.Orientation.Vertical, parts), 1)

        self.runs.ticked.connect(self._tick)
        self.runs.rows_selected.connect(self._redraw)
        self.runs.doubleClicked.connect(self.open_button.click)
        follow_progress(runner, self._draw_curves, self)
        runner.progressed.connect(self._show_progress)
        runner.running_changed.connect(self._redraw)
        runner.stopping.connect(self._queue.clear)
        runner.finished.connect(self._show_outcome)
        runner.failed.connect(self._show_failure)
        document.changed.connect(self._follow_project)
        document.replaced.connect(self._start_over)
        self._start_over()

    def _run_bar(self) -> QHBoxLayout:
        self.solver = choice_box(_("Solver"), [solver_name(solver) for solver in SOLVERS])
        self.start_from = choice_box(_("Started from"), [_("Afresh"), _("From the held plan")])
        self.run_button = button(_("Run the solver"), self.start_run)
        self.stop_button = button(_("Stop"), self._runner.stop)
        self._progress = ProgressBar()
        self._status = ElidedLabel("muted")
        self.axis = choice_box(_("Horizontal axis"), [_("By time"), _("By generation")])
        self.log = QCheckBox(_("Log scale"))
        self.picture_button = button(_("Save as picture…"), lambda: save_picture(self.plot, _("Convergence")))
        row = QHBoxLayout()
        for widget in (self.solver, self.start_from, self.run_button, self.stop_button, self._progress):
            row.addWidget(widget)
        row.addWidget(self._status, 1)
        for control in (self.axis, self.log, self.picture_button):
            row.addWidget(control)
        self.solver.currentIndexChanged.connect(self._redraw)
        self.axis.activated.connect(self._draw_curves)
        self.log.clicked.connect(self._draw_curves)
        return row

    def _list_bar(self) -> QHBoxLayout:
        self.open_button = button(_("Open its plan"), self._open_plan, _("Hold the chosen run's plan"))
        self.compare_button = QPushButton(_("Counts side by side"))
        self.compare_button.setCheckable(True)
        self.compare_button.setToolTip(_("Tick two runs to compare their plans"))
        self.compare_button.clicked.connect(self._redraw)
        self.hint = ElidedLabel("muted")
        row = QHBoxLayout()
        row.addWidget(self.open_button)
        row.addWidget(self.compare_button)
        row.addWidget(self.hint, 1)
        return row

    def start_run(self) -> None:
        """Run the chosen solver with the settings that are shown."""
        commit_typing()
        self._queue.clear()
        self._start(self.form.options, from_held=self.start_from.currentIndex() == _FROM_HELD)

    def showEvent(self, event: QShowEvent) -> None:
        self._redraw()

    def _start(self, options: SolveOptions, *, from_held: bool = False) -> None:
        self.notice.hide()
        self.compare_button.setChecked(False)
        request = request_for_solver(self._document.project, options, from_held=from_held)
        self._runner.start(request, solver_name(options.solver))

    def _run_by_berth(self) -> None:
        """Those that planned by berth already need no second run. The new runs take the others' ticks."""
        by_ship = [run for run in self._ticked() if run.is_by_ship]
        self._ticks.update({_key(run): False for run in by_ship})
        self._queue[:] = dict.fromkeys(replace(run.options, by_berth=True) for run in by_ship)
        self._start(self._queue.pop(0))

    def _open_plan(self) -> None:
        project = self._document.project
        run = project.runs[self.runs.selected_rows()[0]]
        try:
            with busy_cursor():
                project = holding_plan_of(project, run)
        except InputError as error:
            self._show_failure(str(error))
        else:
            self._document.edit(_("Open the plan of run {number}").format(number=run.number), project)
            self.plan_opened.emit()

    def _start_over(self) -> None:
        self._ticks.clear()
        self._queue.clear()
        self.solver.setCurrentIndex(SOLVERS.index(self._document.project.options.solver))

    def _follow_project(self) -> None:
        self.notice.hide()
        self._redraw()

    def _tick(self, row: int, on: bool) -> None:
        self._ticks[_key(self._document.project.runs[row])] = on
        self._redraw()

    def _ticked(self) -> list[SolverRun]:
        """A run that has not been seen before is ticked if it is one of the last two."""
        runs = self._document.project.runs
        return [run for run in runs if self._ticks.setdefault(_key(run), run.number >= runs[-1].number - 1)]

    def _show_progress(self, reports: list[Progress]) -> None:
        progress = reports[-1]
        self._progress.show_fraction(progress.fraction)
        said = [_("{seconds:.0f} s").format(seconds=progress.seconds)]
        if progress.generation:
            said.append(_("Generation {number:,}").format(number=progress.generation))
        self._status.setText(" · ".join(said))

    def _show_outcome(self) -> None:
        outcome = self._runner.outcome
        self.runs.scrollToBottom()
        if self._queue:
            self._start(self._queue.pop(0))
        elif outcome and outcome.sentence:
            self.notice.show_message(outcome.sentence, action_text=_("Close"), action=self.notice.hide)

    def _show_failure(self, message: str) -> None:
        self._queue.clear()
        self.notice.show_message(message, "bad")

    def _redraw(self) -> None:
        if not self.isVisible():
            return
        project = self._document.project
        running = self._runner.running
        self.form.show_solver(SOLVERS[self.solver.currentIndex()])
        self._offer_held_plan()
        self.run_button.setEnabled(not running and bool(project.schedule.calls))
        self.stop_button.setEnabled(running)
        set_primary(self.run_button, not running)
        set_primary(self.stop_button, running)
        self._progress.setVisible(running)
        if not running:
            self._progress.show_fraction(0)
            self._status.setText("")

        ticked = self._ticked()
        table = runs_table(project)
        ticks = [Tick(self._ticks[_key(run)], run_colour(run.number)) for run in project.runs]
        self.runs.show_table(table, ticks)
        self._list.setVisible(bool(project.runs))
        at_hand = are_current(project) and not running
        self.open_button.setEnabled(at_hand and bool(self.runs.selected_rows()))
        self.compare_button.setEnabled(at_hand and len(ticked) == 2)
        self.compare_button.setChecked(self.compare_button.isChecked() and self.compare_button.isEnabled())
        self.hint.setText(" ".join([_("Tick runs to overlay their curves."), *table.notes]))
        self._warn(ticked)
        if self.compare_button.isChecked():
            self._show_counts(*ticked)
        else:
            self._draw_curves()

    def _offer_held_plan(self) -> None:
        obstacle = obstacle_to_held_start(self._document.project, self.form.options)
        if obstacle:
            self.start_from.setCurrentIndex(_AFRESH)
        self.start_from.setEnabled(not obstacle)
        self.start_from.setToolTip(plain_tooltip(obstacle))

    def _warn(self, ticked: list[SolverRun]) -> None:
        project = self._document.project
        if self._runner.running:
            self.models.hide()
        elif warning := out_of_date_warning(project):
            self.models.show_message(warning, "warning")
        elif len({run.is_by_ship for run in ticked}) > 1:
            message = _(
                "The ticked runs are of different models, so their costs do not compare. A plan by berth "
                "knows no working rules and no hand-overs."
            )
            self.models.show_message(message, "warning", _("Run both by berth"), self._run_by_berth)
        else:
            self.models.hide()

    def _show_counts(self, first: SolverRun, second: SolverRun) -> None:
        try:
            table = counts_table(self._document.project, first, second)
        except InputError as error:
            self._show_failure(str(error))
            return
        self.counts.show_table(table)
        self.hint.setText(" ".join(table.notes))
        self._show_view(self.counts)

    def _draw_curves(self) -> None:
        if not self.isVisible() or self.compare_button.isChecked():
            return
        traces = self._traces()
        if traces:
            # The study's GA is best read by generation, and its penalty on a log scale. The user's own
            # choice holds until the runs that are shown call for other axes.
            usual = (all(trace.has_penalty for trace in traces), any(trace.has_penalty for trace in traces))
            if usual != self._usual_axes:
                self._usual_axes = usual
                self.axis.setCurrentIndex(_BY_GENERATION if usual[0] else _BY_TIME)
                self.log.setChecked(usual[1])
        by_generation = self.axis.currentIndex() == _BY_GENERATION
        self.plot.show_traces(traces, by_generation=by_generation, log=self.log.isChecked())
        self._empty.label.setText(self._what_next())
        self._show_view(self.plot if self.plot.traces else self._empty)

    def _traces(self) -> list[Trace]:
        project = self._document.project
        runner = self._runner
        traces = [Trace(run.number, run_title(run), run.origin.solver, run.curve) for run in self._ticked()]
        if not (runner.running and runner.request):
            return traces
        number = next_number(project)
        solver = runner.request.options.solver
        live = Trace(number, f"{number}. {solver_name(solver)}", solver, runner.curve.points)
        return [*traces, live] if are_current(project) else [live]

    def _what_next(self) -> str:
        if self._runner.running:
            return _("Building the first plans…")
        if not self._document.project.schedule.calls:
            return _("There is nothing to plan yet. Open a schedule, or enter calls on the Schedule page.")
        if self._document.project.runs:
            return _("Tick runs to overlay their curves.")
        return _("Choose a solver and run it, to watch the cost come down here.")

    def _show_view(self, view: QWidget) -> None:
        self._views.setCurrentWidget(view)
        for control in (self.axis, self.log, self.picture_button):
            control.setEnabled(view is self.plot)


def _key(run: SolverRun) -> tuple[int, float]:
    """After Undo, a new run can have the number of an old one."""
    return run.number, run.origin.seconds
