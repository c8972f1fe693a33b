"""The working rules and hand-overs, as sentences with a tick each."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QVBoxLayout, QWidget

from quayplan.core.i18n import _
from quayplan.core.model.terminal import TimeModel
from quayplan.core.model.working_rules import USUAL_RULES, WorkingRules
from quayplan.core.project.rule_edits import USUAL_HANDOVER_MINUTES, change_rules
from quayplan.core.project.terminal_edits import change_terminal
from quayplan.gui.controls import NumberBox
from quayplan.gui.document import Document
from quayplan.gui.widgets import Banner, label

_HANDOVERS = "handover_minutes"
_USUAL = vars(USUAL_RULES) | {_HANDOVERS: USUAL_HANDOVER_MINUTES}
_SCALE = {"load_lead": 100}  # shown as a percentage
_INDENT = 22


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
        self._column.setContentsMargins(0, 8, 8, 4)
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
        steady = self._add_tick(
            "most_rise", _("Start each ship on arrival, and keep it working until it is finished.")
        )
        steady(
            "most_rise", _("Its pace in a shift is at most {number} times that in the shift before."), 1, 1000
        )
        wait = _("A ship with {number} minutes or less to work before a change of shift may wait for it.")
        steady("wait_minutes", wait, 0, 10_000)
        lead = self._add_tick("load_lead", _("Discharge a ship before loading it."))
        lead(
            "load_lead",
            _("At the end of a shift, the load is at most {number} % further on than the discharge."),
            0,
            100,
        )

    def _add_handovers(self) -> None:
        self._add_heading(
            _("Hand-overs"), _("Without them, a crane stays at its berth until the change of shift.")
        )
        sentence = _("Within a shift, let cranes go to the next berth when a ship's work ends or begins.")
        lost = _("A crane that is handed over does no work for {number} minutes.")
        self._add_tick(_HANDOVERS, sentence)(_HANDOVERS, lost, 0, 1440)

    def _add_heading(self, title: str, about: str) -> None:
        self._column.addWidget(label(title, "heading"))
        self._column.addWidget(label(about, "muted", wrap=True))

    def _add_tick(self, key: str, sentence: str) -> Callable[[str, str, float, float], None]:
        """Gives a function that adds a sentence with a figure under the tick."""
        tick = self.ticks[key] = QCheckBox(sentence)
        tick.clicked.connect(lambda on: self._set(key, self._last[key] if on else None))
        details = self._details[key] = QWidget()
        lines = QVBoxLayout(details)
        lines.setContentsMargins(_INDENT, 0, 0, 0)
        self._column.addSpacing(6)
        self._column.addWidget(tick)
        self._column.addWidget(details)
        return partial(self._add_figure, lines)

    def _add_figure(self, lines: QVBoxLayout, key: str, sentence: str, least: float, most: float) -> None:
        box = self.figures[key] = NumberBox(least, most)
        box.setAccessibleName(sentence.format(number="…"))
        box.valueChanged.connect(lambda value: self._set(key, round(value / _SCALE.get(key, 1), 6)))
        before, _number, after = sentence.partition("{number}")
        line = QHBoxLayout()
        for part in (label(before.strip()), box, label(after.strip())):
            line.addWidget(part)
        line.addStretch()
        lines.addLayout(line)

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
