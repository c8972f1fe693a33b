"""Files of format 2 must always open. Never rewrite these fixtures."""

import json
from datetime import datetime
from pathlib import Path

import pytest

from quayplan.core.check import check
from quayplan.core.cranes.naming.lineups import lineups_of
from quayplan.core.files.terminal_file import load_terminal
from quayplan.core.model.case import Pin
from quayplan.core.model.crews import CalendarEntry, Crew, Crews
from quayplan.core.model.rail import Handover, Lineup
from quayplan.core.model.terminal import Equipment, Fleet
from quayplan.core.model.working_rules import WorkingRules
from quayplan.core.project.project_file import load_project, save_project
from quayplan.core.studies import capacity_tables, kept

FIXTURES = Path(__file__).parents[2] / "fixtures"


def january(day, hour):
    return datetime(2026, 1, day, hour)


def test_a_format_2_terminal_opens():
    terminal = load_terminal(FIXTURES / "format2.terminal.json")
    assert (terminal.working_rules, terminal.handover_minutes) == (WorkingRules(2, 120, 0.1), 30)
    assert terminal.equipment.quay_crane == Fleet(4, 10, 100, 10, 1.5, "QC")
    assert [shift.crews for shift in terminal.shifts] == [Crews(Crew(2), Crew(4, 10)), Crews(Crew(1, 3))]
    assert terminal.calendar == (
        CalendarEntry(("sat", "sun"), cost_factor=1.25),
        CalendarEntry(("2026-01-06",), ("주간",), 2, Crews(Crew(1, 3))),
    )
    assert terminal.crane_names == ("QC1", "QC2", "QC3", "QC4")
    assert terminal.crane_reaches == (range(1), range(2), range(2), range(1, 2))
    assert [(outage.crane, outage.stuck_at) for outage in terminal.outages] == [("QC4", "B")]


def test_a_format_2_project_opens_with_all_that_it_holds():
    project = load_project(FIXTURES / "format2.quayplan")
    assert project.terminal == load_terminal(FIXTURES / "format2.terminal.json")
    heron, tern, stork = project.schedule.calls
    assert (heron.service, heron.length, tern.berth_assumed, stork.counts_estimated) == (
        "KJS",
        260,
        True,
        True,
    )
    assert tern.done == (("수입1", 110), ("수출1", 55))
    typed = Pin(Equipment.AGV, "B", january(5, 18), 6)
    assert project.pins == (Pin(Equipment.YARD_CRANE, "수입1", january(6, 6), 2), typed)

    plan, replan = project.current_plan, project.replan
    handovers = (Handover(january(5, 12), "A", "B", 3), Handover(january(6, 12), "B", "A", 2))
    assert plan.handovers == replan.old_handovers == handovers and project.handover_pins == handovers[1:]
    assert (replan.start, replan.change_cost, replan.revision) == (january(5, 18), 50, 1)
    assert lineups_of(plan) == replan.old_lineups
    assert lineups_of(plan)[4] == Lineup(january(6, 6), (("QC1",), ("QC2", "QC3")))
    assert not (check(plan) or plan.unserved or plan.bent)
    assert plan.shift_cost == pytest.approx(2250 + 5640 + 9360 + 12240 + 1800)  # by shift, on paper
    assert [(other.name, other.handovers) for other in project.kept] == [("Monday", handovers)]

    studies = project.studies
    assert (studies.reserve, studies.stress.reacts) == (10, True)
    assert kept.risk_of(project, plan).extra_cost == 3954
    assert (studies.capacity.label, [point.value for point in studies.capacity.points]) == ("YT", [11, 12])
    assert capacity_tables.warnings(studies.capacity, project.case) == []


def values_in(data, where=""):
    if isinstance(data, dict | list):
        for key, item in data.items() if isinstance(data, dict) else enumerate(data):
            yield from values_in(item, f"{where}/{key}")
    elif where != "/format":
        yield where, data


@pytest.mark.parametrize("name", sorted(path.name for path in FIXTURES.glob("format[12]*.quayplan")))
def test_no_value_is_lost_when_a_project_is_saved_again(tmp_path, name):
    save_project(load_project(FIXTURES / name), tmp_path / name)
    before, after = (
        set(values_in(json.loads((folder / name).read_bytes()))) for folder in (FIXTURES, tmp_path)
    )
    # Format 2 lists the pins that were typed once more, which says nothing of the plan.
    assert before and {value for value in before if not value[0].startswith("/typed/")} <= after
