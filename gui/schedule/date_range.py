"""Asks which days of a long schedule to keep."""

from collections.abc import Sequence
from datetime import date, timedelta

from PySide6.QtCore import QDate
from PySide6.QtWidgets import QDateEdit, QDialog, QFormLayout, QPushButton, QWidget

from quayplan.core.i18n import _
from quayplan.core.model.schedule import Call
from quayplan.gui.controls import dialog_buttons
from quayplan.gui.widgets import label

_WEEK = timedelta(days=6)


class DateRangeDialog(QDialog):
    """It opens on the week from `start`, or on the schedule's last week if that is over."""

    def __init__(self, parent: QWidget, calls: Sequence[Call], start: date) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Keep a date range"))
        self._days = [call.arrival.date() for call in calls]
        earliest, latest = min(self._days), max(self._days)
        start = max(earliest, start if start <= latest else latest - _WEEK)
        self.first, self.last = self._editor(start), self._editor(min(start + _WEEK, latest))
        self.count = label(wrap=True)
        self.keep = QPushButton(_("Keep these calls"))
        about = _("The calls arrive from {first} to {last}. Your schedule file is not changed.")
        form = QFormLayout(self)
        form.addRow(label(about.format(first=earliest, last=latest), wrap=True))
        form.addRow(_("First day"), self.first)
        form.addRow(_("Last day"), self.last)
        form.addRow(self.count)
        form.addRow(dialog_buttons(self, self.keep))
        self.setMinimumWidth(380)
        self._recount()

    def _editor(self, day: date) -> QDateEdit:
        editor = QDateEdit(QDate(day.year, day.month, day.day))
        editor.setCalendarPopup(True)
        editor.setDisplayFormat("yyyy-MM-dd")
        editor.dateChanged.connect(self._recount)
        return editor

    def days(self) -> tuple[date, date]:
        first, last = (editor.date() for editor in (self.first, self.last))
        return date(first.year(), first.month(), first.day()), date(last.year(), last.month(), last.day())

    def _recount(self) -> None:
        first, last = self.days()
        kept = sum(first <= day <= last for day in self._days)
        self.count.setText(_("Calls kept: {kept:,} of {total:,}").format(kept=kept, total=len(self._days)))
        self.keep.setEnabled(kept > 0)
