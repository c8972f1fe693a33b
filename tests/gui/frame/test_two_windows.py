"""No window undoes what another has saved, unless the user says so."""

import json
import os
from dataclasses import replace

import pytest

from builders import make_terminal
from quayplan.core.files.on_disk import SeenFile
from quayplan.core.files.terminal_file import load_terminal, save_terminal
from quayplan.core.own_terminal import own_terminals, remember_terminal, rename_terminal
from quayplan.core.project.project_file import load_project, save_project
from quayplan.core.project.recovery import RecoveryCopy


def set_capacity(window, percent):
    window.document.edit("Capacity", replace(window.document.project, capacity_percent=percent))


def edit_terminal(window, **changes):
    project = window.document.project
    window.document.edit("Edit", replace(project, terminal=replace(project.terminal, **changes)))


def capacities(folder):
    return {path.stem: load_project(path).capacity_percent for path in folder.glob("*.quayplan")}


@pytest.fixture
def overtaken(new_window, planned_file):
    """A window with 20 % unsaved, whose file another window has saved with 10 %."""
    windows = [new_window(), new_window()]
    for window, percent in zip(windows, (10, 20), strict=True):
        window.open_path(planned_file)
        set_capacity(window, percent)
    assert windows[0].saver.save()
    return windows[1]


@pytest.mark.parametrize(
    ("answer", "on_disk"),
    [("Save a copy…", {"week": 10, "mine": 20}), ("Replace", {"week": 20}), ("Cancel", {"week": 10})],
)
def test_the_second_save_asks(overtaken, user, tmp_path, answer, on_disk):
    user.answers.append(answer)
    user.files.append(tmp_path / "mine")
    overtaken.saver.save()
    assert "“week.quayplan” has been changed" in user.told[0]
    assert capacities(tmp_path) == on_disk
    assert overtaken.isWindowModified() == (answer == "Cancel")


def test_it_asks_once_and_later_saves_go_to_the_copy(overtaken, user, tmp_path):
    user.answers.append("Save a copy…")
    user.files.append(tmp_path / "mine")
    overtaken.saver.save()
    set_capacity(overtaken, 30)
    overtaken.saver.save()
    assert len(user.told) == 1
    assert capacities(tmp_path) == {"week": 10, "mine": 30}


def test_save_as_and_closing_ask_too(overtaken, user, planned_file):
    user.files.append(planned_file)
    user.answers.extend(["Cancel", "Save", "Cancel"])
    assert not overtaken.saver.save_as()
    assert not overtaken.close()
    assert capacities(planned_file.parent) == {"week": 10}


@pytest.mark.parametrize("saved_since", [False, True])
@pytest.mark.parametrize("from_version_1", [False, True])
def test_restored_work_does_not_replace_a_later_save(window, user, planned_file, saved_since, from_version_1):
    project = load_project(planned_file)
    copy = RecoveryCopy.new()
    copy.write(replace(project, capacity_percent=20), SeenFile.now(planned_file))
    if from_version_1:
        copy.path.with_suffix(".origin").write_text(json.dumps(str(planned_file)), encoding="utf-8")
    if saved_since:
        save_project(replace(project, capacity_percent=10), planned_file)
        os.utime(copy.path.with_suffix(".origin"), (1e9, 1e9))
    user.answers.extend(["Restore", "Cancel"])
    window.start(None)
    assert ("has been saved since" in user.told[0]) == saved_since
    window.saver.save()
    assert capacities(planned_file.parent) == {"week": 10 if saved_since else 20}


@pytest.fixture
def two_on_one_terminal(new_window, planned_file):
    """Two projects of one remembered terminal. The first has changed its currency, and is saved."""
    other_file = planned_file.with_stem("other")
    other_file.write_bytes(planned_file.read_bytes())
    first = new_window()
    second = new_window()
    first.open_path(planned_file)
    second.open_path(other_file)
    edit_terminal(first, currency="KRW")
    first.saver.save()
    return second


def test_edits_of_different_figures_are_both_remembered(two_on_one_terminal, user):
    edit_terminal(two_on_one_terminal, start_margin_minutes=45)
    two_on_one_terminal.saver.save()
    assert user.told == []
    assert [own.terminal for own in own_terminals()] == [
        make_terminal(currency="KRW", start_margin_minutes=45)
    ]


@pytest.mark.parametrize(
    ("answer", "currencies"), [("Keep both", ["KRW", "USD"]), ("Replace", ["USD"]), ("Cancel", ["KRW"])]
)
def test_edits_of_the_same_figure_raise_a_question(two_on_one_terminal, user, answer, currencies):
    edit_terminal(two_on_one_terminal, currency="USD")
    user.answers.append(answer)
    two_on_one_terminal.saver.save()
    assert [own.terminal.currency for own in own_terminals()] == currencies


def test_remembering_a_whole_terminal_asks_too(two_on_one_terminal, user):
    user.answers.append("Cancel")
    two_on_one_terminal.keeper.keep_whole(two_on_one_terminal.document.project.terminal)
    assert [own.terminal.currency for own in own_terminals()] == ["KRW"]


def test_restored_work_does_not_bring_back_an_older_terminal(window, user, planned_file):
    RecoveryCopy.new().write(load_project(planned_file), SeenFile.now(planned_file))
    remember_terminal(make_terminal(currency="KRW"))
    user.answers.extend(["Restore", "Keep both"])
    window.start(None)
    window.saver.save()
    assert [own.terminal.currency for own in own_terminals()] == ["KRW", ""]


def test_renaming_keeps_what_was_saved_since_the_list_was_shown():
    listed = remember_terminal(make_terminal())
    remember_terminal(make_terminal(currency="KRW"), listed)
    rename_terminal(listed, "North")
    assert [own.terminal for own in own_terminals()] == [make_terminal(name="North", currency="KRW")]


def test_a_shared_terminal_file_is_not_replaced_in_silence(window, user, planned_file, tmp_path):
    shared = tmp_path / "terminal.json"
    save_terminal(make_terminal(), shared)
    window.open_path(planned_file)
    window.workspace.terminal_page.open_terminal(shared)
    save_terminal(make_terminal(currency="KRW"), shared)
    user.files.append(shared)
    user.answers.append("Cancel")
    window.workspace.terminal_page.save_terminal()
    assert load_terminal(shared).currency == "KRW"
