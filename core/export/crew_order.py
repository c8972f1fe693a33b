"""The order's page: a day's crews, with the berths that they report to and the ships that they work."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime, time

from quayplan.core import text
from quayplan.core.cranes.work import crane_work
from quayplan.core.export import notes, page, style
from quayplan.core.export.crew_rows import has_vehicle_pool
from quayplan.core.export.page import Column, Row, across
from quayplan.core.export.shift_sheet import ShiftSheets
from quayplan.core.export.style import Cell, Style
from quayplan.core.i18n import _, pgettext
from quayplan.core.model.orders import Order
from quayplan.core.model.periods import Period
from quayplan.core.model.terminal import Equipment
from quayplan.core.orders.placing import orders_from, shifts_of
from quayplan.core.replanning.old_plan import revision_mark
from quayplan.core.wording import verdict
from quayplan.core.wording.lateness import is_slightly_late
from quayplan.core.wording.likely import times_note

_PLACE_SPAN = 3
_COUNT_SPAN = 3
_WORDS_SPAN = page.COLUMNS - len(Equipment) * _COUNT_SPAN  # of all that stands before the counts
_FACT = replace(style.BODY, size=11, bold=True)
_SHIFT = replace(style.HEADER, size=11, align="left")
_PLACE = replace(style.BODY, bold=True, align="center")
_SUM = replace(style.TOTAL, size=12)
_ASIDE = replace(style.BODY, colour=style.GREY)
_CHANGE = replace(style.BODY, fill=page.CHANGED.fill, format=style.SIGNED)


class CrewOrder:
    """A shift gives its placed order, or else what the plan would order. `t` is the index of a period."""

    def __init__(self, sheets: ShiftSheets) -> None:
        self._sheets = sheets
        self._plan = sheets.plan
        self._terminal = sheets.plan.case.terminal
        self._placed = {order.start: order for order in sheets.orders}
        self._period_numbers = {period.start: t for t, period in enumerate(sheets.plan.periods)}

    def days(self, periods: Iterable[int]) -> list[date]:
        """The days on which these periods start, in order. Past days have no page, unless all are past."""
        chosen = list(periods)
        to_come = [t for t in chosen if not self._sheets.is_past(t)] or chosen
        return sorted({self._plan.periods[t].start.date() for t in to_come})

    def rows(self, day: date) -> list[Row]:
        """The whole page of the shifts that start on a day."""
        known = self._period_numbers.keys() | self._placed.keys()
        shifts = [period for period in shifts_of(self._terminal, day) if period.start in known]
        proposed = orders_from(
            self._plan, day, datetime.combine(day, time()), self._terminal.ordering.hold_back
        )
        orders = {order.start: order for order in proposed} | self._placed
        rows = [*self._head(day, shifts), *self._warnings(shifts)]
        for period in shifts:
            rows += [[], *self._shift(period, orders[period.start])]
        return [*rows, [], *self._foot()]

    def _head(self, day: date, shifts: Sequence[Period]) -> Iterator[Row]:
        yield [
            Cell(_("Crew order"), style.TITLE, 12),
            Cell(
                f"{day} {text.weekday(datetime.combine(day, time()))}",
                replace(style.TITLE, align="right"),
                12,
            ),
        ]
        facts = {
            pgettext("order", "From"): self._terminal.name,
            pgettext("order", "To"): self._terminal.ordering.addressee,
            _("Status"): self._status(day, shifts),
        }
        for label, fact in facts.items():
            yield [Cell(label, style.LABEL, _PLACE_SPAN), Cell(fact, _FACT, page.COLUMNS - _PLACE_SPAN)]

    def _status(self, day: date, shifts: Sequence[Period]) -> str:
        if times := [self._placed[period.start].placed for period in shifts if period.start in self._placed]:
            return _("Placed {time}").format(time=text.day_and_time(max(times)))
        deadline = self._terminal.ordering.deadline_for(day)
        due = _("Due by {time}").format(time=text.day_and_time(deadline)) if deadline else ""
        return " · ".join(filter(None, [_("As planned"), due, revision_mark(self._plan)]))

    def _warnings(self, shifts: Sequence[Period]) -> Iterator[Row]:
        """Of the ships in these shifts: those that are seriously short, or whose work may yet change."""
        plan = self._plan
        periods = [self._period_numbers[each.start] for each in shifts if each.start in self._period_numbers]
        calls = sorted({visit.call for t in periods for visit in self._sheets.visits[t]})
        short = plan.short_calls
        if serious := [call for call in calls if call in short and not is_slightly_late(plan, call)]:
            yield across(verdict.shortfall(plan, serious), style.ALARM)
        concerned = replace(plan.case.schedule, calls=tuple(plan.case.schedule.calls[call] for call in calls))
        if reservations := verdict.reservations_in_brief(replace(plan.case, schedule=concerned)):
            yield across(reservations, style.WARNING)

    def _shift(self, period: Period, order: Order) -> Iterator[Row]:
        """Where the plan has the crews, then the order, then its parts."""
        title = f"{period.shift.name}  {text.clock(period.start)}–{text.clock(period.end)}"
        kinds = [Column(self._terminal.label(kind), _COUNT_SPAN) for kind in Equipment]
        yield [Cell(title, _SHIFT, _WORDS_SPAN), *page.header(kinds)]
        t = self._period_numbers.get(period.start)
        if t is not None:
            yield from self._postings(t)
            spare = (order.crews - self._plan.manned[t]).tolist()
            yield from _if_any(_("Standby"), [max(0, count) for count in spare], _ASIDE)
            lacking = [min(0, count) for count in spare]
            yield from _if_any(_("Not in this order: to be called late if needed"), lacking, style.WARNING)
        is_placed = period.start in self._placed
        yield _line(_("Ordered") if is_placed else _("To order"), order.crews, _SUM)
        rostered = [
            self._terminal.crew(kind, period.shift, period.start.date()).rostered for kind in Equipment
        ]
        if any(rostered):
            extra = [max(0, count - own) for count, own in zip(order.crews, rostered, strict=True)]
            yield _line(_("Of those, beyond the roster"), extra, style.TOTAL)
        if not is_placed and (shift := self._sheets.changes.get(period.start)):
            changes = {crew.equipment: crew.call_in - crew.stand_down for crew in shift.crews}
            yield from _if_any(
                _("Change from the last plan"), [changes.get(k, 0) for k in Equipment], _CHANGE
            )

    def _postings(self, t: int) -> Iterator[Row]:
        """A line for each berth at which crews start the shift, and one for those that belong to no berth."""
        layout = self._terminal.layout
        counts = self._plan.allocation[t].tolist()
        _gangs, all_vehicles, yard_cranes = self._plan.manned[t].tolist()
        pooled = all_vehicles if has_vehicle_pool(self._plan) else 0
        for berth, name in enumerate(self._terminal.berth_names):
            gangs = counts[layout.quay_crane(berth)]
            vehicles = 0 if pooled else counts[layout.vehicle(berth)]
            if gangs or vehicles:
                yield _posting(notes.berth_in_words(name), self._ships(t, berth), [gangs, vehicles, 0])
        if pooled or yard_cranes:
            yield _posting(_("Yard"), _("For all ships"), [0, pooled, yard_cranes])

    def _ships(self, t: int, berth: int) -> str:
        """Those that the gangs from a berth work, each after its time. One elsewhere has its own berth."""
        name = self._terminal.berth_names[berth]
        cranes = self._sheets.cranes.starting_at(t, berth)
        ships = []
        for visit in self._sheets.visits[t]:
            call = self._plan.case.calls[visit.call]
            spells = crane_work(self._plan).spells_of(visit.call, t)
            if times := [spell.start for spell in spells if spell.crane in cranes]:
                place = "" if call.berth == name else f" ({notes.berth_in_words(notes.berth_label(call))})"
                ships.append((min(times), notes.ship_in_words(call.label) + place))
        return ", ".join(f"{text.clock(start)} {ship}" for start, ship in sorted(ships))

    def _foot(self) -> Iterator[Row]:
        case = self._plan.case
        meaning = _("A crew mans one unit for one shift, and reports to the place on its line.")
        yield across(" ".join(filter(None, [meaning, times_note(case), *notes.cautions(case)])), style.MUTED)
        yield []
        yield page.boxes({_("Ordered by"): 8, _("Approved by"): 8, _("Received by"): 8})


def _posting(place: str, ships: str, counts: Sequence[int]) -> Row:
    cells = [Cell(count or None, page.UNITS, _COUNT_SPAN) for count in counts]
    return [Cell(place, _PLACE, _PLACE_SPAN), Cell(ships, style.BODY, _WORDS_SPAN - _PLACE_SPAN), *cells]


def _line(label: str, counts: Sequence[int], look: Style) -> Row:
    centred = replace(look, align="center")
    words = Cell(label, replace(look, format=None), _WORDS_SPAN)
    return [words, *(Cell(count, centred, _COUNT_SPAN) for count in counts)]


def _if_any(label: str, counts: Sequence[int], look: Style) -> Iterator[Row]:
    if any(counts):
        yield _line(label, counts, look)
