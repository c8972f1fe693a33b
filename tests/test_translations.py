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
                key = texts if name == "pgettext" else [None, *texts]
                if len(key) > 1:
                    yield tuple(key[:2])


def fields(text):
    return set(re.findall(r"\{\w+[^}]*\}", text))


def korean(entry):
    return entry.msgstr or entry.msgstr_plural[0]


def test_the_catalogue_has_every_text_and_no_other():
    assert {(entry.msgctxt, entry.msgid) for entry in CATALOGUE.translated_entries()} == set(marked_texts())


def test_translations_keep_their_fields():
    for entry in CATALOGUE:
        assert fields(korean(entry)) == fields(entry.msgid + entry.msgid_plural)


def test_a_menu_keeps_its_access_keys():
    for entry in CATALOGUE:
        keys = [key.upper() for key in re.findall(r"&(\w)", entry.msgid)]
        assert re.findall(r"\(&(\w)\)", korean(entry)) == keys, entry.msgid


def test_no_particle_depends_on_the_last_letter_of_a_name():
    hedged = r"은\(는\)|이\(가\)|을\(를\)|과\(와\)|와\(과\)|\(으\)로"
    # {containers} ends in its counter, and {which} is an aside in brackets.
    guessed = r"\{(?!containers\}|which\})[^}]*\}”?(?:[은는이가을를과와]|으?로)(?![가-힣])"
    assert [korean(entry) for entry in CATALOGUE if re.search(f"{hedged}|{guessed}", korean(entry))] == []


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


def test_sheets_keep_the_korean_names_that_scripts_know():
    i18n.set_language("ko")
    sheets = ["Summary", "Index", "Allocation", "Ships", "Shortfall", "Calls", "Data", "Inputs", "Left out"]
    names = ["요약", "목차", "배정표", "선박별 결과", "미처리", "기항", "데이터", "입력값", "제외된 행"]
    assert [i18n.pgettext("sheet", sheet) for sheet in sheets] == names
