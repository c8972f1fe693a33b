"""A plan in a few lines of plain text."""

from pathlib import Path

from quayplan.cli.layout import aligned
from quayplan.cli.output import say
from quayplan.core import text
from quayplan.core.export import notes
from quayplan.core.i18n import _
from quayplan.core.model import verdict
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Equipment


def print_summary(plan: Plan, json_target: str | Path | None = None) -> None:
    lines = [verdict.headline(plan), verdict.quality(plan), *notes.cautions(plan.case)]
    say(*filter(None, lines), "", *_costs(plan), "", *_run(plan), json_target=json_target)


def _costs(plan: Plan) -> list[str]:
    terminal = plan.case.terminal

    def amounts(shift_cost: float, move_cost: float) -> list[str]:
        return [
            text.money(cost, terminal.currency) for cost in (shift_cost, move_cost, shift_cost + move_cost)
        ]

    rows = [["", _("Peak units"), _("Shift cost"), _("Move cost"), _("Total cost")]]
    for kind in Equipment:
        peak = f"{plan.units(kind).sum(axis=1).max()} / {terminal.equipment[kind].count}"
        rows.append([kind.label, peak, *amounts(plan.shift_cost_of(kind), plan.move_cost_of(kind))])
    return aligned([*rows, [_("Total"), "", *amounts(plan.shift_cost, plan.move_cost)]])


def _run(plan: Plan) -> list[str]:
    lines = [notes.extent(plan)]
    if plan.origin.seed is not None:
        message = _("Solver {solver}, seed {seed}, {ending} after {seconds:.1f} s.")
        origin = plan.origin
        lines.append(
            message.format(
                solver=origin.solver, seed=origin.seed, ending=notes.ending(plan), seconds=origin.seconds
            )
        )
    return lines
