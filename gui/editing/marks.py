"""How findings look: a sign and a tint in the cell, and a list that leads to the cell."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from PySide6.QtCore import (
    QAbstractListModel,
    QModelIndex,
    QPersistentModelIndex,
    QPointF,
    QRectF,
    QSize,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor, QIcon, QPainter, QPaintEvent, QPen, QPixmap
from PySide6.QtWidgets import QListView

from quayplan.core.i18n import _
from quayplan.core.project.input_findings import Finding, Severity
from quayplan.gui.colours import colours
from quayplan.gui.widgets import plain_tooltip

_WRAPPED_UP_TO = 200  # longer lists have one line a finding: measuring them all would be slow


def soft_colour(severity: Severity) -> QColor | None:
    """The background of a cell with a finding. A note has none."""
    c = colours()
    return (QColor(c.bad_soft), QColor(c.warning_soft), None)[severity]


def icon_of(severity: Severity) -> QIcon:
    """The sign of a severity, so that colour is not the only signal."""
    c = colours()
    return _icon(severity, (c.bad, c.warning, c.muted)[severity], c.surface)


def tab_icon(findings: Sequence[Finding]) -> QIcon:
    """The sign of the worst finding, or none."""
    return icon_of(min(finding.severity for finding in findings)) if findings else QIcon()


@cache
def _icon(severity: Severity, colour: str, paper: str) -> QIcon:
    """A cross in a disc, an exclamation mark in a triangle, or an i in a ring."""
    pixmap = QPixmap(48, 48)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(QColor(colour), 3, j=Qt.PenJoinStyle.RoundJoin))
        painter.setBrush(QColor(paper if severity == Severity.NOTE else colour))
        if severity == Severity.WARNING:
            painter.drawPolygon([QPointF(24, 5), QPointF(44, 41), QPointF(4, 41)])
        else:
            painter.drawEllipse(QRectF(6, 6, 36, 36))
        ink = QColor(colour if severity == Severity.NOTE else paper)
        painter.setPen(QPen(ink, 5, c=Qt.PenCapStyle.RoundCap))
        strokes = (
            ((17, 17, 31, 31), (31, 17, 17, 31)),
            ((24, 18, 24, 27), (24, 35, 24, 36)),
            ((24, 14, 24, 15), (24, 23, 24, 33)),
        )
        for x1, y1, x2, y2 in strokes[severity]:
            painter.drawLine(x1, y1, x2, y2)
    return QIcon(pixmap)


class FindingList(QListView):
    """The findings under an editor, each leading to its cell."""

    chosen = Signal(object)  # a Finding, on a click or Enter

    def __init__(self) -> None:
        super().__init__()
        self._model = _Findings(self)
        self.setModel(self._model)
        self.setAccessibleName(_("Problems and notes"))
        self.setSpacing(2)
        self.setIconSize(QSize(16, 16))
        self.setResizeMode(QListView.ResizeMode.Adjust)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.clicked.connect(self._choose)
        self.activated.connect(self._choose)

    @property
    def findings(self) -> Sequence[Finding]:
        return self._model.findings

    def show_findings(self, findings: Sequence[Finding]) -> None:
        if findings != self.findings:
            self.setWordWrap(len(findings) <= _WRAPPED_UP_TO)
            self.setUniformItemSizes(len(findings) > _WRAPPED_UP_TO)
            self._model.beginResetModel()
            self._model.findings = findings
            self._model.endResetModel()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.findings:
            with QPainter(self.viewport()) as painter:
                painter.setPen(QColor(colours().muted))
                painter.drawText(
                    self.viewport().rect(), Qt.AlignmentFlag.AlignCenter, _("No problems are found.")
                )

    def _choose(self, index: QModelIndex) -> None:
        self.chosen.emit(self.findings[index.row()])


class _Findings(QAbstractListModel):
    findings: Sequence[Finding] = ()

    def rowCount(self, parent: QModelIndex | QPersistentModelIndex | None = None) -> int:
        return len(self.findings)

    def data(
        self, index: QModelIndex | QPersistentModelIndex, role: int = Qt.ItemDataRole.DisplayRole
    ) -> Any:
        finding = self.findings[index.row()]
        if role == Qt.ItemDataRole.DisplayRole:
            return f"{finding.subject}: {finding.text}" if finding.subject else finding.text
        if role == Qt.ItemDataRole.ToolTipRole:
            return plain_tooltip(finding.text)
        return icon_of(finding.severity) if role == Qt.ItemDataRole.DecorationRole else None
