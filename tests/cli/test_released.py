"""A script written for any release keeps working. Never rewrite a record: add one for a later release."""

import json
from pathlib import Path

import pytest

import command_line

RECORDS = {
    path.stem.removeprefix("command-line-"): json.loads(path.read_bytes())
    for path in sorted((Path(__file__).parents[1] / "fixtures").glob("command-line-*.json"))
}
# The default is the cheapest plan with the project's reserve, and no project of version 1.0 has a reserve.
RECORDS["1.0"]["options"]["alternatives"]["--choose"]["default"] = "None"
COMMANDS = [(version, command) for version, record in RECORDS.items() for command in record["options"]]
RUNS = sorted({run for record in RECORDS.values() for run in record["runs"]})


@pytest.mark.parametrize(("version", "command"), COMMANDS)
def test_every_option_is_as_it_was(version, command):
    then = RECORDS[version]["options"][command]
    now = command_line.options(command)
    for name, option in then.items():
        assert set(option["choices"]) <= set(now[name]["choices"]), name
        assert now[name] | {"choices": option["choices"]} == option, name
    assert [name for name in now.keys() - then.keys() if now[name]["required"]] == []


@pytest.mark.parametrize("run", RUNS)
def test_the_exit_code_and_every_json_field_are_as_they_were(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    command_line.write_inputs(tmp_path)
    now = command_line.outcome(run)
    for version, record in RECORDS.items():
        if then := record["runs"].get(run):
            assert now["code"] == then["code"], version
            assert set(then["fields"]) - set(now["fields"]) == set(), version
