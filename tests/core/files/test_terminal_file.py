import json
import re
from functools import reduce
from operator import getitem

import pytest

from builders import make_terminal
from quayplan.core.errors import InputError
from quayplan.core.files.terminal_file import load_terminal, save_terminal
from quayplan.core.model.terminal import TimeModel
from random_cases import random_case

FLEET = {"count": 4, "moves_per_hour": 25, "cost_per_hour": 100, "cost_per_move": 1.5}
LEAST = {
    "format": 1,
    "berths": [{"name": "1"}, {"name": "2"}],
    "yards": [{"name": "가", "kind": "inout"}],
    "equipment": {"quay_crane": FLEET, "agv": FLEET, "yard_crane": FLEET},
    "shifts": [{"name": "Day", "start": "06:00"}],
}
OUTAGE = {"equipment": "yard_crane", "units": 1, "start": "2026-01-05 08:00", "end": "2026-01-05T12:00"}
CRANE_OUT = OUTAGE | {"equipment": "quay_crane", "crane": "1"}
GONE = object()


@pytest.fixture
def path(tmp_path):
    return tmp_path / "부산 terminal.json"


def changed(field, value, data=LEAST):
    data = json.loads(json.dumps(data))
    *way, last = (int(step) if step.isdigit() else step for step in field.split("."))
    holder = reduce(getitem, way, data)
    holder[last] = value
    if value is GONE:
        del holder[last]
    return json.dumps(data).encode()


def assert_refused(path, message):
    with pytest.raises(InputError, match=f"^{re.escape(str(path))}: .*{re.escape(message)}"):
        load_terminal(path)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_defaults(path, encoding):
    path.write_text(json.dumps(LEAST, ensure_ascii=False), encoding=encoding)
    terminal = load_terminal(path)
    (berth, _other), (yard,), (shift,) = terminal.berths, terminal.yards, terminal.shifts
    assert (terminal.time_model, terminal.currency, terminal.assumed) == (TimeModel.CLOCK, "", False)
    assert berth.max_cranes is yard.max_cranes is terminal.max_cranes_per_vessel is None
    assert (yard.name, yard.share, yard.landside_moves_per_hour) == ("가", 1, 0)
    assert shift.cost_factor == shift.productivity == shift.landside_factor == 1
    assert (
        terminal.start_margin_minutes == terminal.finish_margin_minutes == terminal.transshipment_share == 0
    )


def test_any_terminal_reads_back_equal(path):
    odd = make_terminal(name='부산 "신항"\n\ud800', assumed=True)
    for terminal in (odd, *(random_case(seed).terminal for seed in range(30))):
        save_terminal(terminal, path)
        assert load_terminal(path) == terminal


