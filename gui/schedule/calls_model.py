"""The schedule's calls as table rows, sorted and filtered."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFont

from quayplan.core import text
from quayplan.core.errors import InputError
from quayplan.core.i18n import _, pgettext
from quayplan.core.model.names import natural_key
from quayplan.core.model.schedule import LONGEST_SHIP, SHORTEST_SHIP, Call
from quayplan.core.project.schedule_edits import add_calls, change_calls, keeping_stay
from quayplan.core.project.split_edits import TOTALS, stated_total, totals_of
from quayplan.gui.document import Document
from quayplan.gui.editing.fields import Choice, Containers, Field, Moment, Number, crane_limit
from quayplan.gui.editing.model import ROOT, Changes, FieldModel, Index, Role
from quayplan.gui.widgets import plain_tooltip


def _fields(document: Document) -> Sequence[Field]:
    def berths() -> list[tuple[str, str]]:
        return [(name, name) for name in document.project.terminal.berth_names]

    return (
        Field("vessel", _("Vessel")),
        Field("voyage", _("Voyage")),
        Choice("berth", _("Berth"), options=berths, others=True),
        Moment("arrival", _("Arrival")),
        Moment("departure", _("Departure")),
        Containers("discharge", _("Discharge")),
        Containers("load", _("Load")),
        Containers("restow", _("Restow")),
        crane_limit(_("The most quay cranes on this ship. Empty: the terminal's limit per vessel."), "–"),
        Containers(
            "containers", _("Moves"), _("All containers that are planned for the call."), editable=False
        ),
        Field("yards", _("Yard split"), _("Automatic, or given for each yard."), editable=False),
        Field("origin", _("Edits"), _("A newer import keeps what you edited or added."), editable=False),
        Field("service", _("Service")),
        Number(
            "length",
            _("Length (m)"),
            _("The ship's length overall. It limits the cranes on the ship, unless Max cranes is given."),
            least=SHORTEST_SHIP,
            most=LONGEST_SHIP,
            blank="–",
        ),
    )


def is_guessed(call: Call) -> bool:
    return call.berth_assumed or call.counts_estimated or call.stay_estimated


class CallsModel(FieldModel):
    """Like a spreadsheet, it does not sort or filter a row away while the user is typing in it."""

    departure_moved = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__(document, _fields(document))
        self._project = document.project
        self._order: list[int] = []  # the call in each row
        self._sort_key, self._descending = "", False
        self._words: list[str] = []
        self._only: set[int] | None = None
        self._typing = False
        self.refresh()

    def record_at(self, row: int) -> int:
        return self._order[row]

    def row_of(self, call: int) -> int | None:
        return self._order.index(call) if call in self._order else None

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self._order)

    def set_filter(self, words: str, only: set[int] | None) -> None:
        """Show the calls that have every word somewhere, and, if `only` is given, are among those."""
        self._words, self._only = words.casefold().split(), only
        self.refresh()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sort_key = self.fields[column].key if 0 <= column < len(self.fields) else ""
        self._descending = order == Qt.SortOrder.DescendingOrder
        self.refresh()

    def refresh(self) -> None:
        same_calls = len(self._project.schedule.calls) == len(self.document.project.schedule.calls)
        self._project = self.document.project
        order = self._order if self._typing and same_calls else self._arranged()
        if order == self._order:
            self.repaint()
        else:
            self.beginResetModel()
            self._order = order
            self.endResetModel()

    def _arranged(self) -> list[int]:
        calls = self._project.schedule.calls
        order = [p for p in range(len(calls)) if self._only is None or p in self._only]
        if self._words:
            texts = ((p, self._searched(calls[p])) for p in order)
            order = [p for p, searched in texts if all(word in searched for word in self._words)]
        if self._sort_key:
            order.sort(key=self._sorter(self._sort_key), reverse=self._descending)
        return order

    @staticmethod
    def _searched(call: Call) -> str:
        times = f"{text.timestamp(call.arrival)} {text.timestamp(call.departure)}"
        return f"{call.vessel} {call.voyage} {call.berth} {call.service} {times}".casefold()

    def _sorter(self, key: str) -> Callable[[int], Any]:
        values = [self._value_of(call, key) for call in self._project.schedule.calls]
        if values and isinstance(values[0], str):
            keys = {value: natural_key(value) for value in set(values)}
            return lambda p: keys[values[p]]
        return lambda p: (values[p] is None, values[p] or 0)

    def value(self, row: int, key: str) -> Any:
        return self._value_of(self._call(row), key)

    def _call(self, row: int) -> Call:
        return self._project.schedule.calls[self._order[row]]

    def _value_of(self, call: Call, key: str) -> Any:
        if key in TOTALS:
            return totals_of(call, self._project.terminal)[key]
        if key == "yards":
            return pgettext("split", "Automatic") if call.yards is None else pgettext("split", "Given")
        if key == "origin":
            edited = pgettext("call", "Edited") if call.original else ""
            return pgettext("call", "Added") if call.added_by_hand else edited
        return getattr(call, key)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        shown = super().data(index, role)
        if role not in (Role.DisplayRole, Role.FontRole, Role.ToolTipRole):
            return shown
        if not (guess := self._guess(self._call(index.row()), self.fields[index.column()].key)):
            return shown
        if role == Role.FontRole:
            font = QFont()
            font.setItalic(True)
            return font
        if role == Role.DisplayRole:
            return guess[0].format(value=shown)
        return shown if super().data(index, Role.DecorationRole) else plain_tooltip(guess[1])

    def _guess(self, call: Call, key: str) -> tuple[str, str] | None:
        """For a value that neither the file nor the user gave: how it is shown, and why it is there."""
        if key == "berth" and call.berth_assumed:
            return "{value}?", _("Assumed: the file gave no berth. Choose one, or right-click to confirm it.")
        if call.counts_estimated and key in (*TOTALS, "containers") and self._value_of(call, key):
            return "≈{value}", _("An estimate. Type the count once you know it.")
        if key == "departure" and call.stay_estimated:
            return "≈{value}", _("Estimated from the counts. Type the departure once you know it.")
        if key == "max_cranes" and call.max_cranes is None and call.length:
            per_vessel = self._project.terminal.max_cranes_per_vessel
            if (limit := call.crane_limit(per_vessel)) != per_vessel:
                return f"({limit})", _("As many as fit the ship's length. Type a number to change it.")
        return None

    def is_faint(self, row: int, field: Field) -> bool:
        if field.key in TOTALS:
            return not stated_total(self._call(row))
        return field.key in ("yards", "origin") or super().is_faint(row, field)

    def apply(self, changes: Changes) -> None:
        """Rows past the last are new calls."""
        project, fresh = self.document.project, []
        edits = {self._order[row]: fields for row, fields in changes.items() if row < len(self._order)}
        moved = None
        if len(changes) == len(edits) == 1:
            ((index, fields),) = edits.items()
            edits[index] = keeping_stay(project.schedule.calls[index], fields)
            moved = None if "departure" in fields else edits[index].get("departure")
        for line, (row, fields) in enumerate(changes.items(), 1):
            try:
                if row >= len(self._order):
                    fresh.append(self._new_call(fields))
                elif len(changes) > 1:
                    replace(self._call(row), **fields)  # fails here, where its line is known
            except InputError as error:
                raise InputError(_("Line {line}: {problem}").format(line=line, problem=error)) from None
        project = add_calls(change_calls(project, edits), fresh)
        self._typing = True
        try:
            self.document.edit(_("Paste") if fresh or len(edits) > 1 else _("Change call"), project)
        finally:
            self._typing = False
        if moved:
            note = _("The departure moved with it, to {time}, so that the stay is as long as before.")
            self.departure_moved.emit(note.format(time=text.timestamp(moved)))

    @staticmethod
    def _new_call(fields: dict[str, Any]) -> Call:
        if not {"berth", "arrival", "departure"} <= fields.keys() or not any(
            map(fields.get, ("vessel", "voyage"))
        ):
            raise InputError(_("A new call needs a vessel, a berth, an arrival and a departure."))
        return Call(**{"vessel": "", **fields})
