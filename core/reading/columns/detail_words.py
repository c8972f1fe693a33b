"""Headers of the columns that tell more about a call, but that no call needs."""

import re

from quayplan.core.reading.columns.wording import english, english_words, squeezed
from quayplan.core.reading.common.roles import Role

_METRES = "m|mtrs?|met(?:re|er)s?|미터"
_MARK = f"{_METRES}|marks?|position|pos|bollards?|bitts?|비트|위치|계선주"
_END = "from|to|start|end|begin|fore|fwd|forward|aft|bow|stern|head|tail|선수|선미|시작|종료|끝"
_PLACE = "berth|berthing|quay|wharf|planned|actual|no|number|선석|접안|안벽|번호"
_NAMES = tuple(
    (role, re.compile(pattern))
    for role, pattern in (
        (
            Role.SERVICE,
            "(?:liner?|vessel|in|inbound|ib)?(?:service|svc|route|loop|string)(?:name|code|id|lane)?"
            "|(?:항로|서비스|노선)(?:명|코드)?(?:service|route)?",
        ),
        (
            Role.LENGTH,
            f"(?:vessel|vsl|ships?|선박)?(?:(?:total|overall)?length(?:overall|total|vessel)?|loa|전장|길이)+"
            f"(?:in)?(?:{_METRES}|ft|feet)?",
        ),
        (Role.POSITION, f"(?:{_PLACE}|{_END})*(?:{_MARK}|{_END})(?:{_PLACE}|{_END}|{_MARK})*"),
        (Role.ASSUMED, "assumed|가정|가정값|임시"),
    )
)
_LONGEST = 40  # letters


def detail_role(header: str) -> Role | None:
    """What the whole header says, or else its last line, or the part outside its brackets."""
    text = english(header)
    for part in (text, text.rpartition("\n")[2], re.sub(r"\([^)]*\)|\[[^\]]*\]", "", text)):
        said = squeezed(part[: 5 * _LONGEST])[:_LONGEST]
        if role := next((role for role, pattern in _NAMES if pattern.fullmatch(said)), None):
            return role
    return None


def names_feet(header: str) -> bool:
    """Whether lengths under this header are in feet."""
    return bool(re.search(r"\b(?:ft|feet)\b|피트", english_words(header)))
