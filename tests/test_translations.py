import ast
import re
from pathlib import Path

import polib
import pytest

from quayplan.core import i18n

ROOT = Path(__file__).parent.parent
CATALOGUE = polib.pofile(str(ROOT / "resources/translations/ko.po"), encoding="utf-8")


def marked_texts():
    """(context, text) for every literal that the source hands to a translating function."""
    for path in (path for package in ("core", "gui", "cli") for path in (ROOT / package).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            name = isinstance(node, ast.Call) and getattr(node.func, "id", None)
            if name in ("_", "N_", "ngettext", "pgettext"):
                assert not any(isinstance(argument, ast.JoinedStr) for argument in node.args), path
                texts = [argument.value for argument in node.args if isinstance(argument, ast.Constant)]
                if texts:
                    yield tuple(texts[:2]) if name == "pgettext" else (None, texts[0])


def fields(text):
    return set(re.findall(r"\{(\w+)", text))


def test_the_catalogue_has_every_text_and_no_other():
    assert {(entry.msgctxt, entry.msgid) for entry in CATALOGUE.translated_entries()} == set(marked_texts())


def test_translations_keep_their_fields():
    for entry in CATALOGUE:
        assert fields(entry.msgstr or entry.msgstr_plural[0]) == fields(entry.msgid + entry.msgid_plural)


@pytest.mark.parametrize(
    ("code", "word"), [("ko_KR", "양하"), ("KO", "양하"), ("fr", "Discharge"), ("", "Discharge")]
)
def test_a_language_is_chosen_by_its_code(code, word):
    i18n.set_language(code)
    assert i18n._("Discharge") == word


def test_a_stored_message_follows_the_language_and_never_formats_its_values():
    message = i18n.Message.of("The terminal has no berth “{name}”.", name="{0.x}")
    english = str(message)
    i18n.set_language("ko")
    assert english == "The terminal has no berth “{0.x}”."
    assert "선석" in str(message) and "{0.x}" in str(message)
