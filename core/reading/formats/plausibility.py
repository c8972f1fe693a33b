"""Which code page makes plausible text of a file.

Most bytes of one East Asian code page are valid in the others, so decoding without an error proves nothing.
Each reading is scored by how everyday its letters are in its language, and by the header words that it holds.
A schedule has too few letters beyond ASCII for the statistics of a general detector.
"""

import re
import unicodedata
from collections.abc import Callable
from functools import partial
from itertools import islice
from typing import NamedTuple

from quayplan.core.reading.cells.glossary import glossary

KOREAN, WESTERN = "cp949", "cp1252"

_PIECE = re.compile(rb"[A-Za-z]{0,20}[\x80-\xff][\x40-\xff]{0,200}")  # every second byte is in this range
_PIECES = 300
_LONG_SAMPLE = 200  # bytes, of which no other language passes for Korean
_SURE_KOREAN = 0.8
_FEWEST_KNOWN = 2  # header words that settle it
_SIGNS = "·※→←~～…“”‘’–—°№«»\xa0　（）［］／：，、。・－＊①②③④⑤○●◎■□▲△★☆"
_EVERYDAY_SYLLABLES = frozenset(  # those of our own Korean texts, and of usual names of ships and ports
    "가각간감값강같개갤갱거건걸검것게겠겨격견결겸겹겼경계고곤골곳공과관괄광교구국군규균그근글금급기길깁까"
    "께꽃꾸꿀꿉뀌끌끝나난날남납낮내낼냉너널넘넣네년논높놓누눕뉴느는늘능늦니닌님닙닝다단닫달담당대더던데도"
    "독돌동되된됨됩두둔둘둡뒤드득든들듭등디딩따때떤떨또뜻라람래램략량러럭럼럽레려력렴렵령롄로록료룡룹류률"
    "르른를름릅릉리릭린림립마막만많말망맞매머먼메며면명몇모목못무묶문물므미및바박반받발방배백버번벌범법벗"
    "베벽변별보복본볼봄봅봉부분불붙블비빅빈빛빠빼뿐쁜사삭산상새색샘생샤서석선설성세셀션소속손솔쇄수순숫스"
    "습시식신실싱써쓰쓸씁씩아안않알암았앞야약양어언얼업없었에여역연열영예오온옮옵와완외요욕용우운울움워원"
    "월위유율으은을음의이익인일읽임입있자작장재저적전절점접정제젝져졌조족존종주준줄줍중즘증지직진집징짜째"
    "쪽차착참창찾채책챔처척천첫청체쳐초총최추축출춥충취치칙친칠칭카칸컨케코콩쿄퀸크클큼키킹탐태택탭터테텍"
    "톈토통투트특파패팬페편평포폴표푸프피필하한할함합항해했행험현형호홍화확환황회획횟후휠흥희"
)


class Guess(NamedTuple):
    """A code page, and whether the user need not check it."""

    encoding: str
    sure: bool


def likeliest(content: bytes) -> Guess:
    """For a file that is not in Unicode. Korean wins a tie."""
    start = max(0, len(content) - len(content.lstrip(bytes(range(128)))) - 20)
    pieces = (found[0] for found in islice(_PIECE.finditer(content, start), _PIECES))
    sample = b" ".join(pieces)
    if _score(sample.decode(KOREAN, "replace"), _korean) >= 0.95 and len(sample) > _LONG_SAMPLE:
        return Guess(KOREAN, sure=True)
    texts = {encoding: sample.decode(encoding, "replace") for encoding in _JUDGES}
    scores = {encoding: _score(text, _JUDGES[encoding]) for encoding, text in texts.items()}
    known = {encoding: glossary().count_known(text[:600]) for encoding, text in texts.items()}
    settled = [encoding for encoding in texts if known[encoding] >= _FEWEST_KNOWN and scores[encoding] > 0.5]
    if settled and scores[KOREAN] < 0.95:
        return Guess(max(settled, key=lambda encoding: (known[encoding], scores[encoding])), sure=True)
    if scores[KOREAN] >= _SURE_KOREAN and scores[KOREAN] + 0.1 >= max(scores.values()):
        return Guess(KOREAN, sure=scores[KOREAN] >= max(scores[name] for name in ("cp1251", "koi8-r")))
    letters = re.sub(r"[\x00-\x7f]", "", texts[KOREAN])
    if re.fullmatch("[가-힣]{1,4}", letters) and scores[KOREAN] > 0.5 and scores["cp1251"] < _SURE_KOREAN:
        return Guess(KOREAN, sure=False)  # too short to tell, so as most of our users' files are
    best = max(scores, key=lambda encoding: scores[encoding] + 0.2 * known[encoding])
    return Guess(best if scores[best] > 0.3 else WESTERN, sure=False)


