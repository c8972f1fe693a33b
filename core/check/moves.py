"""Whether the moves are the ships' own, and can be made by the units that are manned."""

from collections import defaultdict
from collections.abc import Iterator

from quayplan.core.check.inputs import has_begun, has_handovers, hours, landside, most_cranes, rate, window
from quayplan.core.check.quay import Quay
from quayplan.core.check.violation import Rule, Violation
from quayplan.core.i18n import _
from quayplan.core.model.plan import Plan, Slot
from quayplan.core.model.schedule import Call
from quayplan.core.model.terminal import Equipment, TimeModel

_TOLERANCE = 1e-4  # containers


def lines(plan: Plan) -> Iterator[tuple[int, int, int, float]]:
    """The plan's moves as (call, yard, slot, containers)."""
    moves = plan.moves
    return zip(
        moves.call.tolist(), moves.yard.tolist(), moves.slot.tolist(), moves.containers.tolist(), strict=True
    )


def broken_demand(plan: Plan) -> Iterator[Violation]:
    """Calls for which more is moved than they have."""
    case = plan.case
    moved: dict[tuple[int, int], float] = defaultdict(float)
    for p, i, _slot, containers in lines(plan):
        moved[p, i] += containers
    for p, call in enumerate(case.calls):
        too_many = any(
            moved[p, i] + case.done[p, i] > case.containers[p, i] + _TOLERANCE
            for i in range(len(case.terminal.yards))
        )
        if too_many or case.containers[p].sum() != call.containers:
            yield Violation(Rule.DEMAND, _("{vessel}: the moves do not add up.").format(vessel=call.label))


def broken_capacity(plan: Plan, quay: Quay) -> Iterator[Violation]:
    """Slots in which more is moved than the units or the ship can take, or the ship is not there."""
    case = plan.case
    terminal = plan.case.terminal
    berths = len(quay.berths)
    pool = tuple(range(berths, 2 * berths)) if has_handovers(terminal) else ()
    by_columns: dict[tuple[int, tuple[int, ...]], float] = defaultdict(float)
    by_call: dict[tuple[int, int], float] = defaultdict(float)
    for p, i, s, containers in lines(plan):
        berth = quay.berths[case.calls[p].berth]
        by_call[s, p] += containers
        for columns in ((berth,), pool or (berths + berth,), (2 * berths + i,)):
            by_columns[s, columns] += containers
    unit_moves = [  # of one unit of each kind in each slot
        {
            kind: rate(case, kind, plan.periods[slot.period]) * hours(slot.start, slot.end)
            for kind in Equipment
        }
        for slot in plan.slots
    ]
    crane_limits = [most_cranes(terminal, call) for call in case.calls]
    for (s, columns), moved in by_columns.items():
        slot = plan.slots[s]
        resource = terminal.resources[columns[0]]
        period = plan.periods[slot.period]
        kind = resource.equipment
        if moved > unit_moves[s][kind] * _units(plan, quay, slot, columns) + _TOLERANCE:
            if len(columns) > 1:
                message = _("{period}: {what} cannot make the planned moves.")
            else:
                message = _("{period}: {what} at {place} cannot make the planned moves.")
            text = message.format(period=period.label, what=terminal.label(kind), place=resource.place)
            yield Violation(Rule.CAPACITY, text, slot.period, columns)
    for (s, p), moved in by_call.items():
        call = case.calls[p]
        slot = plan.slots[s]
        period = plan.periods[slot.period]
        cranes = crane_limits[p]
        if cranes is not None and moved > unit_moves[s][Equipment.QUAY_CRANE] * cranes + _TOLERANCE:
            message = _("{period}: {vessel} cannot take that many cranes.")
            yield Violation(Rule.VESSEL, message.format(period=period.label, vessel=call.label), slot.period)
        if moved > _TOLERANCE and not _alongside(plan, call, slot):
            message = _("{period}: {vessel} is worked outside its stay.")
            yield Violation(Rule.STAY, message.format(period=period.label, vessel=call.label), slot.period)


def _units(plan: Plan, quay: Quay, slot: Slot, columns: tuple[int, ...]) -> float:
    """The mean number that can work for ships in the slot."""
    if columns[0] < len(quay.berths):
        return quay.crane_hours(slot.period, columns[0], slot.start, slot.end) / hours(slot.start, slot.end)
    units = float(sum(map(plan.allocation[slot.period].item, columns)))
    if (yard := columns[0] - 2 * len(quay.berths)) >= 0:
        return max(0.0, units - landside(plan.case, yard, plan.periods[slot.period]))
    return units


def _alongside(plan: Plan, call: Call, slot: Slot) -> bool:
    start, end = window(plan.case.terminal, call)
    if has_begun(plan.case, slot.start):
        return False
    if plan.case.terminal.time_model == TimeModel.WHOLE_SHIFT:
        return start < end and start < slot.end and slot.start < end
    return start <= slot.start and slot.end <= end
