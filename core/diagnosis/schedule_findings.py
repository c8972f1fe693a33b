"""What is wrong with the schedule's calls, or worth a look, before any plan is made."""

from collections.abc import Iterator

from quayplan.core import text
from quayplan.core.diagnosis.cannot_fit import calls_that_cannot_fit
from quayplan.core.i18n import _
from quayplan.core.model.case import Case, mismatches
from quayplan.core.model.schedule import Call
from quayplan.core.project.input_findings import Finding, Severity
from quayplan.core.project.split_edits import stated_total

CANNOT_FIT_FIELD = "departure"  # where a call that cannot fit its stay is marked
_Mark = tuple[Severity, int, str, str]  # with the call's index, its field, and the sentence


def schedule_findings(case: Case) -> list[Finding]:
    """The gravest first, then in the order of the calls."""
    marks = [*_unknown_places(case), *_work(case), *_overlaps(case.calls)]
    marks += [
        (Severity.WARNING, p, CANNOT_FIT_FIELD, reason) for p, reason in calls_that_cannot_fit(case).items()
    ]
    return [
        Finding(severity, "calls", p, field, case.calls[p].label, sentence)
        for severity, p, field, sentence in sorted(marks, key=lambda mark: mark[:2])
    ]


def _unknown_places(case: Case) -> Iterator[_Mark]:
    for p, call in enumerate(case.calls):
        for n, sentence in enumerate(mismatches(call, case.terminal)):
            of_berth = n == 0 and call.berth not in case.terminal.berth_names
            yield Severity.ERROR, p, "berth" if of_berth else "yards", sentence


def disagreement(call: Call) -> str:
    """A sentence if the call has both totals and a split, and they differ."""
    if stated_total(call) in (0, call.containers):
        return ""
    message = _("The yards add up to {split:,}, but the totals to {total:,}. The plan follows the yards.")
    return message.format(split=call.containers, total=stated_total(call))


def _work(case: Case) -> Iterator[_Mark]:
    for p, call in enumerate(case.calls):
        if sentence := disagreement(call):
            yield Severity.WARNING, p, "containers", sentence
        elif not call.containers:
            yield Severity.NOTE, p, "discharge", _("No moves yet, so the call gets no cranes.")


def _overlaps(calls: tuple[Call, ...]) -> Iterator[_Mark]:
    """Each call that arrives while another is still at its berth."""
    last_to_leave: dict[str, Call] = {}
    seen: set[tuple[object, ...]] = set()
    for p, call in sorted(enumerate(calls), key=lambda item: item[1].arrival):
        before = last_to_leave.get(call.berth)
        if (identity := (call.vessel, call.voyage, call.berth, call.arrival)) in seen:
            yield Severity.WARNING, p, "vessel", _("This call is there twice, so its work is planned twice.")
        elif before and call.arrival < before.departure:
            message = _("Arrives while {vessel} is at the berth, until {time}. They share its cranes.")
            until = text.day_and_time(before.departure)
            yield Severity.NOTE, p, "arrival", message.format(vessel=before.label, time=until)
        seen.add(identity)
        if not before or call.departure > before.departure:
            last_to_leave[call.berth] = call
