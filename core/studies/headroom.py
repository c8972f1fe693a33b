"""Adding units to a plan, one at a time, within every limit."""

from quayplan.core.model.layout import QUAY_CRANE, YARD_CRANE
from quayplan.core.model.plan import Plan
from quayplan.core.studies.stress.course import Course
from quayplan.core.studies.stress.shifts import PlannedShift


class Headroom:
    """More units never make a plan serve less or bend more, and its hand-overs stay as legal as they were."""

    def __init__(self, plan: Plan) -> None:
        self.course = Course(plan)
        self.shifts = [PlannedShift(self.course, t, period) for t, period in enumerate(plan.periods)]
        self.counts = plan.allocation.copy()
        self._pinned = plan.case.cells(plan.case.pins)

    def add(self, period: int, resource: int) -> bool:
        """Man one more unit in a cell, if its limits, the pins and the past allow."""
        shift, layout, case = self.shifts[period], self.course.layout, self.course.case
        kind, counts = layout.kinds[resource], self.counts[period].copy()
        counts[resource] += 1
        fits = layout.by_kind(counts)[kind] <= shift.available[kind]
        if kind == QUAY_CRANE:
            added = (counts - shift.counts)[layout.quay_cranes]
            fits &= (shift.stretches @ added <= shift.quay_room(shift.start)).all()
        elif kind == YARD_CRANE:
            cranes = counts[layout.yard_cranes]
            fits &= (cranes <= shift.yard_limits).all() and (
                shift.groups @ cranes <= shift.group_limits
            ).all()
        if fits and not case.is_past(period) and (period, resource) not in self._pinned:
            self.counts[period] = counts
            return True
        return False
