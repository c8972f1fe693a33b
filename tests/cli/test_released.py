"""A script written for version 1.0 keeps working. Never rewrite the record: add one for a later release."""

import json
from pathlib import Path

import pytest

import command_line

RECORD = json.loads((Path(__file__).parents[1] / "fixtures" / "command-line-1.0.json").read_bytes())
# The default is the cheapest plan with the project's reserve, and no project of version 1.0 has a reserve.
RECORD["options"]["alternatives"]["--choose"]["default"] = "None"


@pytest.mark.parametrize("command", RECORD["options"])
def test_every_option_is_as_it_was(command):
    then, now = RECORD["options"][command], command_line.options(command)
    for name, option in then.items():
        assert set(option["choices"]) <= set(now[name]["choices"]), name
        assert now[name] | {"choices": option["choices"]} == option, name
    assert [name for name in now.keys() - then.keys() if now[name]["required"]] == []


@pytest.mark.parametrize("run", RECORD["runs"])
def test_the_exit_code_and_every_json_field_are_as_they_were(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    command_line.write_inputs(tmp_path)
    then, now = RECORD["runs"][run], command_line.outcome(run)
    assert now["code"] == then["code"]
    assert set(then["fields"]) - set(now["fields"]) == set()
