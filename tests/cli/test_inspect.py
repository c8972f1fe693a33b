import json
import subprocess
import sys

import openpyxl
import pytest

from builders import make_terminal
from quayplan.cli.main import main
from quayplan.core.files.terminal_file import save_terminal
from quayplan.core.reading.common.choices import Choices, Match
from quayplan.core.reading.memory import remember
from schedule_forms import HEADER, HERON, TERN, read_lines

AT_OT = TERN.replace(",B,", ",OT,")


@pytest.fixture
def run(tmp_path, capsys, monkeypatch):
    """Gives the exit code, the JSON and standard error."""
    monkeypatch.chdir(tmp_path)
    save_terminal(make_terminal(), tmp_path / "t.json")

    def run(lines, *options, command="inspect"):
        (tmp_path / "week.csv").write_text("\n".join(lines), encoding="utf-8")
        code = main([command, "week.csv", "--json", "-", *options])
        out, err = capsys.readouterr()
        return code, json.loads(out) if out else None, err

    return run


def field(data, name):
    return [call[name] for call in data["calls"]]


def test_the_json(run):
    code, data, err = run([f"{HEADER},In1", f"{HERON},300", f"{TERN.replace('Tern', '')},"])
    assert code == 0 and "Row 3 is left out: There is no vessel name or voyage." in err
    assert data["calls"] == [
        {
            "vessel": "Heron",
            "voyage": "",
            "berth": "A",
            "arrival": "2026-06-29T07:30:00",
            "departure": "2026-06-30T14:00:00",
            "discharge": 100,
            "load": 200,
            "restow": 0,
            "yards": {"In1": 300},
        }
    ]
    assert data["problems"] == [{"row": 3, "message": "There is no vessel name or voyage."}]


def test_guesses_are_listed_and_marked(run, capsys):
    lines = ["Vessel,ETB,ETD,Service,LOA", "Heron,2026-06-29 07:00,2026-06-29 17:00,AX1,300"]
    (call,) = run(lines)[1]["calls"]
    assert (call["berth"], call["berth_assumed"], call["service"], call["length"]) == ("1", True, "AX1", 300)
    for options, count in ((["--estimate-counts"], 350), (["--moves-per-hour", "30"], 150)):
        data = run(lines, *options)[1]
        assert field(data, "load") == [count] and field(data, "counts_estimated") and not data["problems"]
    assert run(lines, "--moves-per-hour", "nan")[0] == 2
    main(["inspect", "week.csv", "--estimate-counts"])
    assert "1 (assumed)" in capsys.readouterr().out


def test_without_json_it_shows_columns_calls_and_totals(run, capsys):
    run([f"{HEADER},Agent", f"{HERON},x"])
    assert main(["inspect", "week.csv"]) == 0
    out = capsys.readouterr().out
    assert all(part in out for part in ("→ Berth", "Not used: Agent", "2026-06-29 07:30", "Discharge: 100"))


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        (["--to", "2026-06-30"], ["Heron", "Tern"]),
        (["--to", "2026-06-30 00:00"], ["Heron"]),
        (["--from", "2026-06-30"], ["Tern"]),
    ],
)
def test_the_date_range(run, options, expected):
    assert field(run([HEADER, HERON, TERN], *options)[1], "vessel") == expected


def test_a_berth_that_the_terminal_lacks(run):
    lines, terminal = [HEADER, HERON, AT_OT], ["--terminal", "t.json"]
    code, plan, err = run(lines, *terminal, "--generations", "1", command="plan")
    assert code == 0 and "Row 3 is left out: The terminal has no berth “OT”." in err and plan["left_out"]
    assert field(run(lines, *terminal, "--map-berth", "OT=B")[1], "berth") == ["A", "B"]
    assert field(run(lines, *terminal, "--add-unknown")[1], "berth") == ["A", "OT"]
    assert "no call that was read has “XX”" in run(lines, *terminal, "--map-berth", "XX=B")[2]


def test_columns_by_header_and_by_letter(run):
    lines = ["x,y,z", "Vessel,Where,Arrival,Departure,Discharge,Load,Boxes", f"{HERON},7"]
    _code, data, _err = run(lines, "--header-row", "2", "--column", "berth=where", "--column", "load=G")
    assert (field(data, "berth"), field(data, "load")) == (["A"], [7])


def test_a_file_that_cannot_be_planned_is_still_listed(run):
    lines = ["Terminal,Vessel,Berth,ETB,ETD", *(f"{site},{HERON.removesuffix(',100,200')}" for site in "NS")]
    code, data, _err = run(lines)
    assert (
        code == 0 and len(data["calls"]) == 2 and [problem["row"] for problem in data["problems"]] == [1, 1]
    )
    code, plan, err = run(lines, "--site", "N", command="plan")
    assert (code, plan) == (2, None) and "no container counts" in err


def test_ambiguous_dates_name_the_option(run):
    lines = [HEADER, "Heron,A,03/04/2026 08:00,03/04/2026 20:00,1,2"]
    code, data, err = run(lines)
    assert (code, data) == (2, None) and "--date-order" in err and "03/04/2026" in err
    assert field(run(lines, "--date-order", "dmy")[1], "arrival") == ["2026-04-03T08:00:00"]


def test_the_windows_choices_count_only_when_asked_for(run):
    remember(read_lines(HEADER, HERON), Choices(berths=(Match("A", "B"),)))
    assert field(run([HEADER, HERON])[1], "berth") == ["A"]
    _code, data, err = run([HEADER, HERON], "--remembered")
    assert field(data, "berth") == ["B"] and "Berth “A” is taken as “B”" in err


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (["--from", "soon"], "--from: “soon”"),
        (["--from", "2027-01-01"], "No call arrives"),
        (["--sheet", "Week"], "no sheet “Week”"),
        (["--site", "North"], "names no sites"),
        (["--header-row", "9"], "no row 9"),
        (["--header-row", "-1"], "--header-row"),
        (["--year", "20"], "--year"),
        (["--column", "berth"], "two names"),
        (["--column", "colour=A"], "no role"),
        (["--column", "berth=ZZ"], "does not name one column"),
        (["--encoding", "runes"], "runes"),
        (["--terminal", "t.json", "--map-berth", "A=Z"], "has no “Z”"),
    ],
)
def test_a_wrong_option_gets_one_message(run, options, said):
    code, data, err = run([HEADER, HERON], *options)
    assert (code, data) == (2, None) and said in err and err.count("\n") == 1


def test_the_template_command(run, tmp_path):
    assert main(["template", "--terminal", "t.json", "--out", "new.xlsx"]) == 0
    assert (tmp_path / "new.xlsx").exists()
    assert main(["template", "--out", "new.csv"]) == 2


def test_reading_a_workbook_loads_no_heavy_library(tmp_path):
    book = openpyxl.Workbook()
    for line in (HEADER, HERON):
        book.active.append(line.split(","))
    book.save(tmp_path / "week.xlsx")
    script = "import sys; from quayplan.cli.main import main; main(sys.argv[1:]); print(*sys.modules)"
    command = [sys.executable, "-c", script, "inspect", tmp_path / "week.xlsx"]
    words = set(subprocess.run(command, capture_output=True, check=True).stdout.split())
    assert b"Heron" in words and not words & {b"numpy", b"xlsxwriter", b"PySide6", b"ssl"}
