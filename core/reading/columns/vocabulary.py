"""What headers say. A header only suggests a role: the column's values confirm it.

The rules are in Korean and English, and the glossary puts other languages into English for them.
"""

import re
import unicodedata
from functools import lru_cache

from quayplan.core.model.names import usual_spelling
from quayplan.core.reading.columns.time_words import timed
from quayplan.core.reading.columns.wording import WEAK, Meaning, english, english_words, squeezed, words
from quayplan.core.reading.common.roles import COUNTING, TOTALS, Role

_DISCHARGE = "양하|양화|하선|discharge[sd]?|discharging|disch|disc|dsch|dschg|dis|unload(?:ing|s)?"
_LOAD = "적하|적화|선적|load(?:ings?|s)?|lod|ldg?"
_IMPORT, _EXPORT = "수입|imports?|imp", "수출|exports?|exp"
_RESTOW = (
    "이적|쉬프트|시프트|선내이[적동]|재적재|shift(?:ings?|s)?|sft|shft|sh"
    "|restow(?:s|age)?|rstw?|rs|rehandles?|rehandling"
)
_IN, _OUT = "inbound|in|ib", "outbound|out|ob"
_VOYAGE_IN, _VOYAGE_OUT = f"{_IN}|import|arrival", f"{_OUT}|export|departure"
_ALL = "합계|소계|총계|계|전체|총|total|ttl|sum"
_AMOUNT = (
    "수량|물량|작업량|갯수|개수|작업|예정|계획|량|수|개|컨테이너|vans?|box(?:es)?|moves?|qty|quantity|counts?|units?"
    "|cnt|containers?|cntrs?|ctrs?|volume|vol|planned|plan|estimated|est|expected|numberof|number|noof|no|to|ea"
)

_METRES = "m|mtrs?|met(?:re|er)s?|미터"
_MARK = f"{_METRES}|marks?|position|pos|bollards?|bitts?|section|stretch|chainage|비트|위치|계선주"
_END = "from|to|start|end|begin|first|last|fore|fwd|forward|aft|bow|stern|head|tail|선수|선미|시작|종료|끝"
_PLACE = "berth|berthing|mooring|quay|wharf|planned|actual|range|no|number|[12]|선석|접안|안벽|번호"
_DETAILS = tuple(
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
        (
            Role.SHIP_TYPE,
            "(?:vessel|vsl|ships?|cargo|ais)*(?:type|kind|category|class)(?:of|vessel|ship|name|desc.*)*"
            "|선종명?|선박(?:종류|용도)명?",
        ),
        (Role.ASSUMED, "assumed|가정|가정값|임시"),
    )
)
_LONGEST = 40  # letters
CONTAINER_SHIP = re.compile(
    r"(?<!non.)cont(?:[aeê]i?n|\b)|cntr|konteyner|kemas|cellular|\b[fu]cc\b|box ?ship|con.?ro\b"
    r"|컨테이너|[풀미]컨|集装箱|貨櫃|コンテナ"
)
MAY_CARRY_CONTAINERS = re.compile(
    r"feeder|mother|main ?(?:line|\b)|deep ?sea|liner\b|lo.lo|^cargo$|unknown|피더|모선"
)
OTHER_SHIP = re.compile(
    r"\b(?:tug|pilot|tank|cruise|passenger|ferry|bulk|ro.?ro|car carrier|vehicle|pctc|l[np]g|chemical|oil"
    r"|dredg|fishing|yacht|nav[ya]|supply|bunker)|예인?선|도선선|유조|탱커|여객|크루즈|벌크|산물|자동차|어선"
    r"|^[3-68]\d$"  # AIS's codes, in which cargo ships are the seventies
)


def _counted(words: str) -> str:
    extra = f"(?:{_AMOUNT}|{_ALL}|실적|실제|actual|teus?)*"
    return f"{extra}(?:{words}){extra}"