@pytest.mark.parametrize(
    ("field", "value", "message"),
    [
        ("time_modle", "clock", "no field called time_modle. Did you mean time_model?"),
        ("yards.0.max_crane", 2, "no field called yards[0].max_crane. Did you mean max_cranes?"),
        ("equipment.agv.count", GONE, "equipment.agv.count is missing"),
        ("shifts", GONE, "shifts is missing"),
        ("format", 4, "from a newer Quayplan"),
        ("format", "1", "format must be a whole number"),
        ("time_model", "hourly", "time_model must be one of clock, whole_shift"),
        ("yards.0.kind", "import", "yards[0].kind must be one of in, out, inout"),
        ("yards.0.kind", [], "yards[0].kind must be one of"),
        ("berths", {"name": "1"}, "berths must be a list"),
        ("berths", ["1"], "berths[0] must be a set of fields"),
        ("berths", [], "berths: at least one"),
        ("berths", [{"name": "1"}] * 2, "berths: “1” is there twice"),
        ("berths.0.name", 1, "berths[0].name must be text"),
        ("berths.0.name", " ", "berths[0]: A name must not be empty"),
        ("equipment.agv.count", 2.5, "equipment.agv.count must be a whole number"),
        ("equipment.agv.count", True, "equipment.agv.count must be a whole number"),
        ("equipment.agv.count", None, "equipment.agv.count must be a whole number"),
        ("equipment.agv.count", -1, "equipment.agv: count must be from 0"),
        ("equipment.agv.moves_per_hour", 0, "equipment.agv: moves_per_hour must be from"),
        ("equipment.agv.cost_per_hour", "10", "equipment.agv.cost_per_hour must be a number"),
        ("equipment.agv.cost_per_hour", float("nan"), "equipment.agv.cost_per_hour must be a number"),
        pytest.param("equipment.agv.cost_per_move", 10**400, "cost_per_move must be a number", id="huge"),
        ("shifts.0.start", "25:00", "shifts[0].start must be a time"),
        ("shifts.0.start", 6, "shifts[0].start must be a time"),
        ("shifts.0.productivity", 0, "shifts[0]: productivity must be from"),
        ("shifts", [{"name": name, "start": "06:00"} for name in "AB"], "shifts: “06:00” is there twice"),
        ("transshipment_share", 40, "transshipment_share must be from 0 to 1"),
        ("start_margin_minutes", -5, "start_margin_minutes must be from 0"),
        ("yard_crane_groups", [{"name": "G", "yards": ["나"], "cranes": 1}], "“G” names yard “나”"),
        ("outages", [OUTAGE | {"group": "G"}], "names group “G”"),
        (
            "outages",
            [OUTAGE | {"equipment": "agv", "group": "G"}],
            "outages[0]: Only an outage of yard cranes",
        ),
        ("outages", [OUTAGE | {"end": OUTAGE["start"]}], "outages[0]: An outage must end after"),
        ("outages", [OUTAGE | {"start": "Monday"}], "outages[0].start must be a date and time"),
        (
            "outages",
            [OUTAGE | {"start": "2026-01-05 08:00+09:00"}],
            "outages[0].start must be the terminal's local",
        ),
    ],
)
def test_a_wrong_field_is_named(path, field, value, message):
    path.write_bytes(changed(field, value))
    assert_refused(path, message)


def cranes(**second):
    return [{"name": "A", "last_berth": "1"}, {"name": "B", **second}, {"name": "C"}, {"name": "D"}]


NUMBERS = {  # each with a value below its range, and one above
    "handover_minutes": (-1, 1441),
    "working_rules.most_rise": (0.9, 1001),
    "working_rules.wait_minutes": (-1, 10_001),
    "working_rules.load_lead": (-0.1, 10),
    "equipment.agv.extra_cost_factor": (0.9, 1001),
    "shifts.0.crews.agv.rostered": (-1, 10_001),
    "shifts.0.crews.agv.most": (-1, 10_001),
    "calendar.0.cost_factor": (-1, 1001),
    "calendar.0.crews.yard_crane.rostered": (-1, 2.5),
    "calendar.0.crews.yard_crane.most": (-1, 2.5),
}
WHOLE = LEAST | {
    "format": 2,
    "working_rules": {},
    "shifts": [{"name": "Day", "start": "06:00", "crews": {"agv": {}}}],
    "calendar": [{"days": ["sun"], "crews": {"yard_crane": {}}}],
    "quay_cranes": cranes(),
    "outages": [CRANE_OUT | {"crane": "A"}],
}
OTHERS = {
    "working_rules": [True, 2, [], {"most_raise": 2}],
    "equipment.agv.name": [1, ["YT"]],
    "shifts.0.crews": [3, [], {"tractor": {}}],
    "shifts.0.crews.agv": [3, {"rostered": 3, "most": 2}, {"least": 1}],
    "calendar": [{}, "sun", ["sun"]],
    "calendar.0.days": [
        GONE,
        None,
        "sun",
        [],
        [7],
        ["sunday"],
        [""],
        ["2026-02-30"],
        ["10/03"],
        ["0226-10-03"],
    ],
    "calendar.0.shifts": ["Day", [], [1], ["Night"]],
    "calendar.0.crews": [3, {"gang": {}}],
    "quay_cranes": [4, ["A"] * 4, cranes()[:3], [*cranes(), {"name": "E"}], cranes(name="A")],
    "quay_cranes.1.name": [GONE, 2, " "],
    "quay_cranes.1.first_berth": [1, "9", ""],
    "quay_cranes.1.last_berth": [1, "9", ""],
    "quay_cranes.2.last_berth": ["1"],
    "outages.0.crane": [1, "Z", ""],
    "outages.0.stuck_at": [1, "9", "2", ""],
}
NO_NUMBERS = ("2", True, [1], float("nan"), float("inf"))


