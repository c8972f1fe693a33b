"""What the steps of the Today view are made of: a card, a small table, and times that are quick to type."""

import re
import unicodedata
from collections.abc import Sequence
from datetime import datetime, timedelta

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout, QTableView, QVBoxLayout

from quayplan.core import text
from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.model.terminal import Equipment, Terminal
from quayplan.core.reading.cells.values import parse_moment
from quayplan.gui.document import Document
from quayplan.gui.editing.fields import Clock, Field
from quayplan.gui.editing.model import ROOT, FieldModel, Index
from quayplan.gui.editing.table import EditTable
from quayplan.gui.widgets import label, set_role

_HOURS_LATER = re.compile(r"([+-])\s*(\d{1,3}(?:\.\d+)?)(?::([0-5]\d))?\s*(?:h|시간)?", re.IGNORECASE)
_TIME_OF_DAY = re.compile(r"\d{1,2}:\d\d|\d{4}")


def typed_time(typed: str, shown: datetime, earliest: datetime) -> datetime:
    """A date with its time, `+4` for hours after `shown`, or `14:30` for the next such from `earliest`."""
    typed = unicodedata.normalize("NFKC", typed).strip()
    if later := _HOURS_LATER.fullmatch(typed):
        minutes = round(60 * float(later[2])) + int(later[3] or 0)
        return shown + timedelta(minutes=minutes if later[1] == "+" else -minutes)
    if _TIME_OF_DAY.fullmatch(typed):
        same_day = datetime.combine(earliest.date(), Clock("", "").parse(typed))
        return same_day if same_day >= earliest else same_day + timedelta(days=1)
    try:
        return parse_moment(typed)
    except InputError:
        message = _("“{value}” is not a time. Type hours later as +4, a time as 14:30, or {example}.")
        raise InputError(message.format(value=typed[:40], example=text.timestamp(shown))) from None


def listed_crews(terminal: Terminal, counts: Sequence[int]) -> str:
    """`QC × 1, YT × 5`, from a count for each kind. Those that are not above 0 are left out."""
    kinds = zip(Equipment, counts, strict=True)
    return ", ".join(f"{terminal.label(kind)} × {count:,}" for kind, count in kinds if count > 0)


class Time(Field):
    """A time in the coming days. What is typed is left to `typed_time`, which needs to know the row."""

    def show(self, value: datetime) -> str:
        return text.day_and_time(value)

    def to_edit(self, value: datetime) -> str:
        return text.timestamp(value)


class Card(QFrame):
    """One step of the day. Its buttons go into `header`, and the rest into `column`."""

    def __init__(self, number: int, title: str) -> None:
        super().__init__()
        set_role(self, "card")
        self.setAccessibleName(title)
        self.header = QHBoxLayout()
        self.header.addWidget(label(f"{number}  {title}", "heading"))
        self.column = QVBoxLayout(self)
        self.column.setContentsMargins(10, 6, 10, 8)
        self.column.setSpacing(5)
        self.column.addLayout(self.header)


class RecordsModel(FieldModel):
    """A row for each of some records, which are known by their numbers."""

    def __init__(self, document: Document, fields: Sequence[Field]) -> None:
        super().__init__(document, fields)
        self.records: list[int] = []

    def show_records(self, records: list[int]) -> None:
        """A cell that is being typed in stays open while the records are the same."""
        if records == self.records:
            self.repaint()
        else:
            self.beginResetModel()
            self.records = records
            self.endResetModel()

    def record_at(self, row: int) -> int:
        return self.records[row]

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.records)


class SmallTable(EditTable):
    """Typing into a cell starts at once, and one click opens a cell that is already chosen."""

    def __init__(self, model: RecordsModel, name: str) -> None:
        super().__init__(model, name)
        self.verticalHeader().hide()
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAsNeeded)
        self.setEditTriggers(self.editTriggers() | QTableView.EditTrigger.SelectedClicked)

    @property
    def is_being_edited(self) -> bool:
        """Whether a cell is open for typing."""
        return self.state() == QTableView.State.EditingState

    def fit_rows(self, most: int) -> None:
        """As high as its rows, up to `most` of them. With none, it is hidden."""
        rows = min(self.rows.rowCount(), most)
        header = self.horizontalHeader().sizeHint().height()
        self.setFixedHeight(
            header + rows * self.verticalHeader().defaultSectionSize() + 2 * self.frameWidth()
        )
        self.setVisible(rows > 0)