# Whole names, without spaces or signs.
_NAMES = tuple(
    (re.compile(pattern), Meaning(role, rank))
    for role, rank, pattern in (
        (
            Role.VESSEL,
            4,
            "선명|모선명|선박명|본선명|선박이름|(?:vessel|vsl|ships?)(?:full)?(?:name|nm)|nameofvessel",
        ),
        (Role.VESSEL, 3, "선박|모선|본선|vessels?|vsl|ships?|mv|(?:영문|한글)(?:선명|선박명|모선명)"),
        (Role.VESSEL, 1, "호출부호|호출번호|콜사인|callsign"),
        (Role.VESSEL, WEAK, "name"),
        (
            Role.VESSEL,
            WEAK - 1,
            "(?:vessel|vsl|ship|선박)?(?:imo|n?o?omi|lloyds|mmsi)+(?:no|nr|number|번호|code|id)?",
        ),
        (Role.VOYAGE, 5, "모선항차.*|터미널항차|(?:terminal|tml)voy(?:age)?|vvd|(?:vessel)?visit(?:id|ref)?"),
        (
            Role.VOYAGE,
            4,
            "(?:no?)?(?:항차|voyage|voy)(?:번호|no|number|nr|code|id|ref)?|via(?:no|number)"
            "|(?:.*port|vessel|ship)?call(?:id|no|number|ref|reference)",
        ),
        (Role.VOYAGE, 3, "모선코드|(?:vessel|vsl)voy(?:age)?"),
        (
            Role.VOYAGE,
            2,
            f"(?:선사|입항|carrier|line|{_VOYAGE_IN})(?:항차|voy(?:age)?)(?:no|number)?"
            f"|voy(?:age)?(?:inout|{_VOYAGE_IN})(?:no|number)?",
        ),
        (
            Role.VOYAGE,
            1,
            f"(?:출항|{_VOYAGE_OUT})(?:항차|voy(?:age)?)(?:no|number)?|voy(?:age)?(?:{_VOYAGE_OUT})(?:no|number)?"
            "|선박코드|(?:vessel|vsl)code",
        ),
        (
            Role.BERTH,
            3,
            "(?:접안|예정|배정|planned|assigned|actual|berthing)*(?:선석|berths?|bth)(?:berthing)?"
            "(?:번호|명|no|number|name|id|code)?",
        ),
        (Role.BERTH, 2, "계선장소|접안장소|접안위치|안벽|berthing(?:position|place|location)"),
        (Role.BERTH, 2, "(?:planned)?(?:berth(?:ing)?)?quay(?:berth(?:ing)?)?(?:no|number|name|code)?"),
        (Role.BERTH, WEAK, "(?:pier|wharf|dock|jetty)(?:no|number|name)?"),
        (Role.SITE, 3, "(?:터미널|terminal|tml|site|facility)(?:명|구분|name)?"),
        (Role.SITE, 2, "부두(?:명|구분)?|(?:터미널|terminal|tml|site|facility)(?:코드|code|id)"),
        (Role.SITE, WEAK, "구분"),
        (Role.STATUS, 2, ".{0,8}(?:상태|status)|state|phase|진행|비고|remarks?|notes?|comments?"),
        (Role.STATUS, 2, "취소(?:여부)?|cancel(?:l?ed)?"),
        (Role.MAX_CRANES, 2, "(?:max|maximum)(?:quay)?(?:cranes?|qcs?|ccs?|gangs?)|cranes?(?:max|limit)"),
        (Role.MAX_CRANES, 2, "최대(?:투입)?(?:안벽)?(?:크레인|qc|cc)(?:수|대수)?"),
        (Role.DISCHARGE, 4, _counted(_DISCHARGE)),
        (Role.LOAD, 4, _counted(_LOAD)),
        (Role.RESTOW, 4, _counted(_RESTOW)),
        (Role.DISCHARGE, 3, _counted(_IMPORT)),
        (Role.LOAD, 3, _counted(_EXPORT)),
        (Role.LOAD, 2, _counted("loaded")),
        (Role.DISCHARGE, WEAK, _counted(f"{_IN}|off")),
        (Role.LOAD, WEAK, _counted(f"{_OUT}|on")),
        (
            Role.TOTAL,
            2,
            f"(?:{_ALL})?(?:물량|작업량|작업물량|양적하(?:수량|물량)?|moves|containers|boxes|volume)",
        ),
        (Role.TOTAL, WEAK, _ALL),
    )
)
_PART = tuple(
    (role, re.compile(_counted(words)))
    for role, words in zip(
        TOTALS,
        (f"{_DISCHARGE}|{_IMPORT}|{_IN}|off|d|양", f"{_LOAD}|{_EXPORT}|{_OUT}|on|l|적", f"{_RESTOW}|s|r|이"),
        strict=True,
    )
)
_PROGRESS = re.compile(
    r"완료|잔량|잔여|남은|진행|누계|\b(?:done|complete\w*|remain\w*|left|rest|balance|progress)\b"
)
_NOT_A_COUNT = re.compile(
    r"\b(?:port|pol|pod|rate|hours?|cost|voy\w*|unrelated|type|origin|date|time)\b|항차|%"
)
_WEIGHT = re.compile(
    r"\b(?:[mk]?ton(?:ne|nage)?s?|tns?|weights?|wg?h?t|kgs?|kt|lbs?|dwt|[gn]r?t|cbm|m 3)\b"
    r"|\bt\b(?! s\b)|중량|무게|톤"
)
_KINDS = re.compile(
    r"(?i)20|40|45|ft|full|empty|mty|reefer|laden|local|t/s|피트|환적|\b(?:[fe적공]|공컨|적컨)\b"
)
_MENTIONS = (
    (Role.DISCHARGE, re.compile(rf"양하|\b(?:{_DISCHARGE}|{_IMPORT})\b")),
    (Role.LOAD, re.compile(rf"적하|선적(?!지|국|항)|\b(?:{_LOAD}|{_EXPORT}|laden)\b")),  # or German
    (Role.RESTOW, re.compile(r"이적|\bre ?stow")),
)
_FIGURE = r"\d+(?:[,.]\d{3})*"
_YARD_PREFIX = re.compile(r"(?:yard|장치장)\s*:\s*(\S.*)", re.IGNORECASE | re.DOTALL)


