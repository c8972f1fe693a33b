"""From bytes to text."""

import re
from typing import NamedTuple

import chardet

from quayplan.core.errors import InputError
from quayplan.core.i18n import N_, Message, _
from quayplan.core.reading.common.notes import Note

ENCODINGS = {  # that the preview offers, and that a file is taken to be in
    "utf-8": N_("Unicode"),
    "utf-16": N_("Unicode"),
    "cp949": N_("Korean"),
    "gb18030": N_("Simplified Chinese"),
    "big5hkscs": N_("Traditional Chinese"),
    "cp932": N_("Japanese"),
    "euc_jis_2004": N_("Japanese"),
    "cp1258": N_("Vietnamese"),
    "cp874": N_("Thai"),
    "cp1252": N_("Western European"),
    "cp850": N_("Western European"),
    "cp1250": N_("Central European"),
    "cp1251": N_("Cyrillic"),
    "koi8-r": N_("Cyrillic"),
    "cp866": N_("Cyrillic"),
    "cp1253": N_("Greek"),
    "cp1254": N_("Turkish"),
    "cp857": N_("Turkish"),
    "cp1256": N_("Arabic"),
}
_UNICODE = ("utf-8-sig", "utf-16-le", "utf-16-be", "utf-32")
_USUAL_NAMES = {"gb18030": "GBK", "big5hkscs": "Big5", "cp932": "Shift-JIS", "euc_jis_2004": "EUC-JP"}
_WORD_END = re.compile(rb'[\s\d,;<>"]+|(?<![\x80-\xff])\|')  # a bar may be the second byte of a letter
# Servers say Western European or Unicode when they do not know.
_DECLARATION = re.compile(
    rb"(?i)<(?:meta|\?xml)[^>]{0,200}(?:charset|encoding)(?![^>]*(?:utf|8859-1\b|1252))[^>]*>"
)
_START = 50_000  # bytes in which a page declares its encoding, and UTF-16 shows its zeros


class Decoded(NamedTuple):
    """A file's text, how it was read, and what the user should know of that."""

    text: str
    encoding: str
    notes: tuple[Note, ...] = ()


def encoding_label(encoding: str) -> str:
    """What the user is shown, such as `Japanese (Shift-JIS)`."""
    name = _USUAL_NAMES.get(encoding, encoding.upper())
    return f"{_(ENCODINGS[encoding])} ({name})" if encoding in ENCODINGS else name


def decode(content: bytes, encoding: str | None = None) -> Decoded:
    """The text in the user's `encoding`, or else in the likeliest one."""
    if encoding:
        try:
            return Decoded(content.decode(encoding).lstrip("\ufeff"), encoding)
        except (LookupError, ValueError):
            raise InputError(
                _("The file is not text in the encoding {name}.").format(name=encoding)
            ) from None
    declaration = b"".join(_DECLARATION.findall(content[:_START])[:1])
    found = chardet.detect(
        content if b"\x00" in content[:_START].rstrip(b"\x00") else declaration + _telling_words(content),
        prefer_superset=True,
        compat_names=False,
        include_encodings=[*ENCODINGS, *_UNICODE],
    )
    encoding = (found["encoding"] or "utf-8").removesuffix("-sig")
    text = content.decode(encoding, "replace").lstrip("\ufeff")
    doubts = []
    if not declaration and not encoding.startswith(("utf", "cp949")):
        template = N_(
            "The file does not say how its text is encoded. It is read as {encoding}: "
            "check the names, and choose another encoding if they are wrong."
        )
        doubts.append(Message.of(template, encoding=encoding_label(encoding)))
    if "\ufffd" in text:
        doubts.append(Message(N_("Some letters in the file are damaged, and are shown as �.")))
    return Decoded(text, encoding, tuple(Note(doubt, doubt=True) for doubt in doubts))


def _telling_words(content: bytes) -> bytes:
    """The distinct words beyond ASCII, in lower case. Numbers would drown them, and capitals mislead."""
    lines = (line for line in content.splitlines() if not line.isascii())
    words = dict.fromkeys(word for line in lines for word in _WORD_END.split(line))
    return b" ".join(word for word in words if not word.isascii()).lower()
