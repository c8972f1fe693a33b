"""From bytes to text."""

import codecs
import contextlib
import re

from quayplan.core.errors import InputError
from quayplan.core.i18n import N_, Message, _

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"<(?:meta|\?xml)[^>]{0,200}(?:charset|encoding)\s*=\s*[\"']?([\w-]+)", re.IGNORECASE)
_SAMPLE = 50_000  # characters that a guess looks at


def decode(content: bytes, encoding: str | None = None) -> tuple[str, tuple[Message, ...]]:
    """The text, and a doubt if its letters may be wrong."""
    if encoding:
        try:
            return content.decode(encoding).lstrip("\ufeff"), ()
        except (LookupError, ValueError):
            raise InputError(
                _("The file is not text in the encoding {name}.").format(name=encoding)
            ) from None
    if wide := _wide_encoding(content):
        return _leniently(content, wide)
    with contextlib.suppress(UnicodeDecodeError):
        return content.decode("utf-8").lstrip("\ufeff"), ()
    if content.startswith(codecs.BOM_UTF8) or _mostly_whole(content.decode("utf-8", "replace")):
        return _leniently(content, "utf-8")
    if _is_korean(content.decode("cp949", "replace")) and not _declared(
        content, but="utf|kr|949|ks|8859|1252"
    ):
        return _leniently(content, "cp949")
    if declared := _declared(content, but="utf"):
        with contextlib.suppress(LookupError, ValueError):
            return content.decode(declared), ()
    doubt = N_("The file is not in UTF-8 or CP949. It was read as Western European text: check the names.")
    return content.decode("cp1252", "replace"), (Message(doubt),)


def _wide_encoding(content: bytes) -> str | None:
    for mark, name in _MARKS:
        if content.startswith(mark):
            return name
    start = content[:2000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 8 and min(even, odd) < max(even, odd) / 5:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _declared(content: bytes, but: str) -> str | None:
    found = _DECLARED.search(content, 0, _SAMPLE)
    name = found[1].decode("ascii") if found else None
    return None if name is None or re.search(but, name, re.IGNORECASE) else name


def _leniently(content: bytes, encoding: str) -> tuple[str, tuple[Message, ...]]:
    text = content.decode(encoding, "replace").lstrip("\ufeff")
    doubt = N_("Some letters in the file are damaged, and are shown as �.")
    return text, (Message(doubt),) if "\ufffd" in text else ()


def _letters(text: str) -> str:
    return re.sub(r"[\x00-\x7f]+", "", text)[:_SAMPLE]


def _mostly_whole(text: str) -> bool:
    letters = _letters(text)
    return letters.count("\ufffd") < len(letters) / 5


def _is_korean(text: str) -> bool:
    """Western letters can pass as CP949 too, but give syllables outside the everyday set."""
    letters = _letters(text)
    everyday = sum(len(letter.encode("euc_kr", "ignore")) == 2 for letter in letters)
    return everyday >= 0.8 * len(letters)