@pytest.mark.parametrize("field", [*NUMBERS, *OTHERS])
def test_every_bad_value_of_a_format_2_field_is_refused_by_name(path, field):
    path.write_text(json.dumps(WHOLE), encoding="utf-8")
    assert load_terminal(path).calendar
    for value in OTHERS.get(field) or (*NUMBERS[field], *NO_NUMBERS):
        path.write_bytes(changed(field, value, WHOLE))
        with pytest.raises(InputError) as error:
            load_terminal(path)
        words = re.findall(r"\w+", str(error.value).removeprefix(str(path)))
        assert set(field.split(".")) <= set(words), value


@pytest.mark.parametrize(
    ("field", "value", "message"),
    [
        (
            "quay_cranes",
            cranes(first_berth="2"),
            "quay_cranes[2].first_berth: The reach of crane C falls back",
        ),
        ("quay_cranes", cranes(first_berth="2", last_berth="1"), "quay_cranes[1].last_berth: The last berth"),
        ("handover_minutes", False, "handover_minutes must be a number, not false."),
        ("handover_minutes", -5, "handover_minutes must be from 0 to 1,440, not -5."),
        ("outages", [CRANE_OUT | {"units": 2}], "outages[0]: crane: only an outage of one quay crane"),
        ("outages", [CRANE_OUT | {"equipment": "agv"}], "outages[0]: crane: only"),
        ("outages", [CRANE_OUT | {"crane": "5"}], "outages[0].crane: The terminal has no quay crane “5”"),
        ("outages", [OUTAGE | {"stuck_at": "1"}], "outages[0]: stuck_at: name the crane"),
    ],
)
def test_fields_that_do_not_go_together_are_named(path, field, value, message):
    path.write_bytes(changed(field, value))
    assert_refused(path, message)


def test_a_saved_file_has_a_line_for_each_record_and_no_unused_field_of_format_2(path):
    save_terminal(make_terminal(), path)
    saved = path.read_text(encoding="utf-8")
    assert json.loads(saved)["format"] == 3
    assert '  {"name": "A"},' in saved.splitlines()
    assert not re.search("assumed|calendar|quay_cranes|extra_cost|crews|rules|handover|null", saved)

    path.write_text(json.dumps(WHOLE), encoding="utf-8")
    terminal = load_terminal(path)
    save_terminal(terminal, path)
    assert load_terminal(path) == terminal
    assert json.loads(path.read_bytes())["calendar"] == WHOLE["calendar"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b" \n", "is empty"),
        (b'{\n"format": 1,,', "line 2, column 13"),
        (b"[1]", "fields in braces"),
        (b'{"name": "a", "name": "b"}', "name is there twice"),
        ('{"name": "부산"}'.encode("cp949"), "UTF-8"),
        (b"PK\x03\x04\x14\x00\xff\xfe", "not JSON"),
        pytest.param(b"[" * 100_000, "not JSON", id="deep"),
    ],
)
def test_a_damaged_file_is_named(path, content, message):
    path.write_bytes(content)
    assert_refused(path, message)


def test_a_missing_file_and_a_folder(path):
    assert_refused(path, "no such file")
    assert_refused(path.parent, "a folder")
