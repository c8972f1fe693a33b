"""A capacity study's table and charts of cost and shortfall."""

import math

from quayplan.core import text
from quayplan.core.i18n import _
from quayplan.core.model.case import Case
from quayplan.core.project.study_records import CapacityStudy, Trial
from quayplan.core.studies.fingerprint import case_fingerprint
from quayplan.core.studies.table import Figure, Heading, Row, StudyTable, bends_note, money_heading
from quayplan.core.tolerances import HALF_CENT, SAME_CONTAINERS, SEARCH_SCATTER
from quayplan.core.wording import verdict as wording


def warnings(study: CapacityStudy, case: Case) -> list[str]:
    """Sentences for a study that is out of date or was stopped early."""
    found = []
    if not study.of_table_1 and study.inputs != case_fingerprint(case):
        found.append(_("Out of date: the schedule, the terminal or the pins have changed since this study."))
    if (done := sum(not point.stopped for point in study.points)) < len(study.sweep.values):
        message = _("The study was stopped after {done} of {count} points.")
        found.append(message.format(done=done, count=len(study.sweep.values)))
    return found


def verdict(study: CapacityStudy) -> str:
    """One plain sentence on where the shortfall ends, or for a roster, on which costs least."""
    if study.sweep.rostered and (cheapest := _cheapest_roster(study)):
        return cheapest
    enough = next((p.value for p in study.points if p.best and not p.best.unserved), None)
    if enough is None:
        message = _("{what}: no value in this range was found to serve every ship.")
    else:
        message = _("{what}: {value:g} is the least in this range that was found to serve every ship.")
    return message.format(what=study.label, value=enough)


def _cheapest_roster(study: CapacityStudy) -> str:
    """Of those that serve about as much as the best, since a roster changes only the pay. Empty for none."""
    trials = {point.value: point.best for point in study.points if point.best}
    if not trials:
        return ""
    least_left = min(trial.unserved for trial in trials.values())
    serving = [v for v, trial in trials.items() if trial.unserved <= least_left + _unserved_scatter(study)]
    value = min(serving, key=lambda value: trials[value].shift_cost)
    now = trials.get(study.present)
    if now is None or value == study.present:
        message = _("{what}: {value:g} costs least in this range.")
    elif _is_within_scatter(study, trials[value], now):
        message = _("{what}: {value:g} costs least, but against now that is within the search's scatter.")
    elif study.present not in serving:
        message = _("{what}: {value:g} costs least of those that serve the most.")
    else:
        message = _("{what}: {value:g} costs least in this range, {amount} less than now.")
    saved = now.shift_cost - trials[value].shift_cost if now else 0
    return message.format(what=study.label, value=value, amount=text.money(saved, study.currency))


def _is_within_scatter(study: CapacityStudy, trial: Trial, other: Trial) -> bool:
    """Whether two points may differ only by the luck of their searches. Proven ones never do."""
    if trial.proven and other.proven:
        return False
    as_much = abs(trial.unserved - other.unserved) <= _unserved_scatter(study)
    return as_much and abs(trial.shift_cost - other.shift_cost) <= _cost_scatter(study, other)


def _cost_scatter(study: CapacityStudy, trial: Trial) -> float:
    """Three searches may agree by chance, so it is never taken to be under the usual share of the cost."""
    return max(study.scatter.shift_cost if study.scatter else 0, SEARCH_SCATTER * trial.shift_cost)


def _unserved_scatter(study: CapacityStudy) -> float:
    return (study.scatter.unserved if study.scatter else 0) + SAME_CONTAINERS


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
        against_now = _("As now.") if is_now else None
        if best and now and _differs_by_chance(study, best, now):
            against_now = _("Within the search's scatter.")
        note = " ".join(str(part) for part in (against_now, point.note) if part)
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
    if now and any(p.best and _differs_by_chance(study, p.best, now) for p in study.points):
        notes.append(_scatter_note(study, now))
    if study.sweep.rostered:
        notes.append(
            _(
                "The value is the roster of the fullest shift. The other shifts gain or lose as many gangs, "
                "each with its share of the rostered vehicles and yard cranes. The fleets stay as they are."
            )
        )
    elif study.sweep.fleet:
        notes.append(
            _(
                "Only the fleet's size changes. Crews, and the limits of groups, berths, yards and vessels, "
                "stay as they are, and owning a unit is not costed."
            )
        )
    return StudyTable(_("Cost and shortfall"), headings, tuple(rows), notes=tuple(notes))


def _differs_by_chance(study: CapacityStudy, trial: Trial, now: Trial) -> bool:
    differs = abs(trial.shift_cost - now.shift_cost) >= HALF_CENT or _left(trial) != _left(now)
    return differs and _is_within_scatter(study, trial, now)


def _scatter_note(study: CapacityStudy, now: Trial) -> str:
    amount = text.money(_cost_scatter(study, now), study.currency)
    if study.scatter and (containers := round(study.scatter.unserved)):
        message = _("Searches of one case can end {amount} and {containers} apart, so less may be chance.")
        return message.format(amount=amount, containers=wording.containers(containers))
    return _("Searches of one case can end {amount} apart, so less may be chance.").format(amount=amount)


def capacity_figures(study: CapacityStudy) -> tuple[Figure, ...]:
    """The charts of shift cost and of shortfall against the swept value."""
    table = capacity_table(study)
    return (
        Figure(_("Shift cost"), table, 0, (1,), table.headings[1].title),
        Figure(_("Shortfall"), table, 0, (4,), _("Containers unserved"), from_zero=True),
    )


def _left(trial: Trial) -> int:
    return math.ceil(round(trial.unserved, 3))


def _value_heading(study: CapacityStudy) -> Heading:
    whole = all(point.value == round(point.value) for point in study.points)
    return Heading(study.label, 0 if whole else 2)
