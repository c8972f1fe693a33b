"""The list of remembered terminals, in which one is chosen, renamed or removed."""

from collections.abc import Callable

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QHBoxLayout, QVBoxLayout, QWidget

from quayplan.core import own_terminal
from quayplan.core.errors import QuayplanError
from quayplan.core.i18n import _
from quayplan.core.model.terminal import Equipment, Terminal
from quayplan.core.own_terminal import OwnTerminal
from quayplan.gui import dialogs
from quayplan.gui.controls import button
from quayplan.gui.frame.terminal_keeper import TerminalKeeper
from quayplan.gui.shortfall.tree import WrappingTree
from quayplan.gui.widgets import label


class MyTerminalsDialog(QDialog):
    """`current` is the open project's terminal, if one is open."""

    wanted_in_project = Signal(object)  # the path of a terminal file

    def __init__(self, keeper: TerminalKeeper, current: Terminal | None, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("My terminals"))
        self._keeper = keeper
        self._rows: list[OwnTerminal | None] = []
        self.table = WrappingTree(self.windowTitle(), [_("For new schedules"), _("Name"), _("Details")])
        self.choose_button = button(_("Use for new schedules"), self._choose)
        self.use_button = button(_("Use in this project"), self._use)
        self.rename_button = button(_("Rename…"), self._rename)
        self.remove_button = button(_("Remove"), self._remove)
        self.keep_button = button(_("Remember this project’s terminal"), lambda: self._keep(current))
        self._lay_out()
        self.use_button.setVisible(current is not None)
        self.keep_button.setVisible(current is not None and not own_terminal.is_sample(current))
        self.table.currentItemChanged.connect(self._enable)
        self.table.itemDoubleClicked.connect(self._choose)
        self._fill()

    def _lay_out(self) -> None:
        close = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        close.rejected.connect(self.reject)
        side, middle, bottom, column = QVBoxLayout(), QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        for each in (self.choose_button, self.use_button, self.rename_button, self.remove_button):
            side.addWidget(each)
        side.addStretch()
        middle.addWidget(self.table, 1)
        middle.addLayout(side)
        bottom.addWidget(self.keep_button)
        bottom.addWidget(close, 1)
        advice = _("A terminal is remembered when you save it, or a project in which you have edited it.")
        column.addWidget(label(advice, "muted", wrap=True))
        column.addLayout(middle, 1)
        column.addLayout(bottom)
        self.resize(min(860, self.screen().availableSize().width() - 40), 340)

    @property
    def _selected(self) -> OwnTerminal | None:
        return self._rows[self.table.currentIndex().row()] if self.table.currentItem() else None

    def _fill(self, select: OwnTerminal | None = None) -> None:
        chosen = own_terminal.chosen_terminal()
        self.table.clear()
        self._rows = [*own_terminal.own_terminals(), None]
        for own in self._rows:
            texts = (
                [own.name, _describe(own.terminal)]
                if own
                else [_("None"), _("Assume one from the schedule.")]
            )
            item = self.table.add_row(["✓" if own == chosen else "", *texts])
            if own == chosen:
                self.table.embolden(item, 0, 1)
            if own == chosen if select is None else own and own.path == select.path:
                self.table.setCurrentItem(item)
        self.table.fit_columns()
        self._enable()

    def _enable(self) -> None:
        for each in (self.use_button, self.rename_button, self.remove_button):
            each.setEnabled(self._selected is not None)

    def _try(self, change: Callable[[], object], select: OwnTerminal | None = None) -> None:
        try:
            change()
        except QuayplanError as error:
            dialogs.show_error(self, str(error))
        self._fill(select)

    def _choose(self) -> None:
        self._try(lambda: self._keeper.choose(self._selected))

    def _use(self) -> None:
        if own := self._selected:
            self.accept()
            self.wanted_in_project.emit(own.path)

    def _keep(self, terminal: Terminal | None) -> None:
        if terminal:
            self._try(lambda: self._keeper.keep_whole(terminal))

    def _rename(self) -> None:
        own = self._selected
        if own and (name := dialogs.ask_text(self, _("Rename"), _("Name"), own.terminal.name)) is not None:
            self._try(lambda: own_terminal.rename_terminal(own, name), own)

    def _remove(self) -> None:
        question = _("Remove “{name}” from your terminals? Projects that were made with it keep their copy.")
        own = self._selected
        if own and dialogs.confirm(self, question.format(name=own.name), _("Remove")):
            self._try(lambda: own_terminal.forget_terminal(own))


def _describe(terminal: Terminal) -> str:
    counts = [(_("Berths"), len(terminal.berths)), (_("Yards"), len(terminal.yards))]
    counts += [(terminal.label(kind), terminal.equipment[kind].count) for kind in Equipment]
    return ", ".join(f"{what} {count:,}" for what, count in counts)