def meanings(header: str) -> tuple[Meaning, ...]:
    """What a column with this header might be. The lines of `header` are its rows, top first."""
    if len(header) > 200:
        return ()
    if yard_in_header(header):
        return (Meaning(Role.YARD, 4),)
    found = _meanings(english(header))
    return tuple(one for one in found if one.role not in COUNTING) if names_weight(header) else found


def names_a_count(header: str) -> bool:
    """Whether the header would be one of containers, but for its unit."""
    return any(meaning.role in COUNTING for meaning in _meanings(english(header)))


@lru_cache(maxsize=4096)
def _meanings(header: str) -> tuple[Meaning, ...]:
    if count_order(header.rpartition("\n")[2]):
        return (Meaning(Role.COUNTS, 4), Meaning(Role.TOTAL, 2))
    found = [Meaning(Role.COUNTS, 4)] if count_order(header) else []
    if named := _named(header):
        found.append(named)
    if time := timed(words(header)):
        found.append(time)
    return tuple(found)


@lru_cache(maxsize=4096)
def yard_in_header(header: str) -> str | None:
    """The yard that a header names: `In1` for `in_yard1`, `North` for `Yard: North`."""
    for text in (header, header.rpartition("\n")[2]):
        if prefixed := _YARD_PREFIX.fullmatch(text):
            return prefixed[1]
        numbered = usual_spelling(text)
        if numbered and not re.search(r"(?<!\d)(?:20|40|45)\W*$", text):  # `IN 20'` is a size of box
            return numbered
    return None


