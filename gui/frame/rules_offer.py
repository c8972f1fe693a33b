"""The offer to switch the working rules on, for a terminal that says nothing of them."""

import hashlib

from quayplan.core.i18n import _
from quayplan.core.model.terminal import Terminal, TimeModel
from quayplan.core.own_terminal import is_sample
from quayplan.core.project.rule_edits import with_usual_rules
from quayplan.gui.controls import button
from quayplan.gui.document import Document
from quayplan.gui.settings import settings
from quayplan.gui.widgets import Banner, commit_typing


class RulesOffer(Banner):
    """It stays until it is answered. A No holds for every project of that terminal."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._answered = False  # for the open project
        self.no_button = button(_("No, plan as before"), self._decline)
        if row := self.layout():
            row.addWidget(self.no_button)
        document.replaced.connect(self._forget_answer)
        document.changed.connect(self.refresh)

    def _forget_answer(self) -> None:
        self._answered = False

    def refresh(self) -> None:
        """Show the offer only where it is open and the rules could apply."""
        terminal = self._document.project.terminal
        without = terminal.working_rules is None and terminal.time_model == TimeModel.CLOCK
        if self._answered or not without or is_sample(terminal) or settings().contains(_key(terminal)):
            self.hide()
            return
        offer = _(
            "This terminal has no working rules. With them, a ship is never left idle in the middle of its "
            "work, and discharge leads load. Plans usually cost a few percent more."
        )
        self.show_message(offer, "info", _("Switch the rules on"), self._accept)

    def _accept(self) -> None:
        commit_typing()
        self._answered = True
        self._document.edit(_("Switch the rules on"), with_usual_rules(self._document.project))

    def _decline(self) -> None:
        self._answered = True
        settings().setValue(_key(self._document.project.terminal), True)
        self.refresh()


def _key(terminal: Terminal) -> str:
    names = "\n".join((terminal.name, *terminal.berth_names[:1]))  # berths that are added change nothing
    return "rules_declined/" + hashlib.sha256(names.encode("utf-8", "replace")).hexdigest()[:16]
