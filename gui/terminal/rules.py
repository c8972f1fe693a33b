"""The working rules and hand-overs, as sentences with a tick each."""

from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QVBoxLayout, QWidget

from quayplan.core.i18n import _
from quayplan.core.model.terminal import TimeModel
from quayplan.core.model.working_rules import USUAL_HANDOVER_MINUTES, USUAL_RULES, WorkingRules
from quayplan.core.project.rule_edits import change_rules
from quayplan.core.project.terminal_edits import change_terminal
from quayplan.gui.controls import NumberBox, stacked
from quayplan.gui.document import Document
from quayplan.gui.widgets import Banner, label

_HANDOVERS = "handover_minutes"
_USUAL = vars(USUAL_RULES) | {_HANDOVERS: USUAL_HANDOVER_MINUTES}
_SCALE = {"load_lead": 100}  # shown as a percentage
_INDENT = 22  # pixels


class RulesForm(QWidget):
    """`ticks` and `figures` are keyed by the fields of the terminal file."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.ticks: dict[str, QCheckBox] = {}
        self.figures: dict[str, NumberBox] = {}
        self._details: dict[str, QWidget] = {}
        self._last = dict(_USUAL)  # what a rule starts with when it is ticked
        self.ignored = Banner()
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.addWidget(self.ignored)
        self._add_working_rules()
        self._column.addSpacing(14)
        self._add_handovers()
        self._column.addStretch()
        document.replaced.connect(lambda: self._last.update(_USUAL))

    def _add_working_rules(self) -> None:
        self._add_heading(
            _("Working rules"),
            _("A plan bends a rule only where a ship would otherwise leave short, and marks that ship."),
        )
        self._add_rule(
            "most_rise",
            _("Work each ship steadily."),
            self._figure("wait_minutes", _("Work starts within {number} minutes after mooring."), 10_000),
            label(_("It then goes on until the ship is finished."), wrap=True),
            label(
                _("Cranes are added, and later taken off. A ship that has lost one gets none back."),
                wrap=True,
            ),
        )
        self._add_rule(
            "load_lead",
            _("Discharge a ship before loading it."),
            self._figure(
                "load_lead", _("At a change of shift, load is at most {number} % ahead of discharge."), 100
            ),
        )

    def _add_handovers(self) -> None:
        self._add_heading(
            _("Hand-overs"), _("Without them, a gang stays at its berth until the change of shift.")
        )
        self._add_rule(
            _HANDOVERS,
            _("Let gangs go from ship to ship within a shift."),
            self._figure(_HANDOVERS, _("A gang needs {number} minutes to start on the next ship."), 1440),
        )

    def _add_heading(self, title: str, about: str) -> None:
        self._column.addWidget(label(title, "heading"))
        self._column.addWidget(label(about, "muted", wrap=True))

    def _add_rule(self, key: str, sentence: str, *details: QWidget | QHBoxLayout) -> None:
        """A tick, and under it the lines that say what it means."""
        tick = self.ticks[key] = QCheckBox(sentence)
        tick.clicked.connect(lambda on: self._set(key, self._last[key] if on else None))
        self._details[key] = stacked(*details, spacing=6)
        self._details[key].setContentsMargins(_INDENT, 0, 0, 0)
        self._column.addSpacing(6)
        self._column.addWidget(tick)
        self._column.addWidget(self._details[key])

    def _figure(self, key: str, sentence: str, most: float) -> QHBoxLayout:
        """A sentence with a field in place of its `{number}`, and the usual value after it."""
        scale = _SCALE.get(key, 1)
        usual = _("Usual: {value}.").format(value=f"{_USUAL[key] * scale:g}")
        box = self.figures[key] = NumberBox(0, most)
        box.setAccessibleName(sentence.format(number="…"))
        box.setAccessibleDescription(usual)
        box.valueChanged.connect(lambda value: self._set(key, round(value / scale, 6)))
        before, _number, after = sentence.partition("{number}")
        line = QHBoxLayout()
        for part in (label(before.strip()), box, label(after.strip()), label(usual, "muted")):
            line.addWidget(part)
        line.addStretch()
        return line

    def _set(self, key: str, value: float | None) -> None:
        change = change_terminal if key == _HANDOVERS else change_rules
        self._document.edit(_("Change rules"), change(self._document.project, **{key: value}))

    def refresh(self) -> None:
        terminal = self._document.project.terminal
        rules = terminal.working_rules or WorkingRules()
        values = vars(rules) | {_HANDOVERS: terminal.handover_minutes}
        if rules.most_rise is None:
            values["wait_minutes"] = rules.wait_minutes or None
        self._last.update((key, value) for key, value in values.items() if value is not None)
        for key, box in self.figures.items():
            box.show_value(self._last[key] * _SCALE.get(key, 1))
        for key, tick in self.ticks.items():
            tick.setChecked(values[key] is not None)
            self._details[key].setEnabled(values[key] is not None)
        if terminal.time_model == TimeModel.WHOLE_SHIFT:
            text = _("The working time is set to whole shifts, so plans ignore the rules and hand-overs.")
            self.ignored.show_message(text, "warning", _("Use real hours"), self._use_real_hours)
        else:
            self.ignored.hide()

    def _use_real_hours(self) -> None:
        changed = change_terminal(self._document.project, time_model=TimeModel.CLOCK)
        self._document.edit(_("Change terminal"), changed)
