"""A plan's cost worked out a second time, to hold its own figure against."""

from quayplan.core.check.inputs import calendar_entry, crew, hours
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Equipment


def shift_cost(plan: Plan) -> float:
    """The pay of the rostered crews, of those ordered beyond them, and of those called late."""
    orders = {order.start: order for order in plan.case.orders}
    terminal = plan.case.terminal
    total = 0.0
    for period, counts in zip(plan.periods, plan.allocation.tolist(), strict=True):
        entry = calendar_entry(terminal, period)
        factor = period.shift.cost_factor * (entry.cost_factor if entry else 1)
        for kind in Equipment:
            fleet = terminal.equipment[kind]
            rostered = crew(terminal, kind, period).rostered
            manned = sum(counts[c] for c, column in enumerate(terminal.resources) if column.equipment == kind)
            ordered = max(rostered, orders[period.start][kind] if period.start in orders else manned)
            late_factor = max(terminal.ordering.late_cost_factor, fleet.extra_cost_factor)
            paid = rostered + fleet.extra_cost_factor * (ordered - rostered)
            paid += late_factor * max(0, manned - ordered)
            total += fleet.cost_per_hour * hours(period.start, period.end) * factor * paid
    return total
