"""The choices about a file as a whole. Each shows only where the file leaves something to choose."""

from dataclasses import replace
from datetime import date

from PySide6.QtCore import QDate, QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QDateEdit, QHBoxLayout, QSpinBox, QVBoxLayout, QWidget

from quayplan.core.i18n import _, pgettext
from quayplan.core.limits import FIRST_YEAR, LAST_YEAR
from quayplan.core.reading.cells.moments import DateOrder
from quayplan.core.reading.common.choices import ALL_SITES, Choices
from quayplan.core.reading.formats.encoding import ENCODINGS, encoding_label
from quayplan.core.reading.reading import Reading
from quayplan.core.reading.rows.stays import order_label
from quayplan.gui.importing.tables import Picker
from quayplan.gui.widgets import label


class OptionsBar(QWidget):
    chosen = Signal(object)  # Choices

    def __init__(self) -> None:
        super().__init__()
        self.choices = Choices()
        self._span = (date.min, date.max)  # of all arrivals
        self.sheet, self.site, self.date_order, self.encoding = Picker(), Picker(), Picker(), Picker()
        self.estimate = QCheckBox(_("Estimate"))
        self.header_row, self.year = QSpinBox(), QSpinBox(minimum=FIRST_YEAR, maximum=LAST_YEAR)
        self.header_row.setSpecialValueText(pgettext("header row", "None"))
        self.start, self.end = QDateEdit(), QDateEdit()
        for edit in (self.start, self.end):
            edit.setCalendarPopup(True)
            edit.setDisplayFormat("yyyy-MM-dd")
        for field in (self.header_row, self.year, self.start, self.end):
            field.setKeyboardTracking(False)
        for picker in (self.sheet, self.site, self.date_order):
            picker.setPlaceholderText(_("Choose…"))
            picker.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
            picker.setMaximumWidth(190)
        self.encoding.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.estimate.setMinimumHeight(self.encoding.sizeHint().height())
        self._lay_out()
        self.encoding.activated.connect(
            lambda: self.chosen.emit(replace(self.choices, encoding=self.encoding.value))
        )
        self.estimate.clicked.connect(lambda on: self.chosen.emit(replace(self.choices, estimate_counts=on)))
        self.sheet.activated.connect(self._choose_sheet)
        self.header_row.valueChanged.connect(self._choose_header)
        self.site.activated.connect(lambda: self.chosen.emit(replace(self.choices, site=self.site.value)))
        self.date_order.activated.connect(
            lambda: self.chosen.emit(replace(self.choices, date_order=self.date_order.value))
        )
        self.year.valueChanged.connect(
            lambda year: self.chosen.emit(replace(self.choices, year=year, start=None, end=None))
        )
        self.start.dateChanged.connect(self._choose_range)
        self.end.dateChanged.connect(self._choose_range)

    def _lay_out(self) -> None:
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(10)
        self._boxes: dict[QWidget, QWidget] = {}
        for caption, field in (
            (_("Encoding"), self.encoding),
            (_("Sheet"), self.sheet),
            (_("Header row"), self.header_row),
            (_("Site"), self.site),
            (_("Dates are"), self.date_order),
            (_("Year of the first call"), self.year),
            (_("Arrivals from"), self.start),
            (_("Arrivals to"), self.end),
            (_("Missing counts"), self.estimate),
        ):
            box = self._boxes[field] = QWidget()
            column = QVBoxLayout(box)
            column.setContentsMargins(0, 0, 0, 0)
            column.setSpacing(2)
            column.addWidget(label(caption, "muted"))
            column.addWidget(field)
            field.setAccessibleName(caption)
            row.addWidget(box, alignment=Qt.AlignmentFlag.AlignTop)
        row.addStretch()

    def show_reading(self, reading: Reading) -> None:
        table, grids = reading.table, reading.source.grids
        self.sheet.offer(((grid.name, grid.name) for grid in grids), table.grid.name)
        used = reading.source.encoding
        self.encoding.offer(
            ((encoding_label(name), name) for name in dict.fromkeys([*ENCODINGS, used]) if name), used
        )
        self.estimate.setChecked(self.choices.estimate_counts)
        sites = [(f"{name} ({rows:,})", name) for name, rows in reading.sites]
        self.site.offer([*sites, (_("All together"), ALL_SITES)], reading.site)
        self.date_order.offer(((order_label(order), order) for order in DateOrder), reading.date_order)
        with QSignalBlocker(self.header_row), QSignalBlocker(self.year):
            self.header_row.setMaximum(len(table.grid.rows))
            self.header_row.setValue(table.top + 1 if table.depth else 0)
            self.year.setValue(
                self.choices.year or (reading.arrivals[0] if reading.arrivals else date.today()).year
            )
        if reading.arrivals:
            self._span = (reading.arrivals[0].date(), reading.arrivals[1].date())
            for edit, day in (
                (self.start, self.choices.start or self._span[0]),
                (self.end, self.choices.end or self._span[1]),
            ):
                with QSignalBlocker(edit):
                    edit.setDate(QDate(day.year, day.month, day.day))
        for field, relevant in (
            (self.encoding, bool(self.choices.encoding) or reading.source.is_in_doubt),
            (self.estimate, self.choices.estimate_counts or any(c.uncounted for c in reading.schedule.calls)),
            (self.sheet, len(grids) > 1),
            (self.site, len(sites) > 1 or reading.site is not None),
            (self.date_order, reading.needs_date_order),
            (self.year, reading.lacks_years),
            (self.start, reading.arrivals is not None),
            (self.end, reading.arrivals is not None),
        ):
            self._boxes[field].setVisible(relevant)

    def _choose_sheet(self) -> None:
        """What was chosen for one sheet says nothing about another."""
        kept = self.choices
        self.chosen.emit(
            Choices(sheet=self.sheet.value, add_unknown=kept.add_unknown, encoding=kept.encoding)
        )

    def _choose_header(self, row: int) -> None:
        self.chosen.emit(replace(self.choices, sheet=self.sheet.value or None, header_row=row, columns=()))

    def _choose_range(self) -> None:
        start, end = (date(d.year(), d.month(), d.day()) for d in (self.start.date(), self.end.date()))
        first, last = self._span
        self.chosen.emit(
            replace(self.choices, start=start if start != first else None, end=end if end != last else None)
        )
