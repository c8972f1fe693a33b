"""The plan of a careful planner with a spreadsheet, in either model."""

from quayplan.core.instance.ships import ship_instance_of
from quayplan.core.model.case import Case
from quayplan.core.model.plan import Origin, Plan
from quayplan.core.solvers.by_berth.thumb.planner import thumb_plan
from quayplan.core.solvers.by_ship.plans import plan_of
from quayplan.core.solvers.by_ship.room import require_room
from quayplan.core.solvers.by_ship.thumb import thumb_spans
from quayplan.core.solvers.options import ShouldStop


def rule_of_thumb(case: Case, should_stop: ShouldStop = bool, *, by_berth: bool = False) -> Plan:
    """The baseline that savings are quoted against. It keeps every limit and pin.

    With `by_berth` it plans so on any terminal, as the study's solvers do. Once `should_stop` is true, a plan
    is finished roughly.
    """
    if by_berth or not case.terminal.plans_by_ship:
        return thumb_plan(case, should_stop)
    require_room(case)
    return plan_of(case, thumb_spans(ship_instance_of(case), should_stop), Origin("rule-of-thumb"))
