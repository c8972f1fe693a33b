import pytest

from quayplan.core import i18n
from quayplan.core.files.terminal_file import load_terminal
from quayplan.core.model.terminal import Equipment
from quayplan.core.model.working_rules import USUAL_RULES
from quayplan.core.own_terminal import is_sample
from quayplan.core.project.terminal_findings import terminal_findings
from quayplan.core.samples import SAMPLES
from quayplan.core.solvers.options import SolveOptions
from quayplan.core.solvers.solve import solve

WEEK, STUDY = SAMPLES


@pytest.mark.parametrize(("sample", "calls", "fleets"), [(WEEK, 17, [9, 60, 46]), (STUDY, 20, [9, 30, 24])])
def test_a_sample_loads_whole_and_labels_its_costs(sample, calls, fleets):
    project = sample.load()
    assert (len(project.schedule.calls), project.schedule.left_out) == (calls, ())
    assert [project.terminal.equipment[kind].count for kind in Equipment] == fleets
    assert f"{calls} ships" in sample.description
    assert "assumptions" in sample.description
    assert "assumed costs" in project.terminal.name


def test_the_week_shows_every_feature_and_is_served_with_nothing_bent():
    case = WEEK.load().case
    terminal = case.terminal
    assert (
        terminal.rules == USUAL_RULES
        and terminal.handover_time
        and terminal.calendar
        and terminal.quay_cranes
    )
    assert terminal.start_margin_minutes == terminal.finish_margin_minutes == 60
    assert case.roster.rostered.all() and not terminal_findings(case)
    plan = solve(case, SolveOptions(generations=0))
    assert plan.unserved == plan.bent == 0


def test_the_study_has_work_in_the_six_printed_yards():
    by_yard = STUDY.load().case.containers.sum(axis=0)
    assert by_yard.sum() == 11_139
    assert (by_yard > 0).tolist() == [True] * 6 + [False] * 6
    assert "six of the twelve" in STUDY.description


def test_titles_follow_the_language():
    i18n.set_language("ko")
    assert STUDY.title == "논문의 표 1"


def test_the_week_has_its_names_in_the_users_language_and_is_still_a_sample():
    assert WEEK.terminal() == load_terminal(WEEK.terminal_path)
    i18n.set_language("ko")
    terminal = WEEK.load().terminal
    assert terminal.yard_crane_groups[0].yards == ("수입1", "수출1", "겸용1")
    assert terminal.calendar[-1].shifts == ("야간",)
    assert is_sample(terminal)
    assert STUDY.terminal() == load_terminal(STUDY.terminal_path)
