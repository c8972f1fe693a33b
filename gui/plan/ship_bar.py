"""Setting, pinning and freeing the cranes of the ship that is selected on the chart."""

from datetime import datetime, timedelta
from functools import partial
from itertools import pairwise

from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QFormLayout,
    QHBoxLayout,
    QLayout,
    QMenu,
    QPushButton,
    QSizePolicy,
    QToolButton,
    QWidget,
)

from quayplan.core import text
from quayplan.core.i18n import _
from quayplan.core.limits import MAX_UNITS
from quayplan.core.model.spans import Step
from quayplan.core.model.terminal import Terminal
from quayplan.core.project.adjust import is_edited_by_ship, most_cranes
from quayplan.core.project.pins import pinned_calls
from quayplan.gui.controls import NumberBox, dialog_buttons
from quayplan.gui.document import Document
from quayplan.gui.editing.table import shortcut_action
from quayplan.gui.plan.adjuster import Adjuster
from quayplan.gui.widgets import ElidedLabel, label, shortened

_HOUR = timedelta(hours=1)
_MOST_OFFERED = 20  # cranes, for a ship that has no limit


class ShipBar(QWidget):
    """A row above the chart. With no ship selected, it says how to begin."""

    def __init__(self, document: Document, adjuster: Adjuster) -> None:
        super().__init__()
        self._document = document
        self._adjuster = adjuster
        self._running = False
        self._call: int | None = None  # the selected one, if its cranes can be set
        self.hint = ElidedLabel("muted")
        self.name = label(role="heading")
        self.since = QComboBox()
        self.since.setAccessibleName(_("When"))
        self.since.setMaxVisibleItems(16)
        self.cranes = QComboBox()
        self.cranes.setAccessibleName(_("Cranes"))
        self.cranes.setMaxVisibleItems(_MOST_OFFERED + 1)
        self.cranes.setToolTip(_("Choose a number, or type it on the chart. The next plan keeps it."))
        for box in (self.since, self.cranes):
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.pin_action = shortcut_action(self, _("Pin"), "Space", self._toggle_pin)
        self.pin_action.setToolTip(_("Keep this ship's cranes when planning again (Space)"))
        self.vessel_action = shortcut_action(self, _("Limit and rate…"), "", self._open_vessel)
        self.vessel_action.setToolTip(_("Remember this vessel's crane limit and rate for its next call"))

        self._editor = QWidget()
        fields = QHBoxLayout(self._editor)
        fields.setContentsMargins(0, 0, 0, 0)
        for widget in (self.name, self.since, label(_("Cranes")), self.cranes):
            fields.addWidget(widget)
        for action in (self.pin_action, self.vessel_action):
            button = QToolButton()
            button.setDefaultAction(action)
            fields.addWidget(button)
        row = QHBoxLayout(self)
        row.setContentsMargins(12, 0, 0, 0)
        row.addWidget(self._editor)
        row.addWidget(self.hint, 1)
        row.addStrut(self.since.sizeHint().height())  # the chart does not jump under the pointer
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

        self.since.activated.connect(self._show_cranes)
        self.cranes.activated.connect(self.set_cranes)
        document.call_selected.connect(self._refresh)

    def show_state(self, *, running: bool) -> None:
        """Follow the project. Nothing is set during a run."""
        self._running = running
        self._refresh()

    def set_cranes(self, cranes: int) -> None:
        """For the selected ship, and the time that the bar shows."""
        if self._call is not None:
            self._adjuster.set_cranes(self._call, cranes, self.since.currentData())

    def fill_menu(self, menu: QMenu, time: datetime) -> None:
        """Add what can be done to the selected ship, from the hour nearest to `time` on or for its stay."""
        call = self._call
        if call is None:
            return
        titles: dict[datetime | None, str] = {None: _("Cranes for its whole stay")}
        if since := min(self._times(call), key=lambda each: abs(each - time), default=None):
            titles[since] = _("Cranes from {time} on").format(time=text.day_and_time(since))
        for since, title in titles.items():
            counts = menu.addMenu(title)
            for cranes in self._counts(call):
                counts.addAction(str(cranes), partial(self._adjuster.set_cranes, call, cranes, since))
        menu.addActions([self.pin_action, self.vessel_action])
        menu.addSeparator()

    def _refresh(self) -> None:
        project = self._document.project
        is_editable = is_edited_by_ship(project) and not self._running
        call = self._document.selected_call if is_editable else None
        hint = _("Click a ship to set its cranes.") if is_editable and call is None else ""
        if call is not None and (hint := self._why_not(call)):
            call = None
        since = self.since.currentData() if call == self._call else None
        self._call = call
        self.hint.setText(hint)
        self._editor.setVisible(call is not None)
        self.pin_action.setEnabled(call is not None)
        if call is None:
            return
        ship = project.case.calls[call]
        self.name.setText(shortened(ship.label, self.name, digits=26))
        self.since.clear()
        self.since.addItem(_("For its whole stay"), None)
        for time in self._times(call):
            self.since.addItem(_("From {time} on").format(time=text.day_and_time(time)), time)
            if time == since:
                self.since.setCurrentIndex(self.since.count() - 1)
        self._show_cranes()
        is_pinned = call in pinned_calls(project)
        self.pin_action.setText(_("Unpin") if is_pinned else _("Pin"))
        self.pin_action.setEnabled(is_pinned or bool(self._profile(call)))
        self.vessel_action.setEnabled(bool(ship.vessel.strip()))

    def _why_not(self, call: int) -> str:
        """Why a ship can be given no cranes; empty if it can."""
        case = self._document.project.case
        ship = case.calls[call]
        opens, closes = case.working_window(ship)
        if not ship.containers:
            return _("No counts yet, so no cranes are planned.")
        if opens >= closes:
            return _("{ship} cannot be worked any more at that time.").format(ship=ship.label)
        return ""

    def _show_cranes(self) -> None:
        """The ship's count over the chosen time, or else how it changes."""
        assert self._call is not None
        since = self.since.currentData()
        steps = self._profile(self._call)
        counts = [step.cranes for step, later in pairwise(steps) if not since or later.time > since]
        self.cranes.clear()
        self.cranes.setPlaceholderText(shortened(" → ".join(map(str, counts)), self, digits=22) or "–")
        self.cranes.addItems([str(count) for count in self._counts(self._call)])
        self.cranes.setCurrentIndex(counts[0] if len(counts) == 1 else -1)

    def _profile(self, call: int) -> tuple[Step, ...]:
        plan = self._document.project.current_plan
        return plan.profiles[call] if plan and plan.profiles else ()

    def _counts(self, call: int) -> range:
        return range(min(most_cranes(self._document.project, call), _MOST_OFFERED) + 1)

    def _times(self, call: int) -> list[datetime]:
        """The full hours of a ship's working window, and the times at which its count changes."""
        case = self._document.project.case
        opens, closes = case.working_window(case.calls[call])
        first = opens.replace(minute=0, second=0, microsecond=0)
        times = {first + hours * _HOUR for hours in range((closes - first) // _HOUR + 1)}
        times |= {step.time for step in self._profile(call)[:-1]}
        return sorted(time for time in times if opens < time < closes)

    def _toggle_pin(self) -> None:
        if self._call in pinned_calls(self._document.project):
            self._adjuster.unpin_ship(self._call)
        elif self._call is not None:
            self._adjuster.pin_ship(self._call)

    def _open_vessel(self) -> None:
        call = self._call
        if call is None:
            return
        project = self._document.project
        ship = project.case.calls[call]
        dialog = VesselDialog(project.terminal, ship.vessel, ship.max_cranes, self)
        dialog.accepted.connect(lambda: self._adjuster.set_vessel(call, *dialog.figures()))
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()


class VesselDialog(QDialog):
    """A vessel's own crane limit and rate. At zero, a field stands for the terminal's."""

    def __init__(self, terminal: Terminal, name: str, call_limit: int | None, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(shortened(name, self, digits=40))
        vessel = terminal.vessel(name)
        self.limit = NumberBox(0, MAX_UNITS, whole=True)
        self.rate = NumberBox(0, 100_000)
        self.limit.show_value((vessel and vessel.max_cranes) or 0)
        self.rate.show_value((vessel and vessel.moves_per_hour) or 0)
        for field in (self.limit, self.rate):
            field.setSpecialValueText(_("As usual"))
            field.setMinimumWidth(8 * self.fontMetrics().height())
        notes = [
            _("They are kept with the terminal, for this call and the vessel's next ones."),
            _("A crane usually makes {rate:g} moves an hour here.").format(
                rate=terminal.equipment.quay_crane.moves_per_hour
            ),
        ]
        if call_limit is not None:
            notes.append(_("This call's own limit of {count} goes first.").format(count=call_limit))
        form = QFormLayout(self)
        form.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        form.addRow(_("Most cranes at once"), self.limit)
        form.addRow(_("Moves an hour of one crane"), self.rate)
        form.addRow(label(" ".join(notes), "muted", wrap=True))
        form.addRow(dialog_buttons(self, QPushButton(_("Remember"))))

    def figures(self) -> tuple[int | None, float | None]:
        """The limit and the rate, each `None` for the terminal's."""
        for field in (self.limit, self.rate):
            field.interpretText()
        return int(self.limit.value()) or None, self.rate.value() or None