def _score(text: str, judge: Callable[[str, str], float]) -> float:
    """From 0 to 1: the mean over the letters beyond ASCII, each judged within its word."""
    marks = [
        -1 if letter == "\ufffd" else 0.8 if letter in _SIGNS and len(word) < 3 else judge(letter, word)
        for word in re.findall(rf"[{_SIGNS}]|[^\x00-\x40\x5b-\x60\x7b-\x7f{_SIGNS}]+", text)
        for letter in word
        if not letter.isascii()
    ]
    return sum(marks) / len(marks) if marks else 0


def _code(letter: str, encoding: str) -> int:
    code = letter.encode(encoding, "ignore")
    return int.from_bytes(code) if len(code) == 2 else 0


def _korean(letter: str, _word: str) -> float:
    if not _code(letter, "euc_kr"):
        return 0.3 if "가" <= letter <= "힣" else 0  # a syllable that hardly any word has
    if not "가" <= letter <= "힣":
        return 0.2 if letter.isalpha() else 0.5
    return 1 if letter in _EVERYDAY_SYLLABLES else 0.55


def _ideographs(encoding: str, everyday: range, letter: str, _word: str) -> float:
    """Each national standard lists its everyday characters in one run of codes."""
    code = _code(letter, encoding)
    return 0.9 if code in everyday else 0.3 if code else 0


def _japanese(letter: str, word: str) -> float:
    if "ぁ" <= letter <= "ー":
        return 1
    if "ｦ" <= letter <= "ﾟ":  # half-width kana, which is also what any other double bytes look like
        return 0.6 if re.fullmatch("[ｦ-ﾟ]+", word) else 0.2
    return _ideographs("shift_jis", range(0x889F, 0x9873), letter, word) * 0.99


def _cyrillic(letter: str, word: str) -> float:
    if not re.fullmatch("[А-ЯЁІЇЄ]?[а-яёіїє]+|[А-ЯЁІЇЄ]+", word):
        return 0.1
    if len(word) < 3 or not re.search("(?i)[аеиоуыэюяі]", word):
        return 0.6
    return 1 if letter.lower() in "оеаинтсрвлкмдпу" else 0.75


def _latin(usual: str, letter: str, word: str) -> float:
    if re.search(r"[^\x00-\x7f]{4}", word) or (len(word) > 1 and not re.search("[A-Za-z]", word)):
        return 0.1
    return 0.95 if letter.lower() in usual else 0.5 if unicodedata.category(letter)[0] == "L" else 0.3


_JUDGES: dict[str, Callable[[str, str], float]] = {
    KOREAN: _korean,
    WESTERN: partial(_latin, "áàâãäåæçéèêëíîïñóôõöøúùûüßºª€"),
    "gb18030": partial(_ideographs, "gb2312", range(0xB0A1, 0xD7FA)),
    "cp932": _japanese,
    "cp950": partial(_ideographs, "big5", range(0xA440, 0xC67F)),
    "euc_jp": _japanese,
    "cp1251": _cyrillic,
    "koi8-r": _cyrillic,
    "cp866": _cyrillic,
    "cp1258": partial(_latin, "àáâăèéêíóôơùúưđ\u0300\u0301\u0303\u0309\u0323"),
}
