"""What holds back each ship that a plan leaves short."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from datetime import timedelta

import numpy as np

from quayplan.core.diagnosis.cannot_fit import no_time
from quayplan.core.diagnosis.cause import Cause, cause_of
from quayplan.core.diagnosis.limits import BindingLimit, Limit
from quayplan.core.diagnosis.segment_model import periods_around
from quayplan.core.diagnosis.segment_search import SegmentSearch
from quayplan.core.diagnosis.usage import FULL, Block, Usage
from quayplan.core.diagnosis.wording import fleet, shifts
from quayplan.core.i18n import _, ngettext
from quayplan.core.model.arrays import Bools
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import TimeModel
from quayplan.core.solvers.lp import Interrupted
from quayplan.core.solvers.options import ShouldStop


def explain(plan: Plan, should_stop: ShouldStop | None = None) -> dict[int, tuple[Cause, ...]]:
    """The causes for each short call, by its index. The first is the main one, which the planner is shown.

    Spare units are put to work first. What they move is blamed on the manning, and only the rest on limits.
    """
    if not plan.short_calls:
        return {}
    given = topped_up = Usage(plan)
    with suppress(Interrupted):
        if found := SegmentSearch(plan, plan.case, plan.short_calls, should_stop or bool).top_up(given.busy):
            topped_up = Usage(found)
    return {p: _causes(given, topped_up, p) for p in plan.short_calls}


def _causes(given: Usage, topped_up: Usage, p: int) -> tuple[Cause, ...]:
    still = topped_up.plan.unserved_by_call[p]
    gain = int(given.plan.unserved_by_call[p] - still + FULL)
    causes = list(_limits(topped_up, p)) if still else []
    added = (topped_up.busy > given.counts) & periods_around(given.plan.case, [p])[:, None]
    own = added & given.cells_of(p)
    if added.any() and (gain > 0 or not still):
        manning = _manning(given, own if own.any() else added, gain, finished=not still)
        causes.insert(0 if gain >= still else 1, manning)
    return tuple(causes) or (Cause(BindingLimit.MANNING, _("The plan mans too few units for this ship.")),)


def _limits(usage: Usage, p: int) -> Iterator[Cause]:
    """The limit that holds the ship back for the most hours comes first."""
    problem = usage.problem
    if problem.call_first[p] == problem.call_end[p]:
        yield Cause(*no_time(usage.plan.case, p))
        return
    found: dict[tuple[BindingLimit, Limit | None], list[Block]] = defaultdict(list)
    for block in usage.blocks(p):
        found[block.binding, block.limit].append(block)

    def rank(blocks: list[Block]) -> tuple[float, int]:
        hours = problem.slot_hours[list({block.slot for block in blocks})].sum()
        return -round(hours, 6), list(BindingLimit).index(blocks[0].binding)

    for blocks in sorted(found.values(), key=rank):
        yield cause_of(usage, blocks)
    yield from _margins(usage, p)


def _manning(usage: Usage, cells: Bools, gain: int, *, finished: bool) -> Cause:
    terminal, places = usage.plan.case.terminal, defaultdict(list)
    for resource in (usage.table.resources[c] for c in np.flatnonzero(cells.any(axis=0))):
        places[fleet(terminal, resource.equipment)].append(resource.place)
    what = "; ".join(f"{kind} ({', '.join(names)})" if any(names) else kind for kind, names in places.items())
    periods = tuple(np.flatnonzero(cells.any(axis=1)).tolist())
    if finished:
        lead = _("The plan mans too few: units that are free would finish this ship.")
    else:
        lead = ngettext(
            "The plan mans too few: units that are free would move {count:,} more container.",
            "The plan mans too few: units that are free would move {count:,} more containers.",
            gain,
        ).format(count=gain)
    where = _("Add {what} in {shifts}.").format(what=what, shifts=shifts(usage.plan.case, periods))
    return Cause(BindingLimit.MANNING, f"{lead} {where}", periods)


def _margins(usage: Usage, p: int) -> Iterator[Cause]:
    """Named when the time that they take would have been enough, at the ship's own pace."""
    terminal, problem = usage.plan.case.terminal, usage.problem
    minutes = terminal.start_margin_minutes + terminal.finish_margin_minutes
    stay = problem.slots[problem.call_first[p] : problem.call_end[p]]
    worked = sum((slot.end - slot.start for slot in stay), timedelta()) / timedelta(minutes=1)
    left = usage.plan.unserved_by_call[p]
    pace = (problem.demand[p].sum() - left) / worked
    if terminal.time_model == TimeModel.CLOCK and minutes and pace * minutes + FULL >= left:
        text = _("Mooring and lashing margins take {minutes:g} minutes of its stay.")
        yield Cause(BindingLimit.MARGIN, text.format(minutes=minutes))
