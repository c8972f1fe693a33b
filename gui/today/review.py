"""What a newer schedule brings, with a choice wherever it and the user disagree."""

from collections.abc import Mapping
from datetime import datetime

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QPushButton, QTreeWidgetItem, QVBoxLayout, QWidget

from quayplan.core import text
from quayplan.core.i18n import _
from quayplan.core.replanning.merge import Entry, Fate, Merge, Urgency
from quayplan.gui.colours import colours
from quayplan.gui.controls import dialog_buttons
from quayplan.gui.shortfall.tree import WrappingTree
from quayplan.gui.widgets import Banner, label


class ReviewDialog(QDialog):
    """A row for each call with news: ships alongside first, and then those due soon.

    `choices` are the ticks so far, as `Merge.applied` takes them. With `None`, it is only for reading.
    """

    def __init__(
        self, merge: Merge, now: datetime, choices: Mapping[int, bool] | None, parent: QWidget
    ) -> None:
        super().__init__(parent)
        self._merge = merge
        self.setWindowTitle(_("Update from a newer schedule"))
        titles = [_("Keep mine"), "", _("Status"), _("Vessel"), _("Berth"), _("Arrival"), _("Details")]
        self.table = WrappingTree(self.windowTitle(), titles)
        self.items = {number: self._add(merge.entries[number], now) for number in merge.to_review(now)}
        self._ticks = {n: item for n, item in self.items.items() if merge.entries[n].has_choice}
        for number, item in self._ticks.items():
            keep = (choices or {}).get(number, merge.entries[number].keep)
            item.setCheckState(0, Qt.CheckState.Checked if keep else Qt.CheckState.Unchecked)
        self.table.fit_columns(180)
        self.table.setColumnHidden(0, choices is None or not self._ticks)

        column = QVBoxLayout(self)
        column.addWidget(label(merge.newer.source or self.windowTitle(), "heading", wrap=True))
        column.addWidget(label(merge.summary, wrap=True))
        notes = merge.notes
        if choices is not None and any(_needs_look(entry) for entry in merge.entries):
            notes.append(
                _("In marked rows the file drops a call, or disagrees with you. Tick to keep yours.")
            )
        banner = Banner()
        column.addWidget(banner)
        if notes:
            banner.show_message(" ".join(notes), "warning")
        column.addWidget(self.table, 1)
        self.accept_button = QPushButton(_("Update the schedule"))
        if choices is None:
            buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
            buttons.rejected.connect(self.reject)
        else:
            buttons = dialog_buttons(self, self.accept_button)
        column.addWidget(buttons)
        room = self.screen().availableSize()
        self.resize(min(1180, room.width() - 40), min(620, room.height() - 60))

    @property
    def choices(self) -> dict[int, bool]:
        """For each entry that has a choice, whether the user's side stands."""
        return {number: item.checkState(0) == Qt.CheckState.Checked for number, item in self._ticks.items()}

    def _add(self, entry: Entry, now: datetime) -> QTreeWidgetItem:
        call = entry.call
        urgency = Urgency.of(call, now).label
        arrival = text.day_and_time(call.arrival)
        item = self.table.add_row(
            ["", urgency, entry.status, call.label, call.berth, arrival, "\n".join(entry.details)]
        )
        if entry.fate == Fate.NEW or _needs_look(entry):
            self.table.embolden(item, 2)
        for column in range(item.columnCount() if _needs_look(entry) else 0):
            item.setBackground(column, QColor(colours().warning_soft))
        return item


def _needs_look(entry: Entry) -> bool:
    return entry.conflict or entry.fate == Fate.GONE
