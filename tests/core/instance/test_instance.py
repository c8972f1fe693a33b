"""The instance and a plan's usage, on the paper terminal, where a unit moves 10 containers an hour."""

from datetime import time
from pathlib import Path

import pytest

from builders import at, make_call, make_case, make_plan, make_terminal
from quayplan.core.instance.instance import instance_of
from quayplan.core.instance.limits import LimitKind
from quayplan.core.instance.usage import usage_of
from quayplan.core.model.crews import Crew, Crews
from quayplan.core.model.rail import Handover
from quayplan.core.model.terminal import Equipment, Outage, Shift, Yard, YardKind

YARDS = (Yard("In1", YardKind.IN, landside_moves_per_hour=5), Yard("Out1", YardKind.OUT))


def test_a_fleet_and_its_crews_are_limits_of_their_own():
    shifts = (Shift("First", time(0), crews=Crews(Crew(most=2))), Shift("Second", time(12)))
    outage = Outage(Equipment.QUAY_CRANE, 1, at(13), at(14))
    case = make_case(make_call(0, 24), terminal=make_terminal(shifts=shifts, outages=(outage,)))
    instance = instance_of(case)
    fleet, crews = (instance.table.limits[k] for k in instance.table.numbers(equipment=Equipment.QUAY_CRANE))
    assert (fleet.kind, fleet.sizes, crews.kind, crews.sizes[0]) == (
        LimitKind.FLEET,
        (4, 3),
        LimitKind.CREW,
        2,
    )
    assert instance.upper[:, 0].tolist() == [2, 3]
    assert instance_of(case) is instance


def test_usage_counts_landside_work_hand_overs_and_the_pool_of_vehicles():
    calls = (make_call(0, 6, 120), make_call(6, 12, 90, vessel="Egret", berth="B"))
    case = make_case(*calls, terminal=make_terminal(yards=YARDS, handover_minutes=90))
    moves = [(0, 0, 0, 6, 120), (1, 0, 6, 12, 90)]
    plan = make_plan(case, [[2, 0, 3, 0, 4, 1]], moves, [Handover(at(6), "A", "B", 2)])
    usage = usage_of(plan)
    assert usage.capacity(plan.allocation)[1].tolist() == pytest.approx([0, 90, 180, 0, 210, 60])
    assert usage.units_needed().tolist() == [pytest.approx([2, 0, 2, 1.5, 2.5, 0])]
    assert usage.busy.tolist() == [[2, 0, 2, 3, 0]]
    assert usage.most_cranes(1) == 2


def test_diagnosis_reaches_the_solvers_through_one_module():
    files = (Path(__file__).parents[3] / "core" / "diagnosis").glob("*.py")
    lines = [
        line for file in files for line in file.read_text("utf-8").splitlines() if "core.solvers" in line
    ]
    assert {line.split()[1] for line in lines} == {"quayplan.core.solvers.resolving"}
