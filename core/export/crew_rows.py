"""The part of a shift sheet that says how many crews work, and where the vehicles and yard cranes are."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from quayplan.core.appraisal.review import review
from quayplan.core.export import page, style
from quayplan.core.export.notes import berth_in_words
from quayplan.core.export.page import Row
from quayplan.core.export.style import Cell
from quayplan.core.export.visits import is_over
from quayplan.core.i18n import _
from quayplan.core.model.layout import KINDS
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Equipment
from quayplan.core.replanning.old_plan import old_counts

_HEADING = replace(style.HEADING, size=13)
_ROSTER = replace(style.TEXT, colour=style.GREY, align="right")
_PLACE = replace(style.LABEL, size=11, align="center")
_GROUP = replace(style.TOTAL, size=11)
_COUNT = replace(page.UNITS, size=13)
_TOO_MANY = replace(style.ALARM, size=12, align="center")
_GROUP_SPAN = 4
_WIDEST_NAME = 8  # columns; a longer name is wrapped


def has_vehicle_pool(plan: Plan) -> bool:
    """Whether vehicles go wherever the work is, and so belong to no berth."""
    return plan.spans is not None or plan.case.terminal.handover_time is not None


class CrewRows:
    """One period's. Changes are given only for a re-plan, and are from the sheet that this one replaces."""

    def __init__(self, plan: Plan, t: int) -> None:
        self._plan = plan
        self._t = t
        self._terminal = plan.case.terminal
        self._counts = plan.allocation[t]
        self._is_over = is_over(plan.case, t)
        old = None if self._is_over else old_counts(plan, t)
        self._changes = self._counts - (self._counts if old is None else old)
        self._broken = {c for found in review(plan).violations if found.period == t for c in found.columns}

    def heading(self, kind: Equipment) -> Row:
        """A fleet's crews at work, and beside that how they stand against the roster or the order."""
        roster = self._plan.case.roster
        cell = self._t, KINDS.index(kind)
        manned = int(self._plan.manned[cell])
        if roster.is_ordered[self._t]:
            paid = int(roster.paid[cell])
            figures = {_("{count} ordered"): paid, _("{count} called late"): max(0, manned - paid)}
        else:
            paid = int(roster.rostered[cell])
            figures = {_("{count} rostered"): paid, _("{count} extra"): max(0, manned - paid) if paid else 0}
        figures[_("{count} on standby")] = max(0, paid - manned)
        facts = [words.format(count=count) for words, count in figures.items() if count]
        change = int(self._changes[self._terminal.layout.of(kind)].sum())
        is_too_many = manned > roster.available[cell] and not self._is_over
        look = replace(style.ALARM, size=_HEADING.size) if is_too_many else _HEADING
        title = f"{self._terminal.label(kind)}: {_with_change(manned, change)}"
        return [Cell(title, look, page.COLUMNS // 2), Cell(" · ".join(facts), _ROSTER, page.COLUMNS // 2)]

    def vehicles(self) -> Iterator[Row]:
        """By berth. Where they are one pool, that tells where the shift's work is."""
        yield self.heading(Equipment.AGV)
        layout = self._terminal.layout
        label = Cell(_("One pool") if has_vehicle_pool(self._plan) else _("By berth"), _GROUP)
        yield from self._places(label, [layout.vehicle(berth) for berth in range(layout.berths)])

    def yards(self) -> Iterator[Row]:
        """Yards in the same groups stand together, after those groups' names and their cranes."""
        terminal = self._terminal
        yield self.heading(Equipment.YARD_CRANE)
        by_groups = defaultdict(list)
        for yard, name in enumerate(terminal.yard_names):
            groups = tuple(group.name for group in terminal.yard_crane_groups if name in group.yards)
            by_groups[groups].append(terminal.layout.yard_crane(yard))
        for groups, resources in by_groups.items():
            title = f"{', '.join(groups) or _('No group')}: {self._counts[resources].sum()}"
            if not terminal.yard_crane_groups:
                title = _("By yard") if self._plan.spans is None else _("One pool")
            yield from self._places(Cell(title, _GROUP), resources)

    def _places(self, label: Cell, resources: Sequence[int]) -> Iterator[Row]:
        """Each place's name and count, as many to a row as the longest name of that kind allows."""
        places = self._terminal.resources
        kind = places[resources[0]].equipment
        in_words = berth_in_words if kind == Equipment.AGV else str
        names = map(in_words, self._terminal.places(kind))
        name_span = min(
            _WIDEST_NAME, math.ceil(max(style.text_width(name, _PLACE) for name in names) / page.COLUMN_WIDTH)
        )
        count_span = 2 if self._changes.any() else 1
        room = page.COLUMNS - _GROUP_SPAN
        if len(resources) * (max(name_span, 2) + 2) <= room:
            name_span = max(name_span, 2)
            count_span = 2
        in_a_row = room // (name_span + count_span)
        for first in range(0, len(resources), in_a_row):
            cells = [replace(label, value=None if first else label.value, span=_GROUP_SPAN)]
            for resource in resources[first : first + in_a_row]:
                cells.append(Cell(in_words(places[resource].place), _PLACE, name_span))
                cells.append(replace(self._units(resource), span=count_span))
            rest = page.COLUMNS - sum(cell.span for cell in cells)
            yield [*cells, Cell(None, span=rest)] if rest else cells

    def _units(self, resource: int) -> Cell:
        count = int(self._counts[resource])
        if resource in self._broken:
            return Cell(count, _TOO_MANY)
        if change := int(self._changes[resource]):
            return Cell(_with_change(count, change), replace(page.UNITS, size=10, fill=page.CHANGED.fill))
        return Cell(count, _COUNT if count else page.NO_UNITS)


def _with_change(count: int, change: int) -> str:
    return f"{count} ({change:+})" if change else str(count)
