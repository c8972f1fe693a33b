"""Saving a chart as a picture."""

from PySide6.QtCore import QBuffer, QIODevice
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QWidget

from quayplan.core.files.atomic import write_atomically
from quayplan.core.i18n import _
from quayplan.gui import dialogs
from quayplan.gui.colours import colours

_SHARPNESS = 2  # pixels for each of the screen's, so that it prints well


def save_picture(widget: QWidget, name: str | None = None, *, parent: QWidget | None = None) -> None:
    """Ask where, and save the widget as it looks now. `name` is the one suggested."""
    parent = parent or widget
    content = _png(widget)
    filters = _("PNG pictures") + " (*.png)"
    if path := dialogs.ask_save_path(parent, _("Save as picture"), f"{name or _('Chart')}.png", filters):
        dialogs.save_with_retry(parent, path, lambda target: write_atomically(target, content))


def _png(widget: QWidget) -> bytes:
    image = QImage(widget.size() * _SHARPNESS, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(_SHARPNESS)
    image.fill(colours().surface)
    QWidget.render(widget, image)  # a plot has a `render` of its own, which takes no image
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    image.save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())
