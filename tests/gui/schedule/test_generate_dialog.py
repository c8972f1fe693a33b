from quayplan.gui.document import Document
from quayplan.gui.schedule.generate_dialog import GenerateDialog, generate_into
from replanning import planned


def test_generating_replaces_the_schedule_in_one_edit(qtbot, monkeypatch):
    def answer(fill):
        def run(dialog):
            fill(dialog)
            dialog.accept_button.click()
            return dialog.result()

        monkeypatch.setattr(GenerateDialog, "exec", run)

    document = Document(planned())
    answer(lambda dialog: dialog.settings["load_percent"].setValue(90))
    assert not generate_into(document, None)
    answer(lambda dialog: dialog.days.setValue(3))
    assert generate_into(document, None)
    assert document.project.schedule.calls[0].vessel == "Ship 1"
    assert (document.project.plan, document.undo_stack.count()) == (None, 1)
