"""The plan's cost by fleet, and as rostered and extra where there is a roster."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QLabel, QWidget

from quayplan.core import text
from quayplan.core.i18n import _
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Equipment
from quayplan.gui.widgets import label, plain_tooltip, shortened

_LONGEST_NAME = 8  # of a fleet, in lines' heights


class Costs(QWidget):
    """With a roster, the two parts of the shift cost show, and the move cost is left to the tooltip."""

    def __init__(self) -> None:
        super().__init__()
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setHorizontalSpacing(12)
        self._grid.setVerticalSpacing(0)
        names = ("", _("Rostered"), _("Extra"), _("Shift cost"), _("Move cost"))
        self._rows = [self._add_row(row, name) for row, name in enumerate(names)]
        self.headings, self.rostered_costs, self.extra_costs, self.shift_costs, self.move_costs = (
            row[1:] for row in self._rows
        )
        self.headings[-1].setText(_("Total"))
        self.shift_costs[-1].setStyleSheet("font-weight: 600")
        self._rostered = self._by_fleet = False
        self._arrange()

    def show_plan(self, plan: Plan | None, *, out_of_date: bool) -> None:
        """The costs of a plan that is out of date are greyed."""
        self.setVisible(plan is not None)
        self.setEnabled(not out_of_date)
        if plan is None:
            return
        terminal = plan.case.terminal
        roster = plan.case.roster
        metrics = self.fontMetrics()
        self._rows[0][0].setText(shortened(terminal.currency, self, digits=12))
        tips = []
        for heading, kind in zip(self.headings, Equipment, strict=False):
            room = _LONGEST_NAME * metrics.height()
            heading.setText(metrics.elidedText(terminal.label(kind), Qt.TextElideMode.ElideRight, room))
            tips.append(
                _("{fleet}: shift cost {shift}, move cost {move}").format(
                    fleet=terminal.label(kind),
                    shift=text.money(plan.shift_cost_of(kind)),
                    move=text.money(plan.move_cost_of(kind)),
                )
            )
        for labels, costs in (
            (self.rostered_costs, (roster.pay * roster.rostered).sum(axis=0).tolist()),
            (self.extra_costs, roster.extra_costs(plan.manned).sum(axis=0).tolist()),
            (self.shift_costs, [plan.shift_cost_of(kind) for kind in Equipment]),
            (self.move_costs, [plan.move_cost_of(kind) for kind in Equipment]),
        ):
            for widget, cost in zip(labels, [*costs, sum(costs)], strict=True):
                widget.setText(text.money(cost))
        total = _("Total cost {amount}. The move cost is the same for every plan that finishes every ship.")
        tips.append(total.format(amount=text.money(plan.total_cost, terminal.currency)))
        self.setToolTip(plain_tooltip("\n".join(tips)))
        self._rostered = bool(roster.rostered.any())
        self._arrange()

    def show_fleets(self, on: bool) -> None:
        """Off, only the totals show."""
        self._by_fleet = on
        self._arrange()

    def _arrange(self) -> None:
        shown = (True, self._rostered, self._rostered, True, not self._rostered)
        for row, row_shown in zip(self._rows, shown, strict=True):
            for widget in row:
                widget.setVisible(row_shown and (self._by_fleet or widget in (row[0], row[-1])))

    def _add_row(self, row: int, name: str) -> list[QLabel]:
        labels = [
            label(name, "muted"),
            *(label(role=None if row else "muted") for _k in range(len(Equipment) + 1)),
        ]
        for column, widget in enumerate(labels):
            side = Qt.AlignmentFlag.AlignRight if column else Qt.AlignmentFlag.AlignLeft
            self._grid.addWidget(widget, row, column, side)
        return labels
