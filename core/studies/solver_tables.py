"""Solvers compared over a range of capacities, in the form of the study's Table 3 and Figures 6 to 8.

A comparison is a capacity study whose last solver is an exact one. On the study's Table 1, the printed
figures stand beside ours.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from statistics import fmean

from quayplan.core.i18n import _
from quayplan.core.project.study_records import CapacityStudy, Point, Studies, Trial
from quayplan.core.solvers.options import solver_name
from quayplan.core.studies.table import Entry, Figure, Heading, Row, StudyTable, money_heading
from quayplan.core.studies.table_3 import TABLE_3, credit

_SHORTEST = 1e-3  # seconds: a time is divided by, and drawn on a log scale

_Column = tuple[Heading, Callable[[Point], Entry]]


@dataclass(frozen=True)
class Gaps:
    """A GA against the exact solver at one point. Costs compare only between like plans."""

    total_percent: float | None
    shift_percent: float | None
    time_ratio: float


def gaps(point: Point, solver: int = 0) -> Gaps:
    """How the costs and time of the sweep's solver with this index compare with the exact solver's."""
    genetic = point.trials[solver]
    exact = point.trials[-1]
    ratio = _seconds(exact) / _seconds(genetic)
    alike = not (genetic.rank.flaws_exceed(exact.rank) or exact.rank.flaws_exceed(genetic.rank))
    if genetic.unserved or not alike:
        return Gaps(None, None, ratio)
    return Gaps(
        _over(genetic.total_cost, exact.total_cost), _over(genetic.shift_cost, exact.shift_cost), ratio
    )


def comparison_in(studies: Studies) -> CapacityStudy | None:
    """The experiment, or else a capacity study that compares solvers, as `study --against` makes it."""
    capacity = studies.capacity
    return studies.experiment or (capacity if capacity and capacity.sweep.compares else None)


def finished_points(study: CapacityStudy) -> list[Point]:
    """Those at which every solver had its full time."""
    return [point for point in study.points if point.trials and not point.stopped]


def cost_figures(study: CapacityStudy) -> tuple[Figure, ...]:
    """Figure 6, on one table of costs and gaps. Printed costs are on another scale, so they get their own."""
    names = [solver_name(solver) for solver in study.sweep.solvers]
    printed: list[_Column] = [
        (money_heading(_("Printed GA")), partial(_printed, "ga_cost")),
        (money_heading(_("Printed optimum")), partial(_printed, "optimum")),
        (Heading(_("Printed gap (%)"), 2), partial(_printed, "gap_percent")),
    ] * study.of_table_1
    ours: list[_Column] = [
        (money_heading(name, study.currency), partial(_total_cost, k)) for k, name in enumerate(names)
    ]
    for k, name in enumerate(names[:-1]):
        on_total = Heading(_("{solver}: gap (%)").format(solver=name), 2)
        on_shifts = Heading(_("{solver}: on shifts (%)").format(solver=name), 2)
        ours += [
            (on_total, partial(_gap, "total_percent", k)),
            (on_shifts, partial(_gap, "shift_percent", k)),
        ]
    notes = [
        _(
            "Costs are of shifts and moves together. Gap = (GA − exact) / exact. Move cost is the same for "
            "every complete plan, so the gap on shifts alone is larger."
        )
    ]
    if any(not point.trials[-1].proven for point in finished_points(study)):
        notes.append(_("Not proven: the exact solver's best plan in its time, which a GA may beat."))
    columns: list[_Column] = [*printed, *ours, (Heading(_("Note")), partial(_note, study))]
    table = _table(_("GA against exact"), study, columns, notes)
    lines = tuple(range(1 + len(printed), 1 + len(printed) + len(names)))
    if not study.of_table_1:
        return (Figure(_("Total cost"), table, 0, lines, _("Total cost"), names=tuple(names)),)
    return (
        Figure(_("Figure 6: total cost, as printed"), table, 0, (1, 2), _("Total cost")),
        Figure(_("Figure 6: total cost, here"), table, 0, lines, _("Total cost"), from_zero=True),
    )


def time_figures(study: CapacityStudy) -> tuple[Figure, ...]:
    """Figures 7 and 8, on one table of solution times and their ratios."""
    names = tuple(solver_name(solver) for solver in study.sweep.solvers)
    printed = [
        (Heading(_("Printed GA (s)"), 2), partial(_printed, "ga_seconds")),
        (Heading(_("Printed optimum (s)"), 2), partial(_printed, "optimum_seconds")),
        (Heading(_("Printed ratio"), 2), partial(_printed, "time_ratio")),
    ] * study.of_table_1
    seconds: list[_Column] = [
        (Heading(_("{solver} (s)").format(solver=name), 2), partial(_trial_seconds, k))
        for k, name in enumerate(names)
    ]
    ratios: list[_Column] = [
        (Heading(_("{solver}: ratio").format(solver=name), 2), partial(_gap, "time_ratio", k))
        for k, name in enumerate(names[:-1])
    ]
    notes = [_("Ratio = the exact solver's time / the GA's.")]
    table = _table(_("Solution times"), study, [*printed, *seconds, *ratios], notes)
    first_ratio = 1 + len(printed) + len(seconds)
    time_lines = tuple(range(1 + len(printed), first_ratio))
    ratio_lines = tuple(range(first_ratio, first_ratio + len(ratios)))
    on_log_scale = partial(Figure, table=table, x=0, y_label=_("Seconds"), log=True)
    ratio = partial(on_log_scale, y_label=_("Time ratio"))
    if not study.of_table_1:
        return (
            on_log_scale(_("Solution times"), ys=time_lines, names=names),
            ratio(_("Ratio of solution times"), ys=ratio_lines, names=names[:-1]),
        )
    printed_names = (_("Printed GA"), _("Printed optimum"))
    return (
        on_log_scale(_("Figure 7: times, as printed"), ys=(1, 2), names=printed_names),
        on_log_scale(_("Figure 7: times, here"), ys=time_lines, names=names),
        ratio(_("Figure 8: exact time / GA time"), ys=(*ratio_lines, 3), names=(*names[:-1], _("Printed"))),
    )


def _table(title: str, study: CapacityStudy, columns: Sequence[_Column], notes: list[str]) -> StudyTable:
    """A row for each point, and their averages."""
    points = finished_points(study)
    whole = all(point.value == round(point.value) for point in points)
    headings = (Heading(study.label, 0 if whole else 2), *(heading for heading, _entry in columns))
    rows = tuple(
        Row(
            (point.value, *(entry(point) for _heading, entry in columns)),
            "bad" if any(trial.unserved for trial in point.trials) else "",
        )
        for point in points
    )
    means = (_mean([row.entries[column] for row in rows]) for column in range(1, len(headings)))
    total = Row((_("Average"), *means), "strong") if rows else None
    return StudyTable(title, headings, rows, total, (*notes, *[credit()] * study.of_table_1))


def _printed(figure: str, point: Point) -> float | None:
    return getattr(TABLE_3[point.value], figure) if point.value in TABLE_3 else None


def _total_cost(solver: int, point: Point) -> float:
    return point.trials[solver].total_cost


def _trial_seconds(solver: int, point: Point) -> float:
    return _seconds(point.trials[solver])


def _gap(measure: str, solver: int, point: Point) -> Entry:
    entry: Entry = getattr(gaps(point, solver), measure)
    return entry


def _note(study: CapacityStudy, point: Point) -> str:
    notes = [] if point.trials[-1].proven else [_("not proven")]
    if study.of_table_1 and point.value in TABLE_3 and not TABLE_3[point.value].proven:
        notes.append(_("printed optimum not proven"))
    for trial in point.trials:
        if trial.unserved:
            left = math.ceil(round(trial.unserved, 3))
            notes.append(_("{solver} leaves {count:,}").format(solver=solver_name(trial.solver), count=left))
    return ", ".join(notes)


def _seconds(trial: Trial) -> float:
    return max(trial.seconds, _SHORTEST)


def _over(cost: float, best: float) -> float | None:
    if not best:
        return None if cost else 0.0
    return 100 * (cost / best - 1)


def _mean(entries: list[Entry]) -> float | None:
    numbers = [entry for entry in entries if isinstance(entry, int | float)]
    return fmean(numbers) if numbers else None
