"""Which end of the stay a header names, and how closely."""

import re

from quayplan.core.reading.columns.wording import WEAK, Meaning, english_words
from quayplan.core.reading.common.roles import Role

# Ranks. An actual time is two above its kind, and a planned one two below.
_UNBERTHING, _BERTHING, _SAILING, _AT_PORT, _OF_WORK = 27, 24, 24, 14, 6
_AT_EITHER = ((Role.ARRIVAL, _AT_PORT), (Role.DEPARTURE, _SAILING))  # lower if the header says "port"
AT_BERTH = 20  # times of this rank or more are at the berth, not at the port

_ACTUAL = r"\b(?:at[abcdusw]|act|actual|arrived)\b|실제|실적|확정|실\s?(?:접안|입항|출항|이안)"
_PLANNED = r"\b(?:et[abcdusw]|prev|prog|pln)\b|예정|계획|예상|plan|\best|expect|\bexp (?:arr|dep|berth)|sched"
_ELSEWHERE = re.compile(
    r"전항|차항|전출항|출발[항지]|목적[항지]|선적항|양하항|다음|이전|\borigin\b|\bdest(?:ination)?\b|\bprior\b"
    r"|\bprevious|\bprev (?:port|call|voy|at[abd]\b)"  # `Prev. arrival` is planned, as in Latin languages
    r"|\bnext\b|\b(?:last|from|to|load\w*|disch\w*|foreign|source) port|\blast call|\bport of (?:load|disch)"
    r"|\bpo[dl]\b|\bleg\b"
)
_NOT_THE_STAY = re.compile(
    r"반입|반출|마감|양하|적하|업데이트|수정|등록|변경일|신고|도선|묘박|투묘|흘수"
    r"|cut ?off|closing|deadline|updat|modif|creat|receiv|return|gate|pilot|anchor|unrelated|type"
    r"|dra(?:f|ugh)t|duration|\btime (?:at|in) (?:berth|port)|speed|\btugs?\b"
)
_WORK = r"(?:작업|하역|\bwork\w*|\bop(?:s|erations?|eration\w*)|cargo)"
_COMPLETED = re.compile(
    rf"\b[ea]tc[do]?\b|\bcomplet|\b(?:est\w*|expected|planned) (?:end|finish)|^완료예[정상]|예[정상]완료"
    rf"|{_WORK} ?(?:완료|종료|end|finish|stop)|(?:end|finish) (?:of )?{_WORK}|last (?:lift|move)"
)
_COMMENCED = re.compile(
    rf"\b[ea]tw\b|\bcommenc|first (?:lift|move)|{_WORK} ?(?:시작|개시|start|begin)|start (?:of )?{_WORK}"
)
_QUAY = r"(?:berth\w*|quay|dock)"
_TIMES = tuple(
    (re.compile(pattern), role, rank)
    for role, rank, pattern in (
        (
            Role.DEPARTURE,
            _UNBERTHING,
            r"이안|\b(?:un|de) ?(?:berth|dock|moor)|unberth|\b[ea]tu\b|cast ?off|let go|last line|lines? off"
            rf"|\b(?:off|end|out|left|leav\w+|dep\w*|sail\w*|[ea]td) (?:of |from )?{_QUAY}"
            rf"|{_QUAY} (?:end|out|off|to|until|dep\w*|[ea]td)\b",
        ),
        (Role.DEPARTURE, _SAILING, r"출항|출발|\b[ea]t[ds]\b|depart|\bdep\b|\bsail"),
        (
            Role.ARRIVAL,
            _BERTHING,
            r"접안|계류|berth|\b[ea]tb\b|alongside|all fast|\bmoor|docking|\bdock(?:ed)?\b"
            r"|first line|\btied? up|(?:arriv\w*|\b[ea]ta) (?:at )?quay|quay (?:arriv|[ea]ta\b)",
        ),
        (Role.ARRIVAL, _AT_PORT, r"입항|도착|\b[ea]ta\b|arriv|\barr\b"),
        (
            Role.ARRIVAL,
            WEAK,
            r"^(?:start|from|begin|시작)(?: ?(?:date|time|일시|일자?|시간))*$|^(?:date|day|due|일자|날짜)$",
        ),
        (Role.DEPARTURE, WEAK, r"^(?:end|to|until|finish|종료)(?: ?(?:date|time|일시|일자?|시간))*$"),
    )
)


def timed(said: str) -> Meaning | None:
    """The time that these English or Korean words name, if it is one of our stay."""
    if _ELSEWHERE.search(said) or _NOT_THE_STAY.search(said):
        return None
    certainty = 2 * bool(re.search(_ACTUAL, said)) - 2 * bool(re.search(_PLANNED, said))
    if re.search("최초|original|initial|pro ?forma|prev", said):
        certainty = -4
    for pattern, role, rank in () if re.search(_WORK, said) else _TIMES:
        if pattern.search(said):
            if (role, rank) in _AT_EITHER and re.search(r"\bport\b", said):
                return Meaning(role, _AT_PORT - 1 + certainty)
            return Meaning(role, WEAK if rank == WEAK else rank + certainty)
    if _COMPLETED.search(said) and not re.search(r"disch|import|unload", said):
        return Meaning(Role.WORK_END, _OF_WORK + certainty)
    return Meaning(Role.WORK_START, _OF_WORK + certainty) if _COMMENCED.search(said) else None


def names_another_time(header: str) -> bool:
    """Whether the header rules out the stay, as a cut-off or another port's time does."""
    said = english_words(header)
    return bool(_ELSEWHERE.search(said) or _NOT_THE_STAY.search(said) or re.search(_WORK, said))


def is_planned(header: str) -> bool:
    """Whether the column may tell what is only expected."""
    return bool(re.search(_PLANNED, english_words(header)))


def is_actual(header: str) -> bool:
    """Whether the column tells what happened, as against what was planned."""
    return bool(re.search(_ACTUAL, english_words(header))) and not is_planned(header)


def is_planned_then_actual(header: str) -> bool:
    """Whether the header lists both, as `ETB/ATB` does."""
    return bool(re.search(f"(?:{_PLANNED}).*(?:{_ACTUAL})", english_words(header)))


def speaks_of_time(header: str) -> bool:
    """Whether the header promises a time of day."""
    return bool(re.search(r"시간|시각|시$|time|hour|hhmm|\b[ea]t[abcd]\b", english_words(header)))
