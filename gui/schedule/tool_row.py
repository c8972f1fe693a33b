"""The buttons, the filter and the totals above the table of calls."""

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QLineEdit, QPushButton, QSizePolicy, QWidget

from quayplan.core.i18n import _, ngettext
from quayplan.core.model.schedule import Schedule
from quayplan.gui.widgets import label, plain_tooltip


class ToolRow(QWidget):
    filter_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.add, self.delete = QPushButton(_("Add call")), QPushButton(_("Delete calls"))
        self.paste = QPushButton(_("Paste rows"))
        self.paste.setToolTip(_("Add rows copied from Excel: with their header, or in this table's order."))
        self.dates = QPushButton(_("Keep a date range…"))
        self.estimate = QPushButton(_("Estimate missing counts"))
        self.search = QLineEdit(placeholderText=_("Vessel, voyage, berth or date"), clearButtonEnabled=True)
        self.search.setAccessibleName(_("Filter"))
        self.search.setMaximumWidth(240)
        self.search.textChanged.connect(self.filter_changed)
        self.only_marked = QCheckBox(_("Marked only"))
        self.only_marked.setToolTip(
            _("Show only calls with a problem, a note, an assumed berth or estimated counts.")
        )
        self.only_marked.toggled.connect(self.filter_changed)
        self.counts = label(role="muted")
        self.counts.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.counts.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        for button in (self.add, self.delete, self.paste, self.dates, self.estimate):
            row.addWidget(button)
        row.addSpacing(12)
        row.addWidget(self.search, 1)
        row.addWidget(self.only_marked)
        row.addWidget(self.counts, 1)

    def clear_filter(self) -> None:
        with QSignalBlocker(self):
            self.search.clear()
            self.only_marked.setChecked(False)
        self.filter_changed.emit()

    def show_counts(self, schedule: Schedule, shown: int) -> None:
        total, moves = len(schedule.calls), sum(call.containers for call in schedule.calls)
        calls = ngettext("{count:,} call", "{count:,} calls", total).format(count=total)
        if shown < total:
            text = _("{shown:,} of {calls} shown").format(shown=shown, calls=calls)
        else:
            text = f"{calls} · " + ngettext("{count:,} move", "{count:,} moves", moves).format(count=moves)
        self.counts.setText(text)
        self.counts.setToolTip(plain_tooltip(schedule.source))
        self.dates.setEnabled(total > 0)
        uncounted = sum(call.uncounted for call in schedule.calls)
        why = ngettext(
            "{count:,} call has no counts yet, so it gets no crews.",
            "{count:,} calls have no counts yet, so they get no crews.",
            uncounted,
        )
        self.estimate.setToolTip(why.format(count=uncounted))
        self.estimate.setVisible(0 < uncounted < total)  # with none at all, the page's banner offers it
