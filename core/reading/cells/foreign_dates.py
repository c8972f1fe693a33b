"""Dates and times in other languages, respelt as English or Korean ones."""

import re

from quayplan.core.reading.cells.glossary import glossary

_RESPELT = tuple(
    (re.compile(pattern), usual)
    for pattern, usual in (
        (r"(?:星期|周|週)[一二三四五六日天]|[月火水木金土日]曜日?|\([月火水木金土日一二三四五六]\)", " "),
        (r"上午|午前", " 오전 "),
        (r"下午|午後", " 오후 "),
        (r"(?<=\d)\s*[时時点點]", "시"),
        (r"(?<=\d)\s*分", "분"),
        (r"(?<=\d)\s*秒", "초"),
        (r"(?<=\d)\s*号", "日"),
        (r"(?:ngày\s*)?(\d\d?)\s*tháng\s*(\d\d?)[\s,]*(?:năm\s*)?(\d{4})", r"\3-\2-\1"),
        (r"(?<=\d) ?(?:giờ|g) ?(?=\d\d\b)|(?<=\d) h (?=\d\d$)", ":"),
        (r"(?<![\d:.h])(\d\d?) ?h$", r"\1:00"),
        (r"(?<=\d )(?:a\. m\.|sa)$", "am"),
        (r"(?<=\d )(?:p\. m\.|ch)$", "pm"),
        (
            r"(?<=\d)(?:er|o)\b|\b(?:del?|d'|à|às|as|a las?|a les|le|el|ngày|lúc|pukul|jam|hs)(?:\b|(?<='))",
            " ",
        ),
    )
)
_WORD = re.compile(r"[^\W\d_]{2,}")


def in_english(text: str) -> str:
    """`15 de agosto de 2026` as `15 august 2026`. The text is in lower case."""
    if not re.search(r"[^\W\d_]", text):
        return text
    for pattern, usual in _RESPELT:
        text = pattern.sub(usual, text)
    return " ".join(_WORD.sub(_english_word, text).split())


def _english_word(word: re.Match[str]) -> str:
    meaning = glossary().in_cell(word[0])
    return " " if meaning == "weekday" else meaning or word[0]
