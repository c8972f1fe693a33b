"""The plan that a re-plan replaces: what is remembered of it, and what the new sheets say of it."""

from collections.abc import Sequence
from datetime import datetime
from itertools import pairwise

import numpy as np

from quayplan.core import text
from quayplan.core.i18n import _
from quayplan.core.model.arrays import Ints
from quayplan.core.model.case import Pin, ShipPin
from quayplan.core.model.plan import Plan
from quayplan.core.model.schedule import Call
from quayplan.core.replanning.history import ship_work


def counts_of(plan: Plan) -> tuple[Pin, ...]:
    """The plan's cells that are not zero."""
    resources = plan.case.terminal.resources
    return tuple(
        Pin(resources[c].equipment, resources[c].place, plan.periods[t].start, int(plan.allocation[t, c]))
        for t, c in np.argwhere(plan.allocation)
    )


def profiles_of(plan: Plan, calls: Sequence[Call], numbers: dict[int, int]) -> tuple[ShipPin, ...]:
    """Each ship's cranes in the plan, under the name that it has among `calls`, at its old berth.

    `numbers` gives each of the plan's calls its place there. A plan by berth goes by its named cranes.
    """
    profiles = plan.profiles or [ship.profile for ship in ship_work(plan, datetime.min, datetime.max)]
    return tuple(
        ShipPin(
            calls[now].vessel, calls[now].voyage, plan.case.calls[was].berth, step.time, end.time, step.cranes
        )
        for was, now in sorted(numbers.items())
        for step, end in pairwise(profiles[was])
        if step.cranes
    )


def revision_mark(plan: Plan) -> str:
    """The line that tells a re-plan's sheets from earlier ones. Empty for any other plan."""
    replan = plan.case.replan
    if replan is None:
        return ""
    return _("Revision {number}, re-planned from {time}").format(
        number=replan.revision, time=text.day_and_time(replan.start)
    )


def old_counts(plan: Plan, period: int) -> Ints | None:  # (resources,)
    """A period's counts on the sheets that a re-plan replaces. None where there was no such sheet."""
    replan = plan.case.replan
    if replan is None or plan.periods[period].start >= replan.old_end:
        return None
    return plan.case.old_allocation[period].copy()
