"""How people spell the names of berths and yards."""

import re
import unicodedata
from functools import lru_cache

from quayplan.core.i18n import language
from quayplan.core.model.terminal import YardKind

# Not in the catalogue: a file's headers are read alike, whatever the language of the window.
_KIND_NAMES = {
    "en": {YardKind.IN: "In", YardKind.OUT: "Out", YardKind.INOUT: "InOut"},
    "ko": {YardKind.IN: "수입", YardKind.OUT: "수출", YardKind.INOUT: "겸용"},
}
_KIND_WORDS = {
    word.casefold(): (kind, word) for words in _KIND_NAMES.values() for kind, word in words.items()
}
_NUMBERED_YARD = re.compile(
    rf"(?:yard|야드|장치장)?({'|'.join(_KIND_WORDS)})(?:yard|야드|장치장)?(\d{{1,4}})"
)


def natural_key(name: str) -> tuple[tuple[int, int, str], ...]:
    """Sorts `B2` before `B10`. Names that differ only in case, spacing or leading zeros are equal."""
    parts = re.findall(r"(\d{1,18})|([^\W\d_]+)", unicodedata.normalize("NFKC", name).casefold())
    return tuple((1, 0, word) if word else (0, int(digits), "") for digits, word in parts) or ((2, 0, name),)


def yard_name(kind: YardKind, number: int) -> str:
    """The usual name of a numbered yard in the user's language, such as `In1` or `수입1`."""
    return f"{_KIND_NAMES[language()][kind]}{number}"


def numbered_yard(name: str) -> tuple[YardKind, int] | None:
    """The kind and number in a name such as `In1`, `out_yard2` or `수출 야드 2`."""
    found = _numbered(name)
    return (_KIND_WORDS[found[1]][0], int(found[2])) if found else None


def usual_spelling(name: str) -> str | None:
    """A numbered yard's usual name in the language that it is written in: `Out2` for `out_yard2`."""
    found = _numbered(name)
    return f"{_KIND_WORDS[found[1]][1]}{int(found[2])}" if found else None


def _numbered(name: str) -> re.Match[str] | None:
    return _NUMBERED_YARD.fullmatch(re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", name).casefold()))


@lru_cache(maxsize=1024)
def yard_kind(name: str) -> YardKind:
    """The kind that a yard's name suggests."""
    numbered = numbered_yard(name)
    return numbered[0] if numbered else YardKind.INOUT
