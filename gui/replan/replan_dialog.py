"""From when to plan again, what a change costs, and how far the ships alongside have got."""

from datetime import datetime
from typing import cast

from PySide6.QtCore import QDateTime, Qt, QTimeZone
from PySide6.QtWidgets import (
    QComboBox,
    QDateTimeEdit,
    QDialog,
    QDoubleSpinBox,
    QFormLayout,
    QHBoxLayout,
    QPushButton,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from quayplan.core import text
from quayplan.core.errors import InputError
from quayplan.core.i18n import _, ngettext
from quayplan.core.limits import MAX_COST
from quayplan.core.project.project import Project
from quayplan.core.replanning.replan import begin_replan, estimate_work, start_notes
from quayplan.core.replanning.steadiness import Steadiness
from quayplan.core.replanning.work_done import Basis, WorkDone
from quayplan.gui.controls import count_box, dialog_buttons
from quayplan.gui.shortfall.tree import WrappingTree
from quayplan.gui.widgets import Banner, label, shortened

_DONE_COLUMN = 4


class ReplanDialog(QDialog):
    """The estimates of the work done follow the time, but for those that were typed."""

    def __init__(self, project: Project, start: datetime, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._project = project
        self._periods = project.case.periods
        self._work: dict[int, WorkDone] = {}
        self._typed: dict[int, int] = {}  # by call: it outlives a change of the time
        self.done_boxes: dict[int, QSpinBox] = {}
        self.setWindowTitle(_("Re-plan from a time"))

        self.shift_box = QComboBox()
        self.time_edit = QDateTimeEdit(calendarPopup=True)
        self.shift_box.setAccessibleName(_("Shift"))
        self.shift_box.addItems([period.label for period in self._periods])
        self.time_edit.setAccessibleName(_("Plan from"))
        self.time_edit.setKeyboardTracking(False)
        self.time_edit.setTimeZone(QTimeZone.utc())  # a wall clock: no hour is skipped for summer time
        self.time_edit.setDisplayFormat("yyyy-MM-dd HH:mm")
        self.cost_box = QDoubleSpinBox(maximum=MAX_COST, decimals=2)
        self.cost_box.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.cost_box.setGroupSeparatorShown(True)
        self.cost_box.setSuffix(f" {shortened(project.terminal.currency, self, digits=12)}".rstrip())
        self.cost_box.setValue(
            project.replan.change_cost if project.replan else Steadiness.USUAL.cost(project.terminal)
        )
        self.banner = Banner()
        self.left_label = label(role="muted", wrap=True)
        titles = [_("Vessel"), _("Berth"), _("Departure"), _("Containers"), _("Work done"), _("Details")]
        self.table = WrappingTree(_("Work done"), titles)
        self.accept_button = QPushButton(_("Re-plan"))
        buttons = dialog_buttons(self, self.accept_button)
        self._lay_out(buttons)

        self.shift_box.activated.connect(lambda t: self.set_start(self._periods[t].start))
        self.set_start(start)
        self.time_edit.dateTimeChanged.connect(self._estimate)
        self._estimate()

    def _lay_out(self, buttons: QWidget) -> None:
        when = QHBoxLayout()
        cost = QHBoxLayout()
        form = QFormLayout()
        column = QVBoxLayout(self)
        when.addWidget(self.shift_box)
        when.addWidget(self.time_edit)
        when.addWidget(label(_("Earlier shifts stay as they were, and pins hold."), "muted", wrap=True), 1)
        cost.addWidget(self.cost_box)
        advice = _("For each unit called in or stood down in a shift. Higher keeps closer to the old plan.")
        cost.addWidget(label(advice, "muted", wrap=True), 1)
        form.addRow(_("Plan from"), when)
        form.addRow(_("Cost of a change"), cost)
        column.addLayout(form)
        column.addWidget(self.banner)
        column.addWidget(label(_("Work done on the ships alongside"), "heading"))
        column.addWidget(self.table, 1)
        column.addWidget(self.left_label)
        column.addWidget(buttons)
        self.resize(min(900, self.screen().availableSize().width() - 40), 420)

    @property
    def start(self) -> datetime:
        """The time to plan from."""
        return cast(datetime, self.time_edit.dateTime().toPython()).replace(tzinfo=None)

    def set_start(self, start: datetime) -> None:
        """Show another time, and the work done by then."""
        self.time_edit.setDateTime(QDateTime.fromString(f"{start.isoformat()}Z", Qt.DateFormat.ISODate))

    def replanned(self) -> Project:
        """The project, ready to be planned from that time."""
        typed = (self._work[p].corrected(box.value()) for p, box in self.done_boxes.items())
        return begin_replan(self._project, self.start, self.cost_box.value(), typed)

    def accept(self) -> None:
        self.time_edit.interpretText()  # what is being typed may be a time that cannot be used
        if self.accept_button.isEnabled():
            super().accept()

    def _estimate(self) -> None:
        start = self.start
        holding = (t for t, period in enumerate(self._periods) if period.start <= start < period.end)
        self.shift_box.setCurrentIndex(next(holding, -1))
        self.table.clear()
        self._work = {}
        self.done_boxes = {}
        self.accept_button.setEnabled(True)
        self.banner.hide()
        try:
            self._work = {item.call: item for item in estimate_work(self._project, start)}
            if notes := start_notes(self._project, start):
                self.banner.show_message(" ".join(notes))
        except InputError as error:
            self.banner.show_message(str(error), "bad")
            self.accept_button.setEnabled(False)
        for item in self._work.values():
            if item.basis != Basis.LEFT:
                self._add_row(item)
        self.table.fit_columns()
        self.table.setColumnWidth(_DONE_COLUMN, max(110, self.table.columnWidth(_DONE_COLUMN)))
        left = len(self._work) - len(self.done_boxes)
        message = ngettext(
            "{count} ship has left by then, and counts as finished.",
            "{count} ships have left by then, and count as finished.",
            left,
        )
        idle = self.accept_button.isEnabled() and not self.done_boxes
        said = _("No ship is being worked at that time.") * idle, message.format(count=left) * bool(left)
        self.left_label.setText(" ".join(filter(None, said)))

    def _add_row(self, work: WorkDone) -> None:
        p = work.call
        call = self._project.schedule.calls[work.call]
        total = sum(work.containers)
        texts = [call.label, call.berth, text.day_and_time(call.departure), f"{total:,}", "", work.basis.text]
        item = self.table.add_row(texts, numeric=3)
        if work.doubtful:
            self.table.embolden(item, 5)
        box = count_box(call.label, 0, total, self._typed.get(p, sum(work.done)))
        box.valueChanged.connect(lambda value: self._typed.update({p: value}))
        self.table.setItemWidget(item, _DONE_COLUMN, box)
        self.done_boxes[p] = box
