"""Asks what each berth is that a schedule names and the terminal lacks."""

from collections.abc import Sequence
from dataclasses import replace
from enum import Enum, auto

from PySide6.QtWidgets import QDialog, QFormLayout, QPushButton, QVBoxLayout, QWidget

from quayplan.core import text
from quayplan.core.i18n import _, ngettext
from quayplan.core.model.new_berths import cranes_beside, limits_reach, place_of, with_berth, with_other_berth
from quayplan.core.model.schedule import Call
from quayplan.core.model.terminal import Berth, Terminal
from quayplan.core.reading.common.choices import Choices, Match
from quayplan.core.reading.reading import Reading
from quayplan.gui.controls import dialog_buttons, scrolling, stacked
from quayplan.gui.importing.tables import Picker
from quayplan.gui.widgets import label, shortened

_NAME_DIGITS = 24  # the width to which a name is cut


class Answer(Enum):
    """What a new berth is, where it is not another name for one of the terminal's."""

    NOT_OURS = auto()
    REACHED = auto()
    OUT_OF_REACH = auto()


def new_berths(reading: Reading, terminal: Terminal | None) -> list[str]:
    """Those at which the file has calls, and which reading it for `terminal` has added."""
    if terminal is None:
        return []
    added = set(reading.terminal.berth_names) - set(terminal.berth_names)
    return [match.name for match in reading.berths if match.name in added]


class NewBerthsDialog(QDialog):
    """A choice for each berth. Only for a terminal that was itself assumed is one made beforehand."""

    def __init__(self, reading: Reading, terminal: Terminal, parent: QWidget) -> None:
        super().__init__(parent)
        self._terminal = terminal
        self.setWindowTitle(_("New berths"))
        self.accept_button = QPushButton(_("Continue"))
        self.pickers: dict[str, Picker] = {}
        rows = QWidget()
        form = QFormLayout(rows)
        for name in new_berths(reading, terminal):
            picker = self.pickers[name] = Picker()
            picker.setAccessibleName(_("Berth {name}").format(name=name))
            picker.setPlaceholderText(_("Choose what it is"))
            picker.offer(self._options(name), Answer.REACHED if terminal.assumed else None)
            picker.currentIndexChanged.connect(self._enable)
            calls = [call for call in reading.schedule.calls if call.berth == name]
            caption = label(shortened(name, self, _NAME_DIGITS), "heading")
            form.addRow(caption, stacked(picker, label(_describe(calls), "muted", wrap=True)))
        question = ngettext(
            "The file has calls at a berth that your terminal does not have. What is it?",
            "The file has calls at berths that your terminal does not have. What are they?",
            len(self.pickers),
        )
        column = QVBoxLayout(self)
        column.addWidget(label(question, wrap=True))
        column.addWidget(scrolling(rows), 1)
        column.addWidget(dialog_buttons(self, self.accept_button))
        self.resize(640, min(130 + 64 * len(self.pickers), 520))
        self._enable()

    def answered(self, choices: Choices) -> tuple[Terminal, Choices]:
        """The terminal and the choices with which to read the file again."""
        terminal = self._terminal
        matches = [match for match in choices.berths if match.name not in self.pickers]
        for name, picker in self.pickers.items():
            if picker.value is Answer.NOT_OURS:
                terminal = with_other_berth(terminal, name)
            elif isinstance(picker.value, Answer):
                terminal = with_berth(terminal, Berth(name), reached=picker.value is Answer.REACHED)
            else:
                matches.append(Match(name, picker.value))
        return terminal, replace(choices, berths=tuple(matches))

    def _options(self, berth: str) -> list[tuple[str, Answer | str]]:
        terminal = self._terminal
        names = [shortened(name, self, _NAME_DIGITS) for name in terminal.berth_names]
        options: list[tuple[str, Answer | str]] = [
            (_("Not ours: leave its calls out, now and in later files"), Answer.NOT_OURS)
        ]
        place = place_of(terminal, berth)
        end = names[max(place - 1, 0)]
        if 0 < place < len(names):
            caption = _("Ours, between {first} and {second}")
            options.append((caption.format(first=end, second=names[place]), Answer.REACHED))
        elif not limits_reach(terminal):
            options.append((_("Ours, beyond {berth}").format(berth=end), Answer.REACHED))
        else:
            if cranes := cranes_beside(terminal, berth):
                span = " – ".join(dict.fromkeys((cranes[0], cranes[-1])))
                caption = _("Ours, beyond {berth}: extend the reach of {cranes} to it")
                options.append((caption.format(berth=end, cranes=span), Answer.REACHED))
            caption = _("Ours, beyond {berth}: I will say which cranes reach it")
            options.append((caption.format(berth=end), Answer.OUT_OF_REACH))
        for shown, name in zip(names, terminal.berth_names, strict=True):
            options.append((_("Another name for {berth}").format(berth=shown), name))
        return options

    def _enable(self) -> None:
        self.accept_button.setEnabled(all(picker.value is not None for picker in self.pickers.values()))


def _describe(calls: Sequence[Call]) -> str:
    first = min(calls, key=lambda call: call.arrival)
    message = ngettext("{count} call: {vessel}, {time}", "{count} calls, from {vessel}, {time}", len(calls))
    return message.format(count=len(calls), vessel=first.label, time=text.day_and_time(first.arrival))
