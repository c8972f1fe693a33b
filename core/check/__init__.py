"""The checker: holds a plan against the rules, from the inputs, with no code from the solvers.

It works out windows, rates, crews, reach and limits again on purpose, in plain loops. From the model it takes
the records and their fields, and none of the helpers that the solvers build on.
"""

from quayplan.core.check.counts import broken_limits, broken_pins
from quayplan.core.check.form import is_well_formed
from quayplan.core.check.handovers import broken_handovers
from quayplan.core.check.moves import broken_capacity, broken_demand
from quayplan.core.check.names import broken_names
from quayplan.core.check.quay import Quay
from quayplan.core.check.violation import Rule, Violation
from quayplan.core.cranes.naming.lineups import lineups_of
from quayplan.core.i18n import _
from quayplan.core.model.plan import Plan

__all__ = ["Rule", "Violation", "check"]


def check(plan: Plan, *, names: bool = False) -> list[Violation]:
    """Every rule that the plan breaks. A shortfall or a bend breaks none: see `Plan.unserved`, `Plan.bent`.

    With `names`, the cranes are named too, which takes longer, and each lineup is held against the rail.
    """
    if not is_well_formed(plan):
        return [Violation(Rule.FORM, _("The plan does not fit its schedule and terminal."))]
    quay = Quay(plan)
    found = [
        *broken_limits(plan, quay),
        *broken_pins(plan),
        *broken_handovers(plan, quay),
        *broken_demand(plan),
        *broken_capacity(plan, quay),
    ]
    if names:
        found += broken_names(plan, quay, lineups_of(plan), {violation.period for violation in found})
    return list(dict.fromkeys(found))
