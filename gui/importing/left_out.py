"""The rows of the file that are not in the schedule, with a way to mend each."""

from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QDialog, QHBoxLayout, QPushButton, QSizePolicy, QVBoxLayout

from quayplan.core.errors import InputError
from quayplan.core.i18n import _, ngettext
from quayplan.core.model.schedule import LeftOutRow
from quayplan.core.project.place_edits import mend_row
from quayplan.core.reading.common.roles import Role
from quayplan.core.reading.mend import Draft
from quayplan.gui import dialogs
from quayplan.gui.document import Document
from quayplan.gui.importing.mend_dialog import MendDialog
from quayplan.gui.importing.tables import TextTable
from quayplan.gui.widgets import Banner, label, primary_button


class LeftOutPanel(Banner):
    """One line, whose button opens the list. It hides itself when no row is left out."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._rows: tuple[LeftOutRow, ...] = ()
        self.dialog: MendDialog | None = None  # while it is open
        self.listing = QDialog(self)
        self.table = TextTable([_("Row"), _("Vessel"), _("Arrival"), _("Why it is left out")], numbers=(0,))
        self.mend_button = primary_button(_("Mend…"))
        self._lay_out()
        self.mend_button.clicked.connect(self.mend)
        self.table.activated.connect(self.mend)
        document.changed.connect(self._refresh)

    def _lay_out(self) -> None:
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.listing.setWindowTitle(_("Rows that are left out"))
        close = QPushButton(_("Close"), autoDefault=False)
        close.clicked.connect(self.listing.reject)
        foot = QHBoxLayout()
        foot.addWidget(
            label(_("Correct a row to add it to the schedule. The file is not changed."), "muted"), 1
        )
        foot.addWidget(self.mend_button)
        foot.addWidget(close)
        column = QVBoxLayout(self.listing)
        column.addWidget(self.table)
        column.addLayout(foot)
        self.listing.resize(860, 400)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ParentChange:  # shown any earlier, it would open as a window
            self._refresh()
        return super().event(event)

    def _refresh(self) -> None:
        rows = self._document.project.schedule.left_out
        if rows == self._rows or self.parent() is None:
            return
        self._rows, current = rows, max(0, self.table.currentIndex().row())
        self.table.show_rows(len(rows), self._texts)
        self.table.selectRow(min(current, len(rows) - 1))
        said = ngettext(
            "{count:,} row of the file is left out, and will not be planned.",
            "{count:,} rows of the file are left out, and will not be planned.",
            len(rows),
        )
        if rows:
            self.show_message(said.format(count=len(rows)), "warning", _("Show and mend…"), self.listing.open)
        else:
            self.listing.reject()
            self.hide()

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
            self.dialog = MendDialog(row, self._document.project.terminal, self.listing)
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
