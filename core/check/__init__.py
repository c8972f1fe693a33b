"""The checker: holds a plan against the rules, from the inputs, with no code from the solvers.

It works out windows, rates, crews, reach and limits again on purpose, in plain loops. From the model it takes
the records and their fields, and none of the helpers that the solvers build on.
"""

from quayplan.core.check.by_ship import broken_in_plan_by_ship
from quayplan.core.check.counts import broken_limits, broken_pins
from quayplan.core.check.form import is_well_formed
from quayplan.core.check.handovers import impossible_handovers
from quayplan.core.check.moves import broken_capacity, broken_demand
from quayplan.core.check.names import broken_names
from quayplan.core.check.quay import Quay
from quayplan.core.check.ships import ships_of
from quayplan.core.check.spells import Positions, broken_spells, broken_transits
from quayplan.core.check.violation import Rule, Violation
from quayplan.core.cranes.naming.lineups import lineups_of
from quayplan.core.cranes.work import crane_work
from quayplan.core.i18n import _
from quayplan.core.model.plan import Plan
from quayplan.core.model.spans import Spans

__all__ = ["Rule", "Violation", "check"]


def check(plan: Plan, *, names: bool = False) -> list[Violation]:
    """Every rule that the plan breaks. A shortfall or a bend breaks none: see `Plan.unserved`, `Plan.bent`.

    With `names`, the cranes are named too, which takes longer. Each lineup is held against the rail, and in a
    plan by ship so is each crane's work and each hand-over, as the sheets print them.
    """
    if not is_well_formed(plan):
        return [Violation(Rule.FORM, _("The plan does not fit its schedule and terminal."))]
    found = _by_berth(plan, names) if plan.spans is None else _by_ship(plan, plan.spans, names)
    return list(dict.fromkeys(found))


def _by_berth(plan: Plan, names: bool) -> list[Violation]:
    quay = Quay(plan)
    found = [
        *broken_limits(plan, quay),
        *broken_pins(plan, plan.case.pins),
        *impossible_handovers(plan, quay),
        *broken_demand(plan),
        *broken_capacity(plan, quay),
    ]
    if names:
        found += broken_names(plan, quay, lineups_of(plan), {violation.period for violation in found})
    return found


def _by_ship(plan: Plan, spans: Spans, names: bool) -> list[Violation]:
    quay = Quay(plan)
    ships = ships_of(plan.case, spans)
    found = list(broken_in_plan_by_ship(plan, quay, ships))
    if names and not any(violation.rule == Rule.HANDOVER for violation in found):
        at_fault = {violation.period for violation in found}
        lineups = lineups_of(plan)
        positions = Positions(lineups)
        work = crane_work(plan)
        found += broken_names(plan, quay, lineups, at_fault)
        found += broken_spells(plan, quay, ships, positions, work.spells, at_fault)
        found += broken_transits(plan, quay, positions, work.transits, at_fault)
    return found
