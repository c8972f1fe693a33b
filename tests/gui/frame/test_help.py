import re

import polib
import pytest
from PySide6.QtGui import QDesktopServices

from quayplan import resources
from quayplan.core.i18n import LANGUAGES
from quayplan.gui.frame import preferences
from quayplan.gui.frame.faults import log_path
from quayplan.gui.frame.help import AboutDialog, GuideWindow

FOLDER = resources.FOLDER / "help"


@pytest.mark.parametrize(("language", "last"), [("en", "Keys"), ("ko", "단축키")])
def test_the_guide_opens_in_the_users_language(new_window, user, language, last):
    preferences.use_language(language)
    window = new_window()
    user.press(window, "F1")
    guide = window.findChild(GuideWindow)
    assert guide.isVisible() and "**" not in guide.text.toPlainText()
    guide.contents.setCurrentRow(guide.contents.count() - 1)
    assert guide.contents.currentItem().text() == last
    assert guide.text.verticalScrollBar().value() > guide.text.height()
    assert guide.text.horizontalScrollBar().maximum() == 0


def test_the_guides_have_the_same_parts_and_all_their_pictures():
    outlines = set()
    for language in LANGUAGES:
        text = (FOLDER / f"guide.{language}.md").read_text(encoding="utf-8")
        outlines.add(tuple(re.findall(r"^(#+|-|!|\|)", text, re.MULTILINE)))
        named = {FOLDER / name for name in re.findall(r"\]\((.+\.png)\)", text)}
        assert named == set(FOLDER.glob(f"pictures/*.{language}.png"))
    assert len(outlines) == 1


def test_the_guides_quote_the_same_captions_in_the_windows_own_words():
    def plain(caption):
        return re.sub(r"\(&\w\)|&|…", "", caption)

    def quoted(language):
        text = (FOLDER / f"guide.{language}.md").read_text(encoding="utf-8")
        return [word for bold in re.findall(r"\*\*(.+?)\*\*", text) for word in bold.split(" > ")]

    catalogue = polib.pofile(str(resources.FOLDER / "translations" / "ko.po"), encoding="utf-8")
    captions = {(plain(entry.msgid), plain(entry.msgstr)) for entry in catalogue}
    english, korean = quoted("en"), quoted("ko")
    assert english and len(english) == len(korean)
    assert [word for word in english if not any((word, other) in captions for other in korean)] == []
    assert [word for word in korean if not any((other, word) in captions for other in english)] == []


def test_about_names_the_libraries_licences(window):
    window.menus.commands["about"].trigger()
    assert "LGPL" in window.findChild(AboutDialog).licences.toPlainText()


@pytest.mark.parametrize(
    ("exists", "opens", "words"), [(True, False, "No program"), (False, True, "no such file")]
)
def test_a_log_that_cannot_be_shown_is_explained_with_its_path(
    window, user, monkeypatch, exists, opens, words
):
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda _url: opens)
    if exists:
        log_path().touch()
    window.menus.commands["log"].trigger()
    assert words in user.told[0] and str(log_path()) in user.told[0]


def test_the_logs_path_is_given_even_if_the_desktop_reports_success(window, user, monkeypatch):
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda _url: True)
    log_path().touch()
    window.menus.commands["log"].trigger()
    assert (
        not user.told
        and window.welcome.notice.isVisible()
        and str(log_path()) in window.welcome.notice.text()
    )
