"""The settings of a capacity study."""

from dataclasses import replace

from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QPushButton, QWidget

from quayplan.core.i18n import _
from quayplan.core.model.terminal import Equipment
from quayplan.core.project.study_records import Sweep
from quayplan.core.solvers.options import EXACT_SOLVERS, GENETIC_SOLVERS
from quayplan.core.studies.capacity_tables import method_name
from quayplan.core.what_if.capacity import PUBLISHED_SWEEP, present_value, sweep_around
from quayplan.gui.controls import NumberBox
from quayplan.gui.document import Document
from quayplan.gui.widgets import label, plain_tooltip

_FLEETS = (None, *Equipment)
_USUAL = ("ga",)
_GENETIC = (*GENETIC_SOLVERS, "")
_EXACT = ("", *EXACT_SOLVERS)


class SweepForm(QWidget):
    """What the capacity study varies, over which values, and with which solvers."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.what = QComboBox()
        self.genetic = QComboBox()
        self.exact = QComboBox()
        self.what.addItems([_("Capacity (%)"), *(kind.label for kind in Equipment)])
        for box, solvers in ((self.genetic, _GENETIC), (self.exact, _EXACT)):
            box.addItems([method_name(solver) if solver else _("not used") for solver in solvers])
        self.first = NumberBox(-99, 10_000)
        self.last = NumberBox(-99, 10_000)
        self.step = NumberBox(0.01, 10_000)
        self.seconds = NumberBox(0.1, 10**5, _("s"))
        self._now = label(role="muted")
        self.published = QPushButton(_("As in the study's Table 3"))
        self.published.setToolTip(
            plain_tooltip(_("Capacity +50 to +180 %, with the usual and the exact search."))
        )
        form = QFormLayout(self)
        form.setContentsMargins(0, 0, 6, 0)
        for text, widget in (
            (_("Vary"), self.what),
            (_("Now"), self._now),
            (_("First value"), self.first),
            (_("Last value"), self.last),
            (_("Step"), self.step),
        ):
            form.addRow(text, widget)
        self._meaning = label(_("Capacity raises every unit's moves per hour."), "muted", wrap=True)
        form.addRow(self._meaning)
        self.advanced = QCheckBox(_("Compare ways of searching"))
        self._methods = QWidget()
        form.addRow(self.advanced)
        form.addRow(self._methods)
        methods = QFormLayout(self._methods)
        methods.setContentsMargins(0, 0, 0, 0)
        methods.addRow(_("Plan with"), self.genetic)
        methods.addRow(_("Check with"), self.exact)
        methods.addRow(_("Time to check"), self.seconds)
        methods.addRow(self.published)
        self.setMinimumWidth(max(self.minimumSizeHint().width(), self._methods.minimumSizeHint().width() + 6))
        self.advanced.toggled.connect(self._methods.setVisible)
        self.what.currentIndexChanged.connect(self._vary_another)
        self.exact.currentIndexChanged.connect(self.seconds.setEnabled)
        self.published.clicked.connect(self._as_published)

    def sweep(self) -> Sweep:
        """Raises `InputError` for values that make no sweep."""
        chosen = (_GENETIC[self.genetic.currentIndex()], _EXACT[self.exact.currentIndex()])
        return Sweep(
            fleet=_FLEETS[self.what.currentIndex()],
            first=self.first.value(),
            last=self.last.value(),
            step=self.step.value(),
            solvers=tuple(filter(None, chosen)) if self.advanced.isChecked() else _USUAL,
            exact_seconds=self.seconds.value(),
        )

    def show_sweep(self, sweep: Sweep) -> None:
        self.what.setCurrentIndex(_FLEETS.index(sweep.fleet))
        self._show_range(sweep)
        for box, names in ((self.genetic, _GENETIC), (self.exact, _EXACT)):
            box.setCurrentIndex(names.index(next((name for name in names if name in sweep.solvers), "")))
        self.seconds.setValue(sweep.exact_seconds)
        self.seconds.setEnabled(bool(self.exact.currentIndex()))
        self.advanced.setChecked(sweep.solvers != _USUAL)
        self._methods.setVisible(self.advanced.isChecked())

    def show_terminal(self) -> None:
        """The fleets' names, and the present value of what is varied."""
        for kind in Equipment:
            self.what.setItemText(_FLEETS.index(kind), self._document.project.terminal.label(kind))
        self._meaning.setVisible(_FLEETS[self.what.currentIndex()] is None)
        self._now.setText(
            f"{present_value(self._document.project.case, _FLEETS[self.what.currentIndex()]):g}"
        )

    def _show_range(self, sweep: Sweep) -> None:
        for box, value in ((self.first, sweep.first), (self.last, sweep.last), (self.step, sweep.step)):
            box.setValue(value)
        self.show_terminal()

    def _vary_another(self, index: int) -> None:
        self._show_range(sweep_around(self._document.project.case, _FLEETS[index]))

    def _as_published(self) -> None:
        self.show_sweep(replace(PUBLISHED_SWEEP, exact_seconds=self.seconds.value()))
