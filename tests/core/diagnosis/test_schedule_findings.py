from builders import make_call, make_case
from quayplan.core.diagnosis.schedule_findings import schedule_findings
from quayplan.core.project.input_findings import Severity


def marks(*calls):
    return [(f.severity, f.index, f.field) for f in schedule_findings(make_case(*calls))]


def test_calls_that_only_touch_or_are_at_other_berths_have_none():
    assert marks(make_call(0, 12), make_call(12, 24), make_call(6, 18, berth="B")) == []


def test_the_gravest_come_first_and_each_names_its_cell():
    assert marks(
        make_call(0, 12, 0),
        make_call(12, 13, 5000),
        make_call(24, 36, 100, yards=(("In1", 90),)),
        make_call(36, 48, 10, berth="Z", yards=(("Nowhere", 10),)),
    ) == [
        (Severity.ERROR, 3, "berth"),
        (Severity.ERROR, 3, "yards"),
        (Severity.WARNING, 1, "departure"),
        (Severity.WARNING, 2, "containers"),
        (Severity.NOTE, 0, "discharge"),
    ]


def test_every_call_inside_a_long_stay_overlaps_it():
    calls = (
        make_call(20, 30, vessel="Late"),
        make_call(0, 48, vessel="Long"),
        make_call(2, 14, vessel="Early"),
    )
    found = schedule_findings(make_case(*calls))
    assert [(f.severity, f.subject) for f in found] == [(Severity.NOTE, "Late"), (Severity.NOTE, "Early")]
    assert all("Long" in finding.text for finding in found)


def test_a_call_that_is_there_twice_is_more_than_an_overlap():
    assert marks(make_call(), make_call()) == [(Severity.WARNING, 1, "vessel")]
