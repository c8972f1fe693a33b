"""The head of the result: one plain sentence, and the cost by equipment."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QGridLayout, QHBoxLayout, QLabel, QVBoxLayout, QWidget

from quayplan.core import text
from quayplan.core.i18n import _
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Equipment
from quayplan.gui.plan.banner import BannerText
from quayplan.gui.widgets import label, plain_tooltip, set_role

_SIGNS = {"info": "", "good": "✓", "warning": "▲", "bad": "▲"}


class Summary(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.sentence, self.details = label(wrap=True), label(wrap=True)
        self._sign = label()
        for widget in (self._sign, self.sentence):
            widget.setStyleSheet(f"font-size: {1.25 * self.font().pointSizeF():.1f}pt; font-weight: 600")
        for widget in (self.sentence, self.details):
            widget.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.costs = Costs()
        words = QVBoxLayout()
        words.setSpacing(1)
        words.addWidget(self.sentence)
        words.addWidget(self.details, 1)
        row = QHBoxLayout(self)
        row.setContentsMargins(10, 4, 10, 4)
        row.addWidget(self._sign, alignment=Qt.AlignmentFlag.AlignTop)
        row.addLayout(words, 1)
        row.addSpacing(12)
        row.addWidget(self.costs, alignment=Qt.AlignmentFlag.AlignVCenter)
        self.details.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.setMinimumHeight(self.costs.sizeHint().height() + 10)  # the views below do not jump
        set_role(self, "card")

    def show_banner(self, banner: BannerText) -> None:
        self._sign.setText(_SIGNS[banner.tone])
        self._sign.setVisible(bool(_SIGNS[banner.tone]))
        self.sentence.setText(banner.sentence)
        self.details.setText(banner.details)
        for widget in (self._sign, self.sentence):
            set_role(widget, None if banner.tone == "info" else banner.tone)


class Costs(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setHorizontalSpacing(14)
        self._grid.setVerticalSpacing(0)
        self._currency = self._add(0, 0, "muted", Qt.AlignmentFlag.AlignLeft)
        for column, heading in enumerate([*(kind.label for kind in Equipment), _("Total")], 1):
            self._add(0, column, "muted").setText(heading)
        for row, heading in enumerate((_("Shift cost"), _("Move cost")), 1):
            self._add(row, 0, "muted", Qt.AlignmentFlag.AlignLeft).setText(heading)
        columns = range(1, len(Equipment) + 2)
        self.shift_costs, self.move_costs = ([self._add(row, c) for c in columns] for row in (1, 2))
        self.shift_costs[-1].setStyleSheet("font-weight: 600")

    def show_plan(self, plan: Plan | None, *, out_of_date: bool) -> None:
        self.setVisible(plan is not None)
        self.setEnabled(not out_of_date)
        if plan is None:
            return
        currency = plan.case.terminal.currency
        self._currency.setText(currency)
        for labels, cost_of in ((self.shift_costs, plan.shift_cost_of), (self.move_costs, plan.move_cost_of)):
            costs = [cost_of(kind) for kind in Equipment]
            for widget, cost in zip(labels, [*costs, sum(costs)], strict=True):
                widget.setText(text.money(cost))
        tip = _("Total cost {amount}. The move cost is the same for every plan that finishes every ship.")
        self.setToolTip(plain_tooltip(tip.format(amount=text.money(plan.total_cost, currency))))

    def _add(
        self,
        row: int,
        column: int,
        role: str | None = None,
        side: Qt.AlignmentFlag = Qt.AlignmentFlag.AlignRight,
    ) -> QLabel:
        widget = label(role=role)
        self._grid.addWidget(widget, row, column, side)
        return widget
