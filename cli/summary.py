"""A plan in a few lines of plain text."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from quayplan.cli.layout import aligned
from quayplan.cli.output import say
from quayplan.core import text
from quayplan.core.export import costs, notes
from quayplan.core.i18n import _, ngettext
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Equipment
from quayplan.core.wording import verdict
from quayplan.core.wording.bends import bend_sentence, bends_summary, breaches

_LISTED_BENDS = 10


def print_summary(plan: Plan, json_target: str | Path | None = None, remarks: Sequence[str] = ()) -> None:
    """`remarks` are sentences on what else is known of the plan, such as its saving and its risk."""
    lines = [
        verdict.headline(plan),
        *_bends(plan),
        verdict.quality(plan),
        *remarks,
        *notes.cautions(plan.case),
    ]
    say(*filter(None, lines), "", *_costs(plan), *_crews(plan), "", *_run(plan), json_target=json_target)


def _bends(plan: Plan) -> Iterator[str]:
    bends = breaches(plan)
    yield bends_summary(plan)
    yield from (f"  {bend_sentence(plan, bend)}" for bend in bends[:_LISTED_BENDS])
    if len(bends) > _LISTED_BENDS:
        yield "  " + _("The workbook and the JSON list all {count:,}.").format(count=len(bends))


def _costs(plan: Plan) -> list[str]:
    terminal, by_fleet = plan.case.terminal, costs.costs_by_fleet(plan)
    rows = [[terminal.currency, _("Peak units"), *by_fleet]]
    for k, kind in enumerate(Equipment):
        peak = f"{plan.manned[:, k].max()} / {terminal.equipment[kind].count}"
        rows.append([terminal.label(kind), peak, *(text.money(cost[k]) for cost in by_fleet.values())])
    return aligned([*rows, [_("Total"), "", *(text.money(sum(cost)) for cost in by_fleet.values())]])


def _crews(plan: Plan) -> list[str]:
    if not costs.has_roster(plan):
        return []
    crews = costs.crews_by_period(plan)
    rows = [
        [plan.case.terminal.label(kind), *(f"{counts[:, k].sum():,}" for counts in crews.values())]
        for k, kind in enumerate(Equipment)
    ]
    return ["", *aligned([[_("Crews over all shifts"), *crews], *rows])]


def _run(plan: Plan) -> Iterator[str]:
    yield notes.extent(plan)
    if count := len(plan.handovers):
        message = ngettext(
            "{count:,} hand-over of cranes within a shift.",
            "{count:,} hand-overs of cranes within shifts.",
            count,
        )
        yield message.format(count=count)
    is_kept = plan.case.replan and not plan.origin.seconds  # by a re-plan that had nothing to search for
    if (origin := plan.origin).seed is not None and not is_kept:
        yield _("{solver}, with seed {seed}, {ending} after {seconds:.1f} s.").format(
            solver=notes.method(plan), seed=origin.seed, ending=notes.ending(plan), seconds=origin.seconds
        )
