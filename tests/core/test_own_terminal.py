import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from builders import make_terminal
from quayplan.core import own_terminal
from quayplan.core.errors import InputError, WriteError
from quayplan.core.files.home import home
from quayplan.core.files.terminal_file import load_terminal
from quayplan.core.model.terminal import Berth, TimeModel
from quayplan.core.own_terminal import (
    choose_terminal,
    chosen_terminal,
    forget_terminal,
    is_sample,
    namesake,
    own_terminals,
    remember_terminal,
    rename_terminal,
)
from quayplan.core.samples import SAMPLES

FORMAT_1 = Path(__file__).parents[1] / "fixtures" / "format1-settings" / "last-terminal.json"


def names():
    return [own.name for own in own_terminals()]


@pytest.fixture
def released():
    home().mkdir()
    shutil.copy(FORMAT_1, home() / "last-terminal.json")
    return load_terminal(FORMAT_1)


def test_several_are_kept_by_name_and_one_is_chosen():
    north, south = (remember_terminal(make_terminal(name=name)) for name in ("North", "../South: 2"))
    assert names() == ["../South: 2", "North"] and chosen_terminal() == south
    choose_terminal(north)
    rename_terminal(north, " 북항 ")
    assert chosen_terminal().terminal == make_terminal(name="북항")
    forget_terminal(north)
    assert names() == ["../South: 2"] and chosen_terminal() is None


def test_a_name_that_is_taken_never_overwrites():
    first = remember_terminal(make_terminal(name="North"))
    second = remember_terminal(make_terminal(name="north", max_cranes_per_vessel=2))
    assert own_terminals() == [first, second] and second.name == "north (2)"
    for name, words in (("NORTH", "already"), (" ", "needs a name")):
        with pytest.raises(InputError, match=words):
            rename_terminal(second, name)
    remember_terminal(replace(first.terminal, currency="KRW"), first)
    assert [(own.name, own.terminal.currency) for own in own_terminals()] == [
        ("North", "KRW"),
        ("north (2)", ""),
    ]


def test_a_projects_terminal_finds_the_one_that_it_is_a_version_of():
    first = remember_terminal(make_terminal())
    second = remember_terminal(make_terminal(max_cranes_per_vessel=2))
    assert namesake(make_terminal(currency="KRW")) == first
    assert namesake(make_terminal(currency="KRW", max_cranes_per_vessel=2)) == second
    assert namesake(make_terminal(name="As it was called")) == first
    assert namesake(make_terminal(name="Another", currency="KRW")) is None
    assert namesake(make_terminal(berths=(Berth("1"), Berth("2")))) is None


def test_a_sample_is_one_under_either_time_model():
    terminals = [load_terminal(sample.terminal_path) for sample in SAMPLES]
    assert all(
        is_sample(replace(terminal, time_model=model)) for terminal in terminals for model in TimeModel
    )
    assert not is_sample(replace(terminals[0], max_cranes_per_vessel=1))


def test_a_damaged_file_costs_only_its_own_terminal():
    remember_terminal(make_terminal(name="Whole"))
    remember_terminal(make_terminal(name="Damaged")).path.write_bytes(b"{")
    assert names() == ["Whole"] and chosen_terminal() is None


def test_the_one_terminal_of_format_1_is_taken_in_once(released):
    remember_terminal(make_terminal())
    assert [own.terminal for own in own_terminals()] == [make_terminal(), released]
    forget_terminal(own_terminals()[1])
    assert names() == ["Paper terminal"]
    assert (home() / "last-terminal.json").read_bytes() == FORMAT_1.read_bytes()


def test_a_format_1_folder_that_cannot_be_written_still_gives_its_terminal(released, monkeypatch):
    def refuse(*_arguments):
        raise WriteError("Read-only.")

    with monkeypatch.context() as patch:
        patch.setattr(own_terminal, "save_terminal", refuse)
        assert own_terminals() == [chosen_terminal()] and chosen_terminal().terminal == released
    assert chosen_terminal().terminal == released and chosen_terminal().path.parent.name == "terminals"
