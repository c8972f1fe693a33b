"""The settings of a capacity study."""

from PySide6.QtWidgets import QComboBox, QFormLayout, QWidget

from quayplan.core.i18n import _
from quayplan.core.model.terminal import Equipment
from quayplan.core.project.study_records import Sweep
from quayplan.core.what_if.capacity import present_value, sweep_around
from quayplan.gui.controls import NumberBox
from quayplan.gui.document import Document
from quayplan.gui.widgets import label

_FLEETS = (None, *Equipment, Equipment.QUAY_CRANE)  # by the row of the choice
_ROSTER = len(_FLEETS) - 1


class SweepForm(QWidget):
    """What the capacity study varies, and over which values."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.what = QComboBox()
        self.what.addItems([_("Capacity (%)"), *(kind.label for kind in Equipment), _("Rostered gangs")])
        self.first = NumberBox(-99, 10_000)
        self.last = NumberBox(-99, 10_000)
        self.step = NumberBox(0.01, 10_000)
        self._now = label(role="muted")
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
        self._meaning = label(role="muted", wrap=True)
        form.addRow(self._meaning)
        self.what.currentIndexChanged.connect(self._vary_another)

    def sweep(self) -> Sweep:
        """Raises `InputError` for values that make no sweep."""
        return Sweep(
            fleet=_FLEETS[self.what.currentIndex()],
            first=self.first.value(),
            last=self.last.value(),
            step=self.step.value(),
            rostered=self.what.currentIndex() == _ROSTER,
        )

    def show_sweep(self, sweep: Sweep) -> None:
        self.what.setCurrentIndex(_ROSTER if sweep.rostered else _FLEETS.index(sweep.fleet))
        self._show_range(sweep)

    def show_terminal(self) -> None:
        """The fleets' names, and the present value of what is varied."""
        for kind in Equipment:
            self.what.setItemText(_FLEETS.index(kind), self._document.project.terminal.label(kind))
        index = self.what.currentIndex()
        meanings = {
            0: _("Capacity raises every unit's moves per hour."),
            _ROSTER: _("In the fullest shift. Each gang brings its vehicles and yard cranes."),
        }
        self._meaning.setText(meanings.get(index, ""))
        self._meaning.setVisible(index in meanings)
        now = present_value(self._document.project.case, _FLEETS[index], rostered=index == _ROSTER)
        self._now.setText(f"{now:g}")

    def _show_range(self, sweep: Sweep) -> None:
        for box, value in ((self.first, sweep.first), (self.last, sweep.last), (self.step, sweep.step)):
            box.setValue(value)
        self.show_terminal()

    def _vary_another(self, index: int) -> None:
        self._show_range(sweep_around(self._document.project.case, _FLEETS[index], rostered=index == _ROSTER))
