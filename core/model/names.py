"""How people spell the names of berths and yards."""

import re
import unicodedata
from functools import lru_cache

from quayplan.core.model.terminal import YardKind

_NUMBERED_YARD = re.compile(r"(?:yard)?(inout|in|out)(?:yard)?(\d{1,4})")
_KIND_NAMES = {YardKind.IN: "In", YardKind.OUT: "Out", YardKind.INOUT: "InOut"}


def natural_key(name: str) -> tuple[tuple[int, int, str], ...]:
    """Sorts `B2` before `B10`. Names that differ only in case, spacing or leading zeros are equal."""
    parts = re.findall(r"(\d{1,18})|([^\W\d_]+)", unicodedata.normalize("NFKC", name).casefold())
    return tuple((1, 0, word) if word else (0, int(digits), "") for digits, word in parts) or ((2, 0, name),)


def yard_name(kind: YardKind, number: int) -> str:
    """The usual name of a numbered yard, such as `In1`."""
    return f"{_KIND_NAMES[kind]}{number}"


def numbered_yard(name: str) -> tuple[YardKind, int] | None:
    """The kind and number in a name such as `In1` or `out_yard2`."""
    found = _NUMBERED_YARD.fullmatch(re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", name).casefold()))
    return (YardKind(found[1]), int(found[2])) if found else None


@lru_cache(maxsize=1024)
def yard_kind(name: str) -> YardKind:
    """The kind that a yard's name suggests."""
    numbered = numbered_yard(name)
    return numbered[0] if numbered else YardKind.INOUT
