import errno
import json
import signal
import sys
from dataclasses import replace
from datetime import time
from pathlib import Path
from types import SimpleNamespace

import openpyxl
import pytest

from builders import make_terminal
from quayplan.cli import main as entry
from quayplan.cli.main import main
from quayplan.cli.watch import Watch
from quayplan.core.files.home import home
from quayplan.core.files.terminal_file import save_terminal
from quayplan.core.model.crews import Crew, Crews
from quayplan.core.model.terminal import Shift, Yard, YardKind
from quayplan.core.model.working_rules import USUAL_RULES
from quayplan.core.planning import make_plan
from quayplan.core.project.project_file import load_project
from quayplan.core.samples import SAMPLES

HEADER = "Vessel,Berth,Arrival,Departure,Discharge,Load\n"
HERON = "Heron,A,2026-01-05 00:00,2026-01-05 12:00,120,0\n"
TERN = "Tern,B,2026-01-06 00:00,2026-01-06 06:00,0,120\n"
TOO_BIG = HERON.replace("120", "500")


@pytest.fixture
def plan(tmp_path, monkeypatch, capsys):
    """Run `quayplan plan` on the paper terminal, in a folder of its own."""
    monkeypatch.chdir(tmp_path)
    save_terminal(make_terminal(), "terminal.json")

    def run(options="", rows=HERON, source="calls.csv --terminal terminal.json"):
        Path("calls.csv").write_text(HEADER + rows, encoding="utf-8")
        code = main(["plan", *source.split(), "--generations", "3", *options.split()])
        return code, *capsys.readouterr()

    return run


def test_json_on_standard_output_is_all_that_is_there(plan):
    code, out, err = plan("--json -")
    data = json.loads(out)
    assert code == 0
    assert data["status"] in ("optimal", "feasible")
    assert data["allocation"] == {"quay_crane": [[1, 0]], "agv": [[1, 0]], "yard_crane": [[1, 0]]}
    assert [(p["start"], p["end"]) for p in data["periods"]] == [
        ("2026-01-05T00:00:00", "2026-01-05T12:00:00")
    ]
    assert (data["shift_cost"], data["move_cost"], data["unserved"]) == (1800, 2040, 0)
    assert {"lower_bound", "seconds"} <= set(data)
    assert err.startswith("The ship leaves on time.")
    assert "\r" not in err


def test_the_summary_and_the_files(plan):
    code, out, err = plan("--out plan.xlsx --json plan.json --save-project plan.quayplan --seed 5")
    assert (code, err) == (0, "")
    assert out.startswith("The ship leaves on time.\n")
    assert ["Total", "1,800", "2,040", "3,840"] in [line.split() for line in out.splitlines()]
    assert "01-05 First" in openpyxl.load_workbook("plan.xlsx")
    assert json.loads(Path("plan.json").read_bytes())["seed"] == 5
    project = load_project("plan.quayplan")
    assert (project.plan.shift_cost, project.options.seed) == (1800, 5)
    assert not project.is_out_of_date(project.plan)


@pytest.mark.parametrize(
    ("options", "cost"),
    [
        ("", 5400),
        ("--capacity 100", 3600),
        ("--time-model whole_shift", 3600),
        ("--to 2026-01-05", 1800),
        ("--from 2026-01-06", 3600),
    ],
)
def test_options_change_the_case(plan, options, cost):
    assert json.loads(plan(f"--json - {options}", HERON + TERN)[1])["shift_cost"] == cost


def test_a_project_is_planned_with_its_own_settings(plan):
    plan("--save-project a.quayplan --seed 9 --capacity 100", HERON + TERN)
    data = json.loads(plan("--json -", source="a.quayplan")[1])
    assert (data["seed"], data["shift_cost"]) == (9, 3600)
    assert json.loads(plan("--json - --capacity 0", source="a.quayplan")[1])["shift_cost"] == 5400
    code, _out, err = plan("--from 2026-01-06", source="a.quayplan")
    assert code == 2
    assert "planned whole" in err


def test_the_study_s_ga_takes_its_settings_and_a_run_is_recorded_with_its_start(plan):
    plan(
        "--solver ga-classic --population 6 --crossover-rate 0.9 --mutation-rate 0 --save-project a.quayplan"
    )
    plan("--solver exact --from-held --save-project b.quayplan", source="a.quayplan")
    first, second = load_project("b.quayplan").runs
    assert (first.settings.population, first.settings.crossover_rate, first.settings.mutation_rate) == (
        6,
        0.9,
        0,
    )
    assert (second.start_cost, second.origin.started_from) == (first.shift_cost, "ga-classic")
    assert "no plan of these inputs" in plan("--from-held")[2]
    assert "Crossover rate" in plan("--crossover-rate 25")[2]


@pytest.mark.parametrize("name", ["model.lp", "model.mps"])
def test_the_model_is_saved(plan, name):
    assert plan(f"--save-model {name}")[0] == 0
    assert Path(name).read_text(encoding="utf-8").split()[-1].upper() in ("END", "ENDATA")


