"""One of the terminal's lists as a table: its columns, its values, and the edit behind them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication, QResizeEvent

from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.model.terminal import Terminal
from quayplan.core.project.project import Project
from quayplan.gui.document import Document
from quayplan.gui.editing.clipboard import read_block
from quayplan.gui.editing.fields import Field
from quayplan.gui.editing.model import ROOT, Changes, FieldModel, Index
from quayplan.gui.editing.table import EditTable

_FEWEST_ROWS_SHOWN = 2  # so that an empty table has room for a message
_MOST_ROWS_SHOWN = 16
_MOST_PASTED = 500  # rows; more is surely not a terminal's list

Row = dict[str, Any]  # values by the keys of the fields
Change = Callable[[Project, Changes], Project]


@dataclass(frozen=True, kw_only=True)
class Sheet:
    """All that tells one of the terminal's tables from another."""

    key: str  # as findings name the table
    title: str
    about: str
    undo_label: str
    fields: Callable[[Terminal], Sequence[Field]]
    rows: Callable[[Terminal], Sequence[Row]]
    change: Change
    append: Callable[[Project], Project] | None = None  # for lines that are pasted past the end
    is_optional: bool = False  # many terminals leave this list empty


def with_usual(meaning: str, usual: str) -> str:
    """The help for a number: what it means, and then what a terminal usually has."""
    return _("{meaning} Usual: {value}.").format(meaning=meaning, value=usual)


def row_by_row(change: Callable[..., Project]) -> Change:
    """From an edit that takes (project, index, **fields)."""

    def change_all(project: Project, changes: Changes) -> Project:
        for row, fields in changes.items():
            try:
                project = change(project, row, **fields)
            except InputError as error:
                if len(changes) == 1:
                    raise
                line = list(changes).index(row) + 1
                raise InputError(_("Line {line}: {problem}").format(line=line, problem=error)) from None
        return project

    return change_all


class SheetModel(FieldModel):
    """Reads a sheet's rows from the document, and turns typing into its edit."""

    def __init__(self, document: Document, sheet: Sheet) -> None:
        super().__init__(document, sheet.fields(document.project.terminal))
        self.sheet = sheet
        self._rows = sheet.rows(document.project.terminal)

    def refresh(self) -> None:
        terminal = self.document.project.terminal
        rows, self.fields = self.sheet.rows(terminal), self.sheet.fields(terminal)
        if len(rows) == self.rowCount():
            self._rows = rows
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(self.fields) - 1)
            self.repaint()
        else:
            self.beginResetModel()
            self._rows = rows
            self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self._rows)

    def value(self, row: int, key: str) -> Any:
        return self._rows[row][key]

    def is_faint(self, row: int, field: Field) -> bool:
        return not field.to_edit(self.value(row, field.key))

    def apply(self, changes: Changes) -> None:
        project, append = self.document.project, self.sheet.append
        added = max(changes, default=-1) + 1 - self.rowCount()
        if added > (_MOST_PASTED if append else 0):
            raise InputError(_("There are more lines than this table takes from this cell on."))
        for _row in range(added):
            project = append(project) if append else project
        self.document.edit(self.sheet.undo_label, self.sheet.change(project, changes))


class SheetTable(EditTable):
    """A table that is as high as its rows, and grows to take a paste of more rows than it has."""

    def fit_rows(self) -> None:
        """Take the height of the rows. A long list scrolls within it."""
        rows = min(max(self.rows.rowCount(), _FEWEST_ROWS_SHOWN), _MOST_ROWS_SHOWN)
        height = (
            self.horizontalHeader().sizeHint().height() + rows * self.verticalHeader().defaultSectionSize()
        )
        if self.horizontalHeader().length() > self.viewport().width():
            height += self.horizontalScrollBar().sizeHint().height()
        self.setFixedHeight(height + 2 * self.frameWidth())

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.fit_rows()

    def focusNextPrevChild(self, forward: bool) -> bool:
        """Tab goes from cell to cell, and from the last one on to the next table."""
        cell = self.currentIndex()
        last = (self.rows.rowCount() - 1, len(self.rows.fields) - 1)
        self.setTabKeyNavigation((cell.row(), cell.column()) != (last if forward else (0, 0)))
        return super().focusNextPrevChild(forward)

    def paste(self) -> None:
        """With no cell selected, the lines are added at the end. Column titles above them are passed over."""
        block, rows = read_block(QGuiApplication.clipboard().text()), self.selected_rows()
        left = self.selected_columns()[0] if rows else 0
        if titled := len(block) > 1 and self._are_titles(block[0], left):
            del block[0]
        if rows and not titled:
            super().paste()
        elif any(cell.strip() for cells in block for cell in cells):
            top = rows[0] if rows else self.rows.rowCount() if self._grows else 0
            self.write(range(top, top + len(block)), left, block)

    @property
    def _grows(self) -> bool:
        return isinstance(self.rows, SheetModel) and self.rows.sheet.append is not None

    def _are_titles(self, cells: Sequence[str], left: int) -> bool:
        pairs = zip(cells, self.rows.fields[left:], strict=False)
        return all(cell.strip().casefold().startswith(field.title.casefold()) for cell, field in pairs) and (
            len(cells) > 1 or cells[0].strip() == self.rows.fields[left].title
        )
