"""Which terminal is remembered for later schedules."""

from dataclasses import replace

import pytest
from PySide6.QtWidgets import QInputDialog

from builders import make_terminal
from quayplan.core import i18n, own_terminal
from quayplan.core.errors import WriteError
from quayplan.core.instance.fleet_size import with_fleet_count
from quayplan.core.model.terminal import Berth, Equipment
from quayplan.core.own_terminal import chosen_terminal, own_terminals, remember_terminal
from quayplan.core.project.place_edits import change_berth
from quayplan.core.project.project import Project
from quayplan.core.project.project_file import save_project
from quayplan.core.samples import SAMPLES
from quayplan.gui.frame.my_terminals import MyTerminalsDialog


def edit(window, **changes):
    project = window.document.project
    window.document.edit("Edit", replace(project, terminal=replace(project.terminal, **changes)))


def add_crane_as_remedy(window):
    project = window.document.project
    terminal = with_fleet_count(project.terminal, Equipment.QUAY_CRANE, 5)
    window.document.edit("Remedy", replace(project, terminal=terminal), temporary=True)


def remembered():
    return [own.terminal for own in own_terminals()]


@pytest.fixture
def opened(window, planned_file):
    window.open_path(planned_file)
    return window


@pytest.mark.parametrize(
    ("answer", "currency"), [("Don’t save", ""), ("Save", "KRW"), ("Keep only the terminal", "KRW")]
)
def test_an_edit_is_remembered_only_if_it_is_kept(opened, user, answer, currency):
    edit(opened, currency="KRW")
    user.answers.append(answer)
    assert opened.close()
    assert remembered() == [make_terminal(currency=currency)]


def test_a_remedys_crane_is_never_remembered(opened, user, new_window, planned_file):
    add_crane_as_remedy(opened)
    edit(opened, currency="KRW")
    opened.saver.save()
    assert remembered() == [make_terminal(currency="KRW")]
    later = new_window()
    later.open_path(planned_file)
    assert later.document.project.terminal.equipment.quay_crane.count == 5
    edit(later, max_cranes_per_vessel=3)
    user.answers.append("Change my terminal too")
    later.saver.save()
    assert remembered() == [make_terminal(currency="KRW", max_cranes_per_vessel=3)]


@pytest.mark.parametrize(
    ("answer", "currency"), [("Only in this project", ""), ("Change my terminal too", "KRW")]
)
def test_saving_under_another_name_asks_before_it_changes_the_users_terminal(
    opened, user, tmp_path, answer, currency
):
    edit(opened, currency="KRW", other_berths=("OT",))
    user.files.append(tmp_path / "what if.quayplan")
    user.answers.append(answer)
    assert opened.saver.save_as()
    assert remembered() == [make_terminal(currency=currency, other_berths=("OT",))]


def test_a_what_if_stays_one_when_it_is_opened_and_edited_again(opened, user, new_window, tmp_path):
    edit(opened, currency="KRW")
    user.files.append(tmp_path / "what if.quayplan")
    user.answers.extend(["Only in this project"] * 2)
    opened.saver.save_as()
    later = new_window()
    later.open_path(tmp_path / "what if.quayplan")
    edit(later, max_cranes_per_vessel=3)
    later.saver.save()
    assert not user.answers
    assert remembered() == [make_terminal()]


def test_an_edit_that_is_undone_and_saved_is_forgotten(opened):
    edit(opened, currency="KRW")
    opened.saver.save()
    opened.document.undo_stack.undo()
    opened.saver.save()
    assert remembered() == [make_terminal()]


def test_an_old_project_does_not_bring_back_its_old_terminal(window, planned_file):
    remember_terminal(make_terminal(currency="KRW"))
    window.open_path(planned_file)
    window.saver.save()
    assert remembered() == [make_terminal(currency="KRW")]


@pytest.mark.parametrize("rename", [False, True])
def test_the_next_schedule_gets_nothing_that_was_let_go(opened, user, schedule_file, rename):
    add_crane_as_remedy(opened)
    edit(opened, currency="KRW")
    if rename:
        opened.document.edit("Rename", change_berth(opened.document.project, 0, name="Berth A"))
    user.answers.extend(["New project", "Don’t save"])
    user.open(opened, schedule_file)
    assert opened.document.project.terminal == make_terminal()
    assert [call.berth for call in opened.document.project.schedule.calls] == ["A", "B"]
    assert len(user.told) == 2


