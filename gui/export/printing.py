"""Pages to a printer or a PDF file."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Literal

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF, Qt
from PySide6.QtGui import QCloseEvent, QPagedPaintDevice, QPageLayout, QPageSize, QPainter, QPdfWriter
from PySide6.QtWidgets import QDialog, QProgressDialog, QWidget

from quayplan.core.errors import WriteError
from quayplan.core.files.atomic import write_atomically
from quayplan.core.i18n import _
from quayplan.gui import dialogs
from quayplan.gui.export.painter import Page, paint_page
from quayplan.gui.export.printout import LazyPage


def print_or_save(parent: QWidget, title: str, pages: Sequence[LazyPage]) -> Path | Literal["printer"] | None:
    """Where the pages went, or None if the user cancels. A PDF is offered if they cannot be printed."""
    try:
        if has_printer():
            return "printer" if print_pages(parent, title, pages) else None
        reason = _("No printer is set up on this computer. A PDF can be printed elsewhere.")
    except WriteError as error:
        reason = str(error)
    if dialogs.choose(parent, reason, [_("Save as PDF…")], icon=dialogs.Icon.Warning) == 0:
        return save_pdf(parent, title, pages)
    return None


def save_pdf(parent: QWidget, title: str, pages: Sequence[LazyPage]) -> Path | None:
    """Ask for a place, and write the pages there. None if the user cancels."""
    path = dialogs.ask_save_path(parent, _("Save as PDF"), f"{title}.pdf", "PDF (*.pdf)")
    if path and (content := render_pdf(parent, title, pages)):
        return dialogs.save_with_retry(parent, path, partial(write_atomically, content=content))
    return None


def render_pdf(parent: QWidget, title: str, pages: Sequence[LazyPage]) -> bytes | None:
    """The file's content, or `None` if the user cancels."""
    content = QBuffer()
    content.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(content)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF())
    writer.setTitle(title)
    writer.setCreator("Quayplan")
    with _progress(parent, _("Drawing the pages…"), len(pages)) as progress:
        _paint_pages(writer, _made_until_cancelled(pages, progress))
        return None if progress.wasCanceled() else bytes(content.data().data())


def has_printer() -> bool:
    from PySide6.QtPrintSupport import QPrinterInfo

    return bool(QPrinterInfo.availablePrinterNames())


def print_pages(parent: QWidget, title: str, pages: Sequence[LazyPage]) -> bool:
    """Ask for a printer and print. False if the user cancels; `WriteError` if the printer refuses.

    Windows prints whatever a job has been given, even if it is aborted. So every page is made first, while
    the user can still cancel, and the job that follows is sent whole.
    """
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
    with _progress(parent, _("Drawing the pages…"), len(pages)) as progress:
        made = list(_made_until_cancelled(pages, progress))
        if progress.wasCanceled():
            return False
    if printer.pageOrder() == QPrinter.PageOrder.LastPageFirst:
        made.reverse()
    if not printer.supportsMultipleCopies():
        made *= printer.copyCount()
    with _progress(parent, _("Sending the pages to the printer…"), len(made), _Uncancellable) as progress:
        _paint_pages(printer, _counted(made, progress))
    return True


class _Uncancellable(QProgressDialog):
    """It has no Cancel button, and neither Esc nor its title bar closes it."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setCancelButton(None)

    def reject(self) -> None:
        pass

    def closeEvent(self, event: QCloseEvent) -> None:
        event.ignore()


@contextmanager
def _progress(
    parent: QWidget, text: str, pages: int, kind: type[QProgressDialog] = QProgressDialog
) -> Iterator[QProgressDialog]:
    """A modal progress dialog, which lets the window handle its events between pages."""
    progress = kind(parent)
    progress.setWindowTitle("Quayplan")
    progress.setLabelText(text)
    progress.setMaximum(pages)
    progress.setWindowModality(Qt.WindowModality.WindowModal)
    progress.setMinimumDuration(300)
    try:
        yield progress
    finally:
        progress.reset()
        progress.deleteLater()


def _made_until_cancelled(pages: Sequence[LazyPage], progress: QProgressDialog) -> Iterator[Page]:
    for number, make_page in enumerate(pages):
        progress.setValue(number)
        if progress.wasCanceled():
            return
        yield make_page()


def _counted(pages: Sequence[Page], progress: QProgressDialog) -> Iterator[Page]:
    for number, page in enumerate(pages):
        progress.setValue(number)
        yield page


def _paint_pages(device: QPagedPaintDevice, pages: Iterator[Page]) -> None:
    painter = QPainter()
    try:
        for number, page in enumerate(pages):
            if isinstance(device, QPdfWriter):  # a printer keeps its paper, and the page is turned on it
                device.setPageOrientation(_orientation(page))
            if not (device.newPage() if number else painter.begin(device)):
                raise WriteError(_("The printer cannot be used. Check it, or save the sheets as PDF."))
            paint_page(painter, QRectF(0, 0, device.width(), device.height()), page)
    finally:
        if painter.isActive():
            painter.end()


def _orientation(page: Page) -> QPageLayout.Orientation:
    wide = page.size.width() > page.size.height()
    return QPageLayout.Orientation.Landscape if wide else QPageLayout.Orientation.Portrait
