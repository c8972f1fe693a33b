"""Reading back the JSON of a plan, for `simulate --plan`."""

import json
from dataclasses import replace

import pytest

from builders import at, make_call
from quayplan.cli.plan_json import plan_json
from quayplan.core.errors import InputError
from quayplan.core.model.terminal import TimeModel
from quayplan.core.studies.plan_file import load_plan
from ship_plans import planned_by_hand, quay_case
from study_tools import play

CASE = quay_case(make_call(0, 5, 80), make_call(3, 12, 120, vessel="Ibis", berth="C"))
PLAN = planned_by_hand(CASE, {0: 2, 4: 0}, {5: 2, 11: 0})


def steps(*pairs):
    return [{"time": at(hour).isoformat(), "cranes": cranes} for hour, cranes in pairs]


@pytest.fixture
def data():
    return json.loads(json.dumps(plan_json(PLAN)))


@pytest.fixture
def load(tmp_path, data):
    def load(case=CASE):
        path = tmp_path / "plan.json"
        path.write_text(json.dumps(data), encoding="utf-8")
        return load_plan(path, case)

    return load


def test_a_plan_by_ship_comes_back_with_its_profiles_and_counts(load):
    plan = load()
    assert plan.profiles == PLAN.profiles and (plan.allocation == PLAN.allocation).all()
    assert plan.unserved == 0 and play(plan, reacts=False) == ([0, 0], 0)


def test_an_edited_profile_is_what_is_tested(load, data):
    data["ships"][0]["profile"] = steps((0, 1), (4, 0))
    plan = load()
    assert plan.short_calls == {0: 40}
    assert play(plan, reacts=False) == ([2.5, 0], 0)


def test_a_ship_that_is_not_listed_has_no_cranes(load, data):
    del data["ships"][0]
    assert load().short_calls == {0: 80}


def test_a_profile_counts_only_within_the_ships_window(load, data):
    data["ships"][1]["profile"] = steps((-30, 1), (40, 0))
    assert [step.time for step in load().profiles[1]] == [at(3), at(12)]


def test_without_ships_the_counts_by_berth_and_the_hand_overs_are_tested(load, data):
    del data["ships"]
    plan = load()
    assert plan.spans is None and plan.handovers == PLAN.handovers != ()
    assert plan.unserved == 0 and play(plan) == ([0, 0], 0)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"call": 7}, r"ships\[1\]: The plan does not fit"),
        ({"call": 0, "vessel": "Heron", "berth": "A"}, r"ships\[1\]: The plan does not fit"),
        ({"vessel": "Crane"}, r"ships\[1\]: The plan does not fit"),
        ({"profile": steps((5, 2), (5, 0))}, r"ships\[1\]: The steps of a profile must be in order"),
        ({"profile": steps((5, 2))}, r"ships\[1\]: The last step"),
        ({"profile": steps((5, -1), (6, 0))}, r"ships\[1\]: cranes must be from 0"),
        ({"profile": [{"time": "noon", "cranes": 0}]}, r"ships\[1\].profile\[0\].time must be a date"),
        ({"profile": 3}, r"ships\[1\].profile must be a list"),
    ],
)
def test_a_faulty_ship_is_named_with_its_cause(load, data, change, cause):
    data["ships"][1] |= change
    with pytest.raises(InputError, match="plan.json: " + cause):
        load()


@pytest.mark.parametrize("change", [{"to": "A"}, {"to": "Z"}, {"time": at(30).isoformat()}])
def test_so_is_a_hand_over_that_cannot_be_made(load, data, change):
    del data["ships"]
    data["handovers"][0] |= change
    with pytest.raises(InputError, match=r"handovers\[0\]: The plan does not fit"):
        load()


def test_a_terminal_that_is_planned_by_berth_takes_no_ships(load):
    with pytest.raises(InputError, match="ships: The plan does not fit"):
        load(replace(CASE, terminal=replace(CASE.terminal, time_model=TimeModel.WHOLE_SHIFT)))
