"""A settings folder that version 1.0 wrote must always serve whole. Never rewrite this fixture."""

import shutil
from pathlib import Path

import pytest

from quayplan.core.files.home import home
from quayplan.core.files.language import saved_language
from quayplan.core.files.terminal_file import load_terminal
from quayplan.core.own_terminal import own_terminals
from quayplan.gui.frame.preferences import saved_theme
from quayplan.gui.settings import recent_files

FIXTURES = Path(__file__).parents[2] / "fixtures"


@pytest.fixture(autouse=True)
def released_folder(own_settings_in_english):
    shutil.copytree(FIXTURES / "format1-settings", home())


def test_the_preferences_hold(window):
    assert (saved_language(), saved_theme()) == ("ko", "dark")
    assert [path.name for path in recent_files()] == ["week.quayplan", "선석 배정.xlsx"]
    assert len(window.welcome.recent_buttons) == 2


def test_a_schedule_is_read_with_the_terminal_and_the_choices_of_before(window, user, tmp_path):
    rows = "Ship,Quay,ETB,ETD,Off,On\nTern,North,2026-01-12 06:00,2026-01-12 20:00,30,40\n"
    (tmp_path / "next.csv").write_text(rows, encoding="utf-8")
    user.open(window, tmp_path / "next.csv")
    project, terminal = window.document.project, load_terminal(FIXTURES / "format1.terminal.json")
    assert project.terminal == terminal and [own.terminal for own in own_terminals()] == [terminal]
    assert [(call.berth, call.discharge, call.load) for call in project.schedule.calls] == [("B", 30, 40)]
    assert window.workspace.rules_offer.isVisible()


def test_unsaved_work_is_offered_back(window, user):
    user.answers.append("Restore")
    window.start(None)
    assert window.document.project.capacity_percent == 5 and window.document.path.name == "week.quayplan"
    assert window.document.project.plan.allocation[2, 3] == 4
