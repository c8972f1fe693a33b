"""What the buttons, the keys and the map's menu do to the terminal."""

from collections.abc import Callable, Sequence
from datetime import date
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.model.terminal import YardKind
from quayplan.core.project import group_edits, place_edits, references, terminal_edits
from quayplan.core.project.project import Project
from quayplan.gui.document import Document
from quayplan.gui.terminal.questions import Question, ask_where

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
        additions: dict[str, tuple[str, Callable[[Project], Project]]] = {
            "berths": (_("Add berth"), place_edits.add_berth),
            "yards": (_("Add yard"), partial(place_edits.add_yard, kind=kind)),
            GROUPS: (_("Add group"), group_edits.add_group),
            "shifts": (_("Add shift"), terminal_edits.add_shift),
            "outages": (_("Add outage"), partial(terminal_edits.add_outage, today=date.today())),
        }
        before = self._records(key)
        if self.run(*additions[key]):
            after = self._records(key)
            self.pointed.emit(key, next((i for i, old in enumerate(before) if old != after[i]), len(before)))

    def move(self, key: str, index: int, step: int) -> None:
        """A yard changes places with the next of its kind, since that is what shows on the map."""
        terminal = self._document.project.terminal
        peers = list(range(len(self._records(key))))
        if key == "yards":
            peers = [i for i in peers if terminal.yards[i].kind == terminal.yards[index].kind]
        if 0 <= (place := peers.index(index) + step) < len(peers):
            self.move_to(key, index, peers[place])

    def move_to(self, key: str, index: int, target: int) -> None:
        label = _("Reorder berths") if key == "berths" else _("Reorder yards")
        move = place_edits.move_berth if key == "berths" else place_edits.move_yard
        self.run(label, lambda project: move(project, index, target))
        self.pointed.emit(key, target)

    def remove(self, key: str, indices: Sequence[int]) -> None:
        removals: dict[str, tuple[str, Callable[[Project, int], Project | None]]] = {
            "berths": (_("Remove berth"), self._without_berth),
            "yards": (_("Remove yard"), self._without_yard),
            GROUPS: (_("Remove group"), self._without_group),
            "shifts": (_("Remove shift"), terminal_edits.remove_shift),
            "outages": (_("Remove outage"), terminal_edits.remove_outage),
        }
        label, without = removals[key]

        def edit(project: Project) -> Project | None:
            for index in sorted(indices, reverse=True):
                if (smaller := without(project, index)) is None:
                    return None
                project = smaller
            return project

        if indices and self.run(label, edit) and (left := len(self._records(key))):
            self.pointed.emit(key, min(*indices, left - 1))

    def regroup(self, layout: Callable[[Project], Project]) -> None:
        def in_groups() -> int:
            return sum(outage.group is not None for outage in self._document.project.terminal.outages)

        before = in_groups()
        self.run(_("Regroup yards"), layout)
        if in_groups() < before:
            self.told.emit(_("Outages of the old groups now count against the whole fleet alone."), "warning")

    def _records(self, key: str) -> tuple[object, ...]:
        return getattr(self._document.project.terminal, key)

    def _without_berth(self, project: Project, index: int) -> Project | None:
        names = project.terminal.berth_names
        name, others = names[index], [(other, other) for other in terminal_edits.without(names, index)]
        calls = [call for call in project.schedule.calls if call.berth == name]
        if not calls or not others:
            return place_edits.remove_berth(project, index)
        text = _("Berth “{name}” is in use (calls: {calls:,}, containers: {containers:,}).").format(
            name=name, calls=len(calls), containers=sum(call.containers for call in calls)
        )
        text += self._pins_lost(project, name, of_yard=False)
        answers = ask_where(self._parent, text, [Question(_("Move its calls to"), others)], _("Remove"))
        return place_edits.remove_berth(project, index, answers[0]) if answers else None

    def _without_yard(self, project: Project, index: int) -> Project | None:
        yard, names = (
            project.terminal.yards[index],
            terminal_edits.without(project.terminal.yard_names, index),
        )
        containers = int(project.case.containers[:, index].sum())
        if not (containers or yard.landside_moves_per_hour) or not names:
            return place_edits.remove_yard(project, index)
        text = _(
            "Yard “{name}” is in use (ship containers: {containers:,}, landside moves an hour: {moves:,g})."
        )
        text = text.format(name=yard.name, containers=containers, moves=yard.landside_moves_per_hour)
        text += self._pins_lost(project, yard.name, of_yard=True)
        sharing = [heir.name for heir in place_edits.successors(project.terminal, index)]
        listed = ", ".join(sharing) if len(sharing) <= 4 else f"{sharing[0]} … {sharing[-1]}"
        offers: list[tuple[str | None, str]] = [(None, _("Share among {yards}").format(yards=listed))]
        offers += [(name, name) for name in names]
        answers = ask_where(self._parent, text, [Question(_("Move its work to"), offers)], _("Remove"))
        return place_edits.remove_yard(project, index, answers[0]) if answers else None

    def _without_group(self, project: Project, index: int) -> Project | None:
        groups = project.terminal.yard_crane_groups
        if all(outage.group != groups[index].name for outage in project.terminal.outages):
            return group_edits.remove_group(project, index)
        offers: list[tuple[str | None, str]] = [(None, _("The whole fleet"))]
        offers += [(group.name, group.name) for group in terminal_edits.without(groups, index)]
        text = _("Group “{name}” has outages.").format(name=groups[index].name)
        answers = ask_where(self._parent, text, [Question(_("Count them against"), offers)], _("Remove"))
        return group_edits.remove_group(project, index, answers[0]) if answers else None

    @staticmethod
    def _pins_lost(project: Project, name: str, *, of_yard: bool) -> str:
        pinned = any(references.is_at(pin, name, of_yard=of_yard) for pin in project.pins)
        return " " + _("Its pinned counts will be dropped.") if pinned else ""
