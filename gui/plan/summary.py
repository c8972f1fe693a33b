"""The headline: what the plan amounts to in two lines, beside its one cost and its one risk."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout, QVBoxLayout, QWidget

from quayplan.gui.plan.banner import BannerText
from quayplan.gui.plan.figures import CostFigure, RiskFigure
from quayplan.gui.plan.link_label import LinkLine
from quayplan.gui.widgets import ElidedLabel, label, set_role

_SIGNS = {"info": "", "good": "✓", "warning": "▲", "bad": "▲"}


class Summary(QFrame):
    """A card of constant height, with the words, the figures and then the buttons of a run."""

    link_chosen = Signal(str)

    def __init__(self, buttons: QWidget) -> None:
        super().__init__()
        self._sign = label()
        self.sentence = ElidedLabel()
        self.details = LinkLine()
        self.cost = CostFigure()
        self.risk = RiskFigure()
        font = self.font()
        font.setPointSizeF(1.15 * font.pointSizeF())
        font.setBold(True)
        for widget in (self._sign, self.sentence):
            widget.setFont(font)
        self.details.linkActivated.connect(self.link_chosen)
        self.cost.details.linkActivated.connect(self.link_chosen)

        words = QVBoxLayout()
        words.setSpacing(0)
        words.addWidget(self.sentence)
        words.addWidget(self.details)
        row = QHBoxLayout(self)
        row.setContentsMargins(10, 3, 8, 3)
        row.addWidget(self._sign, alignment=Qt.AlignmentFlag.AlignVCenter)
        row.addLayout(words, 1)
        for part in (self.cost, self.risk, buttons):
            row.addWidget(part)
        row.addStrut(self.cost.sizeHint().height())  # the views below do not jump
        set_role(self, "card")

    def show_banner(self, banner: BannerText) -> None:
        """Its tone sets both the colour and the sign."""
        self._sign.setText(_SIGNS[banner.tone])
        self._sign.setVisible(bool(_SIGNS[banner.tone]))
        self.sentence.setText(banner.sentence)
        self.details.show_parts(banner.details)
        for widget in (self._sign, self.sentence):
            set_role(widget, None if banner.tone == "info" else banner.tone)