def test_a_shortfall_is_foreseen_explained_and_remedied(plan):
    code, out, err = plan("--out plan.xlsx --json plan.json --remedies", TOO_BIG)
    assert code == 3
    assert "Heron (Mon 01-05 00:00) cannot be finished" in err
    assert out.startswith("Heron is about 30 minutes late: it is short by 20 containers.")
    assert "Cause: The terminal runs out of quay cranes" in out
    assert "Remedy: Heron leaves 1 hour later" in out
    data = json.loads(Path("plan.json").read_bytes())
    assert (data["status"], data["unserved"]) == ("shortfall", pytest.approx(20))
    assert data["short_calls"] == [{"call": 0, "vessel": "Heron", "voyage": "", "berth": "A", "unserved": 20}]
    assert any("1 hour later" in str(row) for row in openpyxl.load_workbook("plan.xlsx")["Shortfall"].values)


def test_remedies_can_be_declined_and_keep_to_the_time_limit(plan):
    assert "emed" not in plan("--no-remedies", TOO_BIG)[1]
    code, out, _err = plan("--remedies --time-limit 0.001", TOO_BIG)
    assert code == 3
    assert "Remedy:" not in out
    assert "cut short" in out


def test_an_assumed_terminal_and_unusable_rows_are_told(plan):
    code, out, err = plan(rows=HERON + TERN.replace("2026-01-06 06:00", "soon"), source="calls.csv")
    assert code == 0
    assert "Row 3 is left out" in err
    assert "The terminal is assumed" in out
    assert "not planned: row 3." in out


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("missing.csv", "missing.csv"),
        ("empty.csv", "empty"),
        ("damaged.xlsx", "damaged.xlsx"),
        ("terminal.json", "terminal.json"),
        ("calls.csv --terminal calls.csv", "JSON"),
        ("calls.csv --terminal choked.json", "landside"),
        ("calls.csv --time-limit -1", "Time limit"),
        ("calls.csv --time-limit nan", "Time limit"),
        ("calls.csv --reserve 100", "eserve"),
        ("calls.csv --capacity -100", "Capacity"),
        ("calls.csv --from 2030-01-01", "calls.csv"),
        ("calls.csv --json gone/a.json", "folder does not exist"),
        ("calls.csv --json .", "folder"),
        ("calls.csv --json ./calls.csv", "an input"),
        ("calls.csv --terminal terminal.json --json terminal.json", "an input"),
        ("calls.csv --json old.xlsx", "two outputs"),
        ("calls.csv --save-model model.txt", ".lp"),
    ],
)
def test_bad_input_gets_one_message_before_solving_and_touches_nothing(plan, monkeypatch, arguments, cause):
    monkeypatch.setattr(make_plan, "solve", lambda *_a, **_k: pytest.fail("solved"))
    yard = Yard("In1", YardKind.IN, landside_moves_per_hour=99)
    save_terminal(replace(make_terminal(), yards=(yard,)), "choked.json")
    for name, content in {"old.xlsx": b"old", "empty.csv": b"", "damaged.xlsx": b"PK\x03\x04..."}.items():
        Path(name).write_bytes(content)
    before = {path: path.read_bytes() for path in Path().glob("*.*")}
    code, out, err = plan("--out old.xlsx", source=arguments)
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert cause in err
    after = {path: path.read_bytes() for path in Path().glob("*.*")}
    assert after.pop(Path("calls.csv")).decode().split() == (HEADER + HERON).split()
    assert after == before


@pytest.mark.parametrize("solver", ["ga", "ga-classic"])
def test_ctrl_c_keeps_the_best_plan(plan, monkeypatch, solver):
    def interrupt_once(watch, _progress):
        if not watch.should_stop():
            signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(Watch, "on_progress", interrupt_once)
    handler = signal.getsignal(signal.SIGINT)
    files = [str(SAMPLES[0].schedule_path), "--terminal", str(SAMPLES[0].terminal_path)]
    assert main(["plan", *files, "--solver", solver, "--generations", "10000", "--json", "plan.json"]) in (
        0,
        3,
    )
    assert json.loads(Path("plan.json").read_bytes())["ending"] == "stopped"
    assert signal.getsignal(signal.SIGINT) is handler


def test_a_second_ctrl_c_gives_up():
    with Watch() as watch:
        signal.raise_signal(signal.SIGINT)
        assert watch.should_stop()
        with pytest.raises(KeyboardInterrupt):
            signal.raise_signal(signal.SIGINT)


def test_progress_is_one_line_on_a_terminal_and_is_wiped(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "40")
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    with Watch() as watch:
        watch.show(0.5, "교대 비용 1,234,567,890")
    line = "[########        ]  50%  교대 비용 1,2"
    assert capsys.readouterr() == ("", f"\r\r{line}\r{' ' * 38}\r")


def test_json_on_standard_output_reads_the_same_in_any_code_page(plan):
    _code, out, _err = plan("--json - --language ko", TOO_BIG.replace("Heron", "한빛 \N{SHIP}"))
    assert out.isascii()
    assert json.loads(out.encode().decode("cp949"))["short_calls"][0]["vessel"] == "한빛 \N{SHIP}"


