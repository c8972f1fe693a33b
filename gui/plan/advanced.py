"""The settings that most planners never need."""

from dataclasses import replace

from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QFormLayout,
    QLayout,
    QWidget,
)

from quayplan.core.i18n import N_, _
from quayplan.core.project.project import Project
from quayplan.core.solvers.options import SOLVERS, SolveOptions
from quayplan.gui.widgets import label, set_primary

_SOLVER_NAMES = {
    "ga": N_("Genetic algorithm (recommended)"),
    "ga-classic": N_("Genetic algorithm as in the study"),
    "exact": N_("Exact solver"),
    "exact-basic": N_("Exact solver as in the study"),
}
Button = QDialogButtonBox.StandardButton


def unusual_settings(project: Project) -> str:
    """Those that would surprise someone who has forgotten them, in a few words."""
    options = project.options
    said = []
    if options.solver != SolveOptions().solver:
        said.append(_(_SOLVER_NAMES[options.solver]))
    if options.time_limit:
        said.append(_("At most {seconds:g} s").format(seconds=options.time_limit))
    if options.generations is not None and options.solver.startswith("ga"):
        said.append(_("Generations: {count:,}").format(count=options.generations))
    if project.capacity_percent:
        said.append(_("Capacity {percent:+g} %").format(percent=project.capacity_percent))
    return " · ".join(said)


class _Number(QDoubleSpinBox):
    """With a word for it, `least` itself stands for "not set". What is not touched is kept exactly."""

    def __init__(
        self, least: float, most: float, decimals: int = 0, suffix: str = "", unset: str = ""
    ) -> None:
        super().__init__(decimals=decimals, minimum=least, maximum=most, suffix=suffix)
        self.setSpecialValueText(unset)
        self._given: float | None = None
        self._shown = self.value()

    def give(self, number: float | None) -> None:
        self.setValue(self.minimum() if number is None else number)
        self._given = number
        self._shown = self.value()

    def number(self) -> float | None:
        if self.value() == self._shown:
            return self._given
        return None if self.specialValueText() and self.value() == self.minimum() else self.value()


class AdvancedDialog(QDialog):
    """The solver and its limits. What only a genetic algorithm uses shows only with one."""

    def __init__(self, project: Project, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Advanced settings"))
        self.solver = QComboBox()
        for solver in SOLVERS:
            self.solver.addItem(_(_SOLVER_NAMES[solver]), solver)
        self.time_limit = _Number(0, 10**7, 1, _(" s"), _("Until it no longer gains"))
        self.seed = _Number(0, 2**32 - 1)
        self.generations = _Number(-1, 10**7, unset=_("Automatic"))
        self.population = _Number(1, 1000, unset=_("Automatic"))
        self.mutation = _Number(-1, 100, 0, " %", _("Automatic"))
        self.capacity = _Number(-99, 10_000, 1, " %")
        buttons = QDialogButtonBox(Button.Ok | Button.Cancel | Button.RestoreDefaults)
        buttons.button(Button.Ok).setText(_("OK"))
        buttons.button(Button.Cancel).setText(_("Cancel"))
        buttons.button(Button.RestoreDefaults).setText(_("Restore defaults"))
        set_primary(buttons.button(Button.Ok), True)

        form = self._form = QFormLayout(self)
        form.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        form.addRow(_("Solver"), self.solver)
        form.addRow(_("Time limit"), self.time_limit)
        form.addRow(_("Seed"), self.seed)
        form.addRow(_("Generations"), self.generations)
        form.addRow(_("Population"), self.population)
        form.addRow(_("Mutation rate"), self.mutation)
        form.addRow(_("Capacity (%)"), self.capacity)
        form.addRow(label(_("At +10 %, every crane and vehicle works a tenth faster."), "muted", wrap=True))
        form.addRow(buttons)

        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        buttons.button(Button.RestoreDefaults).clicked.connect(lambda: self._show(SolveOptions(), 0.0))
        self.solver.currentIndexChanged.connect(self._follow_solver)
        self._show(project.options, project.capacity_percent)

    def applied_to(self, project: Project) -> Project:
        """The project with the settings that the dialog shows."""
        generations = self.generations.number()
        population = self.population.number()
        mutation = self.mutation.number()
        options = replace(
            project.options,
            solver=self.solver.currentData(),
            seed=int(self.seed.value()),
            time_limit=self.time_limit.number(),
            generations=None if generations is None else int(generations),
            population=None if population is None else int(population),
            mutation_rate=None if mutation is None else round(mutation / 100, 12),
        )
        return replace(project, options=options, capacity_percent=self.capacity.number() or 0.0)

    def _show(self, options: SolveOptions, capacity_percent: float) -> None:
        self.solver.setCurrentIndex(SOLVERS.index(options.solver))
        self.time_limit.give(options.time_limit)
        self.seed.give(options.seed)
        self.generations.give(options.generations)
        self.population.give(options.population)
        self.mutation.give(None if options.mutation_rate is None else 100 * options.mutation_rate)
        self.capacity.give(capacity_percent)

    def _follow_solver(self) -> None:
        for field in (self.seed, self.generations, self.population, self.mutation):
            self._form.setRowVisible(field, self.solver.currentData().startswith("ga"))
