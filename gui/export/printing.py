"""Pages to a printer or a PDF file."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF, Qt
from PySide6.QtGui import QPagedPaintDevice, QPageLayout, QPageSize, QPainter, QPdfWriter
from PySide6.QtWidgets import QDialog, QProgressDialog, QWidget

from quayplan.core.errors import WriteError
from quayplan.core.i18n import _
from quayplan.gui.export.painter import Page, paint_page
from quayplan.gui.export.printout import LazyPage


def render_pdf(parent: QWidget, title: str, pages: Sequence[LazyPage]) -> bytes | None:
    """The file's content, or `None` if the user cancels."""
    content = QBuffer()
    content.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(content)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF())
    writer.setTitle(title)
    writer.setCreator("Quayplan")
    return bytes(content.data().data()) if _paint_pages(parent, writer, pages) else None


def has_printer() -> bool:
    from PySide6.QtPrintSupport import QPrinterInfo

    return bool(QPrinterInfo.availablePrinterNames())


def print_pages(parent: QWidget, title: str, pages: Sequence[LazyPage]) -> bool:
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
        pages = pages[::-1]
    if not printer.supportsMultipleCopies():
        pages = list(pages) * printer.copyCount()
    return _paint_pages(parent, printer, pages, abort=printer.abort)


def _paint_pages(
    parent: QWidget, device: QPagedPaintDevice, pages: Sequence[LazyPage], abort: Callable[[], object] = bool
) -> bool:
    # A modal progress dialog lets the window handle its events between pages.
    progress = QProgressDialog(_("Drawing the pages…"), _("Cancel"), 0, len(pages), parent)
    progress.setWindowTitle("Quayplan")
    progress.setWindowModality(Qt.WindowModality.WindowModal)
    progress.setMinimumDuration(300)
    painter = QPainter()
    try:
        for number, make_page in enumerate(pages):
            progress.setValue(number)
            if progress.wasCanceled():
                abort()
                return False
            page = make_page()
            if isinstance(device, QPdfWriter):  # a printer keeps its paper, and the page is turned on it
                device.setPageOrientation(_orientation(page))
            if not (device.newPage() if number else painter.begin(device)):
                raise WriteError(_("The printer cannot be used. Check it, or save the sheets as PDF."))
            paint_page(painter, QRectF(0, 0, device.width(), device.height()), page)
        return True
    finally:
        if painter.isActive():
            painter.end()
        progress.reset()
        progress.deleteLater()


def _orientation(page: Page) -> QPageLayout.Orientation:
    wide = page.size.width() > page.size.height()
    return QPageLayout.Orientation.Landscape if wide else QPageLayout.Orientation.Portrait
