"""A capacity study's tables and charts, with the form of the study's Table 3 and Figures 6 to 8."""

import math
from dataclasses import dataclass
from statistics import fmean

from quayplan.core.i18n import _
from quayplan.core.model.case import Case
from quayplan.core.project.study_records import CapacityStudy, Point, Trial
from quayplan.core.studies.fingerprint import case_fingerprint
from quayplan.core.studies.table import Entry, Figure, Heading, Row, StudyTable, bends_note, money_heading

_SHORTEST = 1e-3  # seconds: a time is divided by, and drawn on a log scale


@dataclass(frozen=True)
class Gaps:
    """The GA against the exact solver at one point. Costs compare only between like plans."""

    total_percent: float | None
    shift_percent: float | None
    time_ratio: float


def method_name(solver: str) -> str:
    """A solver in the planner's words."""
    return {
        "ga": _("usual search"),
        "ga-classic": _("the study's search"),
        "exact": _("exact search"),
        "exact-basic": _("the study's exact search"),
    }[solver]


def gaps(point: Point) -> Gaps:
    """How the GA's costs and time compare with the exact solver's."""
    genetic, exact = point.trials
    ratio = max(exact.seconds, _SHORTEST) / max(genetic.seconds, _SHORTEST)
    alike = not (genetic.rank.flaws_exceed(exact.rank) or exact.rank.flaws_exceed(genetic.rank))
    if genetic.unserved or not alike:
        return Gaps(None, None, ratio)
    return Gaps(
        _over(genetic.total_cost, exact.total_cost), _over(genetic.shift_cost, exact.shift_cost), ratio
    )


def _over(cost: float, best: float) -> float | None:
    if not best:
        return None if cost else 0.0
    return 100 * (cost / best - 1)


def warnings(study: CapacityStudy, case: Case) -> list[str]:
    """Sentences for a study that is out of date or was stopped early."""
    found = []
    if study.inputs != case_fingerprint(case):
        found.append(_("Out of date: the schedule, the terminal or the pins have changed since this study."))
    if (done := sum(not point.stopped for point in study.points)) < len(study.sweep.values):
        message = _("The study was stopped after {done} of {count} points.")
        found.append(message.format(done=done, count=len(study.sweep.values)))
    return found


def verdict(study: CapacityStudy) -> str:
    """One plain sentence on where the shortfall ends."""
    enough = next((p.value for p in study.points if p.best and not p.best.unserved), None)
    if enough is None:
        message = _("{what}: no value in this range was found to serve every ship.")
    else:
        message = _("{what}: {value:g} is the least in this range that was found to serve every ship.")
    return message.format(what=study.label, value=enough)


def capacity_table(study: CapacityStudy) -> StudyTable:
    """The best cost and shortfall at each point, against those at the present value."""
    bends = any(point.best and point.best.bent for point in study.points)
    headings = (
        _value_heading(study),
        money_heading(_("Shift cost"), study.currency),
        money_heading(_("Against now"), signed=True),
        money_heading(_("Total cost"), study.currency),
        Heading(_("Unserved"), 0),
        *[Heading(_("Against the rules"), 0)] * bends,
        Heading(_("Note")),
    )
    now = next((point.best for point in study.points if point.value == study.present), None)
    rows = []
    for point in study.points:
        best = point.best
        is_now = point.value == study.present
        note = " ".join(str(part) for part in (_("As now.") if is_now else None, point.note) if part)
        if best is None:
            rows.append(Row((point.value, *[None] * (4 + bends), note), "muted"))
            continue
        change = best.shift_cost - now.shift_cost if now else None
        entries = (
            point.value,
            best.shift_cost,
            change,
            best.total_cost,
            _left(best),
            *[best.bent] * bends,
            note,
        )
        rows.append(Row(entries, "bad" if best.unserved else "strong" if is_now else ""))
    notes = []
    if any(point.best and point.best.unserved for point in study.points):
        notes.append(_("A plan that leaves containers unserved does less work, so it may cost less."))
    if bends:
        notes.append(bends_note())
    if study.sweep.fleet:
        notes.append(
            _(
                "Only the fleet's size changes. Crews, and the limits of groups, berths, yards and vessels, "
                "stay as they are, and owning a unit is not costed."
            )
        )
    return StudyTable(_("Cost and shortfall"), headings, tuple(rows), notes=tuple(notes))


