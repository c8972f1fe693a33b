"""One solver's settings, each with the value that a run would really use."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QPushButton, QWidget

from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.project.project import Project
from quayplan.core.project.solver_edits import options_of, planning_with, with_options
from quayplan.core.solvers.options import (
    EFFORTS,
    EXACT_SOLVERS,
    LONGEST_TIME_LIMIT,
    SolveOptions,
    effort_name,
    solver_name,
)
from quayplan.core.solvers.settings import Settings, settings_of
from quayplan.gui.controls import NumberBox, stacked
from quayplan.gui.document import Document
from quayplan.gui.widgets import label, plain_tooltip

_FIRST_GENERATIONS = 50  # where a limit begins when it is switched on
_FIRST_SECONDS = 10.0


class SettingsForm(QWidget):
    """Each change is an edit of the project. Only what the solver has a use for is shown."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._solver = document.project.options.solver
        self.about = label(role="muted", wrap=True)
        self.effort = QComboBox()
        self.effort.addItems([effort_name(effort) for effort in EFFORTS])
        self.seed = NumberBox(0, 2**32 - 1, whole=True)
        self.population = NumberBox(2, 1000, whole=True)
        self.crossover = NumberBox(0, 100, "%")
        self.mutation = NumberBox(0, 100, "%")
        self.generations = _Limit(_("Generations"), NumberBox(0, 10**7, whole=True))
        self.time_limit = _Limit(_("Time limit"), NumberBox(0.01, LONGEST_TIME_LIMIT, _("s")))
        self.ending = label(role="muted", wrap=True)
        self.for_plan = QCheckBox(_("Plan uses this solver"))
        self.defaults_button = QPushButton(_("Restore defaults"), flat=True)
        self.capacity = NumberBox(-99, 10_000, "%")
        self.capacity.setToolTip(plain_tooltip(_("At +10 %, every crane and vehicle works a tenth faster.")))

        form = self._form = QFormLayout(self)
        form.setContentsMargins(0, 0, 6, 0)
        form.setVerticalSpacing(4)
        form.addRow(self.about)
        form.addRow(_("Effort"), self.effort)
        form.addRow(_("Seed"), self.seed)
        form.addRow(_("Population"), self.population)
        form.addRow(_("Crossover rate"), self.crossover)
        form.addRow(_("Mutation rate"), self.mutation)
        for limit in (self.generations, self.time_limit):
            form.addRow(limit.caption, limit.box)
        form.addRow(self.ending)
        form.addRow(self.for_plan)
        form.addRow(_("Capacity (%)"), self.capacity)
        form.addRow(self.defaults_button)

        self.effort.activated.connect(lambda index: self._change(effort=EFFORTS[index]))
        self.seed.valueChanged.connect(lambda value: self._change(seed=round(value)))
        self.population.valueChanged.connect(lambda value: self._change(population=round(value)))
        self.crossover.valueChanged.connect(partial(self._change_rate, "crossover_rate"))
        self.mutation.valueChanged.connect(partial(self._change_rate, "mutation_rate"))
        self.generations.box.valueChanged.connect(lambda value: self._change(generations=round(value)))
        self.generations.switch.clicked.connect(
            lambda on: self._change(generations=_FIRST_GENERATIONS if on else None)
        )
        self.time_limit.box.valueChanged.connect(lambda value: self._change(time_limit=value))
        self.time_limit.switch.clicked.connect(
            lambda on: self._change(time_limit=_FIRST_SECONDS if on else None)
        )
        self.for_plan.clicked.connect(self._use_for_plan)
        self.defaults_button.clicked.connect(lambda: self._set(SolveOptions(solver=self._solver)))
        self.capacity.valueChanged.connect(self._change_capacity)

    @property
    def options(self) -> SolveOptions:
        """Those of the solver that is shown."""
        return options_of(self._document.project, self._solver)

    def show_solver(self, solver: str) -> None:
        """Show this solver's settings, as the project has them now."""
        self._solver = solver
        project = self._document.project
        options = self.options
        try:
            settings = settings_of(project.case, options)
        except InputError:  # no plan exists, which a run will say
            settings = Settings(time_limit=options.time_limit, generations=options.generations)
        self.about.setText(_about(solver))
        self.effort.setCurrentIndex(EFFORTS.index(options.effort))
        self._form.setRowVisible(self.effort, solver == "ga")
        for box, value in (
            (self.seed, None if solver in EXACT_SOLVERS else options.seed),
            (self.population, settings.population),
            (self.crossover, _percent(settings.crossover_rate)),
            (self.mutation, _percent(settings.mutation_rate)),
            (self.capacity, project.capacity_percent),
        ):
            box.show_value(value or 0)
            self._form.setRowVisible(box, value is not None)
        self.generations.show_limit(settings.generations, is_optional=solver == "ga")
        self._form.setRowVisible(self.generations.box, solver not in EXACT_SOLVERS)
        self.time_limit.show_limit(settings.time_limit, is_optional=solver not in EXACT_SOLVERS)
        self.ending.setText(_ending(solver, settings))
        self.for_plan.setChecked(solver == project.options.solver)
        self.for_plan.setEnabled(not solver == project.options.solver == SolveOptions().solver)
        self.defaults_button.setEnabled(options != SolveOptions(solver=solver))

    def _change(self, **changes: Any) -> None:
        self._set(replace(self.options, **changes))

    def _change_rate(self, field: str, percent: float) -> None:
        """Our GA makes each child in one of the two ways, so there one rate sets the other."""
        rates: dict[str, float | None] = {field: round(percent / 100, 6)}
        if self._solver == "ga":
            rates = {"crossover_rate": None, "mutation_rate": None} | rates
        self._change(**rates)

    def _set(self, options: SolveOptions) -> None:
        self._document.edit(_("Change the plan settings"), with_options(self._document.project, options))

    def _use_for_plan(self, on: bool) -> None:
        project = planning_with(self._document.project, self._solver if on else SolveOptions().solver)
        self._document.edit(_("Change the plan settings"), project)

    def _change_capacity(self, percent: float) -> None:
        project = replace(self._document.project, capacity_percent=percent)
        self._document.edit(_("Change the plan settings"), project)


