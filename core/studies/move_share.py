"""Why the study prints a gap of 0.80 % for a GA that is far from the optimum here.

Every complete plan moves the same containers, so the cost of a move changes no solver's choice. The plans
that were found therefore stand at any cost of a move, and only need to be priced again.
"""

from dataclasses import dataclass
from statistics import fmean

from quayplan.core.i18n import _
from quayplan.core.project.study_records import CapacityStudy
from quayplan.core.studies.solver_tables import finished_points, gaps
from quayplan.core.studies.table import Figure, Heading, Row, StudyTable
from quayplan.core.studies.table_3 import PRINTED_GAP_PERCENT, TABLE_3, credit

_SHARES = (0.0, 0.5, 0.9, 0.99, 0.999)
_HALVINGS = 50


@dataclass(frozen=True)
class MoveShare:
    """The study's GA against the optimum, at those capacities where both serve every ship.

    A share is that of move cost in the optimum's total cost, on average, from 0 to under 1.
    """

    genetic: tuple[float, ...]  # shift costs
    optimal: tuple[float, ...]
    move_cost: float  # at the assumed costs

    @property
    def assumed_share(self) -> float:
        """The share at the assumed costs."""
        return self.move_cost / (self.move_cost + fmean(self.optimal))

    def move_cost_at(self, share: float) -> float:
        """What the moves must cost to make up this share."""
        return fmean(self.optimal) * share / (1 - share)

    def gap_percent(self, share: float) -> float:
        """The GA's mean gap on total cost."""
        moves = self.move_cost_at(share)
        pairs = zip(self.genetic, self.optimal, strict=True)
        return 100 * fmean((found - best) / (best + moves) for found, best in pairs)

    def spread_percent(self, share: float) -> float:
        """How much dearer the dearest optimum is than the cheapest, over the capacities."""
        return 100 * (max(self.optimal) - min(self.optimal)) / (min(self.optimal) + self.move_cost_at(share))

    def share_for(self, gap_percent: float) -> float:
        """The least share at which the gap is down to this."""
        low = 0.0
        high = 1.0
        for _halving in range(_HALVINGS):
            middle = (low + high) / 2
            if self.gap_percent(middle) > gap_percent:
                low = middle
            else:
                high = middle
        return high


def move_share_of(study: CapacityStudy) -> MoveShare | None:
    """`None` unless this is the study's experiment, and its GA served every ship somewhere, at a gap."""
    if not study.of_table_1 or "ga-classic" not in study.sweep.solvers:
        return None
    solver = study.sweep.solvers.index("ga-classic")
    points = [point for point in finished_points(study) if gaps(point, solver).shift_percent is not None]
    if not any(gaps(point, solver).shift_percent for point in points):
        return None
    return MoveShare(
        tuple(point.trials[solver].shift_cost for point in points),
        tuple(point.trials[-1].shift_cost for point in points),
        points[0].trials[-1].move_cost,
    )


def share_figure(measured: MoveShare) -> Figure:
    """The gap as the share rises, with the assumed share and the one that gives the printed gap marked."""
    marked = {
        measured.assumed_share: _("Our assumed costs"),
        measured.share_for(PRINTED_GAP_PERCENT): _("The printed gap"),
    }
    headings = (
        Heading(_("Move cost, share of the total (%)"), 2),
        Heading(_("Cost of a move, times ours"), 1),
        Heading(_("Gap of the study's GA (%)"), 2),
        Heading(_("Printed gap (%)"), 2),
        Heading(_("Spread of the optimum (%)"), 2),
        Heading(_("Note")),
    )
    rows = []
    for share in sorted({*_SHARES, *marked}):
        entries = (
            100 * share,
            measured.move_cost_at(share) / measured.move_cost if measured.move_cost else None,
            measured.gap_percent(share),
            PRINTED_GAP_PERCENT,
            measured.spread_percent(share),
            marked.get(share, ""),
        )
        rows.append(Row(entries, "strong" if share in marked else ""))
    method = _(
        "The plans are those that were found, priced again: the cost of a move changes no solver's choice. "
        "Capacities at which both plans serve every ship: {count}. The spread is over those."
    )
    notes = (method.format(count=len(measured.optimal)), credit())
    table = StudyTable(_("Why the gaps differ"), headings, tuple(rows), notes=notes)
    names = (_("The study's GA"), _("Printed"))
    return Figure(_("The gap as move cost rises"), table, 0, (2, 3), _("Gap (%)"), log=True, names=names)


def headline(measured: MoveShare) -> str:
    """Our gap beside the printed one, and the share at which they meet."""
    message = _(
        "With our assumed costs, the study's GA is {gap:,.0f} % over the optimum on total cost. The study "
        "prints {printed:.2f} %. The two would agree if moves made up {share:.2f} % of the total cost."
    )
    return message.format(
        gap=measured.gap_percent(measured.assumed_share),
        printed=PRINTED_GAP_PERCENT,
        share=100 * measured.share_for(PRINTED_GAP_PERCENT),
    )


def explanation(measured: MoveShare) -> list[str]:
    """The reading of the study that the table tests, in paragraphs."""
    optima = [row.optimum for row in TABLE_3.values()]
    share = measured.share_for(PRINTED_GAP_PERCENT)
    reading = _(
        "The study does not publish its costs. But its Table 2 mans all nine quay cranes in every period, "
        "and its optimum moves by only {spread:.2f} % over the 14 capacities. So crews must have been a tiny "
        "share of its total, and the rest was move cost, which no plan can change."
    )
    test = _(
        "Here moves are {assumed:.0f} % of the optimum's cost. At {share:.2f} % the same plans give the "
        "printed gap, and our optimum then moves by {spread:.2f} % over the capacities."
    )
    return [
        reading.format(spread=100 * (max(optima) / min(optima) - 1)),
        test.format(
            assumed=100 * measured.assumed_share, share=100 * share, spread=measured.spread_percent(share)
        ),
        _(
            "This is an inference about unpublished costs, and no finding of the study. Table 1 also prints "
            "only six of the twelve yards, so our ships have less work than theirs."
        ),
    ]
