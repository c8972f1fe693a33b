"""A plan's costs and crews by fleet, in the same figures for the workbook and the command line."""

from quayplan.core.i18n import _
from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Equipment


def has_roster(plan: Plan) -> bool:
    """Whether any crew is rostered or ordered. If none is, all crews are alike, and none is on standby."""
    return bool(plan.case.roster.paid.any())


def pay_by_period(plan: Plan) -> dict[str, Floats]:  # (periods, kinds)
    """The shift cost under its title, after its rostered and extra parts if there is a roster."""
    roster = plan.case.roster
    rostered = roster.pay * roster.rostered
    parts = {_("Rostered cost"): rostered, _("Extra cost"): roster.extra_costs(plan.manned)}
    return (parts if has_roster(plan) else {}) | {_("Shift cost"): plan.period_costs}


def costs_by_fleet(plan: Plan) -> dict[str, list[float]]:
    """Each cost under its title, for each kind of equipment. The last three are shift, move and total."""
    costs: dict[str, list[float]] = {t: pay.sum(axis=0).tolist() for t, pay in pay_by_period(plan).items()}
    costs[_("Move cost")] = [plan.move_cost_of(kind) for kind in Equipment]
    costs[_("Total cost")] = [plan.shift_cost_of(kind) + plan.move_cost_of(kind) for kind in Equipment]
    return costs


def crews_by_period(plan: Plan) -> dict[str, Ints]:  # (periods, kinds)
    """Crews at work and how they stand against the roster, each under its title."""
    roster = plan.case.roster
    return {
        _("At work"): plan.manned,
        _("Rostered"): roster.rostered,
        _("Extra"): roster.extra(plan.manned),
        _("Standby"): roster.idle(plan.manned),
    }


def cell_costs(plan: Plan) -> tuple[Floats, Floats]:  # (periods, resources), (periods, kinds)
    """The shift cost shared out: each unit at work at its kind's mean pay, and the pay of standby crews."""
    roster = plan.case.roster
    standby = roster.idle_costs(plan.manned)
    each = (plan.period_costs - standby) / plan.manned.clip(min=1)
    return plan.allocation * each[:, plan.case.terminal.layout.kinds], standby
