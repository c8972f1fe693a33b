"""The rows of the file that are not in the schedule, with a way to mend each."""

from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QDialog, QHBoxLayout, QPushButton, QSizePolicy, QVBoxLayout, QWidget

from quayplan.core.errors import InputError
from quayplan.core.i18n import _, ngettext
from quayplan.core.model.schedule import LeftOutRow
from quayplan.core.reading.mend import Draft, mend_row
from quayplan.core.reading.roles import Role
from quayplan.gui import dialogs
from quayplan.gui.document import Document
from quayplan.gui.importing.mend_dialog import MendDialog
from quayplan.gui.importing.tables import TextTable
from quayplan.gui.widgets import Banner

_ROWS_IN_VIEW = 4


class LeftOutPanel(QWidget):
    """One line until its list is opened. It hides itself when no row is left out."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._rows: tuple[LeftOutRow, ...] = ()
        self.dialog: MendDialog | None = None  # while it is open
        self.banner, self._list = Banner(), QWidget()
        self.table = TextTable([_("Row"), _("Vessel"), _("Arrival"), _("Why it is left out")], numbers=(0,))
        self.mend_button = QPushButton(_("Mend…"))
        self._lay_out()
        self.mend_button.clicked.connect(self.mend)
        self.table.activated.connect(self.mend)
        document.changed.connect(self._refresh)
        self._list.hide()
        self.hide()
        self._refresh()

    def _lay_out(self) -> None:
        side = QVBoxLayout()
        side.addWidget(self.mend_button)
        side.addStretch()
        row = QHBoxLayout(self._list)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.table, 1)
        row.addLayout(side)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(4)
        column.addWidget(self.banner)
        column.addWidget(self._list)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ParentChange:
            self._show_if_needed()
        return super().event(event)

    def _show_if_needed(self) -> None:
        if self.parent() is not None or not self._rows:  # without a parent it would open as a window
            self.setVisible(bool(self._rows))

    def _refresh(self) -> None:
        rows = self._document.project.schedule.left_out
        if rows == self._rows:
            return
        self._rows, current = rows, max(0, self.table.currentIndex().row())
        self.table.show_rows(len(rows), self._texts)
        self.table.selectRow(min(current, len(rows) - 1))
        lines = min(len(rows), _ROWS_IN_VIEW) * self.table.verticalHeader().defaultSectionSize()
        self.table.setFixedHeight(lines + self.table.horizontalHeader().sizeHint().height() + 4)
        self._show_banner()
        self._show_if_needed()

    def _show_banner(self) -> None:
        count = len(self._rows)
        said = ngettext(
            "{count:,} row of the file is left out, and will not be planned.",
            "{count:,} rows of the file are left out, and will not be planned.",
            count,
        )
        action = _("Show and mend") if self._list.isHidden() else _("Hide the list")
        self.banner.show_message(said.format(count=count), "warning", action, self._toggle)

    def _toggle(self) -> None:
        self._list.setVisible(self._list.isHidden())
        self._show_banner()

    def _texts(self, index: int) -> list[str]:
        row = self._rows[index]
        fields = Draft.of(row).fields
        return [
            str(row.row),
            fields[Role.VESSEL] or fields[Role.VOYAGE],
            fields[Role.ARRIVAL],
            str(row.cause),
        ]

    def mend(self) -> None:
        """Open the selected row for mending."""
        if self._rows and self.dialog is None:
            row = self._rows[max(0, self.table.currentIndex().row())]
            self.dialog = MendDialog(row, self._document.project.terminal, self)
            self.dialog.finished.connect(self._take_mended)
            self.dialog.open()

    def _take_mended(self, result: int) -> None:
        dialog, self.dialog = self.dialog, None
        if dialog is None:
            return
        dialog.deleteLater()
        if result == QDialog.DialogCode.Accepted and dialog.call:
            try:
                mended = mend_row(self._document.project, dialog.row, dialog.call)
            except InputError as error:
                dialogs.show_error(self, str(error))
            else:
                self._document.edit(_("Mend row {row}").format(row=dialog.row.row), mended)
