"""Shift sheets to a printer or a PDF file, one to a page."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF, Qt
from PySide6.QtGui import QPagedPaintDevice, QPageSize, QPainter, QPdfWriter
from PySide6.QtWidgets import QDialog, QProgressDialog, QWidget

from quayplan.core.errors import WriteError
from quayplan.core.i18n import _
from quayplan.gui.export.painter import Page, paint_page

PageOf = Callable[[int], Page]  # by the index of a period


def render_pdf(parent: QWidget, title: str, page_of: PageOf, periods: Sequence[int]) -> bytes | None:
    """The file's content, or `None` if the user cancels."""
    content = QBuffer()
    content.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(content)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF())
    writer.setTitle(title)
    writer.setCreator("Quayplan")
    painter = QPainter(writer)
    try:
        finished = _paint_pages(parent, writer, painter, page_of, periods)
    finally:
        painter.end()
    return bytes(content.data().data()) if finished else None


def print_pages(parent: QWidget, title: str, page_of: PageOf, periods: Sequence[int]) -> bool:
    """Ask for a printer and print. False if the user cancels; `WriteError` if the printer refuses."""
    from PySide6.QtPrintSupport import QPrintDialog, QPrinter  # looks for printers, which can be slow

    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    printer.setFullPage(True)
    printer.setDocName(title)
    dialog = QPrintDialog(printer, parent)
    dialog.setOption(QPrintDialog.PrintDialogOption.PrintPageRange, False)  # the list of shifts chooses
    accepted = dialog.exec() == QDialog.DialogCode.Accepted
    dialog.deleteLater()
    if not accepted:
        return False
    if printer.pageOrder() == QPrinter.PageOrder.LastPageFirst:
        periods = periods[::-1]
    if not printer.supportsMultipleCopies():
        periods = list(periods) * printer.copyCount()
    painter = QPainter()
    if not painter.begin(printer):
        raise WriteError(_("The printer cannot be used. Check it, or save the sheets as PDF."))
    try:
        finished = _paint_pages(parent, printer, painter, page_of, periods)
        if not finished:
            printer.abort()
    finally:
        painter.end()
    return finished


def _paint_pages(
    parent: QWidget, device: QPagedPaintDevice, painter: QPainter, page_of: PageOf, periods: Sequence[int]
) -> bool:
    # A modal progress dialog lets the window handle its events between pages.
    progress = QProgressDialog(_("Drawing the shift sheets…"), _("Cancel"), 0, len(periods), parent)
    progress.setWindowTitle("Quayplan")
    progress.setWindowModality(Qt.WindowModality.WindowModal)
    progress.setMinimumDuration(300)
    try:
        for number, t in enumerate(periods):
            progress.setValue(number)
            if progress.wasCanceled():
                return False
            if number:
                device.newPage()
            paint_page(painter, QRectF(0, 0, device.width(), device.height()), page_of(t))
        return True
    finally:
        progress.reset()
        progress.deleteLater()
