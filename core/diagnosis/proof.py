"""Whether a shortfall is certain, or only not yet solved.

The proof is a bound from a relaxation: the periods around a short ship, with only the ships that lie wholly
in them and with the working rules free to bend. What even that must leave, every plan must leave.
"""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from quayplan.core.model.plan import Plan
from quayplan.core.solvers.resolving import Interrupted, ShouldStop, least_unserved, periods_around


def with_proof(plan: Plan, should_stop: ShouldStop = bool) -> Plan:
    """The plan, with `origin.least_unserved` set if it is short and a proof of that is found."""
    if not plan.unserved or plan.shortfall_is_proven:
        return plan
    with suppress(Interrupted):
        for calls in clusters(plan):
            if least := least_unserved(plan.case, periods_around(plan.case, calls), should_stop):
                return replace(plan, origin=replace(plan.origin, least_unserved=least))
    return plan


def clusters(plan: Plan) -> list[list[int]]:
    """The short calls in groups that lie near each other, the group that is shortest first."""
    case = plan.case
    short = plan.short_calls
    gaps_before = np.cumsum(~periods_around(case, short))  # the same all through one group's periods
    groups: dict[int, list[int]] = {}
    for call in short:
        groups.setdefault(int(gaps_before[case.period_at(case.calls[call].arrival)]), []).append(call)
    return sorted(groups.values(), key=lambda group: -sum(short[call] for call in group))
