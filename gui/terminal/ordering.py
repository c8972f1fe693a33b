"""How the terminal orders its crews, as a small form."""

from collections.abc import Sequence
from datetime import time
from typing import Any

from quayplan.core.i18n import _
from quayplan.core.orders.placing import set_ordering
from quayplan.core.project.project import Project
from quayplan.gui.document import Document
from quayplan.gui.editing.fields import Clock, Field, Number
from quayplan.gui.terminal.figures import Entry, FigureForm
from quayplan.gui.terminal.sheet import with_usual

_ENTRY_DIGITS = 28  # wide enough for an addressee


class _Deadline(Clock):
    """A time of day that may be left empty."""

    def show(self, value: time | None) -> str:
        return self.to_edit(value) or "–"

    def to_edit(self, value: time | None) -> str:
        return "" if value is None else value.isoformat("minutes")

    def parse(self, typed: str) -> Any:
        return super().parse(typed) if typed.strip() else None


class _OrderingEntry(Entry):
    def _value(self) -> Any:
        return getattr(self._document.project.terminal.ordering, self._field.key)

    def _with_value(self, value: Any) -> Project:
        return set_ordering(self._document.project, **{self._field.key: value})


def _fields() -> Sequence[Field]:
    deadline = with_usual(_("By this time, all shifts of the next day are ordered."), "15:00")
    late = with_usual(_("The pay of a crew that is called after the order, over a rostered one’s."), "200")
    held = with_usual(_("Left out of each shift’s order, and called late if they are needed."), _("0 or 1"))
    slip = with_usual(_("At 12.5, a ship that is due in a day is planned for 3 hours later."), _("0 to 25"))
    return (
        _Deadline("deadline", _("Deadline"), deadline),
        Field("addressee", _("Order goes to"), _("It is printed on the order.")),
        Number("late_cost_factor", _("Late call"), late, "%", least=100, most=100_000, percent=True),
        Number("hold_back", _("Gangs held back"), held, whole=True),
        Number("slip_share", _("Ships come later by"), slip, "%", most=1000, percent=True),
    )


def ordering_form(document: Document) -> FigureForm:
    """Its entries are keyed as in the terminal file's `ordering`."""
    form = FigureForm(document, _fields(), _("Ordering crews"), _OrderingEntry)
    for entry in form.entries.values():
        entry.setFixedWidth(_ENTRY_DIGITS * form.fontMetrics().horizontalAdvance("0"))
    return form
