"""The menus of the map."""

import re
from collections.abc import Sequence
from functools import partial, reduce

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu, QWidget

from quayplan.core.i18n import _
from quayplan.core.model.terminal import Terminal, YardKind
from quayplan.core.project import group_edits, place_edits
from quayplan.gui.terminal.commands import GROUPS, TerminalCommands
from quayplan.gui.terminal.labels import kind_name
from quayplan.gui.widgets import plain_caption


def new_menu(parent: QWidget) -> QMenu:
    """A menu that deletes itself when it closes."""
    menu = QMenu(parent)
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return menu


def add_additions(menu: QMenu, commands: TerminalCommands) -> None:
    """Offer to add a berth, a yard or a group."""
    menu.addAction(_("Add berth"), lambda: commands.add("berths"))
    add_yard_kinds(menu, commands)
    menu.addAction(_("Add group"), lambda: commands.add(GROUPS))


def add_yard_kinds(menu: QMenu, commands: TerminalCommands) -> None:
    """Offer to add a yard of each kind."""
    for kind in YardKind:
        text = _("Add {kind} yard").format(kind=kind_name(kind))
        menu.addAction(text, partial(commands.add, "yards", kind))


def add_yard_actions(
    menu: QMenu, commands: TerminalCommands, terminal: Terminal, yards: Sequence[int]
) -> None:
    """Offer what can be done with the selected yards."""
    names = [terminal.yard_names[index] for index in yards]
    for g, group in enumerate(terminal.yard_crane_groups):
        text = plain_caption(_("In group {name}").format(name=group.name))
        action = menu.addAction(text, partial(toggle_group, commands, terminal, names, g))
        action.setCheckable(True)
        action.setChecked(set(names) <= set(group.yards))
    new, none = partial(group_edits.add_group, yards=names), partial(group_edits.leave_group, yards=names)
    menu.addAction(_("Make a new group"), lambda: commands.run(_("Add group"), new))
    menu.addAction(_("Take out of every group") + "\t0", lambda: commands.run(_("Regroup yards"), none))
    menu.addSeparator()
    for kind in YardKind:
        text = _("{kind} yard").format(kind=kind_name(kind))
        action = menu.addAction(text, partial(_set_kind, commands, yards, kind))
        action.setCheckable(True)
        action.setChecked(all(terminal.yards[index].kind == kind for index in yards))
    menu.addSeparator()


def toggle_group(commands: TerminalCommands, terminal: Terminal, names: Sequence[str], index: int) -> None:
    """Take the yards out of a group if they are all in it, or else put them in."""
    if set(names) <= set(terminal.yard_crane_groups[index].yards):
        edit = partial(group_edits.leave_group, yards=names, index=index)
    else:
        edit = partial(group_edits.join_group, yards=names, index=index, keep_others=True)
    commands.run(_("Regroup yards"), edit)


def group_by_number(
    commands: TerminalCommands, terminal: Terminal, yards: Sequence[int], number: int
) -> None:
    """Move yards to the group with this number in its name, or else at this place in the list.

    0 is no group, and a number that no group has makes a new one.
    """
    names = [terminal.yard_names[index] for index in yards]
    numbers = [re.findall(r"[0-9]+", group.name)[-1:] for group in terminal.yard_crane_groups]
    numbered = [digits[0].lstrip("0") if digits else str(g + 1) for g, digits in enumerate(numbers)]
    if number == 0:
        edit = partial(group_edits.leave_group, yards=names)
    elif str(number) in numbered:
        edit = partial(group_edits.join_group, yards=names, index=numbered.index(str(number)))
    else:
        edit = partial(group_edits.add_group, yards=names)
    commands.run(_("Regroup yards"), edit)


def _set_kind(commands: TerminalCommands, yards: Sequence[int], kind: YardKind) -> None:
    change = partial(place_edits.change_yard, kind=kind)
    commands.run(_("Change yard"), lambda project: reduce(change, yards, project))
