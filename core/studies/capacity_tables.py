"""A capacity study's table and charts of cost and shortfall."""

import math

from quayplan.core.i18n import _
from quayplan.core.model.case import Case
from quayplan.core.project.study_records import CapacityStudy, Trial
from quayplan.core.studies.fingerprint import case_fingerprint
from quayplan.core.studies.table import Figure, Heading, Row, StudyTable, bends_note, money_heading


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


def _left(trial: Trial) -> int:
    return math.ceil(round(trial.unserved, 3))


def _value_heading(study: CapacityStudy) -> Heading:
    whole = all(point.value == round(point.value) for point in study.points)
    return Heading(study.label, 0 if whole else 2)
