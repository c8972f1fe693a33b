"""The selected call's containers, yard by yard."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QSizePolicy, QVBoxLayout, QWidget

from quayplan.core.diagnosis.schedule_findings import disagreement
from quayplan.core.errors import InputError
from quayplan.core.i18n import _, pgettext
from quayplan.core.model.schedule import Call
from quayplan.core.project import split_edits
from quayplan.core.project.input_findings import Finding, Severity
from quayplan.core.project.schedule_edits import change_call
from quayplan.gui.controls import button
from quayplan.gui.document import Document
from quayplan.gui.editing.fields import Containers, Field
from quayplan.gui.editing.model import ROOT, Changes, FieldModel, Index
from quayplan.gui.editing.table import EditTable
from quayplan.gui.terminal.labels import kind_name
from quayplan.gui.widgets import Banner, label


def _selected_call(document: Document) -> Call | None:
    index = document.selected_call
    return None if index is None else document.project.schedule.calls[index]


def _change(document: Document, undo_label: str, fields: dict[str, Any]) -> None:
    if document.selected_call is not None:
        document.edit(undo_label, change_call(document.project, document.selected_call, **fields))


class SplitModel(FieldModel):
    def __init__(self, document: Document) -> None:
        fields = (
            Field("yard", _("Yard"), editable=False),
            Field("kind", _("Kind"), editable=False),
            Containers("count", pgettext("yard", "Containers")),
        )
        super().__init__(document, fields)
        self.keep_totals = True
        self.typed: set[str] = set()  # yards of this call that later typing should leave alone
        self._counts: list[tuple[str, int]] = []

    def refresh(self) -> None:
        call, terminal = _selected_call(self.document), self.document.project.terminal
        counts = list(split_edits.counts_of(call, terminal).items()) if call else []
        if len(counts) == len(self._counts):
            self._counts = counts
        else:
            self.beginResetModel()
            self._counts = counts
            self.endResetModel()
        text = _("The terminal has no yard “{name}”.")
        lacking = list(enumerate(counts))[len(terminal.yards) :]
        self.mark([Finding(Severity.ERROR, "", y, "yard", "", text.format(name=n)) for y, (n, _c) in lacking])

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self._counts)

    def value(self, row: int, key: str) -> Any:
        if key == "kind":
            yards = self.document.project.terminal.yards
            return kind_name(yards[row].kind) if row < len(yards) else ""
        return self._counts[row][key == "count"]

    def is_faint(self, row: int, field: Field) -> bool:
        return field.key == "kind"

    def read_block(self, rows: Sequence[int], left: int, block: Sequence[Sequence[str]]) -> Changes:
        """A pasted count that is the same as before must stay so, too."""
        if rows[-1] >= len(self._counts):
            raise InputError(_("There are more lines than this table takes from this cell on."))
        changes = super().read_block(rows, left, block)
        if not any(changes.values()):
            return {}
        return {row: fields or {"count": self.value(row, "count")} for row, fields in changes.items()}

    def apply(self, changes: Changes) -> None:
        call, terminal = _selected_call(self.document), self.document.project.terminal
        typed = {self._counts[row][0]: fields["count"] for row, fields in changes.items()}
        if not call or not typed:
            return
        if self.keep_totals and split_edits.stated_total(call):
            try:
                fields = split_edits.within_totals(call, terminal, typed, self.typed)
            except InputError as error:
                raise InputError(f"{error} {_('Untick “Keep the totals” to change them.')}") from None
        else:
            fields = split_edits.following_yards(call, terminal, typed)
        _change(self.document, _("Change yard split"), fields)
        self.typed.update(typed)


class SplitPanel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._model = SplitModel(document)
        self.title = label(role="heading")
        self.title.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.warning = Banner()
        self.table = EditTable(self._model, _("Yard split"))
        self.table.setMinimumWidth(28 * self.fontMetrics().horizontalAdvance("0"))
        self.table.verticalHeader().hide()
        self.keep_totals = QCheckBox(_("Keep the totals"))
        self.keep_totals.setChecked(True)
        tip = _("Ticked, the other yards make up for what you type. Unticked, the totals change with it.")
        self.keep_totals.setToolTip(tip)
        self.keep_totals.toggled.connect(self._keep_totals)
        self.reset = button(
            pgettext("split", "Automatic"), self._reset, _("Split the totals by the yards' kinds and shares.")
        )
        foot = QHBoxLayout()
        foot.addWidget(self.keep_totals, 1)
        foot.addWidget(self.reset)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(4)
        column.addWidget(self.title)
        column.addWidget(self.warning)
        column.addWidget(self.table, 1)
        column.addLayout(foot)

    def show_selected(self) -> None:
        self._model.typed.clear()
        self.refresh()

    def refresh(self) -> None:
        call = _selected_call(self._document)
        self._model.refresh()
        self.table.fit_columns()
        self.title.setText(
            f"{call.label} · {call.containers:,}" if call else _("Select a call to see its yards")
        )
        self.reset.setEnabled(call is not None and call.yards is not None)
        self.keep_totals.setEnabled(call is not None and split_edits.stated_total(call) > 0)
        if call and (sentence := disagreement(call)):
            self.warning.show_message(sentence, "warning", _("Fit totals"), self._fit_totals)
        else:
            self.warning.hide()

    def _keep_totals(self, keep: bool) -> None:
        self._model.keep_totals = keep

    def _reset(self) -> None:
        if call := _selected_call(self._document):
            self._model.typed.clear()
            fields = split_edits.automatic_split(call, self._document.project.terminal)
            _change(self._document, _("Reset yard split"), fields)

    def _fit_totals(self) -> None:
        if call := _selected_call(self._document):
            fields = split_edits.following_yards(call, self._document.project.terminal, {})
            _change(self._document, _("Change call"), fields)
