"""A settings folder of format 2 must always serve whole. Never rewrite this fixture."""

import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from quayplan.core.files.home import home
from quayplan.core.files.language import saved_language
from quayplan.core.files.terminal_file import load_terminal
from quayplan.core.own_terminal import own_terminals
from quayplan.core.project.project_file import load_project
from quayplan.gui.frame.preferences import saved_theme
from quayplan.gui.settings import recent_files

FIXTURES = Path(__file__).parents[2] / "fixtures"


@pytest.fixture(autouse=True)
def saved_folder(own_settings_in_english):
    shutil.copytree(FIXTURES / "format2-settings", home())


def test_the_preferences_and_both_terminals_hold(qapp):
    assert (saved_language(), saved_theme()) == ("ko", "dark")
    assert [path.name for path in recent_files()] == ["week.quayplan"]
    terminals = [load_terminal(FIXTURES / f"format{number}.terminal.json") for number in (2, 1)]
    assert [own.terminal for own in own_terminals()] == terminals


def test_a_schedule_is_read_with_the_chosen_terminal_and_the_choices_of_before(window, user, tmp_path):
    rows = "Ship,Quay,ETB,ETD,Off,On\nTern,North,2026-01-12 06:00,2026-01-12 20:00,30,40\n"
    (tmp_path / "next.csv").write_text(rows, encoding="utf-8")
    user.open(window, tmp_path / "next.csv")
    project = window.document.project
    assert project.terminal == load_terminal(FIXTURES / "format2.terminal.json")
    assert [(call.berth, call.discharge, call.load) for call in project.schedule.calls] == [("B", 30, 40)]


def test_rules_that_were_declined_are_not_offered_again(window):
    window.open_path(FIXTURES / "format1.quayplan")
    assert window.has_project and window.document.project.terminal.working_rules is None
    assert not window.workspace.rules_offer.isVisible()


def test_unsaved_work_is_offered_back(window, user):
    user.answers.append("Restore")
    window.start(None)
    assert window.document.project == replace(load_project(FIXTURES / "format2.quayplan"), capacity_percent=5)
    assert window.document.path.name == "week.quayplan"
