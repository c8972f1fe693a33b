from builders import at, make_call, make_case
from quayplan.core.project.project import Project
from quayplan.core.project.schedule_edits import change_call, delete_calls
from quayplan.gui.document import Document


def test_the_selection_stays_on_its_call_and_shift_when_others_come_and_go(qapp):
    case = make_case(make_call(0, 24), make_call(48, 72, vessel="Tern"), make_call(72, 96, vessel="Ibis"))
    document = Document(Project(case.terminal, case.schedule))
    document.select_call(1)
    document.select_period(len(case.periods) - 2)

    def selected():
        now = document.project.case
        return now.calls[document.selected_call].vessel, now.periods[document.selected_period]

    before = selected()
    document.edit("Delete", delete_calls(document.project, [0]))
    assert selected() == before
    document.undo_stack.undo()
    assert selected() == before
    document.edit("Change", change_call(document.project, 1, arrival=at(-24)))
    assert selected() == before
    document.edit("Delete", delete_calls(document.project, [1, 2]))
    assert (document.selected_call, document.selected_period) == (None, None)
