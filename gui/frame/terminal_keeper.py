"""Passes on to the remembered terminal what the user keeps of the open project's, and nothing else."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from quayplan.core import own_terminal
from quayplan.core.errors import WriteError
from quayplan.core.i18n import _
from quayplan.core.model.new_berths import with_other_berth
from quayplan.core.model.terminal import Terminal
from quayplan.core.own_terminal import OwnTerminal
from quayplan.core.project.carry_over import carry_over
from quayplan.gui import dialogs
from quayplan.gui.document import Document

_log = logging.getLogger(__name__)


class TerminalKeeper(QObject):
    """Only edits are passed on. So saving last month's project does not bring back last month's terminal."""

    failed = Signal(str)
    remembered = Signal()

    def __init__(self, document: Document, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        self._document = document
        self._file: Path | None = None  # of the remembered terminal that the project's is a version of
        self._known: Terminal | None = None  # what that file held when this window last took or wrote it
        self._kept: Terminal | None = document.project.terminal  # `lasting`, when it last had no news
        self._unwritten: Terminal | None = None  # kept, but the settings folder would not take it
        document.replaced.connect(self.start_afresh)

    @property
    def lasting(self) -> Terminal:
        """The project's terminal, less what remedies and other temporary edits have done to it."""
        terminal = self._document.project.terminal
        for before, after in reversed(list(self._document.temporary_terminal_edits())):
            terminal = carry_over(after, before, terminal, overrule=False)
        return terminal

    @property
    def has_changes(self) -> bool:
        """Whether there are edits that the remembered terminal lacks."""
        return (terminal := self.lasting) != self._kept and not own_terminal.is_sample(terminal)

    def for_new_schedule(self) -> Terminal | None:
        """The user's chosen terminal. With none, one is assumed from the schedule."""
        chosen = own_terminal.chosen_terminal()
        return self._unwritten or (chosen.terminal if chosen else None)

    def is_in_use(self) -> bool:
        """Whether the project's terminal is a version of the one for new schedules, or may become it."""
        chosen = own_terminal.chosen_terminal()
        return self.has_changes or (chosen is not None and chosen.path == self._file)

    def start_afresh(self) -> None:
        """The project's terminal is a starter or a sample, worth remembering only once it is edited."""
        self._follow(None)
        self._kept = self.lasting

    def start_from_chosen(self) -> None:
        """The project's terminal is that of `for_new_schedule`, with any places that its schedule added."""
        self._follow(own_terminal.chosen_terminal())
        self._kept = self.for_new_schedule()

    def start_from_saved(self) -> None:
        """A project has been opened. Its terminal is chosen, and replaces none that is remembered."""
        terminal = self.lasting
        if own_terminal.is_sample(terminal):
            return
        if own := own_terminal.namesake(terminal):
            self._follow(own)
            with self._writing(own.terminal):
                own_terminal.choose_terminal(own)
        elif not (terminal.assumed or own_terminal.is_named_as_sample(terminal)):
            self._remember(terminal, None)

    def start_from_recovered(self) -> None:
        """The edits that led to a recovery copy are not known, so all in which it differs counts as one.

        Some of that may be another window's work, so `keep` asks before it replaces any.
        """
        if own := own_terminal.namesake(self.lasting):
            self._file = own.path
            self._kept = own.terminal
            self._known = own.terminal if own.terminal == self.lasting else None
        elif not self.lasting.assumed:
            self._kept = None

    def keep_after_saving(self, *, renamed: bool) -> None:
        """Pass on the edits of a project that was just saved. Those that may be a what-if need a yes first.

        They may be one where the project was saved under a new name, or had other figures to begin with.
        """
        own = own_terminal.own_terminal_at(self._file)
        if own and self._kept and self.has_changes and (renamed or self._has_own_figures()):
            meant_to_last = replace(self._kept, vessels=self.lasting.vessels)
            for name in self.lasting.other_berths:
                meant_to_last = with_other_berth(meant_to_last, name)
            edited = carry_over(meant_to_last, self.lasting, own.terminal)
            if edited != own.terminal and edited.name == own.terminal.name and not self._is_wanted(own):
                if meant_to_last != self._kept:
                    self._remember_or_ask(carry_over(self._kept, meant_to_last, own.terminal), own)
                self._kept = self.lasting
                return
        self.keep()

    def _has_own_figures(self) -> bool:
        """Whether the project's terminal differed from the remembered one before the latest edits."""
        kept = self._kept
        known = self._known
        return bool(kept and known and replace(kept, name=known.name, outages=known.outages) != known)

    def _is_wanted(self, own: OwnTerminal) -> bool:
        question = _(
            "You have changed the terminal in this project. Is that a what-if, "
            "or should “{name}” have these changes for later schedules too?"
        )
        return (
            dialogs.choose(
                self._window,
                question.format(name=own.name),
                [_("Only in this project"), _("Change my terminal too")],
            )
            == 1
        )

    def keep(self) -> bool:
        """Pass on the edits of the project's terminal.

        False if the user cancelled, on hearing that this would undo another window's edits.
        """
        if not self.has_changes:
            return True
        terminal, own = self.lasting, own_terminal.own_terminal_at(self._file)
        if own and self._kept:
            terminal = carry_over(self._kept, terminal, own.terminal)
            if (
                terminal.name != own.terminal.name
                and replace(terminal, name=own.terminal.name) != own.terminal
            ):
                own = None  # renamed and changed: a second terminal, made from the first
        same = (other for other in own_terminal.own_terminals() if other.terminal == terminal)
        return self._remember_or_ask(terminal, next(same, own))

    def keep_whole(self, terminal: Terminal) -> None:
        """The user has opened or saved this terminal as a file, or has asked for it to be remembered."""
        if not own_terminal.is_sample(terminal):
            own = own_terminal.namesake(terminal)
            self._remember_or_ask(replace(terminal, name=own.terminal.name) if own else terminal, own)

    def choose(self, own: OwnTerminal | None) -> None:
        """For new schedules. Raises `WriteError`."""
        own_terminal.choose_terminal(own)
        self._unwritten = None

    def _follow(self, own: OwnTerminal | None) -> None:
        self._file = own.path if own else None
        self._known = own.terminal if own else None

    def _remember_or_ask(self, terminal: Terminal, instead_of: OwnTerminal | None) -> bool:
        if instead_of and self._would_undo_others(terminal, instead_of):
            question = _(
                "The remembered terminal “{name}” has other figures than this project’s. They may have been "
                "saved in another window, or by somebody else.\n\n"
                "Keep both, and this project’s becomes a second terminal. If you replace it, they are lost."
            )
            choices = [_("Keep both"), _("Replace")]
            choice = dialogs.choose(self._window, question.format(name=instead_of.name), choices)
            if choice is None:
                return False
            if choice == 0:
                instead_of = None
        self._remember(terminal, instead_of)
        return True

    def _would_undo_others(self, terminal: Terminal, own: OwnTerminal) -> bool:
        """Whether `terminal` lacks an edit that has been saved to `own` since this window last knew it."""
        if own.path != self._file or own.terminal == terminal:
            return False
        return self._known is None or carry_over(self._known, own.terminal, terminal) != terminal

    def _remember(self, terminal: Terminal, instead_of: OwnTerminal | None) -> None:
        with self._writing(terminal):
            self._follow(own_terminal.remember_terminal(terminal, instead_of))
            self._kept = self.lasting
            self.remembered.emit()

    @contextmanager
    def _writing(self, terminal: Terminal) -> Iterator[None]:
        try:
            yield
        except WriteError as error:
            self._unwritten = terminal
            _log.warning("The terminal is not remembered: %s", error)
            self.failed.emit(_("The terminal cannot be remembered. Save it as a file."))
        else:
            self._unwritten = None
