import errno
import json
import os
import re
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from builders import at, make_call, make_case, make_terminal
from quayplan.core.check import check
from quayplan.core.errors import InputError, WriteError
from quayplan.core.files import atomic
from quayplan.core.files.terminal_file import save_terminal
from quayplan.core.model.case import Pin
from quayplan.core.model.terminal import Equipment, Yard, YardKind
from quayplan.core.project.project import Project
from quayplan.core.project.project_file import is_project, load_project, save_project
from quayplan.core.solvers.by_berth.evaluate import evaluate
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb
from ship_plans import planned_by_hand, quay_case


def planned_project():
    case = make_case(make_call(vessel="한바다 <1>"), make_call(6, 30, 50, 70, berth="B").edited(load=80))
    older = make_case(terminal=make_terminal(name="Before"))
    return Project(
        case.terminal,
        case.schedule,
        options=SolveOptions(seed=7, effort="quick"),
        pins=(Pin(Equipment.AGV, "A", at(0), 3),),
        plan=rule_of_thumb(case),
        kept=(replace(rule_of_thumb(older), name="Older"),),
    )


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "주간 계획.quayplan"
    save_project(planned_project(), path)
    return path


def test_a_project_comes_back_equal(path):
    assert load_project(path) == planned_project()


def test_a_project_with_no_calls_comes_back_equal(path):
    save_project(Project(make_terminal()), path)
    assert load_project(path) == Project(make_terminal())


def test_inputs_equal_to_the_projects_own_are_stored_once(path):
    data = json.loads(path.read_bytes())
    assert not {"terminal", "schedule"} & data["plan"]["case"].keys()
    assert data["kept"][0]["case"]["terminal"]["name"] == "Before"


@pytest.mark.parametrize("count", [0, 1, 99])
def test_counts_typed_by_hand_are_saved_even_when_they_break_a_limit(path, count):
    yards = (Yard("In1", YardKind.IN, landside_moves_per_hour=15), Yard("Out1", YardKind.OUT))
    case = make_case(terminal=make_terminal(yards=yards))
    project = Project(case.terminal, case.schedule, plan=evaluate(case, [[count] * 6]))
    assert check(project.plan)
    save_project(project, path)
    assert load_project(path) == project


def test_a_project_is_known_by_its_ending():
    assert is_project("Week 27.QUAYPLAN")
    assert not is_project("quayplan.xlsx")


def nest(call, depth):
    for _level in range(depth):
        call["original"] = dict(call)
        call = call["original"]


@pytest.mark.parametrize(
    ("damage", "said"),
    [
        (lambda data: data.update(format=4), "newer Quayplan"),
        (lambda data: data.update(capacity_percent=-500), "Capacity"),
        (lambda data: data.pop("schedule"), "schedule is missing"),
        (lambda data: data["plan"]["allocation"].pop(), "plan in the file is damaged"),
        (lambda data: data["plan"]["allocation"][0].pop(), "plan.allocation"),
        (lambda data: data["plan"]["moves"]["call"].__setitem__(0, 9), "plan in the file is damaged"),
        (lambda data: data["plan"]["allocation"].__setitem__(0, [0] * 6), "plan in the file is damaged"),
        (lambda data: data["plan"]["origin"].update(seconds=-1), "origin.seconds"),
        (lambda data: data["plan"]["origin"].update(generations=-1), "origin.generations"),
        (lambda data: data["plan"]["origin"].update(reserve=-1), "origin.reserve"),
        (lambda data: data["kept"][0]["origin"].update(least_unserved=-1), "origin.least_unserved"),
        (lambda data: data["kept"][0]["slots"].clear(), "plan in the file is damaged"),
        (lambda data: data["plan"]["allocation"][0].__setitem__(0, 2**50), "allocation must be from 0"),
        (lambda data: data["plan"]["slots"][0].update(end="2026-01-05 06:00+09:00"), "end must be the"),
        (lambda data: data["pins"][0].update(period_start="9999-12-31 00:00"), "start is in the year 9999"),
        (lambda data: nest(data["schedule"]["calls"][0], 600), "nested too deeply"),
    ],
)
def test_damage_is_named_with_the_file(path, damage, said):
    data = json.loads(path.read_bytes())
    damage(data)
    path.write_text(json.dumps(data), encoding="utf-8")
    with pytest.raises(InputError, match=said) as error:
        load_project(path)
    assert path.name in str(error.value)


