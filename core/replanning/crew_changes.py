"""A re-plan's changes as a planner acts on them: whom to call in and stand down, shift by shift."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from quayplan.core import text
from quayplan.core.i18n import _, ngettext
from quayplan.core.model.orders import Order
from quayplan.core.model.periods import Period
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Equipment, Terminal
from quayplan.core.replanning.changes import (
    Change,
    HandoverChange,
    handover_changes,
    plan_changes,
    revised_periods,
    units_changed,
)
from quayplan.core.replanning.old_plan import revision_mark


@dataclass(frozen=True)
class CrewChange:
    """One kind's crews at work in a shift, before and after. The rostered and the ordered come either way."""

    equipment: Equipment
    rostered: int
    old: int
    new: int
    ordered: int | None = None

    @property
    def _coming(self) -> int:
        return max(self.rostered, self.ordered or 0)

    @property
    def call_in(self) -> int:
        """Crews beyond the roster and any order that had not been called."""
        return max(0, self.new - max(self.old, self._coming))

    @property
    def stand_down(self) -> int:
        """Crews beyond the roster that had been called and are not needed. None, once an order is placed."""
        return 0 if self.ordered is not None else max(0, self.old - max(self.new, self.rostered))

    @property
    def late_calls_saved(self) -> int:
        """Crews that were to be called beyond the order, and need not be."""
        return 0 if self.ordered is None else max(0, self.old - max(self.new, self._coming))

    @property
    def from_standby(self) -> int:
        """Rostered or ordered crews that get work."""
        return max(0, min(self.new, self._coming) - self.old)

    @property
    def to_standby(self) -> int:
        """Rostered or ordered crews that lose their work."""
        return max(0, min(self.old, self._coming) - self.new)


@dataclass(frozen=True)
class ShiftChange:
    """All that differs in one shift from what its crews were told, with the lines that say so."""

    terminal: Terminal
    period: Period
    crews: tuple[CrewChange, ...]  # the kinds whose sum has changed
    cells: tuple[Change, ...]
    handovers: tuple[HandoverChange, ...]
    is_yet_to_be_ordered: bool = False  # by the terminal's deadline, so nobody has been called

    @property
    def called(self) -> tuple[CrewChange, ...]:
        """`crews`, unless they have not been told anything yet."""
        return () if self.is_yet_to_be_ordered else self.crews

    @property
    def call_in(self) -> str:
        """As in `Quay cranes × 2, AGVs × 9`; empty if nobody is."""
        return _listed(self.terminal, self.called, lambda crew: crew.call_in)

    @property
    def stand_down(self) -> str:
        """In the form of `call_in`."""
        return _listed(self.terminal, self.called, lambda crew: crew.stand_down)

    def other_lines(self, *, every_place: bool = False) -> list[str]:
        """What changes for crews that come in anyway. Only quay cranes are given by place, unless asked."""
        lines = []
        if self.is_yet_to_be_ordered and self.crews:
            crews = ", ".join(f"{self.terminal.label(c.equipment)} {c.old} → {c.new}" for c in self.crews)
            lines.append(_("Not ordered yet: {crews}").format(crews=crews))
        if crews := _listed(self.terminal, self.called, lambda crew: crew.late_calls_saved):
            lines.append(_("No longer to be called late: {crews}").format(crews=crews))
        if crews := _listed(self.terminal, self.called, lambda crew: crew.from_standby):
            lines.append(_("From standby to work: {crews}").format(crews=crews))
        if crews := _listed(self.terminal, self.called, lambda crew: crew.to_standby):
            lines.append(_("To standby: {crews}").format(crews=crews))
        moved = []
        for kind in Equipment:
            cells = [cell for cell in self.cells if cell.resource.equipment == kind]
            if cells and (every_place or kind == Equipment.QUAY_CRANE):
                places = ", ".join(f"{c.resource.place} ({c.old} → {c.new})" for c in cells)
                lines.append(f"{self.terminal.label(kind)}: {places}")
            elif count := (units_changed(cells) - abs(sum(cell.difference for cell in cells))) // 2:
                moved.append(_counted(self.terminal, kind, count))
        if moved:
            lines.append(_("To another berth or yard: {crews}").format(crews=", ".join(moved)))
        return lines + [handover.line for handover in self.handovers]


