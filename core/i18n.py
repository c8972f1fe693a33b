"""Translation of every text the user reads, in the window, the messages and the workbook.

English is the source language. Other languages are gettext catalogues in resources/translations.
"""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cache

from quayplan import resources

LANGUAGES = {"en": "English", "ko": "한국어"}

_language = "en"


def set_language(code: str) -> None:
    """Use the language of a code such as `ko` or `ko_KR`; English if we do not have it."""
    global _language
    _language = code[:2].lower() if code[:2].lower() in LANGUAGES else "en"


def language() -> str:
    return _language


@cache
def _catalogue(code: str) -> dict[tuple[str | None, str], str]:
    if code == "en":
        return {}
    import polib

    path = resources.FOLDER / "translations" / f"{code}.po"
    return {
        (entry.msgctxt, entry.msgid): entry.msgstr or entry.msgstr_plural[0]
        for entry in polib.pofile(str(path), encoding="utf-8").translated_entries()
    }


def _(text: str) -> str:
    return _catalogue(_language).get((None, text), text)


def pgettext(context: str, text: str) -> str:
    """Translate a word whose meaning depends on where it stands."""
    return _catalogue(_language).get((context, text), text)


def ngettext(one: str, many: str, count: int) -> str:
    """Choose the English singular or plural. Korean has one form for both."""
    return _catalogue(_language).get((None, one), one if count == 1 else many)


def in_every_language(text: str) -> set[str]:
    """A text and all its translations, to know it again in a file that was saved in another language."""
    return {_catalogue(code).get((None, text), text) for code in LANGUAGES}


def N_(text: str) -> str:
    """Mark a text for the catalogue, to be translated later with `_`."""
    return text


@dataclass(frozen=True)
class Message:
    """A text that is stored, and translated each time it is shown."""

    template: str
    values: tuple[tuple[str, str], ...] = ()

    @classmethod
    def of(cls, template: str, **values: object) -> Message:
        return cls(template, tuple((name, str(value)) for name, value in values.items()))

    def __str__(self) -> str:
        # Not str.format: the template may come from a file.
        values = dict(self.values)
        return re.sub(r"\{(\w+)\}", lambda field: values.get(field[1], field[0]), _(self.template))
