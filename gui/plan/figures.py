"""The plan's one cost and one risk. A click on either shows what lies behind it."""

from collections.abc import Iterable

from PySide6.QtCore import QPoint, QSize, Qt, Signal
from PySide6.QtWidgets import QFrame, QGridLayout, QLayout, QPushButton, QVBoxLayout

from quayplan.core import text
from quayplan.core.i18n import _
from quayplan.core.model.plan import Plan
from quayplan.core.model.terminal import Equipment
from quayplan.core.project.study_records import Risk
from quayplan.core.studies import risk as risk_words
from quayplan.gui.plan.link_label import Link, LinkLabel
from quayplan.gui.widgets import label, set_role, shortened

HIGH_RISK = 0.1  # the chance of being held up from which it is marked
_POPUP_LINES = 28  # its least width, in lines' heights


class _Figure(QPushButton):
    """A number over its name."""

    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "row")
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.value = label(role="heading")
        self.name = label(role="muted")
        self._lines = QVBoxLayout(self)
        self._lines.setContentsMargins(8, 0, 8, 0)
        self._lines.setSpacing(0)
        for line in (self.value, self.name):
            self._lines.addWidget(line, alignment=Qt.AlignmentFlag.AlignRight)

        self.popup = QFrame(self, Qt.WindowType.Popup)
        set_role(self.popup, "card")
        self.details = LinkLabel()
        self.details.setMinimumWidth(_POPUP_LINES * self.fontMetrics().height())
        self._popup_column = QVBoxLayout(self.popup)
        self._popup_column.setContentsMargins(12, 10, 12, 10)
        self._popup_column.setSpacing(10)
        self._popup_column.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        self._popup_column.addWidget(self.details)
        self.clicked.connect(self._open)

    def sizeHint(self) -> QSize:
        return self._lines.sizeHint()

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def _show_figure(self, value: str, name: str) -> None:
        self.value.setText(value)
        self.name.setText(name)
        self.setAccessibleName(f"{name}: {value}")
        self.updateGeometry()

    def _open(self) -> None:
        self.popup.adjustSize()
        self.popup.move(self.mapToGlobal(QPoint(self.width() - self.popup.width(), self.height() + 4)))
        self.popup.show()


class CostFigure(_Figure):
    """The shift cost. Behind it are its parts by fleet, and how good it is."""

    def __init__(self) -> None:
        super().__init__()
        self.setToolTip(_("Click for the cost of each fleet, and the saving against the rule of thumb"))
        titles = ("", _("Rostered"), _("Extra"), _("Shift cost"), _("Move cost"))
        rows = len(Equipment) + 2  # under the titles come the fleets and their total
        self.table = [[label(role=None if row else "muted") for _title in titles] for row in range(rows)]
        grid = QGridLayout()
        grid.setHorizontalSpacing(16)
        grid.setVerticalSpacing(2)
        for row, cells in enumerate(self.table):
            for column, cell in enumerate(cells):
                side = Qt.AlignmentFlag.AlignRight if column else Qt.AlignmentFlag.AlignLeft
                grid.addWidget(cell, row, column, side)
        for cell, title in zip(self.table[0], titles, strict=True):
            cell.setText(title)
        for cell in self.table[-1]:
            cell.setStyleSheet("font-weight: 600")
        self._popup_column.insertLayout(0, grid)

    def show_plan(self, plan: Plan | None, remarks: Iterable[str | Link], *, out_of_date: bool) -> None:
        """The cost of a plan that is out of date is greyed."""
        self.setVisible(plan is not None)
        self.setEnabled(not out_of_date)
        if plan is None:
            return
        terminal = plan.case.terminal
        roster = plan.case.roster
        currency = shortened(terminal.currency, self, digits=8)
        self._show_figure(text.money(plan.shift_cost, currency), _("Shift cost"))
        columns = (
            (roster.pay * roster.rostered).sum(axis=0).tolist(),
            roster.extra_costs(plan.manned).sum(axis=0).tolist(),
            [plan.shift_cost_of(kind) for kind in Equipment],
            [plan.move_cost_of(kind) for kind in Equipment],
        )
        names = [shortened(terminal.label(kind), self, digits=20) for kind in Equipment]
        for cells, name in zip(self.table[1:], [*names, _("Total")], strict=True):
            cells[0].setText(name)
        for column, costs in enumerate(columns, 1):
            for cells, cost in zip(self.table[1:], [*costs, sum(costs)], strict=True):
                cells[column].setText(text.money(cost))
        for cells in self.table:
            for cell in cells[1:3]:
                cell.setVisible(bool(roster.rostered.any()))
        total = _("Total cost {amount}. The move cost is the same for every plan that finishes every ship.")
        self.details.show_parts((total.format(amount=text.money(plan.total_cost, currency)), *remarks))


class RiskFigure(_Figure):
    """The share of ships that the stress test holds up. Behind it are those ships and its assumptions."""

    call_chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.setToolTip(_("Click for the ships most at risk, and what the stress test assumes"))
        self._assumptions = label(role="muted", wrap=True)
        self._popup_column.addWidget(self._assumptions)
        self.details.linkActivated.connect(self._choose)

    def show_risk(self, plan: Plan | None, risk: Risk | None) -> None:
        """With a plan and no risk, it is being worked out."""
        self.setVisible(plan is not None)
        self.setEnabled(risk is not None)
        if plan is None:
            return
        name = _("Risk: ships held up")
        if risk and risk.extra_cost is None:
            name = _("Risk: ships late")
        elif plan.unserved:  # or a low figure would belie the headline
            name = _("Risk, if crews are added")
        if risk is None:
            self._show_figure("…", name)
            return
        held = _("{percent} %").format(percent=risk_words.percent(risk.held))
        self._show_figure(f"▲ {held}" if risk.held > HIGH_RISK else held, name)
        ships = []
        for call, chance in risk_words.most_at_risk(plan, risk):
            vessel = shortened(plan.case.calls[call].label, self, digits=30)
            words = _("{vessel} ({percent} %)").format(vessel=vessel, percent=risk_words.percent(chance))
            ships.append(Link(words, str(call)))
        self.details.show_parts(
            (risk_words.risk_line(plan, risk), _("Most at risk:") if ships else "", *ships)
        )
        settings = risk.settings
        self._assumptions.setText(
            f"{risk_words.stress_rules(settings)} {risk_words.assumptions(settings, plan.case)}"
        )

    def _choose(self, target: str) -> None:
        self.popup.hide()
        self.call_chosen.emit(int(target))