def shift_changes(plan: Plan) -> tuple[ShiftChange, ...]:
    """The shifts in which a re-plan changes anything, in order. Any other plan has none."""
    terminal = plan.case.terminal
    replan = plan.case.replan
    if replan is None:
        return ()
    old: Counter[tuple[object, Equipment]] = Counter()
    for pin in replan.old_counts:
        old[pin.period_start, pin.equipment] += pin.count
    cells: dict[Period, list[Change]] = {period: [] for period in revised_periods(plan)}
    for cell in plan_changes(plan):
        cells[cell.period].append(cell)
    handovers = handover_changes(plan)
    orders = {order.start: order for order in plan.case.orders}
    found = []
    for period, changed in cells.items():
        crews = tuple(_crews(terminal, period, old, changed, orders.get(period.start)))
        deadline = terminal.ordering.deadline_for(period.start.date())
        is_open = deadline is not None and replan.start <= deadline and period.start not in orders
        if terminal.handover_time is not None:  # vehicles are one pool, and belong to no berth
            changed = [cell for cell in changed if cell.resource.equipment != Equipment.AGV]
        within = tuple(h for h in handovers if period.start <= h.time < period.end)
        if crews or changed or within:
            found.append(ShiftChange(terminal, period, crews, tuple(changed), within, is_open))
    return tuple(found)


def _crews(
    terminal: Terminal,
    period: Period,
    old: Counter[tuple[object, Equipment]],
    cells: list[Change],
    order: Order | None,
) -> Iterator[CrewChange]:
    for kind in Equipment:
        if more := sum(cell.difference for cell in cells if cell.resource.equipment == kind):
            rostered = terminal.crew(kind, period.shift, period.start.date()).rostered
            before = old[period.start, kind]
            yield CrewChange(kind, rostered, before, before + more, order[kind] if order else None)


def _listed(terminal: Terminal, crews: Iterable[CrewChange], count: Callable[[CrewChange], int]) -> str:
    totals = dict.fromkeys(Equipment, 0)
    for crew in crews:
        totals[crew.equipment] += count(crew)
    return ", ".join(_counted(terminal, kind, total) for kind, total in totals.items() if total)


def _counted(terminal: Terminal, kind: Equipment, count: int) -> str:
    """Without the sign, `QC 2` is the name of a crane."""
    return f"{terminal.label(kind)} × {count:,}"


def changes_summary(plan: Plan) -> str:
    """Sentences on which revision a re-plan is and how much it changes. Empty for any other plan."""
    replan = plan.case.replan
    terminal = plan.case.terminal
    shifts = shift_changes(plan)
    if replan is None:
        return ""
    sentences = [f"{revision_mark(plan)}.", *_crew_sentences(terminal, shifts)]
    if count := sum(len(shift.handovers) for shift in shifts if not shift.is_yet_to_be_ordered):
        message = ngettext("{count} hand-over changes.", "{count} hand-overs change.", count)
        sentences.append(message.format(count=count))
    # By ship, crews go wherever they are needed, so the cost only steers the search and nobody pays it.
    if plan.spans is None and (cost := replan.change_cost * units_changed(plan_changes(plan))):
        amount = text.money(cost, terminal.currency)
        sentences.append(_("The changes cost {cost}, on top of the shift cost.").format(cost=amount))
    if later := sum(period.start >= max(replan.old_end, replan.start) for period in plan.periods):
        message = ngettext(
            "{count} shift after the old plan's end is new.",
            "{count} shifts after the old plan's end are new.",
            later,
        )
        sentences.append(message.format(count=later))
    return " ".join(sentences)


def _crew_sentences(terminal: Terminal, shifts: tuple[ShiftChange, ...]) -> Iterator[str]:
    crews = [crew for shift in shifts for crew in shift.called]
    if count := sum(bool(shift.call_in) for shift in shifts):
        message = ngettext(
            "Call in, for {count} shift: {crews}.", "Call in, over {count} shifts: {crews}.", count
        )
        yield message.format(count=count, crews=_listed(terminal, crews, lambda crew: crew.call_in))
    if count := sum(bool(shift.stand_down) for shift in shifts):
        message = ngettext(
            "Stand down, for {count} shift: {crews}.", "Stand down, over {count} shifts: {crews}.", count
        )
        yield message.format(count=count, crews=_listed(terminal, crews, lambda crew: crew.stand_down))
    if not shifts:
        yield _("Nothing changes for crews that are already called.")
    elif not any(crew.call_in or crew.stand_down for crew in crews):
        yield _("Nobody is called in or stood down.")
