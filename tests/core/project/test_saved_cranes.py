"""Hand-overs and cranes' names in the project file."""

import json
from dataclasses import replace

import pytest

from builders import at
from quayplan.core.cranes.naming.lineups import lineups_of
from quayplan.core.errors import InputError
from quayplan.core.model.rail import Lineup
from quayplan.core.project.project_file import load_project, save_project
from quayplan.core.replanning.replan import begin_replan
from replanning import with_handovers


@pytest.fixture(scope="module")
def project():
    return with_handovers()


def test_the_names_that_were_shown_are_saved(project, tmp_path):
    path = tmp_path / "week.quayplan"
    save_project(project, path)
    loaded = load_project(path)
    assert loaded == project and loaded.plan.told == lineups_of(loaded.plan) == lineups_of(project.plan)
    told = tuple(
        Lineup(lineup.time, tuple(("QC4",) * len(names) for names in lineup.berths))
        for lineup in lineups_of(project.plan)
    )
    assert told != lineups_of(project.plan)
    save_project(replace(project, plan=replace(project.plan, told=told)), path)
    assert lineups_of(load_project(path).plan) == told


@pytest.mark.parametrize(
    ("place", "damage", "said"),
    [
        ("plan.handovers", {"to_berth": "Z"}, "Hand-over from A to Z.*no such berth or time"),
        ("plan.handovers", {"time": "2027-01-05 06:00"}, "no such berth or time"),
        (
            "plan.handovers",
            {"time": "2026-01-05 07:00"},
            "at berth B: 1 needed, but the shift has crews for 0",
        ),
        ("plan.handovers", {"cranes": 3}, "3 would leave the berth, which has 1"),
        ("plan.handovers", {"cranes": -1}, r"plan.handovers\[0\]: cranes must be"),
        ("plan.told", {"berths": [["QC9"], []]}, r"told\[0\] is damaged.*no quay crane “QC9”"),
        ("plan.told", {"berths": [["QC1"]]}, "one list of cranes for each berth"),
        ("plan.told", {"berths": [["QC2"], ["QC1"]]}, "order along the rail"),
        ("plan.told", {"berths": [[1], []]}, r"plan.told\[0\].berths\[0\]\[0\] must be text"),
        ("plan.told", {"time": "2026-01-06 00:00"}, r"told\[1\] is damaged. Its time"),
        ("replan.old_handovers", {"from_berth": "Z"}, r"replan.old_handovers\[0\] is damaged.*no berth “Z”"),
        ("replan.old_lineups", {"berths": [["QC1"], ["QC1"]]}, r"old_lineups\[0\] is damaged.*QC1 twice"),
    ],
)
def test_a_damaged_handover_or_lineup_is_named(project, tmp_path, place, damage, said):
    path = tmp_path / "week.quayplan"
    save_project(begin_replan(project, at(12), change_cost=1), path)
    data, (record, field) = json.loads(path.read_bytes()), place.split(".")
    data[record][field][0].update(damage)
    path.write_text(json.dumps(data), encoding="utf-8")
    with pytest.raises(InputError, match=f"week.quayplan: .*{said}"):
        load_project(path)
