from dataclasses import replace

import pytest

from builders import at
from editor_tools import six_yards
from quayplan.core.errors import InputError
from quayplan.core.model.case import Pin
from quayplan.core.model.terminal import Equipment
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
