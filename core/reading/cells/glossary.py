"""The words of other languages, as data: resources/header-words, and the user's own header-words.txt.

A header is put into English word by word, so that one set of rules judges every language.
"""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import lru_cache
from pathlib import Path

from quayplan import resources
from quayplan.core.files.home import home
from quayplan.core.i18n import N_, Message

USER_FILE = "header-words.txt"
MONTHS = (
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
)
_BEFORE = ("planned", "actual", "max")  # English puts these before the thing, and those after it
_AFTER = ("name", "number", "code", "date", "time")
_IN_HEADERS = frozenset(
    (
        *("vessel", "call sign", "voyage", "berth", "quay", "terminal", "port", "service", "length"),
        *("arrival", "berthing", "departure", "unberthing", "completion", "origin", "unrelated", "cranes"),
        *("discharge", "load", "restow", "import", "export", "containers", "quantity", "total", "weight"),
        *("empty", "full", "remaining", "metres", "bollard", "position", "bow", "stern", "start", "end"),
        *(*_BEFORE, *_AFTER, "status", "teu", "type", "filler"),
    )
)
_IN_CELLS = frozenset({"cancelled", "undecided", "weekday", *MONTHS})
_SHORT = {  # English beside a foreign word, as in `卸 DISCH`, which must not stand twice
    **dict.fromkeys(("n", "no", "nr"), "number"),
    **dict.fromkeys(("dis", "disc", "disch", "unload"), "discharge"),
    **{"ship": "vessel", "vsl": "vessel", "voy": "voyage", "ldg": "load", "loading": "load"},
    **{"loa": "length", "svc": "service", "shift": "restow", "shifting": "restow"},
    "prev": "planned",  # previsto, where English means previous
}
_GLUED_ENGLISH = ("eta", "etb", "etd", "ata", "atb", "atd", "terminal", "port", "in", "out")
_UNSPACED = "\u0e01-\u0e4e\u3040-\u30ff\u3400-\u9fff가-힣"  # scripts in which every letter is a token
_TOKEN = re.compile(rf"[{_UNSPACED}]|[^\W\d_{_UNSPACED}]+|\d+|%")
_CAMEL = re.compile(r"(?<=[a-zà-ÿ])(?=[A-ZÀ-Þ])|(?<=[A-Z]{3})(?=[A-Z][a-z])")
_LONGEST = 16  # tokens in a phrase
_LONGEST_TEXT = 200


def _tokens(text: str) -> list[str]:
    text = re.sub(r"(?<=\b[A-Za-z])\.(?=[A-Za-z]\b)", "", unicodedata.normalize("NFKC", text))  # E.T.A.
    return _TOKEN.findall(_CAMEL.sub(" ", text).replace("İ", "i").replace("ı", "i").casefold())


def _bare(key: str) -> str:
    letters = unicodedata.normalize("NFD", key.replace("đ", "d"))
    return unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", letters))


def _folded(key: str) -> str:
    """Without accents, unless too little would be left to tell `dỡ` from `do`."""
    return key if key.isascii() or len(bare := _bare(key)) < 3 else bare


