"""Step 3: delays, with the ships that they run into, and breakdowns."""

from dataclasses import replace
from datetime import timedelta
from functools import partial
from typing import Any

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QHBoxLayout, QMenu, QPushButton

from quayplan.core.i18n import _
from quayplan.core.model.terminal import Equipment, Outage, Terminal
from quayplan.core.project.project import Project
from quayplan.core.replanning.news import Clash, WayOut, breakdown, clash_of, with_outage
from quayplan.gui.controls import button, stacked
from quayplan.gui.document import Document
from quayplan.gui.editing.fields import Choice, Containers, Field, Number
from quayplan.gui.editing.model import Changes
from quayplan.gui.editing.table import shortcut_action
from quayplan.gui.today.day import Day
from quayplan.gui.today.parts import Card, RecordsModel, SmallTable, Time, typed_time
from quayplan.gui.today.ships import ShipsModel
from quayplan.gui.widgets import Banner, label, plain_caption, plain_tooltip, shortened

_MOST_OUTAGES = 3  # rows in view
_BUTTONS_IN_A_ROW = 3
_OFFER_DIGITS = 52  # the width to which an offer is cut


class NewsCard(Card):
    """A delay is typed into the ship's row, and a breakdown is picked from a list."""

    def __init__(self, document: Document, day: Day) -> None:
        super().__init__(3, _("Delays and breakdowns"))
        self._document = document
        self._day = day
        self._moves: list[tuple[Project, int]] = []  # that may have caused a clash: see `ShipsModel.moved`
        self._clash: Clash | None = None
        self.model = ShipsModel(document, day, Containers("containers", _("Moves"), editable=False))
        self.table = SmallTable(self.model, _("Ships due"))
        self._outage_model = _OutagesModel(document)
        self.outages = SmallTable(self._outage_model, _("Breakdowns"))
        self.banner = Banner()
        self.offers: list[QPushButton] = []
        self._offer_row = QHBoxLayout()
        self._clash_box = stacked(self.banner, self._offer_row)
        self.breakdown_button = QPushButton(_("Breakdown"))
        self.breakdown_menu = QMenu(self.breakdown_button)
        self.breakdown_button.setMenu(self.breakdown_menu)
        self.remove_button = button(_("Remove the breakdown"), self._remove_outage)
        self.remove_button.setFlat(True)
        self.remove_button.hide()

        self.header.addSpacing(8)
        self.header.addWidget(label(_("Type over an arrival: +4, or 14:30."), "muted", wrap=True), 1)
        self.header.addWidget(self.remove_button)
        self.header.addWidget(self.breakdown_button)
        self.column.addWidget(self.outages)
        self.column.addWidget(self._clash_box)
        self.column.addWidget(self.table, 1)
        self._offer_row.addStretch()

        self.breakdown_menu.aboutToShow.connect(self._list_equipment)
        self.outages.selectionModel().selectionChanged.connect(self._offer_removal)
        shortcut_action(self.outages, _("Remove"), QKeySequence.StandardKey.Delete, self._remove_outage)
        self.model.moved.connect(self.watch)
        document.replaced.connect(self.forget_clashes)

    def watch(self, before: Project, call: int) -> None:
        """Say so if `call` has run into another ship since `before`."""
        self._moves.append((before, call))
        self._show_clash()

    def forget_clashes(self) -> None:
        """What overlaps now may stay."""
        self._moves = []

    def refresh(self) -> None:
        """Show the ships that are still to come, and the equipment that is out or will be."""
        project = self._document.project
        now = self._day.time
        calls = project.case.calls
        due = (p for p, call in enumerate(calls) if call.departure > now and p not in self._day.alongside)
        self.model.show_records(sorted(due, key=lambda p: calls[p].arrival))
        self.model.mark(())
        self.table.fit_columns()
        outages = project.terminal.outages
        self._outage_model.show_records([n for n, outage in enumerate(outages) if outage.end > now])
        self.outages.fit_columns()
        self.outages.fit_rows(_MOST_OUTAGES)
        self._offer_removal()
        self._show_clash()

    def _show_clash(self) -> None:
        project = self._document.project
        names = _names(project)
        clashes = (
            clash_of(before, project, call, self._day.time)
            for before, call in self._moves
            if _names(before) == names
        )
        clash = next(filter(None, clashes), None)
        self._clash_box.setVisible(clash is not None)
        if clash == self._clash:
            return
        self._clash = clash
        for old in self.offers:
            old.hide()
            old.deleteLater()
        self.offers = []
        if clash:
            self.banner.show_message(clash.text, "warning", _("Leave as it is"), self._leave)
            self._offer(clash.ways_out)

    def _offer(self, ways: tuple[WayOut, ...]) -> None:
        """The first that fit the row are buttons. The rest are in a menu."""
        room = self.table.width() - 100  # pixels, less those of the menu's button
        rest = list(ways)
        while rest and len(self.offers) < _BUTTONS_IN_A_ROW:
            caption = plain_caption(shortened(rest[0].text, self, _OFFER_DIGITS))
            offer = button(caption, partial(self._take, rest[0]), plain_tooltip(rest[0].text))
            room -= offer.sizeHint().width()
            if self.offers and room < 0:
                break
            self.offers.append(offer)
            del rest[0]
        if rest:
            more = QPushButton(_("More"))
            menu = QMenu(more)
            for way in rest:
                menu.addAction(plain_caption(way.text), partial(self._take, way))
            more.setMenu(menu)
            self.offers.append(more)
        for place, offer in enumerate(self.offers):
            self._offer_row.insertWidget(place, offer)
            offer.show()

    def _take(self, way: WayOut) -> None:
        self._document.edit(way.text, way.applied(self._document.project))

    def _leave(self) -> None:
        project = self._document.project
        self._moves = [
            (before, call)
            for before, call in self._moves
            if _names(before) == _names(project)
            and clash_of(before, project, call, self._day.time) != self._clash
        ]
        self._show_clash()

    def _list_equipment(self) -> None:
        terminal = self._document.project.terminal
        now = self._day.time
        menu = self.breakdown_menu
        menu.clear()
        out = {outage.crane for outage in terminal.outages if outage.start <= now < outage.end}
        cranes = [breakdown(terminal, Equipment.QUAY_CRANE, now, crane=name) for name in terminal.crane_names]
        groups: list[str | None] = [group.name for group in terminal.yard_crane_groups]
        others = [breakdown(terminal, Equipment.AGV, now)]
        others += [breakdown(terminal, Equipment.YARD_CRANE, now, group=group) for group in groups or [None]]
        for outages in (cranes, others):
            menu.addSeparator()
            for outage in outages:
                action = menu.addAction(plain_caption(_subject(terminal, outage)), partial(self._add, outage))
                action.setEnabled(outage.crane is None or outage.crane not in out)

    def _add(self, outage: Outage) -> None:
        _edit_outages(self._document, with_outage(self._document.project, outage))
        self.outages.start_editing(self._outage_model.rowCount() - 1, "end")

    def _offer_removal(self) -> None:
        self.remove_button.setVisible(bool(self.outages.selected_rows()))

    def _remove_outage(self) -> None:
        project = self._document.project
        for row in reversed(self.outages.selected_rows()):
            project = with_outage(project, None, self._outage_model.records[row])
        _edit_outages(self._document, project)


