"""Where each of the file's berths and yards goes in the terminal."""

from PySide6.QtCore import Signal, SignalInstance
from PySide6.QtWidgets import QCheckBox, QGridLayout, QScrollArea, QVBoxLayout, QWidget

from quayplan.core.i18n import _
from quayplan.core.model.terminal import Terminal
from quayplan.core.reading.common.choices import Match
from quayplan.core.reading.reading import Reading
from quayplan.gui.importing.tables import Picker
from quayplan.gui.widgets import label, plain_caption

_PER_ROW = 3
_MOST = 90  # more than any terminal has: the wrong column was chosen


class PlacesView(QScrollArea):
    berth_chosen = Signal(object)  # Match
    yard_chosen = Signal(object)

    def __init__(self, terminal: Terminal | None, use_terminal: bool) -> None:
        super().__init__(widgetResizable=True)
        self._terminal = terminal
        self._shown: object = None
        self.berths: dict[str, Picker] = {}
        self.yards: dict[str, Picker] = {}
        name = terminal.name if terminal else ""
        caption = (
            _("Use the terminal “{name}”").format(name=name[:60]) if name else _("Use the current terminal")
        )
        self.use_terminal = QCheckBox(plain_caption(caption))
        self.use_terminal.setChecked(use_terminal and terminal is not None)
        self._starter = label(
            _("A starter terminal is built from the file. You can edit it afterwards."), "muted"
        )
        self._grid = QWidget()
        content = QWidget()
        self._column = QVBoxLayout(content)
        self.setWidget(content)
        for widget in (self.use_terminal, self._starter, self._grid):
            self._column.addWidget(widget)
        self._column.addStretch()
        self.use_terminal.setVisible(terminal is not None)

    @property
    def terminal(self) -> Terminal | None:
        return self._terminal if self.use_terminal.isChecked() else None

    def show_reading(self, reading: Reading) -> None:
        terminal = self.terminal
        self._starter.setVisible(terminal is None)
        berths, yards = reading.berths[:_MOST], reading.yards[:_MOST]
        names = ([match.name for match in berths], [match.name for match in yards])
        if names != self._shown:  # else the drop-down in use keeps the keyboard
            self._shown = names
            self._rebuild(*names)
        for matches, pickers, known, new_caption in (
            (berths, self.berths, terminal.berth_names if terminal else names[0], _("New: ask me next")),
            (yards, self.yards, terminal.yard_names if terminal else names[1], _("Add to the terminal")),
        ):
            for match in matches:
                new = [] if match.name in known else [(new_caption, match.name)]
                options = [*((name, name) for name in known), *new, (_("Leave its calls out"), None)]
                pickers[match.name].offer(options, match.target)

    def _rebuild(self, berths: list[str], yards: list[str]) -> None:
        old, self._grid = self._grid, QWidget()
        self._column.replaceWidget(old, self._grid)
        old.hide()
        old.deleteLater()
        grid = QGridLayout(self._grid)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setColumnStretch(3 * _PER_ROW, 1)
        self.berths = self._add(grid, berths, _("Berth {name}"), self.berth_chosen)
        self.yards = self._add(grid, yards, _("Yard {name}"), self.yard_chosen)

    def _add(
        self, grid: QGridLayout, names: list[str], caption: str, chosen: SignalInstance
    ) -> dict[str, Picker]:
        pickers, top = {}, grid.rowCount()
        for place, name in enumerate(names):
            row, column = top + place // _PER_ROW, 3 * (place % _PER_ROW)
            picker = pickers[name] = Picker()
            picker.setFixedWidth(160)
            picker.setAccessibleName(caption.format(name=name))
            picker.activated.connect(lambda _index, n=name, p=picker: chosen.emit(Match(n, p.value)))
            grid.addWidget(label(caption.format(name=name[:24]) + " →"), row, column)
            grid.addWidget(picker, row, column + 1)
            grid.setColumnMinimumWidth(column + 2, 12)
        return pickers
