"""The offer to plan for likely times, above the pages of a planner who opens download after download."""

import hashlib
from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from quayplan.core.history.offer import WORTH_A_CHANGE, SlipOffer, slip_offer
from quayplan.core.i18n import _
from quayplan.core.model.terminal import Terminal
from quayplan.core.orders.placing import set_ordering
from quayplan.core.own_downloads import own_history
from quayplan.core.own_terminal import is_named_as_sample
from quayplan.core.project.project import Project
from quayplan.core.replay.advice import advice_from
from quayplan.gui.controls import button
from quayplan.gui.document import Document
from quayplan.gui.history.download_time import with_download_time
from quayplan.gui.settings import settings
from quayplan.gui.widgets import Banner, commit_typing

_DOWNLOADS_BEFORE_OFFERING = 2  # a newcomer is not asked


def change_ordering(parent: QWidget, document: Document, **changes: Any) -> None:
    """One edit of the terminal's `Ordering`. A slip needs the time of the download, so that is asked for."""
    commit_typing()
    project = set_ordering(document.project, **changes)
    if project.terminal.ordering.slip_share and project.schedule.calls:
        project = replace(project, schedule=with_download_time(parent, project.schedule))
    document.edit(_("Change the way of ordering"), project)


class SlipBanner(Banner):
    """It also says when a slip cannot be applied. A No holds for the terminal until its figure changes."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._offer: SlipOffer | None = None
        self._offer_is_for: object = None  # the offer is worked out again only when this changes
        self.no_button = button(_("No, thanks"), self._decline)
        if row := self.layout():
            row.addWidget(self.no_button)
        # Queued, since a schedule is kept only after the project has taken it.
        document.changed.connect(self.refresh, Qt.ConnectionType.QueuedConnection)

    def refresh(self) -> None:
        """Show what there is to say about the open project."""
        project = self._document.project
        schedule = project.schedule
        slip_share = project.terminal.ordering.slip_share
        arrivals = [(call.original or call).arrival for call in schedule.calls]
        inputs = (project.terminal.name, schedule.downloaded, arrivals, project.studies.stress.own_lateness)
        if inputs != self._offer_is_for:
            self._offer_is_for = inputs
            self._offer = _offer_for(project.terminal) if schedule.calls else None
        if slip_share and schedule.calls and schedule.downloaded is None:
            message = _("Planned for the published times, since the time of the download is not known.")
            self.show_message(message, "info", _("Give its time…"), self._give_time)
            self.no_button.hide()
        elif self._offer and self._offer.is_news_for(slip_share) and not _is_settled(project, self._offer):
            self.show_message(self._offer.question, "info", self._offer.action, self._accept)
            self.no_button.show()
        else:
            self.hide()

    def _give_time(self) -> None:
        project = self._document.project
        schedule = with_download_time(self, project.schedule)
        self._document.edit(_("Time of the download"), replace(project, schedule=schedule))

    def _accept(self) -> None:
        if self._offer:
            change_ordering(self, self._document, slip_share=self._offer.slip_share)

    def _decline(self) -> None:
        if self._offer:
            settings().setValue(_key(self._document.project.terminal, self._offer), self._offer.slip_share)
            self._offer = None
            self.refresh()


def _is_settled(project: Project, offer: SlipOffer) -> bool:
    """Whether the replay's advice has the say: it has tried this very slip, or it speaks against any."""
    replay = project.studies.replay
    if replay is None:
        return False
    return replay.slip_share == offer.slip_share or not advice_from(replay).way.slips


def _offer_for(terminal: Terminal) -> SlipOffer | None:
    if is_named_as_sample(terminal):
        return None
    history = own_history(terminal)
    if len(history.downloads) < _DOWNLOADS_BEFORE_OFFERING:
        return None
    offer = slip_offer(history)
    declined = settings().value(_key(terminal, offer))
    is_declined = declined is not None and abs(float(str(declined)) - offer.slip_share) < 2 * WORTH_A_CHANGE
    return None if is_declined else offer


def _key(terminal: Terminal, offer: SlipOffer) -> str:
    name = hashlib.sha256(terminal.name.encode("utf-8", "replace")).hexdigest()[:16]
    return f"slip_declined/{'own' if offer.is_own else 'usual'}-{name}"
