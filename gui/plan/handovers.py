"""The plan's hand-overs, to add, change, remove and pin."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QKeySequence, QPainter, QPaintEvent, QShowEvent
from PySide6.QtWidgets import QTreeWidget, QTreeWidgetItem

from quayplan.core import text
from quayplan.core.i18n import _
from quayplan.core.model.plan import Plan
from quayplan.core.model.rail import Handover
from quayplan.core.model.terminal import Equipment
from quayplan.gui.colours import colours
from quayplan.gui.document import Document
from quayplan.gui.editing.table import shortcut_action
from quayplan.gui.plan.adjuster import Adjuster
from quayplan.gui.plan.handover_dialog import HandoverDialog
from quayplan.gui.plan.handover_words import occasion, route


class HandoverList(QTreeWidget):
    """Those that are made, and those that are pinned: also at no cranes, or with no effect any more."""

    def __init__(self, document: Document, adjuster: Adjuster) -> None:
        super().__init__()
        self.setRootIsDecorated(False)
        self.setAlternatingRowColors(True)
        self.setUniformRowHeights(True)
        self.setAccessibleName(_("Hand-overs"))
        self.setSelectionMode(QTreeWidget.SelectionMode.ExtendedSelection)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.header().setSectionsMovable(False)
        self._document, self._adjuster = document, adjuster
        self._plan: Plan | None = None
        self._read_only = False
        self.rows: list[Handover] = []
        self.add_action = shortcut_action(self, _("Add…"), "Insert", lambda: self._ask(None))
        self.change_action = shortcut_action(self, _("Change…"), "F2", self._change)
        self.remove_action = shortcut_action(self, _("Remove"), QKeySequence.StandardKey.Delete, self._remove)
        self.pin_action = shortcut_action(self, _("Pin"), "Space", self._toggle)
        self.remove_action.setToolTip(_("Take the hand-over out, and keep it out of the next plan (Delete)"))
        self.pin_action.setToolTip(_("Keep the selected hand-overs when planning again (Space)"))
        self.itemSelectionChanged.connect(self._offer_actions)
        self.itemClicked.connect(self._follow_row)
        self.itemDoubleClicked.connect(self.change_action.trigger)

    def show_plan(self, plan: Plan | None, *, read_only: bool) -> None:
        """Hidden, it only remembers the plan."""
        self._plan, self._read_only = plan, read_only
        if self.isVisible():
            self._fill()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._fill()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.rows:
            words = (
                _("No crane changes berth within a shift.") if self._plan else _("Press Plan to see them.")
            )
            with QPainter(self.viewport()) as painter:
                painter.setPen(QColor(colours().muted))
                painter.drawText(self.viewport().rect(), Qt.AlignmentFlag.AlignCenter, words)

    def _fill(self) -> None:
        project, scrolled = self._document.project, self.verticalScrollBar().value()
        selected = {each.route for each in self._selected()}
        self.clear()
        made = self._plan.handovers if self._plan else ()
        self.rows = sorted({each.route: each for each in (*made, *project.handover_pins)}.values())
        fleet = project.terminal.label(Equipment.QUAY_CRANE)
        self.setHeaderLabels([_("Shift"), _("Time"), _("Berths"), fleet, _("Occasion"), _("Next plan")])
        for each in self.rows:
            item = QTreeWidgetItem(self, self._texts(each))
            item.setSelected(each.route in selected)
            if not each.cranes or self._is_past(each) or self._is_void(each):
                for column in range(self.columnCount()):
                    item.setForeground(column, QColor(colours().muted))
        for column in range(self.columnCount() - 1):
            self.resizeColumnToContents(column)
            self.setColumnWidth(column, self.columnWidth(column) + 14)
        self.verticalScrollBar().setValue(scrolled)
        self._offer_actions()

    def _texts(self, handover: Handover) -> list[str]:
        project, fate = self._document.project, ""
        case, void = project.case, self._is_void(handover)
        if self._is_past(handover):
            fate = _("Already made") if handover.cranes else ""
        elif void:
            fate = _("Pin has no effect: the schedule has changed")
        elif handover in project.handover_pins:
            fate = _("Pinned") if handover.cranes else _("Ruled out")
        shift = text.day(handover.time) if void else case.periods[case.period_at(handover.time)].label
        cranes = str(handover.cranes)
        return [shift, text.clock(handover.time), route(handover), cranes, occasion(case, handover), fate]

    def _is_past(self, handover: Handover) -> bool:
        replan = self._document.project.replan
        return replan is not None and handover.time < replan.start

    def _is_void(self, handover: Handover) -> bool:
        """Whether it is only a pin, and one that binds no plan."""
        made = self._plan.handovers if self._plan else ()
        return handover not in made and handover not in self._document.project.binding_handover_pins

    def _selected(self) -> list[Handover]:
        return [self.rows[self.indexOfTopLevelItem(item)] for item in self.selectedItems()]

    def _changeable(self) -> list[Handover]:
        return [each for each in self._selected() if not (self._is_past(each) or self._is_void(each))]

    def _all_pinned(self) -> bool:
        return bool(selected := self._selected()) and set(selected) <= set(
            self._document.project.handover_pins
        )

    def _offer_actions(self) -> None:
        changeable, free = self._changeable(), not self._read_only
        self.add_action.setEnabled(free)
        self.change_action.setEnabled(free and len(changeable) == 1)
        self.remove_action.setEnabled(free and any(each.cranes for each in changeable))
        self.pin_action.setEnabled(free and (bool(changeable) or self._all_pinned()))
        self.pin_action.setText(_("Unpin") if self._all_pinned() else _("Pin"))

    def _follow_row(self, item: QTreeWidgetItem) -> None:
        if not self._is_void(handover := self.rows[self.indexOfTopLevelItem(item)]):
            self._document.select_period(self._document.project.case.period_at(handover.time))

    def _ask(self, old: Handover | None) -> None:
        self._adjuster.finish()
        dialog = HandoverDialog(self._document.project, self._document.selected_period or 0, old, self)
        dialog.accepted.connect(lambda: self._adjuster.set_handovers(dialog.windowTitle(), [dialog.handover]))
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _change(self) -> None:
        self._ask(self._changeable()[0])

    def _remove(self) -> None:
        removed = [replace(each, cranes=0) for each in self._changeable()]
        self._adjuster.set_handovers(_("Remove hand-overs"), removed)

    def _toggle(self) -> None:
        if self._all_pinned():
            self._adjuster.unpin_handovers(self._selected())
        else:
            self._adjuster.pin_handovers(self._changeable())
