"""What it means to drop berths or yards at a point of the map."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QLineF, QPointF

from quayplan.core.i18n import _
from quayplan.core.model.terminal import Terminal
from quayplan.core.project import group_edits
from quayplan.core.project.project import Project
from quayplan.gui.terminal.map_layout import Item, MapLayout, Part

_REACH = 10  # how near to a block's side a drop puts a yard beside it


@dataclass(frozen=True)
class Regrouping:
    """A drop that changes the groups of the yards that are carried."""

    text: str
    target: Item
    edit: Callable[[Project], Project]


@dataclass(frozen=True)
class Reordering:
    """A drop that puts a berth or a yard at another place."""

    text: str
    line: QLineF
    index: int  # where the carried one ends up


Drop = Regrouping | Reordering


def drop_at(
    point: QPointF, carried: Sequence[Item], terminal: Terminal, places: MapLayout, *, keep_others: bool
) -> Drop | None:
    """What letting go at this point would do, if anything."""
    if carried[0].part == Part.BERTH:
        return _berth_drop(point, carried[0].index, places)
    target = places.item_at(point)
    on_tag = target and target.part == Part.GROUP and places.rect_of(target).contains(point)
    if (
        len(carried) == 1
        and not on_tag
        and (beside := _beside_yard(point, carried[0].index, terminal, places))
    ):
        return beside
    if not target or target.part == Part.BERTH or target in carried:
        return None
    names = [terminal.yard_names[item.index] for item in carried]
    if target.part == Part.NO_GROUP:
        return Regrouping(_("Take out of every group"), target, partial(group_edits.leave_group, yards=names))
    groups = terminal.yard_crane_groups
    if target.part == Part.YARD:
        host = terminal.yard_names[target.index]
        if holders := [g for g, group in enumerate(groups) if host in group.yards]:
            target = Item(Part.GROUP, holders[0])
        else:
            names.append(host)
    if target.part != Part.GROUP:
        edit = partial(group_edits.add_group, yards=names, keep_others=keep_others)
        return Regrouping(_("Make a new group"), target, edit)
    text = _("Add to {group} as well") if keep_others else _("Move to {group}")
    edit = partial(group_edits.join_group, yards=names, index=target.index, keep_others=keep_others)
    return Regrouping(text.format(group=groups[target.index].name), target, edit)


def _berth_drop(point: QPointF, index: int, places: MapLayout) -> Drop | None:
    for b, rect in enumerate(places.berths):
        if b != index and rect.left() <= point.x() < rect.right() and point.y() < places.lane.bottom():
            x = rect.right() if b > index else rect.left()
            return Reordering(_("Move here"), QLineF(x, 6, x, rect.bottom() - 3), b)
    return None


def _beside_yard(point: QPointF, index: int, terminal: Terminal, places: MapLayout) -> Drop | None:
    """In the gap at the side of another yard of the same kind."""
    if any(rect.contains(point) for rect in places.yards):
        return None
    for y, rect in enumerate(places.yards):
        alike = y != index and terminal.yards[y].kind == terminal.yards[index].kind
        if alike and rect.adjusted(-_REACH, 0, _REACH, 0).contains(point):
            after = point.x() > rect.center().x()
            x = rect.right() + 4 if after else rect.left() - 4
            return Reordering(
                _("Move here"), QLineF(x, rect.top(), x, rect.bottom()), y + after - (y > index)
            )
    return None