def test_the_next_schedule_gets_what_was_kept(opened, user, schedule_file):
    edit(opened, currency="KRW")
    user.answers.extend(["New project", "Keep only the terminal"])
    user.open(opened, schedule_file)
    assert opened.document.project.terminal == make_terminal(currency="KRW")


def test_neither_a_sample_nor_an_untouched_starter_is_remembered(window, user, schedule_file, tmp_path):
    for name, start in (
        ("a", lambda: user.open(window, schedule_file)),
        ("b", lambda: window.opener.open_sample(SAMPLES[0])),
    ):
        start()
        user.files.append(tmp_path / name)
        assert window.saver.save()
        window.open_path(tmp_path / f"{name}.quayplan")
    assert remembered() == []


@pytest.mark.parametrize("language", i18n.LANGUAGES)
def test_a_sample_from_another_version_or_language_does_not_displace_the_users_terminal(
    window, tmp_path, language
):
    own = remember_terminal(make_terminal(name="Ours"))
    i18n.set_language(language)
    as_in_format_1 = replace(SAMPLES[0].terminal(), working_rules=None, calendar=())
    i18n.set_language("en")
    save_project(Project(as_in_format_1), tmp_path / "sample.quayplan")
    window.open_path(tmp_path / "sample.quayplan")
    assert window.document.project.terminal == as_in_format_1
    assert own_terminals() == [own] and chosen_terminal() == own


def test_a_renamed_and_changed_terminal_stands_beside_the_first(opened):
    edit(opened, name="South", currency="KRW")
    opened.saver.save()
    edit(opened, name="South quay")
    opened.saver.save()
    assert remembered() == [make_terminal(), make_terminal(name="South quay", currency="KRW")]


def test_the_window_stays_open_if_the_terminal_cannot_be_kept(opened, user, monkeypatch):
    def refuse(*_arguments):
        raise WriteError("Read-only.")

    monkeypatch.setattr(own_terminal, "save_terminal", refuse)
    edit(opened, currency="KRW")
    user.answers.append("Keep only the terminal")
    assert not opened.close()
    assert "cannot be remembered" in user.told[-1]


def test_terminals_are_chosen_renamed_and_removed(new_window, user, monkeypatch, schedule_file):
    assert not new_window().welcome.terminal_button.isVisible()
    remember_terminal(make_terminal(name="North"))
    remember_terminal(make_terminal(name="South", berths=(Berth("S1"),)))
    window = new_window()
    assert "South" in window.welcome.terminal_button.text()
    user.click(window.welcome.terminal_button)
    dialog = window.findChild(MyTerminalsDialog)
    user.answers.append("Remove")
    user.click(dialog.remove_button)
    dialog.table.setCurrentItem(dialog.table.topLevelItem(0))
    monkeypatch.setattr(QInputDialog, "getText", lambda *_arguments, **_more: ("Pier 1", True))
    user.click(dialog.rename_button)
    user.click(dialog.choose_button)
    dialog.reject()
    assert "Pier 1" in window.welcome.terminal_button.text()
    user.open(window, schedule_file)
    assert remembered() == [window.document.project.terminal] == [make_terminal(name="Pier 1")]


def test_another_terminal_is_put_into_the_open_project(opened, user):
    remember_terminal(make_terminal(name="Next year", currency="KRW"))
    opened.menus.commands["my_terminals"].trigger()
    user.click(opened.findChild(MyTerminalsDialog).use_button)
    assert opened.document.project.terminal == chosen_terminal().terminal
    opened.saver.save()
    assert remembered() == [make_terminal(name="Next year", currency="KRW"), make_terminal()]


@pytest.mark.parametrize(("name", "told"), [("Ours", True), ("Paper terminal", False)])
def test_a_project_that_changes_the_terminal_for_new_schedules_says_so(window, planned_file, name, told):
    remember_terminal(make_terminal(name=name, currency="KRW"))
    notices = []
    window.opener.notified.connect(notices.append)
    window.open_path(planned_file)
    assert notices == ["New schedules now use “Paper terminal”"] * told
