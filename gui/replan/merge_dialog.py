"""What a newer schedule brings, with a choice wherever it and the user disagree."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QCheckBox, QDialog, QPushButton, QTreeWidgetItem, QVBoxLayout, QWidget

from quayplan.core import text
from quayplan.core.i18n import _
from quayplan.core.project.project import Project
from quayplan.core.replanning.merge import Entry, Fate, Merge
from quayplan.gui.colours import colours
from quayplan.gui.controls import dialog_buttons
from quayplan.gui.shortfall.tree import WrappingTree
from quayplan.gui.widgets import Banner, label


class MergeDialog(QDialog):
    """A row for each call with news, conflicts first."""

    def __init__(self, merge: Merge, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._merge = merge
        self.setWindowTitle(_("Update from a newer schedule"))
        titles = [_("Keep mine"), _("Status"), _("Vessel"), _("Berth"), _("Arrival"), _("Details")]
        self.table = WrappingTree(self.windowTitle(), titles)
        order = list(Fate)
        entries = merge.entries
        numbers = sorted(
            range(len(entries)),
            key=lambda n: (not entries[n].conflict, order.index(entries[n].fate), entries[n].call.arrival),
        )
        self.items = {n: self._add(entries[n]) for n in numbers if entries[n].details}
        self.table.fit_columns(180)

        banner = Banner()
        if any(entry.conflict for entry in entries):
            advice = _(
                "The file and your edits disagree in the marked rows. Tick those where yours should stand."
            )
            banner.show_message(advice, "warning")
        self.replan_box = QCheckBox(_("Then re-plan from a time"), self)
        self.replan_box.setChecked(merge.project.plan is not None)
        self.replan_box.setVisible(merge.project.plan is not None)
        self.accept_button = QPushButton(_("Update the schedule"))
        buttons = dialog_buttons(self, self.accept_button)
        column = QVBoxLayout(self)
        column.addWidget(label(merge.newer.source or self.windowTitle(), "heading", wrap=True))
        column.addWidget(label(merge.summary, wrap=True))
        column.addWidget(banner)
        column.addWidget(self.table, 1)
        for note in merge.notes:
            column.addWidget(label(note, "warning", wrap=True))
        column.addWidget(self.replan_box)
        column.addWidget(buttons)
        room = self.screen().availableSize()
        self.resize(min(1080, room.width() - 40), min(620, room.height() - 60))

    def updated(self) -> Project:
        """The project with the newer schedule, as the ticks have it."""
        ticks = {n: item for n, item in self.items.items() if self._merge.entries[n].has_choice}
        return self._merge.applied(
            {n: item.checkState(0) == Qt.CheckState.Checked for n, item in ticks.items()}
        )

    def _add(self, entry: Entry) -> QTreeWidgetItem:
        call = entry.call
        details = "\n".join(entry.details)
        item = self.table.add_row(
            ["", entry.status, call.label, call.berth, text.day_and_time(call.arrival), details]
        )
        if entry.has_choice:
            item.setCheckState(0, Qt.CheckState.Checked if entry.keep else Qt.CheckState.Unchecked)
        if entry.fate in (Fate.NEW, Fate.GONE) or entry.conflict:
            self.table.embolden(item, 1)
        for column in range(item.columnCount() if entry.conflict else 0):
            item.setBackground(column, QColor(colours().warning_soft))
        return item
