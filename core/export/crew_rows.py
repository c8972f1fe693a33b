"""The part of a shift sheet that says how many crews work, and where."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from quayplan.core.appraisal.review import review
from quayplan.core.cranes.naming.lineups import lineups_of
from quayplan.core.export import page, style
from quayplan.core.export.page import CENTRED, Column, Row
from quayplan.core.export.ship_rows import crane_list
from quayplan.core.export.style import Cell
from quayplan.core.export.visits import is_over
from quayplan.core.i18n import _, pgettext
from quayplan.core.model.arrays import Ints
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Equipment
from quayplan.core.replanning.old_plan import old_counts

_TOO_MANY = replace(style.ALARM, align="center")
_NAMES = replace(page.SMALL, align="center")
_OLD_NAMES = replace(_NAMES, fill=page.CHANGED.fill)
_BERTHS_IN_A_ROW = 6
_LABEL_SPAN = 4  # at least


class CrewRows:
    """One period's. Changes are given only for a re-plan, and are from the sheet that this one replaces."""

    def __init__(self, plan: Plan, t: int) -> None:
        self._plan, self._t, self._terminal = plan, t, plan.case.terminal
        self._counts, self._over = plan.allocation[t], is_over(plan.case, t)
        old = None if self._over else old_counts(plan, t)
        self._changes = None if old is None else self._counts - old
        self._broken = {c for found in review(plan).violations if found.period == t for c in found.columns}

    @property
    def shows_changes(self) -> bool:
        """Whether there is an older sheet to compare with."""
        return self._changes is not None

    def crews(self) -> Iterator[Row]:
        """Each fleet's crews: at work, against the roster if there is one, and against the limit."""
        plan, roster, t = self._plan, self._plan.case.roster, self._t
        manned, rostered = plan.manned[t].tolist(), roster.rostered[t].tolist()
        against = [_("Rostered"), _("Extra"), _("Standby")] if any(rostered) else []
        titles = [_("At work"), *self._change_title(), *against, _("Available")]
        span = 18 // len(titles)
        columns = [
            Column(_("Equipment"), page.COLUMNS - span * len(titles)),
            *(Column(x, span) for x in titles),
        ]
        yield from ([], page.heading(_("Crews")), page.header(columns))
        for k, kind in enumerate(Equipment):
            available, more = int(roster.available[t, k]), manned[k] - rostered[k]
            cells = [Cell(self._terminal.label(kind), style.LABEL), self._within(manned[k], available)]
            cells += self._change(self._terminal.layout.of(kind))
            if against:
                cells += [Cell(rostered[k], CENTRED), page.units(max(more, 0)), page.units(max(-more, 0))]
            yield page.placed(columns, [*cells, Cell(available, CENTRED)])

    def berths(self) -> Iterator[Row]:
        """The quay at the start of the shift, with a column for each berth."""
        count = len(self._terminal.berths)
        length = -(-count // -(-count // _BERTHS_IN_A_ROW))
        span = (page.COLUMNS - _LABEL_SPAN) // length
        yield from ([], page.heading(_("Berths at the start of the shift")))
        for first in range(0, count, length):
            berths = range(first, min(first + length, count))
            columns = [Column(_("Berth"), page.COLUMNS - span * length)]
            columns += [Column(self._terminal.berth_names[b], span) for b in berths]
            columns += [Column("", span)] * (length - len(berths))
            yield page.header(columns)
            for label, cells in self._berth_lines(berths):
                blanks = [Cell(None)] * (length - len(berths))
                yield page.placed(columns, [Cell(label, style.LABEL), *cells, *blanks])
        if self._terminal.handover_time is not None:
            message = _("{vehicles}: one pool for the whole quay, which follows the cranes.")
            yield page.across(message.format(vehicles=self._terminal.label(Equipment.AGV)), style.MUTED)

    def yards(self) -> Iterator[Row]:
        """Each yard's cranes and moves in lists side by side, then the groups that share cranes."""
        terminal, label = self._terminal, self._terminal.label(Equipment.YARD_CRANE)
        figures = [Column(title, 2) for title in (label, *self._change_title(), _("Moves"))]
        entries = [
            [Cell(name, style.LABEL), self._units(c), *self._change(c), self._moves(c)]
            for c, name in enumerate(terminal.yard_names, terminal.layout.yard_cranes.start)
        ]
        yield from ([], page.heading(_("Yards")))
        yield from page.lists([Column(_("Yard"), self._name_span(2 * len(figures))), *figures], entries)
        if terminal.yard_crane_groups:
            figures = [Column(title, 2) for title in (_("At work"), _("Available"))]
            yield from page.lists([Column(_("Group"), 8), *figures], list(self._groups()))

    def _berth_lines(self, berths: range) -> Iterator[tuple[str, list[Cell]]]:
        terminal, layout = self._terminal, self._terminal.layout
        yield from self._count_lines(Equipment.QUAY_CRANE, [layout.quay_crane(b) for b in berths])
        start, replan = self._plan.periods[self._t].start, self._plan.case.replan
        names = next(lineup for lineup in lineups_of(self._plan) if lineup.time == start).berths
        yield _("Which cranes"), [Cell(crane_list(names[b]), _NAMES) for b in berths]
        told = next((old.berths for old in (replan.old_lineups if replan else ()) if old.time == start), ())
        if self.shows_changes and len(told) == len(names) and any(told[b] != names[b] for b in berths):
            old = [Cell(crane_list(told[b]) or "–", _OLD_NAMES) for b in berths]
            yield (
                _("On the last sheet"),
                [c if told[b] != names[b] else Cell(None) for b, c in zip(berths, old, strict=True)],
            )
        if terminal.handover_time is None:
            yield from self._count_lines(Equipment.AGV, [layout.vehicle(b) for b in berths])

    def _count_lines(self, kind: Equipment, resources: Sequence[int]) -> Iterator[tuple[str, list[Cell]]]:
        yield self._terminal.label(kind), [self._units(c) for c in resources]
        if self._changes is not None and self._changes[resources].any():
            yield pgettext("units", "Change"), [cell for c in resources for cell in self._change(c)]

    def _groups(self) -> Iterator[list[Cell]]:
        terminal, period = self._terminal, self._plan.periods[self._t]
        cranes = dict(
            zip(terminal.yard_names, self._counts[terminal.layout.yard_cranes].tolist(), strict=True)
        )
        for group in terminal.yard_crane_groups:
            available = terminal.available_in_group(group, period.start, period.end)
            yield [
                Cell(f"{group.name}: {', '.join(group.yards)}", replace(style.LABEL, size=9)),
                self._within(sum(cranes[name] for name in group.yards), available),
                Cell(available, CENTRED),
            ]

    def _name_span(self, figures: int) -> int:
        """The columns for a yard's name: as many lists stand side by side as the longest name allows."""
        names = self._terminal.yard_names
        longest = max(map(style.text_width, names)) + style.INDENT + 0.5
        for count in range(min(len(names), 4 if len(names) > 12 else 3), 2, -1):
            if (span := page.COLUMNS // count - figures) * page.COLUMN_WIDTH >= longest:
                return span
        return page.COLUMNS // min(len(names), 2) - figures

    def _change_title(self) -> list[str]:
        return [pgettext("units", "Change")] if self.shows_changes else []

    def _change(self, resources: int | slice) -> list[Cell]:
        changes: Ints | None = self._changes
        return [] if changes is None else [page.change(int(changes[resources].sum()))]

    def _units(self, resource: int) -> Cell:
        count = int(self._counts[resource])
        return Cell(count, _TOO_MANY) if resource in self._broken else page.units(count)

    def _within(self, count: int, limit: int) -> Cell:
        return Cell(count, _TOO_MANY) if count > limit and not self._over else page.units(count)

    def _moves(self, resource: int) -> Cell:
        moves = int(self._plan.period_moves[self._t, resource])
        return Cell(None if self._over else moves, CENTRED if moves else page.NO_UNITS)
