"""Whether a shortfall is certain, or only not yet solved.

The proof is a bound from a relaxation: the periods around a short ship, with only the ships that lie wholly
in them and with the working rules free to bend. What even that must leave, every plan must leave.
"""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from quayplan.core.diagnosis.cannot_fit import containers_that_cannot_fit
from quayplan.core.model.plan import Plan
from quayplan.core.solvers.resolving import Interrupted, ShouldStop, least_unserved, periods_around


def with_proof(plan: Plan, should_stop: ShouldStop = bool) -> Plan:
    """The plan, with `origin.least_unserved` set if it is short and a proof of that is found.

    A call that cannot fit even alone is a proof that takes no time, so that is given even after Stop.
    The proof is in the model that a longer search would use, since neither model's bound holds for the other.
    """
    if not plan.unserved or plan.shortfall_is_proven:
        return plan
    case = plan.case.as_in_the_study() if plan.is_of_the_study else plan.case
    least = containers_that_cannot_fit(case)
    with suppress(Interrupted):
        for calls in clusters(plan):
            if should_stop():
                break
            if found := least_unserved(case, periods_around(case, calls), should_stop):
                least = max(least, found)
                break
    if not least:
        return plan
    # A plan of format 2 kept fewer rules than the plans by ship that follow it, and may leave less.
    return replace(plan, origin=replace(plan.origin, least_unserved=min(least, plan.unserved)))


def clusters(plan: Plan) -> list[list[int]]:
    """The short calls in groups that lie near each other, the group that is shortest first."""
    case = plan.case
    short = plan.short_calls
    gaps_before = np.cumsum(~periods_around(case, short))  # the same all through one group's periods
    groups: dict[int, list[int]] = {}
    for call in short:
        groups.setdefault(int(gaps_before[case.period_at(case.calls[call].arrival)]), []).append(call)
    return sorted(groups.values(), key=lambda group: -sum(short[call] for call in group))
