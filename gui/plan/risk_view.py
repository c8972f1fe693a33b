"""The plan's risk beside its cost, with the ships most at risk as links."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QWidget

from quayplan.core.i18n import _
from quayplan.core.model.plan import Plan
from quayplan.core.project.study_records import Risk
from quayplan.core.studies import risk as words
from quayplan.gui.plan.link_label import AFTER_LINK, Link, LinkLabel
from quayplan.gui.widgets import label, plain_tooltip, set_role

_HIGH = 0.1  # the share of ships held from which it is marked
_WIDTHS = (14, 19)  # in lines' heights: on a narrow page, and on a wide one


class RiskView(QWidget):
    """The stress test's two figures. Its assumptions are in the tooltip."""

    call_chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.held_name = label(role="muted")
        self._extra_name = label(_("Cost of catching up"), "muted")
        self.held = label()
        self.extra_cost = label()
        self.ships = LinkLabel("muted")
        self.held.setStyleSheet("font-weight: 600")
        self.ships.linkActivated.connect(lambda target: self.call_chosen.emit(int(target)))
        self._shown: tuple[Plan, Risk] | None = None
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(0)
        for row, (name, figure) in enumerate(
            ((self.held_name, self.held), (self._extra_name, self.extra_cost))
        ):
            grid.addWidget(name, row, 0)
            grid.addWidget(figure, row, 1, Qt.AlignmentFlag.AlignRight)
        grid.addWidget(self.ships, 2, 0, 1, 2)
        self.set_wide(True)

    def show_risk(self, plan: Plan | None, risk: Risk | None) -> None:
        """With a plan and no risk, it is being worked out."""
        self.setVisible(plan is not None)
        self._shown = (plan, risk) if plan and risk else None
        self._fill()

    def set_wide(self, wide: bool) -> None:
        """A narrow view names fewer ships."""
        self.setFixedWidth(_WIDTHS[wide] * self.fontMetrics().height())
        self._fill()

    def _fill(self) -> None:
        reacts = self._shown is None or self._shown[1].extra_cost is not None
        name = _("Risk: ships held up") if reacts else _("Risk: ships late")
        if reacts and self._shown and self._shown[0].unserved:  # or a low figure would belie the headline
            name = _("Risk, if crews are added")
        self.held_name.setText(name)
        for widget in (self._extra_name, self.extra_cost):
            widget.setVisible(reacts)
        if self._shown is None:
            for figure in (self.held, self.extra_cost):
                figure.setText("…")
            set_role(self.held, None)
            self.ships.show_parts(())
            self.setToolTip("")
            return
        plan, risk = self._shown
        high = risk.held > _HIGH
        held = _("{percent} %").format(percent=words.percent(risk.held))
        self.held.setText(f"▲ {held}" if high else held)
        set_role(self.held, "warning" if high else None)
        self.extra_cost.setText(f"≈ {words.rough_money(risk.extra_cost or 0, '')}")
        self.ships.show_parts(self._ships(plan, risk))
        said = f"{words.risk_line(plan, risk)} {words.at_risk_line(plan, risk)}"
        tip = (said, words.stress_rules(risk.settings), words.assumptions(risk.settings))
        self.setToolTip(plain_tooltip("\n\n".join(tip)))

    def _ships(self, plan: Plan, risk: Risk) -> list[str | Link]:
        """As many as two lines hold, with long names cut so that two do. The tooltip has them all."""
        metrics = self.fontMetrics()
        heading = _("Most at risk:")
        links: list[str | Link] = []
        lines = 1
        room = self.width() - metrics.horizontalAdvance(heading) - 4
        ships = words.most_at_risk(plan, risk)
        form = _("{vessel} ({percent} %)")
        for call, chance in ships:
            percent = words.percent(chance)
            beside = metrics.horizontalAdvance(f" {form.format(vessel='', percent=percent)}{AFTER_LINK}")
            longest = (self.width() - 4 if links or len(ships) == 1 else room) - beside - 2
            name = metrics.elidedText(plan.case.calls[call].label, Qt.TextElideMode.ElideRight, longest)
            link = Link(form.format(vessel=name, percent=percent), str(call))
            if (width := metrics.horizontalAdvance(f" {link.words}{AFTER_LINK}")) > room:
                lines = lines + 1
                room = self.width() - 4
            if lines > 2:
                break
            links.append(link)
            room -= width
        return [heading, *links] if links else []