def capacity_figures(study: CapacityStudy) -> tuple[Figure, ...]:
    """The charts of shift cost and of shortfall against the swept value."""
    table = capacity_table(study)
    return (
        Figure(_("Shift cost"), table, 0, (1,), table.headings[1].title),
        Figure(_("Shortfall"), table, 0, (4,), _("Containers unserved"), from_zero=True),
    )


def solver_table(study: CapacityStudy) -> StudyTable:
    """For a study that compares two solvers."""
    points = [point for point in study.points if point.trials and not point.stopped]
    headings = [_value_heading(study)]
    for solver in map(method_name, study.sweep.solvers):
        headings += [
            money_heading(_("Total cost, {solver}").format(solver=solver)),
            money_heading(_("Shift cost, {solver}").format(solver=solver)),
            Heading(_("Time (s), {solver}").format(solver=solver), 2),
        ]
    headings += [
        Heading(_("Gap on total cost (%)"), 2),
        Heading(_("Gap on shift cost (%)"), 2),
        Heading(_("Time ratio"), 2),
        Heading(_("Note")),
    ]
    rows = tuple(_solver_row(point) for point in points)
    means = (_mean([row.entries[column] for row in rows]) for column in range(1, len(headings) - 1))
    genetic, exact = map(method_name, study.sweep.solvers)
    notes = [
        _(
            "Gap = ({genetic} − {exact}) / {exact}. Time ratio = {exact} / {genetic}. "
            "Move cost is the same for every complete plan, so the gap on total cost looks smaller."
        ).format(genetic=genetic, exact=exact)
    ]
    if not all(point.trials[1].proven for point in points):
        notes.append(_("* The best plan that the exact search found in its time, not proven optimal."))
    total = Row((_("Average"), *means, None), "strong") if rows else None
    return StudyTable(_("GA against exact"), tuple(headings), rows, total, tuple(notes))


def solver_figures(study: CapacityStudy) -> tuple[Figure, ...]:
    """The charts that set the two solvers' costs and times side by side."""
    table = solver_table(study)
    names = tuple(map(method_name, study.sweep.solvers))
    return (
        Figure(_("Total cost"), table, 0, (1, 4), _("Total cost"), names=names),
        Figure(_("Solution times"), table, 0, (3, 6), _("Seconds"), log=True, names=names),
        Figure(_("Ratio of solution times"), table, 0, (9,), _("Time ratio"), from_zero=True),
    )


def _solver_row(point: Point) -> Row:
    measured = (
        value for t in point.trials for value in (t.total_cost, t.shift_cost, max(t.seconds, _SHORTEST))
    )
    notes = [] if point.trials[1].proven else [_("* not proven")]
    notes += [
        _("{solver} leaves {count:,}").format(solver=method_name(trial.solver), count=_left(trial))
        for trial in point.trials
        if trial.unserved
    ]
    gap = gaps(point)
    short = any(trial.unserved for trial in point.trials)
    entries = (point.value, *measured, gap.total_percent, gap.shift_percent, gap.time_ratio, ", ".join(notes))
    return Row(entries, "bad" if short else "")


def _left(trial: Trial) -> int:
    return math.ceil(round(trial.unserved, 3))


def _mean(entries: list[Entry]) -> float | None:
    numbers = [entry for entry in entries if isinstance(entry, int | float)]
    return fmean(numbers) if numbers else None


def _value_heading(study: CapacityStudy) -> Heading:
    whole = all(point.value == round(point.value) for point in study.points)
    return Heading(study.label, 0 if whole else 2)
