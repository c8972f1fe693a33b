"""The terminal's single figures, as a form."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QComboBox, QGridLayout, QLineEdit, QWidget

from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.model.terminal import TimeModel
from quayplan.core.project.terminal_edits import change_terminal
from quayplan.gui.document import Document
from quayplan.gui.editing.fields import Field, Number
from quayplan.gui.widgets import label, set_role


def _fields() -> Sequence[Field]:
    return (
        Field("name", _("Terminal name")),
        Field("currency", _("Currency"), _("A label for costs, such as USD or KRW. Nothing is converted.")),
        Number(
            "max_cranes_per_vessel",
            _("Max cranes per vessel"),
            _("A call can have a limit of its own in the schedule."),
            whole=True,
            blank=_("No limit"),
        ),
        Number("start_margin_minutes", _("Start margin"), _("Mooring, before work can start."), _("minutes")),
        Number(
            "finish_margin_minutes", _("Finish margin"), _("Lashing, before the ship leaves."), _("minutes")
        ),
        Number(
            "transshipment_share",
            _("Transshipment"),
            _("The part of discharge and load that goes to the InOut yards."),
            "%",
            most=100,
            percent=True,
        ),
    )


class Entry(QLineEdit):
    """A wrong value stays as typed, with the reason under it, until it is put right or Esc is pressed."""

    def __init__(self, document: Document, field: Field) -> None:
        super().__init__()
        self._document, self._field = document, field
        self._shown: str | None = None
        self.note = label(field.help, "muted", wrap=True)
        if isinstance(field, Number):
            self.setAlignment(Qt.AlignmentFlag.AlignRight)
            self.setPlaceholderText(field.blank)
            self.setFixedWidth(self.fontMetrics().horizontalAdvance("0") * 14)
        self.editingFinished.connect(self._commit)

    def refresh(self, *, always: bool = False) -> None:
        text = self._field.to_edit(getattr(self._document.project.terminal, self._field.key))
        if always or text != self._shown:
            self._shown = text
            self.setText(text)
            self._say(self._field.help, "muted")

    def _commit(self) -> None:
        try:
            if self.text() != self._shown:
                changes = {self._field.key: self._field.parse(self.text())}
                self._document.edit(_("Change terminal"), change_terminal(self._document.project, **changes))
        except InputError as error:
            kept = self._field.show(getattr(self._document.project.terminal, self._field.key))
            self._say("✕ " + _("{problem} It is still {value}.").format(problem=error, value=kept), "bad")
        else:
            self.refresh(always=True)

    def _say(self, text: str, role: str) -> None:
        self.note.setText(text)
        self.note.setHidden(not text)
        set_role(self.note, role)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.refresh(always=True)
        else:
            super().keyPressEvent(event)


class GeneralForm(QWidget):
    """The General tab. `entries` are keyed by the fields of the terminal file."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.entries: dict[str, Entry] = {}
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 10, 8, 4)
        self._grid.setVerticalSpacing(2)
        self._grid.setColumnStretch(2, 1)
        for field in _fields():
            entry = self.entries[field.key] = Entry(document, field)
            self._add_row(field.title, entry, field.unit if field.numeric else None, entry.note)
        self.time_model = QComboBox()
        self.time_model.addItems([_("The ships' real hours"), _("Whole shifts, as in the study")])
        self.time_model.activated.connect(self._choose_time_model)
        self._time_note = label(wrap=True)
        self._add_row(_("Working time"), self.time_model, None, self._time_note)
        self._grid.setRowStretch(self._grid.rowCount(), 1)
        document.replaced.connect(self._start_again)

    def _add_row(self, title: str, editor: QWidget, unit: str | None, note: QWidget) -> None:
        """With no unit, the editor takes the whole width."""
        grid, row = self._grid, self._grid.rowCount()
        editor.setAccessibleName(title)
        grid.addWidget(label(title), row, 0)
        grid.addWidget(editor, row, 1, 1, 2 if unit is None else 1)
        if unit:
            grid.addWidget(label(unit), row, 2)
        grid.addWidget(note, row + 1, 1, 1, 2)
        grid.setRowMinimumHeight(row + 2, 6)

    def refresh(self) -> None:
        for entry in self.entries.values():
            entry.refresh()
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

    def _start_again(self) -> None:
        for entry in self.entries.values():
            entry.refresh(always=True)

    def _choose_time_model(self, index: int) -> None:
        changed = change_terminal(self._document.project, time_model=list(TimeModel)[index])
        self._document.edit(_("Change terminal"), changed)
