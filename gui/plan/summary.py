"""The head of the result: what the plan amounts to, its cost and its risk."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QVBoxLayout

from quayplan.gui.plan.banner import BannerText
from quayplan.gui.plan.costs import Costs
from quayplan.gui.plan.link_label import LinkLabel
from quayplan.gui.plan.risk_view import RiskView
from quayplan.gui.widgets import label, plain_tooltip, set_role

_SIGNS = {"info": "", "good": "✓", "warning": "▲", "bad": "▲"}
_NARROW = 72  # in lines' heights: a narrower card leaves the cost of each fleet to its tooltip


class Summary(QFrame):
    """A card with the words on the left and the figures on the right."""

    link_chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._sign = label()
        self.sentence = label(wrap=True)
        self.cautions = LinkLabel("warning")
        self.details = LinkLabel()
        for widget in (self._sign, self.sentence):
            widget.setStyleSheet(f"font-size: {1.25 * self.font().pointSizeF():.1f}pt; font-weight: 600")
        self.sentence.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.costs = Costs()
        self.risk = RiskView()
        words = QVBoxLayout()
        words.setSpacing(1)
        for widget in (self.sentence, self.cautions, self.details):
            words.addWidget(widget)
            widget.linkActivated.connect(self.link_chosen)
        words.addStretch()
        row = QHBoxLayout(self)
        row.setContentsMargins(10, 4, 10, 4)
        row.addWidget(self._sign, alignment=Qt.AlignmentFlag.AlignTop)
        row.addLayout(words, 1)
        for figures, gap in ((self.risk, 10), (self.costs, 26)):
            row.addSpacing(gap)
            row.addWidget(figures, alignment=Qt.AlignmentFlag.AlignTop)
        row.addStrut(4 * self.fontMetrics().height())  # the views below do not jump
        set_role(self, "card")

    def show_banner(self, banner: BannerText) -> None:
        """Its tone sets both the colour and the sign."""
        self._sign.setText(_SIGNS[banner.tone])
        self._sign.setVisible(bool(_SIGNS[banner.tone]))
        self.sentence.setText(banner.sentence)
        self.cautions.show_parts(banner.cautions)
        self.details.show_parts(banner.details)
        self.details.setToolTip(plain_tooltip(banner.tip))
        for widget in (self._sign, self.sentence):
            set_role(widget, None if banner.tone == "info" else banner.tone)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        wide = self.width() >= _NARROW * self.fontMetrics().height()
        self.costs.show_fleets(wide)
        self.risk.set_wide(wide)
