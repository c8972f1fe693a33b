"""The user guide, read from the program's own files, and the About box."""

from PySide6.QtCore import QSize, Qt, QUrl
from PySide6.QtGui import QIcon, QImage, QResizeEvent, QTextBlock, QTextCursor, QTextDocument
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QGridLayout,
    QHBoxLayout,
    QListWidget,
    QPlainTextEdit,
    QTextBrowser,
    QWidget,
)

from quayplan import resources
from quayplan.core import __version__
from quayplan.core.i18n import _, language
from quayplan.gui.widgets import label

_FOLDER = resources.FOLDER / "help"


class GuideWindow(QDialog):
    """The user guide, in the user's language."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("User guide"))
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self.text = _Guide((_FOLDER / f"guide.{language()}.md").read_text(encoding="utf-8"))
        self._sections = [block for block in self.text.blocks() if block.blockFormat().headingLevel() == 2]
        self.contents = QListWidget()
        self.contents.setSpacing(2)
        self.contents.addItems([block.text() for block in self._sections])
        self.contents.setFixedWidth(self.contents.sizeHintForColumn(0) + 28)
        self.contents.currentRowChanged.connect(lambda row: self.text.scroll_to(self._sections[row]))
        row = QHBoxLayout(self)
        row.addWidget(self.contents)
        row.addWidget(self.text, 1)
        self.text.setFocus()
        self.resize(QSize(1060, 680).boundedTo(self.screen().availableSize() * 0.88))


class _Guide(QTextBrowser):
    """Markdown with room between its paragraphs, and pictures that fit the width."""

    def __init__(self, markdown: str) -> None:
        super().__init__(openLinks=False)
        self.document().setDocumentMargin(18)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setSearchPaths([str(_FOLDER)])
        self.setMarkdown(markdown)
        self._pictures: dict[str, QImage] = {}
        for block in self.blocks():
            cursor, spacing = QTextCursor(block), block.blockFormat()
            if not cursor.currentTable():
                spacing.setTopMargin(22 if spacing.headingLevel() == 2 else 4)
                spacing.setBottomMargin(4 if block.textList() else 8)
                cursor.setBlockFormat(spacing)
            for run in block.textFormats():
                if run.format.isImageFormat():
                    name = run.format.toImageFormat().name()
                    self._pictures[name] = QImage(str(_FOLDER / name))
        self.moveCursor(QTextCursor.MoveOperation.Start)

    def blocks(self) -> list[QTextBlock]:
        return [self.document().findBlockByNumber(n) for n in range(self.document().blockCount())]

    def scroll_to(self, block: QTextBlock) -> None:
        top = self.document().documentLayout().blockBoundingRect(block).top()
        self.verticalScrollBar().setValue(round(top) - 8)

    def resizeEvent(self, event: QResizeEvent) -> None:
        document, ratio = self.document(), self.devicePixelRatioF()
        room = max(100, self.viewport().width() - 2 * document.documentMargin() - 4)
        for name, picture in self._pictures.items():
            width = round(min(room, picture.width()) * ratio)
            fitted = picture.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
            fitted.setDevicePixelRatio(ratio)
            document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(name), fitted)
        document.markContentsDirty(0, document.characterCount())
        super().resizeEvent(event)


class AboutDialog(QDialog):
    """The version, and the licences of the libraries."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("About Quayplan"))
        icon = label()
        icon.setPixmap(QIcon(str(resources.FOLDER / "icons" / "quayplan.png")).pixmap(QSize(56, 56)))
        credit = _(
            "The planning model and the classic genetic algorithm are from "
            "“Study on the Resource Allocation Planning of Container Terminal” "
            "by Yang-Ja Jang, Seong-Yong Jang, Chang-Ho Yang and Jin-Woo Park."
        )
        self.licences = QPlainTextEdit((_FOLDER / "libraries.txt").read_text(encoding="utf-8"), readOnly=True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        grid = QGridLayout(self)
        grid.setHorizontalSpacing(16)
        grid.addWidget(icon, 0, 0, 3, 1, Qt.AlignmentFlag.AlignTop)
        rows = (
            label(f"Quayplan {__version__}", "title"),
            label(
                _("Free software under the MIT licence. It makes no network connection."), "muted", wrap=True
            ),
            label(credit, wrap=True),
            label(_("Libraries and their licences"), "heading"),
            self.licences,
            label(
                _("The full texts are in the folder “licences” beside the packaged program."),
                "muted",
                wrap=True,
            ),
            buttons,
        )
        for row, widget in enumerate(rows):
            grid.addWidget(widget, row, 1)
        self.resize(600, 440)
