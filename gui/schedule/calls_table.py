"""The table of calls: adding, deleting and pasting rows, and the selection that it shares."""

from collections.abc import Callable, Sequence
from datetime import date, datetime

from PySide6.QtCore import QMimeData, Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeySequence

from quayplan.core.errors import InputError
from quayplan.core.i18n import _, ngettext
from quayplan.core.project.schedule_edits import add_calls, change_calls, delete_calls, new_call
from quayplan.core.reading.cells.values import parse_count, parse_moment
from quayplan.gui.document import Document
from quayplan.gui.editing.clipboard import read_block
from quayplan.gui.editing.table import EditTable, shortcut_action
from quayplan.gui.schedule.calls_model import CallsModel, is_guessed

_HEADER_ROWS = 12  # how far down the first date may come, under titles and headers


class CallsTable(EditTable):
    rows: CallsModel
    rows_with_header = Signal(QMimeData)  # pasted, and for the importer to read
    hidden_call_wanted = Signal()  # the filter must go, for a call to be shown
    other_pace_wanted = Signal()  # for the estimates

    def __init__(self, document: Document) -> None:
        super().__init__(CallsModel(document), _("Schedule"))
        self._document = document
        header = self.horizontalHeader()
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        self.setSortingEnabled(True)
        shortcut_action(self, _("Paste as new calls"), "Ctrl+Shift+V", self.paste_new)
        self.addAction("").setSeparator(True)
        shortcut_action(self, _("Add call"), "Insert", self.add)
        shortcut_action(self, _("Duplicate"), "Ctrl+D", self.duplicate)
        shortcut_action(self, _("Delete calls"), "Ctrl+-", self.delete)
        shortcut_action(self, _("Clear"), QKeySequence.StandardKey.Delete, self._clear)
        self.confirm_action = self.addAction(_("Confirm what was assumed"), self.confirm)
        self.pace_action = self.addAction(_("Estimate at another pace…"), self.other_pace_wanted.emit)
        document.changed.connect(self._offer_actions)
        self._offer_actions()
        self.row_chosen.connect(self._share_selection)
        self.rows.modelReset.connect(self._restore_selection)
        self.rows.departure_moved.connect(lambda note: self.explain(note, "info"))

    def fit_columns(self) -> None:
        """Service and length take room only in a schedule that has them."""
        super().fit_columns()
        for key in ("service", "length"):
            column = self.rows.column_of(key)
            self.setColumnHidden(
                column, not any(getattr(c, key) for c in self._document.project.schedule.calls)
            )
            self._widths[column] *= not self.isColumnHidden(column)
        self._share_width()

    def selected_calls(self) -> list[int]:
        return [self.rows.record_at(row) for row in self.selected_rows()]

    def show_call(self, call: int | None, key: str | None = None) -> None:
        if call is None:
            self.selectionModel().clear()
            return
        if self.rows.row_of(call) is None:
            self.hidden_call_wanted.emit()
        row = self.rows.row_of(call)
        if row is not None and (key or row != self.currentIndex().row()):
            self.go_to(row, key)

    def scroll_to(self, time: datetime) -> None:
        """Put the first call at the top that has not left by then."""
        calls = self._document.project.schedule.calls
        rows = (
            row for row in range(self.rows.rowCount()) if calls[self.rows.record_at(row)].departure > time
        )
        self.scrollTo(self.rows.index(next(rows, 0), 0), self.ScrollHint.PositionAtTop)

    def _share_selection(self, row: int) -> None:
        self._document.select_call(self.rows.record_at(row))

    def _restore_selection(self) -> None:
        call = self._document.selected_call
        if call is not None and (row := self.rows.row_of(call)) is not None:
            self.go_to(row)

    def add(self) -> None:
        project = self._document.project
        self._document.edit(_("Add call"), add_calls(project, [new_call(project, date.today())]))
        self.show_call(len(project.schedule.calls), "vessel")
        self.start_editing(self.currentIndex().row(), "vessel")

    def duplicate(self) -> None:
        project = self._document.project
        if calls := [project.schedule.calls[p] for p in self.selected_calls()]:
            self._document.edit(_("Duplicate"), add_calls(project, calls))
            self.show_call(len(project.schedule.calls), "arrival")

    def delete(self) -> None:
        if not (rows := self.selected_rows()):
            return
        calls = self.selected_calls()
        label = ngettext("Delete {count:,} call", "Delete {count:,} calls", len(calls)).format(
            count=len(calls)
        )
        self._document.select_call(None)
        self._document.edit(label, delete_calls(self._document.project, calls))
        if self.rows.rowCount():
            self.show_call(self.rows.record_at(min(rows[0], self.rows.rowCount() - 1)))

    def confirm(self) -> None:
        """The selected calls' assumed berths, and estimated counts and stays, become the user's own."""
        project = self._document.project
        chosen = (p for p in self.selected_calls() if is_guessed(project.schedule.calls[p]))
        confirmed = {"berth_assumed": False, "counts_estimated": False, "stay_estimated": False}
        if changes := dict.fromkeys(chosen, confirmed):
            self._document.edit(_("Confirm what was assumed"), change_calls(project, changes))

    def _offer_actions(self) -> None:
        calls = self._document.project.schedule.calls
        self.confirm_action.setVisible(any(map(is_guessed, calls)))
        self.pace_action.setVisible(any(call.counts_estimated for call in calls))

    def _clear(self) -> None:
        """Whole rows are deleted. Single cells are emptied, as in a spreadsheet."""
        if (
            len(self.selected_columns())
            >= self.rows.columnCount() - self.horizontalHeader().hiddenSectionCount()
        ):
            self.delete()
        else:
            self.fill("")

    def paste(self) -> None:
        if not self.selected_rows():
            self.paste_new()
        elif not self._paste_with_header():
            super().paste()

    def paste_new(self) -> None:
        if self._paste_with_header():
            return
        block = [row for row in read_block(QGuiApplication.clipboard().text()) if "".join(row).strip()]
        shown, first = self.rows.rowCount(), len(self._document.project.schedule.calls)
        if not block:
            self.explain(_("The clipboard holds no rows. Copy them in Excel first."))
        elif self.write(range(shown, shown + len(block)), 0, block):
            self.show_call(first)

    def _paste_with_header(self) -> bool:
        mime = QGuiApplication.clipboard().mimeData()
        if found := mime is not None and (_is_file(mime) or has_header(read_block(mime.text()))):
            self.rows_with_header.emit(mime)
        return found


def _is_file(mime: QMimeData) -> bool:
    return any(url.isLocalFile() for url in mime.urls())


def has_header(block: Sequence[Sequence[str]]) -> bool:
    """Whether rows with dates stand under a row of words."""
    rows = [row for row in block if "".join(row).strip()][:_HEADER_ROWS]
    dated = next((n for n, row in enumerate(rows) if _holds(row, parse_moment)), None)
    above = rows[:dated] if dated is not None else rows[:1] if len(rows) > 1 and len(rows[0]) > 3 else []
    return any(sum(bool(cell.strip()) for cell in row) >= 3 and not _holds(row, parse_count) for row in above)


def _holds(row: Sequence[str], parse: Callable[[str], object]) -> bool:
    for cell in row:
        try:
            if parse(cell):
                return True
        except InputError:
            continue
    return False
