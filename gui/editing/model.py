"""A table of the project's records, with a `Field` a column. Every change is one step to undo."""

from collections.abc import Mapping, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QColor

from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.project.input_findings import Finding
from quayplan.gui.colours import colours
from quayplan.gui.document import Document
from quayplan.gui.editing.fields import Field
from quayplan.gui.editing.marks import icon_of, soft_colour
from quayplan.gui.widgets import plain_tooltip

Index = QModelIndex | QPersistentModelIndex
Changes = dict[int, dict[str, Any]]  # by row, then by field
Role = Qt.ItemDataRole
ROOT = QModelIndex()


class FieldModel(QAbstractTableModel):
    """A table model whose columns are `Field`s. A subclass gives the values and makes the edits."""

    refused = Signal(str)  # why what was typed into a cell was not taken

    def __init__(self, document: Document, fields: Sequence[Field]) -> None:
        super().__init__()
        self.document, self.fields = document, fields
        self._marks: Mapping[tuple[int, str], Sequence[Finding]] = {}

    def value(self, row: int, key: str) -> Any:
        raise NotImplementedError

    def apply(self, changes: Changes) -> None:
        """Edit the document, or raise `InputError` and leave it as it is."""
        raise NotImplementedError

    def record_at(self, row: int) -> int:
        """The index that findings use for this row."""
        return row

    def is_faint(self, row: int, field: Field) -> bool:
        return self.value(row, field.key) is None

    def mark(self, findings: Sequence[Finding]) -> None:
        marks: dict[tuple[int, str], list[Finding]] = {}
        for finding in findings:
            marks.setdefault((finding.index, finding.field), []).append(finding)
        self._marks = marks
        self.repaint()

    def marked_fields(self) -> set[str]:
        return {key for _record, key in self._marks}

    def repaint(self) -> None:
        if rows := self.rowCount():
            self.dataChanged.emit(self.index(0, 0), self.index(rows - 1, len(self.fields) - 1))

    def column_of(self, key: str) -> int:
        return [field.key for field in self.fields].index(key)

    def read_block(self, rows: Sequence[int], left: int, block: Sequence[Sequence[str]]) -> Changes:
        """What a block of pasted cells would change. Cells that say what is there already change nothing."""
        changes: Changes = {row: {} for row in rows}
        for line, (row, cells) in enumerate(zip(rows, block, strict=True), 1):
            if any(cell.strip() for cell in cells[len(self.fields) - left :]):
                raise InputError(_("There are more columns than the table has from this cell on."))
            for field, cell in zip(self.fields[left:], cells, strict=False):
                if field.editable and (row >= self.rowCount() or cell != self._spelt(row, field)):
                    try:
                        changes[row][field.key] = field.parse(cell)
                    except InputError as error:
                        where = _("Line {line}, {column}: {problem}")
                        raise InputError(where.format(line=line, column=field.title, problem=error)) from None
        return changes

    def _spelt(self, row: int, field: Field) -> str:
        return field.to_edit(self.value(row, field.key))

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.fields)

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        return flags | Qt.ItemFlag.ItemIsEditable if self.fields[index.column()].editable else flags

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return str(self.record_at(section) + 1) if role == Role.DisplayRole else None
        field = self.fields[section]
        if role == Role.DisplayRole:
            return f"{field.title}\n({field.unit})" if field.unit else field.title
        return plain_tooltip(field.help) if role == Role.ToolTipRole else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        row, field = index.row(), self.fields[index.column()]
        if role == Role.DisplayRole:
            return field.show(self.value(row, field.key))
        if role == Role.EditRole:
            return self._spelt(row, field)
        if role == Role.TextAlignmentRole:
            side = Qt.AlignmentFlag.AlignRight if field.numeric else Qt.AlignmentFlag.AlignLeft
            return side | Qt.AlignmentFlag.AlignVCenter
        if role == Role.ForegroundRole:
            return QColor(colours().muted) if self.is_faint(row, field) else None
        findings = self._marks.get((self.record_at(row), field.key), ())
        if role == Role.ToolTipRole:
            own = "" if field.numeric else field.show(self.value(row, field.key))
            return plain_tooltip("\n".join(finding.text for finding in findings) or own)
        if findings and role in (Role.DecorationRole, Role.BackgroundRole):
            worst = min(finding.severity for finding in findings)
            return icon_of(worst) if role == Role.DecorationRole else soft_colour(worst)
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        row, field = index.row(), self.fields[index.column()]
        try:
            if value != self._spelt(row, field):
                self.apply({row: {field.key: field.parse(value)}})
        except InputError as error:
            self.refused.emit(str(error))
            return False
        return True
