"""The checker: holds a plan against the rules, from the inputs, with no code from the solvers.

It works out windows, rates, crews, reach and limits again on purpose, in plain loops. From the model it takes
the records and their fields, and none of the helpers that the solvers build on.
"""

from collections.abc import Iterator, Sequence

from quayplan.core.check.by_ship import broken_in_plan_by_ship
from quayplan.core.check.counts import broken_limits, broken_pins
from quayplan.core.check.form import is_well_formed
from quayplan.core.check.handovers import impossible_handovers
from quayplan.core.check.moves import broken_capacity, broken_demand
from quayplan.core.check.names import broken_names
from quayplan.core.check.quay import Quay
from quayplan.core.check.ships import Ship, ships_of
from quayplan.core.check.spells import Positions, broken_spells, broken_transits, miscounted_spells
from quayplan.core.check.violation import Rule, Violation
from quayplan.core.cranes.naming.lineups import lineups_of
from quayplan.core.cranes.work import crane_work
from quayplan.core.i18n import _
from quayplan.core.model.plan import Plan

__all__ = ["Rule", "Violation", "check"]


def check(plan: Plan, *, names: bool = False) -> list[Violation]:
    """Every rule that the plan breaks. A shortfall or a bend breaks none: see `Plan.unserved`, `Plan.bent`.

    With `names`, the cranes are named too, which takes longer. Each lineup is held against the rail, and so
    is each crane's work and each hand-over, as the sheets print them.
    """
    if not is_well_formed(plan):
        return [Violation(Rule.FORM, _("The plan does not fit its schedule and terminal."))]
    quay = Quay(plan)
    if plan.spans is None:
        ships = None
        found = list(_broken_in_plan_by_berth(plan, quay))
    else:
        ships = ships_of(plan.case, plan.spans)
        found = list(broken_in_plan_by_ship(plan, quay, ships))
    if names and not any(violation.rule == Rule.HANDOVER for violation in found):
        found += _broken_by_named_cranes(plan, quay, ships, {violation.period for violation in found})
    return list(dict.fromkeys(found))


def _broken_in_plan_by_berth(plan: Plan, quay: Quay) -> Iterator[Violation]:
    yield from broken_limits(plan, quay)
    yield from broken_pins(plan, plan.case.pins)
    yield from impossible_handovers(plan, quay)
    yield from broken_demand(plan)
    yield from broken_capacity(plan, quay)


def _broken_by_named_cranes(
    plan: Plan, quay: Quay, ships: Sequence[Ship] | None, at_fault: set[int | None]
) -> Iterator[Violation]:
    """`ships` are those of a plan by ship. `at_fault` are the periods whose counts break a limit."""
    lineups = lineups_of(plan)
    positions = Positions(lineups)
    work = crane_work(plan)
    yield from broken_names(plan, quay, lineups, at_fault)
    yield from broken_spells(plan, quay, positions, work.spells)
    if ships is not None:
        yield from miscounted_spells(plan, ships, work.spells, at_fault)
    yield from broken_transits(plan, quay, positions, work.transits, at_fault)