def count_order(header: str) -> tuple[Role | None, ...]:
    """The counts that a header such as `총물량(IN/OUT)` lists. `None` is a total of the others."""
    text = re.sub(r"\bs\s*/\s*h\b", "sh", unicodedata.normalize("NFKC", english(header)).casefold())
    order: list[Role | None] = []
    for word in words(text).split():
        role = next((role for role, pattern in _PART if pattern.fullmatch(word)), None)
        if (
            role is None
            and re.fullmatch(_ALL, word)
            and "/" in text
            and re.search(f"{word} ?/|/ ?{word}", text)
        ):
            order.append(None)
        elif role and role not in order:
            order.append(role)
    return tuple(order) if Role.DISCHARGE in order and Role.LOAD in order else ()


@lru_cache(maxsize=4096)
def labelled_counts(text: str) -> dict[Role, str]:
    """The counts in a cell that names them itself, such as `discharge 512, load 280` or `512 D / 280 L`."""
    labels = re.split(_FIGURE, text)
    if not labels[0].strip():  # each label follows its count
        del labels[0]
    found = {}
    for label, figure in zip(labels, re.findall(_FIGURE, text), strict=False):
        said = english_words(label).split()
        role = next((role for role, pattern in _PART if any(map(pattern.fullmatch, said))), None)
        if role is None or role in found or names_weight(" ".join(labels)):
            return {}
        found[role] = figure
    return found


def names_a_part(header: str) -> bool:
    """Such as the empty or the 40-foot containers among the discharge."""
    return bool(_KINDS.search(english(header)))


def names_trade(header: str) -> bool:
    """Imports or exports, which unlike discharge and load leave transshipment out."""
    return bool(re.fullmatch(_counted(f"{_IMPORT}|{_EXPORT}"), squeezed(english(header))))


def names_weight(header: str) -> bool:
    """Whether the column is in tonnes or another measure of cargo, and so holds no containers."""
    return bool(_WEIGHT.search(re.sub(r"\b([mr]) t\b", "ton", english_words(header))))


def names_transshipment(header: str) -> bool:
    """Whether the column counts containers that go from ship to ship."""
    return bool(re.search(r"환적|trans+hip|\bt s\b|\bts\b", words(header)))


def _named(header: str) -> Meaning | None:
    said = words(header)
    for place, reading in enumerate(_readings(header)):
        meaning = next((meaning for pattern, meaning in _NAMES if pattern.fullmatch(reading)), None)
        if meaning is None:
            continue
        counts = meaning.role in (*TOTALS, Role.TOTAL)
        if counts and (_PROGRESS.search(said) or _NOT_A_COUNT.search(said)):
            return None
        return Meaning(meaning.role, WEAK if counts and "teu" in said else meaning.rank, whole=place == 0)
    if _PROGRESS.search(said) or _NOT_A_COUNT.search(said):
        return None
    return next((Meaning(role, WEAK, whole=False) for role, word in _MENTIONS if word.search(said)), None)


def _readings(header: str) -> list[str]:
    """The whole header first, then its parts: without brackets, each line from the last, each script."""
    text = unicodedata.normalize("NFKC", header)
    bare = re.sub(r"\([^)]*\)|\[[^\]]*\]", " ", text)
    lines = bare.split("\n")[::-1]
    scripts = [re.sub(r"[^가-힣]", "", bare), re.sub(r"[가-힣]", "", bare)]
    mixed = scripts if all(map(squeezed, scripts)) else []
    kindless = _KINDS.sub("", bare)
    parts = [text, bare, *lines, kindless, *re.findall(r"\(([^)]*)\)", text), *mixed, bare.split("/")[0]]
    return list(dict.fromkeys(filter(None, map(squeezed, parts))))


def detail_role(header: str) -> Role | None:
    """What the whole header says, or else its last line, or the part outside its brackets."""
    text = english(header)
    for part in (text, text.rpartition("\n")[2], re.sub(r"\([^)]*\)|\[[^\]]*\]", "", text)):
        said = squeezed(part[: 5 * _LONGEST])[:_LONGEST]
        if role := next((role for role, pattern in _DETAILS if pattern.fullmatch(said)), None):
            return role
    return None


def names_feet(header: str) -> bool:
    """Whether lengths under this header are in feet."""
    return bool(re.search(r"\b(?:ft|feet)\b|피트", english_words(header)))
