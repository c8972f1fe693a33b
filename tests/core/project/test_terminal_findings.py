from dataclasses import replace
from datetime import time

import pytest

from builders import at
from editor_tools import on_a_rail, six_yards
from quayplan.core.errors import InputError
from quayplan.core.model.case import Pin
from quayplan.core.model.crews import CalendarEntry, Crew, Crews
from quayplan.core.model.rail import QuayCrane
from quayplan.core.model.terminal import Equipment, Outage, Shift, Yard, YardKind
from quayplan.core.project.group_edits import add_group, change_group
from quayplan.core.project.input_findings import Severity
from quayplan.core.project.place_edits import change_berth, change_yard
from quayplan.core.project.terminal_edits import change_fleet, change_outage
from quayplan.core.project.terminal_findings import terminal_findings
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb


def test_a_sound_terminal_has_none_even_with_overlapping_groups():
    assert terminal_findings(six_yards().case) == []
    assert terminal_findings(add_group(six_yards(), ["In1", "In2"], keep_others=True).case) == []


@pytest.mark.parametrize(
    ("project", "cell", "words"),
    [
        (change_group(six_yards(), 0, cranes=5), ("equipment", 2, "count"), "8 cranes together"),
        (change_group(six_yards(), 1, cranes=7), ("yard_crane_groups", 1, "cranes"), "fleet of 6"),
        (change_fleet(six_yards(), 2, count=9), ("equipment", 2, "count"), "only 6 of the fleet's 9"),
        (change_fleet(six_yards(), 1, count=0), ("equipment", 1, "count"), "no ship"),
        (change_berth(six_yards(), 1, max_cranes=0), ("berths", 1, "max_cranes"), "nothing can be moved"),
        (change_outage(six_yards(), 0, units=4), ("outages", 0, "units"), "only 3"),
        (add_group(six_yards()), ("yard_crane_groups", 2, "yards"), "no yards"),
        (replace(six_yards(), pins=(Pin(Equipment.AGV, "A", at(6), 1),)), ("shifts", 0, "start"), "pinned"),
    ],
)
def test_each_finding_points_at_its_cell(project, cell, words):
    found = {(f.table, f.index, f.field): f.text for f in terminal_findings(project.case)}
    assert words in found[cell]


def test_landside_work_is_an_error_exactly_when_no_plan_can_be_made():
    fits, too_much = (change_yard(six_yards(), 0, landside_moves_per_hour=moves) for moves in (30, 31))
    assert terminal_findings(fits.case) == []
    assert rule_of_thumb(fits.case).units(Equipment.YARD_CRANE)[0, 0] == 3
    (finding,) = terminal_findings(too_much.case)
    assert (finding.severity, finding.subject) == (Severity.ERROR, "G1")
    with pytest.raises(InputError):
        rule_of_thumb(too_much.case)


def where(**changes):
    found = terminal_findings(on_a_rail(**changes).case)
    return [(finding.table, finding.index, finding.field) for finding in found]


def test_a_berth_that_no_crane_reaches_or_that_a_stuck_one_cuts_off():
    assert where() == []
    cranes = tuple(QuayCrane(f"Q{n}", None, "B") for n in range(1, 5))
    assert where(quay_cranes=cranes) == [("berths", 2, "name")]
    stuck = Outage(Equipment.QUAY_CRANE, 1, at(0), at(5), crane="1", stuck_at="B")
    assert where(quay_cranes=(), outages=(stuck,)) == [("outages", 0, "stuck_at")]


def test_more_crews_rostered_than_the_fleet_has_units():
    crews = Crews(quay_crane=Crew(4), agv=Crew(9))
    assert where(shifts=(Shift("All", time(0), crews=crews),)) == [("crews", 0, "agv.rostered")]
    assert where(calendar=(CalendarEntry(("sun",), crews=crews),)) == [("calendar", 0, "agv.rostered")]


def test_fewer_yard_crews_than_the_landside_needs():
    yards = (Yard("In1", YardKind.IN, landside_moves_per_hour=25),)
    shifts = (Shift("All", time(0), crews=Crews(yard_crane=Crew(0, 2))),)
    assert where(yards=yards, yard_crane_groups=(), shifts=shifts) == [("crews", 0, "yard_crane.most")]


def test_a_calendar_line_that_lower_ones_overrule():
    sunday, weekend = CalendarEntry(("2026-01-11",), None, 2), CalendarEntry(("sat", "sun"), None, 1.2)
    assert where(calendar=(sunday, weekend)) == [("calendar", 0, "days")]
    assert (
        where(calendar=(weekend, sunday))
        == where(calendar=(sunday, replace(weekend, shifts=("First",))))
        == []
    )
