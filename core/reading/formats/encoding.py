"""From bytes to text."""

import codecs
import contextlib
import re
from typing import NamedTuple

from quayplan.core.errors import InputError
from quayplan.core.i18n import N_, Message, _
from quayplan.core.reading.common.notes import Note
from quayplan.core.reading.formats.plausibility import KOREAN, WESTERN, likeliest

ENCODINGS = {  # that the preview offers
    "utf-8": N_("Unicode"),
    "utf-16": N_("Unicode"),
    KOREAN: N_("Korean"),
    "gb18030": N_("Simplified Chinese"),
    "cp950": N_("Traditional Chinese"),
    "cp932": N_("Japanese"),
    "euc_jp": N_("Japanese"),
    "cp1258": N_("Vietnamese"),
    "cp874": N_("Thai"),
    WESTERN: N_("Western European"),
    "cp1250": N_("Central European"),
    "cp1251": N_("Cyrillic"),
    "koi8-r": N_("Cyrillic"),
    "cp866": N_("Cyrillic"),
    "cp1253": N_("Greek"),
    "cp1254": N_("Turkish"),
    "cp1256": N_("Arabic"),
}
_USUAL_NAMES = {"gb18030": "GBK", "cp950": "Big5", "cp932": "Shift-JIS", "euc_jp": "EUC-JP"}
_MEANT = (  # by a page that declares a smaller set than it uses
    ("kr|949|ks", KOREAN),
    ("^(?:x-)?gb", "gb18030"),
    ("big5", "cp950"),
    ("s(?:hift)?.?jis|31j", "cp932"),
    ("8859.?1$|latin.?1$|1252", WESTERN),
)
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"<(?:meta|\?xml)[^>]{0,200}(?:charset|encoding)\s*=\s*[\"']?([\w-]+)", re.IGNORECASE)
_SAMPLE = 50_000  # characters that a guess looks at


class Decoded(NamedTuple):
    """A file's text, how it was read, and what the user should know of that."""

    text: str
    encoding: str
    notes: tuple[Note, ...] = ()


def encoding_label(encoding: str) -> str:
    """What the user is shown, such as `Japanese (Shift-JIS)`."""
    name = _USUAL_NAMES.get(encoding, encoding.upper())
    return f"{_(ENCODINGS[encoding])} ({name})" if encoding in ENCODINGS else name


def decode(content: bytes, encoding: str | None = None, declared: str | None = None) -> Decoded:
    """The text in the user's `encoding`, or else in the one that the file declares or reads best in."""
    if encoding:
        try:
            return Decoded(content.decode(encoding).lstrip("\ufeff"), encoding)
        except (LookupError, ValueError):
            raise InputError(
                _("The file is not text in the encoding {name}.").format(name=encoding)
            ) from None
    if wide := wide_encoding(content):
        return _leniently(content, wide)
    with contextlib.suppress(UnicodeDecodeError):
        return Decoded(content.decode("utf-8").lstrip("\ufeff"), "utf-8")
    if content.startswith(codecs.BOM_UTF8) or _mostly_whole(content.decode("utf-8", "replace")):
        return _leniently(content, "utf-8")
    return _in_code_page(content, _meant(declared) or _meant(_declared(content)))


def wide_encoding(content: bytes) -> str | None:
    """UTF-16 or UTF-32, if the file's first bytes show it."""
    for mark, name in _MARKS:
        if content.startswith(mark):
            return name
    start = content[:2000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 8 and min(even, odd) < max(even, odd) / 5:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _in_code_page(content: bytes, declared: str | None) -> Decoded:
    guess = likeliest(content)
    # Servers say Western European when they do not know.
    if declared and not (declared == WESTERN and (guess.sure or guess.encoding == KOREAN)):
        with contextlib.suppress(LookupError, ValueError):
            return Decoded(content.decode(declared), declared)
    decoded = _leniently(content, guess.encoding)
    if guess.sure and guess.encoding in (KOREAN, declared):
        return decoded
    if guess.sure:
        template = N_("The text is read as {encoding}.")
    else:
        template = N_(
            "The file does not say how its text is encoded. It is read as {encoding}: "
            "check the names, and choose another encoding if they are wrong."
        )
    note = Note(Message.of(template, encoding=encoding_label(guess.encoding)), doubt=not guess.sure)
    return decoded._replace(notes=(note, *decoded.notes))


def _declared(content: bytes) -> str | None:
    found = _DECLARED.search(content, 0, _SAMPLE)
    return found[1].decode("ascii") if found else None


def _meant(name: str | None) -> str | None:
    """Unicode has been tried by now, so a page that declares it is wrong."""
    if not name or re.search("(?i)utf|ascii|unicode", name):
        return None
    name = name.lower().replace("windows-", "cp")
    return next((meant for pattern, meant in _MEANT if re.search(pattern, name)), name)


def _leniently(content: bytes, encoding: str) -> Decoded:
    text = content.decode(encoding, "replace").lstrip("\ufeff")
    doubt = Note(Message(N_("Some letters in the file are damaged, and are shown as �.")), doubt=True)
    return Decoded(text, encoding, (doubt,) if "\ufffd" in text else ())


def _mostly_whole(text: str) -> bool:
    letters = re.sub(r"[\x00-\x7f]+", "", text)[:_SAMPLE]
    return letters.count("\ufffd") < len(letters) / 5
