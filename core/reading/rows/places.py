"""A berth's name without the ship's side and bollards, and matching berths and yards to the terminal's."""

import re
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace
from functools import lru_cache

from quayplan.core.i18n import N_
from quayplan.core.model.names import natural_key, numbered_yard, yard_kind
from quayplan.core.model.new_berths import limits_reach, with_berth
from quayplan.core.model.terminal import Berth, Terminal, Yard
from quayplan.core.reading.cells.cell import Cell, cell_text
from quayplan.core.reading.columns.wording import english_words
from quayplan.core.reading.common.choices import Choices, Match
from quayplan.core.reading.common.notes import Notes

_BERTH_WORDS = re.compile(r"(?i)berth|\bno\b|선석|번|泊位|号|號|バース|\b(?:berço|poste|sitio|atraque|cầu)\b")
_YARD_WORDS = re.compile(r"(?i)yard|장치장")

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
    r"|marks?|met(?:re|er)s?|mtrs?|m|quay(?! b)|비트|계선주|从|從)\b ?)*"
)
_PLAIN_DIGITS = str.maketrans("０１２３４５６７８９", "0123456789")
_LONGEST = 100  # letters
_FEWEST_BOLLARDS = 3  # that a ship spans, where `1-2` is the name of a berth


def berth_key(name: str) -> object:
    """What all spellings of a berth have in common."""
    return natural_key(_BERTH_WORDS.sub(" ", bare_berth(name)))


def _yard_key(name: str) -> object:
    return numbered_yard(name) or natural_key(_YARD_WORDS.sub(" ", name))


def same_name(a: str, b: str) -> bool:
    """Whether two spellings mean one berth, or one yard."""
    return berth_key(a) == berth_key(b) or _yard_key(a) == _yard_key(b)


def _only_one(name: str, names: Iterable[str], key: Callable[[str], object]) -> str | None:
    alike = [other for other in names if key(other) == key(name)]
    return alike[0] if len(alike) == 1 else None


class Places:
    """With no terminal, every name is taken as it comes."""

    def __init__(
        self, terminal: Terminal | None, choices: Choices, yards: Sequence[str], notes: Notes
    ) -> None:
        self.terminal, self._choices, self._notes = terminal, choices, notes
        self._known_berths = terminal.berth_names if terminal else ()
        others = terminal.other_berths if terminal else ()
        self.other_berths = [name for name in others if name not in self._known_berths]
        self._known_yards = terminal.yard_names if terminal else ()
        self._spellings: dict[object, str] = {}  # the first spelling of each berth that the terminal lacks
        self._by_text: dict[str, Match] = {}
        self._met: set[str] = set()
        self._yards = {name: self._match_yard(name, yards) for name in yards}

    def is_berth(self, text: str) -> bool:
        """Whether the terminal has a berth of exactly this name."""
        return text in self._known_berths

    def is_not_ours(self, name: str) -> bool:
        """Whether the user has said that this berth is another terminal's."""
        return any(berth_key(name) == berth_key(other) for other in self.other_berths)

    def is_divided(self, quay: str) -> bool:
        """Whether the terminal has stretches of this quay as its berths, and not the quay itself."""
        return quay not in self._known_berths and f"{quay}-1" in self._known_berths

    def berth(self, text: str, *, met: bool = True) -> Match:
        """Without `met`, asking does not put the berth among `berths`."""
        if text not in self._by_text:
            self._by_text[text] = self._match_berth(text)
        if met:
            self._met.add(text)
        return self._by_text[text]

    def yard(self, name: str) -> str | None:
        """The terminal's yard for one of the file's, or `None`."""
        return self._yards[name]

    @property
    def berths(self) -> tuple[Match, ...]:
        """Those that were met so far."""
        met = {self._by_text[text] for text in self._met}
        return tuple(sorted(met, key=lambda match: (natural_key(match.name), match.name)))

    @property
    def yards(self) -> tuple[Match, ...]:
        """Where each of the file's yards goes."""
        return tuple(Match(name, target) for name, target in self._yards.items())

    def extended(self, terminal: Terminal, berths: Iterable[str], yards: Iterable[str]) -> Terminal:
        """The terminal with those of these berths and yards that it lacks."""
        new_berths = sorted(
            set(berths) - set(terminal.berth_names), key=lambda name: (natural_key(name), name)
        )
        new_yards = sorted(set(yards) - set(terminal.yard_names), key=list(self._yards.values()).index)
        if new_berths:
            self._notes.doubt(N_("Berths added to the terminal: {names}."), names=", ".join(new_berths))
        if new_berths and limits_reach(terminal):
            self._notes.tell(
                N_("The cranes keep their reach, so only those that pass a new berth work there.")
            )
        for name in new_berths:
            terminal = with_berth(terminal, Berth(name))
        if new_yards:
            self._notes.doubt(N_("Yards added to the terminal: {names}."), names=", ".join(new_yards))
        return replace(
            terminal, yards=terminal.yards + tuple(Yard(name, yard_kind(name)) for name in new_yards)
        )

    def in_file_order(self, starter: Terminal) -> Terminal:
        """A starter terminal with its yards as the file's columns stand, and not as ships first use them."""
        order = {name: place for place, name in enumerate(self._yards.values())}
        return replace(starter, yards=tuple(sorted(starter.yards, key=lambda yard: order.get(yard.name, 0))))

    def _match_berth(self, text: str) -> Match:
        known = self._known_berths
        name = text if text in known else bare_berth(text)
        if name not in known:
            name = self._spellings.setdefault(berth_key(name), name)
        if chosen := self._chosen(name, self._choices.berths, known, berth_key):
            if chosen.target not in (None, name):
                self._notes.tell(
                    N_("Berth “{name}” is taken as “{target}”."), name=name, target=chosen.target
                )
            return chosen
        if not known and name[:-1].strip(" -")[-1:].isdigit() and name[-1] in "PS":
            other = name[:-1] + {"P": "S", "S": "P"}[name[-1]]
            if other in self._spellings.values():
                self._notes.doubt(
                    N_("“{name}” and “{other}” are taken as two berths. If they are one, map them."),
                    name=name,
                    other=other,
                )
        return Match(
            name, (name if name in known else _only_one(name, known, berth_key)) or self._unknown(name)
        )

    def _match_yard(self, name: str, all_names: Sequence[str]) -> str | None:
        known = self._known_yards
        chosen = self._chosen(name, self._choices.yards, known, _yard_key)
        if chosen is None and (same := name if name in known else _only_one(name, known, _yard_key)):
            return same
        target = chosen.target if chosen else self._by_position(name, all_names) or self._unknown(name)
        if target not in (None, name):
            self._notes.tell(N_("Yard “{name}” is taken as “{target}”."), name=name, target=target)
        return target

    def _by_position(self, name: str, all_names: Sequence[str]) -> str | None:
        """`In2` is the second import yard of a terminal that calls its yards something else."""
        numbered = numbered_yard(name)
        if numbered is None or self.terminal is None:
            return None
        kind, number = numbered
        alike = [yard.name for yard in self.terminal.yards if yard.kind is kind]
        if any(numbered_yard(yard) or yard in all_names for yard in alike):
            return None
        return alike[number - 1] if 0 < number <= len(alike) else None

    def _chosen(
        self, name: str, matches: Sequence[Match], known: Sequence[str], key: Callable[[str], object]
    ) -> Match | None:
        """A remembered choice of a place that the terminal no longer has counts for nothing."""
        by_name = {match.name: match.target for match in matches}
        spelt = name if name in by_name or name in known else _only_one(name, by_name, key)
        if spelt not in by_name:
            return None
        target = name if by_name[spelt] == spelt else by_name[spelt]
        return Match(name, target) if self.terminal is None or target in (None, name, *known) else None

    def _unknown(self, name: str) -> str | None:
        return name if self.terminal is None or self._choices.add_unknown else None


