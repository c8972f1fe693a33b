"""A berth's name without the ship's side and the bollards, which differ from call to call."""

import re
from functools import lru_cache

from quayplan.core.reading.columns.wording import english_words

_SIDE_WORDS = (
    "port ?(?:side)?|stbd|starboard|[좌우]현|[左右]舷|[bt]ribord|b[aâ]bord?|estribord?|bombordo|boreste"
)
_SIDE = re.compile(
    rf"(?i)(?<=\S)\s*[(\[（]\s*(?:[ps좌우左右]|{_SIDE_WORDS})\s*[)\]）]$"
    rf"|(?<=\d)(?:\.0|\s*/\s*[ps]|[\s/-]*(?:{_SIDE_WORDS}))$"
)
_BRACKETS = re.compile(r"\s*[(\[（【]([^()\[\]（）【】]*)[)\]）】]")
_BREAK = re.compile(r"[\s,;:/|]+(?:[-–]\s+)?|(?<=\d)-(?=[^\W\d]{3})|(?<=[位岸ス석])")
_MARK = r"\d+(?:[.,]\d+)?"
_JOINED = re.compile(
    rf"(?i)({_MARK})\s*(?:m|번|号|番)?\s*"
    r"(?:([-–~〜～/→]|\.\.)|(?:to|thru|and|a|al|à|au|ao|até|hasta|fins(?: al?)?|y|e|i|et|bis|đến|den"
    r"|s/?\.?d\.?|sampai|hingga|至|到|から|부터|에서)(?![a-z]))"
    rf"\s*(?:[^\W\d]+\.?\s*){{0,2}}#?({_MARK})"
)
_NAMES_MARKS = re.compile(
    r"\b(?:bollards?|boll|bitts?|bits?|marks?|met(?:re|er)s?|mtrs?|m)\b|비트|계선주|미터"
)
_LEADING = re.compile(
    r"(?i)(?:(?:from|between|at|del?|desde|des|du|entre|do|da|dos|von|từ|tu|dari|no|nos|bollards?|boll|bitts?|bits?"
    r"|marks?|met(?:re|er)s?|mtrs?|m|quay|비트|계선주|从|從)\b ?)*"
)
_PLAIN_DIGITS = str.maketrans("０１２３４５６７８９", "0123456789")
_LONGEST = 100  # letters
_FEWEST_BOLLARDS = 3  # that a ship spans, where `1-2` is the name of a berth


@lru_cache(maxsize=4096)
def bare_berth(text: str) -> str:
    """`T3` for `T3(P)`, `T3 (10-25)`, `T3 (del 10 al 25)` and `T3, bollards 10 to 25`."""
    name, before = text.translate(_PLAIN_DIGITS), ""
    while name != before and len(text) <= _LONGEST:
        before = name
        name = _BRACKETS.sub(lambda found: "" if _is_range(found[1], alone=True) else found[0], name).strip()
        name = _SIDE.sub("", _without_tail(name)) or before
    return name


def _without_tail(name: str) -> str:
    """Cuts at the first break after which only a range of marks is left."""
    for gap in _BREAK.finditer(name, 1):
        head, tail = name[: gap.start()], name[gap.end() :]
        first = re.search(r"\d", tail)
        if first and _LEADING.fullmatch(english_words(tail[: first.start()])) is not None:
            starts_range = _JOINED.match(tail, first.start()) or (first.start() and _is_single(tail))
            if starts_range and _is_range(tail, alone=False, numbered=bool(re.search(r"\d", head))):
                return head.rstrip(" -–,")
    return name


def _is_single(text: str) -> bool:
    return len(re.findall(_MARK, text)) == 1 and bool(re.search("boll|bitt|비트", english_words(text)))


def _is_range(text: str, *, alone: bool, numbered: bool = False) -> bool:
    """`alone` is for a text in brackets. `numbered` says that the berth's own number stands before it."""
    joined = _JOINED.search(text)
    if _NAMES_MARKS.search(english_words(text)) and (joined or (alone and re.search(r"\d", text))):
        return True
    if joined is None:
        return _is_single(text) or (alone and len(re.findall(_MARK, text)) == 2)
    first, last = (float(mark.replace(",", ".")) for mark in joined.group(1, 3))
    is_long = abs(last - first) >= _FEWEST_BOLLARDS
    return alone or (is_long and (numbered or not joined[2] or abs(last - first) >= 50))