class _OutagesModel(RecordsModel):
    def __init__(self, document: Document) -> None:
        def places() -> list[tuple[str | None, str]]:
            return [(None, "–"), *((name, name) for name in document.project.terminal.berth_names)]

        stuck = _("Where a crane stands that cannot be pushed aside. No other crane can pass it.")
        fields = (
            Field("subject", _("Out of service"), editable=False),
            Number("units", _("Units"), least=1, whole=True),
            Time("start", _("From")),
            Time("end", _("Until"), _("Type a time as 14:30, or hours after it broke down as +4.")),
            Choice("stuck_at", _("Stuck at"), stuck, options=places),
        )
        super().__init__(document, fields)
        self._terminal = document.project.terminal

    def show_records(self, records: list[int]) -> None:
        self._terminal = self.document.project.terminal
        super().show_records(records)

    def value(self, row: int, key: str) -> Any:
        outage = self._terminal.outages[self.records[row]]
        return _subject(self._terminal, outage) if key == "subject" else getattr(outage, key)

    def apply(self, changes: Changes) -> None:
        project = self.document.project
        for row, fields in changes.items():
            outage = self._terminal.outages[self.records[row]]
            for key, earliest in (("start", outage.start - timedelta(hours=12)), ("end", outage.start)):
                if key in fields:
                    fields[key] = typed_time(fields[key], outage.start, earliest)
            project = with_outage(project, replace(outage, **fields), self.records[row])
        _edit_outages(self.document, project)


def _edit_outages(document: Document, project: Project) -> None:
    """A breakdown is this project's news, and no change of the terminal that is remembered."""
    document.edit(_("Note a breakdown"), project, temporary=True)


def _subject(terminal: Terminal, outage: Outage) -> str:
    if outage.crane:
        is_number = outage.crane.isdecimal()
        return _("Crane {name}").format(name=outage.crane) if is_number else outage.crane
    fleet = terminal.label(outage.equipment)
    return f"{fleet} ({outage.group})" if outage.group else fleet


def _names(project: Project) -> list[str]:
    """While these are the same, so are the calls' numbers."""
    return [call.label for call in project.schedule.calls]