@lru_cache(maxsize=4096)
def bare_berth(text: str) -> str:
    """`T3` for `T3(P)`, `T3 (10-25)`, `T3 (del 10 al 25)` and `T3, bollards 10 to 25`."""
    name, before = text.translate(_PLAIN_DIGITS), ""
    while name != before and len(text) <= _LONGEST:
        before = name
        name = _BRACKETS.sub(lambda found: "" if _is_range(found[1], alone=True) else found[0], name).strip()
        name = _SIDE.sub("", _without_tail(name)) or before
    return name


def after_berth(cell: Cell) -> str:
    """What a cell holds beside the berth's name, such as the marks in `T3 (10-25)`."""
    return cell_text(cell).removeprefix(bare_berth(cell_text(cell))).strip(" ,;:/")


def first_of_list(text: str, berths: Collection[object]) -> str | None:
    """Where a ship that was shifted lay first, as in `74 ,71`. `None` if the text is one berth's name.

    A list has names of one shape, or else several of `berths`, which are given by `berth_key`. A slash or a
    word may also stand within one name, so it separates only where a part is among `berths`.
    """
    listed = re.split(r"\s*(?:[,;+&|、，→⇒]|[-=]?>)\s*", bare_berth(text).strip(" ,;"))
    parts = re.split(r"\s*/\s*| (?:-|and|then|(?:shift\w* )?to) ", bare_berth(text))
    if len(parts) > 1 and any(berth_key(part) in berths for part in parts):
        listed = parts
    shapes = {re.sub(r"\d+[A-Z]?", "0", re.sub(r"\b[A-Z]\b", "A", bare_berth(name))) for name in listed}
    if len(listed) > 1 and (len(shapes) == 1 or all(berth_key(name) in berths for name in listed)):
        return listed[0]
    words = re.findall(r"\w+(?:[-.]\d+)*", _BERTH_WORDS.sub(" ", bare_berth(text)))
    known = [word for word in words if berth_key(word) in berths]
    return known[0] if len(known) > 1 and known[0] == words[0] else None


def _without_tail(name: str) -> str:
    """Cuts at the first break after which only a range of marks is left."""
    for gap in _BREAK.finditer(name, 1):
        head, tail = name[: gap.start()], name[gap.end() :]
        first = re.search(r"\d", tail)
        has_name = bool(_BERTH_WORDS.sub("", head).strip())  # unlike in `Berth 1 - 350 m`
        if has_name and first and _LEADING.fullmatch(english_words(tail[: first.start()])) is not None:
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