class _Limit:
    """A number that has a tick box for its label where the solver can do without the limit."""

    def __init__(self, title: str, box: NumberBox) -> None:
        self.switch = QCheckBox(title)
        self._title = label(title)
        self.caption = stacked(self.switch, self._title)
        self.caption.setMinimumHeight(box.sizeHint().height())
        self.box = box
        box.setAccessibleName(title)

    def show_limit(self, value: float | None, *, is_optional: bool) -> None:
        self.switch.setChecked(value is not None)
        self.switch.setVisible(is_optional)
        self._title.setVisible(not is_optional)
        self.box.setEnabled(value is not None)
        self.box.setSpecialValueText(_("no limit") if value is None else "")
        self.box.show_value(self.box.minimum() if value is None else value)


def unusual_settings(project: Project) -> str:
    """Those of Plan's settings that would surprise someone who has forgotten them, in a few words."""
    options = project.options
    said = []
    if options.solver != SolveOptions().solver:
        said.append(solver_name(options.solver))
    if options.time_limit:
        said.append(_("At most {seconds:g} s").format(seconds=options.time_limit))
    if options.generations is not None and options.solver not in EXACT_SOLVERS:
        said.append(_("Generations: {count:,}").format(count=options.generations))
    if project.capacity_percent:
        said.append(_("Capacity {percent:+g} %").format(percent=project.capacity_percent))
    return " · ".join(said)


def _percent(rate: float | None) -> float | None:
    return None if rate is None else 100 * rate


def _about(solver: str) -> str:
    return {
        "ga": _("Ours. An LP mends each child, so a small population is enough."),
        "ga-classic": _("As published: rank selection, crossover of periods, and a penalty. By berth."),
        "exact": _("PuLP and HiGHS prove a bound, while the genetic algorithm supplies plans."),
        "exact-basic": _("The study's integer program, given to HiGHS as it stands. By berth."),
    }[solver]


def _ending(solver: str, settings: Settings) -> str:
    if solver in EXACT_SOLVERS:
        return _("It ends at the time limit, or sooner when nothing is left to prove.")
    if settings.patience is None:
        return _("The same seed and settings repeat the plan, if it starts afresh and is not cut short.")
    if not settings.least_gain:
        return _("It ends sooner if {count} generations gain nothing.").format(count=settings.patience)
    message = _("It ends when {count} generations together gain under {percent:g} %.")
    return message.format(count=settings.patience, percent=100 * settings.least_gain)