def test_crews_and_costs_are_given_against_the_roster(plan):
    crews = Crews(quay_crane=Crew(3), agv=Crew(1))
    save_terminal(
        make_terminal(shifts=(Shift("First", time(0), crews=crews), Shift("Second", time(12)))), "t.json"
    )
    rows = HERON.replace("120", "240") + "Tern,B,2026-01-05 00:00,2026-01-05 06:00,0,0\n"
    data = json.loads(plan("--json -", rows, "calls.csv --terminal t.json")[1])
    assert (data["rostered_cost"], data["extra_cost"], data["shift_cost"]) == (3720, 1080, 4800)
    cranes = {"name": "Quay cranes", "at_work": [2], "rostered": [3], "extra": [0], "standby": [1]}
    cranes |= {"ordered": [None], "late": [0]}
    assert (data["crews"]["quay_crane"], data["crews"]["agv"]["extra"]) == (cranes, [1])
    assert (data["bent"], data["bends"], data["handovers"], data["shortfall_proven"]) == (0, [], [], False)
    assert data["uncounted_calls"] == [{"call": 1, "vessel": "Tern", "voyage": "", "berth": "B"}]
    assert "1 ship has no counts yet" in data["headline"]


def test_the_cranes_are_named_for_the_start_of_each_period(plan):
    cranes = json.loads(plan("--json -", HERON + TERN)[1])["cranes"]
    assert [entry["time"][8:16] for entry in cranes] == ["05T00:00", "05T12:00", "06T00:00"]
    assert [list(map(len, entry["berths"])) for entry in cranes] == [[1, 0], [0, 0], [0, 2]]
    assert {name for entry in cranes for names in entry["berths"] for name in names} <= set("1234")


def test_a_short_run_has_the_risk_only_when_asked(plan):
    _code, out, err = plan("--json -")
    assert (json.loads(out)["risk"], "Stress test" in err) == (None, False)
    _code, out, err = plan("--json - --risk --out plan.xlsx")
    assert 0 <= json.loads(out)["risk"]["held"] <= 1
    assert "Stress test: " in err
    assert any("Stress test: " in str(row) for row in openpyxl.load_workbook("plan.xlsx")["Summary"].values)


def test_start_up_and_naming_come_out_of_the_time_limit(plan, monkeypatch):
    limits, solve = [], make_plan.solve

    def note_limit(case, options, **others):
        limits.append(options.time_limit)
        return solve(case, options, **others)

    monkeypatch.setattr(make_plan, "solve", note_limit)
    monkeypatch.setattr(entry, "time", SimpleNamespace(monotonic=lambda: 100.0))
    monkeypatch.setattr(make_plan, "time", SimpleNamespace(monotonic=lambda: 104.0))
    plan("--json - --time-limit 30")
    assert limits == [pytest.approx(30 - 4 - 0.003)]


def test_no_bound_stands_beside_a_shortfall(plan):
    assert json.loads(plan("--json - --no-remedies", TOO_BIG)[1])["lower_bound"] is None


def test_a_run_gives_the_saving(plan):
    _code, out, err = plan("--json -")
    assert json.loads(out)["rule_of_thumb"]["shift_cost"] >= 1800
    assert "the rule of thumb" in err


def test_the_reserve_mans_more_and_is_kept(plan):
    _code, out, _err = plan("--json - --reserve 20 --save-project a.quayplan")
    assert json.loads(out)["allocation"] == {"quay_crane": [[1, 0]], "agv": [[2, 0]], "yard_crane": [[2, 0]]}
    assert json.loads(plan("--json -", source="a.quayplan")[1])["reserve"] == 20


def test_whole_shifts_say_that_they_ignore_the_rules(plan):
    save_terminal(make_terminal(working_rules=USUAL_RULES, handover_minutes=30), "t.json")
    out = plan("--time-model whole_shift", source="calls.csv --terminal t.json")[1]
    assert "the working rules and hand-overs are ignored" in out


def test_a_failed_output_stops_no_other_and_all_are_accounted_for(plan, monkeypatch):
    swap = Path.replace

    def full_for_the_project(draft, target):
        if target.suffix == ".quayplan":
            raise OSError(errno.ENOSPC, "")
        return swap(draft, target)

    monkeypatch.setattr(Path, "replace", full_for_the_project)
    code, _out, err = plan("--out a.xlsx --save-project b.quayplan --json c.json")
    assert code == 2
    assert "b.quayplan was not saved. The disk is full." in err
    assert err.endswith("Saved a.xlsx\nSaved c.json\n")
    assert Path("a.xlsx").exists() and Path("c.json").exists()


def test_the_model_is_saved_without_the_settings_folder(plan):
    home().write_bytes(b"a file in the way")
    code, _out, _err = plan("--save-model model.lp")
    assert code == 0
    assert "Subject To" in Path("model.lp").read_text(encoding="utf-8")
    assert list(Path().glob(".*")) == []