class Glossary:
    """Case, accents, spaces and signs do not matter in a word or phrase."""

    def __init__(self, lists: Iterable[tuple[str, str]]) -> None:
        """`lists` are each file's name and text. A later file overrules an earlier one."""
        self.faults: list[Message] = []
        self._headers: dict[str, str] = {}
        self._cells: dict[str, str] = {}
        self._orders: dict[str, str] = {}
        self._spaced: set[str] = set()  # phrases of several tokens, which `pos to` and `posto` are not
        for name, text in lists:
            self._take(name, text)
        for known in (self._headers, self._cells):
            known |= {_folded(key): meaning for key, meaning in known.items() if _folded(key) not in known}
        self._alone = {  # short words that lost their accents count only where they stand alone
            _bare(key): meaning for key, meaning in self._headers.items() if meaning != "filler"
        }
        self.english = lru_cache(maxsize=8192)(self._english)
        self.in_cell = lru_cache(maxsize=8192)(self._in_cell)

    def _take(self, name: str, text: str) -> None:
        order = ""
        for number, line in enumerate(text.splitlines(), 1):
            meaning, _colon, listed = (part.strip() for part in line.partition("#")[0].partition(":"))
            meaning = meaning.lower()
            phrases = list(filter(None, map(_tokens, re.split("[,，、]", listed))))
            keys = list(map("".join, phrases))
            self._spaced |= {_folded("".join(tokens)) for tokens in phrases if len(tokens) > 1}
            if meaning == "date order":
                order = listed
            elif meaning in _IN_HEADERS:
                self._headers |= dict.fromkeys(keys, meaning)
                self._orders |= dict.fromkeys(map(_folded, keys if meaning != "filler" else ()), order)
            elif meaning in _IN_CELLS:
                self._cells |= dict.fromkeys(keys, meaning)
            elif meaning:
                fault = N_("{file}, line {line}: “{meaning}” is no meaning that words can be listed for.")
                self.faults.append(Message.of(fault, file=name, line=number, meaning=meaning[:40]))

    def _in_cell(self, text: str) -> str | None:
        """What a whole cell says: `cancelled`, `undecided`, `weekday` or a month."""
        key = "".join(_tokens(text)) if len(text) <= _LONGEST_TEXT else ""
        return self._cells.get(key) or self._cells.get(_folded(key))

    def _english(self, header: str) -> str:
        """The header with its lines, brackets and slashes. One with no foreign word comes back as it is."""
        if len(header) > _LONGEST_TEXT:
            return header
        parts = re.split(r"([\n/()\[\]:])", unicodedata.normalize("NFKC", header))
        found = [list(self._phrases(_tokens(part))) for part in parts[::2]]
        if len(found[0]) == 1:
            ((key, meaning),) = found[0]
            found[0] = [(key, self._alone.get(key, meaning) if meaning in (None, "filler") else meaning)]
        if all(meaning in (None, "filler") for phrases in found for _key, meaning in phrases):
            return header
        for place, phrases in enumerate(found):
            words = dict.fromkeys(
                meaning or _SHORT.get(key, key) for key, meaning in phrases if meaning != "filler"
            )
            parts[2 * place] = " ".join(sorted(words, key=lambda word: (word in _AFTER) - (word in _BEFORE)))
        return "".join(parts)

    def date_order(self, headers: Iterable[str]) -> str | None:
        """How dates are written in the language of these headers, if they are in one of ours."""
        keys = (key for header in headers for key, _meaning in self._phrases(_tokens(header[:_LONGEST_TEXT])))
        votes = Counter(filter(None, (self._orders.get(_folded(key)) for key in keys)))
        return next((order for order, count in votes.most_common(1) if count > 2), None)

    def _meaning(self, key: str) -> str | None:
        return self._headers.get(key) or self._headers.get(_folded(key))

    def _is_phrase(self, key: str) -> bool:
        return _folded(key) in self._spaced and self._meaning(key) is not None

    def _phrases(self, tokens: list[str]) -> Iterator[tuple[str, str | None]]:
        """The longest known phrase at each place, with its meaning. Unknown tokens have none."""
        start = 0
        while start < len(tokens):
            ends = range(min(len(tokens), start + _LONGEST), start + 1, -1)
            end = next((end for end in ends if self._is_phrase("".join(tokens[start:end]))), start + 1)
            key, start = "".join(tokens[start:end]), end
            glued = None if self._meaning(key) or not 6 <= len(key) <= 30 else self._unglued(key)
            yield from ((part, self._meaning(part)) for part in glued or [key])

    def _unglued(self, key: str) -> list[str] | None:
        """The known words that a name such as `VAIXELLNOM` consists of, if it does so wholly."""
        splits: dict[int, list[str]] = {0: []}
        for end in range(2, len(key) + 1):
            for start in sorted(splits):
                part = key[start:end]
                if part in _GLUED_ENGLISH or (len(part) > 2 and self._meaning(part) not in (None, "filler")):
                    splits[end] = [*splits[start], part]
                    break
        return splits.get(len(key))


_current: tuple[object, Glossary] | None = None


def glossary() -> Glossary:
    """The words as they were last loaded."""
    return _current[1] if _current else fresh_glossary()


def fresh_glossary() -> Glossary:
    """Loads the words again if the user's own file has changed, so that an edit needs no restart."""
    global _current
    path = home() / USER_FILE
    own = _own_words(path)
    if _current is None or _current[0] != own:
        files = sorted((resources.FOLDER / "header-words").glob("*.txt"))
        words = Glossary([*((file.name, file.read_text("utf-8")) for file in files), (str(path), own or "")])
        if own is None:
            words.faults.append(Message.of(N_("{file} cannot be read. Save it as UTF-8 text."), file=path))
        _current = own, words
    return _current[1]


def _own_words(path: Path) -> str | None:
    """Empty if the user has none, and `None` if they cannot be read."""
    try:
        return path.read_text("utf-8-sig") if path.is_file() else ""
    except (OSError, UnicodeError):
        return None
