from dataclasses import replace
from pathlib import Path

from quayplan.core.instance.ships import ship_instance_of
from quayplan.core.model.plan import Origin
from quayplan.core.project.project_file import load_project
from quayplan.core.solvers.by_ship.plans import plan_of
from quayplan.core.solvers.by_ship.thumb import thumb_spans

FIXTURES = Path(__file__).parents[2] / "fixtures"
SAVED = FIXTURES / "format2-rules.quayplan"


def test_it_is_said_once_that_the_next_plan_is_by_ship(window, user):
    project = replace(load_project(SAVED), pins=(), handover_pins=())
    notice = window.workspace.by_ship_notice
    window.document.reset(project)
    assert not notice.isHidden() and "made by ship" in notice.text()
    notice.button.click()
    window.document.reset(project)
    assert notice.isHidden()


def test_pins_that_cannot_be_kept_are_told_of_until_there_is_a_plan_by_ship(window, user):
    window.open_path(SAVED)
    notice = window.workspace.by_ship_notice
    assert notice.isVisible() and "is not kept" in notice.text()
    project = window.document.project
    plan = plan_of(project.case, thumb_spans(ship_instance_of(project.case)), Origin())
    window.document.edit("Plan", replace(project, plan=plan))
    assert notice.isHidden()


def test_nothing_is_said_of_a_terminal_that_is_planned_by_berth(window, user):
    window.open_path(FIXTURES / "format1.quayplan")
    assert window.workspace.by_ship_notice.isHidden()
