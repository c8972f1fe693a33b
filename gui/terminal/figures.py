"""The terminal's single figures, as small forms."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QComboBox, QGridLayout, QLineEdit, QWidget

from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.model.terminal import TimeModel
from quayplan.core.project.project import Project
from quayplan.core.project.terminal_edits import change_terminal
from quayplan.gui.document import Document
from quayplan.gui.editing.fields import Field, Number
from quayplan.gui.terminal.sheet import with_usual
from quayplan.gui.widgets import label, set_role


def transshipment() -> Field:
    """The share of a ship's boxes that goes from ship to ship."""
    meaning = _("The part of discharge and load that goes to the InOut yards.")
    usual = _("10 at a gateway port, 50 or more at a hub")
    return Number(
        "transshipment_share", _("Transshipment"), with_usual(meaning, usual), "%", most=100, percent=True
    )


class _NameList(Field):
    """Any names, with commas between them."""

    def show(self, value: Sequence[str]) -> str:
        return ", ".join(value)

    def parse(self, typed: str) -> tuple[str, ...]:
        return tuple(dict.fromkeys(name.strip() for name in typed.split(",") if name.strip()))


def other_berths() -> Field:
    """The berths that schedules name, but that are another terminal's."""
    return _NameList(
        "other_berths", _("Berths that are not ours"), _("A schedule’s calls there are passed over.")
    )


def _ship_fields() -> Sequence[Field]:
    limit = with_usual(_("A call can have a limit of its own in the schedule."), _("5 to 8"))
    mooring = with_usual(_("Mooring, before work can start."), _("30 to 60"))
    lashing = with_usual(_("Lashing, before the ship leaves."), _("30 to 60"))
    tolerance = with_usual(_("A ship that is no later is amber, not red."), "30")
    return (
        Number("max_cranes_per_vessel", _("Max cranes per vessel"), limit, whole=True, blank=_("No limit")),
        Number("start_margin_minutes", _("Start margin"), mooring, _("minutes")),
        Number("finish_margin_minutes", _("Finish margin"), lashing, _("minutes")),
        Number("late_tolerance_minutes", _("Slight delay"), tolerance, _("minutes"), most=10_000),
    )


class Entry(QLineEdit):
    """A wrong value stays as typed, with the reason under it, until it is put right or Esc is pressed."""

    def __init__(self, document: Document, field: Field) -> None:
        super().__init__()
        self._document, self._field = document, field
        self._shown: str | None = None
        self.note = label(field.help, "muted", wrap=True)
        self.setAccessibleName(field.title)
        if isinstance(field, Number):
            self.setAlignment(Qt.AlignmentFlag.AlignRight)
            self.setPlaceholderText(field.blank)
            self.setFixedWidth(self.fontMetrics().horizontalAdvance("0") * 14)
        self.editingFinished.connect(self._commit)
        document.replaced.connect(self._start_again)

    def refresh(self, *, always: bool = False) -> None:
        text = self._field.to_edit(self._value())
        if always or text != self._shown:
            self._shown = text
            self.setText(text)
            self.setCursorPosition(0)  # a long name shows its start
            self._say(self._field.help, "muted")

    def _value(self) -> Any:
        return getattr(self._document.project.terminal, self._field.key)

    def _with_value(self, value: Any) -> Project:
        return change_terminal(self._document.project, **{self._field.key: value})

    def _start_again(self) -> None:
        self.refresh(always=True)

    def _commit(self) -> None:
        try:
            if self.text() != self._shown:
                self._document.edit(_("Change terminal"), self._with_value(self._field.parse(self.text())))
        except InputError as error:
            kept = self._field.show(self._value())
            self._say("✕ " + _("{problem} It is still {value}.").format(problem=error, value=kept), "bad")
        else:
            self.refresh(always=True)

    def _say(self, text: str, role: str) -> None:
        self.note.setText(text)
        set_role(self.note, role)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.refresh(always=True)
        else:
            super().keyPressEvent(event)


class FigureForm(QWidget):
    """A line for each figure, with its meaning beside it. `entries` are keyed as in the terminal file."""

    def __init__(
        self, document: Document, fields: Sequence[Field], title: str = "", entry_kind: type[Entry] = Entry
    ) -> None:
        super().__init__()
        self.entries = {field.key: entry_kind(document, field) for field in fields}
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setColumnStretch(3, 1)
        if title:
            self._grid.addWidget(label(title, "heading"), 0, 0, 1, -1)
        for field in fields:
            row = self._grid.rowCount()
            entry = self.entries[field.key]
            for column, part in enumerate((label(field.title), entry, label(field.unit), entry.note)):
                self._grid.addWidget(part, row, column)

    def refresh(self) -> None:
        """Show the project's figures. A wrong value that is being put right stays."""
        for entry in self.entries.values():
            entry.refresh()


class ShipsForm(FigureForm):
    """When a ship can be worked, and by how many cranes."""

    def __init__(self, document: Document) -> None:
        super().__init__(document, _ship_fields(), _("Every ship"))
        self._document = document
        self.time_model = QComboBox()
        self.time_model.setAccessibleName(_("Working time"))
        self.time_model.addItems([_("The ships' real hours"), _("Whole shifts, as in the study")])
        self.time_model.activated.connect(self._choose_time_model)
        self._time_note = label(wrap=True)
        row = self._grid.rowCount()
        self._grid.addWidget(label(_("Working time")), row, 0)
        self._grid.addWidget(self.time_model, row, 1, 1, 3, Qt.AlignmentFlag.AlignLeft)
        self._grid.addWidget(self._time_note, row + 1, 1, 1, 3)

    def refresh(self) -> None:
        super().refresh()
        model = self._document.project.terminal.time_model
        self.time_model.setCurrentIndex(list(TimeModel).index(model))
        if model == TimeModel.CLOCK:
            self._time_note.setText(_("A ship is worked only while it is at the berth."))
        else:
            note = _(
                "A ship may use all of any shift that it touches. Such a plan can fall short on the quay."
            )
            self._time_note.setText(note + " " + _("Rules and hand-overs are then ignored."))
        set_role(self._time_note, "muted" if model == TimeModel.CLOCK else "warning")

    def _choose_time_model(self, index: int) -> None:
        changed = change_terminal(self._document.project, time_model=list(TimeModel)[index])
        self._document.edit(_("Change terminal"), changed)
