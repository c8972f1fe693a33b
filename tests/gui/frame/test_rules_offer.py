from builders import make_terminal
from quayplan.core.model.terminal import TimeModel
from quayplan.core.model.working_rules import USUAL_RULES, WorkingRules
from quayplan.core.own_terminal import chosen_terminal
from quayplan.core.project.project import Project
from quayplan.core.project.project_file import load_project
from quayplan.core.samples import SAMPLES


def test_yes_switches_the_rules_on_as_one_edit(window, user, planned_file):
    window.open_path(planned_file)
    offer = window.workspace.rules_offer
    assert not user.told and window.document.project == load_project(planned_file)
    user.click(offer.button)
    assert window.document.project.terminal == make_terminal(working_rules=USUAL_RULES)
    window.saver.save()
    assert chosen_terminal().terminal.working_rules == USUAL_RULES
    window.document.undo_stack.undo()
    assert window.document.project.terminal == make_terminal() and not offer.isVisible()


def test_no_changes_nothing_and_holds_for_that_terminal(new_window, user, planned_file, schedule_file):
    window = new_window()
    window.open_path(planned_file)
    user.click(window.workspace.rules_offer.no_button)
    assert not window.workspace.rules_offer.isVisible() and not window.isWindowModified()
    later = new_window()
    user.open(later, schedule_file)
    assert later.document.project.terminal == make_terminal() and not later.workspace.rules_offer.isVisible()
    later.document.reset(Project(make_terminal(name="Another")))
    assert later.workspace.rules_offer.isVisible()


def test_nothing_is_offered_where_rules_are_settled_or_cannot_apply(window):
    window.show_step("schedule")
    terminals = make_terminal(working_rules=WorkingRules()), make_terminal(time_model=TimeModel.WHOLE_SHIFT)
    for project in (*map(Project, terminals), *(sample.load() for sample in SAMPLES)):
        window.document.reset(project)
        assert not window.workspace.rules_offer.isVisible()
