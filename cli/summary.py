"""A plan in a few lines of plain text."""

import unicodedata
from collections.abc import Container, Sequence
from pathlib import Path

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


def aligned(rows: Sequence[Sequence[str]], left: Container[int] = (0,)) -> list[str]:
    """The lines of a table, the columns in `left` to the left and the others to the right."""
    widths = [max(map(columns, column)) for column in zip(*rows, strict=True)]
    lines = []
    for row in rows:
        pads = [" " * (width - columns(cell)) for cell, width in zip(row, widths, strict=True)]
        cells = [cell + pads[c] if c in left else pads[c] + cell for c, cell in enumerate(row)]
        lines.append("   ".join(cells).rstrip())
    return lines


def columns(line: str) -> int:
    """Its width on a terminal, where a Korean letter takes two columns."""
    return sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in line)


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
