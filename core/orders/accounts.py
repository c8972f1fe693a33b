"""What shifts that are over cost: their crews ordered, called late and idle."""

from collections.abc import Iterable, Iterator, Sequence

from quayplan.core.model.arrays import Ints
from quayplan.core.model.orders import Order
from quayplan.core.model.past import PastCrews, PastShift
from quayplan.core.model.periods import Period
from quayplan.core.model.roster import Roster
from quayplan.core.model.terminal import Equipment, Terminal

_DECIMALS = 6  # of money in the file, which would otherwise show floating point's noise


def past_shifts(
    terminal: Terminal, periods: Sequence[Period], at_work: Ints, orders: Iterable[Order]
) -> Iterator[PastShift]:
    """The record of each period, at the terminal's present rates. `at_work` is (periods, kinds)."""
    roster = Roster.of(terminal, periods, orders)
    costs = roster.costs(at_work).round(_DECIMALS)
    late_costs = (roster.extra_pay * roster.late(at_work)).round(_DECIMALS)
    idle_costs = roster.idle_costs(at_work).round(_DECIMALS)
    for t, period in enumerate(periods):
        crews = (
            PastCrews(
                rostered=int(roster.rostered[t, k]),
                ordered=int(roster.paid[t, k]) if roster.is_ordered[t] else None,
                at_work=int(at_work[t, k]),
                cost=float(costs[t, k]),
                late_cost=float(late_costs[t, k]),
                idle_cost=float(idle_costs[t, k]),
            )
            for k in range(len(Equipment))
        )
        yield PastShift(period.start, period.end, period.shift.name, *crews)
