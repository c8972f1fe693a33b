"""What the buttons, the keys and the map's menu do to the terminal."""

from collections.abc import Callable, Sequence
from datetime import date
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.model.terminal import YardKind
from quayplan.core.project import (
    crane_edits,
    crew_edits,
    group_edits,
    place_edits,
    shift_edits,
    terminal_edits,
    vessel_edits,
)
from quayplan.core.project.project import Project
from quayplan.gui.document import Document
from quayplan.gui.terminal import removals
from quayplan.gui.terminal.rail import stretches

GROUPS = "yard_crane_groups"


class TerminalCommands(QObject):
    """Lists are named by their field of the terminal, such as "berths"."""

    pointed = Signal(str, int)  # a list, and the record in it that was just added or moved
    told = Signal(str, str)  # a sentence, and a banner's tone

    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self._document, self._parent = document, parent

    def run(self, label: str, edit: Callable[[Project], Project | None]) -> bool:
        """An edit gives `None` when the user cancels it."""
        try:
            project = edit(self._document.project)
        except InputError as error:
            self.told.emit(str(error), "bad")
            return False
        if project:
            self._document.edit(label, project)
        return project is not None

    def add(self, key: str, kind: YardKind = YardKind.IN) -> None:
        """Append a record with usual values, and point at it. `kind` is for a yard."""
        additions: dict[str, tuple[str, Callable[[Project], Project]]] = {
            "berths": (_("Add berth"), place_edits.add_berth),
            "yards": (_("Add yard"), partial(place_edits.add_yard, kind=kind)),
            GROUPS: (_("Add group"), group_edits.add_group),
            "shifts": (_("Add shift"), shift_edits.add_shift),
            "quay_cranes": (_("Add crane"), crane_edits.add_crane),
            "outages": (_("Add outage"), partial(terminal_edits.add_outage, today=date.today())),
        }
        self._add(key, *additions[key])

    def add_days(self, days: Sequence[str]) -> None:
        """Start a calendar entry for these weekdays or dates."""
        self._add("calendar", _("Add to the calendar"), partial(crew_edits.add_calendar_entry, days=days))

    def add_vessel(self, name: str) -> None:
        """Start to remember a ship's crane limit and rate."""
        self._add("vessels", _("Add vessel"), partial(vessel_edits.add_vessel, name=name))

    def _add(self, key: str, label: str, edit: Callable[[Project], Project]) -> None:
        before = self._records(key)
        if self.run(label, edit):
            after = self._records(key)
            self.pointed.emit(key, next((i for i, old in enumerate(before) if old != after[i]), len(before)))

    def can_move(self, key: str, index: int, step: int) -> bool:
        """Whether the record has a neighbour to change places with."""
        return self._neighbour(key, index, step) is not None

    def move(self, key: str, index: int, step: int) -> None:
        """Change places with the record before (-1) or after (1), if there is one."""
        if (target := self._neighbour(key, index, step)) is not None:
            self.move_to(key, index, target)

    def _neighbour(self, key: str, index: int, step: int) -> int | None:
        """A yard's is the next of its kind, since that is what shows on the map."""
        yards = self._document.project.terminal.yards
        peers = list(range(len(self._records(key))))
        if index not in peers:
            return None
        if key == "yards":
            peers = [i for i in peers if yards[i].kind == yards[index].kind]
        place = peers.index(index) + step
        return peers[place] if 0 <= place < len(peers) else None

    def move_to(self, key: str, index: int, target: int) -> None:
        """Put a record at another place in its list."""
        label, move = {
            "berths": (_("Reorder berths"), place_edits.move_berth),
            "yards": (_("Reorder yards"), place_edits.move_yard),
            "calendar": (_("Change calendar"), crew_edits.move_calendar_entry),
        }[key]
        self.run(label, lambda project: move(project, index, target))
        self.pointed.emit(key, target)
        if key == "berths" and stretches(self._document.project.terminal):
            self.told.emit(
                _("The cranes keep their places on the rail. Check which berths they reach."), "info"
            )

    def remove(self, key: str, indices: Sequence[int]) -> None:
        """Remove records as one edit, and say what else went with them."""
        edits: dict[str, tuple[str, Callable[[Project, Sequence[int]], Project | None]]] = {
            "berths": (_("Remove berth"), partial(removals.without_berths, self._parent)),
            "yards": (_("Remove yard"), partial(removals.without_yards, self._parent)),
            GROUPS: (_("Remove group"), partial(removals.without_groups, self._parent)),
            "shifts": (_("Remove shift"), partial(removals.without_each, shift_edits.remove_shift)),
            "quay_cranes": (_("Remove crane"), partial(removals.without_each, crane_edits.remove_crane)),
            "calendar": (
                _("Remove from the calendar"),
                partial(removals.without_each, crew_edits.remove_calendar_entry),
            ),
            "outages": (_("Remove outage"), partial(removals.without_each, terminal_edits.remove_outage)),
            "vessels": (_("Remove vessel"), partial(removals.without_each, vessel_edits.remove_vessel)),
        }
        label, without = edits[key]
        before = self._document.project.terminal
        if not indices or not self.run(label, lambda project: without(project, indices)):
            return
        if self._records(key):
            self.pointed.emit(key, min(*indices, len(self._records(key)) - 1))
        if key == "quay_cranes" and len(self._records("outages")) < len(before.outages):
            self.told.emit(_("The crane's outages are removed with it."), "warning")
        if key == "shifts" and len(self._records("calendar")) < len(before.calendar):
            self.told.emit(_("The calendar's lines for that shift alone are removed with it."), "warning")

    def regroup(self, layout: Callable[[Project], Project]) -> None:
        """Replace the groups with those of a layout, and warn if an outage loses its group."""

        def in_groups() -> int:
            return sum(outage.group is not None for outage in self._document.project.terminal.outages)

        before = in_groups()
        self.run(_("Regroup yards"), layout)
        if in_groups() < before:
            self.told.emit(_("Outages of the old groups now count against the whole fleet alone."), "warning")

    def _records(self, key: str) -> tuple[object, ...]:
        terminal = self._document.project.terminal
        return terminal.crane_names if key == "quay_cranes" else getattr(terminal, key)
