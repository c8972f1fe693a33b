"""Whether a plan's arrays fit its case, which every other check takes for granted."""

from itertools import pairwise

from quayplan.core.model.plan import Plan


def is_well_formed(plan: Plan) -> bool:
    """Whether the counts are whole, the periods and slots in order, and every index within its range."""
    terminal, calls, periods, moves = plan.case.terminal, plan.case.calls, plan.periods, plan.moves
    indices = ((moves.call, len(calls)), (moves.yard, len(terminal.yards)), (moves.slot, len(plan.slots)))
    return bool(
        periods
        and plan.allocation.shape == (len(periods), 2 * len(terminal.berths) + len(terminal.yards))
        and (plan.allocation >= 0).all()
        and (plan.allocation == plan.allocation.round()).all()
        and all(call.berth in terminal.berth_names for call in calls)
        and periods[0].start <= min(call.arrival for call in calls) < periods[0].end
        and periods[-1].start < max(call.departure for call in calls) <= periods[-1].end
        and all(a.end == b.start and a.start.time() == a.shift.start for a, b in pairwise(periods))
        and all(a.end <= b.start for a, b in pairwise(plan.slots))
        and all(
            0 <= s.period < len(periods)
            and periods[s.period].start <= s.start < s.end <= periods[s.period].end
            for s in plan.slots
        )
        and moves.containers.ndim == 1
        and all(a.shape == moves.containers.shape and ((a >= 0) & (a < size)).all() for a, size in indices)
        and (moves.containers >= 0).all()
    )
