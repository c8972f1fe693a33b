import json

import pytest

from builders import at, make_call, make_case
from quayplan.core.errors import InputError
from quayplan.core.files.json_file import json_bytes
from quayplan.core.files.records import decode, encode
from quayplan.core.model.case import Case, Pin
from quayplan.core.model.plan import Moves, Plan
from quayplan.core.model.terminal import Equipment
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb
from random_cases import random_case


def through_json(kind, value):
    return decode(kind, json.loads(json_bytes(encode(value))))


def test_any_case_reads_back_equal():
    for case in map(random_case, range(30)):
        assert through_json(Case, case) == case


@pytest.mark.parametrize("discharge", [0, 100])
def test_a_plan_reads_back_equal_with_seconds_and_edits(discharge):
    call = make_call(0.001, 20).edited(discharge=discharge)
    plan = rule_of_thumb(make_case(call, pins=(Pin(Equipment.AGV, "B", at(0), 1),)))
    again = through_json(Plan, plan)
    assert again == plan
    assert again.period_moves[:, 0].sum() == discharge


@pytest.mark.parametrize("call", [[0.5], [[0], [1, 2]], ["a"], [None], 3])
def test_an_array_takes_only_numbers_of_its_kind(call):
    with pytest.raises(InputError, match="call must be a list of numbers"):
        decode(Moves, {"call": call, "yard": [0], "slot": [0], "containers": [1.5]})