def test_a_plan_with_other_slots_keeps_its_counts_and_gets_its_moves_again(path):
    data = json.loads(path.read_bytes())
    data["kept"][0].update(slots=[], moves={name: [] for name in data["kept"][0]["moves"]})
    path.write_text(json.dumps(data), encoding="utf-8")
    (plan,), (saved,) = load_project(path).kept, planned_project().kept
    assert (plan.name, plan.slots, plan.unserved) == ("Older", saved.slots, 0)
    assert plan.allocation.tolist() == saved.allocation.tolist()


@pytest.mark.parametrize("field", ["mean_delay_hours", "typical_delay_hours", "unserved"])
def test_a_negative_result_of_a_study_is_damage(path, field):
    released = Path(__file__).parents[2] / "fixtures" / "format2.quayplan"
    content = re.sub(rf'"{field}": [\d.]+', f'"{field}": -1', released.read_text(encoding="utf-8"))
    path.write_text(content, encoding="utf-8")
    with pytest.raises(InputError, match=rf"studies\..*\.{field} is damaged"):
        load_project(path)


def test_a_terminal_file_is_not_a_project(path):
    save_terminal(make_terminal(), path)
    with pytest.raises(InputError, match="not a Quayplan project"):
        load_project(path)


def places_in(data):
    for key in data if isinstance(data, dict) else range(len(data)):
        yield data, key
        if isinstance(data[key], dict | list):
            yield from places_in(data[key])


@given(st.randoms(use_true_random=False), st.sampled_from([None, -1, 1e300, "", "x", [], [[]], {}, True]))
def test_any_wrong_value_gives_a_message_or_a_usable_project(path, random, value):
    save_project(planned_project(), path)
    data = json.loads(path.read_bytes())
    holder, key = random.choice(list(places_in(data)))
    holder[key] = value
    path.write_text(json.dumps(data), encoding="utf-8")
    try:
        project = load_project(path)
    except InputError as error:
        assert path.name in str(error)
    else:
        for plan in filter(None, (project.plan, *project.kept)):
            assert plan.period_moves.shape == plan.allocation.shape


def fail(*_args, **_kwargs):
    raise OSError(errno.ENOSPC, "No space left")


def locked(*_args):
    raise PermissionError(errno.EACCES, "In use")


def open_with_failing(step):
    real_open = Path.open

    class Stream:
        def __init__(self, *args, **kwargs):
            self.real = real_open(*args, **kwargs)

        def __enter__(self):
            return self

        def __exit__(self, *_error):
            self.real.close()
            if step == "close":
                fail()

        def write(self, content):
            self.real.write(content[: len(content) // 2] if step == "write" else content)
            if step == "write":
                fail()

        def __getattr__(self, name):
            return fail if name == step else getattr(self.real, name)

    return lambda *args, **kwargs: Stream(*args, **kwargs)


@pytest.mark.parametrize(
    ("owner", "name", "failing"),
    [
        pytest.param(Path, "open", fail, id="create"),
        *(pytest.param(Path, "open", open_with_failing(s), id=s) for s in ("write", "flush", "close")),
        pytest.param(os, "fsync", fail, id="sync"),
        pytest.param(Path, "replace", fail, id="swap"),
        pytest.param(Path, "replace", locked, id="swap of a file in use"),
    ],
)
def test_a_save_that_fails_at_any_step_leaves_the_old_file_whole(path, monkeypatch, owner, name, failing):
    before = path.read_bytes()
    with monkeypatch.context() as patch:
        patch.setattr(atomic.time, "sleep", lambda _seconds: None)
        patch.setattr(owner, name, failing)
        with pytest.raises(WriteError, match="was not saved"):
            save_project(Project(make_terminal(name="Newer")), path)
    assert path.read_bytes() == before
    assert list(path.parent.iterdir()) == [path]


def test_a_plan_by_ship_opens_with_its_profiles(tmp_path):
    case = quay_case(make_call(2, 9, 100))
    project = Project(case.terminal, case.schedule, plan=planned_by_hand(case, {2: 2, 7: 0}))
    save_project(project, tmp_path / "ships.quayplan")
    assert load_project(tmp_path / "ships.quayplan").current_plan == project.plan
