"""A replay as tables and a figure, for the window, the workbook and the command line."""

from collections.abc import Iterator
from itertools import accumulate

from quayplan.core.history.offer import slip_finding
from quayplan.core.i18n import _
from quayplan.core.model.layout import QUAY_CRANE
from quayplan.core.project.replay_records import Replay, Way, WayResult
from quayplan.core.replay.advice import advice_from
from quayplan.core.studies.table import Figure, Heading, Row, StudyTable, money_heading


def ways_table(replay: Replay) -> StudyTable:
    """A row for each way of ordering, in the order of `Replay.results`. The advised one is strong."""
    advised = advice_from(replay).way
    headings = (
        Heading(_("Way of ordering")),
        money_heading(_("Cost"), replay.currency),
        Heading(_("Over hindsight (%)"), 1, signed=True),
        Heading(_("Idle gangs"), 0),
        Heading(_("All idle crews"), 0),
        Heading(_("Late gangs"), 0),
        Heading(_("All late crews"), 0),
        Heading(_("Ships held"), 0),
        Heading(_("Ships held (%)"), 1),
    )
    rows = []
    for result in replay.results:
        over = replay.over_hindsight(result.way)
        label = result.way.label
        entries = (
            _("{way} (advised)").format(way=label) if result.way == advised else label,
            result.cost,
            None if over is None else 100 * over,
            result.idle[QUAY_CRANE],
            sum(result.idle),
            result.late[QUAY_CRANE],
            sum(result.late),
            result.held_ships,
            100 * result.held,
        )
        rows.append(Row(entries, "strong" if result.way == advised else ""))
    return StudyTable(_("Replay"), headings, tuple(rows), notes=tuple(_notes(replay)))


def _notes(replay: Replay) -> Iterator[str]:
    if as_good := advice_from(replay).as_good:
        ways = ", ".join(f"“{way.label}”" for way in as_good)
        yield _("The history is too short to tell the advised way from: {ways}.").format(ways=ways)
    if any(result.cost < replay[Way.HINDSIGHT].cost - 1 for result in replay.results):
        yield _(
            "Hindsight is the best plan that the search found, and keeps the working rules. A way can cost "
            "less, also by holding ships or by leaving work to later shifts."
        )
    starts = replay.starts
    yield _(
        "Judged: {shifts} shifts with {ships} ships, from {first} to {last}. Crews count once a shift."
    ).format(
        shifts=len(starts),
        ships=sum(shift.ships for shift in replay[Way.HINDSIGHT].shifts),
        first=starts[0].date(),
        last=starts[-1].date(),
    )
    yield slip_finding(replay.slip_share, replay.forecasts)
    yield from map(str, replay.notes)


def running_cost_figure(replay: Replay) -> Figure:
    """What each way has cost more than hindsight, up to each shift."""
    others = [result for result in replay.results if result.way != Way.HINDSIGHT]
    totals = [running_excess(replay, result) for result in others]
    headings = (
        Heading(_("Shift")),
        Heading(_("Shifts so far"), 0),
        *(money_heading(result.way.label, signed=True) for result in others),
    )
    rows = tuple(
        Row((start, number + 1, *(round(total[number]) for total in totals)))
        for number, start in enumerate(replay.starts)
    )
    table = StudyTable(_("Cost over hindsight"), headings, rows)
    y_label = money_heading(_("Running total"), replay.currency).title
    return Figure(table.title, table, 1, tuple(range(2, len(headings))), y_label)


def running_excess(replay: Replay, result: WayResult) -> list[float]:
    """A way's cost less that of hindsight, summed up to each shift."""
    pairs = zip(result.shifts, replay[Way.HINDSIGHT].shifts, strict=True)
    return list(accumulate(own.cost - least.cost for own, least in pairs))


def shifts_table(replay: Replay) -> StudyTable:
    """A row for each shift under each way."""
    headings = (
        Heading(_("Shift")),
        Heading(_("Way of ordering")),
        Heading(_("Ordered gangs"), 0),
        Heading(_("All ordered crews"), 0),
        Heading(_("Idle gangs"), 0),
        Heading(_("All idle crews"), 0),
        Heading(_("Late gangs"), 0),
        Heading(_("All late crews"), 0),
        money_heading(_("Cost"), replay.currency),
        Heading(_("Ships held"), 0),
    )
    rows = []
    for number in range(len(replay.starts)):
        for result in replay.results:
            shift = result.shifts[number]
            crews = [
                n for each in (shift.ordered, shift.idle, shift.late) for n in (each[QUAY_CRANE], sum(each))
            ]
            tone = "strong" if result.way == Way.HINDSIGHT else ""
            rows.append(Row((shift.start, result.way.label, *crews, shift.cost, shift.held), tone))
    return StudyTable(_("Replay by shift"), headings, tuple(rows))


def method(replay: Replay) -> str:
    """How the figures come about, in words for the planner."""
    deadline = replay.ordering.deadline
    assert deadline is not None
    return _(
        "Each day's crews are ordered at {deadline} on the day before, from the downloads until then. The "
        "shifts are then simulated as the ships really came. Before each shift, crews are called at "
        "{factor:g} times the pay if the ships known by then need them. "
        "A held ship's own cost is not counted."
    ).format(deadline=deadline.isoformat("minutes"), factor=replay.ordering.late_cost_factor)
