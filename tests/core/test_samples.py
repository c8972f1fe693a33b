import pytest

from quayplan.core import i18n
from quayplan.core.model.terminal import Equipment
from quayplan.core.samples import SAMPLES
from quayplan.core.solvers.rule_of_thumb import rule_of_thumb

WEEK, STUDY = SAMPLES


@pytest.mark.parametrize(("sample", "calls", "fleets"), [(WEEK, 17, [9, 60, 46]), (STUDY, 20, [9, 30, 24])])
def test_a_sample_loads_whole_and_labels_its_costs(sample, calls, fleets):
    project = sample.load()
    assert (len(project.schedule.calls), project.schedule.left_out) == (calls, ())
    assert [project.terminal.equipment[kind].count for kind in Equipment] == fleets
    assert f"{calls} ships" in sample.description
    assert "assumptions" in sample.description
    assert "assumed costs" in project.terminal.name


def test_the_week_can_be_fully_served():
    assert rule_of_thumb(WEEK.load().case).unserved == 0


def test_the_study_has_work_in_the_six_printed_yards():
    by_yard = STUDY.load().case.containers.sum(axis=0)
    assert by_yard.sum() == 11_139
    assert (by_yard > 0).tolist() == [True] * 6 + [False] * 6
    assert "six of the twelve" in STUDY.description


def test_titles_follow_the_language():
    i18n.set_language("ko")
    assert STUDY.title == "논문의 표 1"
