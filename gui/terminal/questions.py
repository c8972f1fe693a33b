"""Where work goes, when a berth, yard or group is removed or is missing."""

from collections.abc import Sequence
from dataclasses import dataclass

from PySide6.QtWidgets import QComboBox, QDialog, QFormLayout, QPushButton, QVBoxLayout, QWidget

from quayplan.core.i18n import _
from quayplan.core.model.names import yard_kind
from quayplan.core.project import place_edits
from quayplan.core.project.project import Project
from quayplan.gui.controls import dialog_buttons, scrolling
from quayplan.gui.widgets import label


@dataclass(frozen=True)
class Question:
    """One thing that needs a new place, and the places that it could have."""

    subject: str
    answers: Sequence[tuple[str | None, str]]  # (name, how it is offered); the first is the default


class WhereDialog(QDialog):
    """Asks several questions at once, each with a list to choose from."""

    def __init__(self, parent: QWidget, text: str, questions: Sequence[Question], yes_text: str) -> None:
        super().__init__(parent)
        self.setWindowTitle("Quayplan")
        self.setMinimumWidth(440)
        self.text = label(text, wrap=True)
        self.boxes: list[QComboBox] = []
        body = QWidget()
        form = QFormLayout(body)
        form.setContentsMargins(0, 4, 0, 4)
        for question in questions:
            box = QComboBox()
            box.setAccessibleName(question.subject)
            box.addItems([offer for _name, offer in question.answers])
            form.addRow(label(question.subject), box)
            self.boxes.append(box)
        area = scrolling(body)
        area.setFixedHeight(min(body.sizeHint().height(), 280))
        self.yes = QPushButton(yes_text)
        column = QVBoxLayout(self)
        for widget in (self.text, area, dialog_buttons(self, self.yes)):
            column.addWidget(widget)
        self.boxes[0].setFocus()


def ask_where(
    parent: QWidget, text: str, questions: Sequence[Question], yes_text: str
) -> list[str | None] | None:
    """The answers, or `None` for Cancel."""
    dialog = WhereDialog(parent, text, questions, yes_text)
    accepted = dialog.exec()
    answers = [q.answers[box.currentIndex()][0] for q, box in zip(questions, dialog.boxes, strict=True)]
    dialog.deleteLater()
    return answers if accepted else None


def match_places(parent: QWidget, project: Project) -> Project | None:
    """Settle the berths and yards that the schedule uses and the terminal lacks. `None` for Cancel."""
    berths, yards = place_edits.unknown_berths(project), place_edits.unknown_yards(project)
    if not berths and not yards:
        return project

    def question(subject: str, name: str, names: Sequence[str]) -> Question:
        known = [(other, _("Use {name}").format(name=other)) for other in names]
        return Question(subject.format(name=name), [(None, _("Add it to the terminal")), *known])

    questions = [question(_("Berth {name}"), name, project.terminal.berth_names) for name in berths]
    questions += [question(_("Yard {name}"), name, project.terminal.yard_names) for name in yards]
    text = _(
        "The schedule uses berths or yards that this terminal does not have. Where should their work go?"
    )
    answers = ask_where(parent, text, questions, _("Apply"))
    if answers is None:
        return None
    for name, heir in zip(berths, answers, strict=False):
        project = (
            place_edits.send_calls(project, name, heir) if heir else place_edits.add_berth(project, name)
        )
    for name, heir in zip(yards, answers[len(berths) :], strict=True):
        if heirs := [yard for yard in project.terminal.yards if yard.name == heir]:
            project = place_edits.send_containers(project, name, heirs)
        else:
            project = place_edits.add_yard(project, yard_kind(name), name)
    return project
